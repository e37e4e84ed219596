package sas

import (
	"errors"
	"fmt"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/triangular"
)

// ErrPositiveDimensional means that the equations have infinitely many complex
// solutions, even without those that > and != rule out by vanishing.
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

func (e *MethodError) Error() string { return fmt.Sprintf("method %s %s", e.Method, e.Reason) }

// An InputError reports a system or an argument that makes no sense.
type InputError struct {
	Reason string
	Cause  error // the error of a lower layer, or nil
}

func (e *InputError) Error() string {
	if e.Cause == nil {
		return "sas: " + e.Reason
	}
	return "sas: " + e.Reason + ": " + e.Cause.Error()
}

// Unwrap returns the cause.
func (e *InputError) Unwrap() error { return e.Cause }

// A MemoryError means that the work needed more than [Solver.MaxMemory]. Its
// fields Limit and Needed count bytes.
type MemoryError = work.MemoryError

// A FaultError reports a panic during the work, in the library or in a part
// that the caller supplied. Its fields are Message and Stack.
type FaultError = work.FaultError

// ErrUndecidedSign means that a value is too near zero to tell its sign, and
// that no exact argument applies: it depends on a transcendental function or an
// interval coefficient.
var ErrUndecidedSign = errors.New("a value cannot be told from zero")

// isFatal reports whether err means that no other method is worth trying.
func isFatal(err error) bool {
	var (
		fault *FaultError
		input *InputError
	)
	return errors.As(err, &fault) || errors.As(err, &input)
}
