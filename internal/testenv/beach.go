package testenv

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const beachStudy = `# An invented plane beach.
name: beach
sea_level_m: 0
terrain:
  - { file: grids/beach.asc, crs: "EPSG:4326" }
tsunami:
  - { name: design, runup_m: 5 }
earthquake:
  - { name: level-1, level: 1, pga_g: 0.2 }
sites:
  rock: { soil_class: II }
assets:
  - file: assets.csv
sections:
  wall:
    kind: quay
    base_elevation_m: -4
    blocks: [{ height_m: 6, front_m: 0, width_m: 9 }]
    concrete_unit_weight_kn_m3: 22.6
    backfill: { unit_weight_kn_m3: 18, saturated_unit_weight_kn_m3: 20, friction_deg: 40, wall_friction_deg: 15 }
    sea_level_m: 0
    residual_water_level_m: 0
    surcharge_kpa: 10
    base_friction: 0.6
    joint_friction: 0.5
`

const beachAssets = `id,name,kind,section,site,grade,lon,lat,owner
Q1,North quay,quay,wall,rock,A,60.0052,25.008,port
Q2,South quay,quay,wall,rock,A,60.0052,25.002,navy
`

// BeachFiles returns the files of a small invented study, "beach", by name. Its shore runs north along
// 60.005° E from 25° N to 25.01° N, with the land to the east, and it has the quays Q1 and Q2.
func BeachFiles() map[string]string {
	var row strings.Builder
	for i := range 50 {
		fmt.Fprintf(&row, "%.1f ", 0.4*(float64(i)-24.5))
	}
	grid := "ncols 50\nnrows 50\nxllcorner 60\nyllcorner 25\ncellsize 0.0002\n" + strings.Repeat(row.String()+"\n", 50)
	return map[string]string{"study.yaml": beachStudy, "assets.csv": beachAssets, "grids/beach.asc": grid}
}

// WriteStudy writes files into a new folder, and returns the path of its study.yaml.
func WriteStudy(tb testing.TB, files map[string]string) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			tb.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			tb.Fatal(err)
		}
	}
	return filepath.Join(dir, "study.yaml")
}
