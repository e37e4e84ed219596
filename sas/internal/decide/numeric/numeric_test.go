package numeric

import (
	"context"
	"errors"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/descent"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// find seeks a witness in x and y within a small budget, with no exact solver to help.
func find(t *testing.T, text string) (*witness.Witness, error) {
	t.Helper()
	f := formulatest.Parse(t, "x y", text)
	ring, _ := poly.NewRing("x", "y")
	p := Problem{
		Table:   pieces.NewSymbols(ring),
		Accepts: func(ctx context.Context, w *witness.Witness) (bool, error) { return w.Satisfies(ctx, f) },
	}
	p.Goals = normal.Map(normal.Of(f), func(r formula.Ref) descent.Goal {
		atom := f.Graph.Atom(r)
		p.Polys = append(p.Polys, atom.Poly)
		return descent.Goal{Function: descent.Polynomial(atom.Poly, atom.Unknowns), Relation: f.Graph.Relation(r)}
	})
	ctx, stop := work.WithBudget(t.Context(), 1<<24)
	defer stop()
	return New(p).Find(ctx)
}

func TestCoordinatesAreRationalWhereTheyCanMove(t *testing.T) {
	for text, want := range map[string]int{
		"x^2 + y^2 - 1 < 0; x*y - 2/5 > 0":   2,
		"x^2 + y^2 - 3 = 0":                  1,
		"x^2 + y^2 - 3 = 0; x^3 - y - 1 = 0": 0,
	} {
		w, err := find(t, text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		rational := 0
		for _, name := range w.Point.Names() {
			if w.Point.Rat(name) != nil {
				rational++
			}
		}
		if rational != want {
			t.Errorf("%s: %d coordinates are rational, want %d", text, rational, want)
		}
	}
}

func TestANearMissIsNoWitness(t *testing.T) {
	if w, err := find(t, "x^2 - 2 = 0; y - x = 0; y^2 - 2 - 1/10^30 = 0"); w != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v and the error %v", w, err)
	}
}
