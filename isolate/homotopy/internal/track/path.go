package track

import "math"

// A care holds the settings of one level of Options.Care.
type care struct {
	shrink   float64 // scales the errors that steps aim at and may have
	floor    float64 // that of a coordinate, as a share of its size at the start
	escape   float64 // the τ from which steady growth counts as divergence
	far      float64 // the size, beside that at the start, from which it does
	depth    float64 // the last τ
	maxSteps int
}

// MaxCare is the highest Options.Care.
const MaxCare = 2

var cares = [MaxCare + 1]care{
	{shrink: 1, floor: 0.5, escape: 7, far: 8, depth: 30, maxSteps: 400},
	{shrink: 0.1, floor: 1e-2, escape: 25, far: 1e3, depth: 50, maxSteps: 1500},
	{shrink: 0.01, floor: 1e-6, escape: 70, far: 1e10, depth: 140, maxSteps: 5000},
}

const (
	// noise is the size of a correction that is taken for rounding error.
	noise = 1e-7
	// converged is the size of a last correction that leaves nothing to correct.
	converged = 1e-9
	// settled is the τ from which a path that does not grow is near its limit.
	settled = 12
	// stalled is the shortest step in τ.
	stalled = 1e-9
)

type phase uint8

const (
	starting  phase = iota // looking for a σ at which the start point converges
	following              // stepping in τ
	jumping                // trying σ = 0
	polishing              // converging at σ = 0
)

// A node is an accepted point of a path.
type node struct {
	tau, sigma float64
	speed      float64 // the norm of dx/dτ
	place      int     // in the ring of history
}

// A path is the state of one lane. Its point and tangents are in the worker's
// memory.
type path struct {
	*worker
	care        *care
	lane, index int
	steps       int
	end         *End // nil while the lane is idle

	phase      phase
	tries      int // steps in this phase since the last node
	retreats   int
	nodes      [nodes]node // the newest first
	known      int         // how many of them are set
	tau, sigma float64     // where the pending step goes
	stride     float64     // its length, or the next one's during a jump
	nextJump   float64     // the least τ from which to try a jump
	lingered   int         // the steps in a row in which it slowed as at a multiple solution
	growth     float64     // the last rate of growth, once it is watched
}

func (p *path) start(sigma float64) {
	for k := range 2 * nodes * p.sys.N {
		p.mem[p.history+k].Set(p.lane, 0)
	}
	for j, x := range p.end.Point {
		p.mem[p.history+j].Set(p.lane, x)
		p.mem[p.floor+j].Re[p.lane] = p.care.floor * math.Sqrt(real(x)*real(x)+imag(x)*imag(x))
	}
	for k := range p.nodes {
		p.nodes[k].place = k
	}
	p.nextJump = math.Inf(-1)
	p.aim(-math.Log(sigma), sigma)
	p.blendOne(0)
}

func (p *path) aim(tau, sigma float64) {
	p.tau, p.sigma = tau, sigma
	p.mem[p.Homotopy.sigma].Re[p.lane] = sigma
}

// blendOne makes the prediction a copy of one stored point.
func (p *path) blendOne(place int) {
	for k := range 2 * nodes {
		p.mem[p.blend+k].Re[p.lane] = 0
	}
	p.mem[p.blend+2*place].Re[p.lane] = 1
}

// blendHermite makes the prediction the Hermite interpolant of the newest count
// nodes. Node k is at the parameter -at[k], the prediction at 0, and the
// derivative by that parameter is rate[k] times the stored tangent.
func (p *path) blendHermite(count int, at, rate [nodes]float64) {
	var basis, slope [nodes]float64
	for k := range count {
		basis[k] = 1
		for m := range k {
			inverse := 1 / (at[m] - at[k])
			basis[k], basis[m] = basis[k]*at[m]*inverse, -basis[m]*at[k]*inverse
			slope[k], slope[m] = slope[k]+inverse, slope[m]-inverse
		}
	}
	for k := range nodes {
		value, tangent := 0.0, 0.0
		if k < count {
			square := basis[k] * basis[k]
			value, tangent = (1-2*slope[k]*at[k])*square, at[k]*square*rate[k]
		}
		slot := p.blend + 2*p.nodes[k].place
		p.mem[slot].Re[p.lane], p.mem[slot+1].Re[p.lane] = value, tangent
	}
}

// keep stores the corrected point and its tangent as the newest node.
func (p *path) keep(speed float64) {
	n, place, lane := p.sys.N, p.nodes[nodes-1].place, p.lane&7
	copy(p.nodes[1:], p.nodes[:])
	p.nodes[0], p.known = node{p.tau, p.sigma, speed, place}, min(p.known+1, nodes)
	x, stored := p.mem[p.monomials.Unknown(0):][:n], p.mem[p.history+2*place*n:][:2*n]
	tangent, stride := p.matrix.Side(0, 1), p.matrix.At(1, 0)-p.matrix.At(0, 0)
	for j := range x {
		stored[j].Set(lane, x[j].At(lane))
		stored[n+j].Set(lane, p.mem[tangent+j*stride].At(lane))
	}
}

// advance judges the step that has just run and sets up the next. It returns
// Skipped unless the path has ended.
func (p *path) advance() Outcome {
	norm := func(k int) float64 { return math.Sqrt(p.mem[p.norms+k].Re[p.lane]) }
	first, second, speed := norm(0), norm(1), norm(2)
	p.end.Steps++
	p.steps++
	p.tries++
	// The step aims at an excess of 1, in both the distance from the path and the
	// contraction of Newton's method, which measures that from other paths.
	excess := first / aimedError
	if second > noise {
		excess = max(excess, second/(first*aimedContraction))
	}
	excess /= p.care.shrink
	if !(first+second+speed < math.MaxFloat64) {
		excess = math.Inf(1)
	}
	good := excess <= rejection

	switch p.phase {
	case starting:
		if excess > 1 {
			if p.tries > 16 {
				return Failed
			}
			p.aim(p.tau-math.Log(4), 4*p.sigma)
			return Skipped
		}
		p.keep(speed)
		p.phase, p.stride, p.tries = following, firstStride, 0
	case following:
		p.stride = p.nextStride(excess, good)
		if !good && p.tries == 3 && p.known == nodes && p.retreats < 4 {
			p.retreat()
		}
		if good {
			p.keep(speed)
			p.tries = 0
			if p.escaping() || p.merging() {
				return p.leave()
			}
			if p.jump() {
				return Skipped
			}
		}
	case jumping, polishing:
		if p.phase == jumping && good || p.phase == polishing && first < math.MaxFloat64 && second < max(first/4, noise) {
			if second < converged || p.tries > 2 && second < noise {
				for j := range p.end.Point {
					p.end.Point[j] = p.mem[p.monomials.Unknown(j)].At(p.lane)
				}
				return Arrived
			}
			if p.tries < 5 {
				p.polish()
				return Skipped
			}
		}
		p.phase, p.nextJump, p.tries = following, p.nodes[0].tau+jumpPause, 0
	}
	if p.stride < stalled || p.steps >= p.care.maxSteps || p.nodes[0].tau >= p.care.depth {
		return p.leave()
	}
	tau := p.nodes[0].tau + p.stride
	p.aim(tau, math.Exp(-tau))
	var at, rate [nodes]float64
	for k := range at {
		at[k], rate[k] = tau-p.nodes[k].tau, 1
	}
	p.blendHermite(p.known, at, rate)
	return Skipped
}

// retreat forgets the newest node. When ever shorter steps from it fail, it is
// likely to be off the path.
func (p *path) retreat() {
	newest := p.nodes[0]
	copy(p.nodes[:], p.nodes[1:])
	p.nodes[nodes-1], p.known, p.retreats = newest, nodes-1, p.retreats+1
	p.stride = (newest.tau - p.nodes[0].tau) / 4
}

// nextStride returns the length of the next step. The error of the predictor
// goes as the squared product of the distances to the nodes.
func (p *path) nextStride(excess float64, good bool) float64 {
	var behind [nodes]float64 // the distances of the nodes from the newest
	spread := func(stride float64) float64 {
		product := 1.0
		for _, d := range behind[:p.known] {
			product *= stride + d
		}
		return product * product
	}
	for k := range behind {
		behind[k] = p.nodes[0].tau - p.nodes[k].tau
	}
	allowed := spread(p.stride) / excess
	stride, least := p.stride*shorten, p.stride/8
	if good {
		for k := nodes - 1; k > 0; k-- {
			behind[k] = p.stride + behind[k-1]
		}
		stride = min(p.stride*lengthen, 4)
	}
	for stride > least && spread(stride) > allowed {
		stride *= 0.85
	}
	return stride
}

// jump sets up a step to σ = 0 if the path has become nearly linear in σ.
func (p *path) jump() bool {
	now, before := &p.nodes[0], &p.nodes[1]
	if now.tau < p.nextJump || now.sigma > 1 {
		return false
	}
	// The bend is about σ|x''|/|x'|, with derivatives by σ.
	bend := math.Abs(now.speed*before.sigma/(before.speed*now.sigma)-1) * now.sigma / (before.sigma - now.sigma)
	if now.speed > 1e-13 && !(bend < jumpBend && now.speed*bend < aimedError*p.care.shrink) {
		return false
	}
	p.phase, p.tries = jumping, 0
	p.aim(p.tau, 0)
	p.blendHermite(2, [nodes]float64{-now.sigma, -before.sigma}, [nodes]float64{-1 / now.sigma, -1 / before.sigma})
	return true
}

// polish sets up two more corrections of the point, which it keeps in the place
// of the oldest node.
func (p *path) polish() {
	place := p.nodes[nodes-1].place
	for j := range p.sys.N {
		p.mem[p.history+2*place*p.sys.N+j].Set(p.lane, p.mem[p.monomials.Unknown(j)].At(p.lane))
	}
	p.phase, p.known = polishing, min(p.known, nodes-1)
	p.blendOne(place)
}

// measure returns the greatest d log|x_j|/dτ of a large coordinate of the
// newest node, and the square of that coordinate's modulus. Sizes are relative to
// those at the start.
func (p *path) measure() (growth, square float64) {
	n := p.sys.N
	stored := p.mem[p.history+2*p.nodes[0].place*n:][:2*n]
	for j := range n {
		x, v := stored[j].At(p.lane), stored[n+j].At(p.lane)
		size, start := real(x)*real(x)+imag(x)*imag(x), p.mem[p.floor+j].Re[p.lane]/p.care.floor
		if rate := (real(x)*real(v) + imag(x)*imag(v)) / (size + start*start); rate > growth {
			growth, square = rate, size/(start*start)
		}
	}
	return growth, square
}

// leastGrowth is the lowest rate of growth that counts as divergence.
const leastGrowth = 0.02

// escaping reports whether a coordinate is large and grows as a power of 1/σ.
func (p *path) escaping() bool {
	if p.tau < p.care.escape-1 {
		return false
	}
	growth, square := p.measure()
	steady := math.Abs(growth-p.growth) < 0.1*growth*(p.tau-p.nodes[1].tau)
	p.growth = growth
	return steady && growth > leastGrowth && square > p.care.far*p.care.far
}

// merging reports whether the path is slowing as a fractional power of σ, and
// has come so near its limit that rounding errors would soon pass for
// convergence.
func (p *path) merging() bool {
	now, before := &p.nodes[0], &p.nodes[1]
	if now.speed > 1e-2 {
		p.lingered = 0
		return false
	}
	if power := math.Log(before.speed/now.speed) / (now.tau - before.tau); power > 0.02 && power < 0.75 {
		p.lingered++
	} else {
		p.lingered = 0
	}
	return p.lingered >= 3 && now.speed < 10*noise && now.tau > settled
}

// leave ends a path at its newest node.
func (p *path) leave() Outcome {
	now := &p.nodes[0]
	for j := range p.end.Point {
		p.end.Point[j] = p.mem[p.history+2*now.place*p.sys.N+j].At(p.lane)
	}
	growth, square := p.measure()
	switch {
	case now.tau > 4 && growth > leastGrowth && square > 4:
		return Diverged
	case now.tau > settled && growth < leastGrowth:
		return Singular
	}
	return Failed
}
