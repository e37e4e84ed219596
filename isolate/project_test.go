package isolate_test

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

func TestLayersJoinWithoutGlue(t *testing.T) {
	ring, err := poly.NewRing("t", "y", "x")
	if err != nil {
		t.Fatal(err)
	}
	third := ring.Const(big.NewRat(1, 3))
	chain := triangular.Chain{ring.Var("t").Sub(third), ring.Var("y").Sub(ring.Var("t").Pow(2)), ring.Var("x").Add(ring.Var("y"))}
	roots, err := isolate.ChainRoots(t.Context(), isolate.AsPolynomials(chain), isolate.Options{})
	if err != nil || len(roots) != 1 {
		t.Fatal(roots, err)
	}
	positions, err := chain.Positions("x", "y")
	if err != nil {
		t.Fatal(err)
	}
	box, err := isolate.Project(roots[0], positions).Enclose(t.Context(), 64)
	if err != nil || len(box) != 2 || !box[0].Contains(big.NewRat(-1, 9)) || !box[1].Contains(big.NewRat(1, 9)) {
		t.Fatalf("(x, y) in %v, %v; want (-1/9, 1/9)", box, err)
	}
	if centers, err := isolate.Centers(t.Context(), roots); err != nil || !slices.Equal(centers[0], []float64{1.0 / 3, 1.0 / 9, -1.0 / 9}) {
		t.Errorf("the centers are %v, %v", centers, err)
	}

	p, _ := poly.Parse("x^2 + y/3")
	precise, err := poly.Eval(p, interval.BigArithmetic(64), box)
	if err != nil || !precise.Contains(big.NewRat(4, 81)) || precise.ContainsZero() {
		t.Errorf("%v in %v, %v; want 4/81", p, precise, err)
	}
	rough, err := poly.Eval(p, interval.Arithmetic{}, interval.Box{box[0].Interval(), box[1].Interval()})
	if err != nil || !rough.Contains(big.NewRat(4, 81)) || rough.ContainsZero() {
		t.Errorf("%v in %v, %v; want 4/81", p, rough, err)
	}

	for _, c := range []triangular.Chain{chain, nil} {
		if _, err := c.Positions("z"); !errors.As(err, new(*poly.VariableError)) {
			t.Errorf("position of a missing variable: %v", err)
		}
	}
	for _, bad := range []isolate.Root{isolate.Project(roots[0], []int{3}), isolate.Project(roots[0], []int{-1}), isolate.Project(nil, nil)} {
		if _, err := bad.Enclose(t.Context(), 64); !errors.As(err, new(*isolate.InputError)) {
			t.Errorf("a bad projection gives %v", err)
		}
	}
}
