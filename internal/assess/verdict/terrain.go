package verdict

import (
	"context"
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// terrainAgreement is the check that an asset has only where its section contradicts the study's terrain or sea,
// or the terrain shows no sea there.
var terrainAgreement = structures.Check{Name: "terrain_agreement", Scenario: structures.Static, Clause: "Code 889", Screening: true}

// seaDetails names an asset's surroundings among its workings, where a what-if finds them.
const seaDetails = "sea"

// Terrain holds each structure's section against the study's terrain and sea level.
func Terrain(_ context.Context, s *study.Study, run *result.Run) error {
	for i := range run.Assets {
		asset := &run.Assets[i]
		if section, ok := s.Sections[asset.Section].Section.(structures.Grounded); ok {
			asset.Details[seaDetails] = surroundingsOf(s, asset.Geometry, section.Subsoil().Stance)
			Refit(asset, s.Sections[asset.Section].Section)
		}
	}
	return nil
}

// Refit holds a section against the surroundings that Terrain found at an asset, in place of the section before it.
func Refit(asset *result.Asset, section structures.Section) {
	there, found := Detail[structures.Surroundings](asset, seaDetails)
	grounded, ok := section.(structures.Grounded)
	if !found || !ok {
		return
	}
	asset.Checks = slices.DeleteFunc(asset.Checks, func(c structures.Check) bool { return c.Name == terrainAgreement.Name })
	if misfit := grounded.Subsoil().Misfit(there); misfit != "" {
		asset.Checks = append(asset.Checks, terrainAgreement.Unassessed(misfit))
	}
}
