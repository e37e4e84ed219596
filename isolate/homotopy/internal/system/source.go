// Package system holds a square polynomial system in the forms that tracking
// and certification need: exactly as given, and scaled and rounded to float64
// with a table of monomials that the values and the Jacobian share.
package system

import (
	"fmt"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

const (
	// MaxDegree is the highest total degree of a term.
	MaxDegree = 1<<24 - 1
	// MaxUnknowns is the most unknowns. The linear algebra is dense.
	MaxUnknowns = 200
)

// An InputError means that the input is not a square polynomial system that the
// package can take.
type InputError struct {
	Equation int // the index of the equation at fault, or -1 for the whole input
	Reason   string
}

func (e *InputError) Error() string {
	if e.Equation < 0 {
		return "homotopy: " + e.Reason
	}
	return fmt.Sprintf("homotopy: equation %d %s", e.Equation+1, e.Reason)
}

// NewReader returns a reader of equations in some number of variables.
func NewReader(variables int) *terms.Reader {
	return &terms.Reader{Variables: variables, MaxDegree: MaxDegree, Refuse: func(i int, reason string) error {
		return &InputError{i, reason}
	}}
}

// CheckSquare fails if there are no equations, or if the reader has found fewer
// variables in them than there are equations.
func CheckSquare(reader *terms.Reader, equations int) error {
	switch {
	case equations == 0:
		return &InputError{-1, "there are no equations"}
	case reader.Width > 0 && reader.Width < equations:
		return &InputError{-1, fmt.Sprintf("there are %d equations, but only %d variables", equations, reader.Width)}
	}
	return nil
}

// coefficient encloses the sum of some terms of p, with the variables after the
// first n taken from params and the others left out.
func coefficient(p terms.Poly, chosen []int, n int, params interval.BigBox, prec uint) (sum interval.Big) {
	for _, t := range chosen {
		c := interval.BigFromRat(p[t].Coeff, prec)
		_, factors := p[t].Split(n)
		for _, f := range factors {
			c = c.Mul(params[f.Variable-n].WithPrec(prec).Pown(f.Exponent))
		}
		sum = sum.Add(c)
	}
	return sum
}
