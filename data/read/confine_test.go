package read

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"sync/atomic"
	"testing"
)

func TestNoInputReachesTheNetwork(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	d := newDesk(t)
	vrt := func(source string) string {
		return `<VRTDataset rasterXSize="2" rasterYSize="2"><SRS>EPSG:4326</SRS><GeoTransform>60, 1, 0, 26, 0, -1</GeoTransform>` +
			`<VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename relativeToVRT="1">` + source + `</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`
	}
	for _, file := range []RasterFile{
		{File: d.put("remote.vrt", vrt("/vsicurl/"+server.URL+"/a.tif"))},
		{File: d.put("nested.vrt", vrt("remote.vrt"))},
		{File: d.put("service.xml", `<GDAL_WMS><Service name="TMS"><ServerUrl>`+server.URL+`/${z}</ServerUrl></Service></GDAL_WMS>`)},
		{File: d.path("service.xml"), CRS: server.URL},
	} {
		_, _, err := mosaic(t, harbour, inner, file)
		wantRefusal(t, err)
	}
	for _, file := range []Path{
		d.put("a.gpkg", `<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>`+server.URL+`</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>`),
		d.put("a.geojson", `{"crs": {"type": "link", "properties": {"href": "`+server.URL+`"}},`+cleanLayer[1:]),
	} {
		_, err := Features(t.Context(), VectorFile{File: file}, testColumns)
		wantRefusal(t, err)
	}
	_, err := d.decode("terrain: [{ file: '" + server.URL + "/a.tif' }]")
	if wantRefusal(t, err, "download it"); requests.Load() > 0 {
		t.Errorf("the server got %d requests", requests.Load())
	}
}

func TestAConfinedDocumentStaysInItsFolder(t *testing.T) {
	d := newDesk(t)
	grid := ascii(around(harbour), false, plane(harbour))
	outside := d.put("outside.asc", grid)
	d.put("upload/data/inside.asc", grid)
	d.put("upload/data/linked.asc", grid)
	d.must(os.Symlink(outside.Resolved, d.path("upload/link.asc").Resolved))
	d.must(os.Symlink(outside.Resolved, d.path("upload/data/linked.prj").Resolved))
	d.put("upload/a.vrt", `<VRTDataset rasterXSize="20" rasterYSize="20"><GeoTransform>60, 1, 0, 26, 0, -1</GeoTransform><VRTRasterBand dataType="Float32" band="1">`+
		`<SimpleSource><SourceFilename>`+outside.Resolved+`</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`)
	decode := func(name string) (RasterFile, error) {
		var into testDocument
		file := d.put("upload/port/study.yaml", fmt.Sprintf("terrain: [{ file: '%s', crs: 'EPSG:4326' }]", name))
		doc, err := DecodeWithin(d.path("upload").Resolved, file.Resolved, &into)
		d.must(err)
		return into.Terrain[0], doc.Report(nil)
	}
	for _, name := range []string{"../../outside.asc", `..\..\outside.asc`, "../../absent.asc", outside.Resolved, "../link.asc", "../data/linked.asc"} {
		file, err := decode(name)
		if wantRefusal(t, err, "outside the study's folder"); file.File.Resolved != "" {
			t.Errorf("%s can still be opened", name)
		}
	}
	file, err := decode("../data/inside.asc")
	d.must(err)
	wantPlane(t, harbour, file)
	file, err = decode("../a.vrt")
	d.must(err)
	_, err = OpenRaster(t.Context(), file)
	wantRefusal(t, err, "cannot be read")
}

func TestADocumentListsTheFilesThatBelongWithItsOwn(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"a.shp", "a.dbf", "a.PRJ", "a.txt", "tiles/b.asc", "tiles/b.prj"} {
		d.put(name, "x")
	}
	d.put("all.vrt", `<VRTDataset><SourceFilename relativeToVRT="1">tiles/b.asc</SourceFilename></VRTDataset>`)
	doc, err := Decode(d.put("study.yaml", "terrain: [{ file: all.vrt }]\nassets: [{ file: a.shp }]").Resolved, new(testDocument))
	d.must(err)
	var names []string
	for _, p := range doc.Paths {
		names = append(names, p.Name)
	}
	if got, want := fmt.Sprint(names), "[all.vrt tiles/b.asc tiles/b.prj a.shp a.dbf a.PRJ]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
