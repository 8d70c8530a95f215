package report

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/structures/dolphin"
	"github.com/portrisk/portrisk/structures/pile"
)

func (w words) loadName(r dolphin.Response) string {
	return w.Name("check", r.Load) + w.say("comma") + w.scenario(r.Scenario)
}

// dolphinDrawings shows the most bent pile under each load, and the pushover.
func (w words) dolphinDrawings(d dolphin.Details) []Drawing {
	deflection := chart{across: w.say("axis.deflection"), up: w.say("axis.depth"), downward: true}
	moment := chart{across: w.say("axis.moment"), up: w.say("axis.depth"), downward: true}
	peak := func(p pile.Profile) (most float64) {
		for _, m := range p.Moment {
			most = max(most, math.Abs(m))
		}
		return most
	}
	for _, r := range d.Responses {
		if len(r.Profiles) == 0 {
			continue
		}
		p := slices.MaxFunc(r.Profiles, func(a, b pile.Profile) int { return int(peak(a) - peak(b)) })
		n := len(deflection.curves)
		bent := curve{label: w.loadName(r), pen: pen{series[n%len(series)], 1.8, n >= len(series)}}
		carried := bent
		for i, depth := range p.Depth {
			bent.points, carried.points = append(bent.points, point{p.Deflection[i], depth}), append(carried.points, point{p.Moment[i] / 1000, depth})
		}
		deflection.curves, moment.curves = append(deflection.curves, bent), append(moment.curves, carried)
	}
	var all []Drawing
	if len(deflection.curves) > 0 {
		all = append(all, w.drawing("piles", w.say("drawing.piles"), plot(w, 330, deflection, moment)))
	}
	if p := d.Pushover; p != nil && len(p.Curve) > 1 {
		line := curve{label: w.say("drawing.pushover"), pen: pen{ink, 2, false}}
		for _, s := range p.Curve {
			line.points = append(line.points, point{s.Displacement, s.Force})
		}
		ch := chart{across: w.say("axis.head"), up: w.say("axis.force"), curves: []curve{line}}
		for i, event := range pushoverEvents(p) {
			ch.curves = append(ch.curves, curve{w.say(event.name), []point{{event.Displacement, event.Force}}, pen{colour: series[i]}})
		}
		all = append(all, w.drawing("pushover", w.say("drawing.pushover"), plot(w, 250, ch)))
	}
	return all
}

type event struct {
	name string
	*pile.State
}

func pushoverEvents(p *pile.Pushover) []event {
	events := []event{{"event.elastic_limit", &p.Limit}, {"event.first_yield", p.FirstYield}, {"event.first_hinge", p.FirstHinge}}
	return slices.DeleteFunc(events, func(e event) bool { return e.State == nil })
}
