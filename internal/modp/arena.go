package modp

// An Arena has room for many short polynomials that are dropped together, and so spares
// the collector. It belongs to one goroutine. The nil Arena takes each from the heap.
type Arena struct {
	block []uint32
	used  int
}

// maxArena bounds an arena's length. What does not fit is long enough for the heap.
const maxArena = 1 << 20

// Zeros returns n zero coefficients.
func (a *Arena) Zeros(n int) Poly {
	if a == nil || a.used >= maxArena {
		return make(Poly, n)
	}
	from := a.used
	a.used += n
	if a.used > len(a.block) {
		return make(Poly, n) // Reset makes room for it
	}
	return a.block[from:a.used:a.used]
}

// Reset drops all that the arena has given out.
func (a *Arena) Reset() {
	if room := min(a.used, maxArena); room > len(a.block) {
		a.block = make([]uint32, room)
	} else {
		clear(a.block[:room])
	}
	a.used = 0
}
