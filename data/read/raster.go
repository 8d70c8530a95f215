package read

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/gdal"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Raster is an opened grid file, whose cells are read on demand.
type Raster struct {
	File Path
	// CRS is Local, LonLat, or another system as GDAL takes it.
	CRS        string
	CRSName    string
	Geographic bool
	// Frame is the file's own, in the unit of its CRS. Longitudes are as in Bounds.
	Frame geo.Frame
	// Outline follows the edge anticlockwise from the south-west corner, in longitude and latitude, and
	// Bounds encloses it. The west is below 180; the east may pass it. A Local raster has neither.
	Outline orb.Ring
	Bounds  orb.Bound
	// Cell is the side of a square with the area of a cell, in metres.
	Cell float64
	// Notes says how the stored numbers are understood, where they are not plain metres upward.
	Notes []string

	keys         RasterFile
	source       string // as GDAL opens it
	described    *description
	ownNoData    string    // the marker that the file declares
	gridded      *geo.Grid // soundings, which have no source
	turns        float64   // degrees added to the file's longitudes
	noData       string    // "" if there is no marker
	scale, shift float64   // from stored numbers to values
}

const (
	// outlineSteps is the number of points on each side of an Outline.
	outlineSteps = 16
	// concurrency is the number of GDAL programs that one call runs at once.
	concurrency  = 4
	rasterRemedy = "give a whole GeoTIFF, NetCDF, ESRI ASCII or XYZ file, or convert it to GeoTIFF"
)

var (
	// selfContained formats hold their own cells. An uploaded study may use only these.
	selfContained = []string{"GTiff", "COG", "AAIGrid", "netCDF", "GSAG", "GSBG", "GS7BG", "SRTMHGT", "DTED", "USGSDEM", "ENVI", "EHdr", "MEM"}
	rasterDrivers = append([]string{
		"VRT", "HFA", "AIG", "BAG", "S102", "HDF5", "HDF5Image", "HDF4", "HDF4Image", "GPKG", "GRASSASCIIGrid", "GMT", "GRIB", "JP2OpenJPEG",
		"PNG", "SAGA", "RST", "ERS", "PCIDSK", "PCRaster", "ILWIS", "RRASTER", "BT", "HF2", "ZMap", "GXF", "NWT_GRD", "SIGDEM", "JDEM",
		"SDTS", "ACE2", "GTX", "BYN", "ISG", "Leveller", "Terragen", "RMF", "NITF", "GenBin", "KRO", "LAN", "BLX",
	}, selfContained...)
)

// OpenRasters opens files together. Each problem's key starts with its file's index.
func OpenRasters(ctx context.Context, files []RasterFile) ([]*Raster, error) {
	rasters, errs := make([]*Raster, len(files)), make([]error, len(files))
	var group errgroup.Group
	group.SetLimit(concurrency)
	for i, file := range files {
		group.Go(func() error {
			if rasters[i], errs[i] = OpenRaster(ctx, file); valid.IsBadInput(errs[i]) {
				return nil
			}
			return errs[i]
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var problems valid.Problems
	for i, err := range errs {
		problems.Nest(strconv.Itoa(i), err)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return rasters, nil
}

// OpenRaster finds where a grid lies and what its numbers mean.
func OpenRaster(ctx context.Context, file RasterFile) (*Raster, error) {
	if err := file.validate(); err != nil {
		return nil, err
	}
	r := &Raster{File: file.File, keys: file, source: file.File.absolute()}
	var crs system
	var err error
	if file.CRS != "" {
		if crs, err = lookUpCRS(ctx, file.CRS); err != nil {
			return nil, err
		}
	}
	if isSoundings(file.File) {
		err = r.openSoundings(ctx, &crs)
	} else {
		err = r.openGrid(ctx, &crs)
	}
	if err != nil {
		return nil, err
	}
	if err := r.place(ctx, crs); err != nil {
		return nil, err
	}
	return r, nil
}

// description is the part of gdalinfo's report that matters here.
type description struct {
	Size             [2]int
	GeoTransform     []float64
	CoordinateSystem struct{ WKT string }
	Metadata         map[string]any
	Bands            []band
}

func (r *Raster) drivers() []string {
	if r.File.folder != "" {
		return selfContained
	}
	return rasterDrivers
}

func (r *Raster) describe(ctx context.Context) (*description, error) {
	out, err := r.File.run(ctx, gdal.Command{Program: "gdalinfo", Args: []string{"-json", "-nofl", "-norat", "-noct", "-nogcp", r.source}, Drivers: r.drivers()}, rasterRemedy)
	if err != nil {
		return nil, err
	}
	var d description
	if err := json.Unmarshal(out, &d); err != nil {
		return nil, r.File.problemf(0, "has a damaged header; %s", rasterRemedy)
	}
	return &d, nil
}

func (r *Raster) openGrid(ctx context.Context, crs *system) error {
	if err := r.screen(); err != nil {
		return err
	}
	d, err := r.describe(ctx)
	if err == nil && len(d.Bands) == 0 {
		if err = r.chooseVariable(metadata(d.Metadata, "SUBDATASETS")); err == nil {
			d, err = r.describe(ctx)
		}
	}
	if err != nil {
		return err
	}
	if err := r.chooseBand(d); err != nil {
		return err
	}
	t := d.GeoTransform
	r.described = d
	if len(t) != 6 || slices.Equal(t, []float64{0, 1, 0, 0, 0, 1}) || !(t[1]*t[5]-t[2]*t[4] != 0) {
		return r.File.problemf(0, "does not say where its cells lie, or they are unevenly spaced; export it as a georeferenced grid")
	}
	nx, ny := float64(d.Size[0]), float64(d.Size[1])
	corner := func(i, j float64) orb.Point { return orb.Point{t[0] + i*t[1] + j*t[2], t[3] + i*t[4] + j*t[5]} }
	box := orb.MultiPoint{corner(0, 0), corner(nx, 0), corner(0, ny), corner(nx, ny)}.Bound()
	r.Frame = geo.Frame{X0: box.Min[0], Y0: box.Min[1], DX: math.Hypot(t[1], t[4]), DY: math.Hypot(t[2], t[5])}
	r.Frame.NX, r.Frame.NY = int(math.Round((box.Max[0]-box.Min[0])/r.Frame.DX)), int(math.Round((box.Max[1]-box.Min[1])/r.Frame.DY))

	own, named := systemOf(d.CoordinateSystem.WKT)
	if !named && d.inDegrees() {
		own, named = wgs84, true
	}
	switch {
	case crs.definition == "" && !named:
		return keyProblemf("crs", "is missing, and %s names no coordinate system; %s", r.File, crsHint(box.Center()))
	case crs.definition == "":
		*crs = own
	case named && own.name != crs.name:
		r.Notes = append(r.Notes, fmt.Sprintf("the crs key overrides the file's own, %s", own.name))
	}
	return nil
}

// inDegrees reports whether a NetCDF file says that its x axis is longitude.
func (d *description) inDegrees() bool {
	for key, value := range metadata(d.Metadata, "") {
		if strings.HasSuffix(key, "#units") && (value == "degrees_east" || value == "degree_east") {
			return true
		}
	}
	return false
}

func metadata(domains map[string]any, domain string) map[string]string {
	items := map[string]string{}
	all, _ := domains[domain].(map[string]any)
	for key, value := range all {
		items[key], _ = value.(string)
	}
	return items
}

// heightVariables are the names that public grids give their heights.
var heightVariables = []string{"elevation", "z", "Band1", "topo", "altitude", "height", "depth", "bathymetry"}

func (r *Raster) chooseVariable(subdatasets map[string]string) error {
	sources := map[string]string{}
	for key, source := range subdatasets {
		if strings.HasSuffix(key, "_NAME") {
			sources[strings.TrimLeft(source[strings.LastIndex(source, ":")+1:], "/")] = source
		}
	}
	names := slices.Sorted(maps.Keys(sources))
	likely := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(heightVariables, name) })
	name := r.keys.Variable
	if name == "" && len(likely) == 1 {
		name = likely[0]
	}
	if len(names) == 0 {
		return r.File.problemf(0, "holds no grid; %s", rasterRemedy)
	} else if sources[name] == "" {
		return keyProblemf("variable", "%s holds the grids %s; name one of them as variable%s", r.File, strings.Join(names, ", "), valid.Suggest(name, names))
	}
	r.source, r.Notes = sources[name], append(r.Notes, "variable "+name)
	return nil
}

func (r *Raster) bandNumber() int { return cmp.Or(r.keys.Band, 1) }
