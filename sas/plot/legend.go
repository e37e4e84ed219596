package plot

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

const (
	legendStep    = 21 // pixels from line to line
	legendLetters = 33 // that fit a line
	legendMost    = 8  // lines of one kind
)

// An entry is a line of the legend: an SVG element in a space of 22 by 14
// pixels, and a text.
type entry struct{ symbol, text string }

func lineSymbol(style string) string { return `<path d="M0,7h22" ` + style + `/>` }

func areaSymbol(style string) string { return `<rect width="22" height="14" ` + style + `/>` }

func tint(color string) string {
	return areaSymbol(`fill="` + color + `" stroke="` + borderColor + `"`)
}

// few cuts a list of entries of one kind to fit the legend.
func few(entries []entry, most int) []entry {
	if len(entries) <= most {
		return entries
	}
	return append(entries[:most-1], entry{text: fmt.Sprintf("and %d more", len(entries)-most+1)})
}

func (f *field) String() string {
	return f.constraint.Expr().String() + " " + f.constraint.Relation().String() + " 0"
}

func (s *scene) legend() []entry {
	var curves, areas, solutions []entry
	for i, f := range s.common.equations {
		text := f.String()
		if s.isGraph() {
			text = strings.TrimSuffix(text, " = 0")
		}
		curves = append(curves, entry{lineSymbol(curveStyle(i)), text})
	}
	for i, cell := range s.cells {
		for k := len(curves) - len(s.common.equations); k < len(cell.equations); k++ {
			curves = append(curves, entry{lineSymbol(curveStyle(len(curves))), fmt.Sprintf("equation %d of each cell", k+1)})
		}
		if len(cell.inequalities) > 0 {
			areas = append(areas, entry{tint(cellColors[i%len(cellColors)]), "cell " + cell.name})
		}
	}
	curves = few(curves, legendMost)
	if slices.ContainsFunc(s.layers(), func(l layer) bool { return len(l.excluded) > 0 }) {
		curves = append(curves, entry{lineSymbol(excludedStyle), "ruled out by !="})
	}
	if len(s.cells) == 0 && len(s.common.inequalities) > 0 {
		areas = append(areas, entry{tint(regionColor), "feasible region"})
	}
	hidden := 0
	for i, b := range s.solutions {
		if !s.shows(b) {
			hidden++
		}
		if len(s.solutions) <= numbered {
			solutions = append(solutions, entry{text: s.describe(i)})
		}
	}
	if hidden > 0 {
		solutions = append(solutions, entry{text: fmt.Sprintf("%d outside the view", hidden)})
	}
	if len(s.unresolved) > 0 {
		solutions = append(solutions, entry{areaSymbol(unresolvedStyle), "unresolved: may hold solutions"})
	}
	return slices.Concat(curves, few(areas, legendMost), s.verdict(), solutions)
}

// verdict says what the result claims, if there is one.
func (s *scene) verdict() []entry {
	n := len(s.solutions)
	e := entry{`<circle cx="11" cy="7" r="5" ` + solutionStyle + `/>`, fmt.Sprintf("%d solutions", n)}
	switch n {
	case 0:
		e = entry{text: "no solution"}
	case 1:
		e.text = "1 solution"
	}
	switch r := s.result; {
	case r.Vars == nil:
		return nil
	case r.Status == sas.PositiveDimensional:
		return []entry{{text: "infinitely many complex solutions"}}
	case r.Status != sas.Finite:
		e.text += " found; undecided"
	case n == 0:
		e.text += " (" + r.Complete.String() + ")"
	default:
		e.text += ", no other (" + r.Complete.String() + ")"
	}
	return []entry{e}
}

// describe returns the number and the rounded coordinates of a solution.
func (s *scene) describe(i int) string {
	var coordinates []string
	for axis := range s.vars {
		side := s.solutions[i][axis]
		switch {
		case !side.IsBounded():
			coordinates = append(coordinates, "out of range")
		case side.ContainsZero() && side.Wid() < 1e-12:
			coordinates = append(coordinates, "0")
		default:
			coordinates = append(coordinates, strconv.FormatFloat(side.Mid(), 'g', 5, 64))
		}
	}
	if s.isGraph() {
		return fmt.Sprintf("%d: %s ≈ %s", i+1, s.vars[0], coordinates[0])
	}
	return fmt.Sprintf("%d: (%s)", i+1, strings.Join(coordinates, ", "))
}

func (c *canvas) drawLegend(entries []entry) {
	for i, e := range entries {
		c.line(`<g class="legend" transform="translate(%d %d)">%s<text x="30" y="11">%s</text></g>`,
			legendLeft, i*legendStep, e.symbol, escape(e.text, legendLetters))
	}
}
