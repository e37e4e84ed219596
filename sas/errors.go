package sas

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/finite"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// ErrPositiveDimensional means that the equations have infinitely many complex
// solutions, even without those that > and != rule out by vanishing. To ask about
// the real ones, set [Solver.Real] or call [Decide]. With Real set it means
// infinitely many real solutions.
var ErrPositiveDimensional = triangular.ErrPositiveDimensional

// An UndecidedError means that the answer falls short of what was asked. The
// solutions that come with it are proved, but there may be others.
type UndecidedError struct {
	// Cause says why, to [errors.Is] and [errors.As]. The work was stopped: a context's
	// error, [ErrWorkLimit] or a [*MemoryError]. Or it came to its end without an answer:
	// a [*MethodError], or one of [ErrUnresolved] and the errors beside it.
	Cause error
}

func (e *UndecidedError) Error() string { return "undecided: " + e.Cause.Error() }

// Unwrap returns the cause.
func (e *UndecidedError) Unwrap() error { return e.Cause }

// A MethodError means that a method does not apply to a system or cannot finish
// on it. Another method may.
type MethodError struct {
	Method string
	Reason string
}

func (e *MethodError) Error() string { return (*failure.Refusal)(e).Error() }

// An InputError reports a system or an argument that makes no sense.
type InputError struct {
	Reason string
	Cause  error // the error of a lower layer, or nil
}

func (e *InputError) Error() string { return (*failure.Input)(e).Error() }

// Unwrap returns the cause.
func (e *InputError) Unwrap() error { return e.Cause }

// A MemoryError means that the work needed more than [Solver.MaxMemory]. Its
// fields Limit and Needed count bytes.
type MemoryError = work.MemoryError

// ErrWorkLimit is the cause of an [*UndecidedError] when [Solver.MaxWork] is spent.
var ErrWorkLimit = work.ErrBudget

// A FaultError reports a panic during the work, in the library or in a part
// that the caller supplied. Its fields are Message and Stack.
type FaultError = work.FaultError

// The causes of an [*UndecidedError] for work that has come to its end. After the first
// four, a result has every solution either among its own or in an unresolved box.
var (
	// ErrUnresolved means that a search could prove neither a solution nor its absence
	// in some boxes, as around a multiple root or a curve.
	ErrUnresolved = errors.New("some boxes could not be resolved")
	// ErrUndecidedSign means that a value is too near zero to tell its sign, and
	// that no exact argument applies: it depends on a transcendental function or an
	// interval coefficient.
	ErrUndecidedSign = signs.ErrUndecided
	// ErrInseparable means that the boxes of two solutions cannot be made disjoint.
	ErrInseparable = boxes.ErrInseparable
	// ErrTooWide means that interval coefficients leave a box wider than was asked.
	ErrTooWide = boxes.ErrTooWide
	// ErrTooLong means that an end of a box would have over a million digits.
	ErrTooLong = ranges.ErrTooLong
	// ErrOnlyProbable means that a proof was asked for, and the method has none.
	ErrOnlyProbable = errors.New("the method makes it probable, but does not prove, that no solution is missing")
	// ErrTooManyCases means that the formulas are too many conjunctions to solve one by
	// one. [Solver.Real] has no such limit.
	ErrTooManyCases = errors.New("the formulas have more than 16,384 cases; ask about the real solutions only")
)

// ErrNotFinite is the cause of an [*InputError] for a number that is NaN or infinite. It
// is the error of that name in packages poly and expr.
var ErrNotFinite = finite.Err

// ErrUndefined is the cause of an [*InputError] for an expression that has no value at a solution.
var ErrUndefined = errors.New("the expression is not defined at the solution")

// isFatal reports whether err is a fault or bad input, and so no verdict on a system.
func isFatal(err error) bool {
	var input *InputError
	return errors.As(err, &input) || failure.IsFatal(err)
}

// publicError gives the error of a stage its public type.
func publicError(err error) error {
	if refusal, ok := errors.AsType[*failure.Refusal](err); ok {
		return (*MethodError)(refusal)
	}
	if input, ok := errors.AsType[*failure.Input](err); ok {
		return (*InputError)(input)
	}
	return err
}

// finalError turns every failure that is neither an answer, a fault nor bad input
// into an *UndecidedError.
func finalError(ctx context.Context, err error) error {
	err = publicError(err)
	var undecided *UndecidedError
	switch {
	case err == nil || isFatal(err) || errors.As(err, &undecided):
		return err
	case errors.Is(err, ErrPositiveDimensional):
		return ErrPositiveDimensional
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		var memory *MemoryError
		if errors.As(context.Cause(ctx), &memory) {
			err = memory
		}
		if errors.Is(context.Cause(ctx), ErrWorkLimit) {
			err = ErrWorkLimit
		}
	}
	return &UndecidedError{Cause: err}
}
