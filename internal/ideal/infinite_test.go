package ideal

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/families"
)

func cyclicIdeal(n int) *Ideal {
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(families.Cyclic(n), " = 0", "")), "\n")
	return parse(strings.TrimPrefix(lines[0], "vars "), lines[1:]...)
}

func firstGuess(t testing.TB, id *Ideal) *guess {
	g, err := id.guess(t.Context(), 0, 0, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestARestrictionKeepsACurve(t *testing.T) {
	for name, c := range map[string]struct {
		id    *Ideal
		added int
	}{
		"two hyperbolas":       {cyclicIdeal(4), 2},
		"a line beside points": {curves(3, "(x1 - 1)*f; (x1 - 1)*g"), 1},
		"a general curve":      {curves(2, "h*f; h*g"), 0},
	} {
		part, err := restrict(t.Context(), firstGuess(t, c.id))
		if err != nil || part.shape.Dimension != 1 || len(part.polys) != len(c.id.polys)+c.added {
			t.Errorf("%s: %v, with %d equations, %v", name, part.shape, len(part.polys), err)
		}
	}
}

// The equations have a common factor modulo each of the first 40 primes, and no other.
func TestManyPrimesProveOnlyATrueCurve(t *testing.T) {
	ctx, product := unluckyPrimes(t.Context(), 40)
	for shift, want := range map[string]error{"0": nil, product.String(): f4.ErrUnlucky} {
		g, err := parse("x, y", "(x*y - 1)*(x - 2)", "(x*y - 1)*(y - 3) + "+shift).guess(ctx, 0, 0, Options{})
		if err != nil || g.shape.Dimension != 1 {
			t.Fatalf("the first prime gives %v, %v", g.shape, err)
		}
		if err := proveInfiniteByPrimes(ctx, g, int(upperBound{guess: g}.primesNeeded())); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

// BenchmarkInfinite compares the arguments, by the cost of the first basis.
func BenchmarkInfinite(b *testing.B) {
	for _, id := range []*Ideal{curves(3, "(x1 - 1)*f; (x1 - 1)*g"), curves(8, "(x1 - 1)*f; (x1 - 1)*g"), curves(8, "h*f; h*g")} {
		ctx, g := b.Context(), firstGuess(b, id)
		for name, prove := range map[string]func() error{
			"chosen": func() error { return checkInfinite(ctx, g) },
			"basis":  func() error { _, err := proveLowerBound(ctx, g, 0); return err },
			"primes": func() error { return proveInfiniteByPrimes(ctx, g, int(upperBound{guess: g}.primesNeeded())) },
		} {
			b.Run(fmt.Sprint(g.basis.Cost(), "/", name), func(b *testing.B) {
				for b.Loop() {
					if err := prove(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
