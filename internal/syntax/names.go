package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A symbol is an unknown or the name that a let gives.
type symbol[T any] struct {
	value[T]
	text     string
	pos      int // where it first stands
	atom     int
	declared bool // by vars or by let
	let      bool
	cell     int // for a let, the number of the cell that it stands in, or 0
}

// spelling returns the name that t stands for: a[1, 2] is a[1,2], and
// msolve's x(1) is x[1].
func (p *parser[T]) spelling(t token) string {
	name := p.source(t)
	switch name[len(name)-1] {
	case ']':
		return strings.Join(strings.FieldsFunc(name, glyph.IsSpace), "")
	case ')':
		return strings.ReplaceAll(strings.ReplaceAll(name, "(", "["), ")", "]")
	}
	return name
}

func isPi(name string) bool { return name == "π" || isWord(name, "pi") }

// name reads an unknown, a let, pi or a call. What is declared hides the rest.
func (p *parser[T]) name() value[T] {
	t, name := p.tok, p.spelling(p.tok)
	p.next()
	s := p.symbols[name]
	if s == nil {
		if c, ok := p.calleeAt(t); ok {
			return p.call(t, c)
		}
		if isPi(name) && p.format != phcpackFormat {
			p.needReal(t.pos, name)
			p.namesPi = true
			return p.constantPi(t.pos)
		}
	}
	if p.tok.kind == tokOpen && !p.onNewLine() {
		if s == nil && !glyph.IsShort(name) && !p.standsAlone(name) {
			p.fail(t.pos, "%s is not one of the functions %s; write it in terms of those", glyph.Excerpt(name), functionList())
		}
		p.fail(t.pos, "%s(...) may be a product, a call or an index: write %[1]s*(...) for a product and %[1]s[1] for an index", glyph.Excerpt(name))
	}
	if s == nil {
		if p.closed {
			p.failUndeclared(t.pos, name)
		}
		if p.format == phcpackFormat && (name == "i" || name == "I") {
			p.fail(t.pos, "%s is PHCpack's imaginary unit, and complex coefficients are not supported; split each equation into its real and imaginary parts", name)
		}
		s = p.newUnknown(t.pos, name)
		p.used = append(p.used, s)
	}
	return s.value
}

// standsAlone reports whether the name stands somewhere without a bracket after it.
func (p *parser[T]) standsAlone(name string) bool {
	for t := scan(p.text, 0); t.kind != tokEnd; t = scan(p.text, t.end) {
		if p.source(t) == name && scan(p.text, t.end).kind != tokOpen {
			return true
		}
	}
	return false
}

func (p *parser[T]) newUnknown(pos int, name string) *symbol[T] {
	name = strings.Clone(name) // so that the result does not hold on to the text
	s := &symbol[T]{text: name, pos: pos, atom: p.atoms}
	s.value = value[T]{node: p.builder.Var(name), name: s, size: p.newAtom(true)}
	p.symbols[name] = s
	return s
}

// declare makes name the next coordinate.
func (p *parser[T]) declare(pos int, name string) {
	s := p.symbols[name]
	switch {
	case s == nil:
		p.checkShadow(pos, name)
		s = p.newUnknown(pos, name)
	case s.let:
		p.fail(pos, "%s already names a let", glyph.Excerpt(name))
	case s.declared:
		p.fail(pos, "%s is declared twice", glyph.Excerpt(name))
	}
	s.declared = true
	p.declared = append(p.declared, s.text)
}

// checkShadow keeps pi from having two meanings in one text.
func (p *parser[T]) checkShadow(pos int, name string) {
	if p.namesPi && isPi(name) {
		p.fail(pos, "%s is declared after its use as the constant; declare it first", name)
	}
}

// unknowns returns the coordinates in order.
func (p *parser[T]) unknowns() []string {
	if p.declared != nil {
		return p.declared
	}
	var names []string
	for _, s := range p.used {
		names = append(names, s.text)
	}
	return names
}

func (p *parser[T]) failUndeclared(pos int, name string) {
	if parts := p.split(name, true); parts != nil {
		p.fail(pos, "%s is not declared; for a product, write %s", name, product(parts))
	}
	for _, other := range p.declared {
		if strings.EqualFold(name, other) {
			p.fail(pos, "%s is not declared, but %s is: names are case-sensitive", glyph.Excerpt(name), glyph.Excerpt(other))
		}
		if plainName(name) == plainName(other) {
			p.fail(pos, "%s is not declared, but %s is, which is spelled otherwise or in another alphabet", glyph.Excerpt(name), glyph.Excerpt(other))
		}
	}
	const listed = 8
	list := make([]string, 0, listed+1)
	for _, other := range p.declared[:min(len(p.declared), listed)] {
		list = append(list, glyph.Excerpt(other))
	}
	if len(p.declared) > listed {
		list = append(list, "...")
	}
	p.fail(pos, "%s is not declared among the unknowns (%s)", glyph.Excerpt(name), strings.Join(list, ", "))
}

// product spells out the names that split has found.
func product(parts []string) string {
	if isReserved(parts[0]) {
		return parts[0] + "(" + product(parts[1:]) + ")"
	}
	return strings.Join(parts, "*")
}

// longestSplit is the length of the longest name that is taken for a product.
const longestSplit = 24

// split returns two or more names that spell name, of which the first may be a
// function, or nil. With declared, only declared names count.
func (p *parser[T]) split(name string, declared bool) []string {
	if len(name) > longestSplit {
		return nil
	}
	var next [longestSplit + 1]int // where the first part of name[i:] ends, or 0
	for i := len(name) - 1; i >= 0; i-- {
		if isDigit(name, i) {
			continue
		}
		for j := i + 1; j <= len(name) && j-i < len(name) && next[i] == 0; j++ {
			if j < len(name) && next[j] == 0 {
				continue
			}
			part := name[i:j]
			if s := p.symbols[part]; s != nil && (s.declared || !declared) || isPi(part) || i == 0 && isReserved(part) {
				next[i] = j
			}
		}
	}
	var parts []string
	for i := 0; next[i] != 0; i = next[i] {
		parts = append(parts, name[i:next[i]])
	}
	return parts
}

// checkNames makes the checks that need every name of the text.
func (p *parser[T]) checkNames() {
	p.statement = -1
	if p.format == phcpackFormat { // whose header counts the unknowns, and where 2e+3 has one reading
		return
	}
	plain := map[string]*symbol[T]{}
	for _, s := range p.used {
		switch {
		case s.declared:
		case p.declared != nil:
			p.failUndeclared(s.pos, s.text)
		default:
			p.checkUndeclaredName(s)
			key := plainName(s.text)
			if key == s.text {
				continue
			}
			if other := cmp.Or(plain[key], p.symbols[key]); other != nil {
				p.fail(max(s.pos, other.pos), "%s and %s differ in spelling or alphabet but may be one unknown: spell it one way, or declare both with vars", glyph.Excerpt(s.text), glyph.Excerpt(other.text))
			}
			plain[key] = s
		}
	}
	p.checkExponents()
}

// checkUndeclaredName refuses a name that is unlikely to be meant as an unknown.
func (p *parser[T]) checkUndeclaredName(s *symbol[T]) {
	if slices.ContainsFunc([]string{"inf", "infinity", "oo", "nan"}, func(word string) bool { return isWord(s.text, word) }) {
		p.fail(s.pos, "%s is not a real number: leave out a bound that is infinite, or declare an unknown of that name with vars", s.text)
	}
	p.checkConnectiveName(s)
	p.checkMathematicaCall(s)
	if p.called[s.text] {
		p.fail(s.pos, "%s is used both as a function and as an unknown; give the unknown another name", s.text)
	}
	if parts := p.split(s.text, false); parts != nil {
		p.failNameOrProduct(s, parts)
	}
	if strings.Contains(s.text, "π") && !glyph.IsShort(s.text) {
		p.fail(s.pos, "%s may be one name or a product with π: write the *, or declare the unknowns with vars", glyph.Excerpt(s.text))
	}
}

// failNameOrProduct offers the likelier reading first. Capitals, as in ES beside E
// and S, are how chemists name a complex.
func (p *parser[T]) failNameOrProduct(s *symbol[T], parts []string) {
	const listed = 20
	names := p.unknowns()
	if len(names) > listed {
		names = append(names[:listed], "...")
	}
	asName := "start the text with the line 'vars " + glyph.Printable(strings.Join(names, ", ")) + "'"
	if len(asName) > 20*listed {
		asName = "declare the unknowns with vars"
	}
	if s.text == strings.ToLower(s.text) {
		p.fail(s.pos, "%s may be a product or one name: write %s, or %s", s.text, product(parts), asName)
	}
	p.fail(s.pos, "%s may be one name or a product: if it is one name, %s; if a product, write %s", s.text, asName, product(parts))
}

// plainLetter returns the usual character that r looks like.
func plainLetter(r rune) rune {
	const twins, usual = "аеорсухАВЕКМНОРСТХοΑΒΕΖΗΚΜΝΟΡΤΧµϕϵϑℎℓ", "aeopcyxABEKMHOPCTXoABEZHKMNOPTXμφεθhl"
	switch {
	case r < utf8.RuneSelf:
	case glyph.IsSubscript(r):
		return r - '₀' + '0'
	case '𝐀' <= r && r <= '𝚣': // the alphabets of mathematics, which come with text from a PDF
		return rune("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"[(r-'𝐀')%52])
	case strings.ContainsRune(twins, r):
		return []rune(usual)[slices.Index([]rune(twins), r)]
	}
	return r
}

// plainName returns x1 for each of x1, x_1, x[1], x₁ and 𝑥1. It joins each
// accent to its letter.
func plainName(name string) string {
	name = strings.Map(plainLetter, norm.NFC.String(name))
	if i := strings.IndexAny(name, "_["); i > 0 && isDigit(name, i+1) && !isDigit(name, i-1) {
		return name[:i] + strings.TrimSuffix(name[i+1:], "]")
	}
	return name
}
