package read

import (
	"fmt"
	"math"
	"regexp"
)

// slips lists the values that no true case has and that another unit explains: those above low, up to high.
// The first line that matches gives the message.
var slips = []struct {
	key       *regexp.Regexp
	low, high float64
	unit      string
	factor    float64 // to the key's own unit
}{
	{accelerationKey, 3, 10, "m/s²", 1 / gravity},
	{accelerationKey, 10, 60, "per cent of g", 0.01},
	{accelerationKey, 60, 3000, "cm/s² (gal)", 0.01 / gravity},
	{keyEnding(`(^|\.|saturated_|concrete_|water_)unit_weight_kn_m3`), 0.9, 3, "t/m³", gravity},
	{keyEnding(`unit_weight_kn_m3`), 80, 200, "lb/ft³", 0.157087},
	{keyEnding(`unit_weight_kn_m3`), 200, 4000, "kg/m³", gravity / 1000},
	{keyEnding(`unit_weight_kn_m3`), 4000, 40_000, "N/m³", 0.001},
	{keyEnding(`pile\.diameter_m`), 15, 250, "cm", 0.01},
	{keyEnding(`diameter_m`), 250, 15_000, "mm", 0.001},
	{keyEnding(`(^|\.)wall_m`), 1, 300, "mm", 0.001},
	{keyEnding(`corrosion_m`), 0.1, 50, "mm", 0.001},
	{keyEnding(`youngs_modulus_kpa`), 1, 1000, "GPa", 1e6},
	{keyEnding(`youngs_modulus_kpa`), 1000, 300_000, "MPa", 1000},
	{keyEnding(`youngs_modulus_kpa`), 1e9, 1e12, "Pa", 0.001},
	{keyEnding(`yield_strength_kpa`), 10, 2000, "MPa", 1000},
	{keyEnding(`yield_strength_kpa`), 1e7, 2e9, "Pa", 0.001},
	{keyEnding(`(surcharge|undrained_strength)_kpa`), 4000, 1e6, "Pa", 0.001},
	{keyEnding(`cohesion_kpa`), 1000, 1e6, "Pa", 0.001},
	{keyEnding(`(^|\.)k_kn_m3`), 1, 200, "MN/m³", 1000},
	{keyEnding(`friction_deg`), 0.1, 0.95, "radians", 180 / math.Pi},
	{keyEnding(`eps50`), 0.1, 5, "per cent", 0.01},
	{keyEnding(`(shear_wave_velocity|vs30)_m_s`), 0.03, 5, "km/s", 1000},
	{keyEnding(`blocks\.\d+\.(height|width)_m`), 100, 5000, "cm", 0.01},
	{keyEnding(`(runup|amplitude)_m`), 100, 5000, "cm", 0.01},
	{keyEnding(`^tsunami\.\d+\.period_s`), 2, 119, "minutes", 60},
	{keyEnding(`faults\.\d+\.(length|width)_m`), 1, 999, "km", 1000},
	{keyEnding(`faults\.\d+\.top_depth_m`), 1, 99, "km", 1000},
}

var accelerationKey = keyEnding(`(pga|corrected_acceleration)_g`)

func keyEnding(pattern string) *regexp.Regexp { return regexp.MustCompile(pattern + "$") }

// unitSlip words the refusal of a value that suggests the wrong unit, or returns "".
func unitSlip(key string, value float64) string {
	if last := key[max(0, len(key)-2):]; len(last) == 2 && last[0] == '.' { // an item of a list, which has no unit in its key
		return ""
	}
	for _, slip := range slips {
		if value > slip.low && value <= slip.high && slip.key.MatchString(key) {
			return fmt.Sprintf("is %g, which looks like %s; if it is, write %s", value, slip.unit, decimal(significant(value*slip.factor, 4)))
		}
	}
	return ""
}

func significant(value float64, figures int) float64 {
	rounded, _ := plainNumber(fmt.Sprintf("%.*g", figures, value))
	return rounded
}
