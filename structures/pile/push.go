package pile

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrUnstable says that a group cannot stand even with no lateral load.
var ErrUnstable = errors.New("the piles cannot stand under their axial load in this ground")

// A ConvergenceError says that no equilibrium was found beyond a state.
type ConvergenceError struct{ Last State }

func (e *ConvergenceError) Error() string {
	return fmt.Sprintf("the pile analysis did not converge beyond %.0f kN at %.3g m", e.Last.Force, e.Last.Displacement)
}

// A path is a frame with the states that it has been through.
type path struct {
	*frame
	origin float64 // the sway under the axial load alone
	states []State
	marks  [3]mark // of the last three states, each at its index modulo 3
}

func newPath(g Group, c Conditions, elastic bool) (*path, error) {
	if c.Scour > g.Pile.Embedment-0.1*g.Pile.Diameter {
		return nil, ErrUnstable
	}
	f := newFrame(g, c, elastic)
	f.assemble()
	if !f.balance(target{isForce: true}, usualIterations) {
		return nil, ErrUnstable
	}
	return &path{frame: f, origin: f.cap[sway], states: []State{f.state()}}, nil
}

func (p *path) last() State { return p.states[len(p.states)-1] }

// advance goes on to a force, or to a displacement from the origin.
func (p *path) advance(to target) error {
	if !to.isForce {
		to.value += p.origin
	}
	reached := p.reach(to)
	s := p.state()
	s.Displacement = p.cap[sway] - p.origin
	s.Energy = p.last().energyTo(s)
	if s.Displacement > p.last().Displacement {
		p.mark(&p.marks[len(p.states)%3])
		p.states = append(p.states, s)
	}
	if !reached {
		return &ConvergenceError{s}
	}
	return nil
}

// Displace returns the state of a valid group at each displacement of its head, with elastic steel.
// The displacements must be positive and rise. With a *ConvergenceError come the states before it.
func (g Group) Displace(displacements []float64) ([]State, error) {
	return g.follow(displacements, false)
}

// Load is as Displace, for forces on the head.
func (g Group) Load(forces []float64) ([]State, error) { return g.follow(forces, true) }

func (g Group) follow(values []float64, areForces bool) ([]State, error) {
	const steps = 10 // between two values, for the energy
	p, err := newPath(g, Conditions{}, true)
	if err != nil {
		return nil, err
	}
	var states []State
	from := 0.0
	for _, to := range values {
		for i := range steps {
			if err := p.advance(target{lerp(from, to, float64(i+1)/steps), areForces}); err != nil {
				return states, err
			}
		}
		states, from = append(states, p.last()), to
	}
	return states, nil
}

// The ends of the elastic range.
const (
	yieldLimit = iota
	bucklingLimit
	toeLimit
	axialLimit
	nLimits
)

var limitCauses = [nLimits]string{"steel_yield", "local_buckling", "toe_movement", "axial_capacity"}

// fullHinge is the share of the plastic moment that counts as a full hinge; the moment only tends to the whole.
const fullHinge = 0.98

// A Pushover is a group's response as its head is pushed over, with yielding spread along the piles.
type Pushover struct {
	// Curve starts at rest, and its displacements rise.
	Curve []State `json:"curve"`
	// Limit ends the range in which the group comes to no harm. Cause is "steel_yield", "local_buckling",
	// "toe_movement", "axial_capacity", "peak_force" or "large_displacement".
	Limit State  `json:"elastic_limit"`
	Cause string `json:"elastic_limit_cause"`
	// FirstYield and FirstHinge are nil if the curve ends before them.
	FirstYield *State `json:"first_yield"`
	FirstHinge *State `json:"first_hinge"`
	// Class is the worst section class of the steel that yields or buckles along the curve, or, if none
	// does, that at the greatest moment.
	Class int `json:"section_class"`
	// Stopped says why the curve ends early, if it does.
	Stopped string `json:"stopped,omitempty"`
}

// Push pushes a valid group over to a multiple of its elastic limit's displacement, and on through any
// further displacements, which must rise. It is an error if the elastic limit cannot be found.
func (g Group) Push(c Conditions, multiple float64, through ...float64) (*Pushover, error) {
	if g.Pile.YieldStrength == 0 {
		return nil, errors.New("the pile has no yield strength; give yield_strength_kpa")
	}
	// The equations hold for small slopes only.
	farthest := 0.2 * (g.Pile.FreeLength + min(g.Pile.Embedment, c.Scour+10*g.Pile.Diameter))
	first := farthest / 1000
	if len(through) > 0 {
		first = min(first, through[0]/2)
	}
	p, err := begin(g, c, first)
	if err != nil {
		return nil, err
	}
	push, retraced := &Pushover{}, len(through) > 0
	for next := p.last().Displacement + p.stride(); ; {
		if len(through) > 0 && through[0] < 1.01*next {
			next, through = through[0], through[1:]
		}
		err := p.advance(target{value: next})
		if !retraced && err == nil && p.passedPeak(push.Cause == "") {
			err, retraced = p.retrace(), true
			next, push.Cause = p.last().Displacement, ""
		}
		if push.Curve = p.states; push.Cause == "" {
			push.findLimit(farthest)
		}
		switch {
		case err != nil && push.Cause == "":
			return nil, err
		case err != nil:
			push.Stopped = err.Error()
		case push.Cause == "":
			next = min(next+p.stride(), farthest)
			continue
		case p.last().Force <= 0:
			push.Stopped = "the piles fall over under their axial load"
		case c.UntilAxialCapacity && p.last().limits[axialLimit] > 1:
		case len(through) > 0 || next < min(multiple*push.Limit.Displacement, farthest):
			next += 0.1 * max(push.Limit.Displacement, next/2)
			continue
		}
		push.findEvents(g.Pile)
		return push, nil
	}
}

// begin returns a path after a first step that is well within the elastic range.
func begin(g Group, c Conditions, step float64) (*path, error) {
	for range 6 {
		p, err := newPath(g, c, false)
		if err != nil {
			return nil, err
		}
		if slices.Max(p.states[0].limits[:]) >= 1 {
			break
		}
		if err := p.advance(target{value: step}); err == nil && p.last().Force > 0 && p.used() < 0.2 {
			return p, nil
		}
		step /= 10
	}
	return nil, ErrUnstable
}

// used returns the share of the elastic range that the lateral load has taken.
func (p *path) used() float64 {
	used, rest := 0.0, p.states[0].limits
	for i, limit := range p.last().limits {
		used = max(used, (limit-rest[i])/(1-rest[i]))
	}
	return used
}

// stride returns a step that uses up about a tenth of the elastic range.
func (p *path) stride() float64 { return p.last().Displacement * min(1.5, 0.1/p.used()) }

// passedPeak reports whether the last step passed a peak whose place matters: one that ends the elastic
// range, or after which the force drops sharply.
func (p *path) passedPeak(elastic bool) bool {
	const sharp = 0.97
	n := len(p.states)
	if n < 4 {
		return false
	}
	left := p.states[n-1].Force / p.states[n-2].Force
	return left < sharp || elastic && left < 1
}

// retrace takes the last two steps again in short ones, until the force falls.
func (p *path) retrace() error {
	const pieces = 10
	n := len(p.states)
	from, to := p.states[n-3].Displacement, p.last().Displacement
	p.goBack(p.marks[(n-3)%3])
	p.states = p.states[:n-2]
	for i := range pieces {
		before := p.last().Force
		if err := p.advance(target{value: lerp(from, to, float64(i+1)/pieces)}); err != nil || p.last().Force < before {
			return err
		}
	}
	return nil
}

// findLimit sets the elastic limit if the curve has passed it.
func (p *Pushover) findLimit(farthest float64) {
	for i := 1; i < len(p.Curve) && p.Cause == ""; i++ {
		p.findLimitBetween(p.Curve[i-1], p.Curve[i], farthest)
	}
}

func (p *Pushover) findLimitBetween(before, after State, farthest float64) {
	first := math.Inf(1)
	for i, cause := range limitCauses {
		if t := (1 - before.limits[i]) / (after.limits[i] - before.limits[i]); after.limits[i] >= 1 && t < first {
			first, p.Limit, p.Cause = t, before.between(after, t), cause
		}
	}
	switch {
	case after.Force < before.Force:
		p.Limit, p.Cause = before, "peak_force"
	case p.Cause == "" && after.Displacement >= 0.999*farthest:
		p.Limit, p.Cause = after, "large_displacement"
	}
}

func (p *Pushover) findEvents(pile Pile) {
	p.FirstYield = p.first(1, func(s State) float64 { return s.StressRatio })
	p.FirstHinge = p.first(fullHinge, func(s State) float64 { return s.hinge })
	for _, s := range p.Curve {
		p.Class = max(p.Class, s.class)
	}
	if p.Class == 0 {
		p.Class = pile.TubeAt(p.Limit.MomentDepth).Class
	}
}

// first returns the state at which a measure first reaches a value, or nil.
func (p *Pushover) first(value float64, measure func(State) float64) *State {
	for i, after := range p.Curve[1:] {
		if from, to := measure(p.Curve[i]), measure(after); to >= value && to > from {
			return new(p.Curve[i].between(after, (value-from)/(to-from)))
		}
	}
	return nil
}

// At returns the state at a displacement, or nil beyond the curve's end.
func (p *Pushover) At(displacement float64) *State {
	if end := p.Curve[len(p.Curve)-1].Displacement; displacement < end*(1+1e-9) {
		displacement = min(displacement, end)
	}
	return p.first(displacement, func(s State) float64 { return s.Displacement })
}

// Under returns the first state under a force, or nil if the group never carries it.
func (p *Pushover) Under(force float64) *State {
	return p.first(force, func(s State) float64 { return s.Force })
}

// Strength returns the greatest force up to a displacement.
func (p *Pushover) Strength(displacement float64) float64 {
	most := 0.0
	for _, s := range p.Curve {
		if s.Displacement >= displacement {
			return max(most, p.At(displacement).Force)
		}
		most = max(most, s.Force)
	}
	return most
}

// ProfilesAt returns the piles' shapes at a displacement, or at the curve's end if that comes first.
func (p *Pushover) ProfilesAt(displacement float64) []Profile {
	i := slices.IndexFunc(p.Curve[1:], func(s State) bool { return s.Displacement >= displacement })
	if i < 0 {
		return p.Curve[len(p.Curve)-1].Profiles
	}
	before, after := p.Curve[i], p.Curve[i+1]
	t := (displacement - before.Displacement) / (after.Displacement - before.Displacement)
	mix := func(from, to []float64) []float64 {
		mixed := make([]float64, len(from))
		for j := range mixed {
			mixed[j] = lerp(from[j], to[j], t)
		}
		return mixed
	}
	profiles := slices.Clone(after.Profiles)
	for j, from := range before.Profiles {
		profiles[j].Deflection, profiles[j].Moment = mix(from.Deflection, profiles[j].Deflection), mix(from.Moment, profiles[j].Moment)
	}
	return profiles
}
