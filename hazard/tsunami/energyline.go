package tsunami

import (
	"math"
	"slices"
	"sort"

	"github.com/portrisk/portrisk/internal/valid"
)

// The Froude coefficients α of eq. 2-3.
const (
	designFroude = 1.0
	boreFroude   = 1.3
)

// LeastVelocity is the floor of the design velocity (§2-2).
const LeastVelocity = 3.0

// DesignVelocity caps a velocity at the lesser of 1.5 √(g h) and 15 m/s, then raises it to at least
// 3 m/s (§2-2). It is 0 where dry.
func DesignVelocity(velocity, depth float64) float64 {
	if depth <= 0 {
		return 0
	}
	return max(min(velocity, 1.5*math.Sqrt(gravity*depth), 15), LeastVelocity)
}

// A ProfilePoint is the ground at a distance X inland of the shoreline.
type ProfilePoint struct {
	X       float64 `json:"x_m" required:"true"`
	Z       float64 `json:"z_m" required:"true"`
	Manning float64 `json:"manning" required:"true"` // from here to the next point
}

// An EnergyLine is the energy grade line analysis of one profile (§2-2-1).
type EnergyLine struct {
	Runup   float64        `json:"runup_m" required:"true"`
	Profile []ProfilePoint `json:"profile" required:"true"` // from the shoreline, at X = 0
	// Limit is a mapped inundation limit. Without one, the limit is where the ground first reaches the run-up.
	Limit float64 `json:"mapped_limit_m,omitempty"`
	// Froude is α of eq. 2-3: 1 if left out, or 1.3 for a bore.
	Froude   float64   `json:"froude_coefficient,omitempty"`
	Stations []float64 `json:"stations_m" required:"true"` // where the flow is wanted
}

// A Station is the flow at one distance from the shoreline. It is all 0 past the inundation limit.
type Station struct {
	X              float64 `json:"x_m"`
	Depth          float64 `json:"depth_m"`
	Froude         float64 `json:"froude"`
	Velocity       float64 `json:"velocity_m_s"`
	DesignVelocity float64 `json:"design_velocity_m_s"`
	MomentumFlux   float64 `json:"momentum_flux_m3_s2"` // h u², with u before its limits
}

// A ProfileFlow is the result of an EnergyLine.
type ProfileFlow struct {
	Runup    float64   `json:"runup_m"` // raised, if ground seaward of a mapped limit is higher
	Limit    float64   `json:"inundation_limit_m"`
	Stations []Station `json:"stations"`
}

// Validate returns every problem with the analysis.
func (e EnergyLine) Validate() error {
	var problems valid.Problems
	problems.Positive("runup_m", e.Runup)
	if e.Froude != 0 {
		problems.Within("froude_coefficient", e.Froude, 0.5, 2)
	}
	for i, x := range e.Stations {
		problems.Within(valid.Key("stations_m", i), x, 0, math.MaxFloat32)
	}
	if len(e.Profile) < 2 || e.Profile[0].X != 0 {
		problems.Addf("profile", "must have two points or more, the first at the shoreline with x_m 0")
		return problems
	}
	for i, p := range e.Profile {
		problems.Within(valid.Key("profile", i, "manning"), p.Manning, 0.005, 0.2)
		problems.Within(valid.Key("profile", i, "z_m"), p.Z, -11000, 9000)
		if i > 0 && !(p.X > e.Profile[i-1].X && p.X <= 1e6) {
			problems.Addf(valid.Key("profile", i, "x_m"), "is %g; distances must grow inland, up to 1,000 km", p.X)
		}
	}
	problems.Within("mapped_limit_m", e.Limit, 0, e.Profile[len(e.Profile)-1].X)
	return problems.Err()
}

// Solve marches the energy grade line from the inundation limit to the shore. A profile that ends while
// still under water is an error, for the flow depends on where it would have stopped.
func (e EnergyLine) Solve() (ProfileFlow, error) {
	if err := e.Validate(); err != nil {
		return ProfileFlow{}, err
	}
	ground := profile(e.Profile)
	runup, limit, found := ground.limit(e.Runup, e.Limit)
	if !found {
		return ProfileFlow{}, valid.Problems{{Key: "profile", Message: "ends while still under water; extend it inland until the ground reaches the run-up"}}
	}
	flow := ProfileFlow{Runup: runup, Limit: limit, Stations: make([]Station, len(e.Stations))}
	alpha := e.Froude
	if alpha == 0 {
		alpha = designFroude
	}
	const steps = 20000
	line := ground.upTo(limit).divided(limit/steps).march(alpha, false)
	for i, x := range e.Stations {
		flow.Stations[i].X = x
		if x < limit {
			depth, froude2 := line.flowAt(x, ground.at(x).Z)
			u := math.Sqrt(froude2 * gravity * depth)
			flow.Stations[i] = Station{x, depth, math.Sqrt(froude2), u, DesignVelocity(u, depth), depth * u * u}
		}
	}
	return flow, nil
}

// A profile is the ground along a transect, straight between its points.
type profile []ProfilePoint

func (p profile) end() ProfilePoint { return p[len(p)-1] }

// segment returns the index of the point that starts the segment at x, and x's share of the way along it.
func (p profile) segment(x float64) (int, float64) {
	i := sort.Search(len(p)-2, func(i int) bool { return p[i+1].X > x })
	return i, min(max((x-p[i].X)/(p[i+1].X-p[i].X), 0), 1)
}

func (p profile) at(x float64) ProfilePoint {
	i, share := p.segment(x)
	return ProfilePoint{x, p[i].Z + share*(p[i+1].Z-p[i].Z), p[i].Manning}
}

// upTo returns a copy of the profile that ends at x.
func (p profile) upTo(x float64) profile {
	n := sort.Search(len(p), func(i int) bool { return p[i].X >= x })
	return append(slices.Clone(p[:n]), p.at(x))
}

// divided returns the profile with no segment longer than step.
func (p profile) divided(step float64) profile {
	var fine profile
	for i, a := range p[:len(p)-1] {
		b := p[i+1]
		parts := math.Ceil((b.X - a.X) / step)
		for n := 0.0; n < parts; n++ {
			fine = append(fine, ProfilePoint{a.X + (b.X-a.X)*n/parts, a.Z + (b.Z-a.Z)*n/parts, a.Manning})
		}
	}
	return append(fine, p.end())
}

// limit returns the run-up and the inundation limit, and whether the profile reaches that far. Ground
// higher than the run-up seaward of a mapped limit raises the one and moves the other inland (§2-2).
func (p profile) limit(runup, mapped float64) (raised, limit float64, found bool) {
	if mapped == 0 {
		limit, found = p.reaches(runup)
		return runup, limit, found
	}
	near := p.upTo(mapped)
	raised = runup
	for _, point := range near {
		raised = max(raised, point.Z)
	}
	if raised == runup || raised == near.end().Z {
		return raised, mapped, true
	}
	beyond := append(profile{near.end()}, p[len(near)-1:]...)
	limit, found = beyond.reaches(raised)
	return raised, limit, found
}

// reaches returns where the ground first reaches a height.
func (p profile) reaches(height float64) (float64, bool) {
	i := slices.IndexFunc(p, func(point ProfilePoint) bool { return point.Z >= height })
	if i <= 0 {
		return p[0].X, i == 0
	}
	a, b := p[i-1], p[i]
	return a.X + (b.X-a.X)*(height-a.Z)/(b.Z-a.Z), true
}
