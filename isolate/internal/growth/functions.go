package growth

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// This file applies functions to expansions. Each result holds wherever the function
// is defined. Where nothing better is known it is the whole line, as a constant.

// seriesOrder is the order of a Taylor remainder. It sees through (x - sin(x))/x^3.
const seriesOrder = 4

var (
	one     = interval.Point(1)
	half    = interval.Point(0.5)
	unknown = constant(interval.Entire())
)

// derivativesOf returns an evaluator of a function and its derivatives. The operation
// Div stands for the reciprocal.
func (a *Analyzer) derivativesOf(op tape.Op) *expr.Evaluator[interval.Interval] {
	if a.derivatives[op] == nil {
		x := expr.Var("x")
		list := []expr.Expr{expr.Int(1).Div(x)}
		if f, isCall := op.Function(); isCall {
			list[0], _ = expr.Apply(expr.Op(f), x) // it has one argument
		}
		for k := range seriesOrder {
			list = append(list, list[k].Derivative("x").Div(expr.Int(int64(k+1))))
		}
		program, _ := expr.Compile(context.Background(), []string{"x"}, list...) // x is its only unknown
		a.derivatives[op] = expr.NewEvaluator(program, one)
	}
	return a.derivatives[op]
}

// series applies a function by Taylor's theorem about the constant term of e, with
// Lagrange's remainder. Unless it is smooth that far, the result is a constant.
func (a *Analyzer) series(op tape.Op, e expansion) expansion {
	const costOfDerivatives = 40
	a.steps += costOfDerivatives
	var center interval.Interval
	if i := slices.IndexFunc(e, func(t term) bool { return t.monomial == monomial{} }); i >= 0 {
		center, e = e[i].coef, slices.Delete(slices.Clone(e), i, i+1)
	}
	offset, _ := a.enclose(e)
	f, order := a.derivativesOf(op), seriesOrder
	if center.Wid() > 0x1p-20*center.Mag() {
		order = 1 // nothing can cancel, and each further term would add its own width
	}
	f.Eval([]interval.Interval{center.Add(offset).Hull(center)})
	_, domain := f.Value(0)
	remainder, remainderDomain := f.Value(order)
	if len(e) == 0 || !offset.IsBounded() || domain != expr.Smooth || remainderDomain != expr.Smooth {
		f.Eval([]interval.Interval{center.Add(offset)})
		value, _ := f.Value(0)
		return constant(value)
	}
	f.Eval([]interval.Interval{center})
	total := constant(remainder)
	for k := order - 1; k >= 0; k-- {
		coefficient, _ := f.Value(k)
		total = a.sum(constant(coefficient), a.product(total, e))
	}
	return total
}

// power applies the reciprocal or the square root, which is that power of a monomial.
func (a *Analyzer) power(op tape.Op, exponent float64, e expansion) expansion {
	lead, cofactor := a.factor(e)
	return a.series(op, cofactor).scaled(one, lead.pow(exponent))
}

func (a *Analyzer) recip(e expansion) expansion { return a.power(tape.Div, -1, e) }

// quotient first divides both by the dominant coefficient of y, so that 80/(80 + 1/t)
// starts with exactly 1.
func (a *Analyzer) quotient(x, y expansion) expansion {
	if len(y) > 0 {
		if c := y[a.extreme(y, 1)].coef; c.IsPoint() {
			x, y = x.over(c), y.over(c)
		}
	}
	return a.product(x, a.recip(y))
}

func (a *Analyzer) sqrt(e expansion) expansion { return a.power(tape.Sqrt, 0.5, e) }

func (a *Analyzer) pown(e expansion, k int32) expansion {
	lead, cofactor := a.factor(e)
	if c := a.termwise(cofactor); len(e) == 1 || c.ContainsZero() {
		return constant(c.Pown(int(k))).scaled(one, lead.pow(float64(k)))
	}
	total := number(1)
	for ; k > 1; k >>= 1 {
		if k&1 == 1 {
			total = a.product(total, e)
		}
		e = a.product(e, e)
	}
	return a.product(total, e)
}

func (a *Analyzer) log(e expansion) expansion {
	lead, cofactor := a.factor(e)
	return a.sum(a.logOf(lead), a.series(tape.Log, cofactor))
}

// exp returns exp(factor * e).
func (a *Analyzer) exp(name factorName, factor interval.Interval, e expansion) expansion {
	var (
		large   monomial
		bounded expansion
	)
	if !e.isExact() {
		return unknown
	}
	for _, t := range e {
		if a.size(t.monomial).IsBounded() {
			bounded = append(bounded, t)
			continue
		}
		m, ok := a.exponential(name, factor, t)
		if !ok {
			return unknown
		}
		large = large.times(m)
	}
	return a.series(tape.Exp, bounded.times(factor)).scaled(one, large)
}

// expOf returns the exponential of a slot: the same for each function that asks.
func (a *Analyzer) expOf(k int32) expansion {
	if e, known := a.exponentials[k]; known {
		return e
	}
	name, factor, e := factorName{}, one, a.slots[k]
	if in := a.code[k]; in.Op == tape.Mul && !a.given[k] {
		for _, pair := range [][2]int32{{in.A, in.B}, {in.B, in.A}} {
			if a.slots[pair[0]].isConstant() {
				name, factor, e = factorName{valueOfSlot, pair[0]}, a.values[pair[0]], a.slots[pair[1]]
			}
		}
	}
	a.exponentials[k] = a.exp(name, factor, e)
	return a.exponentials[k]
}

// realPower returns base^exponent, for an exponent that does not vary with the gauge.
func (a *Analyzer) realPower(base expansion, name factorName, exponent interval.Interval) expansion {
	lead, cofactor := a.factor(base)
	c := a.termwise(cofactor)
	if c.IsPositive() {
		return a.exp(name, exponent, a.log(base))
	}
	return a.exp(name, exponent, a.logOf(lead)).times(c.Pow(exponent))
}

func (a *Analyzer) pow(in tape.Instr) expansion {
	base, exponent := a.slots[in.A], a.slots[in.B]
	_, signs := a.enclose(base)
	switch {
	case exponent.isConstant():
		return a.realPower(base, factorName{valueOfSlot, in.B}, a.values[in.B])
	case !signs.IsPositive():
		return unknown
	case base.isConstant():
		return a.exp(factorName{logOfSlot, in.A}, a.values[in.A].Log(), exponent)
	}
	return a.exp(factorName{}, one, a.product(exponent, a.log(base)))
}

func (a *Analyzer) abs(e expansion) expansion {
	lead, cofactor := a.factor(e)
	c := a.termwise(cofactor)
	if c.ContainsZero() {
		return constant(c.Abs()).scaled(one, lead)
	}
	return e.times(c.Sign())
}

// apply returns the result of an instruction, some operand of which is not constant.
func (a *Analyzer) apply(in tape.Instr) expansion {
	x, y := a.slots[in.A], a.slots[in.B]
	switch in.Op {
	case tape.Neg:
		return x.neg()
	case tape.Add:
		return a.sum(x, y)
	case tape.Sub:
		return a.sum(x, y.neg())
	case tape.Mul:
		return a.product(x, y)
	case tape.Div:
		return a.quotient(x, y)
	case tape.Pown:
		return a.pown(x, in.K)
	case tape.Pow:
		return a.pow(in)
	case tape.Sqrt:
		return a.sqrt(x)
	case tape.Exp:
		return a.expOf(in.A)
	case tape.Log:
		return a.log(x)
	case tape.Log2:
		return a.log(x).times(interval.Point(2).Log().Recip())
	case tape.Log10:
		return a.log(x).times(interval.Point(10).Log().Recip())
	case tape.Abs:
		return a.abs(x)
	case tape.Min:
		return a.sum(x, y, a.abs(a.sum(x, y.neg())).neg()).times(half)
	case tape.Max:
		return a.sum(x, y, a.abs(a.sum(x, y.neg()))).times(half)
	case tape.Sign, tape.Cbrt:
		_, signs := a.enclose(x)
		if in.Op == tape.Sign {
			return constant(signs.Sign())
		}
		return a.realPower(a.abs(x), factorName{kind: oneThird}, interval.Point(3).Recip()).times(signs.Sign())
	case tape.Cot:
		return a.product(a.series(tape.Cos, x), a.recip(a.series(tape.Sin, x)))
	case tape.Csc:
		return a.recip(a.series(tape.Sin, x))
	case tape.Atanh:
		return a.sum(a.log(a.sum(number(1), x)), a.log(a.sum(number(1), x.neg())).neg()).times(half)
	case tape.Acosh:
		return a.log(a.sum(x, a.sqrt(a.sum(a.product(x, x), number(-1)))))
	case tape.Asin, tape.Acos:
		return a.arc(in.Op, x)
	case tape.Atan2:
		return unknown
	}
	if value, _ := a.enclose(x); !value.IsBounded() && !value.ContainsZero() {
		return a.farOut(in, value.Sign())
	}
	return a.series(in.Op, x)
}

// arc applies asin or acos. Near 1 they have no Taylor series, but acos(x) is
// 2 asin(sqrt((1 - x)/2)), and the other cases follow by symmetry.
func (a *Analyzer) arc(op tape.Op, x expansion) expansion {
	value, _ := a.enclose(x)
	if value.Mig() < 0.5 {
		return a.series(op, x)
	}
	sign, pi := value.Sign(), interval.Pi()
	angle := a.series(tape.Asin, a.sqrt(a.sum(number(1), x.times(sign.Neg())).times(half))).times(sign.Ldexp(1))
	if op == tape.Asin {
		return a.sum(constant(pi.Mul(half).Mul(sign)), angle.neg())
	}
	return a.sum(constant(pi.Mul(one.Sub(sign)).Mul(half)), angle)
}

// farOut applies a function of one argument, which has no bound and the given sign.
func (a *Analyzer) farOut(in tape.Instr, sign interval.Interval) expansion {
	x := a.slots[in.A].times(sign)
	switch in.Op {
	case tape.Sinh, tape.Cosh, tape.Tanh:
		up := a.expOf(in.A)
		down := a.recip(up)
		sinh, cosh := a.sum(up, down.neg()).times(half), a.sum(up, down).times(half)
		if in.Op == tape.Sinh {
			return sinh
		}
		if in.Op == tape.Cosh {
			return cosh
		}
		if sign.IsPositive() {
			up = down
		}
		// With q = exp(-2|x|), tanh|x| = 1 - 2q/(1 + q). Its limit is then exactly 1.
		q := a.product(up, up)
		return a.sum(number(1), a.product(q, a.recip(a.sum(number(1), q))).times(interval.Point(-2))).times(sign)
	case tape.Atan:
		return a.sum(constant(interval.Pi().Mul(half)), a.series(tape.Atan, a.recip(x)).neg()).times(sign)
	case tape.Asinh:
		return a.log(a.sum(x, a.sqrt(a.sum(a.product(x, x), number(1))))).times(sign)
	case tape.Erf:
		return a.sum(number(1), a.erfc(x).neg()).times(sign)
	case tape.Erfc:
		if sign.IsPositive() {
			return a.erfc(x)
		}
		return a.sum(number(2), a.erfc(x).neg())
	default:
		return unknown
	}
}

// erfc takes a positive x. Integration by parts shows that erfc(x) lies between
// exp(-x^2)/(x sqrt(pi)) and 1 - 1/(2x^2) times that.
func (a *Analyzer) erfc(x expansion) expansion {
	inverse := a.recip(x)
	correction := a.sum(number(1), a.product(inverse, inverse).times(interval.Between(-0.5, 0)))
	bell := a.exp(factorName{}, one, a.product(x, x).neg())
	return a.product(a.product(bell, inverse), correction).times(interval.Pi().Sqrt().Recip())
}
