package seismic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/portrisk/portrisk/internal/valid"
)

// greatestPGA bounds a record's peak. The strongest horizontal shaking on
// record is under 3 g, so a greater number is in another unit.
const greatestPGA = 4.0

// ValidatePGA requires a peak acceleration in g, and names the likely unit of one that is not.
func ValidatePGA(pga float64) error {
	var problems valid.Problems
	switch {
	case pga > 40:
		problems.Addf("", "is %g, which looks like gal (cm/s²); give it in g, as %.3g", pga, pga/(100*gravity))
	case pga > 2.5:
		problems.Addf("", "is %g, which looks like m/s² or percent of g; give it in g, as %.3g or %.3g", pga, pga/gravity, pga/100)
	default:
		problems.Within("", pga, 0.001, 2.5)
	}
	return problems.Err()
}

// A Record is a history of horizontal acceleration at equal steps.
type Record struct {
	Name         string    `json:"name"`
	Step         float64   `json:"dt_s"`
	Acceleration []float64 `json:"acceleration_g"`
}

// Validate requires a record that can be an earthquake's acceleration in g.
func (r Record) Validate() error {
	const fewest, most = 16, 1 << 20
	var problems valid.Problems
	switch pga := r.PGA(); {
	case !(r.Step >= 0.0001 && r.Step <= 0.1):
		problems.Addf("", "has a time step of %g s, where a record of shaking has 0.0001 to 0.1 s; check the step and its unit", r.Step)
	case len(r.Acceleration) < fewest || len(r.Acceleration) > most:
		problems.Addf("", "has %d samples; give a record of %d to %d", len(r.Acceleration), fewest, most)
	case !(pga <= greatestPGA):
		problems.Addf("", "peaks at %.4g g, more than any earthquake: its unit is mislabelled; give the right one", pga)
	case pga < 1e-9 || slices.Min(r.Acceleration) == slices.Max(r.Acceleration):
		problems.Addf("", "holds no shaking; give another record")
	}
	return problems.Err()
}

func peak(values []float64) float64 {
	var greatest float64
	for _, v := range values {
		if v = math.Abs(v); v > greatest || math.IsNaN(v) { // as max does, but faster
			greatest = v
		}
	}
	return greatest
}

// PGA returns the peak acceleration.
func (r Record) PGA() float64 { return peak(r.Acceleration) }

// PGV returns the peak velocity in m/s.
func (r Record) PGV() float64 { return gravity * peak(integral(r.Acceleration, r.Step)) }

// integral returns the running integral by trapezoids.
func integral(values []float64, step float64) []float64 {
	sums := make([]float64, len(values))
	for i := 1; i < len(values); i++ {
		sums[i] = sums[i-1] + (values[i-1]+values[i])/2*step
	}
	return sums
}

// husid returns the running Arias intensity, π/2g ∫a² dt.
func (r Record) husid() []float64 {
	squares := make([]float64, len(r.Acceleration))
	for i, a := range r.Acceleration {
		squares[i] = math.Pi / 2 * gravity * a * a
	}
	return integral(squares, r.Step)
}

// Arias returns the Arias intensity in m/s.
func (r Record) Arias() float64 { return peak(r.husid()) }

// SignificantDuration returns the time in which the Arias intensity grows from 5 to 95 %.
func (r Record) SignificantDuration() float64 {
	husid := r.husid()
	total := peak(husid)
	start, _ := slices.BinarySearch(husid, 0.05*total)
	end, _ := slices.BinarySearch(husid, 0.95*total)
	return float64(end-start) * r.Step
}

// ScaledTo returns a copy of a valid record with the given peak.
func (r Record) ScaledTo(pga float64) Record {
	r.Acceleration = floats.ScaleTo(make([]float64, len(r.Acceleration)), pga/r.PGA(), r.Acceleration)
	return r
}

// BaselineCorrected returns a copy less the straight line that fits the acceleration best. That
// removes an offset and a steady drift, and brings the velocity and displacement to rest at the end.
func (r Record) BaselineCorrected() Record {
	times := make([]float64, len(r.Acceleration))
	for i := range times {
		times[i] = float64(i) * r.Step
	}
	offset, drift := stat.LinearRegression(times, r.Acceleration, nil, false)
	r.Acceleration = slices.Clone(r.Acceleration)
	for i, t := range times {
		r.Acceleration[i] -= offset + drift*t
	}
	return r
}

// Drifts reports whether the ground is still moving at the end at over a quarter of its peak
// velocity, which marks an offset baseline or a record that was cut short.
func (r Record) Drifts() bool {
	velocity := integral(r.Acceleration, r.Step)
	return math.Abs(velocity[len(velocity)-1]) > peak(velocity)/4
}

// The sizes from which a suite of records stands alone, and from which its mean does.
const (
	LeastSuite = 3
	meanSuite  = 7
)

// OfSuite reduces the results of one or more records to one: the mean of seven or more, and
// otherwise the greatest.
func OfSuite(values []float64) float64 {
	if len(values) >= meanSuite {
		return stat.Mean(values, nil)
	}
	return slices.Max(values)
}
