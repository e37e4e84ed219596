// Package methods says what a method is asked and what it answers. Each folder
// below it holds one method, which joins a piece to the lower layers.
package methods

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A Problem is a piece to solve.
type Problem struct {
	Piece *pieces.Piece
	// Probable lets the claim that no solution is missing rest on random primes.
	Probable bool
	// Heuristic tells that no claim is needed: a search may stop when it is exhausted.
	Heuristic bool
	Workers   int
	// Listener, if set, may be told of each point as soon as it is certified. It is
	// behind a pointer so that sas.Problem stays comparable.
	Listener *func(enclosure.Root)
}

// Listening returns the context for a search whose zeros are those of p's equations.
func (p Problem) Listening(ctx context.Context) context.Context {
	if p.Listener == nil {
		return ctx
	}
	return enclosure.WithListener(ctx, *p.Listener)
}

// Findings are what a method has proved. The fields are those of sas.Findings,
// which documents them.
type Findings struct {
	Points        []isolate.Root
	Unresolved    []interval.BigBox
	Probable      bool
	Method, Proof string
	Boxes         int
	Presolve      []string
	Complex       int
	Exhausted     bool
}

// Note adds the names and counts of other findings to those of f.
func (f *Findings) Note(other Findings) {
	f.Method, f.Proof = joinNames(f.Method, other.Method), joinNames(f.Proof, other.Proof)
	f.Boxes += other.Boxes
	for _, rule := range other.Presolve {
		if !slices.Contains(f.Presolve, rule) {
			f.Presolve = append(f.Presolve, rule)
		}
	}
}

// joinNames returns the union of two lists of names, each in one string.
func joinNames(list, more string) string {
	const separator = "; "
	for name := range strings.SplitSeq(more, separator) {
		switch {
		case list == "":
			list = name
		case name != "" && !slices.Contains(strings.Split(list, separator), name):
			list += separator + name
		}
	}
	return list
}

// A Method finds the real zeros of a problem's equations, under the contract of
// sas.Method.
type Method func(ctx context.Context, p Problem) (Findings, error)

// The arguments by which a method shows that no solution is missing.
const (
	ProofExact       = "exact elimination"
	ProofVerified    = "verified modular result"
	ProofRootCount   = "root count met"
	ProofExhaustion  = "box exhausted"
	ProofEnclosure   = "interval elimination"
	ProofRandomPrime = "count modulo random primes"
)

// AsRoots converts a list of one type of root.
func AsRoots[R isolate.Root](list []R) []isolate.Root {
	var roots []isolate.Root
	for _, root := range list {
		roots = append(roots, root)
	}
	return roots
}

// origin is the one point of a space with no unknowns.
type origin struct{}

func (origin) Enclose(context.Context, uint) (interval.BigBox, error) { return interval.BigBox{}, nil }

// Exact lets exact evaluation decide what holds of constants.
func (origin) Exact(context.Context) ([]expr.Expr, error) { return []expr.Expr{}, nil }

// Constants is the method for a piece that is plainly empty or has no unknowns.
func Constants(ctx context.Context, p Problem) (Findings, error) {
	found := Findings{Method: "constants", Proof: ProofExact}
	holds, err := signs.Point{Root: origin{}, Piece: pieces.OfEquations(p.Piece.Symbols, nil)}.Satisfies(ctx, p.Piece)
	if holds {
		found.Points = append(found.Points, origin{})
	}
	return found, err
}

// SquareUp returns n equations and the rest, which together have the zeros of
// all. It adds random multiples of the rest to the n of highest degree, so that
// by Bertini's theorem the further zeros of those n are finitely many and simple.
func SquareUp(equations []poly.Poly, n int) (square, rest []poly.Poly) {
	if len(equations) == n {
		return equations, nil
	}
	sorted := slices.Clone(equations)
	slices.SortStableFunc(sorted, func(a, b poly.Poly) int { return cmp.Compare(b.TotalDegree(), a.TotalDegree()) })
	square, rest = sorted[:n], sorted[n:]
	random := rand.New(rand.NewPCG(uint64(n), uint64(sorted[0].Len())))
	for i := range square {
		for _, f := range rest {
			square[i] = square[i].Add(f.Scale(big.NewRat(1+random.Int64N(31), 16)))
		}
		square[i] = square[i].Primitive()
	}
	return square, rest
}

// KeepZeros returns those zeros of the square part that SquareUp made at which the
// rest vanish too, and boxes around those where that is undecided.
func KeepZeros(ctx context.Context, p Problem, square, rest []poly.Poly, roots []isolate.Root) ([]isolate.Root, []interval.BigBox, error) {
	table := p.Piece.Symbols
	return signs.Keep(ctx, pieces.OfEquations(table, square), roots, pieces.OfEquations(table, rest), p.Workers)
}

// Widen returns a bounded box with a margin on each side: its width, and 2^-bits of
// its size or of 1. That gives Krawczyk's test room to map it into itself.
func Widen(box interval.BigBox, bits int) interval.BigBox {
	unit := interval.BigBetween(big.NewFloat(-1), big.NewFloat(1))
	wider := make(interval.BigBox, len(box))
	for i, x := range box {
		wider[i] = x.Add(unit.Mul(x.Width().Add(x.Abs().Max(unit.Upper()).Ldexp(-bits))))
	}
	return wider
}
