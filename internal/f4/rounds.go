package f4

import "slices"

// A Round is one matrix of a computation, in a form that needs nothing of this package.
// Each row is reduced by the pivots and by the results of the rows before it. At the
// end the results are reduced by each other.
type Round struct{ Pivots, Rows []Multiple }

// A Multiple is a monomial times a polynomial. The polynomials are numbered: first the
// inputs that are not zero, and then the result of each row.
type Multiple struct {
	Poly   int
	Factor []uint32
}

// A journal gathers the rounds.
type journal struct {
	rounds  []Round
	numbers map[int32]int // of the polynomial in each register
	leads   [][]uint32    // by number
}

// Rounds returns the computation, if [Options].Rounds asked for that, and the number
// of each element of the basis. If some degree fell, the last round only reduces
// the basis, and finds no leading monomial.
func (b *Basis) Rounds() (rounds []Round, elements []int) {
	for _, e := range b.elements {
		elements = append(elements, b.journal.numbers[e.id])
	}
	return b.journal.rounds, elements
}

// newJournal starts a journal with the inputs.
func newJournal(p *packing, inputs []element) *journal {
	j := &journal{numbers: map[int32]int{}}
	for _, e := range inputs {
		j.enter(e.id, p.unpack(nil, e.monos[:p.words]))
	}
	return j
}

func (j *journal) enter(id int32, lead []uint32) {
	j.numbers[id], j.leads = len(j.leads), append(j.leads, lead)
}

// add appends the step that the matrix has just recorded, with the origins of its columns.
func (j *journal) add(m *matrix, origins []int32) {
	s := m.program.steps[len(m.program.steps)-1]
	leadOf := func(r row) []uint32 {
		return m.unpack(nil, m.at(m.table.monos, int(m.columns[origins[r.cols[0]]])))
	}
	multiple := func(r row) Multiple {
		factor := leadOf(r)
		for v, e := range j.leads[j.numbers[r.id]] {
			factor[v] -= e
		}
		return Multiple{j.numbers[r.id], factor}
	}
	var round Round
	pivots := slices.Clone(s.pivots)
	for _, o := range s.ops {
		source := o.src
		if len(source.cols) == 0 { // a monomial less its normal form, which is its pivot reduced
			k := slices.IndexFunc(pivots, func(r row) bool { return r.cols[0] == o.first() })
			if k < 0 {
				continue // the results' reduction by each other
			}
			source = pivots[k]
			pivots = slices.Delete(pivots, k, k+1)
		}
		round.Rows = append(round.Rows, multiple(source))
		j.enter(o.out.id, leadOf(o.out))
	}
	for _, r := range pivots {
		round.Pivots = append(round.Pivots, multiple(r))
	}
	j.rounds = append(j.rounds, round)
}
