// Package formula holds quantifier-free formulas over the reals: polynomial
// atoms and Boolean variables, joined by connectives.
//
// Formulas live in a [Graph], which stores each distinct subformula once and
// folds constants as it goes. A node's operands are older than the node, so every
// pass over a formula is a loop over [Formula.Nodes], and none recurses.
package formula

import (
	"encoding/binary"
	"slices"
)

// A Ref names a node of a Graph or its negation. The zero value is False.
type Ref int32

// The constants, in every Graph.
const (
	False Ref = iota
	True
)

// Not returns the negation of r.
func (r Ref) Not() Ref { return r ^ 1 }

// Negated reports whether r is the negation of its node.
func (r Ref) Negated() bool { return r&1 == 1 }

// Node returns r without its negation.
func (r Ref) Node() Ref { return r &^ 1 }

// Index returns the number of r's node, which is below [Graph.Len].
func (r Ref) Index() int { return int(r >> 1) }

// NotIf returns r, negated if the condition holds.
func (r Ref) NotIf(condition bool) Ref {
	if condition {
		return r.Not()
	}
	return r
}

// A Kind says what a node is. There is none for "or", which is a negated "and".
type Kind uint8

// The kinds of nodes.
const (
	KindFalse Kind = iota // the node of False and True
	KindAtom              // see Graph.Atom
	KindBool              // see Graph.BoolIndex
	KindAnd               // two or more operands
	KindIff               // two operands
	KindIte               // a condition, and what holds if it does and if it does not
)

type node struct {
	kind     Kind
	index    int // among the atoms or the Boolean variables
	operands []Ref
}

// A Graph holds formulas that share their unknowns and subformulas. It only
// grows. Several goroutines may read it while none adds to it.
type Graph struct {
	nodes    []node
	known    map[string]Ref // connectives and atoms by their encoding
	atoms    []Atom
	bools    int
	unknowns []string
	position map[string]int // in unknowns
}

// NewGraph returns a graph that starts with the given real unknowns.
func NewGraph(unknowns ...string) *Graph {
	g := &Graph{nodes: []node{{kind: KindFalse}}, known: map[string]Ref{}, position: map[string]int{}}
	for _, name := range unknowns {
		g.Declare(name)
	}
	return g
}

// Declare adds a real unknown unless it is known, and returns its position.
func (g *Graph) Declare(name string) int {
	i, ok := g.position[name]
	if !ok {
		i = len(g.unknowns)
		g.position[name] = i
		g.unknowns = append(g.unknowns, name)
	}
	return i
}

// Unknowns returns the real unknowns by position. The list is read-only.
func (g *Graph) Unknowns() []string { return slices.Clip(g.unknowns) }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Kind returns the kind of r's node.
func (g *Graph) Kind(r Ref) Kind { return g.nodes[r.Index()].kind }

// Operands returns the operands of r's node. The list is read-only.
func (g *Graph) Operands(r Ref) []Ref { return g.nodes[r.Index()].operands }

// NewBool returns a new Boolean variable.
func (g *Graph) NewBool() Ref {
	g.bools++
	return g.add(node{kind: KindBool, index: g.bools - 1})
}

// Bools returns the number of Boolean variables.
func (g *Graph) Bools() int { return g.bools }

// BoolIndex returns how many Boolean variables are older than the one in r.
func (g *Graph) BoolIndex(r Ref) int { return g.nodes[r.Index()].index }

// And returns the conjunction of the operands, which is True if there are none.
func (g *Graph) And(operands ...Ref) Ref {
	sorted := slices.Compact(slices.Sorted(slices.Values(operands)))
	sorted = slices.DeleteFunc(sorted, func(r Ref) bool { return r == True })
	for i, r := range sorted {
		if r == False || i > 0 && sorted[i-1] == r.Not() {
			return False
		}
	}
	switch len(sorted) {
	case 0:
		return True
	case 1:
		return sorted[0]
	}
	return g.connect(KindAnd, sorted...)
}

// Or returns the disjunction of the operands, which is False if there are none.
func (g *Graph) Or(operands ...Ref) Ref {
	negated := make([]Ref, len(operands))
	for i, r := range operands {
		negated[i] = r.Not()
	}
	return g.And(negated...).Not()
}

// Implies returns "not a, or b".
func (g *Graph) Implies(a, b Ref) Ref { return g.Or(a.Not(), b) }

// Iff returns "a if and only if b". Its negation is the exclusive or.
func (g *Graph) Iff(a, b Ref) Ref {
	differ := a.Negated() != b.Negated()
	older, newer := min(a, b).Node(), max(a, b).Node()
	switch older {
	case newer:
		return True.NotIf(differ)
	case False:
		return newer.NotIf(!differ)
	}
	return g.connect(KindIff, older, newer).NotIf(differ)
}

// Ite returns "if condition then a, else b".
func (g *Graph) Ite(condition, a, b Ref) Ref {
	switch {
	case condition == True || a == b:
		return a
	case condition == False:
		return b
	case a.Node() == False || b.Node() == False:
		return g.Or(g.And(condition, a), g.And(condition.Not(), b))
	}
	return g.connect(KindIte, condition, a, b)
}

// connect returns the node of a connective, which it adds if it is new.
func (g *Graph) connect(kind Kind, operands ...Ref) Ref {
	key := []byte{byte(kind)}
	for _, r := range operands {
		key = binary.AppendUvarint(key, uint64(r))
	}
	r, ok := g.known[string(key)]
	if !ok {
		r = g.add(node{kind: kind, operands: operands})
		g.known[string(key)] = r
	}
	return r
}

func (g *Graph) add(n node) Ref {
	g.nodes = append(g.nodes, n)
	return Ref(2 * (len(g.nodes) - 1))
}
