package isolate

import (
	"context"
	"iter"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/descartes"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// Univariate is a [Polynomial] in one variable, given by its coefficients with
// the constant first. A nil coefficient is zero.
type Univariate []*big.Rat

// Terms implements [Polynomial].
func (p Univariate) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		exponents := make([]int, 1)
		for i, c := range p {
			exponents[0] = i
			if c != nil && c.Sign() != 0 && !yield(exponents, c) {
				return
			}
		}
	}
}

// RealRoots returns the distinct real roots of p in ascending order. p is not
// zero and has no variable but its first; it need not be square-free.
//
// The boxes of the roots have one side and are disjoint at every precision. They
// depend on that precision alone. A root that is an integer times a power of two
// has a point as its box.
func RealRoots(ctx context.Context, p Polynomial, opt Options) ([]Root, error) {
	f, err := readUnivariate(ctx, p)
	if err != nil {
		return nil, err
	}
	found, err := descartes.Roots(ctx, f, opt.Workers)
	if err != nil {
		return nil, err
	}
	roots := make([]Root, len(found))
	for i, r := range found {
		roots[i] = realRoot{r}
	}
	return roots, nil
}

type realRoot struct{ root *descartes.Root }

func (r realRoot) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	goal, tooHigh := goalOf(prec)
	x, err := r.root.Enclose(ctx, goal)
	if err != nil {
		return nil, err
	}
	return interval.BigBox{x}, tooHigh
}

// readIntegers returns the next polynomial of a system, times its least common
// denominator.
func readIntegers(ctx context.Context, reader *terms.Reader, p Polynomial) (terms.Poly, error) {
	read, err := reader.Read(ctx, p)
	if err != nil {
		return nil, err
	}
	return read, read.ClearDenominators(ctx)
}

// takeExponent returns the exponent of a variable that can only be the first or
// the last of the factors, and the other factors.
func takeExponent(factors terms.Monomial, variable int) (int, terms.Monomial) {
	switch n := len(factors); {
	case n > 0 && factors[0].Variable == variable:
		return factors[0].Exponent, factors[1:]
	case n > 0 && factors[n-1].Variable == variable:
		return factors[n-1].Exponent, factors[:n-1]
	}
	return 0, factors
}

// reserveDegree fails if a dense polynomial of the given degree, and the copies
// that a search makes of it, would not fit in memory.
func reserveDegree(ctx context.Context, degree int) error {
	const bytesEach, maxDegree = 128, 1 << 24
	if degree > maxDegree {
		return &work.MemoryError{Limit: bytesEach * maxDegree, Needed: bytesEach * min(int64(degree), 1<<50)}
	}
	return work.Reserve(ctx, bytesEach*int64(degree))
}

// densify sums terms with integer coefficients as a polynomial in the first
// variable, ignoring the others. It takes over their coefficients.
func densify(ctx context.Context, integers terms.Poly) (zpoly.Poly, error) {
	degree := 0
	for _, t := range integers {
		e, _ := takeExponent(t.Monomial, 0)
		degree = max(degree, e)
	}
	if err := reserveDegree(ctx, degree); err != nil {
		return nil, err
	}
	p, zero := make(zpoly.Poly, degree+1), new(big.Int)
	for i := range p {
		p[i] = zero
	}
	for _, t := range integers {
		if e, _ := takeExponent(t.Monomial, 0); p[e] == zero {
			p[e] = t.Coeff.Num()
		} else {
			p[e].Add(p[e], t.Coeff.Num())
		}
	}
	return p.Trim(), nil
}

// readUnivariate returns a multiple of p, which must not be zero.
func readUnivariate(ctx context.Context, p Polynomial) (zpoly.Poly, error) {
	integers, err := readIntegers(ctx, newReader(1), p)
	if err != nil {
		return nil, err
	}
	f, err := densify(ctx, integers)
	if err == nil && len(f) == 0 {
		err = inputErrorf("the polynomial is zero, so every number is a root")
	}
	return f, err
}
