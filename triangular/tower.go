package triangular

import (
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/poly"
)

// A tower is a regular, square-free chain of integer polynomials, as a list from
// its top level down, so that towers can share their lower levels. The nil tower
// is empty and has one zero. A variable that has no level is a parameter: it is
// transcendental, so a polynomial in parameters alone is zero only if it is 0.
//
// Modulo a tower the polynomials form a product of fields. One computes as in a
// field, and splits the tower on meeting a divisor of zero.
type tower struct {
	below  *tower
	v      int
	f      poly.Poly
	degree int // of f in v
	levels int

	prepared bool      // whether engine.prepare has sought the next two
	monic    []residue // f made monic modulo the engine's prime, or nil if that fails
	flat     modp.Poly // monic, if all its coefficients are scalars
}

func (t *tower) height() int {
	if t == nil {
		return 0
	}
	return t.levels
}

// bitSize returns about how many bits the levels take.
func (t *tower) bitSize() (bits int64) {
	for ; t != nil; t = t.below {
		bits += bitSize(t.f)
	}
	return bits
}

// push returns t with f on top, as it is.
func (e *engine) push(t *tower, f poly.Poly, v int) *tower {
	return &tower{below: t, v: v, f: f, degree: e.degree(f, v), levels: t.height() + 1}
}

func (e *engine) pushSimplified(t *tower, f poly.Poly, v int) *tower {
	return e.push(t, e.simplified(t, f, v), v)
}

// simplified returns f, whose initial in v is nowhere zero on t, times an
// invertible factor that makes it small. Whatever divides the initial is one.
func (e *engine) simplified(t *tower, f poly.Poly, v int) poly.Poly {
	size := bitSize(f)
	switch {
	case e.degree(f, v) == 0:
		return e.ring.Int(1)
	case e.levelOf(t, f) == nil:
		f = e.primitiveIn(f, v)
	case size <= smallBits && t.bitSize() <= smallBits:
		f = e.primitiveIn(f, v)
		if g := e.primitiveIn(e.reduce(t, f), v); bitSize(g) < bitSize(f) {
			f = g
		}
	case size > smallBits:
		if g, ok := e.liftedGCD(t, f, e.ring.Int(0), v, size/2); ok {
			f = g
		} else {
			f = e.primitiveIn(f, v)
		}
	}
	if _, c := e.initial(f, v).LeadingTerm(poly.Lex); c.Sign() < 0 {
		f = f.Neg()
	}
	return f
}

// rebase returns the top level of t on each of the towers, which are parts of
// the one below it.
func (e *engine) rebase(t *tower, parts []*tower) []*tower {
	for i, below := range parts {
		parts[i] = t
		if below != t.below {
			parts[i] = e.pushSimplified(below, t.f, t.v)
		}
	}
	return parts
}

// levelOf returns the highest level of t whose variable occurs in p, or nil.
func (e *engine) levelOf(t *tower, p poly.Poly) *tower {
	if p.IsConstant() {
		return nil
	}
	for t != nil && e.degree(p, t.v) == 0 {
		t = t.below
	}
	return t
}

// reduce returns p times something invertible, with a lower degree in each
// variable of t than its level has.
func (e *engine) reduce(t *tower, p poly.Poly) poly.Poly {
	for ; t != nil; t = t.below {
		p = e.prem(p, t.f, t.v)
	}
	return p
}

// chainOf returns a tower as a chain in the ring of its variables.
func (e *engine) chainOf(t *tower) Chain {
	chain, names := make(Chain, t.height()), make([]string, t.height())
	for ; t != nil; t = t.below {
		chain[t.levels-1], names[t.levels-1] = t.f, e.names[t.v]
	}
	ring := e.ring
	if !slices.Equal(names, e.names) {
		var err error
		ring, err = poly.NewRing(names...)
		failOn(err)
	}
	for i, f := range chain {
		chain[i] = must(ring.Import(f), nil)
	}
	return chain
}

func (e *engine) chainsOf(towers []*tower) []Chain {
	var chains []Chain
	for _, t := range towers {
		chains = append(chains, e.chainOf(t))
	}
	return chains
}

// split is the WR decomposition. It parts the zeros of t into towers on which
// the integer polynomial p is zero and towers on which it is nowhere zero.
func (e *engine) split(t *tower, p poly.Poly) (zero, nonzero []*tower) {
	switch {
	case p.IsZero():
		return []*tower{t}, nil
	case e.levelOf(t, p) == nil || e.provenNonZero(t, p):
		return nil, []*tower{t}
	}
	parts := e.liftedSplit(t, func(m *engine, t *tower) { m.provenNonZero(t, p) })
	for _, part := range parts {
		z, n := e.split(part, p)
		zero, nonzero = append(zero, z...), append(nonzero, n...)
	}
	if parts == nil {
		zero, nonzero = e.splitExactly(t, p)
	}
	switch { // keep t whole if the verdict is the same on all of it
	case len(nonzero) == 0:
		return []*tower{t}, nil
	case len(zero) == 0:
		return nil, []*tower{t}
	}
	return zero, nonzero
}

func (e *engine) vanishes(t *tower, p poly.Poly) bool {
	_, nonzero := e.split(t, p)
	return len(nonzero) == 0
}

func (e *engine) vanishesNowhere(t *tower, p poly.Poly) bool {
	zero, _ := e.split(t, p)
	return len(zero) == 0
}

func (e *engine) splitExactly(t *tower, p poly.Poly) (zero, nonzero []*tower) {
	if e.levelOf(t, p) == nil {
		return e.split(t, p)
	}
	if e.levelOf(t.below, t.f) != nil || e.levelOf(t.below, p) != nil {
		p = e.prem(p, t.f, t.v)
	}
	if e.degree(p, t.v) <= 0 {
		zero, nonzero = e.splitExactly(t.below, p)
		return e.rebase(t, zero), e.rebase(t, nonzero)
	}
	// The level is square-free, so its gcd with p is coprime to the cofactor.
	for _, d := range e.gcdOver(t.below, t.f, p, t.v) {
		switch e.degree(d.p, t.v) {
		case 0:
			nonzero = append(nonzero, e.rebase(t, []*tower{d.on})...)
		case t.degree:
			zero = append(zero, e.rebase(t, []*tower{d.on})...)
		default:
			common := e.pushSimplified(d.on, d.p, t.v)
			zero = append(zero, common)
			nonzero = append(nonzero, e.pushSimplified(d.on, e.pquo(t.f, common.f, t.v), t.v))
		}
	}
	return zero, nonzero
}

// A regularPoly is a polynomial in one variable over a tower that is regular on it:
// it is 0, or its initial is nowhere zero on the tower.
type regularPoly struct {
	on *tower
	p  poly.Poly
}

// regularParts splits t until the degree of p in v is the same at all zeros of each
// part, and drops the leading terms that vanish there.
func (e *engine) regularParts(t *tower, p poly.Poly, v int) []regularPoly {
	if p.IsZero() {
		return []regularPoly{{t, p}}
	}
	zero, nonzero := e.split(t, e.initial(p, v))
	var out []regularPoly
	for _, part := range nonzero {
		out = append(out, regularPoly{part, p})
	}
	for _, part := range zero {
		out = append(out, e.regularParts(part, e.tail(p, v), v)...)
	}
	return out
}

// gcdOver returns the gcd in v of a and b at the zeros of t, where a is regular
// on t.
func (e *engine) gcdOver(t *tower, a, b poly.Poly, v int) []regularPoly {
	var out []regularPoly
	for _, b := range e.regularParts(t, b, v) {
		x, y := a, b.p
		if e.degree(x, v) < e.degree(y, v) {
			x, y = y, x
		}
		switch {
		case y.IsZero():
			out = append(out, regularPoly{b.on, x})
		case e.degree(y, v) == 0:
			out = append(out, regularPoly{b.on, e.ring.Int(1)})
		case e.levelOf(b.on, x) == nil && e.levelOf(b.on, y) == nil:
			out = append(out, regularPoly{b.on, e.gcd(x, y)})
		default:
			out = append(out, e.subresultantGCD(b.on, x, y, v)...)
		}
	}
	return out
}

// subresultantGCD is gcdOver for two regular polynomials, of which b has a positive degree
// and a no lower one. At each zero of t, the gcd is the first subresultant whose
// principal coefficient does not vanish, or b if all do.
func (e *engine) subresultantGCD(t *tower, a, b poly.Poly, v int) []regularPoly {
	n := e.degree(b, v)
	switch image, ok := e.gcdImage(t, a, b, v); {
	case !ok:
		var out []regularPoly
		for _, part := range e.liftedSplit(t, func(m *engine, t *tower) { m.gcdImage(t, a, b, v) }) {
			out = append(out, e.subresultantGCD(part, a, b, v)...)
		}
		if out != nil {
			return out
		}
	case len(image) == 1:
		return []regularPoly{{t, e.ring.Int(1)}}
	case len(image) == n+1:
		b = e.simplified(t, b, v)
		if e.vanishes(t, e.prem(a, b, v)) {
			return []regularPoly{{t, b}}
		}
	default:
		if g, ok := e.liftedGCD(t, a, b, v, unlimited); ok {
			return []regularPoly{{t, g}}
		}
	}
	if n > 1 {
		a, b = e.simplified(t, a, v), e.simplified(t, b, v)
	}
	var out []regularPoly
	open := []*tower{t}
	for j := 0; j < n && len(open) > 0; j++ {
		s := e.subresultant(a, b, v, j)
		var still []*tower
		for _, part := range open {
			zero, nonzero := e.split(part, s.Coeff(e.names[v], j))
			still = append(still, zero...)
			for _, on := range nonzero {
				out = append(out, regularPoly{on, s})
			}
		}
		open = still
	}
	for _, on := range open {
		out = append(out, regularPoly{on, b})
	}
	return out
}

// extend returns towers for the zeros in v of p, which is regular on t, over those
// of t. It keeps p as it is where it has no repeated root.
func (e *engine) extend(t *tower, p poly.Poly, v int) []*tower {
	switch n := e.degree(p, v); {
	case n == 0:
		return nil
	case n == 1:
		return []*tower{e.push(t, p, v)}
	case e.levelOf(t, p) == nil:
		if s := must(poly.SquareFree(e.ctx, p)); e.degree(s, v) < n {
			p = s
		}
		return []*tower{e.push(t, p, v)}
	}
	var out []*tower
	for _, d := range e.subresultantGCD(t, p, p.Derivative(e.names[v]), v) {
		if e.degree(d.p, v) == 0 {
			out = append(out, e.push(d.on, p, v))
		} else {
			out = append(out, e.pushSimplified(d.on, e.pquo(p, e.simplified(d.on, d.p, v), v), v))
		}
	}
	return out
}
