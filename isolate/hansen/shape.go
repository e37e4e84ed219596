package hansen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// In the lexicographic order, Buchberger's algorithm takes many steps and meets
// many leading coefficients that are zero without being known to be. In a graded
// order it meets few. This file goes from a graded basis to a triangular form by
// linear algebra, as Faugère, Gianni, Lazard and Mora do, which never has to
// recognise a zero.
//
// The basis need not be a Gröbner basis. It only has to vanish at the solutions,
// and to leave finitely many monomials that none of its leading monomials
// divides, the staircase. Reduction then writes every monomial as a combination
// of those which has the same value at every solution, and nothing more is used.

// maxStaircase bounds the linear algebra, which is cubic in the staircase.
const maxStaircase = 150

// A quotient reduces monomials to combinations of the staircase.
type quotient struct {
	ctx       context.Context
	basis     []Poly
	one       interval.Big
	staircase [][]int                    // 1 comes first
	forms     map[string]interval.BigBox // the combinations found so far
}

// changeOrder returns a box that holds every common zero of a graded basis in n
// unknowns, or nil if the staircase is too large. If it can, it also returns
// polynomials f(t) and x_i - g_i(t) that vanish at those zeros, where t is a linear
// form in the unknowns. Then t is one more variable, and the last side of the box.
func changeOrder(ctx context.Context, basis []Poly, n int) (shape []Poly, domain interval.BigBox, err error) {
	q := &quotient{ctx: ctx, basis: basis, one: basis[0][0].Coeff.ConstInt(1), forms: map[string]interval.BigBox{}}
	if !q.listStaircase(n) {
		return nil, nil, nil
	}
	size := len(q.staircase)
	if size == 0 {
		return basis, wholeSpace(n), nil // a constant
	}
	if err := work.Reserve(ctx, int64(size*size*(n+2))*int64(q.one.Prec()/4+128)); err != nil {
		return nil, nil, err
	}
	// At a solution, the values of the staircase are an eigenvector of the matrix
	// of each x_i, with x_i as the eigenvalue.
	t := interval.NewMatrix[interval.Big](size, size)
	var unknowns []interval.BigBox
	for i := range n {
		m := interval.Matrix[interval.Big]{Rows: size, Cols: size}
		for _, b := range q.staircase {
			m.Data = append(m.Data, q.form(timesVariable(b, i))...)
		}
		if spend(ctx, size*size*(2+size/8), q.one.Prec()) != nil {
			return nil, nil, ctx.Err()
		}
		unknowns, domain = append(unknowns, m.Row(0)), append(domain, eigenvalueBound(ctx, m))
		// Weights without small integer relations keep symmetric solutions apart.
		addMultiple(t.Data, interval.Point(math.Sqrt(float64(i*i)+math.Pi)).Big(30).Lower(), m.Data)
	}
	// Where 1, t, ..., t^(size-1) are independent, they span t^size and each x_i.
	powers := []interval.BigBox{q.form(q.staircase[0])}
	for k := 0; k < size && spend(ctx, size*size, q.one.Prec()) == nil; k++ {
		next := make(interval.BigBox, size)
		for j, c := range powers[k] {
			addMultiple(next, c, t.Row(j))
		}
		powers = append(powers, next)
	}
	combinations := express(ctx, append(powers, unknowns...), size)
	if combinations == nil {
		return nil, domain, ctx.Err()
	}
	for k, coeffs := range combinations {
		term := func(c interval.Big, variable, power int) Term {
			e := make([]int, n+1)
			e[variable] = power
			return Term{c, e}
		}
		p := Poly{term(q.one.Neg(), n, size)}
		if k > 0 {
			p[0] = term(q.one.Neg(), k-1, 1)
		}
		for j, c := range coeffs {
			p = append(p, term(c, n, j))
		}
		shape = append(shape, p.collect())
	}
	return shape, append(domain, interval.BigEntire()), nil
}

func timesVariable(m []int, i int) []int {
	m = slices.Clone(m)
	m[i]++
	return m
}

// addMultiple adds c times y to x.
func addMultiple(x []interval.Big, c interval.Big, y []interval.Big) {
	for j := 0; j < len(y) && !c.IsZero(); j++ {
		if !y[j].IsZero() {
			x[j] = x[j].Add(c.Mul(y[j]))
		}
	}
}

func (q *quotient) reducer(m []int) int {
	return slices.IndexFunc(q.basis, func(g Poly) bool { return monomial.Divides(g[0].Exponents, m) })
}

// listStaircase sets q.staircase, and reports whether it is small enough.
func (q *quotient) listStaircase(n int) bool {
	for queue := [][]int{make([]int, n)}; len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		if q.reducer(m) >= 0 || slices.ContainsFunc(q.staircase, func(b []int) bool { return slices.Equal(b, m) }) {
			continue
		}
		q.staircase = append(q.staircase, m)
		if len(q.staircase) > maxStaircase {
			return false
		}
		for i := range n {
			queue = append(queue, timesVariable(m, i))
		}
	}
	for j, b := range q.staircase {
		unit := make(interval.BigBox, len(q.staircase))
		unit[j] = q.one
		q.forms[fmt.Sprint(b)] = unit
	}
	return true
}

// form returns the coefficients of m on the staircase, unless the context ends.
func (q *quotient) form(m []int) interval.BigBox {
	key := fmt.Sprint(m)
	if v, ok := q.forms[key]; ok {
		return v
	}
	v, g := make(interval.BigBox, len(q.staircase)), q.basis[q.reducer(m)]
	for _, t := range g[1:] {
		if spend(q.ctx, len(v)/2+4, q.one.Prec()) != nil {
			break
		}
		lower := slices.Clone(m)
		for i := range lower {
			lower[i] += t.Exponents[i] - g[0].Exponents[i]
		}
		addMultiple(v, t.Coeff.Div(g[0].Coeff).Neg(), q.form(lower))
	}
	q.forms[key] = v
	return v
}

// eigenvalueBound encloses the real eigenvalues of every member of m. None is
// larger than the k-th root of the norm of its k-th power.
func eigenvalueBound(ctx context.Context, m interval.Matrix[interval.Big]) interval.Big {
	bound := m.Norm()
	power := interval.Matrix[interval.Interval]{Rows: m.Rows, Cols: m.Cols, Data: interval.BigBox(m.Data).Interval()}
	for k := 2; k <= 32 && ctx.Err() == nil; k *= 2 {
		power = power.Mul(power)
		bound = bound.Min(power.Norm().Rootn(k).Big(53))
	}
	return bound.Hull(bound.Neg())
}

// express writes each of the vectors after the first n as a combination of those
// n, by Gauss-Jordan elimination. It returns nil unless they are proved to be
// independent. Unlike package gauss it encloses its results, as a proof needs.
func express(ctx context.Context, vectors []interval.BigBox, n int) []interval.BigBox {
	rows := transpose(vectors, n)
	for k := range n {
		best := k
		for i := k; i < n; i++ {
			if !rows[i][k].Abs().Lower().Less(rows[best][k].Abs().Lower()) {
				best = i
			}
		}
		rows[k], rows[best] = rows[best], rows[k]
		pivot, rest := rows[k][k], rows[k][k+1:]
		if pivot.ContainsZero() {
			return nil
		}
		for j := range rest {
			rest[j] = rest[j].Div(pivot)
		}
		for i, row := range rows {
			if spend(ctx, len(rest), pivot.Prec()) != nil {
				return nil
			}
			if i != k {
				addMultiple(row[k+1:], row[k].Neg(), rest)
			}
		}
	}
	return transpose(rows, len(vectors))[n:]
}

// transpose returns the n columns of rows.
func transpose(rows []interval.BigBox, n int) []interval.BigBox {
	columns := make([]interval.BigBox, n)
	for _, row := range rows {
		for j, x := range row {
			columns[j] = append(columns[j], x)
		}
	}
	return columns
}
