// Package descent searches in float64 for a point that satisfies a formula. It only
// proposes: nothing here is proved, and its callers check what they make of it.
//
// From a random start it takes, of each disjunction, the branch that is nearest to
// holding, and makes damped Gauss-Newton steps (Levenberg and Marquardt) towards
// the goals that fail. It aims a little inside each inequality, so that the point
// survives rounding.
package descent

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Goal compares a function with zero.
type Goal struct {
	Function Function
	Relation formula.Relation
}

// A Search holds a point and moves it. It is for one goroutine.
type Search struct {
	// X is the point.
	X []float64

	fixed   []bool // the coordinates that must not move
	form    normal.Form[Goal]
	random  *rand.Rand
	starts  int
	unit    float64 // the size below which a coordinate moves by absolute, not relative, steps
	margin  float64 // how far inside a strict inequality to aim
	touches bool    // a weak inequality has no margin

	readings  []reading // by goal
	chosen    []int     // goals that imply the formula
	leafCosts []float64
	nodeCosts []float64
	unpaid    int64
}

// A reading is what a goal's function does at the point. Distances are in units of
// each coordinate's size, to first order.
type reading struct {
	weight   float64   // turns a value into a distance from the function's zeros
	gradient []float64 // of that distance, by the function's unknowns
	distance float64   // signed as the value is, and 0 if that is within rounding of it
}

// New returns a search in a space of the given dimension.
func New(form normal.Form[Goal], dimension int) *Search {
	s := &Search{
		X: make([]float64, dimension), fixed: make([]bool, dimension),
		form: form, random: rand.New(rand.NewPCG(uint64(dimension), uint64(len(form.Nodes)))),
		readings: make([]reading, len(form.Leaves)), leafCosts: make([]float64, len(form.Leaves)),
	}
	for i, goal := range form.Leaves {
		s.readings[i].gradient = make([]float64, len(goal.Function.Unknowns()))
	}
	return s
}

// Restart moves to the next random start and frees all coordinates. The starts take
// turns among sizes, since a formula says little about that of its solutions.
func (s *Search) Restart() {
	spread := [...]float64{0, 0, 1, 0, 3, 1, 0, 8}[s.starts%8]
	positive := s.starts%3 == 1
	size := math.Exp(spread * s.random.NormFloat64() / 2)
	for j := range s.X {
		s.X[j] = size * s.random.NormFloat64() * math.Exp(spread*s.random.NormFloat64()/2)
		if positive {
			s.X[j] = math.Abs(s.X[j])
		}
	}
	s.StartAt(s.X)
	s.unit = math.Exp(-spread)
	s.touches = s.starts%2 == 1
	s.starts++
}

// StartAt moves to x and frees all coordinates.
func (s *Search) StartAt(x []float64) {
	copy(s.X, x)
	clear(s.fixed)
	s.unit, s.margin, s.touches = 1, firstMargin, false
}

const (
	firstMargin = 1.0 / 64
	leastMargin = 1e-8
	// tolerance is the distance at which an equation counts as solved.
	tolerance = 1e-12
)

// Descend moves the point until the formula seems to hold, and reports whether it
// got there. It gives up margins where they may be what stands in the way.
func (s *Search) Descend(ctx context.Context) (bool, error) {
	const patience = 12
	for {
		arrived, worst, err := s.iterate(ctx, patience)
		switch {
		case arrived || err != nil:
			return arrived, err
		case !(worst < 4*s.margin) || s.margin < leastMargin:
			return false, nil
		}
		s.margin /= 32
		s.touches = s.touches || s.margin < 1e-5
	}
}

// iterate makes steps until it arrives, or until so many in a row bring no progress.
// It returns the largest distance that is left.
func (s *Search) iterate(ctx context.Context, patience int) (arrived bool, worst float64, err error) {
	const maxSteps, progress = 300, 0.95
	best, idle, damping := math.Inf(1), 0, 1e-2
	for range maxSteps {
		total := s.read()
		arrived, worst = s.judge()
		err, s.unpaid = work.Spend(ctx, s.unpaid), 0
		idle++
		if total < progress*best {
			best, idle = total, 0
		}
		if arrived || err != nil || idle > patience {
			break
		}
		var moved bool
		if damping, moved = s.step(damping); !moved {
			break
		}
	}
	return arrived && err == nil, worst, err
}

func (s *Search) size(j int) float64 { return math.Abs(s.X[j]) + s.unit }

// read evaluates the goals and chooses among them. It returns how far those are from holding.
func (s *Search) read() float64 {
	const undefinedCost = 1e3
	for i, goal := range s.form.Leaves {
		r := &s.readings[i]
		value, noise := goal.Function.Eval(s.X, r.gradient)
		var norm float64
		for k, j := range goal.Function.Unknowns() {
			r.gradient[k] *= s.size(j)
			norm += math.Abs(r.gradient[k])
		}
		r.weight = 1 / norm
		if !(norm > 0) || math.IsInf(norm, 0) {
			clear(r.gradient)
			r.weight = 1
		}
		for k := range r.gradient {
			r.gradient[k] *= r.weight
		}
		r.distance = value * r.weight
		if math.Abs(value) <= noise && !math.IsInf(noise, 0) {
			r.distance = 0
		}
		miss := s.miss(goal.Relation, r.distance)
		s.leafCosts[i] = math.Log1p(math.Abs(miss))
		if !isFinite(miss) {
			s.leafCosts[i] = undefinedCost
		}
		s.unpaid += 60 + 2*goal.Function.Cost()
	}
	s.nodeCosts = s.form.Costs(s.leafCosts, s.nodeCosts)
	s.chosen = s.form.Cheapest(s.nodeCosts)
	s.unpaid += 500 + 20*int64(len(s.form.Nodes))
	var total float64
	for _, i := range s.chosen {
		total += s.leafCosts[i] * s.leafCosts[i]
	}
	return total
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// miss returns the distance less the nearest one that the search aims at.
func (s *Search) miss(relation formula.Relation, distance float64) float64 {
	margin := s.margin
	if s.touches && relation.Holds(0) {
		margin = 0
	}
	switch {
	case relation == formula.Equal:
		return distance
	case !relation.Holds(-1), relation == formula.NotEqual && distance >= 0:
		return min(distance-margin, 0)
	}
	return max(distance+margin, 0)
}

// judge reports whether the chosen goals seem to hold, and the largest miss.
func (s *Search) judge() (arrived bool, worst float64) {
	arrived = true
	for _, i := range s.chosen {
		relation := s.form.Leaves[i].Relation
		miss, allowed := math.Abs(s.miss(relation, s.readings[i].distance)), s.margin/2
		if relation == formula.Equal || s.touches && relation.Holds(0) {
			allowed = tolerance
		}
		arrived, worst = arrived && miss <= allowed, max(worst, miss)
	}
	return arrived, worst
}

// Equations returns how many of the goals that hold are equations, after a descent that arrived.
func (s *Search) Equations() (count int) {
	for _, i := range s.chosen {
		if s.form.Leaves[i].Relation == formula.Equal {
			count++
		}
	}
	return count
}
