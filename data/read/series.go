package read

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Series returns the rows of a plain table of numbers, all of one length. Lines before the first row
// and those that start with # are skipped. An empty cell or NaN is NaN.
func Series(file Path) ([][]float64, error) {
	text, err := TextFile(file)
	if err != nil {
		return nil, err
	}
	_, rows, err := parseSeries(file, text, "")
	return rows, err
}

// parseSeries also returns the last line above the rows, split as they are.
func parseSeries(file Path, text, decimal string) (header []string, rows [][]float64, err error) {
	if strings.Count(text, "\n") > maxSeriesRows {
		return nil, nil, file.problemf(0, "has more than the limit of %d million lines; thin it, or save it as a grid", maxSeriesRows/1_000_000)
	}
	split, shown := seriesLayout(text)
	if decimal != "" {
		shown = marks[decimal]
	}
	number, cells := 0, 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); strings.Trim(line, ",; \t") == "" || line[0] == '#' && rows != nil {
			continue
		}
		if len(line) > 64*maxColumns || cells > maxTableCells {
			return nil, nil, file.problemf(number, "passes the limit of %d columns or %d million numbers; keep only what the study needs", maxColumns, maxTableCells/1_000_000)
		}
		fields := split(line)
		row, bad := seriesRow(fields, shown)
		switch {
		case bad >= 0 && rows == nil && (bad == 0 || len(fields) > 2 && bad == 1):
			header = split(strings.TrimLeft(line, "#%/ "))
		case bad >= 0:
			_, err := parseNumber(fields[bad], shown, false)
			return nil, nil, file.problemf(number, "has %.40q; %v", fields[bad], err)
		case rows != nil && len(row) != len(rows[0]):
			return nil, nil, file.problemf(number, "has %d numbers where the rows above have %d; mend it, or put # before a line that is not data", len(row), len(rows[0]))
		default:
			rows, cells = append(rows, row), cells+len(row)
		}
	}
	if rows == nil {
		return nil, nil, file.problemf(0, "has no rows of numbers; give columns parted by commas, semicolons, tabs or spaces")
	}
	return header, rows, nil
}

// seriesRow returns the index of the first field that is no number, or -1.
func seriesRow(fields []string, shown mark) ([]float64, int) {
	row := make([]float64, len(fields))
	for k, field := range fields {
		var err error
		if row[k], err = parseNumber(field, shown, false); err != nil {
			if !isBlank(field) || k == 0 && !strings.EqualFold(field, "nan") {
				return nil, k
			}
			row[k] = math.NaN()
		}
	}
	return row, -1
}

var (
	numericLine = regexp.MustCompile(`^(?i:[-+\d.,;"\sed٫٬/]|nan)+$`)
	looseComma  = regexp.MustCompile(`,\s|\s,|",`)
	quotedField = regexp.MustCompile(`"[^"]*"|[^,]+`)
)

// seriesLayout finds the delimiter and the decimal mark from the lines that hold only numbers.
func seriesLayout(text string) (func(string) []string, mark) {
	var sample []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(latinDigits(line)); strings.ContainsAny(line, "0123456789") && numericLine.MatchString(line) {
			if sample = append(sample, line); len(sample) == 2000 {
				break
			}
		}
	}
	all, delimiter := strings.Join(sample, "|"), ""
	switch {
	case strings.Contains(all, ";"):
		delimiter = ";"
	case looseComma.MatchString(all), strings.Contains(all, ",") && !strings.ContainsAny(all, " \t") && !oneColumnOfDecimalCommas(sample):
		delimiter = ","
	}
	split := func(line string) []string { return splitSeries(line, delimiter) }
	var shown mark
	for _, line := range sample {
		for _, field := range split(line) {
			shown |= evidence(field)
		}
	}
	if shown == 0 && delimiter != "," && strings.Contains(all, ",") != strings.Contains(all, ".") {
		// Measurements are not written with thousands marked and no decimals at all.
		shown = pointMark
		if strings.Contains(all, ",") {
			shown = commaMark
		}
	}
	return split, shown
}

// oneColumnOfDecimalCommas tells "0,0012" from a whole time and a whole value, whose times rise.
func oneColumnOfDecimalCommas(lines []string) bool {
	rising, last := true, math.Inf(-1)
	for _, line := range lines {
		if strings.Contains(line, ".") || strings.Count(line, ",") > 1 || strings.Contains(line, ",-") {
			return false
		}
		whole, _, _ := strings.Cut(line, ",")
		v, _ := plainNumber(whole)
		rising, last = rising && v > last, v
	}
	return !rising
}

func splitSeries(line, delimiter string) []string {
	var fields []string
	switch {
	case delimiter == "":
		fields = strings.Fields(line)
	case delimiter == "," && strings.Contains(line, `"`):
		fields = slices.DeleteFunc(quotedField.FindAllString(line, -1), func(f string) bool { return strings.TrimSpace(f) == "" })
	default:
		fields = strings.Split(strings.Trim(line, delimiter+" \t"), delimiter)
	}
	for k, field := range fields {
		fields[k] = strings.Trim(field, "\" \t")
	}
	return fields
}
