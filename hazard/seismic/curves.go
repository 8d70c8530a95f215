package seismic

import (
	"cmp"
	"math"
	"slices"

	"github.com/portrisk/portrisk/internal/valid"
)

// Curves give a soil's stiffness and damping against its shear strain. They are interpolated in the
// strain's logarithm, and level beyond their ends.
type Curves struct {
	Strain       []float64 `json:"strain_percent" required:"true"`
	ModulusRatio []float64 `json:"modulus_ratio" required:"true"`
	Damping      []float64 `json:"damping_percent" required:"true"`
}

// A softening returns G/G_max and the damping at a strain.
type softening func(strain float64) (modulusRatio, damping float64)

// builtInCurves make a layer's curves from its plasticity index and its vertical effective stress.
var builtInCurves = map[string]func(plasticity, stress float64) softening{
	"darendeli":        darendeli,
	"seed-idriss-sand": func(_, _ float64) softening { return seedIdrissSand.at },
	"elastic":          func(_, _ float64) softening { return func(float64) (float64, float64) { return 1, 1 } },
}

// seedIdrissSand holds the mean curves for sand of Seed & Idriss 1970.
var seedIdrissSand = Curves{
	Strain:       []float64{0.0001, 0.000316, 0.001, 0.00316, 0.01, 0.0316, 0.1, 0.316, 1},
	ModulusRatio: []float64{1, 0.99, 0.96, 0.88, 0.74, 0.52, 0.29, 0.15, 0.06},
	Damping:      []float64{0.57, 0.86, 1.7, 3.1, 5.5, 9.5, 15.5, 21.1, 24.6},
}

// darendeli returns the curves of Darendeli 2001 for normally consolidated soil with K₀ = 0.5, under
// ten cycles at 1 Hz.
func darendeli(plasticity, stress float64) softening {
	const (
		a       = 0.919
		c1      = -1.1143*a*a + 1.8618*a + 0.2523
		c2      = 0.0805*a*a - 0.0710*a - 0.0095
		c3      = -0.0005*a*a + 0.0002*a + 0.0003
		scaling = 0.6329 - 0.00566*math.Ln10
	)
	mean := max(0.05, stress*2/3/atmosphere)
	reference := (0.0352 + 0.0010*plasticity) * math.Pow(mean, 0.3483)
	least := (0.8005 + 0.0129*plasticity) * math.Pow(mean, -0.2889)
	return func(strain float64) (float64, float64) {
		x := min(max(strain, 1e-5), 10) / reference
		ratio := 1 / (1 + math.Pow(x, a))
		hyperbolic := 100 / math.Pi * (4*(x-math.Log1p(x))*(1+x)/(x*x) - 2)
		masing := hyperbolic * (c1 + hyperbolic*(c2+hyperbolic*c3))
		return ratio, scaling*math.Pow(ratio, 0.1)*masing + least
	}
}

// softening returns the curves of a layer at a depth. The column's own come before the built-in.
func (c Column) softening(layer Layer, depth float64) softening {
	name := cmp.Or(layer.Curves, "darendeli")
	if own, ok := c.Curves[name]; ok {
		return own.at
	}
	_, effective := c.stresses(depth)
	return builtInCurves[name](layer.Plasticity, effective)
}

func (c Curves) at(strain float64) (modulusRatio, damping float64) {
	i, _ := slices.BinarySearch(c.Strain, strain)
	if i == 0 || i == len(c.Strain) {
		i = max(0, i-1)
		return c.ModulusRatio[i], c.Damping[i]
	}
	share := math.Log(strain/c.Strain[i-1]) / math.Log(c.Strain[i]/c.Strain[i-1])
	return lerp(c.ModulusRatio[i-1], c.ModulusRatio[i], share), lerp(c.Damping[i-1], c.Damping[i], share)
}

func (c Curves) validate() error {
	var problems valid.Problems
	if n := len(c.Strain); n < 2 || len(c.ModulusRatio) != n || len(c.Damping) != n {
		problems.Addf("", "has %d strains, %d modulus ratios and %d dampings; give as many of each, and at least 2", n, len(c.ModulusRatio), len(c.Damping))
		return problems
	}
	for i, strain := range c.Strain {
		problems.Positive(valid.Key("strain_percent", i), strain)
		if i > 0 && strain <= c.Strain[i-1] {
			problems.Addf(valid.Key("strain_percent", i), "is %g after %g; give rising strains", strain, c.Strain[i-1])
		}
		problems.Within(valid.Key("modulus_ratio", i), c.ModulusRatio[i], 0.001, 1)
		problems.Within(valid.Key("damping_percent", i), c.Damping[i], 0, 50)
	}
	return problems.Err()
}
