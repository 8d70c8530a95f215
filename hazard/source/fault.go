// Package source describes what starts a tsunami: a fault's rupture, or the code's design wave (Code 859, §2-3).
//
// Lengths are in metres, times in seconds and angles in degrees. A position is a longitude and
// latitude where a function is told that it is geographic, and otherwise metres east and north.
package source

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/valid"
)

const (
	degree      = math.Pi / 180
	earthRadius = 6371000
	// defaultRigidity is the usual figure for the shallow crust, in GPa.
	defaultRigidity = 30
)

// A Fault is a rectangular patch with one slip. It dips to the right of its strike.
type Fault struct {
	// TopCentre is the middle of the upper edge.
	TopCentre orb.Point `json:"top_centre" required:"true"`
	TopDepth  float64   `json:"top_depth_m" required:"true"`
	Strike    float64   `json:"strike_deg" required:"true"`
	Dip       float64   `json:"dip_deg" required:"true"`
	// Rake is 90, a thrust, if nil.
	Rake *float64 `json:"rake_deg,omitempty"`

	Length  float64 `json:"length_m,omitempty"`
	Width   float64 `json:"width_m,omitempty"`
	Slip    float64 `json:"slip_m,omitempty"`
	Opening float64 `json:"opening_m,omitempty"`
	// Magnitude gives the slip, and the length and width where they are 0.
	Magnitude float64 `json:"magnitude,omitempty"`
	Rigidity  float64 `json:"rigidity_gpa,omitempty"`
}

// Validate checks the fault's keys.
func (f Fault) Validate() error {
	var problems valid.Problems
	problems.Within("top_depth_m", f.TopDepth, 0, 300e3)
	problems.Within("strike_deg", f.Strike, -360, 360)
	problems.Within("dip_deg", f.Dip, 1, 90)
	problems.Within("rake_deg", f.rake(), -360, 360)
	problems.Within("opening_m", f.Opening, -100, 100)
	problems.Within("slip_m", f.Slip, 0, 150)
	if f.Rigidity != 0 {
		problems.Within("rigidity_gpa", f.Rigidity, 1, 100)
	}
	if f.TopDepth > 0 && f.TopDepth < 100 {
		problems.Addf("top_depth_m", "is %g, which looks like kilometres; give metres, or 0 for a rupture that reaches the sea bed", f.TopDepth)
	}
	switch {
	case f.Magnitude == 0 && (f.Length == 0 || f.Width == 0):
		problems.Addf("", "has no size; give magnitude, or length_m, width_m and slip_m")
	case f.Magnitude == 0 && f.Slip == 0 && f.Opening == 0:
		problems.Addf("slip_m", "is missing or 0; give it, or leave out a patch that does not slip")
	case f.Magnitude != 0 && f.Slip != 0:
		problems.Addf("slip_m", "also follows from the magnitude; keep one of the two")
	case f.Magnitude != 0 && !(f.Magnitude >= 5 && f.Magnitude <= 9.7):
		problems.Within("magnitude", f.Magnitude, 5, 9.7)
	default:
		f = f.Sized()
		problems.Within("length_m", f.Length, 1000, 2500e3)
		problems.Within("width_m", f.Width, 500, 500e3)
		if f.Slip > 150 && len(problems) == 0 {
			problems.Addf("magnitude", "needs a slip of %.0f m on so small a fault; enlarge the fault, or leave its size out", f.Slip)
		}
	}
	return problems.Err()
}

func (f Fault) rake() float64 {
	if f.Rake == nil {
		return 90
	}
	return *f.Rake
}

// Sized returns the fault with its magnitude turned into a size, by Strasser's (2010) relations for
// subduction interfaces, and into the slip that has its moment, M₀ = 10^(1.5 M + 9.1) N·m.
func (f Fault) Sized() Fault {
	if f.Magnitude == 0 {
		return f
	}
	f.Length = cmp.Or(f.Length, 1000*math.Pow(10, -2.477+0.585*f.Magnitude))
	f.Width = cmp.Or(f.Width, 1000*math.Pow(10, -0.882+0.351*f.Magnitude))
	f.Slip = math.Pow(10, 1.5*f.Magnitude+9.1) / (cmp.Or(f.Rigidity, defaultRigidity) * 1e9 * f.Length * f.Width)
	f.Magnitude = 0
	return f
}

// Split divides a fault into patches. shares has a row for each strip from the top down, and a column
// for each part along the strike; the slip is shared in those proportions, and the moment is kept.
func (f Fault) Split(shares [][]float64, geographic bool) []Fault {
	f = f.Sized()
	var sum float64
	for _, row := range shares {
		for _, share := range row {
			sum += share / float64(len(row)*len(shares))
		}
	}
	var patches []Fault
	sin, cos := sinCosDip(f.Dip)
	for down, row := range shares {
		for along, share := range row {
			p := f
			p.Length, p.Width, p.Slip = f.Length/float64(len(row)), f.Width/float64(len(shares)), f.Slip*share/sum
			p.TopCentre = f.place((float64(along)+0.5)*p.Length-f.Length/2, float64(down)*p.Width*cos, geographic)
			p.TopDepth += float64(down) * p.Width * sin
			if geographic { // the meridians converge
				p.Strike += (p.TopCentre[0] - f.TopCentre[0]) * math.Sin((p.TopCentre[1]+f.TopCentre[1])/2*degree)
			}
			patches = append(patches, p)
		}
	}
	return patches
}

// Outline returns the fault as seen from above.
func (f Fault) Outline(geographic bool) orb.Ring {
	f = f.Sized()
	var ring orb.Ring
	for _, corner := range [][2]float64{{-0.5, 0}, {-0.5, 1}, {0.5, 1}, {0.5, 0}, {-0.5, 0}} {
		ring = append(ring, f.place(corner[0]*f.Length, corner[1]*f.Width*math.Cos(f.Dip*degree), geographic))
	}
	return ring
}

// place returns the position at distances along the strike and to its right, from the top centre.
func (f Fault) place(along, right float64, geographic bool) orb.Point {
	sin, cos := math.Sincos(f.Strike*degree + math.Atan2(right, along))
	distance := math.Hypot(along, right)
	if !geographic {
		return orb.Point{f.TopCentre[0] + distance*sin, f.TopCentre[1] + distance*cos}
	}
	sinLat, cosLat := math.Sincos(f.TopCentre[1] * degree)
	sinArc, cosArc := math.Sincos(distance / earthRadius)
	sinTo := sinLat*cosArc + cosLat*sinArc*cos
	return orb.Point{f.TopCentre[0] + math.Atan2(sin*sinArc*cosLat, cosArc-sinLat*sinTo)/degree, math.Asin(sinTo) / degree}
}

// Uplift returns how far some faults raise the ground in each cell of a frame (Okada 1985). Subsidence is negative.
func Uplift(faults []Fault, frame geo.Frame, geographic bool) *geo.Grid {
	// The surface is smooth over a fraction of the fault's depth, so fine cells are interpolated.
	smooth := math.Inf(1)
	for _, f := range faults {
		smooth = min(smooth, max(f.TopDepth/4, 100))
	}
	if geographic {
		smooth /= earthRadius * degree
	}
	every := int(min(smooth/max(frame.DX, frame.DY), 64))
	if every < 2 {
		return exactUplift(faults, frame, geographic)
	}
	dx, dy := frame.DX*float64(every), frame.DY*float64(every)
	coarse := exactUplift(faults, geo.Frame{X0: frame.X0 - dx, Y0: frame.Y0 - dy, DX: dx, DY: dy, NX: frame.NX/every + 3, NY: frame.NY/every + 3}, geographic)
	fine := geo.NewGrid(frame, 0)
	for k := range fine.Values {
		uplift, _ := coarse.Sample(frame.Centre(k%frame.NX, k/frame.NX))
		fine.Values[k] = float32(uplift)
	}
	return fine
}

func exactUplift(faults []Fault, frame geo.Frame, geographic bool) *geo.Grid {
	g := geo.NewGrid(frame, 0)
	for _, f := range faults {
		f = f.Sized()
		o := okada{length: f.Length, width: f.Width, tensile: f.Opening, strike: f.Slip * math.Cos(f.rake()*degree), dip: f.Slip * math.Sin(f.rake()*degree)}
		o.sin, o.cos = sinCosDip(f.Dip)
		if o.depth = max(f.TopDepth, 1) + f.Width*o.sin; math.Abs(o.strike) < 1e-9 {
			o.strike = 0
		}
		sin, cos := math.Sincos(f.Strike * degree)
		offset := offsets(f.TopCentre, frame, geographic)
		for k := range g.Values {
			east, north := offset(k%frame.NX, k/frame.NX)
			g.Values[k] += float32(o.uplift(east*sin+north*cos+f.Length/2, north*sin-east*cos+f.Width*o.cos))
		}
	}
	return g
}

// offsets returns a function for the metres east and north from a point to a cell's centre. On the
// sphere they keep the distance and the bearing from that point.
func offsets(from orb.Point, frame geo.Frame, geographic bool) func(i, j int) (east, north float64) {
	if !geographic {
		return func(i, j int) (float64, float64) { p := frame.Centre(i, j); return p[0] - from[0], p[1] - from[1] }
	}
	sinFrom, cosFrom := math.Sincos(from[1] * degree)
	lons, lats := make([][2]float64, frame.NX), make([][2]float64, frame.NY)
	for i := range lons {
		lons[i][0], lons[i][1] = math.Sincos((frame.Centre(i, 0)[0] - from[0]) * degree)
	}
	for j := range lats {
		lats[j][0], lats[j][1] = math.Sincos(frame.Centre(0, j)[1] * degree)
	}
	return func(i, j int) (float64, float64) {
		sinLon, cosLon, sinLat, cosLat := lons[i][0], lons[i][1], lats[j][0], lats[j][1]
		east, north := cosLat*sinLon, cosFrom*sinLat-sinFrom*cosLat*cosLon
		sinArc := max(math.Sqrt(east*east+north*north), 1e-15)
		scale := earthRadius * math.Atan2(sinArc, sinFrom*sinLat+cosFrom*cosLat*cosLon) / sinArc
		return scale * east, scale * north
	}
}
