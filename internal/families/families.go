// Package families generates the usual families of benchmark systems, as text
// in the .sas format, for tests and benchmarks.
package families

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
)

// list joins f(i) for i from lo to hi.
func list(lo, hi int, separator string, f func(i int) string) string {
	var parts []string
	for i := lo; i <= hi; i++ {
		if part := f(i); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, separator)
}

func x(i int) string { return fmt.Sprint("x", i) }

// system returns n equations in x1, ..., xn, from their left sides.
func system(n int, left func(i int) string) string {
	return "vars " + list(1, n, ", ", x) + "\n" + list(1, n, "", func(i int) string { return left(i) + " = 0\n" })
}

// Katsura returns Katsura's magnetism problem in n unknowns, which has 2^(n-1)
// complex solutions.
func Katsura(n int) string {
	u := func(k int) string { return x(max(k, -k) + 1) }
	return system(n, func(i int) string {
		if i == 1 {
			return list(1-n, n-1, " + ", u) + " - 1"
		}
		m := i - 2
		return list(m+1-n, n-1, " + ", func(k int) string { return u(k) + "*" + u(m-k) }) + " - " + u(m)
	})
}

// Cyclic returns the cyclic n-roots problem.
func Cyclic(n int) string {
	return system(n, func(length int) string {
		product := func(start int) string {
			return list(start, start+length-1, "*", func(k int) string { return x(k%n + 1) })
		}
		if length == n {
			return product(0) + " - 1"
		}
		return list(0, n-1, " + ", product)
	})
}

// Eco returns Morgan's economics model in n unknowns, which has 2^(n-2) complex
// solutions.
func Eco(n int) string {
	return system(n, func(i int) string {
		if i == n {
			return list(1, n-1, " + ", x) + " + 1"
		}
		pairs := list(1, n-1-i, "", func(k int) string { return " + " + x(k) + "*" + x(k+i) })
		return fmt.Sprintf("(%s%s)*%s - %d", x(i), pairs, x(n), i)
	})
}

// Noon returns Noonburg's neural network in n unknowns, which has 3^n - 2n
// complex solutions.
func Noon(n int) string {
	return system(n, func(i int) string {
		others := list(1, n, " + ", func(k int) string {
			if k == i {
				return ""
			}
			return x(k) + "^2"
		})
		return fmt.Sprintf("10*%s*(%s) - 11*%[1]s + 10", x(i), others)
	})
}

// Reimer returns Reimer's system in n unknowns, which has far fewer solutions
// than any root bound.
func Reimer(n int) string {
	return system(n, func(i int) string {
		return list(1, n, " + ", func(k int) string { return fmt.Sprintf("%d*%s^%d", 4*(k%2)-2, x(k), i+1) }) + " - 1"
	})
}

// dense returns a polynomial with every monomial up to a degree, and random
// coefficients of the given number of bits.
func dense(random *rand.Rand, n, degree, bits int) string {
	var terms []string
	var extend func(monomial string, k, degree int)
	extend = func(monomial string, k, degree int) {
		if k > n {
			terms = append(terms, fmt.Sprint(random.Int64N(2<<bits)-1<<bits, monomial))
			return
		}
		extend(monomial, k+1, degree)
		for e := 1; e <= degree; e++ {
			extend(fmt.Sprintf("%s*%s^%d", monomial, x(k), e), k+1, degree-e)
		}
	}
	extend("", 1, degree)
	return strings.Join(terms, " + ")
}

// Dense returns n equations of one degree with random coefficients of 8 bits.
func Dense(n, degree int, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	return system(n, func(int) string { return dense(random, n, degree, 8) })
}

// Univariate returns one equation with random coefficients of 61 bits.
func Univariate(degree int, seed uint64) string {
	return system(1, func(int) string { return dense(rand.New(rand.NewPCG(seed, 0)), 1, degree, 61) })
}

// Mignotte returns x^degree - 2*(a*x - 1)^2 with a = 2^bits - 1, two of whose
// roots are extremely close.
func Mignotte(degree, bits int) string {
	return system(1, func(int) string { return fmt.Sprintf("x1^%d - 2*((2^%d - 1)*x1 - 1)^2", degree, bits) })
}

// Chebyshev returns the Chebyshev polynomial of a positive degree, all of whose
// roots are real.
func Chebyshev(degree int) string {
	c := new(big.Int).Lsh(big.NewInt(1), uint(degree-1))
	return system(1, func(int) string {
		return list(0, degree/2, " + ", func(k int) string {
			e := int64(degree - 2*k)
			term := fmt.Sprintf("%v*x1^%d", c, e)
			if e > 1 {
				c.Quo(c.Mul(c, big.NewInt(-e*(e-1))), big.NewInt(4*int64(k+1)*int64(degree-k-1)))
			}
			return term
		})
	})
}
