package subdivision

import (
	"context"
	"math"
)

// A simplex solves linear programs over {z in [0,1]^n : A z <= b} in float64.
// Nothing it computes is trusted: it only proposes weights for the inequalities.
//
// Its variables are z, numbered from 0, and then the entries of A z. Each row
// of the tableau gives a basic variable as a combination of the n others, which
// sit at a bound.
type simplex struct {
	bill     *account
	n        int
	tableau  []float64
	cost     []float64 // the objective, as a further row
	basic    []int     // the variable of each row
	nonbasic []int     // and of each column
	value    []float64 // of each variable
	upper    []float64
}

const (
	feasibility = 1e-10 // tolerances, for rows whose magnitudes sum to 1
	leastPivot  = 1e-9
)

// reset starts a program without inequalities.
func (s *simplex) reset(n int) {
	s.n, s.tableau, s.basic, s.nonbasic, s.value, s.upper = n, s.tableau[:0], s.basic[:0], s.nonbasic[:0], s.value[:0], s.upper[:0]
	s.cost = append(s.cost[:0], make([]float64, n)...)
	for j := range n {
		s.nonbasic, s.value, s.upper = append(s.nonbasic, j), append(s.value, 0), append(s.upper, 1)
	}
}

// add adds the inequality a . z <= b, and returns a to be filled in.
func (s *simplex) add(b float64) []float64 {
	s.basic, s.value, s.upper = append(s.basic, len(s.value)), append(s.value, 0), append(s.upper, b)
	s.tableau = append(s.tableau, make([]float64, s.n)...)
	return s.row(len(s.basic) - 1)
}

func (s *simplex) row(i int) []float64 { return s.tableau[i*s.n : (i+1)*s.n] }

func (s *simplex) lower(v int) float64 {
	if v < s.n {
		return 0
	}
	return math.Inf(-1)
}

// direction returns the way in which the variable of column k can move.
func (s *simplex) direction(k int) float64 {
	if v := s.nonbasic[k]; s.value[v] == s.upper[v] {
		return -1
	}
	return 1
}

// move changes the variable of column k by step.
func (s *simplex) move(k int, step float64) {
	s.value[s.nonbasic[k]] += step
	for i, v := range s.basic {
		s.value[v] += s.tableau[i*s.n+k] * step
	}
}

// pivot moves the variable of column k until that of row i is at bound, and
// exchanges them.
func (s *simplex) pivot(i, k int, bound float64) {
	source := s.row(i)
	touched := 0
	s.move(k, (bound-s.value[s.basic[i]])/source[k])
	s.value[s.basic[i]] = bound
	s.basic[i], s.nonbasic[k] = s.nonbasic[k], s.basic[i]
	inverse := 1 / source[k]
	source[k] = -1
	for j := range source {
		source[j] *= -inverse
	}
	for r := range len(s.basic) + 1 {
		target := s.cost
		if r < len(s.basic) {
			target = s.row(r)
		}
		if factor := target[k]; r != i && factor != 0 {
			touched += s.n
			target[k], target = 0, target[:len(source)]
			for j, x := range source {
				target[j] += float64(factor * x)
			}
		}
	}
	s.bill.pay(int64(touched + 16*(len(s.basic)+s.n)))
}

func (s *simplex) maxPivots() int { return 20 + 8*s.n }

// start looks for a feasible point, by the dual simplex method on the sum of z.
// If it reports that there is none, weights combine to a contradiction. If it
// does not know, they are all zero.
func (s *simplex) start(ctx context.Context, weights []float64) bool {
	for k := range s.cost {
		s.cost[k] = 1 + float64(k)/float64(s.n) // uneven, against ties
	}
	clear(weights)
	for range s.maxPivots() {
		row, worst, bound, sign := -1, feasibility, 0.0, 0.0
		for i, v := range s.basic {
			if excess := s.value[v] - s.upper[v]; excess > worst {
				row, worst, bound, sign = i, excess, s.upper[v], -1
			} else if excess := s.lower(v) - s.value[v]; excess > worst {
				row, worst, bound, sign = i, excess, 0, 1
			}
		}
		if row < 0 || ctx.Err() != nil {
			return row < 0
		}
		column, best := -1, math.Inf(1)
		for k, a := range s.row(row) {
			a *= sign * s.direction(k)
			if a > leastPivot && math.Abs(s.cost[k]) < best*a {
				column, best = k, math.Abs(s.cost[k])/a
			}
		}
		if column < 0 {
			s.weigh(weights, s.row(row), sign)
			if v := s.basic[row]; v >= s.n {
				weights[v-s.n] = 1
			}
			return false
		}
		s.pivot(row, column, bound)
	}
	return false
}

// weigh sets weights to the positive parts of sign times the entries of a row
// that belong to inequalities.
func (s *simplex) weigh(weights, row []float64, sign float64) {
	clear(weights)
	for k, v := range s.nonbasic {
		if v >= s.n && sign*row[k] > 0 {
			weights[v-s.n] = sign * row[k]
		}
	}
}

// minimize lowers sign*z[j] by the primal simplex method from the present
// feasible point, and sets weights that combine to the bound it has reached.
func (s *simplex) minimize(ctx context.Context, j int, sign float64, weights []float64) {
	clear(s.cost)
	for k, v := range s.nonbasic {
		if v == j {
			s.cost[k] = sign
		}
	}
	for i, v := range s.basic {
		if v == j {
			for k, a := range s.row(i) {
				s.cost[k] = sign * a
			}
		}
	}
	for range s.maxPivots() {
		column, best := -1, feasibility
		for k, c := range s.cost {
			c *= -s.direction(k)
			if c > best {
				column, best = k, c
			}
		}
		if column < 0 || ctx.Err() != nil || !s.advance(column) {
			break
		}
	}
	s.weigh(weights, s.cost, -1)
}

// advance moves the variable of column k as far as all bounds allow.
func (s *simplex) advance(k int) bool {
	entering, way := s.nonbasic[k], s.direction(k)
	row, bound, reach := -1, 0.0, s.upper[entering]-s.lower(entering)
	for i, v := range s.basic {
		rate, limit := way*s.tableau[i*s.n+k], s.upper[v]
		if rate < 0 {
			limit = s.lower(v)
		}
		// The tolerance lets the larger pivot win a near tie.
		if size := math.Abs(rate); size > leastPivot {
			if room := max(0, (limit-s.value[v])/rate) + feasibility/size; room < reach {
				row, bound, reach = i, limit, room
			}
		}
	}
	switch {
	case row >= 0:
		s.pivot(row, k, bound)
	case entering < s.n:
		s.move(k, way)
	}
	return row >= 0 || entering < s.n
}
