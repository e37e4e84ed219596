package poly

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A factorSource gives images of a factor G of p, of which only the image at the
// anchor is known. With leading coefficients in the main variable x, H is the
// polynomial lc(p)*G/lc(G). Its image at another point comes from Hensel's lifting
// along the line from the anchor, where t = 0, to that point, where t = 1.
type factorSource struct {
	p         Poly
	main      int      // the position of x
	exponents []uint32 // of x, in the terms of p
	degree    int      // of p in x
	anchor    []int64
	piece     zpoly.Poly // G at the anchor, up to a constant
	// Bounds on the total degrees of p and of H in the other variables.
	lineDegree, liftDegree int

	field    modp.Field
	residues []uint32
	origin   []uint32 // the anchor, with 1 for x
	// At the anchor p is lc(p)*g*h, with g and h monic. inverse is 1/h modulo g.
	g, h, inverse modp.Poly
}

// liftFactor returns the factor of p whose image at the anchor is the piece, and its
// cofactor. It returns errUnlucky if there is none, and seldom otherwise. The image
// of p there is square-free and keeps its degree.
func liftFactor(ctx context.Context, p Poly, main int, anchor []int64, piece zpoly.Poly) (factor, cofactor Poly, err error) {
	s := &factorSource{p: p, main: main, exponents: p.exponents(main), anchor: anchor, piece: piece}
	for i, m := range p.monos {
		s.degree, s.lineDegree = max(s.degree, int(s.exponents[i])), max(s.lineDegree, int(m.degree())-int(s.exponents[i]))
	}
	if err := work.Reserve(ctx, 16*int64(s.degree+8)*int64(s.lineDegree+2)); err != nil {
		return factor, cofactor, err
	}
	var seed modp.Seed // so that another anchor meets other primes
	for _, x := range anchor {
		seed.Uint64(uint64(x))
	}
	z := sparseInterpolation{source: s, ring: p.ring, main: main, primes: seed.Primes()}
	if z.degrees, err = s.findDegrees(ctx, z.primes); err != nil {
		return factor, cofactor, err
	}
	z.bits = int64(maxBits(p.coef) + bits.Len(uint(p.Len())) + 2) // with the degrees, Mignotte's bound
	for _, d := range z.degrees {
		z.bits += int64(d)
	}
	err = z.run(ctx, func(h Poly) error {
		if h.IsZero() {
			return errUnlucky
		}
		if factor, err = primitivePart(ctx, h, p.ring.vars[main]); err != nil {
			return err
		}
		image, err := factor.anchored(ctx, main, anchor)
		if err != nil {
			return err
		}
		if !image.Primitive().Equal(piece) {
			return ErrNotDivisible
		}
		cofactor, err = Quo(ctx, p, factor)
		return err
	})
	return factor, cofactor, err
}

// findDegrees returns the likely degrees of H, and sets liftDegree. If the piece is
// the image of no factor, its lifting along a random line does not end.
func (s *factorSource) findDegrees(ctx context.Context, primes *modp.Primes) ([]int, error) {
	if err := s.use(ctx, primes.Next()); err != nil {
		return nil, err
	}
	degreeTowards := func(point []uint32, bound int) (int, error) {
		series, err := s.lift(ctx, point, bound, bound+1)
		for len(series) > 0 && len(series[len(series)-1]) == 0 {
			series = series[:len(series)-1]
		}
		if err == nil && len(series) > bound+1 {
			err = errUnlucky
		}
		return len(series) - 1, err
	}
	point := randomPoint(s.field, primes, len(s.anchor))
	point[s.main] = 1
	var err error
	if s.liftDegree, err = degreeTowards(point, s.lineDegree); err != nil {
		return nil, err
	}
	degrees := s.p.Degrees()
	for j, bound := range degrees {
		if j == s.main || bound == 0 {
			continue
		}
		onAxis := slices.Clone(s.origin)
		onAxis[j] = point[j]
		if degrees[j], err = degreeTowards(onAxis, bound); err != nil {
			return nil, err
		}
	}
	degrees[s.main] = s.piece.Degree()
	return degrees, nil
}

func (s *factorSource) use(ctx context.Context, f modp.Field) error {
	s.field, s.residues, s.origin = f, s.p.residues(f), make([]uint32, len(s.anchor))
	for j, x := range s.anchor {
		s.origin[j] = f.FromInt64(x)
	}
	s.origin[s.main] = 1
	image := s.at(s.origin)
	if image.Degree() < s.degree {
		return errUnlucky
	}
	ring, coprime := f.Ring(ctx), false
	s.g = f.Monic(s.piece.Mod(f))
	s.h, _ = ring.DivRem(f.Monic(image), s.g)
	s.inverse, coprime = ring.InverseMod(s.h, s.g)
	if err := work.Spend(ctx, imageCost(s.p)/4+3*divisionCost(s.degree, s.g)); err != nil || coprime {
		return err
	}
	return errUnlucky
}

// at returns p in x alone.
func (s *factorSource) at(point []uint32) modp.Poly {
	return along(s.field, weigh(s.field, s.p.monos, s.residues, point), s.exponents, s.degree)
}

func (s *factorSource) walk(start, step []uint32) func(context.Context) (modp.Poly, error) {
	point := slices.Repeat([]uint32{1}, len(step))
	copy(point, start)
	return func(ctx context.Context) (modp.Poly, error) {
		for j, ratio := range step {
			point[j] = s.field.Mul(point[j], ratio)
		}
		series, err := s.lift(ctx, point, s.lineDegree, s.liftDegree)
		var sum modp.Poly
		for _, term := range series {
			sum = s.field.Combine(sum, term, 1)
		}
		return sum, err
	}
}

// onLine returns the coefficients of the powers of t in p, on the line from the
// anchor to a point, given a bound on the degree there. Each has s.degree+1 entries.
func (s *factorSource) onLine(ctx context.Context, point []uint32, degree int) ([]modp.Poly, error) {
	f, here := s.field, slices.Clone(s.origin)
	rows := make([]modp.Poly, degree+1)
	for t := range rows {
		rows[t] = s.at(here)[:s.degree+1]
		for j := range here {
			here[j] = f.Add(here[j], f.Sub(point[j], s.origin[j]))
		}
		if err := work.Spend(ctx, callCost+15*int64(len(s.residues)+len(here))); err != nil {
			return nil, err
		}
	}
	line, column := newInterpolator(f, 0, len(rows)), make([]uint32, len(rows))
	for d := range s.degree + 1 {
		for t, row := range rows {
			column[t] = row[d]
		}
		if slices.Max(column) == 0 {
			continue
		}
		if err := line.solve(ctx, column); err != nil {
			return nil, err
		}
		for t, row := range rows {
			row[d] = column[t]
		}
	}
	return rows, nil
}

// lift returns the coefficients of H on the line to a point, up to t^order. The
// degree of p there is at most lineDegree.
//
// Write p = H*K with K monic in x, and give each power of t an index. Then
// H[k]*K[0] + H[0]*K[k] is p[k] less the products of lower indices. Modulo g that
// determines H[k], whose leading coefficient is that of p[k], and then K[k].
func (s *factorSource) lift(ctx context.Context, point []uint32, lineDegree, order int) ([]modp.Poly, error) {
	p, err := s.onLine(ctx, point, lineDegree)
	if err != nil {
		return nil, err
	}
	for len(p) <= order {
		p = append(p, make(modp.Poly, s.degree+1))
	}
	f, ring := s.field, s.field.Ring(ctx)
	factor, cofactor := []modp.Poly{f.Scale(s.g, p[0][s.degree])}, []modp.Poly{s.h}
	for k := 1; k <= order; k++ {
		lead, rest := p[k][s.degree], p[k]
		for i := 1; i < k; i++ {
			for d, c := range factor[i] {
				f.AddMul(rest[d:], cofactor[k-i], f.Neg(c))
			}
		}
		rest = rest.Trim()
		next := f.Combine(ring.Rem(ring.Product(ring.Rem(rest, s.g), s.inverse), s.g), s.g, lead)
		quotient, _ := ring.DivRem(f.Combine(rest, ring.Product(next, s.h), f.Neg(1)), factor[0])
		factor, cofactor = append(factor, next), append(cofactor, quotient)
		if err := work.Spend(ctx, 4*callCost+divisionCost((k+4)*len(s.g), s.h)); err != nil {
			return nil, err
		}
	}
	return factor, nil
}
