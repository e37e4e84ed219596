package sas

import (
	"context"
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/failure"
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
	// Cause says why. It may be a context's error, a [*MemoryError] or a
	// [*MethodError].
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

// ErrUndecidedSign means that a value is too near zero to tell its sign, and
// that no exact argument applies: it depends on a transcendental function or an
// interval coefficient.
var ErrUndecidedSign = signs.ErrUndecided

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
