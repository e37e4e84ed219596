package linear

import (
	"encoding/binary"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A product says that the variable v stands for x*y, which are older.
type product struct{ v, x, y simplex.Var }

// monomials gives a variable of a tableau to each monomial.
type monomials struct {
	home     *simplex.Tableau
	unknowns int
	// covered tells the unknowns of the formula's [Cover].
	covered  []bool
	byKey    map[string]simplex.Var
	products []product                 // each after its factors
	byVar    map[simplex.Var]product   // by v
	byFactor map[simplex.Var][]product // by x and by y
}

func newMonomials(tableau *simplex.Tableau, f formula.Formula) *monomials {
	covered, _ := Cover(f)
	m := &monomials{
		home: tableau, unknowns: len(f.Graph.Unknowns()), covered: covered,
		byKey: map[string]simplex.Var{}, byVar: map[simplex.Var]product{}, byFactor: map[simplex.Var][]product{},
	}
	for range m.unknowns {
		tableau.NewUnknown()
	}
	return m
}

// A power is one factor of a monomial.
type power struct{ unknown, exponent int }

// powersOf returns the factors of an atom's term.
func powersOf(atom formula.Atom, term []poly.VarPower) []power {
	powers := make([]power, len(term))
	for i, factor := range term {
		powers[i] = power{atom.Unknowns[factor.Var], factor.Exp}
	}
	return powers
}

// linearize returns the polynomial of an atom as a sum of variables.
func (m *monomials) linearize(atom formula.Atom) sum {
	var s sum
	for term, c := range atom.Poly.SparseTerms() {
		if powers := powersOf(atom, term); len(powers) > 0 {
			s.terms = append(s.terms, simplex.Term{Var: m.variable(powers), Coefficient: simplex.FromRat(c)})
		} else {
			s.constant = simplex.FromRat(c)
		}
	}
	return s
}

// variable returns the variable of a monomial. One factor of each product is made
// of covered unknowns alone, so that values for those make it linear.
func (m *monomials) variable(powers []power) simplex.Var {
	if len(powers) == 1 && powers[0].exponent == 1 {
		return simplex.Var(powers[0].unknown)
	}
	var key []byte
	for _, p := range powers {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(p.unknown)), uint64(p.exponent))
	}
	if v, known := m.byKey[string(key)]; known {
		return v
	}
	first, second := m.split(powers)
	p := product{x: m.variable(first), y: m.variable(second)}
	p.v = m.home.NewUnknown()
	m.byKey[string(key)], m.byVar[p.v] = p.v, p
	m.products = append(m.products, p)
	m.byFactor[p.x] = append(m.byFactor[p.x], p)
	if p.y != p.x {
		m.byFactor[p.y] = append(m.byFactor[p.y], p)
	}
	return p.v
}

// split writes a monomial as a product. The first factor is a power of a covered unknown.
func (m *monomials) split(powers []power) (first, second []power) {
	if p := powers[0]; len(powers) == 1 {
		smaller := p.exponent / 2
		if p.exponent%2 == 1 {
			smaller = 1
		}
		return []power{{p.unknown, smaller}}, []power{{p.unknown, p.exponent - smaller}}
	}
	i := slices.IndexFunc(powers, func(p power) bool { return m.covered[p.unknown] })
	return powers[i : i+1], slices.Concat(powers[:i], powers[i+1:])
}
