package presolve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// exponentials turns those of commensurable arguments into powers, and likewise sinh,
// cosh, tanh and the powers of a rational number.
//
// Let the equations have an unknown x only in such functions, whose arguments are sums
// of whole multiples of steps r*x and of constants. With u = exp(r*x), each is then a
// rational function of the u. Since r is not zero, x -> u maps the real line one to one
// onto u > 0, and so maps the solutions onto those of the new piece. No bounds are needed.
func (s *solver) exponentials(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	st, err := stepsOf(p, exponential)
	if err != nil {
		return nil, err
	}
	power := func(name string) expr.Expr { return expr.Var(st.fresh("exp", name)) }
	exp := func(multiples []multiple, a argument) expr.Expr {
		factors := []expr.Expr{expOfOffset(p.Symbols, a)}
		for _, m := range multiples {
			factors = append(factors, power(m.name).Pow(expr.Int(m.count)))
		}
		return expr.Product(factors...)
	}
	c, constraints, err := newChange(ctx, p, st, exponential, func(op expr.Op, multiples []multiple, a argument) expr.Expr {
		return hyperbolic(op, exp(multiples, a))
	})
	if err != nil {
		return nil, err
	}
	c.zeroTest = func(a argument) (expr.Expr, float64, bool) {
		multiples, ok := st.multiples(a)
		return exp(multiples, a).Sub(expr.Int(1)), math.Inf(1), ok
	}
	unknowns, logarithms := p.Unknowns.Vars(), make(map[string]expr.Expr)
	for _, name := range st.names {
		u := power(name)
		unknowns[slices.Index(unknowns, name)] = u.Name()
		logarithms[name] = u.Log().Div(st.rateOf(name))
		constraints = append(constraints, pieces.Constraint{Relation: pieces.Greater, Expr: u})
	}
	if err := c.setSource(ctx, unknowns, st.names, constraints); err != nil {
		return nil, err
	}
	s.uses("exponentials")
	roots, err := s.solve(ctx, c.source)
	if err != nil {
		return nil, err
	}
	var points []isolate.Root
	for _, root := range roots {
		point, err := c.lift(ctx, signs.Point{Root: root, Piece: c.source}, logarithms)
		if err != nil {
			return nil, err
		}
		if point != nil {
			points = append(points, point)
		}
	}
	return points, nil
}

// hyperbolic returns a function of the family, given the exponential of its argument.
func hyperbolic(op expr.Op, exp expr.Expr) expr.Expr {
	square, one := exp.Pow(expr.Int(2)), expr.Int(1)
	switch op {
	case expr.OpSinh:
		return square.Sub(one).Div(expr.Int(2).Mul(exp))
	case expr.OpCosh:
		return square.Add(one).Div(expr.Int(2).Mul(exp))
	case expr.OpTanh:
		return square.Sub(one).Div(square.Add(one))
	default:
		return exp
	}
}

// expOfOffset returns the exponential of an argument's constant part. That of a
// rational multiple of a logarithm is a power, which may be algebraic.
func expOfOffset(table *pieces.Symbols, a argument) expr.Expr {
	offset := table.ExprOf(a.offset).Div(table.ExprOf(a.den))
	if a.base != (expr.Expr{}) {
		return a.base.Pow(offset)
	}
	if symbols := table.Occurring(a.offset); a.den.IsConstant() && a.offset.Len() == 1 && a.offset.TotalDegree() == 1 && symbols[0].Expr.Op() == expr.OpLog {
		exponent := new(big.Rat).Quo(a.offset.Coeff(symbols[0].Name, 1).Constant(), a.den.Constant())
		return symbols[0].Expr.Args()[0].Pow(expr.Const(exponent))
	}
	return offset.Exp()
}
