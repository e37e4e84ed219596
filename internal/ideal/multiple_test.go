package ideal

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
)

// curves returns the ideal of equations in which f, g and h stand for dense
// polynomials in x1 and x2.
func curves(degree int, equations string) *Ideal {
	lines := strings.Split(families.Dense(2, degree, 1)+families.Dense(2, degree, 2), "\n")
	side := func(i int) string { return "(" + strings.TrimSuffix(lines[i], " = 0") + ")" }
	return parse("x1, x2", strings.Split(strings.NewReplacer("f", side(1), "g", side(2), "h", side(4)).Replace(equations), ";")...)
}

func planned(t testing.TB, id *Ideal) *plan {
	g, _ := id.guess(t.Context(), 0, 0, Options{})
	p, err := newPlan(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return p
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
		for _, ctx := range []context.Context{t.Context(), misled(t.Context())} {
			if got, err := distinct(ctx, id); got != c.distinct || err != nil {
				t.Errorf("%s: %d solutions, %v; want %d", c.equations, got, err, c.distinct)
			}
		}
		if c.distinct == 0 {
			continue
		}
		if p := planned(t, id); !p.isRadical() || !p.isCompleteIntersection() {
			if simpler, err := p.simplify(t.Context()); err != nil || (simpler != nil) != c.simplifies {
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
	sampletest.Check(t, func(t *rapid.T) {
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
	g, _ := curves(3, "f; g").guess(misled(t.Context()), 0, 0, Options{})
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
		got, err := proveVanishing(t.Context(), g, curves(3, c.generators).polys, curves(3, c.candidates).polys, maxPower, 1e9)
		if got != c.want || err != nil && (c.want || !errors.Is(err, f4.ErrUnlucky)) {
			t.Errorf("%s at the zeros of %s: %t, %v", c.candidates, c.generators, got, err)
		}
	}
}

func TestProveMembersRejectsAForgery(t *testing.T) {
	ctx := misled(t.Context())
	g, _ := parse("x, y", "x^2 + y^2 - 3", "x*y - 1").guess(ctx, 0, 0, Options{})
	for member, want := range map[string]error{
		"x*y - 1": nil, "x*y - 1 + P": f4.ErrUnlucky, "x*y": f4.ErrUnlucky,
		"(y^4 - 3*y^2 + 1)*(y^9 + x)": nil, "(y^4 - 3*y^2 + 1)*(y^9 + x) + P*y^7": f4.ErrUnlucky,
	} {
		if err := proveMembers(ctx, g, parse("x, y", member).polys, 0); !errors.Is(err, want) {
			t.Errorf("%s: %v", member, err)
		}
	}
}

// BenchmarkMultiple compares, by the dimension of the quotient, simplify with the
// general proof that it avoids.
func BenchmarkMultiple(b *testing.B) {
	for degree := 2; degree <= 5; degree++ {
		ctx, id := b.Context(), curves(degree, "f^2 - g^2; f*g")
		p := planned(b, id)
		b.Run(fmt.Sprint(p.shape.Degree, "/simplify"), func(b *testing.B) {
			for b.Loop() {
				if simpler, err := p.simplify(ctx); simpler == nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprint(p.shape.Degree, "/general"), func(b *testing.B) {
			for b.Loop() {
				if err := proveDistinctAtMost(ctx, p.guess, degree*degree, hopeless); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
