package cases

import (
	"context"
	"errors"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/schedule"
)

// piece returns the piece in x and y in which each expression has its relation to zero.
func piece(t *testing.T, constraints ...constraint) *pieces.Piece {
	t.Helper()
	var cell pieces.Cell
	for _, c := range constraints {
		e, err := expr.Parse(c.text)
		if err != nil {
			t.Fatal(err)
		}
		cell.Constraints = append(cell.Constraints, pieces.Constraint{Expr: e, Relation: c.relation})
	}
	all, err := pieces.Expand(t.Context(), []string{"x", "y"}, cell)
	if err != nil {
		t.Fatal(err)
	}
	return all[0]
}

type constraint struct {
	text     string
	relation pieces.Relation
}

func TestDeciders(t *testing.T) {
	const zero, positive, weak = pieces.Equal, pieces.Greater, pieces.GreaterEqual
	const found, empty, open = "a witness", "empty", "open"
	finite := Finite(schedule.Find, 1)
	critical := Critical(finite)
	subdivide := Subdivide(func(context.Context, []float64) (*witness.Witness, error) { return nil, ErrOpen }, 1)
	for _, c := range []struct {
		decide      Decider
		constraints []constraint
		want        string
	}{
		{finite, []constraint{{"x^2 - 2", zero}, {"x - 1", positive}}, found}, // y is idle
		{finite, []constraint{{"x^2 - 2", zero}, {"x*y - 1", zero}, {"-x*y", weak}}, empty},
		{finite, []constraint{{"x*y - 1", zero}}, open},
		{critical, []constraint{{"x*y - 1", zero}, {"x - 5", positive}}, found},
		{critical, []constraint{{"x^2 + y^2", zero}}, found}, // which is singular
		{critical, []constraint{{"x", weak}, {"y", weak}, {"-x - y", weak}}, found},
		{critical, []constraint{{"1 - x^2 - y^2", positive}, {"x + y - 3/2", weak}}, empty},
		{subdivide, []constraint{{"1 - x^2 - y^2", weak}, {"exp(x*y) - 2", positive}}, empty},
		{subdivide, []constraint{{"1 - x^2 - y^2", weak}, {"exp(x*y) - 3/2", positive}}, open},
	} {
		got := empty
		switch w, err := c.decide(t.Context(), piece(t, c.constraints...)); {
		case errors.Is(err, ErrOpen):
			got = open
		case err != nil:
			got = err.Error()
		case w != nil:
			got = found
		}
		if got != c.want {
			t.Errorf("%v: got %s, want %s", c.constraints, got, c.want)
		}
	}
}

func TestAnOpenCaseIsNoProofOfEmptiness(t *testing.T) {
	open, empty := piece(t, constraint{"x*y - 1", pieces.Equal}), piece(t, constraint{"x^2 + 1", pieces.Equal})
	both := func(yield func(Case, error) bool) {
		if yield(Case{Piece: open}, nil) {
			yield(Case{Piece: empty}, nil)
		}
	}
	if w, err := Any(t.Context(), both, Finite(schedule.Find, 1)); w != nil || !errors.Is(err, ErrOpen) {
		t.Errorf("got %v and the error %v", w, err)
	}
}
