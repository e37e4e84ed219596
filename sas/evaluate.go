package sas

import (
	"context"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// enclose returns enclosures of the symbols' values at every point of x where
// they are defined, and whether that is surely everywhere.
func (t *symbols) enclose(ctx context.Context, list []*symbol, x interval.BigBox, prec uint) (values interval.BigBox, defined bool, err error) {
	if len(list) == 0 {
		return nil, true, nil
	}
	exprs := make([]expr.Expr, len(list))
	for i, s := range list {
		exprs[i] = s.expr
	}
	program, err := expr.Compile(ctx, t.unknowns.Vars()[:len(x)], exprs...)
	if err != nil {
		return nil, false, err
	}
	evaluator := expr.NewEvaluator(program, interval.BigFromRat(new(big.Rat), prec))
	evaluator.Eval(x)
	defined = true
	for i := range list {
		value, domain := evaluator.Value(i)
		values, defined = append(values, value), defined && domain >= expr.Defined
	}
	return values, defined, nil
}

// guardBits is the precision that evaluation carries beyond what is asked.
const guardBits = 32

// bigArithmetic evaluates polynomials over intervals of its precision.
type bigArithmetic uint

func (a bigArithmetic) Const(c *big.Rat) interval.Big         { return interval.BigFromRat(c, uint(a)) }
func (bigArithmetic) Add(x, y interval.Big) interval.Big      { return x.Add(y) }
func (bigArithmetic) Mul(x, y interval.Big) interval.Big      { return x.Mul(y) }
func (bigArithmetic) Pown(x interval.Big, n int) interval.Big { return x.Pown(n) }

// eval encloses the values of p at every point of x where its symbols are
// defined, and reports whether that is surely everywhere.
func (t *symbols) eval(ctx context.Context, p poly.Poly, x interval.BigBox, prec uint) (value interval.Big, defined bool, err error) {
	prec += guardBits
	coords := make(interval.BigBox, len(x))
	for i, side := range x {
		coords[i] = side.WithPrec(max(prec, side.Prec()))
	}
	list := t.in(p)
	values, defined, err := t.enclose(ctx, list, coords, prec)
	if err != nil {
		return value, false, err
	}
	value, err = poly.Eval(t.ring(list).Import(p), bigArithmetic(prec), append(coords, values...))
	return value, defined, err
}

// exponent returns the least e for which |x| < 2^e, or a very large or small
// number for an infinity or zero.
func exponent(x *big.Float) int {
	switch {
	case x == nil || x.IsInf():
		return math.MaxInt32 / 2
	case x.Sign() == 0:
		return math.MinInt32 / 2
	}
	return max(math.MinInt32/2, min(x.MantExp(nil), math.MaxInt32/2))
}

// magnitudes returns bounds lo <= exponent(x.Mig()) and hi >= exponent(x.Mag()),
// each off by one at most, without allocation for numbers of ordinary size.
func magnitudes(x interval.Big) (lo, hi int) {
	if approx := x.Interval(); approx.Mig() > 0x1p-1000 && approx.Mag() < 0x1p1000 {
		_, lo = math.Frexp(approx.Mig())
		_, hi = math.Frexp(approx.Mag())
		return lo, hi
	}
	return exponent(x.Mig()), exponent(x.Mag())
}

// accuracy returns a prec for which x is no wider than 2^-prec * max(1, |x|).
func accuracy(x interval.Big) int {
	if !x.IsBounded() || x.IsEmpty() {
		return -1
	}
	return max(exponent(x.Mig())-1, 0) - exponent(x.Wid())
}
