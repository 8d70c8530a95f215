package read

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
)

// The oracle is a plane, which bilinear interpolation, averaging and triangulation all keep. Half a cell's
// shift in the test grids would move it by 0.25 m or more.
func plane(origin geo.Projection) func(orb.Point) float64 {
	return func(p orb.Point) float64 {
		return -20 + 1000*math.Remainder(p[0]-origin.Lon, 360) + 500*(p[1]-origin.Lat)
	}
}

var harbour = geo.Projection{Lon: 60.6, Lat: 25.3}

func around(origin geo.Projection) geo.Frame {
	return geo.Frame{X0: origin.Lon - 0.01, Y0: origin.Lat - 0.01, DX: 0.001, DY: 0.001, NX: 20, NY: 20}
}

func ascii(f geo.Frame, byCentre bool, value func(orb.Point) float64) string {
	var text strings.Builder
	if fmt.Fprintf(&text, "ncols %d\nnrows %d\n", f.NX, f.NY); byCentre {
		fmt.Fprintf(&text, "xllcenter %.9f\nyllcenter %.9f\n", f.X0+f.DX/2, f.Y0+f.DY/2)
	} else {
		fmt.Fprintf(&text, "xllcorner %.9f\nyllcorner %.9f\n", f.X0, f.Y0)
	}
	fmt.Fprintf(&text, "cellsize %g\n", f.DX)
	for k := range f.NX * f.NY {
		fmt.Fprintf(&text, "%.4f%c", value(f.Centre(k%f.NX, f.NY-1-k/f.NX)), " \n"[(k%f.NX+1)/f.NX])
	}
	return text.String()
}

func lines(points []orb.Point, format string, value func(orb.Point) float64) string {
	var text strings.Builder
	for _, p := range points {
		fmt.Fprintf(&text, format+"\n", p[0], p[1], value(p))
	}
	return text.String()
}

func centres(f geo.Frame) (points []orb.Point) {
	for k := range f.NX * f.NY {
		points = append(points, f.Centre(k%f.NX, k/f.NX))
	}
	return points
}

var inner = geo.Frame{X0: -600, Y0: -600, DX: 60, DY: 60, NX: 20, NY: 20}

func mosaic(t *testing.T, origin geo.Projection, frame geo.Frame, files ...RasterFile) (*geo.Grid, []string, error) {
	rasters, err := OpenRasters(t.Context(), files)
	if err != nil {
		return nil, nil, err
	}
	return MosaicTerrain(t.Context(), rasters, frame, origin.Proj4())
}

func wantPlane(t *testing.T, origin geo.Projection, files ...RasterFile) {
	t.Helper()
	g, warnings, err := mosaic(t, origin, inner, files...)
	if err != nil || warnings != nil {
		t.Fatal(err, warnings)
	}
	for k, p := range centres(g.Frame) {
		if want := plane(origin)(origin.Inverse(p)); !(math.Abs(float64(g.Values[k])-want) < 0.02) {
			t.Fatalf("at %v got %.3f m, want %.3f", p, g.Values[k], want)
		}
	}
}

func TestEveryFormOfTerrainReadsAlike(t *testing.T) {
	f, z := around(harbour), plane(harbour)
	depth := func(p orb.Point) float64 { return -z(p) }
	random := rand.New(rand.NewPCG(1, 2))
	shuffled, scattered := centres(f), centres(f)
	random.Shuffle(len(shuffled), func(a, b int) { shuffled[a], shuffled[b] = shuffled[b], shuffled[a] })
	for k := range scattered {
		scattered[k] = orb.Point{f.X0 + 0.02*random.Float64(), f.Y0 + 0.02*random.Float64()}
	}
	for name, write := range map[string]func(desk) RasterFile{
		"ESRI ASCII by corner": func(d desk) RasterFile { return RasterFile{File: d.put("a.asc", ascii(f, false, z)), CRS: LonLat} },
		"ESRI ASCII by centre": func(d desk) RasterFile { return RasterFile{File: d.put("a.txt", ascii(f, true, z)), CRS: "4326"} },
		"depths in feet on chart datum": func(d desk) RasterFile {
			feet := func(p orb.Point) float64 { return -(z(p) + 1.6) / 0.3048 } // the chart's zero is 1.6 m under the study's
			return RasterFile{File: d.put("a.asc", ascii(f, false, feet)), CRS: LonLat, Unit: "ft", Positive: "down", DatumOffset: -1.6}
		},
		"GeoTIFF in UTM": func(d desk) RasterFile {
			d.put("a.asc", ascii(f, false, z))
			d.gdal("gdalwarp -s_srs EPSG:4326 -t_srs EPSG:32641 -r bilinear -et 0 -dstnodata -32768 a.asc a.tif")
			return RasterFile{File: d.path("a.tif")}
		},
		"NetCDF with a scale and an offset": func(d desk) RasterFile {
			d.put("a.asc", ascii(f, false, func(p orb.Point) float64 { return (z(p) + 7) * 100 }))
			d.gdal("gdal_translate -a_srs EPSG:4326 -ot Int16 -a_scale 0.01 -a_offset -7 a.asc a.nc")
			return RasterFile{File: d.path("a.nc")}
		},
		"one of a NetCDF file's variables": func(d desk) RasterFile {
			d.put("a.asc", ascii(f, false, z))
			d.gdal("gdal_translate -a_srs EPSG:4326 -b 1 -b 1 -scale_1 0 1 0 2 -scale_2 0 1 0 1 a.asc a.nc")
			return RasterFile{File: d.path("a.nc"), Variable: "Band2"}
		},
		"a GeoTIFF that says it is in feet": func(d desk) RasterFile {
			d.put("a.asc", ascii(f, false, func(p orb.Point) float64 { return z(p) / 0.3048 }))
			d.gdal("gdal_translate -a_srs EPSG:4326+8228 a.asc a.tif")
			return RasterFile{File: d.path("a.tif")}
		},
		"a GeoTIFF whose vertical axis points down": func(d desk) RasterFile {
			d.put("a.asc", ascii(f, false, depth))
			d.gdal("gdal_translate -a_srs EPSG:4326+5715 a.asc a.tif")
			return RasterFile{File: d.path("a.tif")}
		},
		"soundings over a row of units": func(d desk) RasterFile {
			feet := func(p orb.Point) float64 { return z(p) / 0.3048 }
			return RasterFile{File: d.put("a.csv", "lat,lon,elevation\ndeg,deg,ft\n"+lines(shuffled, "%.4[2]f,%.4[1]f,%.4[3]f", feet))}
		},
		"soundings with wordy headers": func(d desk) RasterFile {
			feet := func(p orb.Point) float64 { return z(p) / 0.3048 }
			return RasterFile{File: d.put("a.csv", "Lat_WGS84,Lon_WGS84,Elevation ft MSL\n"+lines(shuffled, "%.4[2]f,%.4[1]f,%.4[3]f", feet))}
		},
		"gridded XYZ in no order": func(d desk) RasterFile {
			return RasterFile{File: d.put("a.xyz", lines(shuffled, "%.4f %.4f %.3f", z)), CRS: LonLat}
		},
		"scattered depths with decimal commas": func(d desk) RasterFile {
			text := strings.ReplaceAll("Lat;Lon;Depth (m)\n"+lines(scattered, "%.7[2]f;%.7[1]f;%.4[3]f", depth), ".", ",")
			return RasterFile{File: d.put("a.csv", text), Positive: "down"}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			wantPlane(t, harbour, write(newDesk(t)))
		})
	}
}

func TestLongitudesWrap(t *testing.T) {
	hawaii, fiji := geo.Projection{Lon: -155, Lat: 19.7}, geo.Projection{Lon: 180, Lat: -16.8}
	d := newDesk(t)
	grid := func(name string, origin geo.Projection, west float64, columns int) RasterFile {
		f := around(origin)
		f.X0, f.NX = west, columns
		return RasterFile{File: d.put(name, ascii(f, false, plane(origin))), CRS: LonLat, NoData: "-9999"}
	}
	wantPlane(t, hawaii, grid("a.asc", hawaii, 204.99, 20))
	wantPlane(t, fiji, grid("b.asc", fiji, 179.99, 20))
	wantPlane(t, fiji, grid("c.asc", fiji, -180.01, 20))

	// A world from 0 to 360 with a column at both ends, as ETOPO5 has.
	world := geo.Frame{X0: -5, Y0: -90, DX: 10, DY: 10, NX: 37, NY: 18}
	file := RasterFile{File: d.put("world.asc", ascii(world, false, func(p orb.Point) float64 { return p[0] })), CRS: LonLat, NoData: "-9999"}
	if g, _, err := mosaic(t, hawaii, inner, file); err != nil || !(math.Abs(g.At(10, 10)-205) < 0.01) {
		t.Errorf("got %v, %v, want 205", g, err)
	}
}

func TestCoarseningAverages(t *testing.T) {
	stripes := func(p orb.Point) float64 { return 8 * float64(int(p[0])%4/3) } // 0, 0, 0, 8
	r, err := OpenRaster(t.Context(), RasterFile{File: newDesk(t).put("a.asc", ascii(geo.Frame{DX: 1, DY: 1, NX: 8, NY: 8}, false, stripes)), CRS: Local})
	if err != nil {
		t.Fatal(err)
	}
	g, err := Mosaic(t.Context(), []*Raster{r}, geo.Frame{DX: 4, DY: 4, NX: 3, NY: 2}, Local)
	if err != nil || g.At(0, 0) != 2 || g.At(1, 1) != 2 || !math.IsNaN(g.At(2, 0)) {
		t.Errorf("got %v, %v, want 2, 2 and no data", g, err)
	}
	if g, err = r.Read(t.Context()); err != nil || g.Frame != r.Frame || g.At(3, 0) != 8 || g.At(4, 7) != 0 {
		t.Errorf("got %v, %v", g, err)
	}
}

func TestNoData(t *testing.T) {
	d, f := newDesk(t), around(harbour)
	holed := func(around func(orb.Point) float64) func(orb.Point) float64 {
		return func(p orb.Point) float64 {
			if p == f.Centre(10, 10) {
				return -9999
			}
			return around(p)
		}
	}
	coast := RasterFile{File: d.put("coast.asc", ascii(f, false, holed(plane(harbour)))), CRS: LonLat}
	_, _, err := mosaic(t, harbour, inner, coast)
	wantRefusal(t, err, "no_data: -9999", "no_data: none")
	coast.NoData = "-9999"
	if g, _, err := mosaic(t, harbour, inner, coast); err != nil || !math.IsNaN(g.At(10, 10)) || !(math.Abs(g.At(12, 10)+20) < 3) {
		t.Errorf("got %v, %v, want a hole in the plane", g, err)
	}

	trench := RasterFile{File: d.put("trench.asc", ascii(f, false, holed(func(orb.Point) float64 { return -9950 }))), CRS: LonLat}
	if g, _, err := mosaic(t, harbour, inner, trench); err != nil || !(g.At(10, 10) < -9970) {
		t.Errorf("got %v, %v, want a depth near 9999 m", g, err)
	}
	_, err = OpenRaster(t.Context(), RasterFile{File: d.put("a.xyz", lines(centres(f), "%.4f %.4f %.3f", holed(plane(harbour)))), CRS: LonLat})
	wantRefusal(t, err, "no_data: -9999")
}

func TestAnIslandOf999MetresOnACoarseGridIsNoMarker(t *testing.T) {
	d := newDesk(t)
	for cell, refused := range map[int]bool{10: true, 9000: false} {
		text := fmt.Sprintf("ncols 5\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize %d\n-20 999 -30 700 2100\n", cell)
		r, err := OpenRaster(t.Context(), RasterFile{File: d.put("a.asc", text), CRS: Local})
		d.must(err)
		if _, err := r.Read(t.Context()); (err != nil) != refused {
			t.Errorf("with cells of %d m: %v", cell, err)
		}
	}
}

func TestTheUsersMarkerAddsToTheFilesOwn(t *testing.T) {
	d := newDesk(t)
	const header = "ncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n"
	d.put("a.asc", header+"-9999 0 5.0 nan\n")
	d.gdal("gdal_translate -ot Float32 -b 1 -b 1 -scale_1 0 1 0 1 -scale_2 0 1 0 2 a.asc a.tif")
	for want, file := range map[string]RasterFile{
		"[NaN NaN 5 NaN]": {File: d.path("a.asc"), NoData: "0"},
		"[-9999 0 5 NaN]": {File: d.path("a.asc"), NoData: "none"},
		"[NaN 0 10 NaN]":  {File: d.path("a.tif"), Band: 2},
	} {
		file.CRS = Local
		r, err := OpenRaster(t.Context(), file)
		d.must(err)
		if g, err := r.Read(t.Context()); err != nil || fmt.Sprint(g.Values) != want {
			t.Errorf("got %v, %v, want %s", g, err, want)
		}
	}
	for values, want := range map[string]string{"1 NA 2 3": `"na" as value 2`, "1 2 3 4 5": "promises 4 values"} {
		_, err := OpenRaster(t.Context(), RasterFile{File: d.put("b.asc", header+values), CRS: Local})
		wantRefusal(t, err, want)
	}
}

func TestSoundingsLeaveGapsEmpty(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var points []orb.Point
	for k := range 200 { // two surveys with 800 m between them
		points = append(points, orb.Point{float64(k%2)*900 + 100*random.Float64(), 100 * random.Float64()})
	}
	file := RasterFile{File: newDesk(t).put("a.xyz", lines(points, "%.2f %.2f %g", func(orb.Point) float64 { return 7 })), CRS: Local}
	_, err := OpenRaster(t.Context(), file)
	wantRefusal(t, err, "positive: down")
	file.Positive = "down"
	r, err := OpenRaster(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	g, err := r.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	z, _ := g.Sample(orb.Point{50, 50})
	if _, between := g.Sample(orb.Point{500, 50}); between || math.Abs(z+7) > 1e-6 {
		t.Errorf("got %g m in a survey, and data between them: %v", z, between)
	}
}

func TestOverlaps(t *testing.T) {
	d, f, z := newDesk(t), around(harbour), plane(harbour)
	file := func(name string, f geo.Frame, value func(orb.Point) float64) RasterFile {
		return RasterFile{File: d.put(name, ascii(f, false, value)), CRS: LonLat, NoData: "-9999"}
	}
	west := f
	west.NX = 10
	wide, survey := file("wide.asc", f, z), file("survey.asc", west, func(p orb.Point) float64 { return z(p) + 1.5 })
	g, warnings, err := mosaic(t, harbour, inner, wide, survey)
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "survey.asc steps by +1.50 m from wide.asc") {
		t.Fatal(warnings, err)
	}
	for i, step := range map[int]float64{2: 1.5, 17: 0} {
		if got := g.At(i, 5) - z(harbour.Inverse(g.Centre(i, 5))); math.Abs(got-step) > 0.02 {
			t.Errorf("column %d is %.2f m above the plane, want %g", i, got, step)
		}
	}
	_, _, err = mosaic(t, harbour, inner, wide, file("depths.asc", west, func(p orb.Point) float64 { return -z(p) }))
	wantRefusal(t, err, "depths.asc", "positive: down")

}

func TestAGapFilledFromACoarseGridIsNamed(t *testing.T) {
	d, west := newDesk(t), around(harbour)
	west.NX = 10
	coarse := geo.Frame{X0: 60.5, Y0: 25.2, DX: 0.05, DY: 0.05, NX: 4, NY: 4}
	_, warnings, err := mosaic(t, harbour, inner,
		RasterFile{File: d.put("wide.asc", ascii(coarse, false, plane(harbour))), CRS: LonLat, NoData: "-9999"},
		RasterFile{File: d.put("west.asc", ascii(west, false, plane(harbour))), CRS: LonLat, NoData: "-9999"})
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "200 cells (50 % of the area)") || !strings.Contains(warnings[0], "wide.asc") {
		t.Error(warnings, err)
	}
}

func TestASeaOfZeros(t *testing.T) {
	d, f, z := newDesk(t), around(harbour), plane(harbour)
	land := RasterFile{File: d.put("land.asc", ascii(f, false, func(p orb.Point) float64 { return max(0, z(p)+20) })), CRS: LonLat}
	_, warnings, err := mosaic(t, harbour, inner, land)
	if err != nil || !strings.Contains(fmt.Sprint(warnings), "land.asc has no bathymetry") {
		t.Error(warnings, err)
	}
	// The wide grid is 4 m too high, and so has land where the other has its sea.
	wide := RasterFile{File: d.put("wide.asc", ascii(f, false, func(p orb.Point) float64 { return z(p) + 24 })), CRS: LonLat, NoData: "-9999"}
	land.FlatSea = true
	g, warnings, err := mosaic(t, harbour, inner, wide, land)
	if err != nil || strings.Contains(fmt.Sprint(warnings), "bathymetry") {
		t.Fatal(warnings, err)
	}
	truth := func(i, j int) float64 { return z(harbour.Inverse(g.Centre(i, j))) + 20 }
	if deep, shore, dry := g.At(0, 0), g.At(6, 10), g.At(19, 19); math.Abs(deep-truth(0, 0)-4) > 0.02 || shore != -1 || math.Abs(dry-truth(19, 19)) > 0.02 {
		t.Errorf("got %g m offshore, %g m near the shore and %g m on land", deep, shore, dry)
	}
}

func TestAHugeGridIsReadByWindow(t *testing.T) {
	d := newDesk(t) // 40 thousand million cells, none of them stored
	d.gdal("gdal_create -outsize 200000 200000 -ot Float32 -co SPARSE_OK=YES -co TILED=YES -co BLOCKXSIZE=1024 -co BLOCKYSIZE=1024 -co BIGTIFF=YES -a_srs EPSG:4326 -a_ullr 50 35 70 15 a.tif")
	r, err := OpenRaster(t.Context(), RasterFile{File: d.path("a.tif"), DatumOffset: -4})
	if err != nil {
		t.Fatal(err)
	}
	if g, err := Mosaic(t.Context(), []*Raster{r}, inner, harbour.Proj4()); err != nil || g.At(3, 3) != -4 {
		t.Errorf("got %v, %v, want -4", g, err)
	}
	_, err = r.Read(t.Context())
	wantRefusal(t, err, "200000 × 200000", "limit")
}

func TestFaultyGridsAreRefused(t *testing.T) {
	d := newDesk(t)
	whole := ascii(around(harbour), false, plane(harbour))
	utm := ascii(geo.Frame{X0: 260000, Y0: 2800000, DX: 10, DY: 10, NX: 2, NY: 2}, false, func(orb.Point) float64 { return 1 })
	for words, file := range map[string]RasterFile{
		`did you mean "a.asc"`:      {File: d.path("b.asc")},
		"add crs: EPSG:4326":        {File: d.put("a.asc", whole)},
		"is in degrees":             {File: d.put("utm.asc", utm), CRS: LonLat},
		"not a known":               {File: d.path("a.asc"), CRS: "EPSG:99999"},
		"give a code":               {File: d.path("a.asc"), CRS: "a.prj"},
		"cut.asc: cannot":           {File: d.put("cut.asc", whole[:len(whole)/3]), CRS: LonLat, NoData: "none"},
		"could be depths":           {File: d.put("drying.xyz", "60 25 -1\n60.1 25 4\n60 25.1 5\n60.1 25.1 6\n"), CRS: LonLat},
		"or positive: up":           {File: d.put("survey.csv", "lon,lat,Depth below CD\n60,25,-1\n60.1,25,-2\n60,25.1,-1\n60.1,25.1,6\n")},
		"below.csv could be depths": {File: d.put("below.csv", "lon,lat,Bed level (m below CD)\n60,25,-1\n60.1,25,2\n60,25.1,1\n60.1,25.1,6\n")},
		"is not clear":              {File: d.put("axes.csv", "a,b,elevation\n60,25,-1\n60.1,25,-2\n60,25.1,-1\n60.1,25.1,6\n"), CRS: LonLat},
		"page.tif: cannot":          {File: d.put("page.tif", "<html>Not found</html>")},
	} {
		_, _, err := mosaic(t, harbour, inner, file)
		wantRefusal(t, err, words)
	}
}
