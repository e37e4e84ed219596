// Package exprtest draws random expressions for tests.
package exprtest

import (
	"cmp"
	"math"
	"math/big"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/elementary"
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
		f        elementary.Function
		c        expr.Expr
		k        int64
	}
	steps := make([]step, rapid.IntRange(1, size).Draw(t, "size"))
	for i := range steps {
		steps[i] = step{
			op: rapid.IntRange(0, 255).Draw(t, "op") * 7 % 25,
			f:  elementary.First + elementary.Function(rapid.IntRange(0, 1023).Draw(t, "f")*11%int(elementary.Last-elementary.First+1)),
			a:  n + i - 1 - rapid.IntRange(0, n+i-1).Draw(t, "a"), b: rapid.IntRange(0, n+i-1).Draw(t, "b"),
			c: expr.Const(Rat(t)), k: rapid.Int64Range(-3, 5).Draw(t, "k"),
		}
	}
	return func(x []expr.Expr) expr.Expr {
		list := append([]expr.Expr(nil), x...)
		for _, s := range steps {
			a, b := list[s.a], list[s.b]
			// Exponents carry pi, so that none becomes an integer constant at a point.
			choices := []expr.Expr{
				a.Add(b), a.Sub(b), a.Mul(b), a.Div(b), a.Add(s.c), a.Mul(s.c), s.c.Div(a), a.Neg(),
				a.Pow(expr.Int(s.k)), a.Pow(s.c), a.Pow(b.Div(expr.Pi())), expr.Sum(a, b, a), expr.Product(a, s.c, b, a),
				a.Mul(expr.Pi()), a.Sub(b.Mul(s.c)),
			}
			next := Call(s.f, a, b)
			if s.op < len(choices) {
				next = choices[s.op]
			}
			list = append(list, next)
		}
		return list[len(list)-1]
	}
}

// Call returns f(a), or f(a, b) if f takes two arguments.
func Call(f elementary.Function, a, b expr.Expr) expr.Expr {
	e, err := expr.Apply(expr.Op(f), []expr.Expr{a, b}[:f.Facts().Arity]...)
	if err != nil {
		panic(err)
	}
	return e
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
			if atEdge(n.Op(), a) {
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

// atEdge reports whether op jumps, or its domain ends, at or next to an argument.
func atEdge(op expr.Op, a float64) bool {
	f := elementary.Function(op)
	if !f.Valid() {
		return a == 0 && (op == expr.OpDiv || op == expr.OpPow)
	}
	near := func(end elementary.End) bool { return end.Exists && math.Abs(a-float64(end.At)) < 1e-6 }
	return near(f.Facts().Lower) || near(f.Facts().Upper) || a == 0 && (f.Facts().Break > elementary.Kink || !f.Total())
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
	case expr.OpMin:
		v = min(args[0], args[1])
	case expr.OpMax:
		v = max(args[0], args[1])
	case expr.OpAtan2:
		v = math.Atan2(args[0], args[1])
	default:
		v = map[expr.Op]func(float64) float64{
			expr.OpSqrt: math.Sqrt, expr.OpExp: math.Exp, expr.OpLog: math.Log, expr.OpSin: math.Sin, expr.OpCos: math.Cos,
			expr.OpTan: math.Tan, expr.OpAtan: math.Atan, expr.OpSinh: math.Sinh, expr.OpCosh: math.Cosh, expr.OpTanh: math.Tanh,
			expr.OpAbs: math.Abs, expr.OpCbrt: math.Cbrt, expr.OpAsin: math.Asin, expr.OpAcos: math.Acos,
			expr.OpAsinh: math.Asinh, expr.OpAcosh: math.Acosh, expr.OpAtanh: math.Atanh,
			expr.OpLog10: math.Log10, expr.OpLog2: math.Log2, expr.OpErf: math.Erf, expr.OpErfc: math.Erfc,
			expr.OpSign: func(a float64) float64 { return float64(cmp.Compare(a, 0)) },
			expr.OpCot:  func(a float64) float64 { return 1 / math.Tan(a) },
			expr.OpSec:  func(a float64) float64 { return 1 / math.Cos(a) },
			expr.OpCsc:  func(a float64) float64 { return 1 / math.Sin(a) },
		}[n.Op()](args[0])
	}
	return v
}
