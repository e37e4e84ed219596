// Package modvec holds the vector kernels of arithmetic modulo odd primes below
// 2^31. Each has AVX2 and AVX-512 versions, chosen at run time, and a pure-Go
// twin that specifies it. All three give the same results.
//
// R stands for 2^32. The Montgomery form of x is x·R mod p.
package modvec

//go:generate go run -C _asm . ../kernels_amd64.s

// Lanes is the number of residues that a kernel treats at once.
const Lanes = 16

// A Vec holds one residue for each lane.
type Vec [Lanes]uint32

// A Wide holds one unreduced sum, below p·R, for each lane. The even lanes come
// first, because that is how the hardware multiplies.
type Wide [Lanes]uint64

// slot returns the position of a lane in a Wide.
func slot(lane int) int { return lane>>1 | lane&1<<3 }

// Set gives a lane the value x.
func (w *Wide) Set(lane int, x uint32) { w[slot(lane)] = uint64(x) }

// Load gives each lane its value in v.
func (w *Wide) Load(v *Vec) {
	for i := range Lanes / 2 {
		w[i], w[i+Lanes/2] = uint64(v[2*i]), uint64(v[2*i+1])
	}
}

// Moduli holds a prime for each lane.
type Moduli struct {
	p, inverse, shifted Wide // p, 1/p mod R and p·R
}

// Set gives a lane the prime p.
func (m *Moduli) Set(lane int, p uint32) {
	i := slot(lane)
	m.p[i], m.inverse[i], m.shifted[i] = uint64(p), uint64(inverse(p)), uint64(p)<<32
}

// inverse returns 1/p mod R by Newton's iteration, which doubles the correct bits.
func inverse(p uint32) uint32 {
	x := 3*p ^ 2
	for range 3 {
		x *= 2 - p*x
	}
	return x
}

// negate returns -x/R mod p for x < p·R, given 1/p mod R.
func negate(x, p, inverse uint64) uint32 {
	r := uint32(uint64(uint32(x)*uint32(inverse))*p>>32) - uint32(x>>32)
	return min(r, r+uint32(p))
}

// A Pivot is a monic sparse row. Cols rises, and is empty if there is no row.
// Coeffs is in Montgomery form, and has for each column either one residue that
// all lanes share or one for each lane.
type Pivot struct {
	Cols   []int32
	Coeffs []uint32
}

// A Sweep eliminates from a dense row by sparse pivots. The lanes hold either
// different rows modulo one prime or one row modulo different primes.
type Sweep struct {
	Row    []Wide  // in Montgomery form
	Pivots []Pivot // by leading column; as long as Row, with all columns inside it
	Cols   []int32 // the columns that remain
	Values []Vec   // their entries, negated and not in Montgomery form
	Moduli Moduli
	Shared bool // whether the lanes share the pivots' coefficients
}

// Run clears the columns of Row from one up to another. A column that is not
// zero in every lane is eliminated if it has a pivot, and is otherwise appended
// to Cols and Values, which must have the same length and room for it.
func (s *Sweep) Run(from, to int) {
	n := len(s.Cols)
	_, _, _, _ = s.Row[from:to], s.Pivots[:len(s.Row)], s.Cols[:n+to-from], s.Values[:n+to-from]
	n = sweep(best(), s, from, to)
	s.Cols, s.Values = s.Cols[:n], s.Values[:n]
}

// sweepGeneric returns the new length of s.Cols.
func sweepGeneric(s *Sweep, from, to int) int {
	n, m := len(s.Cols), &s.Moduli
	for c := from; c < to; c++ {
		if s.Row[c] == (Wide{}) {
			continue
		}
		var factor Vec
		for lane := range factor {
			i := slot(lane)
			factor[lane] = negate(s.Row[c][i], m.p[i], m.inverse[i])
		}
		s.Row[c] = Wide{}
		pivot := &s.Pivots[c]
		switch {
		case factor == Vec{}:
		case len(pivot.Cols) == 0:
			s.Cols[:n+1][n], s.Values[:n+1][n] = int32(c), factor
			n++
		default:
			s.eliminate(pivot, &factor)
		}
	}
	return n
}

// eliminate adds factor times all but the first entry of the pivot to the row.
func (s *Sweep) eliminate(pivot *Pivot, factor *Vec) {
	for lane, f := range factor {
		if f == 0 {
			continue
		}
		i := slot(lane) % Lanes
		limit, at, step := s.Moduli.shifted[i], lane, Lanes
		if s.Shared {
			at, step = 0, 1
		}
		for _, c := range pivot.Cols[1:] {
			at += step
			x := s.Row[c][i] + uint64(f)*uint64(pivot.Coeffs[at])
			s.Row[c][i] = min(x, x-limit)
		}
	}
}

// Scale sets z[j·Lanes+lane] to -x[j][lane]·c[lane]/R modulo the lane's prime.
func Scale(z []uint32, x []Vec, c *Vec, m *Moduli) { scale(best(), z[:len(x)*Lanes], x, c, m) }

func scaleGeneric(z []uint32, x []Vec, c *Vec, m *Moduli) {
	for j := range x {
		for lane, v := range &x[j] {
			i := slot(lane)
			z[j*Lanes+lane] = negate(uint64(v)*uint64(c[lane]), m.p[i], m.inverse[i])
		}
	}
}

// AddMul sets z[i] to z[i] + c·x[i] mod p. Here p may be 2.
func AddMul(z, x []uint32, c, p uint32) {
	// Shoup's method: with c/p known to 32 bits, the quotient is off by at most one.
	addMul(best(), z[:len(x)], x, c, uint32(uint64(c)<<32/uint64(p)), p)
}

func addMulGeneric(z, x []uint32, c, ratio, p uint32) {
	z = z[:len(x)]
	for i, v := range x {
		r := c*v - uint32(uint64(ratio)*uint64(v)>>32)*p
		r = min(r, r-p) + z[i]
		z[i] = min(r, r-p)
	}
}

// A Modulus is one prime, with what [Modulus.Combine] needs to reduce long sums.
type Modulus struct {
	p, inverse, shifted uint64
	powers              [3]uint64 // -R, -R^2 and -R^3 mod p
}

// NewModulus returns the Modulus of p.
func NewModulus(p uint32) Modulus {
	m := Modulus{p: uint64(p), inverse: uint64(inverse(p)), shifted: uint64(p) << 32}
	power := m.p - 1
	for i := range m.powers {
		power = power << 32 % m.p
		m.powers[i] = power
	}
	return m
}

// Combine sets z[lane] to the sum over j of c[j]·a[start+j·stride+lane] mod p.
// With a stride of Lanes that is a block of a matrix times a vector, and with a
// stride of -1 a block of a product of polynomials. The entries of a need only be
// below 2^31.
func (m *Modulus) Combine(z *Vec, a []uint32, start, stride int, c []uint32) {
	if len(c) == 0 {
		*z = Vec{}
		return
	}
	_, _ = Vec(a[start:]), Vec(a[start+(len(c)-1)*stride:])
	combine(best(), z, a, start, stride, c, m)
}

func combineGeneric(z *Vec, a []uint32, start, stride int, c []uint32, m *Modulus) {
	for lane := 0; lane < Lanes; lane += 2 {
		var low0, high0, low1, high1 uint64 // the sums modulo R^2, and those of the top halves
		at := start + lane
		for _, v := range c {
			pair := a[at : at+2]
			t0, t1 := uint64(v)*uint64(pair[0]), uint64(v)*uint64(pair[1])
			low0, high0, low1, high1 = low0+t0, high0+t0>>32, low1+t1, high1+t1>>32
			at += stride
		}
		z[lane], z[lane+1] = m.join(low0, high0), m.join(low1, high1)
	}
}

// join reduces a sum, given its value modulo R^2 and the sum of its terms' top halves.
func (m *Modulus) join(low, high uint64) uint32 {
	low -= high << 32
	high += low >> 32
	x := uint64(0)
	for i, digit := range [...]uint32{uint32(low), uint32(high), uint32(high >> 32)} {
		x += uint64(digit) * m.powers[i]
		x = min(x, x-m.shifted)
	}
	return negate(x, m.p, m.inverse)
}

// A level is a set of instructions.
type level int

const (
	generic level = iota
	avx2
	avx512
)
