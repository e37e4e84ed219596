package algebraic

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var ring = must(poly.NewRing("x", "y", "z"))

func parse(text string) poly.Poly { return must(ring.Parse(text)) }

// tower returns the point of the greatest roots of polynomials in x, then y, then z.
func tower(t *testing.T, texts ...string) Point {
	var p Point
	for i, text := range texts {
		roots := must(p.Roots(t.Context(), parse(text), ring.Vars()[i]))
		p = roots[len(roots)-1]
	}
	return p
}

// The roots a + b*sqrt(2) are planted with multiplicities, and ordered by squaring.
func TestRootsOverAnIrrationalCoordinate(t *testing.T) {
	base, ctx := tower(t, "x^2 - 2"), t.Context()
	type surd struct{ a, b int64 }
	compare := func(p, q surd) int {
		a, b := p.a-q.a, p.b-q.b
		if a*a > 2*b*b {
			return int(a)
		}
		return int(b)
	}
	small := rapid.Int64Range(-3, 3)
	planted := rapid.Custom(func(t *rapid.T) surd { return surd{small.Draw(t, "a"), small.Draw(t, "b")} })
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(planted, 1, 5).Draw(t, "roots")
		scale := rapid.SampledFrom([]string{"1", "3", "10^30"}).Draw(t, "scale")
		factor := func(r surd) poly.Poly { return parse(fmt.Sprintf("%s*y - (%d) - (%d)*x", scale, r.a, r.b)) }
		p := parse(rapid.SampledFrom([]string{"1", "y^2 + x", "(x^2 - 2)*y + 1"}).Draw(t, "rootless"))
		for _, r := range want {
			p = p.Mul(factor(r))
		}
		p = p.Add(parse("(x^2 - 2)*y")) // hides the factors
		slices.SortFunc(want, compare)
		want = slices.Compact(want)
		got := must(base.Roots(ctx, p, "y"))
		if len(got) != len(want) {
			t.Fatalf("got %d roots, want %d", len(got), len(want))
		}
		for i, point := range got {
			for j, r := range want {
				if sign := must(point.Sign(ctx, factor(r))); sign != max(-1, min(1, i-j)) {
					t.Fatalf("root %d against %v has the sign %d", i, r, sign)
				}
			}
			definition := must(point.Define(ctx, "y"))
			if isRational := definition.Poly.Degree("y") == 1; isRational != (want[i].b == 0) || must(point.Sign(ctx, definition.Poly)) != 0 {
				t.Fatalf("%v is defined by %v", want[i], definition.Poly)
			}
		}
	})
}

func TestSignsThatIntervalsCannotDecide(t *testing.T) {
	for _, test := range []struct {
		tower []string
		poly  string
		want  int
	}{
		{[]string{"x^2 - 2", "y^2 - 3", "z^2 - 6"}, "x*y - z", 0},
		{[]string{"x^2 - 2", "y^2 - 3", "z^2 - 6"}, "10^200*(x*y - z) - 1", -1},
		{[]string{"x^2 - 2", "y^2 - 3 - 2*x"}, "y - 1 - x", 0},
		{[]string{"x^2 - 2", "y^2 - 3 - 2*x"}, "10^90*(y - 1 - x) + y", 1},
		{[]string{"x^2 - 5", "y^3 - 2 - x", "z^3 - 2 + x"}, "y + z - 1", 0},
		{[]string{"(x^2 - 2)^2*(3*x - 1)", "(x - y)^3"}, "y^2 - 2", 0},
		{[]string{"x^40 - 3", "y^2 - x"}, "y^80 - 3", 0},
	} {
		if got := must(tower(t, test.tower...).Sign(t.Context(), parse(test.poly))); got != test.want {
			t.Errorf("%s at %v: got %d, want %d", test.poly, test.tower, got, test.want)
		}
	}
}

func TestDefine(t *testing.T) {
	for _, test := range []struct {
		tower []string
		want  string
	}{
		{[]string{"x^2 - 2", "y^2 - 3", "z - x - y"}, "root 4 of z^4 - 10*z^2 + 1"},
		{[]string{"x^2 - 2", "y^2 - 3", "z - x + y"}, "root 2 of z^4 - 10*z^2 + 1"},
		{[]string{"x^2 - 2", "y^2 - 2", "3*z - x*y"}, "root 1 of 3*z - 2"},
		// The last polynomial vanishes for every z at the conjugate y = -x.
		{[]string{"x^2 - 2", "y^2 - 2", "(x + y)*z - x*y - 2"}, "root 2 of z^2 - 2"},
	} {
		p := tower(t, test.tower...)
		d := must(p.Define(t.Context(), "z"))
		if diff := cmp.Diff(test.want, fmt.Sprintf("root %d of %v", d.Index, d.Poly)); diff != "" {
			t.Errorf("%v: %s", test.tower, diff)
		}
		side := func(end *big.Rat) int { return must(p.Sign(t.Context(), ring.Var("z").Sub(ring.Const(end)))) }
		if side(d.Lo) < 0 || side(d.Hi) > 0 {
			t.Errorf("%v: not between %v and %v", test.tower, d.Lo, d.Hi)
		}
	}
}

func TestEncloseValueAndSelect(t *testing.T) {
	p := tower(t, "x^2 - 2", "y^2 - x").With("z", big.NewRat(1, 3))
	quotient := must(p.Value(t.Context(), parse("y^4*z"), parse("x"), "x"))
	if got := must(quotient.Define(t.Context(), "x")).Poly.String(); got != "9*x^2 - 2" {
		t.Errorf("the quotient is a root of %s", got)
	}
	for _, prec := range []uint{0, 53, 1000} {
		box := must(p.Select([]string{"z", "y"}).Enclose(t.Context(), prec))
		if len(box) != 2 || !box[0].Contains(big.NewRat(1, 3)) || !box[1].Pown(4).Contains(big.NewRat(2, 1)) || enclosure.Accuracy(box...) < int(prec) {
			t.Errorf("at %d bits: got %v", prec, box)
		}
	}
	if _, err := p.Select([]string{"y"}).Sign(t.Context(), parse("x")); err == nil {
		t.Error("a hidden coordinate has a sign")
	}
	if _, err := p.Value(t.Context(), parse("1"), parse("x^2 - 2"), "q"); err == nil {
		t.Error("a quotient by zero has a value")
	}
}
