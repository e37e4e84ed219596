package smtlib

import (
	"math"
	"math/big"
	"slices"
)

// A signature says what an operator takes.
type signature struct {
	least, most int // arguments
	takes       operands
}

type operands uint8

const (
	reals operands = iota
	booleans
	alike    // all of one sort
	branches // a Boolean, and then all of one sort
)

const many = math.MaxInt

// signatures lists the operators of the theories Core and Reals, and three that
// tools send with them: abs, to_real and ^.
var signatures = map[string]signature{
	"true": {0, 0, booleans}, "false": {0, 0, booleans}, "not": {1, 1, booleans},
	"and": {0, many, booleans}, "or": {0, many, booleans}, "xor": {2, many, booleans}, "=>": {2, many, booleans},
	"=": {2, many, alike}, "distinct": {2, many, alike}, "ite": {3, 3, branches},
	"+": {1, many, reals}, "-": {1, many, reals}, "*": {1, many, reals}, "/": {2, many, reals},
	"<": {2, many, reals}, "<=": {2, many, reals}, ">": {2, many, reals}, ">=": {2, many, reals},
	"abs": {1, 1, reals}, "to_real": {1, 1, reals}, "^": {2, 2, reals},
}

// isExtension reports whether an operator is not one of QF_NRA, so that a script
// may define the name itself.
func isExtension(name string) bool { return name == "abs" || name == "to_real" || name == "^" }

// check refuses arguments that do not fit the signature of the operator head.
func (s signature) check(head *sexpr, args []*term) error {
	if len(args) < s.least || len(args) > s.most {
		return mistake(head.at, "%s cannot take %d arguments", head.text, len(args))
	}
	for i, arg := range args {
		want := realSort
		switch {
		case s.takes == booleans, s.takes == branches && i == 0:
			want = boolSort
		case s.takes == alike:
			want = args[0].sort
		case s.takes == branches:
			want = args[1].sort
		}
		if arg.sort != want {
			return mistake(head.at, "argument %d of %s must be %v, and is %v", i+1, head.text, want, arg.sort)
		}
	}
	return nil
}

// operate applies an operator other than ^ to arguments that fit its signature.
func (t *table) operate(name string, args []*term) *term {
	last := len(args) - 1
	switch name {
	case "true", "and":
		return t.apply(opAnd, args...)
	case "false", "or":
		return t.apply(opOr, args...)
	case "not":
		return t.not(args[0])
	case "=>":
		return t.apply(opOr, t.not(t.apply(opAnd, args[:last]...)), args[last])
	case "xor":
		return foldLeft(args, t.differ)
	case "distinct":
		return t.distinct(args)
	case "ite":
		return t.apply(opIte, args...)
	case "+":
		return t.apply(opAdd, args...)
	case "-":
		return t.minus(args)
	case "*":
		return t.apply(opMul, args...)
	case "/":
		return foldLeft(args, func(a, b *term) *term { return t.apply(opDiv, a, b) })
	case "abs":
		return t.apply(opIte, t.apply(opLess, args[0], t.number(new(big.Rat))), t.minus(args), args[0])
	case "to_real":
		return args[0]
	}
	links := make([]*term, last)
	for i := range links {
		links[i] = t.compare(name, args[i], args[i+1])
	}
	return t.apply(opAnd, links...)
}

func foldLeft(args []*term, join func(a, b *term) *term) *term {
	result := args[0]
	for _, arg := range args[1:] {
		result = join(result, arg)
	}
	return result
}

func (t *table) not(a *term) *term { return t.apply(opNot, a) }

func (t *table) differ(a, b *term) *term { return t.not(t.apply(opEqual, a, b)) }

func (t *table) distinct(args []*term) *term {
	var pairs []*term
	for i, a := range args {
		for _, b := range args[:i] {
			pairs = append(pairs, t.differ(b, a))
		}
	}
	return t.apply(opAnd, pairs...)
}

// minus negates one argument, or takes the others from the first.
func (t *table) minus(args []*term) *term {
	terms := slices.Clone(args)
	for i := min(1, len(args)-1); i < len(args); i++ {
		terms[i] = t.apply(opMul, t.number(big.NewRat(-1, 1)), args[i])
	}
	return t.apply(opAdd, terms...)
}

func (t *table) compare(relation string, a, b *term) *term {
	switch relation {
	case "<":
		return t.apply(opLess, a, b)
	case ">":
		return t.apply(opLess, b, a)
	case "<=":
		return t.not(t.apply(opLess, b, a))
	case ">=":
		return t.not(t.apply(opLess, a, b))
	}
	return t.apply(opEqual, a, b)
}

// power returns base^n by repeated squaring, for n > 0.
func (t *table) power(base *term, n *big.Int) *term {
	result := base
	for i := n.BitLen() - 2; i >= 0; i-- {
		result = t.apply(opMul, result, result)
		if n.Bit(i) == 1 {
			result = t.apply(opMul, result, base)
		}
	}
	return result
}
