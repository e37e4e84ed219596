package schedule

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/continuation"
	"github.com/rootbox/rootbox/sas/internal/methods/elimination"
	"github.com/rootbox/rootbox/sas/internal/methods/intervalelim"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// The guesses below decide only who goes first and who gets the longer turns.
// BenchmarkSchedule in package sas compares the result with each method alone.
const (
	// The shares of a round.
	sureWinner, leader, favourite, contender, outsider = 64, 16, 8, 4, 1
	// headStart is the work that a clear favourite does alone. It covers nearly all of
	// BenchmarkPapers and BenchmarkFamilies, which so pay nothing for the race.
	headStart = 1 << 26
	// shortStart is the same for a favourite that is quick or else no favourite.
	shortStart = 1 << 22
	// costPerPath is about the work of one path for each unknown.
	costPerPath = 1 << 12
	// manyUnknowns is the number from which presolve goes before the methods, as it does
	// where there are more equations than unknowns.
	manyUnknowns = 16
	// unboundedBoxes limits a search without bounds for the zeros of polynomials.
	unboundedBoxes = 1 << 12
)

// entrants returns the methods that suit a problem, the likely winner first.
func entrants(p methods.Problem) []entrant {
	if a, ok := p.Piece.Algebraic(); ok {
		return algebraicEntrants(p.Piece, a)
	}
	if _, ok := p.Piece.Parametric(); ok {
		return parametricEntrants(p.Piece)
	}
	return []entrant{{find: searchUpTo(0), share: favourite}}
}

// algebraicEntrants are for polynomials and radicals, which elimination always
// decides if it is given the time.
func algebraicEntrants(p *pieces.Piece, a pieces.Algebraic) []entrant {
	paths, n := bezout(a), a.Ring.Len()
	tracking := entrant{find: trackUnlessTriangular(a), share: favourite, kind: tracker}
	exact := entrant{find: eliminate, share: outsider, delay: headStart, understudy: true}
	searching := entrant{find: searchUpTo(unboundedBoxes), share: outsider, delay: 4 * headStart}
	_, polynomial := p.Parametric()
	switch {
	case !polynomial || len(a.Equations) != n:
		// Homotopy takes no radicals of unknowns. Of more equations than unknowns it must
		// solve a square system with more solutions, and prove that the rest vanish.
		exact.share, exact.delay = favourite, 0
		tracking.share, tracking.delay = contender, headStart
	case paths == hopelessPaths:
		exact.share, searching.share = contender, contender
	}
	if !polynomial && hasInequalities(p) {
		searching.share, searching.delay = favourite, shortStart
	}
	if bounded(p) {
		searching.find, searching.share, searching.delay = searchUpTo(0), favourite, min(searching.delay, headStart)
		if paths*int64(n)*costPerPath > headStart {
			searching.share, searching.delay = leader, 0
		}
		if paths == hopelessPaths { // the others would never end
			searching.ending = onBoxes
			if len(a.Equations) == n {
				exact.share = outsider
			}
		}
	}
	if searching.share == outsider {
		tracking.onCourse = sureWinner
	}
	return []entrant{tracking, exact, searching}
}

// parametricEntrants are for polynomials whose coefficients are not all algebraic.
func parametricEntrants(p *pieces.Piece) []entrant {
	searching := entrant{find: searchUpTo(0), share: favourite}
	tracking := entrant{find: trackWith(homotopy.Thorough), share: favourite, kind: tracker}
	enclosing := entrant{find: intervalelim.Hansen, share: contender, delay: headStart}
	if !bounded(p) {
		searching.find = searchUpTo(unboundedBoxes)
	}
	switch {
	case p.Symbols.HasTolerances(): // a search gives the narrowest boxes
		tracking.delay = headStart
	case bounded(p) || p.Symbols.HasIntervals():
		tracking.delay = shortStart
	default:
		searching.delay = shortStart
	}
	return []entrant{searching, tracking, enclosing}
}

// withPresolve adds the rewritten problem to the field. Where no rule matches it
// drops out at once, so its share costs little.
func withPresolve(p methods.Problem, field []entrant) []entrant {
	rewritten := entrant{find: Presolved, share: favourite, onCourse: sureWinner, kind: rewriter}
	if n := p.Piece.Unknowns.Len(); n < manyUnknowns && len(p.Piece.Equations) <= n {
		rewritten.delay = shortStart
		if len(p.Piece.Symbols.All()) == 0 { // the methods are at their best on plain polynomials
			rewritten.delay = headStart / 2
		}
		// Where homotopy gives up, as where factors cross, a rewrite is as likely
		// to help as elimination is.
		if i := slices.IndexFunc(field, func(e entrant) bool { return e.understudy }); i >= 0 {
			rewritten.understudy = true
			return slices.Insert(field, i+1, rewritten)
		}
		return append(field, rewritten)
	}
	lead := int64(headStart)
	if !slices.ContainsFunc(p.Piece.Equations, func(f poly.Poly) bool { return f.TotalDegree() > 1 || len(p.Piece.Symbols.Occurring(f)) > 0 }) {
		lead = 64 * longWait // no method has a chance against it on linear equations
	}
	for i := range field {
		field[i].delay += lead
	}
	return append([]entrant{rewritten}, field...)
}

// withoutProof suits a field to a problem that needs no proof. Homotopy then has the
// last word on a square system, since the others go on to prove what it has found.
func withoutProof(p methods.Problem, field []entrant) []entrant {
	if !p.Heuristic {
		return field
	}
	f, ok := p.Piece.Parametric()
	square := ok && len(f.Equations) == p.Piece.Unknowns.Len()
	for i := range field {
		e := &field[i]
		switch {
		case e.kind == tracker:
			e.ending = onExhaustion
		case square && (e.kind == rewriter || e.understudy):
			e.ending, e.share = onPoints, outsider
		case square:
			e.ending = onPoints
		}
	}
	return field
}

var exactMethod = elimination.Method{Name: "groebner"}

// eliminate is the exact method, which hands a simpler system back to the race.
func eliminate(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	m := exactMethod
	m.Simpler = direct
	return m.Find(ctx, p)
}

// trackUnlessTriangular keeps triangular equations as they are. On others it runs
// homotopy, which leaves multiple solutions to elimination. It then goes on with the
// regular ones in the background, so that an interruption does not lose them.
func trackUnlessTriangular(a pieces.Algebraic) methods.Method {
	return func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		if found, ok, err := exactMethod.Recognize(ctx, p, a); ok {
			return found, err
		}
		found, err := continuation.Find(ctx, p, homotopy.Quick)
		if !found.Exhausted || p.Heuristic || work.StepBack(ctx, 4*headStart) != nil {
			return found, err
		}
		again, err := continuation.Find(ctx, p, homotopy.Thorough)
		if err != nil && again.Complex < found.Complex {
			again.Points, again.Unresolved, again.Complex = found.Points, found.Unresolved, found.Complex
		}
		return again, err
	}
}

func trackWith(effort homotopy.Effort) methods.Method {
	return func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		return continuation.Find(ctx, p, effort)
	}
}

// searchUpTo returns subdivision with a limit on boxes, or 0 for none.
func searchUpTo(maxBoxes int) methods.Method {
	return func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		return search.Find(ctx, p, subdivision.Options{MaxBoxes: maxBoxes})
	}
}
