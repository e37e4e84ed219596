package cell

// This file builds one cylindrical cell around the point, level by level from the
// latest unknown down (Nalbach, Ábrahám, Specht, Brown, Davenport and England, 2024).
//
// At the level of an unknown x, the cell is a section, the graph of a root of a
// polynomial in x, or a sector, the space between two such graphs. It lies over a
// cell S in the earlier unknowns. By theorem 1 those roots are analytic, so every
// cell is a connected analytic manifold.
//
// The order of a polynomial at a point is the least order of a partial derivative
// that does not vanish there. Call p regular if it is irreducible, has a positive
// degree in x, and has a leading coefficient that vanishes nowhere on S. Call it
// delineable if its real roots over S are a fixed number of disjoint continuous
// graphs, each of a fixed multiplicity. Let p and q be distinct and regular.
//
//  1. If the discriminant of p keeps its order on S, then p is delineable, its roots
//     are analytic, and it keeps its order on the graph of each (McCallum, 1998).
//  2. If both discriminants and the resultant keep their orders, then a root of p
//     equals a root of q everywhere on S or nowhere. This is theorem 1 for p*q.
//  3. If p is delineable and the resultant keeps its order, then q keeps its sign on
//     the graph of each root of p (McCallum, 1999).
//
// For theorem 3, split p near a point of the graph into analytic factors, of which
// the first has that root alone over S. The resultant is the product of theirs with
// q. No order can rise near a point, so if the sum stays on S each does. Thus the
// first vanishes on all of S nearby or nowhere, and so does q on the graph.
//
// If one of the two is linear, the resultant is the other at its root times a power of
// its leading coefficient. So if the resultant only keeps its sign, that root meets the
// other's roots nowhere, or lies on their graphs everywhere and so on one of them. That
// is enough for theorems 2 and 3.
//
// These theorems fail for a polynomial that vanishes on a whole fibre. They are
// never applied to one, nor to any whose leading coefficient vanishes:
//
//   - Its sign is kept through its reductum. The leading coefficients that vanish at
//     the point are kept zero on S, and over S it then equals the sum of its other
//     terms. Those have a leading coefficient that does not vanish, or there are none.
//   - Its order is kept by the definition. If that is m at the point, all partial
//     derivatives of lower order are kept zero, and one of order m keeps its sign.
//
// Both steps lower the degree, so they end. Given an order of the unknowns, all the
// polynomials that can arise from a finite set are finitely many.

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// An invariance is what a polynomial must keep on the cell.
type invariance uint8

const (
	keepsSign  invariance = iota + 1
	keepsOrder            // which, on a connected set, implies its sign
)

// A builder holds the demands on the levels that are still to be built.
type builder struct {
	*Table
	levels     []level // by the rank of the unknown
	conditions []Constraint
	hasSector  bool
}

type level struct {
	polys []*Poly // irreducible, with this as their latest unknown; see Poly.demand
	// A fixed unknown has an equation whose other unknowns are fixed. Once they are
	// all pinned to their values, whatever depends only on them is constant.
	fixed, pinned bool
}

func (t *Table) newBuilder(ctx context.Context) (*builder, error) {
	t.cells++
	b := &builder{Table: t, levels: make([]level, len(t.Values.Order()))}
	return b, b.findFixed(ctx)
}

// Around returns conditions that hold at the values, which all unknowns have, and
// that define a connected set on which each polynomial keeps its sign. It reports
// whether that set is a single point; otherwise it is infinite.
func (t *Table) Around(ctx context.Context, polys []*Poly) (conditions []Constraint, isPoint bool, err error) {
	b, err := t.newBuilder(ctx)
	if err != nil {
		return nil, false, err
	}
	for i := range b.levels {
		b.levels[i].pinned = b.levels[i].fixed
	}
	for _, p := range polys {
		if err := b.keep(ctx, p, keepsSign); err != nil {
			return nil, false, err
		}
	}
	conditions, err = b.build(ctx)
	return conditions, !b.hasSector, err
}

// keep demands that p, whose unknowns have values, keep its sign or its order. Only
// its sign may be demanded if it is the zero polynomial.
func (b *builder) keep(ctx context.Context, p *Poly, demand invariance) error {
	if p.IsConstant() || b.pin(p, mpoly.NoVar) {
		return nil
	}
	factors, err := b.factors(ctx, p)
	if err != nil {
		return err
	}
	if demand == keepsSign && len(factors) > 1 {
		vanishing, err := b.vanishingFactor(ctx, factors)
		if err != nil {
			return err
		}
		if vanishing != nil {
			factors = []Factor{{Poly: vanishing}}
		}
	}
	for _, f := range factors {
		if f.demandedIn != b.cells {
			f.demandedIn, f.demand = b.cells, demand
			l := b.levelOf(b.Values.Latest(f.Poly.Poly))
			l.polys = append(l.polys, f.Poly)
		}
		f.demand = max(f.demand, demand)
	}
	return nil
}

func (b *builder) levelOf(x mpoly.Var) *level { return &b.levels[b.Values.Rank(x)] }

// findFixed marks the unknowns that are fixed.
func (b *builder) findFixed(ctx context.Context) error {
	for _, x := range b.Values.Order() {
		if e := b.Equations[x]; e != nil && b.isFixed(e, x) {
			fibre, err := b.fibre(ctx, e, x)
			if err != nil {
				return err
			}
			b.levelOf(x).fixed = fibre.Degree > 0
		}
	}
	return nil
}

// isFixed reports whether all the unknowns of p, except one, are fixed.
func (b *builder) isFixed(p *Poly, except mpoly.Var) bool {
	return !slices.ContainsFunc(p.Degrees, func(d mpoly.Power) bool { return d.Var != except && !b.levelOf(d.Var).fixed })
}

// pin pins all the unknowns of p, except one, if they are fixed, and reports whether they are.
func (b *builder) pin(p *Poly, except mpoly.Var) bool {
	if !b.isFixed(p, except) {
		return false
	}
	for _, degree := range p.Degrees {
		if degree.Var != except {
			b.levelOf(degree.Var).pinned = true
		}
	}
	return true
}

// regularFactors makes p equal to its reductum over the cell, and makes the factors
// of that keep their signs if they lack x, and be regular if not. It returns the latter.
func (b *builder) regularFactors(ctx context.Context, p *Poly, x mpoly.Var) ([]*Poly, error) {
	coeffs := b.coeffs(p, x)
	degree := len(coeffs) - 1
	for ; degree >= 0; degree-- {
		sign, err := b.Sign(ctx, coeffs[degree])
		if err == nil {
			err = b.keep(ctx, coeffs[degree], keepsSign)
		}
		if err != nil {
			return nil, err
		}
		if sign != 0 {
			break
		}
	}
	if degree <= 0 {
		return nil, nil
	}
	// The leading coefficient of the reductum is the product of those of its factors,
	// so none of them vanishes on the cell.
	factors, err := b.factors(ctx, b.reductum(p, x, degree))
	var regular []*Poly
	for _, f := range factors {
		if f.Degree(x) > 0 {
			regular = append(regular, f.Poly)
		}
	}
	return regular, err
}

// keepOrderByDerivatives makes p, which vanishes at the point, keep its order
// provided that it keeps its sign.
func (b *builder) keepOrderByDerivatives(ctx context.Context, p *Poly) error {
	for vanishing := []*Poly{p}; ; {
		var next []*Poly
		var witness *Poly // the simplest derivative of this order that does not vanish
		seen := map[*Poly]bool{}
		for _, q := range vanishing {
			for _, degree := range q.Degrees {
				primitive, err := q.Derivative(degree.Var).Primitive(ctx)
				if err != nil {
					return err
				}
				derivative := b.intern(primitive)
				sign, err := b.Sign(ctx, derivative)
				if err == nil {
					err = work.Spend(ctx, 1000+400*q.Words())
				}
				switch {
				case err != nil:
					return err
				case sign == 0 && !seen[derivative]:
					next, seen[derivative] = append(next, derivative), true
				case sign != 0 && (witness == nil || compareCost(derivative, witness, mpoly.NoVar) < 0):
					witness = derivative
				}
			}
		}
		if witness != nil {
			return b.keep(ctx, witness, keepsSign)
		}
		for _, q := range next {
			if err := b.keep(ctx, q, keepsSign); err != nil {
				return err
			}
		}
		vanishing = next
	}
}

// delineate applies theorem 1 to a regular polynomial.
//
// The discriminant of h(x^2) is a constant times h(0), the leading coefficient and
// the square of the discriminant of h. A product keeps its order if its factors do.
func (b *builder) delineate(ctx context.Context, p *Poly, x mpoly.Var) error {
	if p.Degree(x) == 1 || b.pin(p, x) {
		return nil
	}
	if h := b.half(p, x); h != nil {
		if err := b.keep(ctx, b.coeffs(h, x)[0], keepsOrder); err != nil {
			return err
		}
		return b.delineate(ctx, h, x)
	}
	discriminant, err := b.discriminant(ctx, p, x)
	if err != nil {
		return err
	}
	return b.keep(ctx, discriminant, keepsOrder)
}

// keepApart applies theorem 2 or 3 to regular polynomials, of which p is delineable.
func (b *builder) keepApart(ctx context.Context, p, q *Poly, x mpoly.Var) error {
	if p == q || b.isFixed(p, x) && b.pin(q, x) && b.pin(p, x) {
		return nil
	}
	demand := keepsOrder
	if p.Degree(x) == 1 || q.Degree(x) == 1 {
		demand = keepsSign
	}
	for b.half(p, x) != nil && b.half(q, x) != nil { // the resultant is the square of theirs
		p, q = b.half(p, x), b.half(q, x)
	}
	resultant, _, err := b.resultant(ctx, p, q, x)
	if err != nil {
		return err
	}
	return b.keep(ctx, resultant, demand)
}

// delineateAll makes regular polynomials delineable, and keeps the order of all their roots.
func (b *builder) delineateAll(ctx context.Context, polys []*Poly, x mpoly.Var) error {
	for i, p := range polys {
		if err := b.delineate(ctx, p, x); err != nil {
			return err
		}
		for _, q := range polys[:i] {
			if err := b.keepApart(ctx, p, q, x); err != nil {
				return err
			}
		}
	}
	return nil
}

// build meets the demands, and returns the conditions that define the cell.
func (b *builder) build(ctx context.Context) ([]Constraint, error) {
	for _, x := range slices.Backward(b.Values.Order()) {
		var err error
		switch l := b.levelOf(x); {
		case l.fixed && (l.pinned || len(l.polys) > 0):
			err = b.buildFixed(ctx, x)
		case len(l.polys) > 0:
			err = b.buildLevel(ctx, x)
		default:
			b.hasSector = true // x is free
		}
		if err != nil {
			return nil, err
		}
	}
	return b.conditions, nil
}
