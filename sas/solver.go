package sas

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// A Solver holds the choices for solving. Its zero value is the default.
type Solver struct {
	// Method finds the zeros of the equations. Nil means [Auto].
	Method Method
	// Guarantee is how sure it must be that no solution is missing: [Proven],
	// [Probable] or, for whatever a search finds, [Incomplete].
	Guarantee Guarantee
	// Width bounds every side of every solution's box. Nil means 15 correct
	// digits, or 1e-15 for a side that holds zero.
	Width *big.Rat
	// Workers is how many goroutines may be busy. Zero means GOMAXPROCS. The
	// result does not depend on it.
	Workers int
	// MaxMemory, if positive, is how many bytes the large structures of the work may
	// take before it ends with a [*MemoryError]. They are counted as they are made,
	// so what the rest of the program allocates has no effect. Garbage and small
	// structures are not counted.
	MaxMemory int64
	// MaxWork, if positive, is how much work may be done before it ends with
	// [ErrWorkLimit]. A unit is about a nanosecond of one core. Unlike a deadline it
	// is repeatable.
	MaxWork int64
	// Real asks about the real solutions only. If they are finitely many they are
	// listed, whatever the complex ones are. [ErrPositiveDimensional] then means that
	// they are infinitely many, and comes with [Result.Samples].
	Real bool
	// Progress, if set, is called as the work goes on: one call at a time, from
	// any goroutine. It should return quickly.
	Progress func(Progress)
}

// Progress describes the work under way.
type Progress struct {
	// Stage names it, in words for people.
	Stage string
	// Done counts the stage's finished units, out of Total; zero if unknown.
	Done, Total int
	// Proving tells that the solutions are found, and that only the proof that
	// none is missing is left. The guarantee [Probable] skips that.
	Proving bool
	// Certified counts the complex solutions that homotopy has certified so far.
	Certified int
}

// Solve returns the real solutions of a system, as the zero [Solver] does.
func Solve(ctx context.Context, system System) (Result, error) {
	return Solver{}.Solve(ctx, system)
}

// Solve returns the real solutions of a system.
//
// The error is nil if they are finitely many and complete to the guarantee. It
// is [ErrPositiveDimensional], an [*UndecidedError], an [*InputError] or a
// [*FaultError] otherwise, and the result then holds what was proved. Solve
// returns soon after ctx ends, and leaves no goroutine behind.
//
// Under the guarantee [Incomplete] the error is also nil if a search has found what it
// can. The status is then [Undecided].
func (s Solver) Solve(ctx context.Context, system System) (Result, error) {
	return s.solve(ctx, system, request{boxes: true})
}

// Count returns the number of distinct real solutions, without the cost of
// their boxes. With an [*UndecidedError] it is the number proved so far.
func (s Solver) Count(ctx context.Context, system System) (int, error) {
	result, err := s.solve(ctx, system, request{})
	return len(result.Solutions), err
}

// supervise calls f under the solver's memory limit and progress callback, and
// gives its failures their public form.
func (s Solver) supervise(ctx context.Context, f func(ctx context.Context) error) error {
	switch {
	case s.Width != nil && s.Width.Sign() <= 0:
		return errBadWidth
	case s.Guarantee < Proven || s.Guarantee > Incomplete:
		return &InputError{Reason: "the guarantee must be Proven, Probable or Incomplete"}
	}
	if s.MaxMemory > 0 {
		var stop func()
		ctx, stop = work.WithMemoryLimit(ctx, s.MaxMemory)
		defer stop()
	}
	if s.MaxWork > 0 {
		var stop func()
		ctx, stop = work.WithBudget(ctx, s.MaxWork)
		defer stop()
	}
	if s.Progress != nil {
		ctx = work.WithProgress(ctx, func(stage string, done, total int, proving bool) {
			s.Progress(Progress{Stage: stage, Done: done, Total: total, Proving: proving, Certified: work.Certified(ctx)})
		})
	}
	return finalError(ctx, work.Guard(func() error { return f(ctx) }))
}

func (s Solver) solve(ctx context.Context, system System, want request) (Result, error) {
	result := Result{Complete: Incomplete, Real: s.Real}
	err := s.supervise(ctx, func(ctx context.Context) error {
		result.Vars = system.unknowns()
		system.Vars = result.Vars
		from := originOf(system)
		from.maxMemory = s.MaxMemory
		defer from.claimAll(&result)
		if deliver := want.deliver; deliver != nil {
			want.deliver = func(solution Solution) {
				from.claim(&solution)
				deliver(solution)
			}
		}
		if !s.Real {
			return s.solveComplex(ctx, system, want, &result)
		}
		err := s.solveReal(ctx, system, &result)
		want.deliverAll(result.Solutions)
		return err
	})
	return result, err
}

// solveComplex fills in the result by the methods, which need the complex solutions
// to be finitely many.
func (s Solver) solveComplex(ctx context.Context, system System, want request, result *Result) error {
	if system.hasFormulas() {
		return s.solveFormulas(ctx, system, want, result)
	}
	all, err := system.expand(ctx)
	if err != nil {
		return err
	}
	r := run{Solver: s, request: want, result: result, pieces: all}
	if len(system.Cells) > 0 {
		r.cells = all
	}
	return r.solve(ctx)
}
