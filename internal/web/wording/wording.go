// Package wording holds the English and Persian words for results, which the map and the reports share.
// A catalogue is a flat JSON object. "{name}" in a text stands for a value.
package wording

import (
	"embed"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

//go:embed *.json
var files embed.FS

// A Catalogue speaks one language.
type Catalogue struct {
	Language  string // "en" or "fa"
	Direction string // "ltr" or "rtl"
	texts     map[string]string
}

var english, persian = load("en", "ltr", "en.json"), load("fa", "rtl", "phrases.fa.json", "fa.json")

func load(language, direction string, names ...string) Catalogue {
	c := Catalogue{Language: language, Direction: direction}
	for _, name := range names {
		encoded, err := files.ReadFile(name)
		if err == nil {
			err = json.Unmarshal(encoded, &c.texts)
		}
		if err != nil {
			panic(err) // the files are embedded, so no input leads here
		}
	}
	return c
}

// For returns the catalogue of a language: Persian for "fa", and English for any other.
func For(language string) Catalogue {
	if language == persian.Language {
		return persian
	}
	return english
}

// Text returns the text of a key, or the key if there is none. Pairs are names and their values.
func (c Catalogue) Text(key string, pairs ...string) string {
	text, ok := c.texts[key]
	if !ok {
		return key
	}
	var replacements []string
	for i := 0; i+1 < len(pairs); i += 2 {
		replacements = append(replacements, "{"+pairs[i]+"}", pairs[i+1])
	}
	return strings.NewReplacer(replacements...).Replace(text)
}

// Name translates a member of a group such as "check", "risk", "status", "kind", "unit" or "quantity".
// One that the catalogue lacks is given as it is, with spaces for its underscores.
func (c Catalogue) Name(group, name string) string {
	if text, ok := c.texts[group+"."+name]; ok {
		return text
	}
	return strings.ReplaceAll(name, "_", " ")
}

var figures = regexp.MustCompile(`\d+(\.\d+)?`)

// Phrase translates English that the assessment wrote, such as a check's part or reason. Its key is
// "phrase." and the English, with "#" for each number. A phrase with no translation stays as it is.
func (c Catalogue) Phrase(phrase string) string {
	text, ok := c.texts["phrase."+figures.ReplaceAllString(phrase, "#")]
	if !ok {
		return c.byPattern(phrase)
	}
	for _, figure := range figures.FindAllString(phrase, -1) {
		text = strings.Replace(text, "#", persianDigits.Replace(figure), 1)
	}
	return text
}

var persianDigits = strings.NewReplacer(
	"0", "۰", "1", "۱", "2", "۲", "3", "۳", "4", "۴", "5", "۵", "6", "۶", "7", "۷", "8", "۸", "9", "۹",
	".", "٫", "-", "\u200e−",
)

// Number writes a number with so many decimals, in the language's digits.
func (c Catalogue) Number(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if c.Language == persian.Language {
		return persianDigits.Replace(text)
	}
	return text
}

// Scenario names a scenario as a planner would: "475-year earthquake".
func (c Catalogue) Scenario(s result.Scenario) string {
	switch {
	case s.Name == structures.Static:
		return c.Text("scenario.static")
	case s.Hazard == "":
		return s.Name
	case s.ReturnPeriod > 0:
		return c.Text("scenario."+s.Hazard+"_years", "years", c.Number(s.ReturnPeriod, 0))
	}
	return c.Text("scenario."+s.Hazard, "name", s.Name)
}
