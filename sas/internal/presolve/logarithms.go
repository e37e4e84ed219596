package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// logarithms takes those of an equation a*P + b*Q = 0, where a and b are constants other
// than zero, and P and Q are products of exponentials and real powers. A fit of one
// exponential leaves such equations once its amplitude is gone.
//
// Let P or Q be positive wherever it is defined. Then at a solution both are, and so is
// each base. So the equation holds exactly where log(P) - log(Q) = log(-b/a).
func (s *solver) logarithms(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	for i, f := range p.Equations {
		sides, ok := productsOf(p, f)
		if !ok || len(sides) != 2 || !sides[0].positive && !sides[1].positive {
			continue
		}
		ratio := p.Symbols.ExprOf(sides[1].coefficient).Div(p.Symbols.ExprOf(sides[0].coefficient)).Neg()
		value := encloseConstant(ratio)
		if !value.IsBounded() || value.ContainsZero() {
			continue
		}
		s.uses("logarithms")
		if value.IsNegative() {
			return nil, nil
		}
		equation := pieces.Constraint{Relation: pieces.Equal, Expr: sides[0].log.Sub(sides[1].log).Sub(ratio.Log())}
		return s.solveAs(ctx, p, append(constraintsWithout(p, i), equation))
	}
	return nil, ErrNoRule
}

// A powerProduct is a constant times exponentials and real powers.
type powerProduct struct {
	coefficient poly.Poly
	powers      []poly.VarPower
	log         expr.Expr // of the powers, where each is positive
	positive    bool      // each is, wherever it is defined
}

// productsOf returns f as a sum of such products, if it is one of at most two.
func productsOf(p *pieces.Piece, f poly.Poly) (products []powerProduct, ok bool) {
	ring, symbols := f.Ring(), p.Symbols.Occurring(f)
	for powers, c := range f.SparseTerms() {
		term := powerProduct{coefficient: ring.Const(c), positive: true}
		for _, x := range powers {
			name := ring.Name(x.Var)
			k := slices.IndexFunc(symbols, func(symbol *pieces.Symbol) bool { return symbol.Name == name })
			if k < 0 {
				return nil, false
			}
			e := symbols[k].Expr
			var log expr.Expr
			switch args := e.Args(); {
			case symbols[k].IsConstant():
				term.coefficient = term.coefficient.Mul(ring.Var(name).Pow(x.Exp))
				continue
			case e.Op() == expr.OpExp:
				log = args[0]
			case e.Op() == expr.OpPow && symbols[k].Definition.IsZero():
				base := args[0].Value()
				log, term.positive = args[1].Mul(args[0].Log()), term.positive && base != nil && base.Sign() > 0
			default:
				return nil, false
			}
			term.powers, term.log = append(term.powers, x), term.log.Add(expr.Int(int64(x.Exp)).Mul(log))
		}
		if k := slices.IndexFunc(products, func(other powerProduct) bool { return slices.Equal(other.powers, term.powers) }); k >= 0 {
			products[k].coefficient = products[k].coefficient.Add(term.coefficient)
			continue
		}
		if len(products) == 2 {
			return nil, false
		}
		products = append(products, term)
	}
	return products, true
}
