package presolve

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A mapped point has for coordinates any expressions in those of a point of a simpler
// piece, the source. It is a signs.Derived and a signs.Restated.
type mapped struct {
	unknowns    *poly.Ring
	from        signs.Point
	coordinates []expr.Expr
	program     *expr.Program
	narrowest   atomic.Pointer[interval.BigBox] // of the boxes so far, each of which costs functions
}

// newMapped returns the point that has given values for some unknowns, and shares the
// others with a point of the source.
func newMapped(ctx context.Context, unknowns *poly.Ring, from signs.Point, values map[string]expr.Expr) (*mapped, error) {
	m := &mapped{unknowns: unknowns, from: from}
	for _, name := range unknowns.Vars() {
		coordinate, ok := values[name]
		if !ok {
			coordinate = expr.Var(name)
		}
		m.coordinates = append(m.coordinates, coordinate)
	}
	return m, m.compile(ctx)
}

// solveMapped solves constraints in some unknowns, and returns the points of p that have
// the given values in terms of those.
func (s *solver) solveMapped(ctx context.Context, p *pieces.Piece, unknowns []string, constraints []pieces.Constraint, values map[string]expr.Expr) ([]isolate.Root, error) {
	source, err := expand(ctx, unknowns, constraints)
	if err != nil || source.Empty {
		return nil, err
	}
	source.Constraints, source.Sources = withoutIdentities(source)
	points, err := s.solve(ctx, source)
	if err != nil {
		return nil, err
	}
	for i, root := range points {
		point, err := newMapped(ctx, p.Unknowns, signs.Point{Root: root, Piece: source}, values)
		if err == nil {
			err = point.pinFractions(ctx, p.Symbols, point)
		}
		if err != nil {
			return nil, err
		}
		points[i] = point
	}
	return points, nil
}

func (m *mapped) compile(ctx context.Context) (err error) {
	m.narrowest.Store(nil)
	m.program, err = expr.Compile(ctx, m.from.Piece.Unknowns.Vars(), m.coordinates...)
	return err
}

// pinFractions makes constants of the coordinates that a test proves to be simple
// fractions, such as an angle of 0, or of 30 degrees.
func (m *mapped) pinFractions(ctx context.Context, table *pieces.Symbols, test signs.Restated) error {
	const maxBits = 8
	box, _, err := isolate.EncloseLoosely(ctx, m, 2*pieces.FirstPrec)
	if err != nil {
		return err
	}
	pinned := false
	for j, name := range m.unknowns.Vars() {
		r := enclosure.SimplestIn(ctx, box[j], maxBits)
		if r == nil || m.coordinates[j].Op() == expr.OpVar {
			continue
		}
		zero, err := test.IsZero(ctx, table, m.unknowns.Var(name).Sub(m.unknowns.Const(r)))
		if err != nil {
			return err
		}
		if zero == signs.Yes {
			m.coordinates[j], pinned = expr.Const(r), true
		}
	}
	if !pinned {
		return nil
	}
	return m.compile(ctx)
}

// Enclose implements isolate.Root.
func (m *mapped) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if known := m.narrowest.Load(); known != nil && enclosure.Accuracy(*known...) >= int(prec) {
		return slices.Clone(*known), nil
	}
	box, err := encloseAt(ctx, m.program, m.from, max(prec, 2*pieces.FirstPrec))
	if err == nil {
		m.narrowest.Store(new(slices.Clone(box)))
	}
	return box, err
}

// IsZero implements signs.Restated.
func (m *mapped) IsZero(ctx context.Context, table *pieces.Symbols, g poly.Poly) (signs.Answer, error) {
	values := make(map[string]expr.Expr)
	for j, name := range m.unknowns.Vars() {
		values[name] = m.coordinates[j]
	}
	return vanishesAt(ctx, m.from, table.ExprOf(g), values)
}

// inSource returns an unknown as a polynomial in those of the source, if it is one of
// them or a constant.
func (m *mapped) inSource(name string) (poly.Poly, bool) {
	switch e := m.coordinates[m.unknowns.Index(name)]; e.Op() {
	case expr.OpVar:
		return m.from.Piece.Unknowns.Var(e.Name()), true
	case expr.OpConst:
		return m.from.Piece.Unknowns.Const(e.Value()), true
	default:
		return poly.Poly{}, false
	}
}

// Rational implements signs.Shadow.
func (m *mapped) Rational(ctx context.Context) []*big.Rat {
	var coords []*big.Rat
	for _, e := range m.coordinates {
		r := e.Value()
		if e.Op() == expr.OpVar {
			if point := m.from.Rational(ctx); point != nil {
				r = point[m.from.Piece.Unknowns.Index(e.Name())]
			}
		}
		if r == nil {
			return nil
		}
		coords = append(coords, r)
	}
	return coords
}

// PullBack implements signs.Derived.
func (m *mapped) PullBack(_ context.Context, g poly.Poly) (signs.Point, poly.Poly, bool) {
	for _, name := range g.Vars() {
		value, ok := m.inSource(name)
		if !ok {
			return signs.Point{}, g, false
		}
		g = g.Substitute(name, value)
	}
	return m.from, m.from.Piece.Unknowns.Import(g), true
}

// Defining implements signs.Derived.
func (m *mapped) Defining(ctx context.Context, unknowns []string) (system signs.System, _ bool) {
	var needed []poly.Poly
	for _, name := range unknowns {
		value, ok := m.inSource(name)
		switch {
		case !ok:
			return system, false
		case value.IsConstant():
			own := m.unknowns.Var(name).Sub(value).Primitive()
			system = system.Join(signs.System{Sizes: []height.Size{height.Of(own.Terms())}, Unknowns: 1})
		default:
			needed = append(needed, value)
		}
	}
	if needed == nil {
		return system, true
	}
	source, ok := m.from.Defining(ctx, needed...)
	return system.Join(source), ok
}
