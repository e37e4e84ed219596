package exact

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zfactor"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// This file guesses a small minimal polynomial from the digits of a number, and proves it
// by an exact sign.

// bitsPerTerm is the precision that a guess gets for each coefficient. It is a little above
// the size of those that zfactor.Relation can find.
const bitsPerTerm = 40

// byGuessing tries polynomials of rising degree.
func byGuessing(ctx context.Context, pt signs.Point, g poly.Poly) (poly.Poly, error) {
	degrees := []int{1, 2, 4, 8, 12, 16, 24}
	if _, ok := pt.Piece.Algebraic(g); !ok { // a guess can then seldom be proved
		degrees = degrees[:3]
	}
	for _, degree := range degrees {
		value, _, err := valueAt(ctx, pt, g, uint(bitsPerTerm*(degree+1)))
		if err != nil {
			return poly.Poly{}, err
		}
		guess, err := relation(ctx, value, 1, degree)
		if err == nil {
			guess, err = prove(ctx, pt, g, guess)
		}
		if !errors.Is(err, ErrNoMinimalPolynomial) {
			return guess, err
		}
	}
	return poly.Poly{}, ErrNoMinimalPolynomial
}

// Quadratic is [Finder.Minimal] for a coordinate that is a quadratic irrational with small
// coefficients. It guesses from the digits of the side alone, and so costs microseconds for
// any other coordinate.
func Quadratic(ctx context.Context, pt signs.Point, name string, side interval.Big) (poly.Poly, error) {
	minimal, err := quadraticIn(ctx, pt, name, side, 2) // with two terms, the digits allow longer coefficients
	if errors.Is(err, ErrNoMinimalPolynomial) {
		return quadraticIn(ctx, pt, name, side, 1)
	}
	return minimal, err
}

// quadraticIn is Quadratic for a polynomial in z^step.
func quadraticIn(ctx context.Context, pt signs.Point, name string, side interval.Big, step int) (poly.Poly, error) {
	guess, err := relation(ctx, side, step, 2)
	if err != nil {
		return poly.Poly{}, err
	}
	if _, ok := quadraticOf(guess, z); !ok {
		return poly.Poly{}, ErrNoMinimalPolynomial
	}
	minimal, err := prove(ctx, pt, pt.Piece.Unknowns.Var(name), guess)
	if err != nil {
		return poly.Poly{}, err
	}
	return named(minimal, name)
}

// relation guesses a polynomial in z^step, of at most the given degree, that vanishes in x.
// It takes none whose coefficients are so long that chance would explain it.
func relation(ctx context.Context, x interval.Big, step, degree int) (poly.Poly, error) {
	const spareBits, termCost = 8, 2000
	terms := degree/step + 1
	if err := work.Spend(ctx, int64(termCost*terms)); err != nil {
		return poly.Poly{}, err
	}
	size, blur := -enclosure.Infinite, -enclosure.Infinite
	powers := make([]interval.Big, terms)
	for i := range powers {
		powers[i] = x.Pown(i * step)
		size, blur = max(size, enclosure.Exponent(powers[i])), max(blur, enclosure.Exponent(powers[i].Width()))
	}
	known := min(size-blur, bitsPerTerm*terms) // the bits of the largest power that are used
	if size >= enclosure.Infinite || known <= spareBits {
		return poly.Poly{}, ErrNoMinimalPolynomial
	}
	values := make([]*big.Int, terms)
	for i, power := range powers {
		values[i], _ = power.Ldexp(known - size).Mid().Int(nil)
	}
	coeffs, err := zfactor.Relation(ctx, values)
	if err != nil {
		return poly.Poly{}, err
	}
	longest := 0
	for _, c := range coeffs {
		longest = max(longest, bits.Len64(uint64(max(c, -c))))
	}
	if coeffs == nil || longest*terms+spareBits > known {
		return poly.Poly{}, ErrNoMinimalPolynomial
	}
	guess := line.Int(0)
	for i, c := range coeffs {
		guess = guess.Add(line.Var(z).Pow(i * step).Mul(line.Int(c)))
	}
	return guess, nil
}

// prove returns the irreducible factor of a guess that vanishes at the value of g.
func prove(ctx context.Context, pt signs.Point, g, guess poly.Poly) (poly.Poly, error) {
	factors, err := irreducibleFactors(ctx, guess)
	if err != nil {
		return poly.Poly{}, err
	}
	for _, factor := range factors {
		composed, err := compose(factor, g)
		if err != nil {
			return poly.Poly{}, err
		}
		switch sign, err := pt.Sign(ctx, composed); {
		case errors.Is(err, signs.ErrUndecided):
		case err != nil:
			return poly.Poly{}, err
		case sign == 0:
			return factor, nil
		}
	}
	return poly.Poly{}, ErrNoMinimalPolynomial
}
