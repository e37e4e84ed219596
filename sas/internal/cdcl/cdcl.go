// Package cdcl searches for Boolean values that satisfy clauses and a [Theory],
// by conflict-driven clause learning.
//
// It serves two kinds of theory. One judges the literals that the search has set,
// as a simplex does. The other builds a model as it goes and sets literals by
// evaluating them in it (de Moura and Jovanović, 2013): see [Solver.Evaluate].
//
// The SAT solvers gini and gophersat do not serve. Gophersat takes clauses only between
// whole searches. Gini can also propagate assumptions step by step, but takes no clause
// while one is in force. Neither can hold a literal that is true by evaluation, with no
// reason and at an earlier level, and neither can pay for its work through work.Spend.
package cdcl

import (
	"context"
	"slices"
)

// A Var is a Boolean variable. They are numbered from 0.
type Var int32

// A Lit is a variable or its negation.
type Lit int32

// None is no literal.
const None Lit = -1

// Lit returns the literal that holds when v has the given value.
func (v Var) Lit(value bool) Lit {
	if value {
		return Lit(2 * v)
	}
	return Lit(2*v + 1)
}

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 == 1 }

// A Theory gives meaning to some of the variables. Propagate and Decide may add
// variables and clauses, and set literals.
type Theory interface {
	// Propagate is called whenever the clauses imply nothing more. It reads
	// [Solver.Next] to the end, unless it finds a conflict: a clause that is valid
	// in the theory and whose literals are all false. Otherwise it returns nil.
	Propagate(ctx context.Context) (conflict []Lit, err error)
	// Decide returns the literal, not yet set, to try next; options[0] will do.
	// Several options are the open literals of a clause, and the choice must be one
	// of them. If there is none, the clauses hold: then None ends the search with
	// success, unless the theory has added something.
	Decide(ctx context.Context, options []Lit) (Lit, error)
	// Backtrack undoes what the theory did while [Solver.Level] was above level.
	Backtrack(level int)
}

// variable is the state of a Var.
type variable struct {
	level     int32
	clauses   int32   // how many stored clauses hold it
	reason    *clause // nil if it was decided or evaluated
	evaluated bool
	phase     bool // its last value
	passive   bool // the search never proposes it
	seen      bool // by the analysis of the present conflict
}

// A Solver holds clauses and a partial assignment. The zero value has no clause.
type Solver struct {
	// RestartUnit is the least number of conflicts between restarts; 0 means 100.
	RestartUnit int

	theory   Theory
	vars     []variable
	values   []int8    // by literal: +1 if true, -1 if false
	watches  [][]watch // by literal: the clauses to visit when it becomes false
	learned  []*clause
	pending  [][]Lit // added, and not yet watched
	order    activityHeap
	refuted  bool  // the clauses have no solution under any assumptions
	trail    []Lit // the true literals, in the order in which they were set
	starts   []int // where in trail each level above 0 starts
	visited  int   // how much of trail unit propagation has seen
	reported int   // how much of trail Next has returned
	involved []Var // in the last conflict
	unpaid   int64 // work not yet passed to work.Spend
	bytes    int64 // in stored clauses
	kept     int64 // the most bytes so far, as passed to work.Keep

	conflicts, restarts, reductions int
}

// NewVar returns a new variable, which the search first tries as false.
func (s *Solver) NewVar() Var {
	v := s.NewPassiveVar()
	s.vars[v].passive = false
	s.order.insert(v)
	return v
}

// NewPassiveVar returns a new variable that the search never proposes. If nothing
// else sets it, a clause that holds it may be left open at the end.
func (s *Solver) NewPassiveVar() Var {
	s.vars = append(s.vars, variable{passive: true})
	s.values = append(s.values, 0, 0)
	s.watches = append(s.watches, nil, nil)
	s.order.grow()
	return Var(len(s.vars) - 1)
}

// AddClause requires for good that one of the literals holds. It may be called
// between searches and during one.
func (s *Solver) AddClause(lits ...Lit) { s.pending = append(s.pending, slices.Clone(lits)) }

// Bump makes the search propose v sooner, as if it had been in weight conflicts just now.
func (s *Solver) Bump(v Var, weight float64) { s.order.bump(v, weight) }

// IsTrue reports whether l is set and true.
func (s *Solver) IsTrue(l Lit) bool { return s.values[l] > 0 }

// IsSet reports whether v has a value.
func (s *Solver) IsSet(v Var) bool { return s.values[2*v] != 0 }

// Occurs reports whether a stored clause holds v.
func (s *Solver) Occurs(v Var) bool { return s.vars[v].clauses > 0 }

// Level returns the number of decisions in force.
func (s *Solver) Level() int { return len(s.starts) }

// LevelOf returns the level of a variable that is set.
func (s *Solver) LevelOf(v Var) int { return int(s.vars[v].level) }

// Involved returns, once, the variables that took part in the last conflict.
func (s *Solver) Involved() []Var {
	involved := s.involved
	s.involved = s.involved[:0]
	return involved
}

// Next returns the oldest true literal that the theory has not seen, or None.
func (s *Solver) Next() Lit {
	if s.reported == len(s.trail) {
		return None
	}
	s.reported++
	return s.trail[s.reported-1]
}

// Evaluate sets l, which is not set, because it holds in the theory's model since
// the given level. That may be an earlier one. The decision of that level must be a
// variable that is in no clause and stands for a choice of value in the model.
//
// An evaluated literal has no reason, so it stays in every clause that is learned
// from it, and a refutation never rests on the model.
func (s *Solver) Evaluate(l Lit, level int) {
	s.set(l, nil)
	v := &s.vars[l.Var()]
	v.level, v.evaluated = int32(level), true
}

func (s *Solver) set(l Lit, reason *clause) {
	v := &s.vars[l.Var()]
	v.level, v.reason, v.evaluated = int32(s.Level()), reason, false
	s.values[l], s.values[l.Not()] = 1, -1
	s.trail = append(s.trail, l)
}

// backtrack unsets the literals above a level. One that was evaluated late for an
// earlier level stays, and is propagated and reported again.
func (s *Solver) backtrack(level int) {
	if level >= s.Level() {
		return
	}
	start := s.starts[level]
	kept := s.trail[:start]
	for _, l := range s.trail[start:] {
		v := &s.vars[l.Var()]
		if int(v.level) <= level {
			kept = append(kept, l)
			continue
		}
		s.values[l], s.values[l.Not()] = 0, 0
		v.phase, v.reason = !l.Negated(), nil
		if !v.passive {
			s.order.insert(l.Var())
		}
	}
	s.unpaid += 20 * int64(len(s.trail)-start)
	s.trail, s.starts = kept, s.starts[:level]
	s.visited, s.reported = min(s.visited, start), min(s.reported, start)
	s.theory.Backtrack(level)
}
