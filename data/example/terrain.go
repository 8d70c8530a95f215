package example

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/paulmach/orb"
)

func init() { generators = append(generators, writeTerrain) }

// writeTerrain writes three nested grids, as a user would have them: the gulf, the shelf and the harbour.
func writeTerrain(dir string) error {
	dir = filepath.Join(dir, "terrain")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, grid := range []struct {
		name    string
		area    orb.Bound
		degrees float64
	}{
		{"gulf.asc", orb.Bound{Min: orb.Point{-220e3, -220e3}, Max: orb.Point{220e3, 30e3}}, 0.02},
		{"shelf.asc", orb.Bound{Min: orb.Point{-18e3, -18e3}, Max: orb.Point{18e3, 5e3}}, 0.001},
		{"harbour.asc", harbourArea, 0.0001},
	} {
		if err := os.WriteFile(filepath.Join(dir, grid.name), asciiGrid(grid.area, grid.degrees), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// asciiGrid returns an ESRI ASCII grid of the elevation, in longitude and latitude.
func asciiGrid(area orb.Bound, cell float64) []byte {
	low, high := origin.Inverse(area.Min), origin.Inverse(area.Max)
	west, south := math.Floor(low[0]/cell)*cell, math.Floor(low[1]/cell)*cell
	nx, ny := int((high[0]-west)/cell), int((high[1]-south)/cell)
	text := fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %.6f\nyllcorner %.6f\ncellsize %g\n", nx, ny, west, south, cell)
	for j := ny - 1; j >= 0; j-- {
		for i := range nx {
			place := origin.Forward(orb.Point{west + (float64(i)+0.5)*cell, south + (float64(j)+0.5)*cell})
			text = append(strconv.AppendFloat(text, elevation(place), 'f', 2, 64), ' ')
		}
		text[len(text)-1] = '\n'
	}
	return text
}
