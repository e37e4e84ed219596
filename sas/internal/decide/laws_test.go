package decide

import (
	"maps"
	"math/big"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
)

func TestLawsHoldAtSamples(t *testing.T) {
	var samples []expr.Expr
	for _, r := range [][2]int64{{0, 1}, {1, 1000}, {1, 3}, {999, 1000}, {1, 1}, {1001, 1000}, {11, 7}, {22, 7}, {5, 1}, {20, 1}} {
		samples = append(samples, expr.Const(big.NewRat(r[0], r[1])), expr.Const(big.NewRat(-r[0], r[1])))
	}
	laws := slices.Concat(slices.Collect(maps.Values(lawsOfOne))...)
	for _, l := range slices.AppendSeq(laws, maps.Values(lawsOfTwo)) {
		for _, text := range []string{l.gap, l.zeroAt} {
			if _, err := expr.Parse(text); err != nil {
				t.Fatal(err)
			}
		}
		gap, zeroAt := l.at(nil)
		program, err := expr.Compile(t.Context(), []string{"u", "v"}, gap, zeroAt)
		if err != nil {
			t.Fatal(err)
		}
		defined := 0
		for i, u := range samples {
			v := samples[(7*i+4)%len(samples)]
			values, domains, err := program.At(t.Context(), []expr.Expr{u, v}, 200)
			if err != nil {
				t.Fatal(err)
			}
			if domains[0] != expr.Defined {
				continue
			}
			defined++
			holds := values[0].IsPositive()
			if values[1].IsZero() {
				holds = values[0].ContainsZero() && values[0].Interval().Rad() < 1e-30
			}
			if !holds {
				t.Errorf("%s is %v at u = %v, v = %v", l.gap, values[0], u, v)
			}
		}
		if defined == 0 {
			t.Errorf("%s is defined at no sample", l.gap)
		}
	}
}
