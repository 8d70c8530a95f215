package tsunami

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/raster"
)

// A Coast is a terrain and the tsunami that meets it. Its grids share one frame of square cells, and
// its lines are in that frame's metres.
type Coast struct {
	Ground   *geo.Grid // elevations
	Manning  *geo.Grid
	Runup    *geo.Grid // above SeaLevel, in every cell
	SeaLevel float64   // the elevation of the reference sea level

	// Shoreline may run either way. Wherever it does not follow Ground's own shore, that is used too.
	Shoreline orb.MultiLineString
	// Limit is the mapped inundation limit, if there is one. Outline is the same as the edges of an area,
	// which lies on their left.
	Limit, Outline orb.MultiLineString
	// Fan is the angle from the shore normal to the two other flow directions (§3-7): 22.5° if 0.
	Fan float64
	// Bore asks for the second pass, with α = 1.3 (§2-2-3).
	Bore bool
}

// An Inundation is the worst flow in each cell, over all transects and flow directions. A cell is 0
// where dry and NaN where the terrain gives no answer. In the sea it holds the nearest shoreline's flow,
// with the depth above the sea level.
type Inundation struct {
	Depth        *geo.Grid
	Velocity     *geo.Grid // the design velocity
	MomentumFlux *geo.Grid
	BoreDepth    *geo.Grid // nil without the bore pass
	BoreFlux     *geo.Grid
	Bearing      *geo.Grid // of the inflow; NaN where dry
	// Truncated marks wet cells whose transects left the terrain while still wet.
	Truncated []bool
	Sea       []bool

	Transects          int
	TruncatedTransects int
	// Raised is the most that high ground seaward of the mapped limit raised a transect's run-up.
	Raised float64
	// ShortLimits counts transects that meet the mapped limit on ground over 1 m below the run-up.
	ShortLimits int
	// Undecided counts cells below the run-up that the sea could reach only from outside the terrain.
	Undecided int
}

const (
	// shoreWindow is the length to either side over which the shore's direction is averaged.
	shoreWindow = 150.0
	// channelWidth is the width under which a river or a dock is crossed like land, and casts no transects.
	channelWidth = 150.0
	// openWater is the width of water that ends a transect: what lies beyond has its own shore.
	openWater = 300.0
	// alongshore is the ratio of a transect's length to its distance from the sea, past which it turns inland.
	alongshore = 2.5
	// smoothing is the distance over which neighbouring transects are enveloped.
	smoothing = 100.0
	// streakWidth is the width under which a strip of lesser flow between two transects is filled.
	streakWidth = 240.0
)

// A survey is a coast while its transects are cast.
type survey struct {
	Coast
	raster.Shape
	cell       float64
	sea, open  []bool
	fromSea    []float32 // the distance to open water
	highGround []int32   // the nearest cell above the run-up
	limit      fence
	reach      float64 // the distance inland within which nine transects in ten end
	passes     []*pass
	bearing    []float32
	truncated  []bool
	out        Inundation
}

// Inundate runs the energy grade line along the whole coast, and joins the transects into smooth
// fields that are nowhere below any of them. All ground below the run-up that the sea can reach is wet.
func Inundate(ctx context.Context, c Coast) (*Inundation, error) {
	if c.Ground == nil || c.Manning == nil || c.Runup == nil || c.Manning.Frame != c.Ground.Frame || c.Runup.Frame != c.Ground.Frame {
		return nil, errors.New("the ground, the roughness and the run-up must be grids on one frame")
	}
	s := &survey{Coast: c, Shape: raster.Shape{NX: c.Ground.NX, NY: c.Ground.NY}, cell: c.Ground.DX, limit: newFence(c.Limit, c.Outline)}
	if s.Fan == 0 {
		s.Fan = 22.5
	}
	s.sea = c.Ground.Sea(c.SeaLevel)
	s.open = s.openSea()
	s.fromSea = s.distances(s.open)
	s.highGround = s.Nearest(s.Mask(func(k int) bool { return s.height(k) >= float64(c.Runup.Values[k]) }))
	s.bearing, s.truncated = s.blank(), make([]bool, len(s.sea))
	s.passes = []*pass{s.newPass(designFroude)}
	if c.Bore {
		s.passes = append(s.passes, s.newPass(boreFroude))
	}
	if err := s.castAll(ctx); err != nil {
		return nil, err
	}
	if s.out.Transects == 0 && !slices.Contains(s.sea, true) {
		return nil, errors.New("the terrain has no sea, and no coastline crosses it")
	}
	s.finish()
	return &s.out, ctx.Err()
}

// openSea returns the sea less its narrow channels, unless those are all there is.
func (s *survey) openSea() []bool {
	radius := channelWidth / 2 / s.cell
	nearLand := s.Within(s.Mask(func(k int) bool { return !s.sea[k] && !raster.Missing(s.Ground.Values[k]) }), radius)
	wide := s.Mask(func(k int) bool { return s.sea[k] && !nearLand[k] })
	if !slices.Contains(wide, true) {
		return s.sea
	}
	nearWide := s.Within(wide, radius+1.5)
	return s.Mask(func(k int) bool { return s.sea[k] && nearWide[k] })
}

// distances returns how far each cell is from a mask, or infinity if that is empty.
func (s *survey) distances(mask []bool) []float32 {
	distances := slices.Repeat([]float32{float32(math.Inf(1))}, len(mask))
	for k, n := range s.Nearest(mask) {
		if dx, dy := k%s.NX-int(n)%s.NX, k/s.NX-int(n)/s.NX; n >= 0 {
			distances[k] = float32(s.cell * math.Sqrt(float64(dx*dx+dy*dy)))
		}
	}
	return distances
}

// height returns a cell's ground above the sea level. Flow passes over still water as over level ground.
func (s *survey) height(k int) float64 {
	if height := float64(s.Ground.Values[k]) - s.SeaLevel; height > 0 || !s.sea[k] {
		return height
	}
	return 0
}

func (s *survey) blank() []float32 {
	return slices.Repeat([]float32{raster.NoData}, s.NX*s.NY)
}
