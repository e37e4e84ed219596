package witness

import (
	"math/big"
	"testing"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// lowerPoint returns (1/2, -sqrt(3)/2), as a slice of the unit circle.
func lowerPoint(t *testing.T) Isolated {
	t.Helper()
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 1")
	slice, err := Slice(t.Context(), pieces.NewSymbols(ring), []poly.Poly{circle}, []*big.Rat{big.NewRat(1, 2), nil}, []float64{0.5, -0.87})
	if err != nil {
		t.Fatal(err)
	}
	return slice
}

func TestASliceAndItsAlgebraicFormHaveTheSameSigns(t *testing.T) {
	slice := &Witness{Point: lowerPoint(t)}
	point, err := slice.Algebraic(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if y, err := point.Define(t.Context(), "y"); err != nil || y.Poly.String() != "4*y^2 - 3" || y.Index != 1 {
		t.Errorf("y is %+v, with the error %v", y, err)
	}
	for text, want := range map[string]bool{
		"x^2 + y^2 - 1 = 0; y < 0":       true,
		"y^4 - 9*x^4 = 0":                true,
		"y^2 - 3*x^2 + 1/10^50 <= 0":     false,
		"2*x - 1 != 0 | y^2 - 3*x^2 > 0": false,
	} {
		for _, w := range []*Witness{slice, {Point: point}} {
			if got, err := w.Satisfies(t.Context(), formulatest.Parse(t, "x y", text)); got != want || err != nil {
				t.Errorf("%s at a %T: got %v and the error %v", text, w.Point, got, err)
			}
		}
	}
}

func TestNoSliceWhereThereIsNoZero(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	nearMiss, _ := ring.Parse("x^2 + y^2 + 1/10^20")
	if _, err := Slice(t.Context(), pieces.NewSymbols(ring), []poly.Poly{nearMiss}, []*big.Rat{new(big.Rat), nil}, []float64{0, 1e-10}); err == nil {
		t.Error("a zero was certified")
	}
}

func TestInKeepsTheUnknownsOfTheTable(t *testing.T) {
	ring, _ := poly.NewRing("z", "x")
	point := algebraic.Rational([]string{"x", "y", "z"}, []*big.Rat{big.NewRat(1, 3), big.NewRat(2, 1), big.NewRat(-5, 1)})
	box, err := In(pieces.NewSymbols(ring), point).Root.Enclose(t.Context(), 64)
	if err != nil || len(box) != 2 || !box[0].Contains(big.NewRat(-5, 1)) || !box[1].Contains(big.NewRat(1, 3)) {
		t.Errorf("got %v and the error %v", box, err)
	}
}
