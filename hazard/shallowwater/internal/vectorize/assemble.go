package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

type instructionSet struct {
	name, prefix     string
	bytes, registers int
}

// AVX2 keeps its sixteenth register for the mask of a pick.
var instructionSets = []instructionSet{{"AVX512", "Z", 64, 32}, {"AVX2", "Y", 32, 15}}

// The rows are in rowRegisters, the column in CX and its end in DX. BX points at the aligned stack
// slots, and AX is free for any one instruction.
var (
	rowRegisters   = [3]string{"SI", "DI", "R8"}
	sliceRegisters = []string{"R9", "R10", "R11", "R12", "R13", "R14", "R15"}
)

// An assembler writes one loop. When registers run out it gives up the value needed latest (Belady).
type assembler struct {
	instructionSet
	before, loop strings.Builder

	uses    map[*node][]int // the positions still to come
	held    []*node         // by register
	slots   map[*node]int
	slices  map[place]string
	current *node
}

func assemble(name string, body []*node, set instructionSet) string {
	a := &assembler{instructionSet: set, uses: map[*node][]int{}, held: make([]*node, set.registers), slots: map[*node]int{}, slices: map[place]string{}}
	for at, n := range body {
		for _, arg := range n.args {
			if arg != nil {
				a.uses[arg] = append(a.uses[arg], at)
			}
		}
	}
	for _, n := range body {
		a.current = n
		a.operate(n)
	}
	return fmt.Sprintf(`
TEXT ·%s%s(SB), 0, $%d-40
	MOVQ south+0(FP), SI
	MOVQ here+8(FP), DI
	MOVQ north+16(FP), R8
	MOVQ first+24(FP), CX
	MOVQ end+32(FP), DX
	LEAQ 63(SP), BX
	ANDQ $-64, BX
%sloop:
%s	ADDQ $%d, CX
	CMPQ CX, DX
	JLT loop
	VZEROUPPER
	RET
`, name, set.name, len(a.slots)*set.bytes+64, &a.before, &a.loop, set.bytes/4)
}

func (a *assembler) emit(op string, operands ...string) {
	fmt.Fprintf(&a.loop, "\t%s %s\n", op, strings.Join(operands, ", "))
}

func (a *assembler) operate(n *node) {
	x, y := n.args[0], n.args[1]
	switch {
	case n.op == opConstant:
		fmt.Fprintf(&a.before, "\tMOVL $%#x, AX // %g\n\tVMOVD AX, X0\n", n.bits, math.Float32frombits(n.bits))
		a.broadcast(n, "X0")
	case n.op == opScalar:
		a.broadcast(n, fmt.Sprintf("(row_%[1]s+%[1]s_%s)(%s)", n.place.owner, n.place.field, rowRegisters[n.place.row]))
	case n.op == opLoad: // it is read where it is first used
	case n.op == opPrefetch:
		a.emit("MOVQ", fmt.Sprintf("row_%s(%s)", n.place.field, rowRegisters[n.place.row]), "AX")
		a.emit("ADDQ", "row_ahead(DI)", "AX")
		a.emit("PREFETCHT1", "(AX)(CX*4)")
	case n.op == opStore:
		a.store(n)
	case n.op == opPick:
		a.pick(n)
	case y == nil:
		a.finish(n, n.op, a.operand(x))
	default:
		if n.op != "VSUBPS" && n.op != "VDIVPS" && !slices.Contains(a.held, x) {
			x, y = y, x // the second operand may stay in memory
		}
		first := a.register(x)
		a.finish(n, n.op, a.operand(y), first)
	}
}

func (a *assembler) broadcast(n *node, from string) {
	a.slots[n] = len(a.slots)
	fmt.Fprintf(&a.before, "\tVBROADCASTSS %s, %s0\n\tVMOVAPS %[2]s0, %s\n", from, a.prefix, a.memory(n))
}

func (a *assembler) store(n *node) {
	for other, uses := range a.uses {
		if other.op == opLoad && other.place == n.place && len(uses) > 0 {
			panic("vectorize: " + n.place.field + " is read after it is written")
		}
	}
	from := a.register(n.args[0])
	a.emit("VMOVUPS", from, a.address(n.place))
	a.release(n)
}

func (a *assembler) pick(n *node) {
	const greater = "$0x1e"
	mask := "Y15"
	if a.prefix == "Z" {
		mask = "K1"
	}
	left := a.register(n.args[0])
	a.emit("VCMPPS", greater, a.operand(n.args[1]), left, mask)
	no := a.register(n.args[3])
	if yes := a.operand(n.args[2]); mask == "K1" {
		a.finish(n, "VBLENDMPS", yes, no, mask)
	} else {
		a.finish(n, "VBLENDVPS", mask, yes, no)
	}
}

// finish writes the instruction that yields n, into a register that its operands may just have left.
func (a *assembler) finish(n *node, op string, operands ...string) {
	a.release(n)
	a.emit(op, append(operands, a.claim(n))...)
}

func (a *assembler) release(n *node) {
	for _, arg := range n.args {
		if arg == nil {
			continue
		}
		a.uses[arg] = a.uses[arg][1:]
		if r := slices.Index(a.held, arg); r >= 0 && len(a.uses[arg]) == 0 {
			a.held[r] = nil
		}
	}
}

// claim finds a register for n.
func (a *assembler) claim(n *node) string {
	r := slices.Index(a.held, nil)
	if r < 0 {
		for candidate, v := range a.held {
			if !slices.Contains(a.current.args[:], v) && (r < 0 || a.uses[v][0] > a.uses[a.held[r]][0]) {
				r = candidate
			}
		}
		evicted := a.held[r]
		if _, saved := a.slots[evicted]; !saved && evicted.op != opLoad {
			a.slots[evicted] = len(a.slots)
			a.emit("VMOVAPS", fmt.Sprint(a.prefix, r), a.memory(evicted))
		}
	}
	a.held[r] = n
	return fmt.Sprint(a.prefix, r)
}

// register returns the register that holds n, loading it if need be.
func (a *assembler) register(n *node) string {
	if r := slices.Index(a.held, n); r >= 0 {
		return fmt.Sprint(a.prefix, r)
	}
	into := a.claim(n)
	a.emit("VMOVUPS", a.memory(n), into)
	return into
}

// operand returns n where it is, unless it is a load that will be wanted again.
func (a *assembler) operand(n *node) string {
	if slices.Contains(a.held, n) || n.op == opLoad && len(a.uses[n]) > 1 {
		return a.register(n)
	}
	return a.memory(n)
}

func (a *assembler) memory(n *node) string {
	if n.op == opLoad {
		return a.address(n.place)
	}
	return fmt.Sprintf("%d(BX)", a.slots[n]*a.bytes)
}

func (a *assembler) address(p place) string {
	base, offset := rowRegisters[p.row], 4*p.offset
	if !p.slice {
		return fmt.Sprintf("(row_%s%+d)(%s)(CX*4)", p.field, offset, base)
	}
	p.offset = 0
	header := fmt.Sprintf("row_%s(%s)", p.field, base)
	if _, ok := a.slices[p]; !ok && len(a.slices) < len(sliceRegisters) {
		a.slices[p] = sliceRegisters[len(a.slices)]
		fmt.Fprintf(&a.before, "\tMOVQ %s, %s\n", header, a.slices[p])
	}
	pointer, ok := a.slices[p]
	if !ok {
		pointer = "AX"
		a.emit("MOVQ", header, pointer)
	}
	return fmt.Sprintf("%d(%s)(CX*4)", offset, pointer)
}
