package syntax

import (
	"errors"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
	"github.com/rootbox/rootbox/internal/syntax/pasted"
)

func isFunction(name string) bool {
	_, ok := findCallee(name)
	return ok
}

// readPasted reads a text that the core grammar has refused as the notation of
// another program. If it bears no mark of one, the first refusal stands.
func readPasted[T any](text string, b Builder[T], limits Limits, first *Error) (System[T], error) {
	text, refusal := decode(text)
	if refusal != nil {
		return System[T]{}, refusal
	}
	translation, failure := pasted.Translate(text, pasted.Options{MaxDepth: limits.Filled().Depth, IsFunction: isFunction, IsName: IsName})
	switch {
	case failure != nil:
		refusal := errorAt(text, failure.Pos, failure.Message)
		if failure.TooLarge {
			refusal.Limit = "Depth"
		}
		return System[T]{}, refusal
	case translation == nil:
		return System[T]{}, first
	}
	limits.Bytes = len(translation.Text) // the limit is on what the user wrote
	system, _, err := readCore(translation.Text, "", b, limits)
	if inner, ok := errors.AsType[*Error](err); ok {
		refusal := errorAt(text, translation.Origin(offsetOf(translation.Text, inner.Line, inner.Column)), inner.Message)
		refusal.Limit = inner.Limit
		return System[T]{}, refusal
	}
	system.Vars = translation.Unknowns
	return system, err
}

// offsetOf returns the offset in text of a line and column, which count from 1.
func offsetOf(text string, line, column int) int {
	start := 0
	for range line - 1 {
		start += strings.IndexByte(text[start:], '\n') + 1
	}
	for i := range text[start:] {
		if column--; column <= 0 {
			return start + i
		}
	}
	return len(text)
}

// checkMathematicaCall refuses an undeclared name such as Sqrt[3], so that the
// text is read again as Mathematica's.
func (p *parser[T]) checkMathematicaCall(s *symbol[T]) {
	if pasted.IsMathematicaNumber(s.text, isFunction) {
		p.fail(s.pos, "%s may be a call or an unknown with an index: write the call with round brackets, or declare the unknowns with vars", glyph.Excerpt(s.text))
	}
}
