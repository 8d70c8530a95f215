package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/paulmach/orb"
	"gonum.org/v1/plot/plotter"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/shallowwater"
	"github.com/portrisk/portrisk/hazard/source"
)

var allEdges = []shallowwater.Edge{shallowwater.West, shallowwater.East, shallowwater.South, shallowwater.North}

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
