package growth

import (
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// An Analyzer studies the slots of one program. It is not safe for concurrent use.
type Analyzer struct {
	scale
	code        []tape.Instr
	vars        int
	nonZero     []bool
	polynomial  bool // the program only adds and multiplies what varies
	derivatives map[tape.Op]*expr.Evaluator[interval.Interval]

	// known encloses each slot at the points that matter, here called solutions.
	known []interval.Interval

	// What holds at the solutions in one region.
	values       []interval.Interval
	slots        []expansion
	given        []bool // the expansion defines the region, or follows from one that does
	varies       []bool // the slot depends on one that is given
	exponentials map[int32]expansion
}

// NewAnalyzer returns one for a program, of which some slots are zero at no solution.
// It tells pay of its work as it goes, in the units of work.Spend, and learns no more
// once that has returned an error.
func NewAnalyzer(p *tape.Program, nonZero []bool, pay func(units int64) error) *Analyzer {
	n := len(p.Code())
	return &Analyzer{
		scale: scale{pay: pay}, code: p.Code(), vars: p.Vars(), nonZero: nonZero,
		polynomial:  !slices.ContainsFunc(p.Code(), func(in tape.Instr) bool { return !in.Fixed && in.Op > tape.Mul }),
		derivatives: map[tape.Op]*expr.Evaluator[interval.Interval]{}, exponentials: map[int32]expansion{},
		known: make([]interval.Interval, n), values: make([]interval.Interval, n),
		slots: make([]expansion, n), given: make([]bool, n), varies: make([]bool, n),
	}
}

// enter starts on a region in which log(t) is at least leastLog, which is at least 1.
func (a *Analyzer) enter(leastLog float64) {
	a.reset(leastLog)
	clear(a.given)
	clear(a.exponentials)
}

// give sets the expansion of a slot. If that slot is an affine function of another, as
// x - 1 is of x, it also solves for that one.
func (a *Analyzer) give(k int32, e expansion) {
	a.slots[k], a.given[k] = e, true
	in := a.code[k]
	inner, other := in.A, in.B
	if in.Op.Arity() == 2 && a.code[inner].Fixed {
		inner, other = other, inner
	}
	c := a.known[other]
	switch {
	case in.Op == tape.Neg:
		a.give(inner, e.neg())
	case in.Op.Arity() != 2 || !a.code[other].Fixed:
	case in.Op == tape.Add:
		a.give(inner, a.sum(e, constant(c.Neg())))
	case in.Op == tape.Sub && inner == in.A:
		a.give(inner, a.sum(e, constant(c)))
	case in.Op == tape.Sub:
		a.give(inner, a.sum(constant(c), e.neg()))
	case in.Op == tape.Mul && !c.ContainsZero():
		a.give(inner, e.over(c))
	}
}

// evaluate expands every slot, and sets the values. It reports false if they
// contradict what is known, so that the region holds no solution.
func (a *Analyzer) evaluate() bool {
	defer a.settle()
	for k, in := range a.code {
		value := a.known[k]
		a.varies[k] = a.given[k] || in.Op.Arity() > 0 && (a.varies[in.A] || a.varies[in.B])
		if !a.mayGoOn() || !a.varies[k] {
			a.values[k], a.slots[k] = value, constant(value)
			continue
		}
		a.steps += 4
		e := a.slots[k]
		if !a.given[k] {
			e, value = unknown, value.Intersect(tape.Apply(in, a.values[in.A], a.values[in.B]))
			if !a.slots[in.A].isConstant() || !a.slots[in.B].isConstant() {
				e = a.apply(in)
			}
		}
		if !e.isExact() {
			e = unknown
		}
		enclosure, signs := a.enclose(e)
		value = value.Intersect(enclosure)
		if value.IsEmpty() || value.IsZero() && (a.nonZero[k] || !signs.ContainsZero()) {
			return false
		}
		if e.isConstant() {
			e = constant(value)
		}
		a.values[k], a.slots[k] = value, e
	}
	return true
}
