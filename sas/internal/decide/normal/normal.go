// Package normal holds formulas in negation normal form: leaves joined by "and" and
// "or" alone. The routes that work on one conjunction at a time choose it from here.
package normal

import (
	"iter"
	"math"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Kind says what a node is.
type Kind uint8

// The kinds. An And without operands is true, and such an Or is false.
const (
	Leaf Kind = iota
	And
	Or
)

// A Node is a leaf, or joins earlier nodes.
type Node struct {
	Kind     Kind
	Leaf     int // its position among the leaves
	Operands []int
}

// A Form is a formula over leaves of any type. Nodes may be shared, and the last
// is the root.
type Form[L any] struct {
	Leaves []L
	Nodes  []Node
}

// AddLeaf returns the position of a new node for a leaf.
func (f *Form[L]) AddLeaf(leaf L) int {
	f.Leaves = append(f.Leaves, leaf)
	f.Nodes = append(f.Nodes, Node{Leaf: len(f.Leaves) - 1})
	return len(f.Nodes) - 1
}

// Join returns the position of a new node that joins others. It keeps the list.
func (f *Form[L]) Join(kind Kind, operands ...int) int {
	f.Nodes = append(f.Nodes, Node{Kind: kind, Operands: operands})
	return len(f.Nodes) - 1
}

// Map returns f with the image of each leaf in its place.
func Map[L, M any](f Form[L], image func(L) M) Form[M] {
	mapped := Form[M]{Nodes: slices.Clip(f.Nodes), Leaves: make([]M, len(f.Leaves))}
	for i, leaf := range f.Leaves {
		mapped.Leaves[i] = image(leaf)
	}
	return mapped
}

// Of returns f over its atoms and Boolean variables, and their negations.
func Of(f formula.Formula) Form[formula.Ref] {
	g, nodes := f.Graph, f.Nodes()
	needed := make([]bool, f.Root.Node()+2)
	needed[f.Root] = true
	for _, node := range slices.Backward(nodes) {
		for _, r := range [2]formula.Ref{node, node.Not()} {
			for i, operand := range g.Operands(r) {
				inBothSenses := g.Kind(r) == formula.KindIff || g.Kind(r) == formula.KindIte && i == 0
				operand = operand.NotIf(r.Negated())
				needed[operand] = needed[operand] || needed[r]
				needed[operand.Not()] = needed[operand.Not()] || needed[r] && inBothSenses
			}
		}
	}
	var form Form[formula.Ref]
	position := make([]int, len(needed))
	for _, node := range nodes {
		for _, r := range [2]formula.Ref{node, node.Not()} {
			if needed[r] {
				position[r] = add(&form, g, r, position)
			}
		}
	}
	return form
}

// add appends the node for r, whose operands are at the given positions.
func add(form *Form[formula.Ref], g *formula.Graph, r formula.Ref, position []int) int {
	operands, negated := g.Operands(r), r.Negated()
	choice := func(condition, then, otherwise formula.Ref) int {
		return form.Join(Or,
			form.Join(And, position[condition], position[then.NotIf(negated)]),
			form.Join(And, position[condition.Not()], position[otherwise.NotIf(negated)]))
	}
	switch g.Kind(r) {
	case formula.KindAtom, formula.KindBool:
		return form.AddLeaf(r)
	case formula.KindIff:
		return choice(operands[0], operands[1], operands[1].Not())
	case formula.KindIte:
		return choice(operands[0], operands[1], operands[2])
	}
	positions := make([]int, len(operands))
	for i, operand := range operands {
		positions[i] = position[operand.NotIf(negated)]
	}
	if r == formula.False || r != formula.True && negated {
		return form.Join(Or, positions...)
	}
	return form.Join(And, positions...)
}

// Costs returns a cost for each node, given one for each leaf: the sum for "and"
// and the least for "or". It is infinite for false. It reuses the memory of costs.
func (f Form[L]) Costs(leafCosts, costs []float64) []float64 {
	costs = costs[:0]
	for _, node := range f.Nodes {
		var cost float64
		switch node.Kind {
		case Leaf:
			cost = leafCosts[node.Leaf]
		case And:
			for _, operand := range node.Operands {
				cost += costs[operand]
			}
		case Or:
			cost = math.Inf(1)
			for _, operand := range node.Operands {
				cost = min(cost, costs[operand])
			}
		}
		costs = append(costs, cost)
	}
	return costs
}

// Cheapest returns the positions of leaves that together imply f, unless f is
// false. Of each "or" it takes the first operand of least cost.
func (f Form[L]) Cheapest(costs []float64) []int {
	var leaves []int
	taken := make([]bool, len(f.Nodes))
	taken[len(taken)-1] = true
	for i, node := range slices.Backward(f.Nodes) {
		switch {
		case !taken[i]:
		case node.Kind == Leaf:
			leaves = append(leaves, node.Leaf)
		case node.Kind == And:
			for _, operand := range node.Operands {
				taken[operand] = true
			}
		case len(node.Operands) > 0:
			best := node.Operands[0]
			for _, operand := range node.Operands {
				if costs[operand] < costs[best] {
					best = operand
				}
			}
			taken[best] = true
		}
	}
	slices.Reverse(leaves)
	return leaves
}

// CountCases returns how many conjunctions [Form.Cases] yields at most.
func (f Form[L]) CountCases() float64 {
	counts := make([]float64, len(f.Nodes))
	for i, node := range f.Nodes {
		if node.Kind != Or {
			counts[i] = 1
		}
		for _, operand := range node.Operands {
			switch {
			case node.Kind == Or:
				counts[i] += counts[operand]
			case counts[operand] == 0:
				counts[i] = 0
			case counts[i] > 0:
				counts[i] *= counts[operand]
			}
		}
	}
	return counts[len(counts)-1]
}

// Cases yields conjunctions of leaves whose disjunction is f: one for each way to
// choose an operand of every "or" that is reached. They may be very many.
func (f Form[L]) Cases() iter.Seq[[]L] {
	return func(yield func([]L) bool) {
		var choices []choice
		for {
			var leaves []L
			var possible bool
			leaves, choices, possible = f.follow(choices)
			if possible && !yield(leaves) {
				return
			}
			for len(choices) > 0 && choices[len(choices)-1].taken+1 == choices[len(choices)-1].of {
				choices = choices[:len(choices)-1]
			}
			if len(choices) == 0 {
				return
			}
			choices[len(choices)-1].taken++
		}
	}
}

// A choice is that of one operand of an "or".
type choice struct{ taken, of int }

// follow collects the leaves that some first choices lead to. For each further "or"
// it takes the first operand, and appends that choice. It fails where it meets false.
func (f Form[L]) follow(choices []choice) (leaves []L, all []choice, possible bool) {
	made := 0
	seen := make([]bool, len(f.Nodes))
	for pending := []int{len(f.Nodes) - 1}; len(pending) > 0; {
		i := pending[len(pending)-1]
		node := f.Nodes[i]
		pending = pending[:len(pending)-1]
		switch {
		case seen[i]:
		case node.Kind == Leaf:
			leaves = append(leaves, f.Leaves[node.Leaf])
		case node.Kind == And:
			for _, operand := range slices.Backward(node.Operands) {
				pending = append(pending, operand)
			}
		case len(node.Operands) == 0:
			return nil, choices, false
		default:
			if made == len(choices) {
				choices = append(choices, choice{of: len(node.Operands)})
			}
			pending = append(pending, node.Operands[choices[made].taken])
			made++
		}
		seen[i] = true
	}
	return leaves, choices, true
}

// Replace returns f with a formula in place of each leaf. The function adds that to
// the new form, and returns the position of its root, which must be the last.
func Replace[L, M any](f Form[L], add func(into *Form[M], leaf L) int) Form[M] {
	var into Form[M]
	position := make([]int, len(f.Nodes))
	for i, node := range f.Nodes {
		if node.Kind == Leaf {
			position[i] = add(&into, f.Leaves[node.Leaf])
			continue
		}
		operands := make([]int, len(node.Operands))
		for k, operand := range node.Operands {
			operands[k] = position[operand]
		}
		position[i] = into.Join(node.Kind, operands...)
	}
	return into
}

// Required returns the leaves that stand under no "or" with a choice.
func (f Form[L]) Required() []L {
	var leaves []L
	required := make([]bool, len(f.Nodes))
	required[len(required)-1] = true
	for i, node := range slices.Backward(f.Nodes) {
		switch {
		case !required[i]:
		case node.Kind == Leaf:
			leaves = append(leaves, f.Leaves[node.Leaf])
		case node.Kind == And || len(node.Operands) == 1:
			for _, operand := range node.Operands {
				required[operand] = true
			}
		}
	}
	slices.Reverse(leaves)
	return leaves
}
