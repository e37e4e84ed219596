package ideal

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// maxGuesses ends a run of unlucky primes. Each has a chance of far below one in
// a hundred, so only a fault comes this far.
const maxGuesses = 12

// A guess is what one prime, the first, says of an ideal. It is immutable.
type guess struct {
	*Ideal
	Options
	number int        // of the guesses before it
	field  modp.Field // of the first prime
	basis  *f4.Basis  // modulo the first prime
	shape  Shape      // of that basis
}

// guess computes a basis modulo a prime that depends on the number, within a
// budget as in [f4.Options].
func (id *Ideal) guess(ctx context.Context, number int, budget int64, opt Options) (_ *guess, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	g := id.firstPrime(ctx, number, opt)
	g.basis, err = f4.Learn(ctx, id.vars, id.polys, g.field, f4.Options{Order: opt.Order, Budget: budget})
	if err != nil {
		return nil, err
	}
	g.shape, err = ShapeOf(ctx, id.vars, g.basis.Leads())
	return g, err
}

// firstPrime returns a guess that has its prime, but no basis yet.
func (id *Ideal) firstPrime(ctx context.Context, number int, opt Options) *guess {
	g := &guess{Ideal: id, Options: opt, number: number}
	g.field = g.primes(ctx, forSearch).Next()
	return g
}

// retry calls f with new guesses until one is not unlucky.
func retry[T any](ctx context.Context, id *Ideal, opt Options, f func(*guess) (T, error)) (result T, err error) {
	for number := range maxGuesses {
		var g *guess
		if g, err = id.guess(ctx, number, 0, opt); err == nil {
			result, err = f(g)
		}
		if !errors.Is(err, f4.ErrUnlucky) {
			break
		}
	}
	return result, err
}

// A purpose selects one of the independent streams of primes that a guess has.
type purpose uint64

const (
	forSearch purpose = iota
	forProof
)

// primes returns a stream from its start, less the first prime. Primes that a test
// has forced on the context apply to the first guess alone.
func (g *guess) primes(ctx context.Context, use purpose) *modp.Primes {
	var seed modp.Seed
	for _, word := range []uint64{g.hash[0], g.hash[1], uint64(g.number), uint64(use)} {
		seed.Uint64(word)
	}
	primes := seed.Primes()
	if g.number == 0 {
		primes.Force(ctx)
	}
	primes.Exclude(g.field)
	return primes
}

// isCompleteIntersection reports whether each equation lowers the dimension by one.
func (g *guess) isCompleteIntersection() bool {
	return g.shape.Dimension >= 0 && g.shape.Dimension == g.vars-len(g.polys)
}

// witnesses returns the primes for a check that stands in for a proof, where each
// costs a whole computation. An input can have one chosen prime for each 30 bits of
// its coefficients, among the 2^25 and more that a stream draws from. The witnesses
// are so many that a search for an input whose hash draws only those takes 2^64 tries.
func (g *guess) witnesses(ctx context.Context) []modp.Field {
	var length uint64
	for _, p := range g.polys {
		for _, c := range p.Coeffs {
			length += uint64(c.BitLen())
		}
	}
	bitsEach := max(25-bits.Len64(length/modp.PrimeBits), 4)
	fields, primes := make([]modp.Field, 63/bitsEach+1), g.primes(ctx, forProof)
	for i := range fields {
		fields[i] = primes.Next()
	}
	return fields
}

// confirmLeads checks that the ideal of some polynomials has the leading monomials
// of the guess modulo each witness.
func (g *guess) confirmLeads(ctx context.Context, polys []f4.Poly) error {
	fields := g.witnesses(ctx)
	return work.For(ctx, g.Workers, len(fields), func(_, i int) error {
		other, err := f4.Learn(ctx, g.vars, polys, fields[i], f4.Options{Order: g.Order})
		if err == nil && !hasLeads(other, g.basis.Leads()) {
			return f4.ErrUnlucky
		}
		return err
	})
}

func hasLeads(basis *f4.Basis, leads [][]uint32) bool {
	return slices.EqualFunc(leads, basis.Leads(), slices.Equal)
}
