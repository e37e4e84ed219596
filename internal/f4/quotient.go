package f4

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// A Quotient describes the polynomials modulo an ideal with finitely many
// solutions, by their coordinates on the standard monomials. Those are numbered
// in rising order, so the first is 1.
type Quotient struct {
	// Program computes, for some monomials that are not standard, that monomial
	// less its normal form.
	Program *Program
	// Tails gives the standard monomial of each term of each result, but the first.
	Tails [][]int32
	// Standard holds the exponents of the standard monomials, laid out as in a Poly.
	Standard []uint32
	// Vars gives the normal form of each variable.
	Vars []Form
	// Products gives, for each variable that was asked for, the normal forms of
	// its products with the standard monomials.
	Products [][]Form
}

// A Form names a normal form: the standard monomial i as i, and that which the
// program's result i gives as ^i.
type Form int32

// Quotient returns the multiplication by the variables v that have wanted[v]
// set. The ideal must have a finite, positive number of solutions: size, counted
// with multiplicity.
func (b *Basis) Quotient(ctx context.Context, size int, wanted []bool) (*Quotient, error) {
	if err := work.Reserve(ctx, int64(min(size, 1<<31-1))*int64(64+8*b.vars)); err != nil {
		return nil, err
	}
	m := matrix{ring: b.ring, meter: meter{ctx: ctx}, program: b.program}
	m.program.sizes, m.program.steps = slices.Clip(m.program.sizes), slices.Clip(m.program.steps)
	m.begin(b.elements)
	standard, err := m.standard()
	if err != nil {
		return nil, err
	}

	// Number the standard monomials first, the leading ones next and the rest of
	// the border last.
	known, one := table{words: m.words}, make([]uint64, m.words)
	number := func(monos, factor []uint64) []int32 {
		numbers := make([]int32, len(monos)/m.words)
		if err == nil {
			err = cmp.Or(known.number(ctx, numbers, monos, factor), ctx.Err())
		}
		return numbers
	}
	number(standard, one)
	number(m.leads, one)
	var needed []int32
	forms := map[int32]Form{}
	multiply := func(v, count int) []Form {
		products := make([]Form, count)
		for k, i := range number(standard[:count*m.words], m.variable(v)) {
			products[k] = Form(i)
			if int(i) < size {
				continue
			}
			if _, ok := forms[i]; !ok {
				forms[i], needed = ^Form(len(needed)), append(needed, i)
			}
			products[k] = forms[i]
		}
		return products
	}
	q := &Quotient{Products: make([][]Form, b.vars)}
	for v := range b.vars {
		q.Vars = append(q.Vars, multiply(v, 1)...)
		if wanted[v] {
			q.Products[v] = multiply(v, size)
		}
		if err != nil {
			return nil, err
		}
	}

	first, elements := size+len(m.reducers), m.reducers
	if known.len() > first {
		border, err := m.rewriteAll(known.monos[first*m.words:])
		if err != nil {
			return nil, err
		}
		elements = slices.Concat(elements, border)
	}
	results := make([]element, len(needed))
	q.Tails = make([][]int32, len(needed))
	for k, i := range needed {
		results[k] = elements[int(i)-size]
		q.Tails[k] = number(results[k].monos[m.words:], one)
		if err != nil {
			return nil, err
		}
	}
	for mono := range slices.Chunk(standard, m.words) {
		q.Standard = m.unpack(q.Standard, mono)
	}
	program := m.program
	program.finish(b.field, results)
	q.Program = &program
	return q, m.flush()
}

func (p *packing) variable(v int) []uint64 {
	exps := make([]uint32, p.vars)
	exps[v] = 1
	return p.pack(nil, exps)
}

// standard returns the standard monomials in rising order, and leaves a packing
// that holds their products with a variable.
func (m *matrix) standard() ([]uint64, error) {
	vars := make([][]uint64, m.vars)
	for v := range vars {
		vars[v] = m.variable(v)
	}
	// Each arises once: from its quotient by the last variable in it.
	monos, last := make([]uint64, m.words), []int{0}
	for i := 0; i < len(last); i++ {
		if degree := m.degree(m.at(monos, i)) + 1; !m.holds(degree) {
			old := m.packing
			var err error
			if m.packing, err = newPacking(m.vars, m.order, 2*degree); err != nil {
				return nil, err
			}
			m.begin(m.convertAll(&old, m.reducers))
			return m.standard()
		}
		for v := last[i]; v < m.vars; v++ {
			for k, w := range vars[v] {
				monos = append(monos, monos[i*m.words+k]+w)
			}
			if m.divisor(m.leads, m.at(monos, len(last))) < 0 {
				last = append(last, v)
			}
			monos = monos[:len(last)*m.words]
		}
		if err := m.spend(int64(m.vars) * int64(10+len(m.leads))); err != nil {
			return nil, err
		}
	}
	order, err := m.falling(m.ctx, monos)
	if err != nil {
		return nil, err
	}
	sorted := make([]uint64, 0, len(monos))
	for _, i := range slices.Backward(order) {
		sorted = append(sorted, m.at(monos, int(i))...)
	}
	return sorted, nil
}
