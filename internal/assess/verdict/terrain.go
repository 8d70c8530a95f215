package verdict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/geo"
	"github.com/portrisk/portrisk/internal/assess/water"
	"github.com/portrisk/portrisk/internal/assess/zones"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// terrainAgreement is the check that an asset has only where its section contradicts the study's terrain or sea.
var terrainAgreement = structures.Check{Name: "terrain_agreement", Scenario: structures.Static, Clause: "Code 889", Screening: true}

// seaDetails names an asset's sea among its workings, where a what-if finds it.
const seaDetails = "sea"

// A sea is the study's at a structure.
type sea struct {
	Level float64 `json:"level_m"`
	// Bed is nil off the terrain.
	Bed *float64 `json:"bed_m,omitempty"`
}

// Terrain holds each structure's section against the study's terrain and sea level.
func Terrain(_ context.Context, s *study.Study, run *result.Run) error {
	for i := range run.Assets {
		asset := &run.Assets[i]
		section, ok := s.Sections[asset.Section].Section.(structures.Grounded)
		if !ok {
			continue
		}
		there := sea{Level: s.SeaLevel}
		if bed := bedBeside(s.Ground, s.Projection.ToMetres(asset.Geometry), section.Subsoil().Reach); !math.IsInf(bed, 1) {
			there.Bed = new(math.Round(100*bed) / 100)
		}
		asset.Details[seaDetails] = there
		Refit(asset, s.Sections[asset.Section].Section)
	}
	return nil
}

// Refit holds a section against the sea that Terrain found at an asset, in place of the section before it.
func Refit(asset *result.Asset, section structures.Section) {
	s, found := Detail[sea](asset, seaDetails)
	grounded, ok := section.(structures.Grounded)
	if !found || !ok {
		return
	}
	asset.Checks = slices.DeleteFunc(asset.Checks, func(c structures.Check) bool { return c.Name == terrainAgreement.Name })
	bed := math.Inf(1)
	if s.Bed != nil {
		bed = *s.Bed
	}
	if misfit := grounded.Subsoil().Misfit(s.Level, bed); misfit != "" {
		asset.Checks = append(asset.Checks, terrainAgreement.Unassessed(misfit))
	}
}

// bedBeside returns the lowest that the terrain surely lies within a reach of a shape, or +Inf off the terrain.
// It looks square to a line, and not past its ends, where the next berth may be deeper.
func bedBeside(ground *geo.Grid, shape orb.Geometry, reach float64) float64 {
	var transects []geo.Transect
	lines, _ := water.Parts(shape)
	for _, line := range lines {
		transects = append(transects, geo.Normals(line, ground.DX, ground.DX)...)
	}
	if len(transects) == 0 {
		zones.Visit(shape, ground.DX, func(p orb.Point) {
			for bearing := 0.0; bearing < 180; bearing += 30 {
				transects = append(transects, geo.Transect{Origin: p, Bearing: bearing})
			}
		})
	}
	bed := math.Inf(1)
	for _, t := range transects {
		east, north := t.Direction()
		for _, share := range []float64{-1, -0.5, 0, 0.5, 1} {
			if z := highestAround(ground, orb.Point{t.Origin[0] + share*reach*east, t.Origin[1] + share*reach*north}); z < bed {
				bed = z
			}
		}
	}
	return bed
}

// highestAround returns the highest of the four cells round a point, for a grid does not say how the ground
// runs between them. It leaves out those with no data, and is NaN if none has any.
func highestAround(ground *geo.Grid, p orb.Point) float64 {
	i, j, _ := ground.Cell(orb.Point{p[0] - ground.DX/2, p[1] - ground.DY/2})
	return slices.MaxFunc([]float64{ground.At(i, j), ground.At(i+1, j), ground.At(i, j+1), ground.At(i+1, j+1)}, cmp.Compare[float64]) // which ranks NaN lowest
}
