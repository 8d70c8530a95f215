package law

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

var (
	first   = flag.Int("first", 1, "the seed of the first study")
	studies = flag.Int("studies", 8, "how many studies to draw")
	each    = flag.Int("changes", 6, "how many changes to try on each study")
	only    = flag.String("only", "", "try only the changes whose names match this expression")
	keep    = flag.String("keep", "", "an empty folder in which to leave the studies")
)

// namesADatum matches a key or a column, or a remedy.
var namesADatum = regexp.MustCompile(`[a-z]_[a-z]|\b(give|gives|add|set|widen|lengthen|extend|raise|draw|deepen|improve|list|state|mend)\b`)

func TestWorseOrLessNeverReadsBetter(t *testing.T) {
	dir := *keep
	if dir == "" {
		dir = t.TempDir()
	}
	w, template, wanted := newWorld(t, dir), readTemplate(t), regexp.MustCompile(*only)
	all := slices.DeleteFunc(changes(readRules(t)), func(c change) bool { return !wanted.MatchString(c.name) })
	var compared atomic.Int64
	t.Cleanup(func() {
		if t.Logf("%d changed studies were compared with the studies that they came from", compared.Load()); compared.Load() == 0 {
			t.Error("nothing was compared")
		}
	})
	for seed := *first; seed < *first+*studies; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			compared.Add(int64(w.try(t, uint64(seed), template, all)))
		})
	}
}

// try draws a study, and compares it with some of its changed copies. It returns how many.
func (w world) try(t *testing.T, seed uint64, template tree, all []change) (compared int) {
	random := rand.New(rand.NewPCG(seed, 859))
	drawn := draw(template, random).(tree)
	var before outcome
	for _, i := range random.Perm(len(all)) {
		c, changed := all[i], clone(drawn).(tree)
		how := c.apply(changed, random)
		if how == "" || compared == *each {
			continue
		}
		var err error
		if before == nil {
			if before, err = w.assess(t.Context(), fmt.Sprint(seed), drawn); err != nil {
				t.Fatal(err)
			}
		}
		name := fmt.Sprintf("%d-%d", seed, i)
		after, err := w.assess(t.Context(), name, changed)
		if errors.Is(err, errRefused) { // a refusal is no verdict
			continue
		} else if err != nil {
			t.Fatalf("%s.yaml: %s: %v", name, how, err)
		}
		compared++
		for result, r := range after {
			if strings.HasPrefix(r.text, "unknown") && !namesADatum.MatchString(r.reason) {
				t.Errorf("%s.yaml: %s, and %s is %s, with no word of what would settle it: %s", name, how, result, r.text, r.reason)
			}
		}
		if found := c.breaches(before, after); found != "" {
			t.Errorf("%s.yaml: %s, and yet:%s", name, how, found)
		}
	}
	return compared
}

func (c change) breaches(before, after outcome) string {
	if c.eases {
		before, after = after, before
	}
	var lines strings.Builder
	found := improvements(before, after, c.forgets)
	for _, name := range slices.Sorted(maps.Keys(found)) {
		if c.except == nil || !c.except.MatchString(name) {
			fmt.Fprintf(&lines, "\n%s: %s", name, found[name])
		}
	}
	return lines.String()
}
