package study

import (
	"context"
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/internal/valid"
)

type tsunamiKeys struct {
	Tsunamis []Tsunami `json:"tsunami,omitempty"`
	coastKeys
}

// A Tsunami is one scenario. Its run-up, if it has one, is given or mapped, or follows from its amplitude.
type Tsunami struct {
	Name         string  `json:"name" required:"true"`
	ReturnPeriod float64 `json:"return_period_years,omitempty"`

	Runup           float64          `json:"runup_m,omitempty"` // above SeaLevel()
	RunupPoints     *read.VectorFile `json:"runup_points,omitempty"`
	InundationLimit *read.VectorFile `json:"inundation_limit,omitempty"`
	Amplitude       float64          `json:"amplitude_m,omitempty"` // at 100 m depth
	Period          float64          `json:"period_s,omitempty"`    // 0 if not known

	Simulation *Simulation `json:"simulation,omitempty"`
	Import     *Imported   `json:"import,omitempty"`

	Rise       float64 `json:"sea_level_rise_m,omitempty"`
	RiseRate   float64 `json:"sea_level_rise_mm_per_year,omitempty"`
	DesignLife float64 `json:"design_life_years,omitempty"`

	// Bore says whether to expect one. If nil, the bathymetry decides.
	Bore *bool `json:"bore,omitempty"`
	// Urban is false where a simulation's velocity may fall to 75 % of the energy grade line's, not 90 %.
	Urban *bool `json:"urban,omitempty"`

	// MappedRunup holds the contents of RunupPoints, and Limit and Outline the lines and the areas of
	// InundationLimit, all in longitude and latitude. An area lies to the left of its outline.
	MappedRunup []RunupPoint        `json:"-"`
	Limit       orb.MultiLineString `json:"-"`
	Outline     orb.MultiLineString `json:"-"`

	meanHighWater float64
}

// A RunupPoint is a mapped run-up.
type RunupPoint struct {
	Place orb.Point
	Runup float64
}

// leastDesignLife is the shortest span over which the sea may be taken to rise (Code 859, §2-1-3).
const leastDesignLife = 50

// SeaLevel returns the elevation of the still water: mean high water plus the sea-level rise.
func (t Tsunami) SeaLevel() float64 {
	return t.meanHighWater + t.Rise + t.RiseRate/1000*max(t.DesignLife, leastDesignLife)
}

// HasRunup reports whether the scenario gives what the energy grade line needs.
func (t Tsunami) HasRunup() bool {
	return t.Runup > 0 || t.Amplitude > 0 || t.RunupPoints != nil || t.InundationLimit != nil
}

// HasModel reports whether the scenario is simulated, here or by another model.
func (t Tsunami) HasModel() bool { return t.Simulation != nil || t.Import != nil }

func (l *loader) tsunamis(ctx context.Context) {
	l.coast(ctx)
	for i := range l.Tsunamis {
		t, key := &l.Tsunamis[i], valid.Key("tsunami", i)
		t.meanHighWater = l.SeaLevel
		l.scenario(key+".name", t.Name)
		l.problems.Nest(key, t.validate())
		if t.RunupPoints != nil {
			t.MappedRunup = l.runupPoints(ctx, key+".runup_points", *t.RunupPoints)
		}
		if t.InundationLimit != nil {
			t.Limit, t.Outline = l.lines(ctx, key+".inundation_limit", *t.InundationLimit)
		}
		switch {
		case t.Simulation != nil && t.Import != nil:
			l.problems.Addf(key, "has both a simulation and an import; keep one, or make two scenarios")
		case t.Simulation != nil:
			l.simulation(ctx, key+".simulation", t.Simulation, t.Amplitude)
		case t.Import != nil:
			l.imported(ctx, key+".import", t.Import)
		}
		if !t.HasRunup() && !t.HasModel() && l.doc.Sound(key) {
			l.problems.Addf(key, "says nothing of the wave; give runup_m, amplitude_m, runup_points, inundation_limit, simulation or import")
		}
		if t.HasRunup() {
			l.requireShore(key, t)
		}
	}
}

func (t Tsunami) validate() error {
	var problems valid.Problems
	for _, limit := range []struct {
		key              string
		value, low, high float64
	}{
		{"return_period_years", t.ReturnPeriod, 1, 1e6},
		{"runup_m", t.Runup, 0.01, 100},
		{"amplitude_m", t.Amplitude, 0.01, 50},
		{"period_s", t.Period, 120, 4 * 3600},
		{"sea_level_rise_m", t.Rise, 0, 10},
		{"sea_level_rise_mm_per_year", t.RiseRate, 0.1, 100},
		{"design_life_years", t.DesignLife, leastDesignLife, 500},
	} {
		if limit.value != 0 {
			problems.Within(limit.key, limit.value, limit.low, limit.high)
		}
	}
	if t.Runup != 0 && t.Amplitude != 0 || t.RunupPoints != nil && (t.Runup != 0 || t.Amplitude != 0) {
		problems.Addf("", "gives the run-up twice; keep one of runup_m, amplitude_m and runup_points")
	}
	if t.Period != 0 && t.Amplitude == 0 {
		problems.Addf("period_s", "has no use without amplitude_m; add that, or remove this")
	}
	if t.Rise != 0 && t.RiseRate != 0 {
		problems.Addf("sea_level_rise_m", "is also given as a rate; keep one of the two")
	}
	if t.DesignLife != 0 && t.RiseRate == 0 {
		problems.Addf("design_life_years", "has no use without sea_level_rise_mm_per_year; add that, or remove this")
	}
	return problems.Err()
}

func (l *loader) runupPoints(ctx context.Context, key string, file read.VectorFile) []RunupPoint {
	table := l.features(ctx, key, file, []read.Column{
		{Name: "runup_m", Type: read.Number, Required: true, Min: 0.01, Max: 100, Synonyms: []string{"runup", "run-up"}},
	})
	if table == nil {
		return nil
	}
	var points []RunupPoint
	nearest := math.Inf(1)
	for _, row := range table.Rows {
		place, isPoint := row.Geometry.(orb.Point)
		if !isPoint {
			l.problems = append(l.problems, table.Problem(row, "is not a point; give each run-up at one place"))
			continue
		}
		runup, _ := row.Number("runup_m")
		points = append(points, RunupPoint{place, runup})
		nearest = min(nearest, l.outside(place))
	}
	l.requireNear(key, nearest)
	return points
}
