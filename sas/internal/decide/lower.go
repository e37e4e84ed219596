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

// lower returns the system as a polynomial formula, in which each symbol that it needs
// is one more unknown. It adds what is known of the symbols: their definitions and
// ranges, and that some pieces, which have no solution, fail.
//
// At a solution of the system, give each symbol its value or, where it has none, any
// that its definition or range allows. A piece that is undefined there then has a
// guard that fails, since the first such guard has only defined symbols.
func (s *System) lower(ctx context.Context, impossible []*pieces.Piece) (formula.Formula, error) {
	symbols := symbolsOf(s.table, slices.Concat(s.leaves.Leaves, impossible)...)
	g := formula.NewGraph(s.table.Ring(symbols).Vars()...)
	nodes := make([]formula.Ref, len(s.leaves.Nodes))
	for i, node := range s.leaves.Nodes {
		if err := ctx.Err(); err != nil {
			return formula.Formula{}, err
		}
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
			nodes[i] = holds(g, s.leaves.Leaves[node.Leaf])
		}
	}
	conjuncts := []formula.Ref{nodes[len(nodes)-1]}
	for _, p := range impossible {
		if err := ctx.Err(); err != nil {
			return formula.Formula{}, err
		}
		conjuncts = append(conjuncts, holds(g, p).Not())
	}
	alwaysDefined := symbolsOf(s.table, s.Required())
	for _, symbol := range symbols {
		if err := ctx.Err(); err != nil {
			return formula.Formula{}, err
		}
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

// symbolsOf returns the symbols that some pieces need, in the order of their table.
func symbolsOf(table *pieces.Symbols, all ...*pieces.Piece) []*pieces.Symbol {
	if len(table.All()) == 0 {
		return nil
	}
	var polys []poly.Poly
	for _, p := range all {
		for _, c := range p.AllConditions() {
			polys = append(polys, c.Poly)
			if c.IfZero != nil {
				polys = append(polys, *c.IfZero)
			}
		}
	}
	needed := map[*pieces.Symbol]bool{}
	for _, s := range table.Needed(polys...) {
		needed[s] = true
	}
	return slices.DeleteFunc(slices.Clone(table.All()), func(s *pieces.Symbol) bool { return !needed[s] })
}

// holds returns the formula of a piece.
func holds(g *formula.Graph, p *pieces.Piece) formula.Ref {
	conjuncts := []formula.Ref{formula.True.NotIf(p.Empty)}
	for _, c := range p.AllConditions() {
		conjuncts = append(conjuncts, g.Compare(c.Poly, witness.RelationOf(c.Relation)))
		if c.IfZero != nil {
			conjuncts = append(conjuncts, g.Implies(g.Compare(c.Poly, formula.Equal), g.Compare(*c.IfZero, formula.Greater)))
		}
	}
	return g.And(conjuncts...)
}

// defineRoot leaves one value to a symbol whose definition is a*value^n + b = 0: the
// root that it stands for, and 0 if there is no such root or every number is one.
func defineRoot(g *formula.Graph, symbol *pieces.Symbol, value poly.Poly, alwaysDefined bool) formula.Ref {
	isRoot := g.Compare(symbol.Definition, formula.Equal)
	if !symbol.AnySign {
		isRoot = g.And(isRoot, g.Compare(value, formula.GreaterEqual))
	}
	a, b := symbol.Definition.LeadingCoeff(symbol.Name), symbol.Definition.Coeff(symbol.Name, 0)
	if symbol.Expr.Op() == expr.OpAbs { // the same, as two cases of a lower degree
		num, den := symbol.Argument(0)
		isRoot = g.And(g.Compare(value, formula.GreaterEqual),
			g.Or(g.Compare(value.Mul(den).Sub(num), formula.Equal), g.Compare(value.Mul(den).Add(num), formula.Equal)))
		a, b = den, poly.Poly{}
	}
	if alwaysDefined {
		return isRoot
	}
	hasRoot := g.Compare(a, formula.NotEqual)
	if !symbol.AnySign {
		hasRoot = g.And(hasRoot, g.Compare(a.Mul(b), formula.LessEqual))
	}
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
