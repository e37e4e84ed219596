package sas

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/isolate/expr"
)

// String returns s in the .sas format. [Parse] reads it back as the same system,
// unless [System.WriteTo] would fail. What is large and shared gets a let, so the
// text is linear in the size of s in memory, unless formulas are shared.
func (s System) String() string {
	vars := s.unknowns()
	text := s.statementsText(vars)
	if len(vars) > 0 {
		return "vars " + strings.Join(vars, ", ") + "\n" + text
	}
	return cmp.Or(text, "0 = 0\n")
}

// String returns c as a statement of the .sas format, after any lets: "x^2 - 2 >= 0".
func (c Constraint) String() string { return formulaText(c) }

func (c *compound) String() string { return formulaText(c) }

func formulaText(f Formula) string {
	s := NewSystem(nil, f)
	return oneLine(s.statementsText(s.unknowns()))
}

// oneLine joins the lines of a system's text, which has no cells.
func oneLine(text string) string {
	return strings.ReplaceAll(strings.TrimSuffix(text, "\n"), "\n", "; ")
}

// statementsText returns the lets and the statements, one on each line.
func (s System) statementsText(vars []string) string {
	lets, texts := expr.Format(vars, s.writtenExprs()...)
	var out strings.Builder
	for _, let := range lets {
		out.WriteString(let + "\n")
	}
	w := formulaWriter{out: &out, texts: map[Constraint]string{}, words: connectiveWords(vars)}
	for c := range s.constraints() {
		w.texts[c], texts = texts[0], texts[1:]
	}
	for i, section := range s.sections() {
		if i > 0 {
			out.WriteString("cell " + syntax.QuoteCell(section.Name) + "\n")
		}
		for _, statement := range section.statements() {
			w.write(statement)
			out.WriteByte('\n')
		}
	}
	return out.String()
}

// writtenExprs returns the expressions of the constraints in the order of the text.
func (s System) writtenExprs() []expr.Expr {
	var exprs []expr.Expr
	for c := range s.constraints() {
		exprs = append(exprs, c.Expr())
	}
	return exprs
}

// connectiveWords returns how to write each connective: as a word, unless an unknown hides that.
func connectiveWords(vars []string) map[syntax.Connective]string {
	words := map[syntax.Connective]string{syntax.Not: "not", syntax.And: "and", syntax.Or: "or", syntax.Implies: "implies"}
	for connective, sign := range map[syntax.Connective]string{syntax.Not: "¬", syntax.And: "∧", syntax.Or: "∨", syntax.Implies: "⇒"} {
		if slices.ContainsFunc(vars, func(name string) bool { return strings.EqualFold(name, words[connective]) }) {
			words[connective] = sign
		}
	}
	return words
}

// A formulaWriter writes statements.
type formulaWriter struct {
	out   *strings.Builder
	texts map[Constraint]string // of their expressions
	words map[syntax.Connective]string
}

// write puts brackets around each operand that is no constraint, and around that of
// "not". What is no formula becomes a relation that is defined nowhere.
func (w formulaWriter) write(f Formula) {
	c, isConstraint := asConstraint(f)
	joined, isCompound := f.(*compound)
	switch {
	case isConstraint:
		fmt.Fprintf(w.out, "%s %v 0", w.texts[c], c.Relation())
	case !isCompound:
		w.out.WriteString("0/0 = 0")
	case len(joined.operands) == 0 && joined.connective == syntax.And:
		w.out.WriteString("0 = 0")
	case len(joined.operands) == 0:
		w.out.WriteString("0 != 0")
	default:
		for i, operand := range joined.operands {
			_, plain := asConstraint(operand)
			if joined.connective == syntax.Not {
				w.out.WriteString(w.words[syntax.Not] + " ")
				plain = false
			} else if i > 0 {
				w.out.WriteString(" " + w.words[joined.connective] + " ")
			}
			if plain {
				w.write(operand)
				continue
			}
			w.out.WriteByte('(')
			w.write(operand)
			w.out.WriteByte(')')
		}
	}
}

// WriteTo writes [System.String] to w. It writes nothing, and returns a
// [*NameError], if the format cannot hold one of the names.
func (s System) WriteTo(w io.Writer) (int64, error) {
	if err := s.checkWrittenNames(); err != nil {
		return 0, err
	}
	n, err := io.WriteString(w, s.String())
	return int64(n), err
}

// A NameError reports an unknown or a cell that cannot be written in the .sas
// format under its name.
type NameError struct {
	Name   string
	Reason string
}

func (e *NameError) Error() string {
	return fmt.Sprintf("sas: cannot write the name %q: %s", e.Name, e.Reason)
}

func (s System) checkWrittenNames() error {
	declared := map[string]bool{}
	for _, name := range s.unknowns() {
		switch {
		case !syntax.IsName(name):
			return &NameError{name, "a name is a letter followed by letters, digits, underscores or an index such as [1]"}
		case declared[name]:
			return &NameError{name, "it is listed twice in Vars"}
		}
		declared[name] = true
	}
	for e := range expr.Nodes(s.writtenExprs()...) {
		op := e.Op()
		if op == expr.OpPi && declared["pi"] {
			op = expr.OpAtan // in terms of which the constant is then written
		}
		switch {
		case op == expr.OpVar && !declared[e.Name()]:
			return &NameError{e.Name(), "it is not listed in Vars"}
		case elementary.Function(op).Valid() && declared[op.String()]:
			return &NameError{op.String(), "it is both an unknown and a function"}
		}
	}
	cells := map[string]bool{}
	for _, cell := range s.Cells {
		if cells[cell.Name] {
			return &NameError{cell.Name, "two cells have it"}
		}
		cells[cell.Name] = true
	}
	return nil
}
