package presolve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// angles turns sines and cosines of sums of whole multiples into polynomials, and tan,
// cot, sec and csc into their quotients.
//
// Let the equations have an unknown x only in such functions, whose arguments are sums
// of whole multiples of steps r*x and of constants. By the addition theorems each is
// then a polynomial in the c = cos(r*x) and s = sin(r*x). The map x -> (c, s) is onto
// the circle c^2 + s^2 = 1, and a point of that comes from the x = (atan2(s, c) + 2*pi*k)/r
// for all integers k. So the solutions are those x, for each solution of the
// polynomials, that meet the conditions on the angles themselves. Each is found once,
// and a multiple one is no harder than a multiple zero of polynomials.
//
// File charts.go chooses the unknowns that stand for a circle, and turns.go goes back.
func (s *solver) angles(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	st, err := stepsOf(p, circular)
	if err != nil {
		return nil, err
	}
	circles := make([]circle, len(st.names))
	for i, name := range st.names {
		circles[i] = circle{angle: name, cos: st.fresh("cos", name), sin: st.fresh("sin", name), rate: st.rateOf(name)}
	}
	phaseOf := func(multiples []multiple, offset expr.Expr) phase {
		sum := phase{cos: offset.Cos(), sin: offset.Sin()}
		for _, m := range multiples {
			sum = sum.plus(circles[slices.Index(st.names, m.name)].phase().times(m.count))
		}
		return sum
	}
	c, equations, err := newChange(ctx, p, st, circular, func(op expr.Op, multiples []multiple, a argument) expr.Expr {
		return trigonometric(op, phaseOf(multiples, p.Symbols.ExprOf(a.offset).Div(p.Symbols.ExprOf(a.den))))
	})
	if err != nil {
		return nil, err
	}
	// If n times the offset is a multiple of pi, the sine of n times the argument is
	// that of the multiples alone, but for its sign. Its next zero is at pi/n.
	c.zeroTest = func(a argument) (expr.Expr, float64, bool) {
		multiples, isWhole := st.multiples(a)
		n, isPiMultiple := denominatorOverPi(p.Symbols, a)
		for i := range multiples {
			multiples[i].count *= n
		}
		if !isWhole || !isPiMultiple || slices.ContainsFunc(multiples, func(m multiple) bool { return max(m.count, -m.count) > maxMultiple }) {
			return expr.Expr{}, 0, false
		}
		return phaseOf(multiples, expr.Int(0)).sin, 3 / float64(n), true
	}

	ranges, err := rangesOf(ctx, p)
	if err != nil {
		return nil, err
	}
	s.uses("angles")
	if ranges == nil {
		return nil, nil
	}
	a := atlas{change: c, circles: circles, ranges: ranges}
	if err := a.draw(ctx, equations); err != nil {
		return nil, err
	}
	roots, err := s.solve(ctx, c.source)
	if err != nil {
		return nil, err
	}
	var points []isolate.Root
	for _, root := range roots {
		more, err := a.liftAll(ctx, signs.Point{Root: root, Piece: c.source})
		if err != nil {
			return nil, err
		}
		points = append(points, more...)
	}
	return points, nil
}

// denominatorOverPi returns a small n such that n times the offset of an argument is
// a whole multiple of pi, if it is plain that there is one.
func denominatorOverPi(table *pieces.Symbols, a argument) (int64, bool) {
	if a.offset.IsZero() {
		return 1, true
	}
	symbols := table.Occurring(a.offset)
	if !a.den.IsConstant() || a.offset.Len() != 1 || a.offset.TotalDegree() != 1 || symbols[0].Expr.Op() != expr.OpPi {
		return 0, false
	}
	n := new(big.Rat).Quo(a.offset.Coeff(symbols[0].Name, 1).Constant(), a.den.Constant()).Denom()
	return n.Int64(), n.Cmp(big.NewInt(maxMultiple)) <= 0
}

// A phase is the cosine and the sine of an angle.
type phase struct{ cos, sin expr.Expr }

func (a phase) plus(b phase) phase {
	return phase{cos: a.cos.Mul(b.cos).Sub(a.sin.Mul(b.sin)), sin: a.sin.Mul(b.cos).Add(a.cos.Mul(b.sin))}
}

// times returns the phase of n times the angle, for n other than 0.
func (a phase) times(n int64) phase {
	switch {
	case n < 0:
		return phase{cos: a.cos, sin: a.sin.Neg()}.times(-n)
	case n == 1:
		return a
	case n%2 == 1:
		return a.times(n - 1).plus(a)
	}
	half := a.times(n / 2)
	return half.plus(half)
}

// trigonometric returns a function of the family, given the phase of its argument.
func trigonometric(op expr.Op, a phase) expr.Expr {
	switch op {
	case expr.OpSin:
		return a.sin
	case expr.OpCos:
		return a.cos
	case expr.OpTan:
		return a.sin.Div(a.cos)
	case expr.OpCot:
		return a.cos.Div(a.sin)
	case expr.OpSec:
		return expr.Int(1).Div(a.cos)
	default:
		return expr.Int(1).Div(a.sin)
	}
}
