package subdivision

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A propagator is the model of a system of expressions. It runs HC4's forward
// and backward passes on the graph of all constraints at once, and keeps the
// interval of every subexpression between passes. So what one constraint learns
// about a common part serves the others, and a pass visits only what changed.
//
// The invariant: at every solution in the box, each slot's value lies in its
// interval. Every step is an intersection with a consequence of that.
type propagator[T interval.Number[T]] struct {
	*network
	store[T]
	projector[T]
	ctx      context.Context
	bill     *account
	pass     int64 // the price of evaluating every instruction
	code     []tape.Instr
	machine  *tape.Machine[T]
	up, down tape.Set // the instructions to evaluate, and to project
	ratio    float64
	slack    []bool // the output's inequality holds on the whole box
	rows     []row[T]
	coefs    [][]T
}

// One propagation is bounded, in multiples of the length of the program, or an
// end could creep towards infinity. At higher precision a step costs a thousand
// times more, so there are fewer, and the context is asked before each.
const maxPasses, maxBigPasses = 32, 4

func newPropagator[T interval.Number[T]](ctx context.Context, n *network, like T, bill *account) *propagator[T] {
	slots := len(n.Code())
	return &propagator[T]{
		network: n, store: newStore[T](slots), ctx: ctx, code: n.Code(), machine: tape.NewMachine(n.Program, like).Until(ctx),
		bill: bill, pass: n.Price(like.Prec()),
		up: tape.NewSet(slots), down: tape.NewSet(slots), ratio: propagationRatio,
		slack: make([]bool, len(n.relations)), coefs: make([][]T, len(n.relations)),
		projector: newProjector(like, n.nonZero),
	}
}

func (p *propagator[T]) state() *store[T] { return &p.store }

func (p *propagator[T]) load(x []T) bool {
	p.forget() // what the last box left, if a linear row refuted it
	p.bill.pay(3 * p.pass)
	p.machine.Run(x)
	copy(p.values, p.machine.Values)
	for k, v := range p.values {
		if v.IsEmpty() || p.nonZero[k] && v.IsZero() {
			return p.fail()
		}
		if in := p.code[k]; !in.Fixed && p.machine.Domains[k] == tape.Unknown {
			p.down.Add(int32(k))
		}
	}
	for i, k := range p.Outputs() {
		p.slack[i] = p.machine.Domains[k] >= tape.Defined && p.machine.Values[k].Subset(p.nonNegative)
		var target T
		switch p.relations[i] {
		case nonZero:
			continue
		case nonNegative, positive:
			target = p.nonNegative
		case zero:
		}
		if !p.narrow(k, target) {
			return false
		}
	}
	return p.propagate(propagationRatio)
}

// forget drops the instructions that wait for a visit.
func (p *propagator[T]) forget() {
	p.up.Clear()
	p.down.Clear()
}

func (p *propagator[T]) fail() bool {
	p.forget()
	return false
}

func (p *propagator[T]) narrow(slot int32, v T) bool { return p.restrict(slot, v, -1) }

// restrict intersects slot k with v, as the instruction from demands. A change
// that is large enough wakes the slot's other neighbours.
func (p *propagator[T]) restrict(k int32, v T, from int32) bool {
	old := p.values[k]
	if old.Subset(v) {
		return true
	}
	if v = old.Intersect(v); v.IsEmpty() || p.nonZero[k] && v.IsZero() {
		return p.fail()
	}
	if p.code[k].Fixed {
		return true
	}
	p.set(k, v)
	if p.live[k] && !moved(old, v, p.ratio) {
		return true
	}
	for _, user := range p.users[p.first[k]:p.first[k+1]] {
		if user != from {
			p.up.Add(user)
		}
	}
	if from != k && int(k) >= p.Vars() {
		p.down.Add(k)
	}
	return true
}

func (p *propagator[T]) propagate(ratio float64) bool {
	p.ratio = ratio
	steps, passes, quiet := 0, maxPasses, 255
	if p.one.Prec() > 53 {
		passes, quiet = maxBigPasses, 0
	}
	price := 2*p.pass/int64(len(p.code)+1) + 2*p.bill.operation
	stop := func() bool {
		steps++
		p.bill.pay(price)
		return steps&quiet == 0 && (steps/passes > len(p.code) || p.ctx.Err() != nil)
	}
	for before := -1; steps != before; {
		before = steps
		for k, ok := p.up.PopMin(); ok; k, ok = p.up.PopMin() {
			if stop() {
				p.forget()
				return true
			}
			in := p.code[k]
			w := tape.Apply(in, p.values[in.A], p.values[in.B])
			if !w.Subset(p.values[k]) { // some values of the operands are ruled out
				p.down.Add(k)
			}
			if !p.restrict(k, w, k) {
				return false
			}
		}
		for k, ok := p.down.PopMax(); ok; k, ok = p.down.PopMax() {
			if stop() {
				p.forget()
				return true
			}
			if !p.project(k) {
				return false
			}
		}
	}
	return true
}

// project is the backward step of HC4. It narrows the operands of instruction k
// to the values at which it is defined and has a result in its interval.
func (p *propagator[T]) project(k int32) bool {
	in := p.code[k]
	w, a, b := p.values[k], p.values[in.A], p.values[in.B]
	if in.Op.Arity() == 1 {
		return p.restrict(in.A, p.preimage(in, w, a), k)
	}
	if !p.code[in.A].Fixed && !p.restrict(in.A, p.firstOperand(in, w, a, b), k) {
		return false
	}
	return p.code[in.B].Fixed || p.restrict(in.B, p.secondOperand(in, w, p.values[in.A], b), k)
}

func (p *propagator[T]) linearize(c []T) []row[T] {
	p.bill.pay(5 * p.pass)
	p.machine.Run(c)
	p.machine.Slopes(p.values)
	p.rows = p.rows[:0]
	for i, k := range p.Outputs() {
		if ended(p.ctx, i) {
			break // any of the rows will do
		}
		inequality := p.relations[i] != zero
		if p.relations[i] == nonZero || inequality && (p.slack[i] || !p.live[k] || int(k) < p.Vars()) {
			continue
		}
		r := p.row(i)
		r.inequality = inequality
		if p.machine.Domains[k] < tape.Defined {
			r.value = p.entire
		}
		p.rows = append(p.rows, r)
	}
	p.markOverflow()
	return p.rows
}

// markOverflow finds the rows of which no smaller box would tell more.
func (p *propagator[T]) markOverflow() {
	checked, overflow := p.one.Prec() > 53, false
	for i := range p.rows {
		if p.rows[i].value.IsBounded() {
			continue
		}
		for k := 0; k < len(p.values) && !checked && !overflow; k++ {
			overflow = p.values[k].Interval().Mig() >= math.MaxFloat64/2
		}
		checked, p.rows[i].overflow = true, overflow
	}
}

func (p *propagator[T]) row(i int) row[T] {
	columns := p.Columns(i)
	if p.coefs[i] == nil {
		p.coefs[i] = make([]T, len(columns))
	}
	p.machine.Row(i, p.coefs[i])
	p.bill.operations(4 * len(columns))
	return row[T]{columns: columns, coefs: p.coefs[i], value: p.machine.Values[p.Outputs()[i]]}
}

func (p *propagator[T]) jacobian(x []T) ([]row[T], bool) {
	p.bill.pay(3 * p.pass)
	p.machine.Run(x)
	p.machine.Differentiate()
	p.rows = p.rows[:0]
	for i, k := range p.Outputs() {
		if p.relations[i] != zero {
			break
		}
		if !p.machine.Lipschitz(k) || ended(p.ctx, i) {
			return nil, false
		}
		p.rows = append(p.rows, p.row(i))
	}
	return p.rows, true
}
