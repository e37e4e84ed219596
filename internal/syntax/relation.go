package syntax

import "github.com/rootbox/rootbox/internal/syntax/glyph"

// A Relation compares the two sides of a [Constraint].
type Relation int

// The relations.
const (
	Equal Relation = iota // in the order of their tokens
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
)

// A Constraint is Left Relation Right.
type Constraint[T any] struct {
	Left, Right T
	Relation    Relation
}

// atom returns the formula that is one constraint, which starts at offset pos.
func (p *systemParser[T]) atom(pos int, left *value[T], relation Relation, right *value[T]) Formula[T] {
	if left.rat != nil && right.rat != nil {
		p.terms++ // so that the number of relations is limited too
	}
	for _, side := range [...]*value[T]{left, right} {
		if side.rat == nil {
			p.terms += max(side.num.terms, side.den.terms)
		}
	}
	if p.terms > float64(p.limits.Terms) {
		p.exceed(pos, "Terms", p.limits.Terms, "multiplied out, the relations up to here could be larger than the limit of %d terms")
	}
	return Formula[T]{Constraint: Constraint[T]{p.build(pos, left), p.build(pos, right), relation}}
}

// relations reads a chain of relations, or a membership of an interval. The token
// before it is given, for messages.
func (p *systemParser[T]) relations(before token) Formula[T] {
	start := p.tok.pos
	p.checkRule()
	left := p.sum()
	if p.tok.kind == tokIn || p.atWord("in") {
		return p.membership(start, &left)
	}
	if p.tok.kind < tokEqual {
		p.failNoRelation(start, before)
	}
	var links []Formula[T]
	for unequal := false; p.tok.kind >= tokEqual; {
		relation := Relation(p.tok.kind - tokEqual)
		if relation == NotEqual && unequal {
			p.fail(p.tok.pos, "a chain of != is ambiguous; write each pair as a statement")
		}
		unequal = unequal || relation == NotEqual
		p.nextOperand()
		right := p.sum()
		links = append(links, p.atom(start, &left, relation, &right))
		left = right
	}
	return join(And, links)
}

// membership reads "in [lo, hi]" after the member, which starts at offset start.
func (p *systemParser[T]) membership(start int, member *value[T]) Formula[T] {
	p.nextOperand()
	if p.tok.kind != tokOpenSquare {
		p.fail(p.tok.pos, "expected [lo, hi] after in; write an open interval as lo < x < hi")
	}
	lo, hi := p.ends()
	return join(And, []Formula[T]{p.atom(start, member, GreaterEqual, &lo), p.atom(start, member, LessEqual, &hi)})
}

// checkRule refuses a line that holds only signs.
func (p *systemParser[T]) checkRule() {
	t := p.tok
	for t.kind == tokPlus || t.kind == tokMinus {
		t = scan(p.text, t.end)
	}
	if t != p.tok && t.kind == tokNewline {
		p.fail(p.tok.pos, "this line holds only signs, which would change the next one; if it is a rule, start it with #")
	}
}

// failNoRelation refuses the expression that has been read from offset start,
// after the token before, because no relation follows it.
func (p *systemParser[T]) failNoRelation(start int, before token) {
	expression := glyph.Excerpt(p.text[start:p.prev.end])
	ended := p.atSeparator() && !p.atDecimalComma() || p.tok.kind == tokClose && len(p.open) > 0
	switch {
	case p.infix(p.tok) != Atom:
		p.fail(p.tok.pos, "%q joins relations, and %s is none: write each in full, as in x > 0 and y > 0", p.quote(p.tok), expression)
	case !ended:
		p.unexpected("an operator or a relation")
	case start != p.statement:
		p.fail(before.pos, "a relation must follow %q, and %s is none: write each in full, as in x = 1 or x = -1, or write alternatives as cells", p.quote(before), expression)
	}
	p.fail(start, "this statement holds no relation (=, !=, <, <=, >, >=): add \"= 0\", or end the line in an operator if it goes on")
}
