package poly

import (
	"math/big"
	"math/bits"
	"slices"
)

// A table accumulates terms by monomial. Its hash is linear in the exponents,
// so the hash of a product is the sum of its factors' hashes.
type table struct {
	Poly // the terms in order of arrival; the coefficients are the table's own
	// fieldBits is positive if a hash has a field of that many bits for each
	// exponent. Then no two monomials share a hash, and none need be compared.
	fieldBits int
	hashes    []uint64 // of each term
	slots     []int32  // open addressing: a term's index plus one, or zero
	spare     []big.Int
	store     arena
	key       monomial
}

// newTable returns a table for about so many monomials, up to a total degree.
func newTable(r *Ring, expected int, degree int64) *table {
	t := &table{Poly: Poly{ring: r}, slots: make([]int32, 2<<bits.Len(uint(expected)))}
	if width := bits.Len64(uint64(degree)); width*r.Len() <= 64 {
		t.fieldBits = width
	}
	return t
}

// scramble mixes the bits of a word.
func scramble(x uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15
	x *= golden
	return (x ^ x>>29) * golden
}

func (t *table) hash(m monomial) uint64 {
	var hash uint64
	for _, w := range m {
		if t.fieldBits > 0 {
			hash += uint64(w.exponent()) << (t.fieldBits * w.variable())
		} else {
			hash += uint64(w.exponent()) * scramble(uint64(w.variable())+1)
		}
	}
	return hash
}

func (t *table) termHashes(p Poly) []uint64 {
	hashes := make([]uint64, len(p.monos))
	for i, m := range p.monos {
		hashes[i] = t.hash(m)
	}
	return hashes
}

func (t *table) firstSlot(hash uint64) int { return int(scramble(hash)>>33) & (len(t.slots) - 1) }

// at returns the index of the monomial a*b, whose hash is given. It enters a
// new monomial with the coefficient zero.
func (t *table) at(a, b monomial, hash uint64) int {
	s := t.firstSlot(hash)
	for ; t.slots[s] != 0; s = (s + 1) & (len(t.slots) - 1) {
		i := int(t.slots[s] - 1)
		if t.hashes[i] == hash && (t.fieldBits > 0 || slices.Equal(t.monos[i], t.product(a, b))) {
			return i
		}
	}
	if len(t.spare) == 0 {
		t.spare = make([]big.Int, min(4+len(t.coef), 1024))
	}
	t.monos, t.coef = append(t.monos, t.store.clone(t.product(a, b))), append(t.coef, &t.spare[0])
	t.hashes, t.spare = append(t.hashes, hash), t.spare[1:]
	t.slots[s] = int32(len(t.coef))
	if 2*len(t.coef) > len(t.slots) {
		t.grow()
	}
	return len(t.coef) - 1
}

// product returns a*b, which lasts until the next call.
func (t *table) product(a, b monomial) monomial {
	t.key = t.key[:0].appendProduct(a, b)
	return t.key
}

func (t *table) grow() {
	t.slots = make([]int32, 2*len(t.slots))
	for i, hash := range t.hashes {
		s := t.firstSlot(hash)
		for t.slots[s] != 0 {
			s = (s + 1) & (len(t.slots) - 1)
		}
		t.slots[s] = int32(i + 1)
	}
}
