package f4

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A packing lays a monomial out in words, as fields of equal width: the total
// degree, then the exponents in the sequence in which the order compares them.
// The top bit of each field stays clear. So monomials multiply by adding words,
// and a borrow from the top bit tells whether one divides another.
type packing struct {
	vars, words, perWord int
	width                uint
	order                Order
	guard                uint64 // the top bit of each field
	ones                 uint64 // multiplying by it sums the fields into the first
}

// newPacking returns the shortest packing that holds the given degree.
func newPacking(vars int, order Order, degree int64) (packing, error) {
	width := max(bits.Len64(uint64(degree))+1, 5)
	if width > 32 {
		return packing{}, ErrDegree
	}
	p := packing{vars: vars, order: order, words: vars/(64/width) + 1}
	p.perWord = max(vars/p.words+1, 2)
	p.width = uint(64 / p.perWord)
	for k := range uint(p.perWord) {
		p.guard |= 1 << (63 - k*p.width)
		p.ones |= 1 << (k * p.width)
	}
	return p, nil
}

func (p *packing) holds(degree int64) bool { return degree < 1<<(p.width-1) }

func (p *packing) degree(m []uint64) int64 { return int64(m[0] >> (64 - p.width)) }

// locate returns the word and the shift of a variable's field.
func (p *packing) locate(v int) (int, uint) {
	k := v + 1
	if p.order == Grevlex {
		k = p.vars - v
	}
	return k / p.perWord, 64 - p.width*uint(k%p.perWord+1)
}

// pack appends the packed form of a monomial to dst.
func (p *packing) pack(dst []uint64, exps []uint32) []uint64 {
	dst = append(dst, make([]uint64, p.words)...)
	m := dst[len(dst)-p.words:]
	for v, e := range exps {
		if e != 0 {
			word, shift := p.locate(v)
			m[word] |= uint64(e) << shift
			m[0] += uint64(e) << (64 - p.width)
		}
	}
	return dst
}

// unpack appends the exponents of m to dst.
func (p *packing) unpack(dst []uint32, m []uint64) []uint32 {
	for v := range p.vars {
		word, shift := p.locate(v)
		dst = append(dst, uint32(m[word]>>shift&(1<<p.width-1)))
	}
	return dst
}

// convert returns monomials of another packing in this one.
func (p *packing) convert(from *packing, monos []uint64) []uint64 {
	out := make([]uint64, 0, len(monos)/from.words*p.words)
	var exps []uint32
	for m := range slices.Chunk(monos, from.words) {
		exps = from.unpack(exps[:0], m)
		out = p.pack(out, exps)
	}
	return out
}

// at returns the i-th of a list of monomials.
func (p *packing) at(monos []uint64, i int) []uint64 { return monos[i*p.words : (i+1)*p.words] }

func (p *packing) compare(a, b []uint64) int {
	for i, x := range a {
		if y := b[i]; x != y {
			reverse := p.order == Grevlex && (i > 0 || (x^y)>>(64-p.width) == 0)
			if x < y != reverse {
				return -1
			}
			return 1
		}
	}
	return 0
}

func (p *packing) divides(a, b []uint64) bool {
	for i, x := range a {
		if (b[i]-x)&p.guard != 0 {
			return false
		}
	}
	return true
}

// divisor returns the position of the first monomial in a list that divides m,
// or -1.
func (p *packing) divisor(monos, m []uint64) int {
	first, guard, words := m[0], p.guard, p.words
	for i := 0; i < len(monos); i += words {
		if (first-monos[i])&guard == 0 && p.divides(monos[i:i+words], m) {
			return i / words
		}
	}
	return -1
}

// lcm sets z to the least common multiple of a and b. The packing must hold the
// sum of their degrees.
func (p *packing) lcm(z, a, b []uint64) {
	var degree uint64
	for i, x := range a {
		larger := ((x | p.guard) - b[i]) & p.guard
		larger -= larger >> (p.width - 1)
		w := x&larger | b[i]&^larger
		if i == 0 {
			w &= ^uint64(0) >> p.width
		}
		z[i] = w
		degree += w * p.ones >> (64 - p.width)
	}
	z[0] |= degree << (64 - p.width)
}

// A ring is a packing with a field of coefficients.
type ring struct {
	packing
	field modp.Field
}

// An element is a polynomial modulo the prime, with its terms in falling order.
type element struct {
	monos  []uint64
	coeffs []uint32 // in Montgomery form
	id     int32    // its register in the program
}

// convertAll returns elements of another packing in this one.
func (p *packing) convertAll(from *packing, elements []element) []element {
	elements = slices.Clone(elements)
	for i := range elements {
		elements[i].monos = p.convert(from, elements[i].monos)
	}
	return elements
}

// A table numbers monomials in the order of their arrival.
type table struct {
	words int
	monos []uint64
	slots []int32 // a monomial's number plus one, by open addressing
	shift uint    // keeps as many bits of a hash as index the slots
}

const multiplier = 0x9e3779b97f4a7c15

func mix(hash, word uint64) uint64 {
	high, low := bits.Mul64(hash^word, multiplier)
	return (high ^ low) * multiplier
}

func (t *table) len() int { return len(t.monos) / t.words }

// reset empties the table, for monomials of the given length.
func (t *table) reset(words int) {
	t.words, t.monos = words, t.monos[:0]
	clear(t.slots)
}

// reserve makes room for n more monomials.
func (t *table) reserve(ctx context.Context, n int) (err error) {
	if t.monos, err = grow(ctx, t.monos, n*t.words); err != nil {
		return err
	}
	n += t.len()
	if 3*n < len(t.slots) {
		return nil
	}
	size := bits.Len(uint(max(3*n, 32)))
	if err := work.Reserve(ctx, 4<<size); err != nil {
		return err
	}
	t.slots, t.shift = make([]int32, 1<<size), uint(64-size)
	for i := range t.len() {
		if err := poll(ctx, i); err != nil {
			return err
		}
		var hash uint64
		for _, w := range t.monos[i*t.words : (i+1)*t.words] {
			hash = mix(hash, w)
		}
		at := int(hash >> t.shift)
		for t.slots[at] != 0 {
			at = (at + 1) & (len(t.slots) - 1)
		}
		t.slots[at] = int32(i + 1)
	}
	return nil
}

// number sets numbers[i] to the number of the i-th of monos times factor.
func (t *table) number(ctx context.Context, numbers []int32, monos, factor []uint64) error {
	if err := t.reserve(ctx, len(numbers)); err != nil {
		return err
	}
	for from := 0; from < len(numbers); from += stride {
		part := numbers[from:min(from+stride, len(numbers))]
		if t.words == 1 {
			t.numberWords(part, monos[from:], factor[0])
		} else {
			t.numberLong(part, monos[from*t.words:], factor)
		}
		if err := poll(ctx, len(part)-1); err != nil {
			return err
		}
	}
	return nil
}

// numberLong is number for monomials of any length, once there is room.
func (t *table) numberLong(numbers []int32, monos, factor []uint64) {
	slots, words, count := t.slots, t.words, int32(t.len())
	for i := range numbers {
		m := t.monos[len(t.monos) : len(t.monos)+words]
		var hash uint64
		for k := range m {
			m[k] = monos[i*words+k] + factor[k]
			hash = mix(hash, m[k])
		}
		at := int(hash >> (t.shift & 63))
		for slots[at] != 0 && !slices.Equal(m, t.monos[int(slots[at]-1)*words:][:words]) {
			at = (at + 1) & (len(slots) - 1)
		}
		if slots[at] == 0 {
			count++
			slots[at], t.monos = count, t.monos[:len(t.monos)+words]
		}
		numbers[i] = slots[at] - 1
	}
}

// numberWords is numberLong for monomials of one word.
func (t *table) numberWords(numbers []int32, monos []uint64, factor uint64) {
	slots, known, shift := t.slots, t.monos, t.shift&63
	for i, m := range monos[:len(numbers)] {
		m += factor
		at := int(mix(0, m) >> shift)
		for slots[at] != 0 && known[slots[at]-1] != m {
			at = (at + 1) & (len(slots) - 1)
		}
		if slots[at] == 0 {
			known = append(known, m)
			slots[at] = int32(len(known))
		}
		numbers[i] = slots[at] - 1
	}
	t.monos = known
}
