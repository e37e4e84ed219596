// Package lp bounds the coordinates of a polytope {t in [-1,1]^n : A t <= b}, to which
// inequalities may be added at any time. The simplex method proposes weights for the
// inequalities, and each bound is proved from those (Neumaier and Shcherbina, 2004).
package lp

import (
	"math"
	"slices"
)

// A Program is a polytope, and a point that moves in it. The zero value is ready for
// Reset.
type Program struct {
	simplex
	rows    []float64 // A, as it was given
	maxRows int
	sum     []float64
}

// Reset starts with the whole cube in n coordinates, at its lowest corner. Beyond
// maxRows inequalities, which must be more than n, a new one replaces the one that
// has most slack.
func (p *Program) Reset(n, maxRows int) {
	p.reset(n)
	p.rows, p.maxRows, p.sum = p.rows[:0], maxRows, slices.Grow(p.sum[:0], n)[:n]
}

// Point returns the present point. It is valid until the next call.
func (p *Program) Point() []float64 { return p.value[:p.n] }

// Spent returns the work done since the last call, in the units of work.Spend.
func (p *Program) Spent() int64 {
	spent := p.spent
	p.spent = 0
	return spent
}

// Add adds the inequality a . t <= b, which the point may violate. It may change a.
// It reports false if the inequality is of no use: if it is not finite, or cuts less
// than depth into the cube or, with depth > 0, off the point. Depth is relative to
// the sum of the magnitudes in a.
func (p *Program) Add(a []float64, b, depth float64) bool {
	norm, at := 0.0, 0.0
	for j, x := range a {
		norm, at = norm+math.Abs(x), at+float64(x*p.value[j])
	}
	p.spent += int64(2 * p.n)
	if !(norm > 0x1p-500 && norm < 0x1p500 && b < norm) || depth > 0 && at-b < depth*norm {
		return false
	}
	// Scaling errs by 2^-53 in all on the left, and by twice that on the right. A bound
	// below -2 says no more than -2 does.
	scale := 1 / norm
	for j := range a {
		a[j] *= scale
	}
	b = max(float64(b*scale), -2) + 0x1p-50
	i := len(p.basic)
	if i < p.maxRows {
		p.grow()
		p.rows = append(p.rows, a...)
	} else {
		i = p.slackest()
	}
	copy(p.rows[(p.basic[i]-p.n)*p.n:], a)
	p.setRow(i, a, b)
	return true
}

// Restore moves the point into the polytope, as little as it can for the last
// objective. It reports whether it got there, and otherwise whether the polytope is
// proved to be empty.
func (p *Program) Restore() (inside, empty bool) {
	row, sign := p.dual()
	if row == feasible || row == undecided {
		return row == feasible, false
	}
	clear(p.sum)
	own := -1
	if v := p.basic[row]; v >= p.n {
		own = v - p.n
	}
	return false, p.prove(p.row(row), sign, own) > 0
}

// Minimize moves the point, which must be inside, so as to lower sign*t[j].
func (p *Program) Minimize(j int, sign float64) { p.primal(j, sign) }

// Bound returns a proved lower bound on sign*t[j] in the polytope. It is about the
// value at the point if Minimize, and any Restore since, were for the same objective.
func (p *Program) Bound(j int, sign float64) float64 {
	clear(p.sum)
	p.sum[j] = sign
	return p.prove(p.cost, -1, -1)
}

// prove returns a lower bound on sum . t in the polytope, where sum is zero or a unit
// vector. The weights are the positive parts of sign times the entries of a line of
// the tableau, and 1 for the inequality own, if that is not negative.
//
// For any weights w >= 0, sum . t >= (sum + w A) . t - w . b >= -|sum + w A| - w . b,
// in the 1-norm. Each row has a norm of about 1 and a bound within 2, so computing that
// takes at most 2n + 2 roundings in a row, of numbers that add up to 1 + 3|w|.
func (p *Program) prove(line []float64, sign float64, own int) float64 {
	bound, total := 0.0, 1.0
	add := func(i int, w float64) {
		addMultiple(p.sum, p.rows[i*p.n:][:p.n], w)
		bound, total = bound-float64(w*p.upper[p.n+i]), total+float64(3*w)
		p.spent += int64(p.n)
	}
	if own >= 0 {
		add(own, 1)
	}
	for k, v := range p.nonbasic {
		if w := sign * line[k]; v >= p.n && w > 0 {
			add(v-p.n, w)
		}
	}
	for _, x := range p.sum {
		bound -= math.Abs(x)
	}
	if bound -= float64(float64(2*p.n+8) * 0x1p-52 * total); math.IsNaN(bound) {
		return math.Inf(-1)
	}
	return bound
}
