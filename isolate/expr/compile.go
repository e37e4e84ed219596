package expr

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Program is a list of expressions compiled for evaluation. What they have in
// common is computed once, whether it was shared or only written alike. It is
// safe for concurrent use.
type Program tape.Program

func (p *Program) tape() *tape.Program { return (*tape.Program)(p) }

// Len returns the number of expressions.
func (p *Program) Len() int { return len(p.tape().Outputs()) }

// Dim returns the number of unknowns.
func (p *Program) Dim() int { return p.tape().Vars() }

// A VariableError means that the list of unknowns does not fit the expressions.
type VariableError struct {
	Name     string
	Repeated bool // the name is in the list twice; otherwise it is missing
}

func (e *VariableError) Error() string {
	if e.Repeated {
		return fmt.Sprintf("expr: the unknown %q is listed twice", e.Name)
	}
	return fmt.Sprintf("expr: %q is not among the unknowns", e.Name)
}

// Compile compiles the expressions as functions of the unknowns vars, in that
// order. It collects like terms and equal factors, so x - x is exactly 0 and x*x
// is never negative, but each expression keeps its domain. It fails with a
// *VariableError, the [Expr.Err] of an expression or the error of ctx.
func Compile(ctx context.Context, vars []string, exprs ...Expr) (*Program, error) {
	if slices.ContainsFunc(exprs, Expr.isBad) {
		return nil, ErrNotFinite
	}
	c := compiler{b: tape.NewBuilder(len(vars)), ctx: ctx}
	index := make(map[string]int32, len(vars))
	for i, name := range vars {
		if _, ok := index[name]; ok {
			return nil, &VariableError{Name: name, Repeated: true}
		}
		index[name] = int32(i)
	}

	var order []*compiled
	roots := fold(exprs, func(e Expr, args []*compiled) (*compiled, bool) {
		for _, a := range args {
			a.inline, a.used = !a.used && family(a.Expr) != OpConst && family(a.Expr) == family(e), true
		}
		order = append(order, &compiled{Expr: e, operands: slices.Clone(args)})
		return order[len(order)-1], !c.ended()
	})
	for _, n := range roots {
		n.inline = false
	}
	for i := 0; i < len(order) && !c.ended(); i++ {
		switch n := order[i]; {
		case n.Op() == OpVar:
			slot, ok := index[n.Name()]
			if !ok {
				return nil, &VariableError{Name: n.Name()}
			}
			n.term = term{one, slot}
		case !n.inline:
			n.term = c.compile(n)
		}
	}
	if c.done {
		return nil, ctx.Err()
	}
	outputs := make([]int32, len(exprs))
	for i, n := range roots {
		outputs[i] = c.emit(n.term)
	}
	return (*Program)(c.b.Program(outputs)), nil
}

// family tells which nodes are flattened into each other: OpSum for sums and
// negations, OpProduct for products, and OpConst for none.
func family(e Expr) Op {
	switch e.Op() {
	case OpSum, OpNeg:
		return OpSum
	case OpProduct:
		return OpProduct
	default:
		return OpConst
	}
}

// A term is a coefficient times a slot. Keeping the two apart until a slot is
// needed lets 2*x*y and 3*x*y share their product. No coefficient is changed.
type term struct {
	coef *big.Rat
	slot int32 // unit stands for the number 1
}

const unit = -1

var one = big.NewRat(1, 1)

type compiled struct {
	Expr
	term
	operands []*compiled
	used     bool
	inline   bool // its only user is of the same family and absorbs it
}

type compiler struct {
	b     *tape.Builder
	ctx   context.Context
	steps uint
	done  bool
}

// ended reports whether the context has ended, looking only now and then.
func (c *compiler) ended() bool {
	if c.steps++; c.steps%1024 == 1 && c.ctx.Err() != nil {
		c.done = true
	}
	return c.done
}

func (c *compiler) emit(t term) int32 {
	switch {
	case t.slot == unit:
		return c.b.Rational(t.coef)
	case !t.coef.IsInt() || t.coef.Num().BitLen() != 1:
		return c.b.Binary(tape.Mul, c.b.Rational(t.coef), t.slot)
	case t.coef.Sign() < 0:
		return c.b.Unary(tape.Neg, t.slot)
	default:
		return t.slot
	}
}

// scaled returns coef * slot. A zero coefficient removes the slot only if that
// restricts no domain.
func (c *compiler) scaled(coef *big.Rat, slot int32) term {
	if slot != unit && coef.Sign() == 0 && c.b.Total(slot) {
		slot = unit
	}
	return term{coef, slot}
}

// compile returns the term of a node whose arguments are compiled or inline.
func (c *compiler) compile(e *compiled) term {
	args := e.operands
	switch op := e.Op(); op {
	case OpConst:
		return term{e.rat(), unit}
	case OpPi:
		return term{one, c.b.Pi()}
	case OpRange:
		return term{one, c.b.Range(e.n.lo, e.n.hi)}
	case OpSum, OpNeg:
		return c.sum(e)
	case OpProduct:
		return c.product(e)
	case OpDiv:
		num, den := args[0].term, args[1].term
		if den.slot == unit && den.coef.Sign() != 0 && ratBits(num.coef) <= foldBits {
			return term{new(big.Rat).Quo(num.coef, den.coef), num.slot}
		}
		return term{one, c.b.Binary(tape.Div, c.emit(num), c.emit(den))}
	case OpPow:
		base := c.emit(args[0].term)
		if k := args[1].integer(); k != nil {
			return c.power(base, k)
		}
		exponent := c.emit(args[1].term)
		if r := c.b.Value(exponent); r != nil && r.Cmp(big.NewRat(1, 2)) == 0 {
			return term{one, c.b.Unary(tape.Sqrt, base)}
		}
		return term{one, c.b.Binary(tape.Pow, base, exponent)}
	default:
		first := c.emit(args[0].term)
		last := first
		if len(args) == 2 {
			last = c.emit(args[1].term)
		}
		return term{one, c.b.Binary(tape.Call(elementary.Function(op)), first, last)}
	}
}

// leaves calls visit for the term of each argument of e, looking through the
// inline ones, and says whether an odd number of negations lie on the way.
func (c *compiler) leaves(e *compiled, visit func(t term, negated bool)) {
	type frame struct {
		todo    []*compiled
		negated bool
	}
	stack := []frame{{e.operands, e.Op() == OpNeg}}
	for len(stack) > 0 && !c.ended() {
		top := &stack[len(stack)-1]
		if len(top.todo) == 0 {
			stack = stack[:len(stack)-1]
			continue
		}
		a := top.todo[0]
		top.todo = top.todo[1:]
		if a.inline {
			stack = append(stack, frame{a.operands, top.negated != (a.Op() == OpNeg)})
		} else {
			visit(a.term, top.negated)
		}
	}
}

func (c *compiler) sum(e *compiled) term {
	var terms []term
	position := map[int32]int{}
	c.leaves(e, func(t term, negated bool) {
		if negated {
			t.coef = new(big.Rat).Neg(t.coef)
		}
		if i, ok := position[t.slot]; ok && ratBits(terms[i].coef) <= foldBits {
			terms[i].coef = new(big.Rat).Add(terms[i].coef, t.coef)
			return
		}
		position[t.slot] = len(terms)
		terms = append(terms, t)
	})
	terms = slices.DeleteFunc(terms, func(t term) bool {
		return t.coef.Sign() == 0 && c.scaled(t.coef, t.slot).slot == unit
	})
	if len(terms) == 0 {
		return term{new(big.Rat), unit}
	}
	if len(terms) == 1 {
		return terms[0]
	}
	total := c.emit(terms[0])
	for _, t := range terms[1:] {
		if c.ended() {
			break
		}
		if t.coef.Sign() < 0 {
			total = c.b.Binary(tape.Sub, total, c.emit(term{new(big.Rat).Neg(t.coef), t.slot}))
		} else {
			total = c.b.Binary(tape.Add, total, c.emit(t))
		}
	}
	return term{one, total}
}

func (c *compiler) product(e *compiled) term {
	coef := one
	var factors []int32
	count := map[int32]int32{}
	c.leaves(e, func(t term, _ bool) {
		switch {
		case t.coef == one:
		case ratBits(coef)+ratBits(t.coef) <= foldBits:
			coef = new(big.Rat).Mul(coef, t.coef)
		default:
			t.slot = c.emit(t)
		}
		if t.slot != unit {
			if count[t.slot]++; count[t.slot] == 1 {
				factors = append(factors, t.slot)
			}
		}
	})
	total := int32(unit)
	for _, f := range factors {
		if c.ended() {
			break
		}
		total = c.times(total, c.b.Pown(f, count[f]))
	}
	return c.scaled(coef, total)
}

// times multiplies a slot or unit by a slot.
func (c *compiler) times(x, y int32) int32 {
	if x == unit {
		return y
	}
	return c.b.Binary(tape.Mul, x, y)
}

// power returns the term of base^k for an integer k of any size.
func (c *compiler) power(base int32, k *big.Int) term {
	if k.Sign() == 0 {
		if c.b.Total(base) {
			return term{one, unit}
		}
		return term{one, c.b.Binary(tape.Add, c.b.Rational(one), c.emit(term{new(big.Rat), base}))}
	}
	const digitBits = 24
	abs := new(big.Int).Abs(k)
	total := int32(unit)
	for low := 0; low < abs.BitLen(); low += digitBits {
		var digit int32
		for i := range digitBits {
			digit |= int32(abs.Bit(low+i)) << i
		}
		if digit != 0 {
			total = c.times(total, c.b.Pown(base, digit))
		}
		base = c.b.Pown(base, 1<<digitBits)
	}
	if k.Sign() < 0 {
		total = c.b.Binary(tape.Div, c.b.Rational(one), total)
	}
	return term{one, total}
}
