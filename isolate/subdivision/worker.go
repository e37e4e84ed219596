package subdivision

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/growth"
)

// A worker examines boxes, one at a time, at one precision. What it makes of a
// box depends on that box and the policy alone.
type worker[T interval.Number[T]] struct {
	*problem
	ctx      context.Context
	bill     *account
	model    model[T]
	x        []T // the box: the first slots of the model's store
	rows     []row[T]
	pre      preconditioner[T]
	relaxer  relaxer
	sweeper  *sweeper         // made on first use
	analyzer *growth.Analyzer // likewise
	err      error            // ends the search
	// In the last Newton step, some combination of the equations could not be
	// told from zero anywhere in the box, as happens around a singular zero.
	blurred  bool
	shooting bool // on this box: see shoots
	// What the bill stood at when the work on this box began.
	spentBefore int64
	policy      ledger // the search's, which says how often to use each tool
	record      ledger // of this box
	dice        uint64 // bits that pick the boxes for a tool

	one, nonNegative, tiny T

	// Scratch space.
	center, radius, before, previous, start, terms, tails, offsets, cuts []T
	hull                                                                 []entry[T]
	score                                                                []float64
	order                                                                []int
}

func newWorker[T interval.Number[T]](ctx context.Context, p *problem, like T) *worker[T] {
	w := &worker[T]{problem: p, ctx: ctx, one: like.ConstInt(1), score: make([]float64, p.dim), order: make([]int, p.dim)}
	w.bill = newAccount(ctx, like.Prec())
	w.pre = newPreconditioner(p.dim, like, w.bill)
	switch {
	case p.dim == 1 && len(p.equations) > 0:
		w.model = &univariate[T]{propagator: newPropagator(ctx, p.network, like, w.bill), problem: p}
	case p.network != nil:
		w.model = newPropagator(ctx, p.network, like, w.bill)
	case like.Prec() > 53:
		w.model = any(newFunctionModel(p.dim, p.evalBig, like.Big(like.Prec()), w.bill)).(model[T])
	default:
		w.model = any(newFunctionModel(p.dim, p.function.Eval, like.Interval(), w.bill)).(model[T])
	}
	w.x = w.model.state().values[:p.dim]
	w.nonNegative = like.ConstEntire().Abs()
	w.tiny = w.one.Ldexp(-16 * int(like.Prec()))
	for _, scratch := range []*[]T{&w.center, &w.before, &w.radius, &w.previous, &w.start, &w.terms, &w.tails, &w.offsets} {
		*scratch = make([]T, p.dim)
	}
	return w
}

// An outcome accounts for every solution in a box.
type outcome[T interval.Number[T]] struct {
	parts    []interval.Vector[T] // to be examined in turn
	stuck    interval.Vector[T]   // no cut would help at this precision
	taken    interval.Vector[T]   // what the problem's accept function took
	singular bool                 // the parts seem to hold a pole or the edge of a domain
	root     *Root                // the only zero that can be in the box
	record   ledger
}

func (w *worker[T]) examine(box []T) outcome[T] {
	defer w.bill.settle()
	w.spentBefore = w.bill.spent
	w.record, w.dice, w.shooting = ledger{}, hashOf(box), false
	copy(w.x, box)
	if !w.use(basics, w.x, func() bool { return w.model.load(box) }) {
		return outcome[T]{}
	}
	// In few unknowns weighing is cheap, and may be the only way to be rid of a pole.
	weigher := basics
	if w.dim > fewUnknowns {
		weigher = weighing
	}
	if !w.use(weigher, w.x, w.weigh) {
		return outcome[T]{}
	}
	tried := false
	for step := 0; step < maxSteps && (step == 0 || w.ctx.Err() == nil); step++ {
		copy(w.start, w.x)
		var feasible, regular bool
		w.use(basics, w.x, func() bool {
			feasible, regular = w.iterate()
			return feasible
		})
		if !feasible {
			return outcome[T]{}
		}
		if regular && !tried {
			tried = true
			if root := w.prove(w.x); root != nil {
				return outcome[T]{root: root}
			}
			w.linearize() // the proof has overwritten the rows
		}
		if _, mean := w.gains(w.start, w.x); step > 0 && mean < repeatGain {
			break
		}
		if !w.squeeze() {
			return outcome[T]{}
		}
		if most, _ := w.gains(w.start, w.x); most < shaveGain {
			break
		}
	}
	x := interval.Vector[T](slices.Clone(w.x))
	if w.accept != nil && w.accept(x.Interval()) {
		return outcome[T]{taken: x}
	}
	if j := w.rank(); j >= 0 && (!w.blurred || !isNarrow(x)) {
		singular := slices.ContainsFunc(w.rows, func(r row[T]) bool { return !interval.Vector[T](r.coefs).IsBounded() })
		if w.shooting && w.divisible(int32(w.sweeper.Tears[0])) {
			j = w.sweeper.Tears[0]
		}
		return outcome[T]{parts: cut(x, j), singular: singular}
	}
	if !tried {
		if root := w.prove(x); root != nil {
			return outcome[T]{root: root}
		}
	}
	return outcome[T]{stuck: x}
}

// iterate takes Newton steps for as long as they pay.
func (w *worker[T]) iterate() (feasible, regular bool) {
	for range maxSteps {
		copy(w.previous, w.x)
		feasible, regular = w.newton()
		if most, _ := w.gains(w.previous, w.x); !feasible || most < newtonGain || w.ctx.Err() != nil {
			break
		}
	}
	return feasible, regular
}
