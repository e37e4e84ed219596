package f4

import (
	"cmp"
	"slices"
)

// An input of a degree far above the basis, such as x^200 among quadrics, makes a
// matrix with a column for nearly every monomial below it. If it has few terms,
// their normal forms are much cheaper to find one degree at a time, as each such
// step only meets a variable times the standard monomials.

// widest returns the number of columns from which inputs of a degree are better
// left to climb, or 0 if they never are. With no pair waiting, the matrix can be
// dropped at no loss. See BenchmarkHighPower.
func (l *learner) widest(inputs []element, degree int64) int64 {
	if len(l.pairs) > 0 || degree <= 2*l.top {
		return 0
	}
	var terms int64
	for _, e := range inputs {
		terms += int64(len(e.coeffs))
	}
	return cmp.Or(l.fixedWidest, 1<<15+64*degree*min(terms, 1<<24))
}

// climb returns reducers for the inputs: each of their monomials above the degree
// of the basis, less its normal form, and then the basis. The former are members
// of the basis's ideal, and the program computes them like any other.
func (l *learner) climb(basis, inputs []element, top int64) ([]element, error) {
	l.table = table{} // which is too large to clear for each small step
	l.begin(basis)
	leads := slices.Clone(l.leads)
	var rung, reached []element
	for degree := l.top + 1; degree <= top; degree++ {
		monos, ends, err := l.divisors(inputs, degree, leads)
		if err != nil {
			return nil, err
		}
		l.begin(slices.Concat(rung, basis))
		if rung, err = l.rewriteAll(monos); err != nil {
			return nil, err
		}
		for _, i := range ends {
			reached = append(reached, rung[i])
		}
	}
	slices.Reverse(reached) // so that a monomial meets itself before its divisors
	return append(reached, basis...), nil
}

// divisors cuts the monomials of the inputs down to a degree, from the last
// variable on. It returns the distinct results that one of the leads divides, and
// the positions of those that needed no cut.
func (l *learner) divisors(inputs []element, degree int64, leads []uint64) (monos []uint64, ends []int32, err error) {
	distinct, one, number := table{words: l.words}, make([]uint64, l.words), []int32{0}
	var exps []uint32
	var mono []uint64
	for _, e := range inputs {
		for term := range slices.Chunk(e.monos, l.words) {
			if l.degree(term) < degree {
				break
			}
			exps = l.unpack(exps[:0], term)
			room := uint32(degree)
			for v := range exps {
				exps[v] = min(exps[v], room)
				room -= exps[v]
			}
			if err := l.spend(int64(50 + 4*l.vars + len(leads))); err != nil {
				return nil, nil, err
			}
			mono = l.pack(mono[:0], exps)
			if l.divisor(leads, mono) < 0 {
				continue
			}
			if err := distinct.number(l.ctx, number, mono, one); err != nil {
				return nil, nil, err
			}
			if l.degree(term) == degree {
				ends = append(ends, number[0])
			}
		}
	}
	return distinct.monos, ends, nil
}
