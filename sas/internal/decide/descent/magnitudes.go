package descent

// This file searches among the orders of magnitude of the coordinates, with their
// signs fixed. A long polynomial may change its sign only where one of a few terms
// outweighs all others, far from any random start, and its own gradient does not
// point there. That of the logarithm of the ratio of its positive to its negative
// terms does. It is a smooth form of the subtropical method (Sturm, 2015).

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/sas/internal/decide/normal"
)

// A logRatio has the sign of a polynomial at the point x, as a function of log|x|.
type logRatio struct {
	*polynomial
	logs     []float64 // of the magnitudes of the coefficients
	negative []bool    // by term, for the present signs of the coordinates
	sizes    []float64 // scratch, by term
}

func newLogRatio(p *polynomial) *logRatio {
	f := &logRatio{polynomial: p, negative: make([]bool, len(p.terms)), sizes: make([]float64, len(p.terms))}
	for _, t := range p.terms {
		f.logs = append(f.logs, math.Log(math.Abs(t.coefficient)+math.SmallestNonzeroFloat64))
	}
	return f
}

// setSigns takes the signs of the coordinates.
func (f *logRatio) setSigns(negative []bool) {
	for i, t := range f.terms {
		f.negative[i] = t.coefficient < 0
		for _, p := range t.factors {
			if p.exponent%2 == 1 && negative[f.unknowns[p.position]] {
				f.negative[i] = !f.negative[i]
			}
		}
	}
}

func (f *logRatio) Cost() int64 { return f.cost/3 + 12*int64(len(f.terms)) }

// Eval returns +1 or -1 if all terms have that sign.
func (f *logRatio) Eval(y, gradient []float64) (value, noise float64) {
	clear(gradient)
	// The terms of one sign add up to sum * e^largest.
	type side struct{ sign, largest, sum float64 }
	positive, negative := side{sign: 1, largest: math.Inf(-1)}, side{sign: -1, largest: math.Inf(-1)}
	sideOf := func(term int) *side {
		if f.negative[term] {
			return &negative
		}
		return &positive
	}
	for i, t := range f.terms {
		size := f.logs[i]
		for _, p := range t.factors {
			size += float64(p.exponent) * y[f.unknowns[p.position]]
		}
		f.sizes[i], sideOf(i).largest = size, max(sideOf(i).largest, size)
	}
	for i, size := range f.sizes {
		f.sizes[i] = math.Exp(size - sideOf(i).largest)
		sideOf(i).sum += f.sizes[i]
	}
	switch {
	case negative.sum == 0:
		return 1, 0
	case positive.sum == 0:
		return -1, 0
	}
	for i := 0; i < len(f.terms) && gradient != nil; i++ {
		share := sideOf(i).sign * f.sizes[i] / sideOf(i).sum
		for _, p := range f.terms[i].factors {
			gradient[p.position] += share * float64(p.exponent)
		}
	}
	value = positive.largest - negative.largest + math.Log(positive.sum/negative.sum)
	return value, 0x1p-48 * (1 + math.Abs(positive.largest))
}

// Magnitudes proposes starts for a [Search] whose functions are all polynomials.
type Magnitudes struct {
	target, logs *Search
	negative     []bool // the signs of the coordinates
	signGoals    []Goal // those that are required and have one unknown
}

// NewMagnitudes returns the proposer for s. Each of its functions comes from
// [Polynomial] or [Coordinate].
func NewMagnitudes(s *Search) *Magnitudes {
	form := normal.Map(s.form, func(goal Goal) Goal {
		p, _ := goal.Function.(*polynomial)
		return Goal{Function: newLogRatio(p), Relation: goal.Relation}
	})
	m := &Magnitudes{target: s, logs: New(form, len(s.X)), negative: make([]bool, len(s.X))}
	for _, goal := range form.Required() {
		if len(goal.Function.Unknowns()) == 1 {
			m.signGoals = append(m.signGoals, goal)
		}
	}
	return m
}

// Next tries one random start. If that leads to a point where the formula seems to
// hold, it moves the search there and reports true.
func (m *Magnitudes) Next(ctx context.Context) (bool, error) {
	s := m.logs
	spread := [...]float64{1, 4, 2, 8}[s.starts%4]
	for j := range s.X {
		s.X[j] = spread * s.random.NormFloat64()
		m.negative[j] = s.starts%3 != 0 && s.random.IntN(2) == 0
	}
	s.starts++
	s.StartAt(s.X)
	m.chooseSigns()
	arrived, err := s.Descend(ctx)
	if !arrived {
		return false, err
	}
	x, least := make([]float64, len(s.X)), 1.0
	for j, y := range s.X {
		const largestLog = 600
		if math.Abs(y) > largestLog {
			return false, nil
		}
		x[j] = math.Exp(y)
		least = min(least, x[j])
		if m.negative[j] {
			x[j] = -x[j]
		}
	}
	m.target.StartAt(x)
	m.target.unit = least
	return true, nil
}

// chooseSigns changes the signs that a goal in one unknown plainly rules out, and
// passes all of them to the functions.
func (m *Magnitudes) chooseSigns() {
	for _, goal := range m.signGoals {
		f, _ := goal.Function.(*logRatio)
		f.setSigns(m.negative)
		if value, _ := f.Eval(m.logs.X, nil); math.Abs(value) == 1 && !goal.Relation.Holds(int(value)) {
			m.negative[f.unknowns[0]] = !m.negative[f.unknowns[0]]
		}
	}
	for _, goal := range m.logs.form.Leaves {
		f, _ := goal.Function.(*logRatio)
		f.setSigns(m.negative)
		m.logs.unpaid += f.Cost()
	}
}
