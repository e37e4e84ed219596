package sas

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// appendQuoted appends s as a JSON string, with an escape for each character that
// is not printable. JSON has none for a byte that is not UTF-8, so a text with such
// a byte is first quoted as the .sas format would quote it.
func appendQuoted(out []byte, s string) []byte {
	if needsGoQuotes(s) {
		s = strconv.Quote(s)
	}
	out = append(out, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case strconv.IsPrint(r):
			out = utf8.AppendRune(out, r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				out = fmt.Appendf(out, `\u%04x`, unit)
			}
		}
	}
	return append(out, '"')
}

// withoutGoQuotes returns the text of which appendQuoted has made the JSON string s.
func withoutGoQuotes(s string) string {
	if inner, err := strconv.Unquote(s); err == nil && needsGoQuotes(s) {
		return inner
	}
	return s
}

// needsGoQuotes reports whether s is not UTF-8, or is what quoting makes of a text
// that needs it. Quoting those too keeps all texts apart.
func needsGoQuotes(s string) bool {
	for utf8.ValidString(s) {
		if !strings.HasPrefix(s, `"`) {
			return false
		}
		inner, err := strconv.Unquote(s)
		if err != nil || strconv.Quote(inner) != s {
			return false
		}
		s = inner
	}
	return true
}
