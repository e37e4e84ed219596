package syntax

import (
	"errors"
	"path"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A Cell is one piece of a piecewise system.
type Cell[T any] struct {
	Name       string
	Statements []Formula[T]
}

// A System is the content of a file. It has one formula for each statement, in
// the order of the text.
type System[T any] struct {
	Vars       []string
	Statements []Formula[T] // those before the first cell
	Cells      []Cell[T]
}

// A systemParser reads a whole file.
type systemParser[T any] struct {
	*parser[T]
	System[T]
	cellNames map[string]bool
	terms     float64 // of all constraints together
	lookahead bracketLookahead
}

// ReadSystem reads a system in the .sas format, in that of msolve or PHCpack, or
// as it was pasted from another program. No text is valid in two of them. Where
// the first lines do not tell which is meant, the extension of the file's name does.
func ReadSystem[T any](text, file string, b Builder[T], limits Limits) (System[T], error) {
	system, isPeer, err := readCore(text, path.Ext(file), b, limits)
	if refusal, ok := errors.AsType[*Error](err); ok && !isPeer && refusal.Limit == "" {
		if latex := latexRefusal(text, refusal); latex != nil {
			err = latex
		} else {
			system, err = readPasted(text, b, limits, refusal)
		}
	}
	if refusal, ok := errors.AsType[*Error](err); ok {
		refusal.File = file
	}
	return system, err
}

// readCore reads the .sas format or a peer's, and reports whether it was a peer's.
func readCore[T any](text, extension string, b Builder[T], limits Limits) (system System[T], isPeer bool, err error) {
	err = run(text, b, limits, func(base *parser[T]) {
		p := &systemParser[T]{parser: base}
		p.lines = true
		p.nextOperand()
		if p.tok.kind == tokEnd {
			panic(&Error{Message: "the input holds no system: it is empty, or all comments"})
		}
		p.format = p.detectFormat(extension)
		isPeer = p.format != sasFormat
		switch p.format {
		case msolveFormat:
			p.readMsolve()
		case phcpackFormat:
			p.readPHCpack()
		case sasFormat:
			p.readStatements()
		}
		p.checkNames()
		p.Vars = p.unknowns()
		system = p.System
	})
	return system, isPeer, err
}

// add puts a statement into the cell being read, or into the common part.
func (p *systemParser[T]) add(statement Formula[T]) {
	list := &p.Statements
	if len(p.Cells) > 0 {
		list = &p.Cells[len(p.Cells)-1].Statements
	}
	*list = append(*list, statement)
}

func (p *parser[T]) atSeparator() bool { return isSeparator(p.tok.kind) }

func isSeparator(k kind) bool {
	return k == tokEnd || k == tokNewline || k == tokComma || k == tokSemicolon
}

// readStatements reads the .sas format.
func (p *systemParser[T]) readStatements() {
	for p.tok.kind != tokEnd {
		if p.atSeparator() {
			p.next()
			continue
		}
		p.statement = p.tok.pos
		switch {
		case p.atKeyword("vars"):
			p.readVars()
		case p.atKeyword("cell"):
			p.readCell()
		case p.atKeyword("let"):
			p.readLet()
			p.endStatement()
		default:
			p.add(p.formula())
			p.endStatement()
		}
	}
	if p.declared == nil && p.Statements == nil && p.Cells == nil {
		panic(&Error{Message: "the input holds no relation, such as x^2 = 2"})
	}
}

// atKeyword reports whether the token starts a statement of the given kind. An
// unknown may have the same name, so the token after it counts as well.
func (p *systemParser[T]) atKeyword(word string) bool {
	if !p.atWord(word) {
		return false
	}
	next := p.peek()
	if p.isDeclared(p.source(p.tok)) {
		return next.kind == tokName && !isWord(p.source(next), "in") || next.kind == tokNumber || next.kind == tokInvalid
	}
	return true
}

// readVars reads names, separated by commas or spaces. After a comma the list
// may go on in the next line, or another statement may start.
func (p *systemParser[T]) readVars() {
	p.next()
	for {
		if p.tok.kind != tokName {
			p.unexpected("the name of an unknown")
		}
		p.declare(p.tok.pos, p.spelling(p.tok))
		switch p.next(); p.tok.kind {
		case tokComma:
			p.nextOperand()
			next := p.peek()
			if p.tok.kind != tokName || !isSeparator(next.kind) {
				return
			}
		case tokEnd, tokNewline, tokSemicolon:
			return
		}
	}
}

// readLet lets a later cell use a name again for an expression of its own.
func (p *systemParser[T]) readLet() {
	if p.next(); p.tok.kind != tokName {
		p.unexpected("a name after let")
	}
	pos, name := p.tok.pos, p.spelling(p.tok)
	if p.next(); p.tok.kind != tokEqual {
		p.unexpected(`"=" after let ` + glyph.Excerpt(name))
	}
	p.nextOperand()
	before := p.symbols[name]
	v := p.sum()
	switch s := p.symbols[name]; {
	case s == nil:
		p.checkShadow(pos, name)
	case before == nil:
		p.fail(pos, "the let of %s uses %[1]s itself; for an equation, leave out let", glyph.Excerpt(name))
	case !s.let:
		p.fail(pos, "%s is already an unknown: put its let before its first use and not in vars, or leave out let for an equation", glyph.Excerpt(name))
	case s.cell == 0 || s.cell == len(p.Cells):
		p.fail(pos, "%s has a let already; choose another name", glyph.Excerpt(name))
	}
	if p.tok.kind >= tokIn {
		p.fail(p.tok.pos, "a let names an expression, not a relation")
	}
	p.build(pos, &v)
	v.depth++
	p.checkDepth(pos, v.depth)
	p.symbols[name] = &symbol[T]{value: v, text: name, pos: pos, declared: true, let: true, cell: len(p.Cells)}
}

// readCell reads the name of a cell: a word, or a string in Go's syntax.
func (p *systemParser[T]) readCell() {
	pos := p.peek().pos
	rest := p.text[pos:]
	length := strings.IndexFunc(rest, func(r rune) bool { return !isCellLetter(r) })
	if length < 0 {
		length = len(rest)
	}
	name := rest[:length]
	if strings.HasPrefix(rest, `"`) {
		if quoted, err := strconv.QuotedPrefix(rest); err == nil {
			name, _ = strconv.Unquote(quoted)
			length = len(quoted)
		}
	}
	if length == 0 {
		p.fail(pos, "a cell needs a name: a word, a number or a string in double quotes")
	}
	if p.cellNames[name] {
		p.fail(pos, "there is a cell named %q already", glyph.Excerpt(name))
	}
	if p.cellNames == nil {
		p.cellNames = map[string]bool{}
	}
	p.cellNames[name] = true
	p.Cells = append(p.Cells, Cell[T]{Name: strings.Clone(name)})
	p.tok = token{tokName, pos, pos + length}
	if strings.HasPrefix(rest[length:], ":") {
		p.tok.end++
	}
	if p.next(); !p.atSeparator() {
		p.fail(p.tok.pos, "the name of a cell is one word: quote a longer one, and start its relations after a comma or on the next line")
	}
}

func isCellLetter(r rune) bool {
	return glyph.IsLetter(r) || glyph.IsSubscript(r) || '0' <= r && r <= '9' || strings.ContainsRune("-.[]", r)
}

// QuoteCell returns the name of a cell as the .sas format spells it.
func QuoteCell(name string) string {
	plain := !strings.ContainsFunc(name, func(r rune) bool { return !isCellLetter(r) })
	if k := scan(name, 0).kind; plain && (k == tokName || k == tokNumber) && !isWord(name, "in") && !strings.Contains(name, "[") {
		return name
	}
	return strconv.Quote(name)
}
