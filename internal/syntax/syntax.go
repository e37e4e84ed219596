// Package syntax reads the text of expressions and of systems. It holds the one
// lexer and the one expression parser behind every reader of the module, and
// builds values of the caller's type through a [Builder].
//
// It forgives spelling, never meaning: a form with two readings is refused with
// its cause and its fix. Constants are folded exactly and nothing is multiplied
// out, so time and memory are linear in the text.
package syntax

import (
	"fmt"
	"math/big"

	"github.com/rootbox/rootbox/internal/elementary"
)

// A Builder makes values of type T. Its functions must not change or keep the
// numbers and slices that they are given. For polynomials, those from Div on are
// nil, and text that needs one is refused.
type Builder[T any] struct {
	Var     func(name string) T
	Const   func(*big.Rat) T
	Sum     func(...T) T
	Product func(...T) T
	Neg     func(T) T
	Power   func(base T, n int) T // n >= 0; if nil, Pow serves

	Div   func(a, b T) T
	Pow   func(base, exponent T) T
	Call  func(f elementary.Function, args ...T) T // as many as f takes
	Pi    func() T
	Range func(lo, hi *big.Rat) T
}

// Expression reads one expression, which may span lines, under the default
// limits. Statements with vars and let may come before it.
func Expression[T any](text string, b Builder[T]) (result T, err error) {
	err = run(text, b, Limits{}, func(p *parser[T]) { result = p.expression() })
	return result, err
}

// ExpressionIn is [Expression] where only vars are unknowns.
func ExpressionIn[T any](text string, vars []string, b Builder[T]) (result T, err error) {
	err = run(text, b, Limits{}, func(p *parser[T]) {
		for _, name := range vars {
			p.declare(0, name)
		}
		p.closed = true
		result = p.expression()
	})
	return result, err
}

// Unknowns returns the unknowns of a polynomial in order of appearance.
func Unknowns(text string) (vars []string, err error) {
	type none struct{}
	list := func(...none) (_ none) { return }
	b := Builder[none]{
		Var:   func(string) (_ none) { return },
		Const: func(*big.Rat) (_ none) { return },
		Neg:   func(none) (_ none) { return },
		Power: func(none, int) (_ none) { return },
		Sum:   list, Product: list,
	}
	err = run(text, b, Limits{}, func(p *parser[none]) {
		p.expression()
		vars = p.unknowns()
	})
	return vars, err
}

// run calls read with a parser of text. The parser leaves by a panic with an
// *Error, which ends here.
func run[T any](text string, b Builder[T], limits Limits, read func(*parser[T])) (err error) {
	limits = limits.Filled()
	if len(text) > limits.Bytes {
		return &Error{Limit: "Bytes", Message: fmt.Sprintf("the input is longer than the limit of %d bytes", limits.Bytes)}
	}
	text, refusal := decode(text)
	if refusal != nil {
		return refusal
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	read(&parser[T]{
		text:      text,
		builder:   b,
		limits:    limits,
		allowance: allowancePerByte*float64(len(text)) + allowancePerLimit*float64(max(limits.Digits, 100_000)),
		symbols:   map[string]*symbol[T]{},
		statement: -1,
	})
	return nil
}
