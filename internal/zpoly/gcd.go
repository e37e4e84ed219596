package zpoly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/modp"
)

// Mod returns the image of p in the field f.
func (p Poly) Mod(f modp.Field) modp.Poly {
	r := make(modp.Poly, len(p))
	for i, c := range p {
		r[i] = f.FromInt(c)
	}
	return r.Trim()
}

// GCD returns the greatest common divisor of p and q over the rationals, as a
// primitive polynomial with a positive leading coefficient. It is zero if both
// are. The result is proven; the error is that of ctx.
func GCD(ctx context.Context, p, q Poly) (Poly, error) {
	if len(p) == 0 || len(q) == 0 {
		return p.Add(q).Primitive(), nil
	}
	g, _, err := gcdAndCofactor(ctx, p, q)
	return g, err
}

// SquareFree returns a polynomial that has each complex root of p once. That is
// p itself if no root is repeated, and otherwise primitive.
func (p Poly) SquareFree(ctx context.Context) (Poly, error) {
	if p.Degree() < 2 {
		return p, nil
	}
	g, cofactor, err := gcdAndCofactor(ctx, p, p.Derivative())
	if err != nil || g.Degree() == 0 {
		return cofactor, err
	}
	return cofactor.Primitive(), nil
}

// gcdAndCofactor returns the primitive gcd g of p and q, neither zero, and p/g.
//
// Modulo a prime that spares the leading coefficient of p, g keeps its degree
// and divides both images. So the gcd of the images has at least the degree of
// g, and a common divisor of p and q that reaches that degree is g.
func gcdAndCofactor(ctx context.Context, p, q Poly) (g, cofactor Poly, err error) {
	var seed modp.Seed
	for _, operand := range []Poly{p, q} {
		for _, c := range operand {
			seed.Int(c)
		}
	}
	const spare = 8 // bits by which a candidate worth a division is below the modulus
	var (
		primes = seed.Primes().Force(ctx)
		images modp.Images // of lead/lc(g) times g
		lead   *big.Int    // a multiple of the leading coefficient of g
	)
	for nextTry := 1; ; {
		f := primes.Next()
		if f.FromInt(p.Lead()) == 0 {
			continue
		}
		image := f.Ring(ctx).GCD(p.Mod(f), q.Mod(f))
		switch {
		case ctx.Err() != nil:
			return nil, nil, ctx.Err()
		case image.Degree() == 0:
			return FromInt64s(1), p, nil
		case lead == nil:
			lead = new(big.Int).GCD(nil, nil, p.Lead(), q.Lead())
		case len(image) > len(images.Values[0]): // this prime is unlucky
			continue
		case len(image) < len(images.Values[0]): // all earlier ones were
			images, nextTry = modp.Images{}, 1
		}
		images.Add(f, f.Scale(image, f.FromInt(lead)))
		if images.Len() < nextTry {
			continue
		}
		nextTry += nextTry/2 + 1
		g, err = images.Integers(ctx, spare, 1)
		if err != nil {
			continue // with more primes, unless ctx has ended
		}
		g = g.Primitive()
		_, ok, err := q.Divide(ctx, g)
		if ok {
			cofactor, ok, err = p.Divide(ctx, g)
		}
		if ok || err != nil {
			return g, cofactor, err
		}
	}
}
