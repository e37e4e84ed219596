package isolate

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
)

// Krawczyk returns the image of the box x under Krawczyk's operator,
//
//	K = m - Y f(m) + (I - Y f'(x)) (x - m),
//
// where m is the center of x and Y approximates the inverse of f'(m). Pass the
// Eval method of a [Function] or the EvalBig method of a [BigFunction].
//
// Every zero of f in x lies in K, so there is none if the two are disjoint. If
// K is in the interior of x, then x holds exactly one zero and f' is regular on
// x (Krawczyk 1969, Moore 1977, Rump 1983). Krawczyk reports false, and proves
// nothing, if x is not bounded, f is not smooth on x, or f' seems singular.
func Krawczyk[T interval.Number[T]](eval func(x, value, jacobian []T) bool, x interval.Vector[T]) (interval.Vector[T], bool) {
	return evaluator[T]{ctx: context.Background(), eval: eval}.krawczyk(x)
}

// An evaluator is a function in one type of number. Its methods report false
// when they fail, as they do once ctx has ended.
type evaluator[T interval.Number[T]] struct {
	ctx  context.Context
	eval func(x, value, jacobian []T) bool
	of   Function // the function behind eval, or nil
	// differentiate, unless nil, gives derivatives in place of eval's dense ones.
	differentiate func(f Function, x, value interval.Vector[T]) (derivative[T], bool)
}

// A priced function knows the work of one evaluation without derivatives.
type priced interface{ Price(prec uint) int64 }

// evaluationPrice returns the work of evaluating f at x. One that does not tell is
// taken to have a few terms for each entry of its Jacobian matrix.
func evaluationPrice[T interval.Number[T]](f Function, x []T) int64 {
	if f, ok := f.(priced); ok {
		return f.Price(precisionOf(x))
	}
	n := int64(len(x))
	return 8 * n * (n + 4) * effort.Operation(precisionOf(x))
}

// spend pays for some evaluations at x, and reports whether to go on.
func (f evaluator[T]) spend(evaluations int64, x []T) bool {
	return work.Spend(f.ctx, evaluations*evaluationPrice(f.of, x)+8*int64(len(x))*effort.Operation(precisionOf(x))) == nil
}

func floatEvaluator(ctx context.Context, f Function) evaluator[interval.Interval] {
	return evaluator[interval.Interval]{ctx: ctx, eval: f.Eval, of: f}
}

// sparseEvaluator is floatEvaluator with sparse factors for an inverse. It fails at
// once unless f is large and sparse.
func sparseEvaluator(ctx context.Context, f Function) evaluator[interval.Interval] {
	if f.Dim() < sparse.MinOrder {
		return evaluator[interval.Interval]{ctx: ctx}
	}
	return evaluator[interval.Interval]{ctx: ctx, eval: f.Eval, of: f, differentiate: sparseJacobian}
}

func bigEvaluator(ctx context.Context, f BigFunction) evaluator[interval.Big] {
	if s, ok := f.(*system); ok {
		return evaluator[interval.Big]{ctx: ctx, of: f, eval: func(x, value, jacobian []interval.Big) bool {
			return s.evalBig(ctx, x, value, jacobian)
		}}
	}
	return evaluator[interval.Big]{ctx: ctx, of: f, eval: func(x, value, jacobian []interval.Big) bool {
		tied, untie := enclosure.Until(ctx, x)
		defer untie()
		return f.EvalBig(tied, value, jacobian) && ctx.Err() == nil
	}}
}

// value encloses the function on x.
func (f evaluator[T]) value(x interval.Vector[T]) (interval.Vector[T], bool) {
	value := make(interval.Vector[T], len(x))
	return value, f.spend(1, x) && f.eval(x, value, nil) && value.IsBounded()
}

// jacobian encloses the function and its derivative on x.
func (f evaluator[T]) jacobian(x interval.Vector[T]) (interval.Vector[T], derivative[T], bool) {
	if f.eval == nil || len(x) == 0 || !x.IsBounded() || !f.spend(3, x) {
		return nil, nil, false
	}
	value := make(interval.Vector[T], len(x))
	if f.differentiate != nil {
		d, ok := f.differentiate(f.of, x, value)
		return value, d, ok
	}
	if reserveDense(f.ctx, len(x), precisionOf(x)) != nil {
		return nil, nil, false
	}
	m := interval.NewMatrix[T](len(x), len(x))
	return value, denseMatrix[T]{m}, f.eval(x, value, m.Data) && f.ctx.Err() == nil && interval.Vector[T](m.Data).IsBounded()
}

// An operator is the part of Krawczyk's that serves a whole box x. By the mean
// value theorem, for m in x and a zero z in x,
//
//	z - m  is in  -inverse*f(m) + defect*(z - m).
type operator[T interval.Number[T]] struct {
	inverse linearMap[T] // any point matrix Y
	defect  linearMap[T] // I - Y f'(x)
}

// linearize returns the operator on x. It computes inverse if that is nil. It pays for
// the few products that follow.
func (f evaluator[T]) linearize(x interval.Vector[T], inverse linearMap[T]) (operator[T], bool) {
	_, jacobian, ok := f.jacobian(x)
	if ok && inverse == nil {
		inverse, ok = jacobian.invert(f.ctx)
	}
	if !ok {
		return operator[T]{}, false
	}
	defect, ok := jacobian.defect(f.ctx, inverse)
	return operator[T]{inverse, defect}, ok && work.Spend(f.ctx, inverse.Price()+defect.Price()) == nil
}

// newtonStep encloses -Y v.
func (op operator[T]) newtonStep(v interval.Vector[T]) interval.Vector[T] {
	step := op.inverse.MulVec(v)
	for i := range step {
		step[i] = step[i].Neg()
	}
	return step
}

// image returns K - m, given the Newton step at m and the offset x - m.
func (op operator[T]) image(step, offset interval.Vector[T]) interval.Vector[T] {
	return step.Add(op.defect.MulVec(offset))
}

// contract narrows an offset from m that holds a zero. The second pass profits
// from the first, at no new evaluation.
func (op operator[T]) contract(step, offset interval.Vector[T]) interval.Vector[T] {
	for range 2 {
		offset = offset.Intersect(op.image(step, offset))
	}
	return offset
}

func (f evaluator[T]) krawczyk(x interval.Vector[T]) (interval.Vector[T], bool) {
	op, ok := f.linearize(x, nil)
	if !ok {
		return nil, false
	}
	m := x.Center()
	value, ok := f.value(m)
	if !ok {
		return nil, false
	}
	return m.Add(op.image(op.newtonStep(value), x.Sub(m))), true
}

// injective reports whether it can prove that no two points of x have the same
// value. By the mean value theorem that is so if every matrix in f'(x) is regular.
func (f evaluator[T]) injective(x interval.Vector[T]) bool {
	op, ok := f.linearize(x, nil)
	if !ok {
		return false
	}
	one := x[0].ConstInt(1)
	return enclosure.Shrinks(f.ctx, op.defect.MulVec, op.defect.Price(), slices.Repeat(interval.Vector[T]{one.Hull(one.Neg())}, len(x)))
}
