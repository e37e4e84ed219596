package sas

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/sas/internal/decimal"
	"github.com/rootbox/rootbox/sas/internal/exact"
)

// String returns r for people: each solution by the names of its coordinates,
// any unresolved boxes, and one line on what was proved and how.
//
// A coordinate that is known exactly is a fraction. Any other has only digits
// that are the same throughout its side, as in "x = 1.41421356237309...", or is
// "x = 0.3 +/- 2e-17" or "x in [1.2, 1.5]" where the side leaves too few of them.
//
// It spends a little work on two more things, so either may be missing. A multiple solution
// is marked, and a quadratic irrational has a line such as "= (1 + sqrt(5))/2" under its digits.
// [Result.Exact] finds them whatever they cost.
func (r Result) String() string {
	out := listing{vars: r.Vars}
	for i, s := range withCheapSurds(withCheapMultiplicities(r.Solutions), r.Vars) {
		out.point(fmt.Sprintf("solution %d", i+1), s)
	}
	if r.Spans != nil {
		out.spans(r.Spans)
	} else {
		for i, s := range withCheapSurds(r.Samples, r.Vars) {
			out.point(fmt.Sprintf("sample %d", i+1), s)
		}
	}
	for i, box := range r.Unresolved {
		fmt.Fprintf(&out, "unresolved box %d, which may hold solutions\n", i+1)
		out.box(box, func(_ string, x Range) string { return "in " + decimal.Outward(x.Lo, x.Hi) })
	}
	return out.String() + r.summary()
}

// String returns d for people: any witness, as [Result.String] shows a solution, and
// one line with the verdict.
func (d Decision) String() string {
	out := listing{vars: d.Vars}
	if d.Witness != nil {
		heading := "witness"
		if d.Verdict == Refuted {
			heading = "counterexample"
		}
		out.point(heading, withCheapSurds([]Solution{*d.Witness}, d.Vars)[0])
	}
	claim, decided := map[Verdict]string{
		Satisfiable: "There is a real solution", Empty: "No real solution", Proved: "The claim holds", Refuted: "The claim fails",
	}[d.Verdict]
	if !decided {
		return "Undecided."
	}
	return out.String() + claim + ": proven (" + d.Method + ")."
}

// String returns the coordinates of s on one line, as in "x = 1.414213562373095..., y = 1/3".
// It returns the box if they have no names.
func (s Solution) String() string {
	if len(s.Vars) != len(s.Box) {
		return fmt.Sprint(s.Box)
	}
	coordinates := make([]string, len(s.Box))
	for i, side := range s.Box {
		coordinates[i] = s.Vars[i] + " " + decimal.Coordinate(side.Lo, side.Hi)
	}
	return strings.Join(coordinates, ", ")
}

// A listing is text about points.
type listing struct {
	strings.Builder
	vars []string
}

func (l *listing) point(heading string, s Solution) {
	l.WriteString(heading)
	if multiplicity := s.known().multiplicity; multiplicity > 1 {
		fmt.Fprintf(l, ", of multiplicity %d", multiplicity)
	}
	for j, name := range s.Cells {
		if j == 0 {
			l.WriteString(", in " + plural(len(s.Cells), "cell", "cells") + " ")
		} else {
			l.WriteString(", ")
		}
		l.WriteString(syntax.QuoteCell(name))
	}
	l.WriteByte('\n')
	l.box(s.Box, func(name string, x Range) string { return decimal.Coordinate(x.Lo, x.Hi) + s.exactLine(name, x) })
}

// exactLine returns what stands under the digits of a coordinate whose minimal polynomial is
// known. It starts with a tab, so that programs which read the coordinates can tell it apart.
func (s Solution) exactLine(name string, x Range) string {
	minimal, known := s.known().minimal[name]
	if !known || x.Width() == nil || x.Width().Sign() == 0 {
		return ""
	}
	if form, ok := exact.ClosedForm(minimal, name, x.Lo, x.Hi); ok {
		return "\n\t= " + form
	}
	return "\n\ta zero of " + minimal.String()
}

func (l *listing) box(box Box, side func(name string, x Range) string) {
	width := 0
	for _, name := range l.vars {
		width = max(width, utf8.RuneCountInString(name))
	}
	for i, name := range l.vars[:min(len(l.vars), len(box))] {
		fmt.Fprintf(l, "  %-*s %s\n", width, name, side(name, box[i]))
	}
}

// spans writes a line for each span, and below it what each end that is no fraction is a zero of.
func (l *listing) spans(spans []Span) {
	name := strings.Join(l.vars, "")
	for _, span := range spans {
		lo, hi, ends := "(-inf", "inf)", []*End{span.Lo, span.Hi}
		if span.Lo != nil {
			lo = span.Lo.bracket("[", "(") + span.Lo.digits()
		}
		if span.Hi != nil {
			hi = span.Hi.digits() + span.Hi.bracket("]", ")")
		}
		if span.Lo != nil && span.Lo == span.Hi {
			fmt.Fprintf(l, "%s = %s\n", name, span.Lo.digits())
			ends = ends[:1]
		} else {
			fmt.Fprintf(l, "%s in %s, %s\n", name, lo, hi)
		}
		for _, end := range ends {
			if end != nil && len(end.Box) == 1 && end.Box[0].Lo.Cmp(end.Box[0].Hi) != 0 {
				fmt.Fprintf(l, "  %s is a zero of %v\n", end.digits(), end.ZeroOf)
			}
		}
	}
}

func (e *End) bracket(closed, open string) string {
	if e.Closed {
		return closed
	}
	return open
}

func (e *End) digits() string {
	if len(e.Box) != 1 {
		return "?"
	}
	return strings.TrimPrefix(strings.TrimPrefix(decimal.Coordinate(e.Box[0].Lo, e.Box[0].Hi), "= "), "in ")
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
	case r.Status == PositiveDimensional && r.Real:
		claim = "Infinitely many real solutions: " + sure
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
	if r.Complex > 0 && r.Status == Undecided {
		how += fmt.Sprintf(", %d complex %s certified", r.Complex, plural(r.Complex, "solution", "solutions"))
	}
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
