// Package dolphin checks a flexible dolphin of steel pipe piles for berthing, earthquake and tsunami
// (Abedian 2018; PIANC 2002; Code 859).
//
// Units are metres, seconds, kilonewtons, tonnes and degrees.
package dolphin

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/internal/judge"
	"github.com/portrisk/portrisk/structures/pile"
)

const (
	gravity  = 9.81
	seaWater = 1.025 // t/m³
	steel    = 7.85  // t/m³
)

// A Section is a dolphin. Ships press on it towards +x.
type Section struct {
	pile.Group

	HeadElevation *float64 `json:"head_elevation_m,omitempty"`
	SeaLevel      float64  `json:"sea_level_m,omitempty"`
	DeckWeight    *float64 `json:"deck_weight_kn,omitempty"`
	// DeckWidth and DeckDepth are the face that the deck shows a tsunami, above the heads of the piles.
	DeckWidth float64 `json:"deck_width_m,omitempty"`
	DeckDepth float64 `json:"deck_depth_m,omitempty"`

	// BerthingEnergy is that of normal berthing. Ship may stand in its place.
	BerthingEnergy float64 `json:"berthing_energy_knm,omitempty"`
	Ship           *Ship   `json:"ship,omitempty"`
	// AbnormalFactor is the energy of abnormal berthing over that of normal berthing.
	AbnormalFactor float64 `json:"abnormal_factor,omitempty"`
	Fender         *Fender `json:"fender,omitempty"`
	// DeflectionLimit is how far normal berthing may move the head.
	DeflectionLimit float64 `json:"deflection_limit_m,omitempty"`
	MooringForce    float64 `json:"mooring_force_kn,omitempty"`

	// Importance is Code 859's factor I on the tsunami's loads.
	Importance     float64 `json:"tsunami_importance,omitempty"`
	ScourProtected bool    `json:"scour_protected,omitempty"`
	// Ductility holds the displacements that end damage degrees II and III, over that at the elastic limit.
	Ductility *[2]float64 `json:"damage_ductility,omitempty"`

	whatIf whatIf
}

// The values of keys that a section leaves out. The deck's are upper values.
const (
	defaultDeflectionLimit = 1.5
	defaultDeckDepth       = 3
	defaultDeckOverhang    = 1.5 // its width over the layout's
	defaultImportance      = 1.25
)

var errNoDeck = errors.New("the section gives no deck_weight_kn")

// Validate returns every problem with the section.
func (s *Section) Validate() error {
	var problems valid.Problems
	problems.Nest("", s.Group.Validate())
	optional := func(key string, value, low, high float64) {
		if value != 0 {
			problems.Within(key, value, low, high)
		}
	}
	if s.DeckWeight != nil {
		problems.Within("deck_weight_kn", *s.DeckWeight, 0, 1e6)
	}
	optional("deck_width_m", s.DeckWidth, 0.1, 200)
	optional("deck_depth_m", s.DeckDepth, 0.1, 20)
	optional("berthing_energy_knm", s.BerthingEnergy, 0, 1e5)
	optional("abnormal_factor", s.AbnormalFactor, 1, 3)
	optional("deflection_limit_m", s.DeflectionLimit, 0.01, 5)
	optional("mooring_force_kn", s.MooringForce, 0, 1e6)
	optional("tsunami_importance", s.Importance, 1, 2)
	if s.Ship != nil {
		problems.Nest("ship", s.Ship.Validate())
		if s.BerthingEnergy != 0 {
			problems.Addf("ship", "stands beside berthing_energy_knm; keep one of the two")
		}
	}
	if s.Fender != nil {
		problems.Nest("fender", s.Fender.validate())
	}
	if d := s.Ductility; d != nil {
		problems.Within("damage_ductility.0", d[0], 1, 6)
		problems.Within("damage_ductility.1", d[1], max(1, d[0]), 6)
	}
	if s.HeadElevation != nil && s.Pile.FreeLength > 0 && *s.HeadElevation-s.Pile.FreeLength > s.SeaLevel+10 {
		problems.Addf("head_elevation_m", "puts the sea bed at %g m, far above sea_level_m (%g); give both in the study's datum",
			*s.HeadElevation-s.Pile.FreeLength, s.SeaLevel)
	}
	return problems.Err()
}

// Loaded returns the piles with the deck's weight among their axial load.
func (s *Section) Loaded() pile.Group {
	g := s.Group
	if s.DeckWeight != nil {
		g.AxialLoad += *s.DeckWeight
	}
	return g
}

// LoadedDepth returns the depth of the toes, and of the three diameters of ground that bear them.
func (s *Section) LoadedDepth() float64 { return s.Pile.Embedment + 3*s.Pile.Diameter }

// extent returns the width of the piles' layout, along whichever axis it is wider.
func (s *Section) extent() float64 {
	width := 0.0
	for _, a := range s.Positions {
		for _, b := range s.Positions {
			width = max(width, a[0]-b[0], a[1]-b[1])
		}
	}
	return width + s.Pile.Diameter
}

// Details holds the workings of a dolphin's checks.
type Details struct {
	// Tube is the cross-section at the greatest moment.
	Tube        *pile.Tube     `json:"tube,omitempty"`
	Multipliers []float64      `json:"p_multipliers"`
	Pushover    *pile.Pushover `json:"pushover,omitempty"` // towards +x, on sound ground
	// DamageLimits holds the displacements of that pushover at which degrees I, II and III end.
	DamageLimits *structures.DamageLimits `json:"damage_limits_m,omitempty"`
	Ship         *Berthing                `json:"ship,omitempty"`
	Responses    []Response               `json:"responses"`
	// Warnings names the checks that pass only because the steel or the soil is no stronger.
	Warnings []string `json:"warnings,omitempty"`
}

// Cautions returns the warnings, for a caller that does not know this type.
func (d Details) Cautions() []string { return d.Warnings }

// A Response is how a dolphin stands under one load. A number that does not belong to the load is 0.
type Response struct {
	Load     string  `json:"load"` // the name of its check
	Scenario string  `json:"scenario"`
	Force    float64 `json:"force_kn"`
	// Displacement is nil, and Profiles empty, where the dolphin cannot carry the load.
	Displacement *float64       `json:"displacement_m"`
	Profiles     []pile.Profile `json:"profiles,omitempty"`

	FenderDeflection float64 `json:"fender_deflection_m,omitempty"`
	Period           float64 `json:"period_s,omitempty"`
	Mass             float64 `json:"mass_t,omitempty"`
	Acceleration     float64 `json:"spectral_acceleration_g,omitempty"`
	Scour            float64 `json:"scour_m,omitempty"`
}

func (r *Response) place(push *pile.Pushover, state *pile.State) {
	if state != nil {
		r.Force, r.Displacement, r.Profiles = state.Force, new(state.Displacement), push.ProfilesAt(state.Displacement)
	}
}

// A review gathers one assessment.
type review struct {
	*Section
	structures.Assessment
	details Details
}

func (r *review) add(checks ...structures.Check) { r.Checks = append(r.Checks, checks...) }

// Assess checks the dolphin for berthing and mooring, and in each earthquake and tsunami.
func (s *Section) Assess(exposure structures.Exposure) structures.Assessment {
	r := s.review(exposure)
	r.noteOmissions()
	r.noteSoftening()
	r.warnOfSteel(exposure)
	r.warnOfSoil(exposure)
	r.Details = r.details
	return r.Assessment
}

func (s *Section) review(exposure structures.Exposure) *review {
	r := &review{Section: s, details: Details{Multipliers: s.PMultipliers(), Responses: []Response{}}}
	if ages, err := s.ages(s.Loaded(), pile.Conditions{}); err == nil {
		c := ages[0]
		r.details.Tube, r.details.Pushover, r.details.DamageLimits = new(s.Pile.TubeAt(c.Limit.MomentDepth)), c.Pushover, &c.limits
	}
	r.berthing()
	r.mooring()
	if s.DeckWeight == nil { // it bends the leaning piles further
		judge.Void(r.Checks, errNoDeck.Error())
	}
	r.standing()
	for _, e := range exposure.Earthquakes {
		r.earthquake(e, exposure.Grade)
		r.add(judge.DynamicAnalysis(exposure.Grade, e)...)
	}
	for _, t := range exposure.Tsunamis {
		r.tsunami(t, exposure.Earthquakes)
	}
	if err := s.axiallyKnown(); err != nil { // the elastic range may end sooner, and with it all the damage limits
		judge.Void(r.Checks, err.Error())
		for i, d := range r.Damage {
			if d.Degree != 0 && d.Degree < structures.Collapsed {
				r.Damage[i].Degree, r.Damage[i].Method = 0, err.Error()
			}
		}
	}
	return r
}

// standing adds a check where the piles cannot stand in some direction, or may fail along their axes unseen.
func (r *review) standing() {
	check := structures.Check{Name: "pile_axial", Scenario: structures.Static, Clause: "Abedian 2018, §3-9", Unit: "kN"}
	_, err := everyWay(r.Loaded(), pile.Conditions{}, r.forceAges)
	if !errors.Is(err, pile.ErrUnstable) {
		err = r.axiallyKnown()
	}
	if err != nil {
		r.add(unsolved(check, err))
	}
}

// axiallyKnown says why the piles may fail along their axes unseen, if they may.
func (s *Section) axiallyKnown() error {
	if (s.Pile.CompressionCapacity == 0 || s.Pile.TensionCapacity == 0) && slices.ContainsFunc(s.Directions(), pile.Group.Framed) {
		return errors.New("the cap pushes and pulls these piles; give their compression_capacity_kn and tension_capacity_kn")
	}
	return nil
}

// noteOmissions says, in each check at rest that passes, what the section leaves out that could make it fail.
// Nothing bounds these, and a dolphin may well have none of them.
func (r *review) noteOmissions() {
	given := r.Pile.Corrosion > 0 || slices.ContainsFunc(r.Pile.Segments, func(s pile.Segment) bool { return s.Corrosion != nil })
	var keys []string
	for key, omitted := range map[string]bool{
		"berthing_energy_knm": r.energy() == 0, "mooring_force_kn": r.MooringForce == 0,
		"cycles": r.Cycles == 0, "pile.corrosion_m": !given, "pile.compression_capacity_kn": r.Pile.CompressionCapacity == 0,
	} {
		if omitted {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for i, c := range r.Checks {
		if len(keys) > 0 && c.Scenario == structures.Static && c.Status == structures.Pass {
			r.note(i, "The section does not give these, so they are not allowed for: "+strings.Join(keys, ", ")+".")
		}
	}
}

func (r *review) note(check int, assumption string) {
	r.Checks[check].Assumptions = append(slices.Clip(r.Checks[check].Assumptions), assumption)
}

// doubt leaves a check that passed not assessed. A failure stands.
func doubt(c structures.Check, reason string) structures.Check {
	if c.Status == structures.Pass {
		return c.Unassessed(reason)
	}
	return c
}

func (s *Section) importance() float64 { return cmp.Or(s.Importance, defaultImportance) }

func radians(degrees float64) float64 { return degrees * math.Pi / 180 }

// interpolate reads a table whose first column rises, and is level beyond its ends.
func interpolate(table [][2]float64, x float64) float64 {
	for i, to := range table {
		if x < to[0] {
			if i == 0 {
				return to[1]
			}
			from := table[i-1]
			return from[1] + (to[1]-from[1])*(x-from[0])/(to[0]-from[0])
		}
	}
	return table[len(table)-1][1]
}
