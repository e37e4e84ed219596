package pasted

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/pattern"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

type tokenKind uint8

const (
	tokEnd tokenKind = iota
	tokNewline
	tokNumber
	tokName
	tokString
	tokRaised // an exponent in raised digits
	tokSymbol // an operator, a bracket, or any other character
	tokRemark // a remark or a continuation, which only tells the language
)

// A token is the text from offset pos up to end.
type token struct {
	kind     tokenKind
	text     string // in its usual spelling; of a string, without the quotes
	pos, end int
}

// is reports whether t is one of the given symbols or words.
func (t token) is(texts ...string) bool {
	return (t.kind == tokSymbol || t.kind == tokName) && slices.Contains(texts, t.text)
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (t token) nesting() int {
	switch {
	case t.is("(", "[", "{"):
		return 1
	case t.is(")", "]", "}"):
		return -1
	}
	return 0
}

func (t token) endsOperand() bool {
	return t.kind == tokName || t.kind == tokNumber || t.kind == tokRaised || t.nesting() < 0
}

// awaitsOperand reports whether a statement goes on if its line ends in t.
func (t token) awaitsOperand() bool {
	return t.is("+", "-", "*", "/", "^", "**", ".*", "./", ".^", "=", ":=", "->", "/.", "&&", "||", "&", "|", "and", "or", "implies") ||
		t.is(relationSymbols...)
}

// longSymbols are the symbols of several characters, the longest first.
var longSymbols = []string{
	"**", "==", "!=", "~=", "<>", "<=", ">=", "&&", "||", "->", ":=", "//", "/.", "..", ".*", "./", ".^", ".'", "+=", "-=", "*=", "/=", "::",
}

// namedCharacters are those that Mathematica copies as \[Name].
var namedCharacters = func() map[string]string {
	named := map[string]string{
		"Equal": "==", "NotEqual": "!=", "LessEqual": "<=", "GreaterEqual": ">=", "Element": "in", "Rule": "->",
		"And": "and", "Or": "or", "Not": "not", "Times": "*", "Degree": "°", "ExponentialE": "ℯ", "Infinity": "Infinity",
		"CurlyPhi": "φ", "CurlyEpsilon": "ε", "Phi": "ϕ", "Epsilon": "ϵ",
	}
	const greek = "Alpha α Beta β Gamma γ Delta δ Zeta ζ Eta η Theta θ Iota ι Kappa κ Lambda λ Mu μ Nu ν Xi ξ Pi π " +
		"Rho ρ Sigma σ Tau τ Upsilon υ Chi χ Psi ψ Omega ω"
	for pair := range slices.Chunk(strings.Fields(greek), 2) {
		named[pair[0]], named["Capital"+pair[0]] = pair[1], strings.ToUpper(pair[1])
	}
	return named
}()

var (
	namedCharacter = pattern.New(`^\\\[([A-Za-z]{1,20})\]`)
	// proseRemark matches two words, or one long word that ends the line.
	proseRemark = pattern.New(`^%+ *(\pL+ +\pL{2}|\pL{2,} +[\pL\pN]|\pL{4,}\.? *$)`)
)

// A lexer splits a text into tokens. It refuses nothing: a character with no
// meaning is a symbol, and a fault only in a statement that is needed.
type lexer struct {
	text     string
	pos      int
	language language
	tokens   []token
}

// lex returns the tokens of text from offset pos on. The last is a tokEnd.
func lex(text string, pos int, lang language) []token {
	l := lexer{text: text, pos: pos, language: lang}
	for l.pos < len(text) {
		l.scan()
	}
	l.emit(tokEnd, "", 0)
	return l.tokens
}

// emit adds a token for the next length bytes.
func (l *lexer) emit(kind tokenKind, text string, length int) {
	l.tokens = append(l.tokens, token{kind, text, l.pos, l.pos + length})
	l.pos += length
}

// last returns the token before, which at the start is the end of a line.
func (l *lexer) last() token {
	if len(l.tokens) == 0 {
		return token{kind: tokNewline}
	}
	return l.tokens[len(l.tokens)-1]
}

func (l *lexer) scan() {
	rest := l.text[l.pos:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case glyph.IsSpace(r):
		l.pos += size
	case r == '\n':
		l.emit(tokNewline, "\n", 1)
	case isDigit(rest, 0) || r == '.' && isDigit(rest, 1):
		l.scanNumber(rest)
	case glyph.IsLetter(r) || letterAt(rest) != "":
		l.scanName(rest)
	case glyph.Superscript(r) != 0:
		raised := glyph.LeadingSuperscript(rest)
		l.emit(tokRaised, strings.Map(glyph.Superscript, raised), len(raised))
	case glyph.Operator(r) != "":
		l.emit(tokSymbol, glyph.Operator(r), size)
	case l.scanRemark(rest), l.scanString(rest):
	default:
		l.scanSymbol(rest, size)
	}
}

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

// skipDigits also skips an underscore between digits, as in 1_000.
func skipDigits(text string, i int) int {
	for isDigit(text, i) || i > 0 && isDigit(text, i-1) && strings.HasPrefix(text[i:], "_") && isDigit(text, i+1) {
		i++
	}
	return i
}

// skipExponent returns the offset after a whole number with any sign at i, or 0.
func skipExponent(text string, i int) int {
	if strings.HasPrefix(text[i:], "-") || strings.HasPrefix(text[i:], "+") {
		i++
	}
	if !isDigit(text, i) {
		return 0
	}
	return skipDigits(text, i)
}

// scanNumber keeps the exponent's mark, e or *^, and drops Mathematica's mark of
// precision, as in 1.5`20.
func (l *lexer) scanNumber(rest string) {
	n := skipDigits(rest, 0)
	if strings.HasPrefix(rest[n:], ".") && !strings.HasPrefix(rest[n:], "..") {
		n = skipDigits(rest, n+1)
	}
	number := rest[:n]
	if strings.HasPrefix(rest[n:], "`") && l.language == mathematica {
		n = len(rest) - len(strings.TrimLeft(rest[n:], "`.0123456789"))
	}
	for _, mark := range []string{"e", "E", "*^"} {
		if !strings.HasPrefix(rest[n:], mark) {
			continue
		}
		if end := skipExponent(rest, n+len(mark)); end > 0 {
			number, n = number+rest[n:end], end
			break
		}
	}
	l.emit(tokNumber, strings.ReplaceAll(number, "_", ""), n)
}

// namedAt returns what the named character at the start of text stands for.
func namedAt(text string) string {
	if !strings.HasPrefix(text, `\[`) {
		return ""
	}
	if match := namedCharacter().FindStringSubmatch(text); match != nil {
		return namedCharacters[match[1]]
	}
	return ""
}

// letterAt is namedAt for Greek letters.
func letterAt(text string) string {
	named := namedAt(text)
	if r, _ := utf8.DecodeRuneInString(named); named != "" && r >= utf8.RuneSelf && glyph.IsLetter(r) {
		return named
	}
	return ""
}

func (l *lexer) scanName(rest string) {
	var name strings.Builder
	n := 0
	for n < len(rest) {
		r, size := utf8.DecodeRuneInString(rest[n:])
		if letter := letterAt(rest[n:]); letter != "" {
			name.WriteString(letter)
			n += strings.Index(rest[n:], "]") + 1
		} else if glyph.InName(r) || l.language == julia && strings.HasPrefix(rest[n:], "!") && !strings.HasPrefix(rest[n:], "!=") {
			name.WriteRune(r)
			n += size
		} else {
			break
		}
	}
	l.emit(tokName, name.String(), n)
}

func (l *lexer) scanSymbol(rest string, size int) {
	if named := namedAt(rest); named != "" {
		kind := tokSymbol
		if named == "Infinity" {
			kind = tokName
		}
		l.emit(kind, named, strings.Index(rest, "]")+1)
		return
	}
	for _, symbol := range longSymbols {
		if strings.HasPrefix(rest, symbol) && (symbol != "/." || !isDigit(rest, 2)) {
			size = len(symbol)
			break
		}
	}
	l.emit(tokSymbol, rest[:size], size)
}

// lineLength returns the length of the first line of text, without its end.
func lineLength(text string) int {
	if n := strings.IndexByte(text, '\n'); n >= 0 {
		return n
	}
	return len(text)
}

// blockLength returns the length of the remark that text starts with, between
// marks that nest. One that is never closed has the length 0.
func blockLength(text, open, shut string) int {
	for i, depth := 0, 0; i < len(text); {
		switch {
		case strings.HasPrefix(text[i:], open):
			i, depth = i+len(open), depth+1
		case strings.HasPrefix(text[i:], shut):
			i, depth = i+len(shut), depth-1
		default:
			i++
		}
		if depth == 0 {
			return i
		}
	}
	return 0
}

// scanRemark reports whether a remark or a continuation comes next, and reads it.
func (l *lexer) scanRemark(rest string) bool {
	switch {
	case strings.HasPrefix(rest, "(*") && l.language != python && (l.last().kind != tokName || l.last().end != l.pos):
		l.scanBlock(rest, "(*", "*)")
	case strings.HasPrefix(rest, "#=") && l.language == julia && !strings.HasPrefix(rest, "#=="):
		l.scanBlock(rest, "#=", "=#")
	case strings.HasPrefix(rest, "%{\n"):
		l.scanBlock(rest, "%{", "%}")
	case rest[0] == '#':
		l.pos += lineLength(rest)
	case rest[0] == '%' && l.atPercentRemark(rest):
		l.emit(tokRemark, "%", lineLength(rest))
	case strings.HasPrefix(rest, "\\\n"):
		l.pos += 2
	case strings.HasPrefix(rest, "...") && (l.language == matlab || strings.HasPrefix(strings.TrimLeft(rest[3:], " \t"), "\n")):
		l.emit(tokRemark, "...", min(lineLength(rest)+1, len(rest)))
	default:
		return false
	}
	return true
}

// scanBlock makes a remark that is never closed an opening bracket, which no
// later one closes.
func (l *lexer) scanBlock(rest, open, shut string) {
	if n := blockLength(rest, open, shut); n > 0 {
		l.emit(tokRemark, open, n)
	} else {
		l.emit(tokSymbol, "(", len(rest))
	}
}

// atPercentRemark tells a remark from a remainder and from a percentage.
func (l *lexer) atPercentRemark(rest string) bool {
	last := l.last()
	startsStatement := last.kind == tokNewline || last.is(";")
	switch l.language {
	case matlab:
		return last.kind != tokNumber || last.end < l.pos
	case python: // a command to IPython
		return startsStatement && len(rest) > 1 && glyph.IsLetter(rune(rest[1]))
	case unsure:
		const reach = 80 // so that a line full of % is not read again for each
		start := rest[:lineLength(rest[:min(len(rest), reach)])]
		return startsStatement || last.end < l.pos && proseRemark().MatchString(start) && !strings.HasPrefix(start, "% of ")
	}
	return false
}

// scanString reports whether a string comes next, and reads it. A ' that touches
// an operand transposes it, unless that is one of Python's prefixes.
func (l *lexer) scanString(rest string) bool {
	quote := rest[:1]
	if quote != `"` && quote != "'" {
		return false
	}
	last := l.last()
	touches := last.endsOperand() && last.end == l.pos
	prefixed := touches && last.is("r", "f") && l.language == python
	if touches && !prefixed && quote == "'" {
		return false
	}
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(rest, triple) {
		quote = triple
	}
	content, _, closed := strings.Cut(rest[len(quote):], quote)
	if !closed || len(quote) == 1 && strings.Contains(content, "\n") {
		return false
	}
	if prefixed {
		l.tokens = l.tokens[:len(l.tokens)-1]
	}
	l.emit(tokString, content, len(content)+2*len(quote))
	return true
}
