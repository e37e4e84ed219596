package descartes

import (
	"math"

	"github.com/rootbox/rootbox/internal/twofold"
)

// polishLimbs is the number of leading limbs that polish takes.
const polishLimbs = 5

// polish returns a narrow interval of t, inside (0, 1), around the root of the
// local p, and log2 of the slope there. The sketch is of p, a monotone piece of
// a polynomial of degree n that changes sign on it. polish may fail.
//
// Newton's method in float64 proposes t. The value v at t is then computed with
// twice that precision, and one interval Newton step gives some 90 bits.
func (s *sketch) polish(p *local, n int) (lo, hi dyadic, logSlope int, ok bool) {
	const u = 0x1p-53
	t, slope := s.floatRoot()
	// Compensated Horner: sum + tail is exact but for the rounding of tail.
	var sum, tail, norm1, norm2 float64
	for j := len(s.c) - 1; j >= 0; j-- {
		var lost float64
		sum, lost = twofold.Product(sum, t)
		tail = tail*t + lost
		row, scale := p.row(j), 1.0
		for i := len(row) - 1; i >= max(0, len(row)-polishLimbs); i-- {
			sum, lost = twofold.Sum(sum, float64(float64(row[i])*scale))
			tail += lost
			scale *= 1.0 / (1 << limbBits)
		}
		norm1 += float64(j) * math.Abs(s.c[j])
		norm2 += float64(j) * float64(j) * math.Abs(s.c[j])
	}
	var (
		rows = float64(len(s.c))
		v    = sum + tail
		// tail adds up 6*rows terms, each below 2u*norm, in 9*rows roundings.
		vErr  = 128*rows*rows*u*u*s.norm + rows*exp2(-limbBits*(polishLimbs-1)) + s.noise + 4*u*math.Abs(v)
		size  = math.Abs(slope)
		reach = 4 * (math.Abs(v) + vErr) / size
		cut   = rows * rows * exp2(-limbBits*(floatLimbs-1)) // of the sketch, as it bears on a slope
		// Within reach of t the derivative is within slopeErr of slope.
		slopeErr = 8*rows*u*norm1 + cut + float64(n)*s.noise + 2*reach*(norm2+rows*cut)
	)
	if !(slopeErr < size/4 && t > 4*reach+0x1p-50 && 1-t > 4*reach+0x1p-50) {
		return lo, hi, 0, false
	}
	// So the root is within reach, and is t - f(t)/f'(ξ) for a ξ that is too.
	_, e := math.Frexp(2 * (vErr + math.Abs(v)*slopeErr/size) / size)
	center := nearFloat(t, e).add(nearFloat(-v/slope, e))
	_, logSlope = math.Frexp(size)
	return center.plus(-1), center.plus(3), logSlope + limbBits*(p.width-1) + p.unit - p.e, true
}

// floatRoot approximates the root in (0, 1) of a monotone sketch, and returns
// the slope that Horner's rule gives there.
func (s *sketch) floatRoot() (t, slope float64) {
	d := len(s.b) - 1
	i := 0
	for i < d-1 && s.b[i+1] > 0 == (s.b[0] > 0) {
		i++
	}
	// Start where the control polygon crosses zero.
	t = (float64(i) + s.b[i]/(s.b[i]-s.b[i+1])) / float64(d)
	lo, hi, near := 0.0, 1.0, false
	for step := 0; ; step++ {
		if !(t >= lo && t <= hi) {
			t, near = (lo+hi)/2, false
		}
		value := 0.0
		slope = 0
		for j := d; j >= 0; j-- {
			slope, value = slope*t+value, value*t+s.c[j]
		}
		if near || step == 60 {
			return t, slope
		}
		if value > 0 == (s.b[d] > s.b[0]) {
			hi = t
		} else {
			lo = t
		}
		t, near = t-value/slope, math.Abs(value) < 0x1p-27*math.Abs(slope)
	}
}
