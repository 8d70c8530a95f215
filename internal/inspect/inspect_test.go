package inspect

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
)

// quarters has sea in the south, land in the north-west and no data in the north-east.
func quarters() *study.Study {
	s := &study.Study{Name: "port", Title: "Port", Warnings: []string{"mind the step"}}
	s.Projection = geo.Projection{Lon: 60, Lat: 25}
	s.Ground = &geo.Grid{Frame: geo.Frame{X0: -500, Y0: -500, DX: 500, DY: 500, NX: 2, NY: 2}, Values: []float32{-8, -8, 12, float32(math.NaN())}}
	s.Rasters = []*read.Raster{{File: read.Path{Name: "port.tif"}, CRSName: "WGS 84", Notes: []string{"positive down"}}}
	s.Assets = []study.Asset{{ID: "D1", Kind: "dolphin", Geometry: s.Projection.Inverse(orb.Point{-250, -400})}}
	s.Sources = []study.Source{{Key: "assets.0", Count: 1, Table: &read.Table{File: "a.csv", Used: map[string]string{"id": "Code"}, Ignored: []string{"Owner"}}}}
	return s
}

func TestTheReportSaysWhatWasUnderstood(t *testing.T) {
	var out strings.Builder
	if err := Describe(quarters()).Print(&out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"port.tif", "WGS 84", "positive down", "1 × 1 km", "longitude 59.9950 to 60.0050", "heights -8.0 to 12.0 m: 25 % land, 50 % sea, 25 % no data",
		"dolphin: 1", `id from "Code"`, "Owner", "mind the step",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}

func TestThePreviewHasNorthUp(t *testing.T) {
	picture := preview(quarters())
	_, landGreen, landBlue, _ := picture.At(100, 100).RGBA()
	_, seaGreen, seaBlue, _ := picture.At(800, 900).RGBA()
	if landBlue >= landGreen || seaBlue <= seaGreen || picture.At(900, 100) != noData || picture.At(250, 900) != assetInk {
		t.Error("land, sea, no data and the asset are not each in their quarter")
	}
}
