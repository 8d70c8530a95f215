// Package valid gathers everything that is wrong with an input, each problem under the key that holds it.
package valid

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A Problem is one fault in a user's input. Validation knows only its Key, a dotted path such as
// "blocks.2.width_m"; the reader of the file adds File and Line.
type Problem struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Key     string `json:"key,omitempty"`
	Message string `json:"message"`
}

func (p Problem) String() string {
	place := p.File
	if p.Line > 0 {
		place += fmt.Sprintf(":%d", p.Line)
	}
	var parts []string
	for _, part := range []string{place, p.Key, p.Message} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, ": ")
}

// Problems is the error for bad input, on which the program exits with 2.
type Problems []Problem

func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}

// Err returns the problems as an error, or nil if there are none.
func (ps *Problems) Err() error {
	if len(*ps) == 0 {
		return nil
	}
	return *ps
}

// Addf records a problem with the value at key. The message says what is wrong and how to mend it.
func (ps *Problems) Addf(key, format string, args ...any) {
	*ps = append(*ps, Problem{Key: key, Message: fmt.Sprintf(format, args...)})
}

// Nest records the problems of the part at key, if it has any. Those that already name a file keep their place.
func (ps *Problems) Nest(key string, err error) {
	if err == nil {
		return
	}
	var inner Problems
	if !errors.As(err, &inner) {
		ps.Addf(key, "%v", err)
	}
	for _, p := range inner {
		if p.File == "" {
			p.Key = strings.Trim(key+"."+p.Key, ".")
		}
		*ps = append(*ps, p)
	}
}

// Positive requires a finite value above zero.
func (ps *Problems) Positive(key string, value float64) {
	if !(value > 0) || math.IsInf(value, 0) {
		ps.Addf(key, "is %g; give a number above 0", value)
	}
}

// Within requires a value from low to high.
func (ps *Problems) Within(key string, value, low, high float64) {
	if !(value >= low && value <= high) {
		ps.Addf(key, "is %g; give a number from %g to %g", value, low, high)
	}
}

// OneOf requires one of the choices.
func (ps *Problems) OneOf(key, value string, choices ...string) {
	for _, choice := range choices {
		if value == choice {
			return
		}
	}
	ps.Addf(key, "is %q; use one of %s%s", value, strings.Join(choices, ", "), Suggest(value, choices))
}

// Key joins names and list indices into a dotted path.
func Key(parts ...any) string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = fmt.Sprint(part)
	}
	return strings.Join(names, ".")
}

// Suggest returns ` (did you mean "…"?)` for the choice nearest to word, or "" if none is near.
func Suggest(word string, choices []string) string {
	word = strings.ToLower(word)
	best, least := "", len(word)/3+2
	for _, choice := range choices {
		lower := strings.ToLower(choice)
		distance := levenshtein.ComputeDistance(word, lower)
		if strings.HasPrefix(lower, word+"_") { // the unit was left off
			distance = 1
		}
		if distance < least && distance < max(len(word), len(lower)) {
			best, least = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

// IsBadInput reports whether an error is the input's fault.
func IsBadInput(err error) bool {
	_, ok := errors.AsType[Problems](err)
	return ok
}
