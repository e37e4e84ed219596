// Package subdivision finds every solution of a system of equations in a box,
// and proves that there is no other.
//
// The method is branch and prune. Each box is narrowed by forward-backward
// propagation (HC4), by the preconditioned interval Newton method of Hansen and
// Sengupta, by a linear relaxation and by shaving (3BCID), and is then cut across
// the unknown of greatest smear. Large sparse systems get sparse factors. No step
// loses a solution, not even at a pole or at the edge of a domain.
// Zeros are proved by [isolate.Certify].
//
// The search runs in float64, and goes on at higher precision where that cannot
// decide. What no precision decides, such as most multiple zeros or a curve of
// solutions, comes back as a few unresolved boxes, once simple exact points have
// been tried. The result does not depend on the number of workers.
//
// The equations need not be as many as the unknowns. Such a system can be proved
// to have no solution, but a solution of it is proved only in closed form.
package subdivision

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
)

// A System is a set of constraints. A solution is a point of the box at which
// every expression is defined and has the value or the sign that its list names.
type System struct {
	Vars []string
	// Box has a side for each unknown, or is nil for the whole space. A side may
	// be unbounded if the constraints bound it. Give a bound that is no float64
	// as a constraint.
	Box interval.Box

	Equations   []expr.Expr // = 0
	NonNegative []expr.Expr // >= 0
	Positive    []expr.Expr // > 0
	NonZero     []expr.Expr // != 0
}

// Options tune a search. The zero value is the default.
type Options struct {
	// Workers is the number of goroutines; 0 means GOMAXPROCS.
	Workers int
	// MaxBoxes, unless 0, ends the search with [ErrBoxLimit] when it needs to
	// examine more boxes than that. Unlike a deadline it is repeatable.
	MaxBoxes int
	// MaxPrecision is the highest precision of the search in bits; 0 means 1024.
	MaxPrecision uint
	// StopAtCurve ends the search with [ErrBoxLimit] at the first sign of a curve of
	// solutions. It is for callers to whom only a complete answer is of use.
	StopAtCurve bool
}

// A Result accounts for every solution: each is among the Roots or the
// Borderline zeros, or lies in an Unresolved box. That holds for a Result that
// comes with an error too, unless the input was at fault.
type Result struct {
	// Roots are distinct solutions, in lexicographic order as far as their first
	// enclosures show it.
	Roots []*Root
	// Borderline are further zeros of the equations, for which it is undecided
	// whether they meet the other constraints: they seem to lie on a boundary.
	Borderline []*Root
	// Unresolved are disjoint boxes in which neither a further solution nor its
	// absence was proved. They may overlap roots.
	Unresolved []interval.BigBox
	// Boxes is the number of boxes examined.
	Boxes int
}

// ErrBoxLimit means that a search has reached [Options.MaxBoxes].
var ErrBoxLimit = errors.New("subdivision: the limit on boxes is reached")

// An UnboundedError means that no bounds were given for an unknown, and that
// none could be derived. The part near the origin has been searched all the same.
// The unresolved boxes of the Result show every such unknown, and what is left of it.
type UnboundedError struct {
	Index int
	Name  string // x0, x1, ... for a Function
}

func (e *UnboundedError) Error() string {
	return fmt.Sprintf("subdivision: found no bounds for the unknown %s", e.Name)
}

// A BoxError means that a box does not have one side for each unknown.
type BoxError struct{ Sides, Unknowns int }

func (e *BoxError) Error() string {
	return fmt.Sprintf("subdivision: the box has %d sides for %d unknowns", e.Sides, e.Unknowns)
}

// ErrNilFunction means that [SolveFunction] was given no function.
var ErrNilFunction = errors.New("subdivision: the function is nil")

// Solve finds the solutions of s. They are all in Roots if the error is nil and
// nothing is Borderline or Unresolved.
//
// Bad input gives a *BoxError or an *expr.VariableError. An *UnboundedError,
// [ErrBoxLimit] or the error of ctx comes with what was proved until then.
func Solve(ctx context.Context, s System, opt Options) (Result, error) {
	p, err := newProblem(ctx, s, opt)
	if err != nil {
		return untouched(ctx, s), err
	}
	return p.solve(ctx, opt)
}

// untouched is the result of a search that did not start.
func untouched(ctx context.Context, s System) Result {
	if box := s.box(); ctx.Err() != nil && !box.IsEmpty() {
		return Result{Unresolved: []interval.BigBox{box.Big(53)}}
	}
	return Result{}
}

func (s System) box() interval.Box {
	if s.Box == nil {
		return slices.Repeat(interval.Box{interval.Entire()}, len(s.Vars))
	}
	return slices.Clone(s.Box)
}

// SolveFunction is [Solve] for the zeros of f in a box. Without expressions
// there is no propagation, so it takes more boxes. Precision rises only if f is
// an [isolate.BigFunction].
func SolveFunction(ctx context.Context, f isolate.Function, box interval.Box, opt Options) (Result, error) {
	if f == nil {
		return Result{}, ErrNilFunction
	}
	if len(box) != f.Dim() {
		return Result{}, &BoxError{Sides: len(box), Unknowns: f.Dim()}
	}
	// A worker holds the dense Jacobian matrix of f.
	if err := work.Reserve(ctx, 16*int64(len(box))*int64(len(box))); err != nil {
		return Result{Unresolved: []interval.BigBox{box.Big(53)}}, err
	}
	s := System{Box: box}
	for j := range box {
		s.Vars = append(s.Vars, "x"+strconv.Itoa(j))
	}
	p, err := newProblem(ctx, s, opt)
	if err != nil {
		return untouched(ctx, s), err
	}
	p.network, p.function = nil, f
	if g, ok := f.(isolate.BigFunction); ok {
		p.evalBig = g.EvalBig
	}
	return p.solve(ctx, opt)
}

// Cover narrows and cuts as [Solve] does, but proves no root and does not cut a
// box that small accepts. It returns boxes that hold every solution: those, the
// ones that float64 cannot divide and, with an error, the rest. It also returns
// the number examined. Several goroutines may call small at once.
func Cover(ctx context.Context, s System, small func(interval.Box) bool, opt Options) ([]interval.Box, int, error) {
	p, err := newProblem(ctx, s, opt)
	if err != nil {
		return []interval.Box{s.box()}, 0, err
	}
	p.accept = small
	if small == nil {
		p.accept = interval.Box.IsBounded
	}
	search, wide, err := p.search(ctx, opt)
	if err == nil && p.hasBig() { // what overflows in float64 may still be narrowed
		w := newWorker(ctx, p, interval.Big{}.WithPrec(firstPrec))
		for _, box := range search.stuck {
			if w.model.load(box.Big(firstPrec)) {
				wide = append(wide, slices.Clone(w.x))
			}
		}
		search.stuck = nil
	}
	boxes := search.remaining()
	for _, box := range wide {
		boxes = append(boxes, box.Interval())
	}
	return boxes, search.boxes, err
}

// The most boxes that come back unresolved: from a finished search, and from an
// interrupted one, which has little time to merge them.
const maxClusters, hastyClusters = 1 << 10, 16

// search runs the part of the work that is done in float64.
func (p *problem) search(ctx context.Context, opt Options) (s *search[interval.Interval], wide []interval.BigBox, err error) {
	if s, wide, err = p.begin(ctx, opt); err != nil {
		return s, wide, err
	}
	s.measure()
	return s, wide, s.exhaust()
}

func (p *problem) newFloatSearch(ctx context.Context, opt Options) *search[interval.Interval] {
	limit := opt.MaxBoxes
	if limit <= 0 {
		limit = math.MaxInt / 2
	}
	s := newSearch(ctx, p, interval.Interval{}, min(work.Workers(opt.Workers), maxRound), limit)
	s.stopAtCurve = opt.StopAtCurve
	return s
}

// begin returns a search whose pending boxes are bounded, and the boxes that are so only beyond float64.
func (p *problem) begin(ctx context.Context, opt Options) (s *search[interval.Interval], wide []interval.BigBox, err error) {
	s = p.newFloatSearch(ctx, opt)
	if p.box.IsEmpty() {
		return s, nil, nil
	}
	s.pending = []task[interval.Interval]{{box: p.box}}
	err = work.Guard(func() (err error) {
		wide, err = bound(s)
		return err
	})
	return s, wide, err
}

// measure sets the extent of each side to that of the pending boxes.
func (s *search[T]) measure() {
	for _, hull := range merge(s.pendingBoxes(), 1) {
		for j, side := range hull {
			s.extent[j] = min(max(side.Interval().Wid(), 0x1p-1000), math.MaxFloat64)
		}
		if domain := hull.Interval(); s.network != nil && s.dim > 1 && domain.IsBounded() {
			s.lift = sync.OnceValues(func() (*lifted.System, error) { return s.network.lift(s.ctx, domain) })
		}
	}
}

func (p *problem) solve(ctx context.Context, opt Options) (Result, error) {
	s, wide, err := p.search(ctx, opt)
	return p.conclude(ctx, s, wide, err)
}

// conclude goes on from a search in float64 that has ended with err.
func (p *problem) conclude(ctx context.Context, s *search[interval.Interval], wide []interval.BigBox, err error) (Result, error) {
	defer func() { p.lift = nil }() // the roots keep the problem
	var (
		unbounded error
		beyond    []interval.Box
	)
	if _, ok := errors.AsType[*UnboundedError](err); ok {
		unbounded = err
		beyond, err = searchNearby(s)
	}
	if err == nil {
		err = work.Guard(func() error { return settleBranches(s) })
	}
	roots, boxes, open := s.roots, s.boxes, wide
	if err != nil {
		for _, box := range merge(s.remaining(), hastyClusters) {
			open = append(open, box.Big(53))
		}
	} else {
		retries := planRetries(s, wide)
		err = work.For(ctx, len(s.workers), len(retries), func(_, i int) error {
			retries[i].err = retries[i].run(ctx, p, (s.limit-s.boxes)/len(retries))
			return nil
		})
		open = nil
		for _, c := range retries {
			roots, boxes, open = append(roots, c.roots...), boxes+c.boxes, append(open, c.open...)
			if err == nil {
				err = c.err
			}
		}
	}

	roots, doubtful := unique(ctx, roots)
	limit := maxClusters
	if len(doubtful) > 0 && err == nil {
		err = ctx.Err()
	}
	if err != nil {
		limit = hastyClusters
	}
	open = append(open, doubtful...)
	if unbounded != nil && (err == nil || errors.Is(err, ErrBoxLimit)) {
		err = unbounded
	}
	for i, box := range open {
		open[i] = box.Big(53)
	}
	result := Result{Boxes: boxes, Unresolved: merge(open, limit)}
	if beyond != nil { // a gap between tails is what the search has achieved, so it stays
		for _, box := range hullsOf(gatherBy(meet, beyond, hastyClusters)) {
			result.Unresolved = append(result.Unresolved, box.Big(53))
		}
		result.Unresolved = hullsOf(gatherBy(meet, result.Unresolved, limit))
	}
	for _, r := range roots {
		if r.admission == satisfied {
			result.Roots = append(result.Roots, r)
		} else {
			result.Borderline = append(result.Borderline, r)
		}
	}
	return result, err
}
