package presolve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// phases shifts an angle whose sines and cosines all have the same phase, as in
// 3*sin(x + 0.3) + 4*cos(x + 0.3). The rule for angles would otherwise bring in the sine
// and the cosine of the phase, which are not algebraic.
//
// A shift is one to one. The shifted unknown keeps its name.
func (s *solver) phases(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	st, err := stepsOf(p, circular)
	if err != nil {
		return nil, err
	}
	holders := make(map[string][]argument) // of each unknown
	for _, symbol := range p.Symbols.Needed(p.Equations...) {
		if familyOf(symbol) == circular {
			a, _ := linearArgument(p.Symbols, symbol) // stepsOf has found it linear
			for _, name := range a.names {
				holders[name] = append(holders[name], a)
			}
		}
	}
	for _, name := range st.names {
		phase, ok := sharedPhase(p, name, holders[name])
		if !ok {
			continue
		}
		values := map[string]expr.Expr{name: expr.Var(name).Sub(phase)}
		constraints, err := substitute(ctx, slices.Concat(expandedEquations(p), expandedConditions(p)), values)
		if err != nil {
			return nil, err
		}
		s.uses("phases")
		return s.solveMapped(ctx, p, p.Unknowns.Vars(), constraints, values)
	}
	return nil, ErrNoRule
}

// sharedPhase returns a d other than 0 if each of the arguments that hold the unknown x is
// a multiple of x + d, but for its terms in other unknowns.
func sharedPhase(p *pieces.Piece, name string, holders []argument) (expr.Expr, bool) {
	var first *argument
	for _, a := range holders {
		i := slices.Index(a.names, name)
		// The rates share their unit, so d is offset/factor in terms of that.
		a.offset, a.rates = a.offset.Scale(new(big.Rat).Inv(a.rates[i].factor)), a.rates[i:]
		if a.offset.IsZero() || first != nil && !first.offset.Equal(a.offset) {
			return expr.Expr{}, false
		}
		first = &a
	}
	return p.Symbols.ExprOf(first.offset).Div(p.Symbols.ExprOf(first.rates[0].num)), true
}
