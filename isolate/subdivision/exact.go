package subdivision

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
)

const (
	exactPrec    = 256 // bits of the intervals beside an exact evaluation
	maxLandmarks = 64
)

// A landmark is an irrational constant that a system mentions, such as the
// bound in x <= log(2). A zero on the boundary is apt to lie at one.
type landmark struct {
	expr  expr.Expr
	value interval.Big
}

func landmarks(ctx context.Context, exprs []expr.Expr) ([]landmark, error) {
	varies := map[expr.Expr]bool{}
	var found []expr.Expr
	for e := range expr.Nodes(exprs...) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		args := e.Args()
		if e.Op() == expr.OpVar || e.Op() == expr.OpRange || slices.ContainsFunc(args, func(a expr.Expr) bool { return varies[a] }) {
			varies[e] = true
		} else if len(args) > 0 && len(found) < maxLandmarks {
			found = append(found, e, e.Neg())
		}
	}
	values, err := enclose(ctx, found, exactPrec)
	var list []landmark
	for i, v := range values {
		if v.IsBounded() {
			list = append(list, landmark{found[i], v})
		}
	}
	return list, err
}

// enclose evaluates constants. One that may be undefined gives the empty set.
func enclose(ctx context.Context, constants []expr.Expr, prec uint) (interval.BigBox, error) {
	program, err := expr.Compile(ctx, nil, constants...)
	if err != nil {
		return nil, err
	}
	values, domains, err := program.At(ctx, nil, prec)
	for i, d := range domains {
		if d < expr.Defined {
			values[i] = interval.BigEmpty()
		}
	}
	return values, err
}

// guess returns a point in closed form, in or next to x, at which the equations
// are proved to vanish, or nil. A bold guess tries more kinds of number.
func (p *problem) guess(ctx context.Context, x interval.BigBox, bold bool) ([]expr.Expr, error) {
	if p.network == nil {
		return nil, nil
	}
	simple := make([]expr.Expr, len(x))
	for j, side := range x {
		var ok bool
		if simple[j], ok = expr.Identify(side); !ok && side.IsPoint() && side.Interval().IsPoint() {
			r, _ := side.Inf().Rat(nil)
			simple[j] = expr.Const(r)
		}
	}
	marked := slices.Clone(simple)
	for j, side := range x {
		if i := slices.IndexFunc(p.landmarks, func(l landmark) bool { return !l.value.Disjoint(side) }); i >= 0 {
			marked[j] = p.landmarks[i].expr
		}
	}
	derived := slices.Clone(marked)
	for j := 0; bold && j < len(x); j++ {
		if e, ok := p.derive(ctx, x[j]); ok {
			derived[j] = e
		}
	}
	for _, point := range slices.CompactFunc([][]expr.Expr{simple, marked, derived}, slices.Equal) {
		values, domains, err := p.zeros.At(ctx, point, exactPrec)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(values, func(v interval.Big) bool { return !v.IsZero() }) &&
			!slices.ContainsFunc(domains, func(d expr.Domain) bool { return d < expr.Defined }) {
			return point, nil
		}
	}
	return nil, nil
}

// derive guesses which number a narrow side holds, among those that one operation makes
// of a short fraction and perhaps a landmark. A multiple zero that owes itself to an
// irrational constant is apt to be one, as that of x*exp(-x^2) - c is the square root of 1/2.
func (p *problem) derive(ctx context.Context, side interval.Big) (expr.Expr, bool) {
	const leastAccuracy, maxBits = 30, 8
	if enclosure.Accuracy(side) < leastAccuracy {
		return expr.Expr{}, false
	}
	x := side.Interval()
	type candidate struct {
		fraction interval.Interval
		number   func(fraction expr.Expr) expr.Expr
	}
	signed := func(f func(expr.Expr) expr.Expr) func(expr.Expr) expr.Expr {
		return func(r expr.Expr) expr.Expr { return f(r).Mul(expr.Int(int64(x.Sign().Mid()))) }
	}
	candidates := []candidate{
		{x, func(r expr.Expr) expr.Expr { return r }},
		{x.Div(interval.Pi()), expr.Pi().Mul},
		{x.Sqr(), signed(expr.Expr.Sqrt)},
		{x.Abs().Log(), signed(expr.Expr.Exp)},
		{x.Exp(), expr.Expr.Log},
	}
	for _, l := range p.landmarks {
		value := l.value.Interval()
		over := func(r expr.Expr) expr.Expr { return r.Div(l.expr) }
		candidates = append(candidates, candidate{x.Div(value), l.expr.Mul}, candidate{x.Sub(value), l.expr.Add}, candidate{x.Mul(value), over})
	}
	for _, c := range candidates {
		if c.fraction.IsBounded() && c.fraction.Wid() < 1.0/(1<<(3*maxBits)) {
			if r := enclosure.SimplestIn(ctx, c.fraction.Big(53), maxBits); r != nil {
				return c.number(expr.Const(r)), true
			}
		}
	}
	return expr.Expr{}, false
}

// exactRoot looks for a zero in closed form in a box that the search could not
// resolve, and reports whether the box holds no other. If that is not proved,
// the zero is returned only if a box can hold it alone: if it is a dyadic point.
func (w *worker[T]) exactRoot(x interval.Vector[T]) (root *Root, alone bool, err error) {
	prec := w.one.Prec()
	point, err := w.guess(w.ctx, x.Big(prec), len(w.landmarks) > 0)
	if point == nil {
		return nil, false, err
	}
	box, err := enclose(w.ctx, point, max(2*prec, exactPrec))
	if err != nil || !box.IsBounded() {
		return nil, false, err
	}
	region := x.Big(prec).Hull(box)
	if alone = isPoint(region) || w.injective(w.convert(region)); !alone && w.dim == 1 {
		if alone, err = w.multiple(w.ctx, point, region); err != nil {
			return nil, false, err
		}
	}
	if !alone {
		region = box
		if !isPoint(box) || len(w.equations) < w.dim {
			return nil, false, nil
		}
	}
	root = &Root{problem: w.problem, source: closedForm{point, region}, box: enclosure.Pack(box), region: enclosure.Pack(region)}
	root.exact.Store(&point)
	return root, alone, root.judge(w.ctx)
}

func isPoint(x interval.BigBox) bool {
	return !slices.ContainsFunc(x, func(side interval.Big) bool { return !side.IsPoint() })
}

// A closedForm is a zero that is known exactly, and is the only one in region.
type closedForm struct {
	point  []expr.Expr
	region interval.BigBox
}

func (c closedForm) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	for working := max(prec+16, 2*exactPrec); ; working *= 2 {
		box, err := enclose(ctx, c.point, working)
		if err != nil {
			return nil, err
		}
		box = box.Intersect(c.region)
		if enclosure.Accuracy(box...) >= int(prec) {
			return box, nil
		}
		if working > 16*(prec+exactPrec) {
			return box, &isolate.PrecisionError{Bits: working}
		}
	}
}
