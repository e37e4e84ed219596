package descartes

import (
	"context"
	"math"
	"math/bits"
)

const (
	// startPrec is the precision of the first look at a span, relative to the
	// largest term of the polynomial there.
	startPrec = 150
	// keepPrec is what must be left of it for a span to be halved. It is enough
	// to polish a root.
	keepPrec = 96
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
// precision leaves undecided is searched again at twice that.
func (s *search) cover(prec int, look func(prec int) (*local, error)) error {
	for rest, round := new(todo), 0; rest != nil; prec, round = 2*prec, round+1 {
		if round == 2 {
			if err := s.squareFree(); err != nil {
				return err
			}
		}
		p, err := look(prec)
		if err == nil {
			rest, err = s.descend(p, rest, 0)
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
	return s.cover(startPrec, func(prec int) (*local, error) {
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
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	left, right := part.left, part.right
	if left == nil && right == nil {
		s.sketch.take(p)
		switch v := s.sketch.judge(s.f.degree()); v {
		case rootless:
			return nil, nil
		case rising, falling:
			return nil, s.monotone(p, v == rising)
		}
		if depth >= clusterDepth {
			if jumped, err := s.jump(p); jumped || err != nil {
				return nil, err
			}
		}
		if s.sketch.norm < s.sketch.noise*exp2(keepPrec) {
			return part, nil
		}
		left, right = part, part
	}
	var err error
	if left != nil {
		for len(s.spare) == 0 {
			s.spare = append(s.spare, new(local))
		}
		q := s.spare[len(s.spare)-1]
		s.spare = s.spare[:len(s.spare)-1]
		p.leftHalf(q)
		left, err = s.descend(q, left, depth+1)
		s.spare = append(s.spare, q)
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

// monotone records the root, if any, of a span on which f is monotone. The
// sketch is that of p.
func (s *search) monotone(p *local, rises bool) error {
	b := s.sketch.b
	_, logNorm := math.Frexp(s.sketch.norm)
	size := logNorm + limbBits*(p.width-1) + p.unit
	found := bracket{f: s.f, lo: p.lo, hi: p.hi(), rising: rises, slope: size - p.e}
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
			s.found = append(s.found, found)
			return nil
		}
	}
	if signs[0] == signs[1] {
		return nil
	}
	var err error
	if lo, hi, slope, ok := s.sketch.polish(p, s.f.degree()); ok {
		found.lo, found.hi, found.slope, found.gain = p.at(lo), p.at(hi), slope, -lo.e-8
	} else {
		err = found.detach(s.ctx)
	}
	s.found = append(s.found, found)
	return err
}

const (
	// clusterDepth is the number of halvings before a cluster is looked for.
	clusterDepth = 8
	// clusterGap is the least number of bits by which the coefficients of a local
	// must drop after the k-th for it to count as a cluster of k roots.
	clusterGap = 12
	// clusterGain is the least number of halvings that a jump must save.
	clusterGain = 6
)

// jump searches the span of p, and reports true, if the roots there are in a
// cluster much narrower than it.
//
// For a cluster of k roots, a Newton step on the (k-1)-th derivative gives its
// center z. Write c(z + t) as the sum of g[j] t^j. Where g[k] t^k outweighs all
// other terms and the error, there is no root, and that leaves only |t| < 2^r.
// The next jump finds the terms beyond the k-th smaller by 2^r, so the steps
// converge quadratically.
func (s *search) jump(p *local) (bool, error) {
	k := p.clusterSize()
	if k == 0 {
		return false, nil
	}
	c := p.integers()
	z := dyadic{c[k-1], 0}.neg().quo(dyadic{c[k], 0}, -c[k].BitLen()).quo(small(int64(k), 0), -c[k].BitLen())
	if z.sign() < 0 {
		z = small(0, 0)
	} else if z.top() > 0 {
		z = pow2(0)
	}
	centered, err := expand(s.ctx, c, span{z, 0}, 0)
	if err != nil || centered.rows() <= k {
		return false, err
	}
	// With |t| <= 1 and z + t in the span, both remainders count as a constant.
	g := centered.integers()
	_, noise := math.Frexp(p.err + centered.err)
	lead := g[k].BitLen() - 1
	r := 2 + ceilDiv(max(g[0].BitLen(), noise)+1-lead, k)
	for j := 1; j < k; j++ {
		r = max(r, 2+ceilDiv(g[j].BitLen()-lead, k-j))
	}
	// The terms below the k-th now sum to a third of it at most; so must those above.
	if r > -clusterGain || g[k+1:].Bits()+bits.Len(uint(len(g)))+2 > lead {
		return false, nil
	}
	// The new span has width 2^(r+2) and stays within the old.
	start := z.sub(pow2(r)).floor(r)
	if last := pow2(0).sub(pow2(r + 2)); start.sign() < 0 {
		start = small(0, r)
	} else if start.cmp(last) > 0 {
		start = last
	}
	inner := span{p.at(start).reduced(), p.e + r + 2}
	if err := s.squareFree(); err != nil {
		return false, err
	}
	top := p.unit + lead + k*(r+2)
	return true, s.cover(startPrec+k*(inner.lo.top()-inner.e), func(prec int) (*local, error) {
		q, err := expand(s.ctx, s.f.coeffs, inner, top-prec)
		return q, err
	})
}

// clusterSize returns a k >= 2 such that p is close to a polynomial of degree k
// whose roots are near its span, or 0.
func (p *local) clusterSize() int {
	size := func(j int) int {
		row := p.row(j)
		for i := len(row) - 1; i >= 0; i-- {
			if row[i] != 0 {
				return i*limbBits + bits.Len64(uint64(abs(row[i])))
			}
		}
		return 0
	}
	top := 0
	for j := range p.rows() {
		top = max(top, size(j))
	}
	for k, above := p.rows()-1, 0; k >= 2; k-- {
		if size(k) >= top-k-1 && size(k) >= above+clusterGap {
			return k
		}
		above = max(above, size(k))
	}
	return 0
}
