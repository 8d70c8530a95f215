package report

import (
	_ "embed"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/internal/web/wording"
)

//go:embed words.json
var encodedWords []byte

// ownWords holds the words that only reports and drawings use, each in English and in Persian.
var ownWords = func() (all map[string][2]string) {
	if err := json.Unmarshal(encodedWords, &all); err != nil {
		panic(err) // the file is embedded, so no input leads here
	}
	return all
}()

// words speaks one language about one run.
type words struct {
	wording.Catalogue
	scenarios []result.Scenario
}

func wordsFor(language string, scenarios []result.Scenario) (words, error) {
	var problems valid.Problems
	if language != "" {
		problems.OneOf("lang", language, "en", "fa")
	}
	return words{wording.For(language), scenarios}, problems.Err()
}

// say returns one of the report's own texts, or else the map's. Pairs are names and their values.
func (w words) say(key string, pairs ...string) string {
	both, ok := ownWords[key]
	if !ok {
		return w.Text(key, pairs...)
	}
	var replacements []string
	for i := 0; i+1 < len(pairs); i += 2 {
		replacements = append(replacements, "{"+pairs[i]+"}", pairs[i+1])
	}
	text := both[0]
	if w.Language == "fa" {
		text = both[1]
	}
	return strings.NewReplacer(replacements...).Replace(text)
}

// name translates a member of a group, from either catalogue.
func (w words) name(group, member string) string {
	if _, ok := ownWords[group+"."+member]; ok {
		return w.say(group + "." + member)
	}
	return w.Name(group, member)
}

// scenario names one for a planner, with the study's own name where the two differ.
func (w words) scenario(name string) string {
	scenario := result.Scenario{Name: name}
	if i := slices.IndexFunc(w.scenarios, func(s result.Scenario) bool { return s.Name == name }); i >= 0 {
		scenario = w.scenarios[i]
	}
	title := w.Scenario(scenario)
	if scenario.ReturnPeriod > 0 {
		title += " (" + isolate(name) + ")"
	}
	return title
}

// figure writes a number to three figures, or whole if it is larger.
func (w words) figure(value float64) string {
	size := math.Abs(value)
	if size < 1e-7 {
		return w.Number(0, 0)
	}
	return w.Number(value, max(0, min(7, 2-int(math.Floor(math.Log10(size))))))
}

const blank = "–"

// maybe writes a number that may not be known.
func (w words) maybe(value *float64) string {
	if value == nil {
		return blank
	}
	return w.figure(*value)
}

// ratio never rounds a failing ratio down to 1.00.
func (w words) ratio(value *float64) string {
	switch {
	case value == nil:
		return blank
	case *value > 1:
		return w.Number(max(*value, 1.01), 2)
	}
	return w.Number(*value, 2)
}

func (w words) count(n int) string { return w.Number(float64(n), 0) }

// isolate keeps a text's direction from spilling into its neighbours.
func isolate(text string) string { return "\u2068" + text + "\u2069" }

// exact writes a number as a user typed it.
func (w words) exact(value float64) string {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(value, 'f', -1, 64), ".")
	return w.Number(value, min(len(decimals), 6))
}
