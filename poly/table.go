package poly

import (
	"math/big"
	"math/bits"
	"slices"
)

// A table accumulates terms by monomial. Its hash is linear in the exponents,
// so the hash of a product is the sum of its factors' hashes.
type table struct {
	Poly            // the terms in order of arrival; the coefficients are the table's own
	hashes []uint64 // of each term
	slots  []int32  // open addressing: a term's index plus one, or zero
	spare  []big.Int
	key    []uint32
}

func newTable(r *Ring, expected int) *table {
	return &table{
		Poly:  Poly{ring: r},
		slots: make([]int32, 2<<bits.Len(uint(expected))),
		key:   make([]uint32, r.Len()),
	}
}

func hashOf(e []uint32) uint64 {
	var h uint64
	weight := uint64(1)
	for _, k := range e {
		weight *= 0x9e3779b97f4a7c15
		h += uint64(k) * weight
	}
	return h
}

func (p Poly) termHashes() []uint64 {
	hashes := make([]uint64, len(p.coef))
	for i := range hashes {
		hashes[i] = hashOf(p.exp(i))
	}
	return hashes
}

func (t *table) firstSlot(hash uint64) int { return int(hash>>33) & (len(t.slots) - 1) }

// at returns the index of the monomial a*b, whose hash is given. It enters a
// new monomial with the coefficient zero.
func (t *table) at(a, b []uint32, hash uint64) int {
	for j := range t.key {
		t.key[j] = a[j] + b[j]
	}
	s := t.firstSlot(hash)
	for ; t.slots[s] != 0; s = (s + 1) & (len(t.slots) - 1) {
		if i := int(t.slots[s] - 1); t.hashes[i] == hash && slices.Equal(t.exp(i), t.key) {
			return i
		}
	}
	if len(t.spare) == 0 {
		t.spare = make([]big.Int, min(4+len(t.coef), 1024))
	}
	t.exps, t.coef, t.hashes = append(t.exps, t.key...), append(t.coef, &t.spare[0]), append(t.hashes, hash)
	t.spare = t.spare[1:]
	t.slots[s] = int32(len(t.coef))
	if 2*len(t.coef) > len(t.slots) {
		t.grow()
	}
	return len(t.coef) - 1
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
