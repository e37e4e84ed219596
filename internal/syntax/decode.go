package syntax

import (
	"strings"
	"unicode/utf16"
)

// decode returns text as UTF-8 with "\n" for each line end. It knows UTF-16 and
// UTF-32 by a byte-order mark, or by the zero bytes of a first character below
// U+0100. Bytes of other code pages stay, so that comments may hold them.
func decode(text string) (string, *Error) {
	if width, bigEndian := codeUnit(text); width > 1 {
		if len(text)%width != 0 {
			return "", &Error{Message: "the text is UTF-16 or UTF-32 but ends in the middle of a character; save it again, as UTF-8"}
		}
		text = widen(text, width, bigEndian)
	}
	text = strings.TrimPrefix(text, "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	for _, end := range [...]string{"\r\n", "\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text, nil
}

// Decode is decode for the readers of other formats.
func Decode(text string) (string, error) {
	text, refusal := decode(text)
	if refusal != nil {
		return "", refusal
	}
	return text, nil
}

// codeUnit returns the size in bytes and the byte order of the units of text.
func codeUnit(text string) (width int, bigEndian bool) {
	switch {
	case len(text) < 2:
		return 1, false
	case strings.HasPrefix(text, "\x00\x00"):
		return 4, true
	case strings.HasPrefix(text[2:], "\x00\x00"):
		return 4, false
	case strings.HasPrefix(text, "\xfe\xff") || text[0] == 0:
		return 2, true
	case strings.HasPrefix(text, "\xff\xfe") || text[1] == 0:
		return 2, false
	}
	return 1, false
}

// widen converts UTF-16 or UTF-32 to UTF-8.
func widen(text string, width int, bigEndian bool) string {
	unit := func(at int) (r rune) {
		for i := range width {
			if !bigEndian {
				i = width - 1 - i
			}
			r = r<<8 | rune(text[at+i])
		}
		return r
	}
	var out strings.Builder
	out.Grow(len(text) / width)
	for at := 0; at < len(text); at += width {
		r := unit(at)
		if utf16.IsSurrogate(r) && at+width < len(text) && utf16.IsSurrogate(unit(at+width)) {
			at += width
			r = utf16.DecodeRune(r, unit(at))
		}
		out.WriteRune(r)
	}
	return out.String()
}
