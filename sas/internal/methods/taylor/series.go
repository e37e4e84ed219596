package taylor

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

const (
	maxTaylorOrder = 2
	// With up to fewSites, each gets the highest order: that costs few paths, and
	// a line would miss a pair of close roots.
	fewSites       = 4
	taylorPrec     = 64      // bits of a coefficient
	maxTaylorScale = 1 << 16 // and of its exponent
	nodeCost       = 500     // of a visit to a node, in the units of work.Spend
)

// A taylorSeries turns equations into polynomials that are close to them on a
// box. It is safe for concurrent use.
type taylorSeries struct {
	ring      *poly.Ring
	equations []expr.Expr
	nodes     []expr.Expr // each after those it needs
	tolerance float64
	// The sites are the nodes that apply a function g, which is not a polynomial,
	// to an argument with unknowns. For a quotient g is the reciprocal.
	sites     map[expr.Expr]int
	args      []expr.Expr
	arguments *expr.Program // those, as functions of the unknowns
	// derivatives has an unknown for each site, and for each lists g and its
	// derivatives up to the one in the last remainder.
	derivatives *expr.Program
	constants   map[expr.Expr]*big.Rat // each node without unknowns; nil if it has no value
}

func newTaylorSeries(ctx context.Context, ring *poly.Ring, equations []expr.Expr, tolerance float64) (*taylorSeries, error) {
	equations, err := withUnaryFunctions(ctx, equations)
	if err != nil {
		return nil, err
	}
	t := &taylorSeries{
		ring: ring, equations: equations, tolerance: tolerance,
		sites: map[expr.Expr]int{}, constants: map[expr.Expr]*big.Rat{},
	}
	var (
		serial                 int
		names                  []string
		derivatives, constants []expr.Expr
	)
	var visit func(e expr.Expr)
	visit = func(e expr.Expr) {
		serial++
		name := "t" + strconv.Itoa(serial)
		if e.Op() != expr.OpVar && !slices.ContainsFunc(e.Args(), t.varies) {
			t.constants[e], constants = nil, append(constants, e)
		} else if arg, g, ok := t.site(e, expr.Var(name)); ok {
			if e.Op() == expr.OpPow && arg != e.Args()[0] { // the new nodes of b*log(a)
				visit(arg.Args()[1])
				visit(arg)
			}
			for range maxTaylorOrder + 2 {
				derivatives, g = append(derivatives, g), g.Derivative(name)
			}
			t.sites[e], t.args, names = len(names), append(t.args, arg), append(names, name)
		}
		t.nodes = append(t.nodes, e)
	}
	meter := work.NewMeter(ctx)
	for e := range expr.Nodes(equations...) {
		if err := meter.Spend(nodeCost); err != nil {
			return nil, err
		}
		visit(e)
	}
	program, err := expr.Compile(ctx, nil, constants...)
	if err != nil {
		return nil, err
	}
	values := expr.NewEvaluator(program, interval.Big{}.WithPrec(2*taylorPrec))
	for i, e := range constants {
		if t.constants[e] = e.Value(); e.Op() != expr.OpConst {
			value, _ := values.Value(i)
			t.constants[e] = approximate(value)
		}
	}
	if t.arguments, err = expr.Compile(ctx, ring.Vars(), t.args...); err != nil {
		return nil, err
	}
	t.derivatives, err = expr.Compile(ctx, names, derivatives...)
	return t, err
}

func (t *taylorSeries) varies(e expr.Expr) bool {
	_, constant := t.constants[e]
	return !constant
}

// site returns the argument of e's function, and that function at x.
func (t *taylorSeries) site(e, x expr.Expr) (arg, g expr.Expr, ok bool) {
	args := e.Args()
	switch e.Op() {
	case expr.OpDiv:
		return args[1], expr.Int(1).Div(x), t.varies(args[1])
	case expr.OpPow:
		if t.varies(args[1]) {
			return args[1].Mul(args[0].Log()), x.Exp(), true
		}
		k := args[1].Value()
		return args[0], x.Pow(args[1]), k == nil || !k.IsInt() || k.Sign() < 0 || k.Num().BitLen() > 16
	default:
		if !elementary.Function(e.Op()).Valid() {
			return arg, g, false
		}
		g, err := expr.Apply(e.Op(), x)
		return args[0], g, err == nil
	}
}

// withUnaryFunctions returns the expressions with min, max and atan2 written in
// functions of one argument. That for atan2 fails on its cut, and only there.
func withUnaryFunctions(ctx context.Context, list []expr.Expr) ([]expr.Expr, error) {
	images, meter := map[expr.Expr]expr.Expr{}, work.NewMeter(ctx)
	for e := range expr.Nodes(list...) {
		if err := meter.Spend(nodeCost); err != nil {
			return nil, err
		}
		args := e.Args()
		for i, a := range args {
			args[i] = images[a]
		}
		two := expr.Int(2)
		switch op := e.Op(); {
		case op == expr.OpMin:
			images[e] = expr.Sum(args[0], args[1], args[0].Sub(args[1]).Abs().Neg()).Div(two)
		case op == expr.OpMax:
			images[e] = expr.Sum(args[0], args[1], args[0].Sub(args[1]).Abs()).Div(two)
		case op == expr.OpAtan2:
			radius := args[0].Pow(two).Add(args[1].Pow(two)).Sqrt()
			images[e] = two.Mul(args[0].Div(radius.Add(args[1])).Atan())
		case slices.Equal(args, e.Args()):
			images[e] = e
		default:
			images[e], _ = expr.Apply(op, args...) // as many as e has
		}
	}
	rewritten := make([]expr.Expr, len(list))
	for i, e := range list {
		rewritten[i] = images[e]
	}
	return rewritten, nil
}

// approximate returns a rational near the middle of x, or nil.
func approximate(x interval.Big) *big.Rat {
	if !x.IsBounded() {
		return nil
	}
	mid := x.WithPrec(taylorPrec).Mid()
	if scale := mid.MantExp(nil); scale < -maxTaylorScale {
		return new(big.Rat)
	} else if scale > maxTaylorScale {
		return nil
	}
	r, _ := mid.Rat(nil)
	return r
}

// taylorOrders returns the interval extension of each site's argument over a
// box, and an order at which Lagrange's remainder about its midpoint is
// within the tolerance. It reports whether each site has such an order.
func taylorOrders[T interval.Number[T]](t *taylorSeries, box []T) (args []T, orders []int, ok bool) {
	arguments, derivatives := expr.NewEvaluator(t.arguments, box[0]), expr.NewEvaluator(t.derivatives, box[0])
	arguments.Eval(box)
	args, orders, ok = make([]T, len(t.args)), make([]int, len(t.args)), true
	for i := range args {
		args[i], _ = arguments.Value(i)
	}
	derivatives.Eval(args)
	for i, u := range args {
		g, domain := derivatives.Value(i * (maxTaylorOrder + 2))
		size := g.Abs().Lower().Max(g.ConstInt(1))
		radius := u.Width().Ldexp(-1)
		factor, within := radius, false
		for k := 1; k <= maxTaylorOrder && !within; k++ {
			factor = factor.Mul(radius).Div(g.ConstInt(int64(k + 1)))
			d, _ := derivatives.Value(i*(maxTaylorOrder+2) + k + 1)
			orders[i], within = k, d.Mul(factor).Div(size).Interval().Mag() <= t.tolerance
		}
		if len(args) <= fewSites {
			orders[i] = maxTaylorOrder
		}
		ok = ok && within && domain == expr.Smooth
	}
	return args, orders, ok
}

// fits reports whether a box is narrow enough for the Taylor polynomials.
func (t *taylorSeries) fits(box interval.Box) bool {
	_, _, ok := taylorOrders(t, box)
	return ok
}

// polynomials returns the equations with each function replaced by its Taylor
// polynomial on a box, or nil if one has none.
func (t *taylorSeries) polynomials(ctx context.Context, box interval.Box) ([]poly.Poly, error) {
	args, orders, ok := taylorOrders(t, box.Big(2*taylorPrec))
	if !ok {
		return nil, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	centers := interval.BigBox(args).Big(taylorPrec).Center()
	derivatives := expr.NewEvaluator(t.derivatives, interval.Big{}.WithPrec(2*taylorPrec))
	derivatives.Eval(centers)

	values, meter := map[expr.Expr]poly.Poly{}, work.NewMeter(ctx)
	for _, e := range t.nodes {
		if err := meter.Spend(nodeCost); err != nil {
			return nil, err
		}
		var (
			operands []poly.Poly
			value    poly.Poly
			err      error
		)
		for _, a := range e.Args() {
			operands = append(operands, values[a])
		}
		i, isSite := t.sites[e]
		switch c, isConstant := t.constants[e]; {
		case isConstant && c == nil:
			return nil, nil
		case isConstant:
			value = t.ring.Const(c)
		case isSite:
			numbers := []*big.Rat{approximate(centers[i])}
			for k := range orders[i] + 1 {
				d, _ := derivatives.Value(i*(maxTaylorOrder+2) + k)
				numbers = append(numbers, approximate(d))
			}
			if slices.Contains(numbers, nil) {
				return nil, nil
			}
			value, err = t.expansion(ctx, values[t.args[i]], numbers[0], numbers[1:])
			if e.Op() == expr.OpDiv && err == nil {
				value, err = poly.Product(ctx, operands[0], value)
			}
		default:
			value, err = t.arithmetic(ctx, e, operands)
		}
		if err != nil {
			return nil, err
		}
		values[e] = value
	}
	equations := make([]poly.Poly, len(t.equations))
	for i, e := range t.equations {
		if equations[i] = t.ring.Import(values[e]); equations[i].Err() != nil || equations[i].IsZero() {
			return nil, nil
		}
	}
	return equations, nil
}

// expansion returns a Taylor polynomial in arg, given the derivatives of its
// function at the center.
func (t *taylorSeries) expansion(ctx context.Context, arg poly.Poly, center *big.Rat, derivatives []*big.Rat) (sum poly.Poly, err error) {
	step := arg.Sub(t.ring.Const(center))
	for k := len(derivatives) - 1; k >= 0 && err == nil; k-- {
		sum, err = poly.Product(ctx, sum.Scale(big.NewRat(1, int64(k+1))), step)
		sum = sum.Add(t.ring.Const(derivatives[k]))
	}
	return sum, err
}

// arithmetic returns the polynomial of a node that needs no approximation.
func (t *taylorSeries) arithmetic(ctx context.Context, e expr.Expr, operands []poly.Poly) (poly.Poly, error) {
	switch e.Op() {
	case expr.OpVar:
		return t.ring.Var(e.Name()), nil
	case expr.OpSum:
		return poly.Sum(operands...), nil
	case expr.OpNeg:
		return operands[0].Neg(), nil
	case expr.OpProduct:
		return poly.Product(ctx, operands...)
	case expr.OpDiv:
		if operands[1].IsZero() {
			return operands[1], nil
		}
		return operands[0].Scale(new(big.Rat).Inv(operands[1].Constant())), nil
	default:
		return poly.Power(ctx, operands[0], int(e.Args()[1].Value().Num().Int64()))
	}
}
