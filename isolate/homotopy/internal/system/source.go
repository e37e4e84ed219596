// Package system holds a square polynomial system in the forms that tracking
// and certification need: exactly as given, and scaled and rounded to float64
// with a table of monomials that the values and the Jacobian share.
package system

import (
	"context"
	"fmt"
	"iter"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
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

// Scan calls f with each non-zero term of each equation and its degree in the
// unknowns, which are the first len(eqs) variables.
func Scan(ctx context.Context, eqs []isolate.Polynomial, f func(eq int, exps []int, degree int, c *big.Rat) error) error {
	n, seen := len(eqs), 0
	if n == 0 {
		return &InputError{-1, "there are no equations"}
	}
	for i, eq := range eqs {
		if eq == nil {
			return &InputError{i, "is nil"}
		}
		for exps, c := range eq.Terms() {
			if seen++; seen%256 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if len(exps) < n {
				return &InputError{i, fmt.Sprintf("has %d variables, but there are %d equations", len(exps), n)}
			}
			if c == nil {
				return &InputError{i, "has a nil coefficient"}
			}
			total, degree := 0, 0
			for j, e := range exps {
				if e < 0 || e > MaxDegree-total {
					return &InputError{i, fmt.Sprintf("has a negative exponent or a degree above %d", MaxDegree)}
				}
				if total += e; j < n {
					degree = total
				}
			}
			if c.Sign() != 0 {
				if err := f(i, exps, degree, c); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// An Exact is a private copy of an equation, in the unknowns and the parameters.
type Exact struct {
	width  int
	exps   []int
	coeffs []big.Rat
}

// Terms implements isolate.Polynomial.
func (p *Exact) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for t := range p.coeffs {
			if !yield(p.exps[t*p.width:][:p.width], &p.coeffs[t]) {
				return
			}
		}
	}
}

// sum encloses the sum of the coefficients, in the unknowns, of some terms.
func (p *Exact) sum(terms []int, params interval.BigBox, prec uint) (sum interval.Big) {
	for _, t := range terms {
		c := interval.BigFromRat(&p.coeffs[t], prec)
		for k, e := range p.exps[(t+1)*p.width-len(params) : (t+1)*p.width] {
			if e > 0 {
				c = c.Mul(params[k].WithPrec(prec).Pown(e))
			}
		}
		sum = sum.Add(c)
	}
	return sum
}

func copyEquations(ctx context.Context, eqs []isolate.Polynomial, width int) ([]Exact, error) {
	copies := make([]Exact, len(eqs))
	err := Scan(ctx, eqs, func(i int, exps []int, _ int, c *big.Rat) error {
		p := &copies[i]
		p.width = width
		for j := range max(width, len(exps)) {
			switch {
			case j >= len(exps):
				p.exps = append(p.exps, 0)
			case j < width:
				p.exps = append(p.exps, exps[j])
			case exps[j] != 0:
				return &InputError{i, fmt.Sprintf("uses variable %d, which is neither an unknown nor a parameter", j+1)}
			}
		}
		p.coeffs = append(p.coeffs, big.Rat{})
		p.coeffs[len(p.coeffs)-1].Set(c)
		return nil
	})
	return copies, err
}
