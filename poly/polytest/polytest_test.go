package polytest_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

func TestGeneratorsKeepTheirLimits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ring, _ := poly.NewRing([]string{"x", "y", "z"}[:rapid.IntRange(1, 3).Draw(t, "variables")]...)
		opt := polytest.Options{
			MaxTerms: rapid.IntRange(1, 5).Draw(t, "terms"), MaxDegree: rapid.IntRange(1, 9).Draw(t, "degree"),
			MaxBits: rapid.IntRange(1, 100).Draw(t, "bits"), Integer: rapid.Bool().Draw(t, "integer"),
		}
		c := polytest.Rat(opt).Draw(t, "c")
		if max(c.Num().BitLen(), c.Denom().BitLen()) > opt.MaxBits || opt.Integer && !c.IsInt() {
			t.Errorf("%v breaks %+v", c, opt)
		}
		p := polytest.NonConstant(ring, opt).Draw(t, "p")
		if p.IsConstant() || p.Len() > opt.MaxTerms || p.TotalDegree() > opt.MaxDegree || p.Ring().Len() != ring.Len() {
			t.Errorf("%v breaks %+v", p, opt)
		}
		point := polytest.Point(ring, opt).Draw(t, "point")
		q := polytest.Vanishing(ring, point, opt).Draw(t, "q")
		if value, err := q.At(point...); err != nil || value.Sign() != 0 || q.IsZero() {
			t.Errorf("%v at %v = %v, %v", q, point, value, err)
		}
	})
}

func TestPolyReachesTheEdges(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	want := map[string]bool{"zero": true, "constant": true, "full": true, "fraction": true, "long": true}
	seen := map[string]bool{}
	for seed := range 500 {
		p := polytest.Poly(ring, polytest.Options{}).Example(seed)
		for edge, reached := range map[string]bool{
			"zero": p.IsZero(), "constant": p.IsConstant() && !p.IsZero(), "full": p.Len() == 6,
			"fraction": !p.Content().IsInt(), "long": p.Constant().Num().BitLen() > 64,
		} {
			seen[edge] = seen[edge] || reached
		}
	}
	if diff := cmp.Diff(want, seen); diff != "" {
		t.Error(diff)
	}
}

func TestOptions(t *testing.T) {
	xy, _ := poly.NewRing("x", "y")
	yx, _ := poly.NewRing("y", "x")
	p, q := xy.Var("x").Sub(xy.Var("y")), yx.Var("x").Sub(yx.Var("y"))
	for _, c := range []struct {
		a, b          poly.Poly
		equal, scaled bool
	}{
		{p, q, true, true},
		{p, q.Scale(big.NewRat(-2, 3)), false, true},
		{p, p.Add(xy.Int(1)), false, false},
		{p, poly.Poly{}, false, false},
		{xy.Int(0), poly.Poly{}, true, true},
		{xy.Var("z"), xy.Var("z"), false, false},
	} {
		equal, scaled := cmp.Equal(c.a, c.b, polytest.Equal()), cmp.Equal(c.a, c.b, polytest.EqualUpToScale())
		if equal != c.equal || scaled != c.scaled {
			t.Errorf("%v and %v: equal %t, up to scale %t", c.a, c.b, equal, scaled)
		}
	}
	if diff := cmp.Diff(p, p.Neg(), polytest.Equal()); !strings.Contains(diff, p.String()) {
		t.Errorf("the diff does not show %v:\n%s", p, diff)
	}
	if !cmp.Equal(big.NewRat(2, 4), big.NewRat(1, 2), polytest.Equal()) || cmp.Equal(xy, yx, polytest.Equal()) {
		t.Error("numbers or rings are compared wrongly")
	}
}

// In a test, draw with gen.Draw(t, "p") inside rapid.Check.
func ExampleVanishing() {
	ring, _ := poly.NewRing("x", "y")
	point := []*big.Rat{big.NewRat(1, 2), big.NewRat(-3, 1)}
	gen := polytest.Vanishing(ring, point, polytest.Options{MaxDegree: 3})
	fmt.Println(gen.Example(1).At(point...))
	// Output: 0/1 <nil>
}

func ExampleEqualUpToScale() {
	ring, _ := poly.NewRing("x")
	p := ring.Var("x").Sub(ring.Int(2))
	got, want := []poly.Poly{p.Scale(big.NewRat(-1, 3))}, []poly.Poly{p}
	fmt.Println(cmp.Equal(got, want, polytest.Equal()), cmp.Equal(got, want, polytest.EqualUpToScale()))
	// Output: false true
}
