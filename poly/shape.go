package poly

import "slices"

// This file takes away what only makes a problem look larger: variables that do not
// occur, a monomial factor, and a common divisor of a variable's exponents.

// fewVars is the size up to which a ring costs nothing to speak of, whatever part
// of it is in use.
const fewVars = 16

// support returns the positions of the variables that occur in some members of one
// ring, in rising order.
func support(ps ...Poly) []int {
	var used []int
	var small [fewVars]bool
	var large map[int]bool
	for _, p := range ps {
		for _, m := range p.monos {
			for _, w := range m {
				switch j := w.variable(); {
				case j < fewVars && !small[j]:
					small[j], used = true, append(used, j)
				case j >= fewVars && !large[j]:
					if large == nil {
						large = map[int]bool{}
					}
					large[j], used = true, append(used, j)
				}
			}
		}
	}
	slices.Sort(used)
	return used
}

// narrowRing returns a ring for some members of one ring: their own, or one of
// just the variables that occur in them if that is far smaller. The order stays.
func narrowRing(ps ...Poly) *Ring {
	r := ps[0].ring
	if r.Len() <= fewVars {
		return r
	}
	used := support(ps...)
	if 2*len(used) > r.Len() {
		return r
	}
	return newRing(r.namesAt(used))
}

func (r *Ring) namesAt(positions []int) []string {
	var names []string
	for _, j := range positions {
		names = append(names, r.vars[j])
	}
	return names
}

// mapMonomials returns p with f of each monomial. f keeps their order.
func (p Poly) mapMonomials(f func(store *arena, m monomial) monomial) Poly {
	var store arena
	monos := make([]monomial, len(p.monos))
	for i, m := range p.monos {
		monos[i] = f(&store, m)
	}
	p.monos = monos
	return p
}

// timesMonomial returns p*n. The caller knows that its degree is in range.
func (p Poly) timesMonomial(n monomial) Poly {
	if len(n) == 0 {
		return p
	}
	return p.mapMonomials(func(store *arena, m monomial) monomial { return store.product(m, n) })
}

// splitMonomial writes p, which is not zero, as rest times the largest monomial
// that divides it.
func (p Poly) splitMonomial() (rest Poly, factor monomial) {
	factor = slices.Clone(p.monos[len(p.monos)-1])
	for _, m := range p.monos {
		factor = factor[:0].appendGCD(factor, m)
	}
	if len(factor) == 0 {
		return p, nil
	}
	return p.mapMonomials(func(store *arena, m monomial) monomial { return store.quotient(m, factor) }), factor
}

// strides returns, for each variable, the gcd of its exponents in some members of
// one ring. That is 0 if it does not occur.
func strides(ps ...Poly) []uint32 {
	stride := make([]uint32, ps[0].ring.Len())
	for _, p := range ps {
		for _, m := range p.monos {
			for _, w := range m {
				g := &stride[w.variable()]
				for k := w.exponent(); k != 0 && *g != 1; {
					*g, k = k, *g%k
				}
			}
		}
	}
	return stride
}

// deflate divides the exponents of each variable by its stride, and inflate
// undoes that.
func (p Poly) deflate(stride []uint32) Poly {
	return p.mapExponents(stride, func(k, stride uint32) uint32 { return k / stride })
}

func (p Poly) inflate(stride []uint32) Poly {
	return p.mapExponents(stride, func(k, stride uint32) uint32 { return k * stride })
}

func (p Poly) mapExponents(stride []uint32, f func(k, stride uint32) uint32) Poly {
	if slices.Max(stride) <= 1 {
		return p
	}
	return p.mapMonomials(func(store *arena, m monomial) monomial {
		mapped := store.room(len(m))
		for _, w := range m {
			mapped = mapped.appendPower(w.variable(), f(w.exponent(), stride[w.variable()]))
		}
		return mapped
	})
}
