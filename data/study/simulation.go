package study

import (
	"cmp"
	"context"
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/hazard/source"
	"github.com/portrisk/portrisk/internal/valid"
)

// A Simulation asks for a tsunami to be simulated. With no source of its own, it runs the design wave
// of the scenario's amplitude.
type Simulation struct {
	Faults []source.Fault `json:"faults,omitempty"`
	// InitialSurface lifts the sea alone at the start, and Uplift the ground too.
	InitialSurface *read.RasterFile `json:"initial_surface,omitempty"`
	Uplift         *read.RasterFile `json:"uplift,omitempty"`
	Series         *Series          `json:"series,omitempty"`
	// From is the bearing that a design wave or a series comes from. If nil, the bathymetry decides.
	From *float64 `json:"from_deg,omitempty"`

	Resolution
	Gauges []Gauge `json:"gauges,omitempty"`

	// SurfaceRaster and UpliftRaster are the opened files of InitialSurface and Uplift.
	SurfaceRaster *read.Raster `json:"-"`
	UpliftRaster  *read.Raster `json:"-"`
}

// A Resolution sets what a simulation costs. A zero leaves the choice to the program.
type Resolution struct {
	Duration  float64 `json:"duration_s,omitempty"`
	Cell      float64 `json:"cell_m,omitempty"` // over the area
	OceanCell float64 `json:"ocean_cell_m,omitempty"`
}

// A Gauge is a named place whose water is recorded through time.
type Gauge struct {
	Name     string    `json:"name" required:"true"`
	Position orb.Point `json:"position" required:"true"`
}

// A Series is a wave given as a table of seconds and metres above the still sea.
type Series struct {
	File read.Path `json:"file" required:"true"`
	// Measured says that the heights include what the coast reflects, as a gauge's do.
	Measured bool `json:"measured,omitempty"`

	Times   []float64 `json:"-"`
	Heights []float64 `json:"-"`
}

// Read fills Times and Heights from the file, leaving out the rows with a gap.
func (s *Series) Read() error {
	rows, err := read.Series(s.File)
	if err != nil {
		return err
	}
	var problems valid.Problems
	if len(rows[0]) != 2 {
		problems.Addf("file", "%s has %d columns; give two, of seconds and of metres above the still sea", s.File, len(rows[0]))
		return problems
	}
	s.Times, s.Heights = nil, nil
	for _, row := range rows {
		switch last := len(s.Times) - 1; {
		case math.IsNaN(row[0] + row[1]):
			continue
		case last >= 0 && row[0] <= s.Times[last]:
			problems.Addf("file", "%s has %g s after %g s; sort the rows by time, and give each time once", s.File, row[0], s.Times[last])
			return problems
		case math.Abs(row[1]) > 50:
			problems.Addf("file", "%s has a height of %g at %g s; give metres above the still sea", s.File, row[1], row[0])
			return problems
		}
		s.Times, s.Heights = append(s.Times, row[0]), append(s.Heights, row[1])
	}
	if len(s.Times) < 2 || s.Times[len(s.Times)-1] <= 0 {
		problems.Addf("file", "%s has no wave after 0 s; give two or more rows, in seconds from the start", s.File)
	}
	return problems.Err()
}

// Displaced reports whether the wave starts within the terrain, and does not come in from its edge.
func (s *Simulation) Displaced() bool {
	return len(s.Faults) > 0 || s.InitialSurface != nil || s.Uplift != nil
}

// Imported names another model's rasters of a tsunami.
type Imported struct {
	Depth    read.RasterFile  `json:"depth_m" required:"true"`
	Velocity *read.RasterFile `json:"velocity_m_s,omitempty"`
	Arrival  *read.RasterFile `json:"arrival_s,omitempty"`
	// NoDataIsDry reads a cell with no depth, within the raster's extent, as dry and not as unknown.
	NoDataIsDry bool `json:"no_data_is_dry,omitempty"`
	// Unsheltered says that the rasters owe nothing to a breakwater or barrier that may fail.
	Unsheltered bool `json:"unsheltered,omitempty"`

	// The rasters on the frame of Ground, or nil.
	DepthGrid    *geo.Grid `json:"-"`
	VelocityGrid *geo.Grid `json:"-"`
	ArrivalGrid  *geo.Grid `json:"-"`
	// DepthCell is the size of the depth file's own cells, in metres.
	DepthCell float64 `json:"-"`
}

// mostSimulatedCells bounds the finest grid, at about 80 bytes a cell.
const mostSimulatedCells = 40e6

// simulation checks a scenario's simulation, and reads its files. amplitude is the scenario's.
func (l *loader) simulation(ctx context.Context, key string, s *Simulation, amplitude float64) {
	if !l.doc.Sound(key) {
		return
	}
	l.resolution(key, s.Resolution)
	l.faults(key+".faults", s.Faults)
	s.SurfaceRaster = l.displacement(ctx, key+".initial_surface", s.InitialSurface)
	s.UpliftRaster = l.displacement(ctx, key+".uplift", s.Uplift)
	switch {
	case s.Series != nil && s.Displaced():
		l.problems.Addf(key+".series", "cannot join faults, initial_surface or uplift; give it a scenario of its own")
	case s.Series != nil:
		l.problems.Nest(key+".series", s.Series.Read())
	case !s.Displaced() && amplitude == 0:
		l.problems.Addf(key, "has no source; give faults, initial_surface, uplift or series, or the scenario's amplitude_m for the design wave")
	}
	if s.From != nil {
		if l.problems.Within(key+".from_deg", *s.From, 0, 360); s.Displaced() {
			l.problems.Addf(key+".from_deg", "has no use with a source inside the terrain; remove it")
		}
	}
	names := map[string]bool{}
	for i := range s.Gauges {
		g := &s.Gauges[i]
		if names[g.Name] {
			l.problems.Addf(valid.Key(key, "gauges", i, "name"), "%q is taken; give each gauge its own", g.Name)
		}
		names[g.Name] = true
		l.onTerrain(valid.Key(key, "gauges", i, "position"), &g.Position)
	}
}

func (l *loader) resolution(key string, r Resolution) {
	if r.Duration != 0 {
		l.problems.Within(key+".duration_s", r.Duration, 60, 72*3600)
	}
	if r.OceanCell != 0 {
		l.problems.Within(key+".ocean_cell_m", r.OceanCell, max(r.Cell, 10), 50_000)
	}
	if r.Cell != 0 && l.Ground != nil {
		area := areaOf(l.Ground.Bound())
		l.problems.Within(key+".cell_m", r.Cell, math.Ceil(math.Sqrt(area/mostSimulatedCells)), math.Ceil(math.Sqrt(area)/4))
	}
}

func (l *loader) faults(key string, faults []source.Fault) {
	for i := range faults {
		l.problems.Nest(valid.Key(key, i), faults[i].Validate())
		l.onTerrain(valid.Key(key, i, "top_centre"), &faults[i].TopCentre)
	}
}

// onTerrain requires a longitude and latitude within some terrain file, and makes the longitude run on from the projection's.
func (l *loader) onTerrain(key string, p *orb.Point) {
	if l.Ground == nil {
		return
	}
	for _, r := range l.Rasters {
		if r.Bounds.Contains(orb.Point{r.Bounds.Center()[0] + math.Remainder(p[0]-r.Bounds.Center()[0], 360), p[1]}) {
			p[0] -= 360 * math.Round((p[0]-l.Projection.Lon)/360)
			return
		}
	}
	l.problems.Addf(key, "is %v, outside the terrain; give longitude and then latitude, and list a grid of the sea bed that reaches there", *p)
}

func (l *loader) displacement(ctx context.Context, key string, file *read.RasterFile) *read.Raster {
	if file == nil {
		return nil
	}
	r, err := read.OpenRaster(ctx, *file)
	if l.problems.Nest(key, err); err != nil {
		return nil
	}
	if r.CRS == read.Local {
		l.problems.Addf(key+".crs", "is local, but a study needs a place on Earth; give the grid's system")
		return nil
	}
	l.onTerrain(key, new(r.Bounds.Center()))
	return r
}

// imported reads another model's rasters.
func (l *loader) imported(ctx context.Context, key string, in *Imported) {
	if !l.doc.Sound(key) || l.Ground == nil {
		return
	}
	in.DepthGrid, in.DepthCell = l.importedGrid(ctx, key+".depth_m", &in.Depth, 200, "metres above the ground", in.NoDataIsDry)
	in.VelocityGrid, _ = l.importedGrid(ctx, key+".velocity_m_s", in.Velocity, 50, "metres a second", false)
	in.ArrivalGrid, _ = l.importedGrid(ctx, key+".arrival_s", in.Arrival, 72*3600, "seconds after the earthquake", false)
}

// importedGrid returns a raster on the frame of Ground, and the size of its own cells.
func (l *loader) importedGrid(ctx context.Context, key string, file *read.RasterFile, most float64, unit string, gapIsZero bool) (*geo.Grid, float64) {
	if file == nil {
		return nil, 0
	}
	keys := *file
	keys.Positive = cmp.Or(keys.Positive, "up") // a flood's depth is no sea bed's
	r, err := read.OpenRaster(ctx, keys)
	if l.problems.Nest(key, err); err != nil {
		return nil, 0
	}
	// Blending would wear down the peaks, and mix times with the mark of a dry cell.
	g, err := r.Classes(ctx, l.Ground.Frame, l.Projection.Proj4())
	if l.problems.Nest(key, err); err != nil {
		return nil, 0
	}
	if gapIsZero {
		extent := l.Projection.ToMetres(r.Outline).(orb.Ring)
		for k, v := range g.Values {
			if math.IsNaN(float64(v)) && planar.RingContains(extent, g.Centre(k%g.NX, k/g.NX)) {
				g.Values[k] = 0
			}
		}
	}
	switch low, high, missing := heightRange(g); {
	case missing == len(g.Values):
		l.problems.Addf(key, "%s has no data over the area; check its crs", file.File)
	case low < 0 || high > most:
		l.problems.Addf(key, "%s runs from %.4g to %.4g; give %s, with scale to convert them and no_data for a marker", file.File, low, high, unit)
	}
	return g, r.Cell
}
