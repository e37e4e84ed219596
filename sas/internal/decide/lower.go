package decide

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// lower returns the system as a polynomial formula, in which each symbol is one more
// unknown. It adds what is known of the symbols: their definitions and ranges, and
// some identities where those are defined.
//
// At a solution of the system, give each symbol its value or, where it has none, any
// that its definition or range allows. A leaf or an identity that is undefined then
// has a guard that fails, since the first such guard has only defined symbols.
func (s *System) lower(ctx context.Context, identities []*pieces.Piece) (formula.Formula, error) {
	g := formula.NewGraph(s.table.Ring(s.table.All()).Vars()...)
	nodes := make([]formula.Ref, len(s.leaves.Nodes))
	for i, node := range s.leaves.Nodes {
		var operands []formula.Ref
		for _, operand := range node.Operands {
			operands = append(operands, nodes[operand])
		}
		switch node.Kind {
		case normal.And:
			nodes[i] = g.And(operands...)
		case normal.Or:
			nodes[i] = g.Or(operands...)
		case normal.Leaf:
			leaf := s.leaves.Leaves[node.Leaf]
			nodes[i] = g.And(allHold(g, leaf.AllConditions()), formula.True.NotIf(leaf.Empty))
		}
	}
	conjuncts := []formula.Ref{nodes[len(nodes)-1]}
	for _, identity := range identities {
		if !identity.Empty { // which would mean that it is defined nowhere
			conjuncts = append(conjuncts, g.Implies(allHold(g, identity.Conditions[:identity.Guards]), allHold(g, identity.AllConditions())))
		}
	}
	var required []poly.Poly
	for _, c := range s.Required().AllConditions() {
		required = append(required, c.Poly)
	}
	alwaysDefined := s.table.Needed(required...)
	for _, symbol := range s.table.All() {
		value := s.table.Ring([]*pieces.Symbol{symbol}).Var(symbol.Name)
		if !symbol.Definition.IsZero() {
			conjuncts = append(conjuncts, defineRoot(g, symbol, value, slices.Contains(alwaysDefined, symbol)))
			continue
		}
		inRange, err := s.bound(ctx, g, value)
		if err != nil {
			return formula.Formula{}, err
		}
		conjuncts = append(conjuncts, inRange)
	}
	return formula.Formula{Graph: g, Root: g.And(conjuncts...)}, nil
}

func allHold(g *formula.Graph, conditions []pieces.Condition) formula.Ref {
	var conjuncts []formula.Ref
	for _, c := range conditions {
		conjuncts = append(conjuncts, g.Compare(c.Poly, witness.RelationOf(c.Relation)))
		if c.IfZero != nil {
			conjuncts = append(conjuncts, g.Implies(g.Compare(c.Poly, formula.Equal), g.Compare(*c.IfZero, formula.Greater)))
		}
	}
	return g.And(conjuncts...)
}

// defineRoot leaves one value to a symbol whose definition is a*value^n + b = 0: the
// root that is not negative, and 0 if there is not just one.
func defineRoot(g *formula.Graph, symbol *pieces.Symbol, value poly.Poly, alwaysDefined bool) formula.Ref {
	isRoot := g.And(g.Compare(value, formula.GreaterEqual), g.Compare(symbol.Definition, formula.Equal))
	if alwaysDefined {
		return isRoot
	}
	a, b := symbol.Definition.LeadingCoeff(symbol.Name), symbol.Definition.Coeff(symbol.Name, 0)
	hasRoot := g.And(g.Compare(a, formula.NotEqual), g.Compare(a.Mul(b), formula.LessEqual))
	return g.Ite(hasRoot, isRoot, g.Compare(value, formula.Equal))
}

// bound confines a symbol to an enclosure of all its values.
func (s *System) bound(ctx context.Context, g *formula.Graph, value poly.Poly) (formula.Ref, error) {
	everywhere := slices.Repeat(interval.BigBox{interval.BigEntire()}, s.table.Unknowns.Len())
	span, _, err := s.table.Eval(ctx, value, everywhere, pieces.FirstPrec)
	if err != nil || span.IsEmpty() {
		return formula.True, err
	}
	ends, bounds := span.Interval(), formula.True
	if lo := new(big.Rat).SetFloat64(ends.Inf()); lo != nil {
		bounds = g.Compare(value.Sub(value.Ring().Const(lo)), formula.GreaterEqual)
	}
	if hi := new(big.Rat).SetFloat64(ends.Sup()); hi != nil {
		bounds = g.And(bounds, g.Compare(value.Sub(value.Ring().Const(hi)), formula.LessEqual))
	}
	return bounds, nil
}

// identities returns constraints on the functions in some expressions that hold
// wherever they are defined. They settle what intervals cannot: a claim that is
// tight at some point, or that ranges over the whole line.
func identities(exprs []expr.Expr) []pieces.Constraint {
	var found []pieces.Constraint
	add := func(e expr.Expr, relation pieces.Relation) {
		found = append(found, pieces.Constraint{Relation: relation, Expr: e})
	}
	one := expr.Int(1)
	for e := range expr.Nodes(exprs...) {
		if len(e.Args()) != 1 {
			continue
		}
		switch u := e.Args()[0]; e.Op() {
		case expr.OpExp:
			add(e, pieces.Greater)
			add(e.Sub(one).Sub(u), pieces.GreaterEqual)
		case expr.OpLog:
			add(u.Sub(one).Sub(e), pieces.GreaterEqual)
			add(u.Mul(e).Sub(u).Add(one), pieces.GreaterEqual)
		case expr.OpSin, expr.OpCos:
			add(u.Sin().Mul(u.Sin()).Add(u.Cos().Mul(u.Cos())).Sub(one), pieces.Equal)
			add(u.Mul(u).Sub(u.Sin().Mul(u.Sin())), pieces.GreaterEqual)
		}
	}
	return found
}
