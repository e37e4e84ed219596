package formula

import "slices"

// A Formula is one node of a graph, or its negation, with all below it. Its
// solutions give a value to every unknown of the graph, even one that it lacks.
type Formula struct {
	Graph *Graph
	Root  Ref
}

// Nodes returns the nodes of f, not negated, each after its operands.
func (f Formula) Nodes() []Ref {
	reached := make([]bool, f.Root.Index()+1)
	reached[f.Root.Index()] = true
	var nodes []Ref
	for r := f.Root.Node(); r >= 0; r -= 2 {
		if reached[r.Index()] {
			nodes = append(nodes, r)
			for _, operand := range f.Graph.Operands(r) {
				reached[operand.Index()] = true
			}
		}
	}
	slices.Reverse(nodes)
	return nodes
}

// PassCost estimates the work of one pass over the nodes of f and the terms of its atoms.
func (f Formula) PassCost() int64 {
	const perNode, perEntry = 500, 50
	var cost int64
	for _, r := range f.Nodes() {
		cost += perNode
		if f.Graph.Kind(r) == KindAtom {
			atom := f.Graph.Atom(r)
			cost += perEntry * int64(atom.Poly.Len()) * int64(min(len(atom.Unknowns), atom.Poly.TotalDegree())+2)
		}
	}
	return cost
}

// Conjuncts returns distinct formulas whose conjunction is f, none of them True
// or itself a conjunction.
func (f Formula) Conjuncts() []Ref {
	var conjuncts []Ref
	seen := map[Ref]bool{True: true}
	for queue := []Ref{f.Root}; len(queue) > 0; queue = queue[1:] {
		switch r := queue[0]; {
		case seen[r]:
		case f.Graph.Kind(r) == KindAnd && !r.Negated():
			queue = append(queue, f.Graph.Operands(r)...)
		default:
			conjuncts = append(conjuncts, r)
		}
		seen[queue[0]] = true
	}
	return conjuncts
}

// Rewrite builds f in another graph, or in its own, with replace(r) in place of
// each atom and Boolean variable r. Replacing them all by True or False evaluates f.
func (f Formula) Rewrite(into *Graph, replace func(leaf Ref) (Ref, error)) (Formula, error) {
	images := make([]Ref, f.Root.Index()+1)
	image := func(r Ref) Ref { return images[r.Index()].NotIf(r.Negated()) }
	var operands []Ref
	for _, r := range f.Nodes() {
		operands = operands[:0]
		for _, operand := range f.Graph.Operands(r) {
			operands = append(operands, image(operand))
		}
		var err error
		switch f.Graph.Kind(r) {
		case KindAtom, KindBool:
			images[r.Index()], err = replace(r)
		case KindAnd:
			images[r.Index()] = into.And(operands...)
		case KindIff:
			images[r.Index()] = into.Iff(operands[0], operands[1])
		case KindIte:
			images[r.Index()] = into.Ite(operands[0], operands[1], operands[2])
		}
		if err != nil {
			return Formula{}, err
		}
	}
	return Formula{Graph: into, Root: image(f.Root)}, nil
}

// Eval returns the truth of f, given the sign of each atom's polynomial and the
// Boolean variables by their index. Those beyond the list are false.
func (f Formula) Eval(sign func(Atom) (int, error), bools []bool) (bool, error) {
	folded, err := f.Rewrite(NewGraph(), func(leaf Ref) (Ref, error) {
		if f.Graph.Kind(leaf) == KindBool {
			i := f.Graph.BoolIndex(leaf)
			return False.NotIf(i < len(bools) && bools[i]), nil
		}
		atom := f.Graph.Atom(leaf)
		s, err := sign(atom)
		return False.NotIf(atom.Relation.Holds(s)), err
	})
	return folded.Root == True, err
}
