package structures

// The distributions that a random variable can have.
const (
	Normal    = "normal"
	Lognormal = "lognormal"
)

// A Variable is one uncertain input of a section.
type Variable struct {
	Name         string  `json:"name"` // a stable key, by which a study overrides the spread
	Distribution string  `json:"distribution"`
	Mean         float64 `json:"mean"`
	CV           float64 `json:"cv"` // the standard deviation over the mean
}

// A Correlation ties two variables, by name.
type Correlation struct {
	Between     [2]string `json:"between" required:"true"`
	Coefficient float64   `json:"coefficient" required:"true"`
}

// LimitStates are the ways in which a section can fail in one scenario, as functions of its uncertain
// inputs. They form a series system: the section fails if any mode's load exceeds its resistance.
type LimitStates struct {
	Variables    []Variable
	Correlations []Correlation
	Modes        []string
	// Evaluate takes a value for each variable, and fills in each mode's resistance and load, with no
	// partial factors. They are finite for any finite values. It is safe for concurrent use.
	Evaluate func(values, resistance, load []float64)
}

// An Uncertain section can have its reliability analysed.
type Uncertain interface {
	Section
	// LimitStates returns those in an earthquake, or at rest if it is nil. The error says why there are none.
	LimitStates(*Earthquake) (LimitStates, error)
}

// The intensities of a fragility curve.
const (
	SurfacePGA   = "surface_pga_g"
	TsunamiDepth = "depth_m"
)

// A Fragility gives the chance of each degree of damage against the intensity of one hazard.
type Fragility struct {
	Intensity string `json:"intensity"` // SurfacePGA or TsunamiDepth
	// Missing says why there are no curves.
	Missing string `json:"missing,omitempty"`
	// Levels are rising intensities. Between them a curve is straight, and past the last it is level.
	Levels []float64 `json:"levels,omitempty"`
	// Exceedance holds, at each level, the probability of at least degree II, of at least III, and of IV.
	Exceedance  [][3]float64 `json:"exceedance,omitempty"`
	Assumptions []string     `json:"assumptions,omitempty"`
}

// A Sampler returns n sets of values of the variables, the same on every call. It is how a study's own
// spreads and seed reach a section.
type Sampler func(variables []Variable, correlations []Correlation, n int) ([][]float64, error)

// A Fragile section gives its own fragility curves.
type Fragile interface {
	Section
	// Fragility returns one for each hazard that the exposure has.
	Fragility(Exposure, Sampler) []Fragility
}

// A Measure is one way to strengthen a section.
type Measure struct {
	Name string // a stable key, such as "shear_keys"
	// SizeUnit and Sizes belong to a measure that comes in sizes, which rise. Others have the one size 0.
	SizeUnit string
	Sizes    []float64
	// QuantityUnit is that of the work to be priced, such as "m3".
	QuantityUnit string
	// Apply returns a strengthened copy of the section, and the quantity of work: for each metre of a
	// quay or breakwater, and for the whole of any other structure.
	Apply func(size float64) (Section, float64)
}

// A Retrofittable section lists the measures that suit it.
type Retrofittable interface {
	Section
	Measures() []Measure
}
