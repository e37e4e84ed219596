package system

import (
	"context"
	"fmt"
	"math/big"
	"math/cmplx"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/poly"
)

func read(t rapid.TB, texts ...string) *System {
	ring, _ := poly.NewRing([]string{"x", "y", "z"}[:len(texts)]...)
	eqs := make([]isolate.Polynomial, len(texts))
	for i, text := range texts {
		p, err := ring.Parse(text)
		if eqs[i] = p; err != nil {
			t.Fatal(err)
		}
	}
	s, err := New(context.Background(), eqs, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func drawSystem(t *rapid.T, decades int) *System {
	texts := make([]string, 3)
	for i := range texts {
		for range rapid.IntRange(1, 6).Draw(t, "terms") {
			e := rapid.SliceOfN(rapid.IntRange(0, 12), 3, 3).Draw(t, "exponents")
			texts[i] += fmt.Sprintf("+(%d/%d)*1e%d*x^%d*y^%d*z^%d", rapid.Int64().Draw(t, "numerator"), rapid.IntRange(1, 9).Draw(t, "denominator"),
				rapid.IntRange(-decades, decades).Draw(t, "decade"), e[0], e[1], e[2])
		}
	}
	return read(t, texts...)
}

// Some one power of two must take each exact coefficient of an equation, in the
// scaled unknowns, into its ball.
func TestScaledCoefficientsEnclose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSystem(t, rapid.SampledFrom([]int{0, 5, 500}).Draw(t, "decades"))
		for i, eq := range s.Equations {
			exact := func(term Term, shift int) *big.Rat {
				for j, e := range term.Exps {
					shift += e * s.Shifts[j]
				}
				power, _ := new(big.Float).SetMantExp(big.NewFloat(1), shift).Rat(nil)
				return power.Mul(power, s.Exact[i][term.sources[0]].Coeff)
			}
			shift := 0
			for _, term := range eq {
				if term.Mid >= 0.5 || term.Mid <= -0.5 {
					ratio := new(big.Float).SetRat(exact(term, 0))
					shift = 1 - ratio.Quo(ratio, big.NewFloat(term.Mid*0.75)).MantExp(nil)
				}
			}
			for _, term := range eq {
				distance := exact(term, shift)
				distance.Abs(distance.Sub(distance, new(big.Rat).SetFloat64(term.Mid)))
				if distance.Cmp(new(big.Rat).SetFloat64(term.Rad)) > 0 || term.Rad > 1e-15 || !term.NonZero {
					t.Fatalf("equation %d: %+v misses its coefficient", i, term)
				}
			}
		}
	})
}

func TestProgramsGiveValuesAndDerivatives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, x := drawSystem(t, 0), []complex128{0.9 + 0.5i, -1.1 + 0.1i, 0.3 - 1i}
		var (
			layout lanes.Layout
			p      lanes.Program
			m      = s.Monomials(&layout)
			out    = layout.Take(4)
			i      = rapid.IntRange(0, 2).Draw(t, "equation")
		)
		s.EmitMonomials(&p, m)
		p.Combine(out+3, s.Value(nil, m, i, Midpoint))
		mem := lanes.NewMemory(int(layout))
		mem[m.One()].Fill(1)
		for j := range x {
			mem[m.Unknown(j)].Fill(x[j])
			p.Combine(out+j, s.Derivative(nil, m, i, j, Midpoint))
		}
		p.Run(mem)
		var want [4]complex128
		for _, term := range s.Equations[i] {
			value := complex(term.Mid, 0)
			for j, e := range term.Exps {
				value *= cmplx.Pow(x[j], complex(float64(e), 0))
			}
			want[3] += value
			for j, e := range term.Exps {
				want[j] += value * complex(float64(e), 0) / x[j]
			}
		}
		for k := range want {
			if got := mem[out+k].At(0); !(cmplx.Abs(got-want[k]) < 1e-10) {
				t.Fatalf("output %d: got %v, want %v", k, got, want[k])
			}
		}
	})
}

func TestReduce(t *testing.T) {
	for _, c := range []struct {
		texts   []string
		degrees []int
	}{
		{[]string{"x^2 + y^2 - 1", "3*x^2 + 3*y^2 - x"}, []int{2, 1}},
		{[]string{"x^2 - y", "y^2 - z", "x^2/3 + 5*y^2 + x"}, []int{2, 2, 1}},
		{[]string{"x^3 + y^2", "x*y + y^2 + z", "x^3 - x*y + x"}, []int{3, 2, 1}},
		{[]string{"x + y - 1", "x + y - 2"}, []int{1, 0}},
		{[]string{"x^2 + y^2 - 1", "x^2 + (1 + 1e-40)*y^2 - x"}, []int{2, 2}},
	} {
		got, err := read(t, c.texts...).Reduce(context.Background())
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(c.degrees, got.Degrees); diff != "" {
			t.Errorf("%v:\n%s", c.texts, diff)
		}
	}
}
