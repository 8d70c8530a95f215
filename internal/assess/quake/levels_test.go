package quake

import (
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
)

func TestAMissingLevelIsNamed(t *testing.T) {
	for _, c := range []struct {
		kind   string
		levels []int
		want   string
	}{
		{"quay", []int{1}, "Level 2"}, {"quay", []int{1, 3}, "Level 2"}, {"quay", []int{2}, "Level 1"}, {"quay", []int{2, 1}, ""},
		{"building", []int{1}, "Level 2"}, {"building", []int{2}, ""}, {"building", []int{3}, ""},
	} {
		s, asset := &study.Study{}, &result.Asset{Kind: c.kind, Geometry: orb.Point{}}
		for _, level := range c.levels {
			s.Earthquakes = append(s.Earthquakes, earthquakeOf(level, 2475, 0.3))
		}
		checkLevels(s, asset)
		if (len(asset.Checks) == 0) != (c.want == "") || c.want != "" && (asset.Checks[0].Optional || !strings.Contains(asset.Checks[0].Reason, c.want)) {
			t.Errorf("a %s under levels %v has %+v", c.kind, c.levels, asset.Checks)
		}
	}
}

func earthquakeOf(level int, years, pga float64) study.Earthquake {
	return study.Earthquake{Name: "e", Level: level, ReturnPeriod: years, PGA: &read.Field{Value: &pga}}
}

func TestAnEarthquakeIsHeldToItsLevelAndToTheCurve(t *testing.T) {
	type all = []study.Earthquake
	curve := seismic.HazardCurve{{ReturnPeriod: 75, PGA: 0.2}, {ReturnPeriod: 475, PGA: 0.5}, {ReturnPeriod: 2475, PGA: 0.8}}
	short := seismic.HazardCurve{curve[0], {ReturnPeriod: 200, PGA: 0.3}}
	mapped := func(here, elsewhere float32) all {
		frame := geo.Frame{X0: -150, Y0: -50, DX: 100, DY: 100, NX: 4, NY: 1}
		return all{{Level: 2, ReturnPeriod: 475, Bedrock: &geo.Grid{Frame: frame, Values: []float32{here, here, here, elsewhere}}}}
	}
	for name, c := range map[string]struct {
		kind        string
		curve       seismic.HazardCurve
		earthquakes all
		want        string
	}{
		"near enough":        {"building", curve, all{earthquakeOf(2, 400, 0.45)}, ""},
		"weak":               {"building", curve, all{earthquakeOf(2, 475, 0.4)}, "asks 0.50 g"},
		"common":             {"building", nil, all{earthquakeOf(2, 50, 0.5)}, "add one of 475 years"},
		"one of two":         {"building", curve, all{earthquakeOf(2, 50, 0.1), earthquakeOf(2, 475, 0.5)}, ""},
		"each lacks a half":  {"building", curve, all{earthquakeOf(2, 50, 0.5), earthquakeOf(2, 475, 0.1)}, "asks 0.50 g"},
		"weak Level 3":       {"building", curve, all{earthquakeOf(3, 2475, 0.1)}, "asks 0.50 g"},
		"Level 3 stands in":  {"building", curve, all{earthquakeOf(2, 50, 0.1), earthquakeOf(3, 2475, 0.8)}, ""},
		"short curve":        {"building", short, all{earthquakeOf(2, 475, 0.1)}, "asks 0.30 g"},
		"raster weak here":   {"building", curve, mapped(0.1, 0.5), "has 0.10 g here"},
		"raster strong here": {"building", curve, mapped(0.5, 0.1), ""},
		"weak Level 1":       {"quay", curve, all{earthquakeOf(1, 75, 0.1), earthquakeOf(2, 475, 0.5)}, "0.20 g of Level 1"},
		"common Level 1":     {"quay", curve, all{earthquakeOf(1, 25, 0.2), earthquakeOf(2, 475, 0.5)}, "add one of 75 years"},
		"both on the curve":  {"quay", curve, all{earthquakeOf(1, 75, 0.2), earthquakeOf(2, 475, 0.5)}, ""},
	} {
		s, asset := &study.Study{}, &result.Asset{Kind: c.kind, Geometry: orb.Point{}}
		s.Earthquakes, s.BedrockCurve = c.earthquakes, c.curve
		checkLevels(s, asset)
		if (len(asset.Checks) == 0) != (c.want == "") || c.want != "" && (!asset.Checks[0].Open() || !strings.Contains(asset.Checks[0].Reason, c.want)) {
			t.Errorf("%s: the checks are %+v, want %q", name, asset.Checks, c.want)
		}
	}
}
