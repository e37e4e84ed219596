package sas

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// grace is how long the signs at the points that a method has proved may take, once the
// context has ended. Their boxes get as long again, so that a hard sign loses no solution.
const grace = 25 * time.Millisecond

var errExhausted = errors.New("the search has found what it can")

// A request says what the caller wants beside the number of solutions.
type request struct {
	boxes   bool
	deliver func(Solution) // if set, it gets each solution as soon as that is proved
}

// deliverAll is for solutions that were found all at once.
func (r request) deliverAll(solutions []Solution) {
	for i := 0; r.deliver != nil && i < len(solutions); i++ {
		r.deliver(solutions[i])
	}
}

// A run takes the pieces of one system through the stages: a method finds points
// on each, package signs keeps the solutions, and package boxes encloses them.
type run struct {
	Solver
	request
	result *Result
	pieces []*pieces.Piece
	cells  []*pieces.Piece // the pieces again if the system has cells, or nil

	early      *boxes.Early     // nil unless points become solutions as they are found
	notes      methods.Findings // the names and counts of what the methods found
	points     []signs.Point
	unresolved []interval.BigBox
	open       []*pieces.Piece // those that may have solutions beyond the points
	probable   bool
	partial    bool  // solutions may be missing, as the guarantee allows
	shortfall  error // the gravest reason why the answer is not complete
}

// fallShort records a reason why the answer is not complete, unless a graver one is known.
func (r *run) fallShort(ctx context.Context, err error) {
	if r.Guarantee == Incomplete && onlyLosesSolutions(err) {
		r.partial = true
		return
	}
	if gravity(ctx, err) > gravity(ctx, r.shortfall) {
		r.shortfall = err
	}
}

// onlyLosesSolutions reports whether all that err says is that solutions may be missing
// from work that has come to its end.
func onlyLosesSolutions(err error) bool {
	losses := []error{errExhausted, ErrUnresolved, ErrOnlyProbable, signs.ErrUndecided, boxes.ErrInseparable}
	return slices.ContainsFunc(losses, func(loss error) bool { return errors.Is(err, loss) })
}

// gravity orders the reasons for an incomplete answer by how little they leave
// known. An error that blames the unresolved boxes promises that every missing
// solution lies in one, so it gives way to any that cannot promise that.
func gravity(ctx context.Context, err error) int {
	const none, confined, anywhere, interrupted = 0, 1, 2, 3
	is := func(target error) bool { return errors.Is(err, target) }
	switch {
	case err == nil:
		return none
	case ctx.Err() != nil && is(ctx.Err()):
		return interrupted
	case slices.ContainsFunc([]error{ErrUnresolved, signs.ErrUndecided, boxes.ErrInseparable, boxes.ErrTooWide}, is):
		return confined
	}
	return anywhere
}

func (r *run) solve(ctx context.Context) error {
	finishing, stop := work.WithGrace(ctx, grace)
	defer stop()
	r.startEarly(ctx)
	for _, p := range r.pieces {
		found, err := r.find(ctx, finishing, p)
		switch {
		case isFatal(err):
			return err
		case errors.Is(err, ErrPositiveDimensional):
			return r.concludeInfinite(found)
		}
		if found.Exhausted && err != nil && r.Guarantee == Incomplete && ctx.Err() == nil {
			err = errExhausted
		}
		if affordable, lack := afford(ctx, p, len(found.Points), r.boxes); lack != nil {
			// Half of those leave room for the points themselves, and to put out the answer.
			found.Points, err = slices.Clone(found.Points[:affordable/2]), lack
		}
		r.record(ctx, p, found, err)
	}
	if r.early != nil && ctx.Err() == nil {
		r.early.Shrink()
	}
	solutions, err := r.finish(finishing)
	if isFatal(err) {
		return err
	}
	r.fallShort(ctx, err)
	if err != nil && finishing.Err() != nil {
		r.fallShort(ctx, ctx.Err())
	}
	solutions, err = r.withEarly(ctx, solutions)
	r.fallShort(ctx, err)
	return r.conclude(solutions)
}

// afford returns for how many of a piece's points the later stages have memory, and
// the error if that is not all.
func afford(ctx context.Context, p *pieces.Piece, points int, withBoxes bool) (int, error) {
	const bytesPerPoint, bytesPerSide = 350, 230 // from BenchmarkMemory
	bytes := int64(bytesPerPoint)
	if withBoxes {
		bytes += bytesPerSide * int64(p.Unknowns.Len())
	}
	for i := range points {
		if err := work.Keep(ctx, bytes); err != nil {
			return i, err
		}
	}
	return points, nil
}

// find runs the method on a piece, and audits it under finishing if it is not ours.
func (r *run) find(ctx, finishing context.Context, p *pieces.Piece) (methods.Findings, error) {
	// With cells a box must hold no solution of another cell either, which needs a proof.
	problem := methods.Problem{Piece: p, Workers: work.Workers(r.Workers)}
	problem.Probable, problem.Heuristic = r.Guarantee != Proven && r.cells == nil, r.Guarantee == Incomplete
	switch {
	case ctx.Err() != nil && !p.Empty:
		return methods.Findings{}, ctx.Err()
	case p.Empty || p.Unknowns.Len() == 0:
		return methods.Constants(ctx, problem)
	}
	listener := r.listener(ctx, p)
	problem.Listener = &listener
	method := cmp.Or[Method](r.Method, Auto{})
	found, err := method.Find(ctx, &Problem{problem: problem})
	if isOurs(method) || isFatal(err) {
		return methods.Findings(found), err
	}
	return methods.Audit(finishing, problem, methods.Findings(found), err)
}

// record adds what a method has found on a piece, and the error that came with it.
func (r *run) record(ctx context.Context, p *pieces.Piece, found methods.Findings, err error) {
	r.notes.Note(found)
	if r.cells == nil { // cells may share solutions
		r.result.Complex = found.Complex
	}
	r.probable = r.probable || found.Probable
	if len(found.Unresolved) > 0 {
		err = cmp.Or(err, ErrUnresolved)
	}
	if found.Probable && len(r.pieces) > 1 {
		err = cmp.Or(err, ErrOnlyProbable) // what it may have missed may lie in the box of another cell's solution
	}
	if err != nil {
		r.fallShort(ctx, err)
		r.open = append(r.open, p)
	}
	if ctx.Err() != nil && gravity(ctx, err) > gravity(ctx, ErrUnresolved) {
		r.fallShort(ctx, ctx.Err()) // whatever it blames, the method was cut short
	}
	r.unresolved = append(r.unresolved, found.Unresolved...)
	// Auto does not count a problem as done before it has decided the conditions.
	_, auto := cmp.Or[Method](r.Method, Auto{}).(Auto)
	solved := auto && err == nil
	for _, root := range found.Points {
		r.points = append(r.points, signs.Point{Root: root, Piece: p, Solves: solved})
	}
}

// finish returns the points that are proved to be solutions. Without boxes they
// serve only to be counted.
func (r *run) finish(ctx context.Context) (solutions []Solution, _ error) {
	candidates, err := signs.Admit(ctx, r.points, r.cells, r.Workers)
	if isFatal(err) {
		return nil, err
	}
	if !r.boxes {
		sure := slices.DeleteFunc(candidates, func(c *signs.Candidate) bool { return c.Doubtful })
		return make([]Solution, len(sure)), err
	}
	target := boxes.Target{Width: r.Width, Snap: len(r.open) == 0 && !r.probable}
	ctx, stop := work.WithGrace(ctx, grace)
	defer stop()
	placed, unresolved, failed := boxes.Isolate(ctx, candidates, r.pieces, r.open, target, r.Workers)
	r.unresolved = append(r.unresolved, unresolved...)
	solutions = slices.Grow(solutions, len(placed))
	for i, s := range placed {
		solutions, placed[i] = append(solutions, solutionOf(s)), nil
	}
	if isFatal(failed) || gravity(ctx, failed) > gravity(ctx, err) {
		err = failed
	}
	return solutions, err
}

func (r *run) concludeInfinite(found methods.Findings) error {
	found.Boxes += r.notes.Boxes
	r.name(found)
	r.probable = found.Probable
	if r.probable && r.Guarantee == Proven {
		return ErrOnlyProbable
	}
	r.result.Status, r.result.Complete = PositiveDimensional, r.guarantee()
	return ErrPositiveDimensional
}

// name says in the result how the answer was reached.
func (r *run) name(notes methods.Findings) {
	r.result.Method, r.result.Proof, r.result.Presolve, r.result.Boxes = notes.Method, notes.Proof, notes.Presolve, notes.Boxes
}

func (r *run) guarantee() Guarantee {
	if r.probable {
		return Probable
	}
	return Proven
}

func (r *run) conclude(solutions []Solution) error {
	r.name(r.notes)
	r.result.Solutions = solutions
	for _, sides := range r.unresolved {
		box := make(Box, len(sides))
		for i, x := range sides {
			box[i] = Range(ranges.Loose(x))
		}
		r.result.Unresolved = append(r.result.Unresolved, box)
	}
	if r.shortfall != nil || r.partial {
		r.result.Proof = ""
		return r.shortfall
	}
	r.result.Complete = r.guarantee()
	if r.result.Complete > r.Guarantee {
		return ErrOnlyProbable
	}
	r.result.Status = Finite
	return nil
}
