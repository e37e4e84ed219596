package triangular

import (
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// This file proves cheaply that a polynomial vanishes at no zero of a tower.
//
// Let R be the integers, extended by the tower's parameters and localised at a
// prime p and a value for each parameter. If every initial is invertible modulo
// p and the levels below it, then R[v1, ..., vn] modulo the tower is a free
// R-module, and the norm of an element reduces to the norm of its image. So an
// element whose image is invertible has a norm other than zero, and vanishes at
// no zero of the tower. A failure to invert proves nothing.

// A residue is the image of a polynomial modulo the prime and a tower: a
// polynomial in the variable of one level, of positive degree below that
// level's, or else a scalar.
type residue struct {
	level *tower    // nil for a scalar
	flat  modp.Poly // the coefficients, if all are scalars
	parts []residue // the coefficients otherwise
}

func scalarResidue(c uint32) residue { return residue{flat: modp.Poly{c}.Trim()} }

func (a residue) isZero() bool { return a.level == nil && len(a.flat) == 0 }

// over returns, in a new slice, the coefficients of a at its level or one above.
func (a residue) over(t *tower) []residue {
	switch {
	case a.isZero():
		return nil
	case a.level != t:
		return []residue{a}
	case a.parts != nil:
		return slices.Clone(a.parts)
	}
	parts := make([]residue, len(a.flat))
	for i := range parts {
		parts[i].flat = a.flat[i : i+1].Trim()
	}
	return parts
}

func trimResidues(parts []residue) []residue {
	for len(parts) > 0 && parts[len(parts)-1].isZero() {
		parts = parts[:len(parts)-1]
	}
	return parts
}

// residueOf returns the residue that has the given coefficients at a level.
func residueOf(t *tower, parts []residue) residue {
	parts = trimResidues(parts)
	if len(parts) == 1 {
		return parts[0]
	}
	if slices.ContainsFunc(parts, func(c residue) bool { return c.level != nil }) {
		return residue{level: t, parts: parts}
	}
	flat := make(modp.Poly, len(parts))
	for i, c := range parts {
		copy(flat[i:], c.flat)
	}
	return flatResidue(t, flat)
}

func flatResidue(t *tower, flat modp.Poly) residue {
	if len(flat) <= 1 {
		t = nil
	}
	return residue{level: t, flat: flat}
}

// higher returns the higher of two levels of one tower.
func higher(s, t *tower) *tower {
	if s.height() < t.height() {
		return t
	}
	return s
}

// combine returns a + c*b.
func (e *engine) combine(a, b residue, c uint32) residue {
	t := higher(a.level, b.level)
	flatAt := func(x residue) bool { return x.level == nil || x.level == t && x.parts == nil }
	switch {
	case b.isZero():
		return a
	case flatAt(a) && flatAt(b):
		return flatResidue(t, e.field.Combine(a.flat, b.flat, c))
	}
	sum := a.over(t)
	for i, part := range b.over(t) {
		if i == len(sum) {
			sum = append(sum, residue{})
		}
		sum[i] = e.combine(sum[i], part, c)
	}
	return residueOf(t, sum)
}

// addProduct returns z + c*a*b.
func (e *engine) addProduct(z, a, b residue, c uint32) residue {
	if a.level.height() < b.level.height() {
		a, b = b, a
	}
	t := a.level
	switch {
	case a.isZero() || b.isZero():
		return z
	case b.level == nil:
		return e.combine(z, a, e.field.Mul(b.flat[0], c))
	case b.level == t && a.parts == nil && b.parts == nil && t.flat != nil:
		return e.combine(z, e.reduceFlat(t, e.field.Ring(e.ctx).Product(a.flat, b.flat)), c)
	}
	_, r := e.divideResidues(e.addProducts(nil, a.over(t), b.over(t), 1), t.monic)
	return e.combine(z, residueOf(t, r), c)
}

// addProducts returns z + c*a*b for polynomials over the residues. It
// overwrites z.
func (e *engine) addProducts(z, a, b []residue, c uint32) []residue {
	z = append(z, make([]residue, max(len(a)+len(b)-1-len(z), 0))...)
	for i, x := range a {
		e.spend(150 * int64(len(b)))
		for j, y := range b {
			z[i+j] = e.addProduct(z[i+j], x, y, c)
		}
	}
	return trimResidues(z)
}

// divideResidues returns the quotient and remainder of a by a monic b, in the
// memory of a.
func (e *engine) divideResidues(a, b []residue) (q, r []residue) {
	n := len(b) - 1
	if len(a) <= n {
		return nil, a
	}
	for i := len(a) - 1; i >= n; i-- {
		if !a[i].isZero() {
			e.spend(150 * int64(n))
			for j, y := range b[:n] {
				a[i-n+j] = e.addProduct(a[i-n+j], a[i], y, e.field.Neg(1))
			}
		}
	}
	return a[n:], trimResidues(a[:n:n])
}

// euclid runs Euclid's algorithm on a and b, whose coefficients are residues,
// and returns the last remainder that is not zero. If asked, it also returns u
// such that this is u*b modulo a. It fails where it cannot invert the leading
// coefficient of a divisor. It overwrites a.
func (e *engine) euclid(a, b []residue, wantCofactor bool) (last, u []residue, ok bool) {
	var before []residue
	if wantCofactor {
		u = []residue{scalarResidue(1)}
	}
	for len(b) > 1 {
		inverse, ok := e.invert(b[len(b)-1], true)
		if !ok {
			return nil, nil, false
		}
		b, u = e.monicBy(b, inverse), e.addProducts(nil, u, []residue{inverse}, 1)
		q, r := e.divideResidues(a, b)
		if len(r) == 0 {
			break
		}
		if wantCofactor {
			before, u = u, e.addProducts(before, q, u, e.field.Neg(1))
		}
		a, b = b, r
	}
	return b, u, true
}

// monicBy returns a times the inverse of its leading coefficient.
func (e *engine) monicBy(a []residue, inverse residue) []residue {
	monic := make([]residue, len(a))
	for i, c := range a[:len(a)-1] {
		monic[i] = e.addProduct(residue{}, c, inverse, 1)
	}
	monic[len(a)-1] = scalarResidue(1)
	return monic
}

// invert reports whether it can prove that a has an inverse, and returns that if
// asked.
func (e *engine) invert(a residue, wantInverse bool) (residue, bool) {
	t := a.level
	switch {
	case a.isZero():
		return a, false
	case t == nil:
		return scalarResidue(e.field.Inv(a.flat[0])), true
	case a.parts == nil && t.flat != nil:
		return e.invertFlat(a, wantInverse)
	}
	last, u, ok := e.euclid(slices.Clone(t.monic), a.over(t), wantInverse)
	if ok && len(last) > 1 {
		e.obstacle = residueOf(t, last)
	}
	if !ok || len(last) > 1 {
		return a, false
	}
	inverse, ok := e.invert(last[0], wantInverse)
	if !ok || !wantInverse {
		return a, ok
	}
	return residueOf(t, e.addProducts(nil, u, []residue{inverse}, 1)), true
}

// invertFlat is invert where a and its level have scalar coefficients.
func (e *engine) invertFlat(a residue, wantInverse bool) (residue, bool) {
	defer e.poll() // an operation that was cut short has no meaningful result
	t, ring := a.level, e.field.Ring(e.ctx)
	if wantInverse {
		if inverse, ok := ring.InverseMod(a.flat, t.flat); ok {
			return flatResidue(t, inverse), true
		}
	}
	e.obstacle = flatResidue(t, ring.GCD(t.flat, a.flat))
	return a, e.obstacle.level == nil
}

// reduceFlat returns a modulo a level whose coefficients are scalars.
func (e *engine) reduceFlat(t *tower, a modp.Poly) residue {
	remainder := e.field.Ring(e.ctx).Rem(a, t.flat)
	e.poll()
	return flatResidue(t, remainder)
}

// testZeros fails unless the equations vanish on the towers. It looks modulo a new
// prime, at copies without their images, so that it relies on nothing that the
// elimination has computed but the levels themselves.
func (e *engine) testZeros(towers []*tower, equations []poly.Poly) {
	for _, t := range towers {
		m, copied := e.withNextPrime(), t.unprepared()
		for _, p := range equations {
			p = p.Primitive()
			if level := e.levelOf(t, p); level != nil && level.f.Equal(p) {
				continue
			}
			image, ok := m.imageOf(copied, p)
			if ok && !image.isZero() || !ok && !e.vanishes(t, p) {
				failOn(&work.FaultError{Message: "triangular: a chain does not satisfy the equations"})
			}
		}
	}
}

// imageOf returns the residue of an integer polynomial. It fails if that needs a
// level whose initial it cannot invert.
func (e *engine) imageOf(t *tower, p poly.Poly) (residue, bool) {
	t = e.levelOf(t, p)
	if t == nil {
		e.drawPrime()
		if p.IsConstant() {
			return scalarResidue(e.field.FromInt(p.Constant().Num())), true
		}
		c, err := poly.Eval(p, residueArithmetic{e.field}, e.point)
		return scalarResidue(c), err == nil
	}
	parts, ok := e.imagesOf(t.below, p, t.v)
	if !ok || !e.prepare(t) {
		return residue{}, false
	}
	if a := residueOf(t, parts); a.level == t && a.parts == nil && t.flat != nil {
		return e.reduceFlat(t, a.flat), true
	}
	_, r := e.divideResidues(parts, t.monic)
	return residueOf(t, r), true
}

// imagesOf returns the residues of the coefficients of p in v, untrimmed.
func (e *engine) imagesOf(t *tower, p poly.Poly, v int) (parts []residue, ok bool) {
	const bytesEach = 256
	n := e.degree(p, v) + 1
	e.spend(100*int64(n) + 200*int64(p.Len()))
	failOn(work.Reserve(e.ctx, bytesEach*int64(n)))
	parts = make([]residue, n)
	if p.TotalDegree() == n-1 && len(support(p)) == 1 {
		e.drawPrime()
		for exps, c := range p.Terms() {
			parts[exps[v]] = scalarResidue(e.field.FromInt(c.Num()))
		}
		return parts, true
	}
	coeffs := p.Coeffs(e.names[v])
	for i, c := range coeffs {
		if parts[i], ok = e.imageOf(t, c); !ok {
			return nil, false
		}
	}
	return parts, true
}

// prepare computes the monic image of a level, and reports whether it has one.
func (e *engine) prepare(t *tower) bool {
	if !t.prepared {
		t.prepared = true
		if parts, ok := e.imagesOf(t.below, t.f, t.v); ok {
			if inverse, ok := e.invert(parts[t.degree], true); ok {
				t.monic = e.monicBy(parts, inverse)
				t.flat = residueOf(t, t.monic).flat
			}
		}
	}
	return t.monic != nil
}

// provenNonZero reports whether the image of p shows that it vanishes at no
// zero of t.
func (e *engine) provenNonZero(t *tower, p poly.Poly) bool {
	a, ok := e.imageOf(t, p)
	if ok {
		_, ok = e.invert(a, false)
	}
	return ok
}

// gcdImage returns the monic gcd in v of the images of a and b, of which b is 0
// or has no higher degree. It fails unless every leading coefficient on the way
// is invertible. A gcd of 1 proves that a and b are coprime at every zero of t:
// the resultant of the images is then invertible, and is that of the resultant.
func (e *engine) gcdImage(t *tower, a, b poly.Poly, v int) ([]residue, bool) {
	if b.IsZero() {
		a, b = b, a
	}
	x, okA := e.imagesOf(t, a, v)
	y, okB := e.imagesOf(t, b, v)
	if !okA || !okB {
		return nil, false
	}
	last, _, ok := e.euclid(trimResidues(x), y, false)
	if ok && len(last) == 1 {
		_, ok = e.invert(last[0], false)
		last[0] = scalarResidue(1)
	}
	return last, ok
}
