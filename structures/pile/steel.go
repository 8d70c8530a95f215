package pile

import (
	"math"

	"github.com/portrisk/portrisk/internal/valid"
)

// A Pile is a steel pipe.
type Pile struct {
	Diameter float64 `json:"diameter_m" required:"true"`
	Wall     float64 `json:"wall_m" required:"true"`
	Modulus  float64 `json:"youngs_modulus_kpa" required:"true"`
	// YieldStrength may be left at 0 for an elastic analysis.
	YieldStrength float64 `json:"yield_strength_kpa,omitempty"`
	FreeLength    float64 `json:"free_length_m" required:"true"`
	Embedment     float64 `json:"embedment_m" required:"true"`
	// Inertia replaces the bare pipe's second moment of area, in its stiffness only.
	Inertia float64 `json:"inertia_m4,omitempty"`
	// Corrosion is the thickness lost from the outside.
	Corrosion float64 `json:"corrosion_m,omitempty"`
	// Segments run down from the head. Below the last, the values above hold.
	Segments []Segment `json:"segments,omitempty"`

	// AxialStiffness is the force that shortens pile and soil by a metre. At 0 it is EA over the free
	// length and half the embedment.
	AxialStiffness float64 `json:"axial_stiffness_kn_m,omitempty"`
	// CompressionCapacity and TensionCapacity are what the ground can carry along one pile; 0 is not known.
	CompressionCapacity float64 `json:"compression_capacity_kn,omitempty"`
	TensionCapacity     float64 `json:"tension_capacity_kn,omitempty"`
}

// A Segment is a length of pile that differs from the rest. What it leaves out is the pile's.
type Segment struct {
	Length        float64  `json:"length_m" required:"true"`
	Wall          float64  `json:"wall_m,omitempty"`
	YieldStrength float64  `json:"yield_strength_kpa,omitempty"`
	Corrosion     *float64 `json:"corrosion_m,omitempty"`
}

func (p Pile) validate() error {
	var problems valid.Problems
	problems.Within("diameter_m", p.Diameter, 0.1, 12)
	problems.Within("youngs_modulus_kpa", p.Modulus, 1e7, 3e8)
	problems.Within("free_length_m", p.FreeLength, 0, 150)
	problems.Within("embedment_m", p.Embedment, 0.5, 150)
	problems.Within("inertia_m4", p.Inertia, 0, max(0, math.Pi*math.Pow(p.Diameter, 4)/32))
	problems.Within("axial_stiffness_kn_m", p.AxialStiffness, 0, 1e12)
	problems.Within("compression_capacity_kn", p.CompressionCapacity, 0, 1e7)
	problems.Within("tension_capacity_kn", p.TensionCapacity, 0, 1e7)
	problems.Nest("", p.validateWall(p.Wall, p.Corrosion, p.YieldStrength))
	length := 0.0
	for i, s := range p.Segments {
		problems.Positive(valid.Key("segments", i, "length_m"), s.Length)
		problems.Nest(valid.Key("segments", i), p.validateWall(p.of(s)))
		length += s.Length
	}
	if whole := p.FreeLength + p.Embedment; length > whole+1e-6 {
		problems.Addf("segments", "add up to %g m, but the pile is %g m long; shorten them", length, whole)
	}
	return problems.Err()
}

func (p Pile) validateWall(wall, corrosion, yield float64) error {
	var problems valid.Problems
	problems.Within("wall_m", wall, 0.001, max(0.001, p.Diameter/2))
	if !(corrosion >= 0) || corrosion > 0 && corrosion >= wall {
		problems.Addf("corrosion_m", "is %g; give the thickness lost, in metres, from 0 to less than the wall's %g", corrosion, wall)
	}
	if yield != 0 {
		problems.Within("yield_strength_kpa", yield, 1e5, 1e6)
	}
	return problems.Err()
}

// of returns a segment's values, with the pile's in place of those that it leaves out.
func (p Pile) of(s Segment) (wall, corrosion, yield float64) {
	wall, corrosion, yield = p.Wall, p.Corrosion, p.YieldStrength
	if s.Wall != 0 {
		wall = s.Wall
	}
	if s.Corrosion != nil {
		corrosion = *s.Corrosion
	}
	if s.YieldStrength != 0 {
		yield = s.YieldStrength
	}
	return wall, corrosion, yield
}

// A Tube is the cross-section of a pile, after corrosion. Its moments are those with no axial force.
type Tube struct {
	Area          float64 `json:"area_m2"`
	Stiffness     float64 `json:"bending_stiffness_knm2"`
	YieldMoment   float64 `json:"yield_moment_knm"`
	PlasticMoment float64 `json:"plastic_moment_knm"`
	// Class is 1 to 4 (EN 1993-1-1, table 5.2). Only classes 1 and 2 reach the plastic moment.
	Class int `json:"section_class"`
	// Usable is the share of the yield stress that the wall can carry: below 1 where it buckles first.
	Usable float64 `json:"usable_stress_ratio"`

	squash float64 // the axial force that yields it
}

// TubeAt returns the cross-section at a depth below the sea bed, which is negative above it.
func (p Pile) TubeAt(depth float64) Tube {
	bottom := -p.FreeLength
	for _, s := range p.Segments {
		if bottom += s.Length; depth < bottom {
			return p.tube(p.of(s))
		}
	}
	return p.tube(p.of(Segment{}))
}

func (p Pile) tube(wall, corrosion, yield float64) Tube {
	inertia := func(outer, inner float64) float64 { return math.Pi * (math.Pow(outer, 4) - math.Pow(inner, 4)) / 64 }
	outer, inner := p.Diameter-2*corrosion, p.Diameter-2*wall
	t := Tube{
		Area:          math.Pi * (outer*outer - inner*inner) / 4,
		Stiffness:     p.Modulus * inertia(outer, inner),
		YieldMoment:   yield * inertia(outer, inner) / (outer / 2),
		PlasticMoment: yield * (outer*outer*outer - inner*inner*inner) / 6,
		Class:         1,
		Usable:        1,
	}
	t.squash = yield * t.Area
	if p.Inertia > 0 {
		t.Stiffness *= p.Inertia / inertia(p.Diameter, p.Diameter-2*p.Wall)
	}
	wall -= corrosion
	slenderness := outer / wall * yield / 235e3 // D/(t ε²)
	for _, limit := range []float64{50, 70, 90} {
		if slenderness > limit {
			t.Class++
		}
	}
	if t.Class == 4 {
		t.Usable = localBuckling((outer-wall)/2/wall, yield/p.Modulus)
	}
	return t
}

// localBuckling returns χ/γ_M1 for a long cylinder of normal fabrication quality under meridional
// stress (EN 1993-1-6, §8.5.2 and D.1.2), from its radius over its wall and its yield strain.
func localBuckling(radiusOverWall, yieldStrain float64) float64 {
	const cx, quality, squashLimit, beta, gamma = 0.6, 16, 0.2, 0.6, 1.1
	lambda := math.Sqrt(yieldStrain / (0.605 * cx / radiusOverWall))
	alpha := 0.62 / (1 + 1.91*math.Pow(math.Sqrt(radiusOverWall)/quality, 1.44))
	plasticLimit := math.Sqrt(alpha / (1 - beta))
	if lambda >= plasticLimit {
		return alpha / (lambda * lambda) / gamma
	}
	return min(1, 1-beta*(lambda-squashLimit)/(plasticLimit-squashLimit)) / gamma
}

// A flexure is a tube's moment-curvature law under one axial force.
type flexure struct{ stiffness, yield, plastic float64 }

// flexure reduces the tube's moments for an axial force: the first yield linearly, and the plastic
// moment by cos(π/2 · N/N_y). With elastic set, it never yields.
func (t *Tube) flexure(axial float64, elastic bool) flexure {
	if elastic {
		return flexure{t.Stiffness, math.Inf(1), math.Inf(1)}
	}
	used := min(math.Abs(axial)/t.squash, 0.999)
	return flexure{t.Stiffness, t.YieldMoment * (1 - used), t.PlasticMoment * math.Cos(math.Pi/2*used)}
}

// bend returns the moment at a curvature, and its slope. Past yield it follows the thin ring of
// elastic-perfectly-plastic steel, M/M_p = ½ (r asin(1/r) + √(1 − 1/r²)) with r = κ/κ_y, stretched to
// run from this tube's yield moment to its plastic one.
func (f flexure) bend(curvature float64) (moment, slope float64) {
	elastic := f.stiffness * math.Abs(curvature)
	if elastic <= f.yield {
		return f.stiffness * curvature, f.stiffness
	}
	const atYield = math.Pi / 4
	reserve := (f.plastic - f.yield) / (1 - atYield)
	r := 1 + (elastic-f.yield)/(reserve*atYield)
	angle, cosine := math.Asin(1/r), math.Sqrt(1-1/(r*r))
	moment = f.yield + reserve*((r*angle+cosine)/2-atYield)
	return math.Copysign(moment, curvature), f.stiffness * max((angle-cosine/r)/2/atYield, 1e-6)
}
