package certify

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/zfactor"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas/certificate"
)

// byForms completes a proof for equations with finitely many zeros, all simple, given their trace.
// It has one form for each irreducible factor of their univariate form. A polynomial
// then vanishes at all points of a form or at none, as the checker's signs need.
func (p *prover) byForms(ctx context.Context, d draft, t *trace) (certificate.Proof, error) {
	if t.shape.Dimension < 0 {
		return t.bound(ctx, d.proof)
	}
	points := ideal.Points{W: zpoly.FromInt64s(0, 1), Variable: -1} // the one point of no variables
	if n := d.ring.Len(); n > 0 {
		id, err := ideal.Of(ctx, n, d.equations)
		if err != nil {
			return d.proof, err
		}
		points, err = id.GuessPoints(ctx, p.workers)
		if err != nil {
			return d.proof, err
		}
	}
	if points.W.Degree() != t.shape.Degree {
		return d.proof, errOutOfReach // the trace's prime was unlucky
	}
	factors, err := zfactor.Factors(ctx, points.W.Primitive())
	if err != nil {
		return d.proof, err
	}
	var separator []string
	for v, c := range points.Form {
		if c != 0 {
			separator = append(separator, big.NewInt(c).String()+writePower(v, 1))
		}
	}
	d.proof.Zeros.Separator = writeTerms(separator)
	for _, w := range factors {
		form, err := writeForm(ctx, points, w)
		if err != nil {
			return d.proof, err
		}
		d.proof.Zeros.Forms = append(d.proof.Zeros.Forms, form)
	}
	return t.bound(ctx, d.proof)
}

// writeForm returns the form of the points at the roots of a factor w of theirs.
func writeForm(ctx context.Context, points ideal.Points, w zpoly.Poly) (form certificate.Form, err error) {
	numerators, denominator := points.V, points.W.Derivative()
	if w.Degree() < points.W.Degree() {
		if numerators, denominator, err = restrict(ctx, points, w); err != nil {
			return form, err
		}
	}
	form = certificate.Form{Polynomial: writeUnivariate(w), Denominator: writeUnivariate(denominator)}
	for _, v := range numerators {
		form.Numerators = append(form.Numerators, writeUnivariate(v))
	}
	if v := points.Variable; v >= 0 {
		form.Numerators[v] = "root"
		if len(numerators) == 1 {
			form.Denominator = "1"
		}
	}
	form.RealRoots, err = realRoots(ctx, w)
	return form, err
}

// rationalZero returns the one form, of degree 1, that has the given coordinates.
func rationalZero(values []*big.Rat) certificate.Zeros {
	common := big.NewRat(1, 1)
	for _, x := range values {
		common.Mul(common, new(big.Rat).SetInt(new(big.Rat).Mul(x, common).Denom()))
	}
	form := certificate.Form{Polynomial: writeUnivariate(zpoly.FromInt64s(0, 1)), Denominator: common.RatString()}
	form.RealRoots = []certificate.Disc{{Real: []string{"0"}, Radii: []string{"1"}}}
	for _, x := range values {
		form.Numerators = append(form.Numerators, new(big.Rat).Mul(x, common).RatString())
	}
	return certificate.Zeros{Forms: []certificate.Form{form}, Separator: "0"}
}

// restrict returns the coordinates of the points modulo a factor w, over a multiple of
// w', which keeps them short.
func restrict(ctx context.Context, points ideal.Points, w zpoly.Poly) (numerators []zpoly.Poly, denominator zpoly.Poly, err error) {
	n := w.Degree()
	lifted, err := lift(ctx, points, n*len(points.V), func(f modp.Field) (values []uint32) {
		ring, modulus := f.Ring(ctx), w.Mod(f)
		// The coordinates are V/W', and W' is w' times W/w modulo w.
		cofactor, _ := ring.DivRem(points.W.Mod(f), modulus)
		inverse, _ := ring.InverseMod(cofactor, modulus)
		for _, v := range points.V {
			numerator := ring.Rem(ring.Product(ring.Rem(v.Mod(f), modulus), inverse), modulus)
			values = append(append(values, numerator...), make([]uint32, n-len(numerator))...)
		}
		return values
	})
	if err != nil {
		return nil, nil, err
	}
	for numerator := range slices.Chunk(lifted.Nums, n) {
		numerators = append(numerators, zpoly.Poly(numerator).Trim())
	}
	return numerators, w.Derivative().Scale(lifted.Den), nil
}

// lift returns count rationals from their images, modulo primes at which the points stay
// distinct.
func lift(ctx context.Context, points ideal.Points, count int, image func(modp.Field) []uint32) (modp.Fractions, error) {
	var images modp.Images
	primes, groups := seedOf([]f4.Poly{{Coeffs: points.W}}).Primes(), modp.NewFractions(count)
	for want := 3; ctx.Err() == nil; {
		f := primes.Next()
		w := points.W.Mod(f)
		if len(w) < len(points.W) || f.Ring(ctx).GCD(w, f.Derivative(w)).Degree() > 0 {
			continue
		}
		images.Add(f, image(f))
		if images.Len() < want {
			continue
		}
		err := images.Rationals(ctx, groups, 1)
		if !errors.Is(err, modp.ErrTooFewPrimes) {
			return groups[0], cmp.Or(ctx.Err(), err)
		}
		want += want / 2
	}
	return groups[0], ctx.Err()
}

// realRoots returns discs around the real roots of a square-free w, so small that w'
// hardly varies on them.
func realRoots(ctx context.Context, w zpoly.Poly) ([]certificate.Disc, error) {
	coeffs := make(isolate.Univariate, len(w))
	for i, c := range w {
		coeffs[i] = new(big.Rat).SetInt(c)
	}
	roots, err := isolate.RealRoots(ctx, coeffs, isolate.Options{Workers: 1})
	if err != nil {
		return nil, err
	}
	var discs []certificate.Disc
	for _, root := range roots {
		accuracy, size, err := safeAccuracy(ctx, w, root)
		if err != nil {
			return nil, err
		}
		box, err := root.Enclose(ctx, uint(max(accuracy+size, 0)+16))
		if err != nil {
			return nil, err
		}
		discs = append(discs, discAround([]int{-accuracy}, box, nil))
	}
	return discs, nil
}

// safeAccuracy returns an a for which w' changes by a small part of itself within 2^-a of
// a root, even with the signs of its terms ignored. The root is below 2^size, and size is
// not negative.
func safeAccuracy(ctx context.Context, w zpoly.Poly, root isolate.Root) (accuracy, size int, _ error) {
	derivative := w.Derivative()
	for prec := uint(64); ; prec *= 2 {
		box, err := root.Enclose(ctx, prec)
		if err != nil {
			return 0, 0, err
		}
		x := box[0].WithPrec(2 * prec)
		reach := x.Abs().Max(x.ConstInt(1))
		slope, bound := x.ConstInt(0), x.ConstInt(0)
		for _, c := range slices.Backward(derivative) {
			coefficient := interval.BigFromInt(c, 2*prec)
			slope, bound = slope.Mul(x).Add(coefficient), bound.Mul(reach).Add(coefficient.Abs())
		}
		if !slope.ContainsZero() {
			return enclosure.Exponent(bound) - enclosure.LeastExponent(slope) + bits.Len(uint(len(w))) + 8, enclosure.Exponent(reach), nil
		}
	}
}
