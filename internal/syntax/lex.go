package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

type kind uint8

const (
	tokEnd kind = iota
	tokNewline
	tokInvalid // a character that has no meaning; an error only if the parser reaches it
	tokNumber
	tokName
	tokSuperscript
	tokPlus
	tokMinus
	tokTimes
	tokDivide
	tokPower
	tokOpen
	tokClose
	tokOpenSquare
	tokCloseSquare
	tokComma
	tokSemicolon
	tokAnd // the signs ∧, ∨, ¬ and ⇒; the words are tokNames
	tokOr
	tokNot
	tokImplies
	tokIn // the sign ∈; the word is a tokName
	tokEqual
	tokNotEqual
	tokLess
	tokLessEqual
	tokGreater
	tokGreaterEqual
)

// A token is the text from offset pos up to end.
type token struct {
	kind     kind
	pos, end int
}

// asciiKind has the tokens of one character; other entries are zero.
var asciiKind = [utf8.RuneSelf]kind{
	'\n': tokNewline, '+': tokPlus, '-': tokMinus, '*': tokTimes, '/': tokDivide, '^': tokPower,
	'(': tokOpen, ')': tokClose, '[': tokOpenSquare, ']': tokCloseSquare, ',': tokComma, ';': tokSemicolon,
	'=': tokEqual, '<': tokLess, '>': tokGreater,
}

// scan returns the first token of text at or after offset pos.
func scan(text string, pos int) token {
	for pos < len(text) {
		r, n := rune(text[pos]), 1
		if r >= utf8.RuneSelf {
			r, n = utf8.DecodeRuneInString(text[pos:])
		}
		switch {
		case glyph.IsSpace(r):
			pos += n
		case r < utf8.RuneSelf && asciiKind[r] != 0:
			if pos+1 < len(text) {
				if k := pairKind(text[pos], text[pos+1]); k != 0 {
					return token{k, pos, pos + 2}
				}
			}
			return token{asciiKind[r], pos, pos + 1}
		case isDigit(text, pos) || r == '.' && isDigit(text, pos+1):
			return token{tokNumber, pos, scanNumber(text, pos)}
		case glyph.IsLetter(r):
			return token{tokName, pos, scanName(text, pos)}
		case r == '#':
			_, length := lineAround(text[pos:], 0)
			pos += length
		case strings.HasPrefix(text[pos:], "\\\n"):
			pos += 2
		case strings.HasPrefix(text[pos:], "!="):
			return token{tokNotEqual, pos, pos + 2}
		case glyph.Superscript(r) != 0:
			return token{tokSuperscript, pos, pos + len(glyph.LeadingSuperscript(text[pos:]))}
		default:
			return token{symbolKind(r), pos, pos + n}
		}
	}
	return token{tokEnd, len(text), len(text)}
}

// pairKind returns the kind of a token of two characters, or zero.
func pairKind(a, b byte) kind {
	switch {
	case a == '*' && b == '*':
		return tokPower
	case a == '=' && b == '=':
		return tokEqual
	case a == '<' && b == '>':
		return tokNotEqual
	case a == '<' && b == '=':
		return tokLessEqual
	case a == '>' && b == '=':
		return tokGreaterEqual
	case a == '=' && (b == '<' || b == '>'), a == '/' && (b == '/' || b == '*' || b == '='):
		return tokInvalid
	}
	return 0
}

// symbolKinds has the kind of each spelling that glyph.Operator returns.
var symbolKinds = map[string]kind{
	"": tokInvalid, "-": tokMinus, "*": tokTimes, "/": tokDivide, "<=": tokLessEqual, ">=": tokGreaterEqual, "!=": tokNotEqual,
	"in": tokIn, "and": tokAnd, "or": tokOr, "not": tokNot, "implies": tokImplies,
}

func symbolKind(r rune) kind { return symbolKinds[glyph.Operator(r)] }

func isDigit(text string, pos int) bool { return pos < len(text) && text[pos]-'0' < 10 }

func skipDigits(text string, pos int) int {
	for isDigit(text, pos) {
		pos++
	}
	return pos
}

// scanNumber returns the end of the decimal number at pos.
func scanNumber(text string, pos int) int {
	pos = skipDigits(text, pos)
	if pos < len(text) && text[pos] == '.' {
		pos = skipDigits(text, pos+1)
	}
	if pos < len(text) && text[pos]|0x20 == 'e' {
		if digits := skipSign(text, pos+1); isDigit(text, digits) {
			return skipDigits(text, digits)
		}
	}
	return pos
}

// skipSign returns the offset after a plus or minus sign at pos, or pos.
func skipSign(text string, pos int) int {
	r, n := utf8.DecodeRuneInString(text[pos:])
	if r == '+' || r == '-' || symbolKind(r) == tokMinus {
		return pos + n
	}
	return pos
}

// scanName returns the end of the name at pos, with its indices as in a[1,2].
func scanName(text string, pos int) int {
	start := pos
	for pos < len(text) {
		r, n := rune(text[pos]), 1
		if r >= utf8.RuneSelf {
			r, n = utf8.DecodeRuneInString(text[pos:])
		}
		if !glyph.InName(r) {
			break
		}
		pos += n
	}
	for pos < len(text) && text[pos] == '[' && !isWord(text[start:pos], "in") {
		end := scanIndex(text, pos)
		if end == pos {
			break
		}
		pos = end
	}
	return pos
}

// scanIndex returns the end of the list of whole numbers in square brackets at
// pos, or pos if there is none.
func scanIndex(text string, pos int) int {
	for rest := text[pos+1:]; ; rest = rest[1:] {
		rest = strings.TrimLeftFunc(rest, glyph.IsSpace)
		digits := skipDigits(rest, 0)
		rest = strings.TrimLeftFunc(rest[digits:], glyph.IsSpace)
		switch {
		case digits > 0 && strings.HasPrefix(rest, "]"):
			return len(text) - len(rest) + 1
		case digits == 0 || !strings.HasPrefix(rest, ","):
			return pos
		}
	}
}

// isWord reports whether s is the ASCII word in any case.
func isWord(s, word string) bool { return len(s) == len(word) && strings.EqualFold(s, word) }

// IsName reports whether s is read back as the one name s.
func IsName(s string) bool {
	return scan(s, 0) == token{tokName, 0, len(s)} && !strings.ContainsFunc(s, glyph.IsSpace)
}

// whyInvalid explains the tokInvalid whose text is s.
func whyInvalid(s string) string {
	r, n := utf8.DecodeRuneInString(s)
	if r == utf8.RuneError && n == 1 {
		return fmt.Sprintf("the byte 0x%02X is not UTF-8, and other code pages are read only in comments; save the file as UTF-8", s[0])
	}
	fix := ""
	switch s {
	case "=<":
		fix = "write <="
	case "=>":
		fix = "write >= for a relation, or implies between two"
	case "!":
		fix = "\"is not equal to\" is written !=, and there is no factorial"
	case "'", "′":
		fix = "write a derivative out; for a steady state, set it to 0"
	case "±":
		fix = "write 2 ± 0.1 as [1.9, 2.1] for a tolerance, and join two cases with or"
	case "/=", "~":
		fix = "\"is not equal to\" is written !="
	case "//", "/*", "%":
		fix = "a comment starts with #"
	case "{", "}":
		fix = "group with round brackets, and list relations without braces"
	case ":":
		fix = "name an expression with let NAME = ..., and start a title or label with #"
	case "√":
		fix = "write sqrt(...)"
	case "|":
		fix = "write |x| as abs(x), and join alternatives with or"
	case "&":
		fix = "join relations with and, or separate them with a comma"
	case "∞":
		fix = "leave out a bound that is infinite"
	case ".":
		fix = "a decimal point needs a digit beside it"
	case "\x1b":
		fix = "this starts a terminal's colour code; save the text without colours"
	case "\x00":
		fix = "the input is not text, or is UTF-16 without a byte-order mark"
	}
	switch {
	case fix != "":
		return fmt.Sprintf("unexpected %q: %s", s, fix)
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("unexpected character %q (%U)", s, r)
	}
	return fmt.Sprintf("unexpected character %q", s)
}
