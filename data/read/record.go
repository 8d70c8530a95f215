package read

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/valid"
)

// A RecordFile names an accelerogram and says what the file itself does not.
type RecordFile struct {
	File Path   `json:"file" required:"true"`
	Name string `json:"name,omitempty"`
	// Component picks one of several in a file, by its name or first letter.
	Component string  `json:"component,omitempty"`
	Step      float64 `json:"dt_s,omitempty"`
	Unit      string  `json:"unit,omitempty"`
	// CorrectBaseline takes an offset and a steady drift out of the acceleration.
	CorrectBaseline bool `json:"baseline_correction,omitempty"`
}

// An Accelerogram is a record as read from a file.
type Accelerogram struct {
	seismic.Record
	Format    string
	Component string
	Vertical  bool
	Warnings  []string
}

// A trace is what a format's parser finds. The step and the unit are zero where the file gives none.
type trace struct {
	component string
	step      float64
	unit      string
	values    []float64
	count     int     // the samples that the header promises, or 0
	peak      float64 // the peak that the header gives, in the unit, or 0
}

// recordFormats are told apart by how their text begins, whatever the file is called.
var recordFormats = []struct {
	name  string
	marks *regexp.Regexp
	parse func(lines []string, component string) (trace, error)
}{
	{"BHRC V1", regexp.MustCompile(`\A\s*\* ?VOL\d`), parseBHRC},
	{"K-NET", regexp.MustCompile(`\A\s*Origin Time {2,}`), parseKNET},
	{"ESM", regexp.MustCompile(`\A\s*EVENT_NAME:`), parseESM},
	{"SMC", regexp.MustCompile(`\A\s*\d ((UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER)`), parseSMC},
	{"PEER AT2", regexp.MustCompile(`(?i)\A\s*(PEER|PACIFIC)|\A(.*\n){2}.*UNITS OF.*\n.*NPTS`), parsePEER},
}

// accelerationUnits holds the size of each unit in g.
var accelerationUnits = map[string]float64{
	"g": 1, "g/10": 0.1, "mg": 0.001, "m/s2": 1 / 9.80665, "cm/s2": 1 / 980.665, "gal": 1 / 980.665,
	"mm/s2": 1 / 9806.65, "in/s2": 0.0254 / 9.80665, "ft/s2": 0.3048 / 9.80665,
}

var unitSpellings = strings.NewReplacer("sec/sec", "s2", "s/s", "s2", "sec", "s", "^", "", "**", "", "²", "2", " ", "", "'s", "")

// unitSize returns a unit's size in g, or 0 if it is not one of acceleration.
func unitSize(unit string) float64 {
	return accelerationUnits[unitSpellings.Replace(strings.ToLower(unit))]
}

var verticalComponent = regexp.MustCompile(`(?i)^(V\d?|UP|DWN|DOWN|U-?D\d?|VERT.*|..Z|Z)$`)

// Read reads a record in the format of PEER, BHRC, K-NET, ESM or SMC, or as one or two columns of
// text. It guesses neither the unit nor the time step.
func (f RecordFile) Read() (*Accelerogram, error) {
	var problems valid.Problems
	if f.Unit != "" && unitSize(f.Unit) == 0 {
		problems.OneOf("unit", f.Unit, slices.Sorted(maps.Keys(accelerationUnits))...)
	}
	if f.Step != 0 {
		problems.Within("dt_s", f.Step, 0.0001, 0.1)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	text, err := TextFile(f.File)
	if err != nil {
		return nil, err
	}
	a, err := f.parse(text)
	if problem, ok := err.(valid.Problems); ok && problem[0].File == "" { //nolint:errorlint // never wrapped
		problem[0].File = f.File.Name
	}
	return a, err
}

// recordProblem is a fault in a record's text, at a line or 0.
func recordProblem(line int, format string, args ...any) error {
	return valid.Problems{{Line: line, Message: fmt.Sprintf(format, args...)}}
}

func (f RecordFile) parse(text string) (*Accelerogram, error) {
	format, parse := "text", func(lines []string, _ string) (trace, error) { return parseColumns(f.File, lines) }
	for _, known := range slices.Backward(recordFormats) {
		if known.marks.MatchString(text[:min(len(text), 2000)]) {
			format, parse = known.name, known.parse
		}
	}
	t, err := parse(strings.Split(strings.TrimRight(text, "\n \t\x1a"), "\n"), f.Component)
	if err == nil {
		err = cmp.Or(t.whole(), f.agrees(t))
	}
	if err != nil {
		return nil, err
	}
	size := unitSize(cmp.Or(t.unit, f.Unit))
	for i := range t.values {
		t.values[i] *= size
	}
	name := strings.TrimSuffix(filepath.Base(f.File.Name), filepath.Ext(f.File.Name))
	a := &Accelerogram{
		Record: seismic.Record{Name: cmp.Or(f.Name, strings.TrimSpace(name+" "+f.Component)), Step: cmp.Or(t.step, f.Step), Acceleration: t.values},
		Format: format, Component: t.component, Vertical: verticalComponent.MatchString(t.component),
	}
	if err := a.Validate(); err != nil {
		return nil, err
	}
	if f.CorrectBaseline {
		a.Record = a.BaselineCorrected()
	}
	a.inspect(f)
	return a, nil
}

// whole requires all the samples that the header promises, and the peak that it gives.
func (t trace) whole() error {
	n := len(t.values)
	switch found := greatestMagnitude(t.values); {
	case n < t.count:
		return recordProblem(0, "is truncated: its header promises %d samples, but it has %d; get the whole file again", t.count, n)
	case t.count > 0 && n > t.count:
		return recordProblem(0, "is mislabelled: its header promises %d samples, but it has %d; get the file again", t.count, n)
	case n > 100 && math.Abs(t.values[n-1]) > 20*greatestMagnitude(t.values[n-50:n-1]) && math.Abs(t.values[n-1]) > found/4:
		return recordProblem(0, "is truncated in the middle of its last number, %g; get the whole file again", t.values[n-1])
	case t.peak != 0 && math.Abs(found-t.peak) > 0.05*t.peak+0.001:
		return recordProblem(0, "is mislabelled: its header gives a peak of %.4g %s, but its samples reach %.4g; get the file again", t.peak, t.unit, found)
	}
	return nil
}

// agrees requires a step and a unit from the file or from the user, and the same from both.
func (f RecordFile) agrees(t trace) error {
	switch {
	case t.unit != "" && unitSize(t.unit) == 0:
		return recordProblem(0, "is mislabelled: %q is no unit of acceleration; give the record of acceleration", t.unit)
	case t.step == 0 && f.Step == 0 && t.unit == "" && f.Unit == "":
		return recordProblem(0, "gives neither its time step nor its unit; add dt_s and unit (such as g, cm/s2 or m/s2) beside the file's name")
	case t.step == 0 && f.Step == 0:
		return recordProblem(0, "does not give its time step; add dt_s beside the file's name")
	case t.unit == "" && f.Unit == "":
		return recordProblem(0, "does not give its unit; add unit (such as g, cm/s2 or m/s2) beside the file's name")
	case t.unit != "" && f.Unit != "" && unitSize(t.unit) != unitSize(f.Unit):
		return recordProblem(0, "is mislabelled: the file is in %s, but unit says %s; remove unit, or mend the file", t.unit, f.Unit)
	case t.step != 0 && f.Step != 0 && math.Abs(t.step-f.Step) > 0.001*f.Step:
		return recordProblem(0, "is mislabelled: the file's time step is %.4g s, but dt_s says %g; remove dt_s, or mend the file", t.step, f.Step)
	case f.Component != "" && !namesComponent(f.Component, t.component):
		return recordProblem(0, "has no component %q (its only one is %s); remove component", f.Component, cmp.Or(t.component, "unnamed"))
	}
	return nil
}

func namesComponent(wanted, component string) bool {
	return strings.HasPrefix(strings.ToUpper(component), strings.ToUpper(wanted))
}

func (a *Accelerogram) inspect(f RecordFile) {
	lastSecond := a.Acceleration[max(0, len(a.Acceleration)-int(1/a.Step)):]
	if greatestMagnitude(lastSecond) > 0.3*a.PGA() {
		a.Warnings = append(a.Warnings, f.File.Name+" ends in strong shaking, so it may be truncated")
	} else if a.Drifts() {
		a.Warnings = append(a.Warnings, f.File.Name+" drifts, which inflates its velocity; set baseline_correction: true")
	}
}

func greatestMagnitude(values []float64) float64 {
	var greatest float64
	for _, v := range values {
		greatest = max(greatest, math.Abs(v))
	}
	return greatest
}
