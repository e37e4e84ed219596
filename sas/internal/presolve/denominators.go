package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// denominators clears those of transcendental equations, with tan as sin/cos, and
// likewise cot, sec and csc. A search then meets no pole and no 0/0.
//
// Where a fraction is defined it vanishes exactly when its numerator does, and the
// guards of the piece hold exactly there. So the numerators with all the conditions
// have the same solutions. The algebraic methods take numerators anyway.
func (s *solver) denominators(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	if isAlgebraic(p) {
		return nil, ErrNoRule
	}
	quotients := make(map[expr.Expr]expr.Expr)
	for _, symbol := range p.Symbols.Occurring(p.Equations...) {
		if op := symbol.Expr.Op(); hasPoles(op) && !symbol.IsConstant() {
			angle := symbol.Expr.Args()[0]
			quotients[symbol.Expr] = trigonometric(op, phase{cos: angle.Cos(), sin: angle.Sin()})
		}
	}
	divides := slices.ContainsFunc(p.Sources, func(i int) bool { return p.Constraints[i].Poly == nil && hasDenominator(p.Constraints[i].Expr) })
	if len(quotients) == 0 && !divides {
		return nil, ErrNoRule
	}
	equations, err := replace(ctx, expandedEquations(p), lookUp(quotients))
	if err != nil {
		return nil, err
	}
	s.uses("denominators")
	return s.solveAs(ctx, p, append(equations, expandedConditions(p)...)) // which clears the quotients' denominators in turn
}

func hasPoles(op expr.Op) bool {
	return op == expr.OpTan || op == expr.OpCot || op == expr.OpSec || op == expr.OpCsc
}

// hasDenominator reports whether e divides by something that is not a number, outside
// the arguments of all functions and roots.
func hasDenominator(root expr.Expr) bool {
	divides := make(map[expr.Expr]bool)
	for e := range expr.Nodes(root) {
		switch op, args := e.Op(), e.Args(); op {
		case expr.OpSum, expr.OpProduct, expr.OpNeg:
			divides[e] = slices.ContainsFunc(args, func(a expr.Expr) bool { return divides[a] })
		case expr.OpDiv:
			divides[e] = divides[args[0]] || args[1].Op() != expr.OpConst
		case expr.OpPow:
			k := args[1].Value()
			divides[e] = k != nil && k.IsInt() && (k.Sign() < 0 || divides[args[0]])
		default:
		}
	}
	return divides[root]
}
