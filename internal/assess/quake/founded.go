package quake

import (
	"slices"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
)

// RockContradicted reports whether an asset is said to be founded on rock where its site shows soil.
func RockContradicted(s *study.Study, asset *result.Asset) bool {
	if asset.Attributes["foundation_soil"] != "rock" {
		return false
	}
	depth, _ := asset.Attributes["foundation_depth_m"].(float64)
	names := []string{asset.Site}
	for _, shaking := range asset.Earthquake {
		names = append(names, shaking.Site)
	}
	return slices.ContainsFunc(names, func(name string) bool { return soilAt(s.Sites[name], depth) })
}

// soilAt reports whether a site's boring, or with none its class, shows soil at a depth.
func soilAt(site study.Site, depth float64) bool {
	const rock, refusal = 750, 50 // m/s, blows
	if len(site.Layers) == 0 {
		return site.SoilClass != "" && site.SoilClass != seismic.SoilI
	}
	for _, layer := range site.Layers {
		if depth -= layer.Thickness; depth < 0 {
			return layer.Velocity < rock || layer.Blows != nil && *layer.Blows < refusal
		}
	}
	return site.Rock == nil || site.Rock.Velocity < rock
}
