package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/paulmach/orb"
	"gonum.org/v1/plot/plotter"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
)

var allEdges = []shallowwater.Edge{shallowwater.West, shallowwater.East, shallowwater.South, shallowwater.North}

func hilo(s *section) error {
	// The records' clock is ahead of the given wave's, whose first hour is still.
	const clock, skipped, hour = 23736, 3600, 3600.0
	s.say("The NTHMP's second benchmark of currents (Lynett and others 2017; NOAA's terrain and records), on its own cells of 10 m with Manning's n at 0.025. " +
		"The northern edge passes through the control point, and its mean level follows what the benchmark gives there. " +
		"The current meters logged every 6 minutes, so the computed currents are averaged over as long.")
	_, terrain, err := s.raster("hilo/hilo_grid_1_3_arsec.tif", read.LonLat)
	wave := &shallowwater.Wave{Edge: shallowwater.North, Measured: true}
	wave.Times, wave.Heights = columns(s.table("hilo/se_dat_converted.csv"), 0, 1).mapped(1, -skipped, 1, 0).split()
	places, tide := s.table("hilo/point_gauges.csv"), columns(s.table("hilo/TG_1617760_detided.txt"), 0, 1)
	meters := [][][]float64{s.table("hilo/HAI1125_detided_harmonic.txt"), s.table("hilo/HAI1126_detided_harmonic.txt")}
	if err = cmp.Or(err, s.err); err != nil {
		return err
	}
	f := terrain.Frame
	f.NY = int(math.Round((places[0][1] - f.Y0) / f.DY))
	bed := &geo.Grid{Frame: f, Values: terrain.Values[:f.NX*f.NY]}
	m := &shallowwater.Model{Geographic: true, Duration: wave.Times[len(wave.Times)-1], Wave: wave, Grids: []shallowwater.Grid{{Bed: bed, Manning: 0.025}}}
	for _, place := range places[1:] {
		m.Gauges = append(m.Gauges, orb.Point{place[0] - 360, place[1]})
	}
	r, err := shallowwater.Run(s.ctx, m, shallowwater.Options{})
	if err != nil {
		return err
	}
	from, to := (clock+skipped)/hour, (clock+skipped+m.Duration)/hour
	computed, measured := recorded(r.Gauges[0].Times, r.Gauges[0].Elevations).mapped(1/hour, from, 1, 0), tide.mapped(1/hour, 0, 1, 0).between(from, to)
	s.compare("Tide gauge: highest water, m", computed.highest().Y, measured.highest().Y, ownLimit)
	s.compare("Tide gauge: lowest water, m", computed.lowest(), measured.lowest(), ownLimit)
	s.row("Tide gauge: RMS error over the range", "", "", computed.deviation(measured), ownLimit)
	panels := []panel{
		{title: "Tide gauge: the first waves", x: "hours", y: "m", computed: computed.between(from, from+2.5), reference: measured.between(from, from+2.5)},
		{title: "Tide gauge: the later waves", x: "hours", y: "m", computed: computed.between(from+2.5, to), reference: measured.between(from+2.5, to)},
	}
	for k, name := range []string{"HAI1125, outside the harbour", "HAI1126, in its entrance"} {
		g := r.Gauges[k+1]
		east, north := recorded(g.Times, g.East).mapped(1/hour, from, 1, 0), recorded(g.Times, g.North).mapped(1/hour, from, 1, 0)
		p := panel{title: name, x: "hours", y: "speed, m/s"}
		for _, row := range meters[k] {
			if t := row[0]; t > from && t < to {
				p.reference = append(p.reference, plotter.XY{X: t, Y: math.Hypot(row[1], row[2]) / 100})
				p.computed = append(p.computed, plotter.XY{X: t, Y: math.Hypot(east.between(t-0.05, t+0.05).mean(), north.between(t-0.05, t+0.05).mean())})
			}
		}
		s.compare(name+": fastest current, m/s", p.computed.highest().Y, p.reference.highest().Y, ownLimit)
		s.compare(name+": mean speed, m/s", p.computed.mean(), p.reference.mean(), ownLimit)
		panels = append(panels, p)
	}
	s.say("An edge that is held at a level lets no wave out, so the bay rings for longer than it did.")
	return s.figure("measured", panels...)
}

// rupture returns the gauges' records of a fault on a grid in degrees.
func (s *section) rupture(bed *geo.Grid, fault source.Fault, duration float64, gauges ...orb.Point) (records []series, err error) {
	r, err := shallowwater.Run(s.ctx, &shallowwater.Model{Geographic: true, Duration: duration, Open: allEdges, Gauges: gauges,
		Grids: []shallowwater.Grid{{Bed: bed, Manning: 0.025, Uplift: source.Uplift([]source.Fault{fault}, bed.Frame, true)}}}, shallowwater.Options{})
	if err != nil {
		return nil, err
	}
	for _, g := range r.Gauges {
		records = append(records, recorded(g.Times, g.Elevations).mapped(1.0/60, 0, 1, 0))
	}
	return records, nil
}

// refined returns a terrain interpolated onto cells some times finer.
func (s *section) refined(name string, times int) (*geo.Grid, error) {
	terrain, own, err := s.raster(name, read.LonLat)
	if err != nil {
		return nil, err
	}
	return read.Mosaic(s.ctx, []*read.Raster{terrain}, shallowwater.Nest(own.Frame, 0, 0, own.NX, own.NY, times), read.LonLat)
}

func chile(s *section) error {
	s.say("One patch of 450 by 100 km with 15 m of slip, on NOAA's 10′ terrain, against NOAA's buoy DART 32412. " +
		"The terrain's own cells are 18.5 km, which the code does not allow; the second run divides them by three.")
	measured := columns(s.table("chile2010/32412_notide.txt"), 0, 1).mapped(1.0/60, 0, 1, 0).between(170, 240)
	fault := source.Fault{TopCentre: orb.Point{-72.668, -35.826}, TopDepth: 35e3, Length: 450e3, Width: 100e3, Strike: 16, Dip: 14, Rake: new(104.0), Slip: 15}
	var panels []panel
	for _, times := range []int{1, 3} {
		bed, err := s.refined("chile2010/etopo10.tif", times)
		if err = cmp.Or(err, s.err); err != nil {
			return err
		}
		records, err := s.rupture(bed, fault, 4*3600, orb.Point{-86.392, -17.975})
		if err != nil {
			return err
		}
		cells := fmt.Sprintf("%.1f km cells", bed.DY*111.195)
		s.compare("Crest on "+cells+", m", records[0].highest().Y, measured.highest().Y, ownLimit)
		s.compare("Its time, minutes", records[0].highest().X, measured.highest().X, ownLimit)
		panels = append(panels, panel{title: cells, x: "minutes", y: "m", computed: records[0].between(170, 240), reference: measured})
	}
	return s.figure("measured", panels...)
}

func makran(s *section) error {
	s.say("Code 859 (ch. 7) says that waves reach Iran about 25, 40 and 55 minutes after western, central and eastern ruptures, trough first. It names neither the ruptures nor the place. " +
		"Here each is a magnitude 8.5 on a third of the zone, with the depth, dip and strike of the USGS's Slab2, on NOAA's ETOPO5 divided by three. " +
		"The time is that of the first crest of at least half the highest, in the sea off Chabahar. The terrain's 9 km cells do not resolve the shelf, which delays a wave.")
	bed, err := s.refined("makran/etopo5.tif", 3)
	var slab [3]*geo.Grid
	for k, quantity := range []string{"dep", "dip", "str"} {
		if err == nil {
			_, slab[k], err = s.raster("makran/mak_slab2_"+quantity+"_02.24.18.grd", read.LonLat)
		}
	}
	if err != nil {
		return err
	}
	var panels []panel
	for _, c := range []struct {
		name    string
		top     orb.Point
		minutes float64
	}{{"Western", orb.Point{59, 24.45}, 25}, {"Central", orb.Point{62, 24.4}, 40}, {"Eastern", orb.Point{65, 24.55}, 55}} {
		middle := orb.Point{c.top[0], c.top[1] + 0.55}
		depth, known := slab[0].Sample(c.top)
		if !known {
			return fmt.Errorf("the slab has no depth at %v", c.top)
		}
		seaBed, _ := bed.Sample(c.top)
		fault := source.Fault{TopCentre: c.top, TopDepth: seaBed - 1000*depth, Magnitude: 8.5}
		fault.Dip, _ = slab[1].Sample(middle)
		fault.Strike, _ = slab[2].Sample(middle)
		records, err := s.rupture(bed, fault, 2*3600, orb.Point{60.6, 25.2})
		if err != nil {
			return err
		}
		record := records[0]
		crest := firstCrest(record)
		s.compare(c.name+" rupture: first crest, minutes", crest.X, c.minutes, ownLimit)
		s.say("The %s rupture has its top at %g° E, %g° N, %.1f km under the sea bed, and dips %.1f°. Its crest is %.2f m, and the lowest level before that is %+.2f m.",
			strings.ToLower(c.name), c.top[0], c.top[1], fault.TopDepth/1000, fault.Dip, crest.Y, record.between(0, crest.X).lowest())
		panels = append(panels, panel{title: c.name, x: "minutes", y: "m", computed: record, reference: series{{X: c.minutes, Y: 0}}})
	}
	s.say("The western and central thirds both end at Chabahar, and the central one lifts the sea bed under the gauge itself, so their waves come sooner than the code's times, and not always trough first. Plan an evacuation on a simulation of the port itself.")
	return s.figure("the code's time", panels...)
}

// firstCrest returns the top of the first wave that reaches half the highest.
func firstCrest(record series) (crest plotter.XY) {
	half := record.highest().Y / 2
	for _, p := range record {
		if p.Y > half && p.Y > crest.Y {
			crest = p
		} else if p.Y < half && crest.Y > 0 {
			break
		}
	}
	return crest
}
