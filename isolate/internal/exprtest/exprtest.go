// Package exprtest draws random expressions for tests.
package exprtest

import (
	"math"
	"math/big"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate/expr"
)

// A Formula builds one expression from any choice of its unknowns.
type Formula func(x []expr.Expr) expr.Expr

// Rat draws a small rational, often 0 or 1, where domains end.
func Rat(t *rapid.T) *big.Rat {
	return big.NewRat(rapid.Int64Range(-12, 12).Draw(t, "num"), rapid.Int64Range(1, 4).Draw(t, "den"))
}

// Draw returns a formula in n unknowns with up to size operations, each of
// which may use any result before it.
func Draw(t *rapid.T, n, size int) Formula {
	type step struct {
		op, a, b int
		c        expr.Expr
		k        int64
	}
	steps := make([]step, rapid.IntRange(1, size).Draw(t, "size"))
	for i := range steps {
		steps[i] = step{
			op: rapid.IntRange(0, 255).Draw(t, "op") * 7 % 25,
			a:  n + i - 1 - rapid.IntRange(0, n+i-1).Draw(t, "a"), b: rapid.IntRange(0, n+i-1).Draw(t, "b"),
			c: expr.Const(Rat(t)), k: rapid.Int64Range(-3, 5).Draw(t, "k"),
		}
	}
	return func(x []expr.Expr) expr.Expr {
		list := append([]expr.Expr(nil), x...)
		for _, s := range steps {
			a, b := list[s.a], list[s.b]
			// Exponents carry pi, so that none becomes an integer constant at a point.
			list = append(list, []expr.Expr{
				a.Add(b), a.Sub(b), a.Mul(b), a.Div(b), a.Add(s.c), a.Mul(s.c), s.c.Div(a), a.Neg(),
				a.Pow(expr.Int(s.k)), a.Pow(s.c), a.Pow(b.Div(expr.Pi())), expr.Sum(a, b, a), expr.Product(a, s.c, b, a),
				a.Sqrt(), a.Exp(), a.Log(), a.Sin(), a.Cos(), a.Tan(), a.Atan(), a.Sinh(), a.Cosh(), a.Tanh(),
				a.Mul(expr.Pi()), a.Sub(b.Mul(s.c)),
			}[s.op])
		}
		return list[len(list)-1]
	}
}

// Float evaluates e with package math, as an oracle that shares no code with
// the compiler. The value is NaN where e is undefined. It reports false if some
// part is so large, so small or so near the edge of a domain that rounding may
// have changed much.
func Float(e expr.Expr, x map[string]float64) (value float64, reliable bool) {
	values, reliable := map[expr.Expr]float64{}, true
	for n := range expr.Nodes(e) {
		var args []float64
		for _, a := range n.Args() {
			args = append(args, values[a])
		}
		v := apply(n, args, x)
		for _, a := range args {
			if math.IsNaN(a) {
				v = a
			}
			if op := n.Op(); a == 0 && (op == expr.OpDiv || op == expr.OpPow || op == expr.OpLog || op == expr.OpSqrt) {
				reliable = false
			}
		}
		if size := math.Abs(v); size > 1e3 || size != 0 && size < 1e-3 {
			reliable = false
		}
		values[n] = v
	}
	return values[e], reliable
}

func apply(n expr.Expr, args []float64, x map[string]float64) (v float64) {
	switch n.Op() {
	case expr.OpConst:
		v, _ = n.Value().Float64()
	case expr.OpVar:
		v = x[n.Name()]
	case expr.OpPi:
		v = math.Pi
	case expr.OpSum:
		for _, a := range args {
			v += a
		}
	case expr.OpProduct:
		v = 1
		for _, a := range args {
			v *= a
		}
	case expr.OpNeg:
		v = -args[0]
	case expr.OpDiv:
		v = args[0] / args[1]
	case expr.OpPow:
		if k := n.Args()[1].Value(); args[0] < 0 && (k == nil || !k.IsInt()) {
			return math.NaN()
		}
		v = math.Pow(args[0], args[1])
	default:
		v = map[expr.Op]func(float64) float64{
			expr.OpSqrt: math.Sqrt, expr.OpExp: math.Exp, expr.OpLog: math.Log, expr.OpSin: math.Sin, expr.OpCos: math.Cos,
			expr.OpTan: math.Tan, expr.OpAtan: math.Atan, expr.OpSinh: math.Sinh, expr.OpCosh: math.Cosh, expr.OpTanh: math.Tanh,
		}[n.Op()](args[0])
	}
	return v
}
