package syntax

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A parser reads one text. Its methods panic with an *Error to refuse it.
type parser[T any] struct {
	text      string
	format    format
	builder   Builder[T]
	limits    Limits
	allowance float64 // what arithmetic on constants may still spend

	tok, prev token
	lines     bool  // outside brackets, the end of a line is a token
	open      []int // the offsets of the brackets that are open
	nesting   int   // the depth of the recursion
	statement int   // the offset of the .sas statement being read, or -1
	stack     []T   // the operands of the sums and products being read
	scratch   big.Rat

	symbols   map[string]*symbol[T]
	used      []*symbol[T] // the unknowns that were met before any declaration of them
	declared  []string
	closed    bool // no more unknowns may appear
	logical   bool // a connective has been read
	atoms     int  // how many atoms have been numbered
	exponents map[string]token
	called    map[string]bool // the names that have been used as functions
	namesPi   bool            // pi has been used under its name

	// Values that are built once and shared.
	small  [smallIntegers]*value[T]
	pi     *value[T]
	powers map[powerKey]T
	calls  map[callKey]value[T]
}

type powerKey struct{ atom, exponent int }

type callKey struct {
	f   elementary.Function
	arg string
}

// A value is an expression that has been read.
type value[T any] struct {
	node  T
	rat   *big.Rat   // the value of a rational constant, whose node is built on demand
	built bool       // rat has its node
	name  *symbol[T] // the unknown, if the expression is nothing else
	depth int
	size
}

// build returns the node of v. Each use of a constant is paid for, since the
// builder may copy it each time.
func (p *parser[T]) build(pos int, v *value[T]) T {
	if v.rat == nil {
		return v.node
	}
	if p.spend(pos, v.digits); !v.built {
		v.node, v.built = p.builder.Const(v.rat), true
	}
	return v.node
}

func (p *parser[T]) source(t token) string { return p.text[t.pos:t.end] }

// quote returns the text of t for a message.
func (p *parser[T]) quote(t token) string { return glyph.Excerpt(p.source(t)) }

// next moves to the next token.
func (p *parser[T]) next() {
	p.prev, p.tok = p.tok, scan(p.text, p.tok.end)
	if !p.lines || len(p.open) > 0 {
		p.skipNewlines()
	}
	if p.format != sasFormat {
		p.adoptPeerName()
	}
}

// nextOperand moves past an operator, after which a statement always goes on.
func (p *parser[T]) nextOperand() {
	p.next()
	p.skipNewlines()
}

func (p *parser[T]) skipNewlines() {
	for p.tok.kind == tokNewline {
		p.tok = scan(p.text, p.tok.end)
	}
}

func (p *parser[T]) peek() token { return scan(p.text, p.tok.end) }

// atWord reports whether the token is the given keyword.
func (p *parser[T]) atWord(word string) bool {
	return p.tok.kind == tokName && isWord(p.source(p.tok), word)
}

// onNewLine reports whether a line ends between the last token and this one.
func (p *parser[T]) onNewLine() bool { return strings.Contains(p.text[p.prev.end:p.tok.pos], "\n") }

// fail refuses the text for a fault at offset pos.
func (p *parser[T]) fail(pos int, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if p.statement >= 0 && !strings.Contains(message, "#") {
		start, end := lineAround(p.text, p.statement)
		line := p.text[start:end]
		if pos <= end && !strings.ContainsAny(line, "=<>≤≥≠∈^*+[") {
			message += "; if this line is a title or a remark, start it with #"
		}
	}
	panic(errorAt(p.text, pos, message))
}

// unexpected refuses the token, in whose place want should stand.
func (p *parser[T]) unexpected(want string) {
	switch t := p.tok; {
	case t.kind == tokInvalid:
		p.fail(t.pos, "%s", whyInvalid(p.source(t)))
	case t.kind == tokEnd && len(p.open) > 0:
		p.fail(p.open[len(p.open)-1], "this bracket is never closed")
	case t.kind == tokEnd:
		p.fail(p.prev.end, "expected %s, but the text ends", want)
	case t.kind == tokNewline:
		p.fail(p.prev.end, "expected %s, but the line ends", want)
	case (t.kind == tokClose || t.kind == tokCloseSquare) && len(p.open) == 0:
		p.fail(t.pos, "this bracket closes nothing")
	case t.kind >= tokEqual && len(p.open) > 0:
		p.fail(p.open[len(p.open)-1], "this bracket is not closed before the next %s", p.quote(t))
	case p.atDecimalComma():
		p.failDecimalComma()
	}
	p.fail(p.tok.pos, "expected %s, not %q", want, p.quote(p.tok))
}

// atDecimalComma reports whether the token is a comma between two runs of digits.
func (p *parser[T]) atDecimalComma() bool {
	if p.tok.kind != tokComma || p.prev.kind != tokNumber || !isDigit(p.text, p.tok.end) {
		return false
	}
	return skipDigits(p.text, p.prev.pos) == p.tok.pos
}

func (p *parser[T]) failDecimalComma() {
	whole, rest := p.quote(p.prev), glyph.Excerpt(p.text[p.tok.end:skipDigits(p.text, p.tok.end)])
	p.fail(p.tok.pos, "%s,%s may have a decimal comma: write %[1]s.%[2]s, with no separator of thousands, or put a space after a comma that separates", whole, rest)
}

// descend counts one more level of recursion, which starts at offset pos.
func (p *parser[T]) descend(pos int) {
	p.nesting++
	p.checkDepth(pos, p.nesting)
}

// enter moves past an opening bracket.
func (p *parser[T]) enter() {
	p.descend(p.tok.pos)
	p.open = append(p.open, p.tok.pos)
	p.next()
}

// leave moves past the closing bracket, which must be of the given kind.
func (p *parser[T]) leave(closing kind, want string) {
	if p.tok.kind != closing {
		p.unexpected(want)
	}
	p.nesting--
	p.open = p.open[:len(p.open)-1]
	p.next()
}

// expression reads a text that is one expression after any vars and lets.
func (p *parser[T]) expression() T {
	p.lines = true
	p.nextOperand()
	for head := (systemParser[T]{parser: p}); ; {
		if head.atKeyword("vars") && !p.closed {
			head.readVars()
		} else if head.atKeyword("let") {
			head.readLet()
			p.endStatement()
		} else {
			break
		}
		for p.atSeparator() && p.tok.kind != tokEnd {
			p.next()
		}
	}
	p.lines = false
	v := p.sum()
	if p.tok.kind != tokEnd {
		p.unexpected("an operator or the end of the expression")
	}
	p.checkNames()
	return p.build(0, &v)
}

// endStatement requires a separator, and leaves it to be read.
func (p *parser[T]) endStatement() {
	if !p.atSeparator() || p.atDecimalComma() {
		p.unexpected("an operator or the end of the statement")
	}
}
