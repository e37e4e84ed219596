package lp

import (
	"math"
	"slices"
)

// A simplex is the bounded simplex method on a dense tableau. Nothing it computes is
// trusted.
//
// Its variables are t, numbered from 0, and then the entries of A t. Each row of the
// tableau gives a basic variable as a combination of the n others, which sit at a bound.
type simplex struct {
	n        int
	tableau  []float64
	cost     []float64 // the objective, as a further row
	basic    []int     // the variable of each row
	nonbasic []int     // and of each column
	value    []float64 // of each variable
	upper    []float64
	spent    int64
}

const (
	feasibility = 1e-10 // tolerances, for rows whose magnitudes sum to 1
	leastPivot  = 1e-9
)

func (s *simplex) reset(n int) {
	s.n, s.tableau, s.cost = n, s.tableau[:0], s.cost[:0]
	s.basic, s.nonbasic, s.value, s.upper = s.basic[:0], s.nonbasic[:0], s.value[:0], s.upper[:0]
	for j := range n {
		s.nonbasic, s.value, s.upper = append(s.nonbasic, j), append(s.value, -1), append(s.upper, 1)
		s.cost = append(s.cost, 1+float64(j)/float64(n)) // uneven, against ties
	}
}

// grow adds a row, for setRow to fill.
func (s *simplex) grow() {
	s.basic, s.value, s.upper = append(s.basic, len(s.value)), append(s.value, 0), append(s.upper, 0)
	s.tableau = slices.Grow(s.tableau, s.n)[:len(s.tableau)+s.n]
}

// slackest returns the row of the inequality that is furthest from binding.
func (s *simplex) slackest() int {
	row, most := -1, 0.0
	for i, v := range s.basic {
		if slack := s.upper[v] - s.value[v]; v >= s.n && (row < 0 || slack > most) {
			row, most = i, slack
		}
	}
	s.spent += int64(2 * len(s.basic))
	return row
}

// setRow makes row i, which is that of an inequality, say a . t <= b.
func (s *simplex) setRow(i int, a []float64, b float64) {
	v := s.basic[i]
	s.express(s.row(i), a)
	s.value[v], s.upper[v] = 0, b
	for j, x := range a {
		s.value[v] += float64(x * s.value[j])
	}
}

// express sets line to a . t in terms of the nonbasic variables.
func (s *simplex) express(line, a []float64) {
	for k, v := range s.nonbasic {
		if line[k] = 0; v < s.n {
			line[k] = a[v]
		}
	}
	for i, v := range s.basic {
		if v < s.n && a[v] != 0 {
			addMultiple(line, s.row(i), a[v])
			s.spent += s.linePrice()
		}
	}
	s.spent += int64(4*s.n + len(s.basic))
}

func (s *simplex) row(i int) []float64 { return s.tableau[i*s.n : (i+1)*s.n] }

func (s *simplex) linePrice() int64 { return int64(4 + s.n/2) }

// addMultiple adds factor times source to target.
func addMultiple(target, source []float64, factor float64) {
	for len(source) >= 4 && len(target) >= 4 {
		target[0] += float64(factor * source[0])
		target[1] += float64(factor * source[1])
		target[2] += float64(factor * source[2])
		target[3] += float64(factor * source[3])
		target, source = target[4:], source[4:]
	}
	for j, x := range source {
		target[j] += float64(factor * x)
	}
}

func (s *simplex) lower(v int) float64 {
	if v < s.n {
		return -1
	}
	return -math.MaxFloat64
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
		s.value[v] += float64(s.tableau[i*s.n+k] * step)
	}
	s.spent += int64(8 * (len(s.basic) + s.n))
}

// pivot moves the variable of column k until that of row i is at bound, and
// exchanges them.
func (s *simplex) pivot(i, k int, bound float64) {
	source := s.row(i)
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
			target[k] = 0
			addMultiple(target, source, factor)
			s.spent += s.linePrice()
		}
	}
}

func (s *simplex) maxPivots() int { return 20 + 4*s.n }

// What dual returns in place of a row.
const feasible, undecided = -1, -2

// dual is the dual simplex method. If it finds no feasible point, it returns a row
// whose variable cannot move in the direction sign to meet its bound.
func (s *simplex) dual() (row int, sign float64) {
	for range s.maxPivots() {
		worst, bound := feasibility, 0.0
		row = feasible
		for i, v := range s.basic {
			if excess := s.value[v] - s.upper[v]; excess > worst {
				row, worst, bound, sign = i, excess, s.upper[v], -1
			} else if excess := s.lower(v) - s.value[v]; excess > worst {
				row, worst, bound, sign = i, excess, -1, 1
			}
		}
		if row == feasible {
			return row, 0
		}
		column, best := -1, math.Inf(1)
		for k, a := range s.row(row) {
			// The tolerance lets the larger pivot win a near tie.
			a, cost := a*sign*s.direction(k), math.Abs(s.cost[k])+leastPivot
			if a > leastPivot && cost < best*a {
				column, best = k, cost/a
			}
		}
		if column < 0 {
			return row, sign
		}
		s.pivot(row, column, bound)
	}
	return undecided, 0
}

// primal lowers sign*t[j] by the primal simplex method.
func (s *simplex) primal(j int, sign float64) {
	clear(s.cost)
	if k := slices.Index(s.nonbasic, j); k >= 0 {
		s.cost[k] = sign
	} else {
		addMultiple(s.cost, s.row(slices.Index(s.basic, j)), sign)
	}
	for range s.maxPivots() {
		column, best := -1, feasibility
		for k, c := range s.cost {
			if c *= -s.direction(k); c > best {
				column, best = k, c
			}
		}
		if column < 0 || !s.advance(column) {
			return
		}
	}
}

// advance moves the variable of column k as far as all bounds allow.
func (s *simplex) advance(k int) bool {
	entering, way := s.nonbasic[k], s.direction(k)
	row, bound, reach := -1, 0.0, s.upper[entering]-s.lower(entering)
	for i, v := range s.basic {
		rate, limit := way*s.tableau[i*s.n+k], s.upper[v]
		if rate < 0 {
			if v >= s.n {
				continue
			}
			limit = -1
		}
		// The tolerance lets the larger pivot win a near tie.
		if size := math.Abs(rate); size > leastPivot {
			if room := math.Abs(limit-s.value[v]) + feasibility; room < reach*size {
				row, bound, reach = i, limit, room/size
			}
		}
	}
	switch {
	case row >= 0:
		s.pivot(row, k, bound)
	case entering < s.n:
		s.move(k, 2*way)
	}
	return row >= 0 || entering < s.n
}
