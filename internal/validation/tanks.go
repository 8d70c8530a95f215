package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
)

func conicalIsland(s *section) error {
	const depth, manning = 0.32, 0.016
	s.say("The basin of Briggs and others (US Army Corps of Engineers), on cells of 7.5 cm with a nest of 2.5 cm over the shore, and Manning's n at %g for concrete. "+
		"Each wave starts as a solitary wave at the line of the first four gauges, with the mean height that they measured. The angle is 270° where the island faces the wave.", manning)
	middle := orb.Point{12.96, 13.8}
	island := func(x, y float64) float64 {
		return min(max((3.6-math.Hypot(x-middle[0], y-middle[1]))/4, 0), 0.625) - depth
	}
	outer := geo.Frame{X0: middle[0] - 16.5, DX: 0.075, DY: 0.075, NX: 340, NY: 368}
	beds := []*geo.Grid{gridOf(outer, island), gridOf(shallowwater.Nest(outer, 180, 144, 80, 80, 3), island)}
	var panels []panel
	for _, c := range []struct {
		name, runups, gauges string
		start                float64
	}{{"A", "run2a", "ts2a", 5.76}, {"B", "run2b", "ts2b", 6.82}, {"C", "run2c", "ts2cnew1", 7.56}} {
		measured, gauges := columns(s.table("nthmp/bp6/"+c.runups+".txt"), 1, 2), s.table("nthmp/bp6/"+c.gauges+".txt")
		var height float64
		for gauge := range 4 {
			incident := columns(gauges, 0, 1+gauge)
			height += (incident.highest().Y - incident.between(20, 22).mean()) / 4
		}
		m := &shallowwater.Model{Duration: 11, Open: []shallowwater.Edge{shallowwater.West, shallowwater.East}, Gauges: []orb.Point{{10.36, 13.8}}}
		for _, bed := range beds {
			m.Grids = append(m.Grids, solitary(bed, height, depth, c.start, 1, manning))
		}
		r, err := shallowwater.Run(s.ctx, m, shallowwater.Options{})
		if err = cmp.Or(s.err, err); err != nil {
			return err
		}
		var around series
		for angle := 0.0; angle < 360; angle += 2.5 {
			around = append(around, plotter.XY{X: angle, Y: 100 * highestOnLand(beds[1], r.Grids[1], func(p orb.Point) bool {
				return math.Abs(math.Remainder(math.Atan2(p[0]-middle[0], middle[1]-p[1])*180/math.Pi-angle, 360)) <= 1.25
			})})
		}
		s.compare(fmt.Sprintf("Greatest run-up in case %s (H/d = %.3f), cm", c.name, height/depth), around.highest().Y, measured.highest().Y, 0.2)
		started := columns(gauges, 0, 2).highest().X
		front := columns(gauges, 0, 6)
		panels = append(panels,
			panel{title: "Case " + c.name + ": run-up", x: "degrees", y: "cm", computed: around, reference: measured},
			panel{title: "Case " + c.name + ": gauge 9, before the island", x: "s", y: "cm", computed: recorded(r.Gauges[0].Times, r.Gauges[0].Elevations).mapped(1, 0, 100, 0),
				reference: front.mapped(1, -started, 100, -100*front.between(20, 22).mean()).between(0, m.Duration)})
	}
	return s.figure("measured", panels...)
}

func monai(s *section) error {
	s.say("CRIEPI's 1:400 model (Matsuyama and Tanaka 2001), on its own cells of 1.4 cm, with Manning's n at 0.01. The reference run-up is the mean of six runs.")
	_, bed, err := s.raster("nthmp/bp7/Monai_bathymetry.tif", read.Local)
	wave := &shallowwater.Wave{Edge: shallowwater.West}
	wave.Times, wave.Heights = columns(s.table("nthmp/bp7/Benchmark_2_input.txt"), 0, 1).split()
	gauges, runups := s.table("nthmp/bp7/output_ch5-7-9.csv"), s.table("nthmp/bp7/OBS_RUNUP.txt")
	if err = cmp.Or(err, s.err); err != nil {
		return err
	}
	m := &shallowwater.Model{Duration: 22.5, Wave: wave, Grids: []shallowwater.Grid{{Bed: bed, Manning: 0.01}},
		Gauges: []orb.Point{{4.521, 1.196}, {4.521, 1.696}, {4.521, 2.196}}}
	r, err := shallowwater.Run(s.ctx, m, shallowwater.Options{})
	if err != nil {
		return err
	}
	valley := orb.Bound{Min: orb.Point{5, 1.7}, Max: orb.Point{5.4, 2.1}}
	s.compare("Run-up in the valley, m", highestOnLand(bed, r.Grids[0], valley.Contains), stat.Mean(runups[0][2:], nil), 0.1)
	var panels []panel
	for k, g := range r.Gauges {
		name, measured := fmt.Sprintf("gauge %d", 5+2*k), columns(gauges, 0, k+1).between(0, m.Duration)
		s.compare("Highest water at "+name+", cm", 100*g.Max, measured.highest().Y, 0.1)
		panels = append(panels, panel{title: name, x: "s", y: "cm", computed: recorded(g.Times, g.Elevations).mapped(1, 0, 100, 0), reference: measured})
	}
	return s.figure("measured", panels...)
}
