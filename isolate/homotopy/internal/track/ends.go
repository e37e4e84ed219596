package track

import "math"

// This file tells, from the last two nodes, the paths that will not arrive. A
// mistake costs only time: such paths are followed again, further, for as long
// as solutions are missing.

// measure returns the greatest d log|x_j|/dτ of a large coordinate of the newer
// node, and the square of that coordinate's modulus. Sizes are relative to those
// at the start.
func (p *path) measure() (growth, square float64) {
	n, stored, share := p.sys.N, p.stored(p.now.place), 1/p.caution.floor
	for j := range n {
		x, v := stored[j].At(p.lane), stored[n+j].At(p.lane)
		size, start := real(x)*real(x)+imag(x)*imag(x), p.mem[p.floor+j].Re[p.lane]*share
		if rate := (real(x)*real(v) + imag(x)*imag(v)) / (size + start*start); rate > growth {
			growth, square = rate, size/(start*start)
		}
	}
	return growth, square
}

// escaping reports whether a coordinate is large and grows as a power of 1/σ.
func (p *path) escaping() bool {
	if p.tau < p.caution.escape {
		return false
	}
	growth, square := p.measure()
	steady := math.Abs(growth-p.growth) < 0.1*growth*(p.now.tau-p.before.tau)
	p.growth = growth
	return steady && growth > leastGrowth && square > p.caution.far*p.caution.far
}

// merging reports whether the path is slowing as a fractional power of σ, and
// has come so near its limit that rounding errors would soon pass for
// convergence.
func (p *path) merging() bool {
	if p.now.speed > 1e-2 { // spares most steps the logarithm
		p.lingered = 0
		return false
	}
	power := math.Log(p.before.speed/p.now.speed) / (p.now.tau - p.before.tau)
	if power > leastGrowth && power < 0.75 {
		p.lingered++
	} else {
		p.lingered = 0
	}
	return p.lingered >= 3 && p.now.speed < 10*noise && p.now.tau > settled
}

// crawling reports whether a path that is far along has made next to no way for
// many steps. Rounding errors do that, once its Jacobian is all but singular.
func (p *path) crawling() bool {
	if p.now.tau < settled || p.now.tau > p.mark.tau+leastHeadway {
		p.mark.tau, p.mark.steps = p.now.tau, p.steps
	}
	return p.steps-p.mark.steps > p.caution.patience
}

// leave ends a path at its newer node.
func (p *path) leave() Outcome {
	p.endAt(p.stored(p.now.place))
	p.end.Tau = p.now.tau
	growth, square := p.measure()
	switch {
	case p.now.tau > settled/3 && growth > leastGrowth && square > 4:
		return Diverged
	case p.now.tau > settled && growth < leastGrowth:
		return Singular
	}
	return Failed
}
