package f4

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/modvec"
	"github.com/rootbox/rootbox/internal/work"
)

// A matrix is built, reduced and recorded in the program, and then used again
// for the next step.
type matrix struct {
	ring
	meter
	program Program
	journal *journal // or nil

	reducers []element // the first that divides a monomial is taken
	leads    []uint64  // theirs
	table    table
	pivots   []sparse
	rows     []sparse // to be reduced
	arena    []int32  // the columns of the rows
	entries  int64    // of all rows
	reserved int64    // the bytes that charge last asked for
	retained int64    // the bytes of the earlier steps' results and records
	factor   []uint64

	columns []int32 // the number in the table of each column's monomial, largest first
	place   []int32 // the inverse of columns
	sweep   modvec.Sweep
	ops     []op
}

// A sparse row is a multiple of a polynomial. Its columns are numbers in the
// table until the matrix is closed.
type sparse struct {
	row
	coeffs []uint32
}

func montgomery(f modp.Field, x uint32) uint32 { return f.Reduce(uint64(x) << 32) }

// begin empties the matrix.
func (m *matrix) begin(reducers []element) {
	m.reducers, m.leads = reducers, m.leads[:0]
	for _, e := range reducers {
		m.leads = append(m.leads, e.monos[:m.words]...)
	}
	m.table.reset(m.words)
	m.pivots, m.rows, m.ops, m.arena, m.entries = m.pivots[:0], m.rows[:0], m.ops[:0], m.arena[:0], 0
	m.reserved, m.surcharge = 0, 0
}

// add appends to rows the multiple of e that has the given leading monomial.
func (m *matrix) add(rows *[]sparse, e element, lead []uint64) (err error) {
	m.factor = m.factor[:0]
	for i, w := range lead[:m.words] {
		m.factor = append(m.factor, w-e.monos[i])
	}
	n := len(e.coeffs)
	if cap(m.arena)-len(m.arena) < n {
		m.arena = make([]int32, 0, max(n, min(2*cap(m.arena), 1<<22), 64))
	}
	cols := m.arena[len(m.arena):][:n:n]
	m.arena = m.arena[:len(m.arena)+n]
	m.entries += int64(n)
	if *rows, err = grow(m.ctx, *rows, 1); err != nil {
		return err
	}
	*rows = append(*rows, sparse{row{e.id, cols}, e.coeffs})
	return m.table.number(m.ctx, cols, e.monos, m.factor)
}

// charge accounts for the time of a new row with n entries. Each time the matrix
// has grown by an eighth, it asks for the memory that reducing and recording it
// will take, so that one which cannot be finished is given up half built.
func (m *matrix) charge(n int) error {
	bytes := m.retained + 4*m.entries + 48*int64(m.table.len()) + sweepBytes*int64(max(m.table.len()-cap(m.sweep.Row), 0))
	if bytes > m.reserved+m.reserved/8+1<<20 {
		m.reserved, m.surcharge = bytes, cacheMisses(m.table.len())
		if err := work.Reserve(m.ctx, bytes); err != nil {
			return err
		}
	}
	return m.spend(int64(40 + len(m.leads)/4 + n*(2+2*m.words)))
}

// cacheMisses returns the time that they add to each unit of work on a matrix of so many
// columns. It is fitted to cyclic-10 and to cubics in 30 unknowns, which take 3 and 13 ns
// a unit. Without it F4 would take the turns of other methods: see BenchmarkSchedule in sas.
func cacheMisses(columns int) int64 {
	const cachedColumns = 1 << 13
	return int64(math.Sqrt(float64(columns) / cachedColumns))
}

// falling returns the positions of monomials in falling order.
func (p *packing) falling(ctx context.Context, monos []uint64) (order []int32, err error) {
	order = make([]int32, len(monos)/p.words)
	for i := range order {
		order[i] = int32(i)
	}
	var turn uint16
	slices.SortFunc(order, func(a, b int32) int {
		turn++
		if turn == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return 0 // which ends the sort in linear time
		}
		return p.compare(p.at(monos, int(b)), p.at(monos, int(a)))
	})
	return order, err
}

// errWide means that a matrix has more columns than it was allowed.
var errWide = errors.New("groebner: the matrix is too wide")

// close gives a pivot to every monomial that a reducer's leading one divides,
// which is F4's symbolic preprocessing, and then puts the columns in order. It
// returns errWide if they pass a limit other than 0.
func (m *matrix) close(limit int64) (err error) {
	covered := make([]bool, m.table.len())
	for _, r := range m.pivots {
		covered[r.cols[0]] = true
	}
	for i := 0; i < m.table.len(); i++ {
		if i < len(covered) && covered[i] {
			continue
		}
		mono, n := m.at(m.table.monos, i), 0
		if k := m.divisor(m.leads, mono); k >= 0 {
			if err := m.add(&m.pivots, m.reducers[k], mono); err != nil {
				return err
			}
			n = len(m.reducers[k].coeffs)
		}
		if err := m.charge(n); err != nil {
			return err
		}
		if limit > 0 && int64(m.table.len()) > limit {
			return errWide
		}
	}
	if m.columns, err = m.falling(m.ctx, m.table.monos); err != nil {
		return err
	}
	width := len(m.columns)
	m.place = slices.Grow(m.place[:0], width)[:width]
	for c, i := range m.columns {
		m.place[i] = int32(c)
		if err := poll(m.ctx, c); err != nil {
			return err
		}
	}
	for _, rows := range [][]sparse{m.pivots, m.rows} {
		for _, r := range rows {
			place := m.place
			for k, i := range r.cols {
				r.cols[k] = place[i]
			}
			if err := m.spend(int64(len(r.cols))); err != nil {
				return err
			}
		}
	}
	if !m.sweep.Shared {
		m.sweep.Shared = true
		for lane := range modvec.Lanes {
			m.sweep.Moduli.Set(lane, m.field.Prime())
		}
	}
	if err := resize(m.ctx, &m.sweep, width); err != nil {
		return err
	}
	for i, r := range m.pivots {
		m.install(r)
		if err := poll(m.ctx, i); err != nil {
			return err
		}
	}
	return m.spend(100 * int64(width))
}

func (m *matrix) install(r sparse) {
	m.sweep.Pivots[r.cols[0]] = modvec.Pivot{Cols: r.cols, Coeffs: r.coeffs}
}

// sweepBytes is the memory that resize takes for a column.
const sweepBytes = 305

// resize gives a sweep, whose row is zero, the given width and no pivots.
func resize(ctx context.Context, s *modvec.Sweep, width int) error {
	clear(s.Pivots)
	if cap(s.Row) < width {
		if err := work.Reserve(ctx, sweepBytes*int64(width)); err != nil {
			return err
		}
		room := max(width+width/4, 12)
		s.Row, s.Pivots = make([]modvec.Wide, room), make([]modvec.Pivot, room)
		s.Cols, s.Values = make([]int32, room), make([]modvec.Vec, room)
	}
	s.Row, s.Pivots = s.Row[:width], s.Pivots[:width]
	return nil
}

// reduce runs a sweep from a column to the end. entries is about the number of
// entries of its pivots.
func reduce(s *modvec.Sweep, from int32, entries int64, m *meter) error {
	const chunk = 256 // columns between two looks at the context
	s.Cols, s.Values = s.Cols[:0], s.Values[:0]
	width := len(s.Row)
	for c := int(from); c < width; c += chunk {
		n := min(chunk, width-c)
		s.Run(c, c+n)
		if err := m.spend(int64(n) * (2 + entries/int64(width))); err != nil {
			return err
		}
	}
	return nil
}

// echelon reduces the rows, as many at a time as there are lanes. It returns
// those that do not vanish, in reduced echelon form and the largest first.
func (m *matrix) echelon(complete bool) ([]element, error) {
	var found []sparse
	var block []uint32
	for rows := range slices.Chunk(m.rows, modvec.Lanes) {
		from := rows[0].cols[0]
		for lane, r := range rows {
			from = min(from, r.cols[0])
			for k, c := range r.cols {
				m.sweep.Row[c].Set(lane, r.coeffs[k])
			}
		}
		if err := reduce(&m.sweep, from, m.entries, &m.meter); err != nil {
			return nil, err
		}
		n := len(m.sweep.Cols)
		// The block, and the columns, residues and monomials of what it may yield.
		if err := work.Reserve(m.ctx, int64(n)*int64(len(rows))*int64(12+8*m.words)); err != nil {
			return nil, err
		}
		block = slices.Grow(block[:0], n*len(rows))[:n*len(rows)]
		for k := range m.sweep.Values {
			for lane, v := range m.sweep.Values[k][:len(rows)] {
				block[lane*n+k] = v
			}
		}
		for lane, r := range rows {
			out := m.eliminate(block[lane*n:], n)
			if len(out.cols) > 0 {
				out.id = m.program.register(len(out.cols))
				m.install(out)
				found = append(found, out)
				m.entries += int64(len(out.cols))
			}
			if len(out.cols) > 0 || complete {
				m.ops = append(m.ops, op{r.row, out.row})
			}
			if err := poll(m.ctx, min(n, stride)-1); err != nil {
				return nil, err
			}
		}
	}
	return m.backSubstitute(found)
}

// eliminate returns the first row of a dense block, whose n columns are those
// that the sweep left, made monic. It clears the leading column in the others.
func (m *matrix) eliminate(block []uint32, n int) (out sparse) {
	first := slices.IndexFunc(block[:n], func(v uint32) bool { return v != 0 })
	if first < 0 {
		return out
	}
	f, top := m.field, block[first:n]
	inverse := f.Inv(top[0])
	for at := n + first; at < len(block); at += n {
		if block[at] != 0 {
			f.AddMul(block[at:], top, f.Neg(f.Mul(block[at], inverse)))
		}
	}
	size := 0
	for _, v := range top {
		size += int(min(v, 1))
	}
	out.cols, out.coeffs = make([]int32, 0, size), make([]uint32, 0, size)
	inverse = montgomery(f, inverse)
	for k, v := range top {
		if v != 0 {
			out.cols, out.coeffs = append(out.cols, m.sweep.Cols[first+k]), append(out.coeffs, f.Mul(v, inverse))
		}
	}
	return out
}

// backSubstitute reduces the new pivots by each other, and ends the step.
func (m *matrix) backSubstitute(found []sparse) ([]element, error) {
	slices.SortFunc(found, func(a, b sparse) int { return int(a.cols[0] - b.cols[0]) })
	var stale []*sparse
	var entries int64
	for i, r := range slices.Backward(found) {
		entries += int64(len(r.cols))
		if slices.ContainsFunc(r.cols[1:], func(c int32) bool { return len(m.sweep.Pivots[c].Cols) > 0 }) {
			stale = append(stale, &found[i])
		}
		if err := poll(m.ctx, min(len(r.cols), stride)-1); err != nil {
			return nil, err
		}
	}
	if err := m.rewrite(stale, entries); err != nil {
		return nil, err
	}
	return m.end(found)
}

// rewrite replaces each row by its leading monomial less that monomial's normal
// form. The rows come smallest first, so that each shortens the work of the next.
func (m *matrix) rewrite(all []*sparse, entries int64) error {
	one := montgomery(m.field, 1)
	for rows := range slices.Chunk(all, modvec.Lanes) {
		for lane, r := range rows {
			m.sweep.Row[r.cols[0]].Set(lane, one)
		}
		if err := reduce(&m.sweep, rows[len(rows)-1].cols[0], entries, &m.meter); err != nil {
			return err
		}
		for lane, r := range rows {
			values, size := m.sweep.Values, 1
			for k := range values {
				size += int(min(values[k][lane], 1))
			}
			r.cols, r.coeffs = append(make([]int32, 0, size), r.cols[0]), append(make([]uint32, 0, size), one)
			for k := range values {
				if v := values[k][lane]; v != 0 {
					r.cols, r.coeffs = append(r.cols, m.sweep.Cols[k]), append(r.coeffs, montgomery(m.field, v))
				}
			}
			m.program.sizes[r.id] = max(m.program.sizes[r.id], size)
			m.ops = append(m.ops, op{out: r.row})
			m.install(*r)
		}
	}
	return nil
}

// rewriteAll makes a step that finds, for each of some distinct monomials that
// are not standard, that monomial less its normal form.
func (m *matrix) rewriteAll(monos []uint64) ([]element, error) {
	found := make([]sparse, len(monos)/m.words)
	if err := m.table.number(m.ctx, make([]int32, len(found)), monos, make([]uint64, m.words)); err != nil {
		return nil, err
	}
	if err := m.close(0); err != nil {
		return nil, err
	}
	order := make([]*sparse, len(found))
	for i := range found {
		found[i].row = row{m.program.register(0), m.place[i : i+1]}
		order[i] = &found[i]
	}
	slices.SortFunc(order, func(a, b *sparse) int { return int(b.cols[0] - a.cols[0]) })
	if err := m.rewrite(order, m.entries); err != nil {
		return nil, err
	}
	return m.end(found)
}

// end records the step and returns its results as polynomials.
func (m *matrix) end(found []sparse) ([]element, error) {
	elements := make([]element, len(found))
	for i, r := range found {
		m.retained += int64(len(r.cols)) * int64(4+8*m.words)
		if err := work.Reserve(m.ctx, m.retained+4*m.entries); err != nil {
			return nil, err
		}
		monos := make([]uint64, len(r.cols)*m.words)
		for k, c := range r.cols {
			for j, w := range m.at(m.table.monos, int(m.columns[c])) {
				monos[k*m.words+j] = w
			}
		}
		elements[i] = element{monos, r.coeffs, r.id}
		if err := m.spend(int64(2 * len(monos))); err != nil {
			return nil, err
		}
	}
	if len(m.ops) == 0 {
		return elements, nil
	}
	origins, err := m.program.record(m.ctx, len(m.columns), m.pivots, m.ops)
	if err != nil {
		return nil, err
	}
	m.retained += 4 * m.program.steps[len(m.program.steps)-1].entries
	if m.journal != nil {
		m.journal.add(m, origins)
	}
	return elements, nil
}
