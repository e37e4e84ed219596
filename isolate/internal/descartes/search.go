package descartes

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/internal/work"
)

const (
	// startPrec is the precision of the first look at a span, relative to the
	// largest term of the polynomial there.
	startPrec = 150
	// keepPrec is what must be left of it for a span to be halved. It is enough
	// to polish a root.
	keepPrec = 96
	// lossPerDegree is about the most bits that a search loses within a span, for
	// each degree that float64 can see there. Chebyshev polynomials come near it.
	lossPerDegree = 3
)

// A search finds the roots of f on one span. It fails with errRepeated rather
// than chase a multiple root.
type search struct {
	ctx        context.Context
	f          *function
	squareFree func() error // returns errRepeated unless f is square-free
	found      []bracket    // in no order; an exact one may appear twice
	sketch     sketch
	spare      []*local
}

// A todo is the part of a span that is still to be searched: none of it if nil,
// all of it if it has no halves.
type todo struct{ left, right *todo }

// cover searches a span, of which look makes a local of any precision. What one
// precision leaves undecided is searched again at twice that. The span counts
// as halved depth times.
func (s *search) cover(prec, depth int, look func(prec int) (*local, error)) error {
	for rest, round := new(todo), 0; rest != nil; prec, round = 2*prec, round+1 {
		if round == 2 {
			if err := s.squareFree(); err != nil {
				return err
			}
		}
		p, err := look(prec)
		if err == nil {
			rest, err = s.descend(p, rest, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// octave searches [2^k, 2^(k+1)].
func (s *search) octave(k int) error {
	top := int(s.f.heaviest(k + 1).weight(k + 1))
	return s.cover(startPrec, 0, func(prec int) (*local, error) {
		p, err := newLocal(s.ctx, span{small(0, k), k + 1}, s.f.coeffs, prec-top, k+1, top-prec, 0)
		if err != nil {
			return nil, err
		}
		return p, p.toRightHalf(s.ctx)
	})
}

// descend searches the given part of the span of p, which it overwrites, and
// returns the part for which p is not precise enough.
func (s *search) descend(p *local, part *todo, depth int) (*todo, error) {
	if err := work.Spend(s.ctx, 600+40*int64(p.rows())+6*int64(len(p.limbs))); err != nil {
		return nil, err
	}
	if part.left != nil || part.right != nil {
		return s.halve(p, part.left, part.right, depth)
	}
	s.sketch.take(p)
	switch found := s.sketch.judge(s.ctx, s.f.degree()); found {
	case rootless:
		return nil, nil
	case rising, falling:
		return nil, s.monotone(p, found == rising)
	}
	if depth >= clusterDepth {
		if jumped, err := s.jump(p); jumped || err != nil {
			return nil, err
		}
	}
	if s.sketch.norm < s.sketch.noise*exp2(keepPrec) {
		return part, nil
	}
	// Precision that was needed to get here may be idle from here on, and it keeps
	// the degree high. So a coarser copy goes first.
	width := (startPrec+lossPerDegree*s.sketch.degree())/limbBits + 1
	if 2*p.width < 3*width {
		return s.halve(p, part, part, depth)
	}
	q := s.borrow()
	defer s.giveBack(q)
	p.coarsen(q, width)
	rest, err := s.halve(q, part, part, depth)
	if rest == nil || err != nil {
		return nil, err
	}
	return s.halve(p, rest.left, rest.right, depth)
}

// halve is descend on the given parts of the two halves of p.
func (s *search) halve(p *local, left, right *todo, depth int) (_ *todo, err error) {
	if left != nil {
		q := s.borrow()
		p.leftHalf(q)
		left, err = s.descend(q, left, depth+1)
		s.giveBack(q)
	}
	if right != nil && err == nil {
		if err = p.toRightHalf(s.ctx); err == nil {
			right, err = s.descend(p, right, depth+1)
		}
	}
	if left == nil && right == nil {
		return nil, err
	}
	return &todo{left, right}, err
}

// borrow returns a local for its storage.
func (s *search) borrow() *local {
	if len(s.spare) == 0 {
		return new(local)
	}
	q := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return q
}

func (s *search) giveBack(q *local) { s.spare = append(s.spare, q) }

// monotone records the root, if any, of a span on which f is monotone. The
// sketch is that of p.
func (s *search) monotone(p *local, rises bool) error {
	b := s.sketch.b
	_, logNorm := math.Frexp(s.sketch.norm)
	size := logNorm + limbBits*(p.width-1) + p.unit
	found := bracket{f: s.f, lo: p.lo, hi: p.hi(), rising: rises}
	signs := [2]int{s.sketch.signOf(b[0]), s.sketch.signOf(b[len(b)-1])}
	for i, end := range [2]dyadic{found.lo, found.hi} {
		if signs[i] != 0 {
			continue
		}
		if n := len(s.found); n > 0 && s.found[n-1].lo.cmp(end) == 0 && s.found[n-1].exact() {
			return nil
		}
		value, err := s.f.approximate(s.ctx, end, 0, size-64)
		if err != nil {
			return err
		}
		if signs[i] = value.sign(); signs[i] == 0 {
			found.lo, found.hi = end, end
			found.setSlope(size - p.e)
			s.found = append(s.found, found)
			return nil
		}
	}
	if signs[0] == signs[1] {
		return nil
	}
	var err error
	if lo, hi, slope, ok := s.sketch.polish(p, s.f.degree()); ok {
		found.lo, found.hi, found.gain = p.at(lo), p.at(hi), -lo.e-8
		found.setSlope(slope)
	} else {
		found.setSlope(size - p.e)
		err = found.detach(s.ctx)
	}
	s.found = append(s.found, found)
	return err
}
