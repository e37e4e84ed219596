package smtlib

import (
	"strings"
	"unicode"
)

// A kind is a lexical class of the standard.
type kind uint8

const (
	listKind kind = iota
	symbolKind
	keywordKind
	numberKind
	stringKind
)

// An sexpr is a token, or a list in parentheses.
type sexpr struct {
	kind   kind
	quoted bool   // a symbol that stood between bars
	text   string // without bars or quotation marks
	items  []*sexpr
	at     position
}

// is reports whether e is the given reserved word. Between bars it is a plain name.
func (e *sexpr) is(word string) bool { return e.kind == symbolKind && !e.quoted && e.text == word }

// startsWith reports whether e is a list that starts with the given reserved word.
func (e *sexpr) startsWith(word string) bool { return len(e.items) > 0 && e.items[0].is(word) }

// String returns e as text that reads back the same. It does not recurse.
func (e *sexpr) String() string {
	var out strings.Builder
	spaced := false
	for pending := []*sexpr{e}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if next == nil { // stands for a closing parenthesis
			out.WriteByte(')')
			spaced = true
			continue
		}
		if spaced {
			out.WriteByte(' ')
		}
		spaced = next.kind != listKind
		switch {
		case next.kind == listKind:
			out.WriteByte('(')
			pending = append(pending, nil)
			for i := len(next.items) - 1; i >= 0; i-- {
				pending = append(pending, next.items[i])
			}
		case next.kind == stringKind:
			out.WriteString(quoteString(next.text))
		case next.quoted:
			out.WriteString("|" + next.text + "|")
		default:
			out.WriteString(next.text)
		}
	}
	return out.String()
}

// brief returns the start of e for a message: on one line, and unable to steer a terminal.
func (e *sexpr) brief() string {
	const most = 60
	text := []rune(e.String())
	if len(text) > most {
		text = append(text[:most], []rune("...")...)
	}
	for i, r := range text {
		if !unicode.IsPrint(r) {
			text[i] = unicode.ReplacementChar
		}
	}
	return string(text)
}

func quoteString(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// list returns the items in parentheses.
func list(items ...string) string { return "(" + strings.Join(items, " ") + ")" }
