// Package track follows the paths of a homotopy, eight at a time on each
// worker. Nothing that it returns is trusted.
//
// Every homotopy here has a parameter σ that falls from infinity, where the
// solutions are known, to zero, where it is the target system. Paths are
// followed in τ = -log σ, in which events at every scale take the same number
// of steps, and a path that has settled jumps to σ = 0.
//
// A step extrapolates the Hermite interpolant of the last two points and
// their tangents, which is of order four and costs no evaluation, and corrects
// twice by Newton's method. More points make the steps shorter, for they magnify
// the errors that two corrections leave.
//
// The second correction shares its elimination with the next tangent. The step
// is straight-line code, the same for all lanes; only the choice of the next σ is made
// lane by lane.
package track

import (
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// A family is a kind of homotopy H(x, σ).
type family interface {
	// prepare appends the instructions that depend on σ alone.
	prepare(p *lanes.Program)
	// evaluate appends those that fill the matrix with the Jacobian, and its first
	// side with H.
	evaluate(p *lanes.Program)
	// sharpen appends those that compute H again, in double-double arithmetic.
	sharpen(p *lanes.Program, t *system.Twofold)
	// differentiate appends those that then fill the second side with σ ∂H/∂σ.
	differentiate(p *lanes.Program)
	// fill sets the constants of a new memory.
	fill(mem []lanes.Slot)
	// begin sets x to the start of a path, and the lane's own constants. It
	// returns a σ at which the path should still be near x.
	begin(path int, w *worker, lane int, x []complex128) (sigma float64)
}

// A Homotopy is a family of systems that ends in a target, with the programs for
// one step. One Run at a time may use it.
type Homotopy struct {
	Paths int
	// StepCost estimates the work of one step of one path.
	StepCost int64

	sys    *system.System
	family family

	predict, evaluate lanes.Program
	correct           [2]lanes.Program
	sharpen           lanes.Program // compiled with twofold, for the first Run that needs it
	twofold           *system.Twofold

	layout    lanes.Layout
	monomials system.Monomials
	sigma     int
	floor     int // for each coordinate, the size below which its error counts as absolute
	history   int // for each of two nodes, a point and then its tangent
	blend     int // the predictor's weight for each of those
	norms     int // the squared norms of the two corrections and of the tangent
	matrix    lanes.Matrix
}

func newHomotopy(sys *system.System, paths int) *Homotopy {
	h := &Homotopy{Paths: paths, StepCost: StepCost(sys), sys: sys}
	h.monomials = sys.Monomials(&h.layout)
	h.sigma, h.floor, h.norms = h.layout.Take(1), h.layout.Take(sys.N), h.layout.Take(3)
	h.history, h.blend = h.layout.Take(4*sys.N), h.layout.Take(4)
	h.matrix = h.layout.Matrix(sys.N, 2)
	return h
}

func (h *Homotopy) compile(f family) *Homotopy {
	h.family = f
	n, p := h.sys.N, &h.predict
	weights, pairs := h.layout.Take(n), make([]lanes.Pair, max(n, 4))
	p.Grow(16 * n)
	for j := range n {
		for k := range 4 {
			pairs[k] = lanes.Pair{A: h.blend + k, B: h.history + k*n + j}
		}
		p.Dot(h.monomials.Unknown(j), pairs[:4])
	}
	f.prepare(p)
	for j := range n {
		p.Weigh(weights+j, h.monomials.Unknown(j), h.floor+j)
	}

	h.evaluate.Grow(16*n + 2*n*n + 2*h.sys.Size)
	f.evaluate(&h.evaluate)

	for round := range h.correct {
		p, m := &h.correct[round], h.matrix
		p.Grow(12*n + 12)
		if round == 1 {
			f.differentiate(p)
		}
		m.Sides = 1 + round
		p.Solve(m, weights)
		for j := range n {
			x := h.monomials.Unknown(j)
			p.Combine(x, []lanes.Multiple{{Factor: 1, Slot: x}, {Factor: -1, Slot: m.Side(j, 0)}})
		}
		for side := range m.Sides {
			for j := range n {
				pairs[j] = lanes.Pair{A: m.Side(j, side), B: weights + j}
			}
			p.Norm(h.norms+round+side, pairs[:n])
		}
	}
	return h
}

// addToTarget appends the instructions that set H to F plus the given slots.
func (h *Homotopy) addToTarget(p *lanes.Program, target system.Evaluation, added []int) {
	var terms []lanes.Multiple
	for i, slot := range added {
		terms = target.Value(append(terms[:0], lanes.Multiple{Factor: 1, Slot: slot}), i)
		p.Combine(h.matrix.Side(i, 0), terms)
	}
}

// addToTwofold is addToTarget with F in double-double arithmetic.
func (h *Homotopy) addToTwofold(p *lanes.Program, t *system.Twofold, added []int) {
	for i, slot := range added {
		p.Copy(t.Coefficient(i, len(h.sys.Equations[i])), slot)
	}
	h.sumTwofold(p, t)
}

// sumTwofold sets H to the values that t gives.
func (h *Homotopy) sumTwofold(p *lanes.Program, t *system.Twofold) {
	t.Emit(p, h.monomials)
	for i := range h.sys.N {
		p.Copy(h.matrix.Side(i, 0), t.Value(i))
	}
}

// step predicts and corrects in every lane.
func (h *Homotopy) step(mem []lanes.Slot, twofold bool) {
	h.predict.Run(mem)
	for round := range h.correct {
		h.evaluate.Run(mem)
		if twofold {
			h.sharpen.Run(mem)
		}
		h.correct[round].Run(mem)
	}
}

// StepCost estimates the work of one step of one path that is not polyhedral, in the
// units of work.Spend. It is fitted to BenchmarkSolve of package homotopy.
func StepCost(sys *system.System) int64 { return stepCost(sys.N, sys.EvaluationCost()) }

// PolyhedralStepCost is StepCost for [Polyhedral], which needs the expanded equations.
func PolyhedralStepCost(sys *system.System) int64 { return stepCost(sys.N, sys.TableCost()) }

func stepCost(unknowns, evaluation int) int64 {
	n := int64(unknowns)
	return 125 + n*n*n/8 + 3*n*n/2 + int64(evaluation)/3
}

// TypicalSteps are those of a path with a regular end.
const TypicalSteps = 30

// PathCost is the work of a typical path.
func PathCost(sys *system.System) float64 { return TypicalSteps * float64(StepCost(sys)) }
