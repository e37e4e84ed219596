package system

import (
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// An index numbers exponent vectors of one length in the order of their arrival.
type index struct {
	exps   [][]int
	byHash map[uint64]int32
	arena  []int
}

// mix is one round of a hash.
func mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

// find returns the number of exps, or -1 and the key under which to add it.
func (x *index) find(exps []int) (number int, key uint64) {
	for _, e := range exps {
		key = key*0x9e3779b97f4a7c15 + uint64(e)
	}
	for ; ; key++ {
		i, ok := x.byHash[key]
		if !ok {
			return -1, key
		}
		if slices.Equal(x.exps[i], exps) {
			return int(i), key
		}
	}
}

// add numbers a copy of exps, which must be new.
func (x *index) add(exps []int) int {
	if x.byHash == nil {
		x.byHash = make(map[uint64]int32)
	}
	if cap(x.arena)-len(x.arena) < len(exps) {
		x.arena = make([]int, 0, len(exps)*min(8+len(x.exps), 1024))
	}
	_, key := x.find(exps)
	x.arena = append(x.arena, exps...)
	x.byHash[key], x.exps = int32(len(x.exps)), append(x.exps, x.arena[len(x.arena)-len(exps):])
	return len(x.exps) - 1
}

// A table lists monomials: 1, then the unknowns, then products of two earlier
// entries.
type table struct {
	index
	products []lanes.Pair
}

func newTable(n int) *table {
	t, exps := &table{}, make([]int, n)
	t.add(exps)
	for j := range exps {
		exps[j] = 1
		t.add(exps)
		exps[j] = 0
	}
	return t
}

// number returns the entry for exps, and adds it with its factors if it is new.
// It leaves exps as it found it.
func (t *table) number(exps []int) int {
	if i, _ := t.find(exps); i >= 0 {
		return i
	}
	pair := t.factor(exps) // which may append to t.products
	t.products = append(t.products, pair)
	return t.add(exps)
}

func (t *table) factor(exps []int) lanes.Pair {
	last, highest := 0, 0
	for j, e := range exps {
		if e == 0 {
			continue
		}
		last, highest = j, max(highest, e)
		exps[j]--
		i, _ := t.find(exps)
		exps[j]++
		if i >= 0 {
			return lanes.Pair{A: i, B: 1 + j}
		}
	}
	part, rest := make([]int, len(exps)), slices.Clone(exps)
	if highest > 1 {
		for j, e := range exps {
			part[j], rest[j] = e/2, e-e/2
		}
	} else {
		part[last], rest[last] = 1, 0
	}
	return lanes.Pair{A: t.number(part), B: t.number(rest)}
}

// Monomials is the place of a system's table in the memory of a program.
type Monomials int

// One returns the slot that must be set to 1.
func (m Monomials) One() int { return int(m) }

// Unknown returns the slot that must be set to the j-th unknown.
func (m Monomials) Unknown(j int) int { return int(m) + 1 + j }

// Slot returns the slot of an entry.
func (m Monomials) Slot(entry int) int { return int(m) + entry }

// Monomials takes the slots for the table.
func (s *System) Monomials(layout *lanes.Layout) Monomials {
	return Monomials(layout.Take(1 + s.N + len(s.Products)))
}

// EmitMonomials appends the instructions that fill the table.
func (s *System) EmitMonomials(p *lanes.Program, m Monomials) {
	for k, pair := range s.Products {
		p.Mul(m.Slot(1+s.N+k), m.Slot(pair.A), m.Slot(pair.B))
	}
}

// Value appends to dst the terms of equation i, with the given coefficients.
func (s *System) Value(dst []lanes.Multiple, m Monomials, i int, coeff func(*Term) float64) []lanes.Multiple {
	for t := range s.Equations[i] {
		term := &s.Equations[i][t]
		dst = append(dst, lanes.Multiple{Factor: coeff(term), Slot: m.Slot(term.Monomial)})
	}
	return dst
}

// Derivative is Value for the derivative of equation i by unknown j.
func (s *System) Derivative(dst []lanes.Multiple, m Monomials, i, j int, coeff func(*Term) float64) []lanes.Multiple {
	for _, d := range s.Partials(i, j) {
		term := &s.Equations[i][d.Term]
		dst = append(dst, lanes.Multiple{Factor: coeff(term) * float64(term.Exps[j]), Slot: m.Slot(d.Monomial)})
	}
	return dst
}

// Midpoint returns the coefficient with which paths are tracked.
func Midpoint(t *Term) float64 { return t.Mid }
