package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// An Error says where and why a text was refused.
type Error struct {
	File    string // the name of the input, if it has one
	Line    int    // counted from 1; 0 if the fault has no one place
	Column  int    // in characters, counted from 1
	Message string // the cause and, where there is one, the fix
	Excerpt string // the line, shortened if long, above a line with a caret
	Limit   string // the name of the limit that was passed, or "" for bad syntax
}

// Error returns one line: file:line:column: message.
func (e *Error) Error() string {
	place := glyph.Printable(e.File)
	if e.Line > 0 {
		place = strings.TrimPrefix(fmt.Sprintf("%s:%d:%d", place, e.Line, e.Column), ":")
	}
	if place == "" {
		return e.Message
	}
	return place + ": " + e.Message
}

// excerptReach is how many characters an excerpt shows on each side of the caret.
const excerptReach = 50

// errorAt returns an Error for the byte at offset pos of text.
func errorAt(text string, pos int, message string) *Error {
	start, end := lineAround(text, pos)
	column := utf8.RuneCountInString(text[start:pos])
	from, to := pos, pos
	for range excerptReach {
		_, before := utf8.DecodeLastRuneInString(text[start:from])
		_, after := utf8.DecodeRuneInString(text[to:end])
		from, to = from-before, to+after
	}
	left, right := glyph.Printable(text[from:pos]), glyph.Printable(text[pos:to])
	if from > start {
		left = "..." + left
	}
	if to < end {
		right += "..."
	}
	return &Error{
		Line:    1 + strings.Count(text[:start], "\n"),
		Column:  1 + column,
		Message: message,
		Excerpt: left + right + "\n" + strings.Repeat(" ", utf8.RuneCountInString(left)) + "^",
	}
}

// lineAround returns the bounds of the line that holds offset pos.
func lineAround(text string, pos int) (start, end int) {
	start = strings.LastIndexByte(text[:pos], '\n') + 1
	if n := strings.IndexByte(text[pos:], '\n'); n >= 0 {
		return start, pos + n
	}
	return start, len(text)
}
