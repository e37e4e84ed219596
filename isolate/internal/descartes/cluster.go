package descartes

import (
	"math"
	"math/bits"
)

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
	// The next jump is tried at once, before the precision is shed.
	return true, s.cover(startPrec+k*(inner.lo.top()-inner.e), clusterDepth, func(prec int) (*local, error) {
		return expand(s.ctx, s.f.coeffs, inner, top-prec)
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
