package presolve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// independentParts splits a piece whose equations fall into groups that share no unknown.
//
// Its solutions are those combinations of one solution of each part that meet the
// inequalities between parts, and different combinations are different points.
func (s *solver) independentParts(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	in := incidenceOf(p)
	neighbours := make([][]int, len(in.names))
	for _, equation := range in.equations {
		unknowns := in.mentions[equation]
		for k := 1; k < len(unknowns); k++ {
			a, b := unknowns[k-1], unknowns[k]
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	groups := strongComponents(len(in.names), func(j int) []int { return neighbours[j] })
	if len(groups) < 2 {
		return nil, ErrNoRule
	}
	if _, err := in.match(ctx); err != nil {
		return nil, err
	}
	s.uses("blocks")
	blocks := in.blocks(groups)
	solutions, links := make([][]signs.Point, len(blocks)), make([][]pieces.Constraint, len(blocks))
	for b, part := range blocks {
		var err error
		solutions[b], links[b], err = s.solvePart(ctx, part)
		if err != nil || len(solutions[b]) == 0 {
			return nil, err
		}
	}
	return s.combine(ctx, blocks, p, solutions, links)
}

// solvePart returns the solutions of a block's own constraints, and its links: the
// constraints that also mention earlier blocks.
func (s *solver) solvePart(ctx context.Context, part block) (points []signs.Point, links []pieces.Constraint, _ error) {
	var own []pieces.Constraint
	for _, c := range part.constraints {
		if slices.ContainsFunc(c.Vars(), func(name string) bool { return !slices.Contains(part.unknowns, name) }) {
			links = append(links, c)
		} else {
			own = append(own, c)
		}
	}
	p, err := expand(ctx, part.unknowns, own)
	if err != nil {
		return nil, nil, err
	}
	roots, err := s.ask(ctx, s.Auto, p)
	if errors.Is(err, triangular.ErrPositiveDimensional) { // the other parts may have no solution
		err = failure.Refuse("presolve", "finds infinitely many solutions, but only of one part")
	}
	for _, root := range roots {
		points = append(points, signs.Point{Root: root, Piece: p})
	}
	return points, links, err
}

// combine extends the combinations one part at a time, and applies each link as soon
// as its unknowns are known.
func (s *solver) combine(ctx context.Context, blocks []block, p *pieces.Piece, solutions [][]signs.Point, links [][]pieces.Constraint) ([]isolate.Root, error) {
	const costPerPart, bytesPerPart = 100, 16
	combinations := [][]*signs.Point{nil}
	var known []string
	for b, part := range blocks {
		known = append(known, part.unknowns...)
		if err := work.Reserve(ctx, bytesPerPart*int64(b+1)*int64(len(combinations))*int64(len(solutions[b]))); err != nil {
			return nil, err
		}
		var test *pieces.Piece
		if len(links[b]) > 0 {
			var err error
			if test, err = expand(ctx, known, links[b]); err != nil {
				return nil, err
			}
		}
		var longer [][]*signs.Point
		for _, earlier := range combinations {
			for k := range solutions[b] {
				parts, holds := slices.Concat(earlier, []*signs.Point{&solutions[b][k]}), true
				err := work.Spend(ctx, costPerPart*int64(len(parts)))
				if err == nil && test != nil {
					holds, err = signs.Point{Root: product{unknowns: test.Unknowns, parts: parts}, Piece: test}.Satisfies(ctx, test)
				}
				if err != nil {
					return nil, err
				}
				if holds {
					longer = append(longer, parts)
				}
			}
		}
		combinations = longer
	}
	var points []isolate.Root
	for _, parts := range combinations {
		points = append(points, product{unknowns: p.Unknowns, parts: parts})
	}
	return points, nil
}

// A product is a point whose coordinates are those of several others. It is a
// signs.Derived and a signs.Restated.
type product struct {
	unknowns *poly.Ring
	parts    []*signs.Point
}

// Enclose implements isolate.Root.
func (r product) Enclose(ctx context.Context, prec uint) (box interval.BigBox, shortfall error) {
	box = make(interval.BigBox, r.unknowns.Len())
	for _, part := range r.parts {
		sides, wide, err := part.Enclose(ctx, prec)
		if err != nil {
			return nil, err
		}
		if wide {
			shortfall = &isolate.PrecisionError{Bits: prec}
		}
		scatter(box, r.unknowns, part, sides)
	}
	return box, shortfall
}

// Rational implements signs.Shadow.
func (r product) Rational(ctx context.Context) []*big.Rat {
	coords := make([]*big.Rat, r.unknowns.Len())
	for _, part := range r.parts {
		own := part.Rational(ctx)
		if own == nil {
			return nil
		}
		scatter(coords, r.unknowns, part, own)
	}
	return coords
}

// scatter puts a part's coordinates in their places among all.
func scatter[T any](all []T, unknowns *poly.Ring, part *signs.Point, own []T) {
	for i, name := range part.Piece.Unknowns.Vars() {
		all[unknowns.Index(name)] = own[i]
	}
}

// PullBack implements signs.Derived.
func (r product) PullBack(_ context.Context, g poly.Poly) (signs.Point, poly.Poly, bool) {
	names := g.Vars()
	for _, part := range r.parts {
		if ring := part.Piece.Unknowns; !slices.ContainsFunc(names, func(name string) bool { return ring.Index(name) < 0 }) {
			return *part, ring.Import(g), true
		}
	}
	return signs.Point{}, g, false
}

// IsZero implements signs.Restated, for a g in the unknowns of one part. Those of the
// parts that are known to be fractions count as constants.
func (r product) IsZero(ctx context.Context, table *pieces.Symbols, g poly.Poly) (signs.Answer, error) {
	if pieces.AllAlgebraic(table.Needed(g)) && len(table.Occurring(g)) > 0 {
		return signs.Unknown, nil // the gap bound decides
	}
	names, values := table.UnknownsIn(g), make(map[string]expr.Expr)
	var needed []signs.Point
	for _, part := range r.parts {
		if !slices.ContainsFunc(names, func(name string) bool { return part.Piece.Unknowns.Index(name) >= 0 }) {
			continue
		}
		coords := part.Rational(ctx)
		for i, c := range coords {
			values[part.Piece.Unknowns.Name(i)] = expr.Const(c)
		}
		if coords == nil {
			needed = append(needed, *part)
		}
	}
	if len(needed) > 1 {
		return signs.Unknown, nil
	}
	return vanishesAt(ctx, append(needed, *r.parts[0])[0], table.ExprOf(g), values)
}

// Defining implements signs.Derived. Isolated zeros of systems in different unknowns
// make an isolated zero of their union.
func (r product) Defining(ctx context.Context, unknowns []string) (system signs.System, _ bool) {
	for _, part := range r.parts {
		var needed []poly.Poly
		for _, name := range unknowns {
			if part.Piece.Unknowns.Index(name) >= 0 {
				needed = append(needed, part.Piece.Unknowns.Var(name))
			}
		}
		if needed == nil {
			continue
		}
		own, ok := part.Defining(ctx, needed...)
		if !ok {
			return system, false
		}
		system = system.Join(own)
	}
	return system, true
}
