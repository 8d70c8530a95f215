package earth

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/portrisk/portrisk/internal/valid"
)

// PseudoDynamic is a vertical wall that retains level, uniform sand, shaken by one outward half-cycle
// that travels up through the sand. It is solved by horizontal slices (Haddad & Haji Mirsmaeil).
type PseudoDynamic struct {
	Height       float64 `json:"height_m" required:"true"`
	Kh           float64 `json:"kh" required:"true"`
	Friction     float64 `json:"friction_deg" required:"true"`
	WallFriction float64 `json:"wall_friction_deg"`
	UnitWeight   float64 `json:"unit_weight_kn_m3" required:"true"`
	Wave
}

// A Wave is the shaking of a pseudo-dynamic analysis, and how finely the wedge is cut.
type Wave struct {
	Frequency float64 `json:"frequency_hz" required:"true"`
	// Velocity is that of shear waves in the backfill. Nil is a rigid backfill.
	Velocity *float64 `json:"shear_wave_velocity_m_s,omitempty"`
	Slices   *int     `json:"slices,omitempty"` // 30 if nil
	// Alpha is where the vertical force between slices acts, as a share of their width; 0.48 if nil.
	Alpha *float64 `json:"alpha,omitempty"`
}

// Validate returns every problem with the wave.
func (w Wave) Validate() error {
	var problems valid.Problems
	problems.Within("frequency_hz", w.Frequency, 0.05, 50)
	if w.Velocity != nil {
		problems.Within("shear_wave_velocity_m_s", *w.Velocity, 30, 1e9)
	}
	if w.Slices != nil {
		problems.Within("slices", float64(*w.Slices), 30, 120)
	}
	if w.Alpha != nil {
		problems.Within("alpha", *w.Alpha, 0.4, 0.6)
	}
	return problems.Err()
}

// Validate returns every problem with the description.
func (p PseudoDynamic) Validate() error {
	var problems valid.Problems
	problems.Within("height_m", p.Height, 0.1, 100)
	problems.Within("kh", p.Kh, 0, 2)
	problems.Within("friction_deg", p.Friction, 5, 55)
	problems.Within("wall_friction_deg", p.WallFriction, 0, min(p.Friction, 30))
	problems.Within("unit_weight_kn_m3", p.UnitWeight, 1, 100)
	problems.Nest("", p.Wave.Validate())
	return problems.Err()
}

// A Thrust is the outcome of a pseudo-dynamic analysis. Heights are above the base, over the wall's height.
type Thrust struct {
	PeakCoefficient float64 `json:"peak_thrust_coefficient"` // E
	Peak            float64 `json:"peak_thrust_kn_m"`
	PeakTime        float64 `json:"peak_time_s"`
	// MononobeOkabe and SeedWhitmanHeight are nil where a rigid wedge would not stand.
	MononobeOkabe     *float64 `json:"mononobe_okabe_coefficient"`
	ResultantHeight   float64  `json:"resultant_height_ratio"` // at the peak
	SeedWhitmanHeight *float64 `json:"seed_whitman_height_ratio"`
	// Warning says why the pressures are not to be relied on, although the thrust is.
	Warning string `json:"warning,omitempty"`

	History  []Instant  `json:"history"`
	Envelope []Envelope `json:"envelope"`
}

// An Instant is the critical wedge at one time. The horizontal pressure at depth z is γ (A H + B z).
type Instant struct {
	Time        float64 `json:"time_s"`
	Coefficient float64 `json:"thrust_coefficient"`
	Plane       float64 `json:"wedge_angle_deg"`
	A           float64 `json:"a"`
	B           float64 `json:"b"`
}

// An Envelope holds the greatest horizontal actions on the wall at one depth.
type Envelope struct {
	Depth    float64 `json:"depth_m"`
	Pressure float64 `json:"pressure_kpa"`
	Shear    float64 `json:"shear_kn_m"`
	Moment   float64 `json:"moment_knm_m"`
}

// ErrNoWedge says that the ground behind a wall fails by itself, so that no thrust holds it.
var ErrNoWedge = errors.New("no wedge of backfill stands: the ground behind the wall fails by itself")

const timeSteps = 50

// Solve follows the half-cycle from the base until it has left the crest.
func (p PseudoDynamic) Solve() (Thrust, error) {
	w := newSlicedWedge(p)
	duration := 0.5/p.Frequency + w.travel
	// The peak is near the time when the crest of the wave is in the wedge's upper, heavier part.
	peakTime := maximise(0, duration, 4*timeSteps, w.meanAcceleration)
	peak, err := w.at(peakTime)
	if err != nil {
		return Thrust{}, err
	}
	out := Thrust{
		PeakCoefficient: peak.Coefficient, Peak: peak.Coefficient * p.UnitWeight * p.Height * p.Height / 2,
		PeakTime: peakTime, ResultantHeight: (peak.A/2 + peak.B/6) / (peak.A + peak.B/2),
	}
	if peak.A+peak.B < 0 {
		out.Warning = "the linear pressure is a tension at the base, so its height and moments are overstated; only the thrust holds"
	}
	for step := range timeSteps + 1 {
		instant, err := w.at(duration * float64(step) / timeSteps)
		if err != nil {
			return Thrust{}, err
		}
		out.History = append(out.History, instant)
	}
	out.Envelope = p.envelope(append([]Instant{peak}, out.History...))

	rigid := Wedge{Degrees(p.Friction), Degrees(p.WallFriction), Degrees(0), Degrees(0)}
	static, _ := rigid.Active(0)
	if shaken, ok := rigid.Active(p.Kh); ok {
		out.MononobeOkabe = &shaken
		out.SeedWhitmanHeight = new((static/3 + 0.6*(shaken-static)) / shaken) // eq. 11
	}
	return out, nil
}

func (p PseudoDynamic) envelope(instants []Instant) []Envelope {
	const stations = 20
	envelope := make([]Envelope, stations+1)
	for i := range envelope {
		e, z := &envelope[i], p.Height*float64(i)/stations
		e.Depth = z
		for _, at := range instants {
			uniform, growth := p.UnitWeight*at.A*p.Height, p.UnitWeight*at.B*z
			e.Pressure = max(e.Pressure, uniform+growth)
			e.Shear = max(e.Shear, (uniform+growth/2)*z)
			e.Moment = max(e.Moment, (uniform/2+growth/6)*z*z)
		}
	}
	return envelope
}

// A slicedWedge is the problem scaled to a wall of unit height and soil of unit weight.
type slicedWedge struct {
	n                       int
	kh, omega, travel       float64
	alpha, phi, tanPhi      float64
	tanDelta, cosDelta, cut float64 // cut is a slice's thickness
}

func newSlicedWedge(p PseudoDynamic) slicedWedge {
	delta := Degrees(p.WallFriction)
	w := slicedWedge{
		n: 30, kh: p.Kh, omega: 2 * math.Pi * p.Frequency, alpha: 0.48,
		phi: p.Friction * math.Pi / 180, tanPhi: Degrees(p.Friction).Tan(), tanDelta: delta.Tan(), cosDelta: delta.Cos,
	}
	if p.Velocity != nil {
		w.travel = p.Height / *p.Velocity
	}
	if p.Slices != nil {
		w.n = *p.Slices
	}
	if p.Alpha != nil {
		w.alpha = *p.Alpha
	}
	w.cut = 1 / float64(w.n)
	return w
}

// acceleration is eq. 1, in g, at a height above the base.
func (w slicedWedge) acceleration(height, t float64) float64 {
	if phase := w.omega * (t - height*w.travel); phase > 0 && phase < math.Pi {
		return w.kh * math.Sin(phase)
	}
	return 0
}

// slice returns the heights of slice i's top, bottom and centroid. Times cot θ, each is also a width.
func (w slicedWedge) slice(i int) (top, bottom, centroid float64) {
	top, bottom = float64(w.n-i)*w.cut, float64(w.n-i-1)*w.cut
	return top, bottom, bottom + w.cut*(2*top+bottom)/(3*(top+bottom))
}

// meanAcceleration is the wedge's inertia over its weight, which is the same for every plane.
func (w slicedWedge) meanAcceleration(t float64) float64 {
	mean := 0.0
	for i := range w.n {
		top, bottom, centroid := w.slice(i)
		mean += (top + bottom) * w.cut * w.acceleration(centroid, t)
	}
	return mean
}

// at finds the plane of greatest thrust from the balance of the whole wedge, which is the sum of its
// slices' force equations, and then the pressure's shape from the slices.
func (w slicedWedge) at(t float64) (Instant, error) {
	k := w.meanAcceleration(t)
	if k >= w.tanPhi {
		return Instant{}, ErrNoWedge
	}
	plane := maximise(w.phi-math.Atan(k), math.Pi/2, 12, func(theta float64) float64 {
		lean := math.Tan(theta - w.phi)
		return (k + lean) / (math.Tan(theta) * (1 + w.tanDelta*lean))
	})
	a, b, err := w.pressure(plane, t)
	return Instant{Time: t, Coefficient: (2*a + b) / w.cosDelta, Plane: plane * 180 / math.Pi, A: a, B: b}, err
}

// pressure solves eq. 4 to 6 for A and B. The unknowns are A, B, then each slice's normal force N and,
// but for the last slice, the shear H and vertical force V beneath it.
func (w slicedWedge) pressure(plane, t float64) (a, b float64, err error) {
	sin, cos := math.Sincos(plane)
	cot, h, size := cos/sin, w.cut, 3*w.n
	system, loads := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil)
	for i := range w.n {
		top, bottom, centroid := w.slice(i)
		above, below := top*cot, bottom*cot
		weight := (above + below) * h / 2
		inertia := weight * w.acceleration(centroid, t)
		// set gives an unknown's part in the balance across, upwards, and about the slice's corner at the wall.
		set := func(unknown int, across, up, moment float64) {
			system.Set(3*i, unknown, across)
			system.Set(3*i+1, unknown, up)
			system.Set(3*i+2, unknown, moment)
		}
		growing, normal := h*(1-top+h/2), 2+3*i
		set(0, h, h*w.tanDelta, h*h/2)
		set(1, growing, growing*w.tanDelta, h*h*((1-top)/2+h/6))
		set(normal, w.tanPhi*cos-sin, w.tanPhi*sin+cos, -below*(w.tanPhi*sin+cos)-h/(2*sin))
		if i > 0 {
			set(normal-2, 1, 0, h)
			set(normal-1, 0, -1, w.alpha*above)
		}
		if i < w.n-1 {
			set(normal+1, -1, 0, 0)
			set(normal+2, 0, 1, -w.alpha*below)
		}
		arm := (above*above + above*below + below*below) / (3 * (above + below))
		loads.SetVec(3*i, inertia)
		loads.SetVec(3*i+1, weight)
		loads.SetVec(3*i+2, inertia*(centroid-bottom)-weight*arm)
	}
	var x mat.VecDense
	if err := x.SolveVec(system, loads); err != nil {
		return 0, 0, errors.New("the slices' equations have no single solution; try another alpha")
	}
	return x.AtVec(0), x.AtVec(1), nil
}

// maximise returns where f is greatest: the best of n steps, then a golden-section search around it.
func maximise(low, high float64, n int, f func(float64) float64) float64 {
	step := (high - low) / float64(n)
	best, most := low+step, math.Inf(-1)
	for i := 1; i < n; i++ {
		x := low + float64(i)*step
		if value := f(x); value > most {
			best, most = x, value
		}
	}
	low, high = best-step, best+step
	for range 30 {
		if reach := (high - low) / math.Phi; f(high-reach) > f(low+reach) {
			high = low + reach
		} else {
			low = high - reach
		}
	}
	return (low + high) / 2
}
