package triangular

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/poly"
)

// A gcd over a tower is defined up to an invertible factor. Subresultants and
// pseudo-remainders bring a huge one. This file finds a small representative
// from images modulo primes, at a cost that follows its size, and then proves it.
//
// It tries two. The monic one is small when the tower is. The monic one times
// the derivatives of the tower's monic levels has coefficients about as long as
// the tower's own (Dahan and Schost 2004).

// smallBits is the number of bits up to which exact arithmetic is cheaper than
// images, whatever it makes of them. See BenchmarkWu.
const smallBits = 2048

// liftedGCD returns a gcd in v of a and b, which are regular on t and of which b
// may be 0, or false if it finds none of fewer than limit bits in all.
//
// If Euclid's algorithm succeeds modulo one prime with a gcd of degree k, the
// k-th principal subresultant is invertible, so at no zero of t has the gcd a
// higher degree. A regular polynomial of degree k that divides a and b is then the gcd.
func (e *engine) liftedGCD(t *tower, a, b poly.Poly, v int, limit int64) (poly.Poly, bool) {
	g, ok := e.lifted(t, v, limit, func(m *engine, t *tower) ([]residue, *tower) {
		if g, ok := m.gcdImage(t, a, b, v); ok {
			return g, t
		}
		return nil, nil
	})
	return g, ok && e.divides(t, g, a, v) && e.divides(t, g, b, v)
}

// divides reports whether g is regular on t and divides p there.
func (e *engine) divides(t *tower, g, p poly.Poly, v int) bool {
	return e.vanishesNowhere(t, e.initial(g, v)) && e.vanishes(t, e.prem(p, g, v))
}

// liftedSplit parts t in two, if a computation on its images stops at a divisor
// of zero. That spares the exact arithmetic on the part where images then suffice.
func (e *engine) liftedSplit(t *tower, computation func(m *engine, t *tower)) []*tower {
	e.obstacle = residue{}
	computation(e, t)
	if e.obstacle.level == nil || t.bitSize() <= smallBits {
		return nil
	}
	level := e.obstacle.level
	g, ok := e.lifted(t, level.v, unlimited, func(m *engine, t *tower) ([]residue, *tower) {
		computation(m, t)
		if m.obstacle.level.height() != level.levels {
			return nil, nil
		}
		return m.obstacle.over(m.obstacle.level), m.obstacle.level.below
	})
	if !ok || !e.divides(level.below, g, level.f, level.v) {
		return nil
	}
	var rebuild func(t *tower) []*tower
	rebuild = func(t *tower) []*tower {
		if t != level {
			return e.rebase(t, rebuild(t.below))
		}
		return []*tower{e.push(t.below, g, t.v), e.pushSimplified(t.below, e.pquo(t.f, g, t.v), t.v)}
	}
	return rebuild(t)
}

const unlimited = math.MaxInt64 / 4

// lifted guesses a polynomial in v, of fewer than limit bits in all, from its monic
// images. Given an engine for another prime and a copy of t, image returns one of
// them and the levels that its coefficients lie in, or nil.
func (e *engine) lifted(t *tower, v int, limit int64, image func(*engine, *tower) ([]residue, *tower)) (poly.Poly, bool) {
	const maxMisses = 3
	var forms [2]termImages
	for nextTry, misses := 2, 0; misses < maxMisses; {
		m := e.withNextPrime()
		monic, over := image(m, t.unprepared())
		terms := m.bothForms(over, monic, v)
		if monic == nil || !forms[0].accepts(terms[0]) || !forms[1].accepts(terms[1]) {
			misses++
			continue
		}
		for i := range forms {
			forms[i].exps = terms[i].exps
			forms[i].Add(m.field, terms[i].coeffs)
		}
		primes, fewest := forms[0].Len(), min(len(terms[0].coeffs), len(terms[1].coeffs))
		last := int64(fewest)*int64(primes*modp.PrimeBits-2*modp.Margin) > 2*limit
		if primes < nextTry && !last {
			continue
		}
		nextTry += nextTry/3 + 1
		for _, form := range forms {
			coeffs := modp.NewFractions(len(form.Values[0]))
			if form.Rationals(e.ctx, coeffs, 1) == nil {
				g := e.ring.FromIntTerms(form.exps, coeffs[0].Nums).Primitive()
				return g, e.degree(g, v) == len(monic)-1 && bitSize(g) < limit
			}
			e.poll()
		}
		if last {
			break
		}
	}
	return poly.Poly{}, false
}

// A termList is a polynomial modulo a prime, with the exponents of all terms in a row.
type termList struct{ exps, coeffs []uint32 }

// collect appends the terms of a polynomial in v, times the monomial exps.
func (l *termList) collect(parts []residue, v int, exps []uint32) {
	for k, c := range parts {
		exps[v] = uint32(k)
		if c.level != nil {
			l.collect(c.over(c.level), c.level.v, exps)
		} else if !c.isZero() {
			l.exps, l.coeffs = append(l.exps, exps...), append(l.coeffs, c.flat[0])
		}
	}
	exps[v] = 0
}

// A termImages is a polynomial modulo several primes, with the same monomials in each.
type termImages struct {
	exps []uint32
	modp.Images
}

func (m *termImages) accepts(l termList) bool { return m.Len() == 0 || slices.Equal(m.exps, l.exps) }

// bothForms lists the terms of a monic polynomial in v over t, and those of its
// product with the derivatives of the levels in use.
func (e *engine) bothForms(t *tower, g []residue, v int) (forms [2]termList) {
	scale := scalarResidue(1)
	for ; t != nil; t = t.below {
		if t.monic != nil {
			derivative := make([]residue, t.degree)
			for k := range derivative {
				derivative[k] = e.combine(residue{}, t.monic[k+1], uint32(k+1))
			}
			scale = e.addProduct(residue{}, scale, residueOf(t, derivative), 1)
		}
	}
	exps := make([]uint32, len(e.names))
	for i, parts := range [][]residue{g, e.addProducts(nil, g, []residue{scale}, 1)} {
		forms[i].collect(parts, v, exps)
	}
	return forms
}

// unprepared returns a copy of t without its images.
func (t *tower) unprepared() *tower {
	if t == nil {
		return nil
	}
	return &tower{below: t.below.unprepared(), v: t.v, f: t.f, degree: t.degree, levels: t.levels}
}
