package circuit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
)

// nodeCost is the work of reading one node or argument of an expression.
const nodeCost = 200

// Read returns a term for each expression, given one for each name. Its factor is NaN
// if the expression is not a polynomial, or has a constant that Read cannot evaluate.
func (c *Circuit) Read(ctx context.Context, names map[string]Term, exprs []expr.Expr) ([]Term, error) {
	meter, terms := work.NewMeter(ctx), map[expr.Expr]Term{}
	for e := range expr.Nodes(exprs...) {
		var args []Term
		for _, arg := range e.Args() {
			args = append(args, terms[arg])
		}
		if err := meter.Spend(nodeCost * int64(1+len(args))); err != nil {
			return nil, err
		}
		if t, named := names[e.Name()]; named {
			terms[e] = t
		} else {
			terms[e] = c.apply(e, args)
		}
	}
	results := make([]Term, len(exprs))
	for i, e := range exprs {
		results[i] = terms[e]
	}
	return results, meter.Flush()
}

// functions are those that the constants of a polynomial often have.
var functions = map[expr.Op]func(float64) float64{
	expr.OpSqrt: math.Sqrt, expr.OpCbrt: math.Cbrt, expr.OpExp: math.Exp, expr.OpLog: math.Log,
	expr.OpSin: math.Sin, expr.OpCos: math.Cos, expr.OpTan: math.Tan,
}

func (c *Circuit) apply(e expr.Expr, args []Term) Term {
	const mostExponent = 1 << 24
	unreadable := Constant(math.NaN())
	if slices.ContainsFunc(args, func(t Term) bool { return math.IsNaN(t.Factor) }) {
		return unreadable
	}
	switch op := e.Op(); {
	case op == expr.OpConst:
		value, _ := e.Value().Float64()
		return Constant(value)
	case op == expr.OpPi:
		return Constant(math.Pi)
	case op == expr.OpSum:
		return c.Sum(args)
	case op == expr.OpNeg:
		return Term{-args[0].Factor, args[0].Gate}
	case op == expr.OpProduct:
		// In one order, products with the same first factors share them.
		slices.SortStableFunc(args, func(a, b Term) int { return cmp.Compare(a.Gate, b.Gate) })
		product := Constant(1)
		for _, factor := range args {
			product = c.Product(product, factor)
		}
		return product
	case len(args) == 0 || args[len(args)-1].Gate != 0: // all that is left needs a constant there
	case op == expr.OpDiv:
		return Term{args[0].Factor / args[1].Factor, args[0].Gate}
	case op == expr.OpPow && args[0].Gate == 0:
		return Constant(math.Pow(args[0].Factor, args[1].Factor))
	case op == expr.OpPow:
		if k := args[1].Factor; k >= 0 && k <= mostExponent && k == math.Trunc(k) {
			return c.Power(args[0], int(k))
		}
	case functions[op] != nil:
		return Constant(functions[op](args[0].Factor))
	}
	return unreadable
}
