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
	var (
		primes = seed.Primes()
		fields []modp.Field
		images []modp.Poly
		lead   *big.Int // a multiple of the leading coefficient of g
	)
	for nextTry := 1; ; {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		f := primes.Next()
		if f.FromInt(p.Lead()) == 0 {
			continue
		}
		image, err := imageGCD(ctx, f, p.Mod(f), q.Mod(f))
		switch {
		case err != nil:
			return nil, nil, err
		case image.Degree() == 0:
			return FromInt64s(1), p, nil
		case lead == nil:
			lead = new(big.Int).GCD(nil, nil, p.Lead(), q.Lead())
		case len(image) > len(images[0]):
			continue
		case len(image) < len(images[0]):
			fields, images, nextTry = nil, nil, 1
		}
		fields, images = append(fields, f), append(images, f.Scale(image, f.FromInt(lead)))
		if len(fields) < nextTry {
			continue
		}
		nextTry += nextTry/2 + 1
		if g = lift(ctx, fields, images); g == nil {
			continue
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

// imageGCD is f.GCD(a, b), but takes the long remainders in steps between which
// ctx may end. It overwrites a and b.
func imageGCD(ctx context.Context, f modp.Field, a, b modp.Poly) (modp.Poly, error) {
	const short = 2048
	for ; len(b) > 0 && len(a)+len(b) > short; a, b = b, a {
		for inverse := f.Inv(b[b.Degree()]); len(a) >= len(b); a = a.Trim() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			f.AddMul(a[len(a)-len(b):], b, f.Neg(f.Mul(a[a.Degree()], inverse)))
		}
	}
	return f.GCD(a, b), nil
}

// lift returns the polynomial with the given images. It returns nil if ctx ends
// or a coefficient is nearly as long as the modulus, a sign of too few primes.
func lift(ctx context.Context, fields []modp.Field, images []modp.Poly) Poly {
	const slack = 8
	crt, p := modp.NewCRT(fields), New(len(images[0]))
	residues := make([]uint32, len(fields))
	for i, c := range p {
		for k, image := range images {
			residues[k] = image[i]
		}
		if crt.Lift(c, residues).BitLen() > crt.Modulus().BitLen()-slack || ctx.Err() != nil {
			return nil
		}
	}
	return p
}
