package isolate_test

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
)

func errorOf[T any](_ T, err error) error { return err }

// readBy gives a system in two unknowns to each function that takes one.
func readBy(ctx context.Context, eqs ...isolate.Polynomial) map[string]error {
	return map[string]error{
		"Polynomials":      errorOf(isolate.Polynomials(eqs, nil)),
		"ChainRoots":       errorOf(isolate.ChainRoots(ctx, eqs, isolate.Options{})),
		"homotopy.Solve":   errorOf(homotopy.Solve(ctx, eqs, homotopy.Options{})),
		"Bezout":           errorOf(homotopy.Bezout(eqs)),
		"Multihomogeneous": errorOf(homotopy.Multihomogeneous(ctx, eqs, []int{0, 1})),
		"hansen.Solve":     errorOf(hansen.Solve(ctx, eqs, 2, nil, hansen.Options{})),
		"TriangularZeros":  errorOf(hansen.TriangularZeros(ctx, eqs, 2, nil, hansen.Options{})),
	}
}

type nilIterator struct{}

func (nilIterator) Terms() iter.Seq2[[]int, *big.Rat] { return nil }

func TestAllFunctionsReadAlike(t *testing.T) {
	parsed := func(text string) poly.Poly {
		p, _ := poly.Parse(text)
		return p
	}
	square, line := isolate.Univariate{big.NewRat(-4, 1), nil, big.NewRat(1, 1)}, parsed("2x - y")
	for _, first := range []isolate.Polynomial{square, parsed("x^2 - 4"), parsed("vars x, z; x^2 - 4")} {
		for name, err := range readBy(t.Context(), first, line) {
			if err != nil {
				t.Errorf("%s refuses %v: %v", name, first, err)
			}
		}
	}
	for _, second := range []string{"y - 2x", "y - 3", "vars z, x; x - 3"} {
		for name, err := range readBy(t.Context(), parsed("x^2 - 4"), parsed(second)) {
			typed := errors.As(err, new(*isolate.InputError)) || errors.As(err, new(*homotopy.InputError))
			if !typed || !strings.Contains(err.Error(), "poly.Align") {
				t.Errorf("%s on %s, whose variables are in other places: %v", name, second, err)
			}
		}
	}
	failed := parsed("x +")
	for name, err := range readBy(t.Context(), failed, line) {
		if !errors.Is(err, failed.Err()) {
			t.Errorf("%s gives %v, want the error of the polynomial", name, err)
		}
	}
	zero := readBy(t.Context(), isolate.Univariate{}, line)
	for name, err := range readBy(t.Context(), nilIterator{}, line) {
		if (err == nil) != (zero[name] == nil) {
			t.Errorf("%s gives %v for a nil iterator, and %v for zero", name, err, zero[name])
		}
	}
}
