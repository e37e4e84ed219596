package pieces

import (
	"context"

	"github.com/rootbox/rootbox/poly"
)

// A fraction is a quotient of polynomials. Its denominator is 1 or not constant,
// and does not vanish where the expression that it came from is defined.
type fraction struct{ num, den poly.Poly }

var polyOne = (*poly.Ring)(nil).Int(1)

func whole(p poly.Poly) fraction { return fraction{num: p, den: polyOne} }

func (f fraction) isWhole() bool { return f.den.IsConstant() }

func (f fraction) isConstant() bool { return f.isWhole() && f.num.IsConstant() }

func (f fraction) String() string { return "(" + f.num.String() + ")/(" + f.den.String() + ")" }

func (f fraction) neg() fraction { return fraction{num: f.num.Neg(), den: f.den} }

// inverse returns 1/f. That of zero is defined nowhere, so any value serves.
func (f fraction) inverse() fraction {
	switch {
	case f.num.IsZero():
		return f
	case f.num.IsConstant():
		c := f.num.Constant()
		return whole(f.den.Scale(c.Inv(c)))
	}
	return fraction{num: f.den, den: f.num}
}

func (f fraction) mul(ctx context.Context, g fraction) (product fraction, err error) {
	if product.num, err = poly.Product(ctx, f.num, g.num); err == nil {
		product.den, err = poly.Product(ctx, f.den, g.den)
	}
	return product, err
}

func (f fraction) pow(ctx context.Context, n int) (power fraction, err error) {
	if n < 0 {
		f, n = f.inverse(), -n
	}
	if power.num, err = poly.Power(ctx, f.num, n); err == nil {
		power.den, err = poly.Power(ctx, f.den, n)
	}
	return power, err
}

// add returns f+g over the least common denominator.
func (f fraction) add(ctx context.Context, g fraction) (fraction, error) {
	ratio, err := fraction{num: f.den, den: g.den}.reduced(ctx)
	if err != nil {
		return f, err
	}
	if f, err = f.mul(ctx, fraction{num: ratio.den, den: ratio.den}); err != nil {
		return f, err
	}
	rest, err := poly.Product(ctx, g.num, ratio.num)
	f.num = f.num.Add(rest)
	return f, err
}

// reduced returns f in lowest terms.
func (f fraction) reduced(ctx context.Context) (fraction, error) {
	if f.isWhole() {
		return f, nil
	}
	common, err := poly.GCD(ctx, f.num, f.den)
	if err != nil {
		return f, err
	}
	if f.num, err = poly.Quo(ctx, f.num, common); err != nil {
		return f, err
	}
	if f.den, err = poly.Quo(ctx, f.den, common); err != nil || !f.isWhole() {
		return f, err
	}
	return whole(f.num).mul(ctx, whole(f.den).inverse())
}

// signed returns a polynomial that has the sign of f wherever f is defined.
func (f fraction) signed(ctx context.Context) (poly.Poly, error) {
	return poly.Product(ctx, f.num, f.den)
}
