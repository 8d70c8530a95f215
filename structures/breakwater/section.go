// Package breakwater checks rubble-mound breakwaters (Code 889, ch. 5 and 7), at rest, in earthquakes
// and under a tsunami.
//
// Units are metres, kilonewtons, kilopascals and degrees. Forces are for one metre of breakwater.
// A section is drawn with the sea on the left and the harbour on the right.
package breakwater

import (
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/slope"
)

// A Section is a mound with the sea bed under it. A nil setting takes the default that is noted.
type Section struct {
	slope.Slope
	// StaticSafety is the factor of safety that the slopes need at rest.
	StaticSafety *float64 `json:"static_factor_of_safety,omitempty"` // 1.3
	// SettlementLimits are the shares of the freeboard at which damage degrees I to III end.
	SettlementLimits *structures.DamageLimits `json:"settlement_limits,omitempty"` // 0.5, 1 and 1.5
	// LiquefiedStrength is the least that a liquefied layer of the sea bed keeps.
	LiquefiedStrength float64 `json:"liquefied_strength_kpa,omitempty"`

	Armour    *earth.Armour `json:"armour,omitempty"`
	CrownWall *CrownWall    `json:"crown_wall,omitempty"`
	// AllowedOvertopping is the depth of a tsunami over the crest that still passes.
	AllowedOvertopping float64 `json:"allowed_overtopping_m,omitempty"`
	// AllowedScour is how deep the harbour's bed may scour before the toe is undermined.
	AllowedScour *float64 `json:"allowed_scour_m,omitempty"`
}

// A CrownWall is a concrete block in the middle of the crest.
type CrownWall struct {
	Height     float64  `json:"height_m" required:"true"`
	Width      float64  `json:"width_m" required:"true"`
	UnitWeight *float64 `json:"unit_weight_kn_m3,omitempty"` // 22.6
	Friction   *float64 `json:"friction,omitempty"`          // 0.6
}

func (c *CrownWall) pressure() float64 { return judge.Or(c.UnitWeight, 22.6) * c.Height }

// Validate returns every problem with the description.
func (s *Section) Validate() error {
	var problems valid.Problems
	problems.Nest("", s.Slope.Validate())
	if s.SeaLevel == nil {
		problems.Addf("sea_level_m", "is missing; add it")
	}
	if len(problems) == 0 {
		s.validateShape(&problems)
	}
	problems.Within("static_factor_of_safety", s.staticSafety(), 1, 3)
	if l := s.settlementLimits(); !(0 < l[0] && l[0] < l[1] && l[1] < l[2] && l[2] <= 10) {
		problems.Addf("settlement_limits", "give three rising shares of the freeboard, as in [0.5, 1, 1.5]")
	}
	problems.Within("liquefied_strength_kpa", s.LiquefiedStrength, 0, 100)
	problems.Within("allowed_overtopping_m", s.AllowedOvertopping, 0, 30)
	if s.AllowedScour != nil {
		problems.Within("allowed_scour_m", *s.AllowedScour, 0.1, 50)
	}
	if s.Armour != nil {
		problems.Nest("armour", s.Armour.Validate())
	}
	if c := s.CrownWall; c != nil {
		problems.Within("crown_wall.height_m", c.Height, 0.1, 20)
		problems.Within("crown_wall.width_m", c.Width, 0.1, 50)
		problems.Within("crown_wall.unit_weight_kn_m3", judge.Or(c.UnitWeight, 22.6), 15, 40)
		problems.Within("crown_wall.friction", judge.Or(c.Friction, 0.6), 0.05, 1)
	}
	return problems.Err()
}

func (s *Section) validateShape(problems *valid.Problems) {
	crest, left, right := s.plateau()
	if surface := s.surface(); surface[0][1] >= crest || surface[len(surface)-1][1] >= crest {
		problems.Addf("layers.0.top", "does not fall on both sides of its crest; draw the whole mound, from the sea bed to the harbour's bed")
	}
	if *s.SeaLevel >= crest {
		problems.Addf("sea_level_m", "is %g, not below the crest at %g; the criteria need a freeboard, so check a submerged mound with 'calc slope'", *s.SeaLevel, crest)
	}
	if s.LeastSlipDepth == 0 && s.Layers[0].Cohesion == 0 {
		problems.Addf("least_slip_depth_m", "is missing; loose stone fails in a skin, so give a depth such as the armour's thickness")
	}
	if c := s.CrownWall; c != nil && c.Width > right-left+1e-9 {
		problems.Addf("crown_wall.width_m", "is %g, wider than the crest's %g", c.Width, right-left)
	}
}

func (s *Section) staticSafety() float64 { return judge.Or(s.StaticSafety, 1.3) }

func (s *Section) settlementLimits() structures.DamageLimits {
	return judge.Or(s.SettlementLimits, structures.DamageLimits{0.5, 1, 1.5})
}

func (s *Section) surface() slope.Line { return s.Layers[0].Top }

// plateau returns the elevation of the mound's top, and the distances between which it lies, give
// or take the unevenness of a survey.
func (s *Section) plateau() (elevation, left, right float64) {
	_, elevation = s.surface().Range()
	left, right = math.Inf(1), math.Inf(-1)
	for _, p := range s.surface() {
		if p[1] >= elevation-0.2 {
			left, right = min(left, p[0]), max(right, p[0])
		}
	}
	return elevation, left, right
}

// Crest is the elevation that water must pass: that of the crest, or of its crown wall.
func (s *Section) Crest() float64 {
	crest, _, _ := s.plateau()
	return crest + judge.Or(s.CrownWall, CrownWall{}).Height
}

// freeboard is the mound's height above its own sea or the exposure's high water, whichever is higher.
func (s *Section) freeboard(exposure structures.Exposure) float64 {
	const awash = 0.01 // m: what a mound under high water keeps, so that a settlement still has a ratio
	crest, _, _ := s.plateau()
	return max(crest-max(*s.SeaLevel, judge.Or(exposure.HighWater, *s.SeaLevel)), awash)
}

// ground returns the slope to be searched, with the crown wall's weight on it.
func (s *Section) ground() *slope.Slope {
	ground := s.Slope
	ground.Layers = slices.Clone(s.Layers)
	ground.Layers[0].Top, ground.Base, ground.LeastSlipDepth = s.widened(), s.firmGround(), s.leastDepth()
	if c := s.CrownWall; c != nil {
		_, left, right := s.plateau()
		from := (left + right - c.Width) / 2
		ground.Loads = append(slices.Clone(s.Loads), slope.Load{From: from, To: from + c.Width, Pressure: c.pressure()})
	}
	return &ground
}

// firmGround returns the elevation below which no slip is sought. The base can only lower it, for firm ground
// is shown by a layer's strength, which a boring can be held against. The last layer thus goes on below the base.
func (s *Section) firmGround() float64 {
	const frictional = 25 // degrees: in ground with less, the deepest slips may be the worst
	toe, _ := s.toes()
	last := s.Layers[len(s.Layers)-1]
	base := min(s.Base, toe-s.LoadedDepth())
	if last.Friction < frictional {
		base = min(base, toe-s.halfWidth())
	}
	for _, layer := range s.Layers[1:] {
		top, _ := layer.Top.Range()
		base = min(base, top-s.height()/2)
	}
	return base
}

// leastDepth returns the least depth of a slip. It is meant to leave out the ravelling of a skin, and at
// more than a third of a face's height it would hide slips that matter.
func (s *Section) leastDepth() float64 {
	crest, _, _ := s.plateau()
	_, toe := s.toes()
	return min(s.LeastSlipDepth, (crest-toe)/3)
}

// LoadedDepth is how far under the sea bed a boring must reach. A mound is so wide that it loads all of the
// 20 m in which liquefaction is judged.
func (*Section) LoadedDepth() float64 { return 20 }

// widened returns the surface, carried on level where it ends too near a toe for the deepest slips to
// come up beyond it.
func (s *Section) widened() slope.Line {
	surface := s.surface()
	for _, f := range faces {
		toe, _ := s.outline(f)
		room := 2 * (toe[1] - s.firmGround())
		if first, last := surface[0], surface[len(surface)-1]; f.towards == slope.Left && first[0] > toe[0]-room {
			surface = slices.Concat(slope.Line{{toe[0] - room, first[1]}}, surface)
		} else if f.towards == slope.Right && last[0] < toe[0]+room {
			surface = slices.Concat(surface, slope.Line{{toe[0] + room, last[1]}})
		}
	}
	return surface
}

// A face is one side of the mound.
type face struct {
	name    string
	towards slope.Direction
}

var faces = [2]face{{"sea face", slope.Left}, {"harbour face", slope.Right}}

// profile returns a face's surface from the crest outwards.
func (s *Section) profile(f face) slope.Line {
	crest, _, _ := s.plateau()
	points := slices.Clone(s.surface())
	if f.towards == slope.Right {
		slices.Reverse(points)
	}
	points = points[:1+slices.IndexFunc(points, func(p [2]float64) bool { return p[1] == crest })]
	slices.Reverse(points)
	return points
}

// outline returns a face's toe, which is where it first comes within a twentieth of its height of the
// bed, and its steepest gradient over any fall of a fifth of that height.
func (s *Section) outline(f face) (toe [2]float64, gradient float64) {
	profile := s.profile(f)
	bed, crest := profile.Range()
	for i, upper := range profile {
		if j := slices.IndexFunc(profile[i:], func(p [2]float64) bool { return upper[1]-p[1] >= (crest-bed)/5 }); j > 0 {
			lower := profile[i+j]
			gradient = max(gradient, (upper[1]-lower[1])/max(1e-6, math.Abs(upper[0]-lower[0])))
		}
	}
	return profile[slices.IndexFunc(profile, func(p [2]float64) bool { return p[1] <= bed+(crest-bed)/20 })], gradient
}

// toes returns the elevations of the two toes.
func (s *Section) toes() (lower, upper float64) {
	sea, _ := s.outline(faces[0])
	harbour, _ := s.outline(faces[1])
	return min(sea[1], harbour[1]), max(sea[1], harbour[1])
}

// height is from the lower toe to the crest.
func (s *Section) height() float64 {
	toe, _ := s.toes()
	return s.Crest() - toe
}

// halfWidth is half the distance between the toes.
func (s *Section) halfWidth() float64 {
	sea, _ := s.outline(faces[0])
	harbour, _ := s.outline(faces[1])
	return (harbour[0] - sea[0]) / 2
}
