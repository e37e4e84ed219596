package sas

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/isolate/expr"
)

// String returns s in the .sas format. [Parse] reads it back as the same system,
// unless [System.WriteTo] would fail. What is large and shared gets a let, so the
// text is linear in the size of s in memory.
func (s System) String() string {
	vars := s.unknowns()
	lets, texts := expr.Format(vars, s.writtenExprs()...)
	var out strings.Builder
	if len(vars) > 0 {
		out.WriteString("vars " + strings.Join(vars, ", ") + "\n")
	}
	for _, let := range lets {
		out.WriteString(let + "\n")
	}
	write := func(constraints []Constraint) {
		for _, c := range constraints {
			fmt.Fprintf(&out, "%s %v 0\n", texts[0], c.Relation())
			texts = texts[1:]
		}
	}
	write(s.Constraints)
	for _, cell := range s.Cells {
		out.WriteString("cell " + syntax.QuoteCell(cell.Name) + "\n")
		write(cell.Constraints)
	}
	if out.Len() == 0 {
		return "0 = 0\n"
	}
	return out.String()
}

// writtenExprs returns the expressions of the constraints in the order of the text.
func (s System) writtenExprs() []expr.Expr {
	var exprs []expr.Expr
	for _, cell := range append([]Cell{{Constraints: s.Constraints}}, s.Cells...) {
		for _, c := range cell.Constraints {
			exprs = append(exprs, c.Expr())
		}
	}
	return exprs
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
	functions := []expr.Op{
		expr.OpSqrt, expr.OpExp, expr.OpLog, expr.OpSin, expr.OpCos, expr.OpTan, expr.OpAtan, expr.OpSinh, expr.OpCosh, expr.OpTanh,
	}
	for e := range expr.Nodes(s.writtenExprs()...) {
		op := e.Op()
		if op == expr.OpPi && declared["pi"] {
			op = expr.OpAtan // in terms of which the constant is then written
		}
		switch {
		case op == expr.OpVar && !declared[e.Name()]:
			return &NameError{e.Name(), "it is not listed in Vars"}
		case slices.Contains(functions, op) && declared[op.String()]:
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
