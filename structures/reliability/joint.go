package reliability

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/portrisk/portrisk/structures"
)

// A joint distribution maps independent standard normals to correlated variables (Nataf's model).
type joint struct {
	variables    []structures.Variable
	correlations []structures.Correlation
	nominal      []float64 // the section's own values, before any bias
	marginals    []marginal
	factor       [][]float64 // the rows of the Cholesky factor, up to the diagonal
}

// A marginal is centre + scale·z, or the exponential of that.
type marginal struct {
	centre, scale float64
	lognormal     bool
}

func index(variables []structures.Variable, name string) int {
	return slices.IndexFunc(variables, func(v structures.Variable) bool { return v.Name == name })
}

// joint returns the distribution of the variables, with the user's changes.
func (s Settings) joint(variables []structures.Variable, correlations []structures.Correlation) (*joint, error) {
	j := &joint{}
	for _, v := range variables {
		j.nominal = append(j.nominal, v.Mean)
		v = s.Spreads[v.Name].apply(v)
		m := marginal{centre: v.Mean, scale: v.CV * math.Abs(v.Mean)}
		if v.Distribution == structures.Lognormal && m.scale > 0 {
			if v.Mean < 0 {
				return nil, fmt.Errorf("the variable %s is negative, so it cannot be lognormal", v.Name)
			}
			scale := math.Sqrt(math.Log1p(v.CV * v.CV))
			m = marginal{math.Log(v.Mean) - scale*scale/2, scale, true}
		}
		j.variables, j.marginals = append(j.variables, v), append(j.marginals, m)
	}
	for _, c := range slices.Concat(correlations, s.Correlations) {
		j.correlations = slices.DeleteFunc(j.correlations, func(old structures.Correlation) bool {
			return old.Between == c.Between || old.Between == [2]string{c.Between[1], c.Between[0]}
		})
		if index(variables, c.Between[0]) >= 0 && index(variables, c.Between[1]) >= 0 {
			j.correlations = append(j.correlations, c)
		}
	}
	return j, j.factorize()
}

func (s Spread) apply(v structures.Variable) structures.Variable {
	if s.Distribution != "" {
		v.Distribution = s.Distribution
	}
	if s.CV != nil {
		v.CV = *s.CV
	}
	if s.Bias != 0 {
		v.Mean *= s.Bias
	}
	return v
}

func (j *joint) factorize() error {
	n := len(j.variables)
	if n == 0 {
		return nil
	}
	matrix := mat.NewSymDense(n, nil)
	for i := range n {
		matrix.SetSym(i, i, 1)
	}
	for _, c := range j.correlations {
		a, b := index(j.variables, c.Between[0]), index(j.variables, c.Between[1])
		matrix.SetSym(a, b, j.normalCorrelation(a, b, c.Coefficient))
	}
	var cholesky mat.Cholesky
	if !cholesky.Factorize(matrix) {
		return errors.New("no variables can have all these correlations at once; weaken some of them")
	}
	var lower mat.TriDense
	cholesky.LTo(&lower)
	for i := range n {
		j.factor = append(j.factor, mat.Row(nil, i, &lower)[:i+1])
	}
	return nil
}

// normalCorrelation returns the correlation between the underlying normals that gives two variables
// theirs. It is exact for normal and lognormal variables.
func (j *joint) normalCorrelation(a, b int, coefficient float64) float64 {
	ma, mb, va, vb := j.marginals[a], j.marginals[b], j.variables[a].CV, j.variables[b].CV
	switch {
	case ma.lognormal && mb.lognormal:
		return math.Log1p(max(coefficient*va*vb, -1)) / (ma.scale * mb.scale)
	case ma.lognormal:
		return coefficient * va / ma.scale
	case mb.lognormal:
		return coefficient * vb / mb.scale
	}
	return coefficient
}

// values writes the variables for the independent standard normals u.
func (j *joint) values(u, x []float64) {
	for i, m := range j.marginals {
		z := 0.0
		for k, weight := range j.factor[i] {
			z += weight * u[k]
		}
		if x[i] = m.centre + m.scale*z; m.lognormal {
			x[i] = math.Exp(x[i])
		}
	}
}

// Sample returns n sets of values of the variables by Latin hypercube. It is a structures.Sampler.
func (s Settings) Sample(variables []structures.Variable, correlations []structures.Correlation, n int) ([][]float64, error) {
	j, err := s.joint(variables, correlations)
	if err != nil {
		return nil, err
	}
	strata := make([]float64, n)
	for i := range strata {
		strata[i] = distuv.UnitNormal.Quantile((float64(i) + 0.5) / float64(n))
	}
	width := len(variables)
	normals, values := make([]float64, n*width), make([]float64, n*width)
	for k := range variables {
		for i, stratum := range rand.New(rand.NewPCG(uint64(s.Seed), uint64(k))).Perm(n) {
			normals[i*width+k] = strata[stratum]
		}
	}
	sample := make([][]float64, n)
	for i := range sample {
		sample[i] = values[i*width : (i+1)*width : (i+1)*width]
		j.values(normals[i*width:], sample[i])
	}
	return sample, nil
}
