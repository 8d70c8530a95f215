package shallowwater

import "math"

// This file is the whole numerical scheme, one cell at a time. It runs as it stands on any processor,
// and internal/vectorize compiles it to AVX2 and AVX-512, which give the same numbers to the last bit.
// That compiler takes straight-line float32 arithmetic only: write pick for an if.
//
// The grid is staggered: u[i] lies on the west face of cell i, and v[i] on its south face. A step
// first lets the water drift for dt, carrying its mass and momentum, and then kicks it with the slope
// of the new surface. Velocities stay half a kick ahead, so the splitting is Strang's and second order.
//
//go:generate go run ./internal/vectorize kernel.go kernel_amd64.s predict drain fill push record

const (
	gravity = 9.81
	// speedCap is far above any flow that a tsunami has been seen to reach. A run reports when it acts.
	speedCap = 30
	// stillSpeed is rounded to rest, so that undisturbed water is exactly still and can be skipped.
	stillSpeed = 1e-8
	// A bore is spread over a few cells by a viscous pressure, quadratic in the convergence until it
	// reaches a share of the wave speed.
	boreQuadratic = 3
	boreLinear    = 0.3
	tiny          = 1e-12
	never         = 1e30
)

// A line holds a working value for each column of a tile.
type line [tileWidth + 4*lanes]float32

// A row is one row of a tile. Levels are measured from the still sea, so that float32 resolves a
// small wave on deep water. A flow is the depth that crosses a face in one step.
type row struct {
	uMid, uHalfX, uHalfY line // u in mid-drift, and its change over half a cell east and north
	vMid, vHalfX, vHalfY line
	toEast, toWest       line // the flows out of the cell
	toNorth              line
	flowX, flowY         line // the flows in through the west and south faces
	filled, depth        line // the level and the depth after the drift
	speed, drag, bore    line

	bed, sillX, sillY []float32 // a sill is the ground, or the crest of a barrier, on a face
	roughness         []float32 // g n²
	level, u, v       []float32
	newLevel          []float32
	newU, newV        []float32

	high, low, topSpeed, topFlux, arrival []float32
	signal, stir                          []float32 // the fastest wave and the fastest face in each column
	ahead                                 int       // the bytes from here to the row that prefetch asks for

	coefficients
}

// coefficients hold along one row for one step.
type coefficients struct {
	driftX, driftY         float32 // dt/dx and dt/dy
	kickX, kickY           float32 // the same for the kick's length of time
	kickTime, cellsPerStep float32 // the latter is the speed that crosses a cell in dt
	southWidth, northWidth float32 // of the faces, over the cell's own; they differ from 1 on a sphere
	dryDepth, wetDepth     float32
	arrivalHeight, time    float32
}

// predict carries each velocity along itself to the middle of the drift.
func predict(south, here, north *row, i int) {
	prefetch(i, north.u, north.v)
	u, v := here.u[i], here.v[i]
	uHalfX, uHalfY := halfSlope(here.u[i-1], u, here.u[i+1]), halfSlope(south.u[i], u, north.u[i])
	vAtU := 0.25 * ((here.v[i-1] + v) + (north.v[i-1] + north.v[i]))
	here.uMid[i] = u - (u*here.driftX*uHalfX + vAtU*here.driftY*uHalfY)
	here.uHalfX[i], here.uHalfY[i] = uHalfX, uHalfY

	vHalfX, vHalfY := halfSlope(here.v[i-1], v, here.v[i+1]), halfSlope(south.v[i], v, north.v[i])
	uAtV := 0.25 * ((south.u[i] + u) + (south.u[i+1] + here.u[i+1]))
	here.vMid[i] = v - (uAtV*here.driftX*vHalfX + v*here.driftY*vHalfY)
	here.vHalfX[i], here.vHalfY[i] = vHalfX, vHalfY
}

// drain finds what leaves a cell through each face, from the depth over that face's sill in
// mid-drift. No more leaves than the cell holds, so depths stay positive at any time step.
func drain(south, here, north *row, i int) {
	prefetch(i, north.level, north.sillY, here.bed)
	level := here.level[i]
	depth := level - here.bed[i]
	halfX := halfSlope(here.level[i-1], level, here.level[i+1])
	halfY := halfSlope(south.level[i], level, north.level[i])
	deepest := depth + depth
	overW, overE := clamp(level-halfX-here.sillX[i], 0, deepest), clamp(level+halfX-here.sillX[i+1], 0, deepest)
	overS, overN := clamp(level-halfY-here.sillY[i], 0, deepest), clamp(level+halfY-north.sillY[i], 0, deepest)

	outW, outE := 0-here.uMid[i]*here.driftX, here.uMid[i+1]*here.driftX
	outS, outN := 0-here.vMid[i]*here.driftY, north.vMid[i]*here.driftY
	fall := 0.5 * ((outW*overW + outE*overE) + (outS*overS + outN*overN))
	toWest, toEast := max(outW, 0)*max(overW-fall, 0), max(outE, 0)*max(overE-fall, 0)
	toSouth, toNorth := max(outS, 0)*max(overS-fall, 0), max(outN, 0)*max(overN-fall, 0)

	leaving := (toWest + toEast) + (toSouth*here.southWidth + toNorth*here.northWidth)
	share := depth / max(leaving, max(depth, tiny))
	here.toWest[i], here.toEast[i], here.toNorth[i] = share*toWest, share*toEast, share*toNorth
	here.flowY[i] = south.toNorth[i] - share*toSouth
}

// fill balances a cell's mass, and finds the bed's drag and a bore's viscous pressure there.
func fill(_, here, north *row, i int) {
	prefetch(i, north.sillX, here.roughness, here.newLevel, here.arrival)
	west, east := here.toEast[i-1]-here.toWest[i], here.toEast[i]-here.toWest[i+1]
	rise := (west - east) + (here.flowY[i]*here.southWidth - north.flowY[i]*here.northWidth)
	level := max(here.level[i]+rise, here.bed[i])
	depth := level - here.bed[i]
	here.flowX[i], here.filled[i], here.depth[i] = west, level, depth

	u, v := here.uMid[i]+here.uMid[i+1], here.vMid[i]+north.vMid[i]
	speed := pick(depth > here.dryDepth, 0.5*sqrt(u*u+v*v), 0)
	root := inverseCubeRoot(max(depth, here.dryDepth))
	here.speed[i] = speed
	here.drag[i] = here.kickTime * here.roughness[i] * speed * root // Manning

	// In a bore the flow converges and the surface rises. A steady jet or a moving shoreline does only one.
	squeeze := (here.uMid[i] - here.uMid[i+1]) + (here.vMid[i] - north.vMid[i])
	convergence := min(squeeze, rise*here.cellsPerStep*(root*root*root))
	convergence = pick(convergence > stillSpeed, convergence, 0)
	here.bore[i] = convergence * min(boreQuadratic*convergence, roughRoot(boreLinear*boreLinear*gravity*depth))
}

// push balances the momentum around a cell's west and south faces.
func push(south, here, north *row, i int) {
	prefetch(i, here.newU, here.newV, here.high)
	u := here.u[i]
	here.newU[i] = accelerate(u, here.sillX[i], here.kickX, here.dryDepth, cellAt(here, i-1), cellAt(here, i), both(
		carry(u, here.flowX[i-1]+here.flowX[i], here.flowX[i]+here.flowX[i+1],
			trace{here.uMid[i-1], here.uHalfX[i-1]}, trace{here.uMid[i], here.uHalfX[i]}, trace{here.uMid[i+1], here.uHalfX[i+1]}),
		carry(u, here.flowY[i-1]+here.flowY[i], north.flowY[i-1]+north.flowY[i],
			trace{south.uMid[i], south.uHalfY[i]}, trace{here.uMid[i], here.uHalfY[i]}, trace{north.uMid[i], north.uHalfY[i]})))
	prefetch(i, here.low, here.topSpeed, here.topFlux)
	v := here.v[i]
	here.newV[i] = accelerate(v, here.sillY[i], here.kickY, here.dryDepth, cellAt(south, i), cellAt(here, i), both(
		carry(v, south.flowY[i]+here.flowY[i], here.flowY[i]+north.flowY[i],
			trace{south.vMid[i], south.vHalfY[i]}, trace{here.vMid[i], here.vHalfY[i]}, trace{north.vMid[i], north.vHalfY[i]}),
		carry(v, south.flowX[i]+here.flowX[i], south.flowX[i+1]+here.flowX[i+1],
			trace{here.vMid[i-1], here.vHalfX[i-1]}, trace{here.vMid[i], here.vHalfX[i]}, trace{here.vMid[i+1], here.vHalfX[i+1]})))
}

// record keeps the new level, the extremes so far, and what sets the next step.
func record(_, here, _ *row, i int) {
	level, depth := here.filled[i], here.depth[i]
	high, low := max(here.high[i], level), min(here.low[i], level)
	here.newLevel[i], here.high[i], here.low[i] = level, high, low
	speed := pick(depth > here.wetDepth, here.speed[i], 0)
	here.topSpeed[i] = max(here.topSpeed[i], speed)
	here.topFlux[i] = max(here.topFlux[i], depth*speed*speed)
	noticed := pick(low > here.bed[i], here.arrivalHeight, here.wetDepth)
	here.arrival[i] = min(here.arrival[i], pick(high-low > noticed, here.time, never))

	here.signal[i] = max(here.signal[i], sqrt(gravity*depth)+here.speed[i])
	here.stir[i] = max(here.stir[i], max(abs(here.u[i]), abs(here.v[i])), max(abs(here.newU[i]), abs(here.newV[i])))
}

// A cell is what a face needs of the cells on either side.
type cell struct{ level, depth, drag, bore float32 }

func cellAt(r *row, i int) cell { return cell{r.filled[i], r.depth[i], r.drag[i], r.bore[i]} }

// A trace is a velocity and its change over half a cell.
type trace struct{ mid, half float32 }

// An exchange is what the drift brings to the two cells that share a face: the momentum beyond that
// of the face's own velocity, the mass that enters, and the mass that is gained.
type exchange struct{ momentum, inflow, gain float32 }

// carry returns the exchange along one axis, given the flows behind and ahead of the face.
func carry(velocity, behind, ahead float32, before, own, after trace) exchange {
	entering := pick(behind > 0, before.mid+before.half, own.mid-own.half)
	leaving := pick(ahead > 0, own.mid+own.half, after.mid-after.half)
	return exchange{behind*(entering-velocity) - ahead*(leaving-velocity), max(behind, 0) - min(ahead, 0), behind - ahead}
}

func both(a, b exchange) exchange {
	return exchange{a.momentum + b.momentum, a.inflow + b.inflow, a.gain + b.gain}
}

// accelerate returns a face's new velocity. Only the water above the sill takes part, so a quay or a
// barrier acts as a weir, and the drop behind it drives nothing.
func accelerate(velocity, sill, kick, dryDepth float32, behind, ahead cell, drift exchange) float32 {
	levelBehind, levelAhead := max(behind.level, sill), max(ahead.level, sill)
	overBehind, overAhead := levelBehind-sill, levelAhead-sill
	wetBehind, wetAhead := min(overBehind, behind.depth), min(overAhead, ahead.depth)
	// A mass no less than what passes through it makes the new velocity a mean of the old ones.
	passing := max(drift.inflow, drift.inflow-drift.gain, tiny)
	mass := max(min(behind.depth+ahead.depth, overBehind+overAhead), passing)

	viscous := wetBehind*behind.bore - wetAhead*ahead.bore
	force := gravity*(levelBehind-levelAhead)*mass + (viscous + viscous)
	next := (mass*velocity + drift.momentum + kick*force) / (mass + (behind.drag + ahead.drag))
	next = pick(pick(next > 0, wetBehind, wetAhead) > dryDepth, clamp(next, -speedCap, speedCap), 0)
	return pick(abs(next) > stillSpeed, next, 0)
}

// halfSlope returns the change over half a cell, by van Leer's monotonised central limiter.
func halfSlope(before, own, after float32) float32 {
	behind, ahead := own-before, after-own
	return clamp(0.25*(after-before), min(max(behind, ahead), 0), max(min(behind, ahead), 0))
}

func clamp(x, low, high float32) float32 { return min(max(x, low), high) }

// inverseCubeRoot is good to 0.2 %. A float's bits are nearly its logarithm, which gives a first
// guess; one step of Newton's method, with its error centred, refines it.
func inverseCubeRoot(x float32) float32 {
	guess := fromBits(1419910000 - toBits(x)*(1.0/3))
	return guess * (1.33492 - 0.33333*x*(guess*guess*guess))
}

// roughRoot is a square root good to 4 %.
func roughRoot(x float32) float32 { return fromBits(532369000 + 0.5*toBits(x)) }

// Each function below is a vector instruction or two, and the compiler knows it by name.

// prefetch starts to bring column i of a later row from memory. The calls are spread over the stages
// in proportion to their arithmetic, which hides the wait.
func prefetch(int, ...[]float32) {}

func pick(condition bool, yes, no float32) float32 {
	if condition {
		return yes
	}
	return no
}

func abs(x float32) float32      { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }
func sqrt(x float32) float32     { return float32(math.Sqrt(float64(x))) }
func toBits(x float32) float32   { return float32(int32(math.Float32bits(x))) }
func fromBits(x float32) float32 { return math.Float32frombits(uint32(int32(x))) }
