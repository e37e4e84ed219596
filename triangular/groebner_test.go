package triangular_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
	"github.com/rootbox/rootbox/triangular"
)

var long = flag.Bool("long", false, "also run the larger systems")

// passesThrough reports whether a chain has a zero with the given values of the
// unknowns, at which no initial vanishes.
func passesThrough(ctx context.Context, chain triangular.Chain, unknowns *poly.Ring, point []*big.Rat) bool {
	at := func(p poly.Poly) poly.Poly {
		for i, name := range unknowns.Vars() {
			p = p.Substitute(name, chain.Ring().Const(point[i]))
		}
		return p
	}
	var common poly.Poly // of the values of the auxiliary variable
	for _, p := range chain {
		common, _ = poly.GCD(ctx, common, at(p))
	}
	for i, name := range chain.Ring().Vars() {
		if g, _ := poly.GCD(ctx, common, at(chain[i].LeadingCoeff(name))); g.TotalDegree() != 0 {
			return false
		}
	}
	return common.TotalDegree() != 0
}

func TestGroebnerFindsThePointsOfAnArrangement(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a := drawArrangement(t, false)
		all := a
		all.nonzero = nil
		points, finite := all.points()
		if !finite {
			points, finite = a.points()
		}
		g := triangular.Groebner{Probable: rapid.Bool().Draw(t, "probable")}
		d, err := g.Decompose(ctx, a.equations, a.nonzero)
		if finite && err != nil || !finite && !errors.Is(err, triangular.ErrPositiveDimensional) || !g.Probable && d.Proof != triangular.Verified {
			t.Fatalf("finite is %t, but Decompose gave %v, %v", finite, d, err)
		}
		if zeroCount(d.Chains...) != len(points) || slices.ContainsFunc(points, func(point []*big.Rat) bool {
			return !passesThrough(ctx, d.Chains[0], a.ring, point)
		}) {
			t.Fatalf("the zeros of %v are not %v", d.Chains, points)
		}
	})
}

// Here the zeros are irrational, and some are multiple.
func TestGroebnerAgreesWithWu(t *testing.T) {
	ctx := t.Context()
	ring, _ := poly.NewRing("x", "y")
	factor := polytest.NonConstant(ring, polytest.Options{MaxTerms: 4, MaxDegree: 2, MaxBits: 5})
	sampletest.Check(t, func(t *rapid.T) {
		f, g, h := factor.Draw(t, "f"), factor.Draw(t, "g"), factor.Draw(t, "h")
		equations := rapid.SampledFrom([][]poly.Poly{
			{f, g}, {f.Mul(h), g}, {f.Pow(2).Add(g.Mul(h)), g}, {f.Pow(2), g.Pow(2)},
			{f.Pow(2), f.Mul(g), g.Pow(2).Mul(h)}, {f.Mul(g), g.Mul(h), f.Mul(h)}, {f.Mul(h), g.Mul(h)},
		}).Draw(t, "equations")
		want, wantErr := triangular.Wu{}.Decompose(ctx, equations, nil)
		got, err := triangular.Groebner{}.Decompose(ctx, equations, nil)
		if !errors.Is(err, wantErr) || zeroCount(got.Chains...) != zeroCount(want.Chains...) {
			t.Fatalf("Groebner gives %v, %v; Wu gives %v, %v", got, err, want, wantErr)
		}
		for _, chain := range got.Chains {
			for _, p := range equations {
				for i, name := range slices.Backward(chain.Ring().Vars()) {
					p, _ = poly.PseudoRemainder(ctx, p, chain[i], name)
				}
				if !p.IsZero() {
					t.Fatalf("an equation leaves %v on %v", p, chain)
				}
			}
		}
	})
}

func TestGroebnerIsRepeatable(t *testing.T) {
	counts := map[string]int{families.Katsura(7): 64, families.Cyclic(5): 70, families.Noon(4): 73, families.Eco(8): 64}
	if *long {
		counts[families.Reimer(5)], counts[families.Dense(2, 9, 1)] = 144, 81
	}
	for text, count := range counts {
		equations := familyEquations(text)
		want, err := triangular.Groebner{Workers: 1}.Decompose(t.Context(), equations, nil)
		if err != nil || zeroCount(want.Chains...) != count {
			t.Fatalf("%s has %d zeros, %v", text, zeroCount(want.Chains...), err)
		}
		for _, g := range []triangular.Groebner{{Workers: 2}, {Workers: 8, Probable: true}} {
			if got, err := g.Decompose(t.Context(), equations, nil); err != nil || !cmp.Equal(want.Chains, got.Chains, polytest.Equal()) {
				t.Errorf("%+v differs on %s: %v", g, text, err)
			}
		}
	}
}

func TestGroebnerEdges(t *testing.T) {
	ctx, g := t.Context(), triangular.Groebner{}
	for _, c := range []struct {
		equations, nonzero []poly.Poly
		count              int // -1 for infinitely many
	}{
		{nil, nil, 1},
		{polysIn("", "3"), nil, 0},
		{polysIn("x", "0"), nil, -1},
		{polysIn("x", "0"), polysIn("x", "0"), 0},
		{polysIn("x y", "x^2 - 2"), polysIn("x y", "5"), -1},
		{polysIn("t t1", "t^2 - 1", "t1^2 - 1"), nil, 4},
		{polysIn("x y", "x^3 - 4*x - y^3 + 4*y", "x^4 + x - y^4 - y"), polysIn("x y", "x - y"), 6},
	} {
		d, err := g.Decompose(ctx, c.equations, c.nonzero)
		if c.count < 0 && !errors.Is(err, triangular.ErrPositiveDimensional) || c.count >= 0 && (err != nil || zeroCount(d.Chains...) != c.count) {
			t.Errorf("%v, with %v not zero: %v, %v", c.equations, c.nonzero, d, err)
		}
	}
	short, cancel := context.WithTimeout(ctx, 30*time.Millisecond)
	defer cancel()
	if _, err := g.Decompose(short, familyEquations(families.Noon(7)), nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a deadline gives %v", err)
	}
}

func ExampleGroebner() {
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 3")
	hyperbola, _ := ring.Parse("(x*y - 1)^2")
	d, _ := triangular.Groebner{}.Decompose(context.Background(), []poly.Poly{circle, hyperbola}, nil)
	for _, p := range d.Chains[0] {
		fmt.Println(p)
	}
	// Output:
	// y^4 - 3*y^2 + 1
	// 4*y^3*x - 4*y^2 - 6*y*x + 6
}

func BenchmarkGroebner(b *testing.B) {
	for _, c := range [][2]string{
		{"circles", "vars x, y\nx^2 + y^2 = 1\n(x - 1)^2 + y^2 = 1\n"},
		{"katsura-5", families.Katsura(5)}, {"katsura-9", families.Katsura(9)}, {"cyclic-6", families.Cyclic(6)},
		{"eco-9", families.Eco(9)}, {"noon-5", families.Noon(5)}, {"reimer-5", families.Reimer(5)}, {"dense-2-20", families.Dense(2, 20, 1)},
	} {
		for _, g := range []triangular.Groebner{{Probable: true}, {}} {
			b.Run(fmt.Sprintf("%s/probable=%t", c[0], g.Probable), func(b *testing.B) {
				equations := familyEquations(c[1])
				for b.Loop() {
					if _, err := g.Decompose(b.Context(), equations, nil); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
