package pieces

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// An expander turns expressions into fractions of polynomials. Whatever is not
// rational becomes a symbol, and each limit on a domain becomes a guard.
type expander struct {
	table  *Symbols
	values map[expr.Expr]fraction
	// guards holds exactly where all the expressions so far are defined. The
	// symbols of each are defined wherever those before it hold.
	guards    []Condition
	ringBytes int64 // of the values' own rings
}

// reserveRing declares the ring of a value, if that is new. Each that has a symbol lists
// all unknowns too.
func (x *expander) reserveRing(ctx context.Context, value fraction, args []fraction) error {
	const bytesPerName = 20
	ring := value.num.Ring()
	if ring == x.table.Unknowns || slices.ContainsFunc(args, func(f fraction) bool { return f.num.Ring() == ring }) {
		return nil
	}
	x.ringBytes += bytesPerName * int64(ring.Len())
	return work.Reserve(ctx, x.ringBytes)
}

// constraint returns the condition that c makes where the guards hold.
func (x *expander) constraint(ctx context.Context, c Constraint) (Condition, error) {
	if c.Poly != nil {
		p := x.table.Unknowns.Import(*c.Poly)
		return Condition{Poly: p, Relation: c.Relation}, p.Err()
	}
	f, err := x.expand(ctx, c.Expr)
	if err == nil {
		f.num, err = x.table.onCircles(ctx, f.num)
	}
	if err != nil {
		return Condition{}, err
	}
	return conditionOn(ctx, f, c.Relation)
}

func conditionOn(ctx context.Context, f fraction, r Relation) (Condition, error) {
	f, err := f.reduced(ctx)
	if err != nil || r == Equal || r == NotEqual {
		return Condition{Poly: f.num, Relation: r}, err
	}
	p, err := f.signed(ctx)
	return Condition{Poly: p, Relation: r}, err
}

func (x *expander) guard(ctx context.Context, f fraction, r Relation) error {
	c, err := conditionOn(ctx, f, r)
	x.guards = append(x.guards, c)
	return err
}

// expand folds root from the leaves up, on a stack of its own, since
// expressions that are built in a loop nest very deeply.
func (x *expander) expand(ctx context.Context, root expr.Expr) (fraction, error) {
	type frame struct {
		node      expr.Expr
		operands  []expr.Expr
		monomials poly.Poly
		opened    bool
	}
	for stack := []frame{{node: root}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if _, known := x.values[top.node]; known {
			stack = stack[:len(stack)-1]
			continue
		}
		if err := ctx.Err(); err != nil {
			return fraction{}, err
		}
		if !top.opened {
			monomials, operands, err := x.split(ctx, top.node)
			if err != nil {
				return fraction{}, err
			}
			top.monomials, top.operands, top.opened = monomials, operands, true
			for _, operand := range slices.Backward(operands) {
				stack = append(stack, frame{node: operand})
			}
			continue
		}
		args := make([]fraction, len(top.operands))
		for i, operand := range top.operands {
			args[i] = x.values[operand]
		}
		value, err := x.apply(ctx, top.node, top.monomials, args)
		if err == nil {
			err = cmp.Or(value.num.Err(), x.reserveRing(ctx, value, args))
		}
		if err != nil {
			return fraction{}, err
		}
		x.values[top.node] = value
	}
	return x.values[root], nil
}

// split returns the operands that must be expanded before e. Of a sum it adds
// up the terms that are monomials at once: in most input that is all of them.
func (x *expander) split(ctx context.Context, e expr.Expr) (monomials poly.Poly, operands []expr.Expr, err error) {
	if e.Op() != expr.OpSum {
		return monomials, e.Args(), nil
	}
	var terms []expr.Expr
	for e.Op() == expr.OpSum {
		args := e.Args()
		e, terms = args[0], append(terms, args[1:]...)
		if _, known := x.values[e]; known {
			break
		}
	}
	terms = append(terms, e)
	return sumMonomials(ctx, x.table.Unknowns, terms)
}

// apply returns the value of a node from those of its operands.
func (x *expander) apply(ctx context.Context, e expr.Expr, monomials poly.Poly, args []fraction) (f fraction, err error) {
	switch e.Op() {
	case expr.OpConst:
		return whole(x.table.Unknowns.Const(e.Value())), nil
	case expr.OpVar:
		return whole(x.table.Unknowns.Var(e.Name())), nil
	case expr.OpRange:
		return x.table.coefficient(e), nil
	case expr.OpNeg:
		return args[0].neg(), nil
	case expr.OpSum:
		return x.sum(ctx, monomials, args)
	case expr.OpProduct:
		f = args[0]
		for i := 1; err == nil && i < len(args); i++ {
			f, err = x.table.mul(ctx, f, args[i])
		}
		return f, err
	case expr.OpDiv:
		if err := x.guard(ctx, args[1], NotEqual); err != nil {
			return f, err
		}
		return x.table.mul(ctx, args[0], args[1].inverse())
	case expr.OpPow:
		return x.power(ctx, args[0], args[1], e.Args()[1].Value())
	case expr.OpPi:
		return x.table.opaque(expr.OpPi), nil
	}
	return x.call(ctx, e.Op(), args)
}

func (x *expander) sum(ctx context.Context, monomials poly.Poly, terms []fraction) (f fraction, err error) {
	wholes, count := []poly.Poly{monomials}, monomials.Len()
	for _, term := range terms {
		if term.isWhole() {
			wholes, count = append(wholes, term.num), count+term.num.Len()
		}
	}
	if err := work.Reserve(ctx, bytesPerTerm*int64(count)); err != nil {
		return f, err
	}
	f = whole(poly.Sum(wholes...))
	for i := 0; err == nil && i < len(terms); i++ {
		if !terms[i].isWhole() {
			f, err = f.add(ctx, terms[i])
			err = cmp.Or(err, ctx.Err())
		}
	}
	return f, err
}

// maxRadical is the highest root that is treated as algebraic. Beyond it, as in
// x^0.123, elimination has no chance.
const maxRadical = 64

// power follows the domain that [expr.Expr.Pow] states. The exponent is r if
// it is a plain constant; otherwise r is nil.
func (x *expander) power(ctx context.Context, base, exponent fraction, r *big.Rat) (fraction, error) {
	switch {
	case r != nil && r.IsInt():
		if r.Sign() < 0 {
			if err := x.guard(ctx, base, NotEqual); err != nil {
				return base, err
			}
		}
		return x.table.pow(ctx, base, clampedInt(r.Num()))
	case r != nil && clampedInt(r.Denom()) <= maxRadical:
		return x.radical(ctx, base, r)
	}
	positive, err := exponent.signed(ctx)
	if err == nil {
		err = x.guard(ctx, base, GreaterEqual)
		x.guards[len(x.guards)-1].IfZero = &positive
	}
	return x.table.opaque(expr.OpPow, base, exponent), err
}

// radical returns base^r, for an r that is not an integer.
func (x *expander) radical(ctx context.Context, base fraction, r *big.Rat) (fraction, error) {
	relation := GreaterEqual
	if r.Sign() < 0 {
		relation = Greater
	}
	if err := x.guard(ctx, base, relation); err != nil {
		return base, err
	}
	return x.table.pow(ctx, whole(x.table.root(base, clampedInt(r.Denom()))), clampedInt(r.Num()))
}

// clampedInt returns n or, if that is too large for an exponent, a number of
// the same sign that is too.
func clampedInt(n *big.Int) int {
	if n.BitLen() > 30 {
		return n.Sign() * (poly.MaxExponent + 1)
	}
	return int(n.Int64())
}
