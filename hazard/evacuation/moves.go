package evacuation

import "math"

// A move goes to one of 32 neighbours, up to three cells away. On level ground, a chain of them is at
// most 1.3 % longer than the straight line.
const moves = 32

type move struct {
	di, dj int
	length float64 // of one step, in cells
	steps  []step
	swaths []swath
}

// A step is where a move crosses a row or column of cell centres: between two cells, at a weight from the first.
type step struct {
	i0, j0, i1, j1 int
	weight         float64
}

// stencil holds the moves, each half a list away from its opposite.
var stencil = func() (all [moves]move) {
	half := [moves / 2][2]int{
		{1, 0}, {3, 1}, {2, 1}, {3, 2}, {1, 1}, {2, 3}, {1, 2}, {1, 3},
		{0, 1}, {-1, 3}, {-1, 2}, {-2, 3}, {-1, 1}, {-3, 2}, {-2, 1}, {-3, 1},
	}
	for m, d := range half {
		di, dj := float64(d[0]), float64(d[1])
		count := max(math.Abs(di), math.Abs(dj))
		all[m], all[opposite(m)] = move{di: d[0], dj: d[1], length: math.Hypot(di, dj) / count}, move{di: -d[0], dj: -d[1]}
		all[m].swaths = swathsOf(d[0], d[1])
		for k := 1.0; k <= count; k++ {
			x, y := di*k/count, dj*k/count
			all[m].steps = append(all[m].steps, step{
				int(math.Floor(x)), int(math.Floor(y)), int(math.Ceil(x)), int(math.Ceil(y)), x - math.Floor(x) + y - math.Floor(y),
			})
		}
	}
	return all
}()

func opposite(m int) int { return (m + moves/2) % moves }

// levelPace is the time on level ground over that on the easiest slope, which is 5 % downhill.
var levelPace = math.Exp(3.5 * 0.05)

// effort returns the effort of a move from a cell and of the move back. A slope s keeps exp(−3.5 |s + 0.05|)
// of the speed (Tobler 1993). Every cell that the move touches must be passable, so that it neither
// jumps a channel nor slips between two cells that meet at a corner.
func (m move) effort(t *Terrain, from int) (forth, back float32) {
	const steepest = 5 // keeps a cliff's effort finite
	nx, ground, cover := t.Ground.NX, t.Ground.Values, t.Cover.Values
	if len(m.steps) == 1 && !(cover[from+m.di] > 0 && cover[from+m.dj*nx] > 0) {
		return blocked, blocked
	}
	length, z, pace := m.length*t.Ground.DX, float64(ground[from]), 1/float64(cover[from])
	var out, home float64
	for _, s := range m.steps {
		a, b := from+s.j0*nx+s.i0, from+s.j1*nx+s.i1
		if !(cover[a] > 0 && cover[b] > 0) {
			return blocked, blocked
		}
		nextZ := (1-s.weight)*float64(ground[a]) + s.weight*float64(ground[b])
		nextPace := (1-s.weight)/float64(cover[a]) + s.weight/float64(cover[b])
		rise := math.Exp(3.5 * min(max((nextZ-z)/length, -steepest), steepest))
		level := length * (pace + nextPace) / 2
		out += level * max(levelPace*rise, 1/(levelPace*rise))
		home += level * max(levelPace/rise, rise/levelPace)
		z, pace = nextZ, nextPace
	}
	if math.IsNaN(out) {
		return blocked, blocked
	}
	return float32(out), float32(home)
}
