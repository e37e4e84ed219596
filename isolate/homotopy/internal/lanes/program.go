package lanes

import "slices"

type opcode uint8

const (
	opMul opcode = iota
	opDot
	opCombine
	opAbs
	opWeigh
	opNorm
	opDecay
	opSolve
	opTwofoldDot
	opcodes
)

// A kernel carries out a run of instructions of one kind. The code gives slots
// as byte offsets into mem.
type kernel func(mem []Slot, code []uint32, consts []float64)

// A run is a stretch of instructions with the same opcode. It ends where the
// next one starts.
type run struct {
	op           opcode
	code, consts int
}

// A Program is a list of instructions, which its methods append to. The zero
// value is empty. Once built, it may run on many memories at once.
type Program struct {
	runs   []run
	code   []uint32
	consts []float64
	slots  int // one more than the highest slot in use
}

// A Pair names two slots.
type Pair struct{ A, B int }

// A Multiple is a real constant times a slot.
type Multiple struct {
	Factor float64
	Slot   int
}

func (p *Program) emit(op opcode, slots ...int) {
	if len(p.runs) == 0 || p.runs[len(p.runs)-1].op != op || op == opSolve {
		p.runs = append(p.runs, run{op, len(p.code), len(p.consts)})
	}
	p.operands(slots...)
}

func (p *Program) operands(slots ...int) {
	for _, s := range slots {
		p.slots = max(p.slots, s+1)
		p.code = append(p.code, uint32(s)*SlotBytes)
	}
}

func (p *Program) pairs(op opcode, dst int, pairs []Pair) {
	p.emit(op, dst)
	p.code = append(p.code, uint32(len(pairs)))
	for _, pair := range pairs {
		p.operands(pair.A, pair.B)
	}
}

// Mul sets dst to a*b.
func (p *Program) Mul(dst, a, b int) { p.emit(opMul, dst, a, b) }

// Dot sets dst to the sum of A*B over the pairs.
func (p *Program) Dot(dst int, pairs []Pair) { p.pairs(opDot, dst, pairs) }

// TwofoldDot is Dot in double-double arithmetic. Each slot that is named holds the
// leading part of a number, and the next one the rest. In an operand, the real and
// the imaginary rest are at most 4u of their leading parts, where u is 2^-53. In
// the result they are at most u.
//
// Barring overflow and underflow, the error for k pairs is below 160 k² u² S, where
// S is the sum of the products of the moduli. For the real part has 2k products of
// leading parts, whose sizes sum to at most S. Their rounding errors and those of
// their sum are found exactly. With the cross terms these come to at most
// (2k+9)uS, and are added in 8k rounded operations. The products of rests, at most
// 16u²S, are left out. The imaginary part errs as much, which costs a factor √2.
func (p *Program) TwofoldDot(dst int, pairs []Pair) {
	p.pairs(opTwofoldDot, dst, pairs)
	p.slots = max(p.slots, dst+2)
	for _, pair := range pairs {
		p.slots = max(p.slots, pair.A+2, pair.B+2)
	}
}

// Copy sets dst to a.
func (p *Program) Copy(dst, a int) { p.Combine(dst, []Multiple{{Factor: 1, Slot: a}}) }

// Combine sets dst to the sum of the terms.
func (p *Program) Combine(dst int, terms []Multiple) {
	p.emit(opCombine, dst)
	p.code = append(p.code, uint32(len(terms)))
	for _, t := range terms {
		p.operands(t.Slot)
		p.consts = append(p.consts, t.Factor)
	}
}

// Abs sets dst to |Re a| + |Im a|.
func (p *Program) Abs(dst, a int) { p.emit(opAbs, dst, a) }

// Weigh makes dst a weight: its real part is w = |Re a| + |Im a| + Re floor,
// and its imaginary part is 1/w.
func (p *Program) Weigh(dst, a, floor int) { p.emit(opWeigh, dst, a, floor) }

// Norm sets dst to the sum of |A/w|² over the pairs, where B is the weight w.
func (p *Program) Norm(dst int, pairs []Pair) { p.pairs(opNorm, dst, pairs) }

// Decay sets dst to (c + s*d) * exp(-w*s), and slope to s times the derivative
// of that by s. Here s and w are the real parts of the slots time and rate, and
// w*s must not be negative. The exponential is exact at zero, has a relative
// error below 1e-13, and stops falling at exp(-300).
func (p *Program) Decay(dst, slope, time, rate int, c float64, d complex128) {
	p.emit(opDecay, dst, slope, time, rate)
	p.consts = append(p.consts, c, real(d), imag(d))
}

// A Matrix is a linear system in consecutive slots: N rows, each with N
// coefficients, Sides right-hand sides and one slot of scratch. Lowering Sides
// gives a view with fewer of them.
type Matrix struct {
	First, N, Sides int
	stride          int
}

// Matrix takes the slots for a system of n equations.
func (l *Layout) Matrix(n, sides int) Matrix {
	return Matrix{First: l.Take(n * (n + sides + 1)), N: n, Sides: sides, stride: n + sides + 1}
}

// At returns the slot of a coefficient.
func (m *Matrix) At(row, column int) int { return m.First + row*m.stride + column }

// Side returns the slot of an entry of a right-hand side.
func (m *Matrix) Side(row, side int) int { return m.At(row, m.N+side) }

// Solve replaces each right-hand side by its solution and destroys the
// coefficients. The N slots from weights on give the sizes of the unknowns, by
// which rows are compared in the choice of pivots. A singular system leaves
// infinities or NaNs in its own lane.
func (p *Program) Solve(m Matrix, weights int) {
	p.emit(opSolve, m.First, m.At(m.N-1, 0), weights)
	p.code = append(p.code, uint32(m.N)*SlotBytes, uint32(m.N+m.Sides)*SlotBytes, uint32(m.stride)*SlotBytes)
	p.slots = max(p.slots, m.At(m.N, 0), weights+m.N)
}

// Run carries out the program.
func (p *Program) Run(mem []Slot) { p.runWith(fastest(), mem) }

func (p *Program) runWith(kernels *[opcodes]kernel, mem []Slot) {
	mem = mem[:p.slots:len(mem)] // the only bounds check that the assembly gets
	for i, r := range p.runs {
		end := len(p.code)
		if i+1 < len(p.runs) {
			end = p.runs[i+1].code
		}
		kernels[r.op](mem, p.code[r.code:end], p.consts[r.consts:])
	}
}

// Grow makes room for about as many more operands.
func (p *Program) Grow(operands int) {
	p.runs, p.code, p.consts = slices.Grow(p.runs, 8), slices.Grow(p.code, operands), slices.Grow(p.consts, operands/2)
}
