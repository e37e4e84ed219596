package syntax

import (
	"strings"

	"github.com/rootbox/rootbox/internal/pattern"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

var (
	latexMark = pattern.New(`\\[A-Za-z]{2}|[\^_]\{|^\s*\$.*\$`)
	// latexRewrites turn the commonest commands into the .sas format. A group is
	// rewritten once it holds no other, so they are applied until nothing changes.
	latexRewrites = []struct {
		command pattern.Regexp
		plain   string
	}{
		{pattern.New(`\\(left|right|displaystyle|q?quad)\b|\\[,;!\\]|\\(begin|end)\{[a-z*]*\}|[$&]`), ""},
		{pattern.New(`\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}`), "(($1)/($2))"},
		{pattern.New(`\\sqrt\[3\]\{([^{}]*)\}`), "cbrt($1)"},
		{pattern.New(`\\(sqrt|exp|ln|log|sinh?|cosh?|tanh?)\{([^{}]*)\}`), "$1($2)"},
		{pattern.New(`\be\^\{([^{}]*)\}`), "exp($1)"},
		{pattern.New(`\^\{([^{}]*)\}`), "^($1)"},
		{pattern.New(`_\{(\w*)\}`), "_$1"},
		{pattern.New(` *\\(cdot|times)\b *`), "*"},
		{pattern.New(`\\leq?\b`), "<="},
		{pattern.New(`\\geq?\b`), ">="},
		{pattern.New(`\\neq?\b`), "!="},
		{pattern.New(`([(/^])\((\w+)\)`), "$1$2"},
	}
)

// latexRefusal returns a refusal that names LaTeX, if the line of the given one is
// written in it, and otherwise nil. LaTeX is not read, since it leaves products,
// arguments and indices to the eye.
func latexRefusal(text string, refusal *Error) *Error {
	const longest = 200 // of a line whose plain form is shown
	text, _ = decode(text)
	start, end := lineAround(text, offsetOf(text, refusal.Line, 1))
	line, _, _ := strings.Cut(text[start:min(end, start+50*longest)], "#")
	at := latexMark().FindStringIndex(line)
	if at == nil || strings.ContainsAny(line[:at[0]], `"'%`) {
		return nil
	}
	fix := `write \frac{a}{b} as a/b, \sqrt{y} as sqrt(y), x^{2} as x^2 and \cdot as *`
	if len(line) <= longest {
		if plain := plainLatex(line); strings.ContainsAny(plain, "=<>") && !strings.ContainsAny(plain, "{}") {
			fix = "write it plainly, as in " + glyph.Printable(plain)
		}
	}
	return errorAt(text, start+at[0], "this is LaTeX, which is not read: "+fix)
}

// plainLatex returns what a line of LaTeX may mean, for a message.
func plainLatex(line string) string {
	for before := ""; line != before; {
		before = line
		for _, rewrite := range latexRewrites {
			line = rewrite.command().ReplaceAllString(line, rewrite.plain)
		}
	}
	return strings.TrimSpace(strings.ReplaceAll(line, `\`, ""))
}
