// Package presolve turns a piece into smaller or more algebraic ones, exactly.
//
// Each rule is one file with its statement: what it matches, the pieces that it
// yields, and how their solutions map to those of the original. A rule never
// guesses, but it may well make a piece harder, so the scheduler races the rewritten
// problem against the original.
package presolve

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/triangular"
)

// A rule solves a piece through simpler ones. It returns each solution once, and no
// point that fails a condition, or else an error: ErrNoRule if it does not match.
type rule func(s *solver, ctx context.Context, p *pieces.Piece) ([]isolate.Root, error)

// rules returns those for a piece, in the order in which they are tried.
func rules(p *pieces.Piece) []rule {
	if p.Symbols.HasIntervals() { // the others would treat one coefficient as several
		return []rule{(*solver).repeats}
	}
	return []rule{
		(*solver).powerSums, (*solver).repeats, (*solver).coordinates, (*solver).linearRows, (*solver).independentParts,
		(*solver).innerFunction, (*solver).reductions, (*solver).definitions, (*solver).cases, (*solver).factors,
		(*solver).squareRoots, (*solver).phases, (*solver).angles, (*solver).linearUnknown, (*solver).exponentials,
		(*solver).logarithms, (*solver).sharedPower, (*solver).denominators, (*solver).cascade,
	}
}

// isAlgebraic reports whether elimination takes a piece's equations.
func isAlgebraic(p *pieces.Piece) bool { return pieces.AllAlgebraic(p.Symbols.Needed(p.Equations...)) }

// isTranscendental reports whether an unknown is in a function that is not algebraic.
func isTranscendental(p *pieces.Piece) bool {
	return slices.ContainsFunc(p.Symbols.Needed(p.Equations...), func(s *pieces.Symbol) bool { return !s.IsConstant() && s.Definition.IsZero() })
}

// ErrNoRule means that no rule matches a piece.
var ErrNoRule = errors.New("no rule of presolve applies")

// Methods solve the pieces that the rules leave. With a nil error the points of
// either are exactly the solutions. With signs.ErrUndecided they hold them all.
type Methods struct {
	Direct methods.Method // takes a piece as it is
	Auto   methods.Method // races that against presolve
}

// Find is the method that applies rules for as long as one matches, and then asks
// the direct method. With a nil error the points are exactly the solutions. It
// returns none with an error, since theirs are boxes that isolate only together.
func Find(ctx context.Context, p methods.Problem, m Methods) (methods.Findings, error) {
	s := solver{Methods: m, original: p.Piece, workers: p.Workers}
	points, err := s.rewrite(ctx, p.Piece)
	found := s.notes
	found.Method, found.Proof = cmp.Or(found.Method, "substitution"), cmp.Or(found.Proof, methods.ProofExact)
	if err == nil {
		found.Points = points
	}
	if len(p.Piece.Symbols.All()) == 0 && !slices.ContainsFunc(found.Presolve, changesComplexZeros) {
		found.Complex = s.complex
	}
	// Over the complex numbers a rewrite keeps the zeros of polynomials, but perhaps
	// not of other functions.
	if errors.Is(err, triangular.ErrPositiveDimensional) && len(p.Piece.Symbols.All()) > 0 {
		err = failure.Refuse("presolve", "finds infinitely many solutions, but only of a rewritten system")
	}
	return found, err
}

// changesComplexZeros reports whether the named rule does more to polynomial equations
// than to give one piece with the same regular complex zeros.
func changesComplexZeros(rule string) bool {
	return !slices.Contains([]string{"coordinates", "linear rows", "definitions"}, rule)
}

// A solver holds what the rules share on the way down from one piece.
type solver struct {
	Methods
	original *pieces.Piece
	workers  int
	complex  int              // the complex zeros that the last method certified
	notes    methods.Findings // the rules, methods and proofs used so far
}

// uses records that a rule has matched.
func (s *solver) uses(rule string) { s.notes.Note(methods.Findings{Presolve: []string{rule}}) }

// rewrite solves a piece by the first rule that matches.
func (s *solver) rewrite(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	for _, apply := range rules(p) {
		if err := work.Spend(ctx, costOfReading(p)); err != nil {
			return nil, err
		}
		if points, err := apply(s, ctx, p); !errors.Is(err, ErrNoRule) {
			return points, err
		}
	}
	return nil, ErrNoRule
}

// solve returns the solutions of a piece that a rule has made.
func (s *solver) solve(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	if p.Empty || p.Unknowns.Len() == 0 {
		found, err := methods.Constants(ctx, methods.Problem{Piece: p})
		return found.Points, err
	}
	if points, err := s.rewrite(ctx, p); !errors.Is(err, ErrNoRule) {
		return points, err
	}
	return s.ask(ctx, s.Direct, p)
}

// solveAs returns the solutions of constraints in the unknowns of p, as points of p.
func (s *solver) solveAs(ctx context.Context, p *pieces.Piece, constraints []pieces.Constraint) ([]isolate.Root, error) {
	m, err := newSubstitution(ctx, p, constraints, nil)
	if err != nil {
		return nil, err
	}
	return s.through(ctx, m)
}

// solveDirectly is solveAs with no rewrite, for constraints on which the rule that made
// them would match again.
func (s *solver) solveDirectly(ctx context.Context, p *pieces.Piece, constraints []pieces.Constraint) ([]isolate.Root, error) {
	m, err := newSubstitution(ctx, p, constraints, nil)
	if err != nil {
		return nil, err
	}
	points, err := s.ask(ctx, s.Direct, m.source)
	return m.images(points), err
}

// ask runs a method on a piece, with a proof, and notes what it used.
func (s *solver) ask(ctx context.Context, find methods.Method, p *pieces.Piece) ([]isolate.Root, error) {
	if p.Empty {
		return nil, nil
	}
	if s.hasGainedLittle(p) {
		_ = work.StepBack(ctx, 0) // the method sees the end of ctx too
	}
	found, err := find(ctx, methods.Problem{Piece: p, Workers: s.workers})
	s.notes.Note(found)
	s.complex = found.Complex
	if err == nil && len(found.Unresolved) > 0 {
		err = failure.Refuse("presolve", "leaves a part of the system unresolved")
	}
	return found.Points, err
}

// hasGainedLittle reports whether a piece is nearly the original polynomial system, less a
// few unknowns. To race it on equal terms would only double the work. See BenchmarkSchedule
// in package sas.
func (s *solver) hasGainedLittle(p *pieces.Piece) bool {
	reshapes := func(rule string) bool {
		return !slices.Contains([]string{"linear rows", "definitions", "blocks"}, rule)
	}
	before, after := s.original.Unknowns.Len(), p.Unknowns.Len()
	return len(s.original.Symbols.All()) == 0 && !slices.ContainsFunc(s.notes.Presolve, reshapes) &&
		len(s.original.Equations) == before && 4*after > 3*before &&
		2*pieces.Bezout(p.Equations, after) >= pieces.Bezout(s.original.Equations, before)
}

// costPerTerm is about the work of reading one term.
const costPerTerm = 200

// costOfReading is about the work of one pass over a piece's equations.
func costOfReading(p *pieces.Piece) int64 {
	const perPiece = 2000
	cost := int64(perPiece * (1 + len(p.Symbols.All())))
	for _, f := range p.Equations {
		cost += costPerTerm * int64(f.Len())
	}
	return cost
}
