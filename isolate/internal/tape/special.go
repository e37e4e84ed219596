package tape

import (
	"math/big"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
)

// This file knows the values of the functions that a form can express.

// value returns the form of an instruction's result, which is defined and lies
// in w. The enclosures of the operands choose among the branches of a function.
func (g *algebra) value(in Instr, a, b Exact, w interval.Big) form {
	if _, isCall := in.Op.Function(); isCall {
		if n := w.Interval(); n.IsPoint() { // such as cos(0), log2(8) or sign(pi)
			return ratForm(new(big.Rat).SetFloat64(n.Mid()))
		}
	}
	switch in.Op {
	case Abs:
		if sign, known := a.sign(); known {
			return g.mul(a.form, ratForm(big.NewRat(sign, 1)))
		}
	case Min, Max:
		gap := Exact{Value: a.Value.Sub(b.Value), form: g.apply(Instr{Op: Sub}, a.form, b.form)}
		if sign, known := gap.sign(); known && (sign < 0) == (in.Op == Min) {
			return a.form
		} else if known {
			return b.form
		}
	case Atan2:
		if angle, known := g.angle(a, b); known {
			return angle
		}
	case Pow:
		if _, isSimple := g.simplify(in, a.form, b.form); !isSimple && a.Value.IsPositive() {
			return g.call(Exp, g.times(b.form, g.call(Log, a.form)))
		}
	case Log10:
		if k := w.Center().Round().Interval(); k.Mag() <= maxFormBits/4 && isPowerOfTen(a.form.rat(), int64(k.Mid())) {
			return ratForm(big.NewRat(int64(k.Mid()), 1))
		}
	default:
	}
	return g.apply(in, a.form, b.form)
}

// sign returns the sign of a number that is defined, if that is known.
func (x Exact) sign() (sign int64, known bool) {
	switch r := x.form.rat(); {
	case r != nil:
		return int64(r.Sign()), true
	case x.Value.IsNegative():
		return -1, true
	}
	return 1, x.Value.IsPositive()
}

func isPowerOfTen(r *big.Rat, k int64) bool {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(max(k, -k)), nil))
	if k < 0 {
		power.Inv(power)
	}
	return r != nil && r.Cmp(power) == 0
}

func timesPi(num, den int64) form { return monomialForm(big.NewRat(num, den), 1, 0) }

// angle returns atan2(y, x) by way of atan, if the quadrant is known.
func (g *algebra) angle(y, x Exact) (form, bool) {
	up, knowsUp := y.sign()
	along, knowsAlong := x.sign()
	switch {
	case !knowsUp || !knowsAlong:
		return nil, false
	case along == 0:
		return timesPi(up, 2), true
	}
	slope := g.apply(Instr{Op: Div}, y.form, x.form)
	angle := g.apply(Instr{Op: Atan}, slope, slope)
	switch {
	case along > 0:
		return angle, true
	case up < 0:
		return g.apply(Instr{Op: Sub}, angle, timesPi(1, 1)), true
	}
	return g.apply(Instr{Op: Add}, angle, timesPi(1, 1)), true
}

// undoes maps f to a function g such that f(g(x)) = x wherever g is defined.
var undoes = map[Op]Op{
	Exp: Log, Log: Exp, Sin: Asin, Cos: Acos, Tan: Atan,
	Sinh: Asinh, Asinh: Sinh, Cosh: Acosh, Tanh: Atanh, Atanh: Tanh,
}

// special returns op(a) for a function at an argument where it has a simple value.
func (g *algebra) special(op Op, a form) (form, bool) {
	if inverse, ok := undoes[op]; ok {
		if x, ok := g.argument(a, inverse); ok {
			return x, true
		}
	}
	switch op {
	case Exp:
		return g.exp(a), true
	case Log:
		return g.log(a)
	case Cbrt:
		if r := a.rat(); r != nil && r.Sign() < 0 {
			root, ok := g.special(Cbrt, a.neg())
			return root.neg(), ok
		}
		return g.rationalPower(a.rat(), big.NewRat(1, 3))
	case Sin, Cos, Tan, Cot, Sec, Csc:
		if k, ok := twelfths(a); ok {
			return g.trigonometric(op, k)
		}
	case Asin:
		return g.arc(Sin, a, -6, 6)
	case Acos:
		return g.arc(Cos, a, 0, 12)
	case Atan:
		return g.arc(Tan, a, -5, 5)
	default:
	}
	return nil, false
}

// twelfths returns k modulo 24 if a is k*pi/12 for an integer k.
func twelfths(a form) (int64, bool) {
	r := a.timesPi(1)
	if r == nil {
		return 0, false
	}
	r = new(big.Rat).Mul(r, big.NewRat(12, 1))
	return new(big.Int).Mod(r.Num(), big.NewInt(24)).Int64(), r.IsInt()
}

// atPole reports whether a is proved to be a pole of op.
func atPole(op Op, a form) bool {
	f, isCall := op.Function()
	if !isCall || f.Facts().Divisor == 0 {
		return false
	}
	k, ok := twelfths(a)
	if f.Facts().Divisor == elementary.Cos {
		k += 6
	}
	return ok && k%12 == 0
}

// firstQuadrant has op(k*pi/12) as a/b * sqrt(c), where that is so simple.
var firstQuadrant = map[Op][7]struct{ a, b, c int64 }{
	Sin: {0: {0, 1, 1}, 2: {1, 2, 1}, 3: {1, 2, 2}, 4: {1, 2, 3}, 6: {1, 1, 1}},
	Tan: {0: {0, 1, 1}, 2: {1, 3, 3}, 3: {1, 1, 1}, 4: {1, 1, 3}},
	Csc: {2: {2, 1, 1}, 3: {1, 1, 2}, 4: {2, 3, 3}, 6: {1, 1, 1}},
}

// trigonometric returns op(k*pi/12) for the multiples of pi/6 and pi/4, for
// k > -24.
func (g *algebra) trigonometric(op Op, k int64) (form, bool) {
	if cofunction, ok := map[Op]Op{Cos: Sin, Cot: Tan, Sec: Csc}[op]; ok {
		op, k = cofunction, 6-k
	}
	k = (k + 24) % 24
	entry := firstQuadrant[op][min(k%12, 12-k%12)]
	if entry.b == 0 {
		return nil, false
	}
	radicand := ratForm(big.NewRat(entry.c, 1))
	f := g.mul(ratForm(big.NewRat(entry.a, entry.b)), g.apply(Instr{Op: Sqrt}, radicand, radicand))
	if op == Tan && k%12 > 6 || op != Tan && k >= 12 {
		f = f.neg()
	}
	return f, true
}

// arc returns the angle k*pi/12, with k from first to last, at which op is a.
func (g *algebra) arc(op Op, a form, first, last int64) (form, bool) {
	for k := first; k <= last && len(a) <= 1; k++ {
		if f, ok := g.trigonometric(op, k); ok && f.String() == a.String() {
			return timesPi(k, 12), true
		}
	}
	return nil, false
}
