package descartes

import (
	"context"
	"math/big"
	"math/bits"
)

const (
	// sparseRatio is the ratio of degree to terms from which solveSparse beats a
	// search by Taylor shifts. BenchmarkRoots/sparse measures it.
	sparseRatio = 64
	// suspiciousPrec is the precision at which a critical point, whose value is
	// still not told from zero, may be a multiple root.
	suspiciousPrec = 1 << 12
)

// solveSparse returns ascending brackets for the positive roots of f, which lie
// strictly between 2^lo and 2^hi, at a cost that hardly depends on the degree.
//
// The derivative, divided by its lowest power, has one term fewer. Between two of
// its roots f is monotone, so the signs there decide (Rolle's theorem).
func (f *function) solveSparse(ctx context.Context, lo, hi int, squareFree func() error) ([]bracket, error) {
	var k big.Int
	g := f.mapped(f.terms[1].power, func(z, c *big.Int, power int) { z.Mul(c, k.SetInt64(int64(power))) })
	critical, err := positiveRoots(ctx, []*function{g}, 1, false)
	if err != nil {
		return nil, err
	}
	var found []bracket
	from, sign := pow2(lo), f.coeffs[0].Sign()
	for i := 0; i <= len(critical[0]); i++ {
		c, next := bracket{lo: pow2(hi)}, f.coeffs.Lead().Sign()
		if i < len(critical[0]) {
			c = critical[0][i]
			if next, err = f.signAcross(ctx, &c, squareFree); err != nil {
				return nil, err
			}
		}
		if next != sign {
			b := bracket{f: f, lo: from, hi: c.lo, rising: next > 0}
			if err := b.findOctave(ctx); err != nil {
				return nil, err
			}
			if err := b.detach(ctx); err != nil {
				return nil, err
			}
			found = append(found, b)
		}
		from, sign = c.hi, next
	}
	return found, nil
}

// signAcross narrows c, which holds a root of f', until f has one sign on it.
func (f *function) signAcross(ctx context.Context, c *bracket, squareFree func() error) (int, error) {
	// On c, |x^2 f''(x)| is at most 2^bend times the largest term.
	bend := 2*bits.Len(uint(f.degree())) + bits.Len(uint(len(f.terms)))
	for prec := bend; ; prec *= 2 {
		if err := c.narrow(ctx, c.lo.top()-prec); err != nil {
			return 0, err
		}
		// The relative width is at most 2^(1-prec), and f' vanishes somewhere on it.
		unit := f.ceiling(c.hi.log2()) + bend + 2 - 2*prec
		value, exact, err := f.eval(ctx, c.lo, unit)
		if err != nil {
			return 0, err
		}
		if value.sign() != 0 && value.top() > unit+2 {
			return value.sign(), nil
		}
		if prec >= suspiciousPrec || exact && value.sign() == 0 {
			if err := squareFree(); err != nil {
				return 0, err
			}
		}
	}
}

// findOctave shrinks b until its ends are within a factor of 8 or so.
func (b *bracket) findOctave(ctx context.Context) error {
	for b.hi.top()-b.lo.top() > 2 {
		k := (b.lo.top() + b.hi.top() - 1) >> 1
		if err := b.cut(ctx, pow2(k), k); err != nil {
			return err
		}
	}
	return nil
}
