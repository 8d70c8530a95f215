package calc

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/structures"
	"github.com/portrisk/portrisk/structures/breakwater"
	"github.com/portrisk/portrisk/structures/earth"
	"github.com/portrisk/portrisk/structures/quay"
	"github.com/portrisk/portrisk/structures/slope"
)

func init() {
	register("quay", "a gravity quay at rest, in earthquakes and at a tsunami's drawdown", calcQuay)
	register("breakwater", "a rubble mound at rest, in earthquakes and under a tsunami", calcBreakwater)
	register("slope", "the critical slip, on circles and on surfaces of any shape", calcSlope)
	register("pseudo-dynamic", "earth pressure against time, by horizontal slices", calcPseudoDynamic)
}

// coefficients are seismic coefficients given outright.
type coefficients struct {
	Kh float64 `json:"kh,omitempty"`
	Kv float64 `json:"kv,omitempty"`
}

func (c coefficients) validate(problems *valid.Problems) {
	problems.Within("kh", c.Kh, 0, 1.5)
	problems.Within("kv", c.Kv, 0, 0.5)
}

// wallHazards is what a section meets: whole scenarios, or only a Level 1 coefficient, or both.
type wallHazards struct {
	Kind string `json:"kind,omitempty"` // so that a study's section can be pasted in
	coefficients
	structures.Exposure
	// Records are surface motions, which are scaled to each earthquake's peak.
	Records []read.RecordFile `json:"records,omitempty"`
}

// assess checks a section, and returns its details and its verdicts.
func (h wallHazards) assess(section structures.Section) (any, wallVerdicts, error) {
	e := h.Exposure
	var verdicts wallVerdicts
	for i := range e.Earthquakes {
		quake := &e.Earthquakes[i]
		if quake.Kh == 0 {
			quake.Kh = seismic.KhFromPGA(quake.SurfacePGA, string(e.Grade))
		}
		var records []seismic.Record
		for j, file := range h.Records {
			record, err := recordInput{file, &quake.SurfacePGA}.read(false)
			if err != nil {
				var problems valid.Problems
				problems.Nest(valid.Key("records", j), err)
				return nil, verdicts, problems
			}
			quake.SurfacePGV = max(quake.SurfacePGV, record.PGV())
			records, verdicts.Warnings = append(records, record.Record), append(verdicts.Warnings, record.Warnings...)
		}
		// Records that do not suit the earthquake may raise a movement, but not lower it.
		if len(records) > 0 && quake.SurfacePGA > 0 {
			const greatestMagnitude = 9.5
			distinct, repeats := seismic.Distinct(records)
			suite := seismic.NewSuite(distinct, quake.SurfacePGA, cmp.Or(quake.Magnitude, greatestMagnitude))
			if quake.MotionsDoubt = cmp.Or(quake.MotionsDoubt, suite.Doubt); i == 0 {
				verdicts.Warnings = slices.Concat(verdicts.Warnings, repeats, suite.Warnings)
			}
			records = suite.Records
		}
		for _, record := range records {
			quake.Motions = append(quake.Motions, structures.Motion(record))
		}
	}
	if h.coefficients != (coefficients{}) {
		e.Earthquakes = slices.Concat([]structures.Earthquake{{Scenario: "kh", Level: 1, Kh: h.Kh, Kv: h.Kv}}, e.Earthquakes)
	}
	found := section.Assess(e)
	verdicts.Damage, verdicts.Checks = found.Damage, found.Checks
	return found.Details, verdicts, nil
}

func (h wallHazards) validate(kind string, section structures.Section) error {
	var problems valid.Problems
	if h.Kind != "" {
		problems.OneOf("kind", h.Kind, kind)
	}
	h.coefficients.validate(&problems)
	problems.Nest("", section.Validate())
	problems.Nest("", h.Validate())
	for i, e := range h.Earthquakes {
		if e.Kh == 0 && e.SurfacePGA == 0 && e.Missing == "" {
			problems.Addf(valid.Key("earthquakes", i), "has no shaking; give its surface_pga_g, its kh or both")
		}
	}
	if len(h.Records) > 0 && len(h.Earthquakes) == 0 {
		problems.Addf("records", "need an earthquake to be scaled to; add earthquakes, each with its surface_pga_g")
	}
	return problems.Err()
}

// wallVerdicts are the part of the output that every kind of section has.
type wallVerdicts struct {
	Damage   []structures.Damage `json:"damage,omitempty"`
	Checks   []structures.Check  `json:"checks"`
	Warnings []string            `json:"warnings,omitempty"`
}

type quayInput struct {
	quay.Section
	wallHazards
}

func (in *quayInput) Validate() error { return in.validate("quay", &in.Section) }

func calcQuay(_ context.Context, in *quayInput) (any, error) {
	found, verdicts, err := in.assess(&in.Section)
	if err != nil {
		return nil, err
	}
	details := found.(*quay.Details)
	details.Section = nil
	return struct {
		*quay.Details
		wallVerdicts
	}{details, verdicts}, nil
}

type breakwaterInput struct {
	breakwater.Section
	wallHazards
}

func (in *breakwaterInput) Validate() error { return in.validate("breakwater", &in.Section) }

func calcBreakwater(_ context.Context, in *breakwaterInput) (any, error) {
	found, verdicts, err := in.assess(&in.Section)
	if err != nil {
		return nil, err
	}
	details := found.(*breakwater.Details)
	details.Section = nil
	return struct {
		*breakwater.Details
		wallVerdicts
	}{details, verdicts}, nil
}

type slopeInput struct {
	slope.Slope
	coefficients
	// Towards is "" to search both ways.
	Towards slope.Direction `json:"towards,omitempty"`
}

func (in *slopeInput) Validate() error {
	var problems valid.Problems
	problems.Nest("", in.Slope.Validate())
	in.validate(&problems)
	if in.Towards != "" {
		problems.OneOf("towards", string(in.Towards), string(slope.Left), string(slope.Right))
	}
	return problems.Err()
}

func calcSlope(_ context.Context, in *slopeInput) (any, error) {
	var out struct {
		Ordinary *slope.Slip `json:"ordinary"`
		Bishop   *slope.Slip `json:"bishop"`
		Spencer  *slope.Slip `json:"spencer"`
		// Cracked is Spencer's slip where it may end in a tension crack.
		Cracked *slope.Slip `json:"spencer_with_crack"`
		// Yield is the lesser of Bishop's and Spencer's, and is nil for a slope that fails with no shaking.
		Yield *float64 `json:"yield_coefficient"`
	}
	for _, towards := range []slope.Direction{slope.Left, slope.Right} {
		if in.Towards != "" && in.Towards != towards {
			continue
		}
		search := slope.Search{Towards: towards, Kh: in.Kh, Kv: in.Kv}
		for least, method := range map[**slope.Slip]slope.Method{&out.Ordinary: slope.Ordinary, &out.Bishop: slope.Bishop, &out.Spencer: slope.Spencer, &out.Cracked: slope.Spencer} {
			search := search
			search.Method, search.Cracks = method, least == &out.Cracked
			if slip, err := in.Critical(search); err == nil && (*least == nil || slip.FactorOfSafety < (*least).FactorOfSafety) {
				*least = &slip
			}
		}
		for _, search.Method = range []slope.Method{slope.Bishop, slope.Spencer} {
			if yield, _, err := in.Yield(search); err == nil && (out.Yield == nil || yield < *out.Yield) {
				out.Yield = &yield
			}
		}
	}
	if out.Bishop == nil || out.Ordinary == nil {
		return nil, valid.Problems{{Key: "layers", Message: slope.ErrNoCircle.Error()}}
	}
	if out.Yield != nil && *out.Yield <= 0 {
		out.Yield = nil
	}
	return out, nil
}

func calcPseudoDynamic(_ context.Context, in *earth.PseudoDynamic) (any, error) {
	thrust, err := in.Solve()
	if err == nil {
		return thrust, nil
	}
	c := structures.Check{Name: "backfill_stability", Scenario: "kh", Clause: "Code 889, eq. 3-15"}
	if errors.Is(err, earth.ErrNoWedge) {
		return wallVerdicts{Checks: []structures.Check{c.Failed(err.Error())}}, nil
	}
	return wallVerdicts{Checks: []structures.Check{c.Unassessed(err.Error())}}, nil
}
