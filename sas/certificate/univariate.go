package certificate

import (
	"math/big"
	"slices"
)

// A univariate lists coefficients, the constant first. The last is not zero.
type univariate []*big.Int

func (c *checker) zeroUnivariate(length int) univariate {
	c.hold(48 * int64(length))
	return mapped(make(univariate, length), func(*big.Int) *big.Int { return new(big.Int) })
}

func (u univariate) trimmed() univariate {
	for len(u) > 0 && u[len(u)-1].Sign() == 0 {
		u = u[:len(u)-1]
	}
	return u
}

// dense returns a polynomial in v0 as a univariate with coefficients of its own.
func (c *checker) dense(p polynomial) univariate {
	u := c.zeroUnivariate(p.degree() + 1)
	for i, m := range p.monomials {
		u[m.degree()].Set(p.coefficients[i])
	}
	return u.trimmed()
}

// addProduct returns u + a*b. It changes the coefficients of u.
func (c *checker) addProduct(u, a, b univariate) univariate {
	u = append(u, c.zeroUnivariate(max(len(a)+len(b)-len(u), 0))...)
	c.hold(-bytesOf(u...))
	for i, x := range a {
		for j := 0; j < len(b) && x.Sign() != 0; j++ {
			u[i+j].Add(u[i+j], c.product(x, b[j]))
		}
		c.hold(bytesOf(u[i]))
	}
	c.hold(bytesOf(u[len(a):]...))
	return u.trimmed()
}

func (c *checker) multiply(a, b univariate) univariate { return c.addProduct(nil, a, b) }

// divides reports whether u is w, which is not zero, times a polynomial with integer
// coefficients. It changes the coefficients of u.
func (c *checker) divides(w, u univariate) bool {
	for lead := w[len(w)-1]; len(u) >= len(w); u = u.trimmed() {
		c.pay(u[len(u)-1].BitLen(), lead.BitLen())
		quotient, remainder := new(big.Int).QuoRem(u[len(u)-1], lead, new(big.Int))
		if remainder.Sign() != 0 {
			return false
		}
		within(int64(len(w))*bytesOf(quotient) <= c.limits.Memory, "Memory")
		for j, x := range u[len(u)-len(w):] {
			x.Sub(x, c.product(quotient, w[j]))
		}
		u[len(u)-1] = new(big.Int) // it is zero, and this frees its digits
	}
	return len(u) == 0
}

// coprime reports true only if w, which is not zero, and u have no common root. A common
// factor would keep its degree modulo a prime that spares w's leading coefficient.
func (c *checker) coprime(w, u univariate) bool {
	for field, tries := c.firstField(), 0; tries < spareFailures; field, tries = field.next(), tries+1 {
		a, b := field.residues(w), field.residues(u)
		if len(a) == len(w) && field.gcdDegree(a, b) == 0 {
			return true
		}
	}
	return false
}

// countRealRoots returns the number of real roots of a square-free w that is not
// constant, by bisection with Descartes' rule of signs.
func (c *checker) countRealRoots(w univariate) int {
	defer c.releaseTo(c.held)
	// Fujiwara's bound: every root is less than 2^exponent in magnitude.
	n, exponent := len(w)-1, 1
	for i, a := range w[:n] {
		exponent = max(exponent, (a.BitLen()-w[n].BitLen()+n-i)/(n-i)+1)
	}
	count := 1 - w[0].Sign()*w[0].Sign() // the root 0
	positive := c.stretched(w, func(i int) int64 { return int64(i) * int64(exponent) })
	negative := c.stretched(positive, unchanged)
	for i := 1; i <= n; i += 2 {
		negative[i].Neg(negative[i])
	}
	// What is left to count are the roots of these in the open interval from 0 to 1.
	for pending := []univariate{positive, negative}; len(pending) > 0; {
		p := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if changes := c.signChanges(p); changes <= 1 {
			count += changes
		} else {
			left := c.stretched(p, func(i int) int64 { return int64(n - i) })
			right := c.shifted(left)
			count += 1 - right[0].Sign()*right[0].Sign() // the root 1/2
			pending = append(pending, left, right)
		}
		c.hold(-bytesOf(p...))
	}
	return count
}

// signChanges returns those of (x+1)^n p(1/(x+1)), for p of degree n. By Descartes'
// rule they exceed the number of roots of p between 0 and 1 by an even number.
func (c *checker) signChanges(p univariate) int {
	defer c.releaseTo(c.held)
	reversed := slices.Clone(p)
	slices.Reverse(reversed)
	changes, last := 0, 0
	for _, a := range c.shifted(reversed) {
		if a.Sign()*last < 0 {
			changes++
		}
		if a.Sign() != 0 {
			last = a.Sign()
		}
	}
	return changes
}

func unchanged(int) int64 { return 0 }

// stretched returns p with its i-th coefficient times 2^shift(i).
func (c *checker) stretched(p univariate, shift func(i int) int64) univariate {
	q := make(univariate, len(p))
	for i, a := range p {
		within(shift(i) <= 8*c.limits.Bits, "Bits")
		q[i] = new(big.Int).Lsh(a, uint(shift(i)))
		c.hold(bytesOf(q[i]))
	}
	return q
}

// shifted returns p(x+1).
func (c *checker) shifted(p univariate) univariate {
	q := c.stretched(p, unchanged)
	for i := range q {
		for j := len(q) - 2; j >= i; j-- {
			before := bytesOf(q[j])
			c.hold(bytesOf(q[j].Add(q[j], q[j+1])) - before)
			c.spend(10 + before/8)
		}
	}
	return q
}
