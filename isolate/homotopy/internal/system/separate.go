package system

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// An equation is replaced if the sine of its angle to the span of some others is
// between these. Below that, float64 cannot tell the angle. BenchmarkDeficient in
// package homotopy shows the effect.
const leastAngle, mostAngle = 0x1p-44, 0x1p-4

// A residual is what is left of a scaled equation after Gram and Schmidt's process.
type residual struct {
	coeffs  []float64 // for the terms of the equation
	weights []float64 // of each equation in it
	length  float64
}

// Separate returns a system with the same solutions in which no equation is close to
// a combination of others, or s if that is so already. Such equations make every
// solution ill-conditioned, and every path long.
//
// It subtracts from an equation exact multiples of earlier ones that have only its
// own monomials. That can be undone, keeps each solution regular or singular, and
// raises no root bound.
func (s *System) Separate(ctx context.Context) (*System, error) {
	order := make([]int, s.N)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, k int) int { return cmp.Compare(len(s.Equations[i]), len(s.Equations[k])) })
	residuals, exact, changed := make([]residual, s.N), slices.Clone(s.Exact), false
	termOf := make([]int, 1+s.N+len(s.Products)) // one more than the index in the equation at hand
	for done, i := range order {
		r := residual{weights: make([]float64, s.N)}
		r.weights[i] = 1
		for k, t := range s.Equations[i] {
			r.coeffs, termOf[t.Monomial] = append(r.coeffs, t.Mid), k+1
		}
		before := length(r.coeffs)
		for _, k := range order[:done] {
			r.project(&residuals[k], s.Equations[k], termOf)
		}
		r.length = length(r.coeffs)
		for _, t := range s.Equations[i] {
			termOf[t.Monomial] = 0
		}
		if err := work.Spend(ctx, 3*int64(done*len(r.coeffs))); err != nil {
			return nil, err
		}
		if !(r.length > leastAngle*before) || !s.moderate(i) {
			continue
		}
		residuals[i] = r
		if r.length < mostAngle*before && length(r.weights) < 1/leastAngle {
			var err error
			if exact[i], err = s.combine(ctx, r); err != nil {
				return nil, err
			}
			changed = true
		}
	}
	if !changed {
		return s, nil
	}
	return build(ctx, exact, s.Params, s.paramBox)
}

func length(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += x * x
	}
	return math.Sqrt(sum)
}

// project takes from r its part along the residual of another equation, unless that
// has a monomial which termOf lacks.
func (r *residual) project(other *residual, eq []Term, termOf []int) {
	if other.length == 0 || slices.ContainsFunc(eq, func(t Term) bool { return termOf[t.Monomial] == 0 }) {
		return
	}
	part := 0.0
	for k, t := range eq {
		part += r.coeffs[termOf[t.Monomial]-1] * other.coeffs[k]
	}
	part /= other.length * other.length
	for k, t := range eq {
		r.coeffs[termOf[t.Monomial]-1] -= part * other.coeffs[k]
	}
	for i, w := range other.weights {
		r.weights[i] -= part * w
	}
}

// combine returns the exact equation of a residual, with its weights rounded. The
// weight of its own equation is 1, and stays so.
func (s *System) combine(ctx context.Context, r residual) (terms.Poly, error) {
	const guardBits = 10
	grid := min(math.Ilogb(r.length)-guardBits, 0)
	var table terms.Table
	sum := row{}
	for i, weight := range r.weights {
		rounded := math.Round(math.Ldexp(weight, -grid))
		if rounded == 0 {
			continue
		}
		factor, _ := new(big.Float).SetMantExp(big.NewFloat(rounded), grid+int(s.rowShift(i))).Rat(nil)
		for _, t := range s.Exact[i] {
			t.Coeff = new(big.Rat).Mul(factor, t.Coeff)
			sum.add(table.Number(t.Monomial), t)
			words := int64(len(t.Coeff.Num().Bits()) + len(t.Coeff.Denom().Bits()))
			if err := work.Spend(ctx, 1000+200*words+10*words*words); err != nil {
				return nil, err
			}
		}
	}
	return sum.poly(), nil
}

// rowShift returns the exponent of the power of two by which equation i is scaled. It
// must have a term.
func (s *System) rowShift(i int) int64 {
	t := &s.Equations[i][0]
	return t.shift - t.shifted(s.Shifts) + int64(t.exponent)
}

// moderate reports whether that power is short enough to write out.
func (s *System) moderate(i int) bool { return max(s.rowShift(i), -s.rowShift(i)) < 1<<16 }
