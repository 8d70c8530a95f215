package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"gonum.org/v1/plot/plotter"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
)

const (
	gravity  = 9.81
	beachRun = 19.85 // per unit of rise
)

func gridOf(f geo.Frame, value func(x, y float64) float64) *geo.Grid {
	g := geo.NewGrid(f, 0)
	for k := range g.Values {
		p := f.Centre(k%f.NX, k/f.NX)
		g.Values[k] = float32(value(p[0], p[1]))
	}
	return g
}

// solitary returns a grid with a solitary wave whose crest lies at x = crest, running towards sign·x.
func solitary(bed *geo.Grid, height, depth, crest, sign, manning float64) shallowwater.Grid {
	surface := func(x, _ float64) float64 {
		return height / math.Pow(math.Cosh(math.Sqrt(0.75*height/depth)*(x-crest)/depth), 2)
	}
	return shallowwater.Grid{Bed: bed, Manning: manning, Surface: gridOf(bed.Frame, surface),
		East: gridOf(bed.Frame, func(x, y float64) float64 { return sign * math.Sqrt(gravity/depth) * surface(x, y) })}
}

// highestOnLand returns the greatest elevation of the water over the ground above 0 in some places.
func highestOnLand(bed *geo.Grid, e shallowwater.Extremes, within func(orb.Point) bool) (runup float64) {
	for k, z := range bed.Values {
		if z > 0 && e.Depth.Values[k] > 0 && within(bed.Centre(k%bed.NX, k/bed.NX)) {
			runup = max(runup, float64(e.Elevation.Values[k]))
		}
	}
	return runup
}

// runUpBeach returns Synolakis's run-up and profiles, in units of the depth and of √(d/g).
func (s *section) runUpBeach(height, depth, manning float64, times []float64) (runup float64, profiles []series, err error) {
	const cell = 0.02
	half := math.Acosh(math.Sqrt(20)) / math.Sqrt(0.75*height)
	f := geo.Frame{X0: -25 * depth, Y0: -1e3, DX: cell * depth, DY: 2e3, NX: int((25 + beachRun + 4*half) / cell), NY: 1}
	bed, unit := gridOf(f, func(x, _ float64) float64 { return -min(x/beachRun, depth) }), math.Sqrt(depth/gravity)
	m := &shallowwater.Model{Duration: (half + 55) * unit, Open: []shallowwater.Edge{shallowwater.East},
		Grids: []shallowwater.Grid{solitary(bed, height*depth, depth, (beachRun+half)*depth, -1, manning)}}
	r, err := shallowwater.Run(s.ctx, m, shallowwater.Options{Observe: func(time float64, water func(orb.Point) (float64, float64)) {
		if len(profiles) == len(times) || time < times[len(profiles)]*unit {
			return
		}
		var profile series
		for x := -10.0; x < 20; x += cell {
			if elevation, h := water(orb.Point{x * depth, 0}); h > depth/5000 {
				profile = append(profile, plotter.XY{X: x, Y: elevation / depth})
			}
		}
		profiles = append(profiles, profile)
	}})
	if err != nil {
		return 0, nil, err
	}
	return highestOnLand(bed, r.Grids[0], func(orb.Point) bool { return true }) / depth, profiles, nil
}

func analyticBeach(s *section) error {
	s.say("A wave of H/d = 0.019 runs up a slope of 1:19.85 with no friction, on cells of d/50. The reference is Synolakis's (1987) exact solution.")
	exact, times := s.table("nthmp/bp1/canonical_profiles.txt"), []float64{35, 40, 45, 50, 55, 60, 65, 70}
	runup, profiles, err := s.runUpBeach(0.019, 1, 0, times)
	if err = cmp.Or(s.err, err); err != nil {
		return err
	}
	var panels []panel
	var highest, worst float64
	for k, time := range times {
		reference := columns(exact, 0, k+1)
		highest, worst = max(highest, reference.highest().Y), max(worst, profiles[k].deviation(reference))
		if k%2 == 0 {
			panels = append(panels, panel{title: fmt.Sprintf("t = %g √(d/g)", time), x: "x/d", y: "η/d", computed: profiles[k], reference: reference})
		}
	}
	s.compare("Run-up R/d", runup, highest, 0.05)
	s.row("The worst of eight profiles: RMS error over the range", "", "", worst, 0.05)
	return s.figure("exact", panels...)
}

func laboratoryBeach(s *section) error {
	const manning, fitted = 0.01, 0.0095
	s.say("Synolakis's (1987) tank, on cells of d/50, against the mean of its runs within 3 %% of each height. The benchmark prescribes no friction. "+
		"Manning's n of %g is the usual one for smooth walls; %g was tried afterwards. No one value meets both limits.", manning, fitted)
	runs := s.table("nthmp/bp4/Lab_runup.txt")
	var panels []panel
	for _, c := range []struct {
		name, file           string
		height, depth, limit float64
		times                []float64
	}{
		{"not breaking", "0_0185", 0.0185, 0.3, 0.05, []float64{40, 60}},
		{"breaking", "0_3", 0.3, 0.15, 0.1, []float64{20, 30}},
	} {
		var profiles []series
		for _, n := range []float64{manning, fitted} {
			runup, more, err := s.runUpBeach(c.height, c.depth, n, c.times)
			if profiles = append(profiles, more...); err != nil {
				return err
			}
			s.compare(fmt.Sprintf("Run-up R/d at H/d = %g, %s, n = %g", c.height, c.name, n), runup, columns(runs, 0, 1).between(0.97*c.height, 1.03*c.height).mean(), c.limit)
		}
		for k, time := range c.times {
			measured := columns(s.table(fmt.Sprintf("nthmp/bp4/profs/Case%s.t=%g", c.file, time)), 0, 1)
			panels = append(panels, panel{title: fmt.Sprintf("H/d = %g, t = %g √(d/g)", c.height, time), x: "x/d", y: "η/d", computed: profiles[k], reference: measured})
		}
	}
	if s.err != nil {
		return s.err
	}
	s.say("The equations have no dispersion, so the high wave turns into a bore sooner than the tank's does.")
	return s.figure("measured", panels...)
}
