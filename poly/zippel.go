package poly

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// This file finds a polynomial H with integer coefficients from its images in one
// main variable x, by Zippel's sparse interpolation (1979). The other variables
// join one at a time, on the guess that a coefficient which is zero at a random
// point is zero. The cost thus follows the number of terms of H, not the product
// of its degrees. The result is a guess, for the caller to prove.

// An imageSource computes images of H. Any of its errors may be errUnlucky.
type imageSource interface {
	// use chooses the prime.
	use(ctx context.Context, f modp.Field) error
	// walk returns a function whose s-th call gives H in x alone, where each other
	// variable is start*step^s. Both are 1 at the position of x, and a nil
	// start is 1 everywhere.
	walk(start, step []uint32) func(context.Context) (modp.Poly, error)
}

// A sparseInterpolation is the search for H.
type sparseInterpolation struct {
	source  imageSource
	ring    *Ring
	main    int   // the position of x
	degrees []int // bounds on those of H
	bits    int64 // a bound on the length of its coefficients
	primes  *modp.Primes
	field   modp.Field
}

// run passes guesses at H to prove, until that returns anything but
// ErrNotDivisible. It returns that error, or errUnlucky if it runs out of guesses.
func (z *sparseInterpolation) run(ctx context.Context, prove func(h Poly) error) error {
	const slack = 6 // bits by which a guess worth a division is below the modulus
	if err := z.nextField(ctx); err != nil {
		return err
	}
	monos, values, err := z.discover(ctx)
	if err != nil {
		return err
	}
	var images modp.Images
	images.Add(z.field, values)
	for {
		coef, err := images.Integers(ctx, slack, 1)
		settle(ctx, callCost+int64(len(monos))*int64(images.Len())*50)
		if err == nil {
			err = prove(z.ring.collect(monos, coef, nil))
		}
		if !errors.Is(err, modp.ErrTooFewPrimes) && !errors.Is(err, ErrNotDivisible) {
			return err
		}
		if int64(images.Len())*modp.PrimeBits > z.bits+slack {
			return errUnlucky // one of the images must have been wrong
		}
		if err := z.addImages(ctx, &images, monos, images.Len()*3/2+1); err != nil {
			return err
		}
	}
}

// addImages finds the coefficients modulo further primes, until there are so many.
func (z *sparseInterpolation) addImages(ctx context.Context, images *modp.Images, monos []monomial, want int) error {
	for misses := 0; images.Len() < want; {
		var values []uint32
		err := z.nextField(ctx)
		if err == nil {
			values, err = z.fit(ctx, monos, nil)
		}
		switch {
		case err == nil:
			images.Add(z.field, values)
		case errors.Is(err, errUnlucky) && misses < 2:
			misses++
		default:
			return err
		}
	}
	return nil
}

func (z *sparseInterpolation) nextField(ctx context.Context) error {
	z.field = z.primes.Next()
	return z.source.use(ctx, z.field)
}

// discover returns the monomials and coefficients of H modulo the prime, in rising
// order of their power of x.
func (z *sparseInterpolation) discover(ctx context.Context) (monos []monomial, values []uint32, err error) {
	f := z.field
	fixed := randomPoint(f, z.primes, len(z.degrees))
	fixed[z.main] = 1
	first, err := z.source.walk(nil, fixed)(ctx)
	if err != nil {
		return nil, nil, err
	}
	var store arena
	// addTerms appends the terms of m times u in the j-th variable.
	addTerms := func(m monomial, j int, u []uint32) {
		for k, c := range u {
			if c != 0 {
				monos, values = append(monos, store.withExponent(m, j, uint32(k))), append(values, c)
			}
		}
	}
	addTerms(nil, z.main, first)
	for j, degree := range z.degrees {
		if j == z.main || degree == 0 {
			continue
		}
		line, rows := newInterpolator(f, fixed[j], degree+1), [][]uint32{values}
		for range degree {
			fixed[j] = f.Add(fixed[j], 1)
			row, err := z.fit(ctx, monos, fixed)
			if err != nil {
				return nil, nil, err
			}
			rows = append(rows, row)
		}
		fixed[j] = 1
		old, column := monos, make([]uint32, len(rows))
		monos, values = nil, nil
		for i, m := range old {
			for k, row := range rows {
				column[k] = row[i]
			}
			if err := line.solve(ctx, column); err != nil {
				return nil, nil, err
			}
			addTerms(m, j, column)
		}
	}
	return monos, values, nil
}

// fit returns the coefficients of H at the given monomials, which are grouped
// by their power of x, with the values in fixed for the variables where those
// are not 1. A nil fixed leaves every variable free.
//
// At the powers of one random point, a group's values are the power sums of
// its monomials there, weighted by the unknown coefficients. With all variables
// free it takes one image more than it needs, to notice a missing monomial.
func (z *sparseInterpolation) fit(ctx context.Context, monos []monomial, fixed []uint32) ([]uint32, error) {
	f := z.field
	step := randomPoint(f, z.primes, len(z.degrees))
	for j := range step {
		if j == z.main || fixed != nil && fixed[j] != 1 {
			step[j] = 1
		}
	}
	sizes := make([]int, z.degrees[z.main]+1)
	for _, m := range monos {
		sizes[m.exponent(z.main)]++
	}
	count := slices.Max(sizes)
	if fixed == nil && count > 1 {
		count++
	}
	sums, next := make([]uint32, count*len(sizes)), z.source.walk(fixed, step)
	for s := range count {
		h, err := next(ctx)
		if err != nil {
			return nil, err
		}
		for d, c := range h {
			sums[d*count+s] = c
		}
	}
	nodes := weigh(f, monos, nil, step)
	values := make([]uint32, 0, len(nodes))
	for d, size := range sizes {
		weights, err := solvePowerSums(ctx, f, nodes[len(values):][:size], sums[d*count:][:count])
		if err != nil {
			return nil, err
		}
		values = append(values, weights...)
	}
	return values, nil
}

// solvePowerSums returns the weights w for which sums[s] is the sum of
// w[i]*nodes[i]^(s+1), or errUnlucky if there is not exactly one choice.
func solvePowerSums(ctx context.Context, f modp.Field, nodes, sums []uint32) ([]uint32, error) {
	n, meter := len(nodes), work.NewMeter(ctx)
	master := modp.Poly{1} // vanishes at the nodes
	for _, x := range nodes {
		master = f.Ring(ctx).Product(master, modp.Poly{f.Neg(x), 1})
	}
	if len(sums) > n && f.Dot(master, sums) != 0 {
		return nil, errUnlucky
	}
	weights, others := make([]uint32, n), make(modp.Poly, n)
	for i, x := range nodes {
		if err := meter.Spend(400 + 12*int64(n)); err != nil {
			return nil, err
		}
		for k, carry := n-1, uint32(0); k >= 0; k-- { // master/(t-x)
			carry = f.Add(master[k+1], f.Mul(carry, x))
			others[k] = carry
		}
		scale := f.Mul(f.Eval(others, x), x)
		if scale == 0 {
			return nil, errUnlucky
		}
		weights[i] = f.Mul(f.Dot(others, sums), f.Inv(scale))
	}
	return weights, meter.Flush()
}
