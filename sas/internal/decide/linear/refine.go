package linear

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// Refine returns a solution of f, or nil if it proves that there is none.
//
// Whenever the relaxation has a wrong product it adds clauses, true of all reals,
// that rule those values out: incremental linearization (Cimatti, Griggio, Irfan,
// Roveri and Sebastiani, 2018). Rules of signs come before tangent planes.
func Refine(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	s, err := newSolver(ctx, f)
	if err != nil {
		return nil, err
	}
	_, err = s.search.Solve(ctx, refining{s})
	return s.witness, err
}

// refining is the theory that corrects wrong products.
type refining struct{ *solver }

// Decide implements cdcl.Theory.
func (r refining) Decide(ctx context.Context, options []cdcl.Lit) (cdcl.Lit, error) {
	if len(options) > 0 {
		return r.choose(options), nil
	}
	c, failing, err := r.inspect(ctx)
	if err != nil || len(failing) == 0 {
		return cdcl.None, err
	}
	wrong, lemmas := r.wrongProducts(c, failing), 0
	for _, p := range wrong {
		if c.relaxed[p.v].Sign() != c.relaxed[p.x].Sign()*c.relaxed[p.y].Sign() {
			r.addSigns(p)
			lemmas++
		}
	}
	if lemmas == 0 {
		for _, p := range wrong {
			if err := work.Spend(ctx, 8*c.relaxed[p.v].Cost()); err != nil {
				return cdcl.None, err
			}
			r.cutOff(p, c)
		}
	}
	if len(wrong) == 0 {
		return cdcl.None, &work.FaultError{Message: "an atom fails though its products are right"}
	}
	return cdcl.None, work.Spend(ctx, 30_000*int64(len(wrong)))
}

// wrongProducts returns those in the atoms, or in their products, that differ from
// the product of their factors' values.
func (s *solver) wrongProducts(c candidate, atoms []formula.Ref) []product {
	var pending []simplex.Var
	for _, r := range atoms {
		for _, term := range s.sums[r].terms {
			pending = append(pending, term.Var)
		}
	}
	var wrong []product
	seen := map[simplex.Var]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		p, isProduct := s.byVar[pending[0]]
		if !isProduct || seen[p.v] {
			continue
		}
		seen[p.v] = true
		pending = append(pending, p.x, p.y)
		if c.relaxed[p.v].Cmp(c.relaxed[p.x].Mul(c.relaxed[p.y])) != 0 {
			wrong = append(wrong, p)
		}
	}
	return wrong
}

// addSigns says that the sign of a product is the product of the signs.
func (s *solver) addSigns(p product) {
	var zero simplex.Number
	xBelow, xAbove := s.differs(offset(p.x, zero))
	yBelow, yAbove := s.differs(offset(p.y, zero))
	below, above := s.differs(offset(p.v, zero))
	s.require(xAbove.Not(), yAbove.Not(), above)
	s.require(xBelow.Not(), yBelow.Not(), above)
	if p.x == p.y {
		s.require(below.Not())
		s.require(xBelow, xAbove, above.Not())
		return
	}
	s.require(xAbove.Not(), yBelow.Not(), below)
	s.require(xBelow.Not(), yAbove.Not(), below)
	s.addTangent(p, zero, zero)
}

// addTangent compares a product with its tangent plane at (a, b). Their difference
// is (x-a)(y-b), whose sign follows from those of its factors.
func (s *solver) addTangent(p product, a, b simplex.Number) {
	difference := sum{constant: a.Mul(b), terms: []simplex.Term{
		{Var: p.v, Coefficient: one}, {Var: p.x, Coefficient: b.Neg()}, {Var: p.y, Coefficient: a.Neg()},
	}}
	notBelow := s.compare(difference, formula.GreaterEqual)
	if p.x == p.y && a.Cmp(b) == 0 {
		s.require(notBelow)
		return
	}
	notAbove := s.compare(difference, formula.LessEqual)
	xBelow, xAbove := s.differs(offset(p.x, a))
	yBelow, yAbove := s.differs(offset(p.y, b))
	s.require(xBelow, yBelow, notBelow)
	s.require(xAbove, yAbove, notBelow)
	s.require(xBelow, yAbove, notAbove)
	s.require(xAbove, yBelow, notAbove)
}

// cutOff adds a tangent plane that the candidate's wrong product violates. It takes
// the simplest point that serves: a bound of each factor, or else a point of the
// coarsest grid. The plane at (a, b) serves if (x-a)(y-b) is nearer to zero than the
// error, and has the opposite sign or is zero.
func (s *solver) cutOff(p product, c candidate) {
	x, y := c.relaxed[p.x], c.relaxed[p.y]
	excess := c.relaxed[p.v].Sub(x.Mul(y))
	tryAll := func(as, bs []simplex.Number) bool {
		for _, a := range as {
			for _, b := range bs {
				gap := x.Sub(a).Mul(y.Sub(b))
				if gap.Sign() != excess.Sign() && gap.Add(excess).Sign() == excess.Sign() {
					s.addTangent(p, a, b)
					return true
				}
			}
		}
		return false
	}
	if tryAll(s.bounds(p.x), s.bounds(p.y)) {
		return
	}
	for bits := uint(0); !tryAll(neighbours(x, bits), neighbours(y, bits)); {
		bits += 1 + bits/2
	}
}

// bounds returns the present bounds of v.
func (s *solver) bounds(v simplex.Var) []simplex.Number {
	var found []simplex.Number
	for _, side := range []simplex.Side{simplex.Lower, simplex.Upper} {
		if b := s.tableau.Bound(v, side); b.Reason != cdcl.None {
			found = append(found, b.Value.Real)
		}
	}
	return found
}

// neighbours returns the multiples of 2^-bits next below or at x, and next above it.
func neighbours(x simplex.Number, bits uint) []simplex.Number {
	r, scale := x.Rat(), new(big.Int).Lsh(big.NewInt(1), bits)
	steps := new(big.Int).Lsh(r.Num(), bits)
	below := simplex.FromRat(new(big.Rat).SetFrac(steps.Div(steps, r.Denom()), scale))
	return []simplex.Number{below, simplex.FromRat(new(big.Rat).SetFrac(steps.Add(steps, big.NewInt(1)), scale))}
}
