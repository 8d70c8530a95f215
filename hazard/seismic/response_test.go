package seismic

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/portrisk/portrisk/internal/testenv"
)

func noise(pga float64) Record {
	random := rand.New(rand.NewPCG(1, 2))
	var smooth float64
	return sampled(20, 0.01, func(t float64) float64 {
		smooth = 0.85*smooth + random.NormFloat64()
		return smooth * math.Sin(math.Pi*t/20)
	}).ScaledTo(pga)
}

func respond(t *testing.T, c Column, outcrop Record) Response {
	t.Helper()
	if err := c.Validate(); err != nil {
		t.Fatal(err)
	}
	r, err := c.Respond(outcrop)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// A damped layer on elastic rock amplifies by 1/|cos k*H + iα* sin k*H|, and its displacement goes as cos k*z.
func TestAUniformLayerMatchesItsClosedForm(t *testing.T) {
	column := Column{
		Layers: []Layer{{Thickness: 20, Velocity: 200, UnitWeight: 18, Curves: "linear"}},
		Rock:   &Rock{Velocity: 1000, UnitWeight: 24},
		Curves: map[string]Curves{"linear": {[]float64{0.001, 1}, []float64{1, 1}, []float64{5, 5}}},
	}
	near(t, "the period", column.Period(), 0.4, 1e-12)
	near(t, "Vs30", column.Vs30(), 30/0.11, 1e-12)
	for _, frequency := range []float64{1, 2.5, 6} {
		omega, velocity := 2*math.Pi*frequency, 200*cmplx.Sqrt(1+0.1i)
		k := complex(omega, 0) / velocity
		surface := 0.01 / cmplx.Abs(cmplx.Cos(k*20)+1i*18*velocity/24000*cmplx.Sin(k*20))
		r := respond(t, column, swell(0.01, frequency))
		near(t, "the surface PGA", r.Surface.PGA(), surface, 0.01)
		s := r.Sublayers[3]
		near(t, "the strain", s.PeakStrain, 100*surface*gravity/(omega*omega)*cmplx.Abs(k*cmplx.Sin(k*complex(s.Top+s.Thickness/2, 0))), 0.015)
	}
}

// SHAKE2000's example.
func TestResponseMatchesSHAKE(t *testing.T) {
	text, err := os.ReadFile(testenv.Reference(t, "data/records/diamond_heights.txt"))
	if err != nil {
		t.Fatal(err)
	}
	record := Record{Step: 0.02}
	for word := range strings.FieldsSeq(string(text)) {
		a, _ := strconv.ParseFloat(word, 64)
		record.Acceleration = append(record.Acceleration, a)
	}
	strain := []float64{0.0001, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10}
	damping := []float64{0.24, 0.42, 0.8, 1.4, 2.8, 5.1, 9.8, 15.5, 21, 25, 28}
	column := Column{StrainRatio: 0.5, Rock: &Rock{1219.2, 21.992, 1}, Curves: map[string]Curves{
		"clay": {strain, []float64{1, 1, 1, 0.981, 0.941, 0.847, 0.656, 0.438, 0.238, 0.144, 0.11}, damping},
		"sand": {strain, []float64{1, 1, 0.99, 0.96, 0.85, 0.64, 0.37, 0.18, 0.08, 0.05, 0.035}, damping},
	}}
	for _, l := range []struct {
		feet, feetPerSecond, weight float64
		curves                      string
	}{
		{5, 1000, 19.636, "sand"}, {15, 900, 19.636, "sand"}, {10, 950, 19.636, "sand"}, {20, 1000, 19.636, "clay"}, {20, 1100, 19.636, "clay"},
		{20, 1300, 20.421, "sand"}, {20, 1400, 20.421, "sand"}, {20, 1500, 20.421, "sand"}, {10, 1600, 20.421, "sand"}, {10, 1800, 20.421, "sand"},
	} {
		column.Layers = append(column.Layers, Layer{Thickness: 0.3048 * l.feet, Velocity: 0.3048 * l.feetPerSecond, UnitWeight: l.weight, Curves: l.curves})
	}
	r := respond(t, column, record.ScaledTo(0.1))
	near(t, "the surface PGA", r.Surface.PGA(), 0.19043, 0.01)
	if r.Doubt() != "" {
		t.Error(r.Doubt())
	}
}

func TestBareRockChangesNothing(t *testing.T) {
	r := respond(t, Column{Rock: &Rock{Velocity: 900, UnitWeight: 22}}, noise(0.3))
	near(t, "the surface PGA", r.Surface.PGA(), 0.3, 1e-9)
}

func TestADoubtfulResponseSaysSo(t *testing.T) {
	rock := &Rock{Velocity: 1000, UnitWeight: 22}
	soft := Column{Layers: []Layer{{Thickness: 20, Velocity: 90, UnitWeight: 16}}, Rock: rock}
	if doubt := respond(t, soft, noise(0.6)).Doubt(); !strings.Contains(doubt, "past the 1 %") {
		t.Errorf("soft mud under 0.6 g: %q", doubt)
	}
	// Damping that leaps at one strain throws the iteration from side to side.
	leaping := Column{
		Layers: []Layer{{Thickness: 2, Velocity: 200, UnitWeight: 18, Curves: "leap"}}, Rock: &Rock{Velocity: 5000, UnitWeight: 30},
		Curves: map[string]Curves{"leap": {[]float64{0.001, 0.00101}, []float64{1, 1}, []float64{1, 45}}},
	}
	if doubt := respond(t, leaping, swell(0.01, 25)).Doubt(); !strings.Contains(doubt, "did not converge") {
		t.Errorf("leaping curves: %q", doubt)
	}
	deep := Column{Layers: []Layer{{Thickness: 900, Velocity: 60, UnitWeight: 16, Curves: "seed-idriss-sand"}}, Rock: rock}
	if pga := respond(t, deep, sampled(2, 0.002, func(t float64) float64 { return math.Sin(9*t) / 9 })).Surface.PGA(); !(pga < 1) {
		t.Errorf("a very deep column gave %g", pga)
	}
	if _, err := (Column{Layers: soft.Layers}).Respond(noise(0.1)); err == nil {
		t.Error("a column with no rock was analysed")
	}
}

// Darendeli's damping is a fit to the area of Masing's loop, which is integrated here from the backbone.
func TestDarendelisCurves(t *testing.T) {
	curves := darendeli(0, 1.5*atmosphere) // a mean stress of one atmosphere
	half, _ := curves(0.0352)
	near(t, "G/Gmax at the reference strain", half, 0.5, 1e-12)
	for _, strain := range []float64{0.03, 0.1, 0.3} { // the fit is loose well below the reference strain
		backbone := func(strain float64) float64 { modulus, _ := curves(strain); return modulus * strain }
		masing := 200 / math.Pi * (2*quad.Fixed(backbone, 0, strain, 200, nil, 0)/(backbone(strain)*strain) - 1)
		modulus, damping := curves(strain)
		near(t, "the damping", damping, 0.62*math.Pow(modulus, 0.1)*masing+0.8, 0.05)
	}
}

func TestAWallOnAColumn(t *testing.T) {
	c := Column{Layers: []Layer{{Thickness: 10, Velocity: 200}, {Thickness: 20, Velocity: 400}}}
	near(t, "T_b", c.Behind(14).BackfillPeriod, 0.4, 1e-12)
	near(t, "T_u", c.Behind(14).SeabedPeriod, 0.16, 1e-12)
	near(t, "T_b of a wall deeper than the boring", c.Behind(39).BackfillPeriod, 0.56, 1e-12)
}
