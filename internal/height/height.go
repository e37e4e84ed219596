// Package height bounds the number and the arithmetic size of the isolated
// solutions of polynomial equations, and from those how near to zero a
// polynomial can come at one of them without vanishing.
//
// Write h(ξ) for the absolute logarithmic Weil height of the projective point
// (1 : ξ1 : ... : ξn), and |f| for the sum of the absolute values of the
// coefficients of f, once they are coprime integers. Logarithms are to base 2.
//
// Theorem (arithmetic Bézout inequality for the canonical height; D'Andrea,
// Krick and Sombra, "Heights of varieties in multiprojective spaces and
// arithmetic Nullstellensätze", 2013). The canonical height of a variety V is
// not negative, is zero for projective space and is the sum of h over the points
// of a finite set. If f has degree d and vanishes on no component of V, the
// cycle that it cuts on V has degree d·deg V and height at most
// d·height(V) + deg V·log|f|.
//
// The reason: over Z, where a component in the fibre of a prime p has the height
// log p times its degree, the cut has exactly the height d·height(V) plus the
// integral of log(|f(x)|/max|xi|^d) over V, in a positive measure of mass deg V.
// The integrand is at most log|f|. It is at most 0 for a coordinate, so cutting by
// coordinates until nothing but fibres are left shows that no height is negative.
//
// Cut projective n-space with each equation in turn, leaving alone the
// components on which it vanishes. An isolated solution is then a component
// that was reached by exactly n cuts. Take the equations by falling degree, so
// that the k-th cut has a degree of at most d_k, the k-th largest. By
// induction on k, the components of codimension k on the way to those
// solutions together have a degree of at most B_k = d_1···d_k, and a height of
// at most B_k·(l_1/d_1 + ... + l_k/d_k), where l_k is the largest log|f| among
// the equations that can make the k-th of n cuts: those from the k-th to the
// (k+m-n)-th, for m equations.
package height

import (
	"cmp"
	"iter"
	"math"
	"math/big"
	"slices"
)

// slack makes up, many times over, for the rounding of float64 arithmetic and
// of math.Log2 on arguments between 1/2 and 1.
const slack = 1 + 1e-6

// A Size describes a polynomial after it is scaled to coprime integer
// coefficients.
type Size struct {
	Degree  int     // total degree, or -1 for the zero polynomial
	LogNorm float64 // at least log|f|
}

// Of returns the size of the polynomial that has the given terms.
func Of(terms iter.Seq2[[]int, *big.Rat]) Size {
	var (
		size           = Size{Degree: -1}
		sum, abs       big.Rat
		content, share big.Int
		den            = big.NewInt(1)
	)
	for e, c := range terms {
		degree := 0
		for _, k := range e {
			degree += k
		}
		size.Degree = max(size.Degree, degree)
		sum.Add(&sum, abs.Abs(c))
		content.GCD(nil, nil, &content, c.Num())
		if !c.IsInt() {
			den.Mul(den, share.Quo(c.Denom(), share.GCD(nil, nil, den, c.Denom())))
		}
	}
	if content.Sign() != 0 {
		size.LogNorm = Log2(sum.Mul(&sum, abs.SetFrac(den, &content)).Num())
	}
	return size
}

// Log2 returns an upper bound on the logarithm of |x|, for x other than zero.
func Log2(x *big.Int) float64 {
	var mant big.Float
	exp := new(big.Float).SetPrec(53).SetMode(big.AwayFromZero).SetInt(x).MantExp(&mant)
	m, _ := mant.Float64()
	return (float64(exp) + math.Log2(math.Abs(m))) * slack
}

// A Bound holds upper bounds on the isolated complex solutions of a system.
// Either may be +Inf.
type Bound struct {
	Degree float64 // on their number
	Height float64 // on the sum of their heights
}

// Isolated bounds the isolated solutions of equations in n unknowns.
func Isolated(equations []Size, n int) Bound {
	sizes := slices.DeleteFunc(slices.Clone(equations), func(s Size) bool { return s.Degree < 1 })
	if len(sizes) < n {
		return Bound{}
	}
	slices.SortStableFunc(sizes, func(a, b Size) int { return cmp.Compare(b.Degree, a.Degree) })
	degree, rate := 1.0, 0.0
	for k := range n {
		logNorm := 0.0
		for _, s := range sizes[k : k+len(sizes)-n+1] {
			logNorm = max(logNorm, s.LogNorm)
		}
		degree *= float64(sizes[k].Degree)
		rate += logNorm / float64(sizes[k].Degree)
	}
	if rate == 0 {
		return Bound{Degree: degree * slack}
	}
	return Bound{Degree: degree * slack, Height: degree * rate * slack}
}

// Gap returns a number of bits such that, at each of the bounded solutions, a
// polynomial of size g with coprime integer coefficients is either zero or
// larger than 2^-bits in absolute value.
//
// This is Liouville's inequality. At a solution ξ of degree D the value is an
// algebraic number of degree at most D and height at most log|g| + deg g·h(ξ),
// and a nonzero one is at least 2^-(degree·height). The D conjugates of ξ are
// isolated solutions of the same height, so D ≤ Degree and D·h(ξ) ≤ Height.
func (b Bound) Gap(g Size) float64 {
	bits := 1.0
	if g.LogNorm > 0 {
		bits += b.Degree * g.LogNorm
	}
	if g.Degree > 0 {
		bits += float64(g.Degree) * b.Height
	}
	return bits * slack
}
