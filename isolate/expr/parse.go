package expr

import (
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax"
)

// A ParseError says where and why a text was refused. Its fields are Line and
// Column, counted from 1; Message, the cause and the fix; Excerpt, the line above
// a caret; and Limit, the name of the limit that was passed, if any.
type ParseError = syntax.Error

// Parse reads an expression in the syntax of .sas files, such as
// "exp(-x^2) - [0.9, 1.1]*y", under the default limits of that format. The text
// may span lines and may start with vars and let statements, as that of
// [Expr.String] may. Each use of a let is the same node.
//
// A form with two readings, such as 1/2x, is refused with a [*ParseError].
func Parse(text string) (Expr, error) {
	return syntax.Expression(text, syntax.Builder[Expr]{
		Var: Var, Const: Const, Sum: Sum, Product: Product, Pi: Pi, Range: Range,
		Neg: Expr.Neg, Div: Expr.Div, Pow: Expr.Pow,
		Call: func(f elementary.Function, args ...Expr) Expr { return apply(Op(f), slices.Clone(args)...) },
	})
}
