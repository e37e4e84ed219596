// Package plot draws a system in one or two unknowns as an SVG picture: its
// curves, its feasible region, its cells and its solutions, with axes and a
// legend.
//
// Curves are traced by interval subdivision, so a curve is found even where its
// equation does not change sign, and a pole is not taken for one. Still, a
// picture is no proof: it has float64 precision and a grid of about two pixels,
// and a feasible region thinner than that may not show.
package plot

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// Options adjust a picture. The zero value chooses everything.
type Options struct {
	// View holds the range of the horizontal axis and then that of the vertical
	// one. A range that is left out, or has a nil end, is fitted to the feasible
	// region, the solutions and the curves.
	View sas.Box
	// Title is a heading above the picture.
	Title string
}

// A DimensionError reports a system that has neither one unknown nor two.
type DimensionError struct{ Unknowns int }

func (e *DimensionError) Error() string {
	return fmt.Sprintf("plot: a picture shows one or two unknowns, and the system has %d", e.Unknowns)
}

// A ViewError reports a range of [Options.View] that cannot be an axis.
type ViewError struct{ Range sas.Range }

func (e *ViewError) Error() string {
	return fmt.Sprintf("plot: the range %v is empty, or too narrow or too large for float64", e.Range)
}

// SVG returns a picture of the system, and of the solutions and unresolved boxes
// of its result, which may be the zero value. With one unknown, the curve of an
// equation a = b is the graph of a - b. Names stay text.
//
// It fails with a [*DimensionError], a [*ViewError], an [*expr.VariableError]
// for an unknown that Vars lacks, the error of [sas.System.Cases], or that of ctx.
func SVG(ctx context.Context, system sas.System, result sas.Result, opt Options) ([]byte, error) {
	cellWord := "cell"
	if len(system.Cells) == 0 { // any that it gets come from its formulas
		cellWord = "case"
	}
	system, err := system.Cases(ctx)
	if err != nil {
		return nil, err
	}
	s, err := newScene(ctx, system)
	if err != nil {
		return nil, err
	}
	s.place(result)
	if err := s.chooseView(ctx, opt.View); err != nil {
		return nil, err
	}
	s.cellWord, s.digits = cellWord, max(s.enoughDigits(), s.digitsOfView())
	svg := s.draw(ctx, opt.Title)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return svg, nil
}

// A scene is what a picture shows.
type scene struct {
	vars   []string
	common layer
	cells  []layer
	result sas.Result

	solutions, unresolved []box
	digits                int    // of the coordinates in the legend
	cellWord              string // what the legend calls a cell
	view                  box
}

// A layer holds the constraints of one cell, or those outside the cells.
type layer struct {
	name                              string
	equations, inequalities, excluded []*field
}

func newScene(ctx context.Context, system sas.System) (*scene, error) {
	cells := append([]sas.Cell{{Constraints: system.Constraints}}, system.Cells...)
	s := &scene{vars: system.Vars}
	if len(s.vars) == 0 {
		var all []expr.Expr
		for _, cell := range cells {
			for _, c := range cell.Constraints {
				all = append(all, c.Expr())
			}
		}
		s.vars = expr.Vars(all...)
	}
	if len(s.vars) != 1 && len(s.vars) != 2 {
		return nil, &DimensionError{len(s.vars)}
	}
	axes := slices.Clone(s.vars)
	if s.isGraph() {
		axes = append(axes, axes[0]+"'")
	}
	layers := make([]layer, len(cells))
	for i, cell := range cells {
		l := &layers[i]
		l.name = cell.Name
		for _, c := range cell.Constraints {
			e, list := c.Expr(), &l.inequalities
			switch c.Relation() {
			case sas.NotEqual:
				list = &l.excluded
			case sas.Equal:
				if list = &l.equations; len(expr.Vars(e)) == 0 {
					continue
				}
				if s.isGraph() {
					e = e.Sub(expr.Var(axes[1]))
				}
			}
			f, err := newField(ctx, axes, e, c)
			if err != nil {
				return nil, err
			}
			*list = append(*list, f)
		}
	}
	s.common, s.cells = layers[0], layers[1:]
	return s, nil
}

// isGraph reports whether the vertical axis is the value of an equation.
func (s *scene) isGraph() bool { return len(s.vars) == 1 }

func (s *scene) layers() []layer { return append([]layer{s.common}, s.cells...) }

// place takes the boxes of a result, with the coordinates that the scene names.
func (s *scene) place(result sas.Result) {
	s.result = result
	convert := func(exact sas.Box) (b box) {
		for axis, name := range s.vars {
			b[axis] = interval.Entire()
			if i := slices.Index(result.Vars, name); i >= 0 && i < len(exact) {
				b[axis] = enclose(exact[i])
			}
		}
		return b
	}
	for _, solution := range result.Solutions {
		s.solutions = append(s.solutions, convert(solution.Box))
	}
	for _, unresolved := range result.Unresolved {
		s.unresolved = append(s.unresolved, convert(unresolved))
	}
}

func enclose(r sas.Range) interval.Interval { return r.Big(53).Interval() }
