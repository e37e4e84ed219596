package main

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// visible returns text with Go's escapes for whatever is not a printable character,
// so that a file's name or a flag cannot steer the terminal or forge a line.
func visible(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		character := text[:size]
		if !strconv.IsPrint(r) || r == utf8.RuneError && size == 1 {
			character = strings.Trim(strconv.Quote(character), `"`)
		}
		out.WriteString(character)
		text = text[size:]
	}
	return out.String()
}
