// Package outside is a module of its own that replaces parts of the solver, to
// show that the public API is enough for that.
package outside

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

// byResultant decomposes f(x, y) = 0, y = g(x) by a resultant.
type byResultant struct{ calls int }

func (d *byResultant) Decompose(ctx context.Context, equations, _ []poly.Poly) (triangular.Decomposition, error) {
	d.calls++
	f, graph := equations[0], equations[1]
	if graph.Degree("y") != 1 || !graph.LeadingCoeff("y").IsConstant() {
		return triangular.Decomposition{}, errors.New("the second equation is not a graph")
	}
	r, err := poly.Resultant(ctx, f, graph, "y")
	if err == nil {
		r, err = poly.SquareFree(ctx, r)
	}
	return triangular.Decomposition{Chains: []triangular.Chain{{r, graph}}, Proof: triangular.Exact}, err
}

// integerSearch isolates chains in two unknowns whose real zeros are known to be
// small integers.
type integerSearch struct{ calls int }

type integerPoint [2]int64

func (p integerPoint) Enclose(_ context.Context, prec uint) (interval.BigBox, error) {
	return interval.BigBox{interval.BigFromInt(big.NewInt(p[0]), prec), interval.BigFromInt(big.NewInt(p[1]), prec)}, nil
}

func (p integerPoint) misses(f isolate.Polynomial) bool {
	sum := new(big.Rat)
	for exponents, c := range f.Terms() {
		term := new(big.Rat).Set(c)
		for i, k := range exponents {
			for range k {
				term.Mul(term, big.NewRat(p[i], 1))
			}
		}
		sum.Add(sum, term)
	}
	return sum.Sign() != 0
}

func (s *integerSearch) Isolate(_ context.Context, chain []isolate.Polynomial) (roots []isolate.Root, _ error) {
	s.calls++
	for k := range int64(21 * 21) {
		if p := (integerPoint{k/21 - 10, k%21 - 10}); !slices.ContainsFunc(chain, p.misses) {
			roots = append(roots, p)
		}
	}
	return roots, nil
}

func TestOwnPartsGiveTheDefaultAnswer(t *testing.T) {
	system, err := sas.Parse("x^2 + y^2 = 25, y = x^2 - 5, x + 3 > 0")
	if err != nil {
		t.Fatal(err)
	}
	decomposer, isolator := new(byResultant), new(integerSearch)
	for _, method := range []sas.Method{
		nil,
		sas.Elimination{Decomposer: decomposer},
		sas.Elimination{Isolator: isolator, Decomposer: decomposer},
	} {
		result, err := sas.Solver{Method: method}.Solve(t.Context(), system)
		var boxes []sas.Box
		for _, s := range result.Solutions {
			boxes = append(boxes, s.Box)
		}
		if got, want := fmt.Sprint(boxes, result.Complete, err), "[[[0, 0] [-5, -5]] [[3, 3] [4, 4]]] proven <nil>"; got != want {
			t.Errorf("%T: got %s, want %s", method, got, want)
		}
	}
	if decomposer.calls != 2 || isolator.calls != 1 {
		t.Errorf("the decomposer was called %d times and the isolator %d", decomposer.calls, isolator.calls)
	}
}
