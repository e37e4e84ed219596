package nlsat

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A problem is a formula as clauses over atoms with irreducible polynomials. All
// searches read the same one.
type problem struct {
	names   []string        // of the real unknowns
	clauses [][]formula.Ref // over the nodes of a graph of its own
	nodes   int
	atoms   []inputAtom
	bools   []formula.Ref // the node for each Boolean variable of the formula
}

// An inputAtom is an atom and the node that stands for it.
type inputAtom struct {
	node     formula.Ref
	poly     *mpoly.Poly
	relation formula.Relation
}

// An atomizer rewrites atoms in terms of their factors.
type atomizer struct {
	graph *formula.Graph
	atoms []inputAtom
	nodes map[string]formula.Ref // by polynomial and relation
}

func newProblem(ctx context.Context, f formula.Formula) (*problem, error) {
	if err := work.Spend(ctx, f.PassCost()); err != nil {
		return nil, err
	}
	a := atomizer{graph: formula.NewGraph(), nodes: map[string]formula.Ref{}}
	p := &problem{names: f.Graph.Unknowns()}
	for range f.Graph.Bools() {
		p.bools = append(p.bools, a.graph.NewBool())
	}
	rewritten, err := f.Rewrite(a.graph, func(leaf formula.Ref) (formula.Ref, error) {
		if f.Graph.Kind(leaf) == formula.KindBool {
			return p.bools[f.Graph.BoolIndex(leaf)], nil
		}
		return a.factor(ctx, f.Graph.Atom(leaf))
	})
	if err != nil {
		return nil, err
	}
	p.clauses, p.nodes = rewritten.Clauses(), a.graph.Len()
	occurs := make([]bool, p.nodes)
	for _, clause := range p.clauses {
		for _, r := range clause {
			occurs[r.Index()] = true
		}
	}
	for _, atom := range a.atoms {
		if occurs[atom.node.Index()] {
			p.atoms = append(p.atoms, atom)
		}
	}
	return p, work.Spend(ctx, 1000*int64(p.nodes))
}

// factor returns an atom as a formula in its factors. A product vanishes if a
// factor does, and is otherwise negative if an odd number of them are.
func (a *atomizer) factor(ctx context.Context, atom formula.Atom) (formula.Ref, error) {
	unknowns := make([]mpoly.Var, len(atom.Unknowns))
	for i, position := range atom.Unknowns {
		unknowns[i] = mpoly.Var(position)
	}
	product := mpoly.From(atom.Poly, unknowns)
	// Each unknown gets a list of coefficients as long as its degree.
	const bytesPerCoefficient = 128
	if err := work.Reserve(ctx, bytesPerCoefficient*int64(product.TotalDegree())); err != nil {
		return formula.False, err
	}
	factors, err := mpoly.Factors(ctx, product)
	if err == nil {
		err = work.Spend(ctx, 2000+100*product.Words()*int64(5+len(unknowns)/2))
	}
	if err != nil {
		return formula.False, err
	}
	if len(factors) == 1 && factors[0].Multiplicity%2 == 1 {
		return a.atom(factors[0].Poly, atom.Relation), nil
	}
	var zeros []formula.Ref
	negative := formula.False
	for _, f := range factors {
		zeros = append(zeros, a.atom(f.Poly, formula.Equal))
		if f.Multiplicity%2 == 1 {
			negative = a.graph.Iff(negative, a.atom(f.Poly, formula.Less)).Not()
		}
	}
	zero := a.graph.Or(zeros...)
	if atom.Relation == formula.Equal {
		return zero, nil
	}
	return a.graph.And(zero.Not(), negative.NotIf(atom.Relation == formula.Greater)), nil
}

func (a *atomizer) atom(p *mpoly.Poly, relation formula.Relation) formula.Ref {
	key := string(p.AppendKey([]byte{byte(relation)}))
	node, ok := a.nodes[key]
	if !ok {
		node = a.graph.NewBool()
		a.nodes[key] = node
		a.atoms = append(a.atoms, inputAtom{node, p, relation})
	}
	return node
}
