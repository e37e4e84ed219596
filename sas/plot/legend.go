package plot

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/internal/decimal"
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
			curves = append(curves, entry{lineSymbol(curveStyle(len(curves))), fmt.Sprintf("equation %d of each %s", k+1, s.cellWord)})
		}
		if len(cell.inequalities) > 0 {
			areas = append(areas, entry{tint(cellColors[i%len(cellColors)]), s.cellWord + " " + cell.name})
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
			solutions = append(solutions, s.solutionEntries(i)...)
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
	case n == 0 && r.Status != sas.Finite && !slices.ContainsFunc(s.layers(), func(l layer) bool { return len(l.equations) > 0 }):
		return nil // the region is the answer
	case r.Status == sas.PositiveDimensional && r.Real:
		return []entry{{text: "infinitely many real solutions"}}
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

// The significant digits of a coordinate.
const (
	usualDigits = 5
	mostDigits  = 15
)

// enoughDigits returns how many digits tell apart the solutions that the legend lists.
func (s *scene) enoughDigits() int {
	for digits := usualDigits; digits < mostDigits; digits++ {
		distinct := map[string]bool{}
		for i := range min(len(s.solutions), numbered) {
			distinct[strings.Join(s.coordinates(i, digits), " ")] = true
		}
		if len(distinct) == min(len(s.solutions), numbered) {
			if digits > usualDigits { // one more, so that the difference is not one of rounding
				digits++
			}
			return digits
		}
	}
	return mostDigits
}

// digitsOfView returns how many digits place a point to a hundredth of the view.
func (s *scene) digitsOfView() (digits int) {
	for _, side := range s.view[:len(s.vars)] {
		digits = max(digits, len(strconv.FormatFloat(100*side.Mag()/side.Wid(), 'f', 0, 64)))
	}
	return min(digits, mostDigits)
}

// coordinates returns those of a solution, rounded. A side that is too wide for so
// many digits is given by its ends.
func (s *scene) coordinates(i, digits int) (texts []string) {
	for axis := range s.vars {
		switch side := s.solutions[i][axis]; {
		case !side.IsBounded():
			texts = append(texts, "out of range")
		case side.ContainsZero() && side.Wid() < 1e-12:
			texts = append(texts, "0")
		case side.Wid() > side.Mag()*math.Pow10(-digits):
			texts = append(texts, decimal.Outward(new(big.Rat).SetFloat64(side.Inf()), new(big.Rat).SetFloat64(side.Sup())))
		default:
			texts = append(texts, strconv.FormatFloat(side.Mid(), 'g', digits, 64))
		}
	}
	return texts
}

// statement says where a solution lies on one axis.
func (s *scene) statement(axis int, coordinate string) string {
	if strings.HasPrefix(coordinate, "[") {
		return s.vars[axis] + " in " + coordinate
	}
	return s.vars[axis] + " ≈ " + coordinate
}

// describe returns the number and the coordinates of a solution.
func (s *scene) describe(i int) string {
	coordinates := s.coordinates(i, s.digits)
	if s.isGraph() {
		return fmt.Sprintf("%d: %s", i+1, s.statement(0, coordinates[0]))
	}
	return fmt.Sprintf("%d: (%s)", i+1, strings.Join(coordinates, ", "))
}

// solutionEntries gives each coordinate a line of its own if one is too short.
func (s *scene) solutionEntries(i int) []entry {
	if text := s.describe(i); s.isGraph() || len(text) <= legendLetters {
		return []entry{{text: text}}
	}
	var entries []entry
	for axis, coordinate := range s.coordinates(i, s.digits) {
		entries = append(entries, entry{text: fmt.Sprintf("%d: %s", i+1, s.statement(axis, coordinate))})
	}
	return entries
}

func (c *canvas) drawLegend(entries []entry) {
	for i, e := range entries {
		c.line(`<g class="legend" transform="translate(%d %d)">%s<text x="30" y="11">%s</text></g>`,
			legendLeft, i*legendStep, e.symbol, escape(e.text, legendLetters))
	}
}
