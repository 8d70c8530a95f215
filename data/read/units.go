package read

import (
	"math"
	"strings"
)

// A unit has a size in the SI unit of its quantity.
type unit struct {
	quantity string
	size     float64
}

const (
	foot    = 0.3048
	gravity = 9.80665
)

// units is keyed by Fold, which writes "kN/m³" and "kn_m3" alike.
var units = func() map[string]unit {
	all := map[string]unit{}
	for names, u := range map[string]unit{
		"m meter meters metre metres متر":               {"length", 1},
		"dm decimeter decimeters decimetre decimetres":  {"length", 0.1},
		"centimeter centimeters centimetre centimetres": {"length", 0.01},
		"millimeter millimeters millimetre millimetres": {"length", 0.001},
		"cm سانتیمتر":                                   {"length", 0.01},
		"mm میلیمتر":                                    {"length", 0.001},
		"km کیلومتر":                                    {"length", 1000},
		"ft foot feet internationalfoot فوت":            {"length", foot},
		"usft ftus ussurveyfoot ussurveyfeet footus":    {"length", 1200.0 / 3937},
		"inch inches":                {"length", foot / 12},
		"fathom fathoms":             {"length", 6 * foot},
		"m2 sqm مترمربع":             {"area", 1},
		"ft2 sqft":                   {"area", foot * foot},
		"ha":                         {"area", 1e4},
		"s sec second seconds ثانیه": {"time", 1},
		"min minute minutes دقیقه":   {"time", 60},
		"h hr hour hours ساعت":       {"time", 3600},
		"ms mps":                     {"speed", 1},
		"cms":                        {"speed", 0.01},
		"fts fps":                    {"speed", foot},
		"kmh":                        {"speed", 1 / 3.6},
		"kg کیلوگرم":                 {"mass", 1},
		"t tonne tonnes تن":          {"mass", 1000},
		"kn کیلونیوتن":               {"force", 1e3},
		"mn":                         {"force", 1e6},
		"tf":                         {"force", 1e3 * gravity},
		"pa":                         {"stress", 1},
		"kpa knm2 کیلوپاسکال":        {"stress", 1e3},
		"mpa nmm2 مگاپاسکال":         {"stress", 1e6},
		"gpa":                        {"stress", 1e9},
		"kgcm2":                      {"stress", 1e4 * gravity},
		"tm2":                        {"stress", 1e3 * gravity},
		"psf":                        {"stress", 47.880259},
		"psi":                        {"stress", 6894.7573},
		"knm3":                       {"unit weight", 1e3},
		"mnm3":                       {"unit weight", 1e6},
		"kgm3":                       {"unit weight", gravity},
		"tm3 gcm3 grcm3":             {"unit weight", 1e3 * gravity},
		"pcf":                        {"unit weight", 157.08746},
		"knm":                        {"moment or line load", 1e3},
		"g":                          {"acceleration", gravity},
		"ms2":                        {"acceleration", 1},
		"gal cms2":                   {"acceleration", 0.01},
		"deg degree degrees ° درجه":  {"angle", 1},
		"rad":                        {"angle", 180 / math.Pi},
		"% percent pct درصد":         {"share", 0.01},
		"thousand thousands هزار":    {"multiple", 1e3},
		"million millions میلیون":    {"multiple", 1e6},
		"billion billions میلیارد":   {"multiple", 1e9},
	} {
		for name := range strings.FieldsSeq(names) {
			all[name] = u
		}
	}
	return all
}()
