package lifted

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A graph holds the exact atoms of a system, each once. The first are the unknowns.
type graph struct {
	ctx     context.Context
	meter   *work.Meter
	program *tape.Program
	fixed   []interval.Interval // the value of each slot that depends on no unknown
	atoms   []atom

	calls     map[tape.Instr]int32
	sums      map[string]int32
	constants map[int32]int32 // by slot

	terms   int // read so far
	refused bool
	err     error
}

// An atom is an exact Node of any kind but Curve.
type atom struct {
	kind  Kind
	instr tape.Instr
	sum   sum
	value interval.Interval // of a constant
	// base is the only unknown that it depends on, or none, or several.
	base int32
	// uses counts the unknowns in its formula, and size the operations, up to maxCount.
	uses, size int
}

const (
	none, several = -1, -2
	maxCount      = 1 << 12
	// maxCoefBits bounds a coefficient, which a chain of products would blow up.
	maxCoefBits = 1 << 11
)

// A row says that a sum is zero, or else not negative.
type row struct {
	sum      sum
	equation bool
}

func newGraph(ctx context.Context, p *tape.Program) *graph {
	g := &graph{
		ctx: ctx, meter: work.NewMeter(ctx), program: p, fixed: tape.NewMachine(p, interval.Interval{}).Values,
		calls: map[tape.Instr]int32{}, sums: map[string]int32{}, constants: map[int32]int32{},
	}
	for j := range p.Vars() {
		g.atoms = append(g.atoms, atom{kind: Free, value: interval.Entire(), base: int32(j), uses: 1})
	}
	return g
}

func (g *graph) failed() bool { return g.refused || g.err != nil }

func (g *graph) pay(units int64) {
	if g.err == nil {
		g.err = g.meter.Spend(units)
	}
}

// add appends an atom with the given operands.
func (g *graph) add(a atom, operands ...int32) int32 {
	a.base, a.size = none, len(operands)
	for _, k := range operands {
		o := &g.atoms[k]
		a.uses, a.size = min(a.uses+o.uses, maxCount), min(a.size+o.size, maxCount)
		switch {
		case a.base == none:
			a.base = o.base
		case o.base != none && o.base != a.base:
			a.base = several
		}
	}
	g.atoms = append(g.atoms, a)
	return int32(len(g.atoms) - 1)
}

// call returns the atom of an operation on atoms.
func (g *graph) call(op tape.Op, a, b, exponent int32) int32 {
	switch {
	case op == tape.Mul && a == b:
		op, exponent = tape.Pown, 2
	case op == tape.Mul && a > b:
		a, b = b, a
	}
	in := tape.Instr{Op: op, A: a, B: b, K: exponent}
	k, ok := g.calls[in]
	if !ok {
		k = g.add(atom{kind: Call, instr: in}, []int32{a, b}[:op.Arity()]...)
		g.calls[in] = k
	}
	return k
}

// atomOf returns the atom that equals s.
func (g *graph) atomOf(s sum) int32 {
	if len(s) == 1 && s[0].atom != unit && s[0].coef.Cmp(one) == 0 {
		return s[0].atom
	}
	g.pay(termPrice * int64(len(s)))
	key := s.key()
	k, ok := g.sums[key]
	if !ok {
		var operands []int32
		for _, t := range s.variable() {
			operands = append(operands, t.atom)
		}
		k = g.add(atom{kind: Sum, sum: s}, operands...)
		g.sums[key] = k
	}
	return k
}

// A reader turns the slots of the program into sums of atoms.
type reader struct {
	*graph
	expand  bool
	known   map[int32]sum // by slot
	weights []*big.Rat
	pending tape.Set
}

// read returns a row for each constraint. With expand it multiplies out short
// products of sums, which shows what equations share but is worse for intervals.
func (g *graph) read(constraints []Constraint, expand bool) []row {
	slots := len(g.program.Code())
	r := reader{graph: g, expand: expand, known: map[int32]sum{}, weights: make([]*big.Rat, slots), pending: tape.NewSet(slots)}
	rows := make([]row, len(constraints))
	g.terms = 0
	for i, c := range constraints {
		rows[i] = row{r.sumOf(c.Slot), c.Equation}
	}
	return rows
}

func (r *reader) sumOf(slot int32) sum {
	s, ok := r.known[slot]
	if ok || r.failed() {
		return s
	}
	var terms []term
	for _, leaf := range r.leaves(slot) {
		for _, t := range r.leaf(leaf.atom) {
			terms = append(terms, term{t.atom, times(leaf.coef, t.coef)})
		}
	}
	r.terms += len(terms)
	r.pay(termPrice * int64(len(terms)))
	if r.refused = r.refused || r.terms > maxSize; r.err == nil {
		r.err = work.Reserve(r.ctx, 64*int64(r.terms))
	}
	r.known[slot] = collect(terms)
	return r.known[slot]
}

// rational returns the value of a slot if it is a rational, or nil.
func (r *reader) rational(slot int32) *big.Rat {
	if in := r.program.Code()[slot]; in.Op == tape.Const {
		if c := r.program.Consts()[in.K]; c.Lo == c.Hi {
			return c.Lo
		}
	}
	return nil
}

// leaves writes a slot as a combination of slots that are no linear operations.
func (r *reader) leaves(slot int32) (leaves []term) {
	pass := func(k int32, weight *big.Rat) {
		if !r.pending.Add(k) {
			weight = new(big.Rat).Add(weight, r.weights[k])
		}
		r.weights[k] = weight
	}
	pass(slot, one)
	for k, ok := r.pending.PopMax(); ok; k, ok = r.pending.PopMax() {
		r.pay(termPrice / 4)
		switch in, weight := r.program.Code()[k], r.weights[k]; {
		case weight.Num().BitLen()+weight.Denom().BitLen() > maxCoefBits:
			r.refused = true
		case in.Fixed:
			leaves = append(leaves, term{k, weight})
		case in.Op == tape.Neg:
			pass(in.A, times(minusOne, weight))
		case in.Op == tape.Add:
			pass(in.A, weight)
			pass(in.B, weight)
		case in.Op == tape.Sub:
			pass(in.A, weight)
			pass(in.B, times(minusOne, weight))
		case in.Op == tape.Mul && r.rational(in.A) != nil:
			pass(in.B, times(weight, r.rational(in.A)))
		case in.Op == tape.Mul && r.rational(in.B) != nil:
			pass(in.A, times(weight, r.rational(in.B)))
		default:
			leaves = append(leaves, term{k, weight})
		}
	}
	return leaves
}

// leaf returns the sum of a slot that leaves gave.
func (r *reader) leaf(slot int32) sum {
	in := r.program.Code()[slot]
	if value := r.rational(slot); value != nil {
		return sum{{unit, value}}
	}
	if in.Op == tape.Var {
		return single(slot)
	}
	if in.Fixed {
		if _, ok := r.constants[slot]; !ok {
			r.constants[slot] = r.add(atom{kind: Free, value: r.fixed[slot]})
		}
		return single(r.constants[slot])
	}
	if _, ok := r.known[slot]; !ok {
		r.known[slot] = r.apply(in, r.sumOf(in.A), r.sumOf(in.B))
	}
	return r.known[slot]
}

// maxExpansion is the most terms that a product is multiplied out to.
const maxExpansion = 9

func (r *reader) apply(in tape.Instr, a, b sum) sum {
	product := in.Op == tape.Mul || in.Op == tape.Pown && in.K == 2
	if !product || len(a)*len(b) > 1 && (!r.expand || len(a)*len(b) > maxExpansion) {
		return single(r.call(in.Op, r.atomOf(a), r.atomOf(b), in.K))
	}
	var terms []term
	for _, x := range a {
		for _, y := range b {
			t := term{max(x.atom, y.atom), times(x.coef, y.coef)}
			if x.atom != unit && y.atom != unit {
				t.atom = r.call(tape.Mul, x.atom, y.atom, 0)
			}
			r.refused = r.refused || t.coef.Num().BitLen()+t.coef.Denom().BitLen() > maxCoefBits
			terms = append(terms, t)
		}
	}
	return collect(terms)
}
