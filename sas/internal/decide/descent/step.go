package descent

import "slices"

// A row is the linear model of one goal that the point misses.
type row struct {
	unknowns []int
	gradient []float64
	miss     float64
}

// step moves the point so that the squared misses fall, raising the damping until
// they do. It returns the damping for the next step.
func (s *Search) step(damping float64) (next float64, moved bool) {
	const leastDamping, mostDamping = 1e-14, 1e10
	var (
		rows   []row
		before float64
	)
	for _, i := range s.chosen {
		goal, r := s.form.Leaves[i], s.readings[i]
		miss := s.miss(goal.Relation, r.distance)
		// A goal that is just met takes part, or each step would break it again.
		held := r.distance == 0 && goal.Relation.Holds(0)
		if isFinite(miss) && (miss != 0 || held) {
			rows, before = append(rows, row{goal.Function.Unknowns(), r.gradient, miss}), before+miss*miss
		}
	}
	trial := make([]float64, len(s.X))
	for ; damping < mostDamping && before > 0; damping *= 16 {
		for j, change := range s.solve(rows, damping) {
			trial[j] = s.X[j] + change*s.size(j)
		}
		if isFinite(dot(trial, trial)) && s.squaredMisses(trial) < before {
			copy(s.X, trial)
			return max(damping/8, leastDamping), true
		}
	}
	return damping, false
}

// squaredMisses measures x by the goals and weights of the present point.
func (s *Search) squaredMisses(x []float64) (total float64) {
	for _, i := range s.chosen {
		if !isFinite(s.readings[i].distance) {
			continue
		}
		goal := s.form.Leaves[i]
		value, _ := goal.Function.Eval(x, nil)
		miss := s.miss(goal.Relation, value*s.readings[i].weight)
		total += miss * miss
		s.unpaid += 15 + goal.Function.Cost()
	}
	return total
}

// solve returns the change that minimizes the rows' squares plus the damping times
// its own, by conjugate gradients on the normal equations.
func (s *Search) solve(rows []row, damping float64) []float64 {
	const maxIterations = 60
	n := len(s.X)
	change, residual, image := make([]float64, n), make([]float64, n), make([]float64, n)
	entries := 0
	for _, r := range rows {
		s.addGradient(residual, r, -r.miss)
		entries += len(r.unknowns) + 4
	}
	direction, square := slices.Clone(residual), dot(residual, residual)
	goal := 1e-12 * square
	for i := 0; i < min(2*len(rows)+2, maxIterations) && square > goal; i++ {
		for j := range image {
			image[j] = damping * direction[j]
		}
		for _, r := range rows {
			var along float64
			for k, j := range r.unknowns {
				along += r.gradient[k] * direction[j]
			}
			s.addGradient(image, r, along)
		}
		length := square / dot(direction, image)
		for j := range change {
			change[j] += length * direction[j]
			residual[j] -= length * image[j]
		}
		previous := square
		square = dot(residual, residual)
		for j := range direction {
			direction[j] = residual[j] + square/previous*direction[j]
		}
		s.unpaid += int64(3*entries + 8*n + 20)
	}
	s.unpaid += 300
	return change
}

// addGradient adds a multiple of a row to the coordinates of v that may move.
func (s *Search) addGradient(v []float64, r row, factor float64) {
	for k, j := range r.unknowns {
		if !s.fixed[j] {
			v[j] += factor * r.gradient[k]
		}
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
