package cell

// This file explains by signs a clash among constraints of degree at most two in x,
// or with a quadratic equation. It is virtual substitution (Weispfenning, 1997),
// of which only the case that holds at the values is written out.
//
// Each function adds conditions that imply its claim wherever the roots that it is
// given are real. It reports false if the claim fails at the values.

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A branch is a root of a linear or quadratic polynomial in x, whose leading
// coefficient is required to keep its sign.
type branch struct {
	poly     *Poly
	leadSign int
	side     int // of a quadratic's vertex: below or above; 0 if poly is linear
}

var errFalseClaim = errors.New("cell: signs contradict the order of the roots")

// branches returns the distinct real roots of a constraint's polynomial, of degree 1
// or 2 at the values, both as numbers and as branches. If mustExist is set they are
// required to stay real; two may still merge.
func (s *signConditions) branches(ctx context.Context, index int, mustExist bool) ([]*algebraic.Number, []branch, error) {
	fibre, err := s.fibre(ctx, s.constraints[index].Poly, s.x)
	if err != nil {
		return nil, nil, err
	}
	p, lead, leadSign, err := s.truncate(ctx, index, fibre.Degree)
	if err == nil {
		err = s.require(ctx, lead, formula.OfSign(leadSign))
	}
	if err != nil || fibre.Degree == 1 {
		return fibre.Roots, []branch{{p, leadSign, 0}}, err
	}
	branches, relation := []branch{{p, leadSign, below}, {p, leadSign, above}}, formula.GreaterEqual
	if len(fibre.Roots) == 1 {
		branches, relation = []branch{{s.derivative(p, s.x), leadSign, 0}}, formula.LessEqual
		if mustExist {
			relation = formula.Equal
		}
	} else if !mustExist {
		return fibre.Roots, branches, nil
	}
	discriminant, err := s.discriminant(ctx, p, s.x)
	if err != nil {
		return nil, nil, err
	}
	return fibre.Roots, branches, s.require(ctx, discriminant, relation)
}

// orderRoots explains a chain of linear and quadratic constraints. The signs of the
// leading coefficients fix which spans between its roots each rules out, and the
// order of the roots says that each link reaches the next. For linear constraints
// this is the elimination of Fourier and Motzkin.
func (s *signConditions) orderRoots(ctx context.Context) error {
	var end branch // of the link before
	for k, l := range s.chain {
		roots, branches, err := s.branches(ctx, l.index, true)
		if err != nil {
			return err
		}
		if k > 0 {
			reaches := formula.GreaterEqual
			if s.chain[k-1].hi.side < l.lo.side { // neither link holds its end
				reaches = formula.Greater
			}
			start := branches[slices.Index(roots, l.lo.number)]
			if err := certain(s.compare(ctx, end, start, reaches)); err != nil {
				return err
			}
		}
		if l.hi != plusInfinity {
			end = branches[slices.Index(roots, l.hi.number)]
		}
	}
	return nil
}

// failAtRoots explains a quadratic equation at each of whose roots another constraint fails.
func (s *signConditions) failAtRoots(ctx context.Context) error {
	_, branches, err := s.branches(ctx, s.equation, false)
	if err != nil {
		return err
	}
	for _, root := range branches {
		var attempts []attempt
		for _, i := range s.core {
			if c := s.constraints[i]; i != s.equation {
				attempts = append(attempts, func() (bool, error) { return s.signAt(ctx, c.Poly, root, c.Relation.Not()) })
			}
		}
		if err := certain(s.firstOf(attempts...)); err != nil {
			return err
		}
	}
	return nil
}

func certain(holds bool, err error) error {
	if err == nil && !holds {
		return errFalseClaim
	}
	return err
}

// An attempt adds the conditions for a claim, or reports that it fails at the values.
type attempt func() (bool, error)

// firstOf keeps the conditions of the first attempt that succeeds.
func (s *signConditions) firstOf(attempts ...attempt) (bool, error) {
	for _, try := range attempts {
		before := len(s.conditions)
		if holds, err := try(); holds || err != nil {
			return holds, err
		}
		s.conditions = s.conditions[:before]
	}
	return false, nil
}

// claim claims "p relation 0", for p without x.
func (s *signConditions) claim(ctx context.Context, p *Poly, relation formula.Relation) (bool, error) {
	sign, err := s.Sign(ctx, p)
	if err != nil || !relation.Holds(sign) {
		return false, err
	}
	return true, s.require(ctx, p, relation)
}

// compare claims "u - r relation 0".
//
// Let r be the upper root of p, with a positive leading coefficient. Then u is above
// r if p(u) and p'(u) are both positive, and below r if either is negative. With weak
// inequalities the same holds weakly. The other cases follow by symmetry.
func (s *signConditions) compare(ctx context.Context, u, r branch, relation formula.Relation) (bool, error) {
	if r.side == 0 {
		return s.signAt(ctx, r.poly, u, scaled(relation, r.leadSign))
	}
	outwards := scaled(relation, r.side)
	value := func() (bool, error) { return s.signAt(ctx, r.poly, u, scaled(outwards, r.leadSign)) }
	slopeRelation := outwards
	switch outwards {
	case formula.Equal:
		slopeRelation = formula.GreaterEqual
	case formula.NotEqual:
		slopeRelation = formula.Less
	}
	slope := func() (bool, error) {
		return s.signAt(ctx, s.derivative(r.poly, s.x), u, scaled(slopeRelation, r.leadSign*r.side))
	}
	if outwards.Holds(-1) {
		return s.firstOf(value, slope)
	}
	if holds, err := value(); !holds || err != nil {
		return false, err
	}
	return slope()
}

// signAt claims "f(r) relation 0".
func (s *signConditions) signAt(ctx context.Context, f *Poly, r branch, relation formula.Relation) (bool, error) {
	degree := f.Degree(s.x)
	if degree <= 0 {
		return s.claim(ctx, f, relation)
	}
	if r.side == 0 { // the resultant is f(r) times the leading coefficient to the degree of f
		resultant, sign, err := s.resultant(ctx, r.poly, f, s.x)
		if err != nil {
			return false, err
		}
		return s.claim(ctx, resultant, scaled(relation, sign*power(r.leadSign, degree)))
	}
	if degree > 1 {
		remainder, err := s.remainder(ctx, f, r.poly, s.x)
		if err != nil {
			return false, err
		}
		return s.signAt(ctx, remainder, r, scaled(relation, power(r.leadSign, degree-1)))
	}
	coeffs := s.coeffs(f, s.x)
	slope, err := s.Sign(ctx, coeffs[1])
	if err == nil {
		err = s.require(ctx, coeffs[1], formula.OfSign(slope))
	}
	switch {
	case err != nil:
		return false, err
	case slope == 0:
		return s.claim(ctx, coeffs[0], relation)
	}
	return s.compare(ctx, branch{f, slope, 0}, r, scaled(relation, -slope))
}

// power returns sign^n for a sign that is not zero.
func power(sign, n int) int {
	if n%2 == 0 {
		return 1
	}
	return sign
}

func (t *Table) derivative(p *Poly, x mpoly.Var) *Poly {
	v := p.view(x)
	if v.derivative == nil {
		v.derivative = t.intern(p.Derivative(x))
	}
	return v.derivative
}

// remainder returns the pseudo-remainder of p by q in x.
func (t *Table) remainder(ctx context.Context, p, q *Poly, x mpoly.Var) (*Poly, error) {
	r, ok := t.remainders[pair{p, q, x}]
	if !ok {
		found, err := mpoly.PseudoRemainder(ctx, p.Poly, q.Poly, x)
		if err != nil {
			return nil, err
		}
		r = t.intern(found)
		t.remainders[pair{p, q, x}] = r
	}
	return r, nil
}
