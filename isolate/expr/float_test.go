package expr_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
)

func TestFloatIsExact(t *testing.T) {
	if e := expr.Float(0.1); e.Err() != nil || e.Value().Cmp(big.NewRat(3602879701896397, 1<<55)) != 0 {
		t.Errorf("0.1 is %v, %v", e, e.Err())
	}
}

func TestWhatIsNoNumberSpoilsAllThatIsMadeFromIt(t *testing.T) {
	x := expr.Var("x")
	for _, f := range []float64{math.NaN(), math.Inf(-1)} {
		bad := expr.Float(f)
		for _, e := range []expr.Expr{
			bad, bad.Neg().Neg(), bad.Mul(expr.Int(0)), bad.Pow(expr.Int(0)), x.Min(bad).Sin(), x.Add(bad).Derivative("x"),
			expr.Substitute(map[string]expr.Expr{"x": bad}, x.Exp())[0], expr.Substitute(map[string]expr.Expr{"x": expr.Pi()}, x.Mul(bad))[0],
		} {
			_, compileErr := expr.Compile(t.Context(), []string{"x"}, x, e)
			_, textErr := e.MarshalText()
			for _, err := range []error{e.Err(), compileErr, textErr} {
				if !errors.Is(err, expr.ErrNotFinite) {
					t.Errorf("%v gives %v", e, err)
				}
			}
		}
	}
}
