package shallowwater

// A gate measures the water that crosses a straight line of faces.
type gate struct {
	*mesh
	alongX bool
	i, j   int // the first face, named by the cell east or north of it
	inward int // the sign of the flows that count as entering
	flows  []float32
	// entered is the volume through each face since it was last cleared.
	entered []float64
}

// newGate adds a gate on the outer faces of count cells in line, from column i and row j.
func (m *mesh) newGate(alongX bool, i, j, count, inward int) *gate {
	if inward < 0 && alongX {
		j++
	} else if inward < 0 {
		i++
	}
	g := &gate{m, alongX, i, j, inward, make([]float32, count), make([]float64, count)}
	m.gates = append(m.gates, g)
	return g
}

// meter notes the flows from row j of a tile that spans the columns from west up to east. Column i of
// the mesh is i+shift in a line. Each face belongs to one tile.
func (g *gate) meter(here, north *row, j, west, east, shift int) {
	if !g.alongX {
		if n := j - g.j; n >= 0 && n < len(g.flows) && g.i >= west && min(g.i, g.NX-1) < east {
			g.flows[n] = here.flowX[g.i+shift]
		}
		return
	}
	if from, to := max(west, g.i), min(east, g.i+len(g.flows)); from < to && j == min(g.j, g.NY-1) {
		if g.j == g.NY {
			here = north
		}
		copy(g.flows[from-g.i:to-g.i], here.flowY[from+shift:])
	}
}

// settle turns a step's flows into volumes.
func (g *gate) settle() {
	for n, flow := range g.flows {
		if flow == 0 {
			continue
		}
		width := g.faceWidth(g.j)
		if !g.alongX {
			width = g.width(g.j + n)
		}
		g.entered[n] += float64(flow) * float64(g.inward) * width * g.dy
		g.flows[n] = 0
	}
}
