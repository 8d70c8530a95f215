package seismic

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// upperFractile takes the mean response to the invented motions to the 84th percentile among suites, whose
// logarithm is taken to have a deviation of 0.26.
const upperFractile = 1.3

// classFractile takes Standard 2800's PGA to the 84th percentile of the response of borings in the same soil class.
const classFractile = 2.2

// inventedMotions stand in for records that are missing or do not suit the earthquake.
var inventedMotions = sync.OnceValue(func() []Record {
	return []Record{Synthetic(101, 1024, 8), Synthetic(102, 1024, 8), Synthetic(103, 1024, 8)}
})

// What is tried in place of a velocity or a rock that a boring lacks.
var (
	trialVelocities = []float64{140, 220, 350, 550}
	trialDepths     = []float64{0, 6, 14, 28} // of more of the last layer, above the rock
	trialRock       = Rock{Velocity: 1200, UnitWeight: 23}
)

// A Ground takes the bedrock's shaking to the surface of a site. Nothing that it gives falls as the bedrock's
// PGA rises. It remembers its analyses, and is safe for concurrent use.
type Ground struct {
	class SoilClass
	// columns holds the boring, or its trial completions if it lacks something. A soil class alone has none.
	columns []Column
	lack    string
	ladders sync.Map // of *ladder, by ladderKey
}

type ladderKey struct {
	column, invented int
	record           string
}

// NewGround returns the ground of a soil class and a valid boring, which may be empty.
func NewGround(class SoilClass, boring Column) *Ground {
	g := &Ground{class: class}
	if len(boring.Layers) == 0 && boring.Rock == nil {
		return g
	}
	g.columns = []Column{boring}
	if boring.Rock == nil {
		boring.Rock, g.lack = &trialRock, "the boring does not give its rock"
		g.columns = boring.variants(trialDepths, func(layers []Layer, more float64) { layers[len(layers)-1].Thickness += more })
		stiffening := boring
		last := boring.Layers[len(boring.Layers)-1]
		for _, share := range []float64{1.0 / 3, 2.0 / 3} { // ground that stiffens by steps amplifies more than one layer on rock
			stiffening.Layers = append(slices.Clip(stiffening.Layers), Layer{
				Thickness: 20 * share, UnitWeight: last.UnitWeight, Velocity: last.Velocity * math.Pow(trialRock.Velocity/last.Velocity, share), Plasticity: 20,
			})
		}
		if last.Velocity > 0 {
			g.columns = append(g.columns, stiffening)
		}
	}
	if i := slices.IndexFunc(boring.Layers, func(l Layer) bool { return l.Velocity == 0 }); i >= 0 {
		g.lack = fmt.Sprintf("layer %d has no shear-wave velocity", i+1)
		g.columns = boring.variants(trialVelocities, func(layers []Layer, velocity float64) {
			for j := range layers {
				layers[j].Velocity = cmp.Or(layers[j].Velocity, velocity)
			}
		})
	}
	if boring.WaterUnknown { // which stiffens the soil under it, or does not
		g.lack = cmp.Or(g.lack, "the boring does not give its water table")
		for _, dry := range g.columns {
			dry.WaterTable = math.Inf(1)
			g.columns = append(g.columns, dry)
		}
	}
	for _, c := range g.columns {
		g.class = max(g.class, ClassOf(c.Vs30())) // the numerals sort from stiff to soft
	}
	return g
}

// variants returns a copy of the column for each value, with its layers changed by that value.
func (c Column) variants(values []float64, change func(layers []Layer, value float64)) []Column {
	columns := slices.Repeat([]Column{c}, len(values))
	for i, value := range values {
		columns[i].Layers = slices.Clone(c.Layers)
		change(columns[i].Layers, value)
	}
	return columns
}

// A Surface is the shaking at the top of a ground.
type Surface struct {
	PGA float64
	// UpperPGA is what a boring might show under a soil class alone, and otherwise 0.
	UpperPGA float64
	// PGV is 0 under a soil class alone.
	PGV      float64
	Spectrum Spectrum
	// Doubt says why the shaking is a bound, and not the response to the suite. It is "" for that response, and
	// for a soil class alone.
	Doubt string
	// Responses holds a complete boring's analysis under each record, at the first rung at or above the bedrock's PGA.
	Responses []Response
	// PGAs holds the surface PGA under each of those records, at the bedrock's own PGA.
	PGAs []float64

	bedrock  float64
	own      []*ladder // of a complete boring
	outcomes []outcome
}

// An outcome is one column's response to the records, or its upper fractile under the invented motions.
type outcome struct {
	column   Column
	measures []measures
	invented bool
}

func (o outcome) reduced(i int) float64 {
	values := make([]float64, len(o.measures))
	for j, m := range o.measures {
		values[j] = m[i]
	}
	return OfSuite(values)
}

// Shake returns the shaking under a PGA of the bedrock. A suite that stands alone, on a complete boring whose
// response is trusted, gives it by itself. Otherwise it is the greatest that the suite, the soil class and the
// invented motions give, in any of the ground's columns.
func (g *Ground) Shake(bedrockPGA float64, suite Suite) Surface {
	s := Surface{bedrock: bedrockPGA, Spectrum: g.class.envelope(bedrockPGA)}
	for i := range g.columns {
		doubt := g.addRecords(&s, i, suite.Records)
		if s.Doubt = cmp.Or(g.lack, doubt, suite.Doubt); s.Doubt != "" {
			s.outcomes = append(s.outcomes, g.fractile(i, bedrockPGA, suite.Magnitude))
		}
	}
	for i := range s.Spectrum {
		if s.Doubt == "" && len(g.columns) > 0 {
			s.Spectrum[i][1] = 0
		}
		for _, o := range s.outcomes {
			s.Spectrum[i][1] = max(s.Spectrum[i][1], o.reduced(pgaMeasure+i))
		}
	}
	for _, o := range s.outcomes {
		s.PGV = max(s.PGV, o.reduced(velocityMeasure))
	}
	if s.PGA = s.Spectrum[0][1]; len(g.columns) == 0 {
		s.UpperPGA = classFractile * s.PGA
	}
	return s
}

func (g *Ground) ladder(key ladderKey, record Record, mostStrain float64) *ladder {
	l, _ := g.ladders.LoadOrStore(key, &ladder{column: g.columns[key.column], record: record, mostStrain: mostStrain, moves: key.invented == 0 && g.lack == ""})
	return l.(*ladder)
}

// addRecords adds a column's outcome under any records, and says why it is not to be trusted.
func (g *Ground) addRecords(s *Surface, column int, records []Record) (doubt string) {
	if len(records) == 0 {
		return "there are no records"
	}
	o := outcome{column: g.columns[column]}
	for _, record := range records {
		l := g.ladder(ladderKey{column: column, record: record.Name}, record, greatestStrain)
		m, top := l.at(s.bedrock)
		o.measures = append(o.measures, m)
		if g.lack == "" {
			s.own, s.Responses, s.PGAs = append(s.own, l), append(s.Responses, top.response), append(s.PGAs, m[pgaMeasure])
		}
		if doubt == "" && top.doubt != "" {
			doubt = "the site response is in doubt, for " + top.doubt
		}
	}
	s.outcomes = append(s.outcomes, o)
	return doubt
}

// fractile returns a column's upper fractile. Its ladders are in doubt from half the usual strain, since other
// records may strain the ground twice as much.
func (g *Ground) fractile(column int, bedrockPGA, magnitude float64) outcome {
	motions := inventedMotions()
	upper := make(measures, pgaMeasure+len(spectralPeriods))
	var duration float64
	for i, motion := range motions {
		m, _ := g.ladder(ladderKey{column: column, invented: i + 1}, motion, greatestStrain/2).at(bedrockPGA)
		floats.AddScaled(upper, upperFractile/float64(len(motions)), m)
		duration += motion.SignificantDuration() / float64(len(motions))
	}
	if g.lack != "" {
		upper = upper.widened()
	} else if len(g.columns[column].Layers) == 0 { // bare rock has the bedrock's PGA under any record
		upper[pgaMeasure] = bedrockPGA
	}
	// The root sum of squares in p grows as the root of the duration.
	longer := reductionSlope / 2 * max(0, math.Log(usualDuration(magnitude)/duration))
	upper[correctedMeasure] = min(upper[filteredMeasure], upper[correctedMeasure]+longer*upper[filteredMeasure])
	return outcome{g.columns[column], []measures{upper}, true}
}

// widened allows for ground that lies between the trial columns: each period takes the greatest acceleration
// within a third of it, and everything is raised by a tenth.
func (m measures) widened() measures {
	wide := slices.Clone(m)
	for i, period := range spectralPeriods {
		for j, other := range spectralPeriods {
			if other <= period*1.34 && period <= other*1.34 {
				wide[pgaMeasure+i] = max(wide[pgaMeasure+i], m[pgaMeasure+j])
			}
		}
	}
	floats.Scale(1.1, wide)
	return wide
}

// Motions returns the history at the surface under each record. Only a complete boring has any.
func (s Surface) Motions() []Record {
	var motions []Record
	for _, l := range s.own {
		motions = append(motions, l.motion(s.bedrock))
	}
	return motions
}

// Kh returns the coefficient of OCDI 2009 behind a wall, and each record's on a complete boring. It is 0 under a
// soil class alone. A wall too low for Code 889 eq. 6-1 is taken as just high enough.
func (s Surface) Kh(height, allowableDisplacement float64) (kh float64, records []Coefficient) {
	for _, o := range s.outcomes {
		gain := o.column.Behind(max(height, LeastWallHeight)).gain()
		values := make([]float64, len(o.measures))
		for i, m := range o.measures {
			c := Coefficient{Gain: gain, Filtered: gain * m[filteredMeasure], Corrected: gain * m[correctedMeasure]}
			c.Reduction, c.Kh = c.Corrected/c.Filtered, KhFromCorrected(c.Corrected, allowableDisplacement)
			if values[i] = c.Kh; !o.invented && s.own != nil {
				c.Record = s.own[i].record.Name
				records = append(records, c)
			}
		}
		kh = max(kh, OfSuite(values))
	}
	return kh, records
}
