package subdivision

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// In one unknown the higher derivatives are cheap, and this file uses them.

const (
	maxDerivatives    = 24
	maxDerivativeSize = 1 << 9 // nodes
)

// A univariate is a propagator that sharpens the slope of its first equation by
// a Taylor form. Where terms cancel, as around a multiple zero or in an expanded
// polynomial, plain slopes would need millions of boxes.
type univariate[T interval.Number[T]] struct {
	*propagator[T]
	problem  *problem
	series   *expr.Program
	at, over *expr.Evaluator[T]
}

func (u *univariate[T]) linearize(c []T) []row[T] {
	rows := u.propagator.linearize(c)
	x, slope := u.values[0].Hull(c[0]), rows[0].coefs
	if len(slope) == 0 || !slope[0].ContainsZero() || enclosure.Accuracy(x) < 1 {
		return rows
	}
	if u.series == nil {
		if u.series = u.problem.series(); u.series == nil {
			return rows
		}
		u.at, u.over = expr.NewEvaluator(u.series, u.one), expr.NewEvaluator(u.series, u.one)
	}
	if u.series.Len() == 1 { // too large to differentiate
		return rows
	}
	u.bill.pay(2 * (*tape.Program)(u.series).Price(u.one.Prec()))
	u.at.Eval(c)
	u.over.Eval([]T{x})
	// The mean value theorem, from the highest derivative down to the first.
	bound := u.entire
	for k := u.series.Len() - 1; k >= 0; k-- {
		all, domain := u.over.Value(k)
		central, _ := u.at.Value(k)
		switch {
		case domain != expr.Smooth:
			bound = u.entire
		case k > 0:
			bound = all.Intersect(central.Add(bound.Mul(x.Sub(c[0]))))
		}
	}
	slope[0] = slope[0].Intersect(bound)
	return rows
}

// multiple reports whether a zero of equations in one unknown is proved to be
// their only one in x. By Rolle's theorem, a function whose k-th derivative has
// no zero in x has at most k there, counted with multiplicity; and if the lower
// derivatives vanish at the point, it accounts for all k.
func (p *problem) multiple(ctx context.Context, point []expr.Expr, x interval.BigBox) (bool, error) {
	for _, f := range p.equations {
		program, err := p.derivatives(ctx, f)
		if err != nil {
			return false, err
		}
		if program.Len() == 1 {
			continue
		}
		exact, _, err := program.At(ctx, point, exactPrec)
		if err != nil {
			return false, err
		}
		e := expr.NewEvaluator(program, x[0])
		e.Eval(x)
		for k := range exact {
			value, domain := e.Value(k)
			if domain == expr.Smooth && !value.ContainsZero() {
				return true, nil
			}
			if domain != expr.Smooth || !exact[k].IsZero() {
				break
			}
		}
	}
	return false, nil
}

// derivatives compiles a function of one unknown and its first few derivatives.
func (p *problem) derivatives(ctx context.Context, f expr.Expr) (*expr.Program, error) {
	list := []expr.Expr{f}
	for len(list) <= maxDerivatives && len(slices.Collect(expr.Nodes(f))) <= maxDerivativeSize {
		f = f.Derivative(p.names[0])
		list = append(list, f)
	}
	return expr.Compile(ctx, p.names, list...)
}

// runsAway reports whether an equation in one unknown is proved to have no zero
// on a half-line, where terms such as x^3 - x^2 defeat plain evaluation. If a
// derivative keeps its sign from some point outwards, and the one before it
// starts there moving away from zero, that one keeps its sign too.
func (p *problem) runsAway(ctx context.Context, x interval.Box) bool {
	if p.dim != 1 || x[0].IsEntire() || x[0].IsBounded() {
		return false
	}
	direction := interval.Point(1)
	if x[0].Upper().IsBounded() {
		direction = direction.Neg()
	}
	end := center(x[0]).Mul(direction)
	for _, f := range p.equations {
		program, err := p.derivatives(ctx, f)
		if err != nil {
			return false
		}
		start, beyond := expr.NewEvaluator(program, end), expr.NewEvaluator(program, end)
		for _, limit := range []float64{16, 256, farthest} { // as in contractTail
			from := end.Min(interval.Point(limit)).Mul(direction)
			start.Eval([]interval.Interval{from})
			beyond.Eval([]interval.Interval{from.Hull(x[0])})
			sign := interval.Empty() // of the last derivative, on the whole half-line
			for k := program.Len() - 1; k >= 0; k-- {
				first, _ := start.Value(k)
				all, domain := beyond.Value(k)
				switch {
				case domain == expr.Smooth && !all.ContainsZero():
					sign = all.Sign()
				case domain == expr.Smooth && first.Mul(sign).Mul(direction).IsPositive():
					sign = first.Sign()
				default:
					sign = interval.Empty()
				}
			}
			if !sign.IsEmpty() {
				return true
			}
		}
	}
	return false
}
