package nlsat

// This file keeps the real unknowns in step with the literals. An atom whose
// unknowns all have values is evaluated. A literal that is set while one unknown
// lacks a value bounds that unknown, whose value will satisfy all its bounds. So an
// atom is never set against its value.
//
// An atom about a root in x takes part only if x is the last of its unknowns to get
// a value. Otherwise it is a mere Boolean variable. That is safe, because such atoms
// occur only in clauses that hold at every point, never in the problem's own.

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/cell"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// Propagate implements cdcl.Theory.
func (s *search) Propagate(ctx context.Context) (conflict []cdcl.Lit, err error) {
	for conflict == nil && err == nil {
		l := s.solver.Next()
		if l == cdcl.None {
			return nil, s.pay(ctx)
		}
		if int(l.Var()) < len(s.unknowns) {
			conflict, err = s.assign(ctx, mpoly.Var(l.Var()))
		} else if a := s.atoms[l.Var()]; a != nil && a.family.missing == 1 {
			conflict, err = s.restrict(ctx, l)
		}
	}
	return conflict, err
}

// pay passes on the cost of small steps, and the growth of the table, once it is worth a call.
func (s *search) pay(ctx context.Context) error {
	const payAbove = 20_000
	if s.unpaid < payAbove {
		return nil
	}
	units, bytes := s.unpaid, s.table.Bytes()-s.kept
	s.unpaid, s.kept = 0, s.table.Bytes()
	if err := work.Keep(ctx, bytes); err != nil {
		return err
	}
	return work.Spend(ctx, units)
}

// feasible returns the values that the bounds of x leave.
func (s *search) feasible(x mpoly.Var) cell.Set {
	bounds := s.unknowns[x].bounds
	if len(bounds) == 0 {
		return cell.Everything()
	}
	return bounds[len(bounds)-1].feasible
}

// assign gives x a value and draws the consequences.
func (s *search) assign(ctx context.Context, x mpoly.Var) (conflict []cdcl.Lit, err error) {
	value, err := s.chooseValue(ctx, x)
	if err == nil {
		err = s.table.Values.Push(ctx, x, value)
	}
	if err != nil {
		return nil, err
	}
	u := &s.unknowns[x]
	u.level, s.table.Equations[x] = s.solver.Level(), s.lastingEquation(x)
	if value.Rat() != nil {
		u.last = value
	}
	s.changes = append(s.changes, change{level: u.level, x: x, assigned: true})
	for _, f := range u.families {
		f.missing--
	}
	s.unpaid += 1000 + 60*int64(len(u.families))
	for _, f := range u.families {
		if f.missing > 0 {
			continue
		}
		if err := s.evaluate(ctx, f, x); err != nil {
			return nil, err
		}
	}
	for _, f := range u.families {
		if f.missing != 1 {
			continue
		}
		for _, a := range f.atoms {
			if !s.solver.IsSet(a.variable) {
				continue
			}
			conflict, err = s.restrict(ctx, s.trueLiteral(a))
			if conflict != nil || err != nil {
				return conflict, err
			}
		}
	}
	return nil, nil
}

func (s *search) trueLiteral(a *atom) cdcl.Lit {
	return a.variable.Lit(s.solver.IsTrue(a.variable.Lit(true)))
}

// lastingEquation returns the polynomial of the simplest bound of x that is an
// equation and holds whatever is decided, or nil.
func (s *search) lastingEquation(x mpoly.Var) *cell.Poly {
	var best *cell.Poly
	for _, b := range s.unknowns[x].bounds {
		c := s.constraint(b.literal)
		if c.Relation == formula.Equal && s.solver.LevelOf(b.literal.Var()) == 0 && (best == nil || c.Poly.Degree(x) < best.Degree(x)) {
			best = c.Poly
		}
	}
	return best
}

// evaluate sets the atoms of a family in which x was the last to get a value.
// Those that are in no clause wait until an explanation needs them.
func (s *search) evaluate(ctx context.Context, f *family, x mpoly.Var) error {
	for _, a := range f.atoms {
		if s.solver.IsSet(a.variable) || !s.solver.Occurs(a.variable) || !appliesTo(a.constraint, x) {
			continue
		}
		holds, err := s.table.Holds(ctx, a.constraint)
		if err != nil {
			return err
		}
		s.solver.Evaluate(a.variable.Lit(holds), s.solver.Level())
		s.unpaid += 200
	}
	return s.pay(ctx)
}

// appliesTo reports whether c can be judged when x is its last unknown to get a value.
func appliesTo(c cell.Constraint, x mpoly.Var) bool { return c.Root == 0 || c.Var == x }

// lastMissing returns the one unknown of a family that has no value.
func (s *search) lastMissing(f *family) mpoly.Var {
	i := 0
	for s.table.Values.Value(f.poly.Degrees[i].Var) != nil {
		i++
	}
	return f.poly.Degrees[i].Var
}

// narrowed returns the one unknown of a literal's atom that has no value, and what
// the literal would leave of its values. It reports false if the atom does not apply.
func (s *search) narrowed(ctx context.Context, l cdcl.Lit) (x mpoly.Var, left cell.Set, ok bool, err error) {
	c, x := s.constraint(l), s.lastMissing(s.atoms[l.Var()].family)
	if !appliesTo(c, x) {
		return x, nil, false, nil
	}
	s.unpaid += 1000
	allowed, err := s.table.Allowed(ctx, c, x)
	if err != nil {
		return x, nil, false, err
	}
	left, err = s.table.Intersect(ctx, s.feasible(x), allowed)
	return x, left, err == nil, err
}

// restrict makes a true literal a bound of its last unknown, and returns a conflict
// if that leaves no value.
func (s *search) restrict(ctx context.Context, l cdcl.Lit) (conflict []cdcl.Lit, err error) {
	x, left, ok, err := s.narrowed(ctx, l)
	if !ok {
		return nil, err
	}
	u := &s.unknowns[x]
	u.bounds = append(u.bounds, bound{l, left})
	s.changes = append(s.changes, change{level: s.solver.Level(), x: x})
	if len(left) == 0 {
		return s.explain(ctx, x)
	}
	if s.strategy.dynamic && left.IsFinite() {
		s.forced = append(s.forced, x)
	}
	return nil, nil
}

// explain returns a false clause that holds at every real point, given that the
// bounds of x leave no value.
func (s *search) explain(ctx context.Context, x mpoly.Var) ([]cdcl.Lit, error) {
	bounds := s.unknowns[x].bounds
	constraints := make([]cell.Constraint, len(bounds))
	for i, b := range bounds {
		constraints[i] = s.constraint(b.literal)
	}
	core, conditions, err := s.explainPatiently(ctx, x, constraints)
	if err != nil {
		return nil, err
	}
	s.unpaid += 10_000 + 2000*int64(len(bounds)+len(conditions))
	clause, err := s.deny(ctx, conditions)
	for _, i := range core {
		clause = append(clause, bounds[i].literal.Not())
	}
	return clause, err
}

var errFalseCondition = errors.New("nlsat: a condition of an explanation does not hold at its point")

// deny returns the false clause that says that one of the conditions fails.
func (s *search) deny(ctx context.Context, conditions []cell.Constraint) ([]cdcl.Lit, error) {
	clause := make([]cdcl.Lit, 0, len(conditions)+2)
	for _, c := range conditions {
		holds, err := s.table.Holds(ctx, c)
		if err != nil {
			return nil, err
		}
		l := s.literal(c)
		if !holds || s.solver.IsTrue(l.Not()) {
			return nil, errFalseCondition
		}
		if !s.solver.IsTrue(l) {
			s.solver.Evaluate(l, s.unknowns[s.table.Values.Latest(c.Poly.Poly)].level)
		}
		clause = append(clause, l.Not())
	}
	return clause, nil
}

// Backtrack implements cdcl.Theory.
func (s *search) Backtrack(level int) {
	s.rewardUnknowns()
	s.forced = s.forced[:0]
	for len(s.changes) > 0 && s.changes[len(s.changes)-1].level > level {
		last := s.changes[len(s.changes)-1]
		s.changes = s.changes[:len(s.changes)-1]
		u := &s.unknowns[last.x]
		if !last.assigned {
			u.bounds = u.bounds[:len(u.bounds)-1]
			continue
		}
		s.table.Values.Pop()
		for _, f := range u.families {
			f.missing++
		}
		s.unpaid += 5 * int64(len(u.families))
	}
}
