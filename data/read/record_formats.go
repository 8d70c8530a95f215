package read

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// fortranNumber matches a number that may touch the one before it, as in 1.5E+0-2.2E+0.
var fortranNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([EeDd][-+]?\d+)?`)

// samples reads all the numbers in lines[from:to].
func samples(lines []string, from, to int) ([]float64, error) {
	var values []float64
	for i := from; i < to; i++ {
		for word := range strings.FieldsSeq(lines[i]) {
			var ok bool
			if values, ok = appendSamples(values, word); ok {
				continue
			}
			if i == len(lines)-1 && strings.ContainsAny(word[len(word)-1:], "-+.EeDd") {
				return nil, recordProblem(i+1, "is truncated in the middle of a number; get the whole file again")
			}
			return nil, recordProblem(i+1, "has %.30q among its samples, which is not a number; get the file again", word)
		}
	}
	return values, nil
}

func appendSamples(values []float64, word string) ([]float64, bool) {
	if v, err := strconv.ParseFloat(word, 64); err == nil {
		return append(values, v), !math.IsNaN(v) && !math.IsInf(v, 0)
	}
	for word != "" {
		number := fortranNumber.FindString(word)
		v, err := strconv.ParseFloat(strings.ReplaceAll(strings.ToUpper(number), "D", "E"), 64)
		if word = word[len(number):]; err != nil || word != "" && word[0] != '-' && word[0] != '+' {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

// A recordHeader is the text above the samples. It remembers the first thing that it was asked for and lacks.
type recordHeader struct {
	text string
	err  error
}

func headerOf(lines []string, end int) *recordHeader {
	return &recordHeader{text: strings.Join(lines[:min(end, len(lines))], "\n")}
}

// optional returns the first group that a pattern captures, or "".
func (h *recordHeader) optional(pattern string) string {
	match := regexp.MustCompile("(?im)" + pattern).FindStringSubmatch(h.text)
	if match == nil {
		return ""
	}
	return strings.TrimSpace(strings.Join(match[1:], ""))
}

func (h *recordHeader) word(what, pattern string) string {
	word := h.optional(pattern)
	if word == "" {
		h.lacks(what)
	}
	return word
}

func (h *recordHeader) positive(what, pattern string) float64 {
	v, err := strconv.ParseFloat(h.optional(pattern), 64)
	if err != nil || !(v > 0 && v < 1e12) {
		h.lacks(what)
		return 1
	}
	return v
}

func (h *recordHeader) lacks(what string) {
	if h.err == nil {
		h.err = recordProblem(0, "has a truncated or damaged header, which does not give %s; get the whole file again", what)
	}
}

// acceleration requires the quantity that the header names to be acceleration.
func (h *recordHeader) acceleration(pattern string) {
	if quantity := strings.ToLower(h.word("its quantity", pattern)); h.err == nil && !strings.Contains(quantity, "acceler") {
		h.err = recordProblem(0, "is mislabelled: it holds %s, not acceleration; give the record of acceleration", quantity)
	}
}

// finish reads the samples below a header that had all that was asked of it.
func (h *recordHeader) finish(t trace, lines []string, from, to int) (trace, error) {
	if h.err == nil {
		t.values, h.err = samples(lines, from, to)
	}
	return t, h.err
}

// parsePEER reads both of PEER's headers: "NPTS= 1650, DT= .02 SEC" and "1650 0.02 NPTS, DT".
func parsePEER(lines []string, _ string) (trace, error) {
	end := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(strings.ToUpper(line), "NPTS") }) + 1
	h := headerOf(lines, end)
	t := trace{
		count:     int(h.positive("the number of samples", `NPTS *= *(\d+)|^\s*(\d+)[ ,\t]+\S+\s+NPTS`)),
		step:      h.positive("the time step", `DT *= *([-\d.E]+)|^\s*\d+[ ,\t]+(\S+)\s+NPTS`),
		component: h.optional(`\A\s*.*\n.*, *([\w-]+) *(?:\(.*)?$`),
	}
	h.acceleration(`^\s*(\w+) TIME`)
	t.unit = h.word("the unit", `UNITS OF ([\w/^]+)`)
	return h.finish(t, lines, end, len(lines))
}

// parseBHRC reads one component of an uncorrected record of Iran's strong-motion network.
func parseBHRC(lines []string, component string) (trace, error) {
	const headerLines, componentLine = 27, 6
	var names []string
	for i, line := range lines {
		name, found := strings.CutPrefix(strings.TrimSpace(line), "COMP ")
		if !found || i < componentLine {
			continue
		}
		if names = append(names, name); component == "" || !namesComponent(component, name) {
			continue
		}
		start := i - componentLine
		h := headerOf(lines[start:], headerLines)
		if h.optional(`VOL(\d)`) != "1" {
			return trace{}, recordProblem(start+1, "is not in BHRC's V1 format; give the V1 file, or the acceleration as a column of text")
		}
		t := trace{component: name, count: int(h.positive("the number of samples", `POINTS *= *(\d+)`))}
		t.step = h.positive("the duration", `DURATION *= *([\d.]+)`) / float64(t.count)
		t.unit = h.word("the unit", `UNITS ARE SECONDS AND (\S+)`)
		end := i + slices.IndexFunc(append(slices.Clone(lines[i:]), "/&"), func(line string) bool { return strings.HasPrefix(line, "/") })
		return h.finish(t, lines, start+headerLines, end)
	}
	if len(names) == 0 || component != "" && !strings.HasPrefix(lines[len(lines)-1], "/&") {
		return trace{}, recordProblem(len(lines), "is truncated before the component asked for; get the whole file again")
	}
	return trace{}, recordProblem(0, "holds the components %s; choose one with component, as in component: %.1s", strings.Join(names, ", "), names[0])
}

// parseKNET reads the counts of K-NET and KiK-net, which carry the recorder's offset.
func parseKNET(lines []string, _ string) (trace, error) {
	end := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "Memo") }) + 1
	h := headerOf(lines, end)
	rate := h.positive("the sampling frequency", `^Sampling Freq\S*\s+([\d.]+)`)
	scale := h.positive("the scale factor", `^Scale Factor\s+([\d.]+)`) / h.positive("the scale factor", `^Scale Factor.*/([\d.]+)`)
	t, err := h.finish(trace{
		component: h.word("the direction", `^Dir\.[ \t]+(\S+)`),
		step:      1 / rate,
		unit:      h.word("the unit", `^Scale Factor.*\((.+)\)`),
		count:     int(math.Round(rate * h.positive("the duration", `^Duration Time\S*\s+([\d.]+)`))),
		peak:      h.positive("the peak", `^Max\. Acc\. \S+\s+([\d.]+)`),
	}, lines, end, len(lines))
	if t.component == "3" || t.component == "6" { // KiK-net numbers its channels
		t.component = "U-D"
	}
	if len(t.values) > 0 {
		floats.AddConst(-stat.Mean(t.values, nil), t.values)
		floats.Scale(scale, t.values)
	}
	return t, err
}

// parseESM reads the ASCII format of the Engineering Strong-Motion database.
func parseESM(lines []string, _ string) (trace, error) {
	end := slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) != "" && !strings.Contains(line, ":") })
	if end < 0 {
		end = len(lines)
	}
	h := headerOf(lines, end)
	h.acceleration(`^DATA_TYPE:(.*)`)
	if quantity := h.optional(`^DATA_TYPE:(.*SPECTR.*)`); quantity != "" {
		return trace{}, recordProblem(0, "is mislabelled: it holds a spectrum, not a history; give the record of acceleration")
	}
	peak, _ := strconv.ParseFloat(h.optional(`^PGA_CM/S\^2: *-?([\d.]+)`), 64)
	t := trace{
		component: h.optional(`^STREAM:(.*)`),
		step:      h.positive("the time step", `^SAMPLING_INTERVAL_S:(.*)`),
		count:     int(h.positive("the number of samples", `^NDATA:(.*)`)),
		unit:      h.word("the unit", `^UNITS:(.*)`),
	}
	if size := unitSize(t.unit); size > 0 {
		t.peak = peak * unitSize("gal") / size
	}
	return h.finish(t, lines, end, len(lines))
}

// parseSMC reads the USGS format: 11 lines of text, 48 integers, 50 reals, comments, and samples in cm/s².
func parseSMC(lines []string, _ string) (trace, error) {
	const integersAt, realsAt, commentsAt = 11, 17, 27
	h := headerOf(lines, integersAt)
	h.acceleration(`\A\s*\d (.*)`)
	integers, _ := samples(lines, integersAt, min(realsAt, len(lines)))
	reals, _ := samples(lines, realsAt, min(commentsAt, len(lines)))
	if len(integers) != 48 || len(reals) != 50 || !(integers[15] >= 0 && integers[15] < 1e6 && integers[16] > 0 && integers[16] < 1e9) {
		h.lacks("the number of samples")
		return trace{}, h.err
	}
	comments, count, rate := int(integers[15]), int(integers[16]), reals[1]
	if !(rate > 0 && rate < 1e30) {
		return trace{}, recordProblem(realsAt+1, "has uneven time steps; give the corrected record")
	}
	t := trace{component: h.optional(`component *= *(\S+)`), step: 1 / rate, unit: "cm/s2", count: count}
	return h.finish(t, lines, commentsAt+comments, len(lines))
}

var speedUnit = regexp.MustCompile(`(?i)^(m|cm|mm|in)/s(ec)?$`)

// parseTitles takes from the lines above some columns what they say of the quantity, its unit and its time step.
func parseTitles(h *recordHeader) (t trace, err error) {
	other := h.optional(`\b(vel|velocity|disp|displacement|spectrum|spectral|p?sa|period|frequency)\b`)
	if other != "" && h.optional(`(acc)`) == "" || h.optional(`^\W*(period|freq\w*) *[(\[]`) != "" {
		return t, recordProblem(1, "is mislabelled: its title says %s, not acceleration in time; give the record of acceleration", cmp.Or(other, "frequency"))
	}
	for _, pattern := range []string{`acc\w*\.? *[(\[]([^)\]]+)`, `acc[a-z]*_([^\s,;]+)`, `\bunits? *[=:] *([^\s,;]+)`, `^\W*s(?:ec)?[ \t,;]+([^\s,;]+)\s*$`} {
		if unit := h.optional(pattern); t.unit == "" && (unitSize(unit) != 0 || speedUnit.MatchString(unit)) {
			t.unit = unit
		}
	}
	if step, err := strconv.ParseFloat(h.optional(`\bdt *[=:] *(0?\.\d+)(?: *s| *$| *[,;])`), 64); err == nil {
		t.step = step
	}
	return t, nil
}

// parseColumns reads accelerations alone, or times and accelerations, below any title lines.
func parseColumns(file Path, lines []string) (trace, error) {
	t, err := parseTitles(headerOf(lines, max(0, slices.IndexFunc(lines, func(line string) bool {
		return strings.ContainsAny(line, "0123456789") && numericLine.MatchString(strings.TrimSpace(line))
	}))))
	if err != nil {
		return t, err
	}
	rows, err := Series(file)
	if err != nil {
		return t, err
	}
	for i, row := range rows {
		switch {
		case len(row) > 2:
			return t, recordProblem(0, "has %d columns and no header of PEER, BHRC, K-NET, ESM or SMC; "+
				"give the agency's whole file, one column of acceleration, or two of time and acceleration", len(row))
		case len(row) != len(rows[0]) || math.IsNaN(floats.Sum(row)):
			return t, recordProblem(0, "is truncated or has a gap at sample %d; give a number in every row", i+1)
		}
		t.values = append(t.values, row[len(row)-1])
	}
	if len(rows) < 2 || len(rows[0]) == 1 {
		return t, nil
	}
	t.step = (rows[len(rows)-1][0] - rows[0][0]) / float64(len(rows)-1)
	for i := 1; i < len(rows); i++ {
		if step := rows[i][0] - rows[i-1][0]; !(math.Abs(step-t.step) < 0.25*t.step) {
			return t, recordProblem(0, "goes from %g to %g s at sample %d, where its mean step is %.4g s; give times at equal steps in the first column",
				rows[i-1][0], rows[i][0], i+1, t.step)
		}
	}
	return t, nil
}
