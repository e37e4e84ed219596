package proof

import (
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// Sides encloses the real parts and then the imaginary parts of s, or of its conjugate. Those
// of unknown j of the input are in units of 2^shifts[j]. It returns nil unless the box is
// bounded and shows whether s is real.
func (c *Certifier) Sides(s *Solution, conjugate bool, shifts []int) interval.Box {
	n := len(s.Center)
	box := make(interval.Box, 2*n)
	re, im := box[:n], box[n:]
	for j, z := range s.Center {
		if s.fine != nil {
			re[j], im[j] = s.fine[j].Re.Ldexp(-shifts[j]).Interval(), s.fine[j].Im.Ldexp(-shifts[j]).Interval()
		} else {
			margin, shift := interval.Between(-s.Radius[j], s.Radius[j]), c.sys.Shifts[j]-shifts[j]
			re[j], im[j] = margin.Add(interval.Point(real(z))).Ldexp(shift), margin.Add(interval.Point(imag(z))).Ldexp(shift)
		}
		if conjugate {
			im[j] = im[j].Neg()
		}
	}
	apart := slices.ContainsFunc(im, func(side interval.Interval) bool { return !side.ContainsZero() })
	if s.Real {
		clear(im)
	}
	if !box.IsBounded() || !s.Real && !apart {
		return nil
	}
	return box
}
