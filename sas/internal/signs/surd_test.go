package signs

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// signedRoots is the point whose coordinates are the square roots of the magnitudes of
// some integers, with their signs.
type signedRoots []int64

func (r signedRoots) Enclose(_ context.Context, prec uint) (box interval.BigBox, _ error) {
	for _, n := range r {
		square := interval.BigFromRat(big.NewRat(n, 1), prec+8)
		box = append(box, square.Abs().Sqrt().Mul(square.Sign()))
	}
	return box, nil
}

// At x = -√2 and y = √3, each atom is an integer times 1, √2, √3 or √6. Those are
// independent, so a sum is zero exactly when its four parts are.
func TestNormsTellZeroAsAFieldBasisDoes(t *testing.T) {
	atoms := []struct {
		text        string
		basis, size int
	}{
		{"1", 0, 1}, {"x*sqrt(2)", 0, -2}, {"x", 1, -1}, {"sqrt(2)", 1, 1}, {"sqrt(x^2)", 1, 1}, {"abs(x)", 1, 1}, {"sqrt(4/(y^2 - 1))", 1, 1},
		{"y", 2, 1}, {"sqrt(3)", 2, 1}, {"x*y", 3, -1}, {"sqrt(6)", 3, 1}, {"y*sqrt(2)", 3, 1}, {"sqrt(x^2 - 2)", 0, 0}, {"(y^2 - 3)*sqrt(2)", 0, 0},
	}
	constraint := func(t *rapid.T, relation pieces.Relation, text string) pieces.Constraint {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		return pieces.Constraint{Relation: relation, Expr: e}
	}
	answers := make(map[Answer]int)
	rapid.Check(t, func(t *rapid.T) {
		text, parts := "0", [4]int{}
		for range rapid.IntRange(1, 3).Draw(t, "terms") {
			atom, sign := rapid.SampledFrom(atoms).Draw(t, "atom"), rapid.SampledFrom([]int{1, -1}).Draw(t, "sign")
			text += map[int]string{1: " + ", -1: " - "}[sign] + atom.text
			parts[atom.basis] += sign * atom.size
		}
		if rapid.Bool().Draw(t, "cancel") {
			for i, name := range []string{"1", "(-x)", "y", "(-x*y)"} {
				text += " - (" + big.NewInt(int64(parts[i])).String() + ")*" + name
			}
			parts = [4]int{}
		}
		cell := pieces.Cell{Constraints: []pieces.Constraint{
			constraint(t, pieces.Equal, "x^2 - 2"), constraint(t, pieces.Equal, "y^2 - 3"), constraint(t, pieces.NotEqual, text),
		}}
		all, err := pieces.Expand(t.Context(), []string{"x", "y"}, cell)
		if err != nil {
			t.Fatal(err)
		}
		p := all[0]
		if len(p.Conditions) == p.Guards {
			return // it is a constant
		}
		got, err := Point{Root: signedRoots{-2, 3}, Piece: p}.vanishesByNorm(t.Context(), p.Conditions[p.Guards].Poly)
		if err != nil || got != Unknown && (got == Yes) != (parts == [4]int{}) {
			t.Fatalf("%s: got %v, %v", text, got, err)
		}
		answers[got]++
	})
	if answers[Yes] == 0 || answers[No] == 0 {
		t.Errorf("the answers were %v", answers)
	}
}
