package certificate

import (
	"math/big"
	"math/bits"
)

// integers is the arithmetic of rows with integer coefficients.
type integers struct{ *checker }

func (integers) convert(p polynomial) polynomial { return p }

func (z integers) reduce(r row[*big.Int], pivots []row[*big.Int]) (result row[*big.Int]) {
	z.spend(10 * int64(len(pivots)))
	entries, product, held := make([]big.Int, len(pivots)), new(big.Int), z.held
	for j, k := range r.columns {
		entries[k].Set(r.coefficients[j])
	}
	for k, pivot := range pivots {
		if entries[k].Sign() == 0 || len(pivot.columns) == 0 {
			continue
		}
		// The row becomes scale*row - factor*pivot, where scale is not zero.
		common := z.gcd(&entries[k], pivot.coefficients[0])
		scale, factor := new(big.Int).Quo(pivot.coefficients[0], common), new(big.Int).Quo(&entries[k], common)
		if !scale.IsInt64() || scale.Int64() != 1 {
			z.spend(int64(len(entries)))
			for j := range entries {
				if entries[j].Sign() != 0 {
					z.pay(entries[j].BitLen(), scale.BitLen())
					z.hold(int64(scale.BitLen() / 8))
					entries[j].Set(product.Mul(&entries[j], scale))
				}
			}
		}
		for j, column := range pivot.columns {
			z.pay(factor.BitLen(), pivot.coefficients[j].BitLen())
			z.hold(int64(max(factor.BitLen()+pivot.coefficients[j].BitLen()-entries[column].BitLen(), 0) / 8))
			entries[column].Sub(&entries[column], product.Mul(factor, pivot.coefficients[j]))
		}
	}
	content := new(big.Int)
	for k := range entries {
		if entries[k].Sign() != 0 {
			result.columns, content = append(result.columns, int32(k)), z.gcd(content, &entries[k])
		}
	}
	result.coefficients = mapped(result.columns, func(k int32) *big.Int { return new(big.Int).Quo(&entries[k], content) })
	z.releaseTo(held)
	z.hold(bytesOf(result.coefficients...))
	return result
}

// primeBits is a lower bound on log2 of each prime. They fall from 2^63, and no check
// takes more than 2^40 of them.
const primeBits = 62

// A field is the arithmetic of monic rows modulo a prime.
type field struct {
	*checker
	prime uint64
}

func (c *checker) firstField() field { return field{c, 1<<63 + 1}.next() }

// next returns the field of the next smaller prime. ProbablyPrime is exact below 2^64.
func (f field) next() field {
	f.spend(100_000)
	for f.prime -= 2; !new(big.Int).SetUint64(f.prime).ProbablyPrime(0); {
		f.prime -= 2
	}
	return f
}

// residues returns integers modulo the prime, without the zeros at the end.
func (f field) residues(numbers []*big.Int) []uint64 {
	f.spend(bytesOf(numbers...))
	prime, residue := new(big.Int).SetUint64(f.prime), new(big.Int)
	return trimResidues(mapped(numbers, func(x *big.Int) uint64 { return residue.Mod(x, prime).Uint64() }))
}

func trimResidues(a []uint64) []uint64 {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

func (f field) times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return bits.Rem64(high, low, f.prime)
}

// inverse returns 1/a, for a residue other than zero.
func (f field) inverse(a uint64) uint64 {
	f.spend(2000)
	return new(big.Int).ModInverse(new(big.Int).SetUint64(a), new(big.Int).SetUint64(f.prime)).Uint64()
}

// subtract takes factor*r from the entries. By Shoup's method: with ratio the whole part
// of 2^64·factor/p, the quotient of factor·x by p is that of ratio·x by 2^64, or one more.
func (f field) subtract(entries []uint64, factor uint64, r row[uint64]) {
	f.spend(20 + 2*int64(len(r.columns)))
	p := f.prime
	ratio, _ := bits.Div64(factor, 0, p)
	for j, x := range r.coefficients {
		quotient, _ := bits.Mul64(ratio, x)
		product := factor*x - quotient*p // below 2p
		product = min(product, product-p)
		difference := entries[r.columns[j]] - product
		entries[r.columns[j]] = min(difference, difference+p)
	}
}

// monic returns the row of the entries that are not zero, divided by the first.
func (f field) monic(entries []uint64) (r row[uint64]) {
	f.spend(10 * int64(len(entries)))
	var inverse uint64
	for k, x := range entries {
		if x == 0 {
			continue
		}
		if inverse == 0 {
			inverse = f.inverse(x)
		}
		r.columns, r.coefficients = append(r.columns, int32(k)), append(r.coefficients, f.times(x, inverse))
	}
	f.hold(16 * int64(len(r.columns)))
	return r
}

func (f field) convert(p polynomial) polynomialOver[uint64] {
	r := f.monic(f.residues(p.coefficients))
	return polynomialOver[uint64]{mapped(r.columns, func(k int32) monomial { return p.monomials[k] }), r.coefficients}
}

func (f field) reduce(r row[uint64], pivots []row[uint64]) row[uint64] {
	entries := make([]uint64, len(pivots))
	for j, k := range r.columns {
		entries[k] = r.coefficients[j]
	}
	for k := range pivots {
		if entries[k] != 0 && len(pivots[k].columns) > 0 {
			f.subtract(entries, entries[k], pivots[k])
		}
	}
	return f.monic(entries)
}

// gcdDegree returns the degree of the gcd of two trimmed lists of coefficients, the
// constant first, by Euclid's algorithm. It overwrites them.
func (f field) gcdDegree(a, b []uint64) int {
	for ; len(b) > 0; a, b = b, a {
		divisor := row[uint64]{make([]int32, len(b)), b}
		for j := range b {
			divisor.columns[j] = int32(j)
		}
		for inverse := f.inverse(b[len(b)-1]); len(a) >= len(b); a = trimResidues(a) {
			f.subtract(a[len(a)-len(b):], f.times(a[len(a)-1], inverse), divisor)
		}
	}
	return len(a) - 1
}
