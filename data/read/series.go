package read

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// Series returns the rows of a plain table of numbers, all of one length. Lines before the first row
// and those that start with # are skipped. An empty cell or NaN is NaN, and a column with no number is left out.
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
	var ignored []bool // the columns that hold text
	number, cells := 0, 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); strings.Trim(line, ",; \t") == "" || line[0] == '#' && rows != nil {
			continue
		}
		if len(line) > 64*maxColumns || cells > maxSeriesNumbers {
			return nil, nil, file.problemf(number, "passes the limit of %d columns or %d million numbers; keep only what the study needs", maxColumns, maxSeriesNumbers/1_000_000)
		}
		fields := split(line)
		row, texts, numbers := seriesRow(fields, shown)
		if rows == nil {
			if line[0] == '#' || isTitle(texts, numbers, len(header)) {
				header = nextHeader(header, split(strings.TrimLeft(line, "#%/ ")))
				continue
			}
			if ignored = make([]bool, len(row)); len(header) == len(row) && numbers >= 2 {
				ignored = texts
			}
		}
		if len(row) != len(ignored) {
			return nil, nil, file.problemf(number, "has %d cells where the rows above have %d; mend it, or put # before a line that is not data", len(row), len(ignored))
		}
		for k, isText := range texts {
			if isText && (!ignored[k] || rows != nil && !math.IsNaN(rows[len(rows)-1][k])) {
				_, err := parseNumber(fields[k], shown, false)
				return nil, nil, file.problemf(number, "has %.40q; %v", fields[k], err)
			}
		}
		rows, cells = append(rows, row), cells+len(row)
	}
	if rows == nil {
		return nil, nil, file.problemf(0, "has no rows of numbers; give columns parted by commas, semicolons, tabs or spaces")
	}
	return dropEmptyColumns(header, rows), rows, nil
}

// nextHeader returns a later line above the data as the header, unless it gives the units of the one before.
func nextHeader(before, line []string) []string {
	if len(line) != len(before) || !isUnits(parseHeaders(line)) {
		return line
	}
	for k, unit := range line {
		if Fold(unit) != "" {
			before[k] += " (" + strings.Trim(unit, "()[]") + ")"
		}
	}
	return before
}

// isTitle reports whether a line above the data is no row of it: it has no number, or is mostly words, or
// is a name and a value. Under a header of its own length, two numbers make a row.
func isTitle(texts []bool, numbers, headerLength int) bool {
	if numbers >= 2 && len(texts) == headerLength {
		return false
	}
	words := len(slices.DeleteFunc(slices.Clone(texts), func(isText bool) bool { return !isText }))
	return numbers == 0 || words > numbers || words == numbers && texts[0]
}

// seriesRow returns a line's numbers, with NaN for any other field, and marks the fields that are text.
func seriesRow(fields []string, shown mark) (row []float64, texts []bool, numbers int) {
	row, texts = make([]float64, len(fields)), make([]bool, len(fields))
	for k, field := range fields {
		var err error
		if row[k], err = parseNumber(field, shown, false); err == nil {
			numbers++
		} else {
			row[k], texts[k] = math.NaN(), !isBlank(field)
		}
	}
	return row, texts, numbers
}

// dropEmptyColumns takes the columns that hold no number out of the rows, and returns the header without them.
func dropEmptyColumns(header []string, rows [][]float64) []string {
	for k := len(rows[0]) - 1; k >= 0; k-- {
		if slices.ContainsFunc(rows, func(row []float64) bool { return !math.IsNaN(row[k]) }) {
			continue
		}
		if len(header) == len(rows[0]) {
			header = slices.Delete(header, k, k+1)
		}
		for n, row := range rows {
			rows[n] = slices.Delete(row, k, k+1)
		}
	}
	return header
}

var (
	numericLine = regexp.MustCompile(`^(?i:[-+\d.,;"\sed٫٬/]|nan)+$`)
	wordInLine  = regexp.MustCompile(`"?\b\pL[^,;\t]*`)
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
	if sample == nil { // each row has a name or a remark
		lines := strings.Split(strings.TrimSpace(text[max(0, len(text)-4096):]), "\n")
		for _, line := range lines[min(1, len(lines)-1):] {
			sample = append(sample, wordInLine.ReplaceAllString(line, "0"))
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
		fields = strings.Split(line, delimiter)
	}
	for k, field := range fields {
		fields[k] = strings.Trim(field, "\" \t")
	}
	return fields
}
