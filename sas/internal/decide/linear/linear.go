// Package linear decides formulas by exact linear arithmetic, under a search for
// Boolean values.
//
// Each monomial of degree two or more is a product of two smaller ones, and stands
// as an unknown of its own. That relaxes the formula, and every clause that is added
// later holds for all reals with their true products. So if the search fails, the
// formula has no solution. If it succeeds, the values of the formula's own unknowns
// are tried, and where they fail it is a product that was wrong.
//
// For a linear formula both [Refine] and [Pin] are complete. For others they may run
// until their context ends, or give up when their numbers grow too long.
package linear

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A solver holds the relaxation of one formula. The unknowns of its graph are the
// first variables of the tableau.
type solver struct {
	*arithmetic
	*monomials
	formula formula.Formula
	form    normal.Form[formula.Ref]
	sums    map[formula.Ref]sum      // by atom
	lits    map[formula.Ref]cdcl.Lit // implies the formula
	witness *witness.Witness         // once it is found

	pinned    map[cdcl.Lit]bool                // the equations x = value whose products are stated
	mentioned map[simplex.Var][]simplex.Number // the values of such equations in the formula
}

func newSolver(ctx context.Context, f formula.Formula) (*solver, error) {
	if err := work.Spend(ctx, 4*f.PassCost()); err != nil {
		return nil, err
	}
	s := &solver{
		arithmetic: newArithmetic(), formula: f, form: normal.Of(f),
		sums: map[formula.Ref]sum{}, lits: map[formula.Ref]cdcl.Lit{},
		pinned: map[cdcl.Lit]bool{}, mentioned: map[simplex.Var][]simplex.Number{},
	}
	s.monomials = newMonomials(&s.tableau, f)
	for _, r := range f.Nodes() {
		if f.Graph.Kind(r) != formula.KindAtom {
			continue
		}
		atom := f.Graph.Atom(r)
		if err := work.Spend(ctx, 5000+1000*int64(atom.Poly.Len())*int64(min(len(atom.Unknowns), atom.Poly.TotalDegree()))); err != nil {
			return nil, err
		}
		s.sums[r] = s.linearize(atom)
	}
	for _, clause := range f.Clauses() {
		var lits []cdcl.Lit
		for _, r := range clause {
			lits = append(lits, s.literals(r)...)
		}
		s.require(lits...)
	}
	s.pinMentioned()
	return s, nil
}

// literals returns one or two literals, each of which implies r. Wherever r holds,
// one of them may be true.
func (s *solver) literals(r formula.Ref) []cdcl.Lit {
	if s.formula.Graph.Kind(r) != formula.KindAtom {
		if _, known := s.lits[r]; !known {
			lit := s.newLit()
			s.lits[r], s.lits[r.Not()] = lit, lit.Not()
		}
		return []cdcl.Lit{s.lits[r]}
	}
	relation := s.formula.Graph.Relation(r)
	if relation == formula.NotEqual {
		below, above := s.differs(s.sums[r.Node()])
		return []cdcl.Lit{below, above}
	}
	if _, known := s.lits[r]; !known {
		s.lits[r] = s.compare(s.sums[r.Node()], relation)
	}
	return []cdcl.Lit{s.lits[r]}
}

// pinMentioned pins each unknown at the values that the formula sets it equal to.
func (s *solver) pinMentioned() {
	for _, r := range s.form.Leaves {
		if x, value, ok := s.assignment(r); ok {
			s.pin(x, value)
			s.mentioned[x] = append(s.mentioned[x], value)
		}
	}
}

// assignment returns the two sides of r if it is an equation x = value.
func (s *solver) assignment(r formula.Ref) (x simplex.Var, value simplex.Number, ok bool) {
	left := s.sums[r]
	if len(left.terms) != 1 || s.formula.Graph.Relation(r) != formula.Equal {
		return 0, value, false
	}
	return left.terms[0].Var, left.constant.Mul(left.terms[0].Coefficient.Inverse()).Neg(), true
}

// A candidate is a solution of the relaxation.
type candidate struct {
	relaxed map[simplex.Var]simplex.Number // the values of the unknowns and monomials
	exact   map[simplex.Var]simplex.Number // the same, with the true products
}

// maxProductCost is that of a number of about 50,000 digits. One operation on longer
// ones would hold up an interruption.
const maxProductCost = 1 << 25

var errTooLong = errors.New("the value of a product has too many digits")

// inspect is called when all literals have values. It sets s.witness if the
// unknowns' values solve the formula. Otherwise it returns them, and the atoms on
// which the relaxation relies though they fail.
func (s *solver) inspect(ctx context.Context) (c candidate, failing []formula.Ref, err error) {
	c = candidate{map[simplex.Var]simplex.Number{}, map[simplex.Var]simplex.Number{}}
	delta, meter := s.tableau.Delta(), work.NewMeter(ctx)
	for x := range simplex.Var(s.unknowns) {
		c.relaxed[x] = s.tableau.Value(x).At(delta)
		c.exact[x] = c.relaxed[x]
	}
	for _, p := range s.products {
		c.relaxed[p.v] = s.tableau.Value(p.v).At(delta)
		c.exact[p.v] = c.exact[p.x].Mul(c.exact[p.y])
		cost := c.exact[p.v].Cost()
		if cost > maxProductCost {
			return c, nil, errTooLong
		}
		if err := meter.Spend(200 + 2*cost); err != nil {
			return c, nil, err
		}
	}
	// A leaf costs nothing if it holds, and less if the relaxation has it than if not.
	const misled, unchosen = 1, 1 << 40
	costs := make([]float64, len(s.form.Leaves))
	for i, r := range s.form.Leaves {
		switch {
		case s.holds(r, c.exact, meter):
		case s.holds(r, c.relaxed, meter):
			costs[i] = misled
		default:
			costs[i] = unchosen
		}
	}
	if err := cmp.Or(meter.Flush(), work.Spend(ctx, 100*int64(s.unknowns)+30*int64(len(s.form.Nodes)))); err != nil {
		return c, nil, err
	}
	for _, i := range s.form.Cheapest(s.form.Costs(costs, nil)) {
		if costs[i] > 0 {
			failing = append(failing, s.form.Leaves[i].Node())
		}
	}
	if len(failing) == 0 {
		s.witness = s.witnessAt(c)
	}
	return c, failing, nil
}

// holds evaluates a leaf, and pays for that. The result means nothing once the
// meter has returned an error.
func (s *solver) holds(r formula.Ref, values map[simplex.Var]simplex.Number, meter *work.Meter) bool {
	if s.formula.Graph.Kind(r) == formula.KindBool {
		return s.isTrue(r.Node()) != r.Negated()
	}
	left := s.sums[r.Node()]
	total := left.constant
	for _, term := range left.terms {
		total = total.Add(term.Coefficient.Mul(values[term.Var]))
		if meter.Spend(20+total.Cost()) != nil {
			return false
		}
	}
	return s.formula.Graph.Relation(r).Holds(total.Sign())
}

// isTrue returns the value of a Boolean variable, which is false if no clause holds it.
func (s *solver) isTrue(variable formula.Ref) bool {
	lit, known := s.lits[variable]
	return known && s.search.IsTrue(lit)
}

func (s *solver) witnessAt(c candidate) *witness.Witness {
	g := s.formula.Graph
	values := make([]*big.Rat, s.unknowns)
	for x := range values {
		values[x] = c.exact[simplex.Var(x)].Rat()
	}
	w := &witness.Witness{Point: algebraic.Rational(g.Unknowns(), values), Bools: make([]bool, g.Bools())}
	for _, r := range s.form.Leaves {
		if g.Kind(r) == formula.KindBool {
			w.Bools[g.BoolIndex(r)] = s.isTrue(r.Node())
		}
	}
	return w
}
