package syntax

import "slices"

// The grammar of formulas:
//
//	formula     = disjunction ["implies" formula]
//	disjunction = conjunction {"or" conjunction}
//	conjunction = negation {"and" negation}
//	negation    = "not" negation | "(" formula ")" | relations
//
// The four words are not reserved. Each is a connective only where it could not
// be the name of an unknown.

// A Connective says how a [Formula] is made of its operands.
type Connective int

// The connectives.
const (
	Atom    Connective = iota // no operands: the formula is its constraint
	And                       // two or more operands
	Or                        // two or more operands
	Not                       // one operand
	Implies                   // the premise and the conclusion
)

// A Formula is a constraint, or a connective with its operands in the order of
// the text. A chain such as a < x < b, and x in [a, b], are conjunctions. It
// nests at most three times as deep as Limits.Depth.
type Formula[T any] struct {
	Connective Connective
	Constraint Constraint[T] // of an Atom
	Operands   []Formula[T]
}

// join returns the conjunction or disjunction of one or more operands.
func join[T any](c Connective, operands []Formula[T]) Formula[T] {
	if len(operands) == 1 {
		return operands[0]
	}
	return Formula[T]{Connective: c, Operands: operands}
}

func (p *systemParser[T]) formula() Formula[T] {
	premise := p.junction(Or)
	if p.infix(p.tok) != Implies {
		return premise
	}
	p.descend(p.tok.pos)
	p.passConnective()
	conclusion := p.formula()
	p.nesting--
	return Formula[T]{Connective: Implies, Operands: []Formula[T]{premise, conclusion}}
}

// junction reads a disjunction or a conjunction.
func (p *systemParser[T]) junction(c Connective) Formula[T] {
	operand := func() Formula[T] {
		if c == Or {
			return p.junction(And)
		}
		return p.negation()
	}
	first := operand()
	if p.infix(p.tok) != c {
		return first
	}
	operands := []Formula[T]{first}
	for p.infix(p.tok) == c {
		p.passConnective()
		operands = append(operands, operand())
	}
	return join(c, operands)
}

func (p *systemParser[T]) negation() Formula[T] {
	switch {
	case p.atNot():
		p.descend(p.tok.pos)
		p.passConnective()
		operand := p.negation()
		p.nesting--
		return Formula[T]{Connective: Not, Operands: []Formula[T]{operand}}
	case p.atFormulaBracket():
		return p.bracketedFormula()
	case p.atStrayConnective():
		p.fail(p.tok.pos, "%q needs a relation before it: if that is on the line above, move %[1]q to the end of that line", p.quote(p.tok))
	}
	return p.relations(p.prev)
}

func (p *systemParser[T]) bracketedFormula() Formula[T] {
	p.enter()
	inner := p.formula()
	if p.tok.kind == tokComma && !p.atDecimalComma() {
		p.fail(p.tok.pos, "inside brackets, join relations with \"and\" or \"or\", not with a comma")
	}
	p.leave(tokClose, `")"`)
	if !p.atSeparator() && p.tok.kind != tokClose && p.infix(p.tok) == Atom {
		p.unexpected(`"and", "or" or "implies" after a relation in brackets`)
	}
	return inner
}

func (p *systemParser[T]) passConnective() {
	p.logical = true
	p.nextOperand()
}

// infix returns the connective that t is where it follows an operand, or Atom.
// Only implies can also be a factor there: when it is declared, or as in 2implies.
func (p *parser[T]) infix(t token) Connective {
	switch t.kind {
	case tokAnd:
		return And
	case tokOr:
		return Or
	case tokImplies:
		return Implies
	case tokName:
		switch word := p.source(t); {
		case isWord(word, "and"):
			return And
		case isWord(word, "or"):
			return Or
		case isWord(word, "implies") && !p.isDeclared(word) && t.pos > p.prev.end:
			return Implies
		}
	}
	return Atom
}

// startsOperand reports whether t, after a name, can only start another operand.
func (p *parser[T]) startsOperand(t token) bool {
	switch t.kind {
	case tokNumber, tokOpen, tokOpenSquare, tokNot:
		return true
	case tokName:
		return !isWord(p.source(t), "in")
	}
	return false
}

// atNot reports whether the token negates what follows. A statement that starts
// with "not -x" subtracts x from an unknown; checkConnectiveName guards that.
func (p *systemParser[T]) atNot() bool {
	if !p.atWord("not") || p.isDeclared(p.source(p.tok)) {
		return p.tok.kind == tokNot
	}
	next := p.peek()
	signed := next.kind == tokPlus || next.kind == tokMinus
	return p.startsOperand(next) || p.tok.pos != p.statement && (signed || next.kind == tokNewline)
}

// atStrayConnective reports whether a connective stands where a formula starts.
func (p *systemParser[T]) atStrayConnective() bool {
	if p.infix(p.tok) == Atom {
		return false
	}
	return p.tok.kind != tokName || !p.isDeclared(p.source(p.tok)) && p.startsOperand(p.peek())
}

// checkConnectiveName refuses an undeclared unknown that is named as a connective
// is, in a text that has connectives.
func (p *parser[T]) checkConnectiveName(s *symbol[T]) {
	isName := func(word string) bool { return isWord(s.text, word) }
	if p.logical && slices.ContainsFunc([]string{"and", "or", "not", "implies"}, isName) {
		p.fail(s.pos, "%s may be a connective or an unknown: put the relation after it in brackets, or declare the unknowns with vars", s.text)
	}
}

// A bracketLookahead remembers a look at the text up to offset end, so that no
// text is looked at twice however deep its brackets nest.
type bracketLookahead struct {
	end  int
	open []int // the offsets of the brackets that were still open there, ascending
}

// atFormulaBracket reports whether the token is a bracket around a formula. No
// expression holds a relation, so that is one which is open at the next relation.
func (p *systemParser[T]) atFormulaBracket() bool {
	if p.tok.kind != tokOpen {
		return false
	}
	if p.tok.pos >= p.lookahead.end {
		p.lookahead = p.lookForRelation()
	}
	_, found := slices.BinarySearch(p.lookahead.open, p.tok.pos)
	return found
}

// lookForRelation looks from the token, an opening bracket, to the next relation
// or to the bracket that closes it.
func (p *systemParser[T]) lookForRelation() bracketLookahead {
	open := p.lookahead.open[:0]
	var beforeLast, last token
	for t := p.tok; ; t = scan(p.text, t.end) {
		switch {
		case t.kind == tokOpen:
			open = append(open, t.pos)
			p.checkDepth(t.pos, len(open))
		case t.kind == tokClose:
			open = open[:len(open)-1]
		case t.kind == tokEqual && beforeLast.kind == tokComma && isWord(p.source(last), "base"): // of a logarithm
		case t.kind >= tokIn, endsOperand(last.kind) && t.kind == tokName && isWord(p.source(t), "in"):
			return bracketLookahead{t.pos, open}
		case t.kind == tokNewline:
			continue
		}
		if len(open) == 0 || t.kind == tokEnd {
			return bracketLookahead{t.end, open[:0]}
		}
		beforeLast, last = last, t
	}
}

func endsOperand(k kind) bool {
	return k == tokName || k == tokNumber || k == tokSuperscript || k == tokClose || k == tokCloseSquare || k == tokInvalid // such as °
}
