package sas

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// grace is how long the points that a method has proved may take to become
// solutions, once the context has ended.
const grace = 25 * time.Millisecond

var (
	errUnresolved   = errors.New("some boxes could not be resolved")
	errOnlyProbable = errors.New("the method makes it probable, but does not prove, that no solution is missing")
)

// An assembly turns what a method finds on each piece into a result: it decides
// the constraints, merges the pieces and makes the boxes.
type assembly struct {
	Solver
	result    *Result
	pieces    []*piece
	piecewise bool

	points     []*placed
	unresolved []interval.BigBox
	open       []*piece // those that may have solutions beyond the points
	probable   bool
	shortfall  error // the first reason why the answer is not complete
}

func (a *assembly) fallShort(err error) { a.shortfall = cmp.Or(a.shortfall, err) }

func (a *assembly) solve(ctx context.Context, boxes bool) error {
	for _, p := range a.pieces {
		infinite, err := a.find(ctx, p)
		if err != nil {
			return err
		}
		if infinite {
			return a.infinite()
		}
	}
	finishing, stop := withGrace(ctx)
	defer stop()
	err := a.filter(finishing)
	if !isFatal(err) && boxes {
		if failed := a.place(finishing); err == nil || isFatal(failed) {
			err = failed
		}
	}
	if isFatal(err) {
		return err
	}
	if finishing.Err() != nil && errors.Is(err, finishing.Err()) {
		err = ctx.Err()
	}
	a.fallShort(err)
	return a.conclude()
}

// withGrace returns a context that ends a little after ctx.
func withGrace(ctx context.Context) (context.Context, func()) {
	if ctx.Done() == nil {
		return ctx, func() {}
	}
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// find runs the method on a piece. It returns only fatal errors.
func (a *assembly) find(ctx context.Context, p *piece) (infinite bool, err error) {
	problem := &Problem{piece: p, guarantee: a.Guarantee, workers: work.Workers(a.Workers)}
	if a.piecewise {
		problem.guarantee = Proven // a box must hold no solution of another cell either
	}
	var found Findings
	switch {
	case p.empty:
		found = Findings{Method: "constants", Proof: proofExact}
	case ctx.Err() != nil:
		err = ctx.Err()
	case p.unknowns.Len() == 0:
		found, err = findConstant(ctx, p)
	case a.Method == nil:
		found, err = Auto{}.Find(ctx, problem)
	default:
		found, err = a.Method.Find(ctx, problem)
	}
	if isFatal(err) {
		return false, err
	}
	a.result.Method, a.result.Proof = note(a.result.Method, found.Method), note(a.result.Proof, found.Proof)
	a.result.Boxes += found.Boxes
	if errors.Is(err, ErrPositiveDimensional) {
		a.result.Method, a.result.Proof, a.probable = found.Method, found.Proof, found.Probable
		return true, nil
	}
	a.probable = a.probable || found.Probable
	switch {
	case err != nil:
	case len(found.Unresolved) > 0:
		err = errUnresolved
	case found.Probable && len(a.pieces) > 1:
		err = errOnlyProbable // what it may have missed may lie in the box of another cell's solution
	}
	if err != nil {
		a.fallShort(err)
		a.open = append(a.open, p)
	}
	a.unresolved = append(a.unresolved, found.Unresolved...)
	for _, root := range found.Points {
		a.points = append(a.points, &placed{point: point{root: root, piece: p}})
	}
	return false, nil
}

// origin is the one point of a space with no unknowns.
type origin struct{}

func (origin) Enclose(context.Context, uint) (interval.BigBox, error) { return interval.BigBox{}, nil }

// findConstant solves a piece that has no unknowns.
func findConstant(ctx context.Context, p *piece) (Findings, error) {
	found := Findings{Method: "constants", Proof: proofExact}
	holds, err := point{root: origin{}, piece: newPiece(p.symbols, nil)}.satisfies(ctx, p)
	if holds {
		found.Points = append(found.Points, origin{})
	}
	return found, err
}

func (a *assembly) infinite() error {
	if a.probable && a.Guarantee == Proven {
		return errOnlyProbable
	}
	a.result.Status, a.result.Complete = PositiveDimensional, a.guarantee()
	return ErrPositiveDimensional
}

func (a *assembly) guarantee() Guarantee {
	if a.probable {
		return Probable
	}
	return Proven
}

// filter drops the points that are not solutions or that another piece has too,
// and marks those that it cannot decide.
func (a *assembly) filter(ctx context.Context) error {
	if !a.piecewise && len(a.pieces[0].conditions) == 0 {
		return nil
	}
	for _, s := range a.points {
		s.doubtful = true
	}
	err := work.For(ctx, a.Workers, len(a.points), func(_, i int) error {
		work.Report(ctx, "deciding constraints", i, len(a.points))
		switch keep, err := a.admit(ctx, a.points[i]); {
		case errors.Is(err, ErrUndecidedSign):
		case err != nil:
			return err
		case keep:
			a.points[i].doubtful = false
		default:
			a.points[i] = nil
		}
		return nil
	})
	a.points = slices.DeleteFunc(a.points, func(s *placed) bool { return s == nil })
	if err == nil && slices.ContainsFunc(a.points, func(s *placed) bool { return s.doubtful }) {
		return ErrUndecidedSign
	}
	return err
}

// admit reports whether a point is a solution that no earlier piece has, and
// lists its cells.
func (a *assembly) admit(ctx context.Context, s *placed) (bool, error) {
	if holds, err := s.satisfies(ctx, s.piece); !holds || !a.piecewise {
		return holds, err
	}
	for _, p := range a.pieces {
		if p != s.piece {
			holds, err := s.satisfies(ctx, p)
			if err != nil || holds && s.cells == nil {
				return false, err
			}
			if !holds {
				continue
			}
		}
		s.cells = append(s.cells, p.name)
	}
	return true, nil
}

// place makes the boxes. A point whose box may hold a second solution becomes
// unresolved.
func (a *assembly) place(ctx context.Context) error {
	f := fit{width: a.Width, snap: len(a.open) == 0 && !a.probable}
	work.Report(ctx, "refining boxes", 0, len(a.points))
	done, crowded, err := separate(ctx, a.points, f, a.Workers)
	unplaced := len(done)+len(crowded) < len(a.points)
	if unplaced {
		a.open = a.pieces
	}
	a.points = nil
	for _, s := range done {
		_, projected := s.root.(projection)
		if s.doubtful || unplaced && (f.snap || projected) ||
			slices.ContainsFunc(a.open, func(p *piece) bool { return p != s.piece && !s.avoids(ctx, p) }) {
			crowded = append(crowded, s)
			continue
		}
		a.points = append(a.points, s)
		if s.stuck && !s.box.fitsWidth(a.Width) {
			err = cmp.Or(err, errTooWide)
		}
	}
	for _, s := range crowded {
		a.unresolved = append(a.unresolved, s.enclosure)
	}
	return err
}

// avoids reports whether the point's box holds no solution of a piece.
func (s *placed) avoids(ctx context.Context, p *piece) bool {
	excluded, err := p.excludes(ctx, p.allConditions(), s.enclosure, 2*firstPrec)
	return excluded && err == nil
}

// conclude fills in the result.
func (a *assembly) conclude() error {
	for _, s := range a.points {
		if !s.doubtful {
			a.result.Solutions = append(a.result.Solutions, Solution{Box: s.box, Cells: s.cells, point: s})
		}
	}
	for _, sides := range a.unresolved {
		box := make(Box, len(sides))
		for i, x := range sides {
			box[i] = looseRange(x)
		}
		a.result.Unresolved = append(a.result.Unresolved, box)
	}
	if a.shortfall != nil {
		a.result.Proof = ""
		return a.shortfall
	}
	if a.result.Complete = a.guarantee(); a.result.Complete > a.Guarantee {
		return errOnlyProbable
	}
	a.result.Status = Finite
	return nil
}
