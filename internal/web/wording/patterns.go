package wording

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A pattern is a phrase's key as an expression. In a key, "#" is a number, which may have a sign, and "*"
// is any text, such as a name or a further phrase. The translation takes each kind in the same order.
type pattern struct {
	match       *regexp.Regexp
	kinds       []string
	translation string
	literal     int // how much of the key is plain text
}

var slot = regexp.MustCompile(`[#*]`)

// patterns are those of the Persian phrases, the most specific first.
var patterns = sync.OnceValue(func() (all []pattern) {
	expand := strings.NewReplacer("#", `(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)`, `\*`, `(.*?)`)
	for key, translation := range For("fa").texts {
		if english, ok := strings.CutPrefix(key, "phrase."); ok && slot.MatchString(english) {
			kinds := slot.FindAllString(english, -1)
			all = append(all, pattern{regexp.MustCompile("^" + expand.Replace(regexp.QuoteMeta(english)) + "$"), kinds, translation, len(english) - len(kinds)})
		}
	}
	slices.SortFunc(all, func(a, b pattern) int {
		return cmp.Or(b.literal-a.literal, strings.Compare(a.match.String(), b.match.String()))
	})
	return all
})

// byPattern translates a phrase by a key that is the phrase itself or has slots, or returns it as it is.
func (c Catalogue) byPattern(phrase string) string {
	if c.Language != "fa" {
		return phrase
	}
	if text, ok := c.texts["phrase."+phrase]; ok {
		return text
	}
	for _, p := range patterns() {
		found := p.match.FindStringSubmatch(phrase)
		if found == nil {
			continue
		}
		values := map[string][]string{}
		for i, kind := range p.kinds {
			value := persianDigits.Replace(found[i+1])
			if kind == "*" {
				value = c.Phrase(found[i+1])
			}
			if kind == "*" || strings.Contains(found[i+1], "-") {
				value = "\u2068" + value + "\u2069" // it keeps its own direction
			}
			values[kind] = append(values[kind], value)
		}
		return slot.ReplaceAllStringFunc(p.translation, func(kind string) (value string) {
			if len(values[kind]) > 0 {
				value, values[kind] = values[kind][0], values[kind][1:]
			}
			return value
		})
	}
	return phrase
}
