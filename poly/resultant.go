package poly

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// Resultant returns the determinant of the Sylvester matrix of p and q in a
// variable, or 0 if either is 0. It is free of that variable, and vanishes
// exactly where p and q have a common root or both leading coefficients vanish.
//
// Dense input is evaluated and interpolated modulo as many primes as Hadamard's
// bound asks for. Sparse input goes through a subresultant remainder sequence.
func Resultant(ctx context.Context, p, q Poly, name string) (Poly, error) {
	p, q = align(p, q)
	m, n := p.Degree(name), q.Degree(name)
	switch err := firstErr(p, q); {
	case err != nil || m < 0 || n < 0:
		return p.ring.result(Poly{ring: p.ring}, err)
	case m == 0:
		return Power(ctx, p, n)
	case n == 0:
		return Power(ctx, q, m)
	}
	return Subresultant(ctx, p, q, name, 0)
}

// Subresultant returns the j-th member of [Subresultants] at less cost, or 0 if
// there is none.
func Subresultant(ctx context.Context, p, q Poly, name string, j int) (Poly, error) {
	p, q = align(p, q)
	if err := firstErr(p, q); err != nil || j < 0 || j >= min(p.Degree(name), q.Degree(name)) {
		return p.ring.result(Poly{ring: p.ring}, err)
	}
	chain, err := subresultants(ctx, p, q, name, j, j+1)
	if err != nil {
		return p.ring.failed(err), err
	}
	return chain[0], nil
}

// Subresultants returns the subresultant chain of p and q in a variable x: the
// polynomials S[j] for each j below both degrees, m and n. S[j] is the
// determinant polynomial of the rows x^(n-j-1)*p, ..., p, x^(m-j-1)*q, ..., q.
// Its degree in x is at most j, and S[0] is the resultant.
//
// The coefficient of x^j in S[j] is the j-th principal subresultant. At values
// of the other variables where p or q keeps its degree, the first S[j] whose
// principal subresultant does not vanish is a gcd of p and q.
func Subresultants(ctx context.Context, p, q Poly, name string) ([]Poly, error) {
	p, q = align(p, q)
	n := min(p.Degree(name), q.Degree(name))
	if err := firstErr(p, q); err != nil || n <= 0 {
		return nil, err
	}
	return subresultants(ctx, p, q, name, 0, n)
}

// Discriminant returns the discriminant of p in a variable: with degree n and
// leading coefficient c, it is (-1)^(n(n-1)/2) * Resultant(p, p') / c. That is
// 1 if n is 1, and it is 0 if p is free of the variable.
func Discriminant(ctx context.Context, p Poly, name string) (Poly, error) {
	r, err := Resultant(ctx, p, p.Derivative(name), name)
	if err != nil || r.IsZero() {
		return r, err
	}
	return Quo(ctx, r, negateIf(p.Degree(name)&2 != 0, p.LeadingCoeff(name)))
}

// DiscriminantSequence returns D1, ..., Dn for p of degree n in a variable: the
// leading principal minors of even order of its discrimination matrix (Yang,
// Hou and Zeng). With c the leading coefficient, D1 is n*c^2 and Dn is c^2
// times the discriminant.
//
// At values of the other variables where c does not vanish, the number of
// distinct complex roots of p is the largest k for which Dk does not.
func DiscriminantSequence(ctx context.Context, p Poly, name string) ([]Poly, error) {
	n, derivative := p.Degree(name), p.Derivative(name)
	chain, err := Subresultants(ctx, p, derivative, name)
	if err != nil || n <= 0 {
		return nil, err
	}
	chain = append(chain, derivative)
	sequence, c := make([]Poly, n), p.LeadingCoeff(name)
	for k := 1; k <= n; k++ {
		sequence[k-1] = mul(ctx, chain[n-k].Coeff(name, n-k), negateIf(k&2 != 0, c))
	}
	if err := firstErr(sequence...); err != nil {
		return nil, err
	}
	return sequence, nil
}

func negateIf(odd bool, p Poly) Poly {
	if odd {
		return p.Neg()
	}
	return p
}

// subresultants returns S[from:to]. What sparsity saves a remainder sequence is
// hard to foresee, while the cost of interpolation is known. So the sequence
// goes first, and gives way once it has used a part of that cost.
func subresultants(ctx context.Context, p, q Poly, name string, from, to int) ([]Poly, error) {
	const share = 0.25 // see BenchmarkResultant
	m, n := p.Degree(name), q.Degree(name)
	if err := work.Reserve(ctx, 128*int64(to-from)); err != nil {
		return nil, err
	}
	r := narrowRing(p, q)
	a, b := r.Import(p.Primitive()), r.Import(q.Primitive())
	if m < n {
		a, b = b, a
	}
	settle(ctx, imageCost(a, b))
	grid := newResultantGrid(a, b, name, from, to)
	chain, err := remainderSequence(ctx, a, b, name, from, to, share*grid.cost())
	if errors.Is(err, errOverBudget) {
		chain, err = grid.subresultants(ctx)
	}
	if err != nil {
		return nil, err
	}
	contentP, contentQ := p.ring.Const(p.Content()), p.ring.Const(q.Content())
	for i, s := range chain {
		j := from + i
		scale := mul(ctx, pow(ctx, contentP, n-j), pow(ctx, contentQ, m-j))
		chain[i] = mul(ctx, p.ring.Import(s), negateIf(m < n && (m-j)&(n-j)&1 == 1, scale))
	}
	return chain, firstErr(chain...)
}

var errOverBudget = errors.New("poly: over budget")

// remainderSequence returns S[from:to] for a of no lower degree than b, or
// errOverBudget where that seems to need more than budget nanoseconds.
//
// Let S[d] have degree d and leading coefficient s, and S[d-1] degree e. By the
// subresultant theorem the members between S[d-1] and S[e] are zero,
//
//	S[e]   = S[d-1] * (lc(S[d-1])/s)^(d-e-1)
//	S[e-1] = prem(S[d], -S[d-1]) / (s^(d-e) * lc(S[d]))
//
// and the last holds with b in place of S[d] at the start.
func remainderSequence(ctx context.Context, a, b Poly, name string, from, to int, budget float64) ([]Poly, error) {
	chain := make([]Poly, to-from)
	store := func(j int, s Poly) {
		if from <= j && j < to {
			chain[j-from] = s
		}
	}
	remainder := func(a, b Poly) (Poly, error) {
		if budget -= remainderCost(a, b, name); budget < 0 {
			return Poly{}, errOverBudget
		}
		return PseudoRemainder(ctx, a, b.Neg(), name)
	}
	next, err := remainder(a, b)
	if err != nil {
		return nil, err
	}
	s := pow(ctx, b.LeadingCoeff(name), a.Degree(name)-b.Degree(name))
	for top := b; ; {
		d, e := top.Degree(name), next.Degree(name)
		store(d-1, next)
		if e < from {
			return chain, nil
		}
		low := next
		for range d - e - 1 { // each partial quotient is exact (Lazard)
			if low, err = Quo(ctx, mul(ctx, low, next.LeadingCoeff(name)), s); err != nil {
				return nil, err
			}
		}
		if store(e, low); e == from {
			return chain, nil
		}
		r, err := remainder(top, next)
		if err == nil {
			r, err = Quo(ctx, r, mul(ctx, pow(ctx, s, d-e), top.LeadingCoeff(name)))
		}
		if err != nil {
			return nil, err
		}
		top, next, s = low, r, low.LeadingCoeff(name)
	}
}

// remainderCost guesses the nanoseconds of one step of a remainder sequence.
// Each of its rounds multiplies a growing polynomial by a coefficient of b.
func remainderCost(a, b Poly, name string) float64 {
	const perProduct, perRound = 150, 2000
	words := func(p Poly) float64 { return float64(maxBits(p.coef)/64 + 1) }
	rounds := float64(a.Degree(name) - b.Degree(name) + 1)
	products := float64(a.Len()) * float64(b.Len()) / float64(b.Degree(name)+1)
	return rounds * (perRound + rounds*products*(perProduct+rounds*words(a)*words(b)))
}

func maxBits(xs []*big.Int) int {
	most := 0
	for _, x := range xs {
		most = max(most, x.BitLen())
	}
	return most
}
