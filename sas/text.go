package sas

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/sas/internal/decimal"
)

// String returns r for people: each solution by the names of its coordinates,
// any unresolved boxes, and one line on what was proved and how.
//
// A coordinate that is known exactly is a fraction. Any other has only digits
// that are the same throughout its side, as in "x = 1.41421356237309...", or is
// "x = 0.3 +/- 2e-17" or "x in [1.2, 1.5]" where the side leaves too few of them.
func (r Result) String() string {
	var out strings.Builder
	width := 0
	for _, name := range r.Vars {
		width = max(width, utf8.RuneCountInString(name))
	}
	write := func(box Box, side func(Range) string) {
		for i, name := range r.Vars[:min(len(r.Vars), len(box))] {
			fmt.Fprintf(&out, "  %-*s %s\n", width, name, side(box[i]))
		}
	}
	for i, s := range r.Solutions {
		fmt.Fprintf(&out, "solution %d", i+1)
		for j, name := range s.Cells {
			if j == 0 {
				out.WriteString(", in " + plural(len(s.Cells), "cell", "cells") + " ")
			} else {
				out.WriteString(", ")
			}
			out.WriteString(syntax.QuoteCell(name))
		}
		out.WriteByte('\n')
		write(s.Box, func(x Range) string { return decimal.Coordinate(x.Lo, x.Hi) })
	}
	for i, box := range r.Unresolved {
		fmt.Fprintf(&out, "unresolved box %d, which may hold solutions\n", i+1)
		write(box, func(x Range) string { return "in " + decimal.Outward(x.Lo, x.Hi) })
	}
	return out.String() + r.summary()
}

// summary says in one line what was proved and how.
func (r Result) summary() string {
	n := len(r.Solutions)
	found := fmt.Sprintf("%d real %s", n, plural(n, "solution", "solutions"))
	sure := "proven"
	if r.Complete != Proven {
		sure = "probable, not proven"
	}
	var claim string
	switch {
	case r.Status == PositiveDimensional:
		claim = "The equations have infinitely many complex solutions: " + sure
	case r.Status != Finite && n == 0:
		claim = "Undecided: no real solution is proven, but there may be some"
	case r.Status != Finite:
		claim = "Undecided: " + found + " proven, but there may be more"
	case n == 0:
		claim = "No real solution: " + sure
	case r.Complete == Proven:
		claim = found + " and no other: proven"
	default:
		claim = found + " proven; that there is no other is probable"
	}
	how := strings.Trim(r.Method+": "+r.Proof, ": ")
	if r.Boxes > 0 {
		how += fmt.Sprintf(", %d %s examined", r.Boxes, plural(r.Boxes, "box", "boxes"))
	}
	if len(r.Presolve) > 0 {
		how += "; presolve: " + strings.Join(r.Presolve, ", ")
	}
	if how != "" {
		claim += " (" + how + ")"
	}
	return claim + "."
}

func plural(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}
