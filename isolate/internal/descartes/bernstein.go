package descartes

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/work"
)

// A sketch is a local in float64, scaled so that its last column counts ones.
type sketch struct {
	c     []float64 // the coefficients
	b     []float64 // those in the Bernstein basis of the same degree
	norm  float64   // the sum of the |c[j]|
	round float64   // bounds the error of each b[i] from rounding
	noise float64   // the err of the local, or more
}

// floatLimbs is the number of leading limbs that a sketch takes. They hold at
// least 56 bits of the norm.
const floatLimbs = 3

// take sets s to the sketch of p, without b.
func (s *sketch) take(p *local) {
	s.c, s.norm = s.c[:0], 0
	for j := range p.rows() {
		f := 0.0
		for _, limb := range p.row(j)[max(0, p.width-floatLimbs):] {
			f = f*(1.0/(1<<limbBits)) + float64(limb)
		}
		s.c = append(s.c, f)
		s.norm += math.Abs(f)
	}
	s.noise = p.err * exp2(max(-900, -limbBits*(p.width-1)))
	// Each coefficient lacks at most one unit of its last limb. Converting to the
	// Bernstein basis rounds four times a step, on numbers within the norm.
	s.round = float64(len(s.c)) * (exp2(-limbBits*(floatLimbs-1)) + 8*0x1p-53*s.norm)
}

// degree returns the last power whose coefficient float64 can tell from zero.
func (s *sketch) degree() int {
	j := len(s.c) - 1
	for j > 0 && math.Abs(s.c[j]) < 0x1p-50*s.norm {
		j--
	}
	return j
}

// toBernstein sets b, by Horner's rule: t times the i-th basis polynomial of
// degree m-1 is (i+1)/m times the next one of degree m, and all sum to 1.
func (s *sketch) toBernstein(ctx context.Context) error {
	s.b = append(s.b[:0], s.c...)
	const batch = 128 // steps that are paid for together
	for j := len(s.b) - 2; j >= 0; j-- {
		if j%batch == batch-1 && work.Spend(ctx, batch*int64(len(s.b)-j+batch)/3) != nil {
			return ctx.Err()
		}
		q := s.b[j+1:]
		rampAdd(q, 1/float64(len(q)), s.b[j])
	}
	return nil
}

// A shape is what Descartes' rule of signs says about a span.
type shape int

const (
	unknown  shape = iota
	rootless       // on the closed span
	rising         // the derivative is positive on the closed span
	falling
)

// judge applies Descartes' rule, in the Bernstein basis, to f and then to f'.
// Without a sign variation a polynomial has no root, being a convex combination
// of those coefficients. The remainder r of a local, whose degree is at most n,
// has |r| <= noise and |r'| <= n*noise on the span.
func (s *sketch) judge(ctx context.Context, n int) shape {
	d := len(s.c) - 1
	valueBar := s.round + s.noise
	slopeBar := 3*s.round + 2*float64(n)/float64(max(d, 1))*s.noise
	// The ends decide most spans without the conversion.
	value, slope := 0.0, 0.0
	for j, c := range s.c {
		value, slope = value+c, slope+float64(j)*c
	}
	if s.c[0]*value <= 0 && (d == 0 || s.c[1]*slope <= 0) || d > 0 &&
		min(math.Abs(s.c[0]), math.Abs(value)) < valueBar && min(math.Abs(s.c[1]), math.Abs(slope)) < slopeBar {
		return unknown
	}
	if s.toBernstein(ctx) != nil {
		return unknown
	}
	least, most := s.b[0], s.b[0]
	flattest, steepest := math.Inf(1), math.Inf(-1)
	for i, b := range s.b[1:] {
		least, most = min(least, b), max(most, b)
		flattest, steepest = min(flattest, b-s.b[i]), max(steepest, b-s.b[i])
	}
	switch {
	case least > valueBar || most < -valueBar:
		return rootless
	case d > 0 && flattest > slopeBar:
		return rising
	case d > 0 && steepest < -slopeBar:
		return falling
	}
	return unknown
}

// signOf returns the sign of the value for which the Bernstein coefficient b of
// an end stands, or 0 if that is not certain.
func (s *sketch) signOf(b float64) int {
	switch bar := s.round + s.noise; {
	case b > bar:
		return 1
	case b < -bar:
		return -1
	}
	return 0
}
