package cell

// This file explains the clashes whose cause is a few signs. Those hold on a far
// larger region than a cell, which need not be connected, and cost no projection.
// Throughout, the leading coefficients that vanish at the values are required to
// vanish, so a polynomial equals its reductum.

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// signConditions collects conditions on the signs of polynomials.
type signConditions struct {
	*clash
	conditions []Constraint
}

// bySigns explains a clash by signs, or reports that it is not of such a kind.
func (c *clash) bySigns(ctx context.Context) (conditions []Constraint, ok bool, err error) {
	if slices.ContainsFunc(c.core, func(i int) bool { return c.constraints[i].Root > 0 }) {
		return nil, false, nil
	}
	s, highest := signConditions{clash: c}, slices.Max(c.degrees)
	switch first := c.core[0]; {
	case len(c.core) == 1 && c.degrees[first] <= 0:
		err = s.freeOfX(ctx, first)
	case len(c.core) == 1 && c.degrees[first] == 2:
		err = s.definite(ctx, first)
	case len(c.core) == 2 && c.equation >= 0 && c.degrees[c.equation] == 1:
		err = s.substitute(ctx, c.core[0]+c.core[1]-c.equation)
	case c.equation >= 0 && c.degrees[c.equation] == 2 && c.SolvesQuadratics:
		err = s.failAtRoots(ctx)
	case highest == 1, highest == 2 && c.SolvesQuadratics:
		err = s.orderRoots(ctx)
	default:
		return nil, false, nil
	}
	return s.conditions, true, err
}

// truncate requires the coefficients of a constraint's polynomial above a degree
// to vanish. It returns the rest, and the coefficient of that degree with its sign.
func (s *signConditions) truncate(ctx context.Context, index, degree int) (rest, lead *Poly, sign int, err error) {
	p := s.constraints[index].Poly
	coeffs := s.coeffs(p, s.x)
	for _, c := range coeffs[degree+1:] {
		if err := s.require(ctx, c, formula.Equal); err != nil {
			return nil, nil, 0, err
		}
	}
	sign, err = s.Sign(ctx, coeffs[degree])
	return s.reductum(p, s.x, degree), coeffs[degree], sign, err
}

// freeOfX explains a constraint that x has dropped out of, and that fails.
func (s *signConditions) freeOfX(ctx context.Context, index int) error {
	rest, _, _, err := s.truncate(ctx, index, 0)
	if err != nil {
		return err
	}
	return s.require(ctx, rest, s.constraints[index].Relation.Not())
}

// definite explains a quadratic constraint that fails for every x. With a negative
// discriminant the polynomial has the sign of its leading coefficient, and with a
// zero one it has that sign or none.
func (s *signConditions) definite(ctx context.Context, index int) error {
	p, lead, sign, err := s.truncate(ctx, index, 2)
	if err != nil {
		return err
	}
	discriminant, err := s.discriminant(ctx, p, s.x)
	if err != nil {
		return err
	}
	relation, negative := s.constraints[index].Relation, formula.LessEqual
	if relation.Holds(0) {
		negative = formula.Less
	}
	if relation != formula.Equal {
		if err := s.require(ctx, lead, formula.OfSign(sign)); err != nil {
			return err
		}
	}
	return s.require(ctx, discriminant, negative)
}

// substitute explains a constraint on q that fails at the root r of the linear
// equation a*x + b = 0. Their resultant is a^deg(q) * q(r).
func (s *signConditions) substitute(ctx context.Context, other int) error {
	equation, lead, leadSign, err := s.truncate(ctx, s.equation, 1)
	if err != nil {
		return err
	}
	q, fails := s.constraints[other].Poly, s.constraints[other].Relation.Not()
	resultant, sign, err := s.resultant(ctx, equation, q, s.x)
	if err != nil {
		return err
	}
	leadRelation := formula.NotEqual
	if q.Degree(s.x)%2 == 1 && fails != fails.Mirror() {
		leadRelation, sign = formula.OfSign(leadSign), sign*leadSign
	}
	if err := s.require(ctx, lead, leadRelation); err != nil {
		return err
	}
	return s.require(ctx, resultant, scaled(fails, sign))
}

// scaled returns the relation that sign*y has where y has the given one.
func scaled(relation formula.Relation, sign int) formula.Relation {
	if sign < 0 {
		return relation.Mirror()
	}
	return relation
}

// require adds conditions on the factors of p that hold at the values and imply
// "p relation 0", which holds there too.
func (s *signConditions) require(ctx context.Context, p *Poly, relation formula.Relation) error {
	factors, err := s.factors(ctx, p)
	if err != nil {
		return err
	}
	if len(factors) == 1 && factors[0].Odd {
		s.add(factors[0].Poly, scaled(relation, p.LeadingSign()))
		return nil
	}
	vanishing, err := s.vanishingFactor(ctx, factors)
	if err != nil || vanishing != nil {
		s.add(vanishing, formula.Equal)
		return err
	}
	for _, f := range factors {
		sign, err := s.Sign(ctx, f.Poly)
		if err != nil {
			return err
		}
		allowed := formula.OfSign(sign)
		if !f.Odd || relation&formula.NotEqual == formula.NotEqual {
			allowed = formula.NotEqual
		}
		s.add(f.Poly, allowed|relation&formula.Equal)
	}
	return nil
}

func (s *signConditions) add(p *Poly, relation formula.Relation) {
	c := Constraint{Poly: p, Relation: relation}
	if relation != formula.Always && !slices.Contains(s.conditions, c) {
		s.conditions = append(s.conditions, c)
	}
}

// vanishingFactor returns the simplest factor that vanishes at the values, or nil.
func (t *Table) vanishingFactor(ctx context.Context, factors []Factor) (*Poly, error) {
	var best *Poly
	for _, f := range factors {
		sign, err := t.Sign(ctx, f.Poly)
		if err != nil {
			return nil, err
		}
		if sign == 0 && (best == nil || compareCost(f.Poly, best, mpoly.NoVar) < 0) {
			best = f.Poly
		}
	}
	return best, nil
}
