package track

import (
	"math"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A phase is the stage that a path is in. It is starting until the start point
// converges, which takes a larger σ at each try. Then it is following, and from
// there tries now and then a jump to the end. A jump that lands is polished until
// the path has arrived; one that fails goes back to following.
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
	place      int     // in the history, 0 or 1
}

// A path is the state of one lane. Its points and tangents are in the worker's
// memory.
type path struct {
	*worker
	caution     *caution
	lane, index int
	end         *End // nil while the lane is idle

	phase       phase
	now, before node    // the last two accepted points
	both        bool    // whether before is set
	tau, sigma  float64 // where the pending step goes
	stride      float64 // its length, or the next one's during a jump
	nextJump    float64 // the least τ from which to try a jump
	growth      float64 // the last rate of growth, once it is watched

	steps    int
	tries    int // the steps in this phase since the last node
	retreats int
	mark     struct {
		tau   float64
		steps int
	} // where it last made headway
	lingered int // the steps in a row in which it slowed as at a multiple solution
}

// stored returns the slots of a node's point, followed by those of its tangent.
func (p *path) stored(place int) []lanes.Slot {
	return p.mem[p.history+2*place*p.sys.N:][:2*p.sys.N]
}

// corrected returns the slots of the point that the last step gave.
func (p *path) corrected() []lanes.Slot { return p.mem[p.monomials.Unknown(0):][:p.sys.N] }

func (p *path) start(sigma float64) {
	for k := range 4 * p.sys.N {
		p.mem[p.history+k].Set(p.lane, 0)
	}
	for j, x := range p.end.Point {
		p.mem[p.history+j].Set(p.lane, x)
		p.mem[p.floor+j].Re[p.lane] = p.caution.floor * math.Sqrt(real(x)*real(x)+imag(x)*imag(x))
	}
	p.before.place, p.nextJump = 1, math.Inf(-1)
	p.aim(-math.Log(sigma), sigma)
	p.predict(1, 0, 0, 0)
}

// goOnFrom moves a path that has been started to an earlier end of it.
func (p *path) goOnFrom(end End) {
	copy(p.end.Point, end.Point)
	p.end.Tau = end.Tau
	for j, x := range end.Point {
		p.mem[p.history+j].Set(p.lane, x)
	}
	p.aim(end.Tau, math.Exp(-end.Tau))
}

func (p *path) aim(tau, sigma float64) {
	p.tau, p.sigma = tau, sigma
	p.mem[p.Homotopy.sigma].Re[p.lane] = sigma
}

// predict sets the weights, in the prediction, of the newer node's point and
// tangent and of the older node's.
func (p *path) predict(point, tangent, oldPoint, oldTangent float64) {
	blend, lane, k := (*[4]lanes.Slot)(p.mem[p.blend:]), p.lane, 2*p.now.place&2
	blend[k].Re[lane], blend[k+1].Re[lane], blend[2-k].Re[lane], blend[3-k].Re[lane] = point, tangent, oldPoint, oldTangent
}

// extrapolate predicts by the cubic through both nodes, in a parameter that is 0
// at the older and 1 at the newer, and 1+s at the prediction. The derivatives by
// it are the stored tangents times rate and oldRate.
func (p *path) extrapolate(s, rate, oldRate float64) {
	old := s * s * (3 + 2*s)
	p.predict(1-old, s*(1+s)*(1+s)*rate, old, s*s*(1+s)*oldRate)
}

// keep stores the corrected point and its tangent as the newer node.
func (p *path) keep(speed float64) {
	p.both = p.phase != starting
	p.now, p.before, p.tries = node{p.tau, p.sigma, speed, p.before.place}, p.now, 0
	x, stored, lane := p.corrected(), p.stored(p.now.place), p.lane&(lanes.Width-1)
	for j := range x {
		stored[j].Set(lane, x[j].At(lane))
		stored[len(x)+j].Set(lane, p.mem[p.matrix.Side(j, 1)].At(lane))
	}
}

// advance judges the step that has just run and sets up the next. It returns
// Skipped unless the path has ended.
func (p *path) advance() Outcome {
	norm := func(k int) float64 { return math.Sqrt(p.mem[p.norms+k].Re[p.lane]) }
	first, second, speed := norm(0), norm(1), norm(2)
	p.steps++
	p.tries++
	// A step aims at an excess of 1, in both the distance from the path and the
	// contraction of Newton's method, which measures that from other paths.
	excess := first * (1 / aimedError)
	if second > noise {
		excess = max(excess, second/(first*aimedContraction))
	}
	excess *= p.caution.strictness
	if !(first+second+speed < math.MaxFloat64) {
		excess = math.Inf(1)
	}
	good := excess <= rejection

	switch p.phase {
	case starting:
		if p.resume != nil && !good {
			return p.resume[p.index].Outcome
		}
		if p.resume == nil && excess > 1 {
			if p.tries > 16 {
				return Failed
			}
			p.aim(p.tau-math.Log(4), 4*p.sigma)
			return Skipped
		}
		p.keep(speed)
		p.phase, p.stride = following, firstStride
	case following:
		p.stride = p.nextStride(excess, good)
		if good {
			p.keep(speed)
			if p.escaping() || p.merging() {
				return p.leave()
			}
			if p.jump() {
				return Skipped
			}
		} else if p.tries == 3 && p.both && p.retreats < 4 {
			p.retreat()
		}
	case jumping, polishing:
		if p.phase == jumping && good || p.phase == polishing && first < math.MaxFloat64 && second < max(first/4, noise) {
			if second < converged || p.tries > 2 && second < noise {
				p.endAt(p.corrected())
				return Arrived
			}
			if p.tries < 5 {
				p.polish()
				return Skipped
			}
		}
		p.phase, p.nextJump, p.tries = following, p.now.tau+jumpPause, 0
	}
	if p.stride < stalled || p.steps >= p.caution.maxSteps || p.crawling() || p.now.tau >= p.caution.depth {
		return p.leave()
	}
	tau := p.now.tau + p.stride
	p.aim(tau, math.Exp(-tau))
	if p.both {
		gap := p.now.tau - p.before.tau
		p.extrapolate(p.stride/gap, gap, gap)
	} else {
		p.predict(1, p.stride, 0, 0)
	}
	return Skipped
}

// nextStride returns the length of the next step. The error of the predictor
// goes as the squared product of the distances to the nodes.
func (p *path) nextStride(excess float64, good bool) float64 {
	gap, most := p.now.tau-p.before.tau, shorten*p.stride
	stride := p.stride / math.Sqrt(excess)
	if good {
		most = min(lengthen*p.stride, longestStride)
	}
	if p.both {
		product := stride * (p.stride + gap)
		if good {
			gap = p.stride
		}
		stride = math.Sqrt(gap*gap/4+product) - gap/2
	}
	switch {
	case stride > most:
		return most
	case stride > p.stride/8:
		return stride
	}
	return p.stride / 8
}

// retreat forgets the newer node. When ever shorter steps from it fail, it is
// likely to be off the path.
func (p *path) retreat() {
	p.now, p.before, p.both, p.retreats = p.before, p.now, false, p.retreats+1
	p.stride = (p.before.tau - p.now.tau) / 4
}

// jump sets up a step to σ = 0 if the path has become nearly linear in σ.
func (p *path) jump() bool {
	now, before := &p.now, &p.before
	if now.tau < p.nextJump || now.sigma > 1 {
		return false
	}
	// The bend is about σ|x''|/|x'|, with derivatives by σ.
	gap := before.sigma - now.sigma
	bend := math.Abs(now.speed*before.sigma-before.speed*now.sigma) / (before.speed * gap)
	if now.speed > 1e-13 && !(bend < jumpBend && now.speed*bend*p.caution.strictness < aimedError) {
		return false
	}
	p.phase = jumping
	p.aim(p.tau, 0)
	p.extrapolate(now.sigma/gap, gap/now.sigma, gap/before.sigma)
	return true
}

// polish sets up two more corrections of the point, which it keeps in the place
// of the older node.
func (p *path) polish() {
	x, stored := p.corrected(), p.stored(p.before.place)
	for j := range x {
		stored[j].Set(p.lane, x[j].At(p.lane))
	}
	p.phase, p.both = polishing, false
	p.predict(0, 0, 1, 0)
}

func (p *path) endAt(x []lanes.Slot) {
	for j := range p.end.Point {
		p.end.Point[j] = x[j].At(p.lane)
	}
}
