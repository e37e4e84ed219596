package certificate

import (
	"math/big"
	"slices"
)

// spareFailures is how many primes may fail before an argument is given up.
const spareFailures = 32

// requireNoMore refuses the proof unless equations in n variables have no complex zeros
// but the given number, which are distinct.
func (c *checker) requireNoMore(proof Proof, equations []polynomial, n, count int) {
	defer c.releaseTo(c.held)
	isCount := func(bound *big.Int) bool {
		return len(proof.Zeros.Discs) > 0 && bound.Cmp(big.NewInt(int64(count))) == 0
	}
	switch proof.Bound {
	case "bezout":
		// Bézout's inequality: the set of zeros has no more irreducible
		// components than the product of the degrees. A regular zero is a component.
		degree, _ := c.bezout(equations, n)
		require(isCount(degree), "the discs are fewer than Bézout's number")
	case "triangular":
		require(isCount(c.triangularBound(equations)), "the discs are fewer than the product of the degrees")
	case "integers":
		derived := c.derive(proof.Trace, equations, n)
		require(leavesAtMost(c, derived, n, count), "the trace leaves room for more zeros")
	case "primes":
		c.requireNoMoreByPrimes(c.readTrace(proof.Trace, len(equations), n), equations, n, count)
	default:
		require(false, "the bound is unknown")
	}
}

// triangularBound returns the product of each equation's degree in its one new variable.
//
// A regular zero is a simple root of each equation in turn, since the Jacobian matrix is
// triangular. So that many regular zeros can only arise if, over each zero of the earlier
// equations, the next has as many simple roots as its degree. Then it has no others.
func (c *checker) triangularBound(equations []polynomial) *big.Int {
	bound, isOld := big.NewInt(1), map[int]bool{}
	for i, f := range equations {
		degrees := map[int]int{} // of the new variables
		for _, m := range f.monomials {
			for _, p := range slices.DeleteFunc(m.powers(nil), func(p power) bool { return isOld[p.variable] }) {
				degrees[p.variable] = max(degrees[p.variable], p.exponent)
			}
		}
		require(len(degrees) == 1, "equation %d does not have exactly one new variable", i)
		for v, degree := range degrees {
			bound, isOld[v] = c.product(bound, big.NewInt(int64(degree))), true
		}
	}
	return bound
}

// requireNoMoreByPrimes runs a trace modulo primes whose product exceeds 2^H.
//
// The height bound: at most such a product of primes p can give a component of the set
// of zeros, modulo p, a component at infinity. Modulo any other prime at which the zeros
// are finitely many, the complex zeros are finitely many too and have coordinates that
// are integral at p. Their quotient ring is then free over the integers localized at p,
// and its reduction is an image of the quotient ring modulo p. So the dimension of the
// latter bounds their number. docs/certificates.md has the proof in full.
func (c *checker) requireNoMoreByPrimes(trace []round, equations []polynomial, n, count int) {
	_, height := c.bezout(equations, n)
	within(height.BitLen() < 40, "Steps")
	needed, failed := height.Int64()/primeBits+1, 0
	for field, passed := c.firstField(), int64(0); passed < needed; field = field.next() {
		held := c.held
		derived, ok := runTrace(c, trace, field, equations)
		c.releaseTo(held)
		if ok && leavesAtMost(c, derived, n, count) {
			passed++
		} else {
			failed++
			require(failed < spareFailures, "the trace fails, or leaves room for more zeros, modulo too many primes")
		}
	}
	c.report.HeightBound = true
}

// bezout returns B, the product of the n largest degrees d, and H, which is at least B
// times the sum of the n largest ratios log2|f|/d. Here |f| is the sum of the magnitudes
// of an equation's coefficients, and a degree of 0 counts as 1.
//
// The arithmetic Bézout inequality (D'Andrea, Krick and Sombra, 2013): the components of
// the set of zeros have degrees that add up to at most B, and canonical heights that add
// up to at most H. That of a point is its Weil height.
func (c *checker) bezout(equations []polynomial, n int) (degree, height *big.Int) {
	defer c.releaseTo(c.held)
	var shares []*big.Int
	largest := func(list []*big.Int) []*big.Int {
		slices.SortFunc(list, (*big.Int).Cmp)
		return list[max(len(list)-n, 0):]
	}
	degrees := mapped(equations, func(f polynomial) *big.Int { return big.NewInt(int64(max(f.degree(), 1))) })
	degree, height = big.NewInt(1), new(big.Int)
	for _, d := range largest(slices.Clone(degrees)) {
		degree = c.product(degree, d)
	}
	for i, f := range equations {
		share := c.product(degree, logNorm(f))
		c.spend(bytesOf(f.coefficients...))
		c.hold(bytesOf(share))
		shares = append(shares, plus(share.Quo(share, degrees[i]), big.NewInt(1)))
	}
	for _, share := range largest(shares) {
		height.Add(height, share)
	}
	return degree, height
}

// gapBits returns G such that g is zero, or at least 2^-G in magnitude, at each isolated
// zero of a square system.
//
// Liouville's inequality: at a zero of degree D and height h, the value has a degree of
// at most D and a height of at most log2|g| + h·deg g. Unless it is zero, it is at least
// 2^-(degree·height). The zero's D conjugates are isolated zeros too, so D <= B and
// D·h <= H.
func (c *checker) gapBits(equations []polynomial, g polynomial) *big.Int {
	degree, height := c.bezout(equations, len(equations))
	return plus(c.product(degree, logNorm(g)), c.product(height, big.NewInt(int64(g.degree()))))
}

// leavesAtMost reports whether at most count monomials in n variables are divisible by
// no leading monomial of some members of an ideal. Such monomials span its quotient ring
// (Macaulay's theorem), whose dimension bounds the number of zeros.
func leavesAtMost[C any](c *checker, members []polynomialOver[C], n, count int) bool {
	isLead, left := map[monomial]bool{}, map[monomial]bool{}
	for _, p := range members {
		if len(p.monomials) > 0 {
			isLead[p.monomials[0]] = true
		}
	}
	// A monomial is left if it is no lead and its divisors of one degree less are left.
	// The queue is in order of degree, and has each monomial once: after its divisor that
	// lacks one power of its last variable.
	defer c.releaseTo(c.held)
	for queue := []monomial{one}; len(queue) > 0; queue = queue[1:] {
		m, last := queue[0], 0
		isLeft := !isLead[m]
		for _, p := range m.powers(nil) {
			divisor, _ := m.over(variable(p.variable))
			isLeft, last = isLeft && left[divisor], p.variable
			c.spend(200 + int64(len(m)))
		}
		if !isLeft {
			continue
		}
		left[m] = true
		if len(left) > count {
			return false
		}
		c.hold(int64(n-last) * int64(len(m)+64))
		for v := last; v < n; v++ {
			queue = append(queue, m.times(variable(v)))
		}
	}
	return true
}
