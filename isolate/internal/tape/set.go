package tape

import "math/bits"

// A Set is a set of slots that hands out its least or greatest member, which
// is the order in which a forward or a backward pass visits them.
type Set struct {
	words  []uint64
	lo, hi int // every word outside [lo, hi] is zero
}

// NewSet returns an empty set for slots below n.
func NewSet(n int) Set {
	return Set{words: make([]uint64, n/64+1), lo: n/64 + 1, hi: -1}
}

// Add puts k in s and reports whether it is new there.
func (s *Set) Add(k int32) bool {
	w, bit := int(k>>6), uint64(1)<<(k&63)
	old := s.words[w]
	s.words[w] = old | bit
	s.lo, s.hi = min(s.lo, w), max(s.hi, w)
	return old&bit == 0
}

// PopMin removes and returns the least member, if there is one.
func (s *Set) PopMin() (int32, bool) {
	for ; s.lo <= s.hi; s.lo++ {
		if w := s.words[s.lo]; w != 0 {
			s.words[s.lo] = w & (w - 1)
			return int32(s.lo<<6 + bits.TrailingZeros64(w)), true
		}
	}
	s.Clear()
	return 0, false
}

// PopMax removes and returns the greatest member, if there is one.
func (s *Set) PopMax() (int32, bool) {
	for ; s.lo <= s.hi; s.hi-- {
		if w := s.words[s.hi]; w != 0 {
			bit := bits.Len64(w) - 1
			s.words[s.hi] = w &^ (1 << bit)
			return int32(s.hi<<6 + bit), true
		}
	}
	s.Clear()
	return 0, false
}

// Clear empties s.
func (s *Set) Clear() {
	if s.lo <= s.hi {
		clear(s.words[s.lo : s.hi+1])
	}
	s.lo, s.hi = len(s.words), -1
}
