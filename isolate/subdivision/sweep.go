package subdivision

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A sweeper propagates intervals through a lifted system. It is the contractor of
// float64: stronger than a propagator, and faster, since it takes a sum in one step.
//
// The invariant: at every solution in the box, each node's value lies in its
// interval. A step revises one definition, forwards and backwards.
type sweeper struct {
	*lifted.System
	store[interval.Interval]
	projector projector[interval.Interval]
	ctx       context.Context
	bill      *account
	functions []*curve.Function // of the nodes that have a program
	ratio     float64

	// The definitions that wait for a revision. Long sums wait until no other does.
	short, long queue
	waiting     []bool
	parts       []span // scratch, for the terms of a sum
}

const longSum = 16 // terms

// A span bounds a term of a sum, and the sum of the terms after it.
type span struct{ lo, hi, tailLo, tailHi float64 }

func newSweeper(ctx context.Context, system *lifted.System, bill *account) *sweeper {
	n := len(system.Nodes)
	s := &sweeper{
		System: system, store: newStore[interval.Interval](n), projector: newProjector(interval.Interval{}, make([]bool, n)),
		ctx: ctx, bill: bill, functions: make([]*curve.Function, n),
		short: newQueue(n), long: newQueue(n), waiting: make([]bool, n),
	}
	for k, node := range system.Nodes {
		if node.Program != nil {
			s.functions[k] = curve.NewFunction(node.Program)
		}
		if len(node.Terms) > len(s.parts) {
			s.parts = make([]span, len(node.Terms))
		}
	}
	return s
}

func (s *sweeper) state() *store[interval.Interval] { return &s.store }

// load starts on a box within the domain.
func (s *sweeper) load(x []interval.Interval) bool {
	s.forget()
	for k := range s.Nodes {
		s.values[k] = s.Nodes[k].Range
		s.wake(int32(k))
	}
	copy(s.values, x)
	return s.propagate(propagationRatio)
}

func (s *sweeper) wake(k int32) {
	switch node := &s.Nodes[k]; {
	case s.waiting[k] || node.Kind == lifted.Free:
		return
	case len(node.Terms) > longSum:
		s.long.push(k)
	default:
		s.short.push(k)
	}
	s.waiting[k] = true
}

func (s *sweeper) next() (k int32, ok bool) {
	if k, ok = s.short.pop(); !ok {
		k, ok = s.long.pop()
	}
	if ok {
		s.waiting[k] = false
	}
	return k, ok
}

func (s *sweeper) forget() {
	for more := true; more; {
		_, more = s.next()
	}
}

func (s *sweeper) narrow(k int32, v interval.Interval) bool { return s.restrict(k, v, -1) }

// restrict intersects node k with v, as the definition of the node from demands. A
// change that is large enough wakes the other definitions that mention k.
func (s *sweeper) restrict(k int32, v interval.Interval, from int32) bool {
	old := s.values[k]
	if old.Subset(v) {
		return true
	}
	if v = old.Intersect(v); v.IsEmpty() {
		s.forget()
		return false
	}
	s.set(k, v)
	if movedFloat(old, v, s.ratio) {
		for _, user := range s.Users[k] {
			if user != from {
				s.wake(user)
			}
		}
		if k != from {
			s.wake(k)
		}
	}
	return true
}

func (s *sweeper) propagate(ratio float64) bool {
	s.ratio = ratio
	for steps := 1; ; steps++ {
		k, ok := s.next()
		if !ok {
			return true
		}
		if !s.revise(k) {
			return false
		}
		if steps%256 == 0 && (steps/maxPasses > len(s.Nodes) || s.ctx.Err() != nil) {
			s.forget()
		}
	}
}

func (s *sweeper) revise(k int32) bool {
	node := &s.Nodes[k]
	switch node.Kind {
	case lifted.Sum:
		return s.reviseSum(k, node)
	case lifted.Curve:
		x, y := node.Table.Narrow(s.functions[k], s.values[node.Instr.A], s.values[k])
		s.bill.pay(100 + s.functions[k].Spent())
		return s.restrict(k, y, k) && s.restrict(node.Instr.A, x, k)
	default:
		return s.reviseCall(k, node.Instr)
	}
}

func (s *sweeper) reviseCall(k int32, in tape.Instr) bool {
	a, b := s.values[in.A], s.values[in.B]
	var w interval.Interval
	price := int64(30)
	switch {
	case in.Op == tape.Mul:
		w = a.Mul(b)
	case in.Op == tape.Pown && in.K == 2:
		w = a.Sqr()
	default:
		w, price = tape.Apply(in, a, b), 150
	}
	s.bill.pay(price)
	if w.Subset(s.values[k]) && (in.Op == tape.Mul || in.Op == tape.Pown) { // the operands lose nothing
		return s.restrict(k, w, k)
	}
	if !s.restrict(k, w, k) {
		return false
	}
	s.bill.pay(2 * price)
	w = s.values[k]
	switch {
	case in.Op == tape.Mul:
		return s.restrict(in.A, quotient(w, b, a), k) && s.restrict(in.B, quotient(w, s.values[in.A], b), k)
	case in.Op.Arity() == 1:
		return s.restrict(in.A, s.projector.preimage(in, w, a), k)
	}
	return s.restrict(in.A, s.projector.firstOperand(in, w, a, b), k) &&
		s.restrict(in.B, s.projector.secondOperand(in, w, s.values[in.A], b), k)
}

// quotient encloses the members of x that give a product in w with one of other.
func quotient(w, other, x interval.Interval) interval.Interval {
	switch {
	case !other.ContainsZero():
		return w.Div(other)
	case w.ContainsZero():
		return x
	}
	return interval.MulRev(other, w, x)
}

// reviseSum narrows a sum by its terms, and each term by the sum and the others.
//
// It rounds to the nearest. With u = 2^-53, a coefficient and its product are each off
// by a relative u, and a sum of n numbers, in any order, by about n*u times the sum of
// their magnitudes. So each number is first moved outwards by a relative 2(n+4)u and
// by a margin for underflow. Any sum of lower ends is then a lower bound, with enough
// to spare for a division by a coefficient.
func (s *sweeper) reviseSum(k int32, node *lifted.Node) bool {
	parts := s.parts[:len(node.Terms)]
	slack := float64(len(parts)+6) * 0x1p-52
	s.bill.pay(int64(30 + 8*len(parts)))
	lo, hi := widen(node.Offset, node.Offset, slack)
	widest := 0.0
	for i := len(parts) - 1; i >= 0; i-- {
		t := node.Terms[i]
		x := s.values[t.Node]
		a, b := float64(t.Coef*x.Inf()), float64(t.Coef*x.Sup())
		if t.Coef < 0 {
			a, b = b, a
		}
		a, b = widen(a, b, slack)
		parts[i] = span{a, b, lo, hi}
		if lo, hi = lo+a, hi+b; b-a > widest {
			widest = b - a
		}
	}
	if !s.restrict(k, interval.Between(lo, hi), k) {
		return false
	}
	// The sum of the terms before the present one, less the node itself.
	headLo, headHi := widen(-s.values[k].Sup(), -s.values[k].Inf(), slack)
	if widest < math.MaxFloat64 && -(lo+headLo) >= widest && hi+headHi >= widest {
		return true
	}
	s.bill.pay(int64(12 * len(parts)))
	for i, p := range parts {
		least, most := -(headHi + p.tailHi), -(headLo + p.tailLo)
		if t := node.Terms[i]; least > p.lo || most < p.hi {
			if !s.restrict(t.Node, interval.Between(least/t.Coef, most/t.Coef), k) {
				return false
			}
		}
		headLo, headHi = headLo+p.lo, headHi+p.hi
	}
	return true
}

// widen moves two ends outwards. It keeps them so far from overflowing inwards that no
// sum of such ends does, nor its quotient by a coefficient. Its margin likewise keeps
// what that quotient has to spare clear of underflow.
func widen(lo, hi, slack float64) (float64, float64) {
	const huge, margin = 0x1p600, 0x1p-600
	if lo > huge {
		lo = huge
	}
	if hi < -huge {
		hi = -huge
	}
	return lo - (float64(slack*math.Abs(lo)) + margin), hi + (float64(slack*math.Abs(hi)) + margin)
}

// A queue hands out nodes in the order in which they came.
type queue struct {
	ring       []int32 // its length is a power of two
	head, tail uint
}

func newQueue(capacity int) queue {
	size := 1
	for size < capacity {
		size *= 2
	}
	return queue{ring: make([]int32, size)}
}

func (q *queue) push(k int32) {
	q.ring[q.tail&uint(len(q.ring)-1)] = k
	q.tail++
}

func (q *queue) pop() (int32, bool) {
	if q.head == q.tail {
		return 0, false
	}
	q.head++
	return q.ring[(q.head-1)&uint(len(q.ring)-1)], true
}
