package formula

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A Relation compares a number with zero. It is the set of signs at which it holds.
type Relation uint8

// The relations.
const (
	Less Relation = 1 << iota
	Equal
	Greater

	LessEqual    = Less | Equal
	GreaterEqual = Greater | Equal
	NotEqual     = Less | Greater
	Always       = Less | Equal | Greater
)

// OfSign returns the relation that holds for one sign alone: -1, 0 or +1.
func OfSign(sign int) Relation { return 1 << (sign + 1) }

// Holds reports whether a number of the given sign has the relation to zero.
func (r Relation) Holds(sign int) bool { return r&OfSign(sign) != 0 }

// Not returns the relation that holds where r does not.
func (r Relation) Not() Relation { return r ^ Always }

// Mirror returns the relation that holds for -x where r holds for x.
func (r Relation) Mirror() Relation { return r&Equal | r&Less<<2 | r&Greater>>2 }

// String returns the relation's symbol, such as "<=".
func (r Relation) String() string {
	return [...]string{"never", "<", "=", "<=", ">", "!=", ">=", "always"}[r&Always]
}

// An Atom says that a polynomial has one sign.
type Atom struct {
	// Poly is not constant. It has coprime integer coefficients, of which the first
	// is positive, and its ring has just the unknowns that occur in it.
	Poly poly.Poly
	// Unknowns gives the graph's position for each variable of that ring. They rise.
	Unknowns []int
	// Relation is Less, Equal or Greater. The others are negations of these.
	Relation Relation
}

// Atom returns the atom of r's node, which is of KindAtom. It is read-only.
func (g *Graph) Atom(r Ref) Atom { return g.atoms[g.nodes[r.Index()].index] }

// Relation returns what r, an atom or its negation, says of the atom's polynomial.
func (g *Graph) Relation(r Ref) Relation {
	if r.Negated() {
		return g.Atom(r).Relation.Not()
	}
	return g.Atom(r).Relation
}

// Compare returns the formula "p relation 0". The variables of p, which may lie
// in any ring and must have no error, become unknowns of the graph.
func (g *Graph) Compare(p poly.Poly, relation Relation) Ref {
	if p.IsConstant() || relation == 0 || relation == Always {
		return False.NotIf(relation.Holds(p.Constant().Sign()))
	}
	p, unknowns := g.inOwnRing(p.Primitive())
	if _, lead := p.LeadingTerm(poly.Lex); lead.Sign() < 0 {
		p, relation = p.Neg(), relation.Mirror()
	}
	negated := relation != Less && relation != Equal && relation != Greater
	if negated {
		relation = relation.Not()
	}
	atom := Atom{Poly: p, Unknowns: unknowns, Relation: relation}
	key := atom.key()
	r, ok := g.known[key]
	if !ok {
		r = g.add(node{kind: KindAtom, index: len(g.atoms)})
		g.atoms = append(g.atoms, atom)
		g.known[key] = r
	}
	return r.NotIf(negated)
}

// inOwnRing returns p in the ring of its own variables, ordered as in the graph,
// and their positions there.
func (g *Graph) inOwnRing(p poly.Poly) (poly.Poly, []int) {
	names := p.Vars()
	positions := make([]int, len(names))
	for i, name := range names {
		positions[i] = g.Declare(name)
	}
	slices.Sort(positions)
	slices.SortFunc(names, func(a, b string) int { return cmp.Compare(g.position[a], g.position[b]) })
	ring, _ := poly.NewRing(names...) // the names come from a ring, so they are valid
	return ring.Import(p), positions
}

// key returns an encoding that differs for different atoms, and from that of any connective.
func (a Atom) key() string {
	key := []byte{byte(KindAtom), byte(a.Relation)}
	for powers, coefficient := range a.Poly.SparseTerms() {
		for _, w := range powers {
			key = binary.AppendUvarint(key, uint64(w.Exp))
			key = binary.AppendUvarint(key, uint64(a.Unknowns[w.Var]))
		}
		key = append(key, 0)
		key = append(coefficient.Num().Append(key, 32), ' ')
	}
	return string(key)
}
