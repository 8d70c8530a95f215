package quake

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/hazard/seismic"
	"github.com/portrisk/portrisk/internal/result"
	"github.com/portrisk/portrisk/structures"
)

// A Shaker takes a study's earthquakes to the surface of its sites, and remembers what it has
// worked out. It is safe for concurrent use.
type Shaker struct {
	study   *study.Study
	sites   siteMap
	columns map[string]*seismic.Ground // by site
	suites  map[*study.Earthquake]seismic.Suite
	curves  map[trial]func() []float64 // the surface PGAs along the hazard curve, by site and earthquake
	grounds sync.Map                   // of func() *ground, by trial
}

// NewShaker returns a shaker for a loaded study.
func NewShaker(s *study.Study) *Shaker {
	shaker := &Shaker{
		study: s, sites: newSiteMap(placesOf(s), s.Projection),
		columns: map[string]*seismic.Ground{}, suites: map[*study.Earthquake]seismic.Suite{}, curves: map[trial]func() []float64{},
	}
	for _, name := range append(slices.Collect(maps.Keys(s.Sites)), "") {
		class, _ := classOf(s.Sites[name])
		shaker.columns[name] = seismic.NewGround(class, s.Sites[name].Column)
	}
	for i := range s.Earthquakes {
		e := &s.Earthquakes[i]
		shaker.suites[e] = seismic.NewSuite(e.Records, greatestPGA(e), e.Magnitude)
		for site, column := range shaker.columns {
			shaker.curves[trial{site: site, earthquake: e}] = sync.OnceValue(func() (pgas []float64) {
				for _, point := range s.BedrockCurve {
					pgas = append(pgas, column.Shake(point.PGA, shaker.suites[e]).PGA)
				}
				return pgas
			})
		}
	}
	return shaker
}

// greatestPGA returns that of the bedrock anywhere in the study's area.
func greatestPGA(e *study.Earthquake) float64 {
	if e.Bedrock == nil {
		return *e.PGA.Value
	}
	return float64(slices.MaxFunc(e.Bedrock.Values, cmp.Compare[float32])) // which ranks NaN lowest
}

// A trial is one site under one earthquake at one PGA of the bedrock.
type trial struct {
	site       string
	earthquake *study.Earthquake
	bedrock    float64
}

// trial rounds a raster's PGA up to the next 0.005 g under a boring, so that neighbours share their motions.
func (s *Shaker) trial(site string, e *study.Earthquake, bedrock float64) trial {
	if e.Bedrock != nil && len(s.study.Sites[site].Layers) > 0 {
		bedrock = max(1, math.Ceil(bedrock*200-1e-3)) / 200
	}
	return trial{site, e, bedrock}
}

// A ground is the outcome of a trial.
type ground struct {
	Site       string            `json:"site"`
	Scenario   string            `json:"scenario"`
	BedrockPGA float64           `json:"bedrock_pga_g"`
	SoilClass  seismic.SoilClass `json:"soil_class"`
	Vs30       float64           `json:"vs30_m_s,omitempty"`
	Period     float64           `json:"period_s,omitempty"`

	Method     string           `json:"method"`
	SurfacePGA float64          `json:"surface_pga_g"`
	SurfacePGV float64          `json:"surface_pgv_m_s,omitempty"`
	Spectrum   seismic.Spectrum `json:"spectrum"`
	Responses  []response       `json:"responses,omitempty"`
	// Sublayers are those under the record that strains the column most.
	Sublayers    []seismic.Sublayer    `json:"sublayers,omitempty"`
	Liquefaction *seismic.Liquefaction `json:"liquefaction,omitempty"`
	Notes        []string              `json:"notes,omitempty"`

	earthquake *study.Earthquake
	surface    seismic.Surface
	motions    func() []structures.Motion // found when a structure first needs them
}

// A response is a column's under one record.
type response struct {
	Record     string  `json:"record"`
	SurfacePGA float64 `json:"surface_pga_g"`
	PeakStrain float64 `json:"peak_strain_percent"`
	Converged  bool    `json:"converged"`
}

// ground works a trial out once.
func (s *Shaker) ground(t trial) *ground {
	once, _ := s.grounds.LoadOrStore(t, sync.OnceValue(func() *ground { return s.analyse(t) }))
	return once.(func() *ground)()
}

// classOf returns the softer of a site's stated class and its boring's, and the softest of all where it has neither.
func classOf(site study.Site) (class seismic.SoilClass, note string) {
	if site.HasVelocities() {
		measured := seismic.ClassOf(site.Vs30())
		if site.SoilClass != "" && measured > site.SoilClass { // the numerals sort from stiff to soft
			note = fmt.Sprintf("the boring's Vs30 of %.0f m/s makes it soil class %s, not the stated %s", site.Vs30(), measured, site.SoilClass)
		}
		return max(measured, site.SoilClass), note
	}
	if site.SoilClass == "" {
		return seismic.SoilIV, "the soil class is not known, so the softest, IV, is assumed"
	}
	return site.SoilClass, ""
}

func bored(site study.Site) bool { return len(site.Layers) > 0 || site.Rock != nil }

func (s *Shaker) analyse(t trial) *ground {
	site, surface := s.study.Sites[t.site], s.columns[t.site].Shake(t.bedrock, s.suites[t.earthquake])
	class, note := classOf(site)
	g := &ground{
		Site: t.site, Scenario: t.earthquake.Name, BedrockPGA: t.bedrock, SoilClass: class, earthquake: t.earthquake, surface: surface,
		Method: result.BySiteResponse, SurfacePGA: surface.PGA, SurfacePGV: surface.PGV, Spectrum: surface.Spectrum,
		motions: sync.OnceValue(func() []structures.Motion { return rounded(surface.Motions()) }),
	}
	if note != "" {
		g.Notes = append(g.Notes, note)
	}
	if !bored(site) {
		g.Method, g.Notes = result.BySoilClass, append(g.Notes, "with no boring the shaking is Standard 2800's own, and a boring may show more")
		return g
	}
	if surface.Doubt != "" {
		g.Notes = append(g.Notes, "the shaking is an upper bound, since "+surface.Doubt)
	}
	if site.HasVelocities() {
		g.Vs30, g.Period = site.Vs30(), site.Period()
	}
	var strain float64
	for i, r := range surface.Responses {
		g.Responses = append(g.Responses, response{s.suites[t.earthquake].Records[i].Name, surface.PGAs[i], r.PeakStrain, r.Converged})
		if r.PeakStrain >= strain {
			strain, g.Sublayers = r.PeakStrain, r.Sublayers
		}
	}
	g.Liquefaction = new(seismic.WorstOf(site.Liquefaction(g.SurfacePGA, t.earthquake.Magnitude)))
	return g
}

// rounded returns motions that are short in JSON, and the same when read back.
func rounded(records []seismic.Record) []structures.Motion {
	var motions []structures.Motion
	for _, r := range records {
		for i, a := range r.Acceleration {
			r.Acceleration[i] = math.Round(a*1e6) / 1e6
		}
		motions = append(motions, structures.Motion(r))
	}
	return motions
}

// shaking sums the ground up, for a structure of no particular grade.
func (g *ground) shaking() result.Shaking {
	kh := seismic.KhFromPGA(g.SurfacePGA, "")
	return result.Shaking{
		Magnitude: g.earthquake.Magnitude, Source: g.earthquake.Source,
		BedrockPGA: &g.BedrockPGA, SurfacePGA: &g.SurfacePGA, SurfacePGV: g.SurfacePGV, Method: g.Method,
		Kh: &kh, KhMethod: fromPGA, Kv: g.earthquake.Kv, SoilClass: string(g.SoilClass), Liquefaction: summary(g.Liquefaction, g.SurfacePGA), Notes: g.Notes,
	}
}
