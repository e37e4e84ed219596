package pieces

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// call returns the value of a function, and guards its domain.
func (x *expander) call(ctx context.Context, op expr.Op, args []fraction) (_ fraction, err error) {
	for i := 0; i < len(args) && err == nil; i++ {
		args[i], err = args[i].reduced(ctx) // so log(x/x) is 0
	}
	if err != nil {
		return args[0], err
	}
	if err := x.guardDomain(ctx, elementary.Function(op).Facts(), args); err != nil {
		return args[0], err
	}
	switch op {
	case expr.OpSqrt:
		return whole(x.table.root(args[0], 2)), nil
	case expr.OpCbrt:
		return whole(x.table.cubeRoot(args[0])), nil
	case expr.OpAbs:
		return whole(x.table.abs(args[0])), nil
	case expr.OpSign:
		return whole(x.table.sign(args[0])), nil
	case expr.OpMin, expr.OpMax:
		return x.extreme(ctx, op, args[0], args[1])
	}
	if value, ok := x.table.simpleValue(ctx, op, args); ok {
		return whole(value), nil
	}
	return x.table.opaque(op, args...), nil
}

// guardDomain adds the conditions under which a function is defined at args.
func (x *expander) guardDomain(ctx context.Context, f *elementary.Facts, args []fraction) error {
	if err := x.guardEnd(ctx, args[0], f.Lower.At, f.Lower); err != nil {
		return err
	}
	if err := x.guardEnd(ctx, args[0].neg(), -f.Upper.At, f.Upper); err != nil {
		return err
	}
	if f.Punctured {
		a, b := args[0].num, args[1].num
		return x.guard(ctx, whole(a.Mul(a).Add(b.Mul(b))), NotEqual)
	}
	if f.Divisor == 0 {
		return nil
	}
	divisor, err := x.call(ctx, expr.Op(f.Divisor), args)
	if err != nil {
		return err
	}
	return x.guard(ctx, divisor, NotEqual)
}

// guardEnd adds the condition that f is above least, or at it if the end is closed.
func (x *expander) guardEnd(ctx context.Context, f fraction, least int64, end elementary.End) error {
	if !end.Exists {
		return nil
	}
	f.num = f.num.Sub(f.den.Scale(big.NewRat(least, 1)))
	if end.Closed {
		return x.guard(ctx, f, GreaterEqual)
	}
	return x.guard(ctx, f, Greater)
}

// extreme returns min(a, b) or max(a, b), which are (a + b -+ |a - b|)/2.
func (x *expander) extreme(ctx context.Context, op expr.Op, a, b fraction) (fraction, error) {
	difference, err := a.add(ctx, b.neg())
	if err != nil {
		return a, err
	}
	gap := whole(x.table.abs(difference))
	if op == expr.OpMin {
		gap = gap.neg()
	}
	twice, err := x.sum(ctx, poly.Poly{}, []fraction{a, b, gap})
	twice.num = twice.num.Scale(big.NewRat(1, 2))
	return twice, err
}

// normalized returns c and g with f = c*g, and the same g for each rational
// multiple of f. The numerator of f must not be zero.
func (t *Symbols) normalized(f fraction) (c *big.Rat, g fraction) {
	num := t.Ring(t.list).Import(f.num) // whose order of terms does not depend on f
	primitive := num.Primitive()
	_, lead := num.LeadingTerm(poly.Lex)
	_, primitiveLead := primitive.LeadingTerm(poly.Lex)
	c = new(big.Rat).Quo(lead, primitiveLead)
	if primitiveLead.Sign() < 0 {
		c, primitive = c.Neg(c), primitive.Neg()
	}
	return c, fraction{num: primitive, den: f.den}
}

// abs returns |f|, which is algebraic: it is the root s >= 0 of s^2 = f^2.
func (t *Symbols) abs(f fraction) poly.Poly {
	if f.num.IsZero() {
		return f.num
	}
	c, g := t.normalized(f)
	if g.isConstant() {
		return t.Unknowns.Const(c.Abs(c))
	}
	key := fmt.Sprint(expr.OpAbs, g)
	if t.byKey[key] == nil {
		s := t.add(t.exprOfFraction(g).Abs(), []fraction{g})
		s.Algebraic = AllAlgebraic(s.uses)
		s.Definition = t.variable(s).Mul(g.den).Pow(2).Sub(g.num.Pow(2))
		t.byKey[key] = s
	}
	return t.variable(t.byKey[key]).Scale(c.Abs(c))
}

// sign returns the sign of f. No equation defines it, so it is opaque until
// presolve splits it into cases.
func (t *Symbols) sign(f fraction) poly.Poly {
	if f.num.IsZero() {
		return f.num
	}
	c, g := t.normalized(f)
	c.SetInt64(int64(c.Sign()))
	if g.isConstant() {
		return t.Unknowns.Const(c)
	}
	return t.opaque(expr.OpSign, g).num.Scale(c)
}

// cubeRoot returns the one real root of s^3 = f.
func (t *Symbols) cubeRoot(f fraction) poly.Poly {
	if f.num.IsZero() {
		return f.num
	}
	key := fmt.Sprint(expr.OpCbrt, f)
	if t.byKey[key] == nil {
		s := t.add(t.exprOfFraction(f).Cbrt(), []fraction{f})
		s.Algebraic, s.AnySign = AllAlgebraic(s.uses), true
		s.Definition = t.variable(s).Pow(3).Mul(f.den).Sub(f.num)
		t.byKey[key] = s
	}
	return t.variable(t.byKey[key])
}

// onCircles shortens p by sin(a)^2 + cos(a)^2 = 1, for each constant a of which it has both.
// Nothing else would tell a method that they are related.
func (t *Symbols) onCircles(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	for _, sin := range t.Occurring(p) {
		if !sin.constant || sin.Expr.Op() != expr.OpSin {
			continue
		}
		cos := t.byKey[fmt.Sprint(expr.OpCos, sin.args)]
		if cos == nil {
			continue
		}
		identity := t.variable(sin).Pow(2).Add(t.variable(cos).Pow(2)).Sub(polyOne)
		for _, name := range []string{sin.Name, cos.Name} {
			if p.Degree(name) < 2 {
				continue
			}
			reduced, err := poly.PseudoRemainder(ctx, p, identity, name)
			if err != nil {
				return p, err
			}
			if reduced.Len() < p.Len() {
				p = reduced
			}
		}
	}
	return p, nil
}

// simpleValue returns a function's value at rationals, square roots and pi, if it
// is a rational, a rational multiple of pi or the square root of a rational. So
// cos(30°) is algebraic. An enclosure proposes the value, and exact evaluation
// proves it.
func (t *Symbols) simpleValue(ctx context.Context, op expr.Op, args []fraction) (poly.Poly, bool) {
	isComplicated := func(name string) bool {
		s := t.byName[name]
		return s == nil || !s.independent && s.Expr.Op() != expr.OpPi
	}
	for _, f := range args {
		if !f.isWhole() || slices.ContainsFunc(f.num.Vars(), isComplicated) {
			return poly.Poly{}, false
		}
	}
	call := t.exprOfCall(op, args)
	exact := exactRationals(ctx, call, call.Div(expr.Pi()), call.Mul(call.Abs()))
	switch value, multiple, square := exact[0], exact[1], exact[2]; {
	case value != nil:
		return t.Unknowns.Const(value), true
	case multiple != nil:
		return t.opaque(expr.OpPi).num.Scale(multiple), true
	case square != nil:
		sign := big.NewRat(int64(square.Sign()), 1)
		return t.root(whole(t.Unknowns.Const(square.Abs(square))), 2).Scale(sign), true
	}
	return poly.Poly{}, false
}

// exactRationals returns the value of each constant that is proved to be a simple
// fraction, and nil for the others.
func exactRationals(ctx context.Context, constants ...expr.Expr) []*big.Rat {
	const prec, maxBits = 64, 16
	at := func(list ...expr.Expr) []interval.Big {
		program, err := expr.Compile(ctx, nil, list...)
		if err != nil {
			return nil
		}
		values, domains, _ := program.At(ctx, nil, prec)
		if slices.ContainsFunc(domains, func(d expr.Domain) bool { return d < expr.Defined }) {
			return nil
		}
		return values
	}
	exact := make([]*big.Rat, len(constants))
	for i, x := range at(constants...) {
		guess := enclosure.SimplestIn(ctx, x, maxBits)
		if guess == nil {
			continue
		}
		if difference := at(constants[i].Sub(expr.Const(guess))); difference != nil && difference[0].IsZero() {
			exact[i] = guess
		}
	}
	return exact
}
