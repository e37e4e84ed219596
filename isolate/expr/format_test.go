package expr_test

import (
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
)

func TestString(t *testing.T) {
	x, y, t1 := expr.Var("x"), expr.Var("y"), expr.Var("t1")
	half, r := expr.Const(big.NewRat(1, 2)), expr.Range(big.NewRat(2, 1), big.NewRat(1, 1))
	for want, e := range map[string]expr.Expr{
		"0":                           {},
		"x - (y - 1/2)":               x.Sub(y.Sub(half)),
		"x - 2*y":                     x.Add(expr.Int(-2).Mul(y)),
		"-x^2":                        x.Pow(expr.Int(2)).Neg(),
		"(-x)^(-2)":                   x.Neg().Pow(expr.Int(-2)),
		"(x^y)^(1/2)":                 x.Pow(y).Pow(half),
		"x/(y*x)/(-y)":                x.Div(y.Mul(x)).Div(y.Neg()),
		"0*log(x)":                    expr.Int(0).Mul(x.Log()),
		"1/4":                         half.Pow(expr.Int(2)),
		"pi/(4*atan(1))":              expr.Var("pi").Div(expr.Pi()),
		"let t2 = [1, 2]; t2*t1 - t2": r.Mul(t1).Sub(r),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestStringReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := exprtest.Draw(t, 2, 12)(unknowns)
		back, err := expr.Parse(e.String())
		if err != nil {
			if strings.Contains(err.Error(), "zero") || strings.Contains(err.Error(), "not a real number") {
				return // the reader refuses what is defined nowhere
			}
			t.Fatalf("%v: %v", e, err)
		}
		point, _ := drawPoint(t)
		both := evaluate(compile(t, xy, e, back), point.Big(100))
		a, _ := both.Value(0)
		b, domain := both.Value(1)
		if _, was := both.Value(0); was >= expr.Defined && a.Disjoint(b) || was == expr.Undefined && domain >= expr.Defined {
			t.Fatalf("%v reads back as %v: %v and %v at %v", e, back, a, b, point)
		}
	})
}
