package isolate

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Polynomial lists its terms. A poly.Poly does, and so can a type of your own.
//
// Variables are matched by position, and exponents left out at the end are zero.
// A nil iterator has no terms. Two further methods are used if they exist, as
// they do on a poly.Poly. An error from Err() error is returned as it is.
// Vars() []string names the variables that occur, or all, in their order; a
// system whose polynomials disagree on a name or a position is refused.
type Polynomial interface {
	// Terms yields each term's exponents, one for each variable, and its
	// coefficient. Both may be reused for the next term; the consumer neither
	// changes nor keeps them.
	Terms() iter.Seq2[[]int, *big.Rat]
}

// AsPolynomials converts a list of one type, such as a []poly.Poly or a
// triangular.Chain, to the list that the functions of these packages take.
func AsPolynomials[P Polynomial](list []P) []Polynomial {
	converted := make([]Polynomial, len(list))
	for i, p := range list {
		converted[i] = p
	}
	return converted
}

// A Root is a real point that is known through boxes around it. Those of this
// package and its sub-packages are safe for concurrent use.
type Root interface {
	// Enclose returns a box that holds the point and no other zero of the
	// equations that define it. No side x is wider than 2^-prec * max(1, |x|).
	// If the box cannot be made that narrow, as with interval coefficients, it
	// returns the narrowest that it has together with a *PrecisionError.
	Enclose(ctx context.Context, prec uint) (interval.BigBox, error)
}

// A Function maps n real unknowns to n real values.
type Function interface {
	// Dim returns n.
	Dim() int
	// Eval sets value[i] to an enclosure of the i-th value at every point of x
	// where the function is defined and, unless jacobian is nil, sets
	// jacobian[i*n+j] to one of its derivative by the j-th unknown. It reports
	// whether the function is defined and continuously differentiable on all of
	// x. Kinks, as in |x|, may count as smooth if the function is continuous and
	// jacobian holds the derivatives on every side of them. Eval must be safe for
	// concurrent use.
	Eval(x, value, jacobian []interval.Interval) (smooth bool)
}

// A BigFunction is a Function that can also be evaluated at any precision.
type BigFunction interface {
	Function
	// EvalBig is Eval at the precision of x.
	EvalBig(x, value, jacobian []interval.Big) (smooth bool)
}

// A PrecisionError means that more precision did not bring a result.
type PrecisionError struct {
	Bits uint // the highest precision tried
}

func (e *PrecisionError) Error() string {
	return fmt.Sprintf("isolate: undecided at %d bits of precision", e.Bits)
}

// An InputError means that an argument is not what the function asks for.
type InputError struct {
	Reason string
}

func (e *InputError) Error() string { return "isolate: " + e.Reason }

func inputErrorf(format string, args ...any) error {
	return &InputError{Reason: fmt.Sprintf(format, args...)}
}

// newReader returns a reader of polynomials in some number of variables.
func newReader(variables int) *terms.Reader {
	return &terms.Reader{Variables: variables, Refuse: func(i int, reason string) error {
		return inputErrorf("polynomial %d %s", i+1, reason)
	}}
}

// Options bound the resources of a call. The zero value suits most.
type Options struct {
	// Workers is the most goroutines to use; 0 means GOMAXPROCS. Results do not
	// depend on it.
	Workers int
	// MaxPrecision is the precision, in bits, beyond which a proof is given up
	// with a *PrecisionError; 53 or less keeps [Certify] and [CertifyIn] to
	// float64. For those two, 0 means 4096 or four times the precision of the
	// box, whichever is more. For [ChainRoots] it means a limit, drawn from the
	// size of the chain, far above what a sound one needs. [RealRoots] always
	// succeeds and ignores it, as does Enclose on any result.
	MaxPrecision uint
}
