// Package reliability gives the probability that a structure fails (Code 889, ch. 8), and its
// fragility curves (§7-6), from the spread of its properties and loads.
//
// Every result is fixed by its seed, whatever the number of threads.
package reliability

import "github.com/portrisk/portrisk/structures"

// A Distribution is the shape of a variable's spread.
type Distribution string

// The distributions. The zero value is Normal.
const (
	Normal    Distribution = "normal"
	Lognormal Distribution = "lognormal"
)

// A Variable is one uncertain property or load.
type Variable struct {
	Name         string       `json:"name" required:"true"`
	Distribution Distribution `json:"distribution,omitempty"`
	Mean         float64      `json:"mean" required:"true"`
	// CV is the standard deviation over the mean. At 0 the variable is a constant.
	CV float64 `json:"cv" required:"true"`
	// Characteristic is the value that a partial factor multiplies. 0 stands for the mean.
	Characteristic float64 `json:"characteristic,omitempty"`
}

// A Correlation is Pearson's coefficient between two variables.
type Correlation struct {
	Between     [2]string `json:"between" required:"true"`
	Coefficient float64   `json:"coefficient" required:"true"`
}

// Uncertainty is a joint distribution. The x of a model holds a value for each variable, in order.
type Uncertainty struct {
	Variables    []Variable    `json:"variables" required:"true"`
	Correlations []Correlation `json:"correlations,omitempty"`
}

// A Mode is one way to fail. Name and Part are those of the matching structures.Check.
type Mode struct {
	Name string `json:"name"`
	Part string `json:"part,omitempty"`
}

// An Evaluator writes each mode's resistance and load, with no partial factor, for the values x.
// A mode fails unless its resistance is at least its load, so NaN fails too.
type Evaluator func(x, resistance, load []float64)

// A Model is a structure's limit states in one scenario. The structure fails if any mode does.
type Model struct {
	Uncertainty
	Modes []Mode
	// NewEvaluator is called once by each thread, so an evaluator may keep scratch space.
	NewEvaluator func() Evaluator
	Assumptions  []string
}

// A DamageModel gives a structure's damage at any intensity of one hazard: the surface PGA in g, or
// the tsunami's depth in metres.
type DamageModel struct {
	Uncertainty
	// Realize fixes the variables at x. The function that it returns gives the damage degree, 1 to 4,
	// which must not fall as the intensity rises. Costly work belongs in Realize, not in that function.
	Realize     func(x []float64) (degree func(intensity float64) int)
	Assumptions []string
}

// A Structure is a section that knows what is uncertain about it. A method's error says, in words for
// the user, why there is no model. No scenario passed to it is Missing, dry or liquefied.
type Structure interface {
	// StaticModel returns the limit states with no earthquake and no tsunami.
	StaticModel() (Model, error)
	// EarthquakeModel returns the limit states in an earthquake.
	EarthquakeModel(structures.Earthquake) (Model, error)
	// EarthquakeDamage returns the damage in earthquakes of the same shape as this one.
	EarthquakeDamage(like structures.Earthquake) (DamageModel, error)
	// TsunamiDamage returns the damage in the tsunamis that ScaleTsunami makes of this one.
	TsunamiDamage(like structures.Tsunami) (DamageModel, error)
}
