package geo

import (
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/portrisk/portrisk/internal/raster"
)

// Sea marks the cells of a terrain that are at or below a level and joined to the grid's edge or to a
// gap in the data that reaches it. Where there are none, the largest body of water is the sea. Hollows are land.
func (g *Grid) Sea(level float64) []bool {
	shape := g.shape()
	low := shape.Mask(func(k int) bool { return g.Values[k] <= float32(level) })
	outside := shape.Connected(shape.Mask(func(k int) bool { return raster.Missing(g.Values[k]) }), shape.OnEdge)
	sea := shape.Connected(low, func(k int) bool {
		for n := range shape.Around(k) {
			if outside[n] {
				return true
			}
		}
		return shape.OnEdge(k)
	})
	if slices.Contains(sea, true) {
		return sea
	}
	labels, count := shape.Regions(low)
	sizes := make([]int, count+1)
	for _, label := range labels {
		sizes[label]++
	}
	sizes[0] = 0
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	return shape.Mask(func(k int) bool { return low[k] && labels[k] == largest })
}

// Freeboard returns a terrain's height above a level, with only the cells of sea below zero.
// Its zero contour is the shoreline, with the land on its left.
func (g *Grid) Freeboard(level float64, sea []bool) *Grid {
	const least = 0.01
	out := NewGrid(g.Frame, 0)
	for k, z := range g.Values {
		if height := z - float32(level); sea[k] {
			out.Values[k] = min(height, -least)
		} else {
			out.Values[k] = max(height, least)
		}
	}
	return out
}

// A Transect is a straight line from a point, along a bearing in degrees clockwise from north.
type Transect struct {
	Origin  orb.Point
	Bearing float64
}

// Direction returns the transect's unit vector.
func (t Transect) Direction() (east, north float64) { return math.Sincos(t.Bearing * degree) }

// Normals returns transects to the left of a line, from end to end and at most spacing apart. Each is
// normal to the chord that reaches the window to either side, or an eighth of the way round a short ring.
func Normals(line orb.LineString, spacing, window float64) []Transect {
	along := make([]float64, len(line))
	for i := 1; i < len(line); i++ {
		along[i] = along[i-1] + planar.Distance(line[i-1], line[i])
	}
	if len(line) < 2 || along[len(line)-1] == 0 {
		return nil
	}
	length, closed := along[len(line)-1], line[0] == line[len(line)-1]
	if closed {
		window = min(window, length/8)
	}
	at := func(distance float64) orb.Point {
		if closed {
			distance = math.Mod(distance+length, length)
		}
		i := sort.SearchFloat64s(along, min(distance, length))
		if i == 0 {
			return line[0]
		}
		a, b, share := line[i-1], line[i], (min(distance, length)-along[i-1])/(along[i]-along[i-1])
		return orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
	}
	normals := make([]Transect, int(math.Ceil(length/spacing))+1)
	for i := range normals {
		distance := length * float64(i) / float64(len(normals)-1)
		behind, ahead := at(distance-window), at(distance+window)
		bearing := math.Atan2(behind[1]-ahead[1], ahead[0]-behind[0]) / degree
		normals[i] = Transect{at(distance), math.Mod(bearing+360, 360)}
	}
	return normals
}
