package law

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// A change makes one thing in a study worse, or takes one thing away.
type change struct {
	name string
	// apply changes the study and says how, or returns "" if it has no such thing.
	apply func(tree, *rand.Rand) string
	// forgets is set if a datum is lost, so that a result may become unknown.
	forgets bool
	// eases is set if the changed study is the milder of the two.
	eases  bool
	except *regexp.Regexp
}

func changes(rules []rule) []change {
	all := []change{
		{name: "cut a boring short", apply: cutBoring, forgets: true},
		{name: "delete an earthquake", apply: deleteEarthquake, forgets: true, except: regexp.MustCompile(`^[HRWE]: loss|^Q: (beta|check backfill_stability) in level-2`)},
		{name: "keep a few records", apply: keepFewRecords, forgets: true},
	}
	for _, r := range rules {
		at := func(edit func(place, *rand.Rand) string) func(tree, *rand.Rand) string {
			return func(study tree, random *rand.Rand) string {
				if places := find(study, strings.Split(r.key, "."), ""); len(places) > 0 {
					return edit(places[random.IntN(len(places))], random)
				}
				return ""
			}
		}
		if r.worse != "neither" {
			all = append(all, change{name: "worsen " + r.key, apply: at(r.worsen), except: r.except})
		}
		if r.without != "required" && r.without != "stated" {
			all = append(all, change{name: "delete " + r.key, apply: at(remove), forgets: r.without == "unknown", eases: r.without == "milder", except: r.except})
		}
	}
	return all
}

func remove(p place, _ *rand.Rand) string {
	delete(p.parent, p.key)
	return p.path + " is deleted"
}

// worsen takes small steps more often than large ones, since a small step best shows a jump.
func (r rule) worsen(p place, random *rand.Rand) string {
	was, size := fmt.Sprint(p.parent[p.key]), 0.03+random.Float64()*random.Float64()
	step := map[string]func(float64) float64{
		"up":     func(v float64) float64 { return scaled(v, 1+size) },
		"down":   func(v float64) float64 { return scaled(v, 1/(1+size)) },
		"higher": func(v float64) float64 { return tidy(v + size) },
		"lower":  func(v float64) float64 { return tidy(v - size) },
	}[r.worse]
	if step != nil {
		p.parent[p.key] = stepped(p.parent[p.key], step)
	} else if order := strings.Split(r.worse, "<"); slices.Contains(order[:len(order)-1], was) {
		worse := order[slices.Index(order, was)+1:]
		p.parent[p.key] = worse[random.IntN(len(worse))]
		if flag := p.parent[p.key]; flag == "true" || flag == "false" {
			p.parent[p.key] = flag == "true"
		}
	}
	if is := fmt.Sprint(p.parent[p.key]); is != was {
		return fmt.Sprintf("%s is %s for %s", p.path, is, was)
	}
	return ""
}

func cutBoring(study tree, random *rand.Rand) string {
	for _, p := range find(study, []string{"sites", "*", "layers"}, "") {
		layers := p.parent[p.key].([]any)
		layers = layers[:1+random.IntN(len(layers))]
		last := layers[len(layers)-1].(tree)
		last["thickness_m"], p.parent[p.key] = tidy(last["thickness_m"].(float64)*(0.4+0.6*random.Float64())), layers
		delete(p.parent, "rock")
		return fmt.Sprintf("%s ends %g m into layer %d", p.path, last["thickness_m"], len(layers))
	}
	return ""
}

// deleteEarthquake may lower a building's loss, which takes the longest of the earthquakes that are left, and a quay's
// coefficient at Level 2, which the code keeps at least Level 1's. The quay is then of unknown risk, or fails.
func deleteEarthquake(study tree, random *rand.Rand) string {
	kept := study["earthquake"].([]any)[random.IntN(2)]
	study["earthquake"] = []any{kept}
	return fmt.Sprintf("only the earthquake %s is left", kept.(tree)["name"])
}

// keepFewRecords leaves too few to stand alone. Sometimes it lists the first again under other names, which adds nothing.
func keepFewRecords(study tree, random *rand.Rand) string {
	records, _ := study["records"].([]any)
	if len(records) < 3 {
		return ""
	}
	records = records[:1+random.IntN(2)]
	repeats := []int{0, 2, 6}[random.IntN(3)]
	for i := range repeats {
		records = append(records, tree{"file": records[0].(tree)["file"], "name": fmt.Sprintf("again-%d", i)})
	}
	study["records"] = records
	return fmt.Sprintf("%d records are left, of which %d repeat the first", len(records), repeats)
}
