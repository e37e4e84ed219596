// Package expr holds real expressions with elementary functions, and evaluates
// them and their derivatives over intervals.
//
// An [Expr] is built in Go or parsed. It is defined at a point if each of its
// parts is: nothing is simplified in a way that widens the domain, so x/x and
// 0*log(x) are undefined at 0. A subexpression may be used any number of times;
// all work is linear in the number of distinct nodes, however deep they nest.
package expr

import (
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/finite"
)

// An Op says what kind of node an Expr is.
type Op uint8

// The kinds of node. The first four have no arguments. OpSum and OpProduct have
// two or more; OpDiv, OpPow, OpMin, OpMax and OpAtan2 two; and the others one. A
// difference is a sum with an OpNeg in it. Those from OpSqrt on are functions, and
// later versions may add more.
const (
	OpConst Op = iota // a rational number: see [Expr.Value]
	OpVar             // an unknown: see [Expr.Name]
	OpPi              // the constant pi
	OpRange           // an interval coefficient: see [Expr.Bounds]
	OpSum
	OpProduct
	OpNeg
	OpDiv
	OpPow
	OpSqrt
	OpExp
	OpLog
	OpSin
	OpCos
	OpTan
	OpAtan
	OpSinh
	OpCosh
	OpTanh
	OpAbs
	OpSign
	OpMin
	OpMax
	OpCbrt
	OpAsin
	OpAcos
	OpAtan2
	OpAsinh
	OpAcosh
	OpAtanh
	OpLog10
	OpLog2
	OpCot
	OpSec
	OpCsc
	OpErf
	OpErfc
)

// String returns the name of op, which for a function is its name in text.
func (op Op) String() string {
	if f := elementary.Function(op); f.Valid() {
		return f.Facts().Name
	}
	names := [...]string{"const", "var", "pi", "range", "sum", "product", "neg", "div", "pow"}
	if int(op) >= len(names) {
		return "invalid"
	}
	return names[op]
}

// An Expr is an immutable real expression. The zero value is the constant 0.
//
// It is a handle: == tells whether two values are the same node, so an Expr can
// be the key of a map. Expressions that were built apart may differ under ==
// though they read alike.
type Expr struct {
	n *node // nil exactly for the constant 0
}

type node struct {
	op     Op
	bad    bool // it is made from a float64 that is no number
	args   []Expr
	name   string   // OpVar
	lo, hi *big.Rat // OpRange has both, OpConst only lo
}

// foldBits is the size up to which an operation on constants is carried out at
// once. Without a limit, repeated squaring would take exponential time.
const foldBits = 1 << 14

// Var returns the unknown of that name. Equal names are the same unknown.
func Var(name string) Expr { return Expr{&node{op: OpVar, name: name}} }

// Const returns the constant r, which it copies. A nil r is 0.
func Const(r *big.Rat) Expr { return constant(copyRat(r)) }

// Int returns the constant n.
func Int(n int64) Expr { return constant(new(big.Rat).SetInt64(n)) }

// ErrNotFinite reports a float64 that is NaN or infinite.
var ErrNotFinite = finite.Err

// Float returns the constant that x equals exactly, so 0.1 is not 1/10. If x is NaN or
// infinite, the result has the error [ErrNotFinite]: see [Expr.Err].
func Float(x float64) Expr {
	r, err := finite.Rat(x)
	if err != nil {
		return notFinite()
	}
	return constant(r)
}

// notFinite returns 0/0, which is defined nowhere, with the error.
func notFinite() Expr { return Expr{&node{op: OpDiv, bad: true, args: make([]Expr, 2)}} }

// Err returns [ErrNotFinite] if e is made from a [Float] that is no number, and otherwise
// nil. To compile, marshal or solve such an expression fails with that error, so a formula
// can be built in one piece and checked once.
func (e Expr) Err() error {
	if e.isBad() {
		return ErrNotFinite
	}
	return nil
}

func (e Expr) isBad() bool { return e.n != nil && e.n.bad }

// Pi returns the constant pi.
func Pi() Expr { return Expr{&node{op: OpPi}} }

// Range returns an interval coefficient: one fixed, unknown number between lo
// and hi, which may come in either order. The result is the same number
// wherever it is used, and independent of that of any other call. Equal bounds
// give a constant.
func Range(lo, hi *big.Rat) Expr {
	lo, hi = copyRat(lo), copyRat(hi)
	switch lo.Cmp(hi) {
	case 0:
		return constant(lo)
	case 1:
		lo, hi = hi, lo
	}
	return Expr{&node{op: OpRange, lo: lo, hi: hi}}
}

func copyRat(r *big.Rat) *big.Rat {
	if r == nil {
		return new(big.Rat)
	}
	return new(big.Rat).Set(r)
}

// constant keeps r.
func constant(r *big.Rat) Expr {
	if r.Sign() == 0 {
		return Expr{}
	}
	return Expr{&node{op: OpConst, lo: r}}
}

func apply(op Op, args ...Expr) Expr {
	return Expr{&node{op: op, bad: slices.ContainsFunc(args, Expr.isBad), args: args}}
}

// Sum returns the sum of the terms, or 0 if there are none.
func Sum(terms ...Expr) Expr {
	return combine(OpSum, terms, 0, (*big.Rat).Add)
}

// Product returns the product of the factors, or 1 if there are none.
func Product(factors ...Expr) Expr {
	return combine(OpProduct, factors, 1, (*big.Rat).Mul)
}

// combine drops neutral arguments and folds the rest if all are constants.
func combine(op Op, args []Expr, neutral int64, operation func(z, x, y *big.Rat) *big.Rat) Expr {
	args = slices.DeleteFunc(slices.Clone(args), func(a Expr) bool { return a.is(neutral) })
	switch {
	case len(args) == 0:
		return Int(neutral)
	case len(args) == 1:
		return args[0]
	case slices.ContainsFunc(args, func(a Expr) bool { return !a.foldable() }):
		return apply(op, args...)
	}
	value := args[0].Value()
	for _, a := range args[1:] {
		if ratBits(operation(value, value, a.rat())) > foldBits {
			return apply(op, args...)
		}
	}
	return constant(value)
}

func ratBits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// rat returns the value of a constant, which must not be changed.
func (e Expr) rat() *big.Rat {
	if e.n == nil {
		return new(big.Rat)
	}
	return e.n.lo
}

func (e Expr) foldable() bool { return e.Op() == OpConst && ratBits(e.rat()) <= foldBits }

// integer returns the value of a constant that is an integer, or nil.
func (e Expr) integer() *big.Int {
	if e.Op() != OpConst || !e.rat().IsInt() {
		return nil
	}
	return e.rat().Num()
}

// is reports whether e is the constant n.
func (e Expr) is(n int64) bool {
	k := e.integer()
	return k != nil && k.IsInt64() && k.Int64() == n
}

// Add returns e + f.
func (e Expr) Add(f Expr) Expr { return Sum(e, f) }

// Sub returns e - f.
func (e Expr) Sub(f Expr) Expr { return Sum(e, f.Neg()) }

// Mul returns e * f.
func (e Expr) Mul(f Expr) Expr { return Product(e, f) }

// Neg returns -e.
func (e Expr) Neg() Expr {
	switch e.Op() {
	case OpConst:
		return constant(new(big.Rat).Neg(e.rat()))
	case OpNeg:
		return e.n.args[0]
	default:
		return apply(OpNeg, e)
	}
}

// Div returns e / f, which is undefined where f is 0.
func (e Expr) Div(f Expr) Expr {
	if e.foldable() && f.foldable() && !f.is(0) {
		return constant(new(big.Rat).Quo(e.rat(), f.rat()))
	}
	return apply(OpDiv, e, f)
}

// Pow returns e to the power f. A square is e.Pow(Int(2)).
//
// If f is an integer constant, the power is defined for every base, except for
// 0 to a negative power; 0^0 is 1. Otherwise it is the real power exp(f*log(e)),
// defined where e > 0, and as 0 where e = 0 and f > 0.
func (e Expr) Pow(f Expr) Expr {
	k := f.integer()
	if k == nil || !e.foldable() || k.CmpAbs(big.NewInt(int64(2*foldBits/ratBits(e.rat())))) > 0 ||
		e.is(0) && k.Sign() < 0 {
		return apply(OpPow, e, f)
	}
	return constant(ratPow(e.rat(), k))
}

// ratPow returns r^k. It needs r != 0 if k < 0.
func ratPow(r *big.Rat, k *big.Int) *big.Rat {
	abs := new(big.Int).Abs(k)
	num, den := new(big.Int).Exp(r.Num(), abs, nil), new(big.Int).Exp(r.Denom(), abs, nil)
	if k.Sign() < 0 {
		num, den = den, num
	}
	return new(big.Rat).SetFrac(num, den)
}
