package read

import (
	"cmp"
	"context"
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/gdal"
)

// Read returns the whole raster on its own Frame, with NaN where it has no data.
func (r *Raster) Read(ctx context.Context) (*geo.Grid, error) {
	stored := r.Frame
	stored.X0 -= r.turns
	g, err := r.warp(ctx, stored, "-r", "near")
	if err != nil {
		return nil, err
	}
	if err := r.findMarker(g); err != nil {
		return nil, err
	}
	g.Frame = r.Frame
	r.convert(g)
	return g, nil
}

// Classes returns the value at the centre of each cell of a frame, for numbers that must not be blended.
func (r *Raster) Classes(ctx context.Context, frame geo.Frame, crs string) (*geo.Grid, error) {
	args, err := r.reprojection(frame, crs)
	if err != nil {
		return nil, err
	}
	g, err := r.warp(ctx, frame, append(args, "-r", "near")...)
	if err == nil {
		r.convert(g)
	}
	return g, err
}

// Sample returns the field in each cell of a frame in a CRS, with NaN where a raster has no data.
func (f Field) Sample(ctx context.Context, frame geo.Frame, crs string) (*geo.Grid, error) {
	if f.Value != nil {
		return geo.NewGrid(frame, *f.Value), nil
	}
	r, err := OpenRaster(ctx, f.RasterFile)
	if err != nil {
		return nil, err
	}
	return r.resample(ctx, frame, crs)
}

// coarsening returns the size of a frame's cells over that of the raster's.
func (r *Raster) coarsening(frame geo.Frame, crs string) float64 {
	area := frame.DX * frame.DY
	switch crs {
	case r.CRS:
		return math.Sqrt(area / (r.Frame.DX * r.Frame.DY))
	case LonLat:
		return metresPerDegree * math.Sqrt(area*math.Cos(frame.Bound().Center()[1]*math.Pi/180)) / r.Cell
	}
	return math.Sqrt(area) / r.Cell
}

// reprojection returns gdalwarp's arguments for taking the raster to a CRS.
func (r *Raster) reprojection(frame geo.Frame, crs string) ([]string, error) {
	if (r.CRS == Local) != (crs == Local) {
		return nil, r.File.problemf(0, "cannot be laid over the other grids, since only some are in local metres; give each its true crs, or all crs: local")
	}
	if crs == Local {
		return nil, nil
	}
	tolerance := 0.01 * min(1, r.coarsening(frame, crs)) // in the raster's cells
	args := []string{"-s_srs", r.CRS, "-t_srs", crs, "-novshift", "-et", decimal(tolerance)}
	if r.Geographic {
		args = append(args, "--config", "CENTER_LONG", decimal(r.Frame.Bound().Center()[0]-r.turns))
	}
	return args, nil
}

// resample interpolates bilinearly, or averages where the frame's cells are half as large again.
func (r *Raster) resample(ctx context.Context, frame geo.Frame, crs string) (*geo.Grid, error) {
	args, err := r.reprojection(frame, crs)
	if err != nil {
		return nil, err
	}
	method := []string{"-r", "bilinear", "-wo", "XSCALE=1", "-wo", "YSCALE=1"}
	if r.coarsening(frame, crs) >= 1.5 {
		method = []string{"-r", "average"}
	}
	// Blending would disguise an undeclared no-data marker, so it is sought in each cell's least number.
	seek := func() error {
		least, err := r.warp(ctx, frame, slices.Concat(args, []string{"-r", "min"})...)
		if err != nil {
			return err
		}
		return r.findMarker(least)
	}
	var group errgroup.Group
	if r.noData == "" {
		group.Go(seek)
	}
	g, err := r.warp(ctx, frame, slices.Concat(args, method)...)
	if err := cmp.Or(err, group.Wait()); err != nil {
		return nil, err
	}
	if r.noData != "" && r.keys.NoData != "none" && slices.ContainsFunc(g.Values, func(v float32) bool { return v < -200 }) {
		err = seek()
	}
	if err := cmp.Or(err, r.findMarker(g)); err != nil {
		return nil, err
	}
	r.convert(g)
	return g, nil
}

// warp returns the stored numbers on a frame. GDAL reads only the window of the file that it needs.
func (r *Raster) warp(ctx context.Context, frame geo.Frame, args ...string) (*geo.Grid, error) {
	if cells := float64(frame.NX) * float64(frame.NY); cells > maxGridCells || frame.NX < 1 || frame.NY < 1 {
		return nil, r.File.problemf(0, "would be read as %d × %d cells, and the limit is %d million; cut it to the area of interest, or use larger cells", frame.NX, frame.NY, maxGridCells/1_000_000)
	}
	scratch, err := os.MkdirTemp("", "portrisk-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	source, drivers, err := r.stage(scratch)
	if err != nil {
		return nil, err
	}
	box, out := frame.Bound(), filepath.Join(scratch, "out.bin")
	args = slices.Concat(args, []string{
		"-q", "-of", "ENVI", "-ot", "Float32", "-dstnodata", "nan", "-nomd", "-ovr", "NONE", "-ts", strconv.Itoa(frame.NX), strconv.Itoa(frame.NY),
		"-te", decimal(box.Min[0]), decimal(box.Min[1]), decimal(box.Max[0]), decimal(box.Max[1]),
	})
	if r.keys.NoData != "" {
		args = append(args, "-srcnodata", r.keys.NoData)
	}
	if _, err := r.File.run(ctx, gdal.Command{Program: "gdalwarp", Args: append(args, source, out), Drivers: drivers, Scratch: scratch}, rasterRemedy); err != nil {
		return nil, err
	}
	return gdal.ReadGrid(out, frame)
}

// stage returns what gdalwarp is to open. That takes every band and knows one no-data marker, so a
// virtual raster in the scratch folder picks the band, and turns the file's marker into the user's.
func (r *Raster) stage(scratch string) (source string, drivers []string, err error) {
	if r.gridded != nil {
		source, err = gdal.WriteGrid(filepath.Join(scratch, "soundings"), r.gridded)
		return source, r.drivers(), err
	}
	d := r.described
	if len(d.Bands) == 1 && (r.ownNoData == "" || r.ownNoData == r.noData) {
		return r.source, r.drivers(), nil
	}
	element := func(name, value string) string {
		if value == "" || value == "none" {
			return ""
		}
		return fmt.Sprintf("<%s>%s</%[1]s>", name, html.EscapeString(value))
	}
	transform := strings.ReplaceAll(strings.Trim(fmt.Sprint(d.GeoTransform), "[]"), " ", ",")
	virtual := fmt.Sprintf(`<VRTDataset rasterXSize="%d" rasterYSize="%d">%s<VRTRasterBand dataType="Float64" band="1">%s<ComplexSource>%s<SourceBand>%d</SourceBand>%s</ComplexSource></VRTRasterBand></VRTDataset>`,
		d.Size[0], d.Size[1], element("GeoTransform", transform), element("NoDataValue", r.noData), element("SourceFilename", r.source), r.bandNumber(), element("NODATA", r.ownNoData))
	source = filepath.Join(scratch, "band.vrt")
	return source, append([]string{"VRT"}, r.drivers()...), os.WriteFile(source, []byte(virtual), 0o600)
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
