package poly

import "github.com/rootbox/rootbox/internal/syntax"

// A ParseError says where and why a text was refused. Its fields are Line and
// Column, counted from 1; Message, the cause and the fix; Excerpt, the line above
// a caret; and Limit, the name of the limit that was passed, if any.
type ParseError = syntax.Error

// Parse reads a polynomial in the ring of its variables, in order of appearance.
// The syntax is that of [Ring.Parse]. Names that may be a slip, such as xy beside
// x and y, are refused unless the text starts by declaring them, which also
// fixes their order: "vars x, y, xy; xy - x*y".
func Parse(text string) (Poly, error) {
	vars, err := syntax.Unknowns(text)
	if err != nil {
		return Poly{err: err}, err
	}
	r := newRing(vars)
	return r.parsed(syntax.Expression(text, r.builder()))
}

// Parse reads a polynomial in the variables of r, such as "3/2*x^2 - 0.1(x + y)".
// It reads back what [Poly.String] writes if each variable is a letter followed
// by letters, digits, underscores or an index such as [1].
//
// Numbers are exact and decimal, exponents are whole, and only constants divide.
// The text may span lines. A form with two readings, such as 1/2x, is refused
// with a [*ParseError], and so is a text that could multiply out to a degree
// above 1,000,000, more than 5,000,000 terms or numbers of over 100,000 digits.
func (r *Ring) Parse(text string) (Poly, error) {
	return r.parsed(syntax.ExpressionIn(text, r.names(), r.builder()))
}

// ParseAll is [Ring.Parse] for each of several texts. It stops at the first error.
func (r *Ring) ParseAll(texts ...string) ([]Poly, error) {
	ps := make([]Poly, len(texts))
	for i, text := range texts {
		p, err := r.Parse(text)
		if err != nil {
			return nil, err
		}
		ps[i] = p
	}
	return ps, nil
}

func (r *Ring) parsed(p Poly, err error) (Poly, error) {
	if err != nil {
		return r.failed(err), err
	}
	return p, p.err
}

func (r *Ring) builder() syntax.Builder[Poly] {
	return syntax.Builder[Poly]{
		Var: r.Var, Const: r.Const, Sum: Sum, Neg: Poly.Neg, Power: Poly.Pow,
		Product: func(factors ...Poly) Poly {
			product := factors[0]
			for _, p := range factors[1:] {
				product = product.Mul(p)
			}
			return product
		},
	}
}
