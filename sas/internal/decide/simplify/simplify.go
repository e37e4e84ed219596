// Package simplify rewrites formulas into smaller ones, exactly.
package simplify

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// BySigns returns a formula with the same solutions as f, in a new graph with the
// same unknowns and Boolean variables.
//
// It keeps the conjuncts that bound one unknown, and rewrites the other atoms into
// what they say within those bounds. A conjunct that is one literal also settles
// that literal everywhere else.
func BySigns(ctx context.Context, f formula.Formula) (formula.Formula, error) {
	for {
		before := len(literalConjuncts(f))
		simpler, err := bySignsOnce(ctx, f)
		if err != nil || len(literalConjuncts(simpler)) <= before {
			return simpler, err
		}
		f = simpler
	}
}

func literalConjuncts(f formula.Formula) []formula.Ref {
	var literals []formula.Ref
	for _, r := range f.Conjuncts() {
		if kind := f.Graph.Kind(r); kind == formula.KindAtom || kind == formula.KindBool {
			literals = append(literals, r)
		}
	}
	return literals
}

func bySignsOnce(ctx context.Context, f formula.Formula) (formula.Formula, error) {
	g, into := f.Graph, newCopy(f.Graph, f.Graph.Unknowns())
	literals := literalConjuncts(f)
	known := newBounds(g, literals)
	rewrite := func(leaf formula.Ref) (formula.Ref, error) {
		if g.Kind(leaf) == formula.KindBool {
			return into.boolean(leaf), nil
		}
		atom := g.Atom(leaf)
		return known.compare(into.Graph, atom.Poly, atom.Relation), work.Spend(ctx, atomCost(atom.Poly))
	}
	var conjuncts []formula.Ref
	settled := map[formula.Ref]formula.Ref{}
	for _, r := range literals {
		settled[r.Node()] = formula.True.NotIf(r.Negated())
		if isBound(g, r) {
			conjuncts = append(conjuncts, into.Compare(g.Atom(r).Poly, g.Relation(r)))
			continue
		}
		image, err := rewrite(r.Node())
		if err != nil {
			return f, err
		}
		conjuncts = append(conjuncts, image.NotIf(r.Negated()))
	}
	rest, err := f.Rewrite(into.Graph, func(leaf formula.Ref) (formula.Ref, error) {
		if truth, ok := settled[leaf]; ok {
			return truth, nil
		}
		return rewrite(leaf)
	})
	return formula.Formula{Graph: into.Graph, Root: into.And(append(conjuncts, rest.Root)...)}, err
}

// Substitute returns f with values in place of some unknowns. The new graph has the
// other unknowns and the same Boolean variables.
func Substitute(ctx context.Context, f formula.Formula, values map[string]*big.Rat) (formula.Formula, error) {
	value := func(name string) *big.Rat { return values[name] }
	kept := slices.DeleteFunc(slices.Clone(f.Graph.Unknowns()), func(name string) bool { return value(name) != nil })
	return withPolys(ctx, f, kept, func(leaf formula.Ref) poly.Poly { return mpoly.Specialize(f.Graph.Atom(leaf).Poly, value) })
}

// withPolys returns f with another polynomial in each atom, in a new graph with the
// given unknowns and the same Boolean variables.
func withPolys(ctx context.Context, f formula.Formula, unknowns []string, image func(leaf formula.Ref) poly.Poly) (formula.Formula, error) {
	into := newCopy(f.Graph, unknowns)
	return f.Rewrite(into.Graph, func(leaf formula.Ref) (formula.Ref, error) {
		if f.Graph.Kind(leaf) == formula.KindBool {
			return into.boolean(leaf), nil
		}
		atom, p := f.Graph.Atom(leaf), image(leaf)
		if p.Err() != nil {
			return formula.False, p.Err()
		}
		return into.Compare(p, atom.Relation), work.Spend(ctx, atomCost(atom.Poly)+atomCost(p))
	})
}

// atomCost estimates the work of rewriting an atom.
func atomCost(p poly.Poly) int64 { return 4000 + int64(p.Len())*int64(800+100*p.Ring().Len()) }

// A graphCopy is a new graph with the Boolean variables of another.
type graphCopy struct {
	*formula.Graph
	original *formula.Graph
	bools    []formula.Ref
}

func newCopy(original *formula.Graph, unknowns []string) graphCopy {
	c := graphCopy{Graph: formula.NewGraph(unknowns...), original: original}
	for range original.Bools() {
		c.bools = append(c.bools, c.NewBool())
	}
	return c
}

// boolean returns the copy of one of the original's Boolean variables.
func (c graphCopy) boolean(variable formula.Ref) formula.Ref {
	return c.bools[c.original.BoolIndex(variable)]
}
