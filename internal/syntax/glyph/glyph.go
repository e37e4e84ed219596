// Package glyph says what part a character plays in the text of a system, for
// the core grammar and for pasted notation alike.
package glyph

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsSpace reports whether r is blank and does not end a line.
func IsSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r == '\t' || r == '\f' || r == '\v'
	}
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u2060'
}

// IsLetter reports whether r may start a name. It leaves out modifier letters,
// so that the raised n of xⁿ is refused rather than read as part of a name.
func IsLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z'
	}
	return unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r)
}

// IsSubscript reports whether r is a lowered digit.
func IsSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// InName reports whether r may follow the first letter of a name.
func InName(r rune) bool {
	if r < utf8.RuneSelf {
		return IsLetter(r) || '0' <= r && r <= '9'
	}
	return IsLetter(r) || IsSubscript(r) || unicode.In(r, unicode.Mn, unicode.Nd)
}

// IsShort reports whether name is one letter with at most an index: an unknown
// as papers write it, and not a word of prose.
func IsShort(name string) bool {
	_, n := utf8.DecodeRuneInString(name)
	r, _ := utf8.DecodeRuneInString(name[n:])
	return n == len(name) || '0' <= r && r <= '9' || r == '_' || r == '[' || IsSubscript(r)
}

// Superscript returns the ASCII form of a raised digit or sign, or zero.
func Superscript(r rune) rune {
	switch r {
	case '⁰', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹':
		return r - '⁰' + '0'
	case '¹':
		return '1'
	case '²', '³':
		return r - '²' + '2'
	case '⁺':
		return '+'
	case '⁻':
		return '-'
	}
	return 0
}

// LeadingSuperscript returns the raised digits and signs that text starts with.
func LeadingSuperscript(text string) string {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return Superscript(r) != 0 })
	return text[:len(text)-len(rest)]
}

// Operator returns the ASCII spelling of a mathematical sign, or "".
func Operator(r rune) string {
	switch r {
	case '−', '–', '‐', '‑':
		return "-"
	case '×', '·', '⋅', '∙', '∗':
		return "*"
	case '÷', '∕':
		return "/"
	case '≤', '⩽', '≦':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '≠':
		return "!="
	case '∈':
		return "in"
	case '∧':
		return "and"
	case '∨':
		return "or"
	case '¬':
		return "not"
	case '⇒', '⟹':
		return "implies"
	}
	return ""
}

// Printable keeps untrusted text from steering the terminal that shows it.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case IsSpace(r), r == '\n':
			return ' '
		case !unicode.IsPrint(r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// Excerpt returns s as a message quotes it: printable, and cut off if it is long.
func Excerpt(s string) string {
	const most = 40
	count := 0
	for i := range s {
		if count++; count > most {
			return Printable(s[:i]) + "..."
		}
	}
	return Printable(s)
}
