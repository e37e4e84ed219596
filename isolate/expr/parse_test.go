package expr_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
)

func ExampleParse() {
	e, err := expr.Parse("2sin(x)² − ln(y)/4")
	fmt.Println(e, expr.Vars(e), err)
	// Output: 2*sin(x)^2 - 1/4*log(y) [x y] <nil>
}

func TestParseCallsEachFunction(t *testing.T) {
	for _, op := range []expr.Op{
		expr.OpSqrt, expr.OpExp, expr.OpLog, expr.OpSin, expr.OpCos, expr.OpTan, expr.OpAtan, expr.OpSinh, expr.OpCosh, expr.OpTanh,
	} {
		if e, err := expr.Parse(op.String() + "(x)"); err != nil || e.Op() != op {
			t.Errorf("%v(x) is read as %v, %v", op, e, err)
		}
	}
}

func TestParseReadsSharedCoefficientsBack(t *testing.T) {
	c := expr.Range(big.NewRat(1, 1), big.NewRat(2, 1))
	e, err := expr.Parse(c.Pow(c).String())
	if args := e.Args(); err != nil || len(args) != 2 || args[0] != args[1] || args[0].Op() != expr.OpRange {
		t.Errorf("got %v, %v", e, err)
	}
}

func TestParseRefusesARelation(t *testing.T) {
	_, err := expr.Parse("x +\n y = 1")
	if refused, ok := errors.AsType[*expr.ParseError](err); !ok || refused.Line != 2 || refused.Column != 4 {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("let a = [1, 2]; exp(-x^2)/a - 2π(y + a)^0.5")
	f.Fuzz(func(t *testing.T, text string) {
		e, err := expr.Parse(text)
		if _, refused := errors.AsType[*expr.ParseError](err); refused != (err != nil) || refused && e != (expr.Expr{}) {
			t.Fatalf("%q gives %v, %v", text, e, err)
		}
	})
}
