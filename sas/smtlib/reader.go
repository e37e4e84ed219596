package smtlib

import (
	"bufio"
	"context"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/syntax"
)

// A reader cuts a stream into commands. It asks for no byte beyond a command's
// closing parenthesis, so the other end of a pipe may wait for the response.
type reader struct {
	in       *bufio.Reader
	maxBytes int // for one command
	taken    int // bytes of the current command
	at       position
	afterCR  bool
	scratch  []byte
}

// A heedfulReader fails once its context has ended, since one command may be very long.
type heedfulReader struct {
	ctx context.Context
	in  io.Reader
}

func (r heedfulReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.in.Read(p)
}

// errTooLong ends the script, since there is no telling where the next command starts.
var errTooLong = errors.New("the command is longer than the limit on bytes")

func newReader(in io.Reader, maxBytes int) (*reader, error) {
	r := &reader{in: bufio.NewReaderSize(in, 1<<16), maxBytes: maxBytes, at: position{1, 1}}
	start, err := r.in.Peek(2)
	if errors.Is(err, io.EOF) {
		return r, nil
	}
	if err != nil {
		return nil, err
	}
	if start[0] != 0 && start[1] != 0 && start[0] < 0xfe {
		return r, nil
	}
	// UTF-16 and UTF-32 come from editors and not from pipes, so they are read whole.
	var wide strings.Builder
	if _, err := io.CopyN(&wide, r.in, int64(maxBytes)); !errors.Is(err, io.EOF) {
		if err == nil {
			err = unsupported(r.at, "the script is longer than the limit of %d bytes", maxBytes)
		}
		return nil, err
	}
	text, err := syntax.Decode(wide.String())
	if err != nil {
		return nil, mistake(r.at, "%v", err)
	}
	r.in = bufio.NewReader(strings.NewReader(text))
	return r, nil
}

// peek returns the next character. A byte of another code page counts as one.
func (r *reader) peek() (rune, error) {
	c, _, err := r.in.ReadRune()
	if err != nil {
		return 0, err
	}
	return c, r.in.UnreadRune()
}

// take consumes the character that peek returned, and appends its bytes to text.
func (r *reader) take(text []byte) ([]byte, error) {
	c, size, err := r.in.ReadRune()
	if err != nil {
		return nil, err
	}
	if r.taken += size; r.taken > r.maxBytes {
		return nil, errTooLong
	}
	switch {
	case c == '\n' && r.afterCR:
	case c == '\n' || c == '\r':
		r.at = position{r.at.line + 1, 1}
	default:
		r.at.column++
	}
	r.afterCR = c == '\r'
	if c != utf8.RuneError || size > 1 {
		return utf8.AppendRune(text, c), nil
	}
	if err := r.in.UnreadRune(); err != nil {
		return nil, err
	}
	raw, err := r.in.ReadByte()
	return append(text, raw), err
}

// takeWhile consumes and returns characters as long as they are accepted.
func (r *reader) takeWhile(accept func(rune) bool) (string, error) {
	text := r.scratch[:0]
	defer func() { r.scratch = text }()
	for {
		text = r.takePlain(text, accept)
		c, err := r.peek()
		if errors.Is(err, io.EOF) || err == nil && !accept(c) {
			return string(text), nil
		}
		if err == nil {
			text, err = r.take(text)
		}
		if err != nil {
			return "", err
		}
	}
}

// takePlain is a fast start for takeWhile: it takes printable ASCII that has arrived
// already, within the limit on bytes, and appends it to text.
func (r *reader) takePlain(text []byte, accept func(rune) bool) []byte {
	arrived, _ := r.in.Peek(max(0, min(r.in.Buffered(), r.maxBytes-r.taken))) // no more than it holds
	n := 0
	for n < len(arrived) && ' ' <= arrived[n] && arrived[n] <= '~' && accept(rune(arrived[n])) {
		n++
	}
	text = append(text, arrived[:n]...)
	_, _ = r.in.Discard(n)
	r.taken, r.at.column, r.afterCR = r.taken+n, r.at.column+n, r.afterCR && n == 0
	return text
}

// isBlank accepts the byte-order mark and the end-of-file mark of DOS too.
func isBlank(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' || c == '\x1a' }

func isInWord(c rune) bool {
	return c != '(' && c != ')' && c != '|' && c != '"' && c != ';' && !isBlank(c)
}

// skipBlanks passes spaces and comments, and returns the character after them.
func (r *reader) skipBlanks() (rune, error) {
	for {
		if _, err := r.takeWhile(isBlank); err != nil {
			return 0, err
		}
		c, err := r.peek()
		if err != nil || c != ';' {
			return c, err
		}
		if _, err := r.takeWhile(func(c rune) bool { return c != '\n' && c != '\r' }); err != nil {
			return 0, err
		}
	}
}

// next returns the next expression, or io.EOF if there is none. It does not recurse.
func (r *reader) next() (*sexpr, error) {
	r.taken = 0
	var open []*sexpr
	for {
		c, err := r.skipBlanks()
		if errors.Is(err, io.EOF) && len(open) > 0 {
			return nil, mistake(open[0].at, "this parenthesis is never closed")
		}
		if err != nil {
			return nil, err
		}
		e := &sexpr{at: r.at}
		if c == '(' || c == ')' {
			_, err = r.take(nil)
		} else {
			err = r.token(c, e)
		}
		switch {
		case err != nil:
			return nil, err
		case c == '(':
			open = append(open, e)
			continue
		case c == ')' && len(open) == 0:
			return nil, mistake(e.at, "this parenthesis closes nothing")
		case c == ')':
			e, open = open[len(open)-1], open[:len(open)-1]
		}
		if len(open) == 0 {
			return e, nil
		}
		parent := open[len(open)-1]
		parent.items = append(parent.items, e)
	}
}

// token reads into e the token that starts with c.
func (r *reader) token(c rune, e *sexpr) (err error) {
	switch c {
	case '|':
		e.kind, e.quoted = symbolKind, true
		e.text, err = r.enclosed(c)
		return err
	case '"':
		e.kind = stringKind
		e.text, err = r.stringLiteral()
		return err
	case ':':
		e.kind = keywordKind
	case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		e.kind = numberKind
	default:
		e.kind = symbolKind
	}
	e.text, err = r.takeWhile(isInWord)
	return err
}

// enclosed reads a mark, the text after it, and the mark again.
func (r *reader) enclosed(mark rune) (string, error) {
	start := r.at
	if _, err := r.take(nil); err != nil {
		return "", err
	}
	text, err := r.takeWhile(func(c rune) bool { return c != mark })
	if err == nil {
		_, err = r.take(nil)
	}
	if errors.Is(err, io.EOF) {
		err = mistake(start, "this %c is never closed", mark)
	}
	return text, err
}

// stringLiteral reads a string, in which two quotation marks stand for one.
func (r *reader) stringLiteral() (string, error) {
	var parts []string
	for {
		part, err := r.enclosed('"')
		if err != nil {
			return "", err
		}
		parts = append(parts, part)
		if c, err := r.peek(); err != nil || c != '"' {
			return strings.Join(parts, `"`), nil
		}
	}
}
