package cell

// This file chooses the section or the sector of one level. See cell.go for the terms.

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A position says where the value of an unknown lies among the roots of a polynomial.
type position struct {
	poly *Poly
	algebraic.Fibre
	passed int  // the number of roots below the value
	onRoot bool // the next root is the value
}

func (b *builder) locate(ctx context.Context, p *Poly, x mpoly.Var) (position, error) {
	fibre, err := b.fibre(ctx, p, x)
	if err != nil {
		return position{}, err
	}
	at := position{poly: p, Fibre: fibre}
	for _, root := range fibre.Roots {
		order, err := b.Values.Compare(ctx, b.Values.Value(x), root)
		if order <= 0 || err != nil {
			at.onRoot = order == 0
			return at, err
		}
		at.passed++
	}
	return at, nil
}

// buildFixed pins a fixed unknown, and those of the polynomials at its level that
// can be. The others are kept on its section.
func (b *builder) buildFixed(ctx context.Context, x mpoly.Var) error {
	at, err := b.locate(ctx, b.Equations[x], x)
	if err != nil {
		return err
	}
	b.pin(at.poly, x)
	l := b.levelOf(x)
	l.polys = slices.DeleteFunc(l.polys, func(p *Poly) bool { return b.pin(p, x) })
	if len(l.polys) > 0 {
		return b.buildLevel(ctx, x)
	}
	b.addBound(at, x, formula.Equal, at.passed+1)
	return nil
}

// buildLevel bounds x so that the polynomials at its level keep what they must, and
// passes what that needs to the earlier levels.
func (b *builder) buildLevel(ctx context.Context, x mpoly.Var) error {
	regular, ordered, err := b.regularize(ctx, x)
	if err != nil {
		return err
	}
	if e := b.Equations[x]; e != nil && (len(regular) > 0 || b.levelOf(x).fixed) {
		// Its reductum gives the section, unless it vanishes on the whole fibre.
		factors, err := b.regularFactors(ctx, e, x)
		if err != nil {
			return err
		}
		section, err := b.findSection(ctx, factors, x)
		if err != nil {
			return err
		}
		if section != nil {
			return b.buildSection(ctx, *section, regular, ordered, x)
		}
	}
	section, err := b.findSection(ctx, regular, x)
	if err != nil {
		return err
	}
	if section != nil {
		return b.buildSection(ctx, *section, regular, ordered, x)
	}
	b.hasSector = true
	return b.buildSector(ctx, regular, x)
}

// regularize reduces the demands at the level of x to ones on regular polynomials.
// All of those must keep their signs. Some vanish at the point and must keep their
// orders too; for the others that follows.
func (b *builder) regularize(ctx context.Context, x mpoly.Var) (regular, ordered []*Poly, err error) {
	l := b.levelOf(x)
	for i := 0; i < len(l.polys); i++ { // derivatives may add to the list
		p := l.polys[i]
		factors, err := b.regularFactors(ctx, p, x)
		if err != nil {
			return nil, nil, err
		}
		for _, f := range factors {
			if !slices.Contains(regular, f) {
				regular = append(regular, f)
			}
		}
		if p.demand != keepsOrder {
			continue
		}
		sign, err := b.Sign(ctx, p)
		switch {
		case err != nil || sign != 0:
		case slices.Contains(factors, p):
			ordered = append(ordered, p)
		default:
			err = b.keepOrderByDerivatives(ctx, p)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return regular, ordered, work.Spend(ctx, 1500*int64(len(l.polys)))
}

// findSection returns the position of the cheapest polynomial that vanishes at the point, or nil.
func (b *builder) findSection(ctx context.Context, regular []*Poly, x mpoly.Var) (*position, error) {
	var best *Poly
	for _, p := range regular {
		if best != nil && compareCost(p, best, x) >= 0 {
			continue
		}
		sign, err := b.Sign(ctx, p)
		if err != nil {
			return nil, err
		}
		if sign == 0 {
			best = p
		}
	}
	if best == nil {
		return nil, nil
	}
	at, err := b.locate(ctx, best, x)
	return &at, err
}

// buildSection keeps x at a root. The polynomials keep their signs there by theorem
// 3. One that must keep its order is delineable as well, so that the section is one
// of its own roots, on which theorem 1 gives the order.
func (b *builder) buildSection(ctx context.Context, section position, regular, ordered []*Poly, x mpoly.Var) error {
	b.addBound(section, x, formula.Equal, section.passed+1)
	for _, p := range append(ordered, section.poly) {
		if err := b.delineate(ctx, p, x); err != nil {
			return err
		}
	}
	for _, p := range regular {
		if err := b.keepApart(ctx, section.poly, p, x); err != nil {
			return err
		}
	}
	return nil
}

// buildSector keeps x between the nearest roots. Every polynomial is delineable, and
// by theorem 2 its roots stay on their side of those two, so it has none between them.
func (b *builder) buildSector(ctx context.Context, regular []*Poly, x mpoly.Var) error {
	var withRootBelow, withRootAbove []position
	for _, p := range regular {
		at, err := b.locate(ctx, p, x)
		if err == nil {
			err = b.delineate(ctx, p, x)
		}
		if err != nil {
			return err
		}
		if at.passed > 0 {
			withRootBelow = append(withRootBelow, at)
		}
		if at.passed < len(at.Roots) {
			withRootAbove = append(withRootAbove, at)
		}
	}
	lower, err := b.buildSide(ctx, withRootBelow, x, below)
	if err != nil {
		return err
	}
	upper, err := b.buildSide(ctx, withRootAbove, x, above)
	if err != nil || lower == nil || upper == nil {
		return err
	}
	return b.keepApart(ctx, lower, upper, x)
}

// buildSide bounds x by the nearest root on one side, keeps the other roots on that
// side beyond it, and returns its polynomial. That is nil if there is no root.
func (b *builder) buildSide(ctx context.Context, positions []position, x mpoly.Var, side int) (*Poly, error) {
	if len(positions) == 0 {
		return nil, nil
	}
	index := func(at position) int { return at.passed + (side-1)/2 } // of its nearest root on that side
	nearest := positions[0]
	for _, at := range positions[1:] {
		order, err := b.Values.Compare(ctx, at.Roots[index(at)], nearest.Roots[index(nearest)])
		if err != nil {
			return nil, err
		}
		if order == -side || order == 0 && compareCost(at.poly, nearest.poly, x) < 0 {
			nearest = at
		}
	}
	b.addBound(nearest, x, formula.OfSign(-side), index(nearest)+1)
	for _, at := range positions {
		if err := b.keepApart(ctx, nearest.poly, at.poly, x); err != nil {
			return nil, err
		}
	}
	return nearest.poly, nil
}

// addBound adds the condition that x has a relation to a root of a delineable
// polynomial. If the polynomial has its present sign on just one root or between
// just two, that sign says as much, and may be an atom of the formula itself.
func (b *builder) addBound(at position, x mpoly.Var, relation formula.Relation, root int) {
	sign, places := 0, len(at.Roots)
	if !at.onRoot {
		sign, places = at.Signs[at.passed], 0
		for _, other := range at.Signs {
			if other == sign {
				places++
			}
		}
	}
	c := Constraint{Poly: at.poly, Relation: relation, Root: root, Var: x}
	if places == 1 {
		c = Constraint{Poly: at.poly, Relation: formula.OfSign(sign)}
	}
	if !slices.Contains(b.conditions, c) {
		b.conditions = append(b.conditions, c)
	}
}
