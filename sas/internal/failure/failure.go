// Package failure holds the errors that the stages of a solve share. Package sas
// gives each its public form.
package failure

import (
	"errors"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// A Refusal means that a method does not apply to a system or cannot finish on it.
type Refusal struct{ Method, Reason string }

func (e *Refusal) Error() string { return "method " + e.Method + " " + e.Reason }

// Refuse returns a *Refusal. The reason goes on from the method's name, as in
// "takes only polynomial equations".
func Refuse(method, reason string) error { return &Refusal{Method: method, Reason: reason} }

// An Input reports a system or an argument that makes no sense.
type Input struct {
	Reason string
	Cause  error // the error of a lower layer, or nil
}

func (e *Input) Error() string {
	if e.Cause == nil {
		return "sas: " + e.Reason
	}
	return "sas: " + e.Reason + ": " + e.Cause.Error()
}

// OfPolynomials marks the errors of polynomial arithmetic as faults of the input.
func OfPolynomials(err error) error {
	var (
		variable *poly.VariableError
		exponent *poly.ExponentError
		length   *poly.LengthError
	)
	switch {
	case errors.As(err, &variable):
		return &Input{Reason: variable.Name + " is not among the unknowns", Cause: err}
	case errors.Is(err, poly.ErrNotFinite):
		return &Input{Reason: "bad constraint", Cause: err}
	case errors.As(err, &exponent), errors.As(err, &length), errors.Is(err, poly.ErrDivisionByZero):
		return &Input{Reason: "bad polynomial", Cause: err}
	}
	return err
}

// IsFatal reports whether err means that no other method is worth trying.
func IsFatal(err error) bool {
	var (
		fault *work.FaultError
		input *Input
	)
	return errors.As(err, &fault) || errors.As(err, &input)
}
