package plot

import (
	"context"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// A box has a horizontal side and a vertical one.
type box [2]interval.Interval

func pointBox(x, y float64) box { return box{interval.Point(x), interval.Point(y)} }

func (b box) hull(c box) box { return box{b[0].Hull(c[0]), b[1].Hull(c[1])} }

func (b box) quarters() [4]box {
	left, right := b[0].Bisect()
	bottom, top := b[1].Bisect()
	return [4]box{{left, bottom}, {right, bottom}, {left, top}, {right, top}}
}

// A field is the expression of a constraint as a function on the plane.
type field struct {
	constraint sas.Constraint
	evaluator  *expr.Evaluator[interval.Interval]
}

func newField(ctx context.Context, axes []string, e expr.Expr, c sas.Constraint) (*field, error) {
	program, err := expr.Compile(ctx, axes, e)
	if err != nil {
		return nil, err
	}
	return &field{c, expr.NewEvaluator(program, interval.Interval{})}, nil
}

// natural encloses the values on b by evaluating the expression as it stands.
func (f *field) natural(b box) (interval.Interval, expr.Domain) {
	f.evaluator.Eval(b[:])
	return f.evaluator.Value(0)
}

// over encloses the values on b. Where the sign is in doubt it adds the mean
// value form f(c) + f'(b)(b - c), which holds if f is smooth on b and whose
// excess falls with the square of the width.
func (f *field) over(b box) (interval.Interval, expr.Domain) {
	value, domain := f.natural(b)
	if domain != expr.Smooth || !value.ContainsZero() {
		return value, domain
	}
	center := box{b[0].Center(), b[1].Center()}
	var change interval.Interval
	for axis, slope := range f.evaluator.Gradient(0) {
		change = change.Add(slope.Mul(b[axis].Sub(center[axis])))
	}
	middle, _ := f.natural(center)
	return value.Intersect(middle.Add(change)), domain
}

// mayVanish reports false only if f has no zero in b.
func (f *field) mayVanish(b box) bool {
	value, _ := f.over(b)
	return value.ContainsZero()
}

// mayHold reports false only if f is negative or undefined on all of b.
func (f *field) mayHold(b box) bool {
	value, _ := f.over(b)
	return !value.IsEmpty() && !value.IsNegative()
}

// seemsToVanish looks for a small part of b on which f is continuous and cannot
// be told from zero. It halves b up to depth times, and evaluates at most
// *budget parts.
func (f *field) seemsToVanish(b box, depth int, budget *int) bool {
	value, domain := f.over(b)
	if !value.ContainsZero() {
		return false
	}
	if *budget--; depth == 0 || *budget <= 0 {
		return domain >= expr.Defined
	}
	for _, part := range b.quarters() {
		if f.seemsToVanish(part, depth-1, budget) {
			return true
		}
	}
	return false
}
