package pasted

import (
	"strings"

	"github.com/rootbox/rootbox/internal/pattern"
)

// A prompt starts each line of input in the session of some program.
type prompt struct {
	first, next pattern.Regexp // of the first line of an input, and of the others
	language    language
	labelled    bool // output starts with a label, so a line without a prompt is input
}

var (
	prompts = []prompt{
		{pattern.New(`^ *>>>( |$)`), pattern.New(`^ *\.\.\.( |$)`), python, false},
		{pattern.New(`^ *sage: `), pattern.New(`^ *\.\.\.\.: ?`), python, false},
		{pattern.New(`^ *In \[[0-9 ]*\]: ?`), pattern.New(`^ *\.{3,}: ?`), python, true},
		{pattern.New(`^ *In\[[0-9]*\] ?:=`), nil, mathematica, true},
		{pattern.New(`^ *julia>`), pattern.New(`^ {7}`), julia, false},
		{pattern.New(`^ *(>>|octave:[0-9]+>)`), nil, matlab, false},
		{pattern.New(`^ *\[?> .*[;:] *$`), nil, maple, false},
	}
	outputLabel = pattern.New(`^ *Out ?\[[0-9]*\]`)
	// addedRange is what a user adds below a session when a range is asked for.
	addedRange = pattern.New(`^ *\pL[\pL\pN_\[\]]* +(in|∈) *[-\[0-9]`)
	callsSolve = pattern.New(`(?i)(solve\w*|root|zero|reduce) ?[(\[]`)
)

// blankPrompts returns text with spaces in place of Markdown's fences and of the
// prompts and the output of a session, so that every offset stays as it is.
func blankPrompts(text string) (string, evidence) {
	var found evidence
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if strings.HasPrefix(strings.TrimSpace(line), "```") {
			lines[i], found.any = blank(line, len(line)), true
		}
	}
	for _, p := range prompts {
		if p.blankSession(lines) {
			found.add(p.language, strongMark)
			break
		}
	}
	return strings.Join(lines, "\n"), found
}

// blank returns line with spaces in place of its first n bytes.
func blank(line string, n int) string { return strings.Repeat(" ", n) + line[n:] }

// length returns the length of the prompt that line starts with, or 0.
func (p prompt) length(line string, continuing bool) int {
	if match := p.first().FindString(line); match != "" {
		if p.language == maple { // whose pattern looks at the whole line
			return strings.Index(line, ">") + 1
		}
		return len(match)
	}
	if continuing && p.next != nil {
		return len(p.next().FindString(line))
	}
	return 0
}

// blankSession reports whether some line has the prompt, and blanks what is not
// input. One prompt alone may have been copied by chance, so output is then
// expected only after a call of a solver.
func (p prompt) blankSession(lines []string) bool {
	count := 0
	for _, line := range lines {
		if p.first().MatchString(line) {
			count++
		}
	}
	var (
		started, inOutput bool
		expectOutput      = count > 1
		open              int  // brackets that the input has left open
		unfinished        bool // its last line goes on
	)
	for i := 0; i < len(lines) && count > 0; i++ {
		line := lines[i]
		n := p.length(line, started && !inOutput)
		switch {
		case n > 0:
			started, inOutput = true, false
		case outputLabel().MatchString(line), started && expectOutput && !p.labelled && open <= 0 && !unfinished:
			inOutput = true
		}
		if inOutput && !addedRange().MatchString(line) {
			n = len(line)
		}
		lines[i] = blank(line, n)
		tokens := lex(line[n:], 0, p.language)
		for _, t := range tokens {
			open += t.nesting()
		}
		unfinished = len(tokens) > 1 && tokens[len(tokens)-2].awaitsOperand() || p.language == matlab && strings.Contains(line[n:], "...")
		expectOutput = expectOutput || callsSolve().MatchString(line[n:])
	}
	return count > 0
}
