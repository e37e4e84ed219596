package isolate

import (
	"context"
	"iter"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/descartes"
)

// Univariate is a [Polynomial] in one variable, given by its coefficients with
// the constant first. A nil coefficient is zero.
type Univariate []*big.Rat

// Terms implements [Polynomial].
func (p Univariate) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		exponents := make([]int, 1)
		for i, c := range p {
			if exponents[0] = i; c != nil && c.Sign() != 0 && !yield(exponents, c) {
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

// An integerTerm is a term of a polynomial whose denominators are cleared.
type integerTerm struct {
	factors []factor
	coeff   *big.Int
}

// readIntegers returns the terms of p times their least common denominator. p
// may use the given number of variables.
func readIntegers(ctx context.Context, p Polynomial, variables int) ([]integerTerm, error) {
	var (
		terms        []integerTerm
		store        []factor
		denominators = map[int]*big.Int{}
		common       *big.Int
		t            big.Int
	)
	err := readTerms(p, func(factors []factor, coeff *big.Rat) error {
		if v := variablesIn(factors); v > variables {
			return inputErrorf("variable %d occurs in a polynomial that may use only the first %d", v, variables)
		}
		if !coeff.IsInt() {
			d := new(big.Int).Set(coeff.Denom())
			if denominators[len(terms)] = d; common == nil {
				common = new(big.Int).Set(d)
			} else if t.Rem(common, d).Sign() != 0 {
				common.Mul(common, t.Quo(d, t.GCD(nil, nil, &t, d)))
			}
		}
		store = append(store, factors...)
		terms = append(terms, integerTerm{store[len(store)-len(factors):], new(big.Int).Set(coeff.Num())})
		return ctx.Err()
	})
	if err != nil || common == nil {
		return terms, err
	}
	if err := work.Reserve(ctx, int64(len(terms))*int64(common.BitLen()/8)); err != nil {
		return nil, err
	}
	for i, term := range terms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if d := denominators[i]; d != nil {
			term.coeff.Mul(term.coeff, t.Quo(common, d))
		} else {
			term.coeff.Mul(term.coeff, common)
		}
	}
	return terms, nil
}

// takeExponent returns the exponent of a variable that can only be the first or
// the last of the factors, and the other factors.
func takeExponent(factors []factor, variable int) (int, []factor) {
	switch n := len(factors); {
	case n > 0 && factors[0].variable == variable:
		return factors[0].exponent, factors[1:]
	case n > 0 && factors[n-1].variable == variable:
		return factors[n-1].exponent, factors[:n-1]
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

// densify sums terms as a polynomial in the first variable, ignoring the others.
// It takes over their coefficients.
func densify(ctx context.Context, terms []integerTerm) (zpoly.Poly, error) {
	degree := 0
	for _, t := range terms {
		e, _ := takeExponent(t.factors, 0)
		degree = max(degree, e)
	}
	if err := reserveDegree(ctx, degree); err != nil {
		return nil, err
	}
	p, zero := make(zpoly.Poly, degree+1), new(big.Int)
	for i := range p {
		p[i] = zero
	}
	for _, t := range terms {
		if e, _ := takeExponent(t.factors, 0); p[e] == zero {
			p[e] = t.coeff
		} else {
			p[e].Add(p[e], t.coeff)
		}
	}
	return p.Trim(), nil
}

// readUnivariate returns a multiple of p, which must not be zero.
func readUnivariate(ctx context.Context, p Polynomial) (zpoly.Poly, error) {
	terms, err := readIntegers(ctx, p, 1)
	if err != nil {
		return nil, err
	}
	f, err := densify(ctx, terms)
	if err == nil && len(f) == 0 {
		err = inputErrorf("the polynomial is zero, so every number is a root")
	}
	return f, err
}
