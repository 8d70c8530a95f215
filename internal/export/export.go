// Package export writes a stored run in the formats that GIS programs and spreadsheets open.
package export

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/internal/valid"
	"github.com/portrisk/portrisk/tiles"
)

// A Request picks a format, and for some formats a part of the run.
type Request struct {
	Format string `json:"format"` // a file's extension, without the point
	// Layer is the one table of a GeoJSON or CSV file. The default is the assets.
	Layer string `json:"layer,omitempty"`
	// Scenario limits a layer to one scenario. With Quantity it picks the raster of a GeoTIFF.
	Scenario string `json:"scenario,omitempty"`
	Quantity string `json:"quantity,omitempty"`
}

// A job is one export under way.
type job struct {
	Request
	store   *store.Store
	run     *store.Run
	scratch string
}

type format struct {
	name, mediaType string
	write           func(job, context.Context, io.Writer) error
}

var formats = []format{
	{"gpkg", "application/geopackage+sqlite3", job.geoPackage},
	{"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", job.workbook},
	{"pmtiles", "application/vnd.pmtiles", job.pmtiles},
	{"geojson", "application/geo+json", job.geoJSON},
	{"csv", "text/csv; charset=utf-8", job.csv},
	{"tif", "image/tiff; application=geotiff; profile=cloud-optimized", job.geoTIFF},
}

// Formats lists the extensions that Write knows.
func Formats() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

func (r Request) format() format {
	return formats[slices.Index(Formats(), r.Format)]
}

// MediaType returns the type of a resolved request's file.
func (r Request) MediaType() string { return r.format().mediaType }

// FileName suggests a name for a resolved request's file.
func (r Request) FileName(study string) string {
	parts := slices.DeleteFunc([]string{study, r.Layer, r.Scenario, r.Quantity}, func(part string) bool { return part == "" })
	return strings.Join(parts, "-") + "." + r.Format
}

// List returns every file that a run can give.
func List(run *store.Run) []Request {
	all := []Request{{Format: "gpkg"}, {Format: "xlsx"}, {Format: "pmtiles"}}
	for _, layer := range tableNames(run) {
		all = append(all, Request{Format: "geojson", Layer: layer}, Request{Format: "csv", Layer: layer})
	}
	for _, raster := range run.Rasters {
		all = append(all, Request{Format: "tif", Scenario: raster.Scenario, Quantity: raster.Quantity})
	}
	return all
}

// Resolve fills in a request's defaults, and refuses one that the run cannot meet.
func (r Request) Resolve(run *store.Run) (Request, error) {
	var problems valid.Problems
	unused := func(key, value string) {
		if value != "" {
			problems.Addf(key, "has no use in a .%s file; leave it out", r.Format)
		}
	}
	switch r.Format {
	case "tif":
		unused("layer", r.Layer)
		problems.Nest("", r.resolveRaster(run))
	case "geojson", "csv":
		r.Layer = cmp.Or(r.Layer, assetLayer)
		problems.OneOf("layer", r.Layer, tableNames(run)...)
		unused("quantity", r.Quantity)
		if r.Scenario != "" {
			problems.OneOf("scenario", r.Scenario, Scenarios(run, r.Layer)...)
		}
	default:
		problems.OneOf("format", r.Format, Formats()...)
		unused("layer", r.Layer)
		unused("scenario", r.Scenario)
		unused("quantity", r.Quantity)
	}
	return r, problems.Err()
}

// resolveRaster takes the depth by default, and the scenario if only one has the quantity.
func (r *Request) resolveRaster(run *store.Run) error {
	r.Quantity = cmp.Or(r.Quantity, result.Depth)
	var quantities, scenarios []string
	for _, raster := range run.Rasters {
		if quantities = append(quantities, raster.Quantity); raster.Quantity == r.Quantity {
			scenarios = append(scenarios, raster.Scenario)
		}
	}
	var problems valid.Problems
	switch {
	case scenarios == nil:
		problems.OneOf("quantity", r.Quantity, slices.Compact(slices.Sorted(slices.Values(quantities)))...)
	case r.Scenario == "" && len(scenarios) == 1:
		r.Scenario = scenarios[0]
	case r.Scenario == "":
		problems.Addf("scenario", "is needed for %s; name one of %s", r.Quantity, strings.Join(scenarios, ", "))
	case slices.Equal(scenarios, []string{""}):
		problems.Addf("scenario", "has no use with %s; leave it out", r.Quantity)
	default:
		problems.OneOf("scenario", r.Scenario, scenarios...)
	}
	return problems.Err()
}

// Write writes one file of a run.
func Write(ctx context.Context, w io.Writer, s *store.Store, run *store.Run, r Request) error {
	r, err := r.Resolve(run)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "portrisk-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	buffered := bufio.NewWriter(w)
	if err := r.format().write(job{r, s, run, scratch}, ctx, buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

func (j job) pmtiles(ctx context.Context, w io.Writer) error {
	return tiles.New(j.store, 1<<20).WritePMTiles(ctx, w, j.run)
}
