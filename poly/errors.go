package poly

import (
	"errors"
	"fmt"

	"github.com/rootbox/rootbox/internal/finite"
	"github.com/rootbox/rootbox/internal/work"
)

// MaxExponent is the largest total degree that a term may have.
const MaxExponent = 1<<30 - 1

// ErrDivisionByZero reports a division by the zero polynomial.
var ErrDivisionByZero = errors.New("poly: division by zero")

// ErrNotFinite reports a float64 that is NaN or infinite.
var ErrNotFinite = finite.Err

// A MemoryError means that the work needed more memory than the solver above it
// allows, or than any machine has. Its fields Limit and Needed count bytes.
type MemoryError = work.MemoryError

// An ExponentError reports an exponent that is negative or that takes a term's
// total degree above [MaxExponent].
type ExponentError struct {
	Exponent int64 // the exponent or degree at fault
}

func (e *ExponentError) Error() string {
	return fmt.Sprintf("poly: exponent %d is not between 0 and %d", e.Exponent, MaxExponent)
}

// A VariableError reports a name that cannot be used where it was given.
type VariableError struct {
	Name   string
	Reason string
}

func (e *VariableError) Error() string {
	return fmt.Sprintf("poly: variable %q %s", e.Name, e.Reason)
}

// A LengthError reports exponents or coordinates that do not number one for
// each variable.
type LengthError struct {
	Got, Want int
}

func (e *LengthError) Error() string {
	return fmt.Sprintf("poly: got %d values, want %d", e.Got, e.Want)
}

// firstErr returns the error of the first polynomial that has one.
func firstErr(ps ...Poly) error {
	for _, p := range ps {
		if p.err != nil {
			return p.err
		}
	}
	return nil
}
