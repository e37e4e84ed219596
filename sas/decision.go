package sas

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/decide"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A Verdict answers whether a system has a solution, or whether a claim holds.
type Verdict int

// The verdicts. All but the first are proved.
const (
	// NoVerdict comes with an error.
	NoVerdict Verdict = iota
	// Satisfiable and Empty come from [Solver.Decide].
	Satisfiable
	Empty
	// Proved and Refuted come from [Solver.Prove].
	Proved
	Refuted
)

// String returns "undecided", "satisfiable", "empty", "proved" or "refuted".
func (v Verdict) String() string {
	if v < NoVerdict || v > Refuted {
		return "Verdict(" + strconv.Itoa(int(v)) + ")"
	}
	return [...]string{"undecided", "satisfiable", "empty", "proved", "refuted"}[v]
}

// A Decision holds a verdict and its evidence.
type Decision struct {
	Vars    []string
	Verdict Verdict
	// Witness is a solution after Satisfiable, a counterexample after Refuted, and
	// otherwise nil. It is one exact point, though its box may hold others.
	Witness *Solution
	// Method names the route that gave the verdict.
	Method string
}

// Decide says whether a system has a real solution, as the zero [Solver] does.
func Decide(ctx context.Context, system System) (Decision, error) {
	return Solver{}.Decide(ctx, system)
}

// Prove says whether a claim follows from hypotheses, as the zero [Solver] does.
func Prove(ctx context.Context, hypotheses System, claim Formula) (Decision, error) {
	return Solver{}.Prove(ctx, hypotheses, claim)
}

// Decide says whether a system has a real solution, and returns one if so. The
// solutions may form a set of any dimension.
//
// Given time and memory it decides every system of polynomials, quotients and roots.
// With transcendental functions or interval coefficients it may not end before ctx
// does; a verdict then holds for every choice of the coefficients. The error is an
// [*UndecidedError], an [*InputError] or a [*FaultError]. The solver's Guarantee
// does not apply, and its Method serves only for parts with finitely many solutions.
func (s Solver) Decide(ctx context.Context, system System) (Decision, error) {
	return s.decide(ctx, system, nil, Satisfiable, Empty)
}

// Prove says whether a claim is true at every real solution of the hypotheses. If
// not, it returns one at which the claim is false or undefined. In all else it is
// like [Solver.Decide].
//
// Hypotheses that contradict each other prove every claim. Decide tells whether they do.
func (s Solver) Prove(ctx context.Context, hypotheses System, claim Formula) (Decision, error) {
	if claim == nil {
		return Decision{}, errNoFormula
	}
	return s.decide(ctx, hypotheses, claim, Refuted, Proved)
}

// decide seeks a solution of the system at which the claim, unless it is nil, is not true.
func (s Solver) decide(ctx context.Context, system System, claim Formula, found, none Verdict) (Decision, error) {
	var d Decision
	err := s.supervise(ctx, func(ctx context.Context) error {
		q, err := s.prepare(ctx, system, claim)
		d.Vars = q.vars
		if err != nil {
			return err
		}
		work.Report(ctx, "deciding", 0, 0)
		point, method, err := q.Decide(work.WithProgress(ctx, func(string, int, int, bool) {}))
		switch {
		case err != nil:
			return err
		case point == nil:
			d.Verdict, d.Method = none, method
			return nil
		}
		placed, err := s.place(ctx, q, []signs.Point{*point})
		if len(placed) == 1 {
			d.Verdict, d.Method, d.Witness = found, method, &placed[0]
			system.Vars = q.vars
			originOf(system).claim(d.Witness)
		}
		return err
	})
	return d, err
}

// A query is a system that is prepared for questions about its real solutions.
type query struct {
	*decide.System
	normalSystem
	vars []string
}

func (s Solver) prepare(ctx context.Context, system System, claim Formula) (q query, err error) {
	named := system
	if claim != nil {
		named.Cells = append(slices.Clip(system.Cells), Cell{Formulas: []Formula{claim}})
	}
	q.vars = named.unknowns()
	system.Vars = q.vars
	if q.normalSystem, err = system.normalize(ctx, claim); err != nil {
		return q, err
	}
	finite := func(ctx context.Context, p methods.Problem) (methods.Findings, error) {
		finder := run{Solver: s}
		finder.Guarantee = Proven
		return finder.find(ctx, ctx, p.Piece)
	}
	q.System, err = decide.NewSystem(ctx, q.vars, q.form, decide.Options{Workers: work.Workers(s.Workers), Finite: finite})
	return q, err
}

// place gives distinct solutions their cells and disjoint boxes, and sorts them. The
// boxes isolate them only if they are all the solutions.
func (s Solver) place(ctx context.Context, q query, points []signs.Point) ([]Solution, error) {
	candidates := make([]*signs.Candidate, len(points))
	for i, point := range points {
		cells, err := q.cellsAt(ctx, point)
		if err != nil {
			return nil, err
		}
		candidates[i] = &signs.Candidate{Point: point, Cells: cells}
	}
	placed, unresolved, err := boxes.Isolate(ctx, candidates, nil, nil, boxes.Target{Width: s.Width, Snap: true}, s.Workers)
	if len(unresolved) > 0 {
		err = cmp.Or(err, ErrUnresolved)
	}
	solutions := make([]Solution, len(placed))
	for i, p := range placed {
		solutions[i] = solutionOf(p)
	}
	return solutions, err
}

// cellsAt names the cells that a solution is proved to lie in.
func (q query) cellsAt(ctx context.Context, point signs.Point) (names []string, err error) {
	if len(q.cellNodes) == 0 {
		return nil, nil
	}
	truths, err := q.Truths(ctx, point)
	if err != nil {
		return nil, err
	}
	for i, node := range q.cellNodes {
		if truths[node] == decide.True {
			names = append(names, q.cellNames[i])
		}
	}
	return names, nil
}
