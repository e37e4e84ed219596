package nlsat

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/cell"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A search is one attempt at a problem. It is the theory of its solver.
//
// The solver's first variables are markers, one for each real unknown and with its
// number. To decide a marker is to give the unknown a value.
type search struct {
	problem  *problem
	strategy strategy
	solver   *cdcl.Solver
	table    *cell.Table
	unknowns []unknown
	nodes    []cdcl.Var // for the nodes of the problem that are in use
	atoms    []*atom    // by variable; nil for one that is no atom
	byPoly   []*family  // by the ID of the polynomial
	changes  []change
	forced   []mpoly.Var // unknowns that were lately left finitely many values
	unpaid   int64       // work not yet passed to work.Spend
	kept     int64       // bytes passed to work.Keep
	patience int64       // see explainPatiently
	random   rand.PCG
}

// An unknown is the state of a real unknown.
type unknown struct {
	families []*family         // those in which it occurs
	bounds   []bound           // the true literals in which it is the last without a value
	level    int               // at which it got its value
	last     *algebraic.Number // its last rational value
}

// A bound is a literal that restricts an unknown.
type bound struct {
	literal  cdcl.Lit
	feasible cell.Set // what it and the bounds before it leave
}

// A family is the atoms of one polynomial.
type family struct {
	poly    *cell.Poly
	atoms   []*atom
	missing int       // the number of its unknowns without a value
	rewards []float64 // for each of its unknowns, when it takes part in a conflict
}

// An atom is a constraint and the variable that is true if it holds.
type atom struct {
	constraint cell.Constraint // with a relation of one sign, and false if its root is absent
	variable   cdcl.Var
	family     *family
}

// A change is a step to undo: x got a value, or else a bound.
type change struct {
	level    int
	x        mpoly.Var
	assigned bool
}

func newSearch(ctx context.Context, p *problem, st strategy) (*search, error) {
	s := &search{
		problem:  p,
		strategy: st,
		patience: st.patience,
		solver:   &cdcl.Solver{RestartUnit: st.restartUnit},
		table:    cell.NewTable(len(p.names)),
		unknowns: make([]unknown, len(p.names)),
		nodes:    make([]cdcl.Var, p.nodes),
	}
	s.table.SolvesQuadratics = st.quadratics
	for range p.names {
		s.newVar(st.dynamic)
	}
	for rank, x := range st.order {
		s.solver.Bump(cdcl.Var(x), 1/float64(rank+2))
	}
	isKnown := make([]bool, p.nodes)
	for _, input := range p.atoms {
		if err := ctx.Err(); err != nil {
			return s, err
		}
		c := cell.Constraint{Poly: s.table.Irreducible(input.poly), Relation: input.relation}
		s.nodes[input.node.Index()], isKnown[input.node.Index()] = s.literal(c).Var(), true
	}
	for _, f := range s.byPoly {
		s.relateSigns(f)
	}
	for _, r := range p.bools {
		s.nodes[r.Index()], isKnown[r.Index()] = s.newVar(true), true
	}
	for _, clause := range p.clauses {
		literals := make([]cdcl.Lit, len(clause))
		for i, r := range clause {
			if !isKnown[r.Index()] {
				s.nodes[r.Index()], isKnown[r.Index()] = s.newVar(true), true
			}
			literals[i] = s.nodeLiteral(r)
		}
		s.solver.AddClause(literals...)
	}
	return s, work.Spend(ctx, 200*int64(len(p.names))+1500*int64(len(p.atoms))+300*int64(len(p.clauses)))
}

func (s *search) nodeLiteral(r formula.Ref) cdcl.Lit { return s.nodes[r.Index()].Lit(!r.Negated()) }

// relateSigns adds the clauses that say that a polynomial has exactly one sign.
func (s *search) relateSigns(f *family) {
	var some []cdcl.Lit
	for _, a := range f.atoms {
		for _, other := range some {
			s.solver.AddClause(a.variable.Lit(false), other.Not())
		}
		some = append(some, a.variable.Lit(true))
	}
	if len(some) == 3 {
		s.solver.AddClause(some...)
	}
}

// newVar returns a new variable, which the solver may propose if it is active.
func (s *search) newVar(active bool) cdcl.Var {
	s.atoms = append(s.atoms, nil)
	if active {
		return s.solver.NewVar()
	}
	return s.solver.NewPassiveVar()
}

// literal returns the literal that is true where c holds, and makes its atom if that
// is new. Atoms are passive: what no clause forces is left to the values.
func (s *search) literal(c cell.Constraint) cdcl.Lit {
	positive := c.Relation == formula.Less || c.Relation == formula.Equal || c.Relation == formula.Greater
	if !positive {
		c = c.Not()
	}
	f := s.family(c.Poly)
	for _, a := range f.atoms {
		if a.constraint == c {
			return a.variable.Lit(positive)
		}
	}
	a := &atom{constraint: c, variable: s.newVar(false), family: f}
	s.atoms[a.variable], f.atoms = a, append(f.atoms, a)
	return a.variable.Lit(positive)
}

func (s *search) family(p *cell.Poly) *family {
	for len(s.byPoly) <= p.ID {
		s.byPoly = append(s.byPoly, nil)
	}
	if s.byPoly[p.ID] == nil {
		f := &family{poly: p}
		for _, degree := range p.Degrees {
			u := &s.unknowns[degree.Var]
			u.families = append(u.families, f)
			if s.table.Values.Value(degree.Var) == nil {
				f.missing++
			}
		}
		s.byPoly[p.ID] = f
	}
	return s.byPoly[p.ID]
}

// constraint returns what the literal of an atom says.
func (s *search) constraint(l cdcl.Lit) cell.Constraint {
	c := s.atoms[l.Var()].constraint
	if l.Negated() {
		return c.Not()
	}
	return c
}

// run returns a model, or nil if there is none.
func (s *search) run(ctx context.Context) (*Model, error) {
	found, err := s.solver.Solve(ctx, s)
	for errors.Is(err, errImpatient) {
		found, err = s.solver.Solve(ctx, s)
	}
	if !found {
		return nil, err
	}
	m := &Model{Point: s.table.Values.Point(s.problem.names), Bools: make([]bool, len(s.problem.bools))}
	for i, r := range s.problem.bools {
		m.Bools[i] = s.solver.IsTrue(s.nodeLiteral(r))
	}
	return m, nil
}
