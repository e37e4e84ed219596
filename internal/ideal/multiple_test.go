package ideal

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/monomial"
)

// curves returns the ideal of equations in which f, g and h stand for dense
// polynomials in x1 and x2.
func curves(degree int, equations string) *Ideal {
	lines := strings.Split(families.Dense(2, degree, 1)+families.Dense(2, degree, 2), "\n")
	side := func(i int) string { return "(" + strings.TrimSuffix(lines[i], " = 0") + ")" }
	return parse("x1, x2", strings.Split(strings.NewReplacer("f", side(1), "g", side(2), "h", side(4)).Replace(equations), ";")...)
}

func planned(t testing.TB, id *Ideal) (*attempt, *plan) {
	a, _ := id.learn(t.Context(), 0, 0, Options{})
	p, err := a.plan(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return a, p
}

func TestLargerSystemsWithMultipleSolutions(t *testing.T) {
	for _, c := range []struct {
		equations  string
		distinct   int
		simplifies bool
	}{
		{"f^2 + g*h; g", 25, true},
		{"f^2 - g^2; f*g", 25, true},
		{"f; g; f*h + g", 25, true},
		{"x1*f + g; x2*g + f; (x1 + x2)*f; g*h", 25, true},
		{"f^5 + g*h; g", 25, false},                        // the power is too high
		{"x1^2*f + x2^3; x2*g + x1^3", 41, false},          // one double point
		{"x1^2*f + x2^3; x2^2*g + x1^3", 46, false},        // one point that no form generates
		{"x1^2*f + x2^3; x2^2*g + x1^3 + P*x2", 48, false}, // but only modulo P
		{"f^2 + P*x1; g", 50, false},
		{"f; g; f*h + P", 0, false},
		{"f*(P*x1 - 1); g*(P*x1 - 1); f*(x2 - 1); g*(x2 - 1)", 26, false},
	} {
		id := curves(5, c.equations)
		for _, id := range []*Ideal{id, misled(id)} {
			if got, err := distinct(t.Context(), id); got != c.distinct || err != nil {
				t.Errorf("%s: %d solutions, %v; want %d", c.equations, got, err, c.distinct)
			}
		}
		if c.distinct == 0 {
			continue
		}
		if a, p := planned(t, id); !p.isRadical() || !a.isCompleteIntersection() {
			if simpler, err := a.simplify(t.Context(), p); err != nil || (simpler != nil) != c.simplifies {
				t.Errorf("%s: simplify = %v, %v", c.equations, simpler, err)
			}
		}
	}
}

// Whichever proof a system takes, it must end at the count modulo a random prime.
func TestProofsAgreeWithTheEstimate(t *testing.T) {
	ctx := t.Context()
	factor := rapid.SampledFrom([]string{"f", "g", "h", "x1", "x2", "(x1 - x2)", "(x1^2 - 2)", "(x2 + 3*x1 - 1)", "(f + g)"})
	product := rapid.Map(rapid.SliceOfN(factor, 1, 3), func(s []string) string { return strings.Join(s, "*") })
	sum := rapid.Map(rapid.SliceOfN(product, 1, 2), func(s []string) string { return strings.Join(s, " + ") })
	rapid.Check(t, func(t *rapid.T) {
		id := curves(3, strings.Join(rapid.SliceOfN(sum, 2, 3).Draw(t, "equations"), ";"))
		e, _ := id.Estimate(ctx, 0, Options{})
		want, _ := e.Distinct(ctx)
		if e.Shape().Dimension > 0 {
			want = -1
		}
		if got, err := distinct(ctx, id); got != want || err != nil {
			t.Fatalf("%d solutions, %v; want %d", got, err, want)
		}
	})
}

func TestVanish(t *testing.T) {
	a, _ := misled(curves(3, "f; g")).learn(t.Context(), 0, 0, Options{})
	for _, c := range []struct {
		generators, candidates string
		want                   bool
	}{
		{"f; g", "f*h - 3*x1*g; g", true},
		{"f^2 - g^2; f*g", "f + 2*g", true},
		{"f; g", "h", false},
		{"f; g", "f*h + P", false},
		{"f^2 + P; g", "f", false},
	} {
		got, err := a.vanish(t.Context(), curves(3, c.generators).polys, curves(3, c.candidates).polys, maxPower, 1e9)
		if got != c.want || err != nil && (c.want || !errors.Is(err, f4.ErrUnlucky)) {
			t.Errorf("%s at the zeros of %s: %t, %v", c.candidates, c.generators, got, err)
		}
	}
}

func TestCheckRelationsRejectsAForgery(t *testing.T) {
	ctx := t.Context()
	a, _ := parse("x, y", "x^2 + y^2 - 3", "x*y - 1").learn(ctx, 0, 0, Options{})
	p, _ := a.newProber(ctx, a.basis, 2, 0)
	c := newConverter(p.image.Field, 2, monomial.Grevlex, unit(4), multiplier(p.quotient, p.image))
	if _, err := c.next(ctx); err != nil {
		t.Fatal(err)
	}
	for constant, want := range map[int64]error{-1: nil, int64(p.image.Field.Prime()) - 1: f4.ErrUnlucky} {
		if err := p.checkRelations(ctx, c, [][]*big.Int{{big.NewInt(1), big.NewInt(constant)}}); !errors.Is(err, want) {
			t.Errorf("x*y + %d: %v", constant, err)
		}
	}
}

// BenchmarkMultiple compares, by the dimension of the quotient, simplify with the
// general proof that it avoids.
func BenchmarkMultiple(b *testing.B) {
	for degree := 2; degree <= 5; degree++ {
		ctx, id := b.Context(), curves(degree, "f^2 - g^2; f*g")
		a, p := planned(b, id)
		b.Run(fmt.Sprint(a.shape.Degree, "/simplify"), func(b *testing.B) {
			for b.Loop() {
				if simpler, err := a.simplify(ctx, p); simpler == nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint(a.shape.Degree, "/general"), func(b *testing.B) {
			for b.Loop() {
				if err := a.distinctAtMost(ctx, degree*degree, hopeless); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
