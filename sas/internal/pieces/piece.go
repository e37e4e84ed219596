// Package pieces is the first stage of a solve. It turns each cell of a system,
// with the constraints that all cells share, into a piece: polynomials in the
// unknowns and in symbols, which stand for whatever is not rational.
package pieces

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
)

// A Piece is a system without cells. A point solves it exactly when the conditions
// hold there and the equations vanish. It does not change once it is made.
type Piece struct {
	Name        string
	Unknowns    *poly.Ring
	Symbols     *Symbols
	Constraints []Constraint // as they were given
	// Equations are primitive, distinct, not constant and mostly square-free.
	Equations []poly.Poly
	// SquareFree tells that they are, and that none had a repeated factor as it was given.
	SquareFree bool
	// Sources gives for each equation the index of the first constraint that made it.
	Sources []int
	// Conditions are the guards and then the inequalities. The guards hold exactly
	// where all constraints are defined, and the symbols of each are defined
	// wherever those before it hold.
	Conditions []Condition
	Guards     int  // how many of the conditions are guards
	Empty      bool // a constant constraint is false
	// Sizes returns those of the equations, which it computes once.
	Sizes func() []height.Size
}

// OfEquations returns the piece whose solutions are the zeros of some equations.
func OfEquations(table *Symbols, equations []poly.Poly) *Piece {
	p := &Piece{Unknowns: table.Unknowns, Symbols: table, Equations: equations}
	p.Sizes = sync.OnceValue(func() (sizes []height.Size) {
		for _, f := range p.Equations {
			sizes = append(sizes, height.Of(f.Terms()))
		}
		return sizes
	})
	return p
}

// A Cell is what a piece is made from.
type Cell struct {
	Name        string
	Constraints []Constraint
}

// Expand returns a piece for each cell. They share their symbols.
func Expand(ctx context.Context, vars []string, cells ...Cell) ([]*Piece, error) {
	unknowns, err := poly.NewRing(vars...)
	if err != nil {
		return nil, &failure.Input{Reason: "bad list of unknowns", Cause: err}
	}
	table := NewSymbols(unknowns)
	all := make([]*Piece, len(cells))
	names := make(map[string]bool)
	for i, cell := range cells {
		if names[cell.Name] {
			return nil, &failure.Input{Reason: "two cells are named " + cell.Name}
		}
		names[cell.Name] = true
		all[i] = OfEquations(table, nil)
		all[i].Name, all[i].Constraints = cell.Name, cell.Constraints
		if err := all[i].expand(ctx); err != nil {
			return nil, failure.OfPolynomials(err)
		}
	}
	return all, nil
}

func (p *Piece) expand(ctx context.Context) error {
	x := expander{table: p.Symbols, values: make(map[expr.Expr]fraction)}
	var conditions []Condition
	for _, constraint := range p.Constraints {
		c, err := x.constraint(ctx, constraint)
		if err != nil {
			return err
		}
		conditions = append(conditions, c)
	}
	for _, c := range x.guards {
		p.addCondition(c)
	}
	p.Guards = len(p.Conditions)
	p.SquareFree = true
	alike := make(map[outline][]poly.Poly) // the equations so far, to find repeats
	for source, c := range conditions {
		if c.Relation != Equal || c.Poly.IsConstant() {
			p.addCondition(c)
			continue
		}
		f, err := normalEquation(ctx, c.Poly)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		p.SquareFree = p.SquareFree && c.Poly.Len() <= maxSquareFree && f.TotalDegree() == c.Poly.TotalDegree()
		key := outlineOf(f)
		if !slices.ContainsFunc(alike[key], f.Equal) {
			alike[key] = append(alike[key], f)
			p.Equations, p.Sources = append(p.Equations, f), append(p.Sources, source)
		}
	}
	return nil
}

// An outline is the same for equal polynomials whose variables are in the same order,
// and seldom for others.
type outline struct {
	vars string
	hash uint64
}

func outlineOf(f poly.Poly) outline {
	const mixer = 0x9e3779b97f4a7c15
	o := outline{vars: strings.Join(f.Vars(), " ")}
	for powers, c := range f.SparseTerms() {
		o.hash = o.hash*mixer + uint64(c.Num().Bits()[0])
		for _, w := range powers {
			o.hash = o.hash*mixer + uint64(w.Exp)
		}
	}
	return o
}

// maxSquareFree is the number of terms beyond which an equation stays as it is. No
// method needs square-free ones; they only spare it multiple solutions.
const maxSquareFree = 1 << 20

// normalEquation returns a primitive polynomial with the zeros of f, whose first
// term is positive.
func normalEquation(ctx context.Context, f poly.Poly) (_ poly.Poly, err error) {
	if f.Len() <= maxSquareFree && f.TotalDegree() > 1 {
		if f, err = poly.SquareFree(ctx, f); err != nil {
			return f, err
		}
	}
	for _, lead := range f.SparseTerms() {
		if lead.Sign() < 0 {
			return f.Neg().Primitive(), nil
		}
		break
	}
	return f.Primitive(), nil
}

func (p *Piece) addCondition(c Condition) {
	if c.Poly.IsConstant() && (c.IfZero == nil || !c.Poly.IsZero()) {
		p.Empty = p.Empty || !c.Relation.Holds(c.Poly.Constant().Sign())
		return
	}
	c.Poly = c.Poly.Primitive()
	p.Conditions = append(p.Conditions, c)
}

// AllConditions returns the conditions and then the equations.
func (p *Piece) AllConditions() []Condition {
	conditions := slices.Clone(p.Conditions)
	for _, f := range p.Equations {
		conditions = append(conditions, Condition{Poly: f, Relation: Equal})
	}
	return conditions
}

// NonZero returns the polynomials that vanish at no solution.
func (p *Piece) NonZero() []poly.Poly {
	var ps []poly.Poly
	for _, c := range p.Conditions {
		if c.Relation == NotEqual || c.Relation == Greater {
			ps = append(ps, c.Poly)
		}
	}
	return ps
}

// Feasible drops the boxes on all of which one of the conditions fails. It drops
// none once ctx has ended.
func (p *Piece) Feasible(ctx context.Context, boxes []interval.BigBox) []interval.BigBox {
	return slices.DeleteFunc(boxes, func(box interval.BigBox) bool {
		if ctx.Err() != nil {
			return false
		}
		excluded, _ := p.Symbols.Excludes(ctx, p.Conditions, box, 2*FirstPrec)
		return excluded
	})
}
