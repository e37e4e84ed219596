package lifted

import (
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// An emitter turns the atoms that rows need into nodes.
type emitter struct {
	*graph
	system   *System
	nodes    map[int32]int32 // by atom
	curves   map[int32]int32 // by atom; none where there is no table
	programs map[tape.Instr]*tape.Program
}

// maxCurveSize bounds the operations of a curve, which is evaluated many times.
const maxCurveSize = 64

func (g *graph) emit(rows []row, domain interval.Box) *System {
	s := &System{Domain: domain}
	e := emitter{g, s, map[int32]int32{}, map[int32]int32{}, map[tape.Instr]*tape.Program{}}
	for j := range domain {
		e.node(int32(j))
	}
	for _, r := range rows {
		n := e.sumNode(r.sum)
		if n.Range = (interval.Interval{}); !r.equation {
			n.Range = interval.Entire().Abs()
		}
		e.push(n)
	}
	s.Users = make([][]int32, len(s.Nodes))
	for k := range s.Nodes {
		s.Nodes[k].operands(func(operand int32) { s.Users[operand] = append(s.Users[operand], int32(k)) })
	}
	return s
}

func (e *emitter) push(n Node) int32 {
	e.system.Nodes = append(e.system.Nodes, n)
	return int32(len(e.system.Nodes) - 1)
}

func (e *emitter) node(k int32) int32 {
	if node, ok := e.nodes[k]; ok {
		return node
	}
	a := e.atoms[k]
	n := Node{Kind: a.kind, Instr: a.instr, Range: interval.Entire()}
	switch a.kind {
	case Sum:
		n = e.sumNode(a.sum)
	case Call:
		n.Instr.A, n.Instr.B = e.node(a.instr.A), e.node(a.instr.B)
		if a.instr.Op.Arity() == 1 {
			n.Program = e.unary(a.instr)
		}
	default:
		n.Range = a.value
	}
	e.nodes[k] = e.push(n)
	return e.nodes[k]
}

// unary returns the program of one operation.
func (e *emitter) unary(in tape.Instr) *tape.Program {
	in.A, in.B = 0, 0
	if e.programs[in] == nil {
		b := tape.NewBuilder(1)
		e.programs[in] = b.Program([]int32{operate(b, in, 0, 0)})
	}
	return e.programs[in]
}

func operate(b *tape.Builder, in tape.Instr, x, y int32) int32 {
	if in.Op == tape.Pown {
		return b.Pown(x, in.K)
	}
	return b.Binary(in.Op, x, y)
}

// sumNode returns the node of s, with its terms in each single unknown merged.
func (e *emitter) sumNode(s sum) Node {
	n := Node{Kind: Sum, Range: interval.Entire()}
	offset := s.coef(unit)
	groups := map[int32]sum{}
	for _, t := range s.variable() {
		base := e.atoms[t.atom].base
		groups[base] = append(groups[base], t)
	}
	e.pay(termPrice * int64(len(s)))
	for _, t := range s.variable() {
		base := e.atoms[t.atom].base
		group := groups[base]
		delete(groups, base)
		if base >= 0 && (len(group) > 1 || len(group) == 1 && e.atoms[t.atom].uses > 1) && !e.failed() {
			if square, ok := e.completeSquare(group, base); ok {
				group, offset = square.variable(), new(big.Rat).Add(offset, square.coef(unit))
			} else if k := e.curve(e.atomOf(group.scaled(new(big.Rat).Inv(t.coef)))); k != none {
				group, n.Terms = nil, append(n.Terms, Term{k, e.float(t.coef)})
			}
		}
		for _, u := range group {
			n.Terms = append(n.Terms, Term{e.node(u.atom), e.float(u.coef)})
		}
	}
	n.Offset = e.float(offset)
	return n
}

func (e *emitter) float(r *big.Rat) float64 {
	f := nearest(r)
	e.refused = e.refused || r.Sign() != 0 && !(math.Abs(f) > 0x1p-400 && math.Abs(f) < 0x1p400)
	return f
}

// completeSquare writes a quadratic in the unknown x as a*(x + b)^2 + c, where x
// occurs once. It declines if c would be so large that it drowns the rest in rounding.
func (e *emitter) completeSquare(s sum, x int32) (sum, bool) {
	const maxShift = 1 << 10
	q, ok := e.quadratic(s, x)
	if !ok || q[2].Sign() == 0 {
		return nil, false
	}
	shift := new(big.Rat).Quo(q[1], new(big.Rat).Add(q[2], q[2]))
	if math.Abs(nearest(shift)) > maxShift {
		return nil, false
	}
	shifted := e.atomOf(collect([]term{{unit, shift}, {x, one}}))
	rest := new(big.Rat).Sub(q[0], times(q[2], times(shift, shift)))
	return collect([]term{{unit, rest}, {e.call(tape.Mul, shifted, shifted, 0), q[2]}}), true
}

// quadratic returns the coefficients of 1, x and x^2, if s plainly is a sum of those.
func (e *emitter) quadratic(s sum, x int32) (q [3]*big.Rat, ok bool) {
	// affine returns the coefficients of 1 and x in an atom that has no others.
	affine := func(k int32) []*big.Rat {
		if k == x {
			return []*big.Rat{new(big.Rat), one}
		}
		if a := e.atoms[k]; len(a.sum.variable()) == 1 && a.sum.variable()[0].atom == x {
			return []*big.Rat{a.sum.coef(unit), a.sum.coef(x)}
		}
		return nil
	}
	q = [3]*big.Rat{new(big.Rat), new(big.Rat), new(big.Rat)}
	for _, t := range s {
		left, right := affine(t.atom), []*big.Rat{one}
		if in := e.atoms[t.atom].instr; in.Op == tape.Mul || in.Op == tape.Pown && in.K == 2 {
			left, right = affine(in.A), affine(in.B)
		}
		if left == nil || right == nil {
			return q, false
		}
		for i, a := range left {
			for j, b := range right {
				q[i+j].Add(q[i+j], times(t.coef, times(a, b)))
			}
		}
	}
	return q, true
}

// curve returns the Curve of an atom in one unknown, or none.
func (e *emitter) curve(k int32) int32 {
	if node, ok := e.curves[k]; ok {
		return node
	}
	e.curves[k] = none
	if a := e.atoms[k]; a.size <= maxCurveSize {
		b := tape.NewBuilder(1)
		p := b.Program([]int32{e.compile(b, k)})
		f := curve.NewFunction(p)
		if table := curve.NewTable(f, e.system.Domain[a.base]); table != nil {
			in := tape.Instr{A: a.base, B: a.base}
			e.curves[k] = e.push(Node{Kind: Curve, Instr: in, Range: interval.Entire(), Program: p, Table: table})
		}
		e.pay(f.Spent())
	}
	return e.curves[k]
}

// compile returns the slot in b of an atom in one unknown.
func (e *emitter) compile(b *tape.Builder, k int32) int32 {
	switch a := e.atoms[k]; {
	case a.kind == Call:
		x := e.compile(b, a.instr.A)
		if a.instr.Op.Arity() == 1 {
			return operate(b, a.instr, x, x)
		}
		return operate(b, a.instr, x, e.compile(b, a.instr.B))
	case a.kind == Sum:
		total := int32(none)
		for _, t := range a.sum {
			slot := b.Rational(t.coef)
			if t.atom != unit && t.coef.Cmp(one) == 0 {
				slot = e.compile(b, t.atom)
			} else if t.atom != unit {
				slot = b.Binary(tape.Mul, slot, e.compile(b, t.atom))
			}
			if total != none {
				slot = b.Binary(tape.Add, total, slot)
			}
			total = slot
		}
		if total == none {
			return b.Rational(new(big.Rat))
		}
		return total
	case a.base >= 0:
		return 0
	case !a.value.IsBounded():
		e.refused = true
		return 0
	default:
		return b.Range(new(big.Rat).SetFloat64(a.value.Inf()), new(big.Rat).SetFloat64(a.value.Sup()))
	}
}
