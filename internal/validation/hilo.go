package main

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"
	"gonum.org/v1/plot/plotter"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/hazard/shallowwater"
)

// Hilo's records run on a clock that is ahead of the given wave's, whose first hour is still and is skipped.
const (
	hour      = 3600.0
	hiloStart = (23736 + hour) / hour
)

func hilo(s *section) error {
	s.say("The NTHMP's second benchmark of currents (Lynett and others 2017; NOAA's terrain and records), on cells of 20 m with Manning's n at 0.025. " +
		"The benchmark gives a modelled level at a control point, reflections included, and the northern edge passes through that point. There are two runs. " +
		"*Held*: the edge's mean level follows the given one, as with `measured: true`. *Open*: half of it comes in, and waves go out. " +
		"The current meters logged every 6 minutes, so the computed currents are averaged over as long.")
	terrain, _, err := s.raster("hilo/hilo_grid_1_3_arsec.tif", read.LonLat)
	given, places := columns(s.table("hilo/se_dat_converted.csv"), 0, 1), s.table("hilo/point_gauges.csv")
	tide := columns(s.table("hilo/TG_1617760_detided.txt"), 0, 1).mapped(1/hour, 0, 1, 0)
	meters := [][][]float64{s.table("hilo/HAI1125_detided_harmonic.txt"), s.table("hilo/HAI1126_detided_harmonic.txt")}
	if err = cmp.Or(err, s.err); err != nil {
		return err
	}
	f := terrain.Frame
	f.DX, f.DY, f.NX = 2*f.DX, 2*f.DY, f.NX/2
	f.NY = int(math.Round((places[0][1] - f.Y0) / f.DY))
	bed, err := read.Mosaic(s.ctx, []*read.Raster{terrain}, f, read.LonLat)
	if err != nil {
		return err
	}
	m := &shallowwater.Model{Geographic: true, Duration: given[len(given)-1].X - hour, Grids: []shallowwater.Grid{{Bed: bed, Manning: 0.025}}}
	for _, place := range places[1:] {
		m.Gauges = append(m.Gauges, orb.Point{place[0] - 360, place[1]})
	}
	panels := make([]panel, 6)
	for run, edge := range []struct {
		name  string
		share float64
	}{{"Held", 1}, {"Open", 0.5}} {
		m.Wave = &shallowwater.Wave{Edge: shallowwater.North, Measured: run == 0}
		m.Wave.Times, m.Wave.Heights = given.mapped(1, -hour, edge.share, 0).split()
		r, err := shallowwater.Run(s.ctx, m, shallowwater.Options{})
		if err != nil {
			return err
		}
		computed, measured := onHiloClock(r.Gauges[0], r.Gauges[0].Elevations), tide.between(hiloStart, hiloStart+m.Duration/hour)
		s.compare(edge.name+": tide gauge, highest water, m", computed.highest().Y, measured.highest().Y, ownLimit)
		s.compare(edge.name+": tide gauge, lowest water, m", computed.lowest(), measured.lowest(), ownLimit)
		s.row(edge.name+": tide gauge, RMS error over the range", "", "", computed.deviation(measured), ownLimit)
		panels[run] = panel{title: edge.name + ": tide gauge", x: "hours", y: "m", computed: computed, reference: measured}
		for k, name := range []string{"HAI1125 outside the harbour", "HAI1126 in the entrance"} {
			p := currents(edge.name+": "+name, r.Gauges[k+1], meters[k])
			s.compare(p.title+", fastest current, m/s", p.computed.highest().Y, p.reference.highest().Y, ownLimit)
			s.compare(p.title+", mean speed, m/s", p.computed.mean(), p.reference.mean(), ownLimit)
			panels[2+2*k+run] = p
		}
	}
	s.say("A held edge lets no wave out, so the bay rings for longer than it did. The two runs differ only there, and show how much of the error lies in the forcing. Cells of 10 m, tried once, moved the held run's levels by under 2 %%.")
	return s.figure("measured", panels...)
}

func onHiloClock(g shallowwater.Gauge, values []float32) series {
	return recorded(g.Times, values).mapped(1/hour, hiloStart, 1, 0)
}

// currents sets a gauge beside a meter's rows of hours, and centimetres a second east and north.
func currents(title string, g shallowwater.Gauge, meter [][]float64) panel {
	east, north := onHiloClock(g, g.East), onHiloClock(g, g.North)
	p := panel{title: title, x: "hours", y: "speed, m/s"}
	for _, row := range meter {
		if t := row[0]; t > east[0].X && t < east[len(east)-1].X {
			p.reference = append(p.reference, plotter.XY{X: t, Y: math.Hypot(row[1], row[2]) / 100})
			p.computed = append(p.computed, plotter.XY{X: t, Y: math.Hypot(east.between(t-0.05, t+0.05).mean(), north.between(t-0.05, t+0.05).mean())})
		}
	}
	return p
}
