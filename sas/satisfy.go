package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
)

// satisfies reports whether the point solves a piece: its own or another. One
// constraint that fails outweighs any that cannot be decided.
func (pt point) satisfies(ctx context.Context, p *piece) (bool, error) {
	if p.empty {
		return false, nil
	}
	conditions := p.conditions
	if p != pt.piece {
		conditions = p.allConditions()
	}
	if len(conditions) > 1 { // a plain failure spares the exact work on the others
		box, _, err := pt.enclose(ctx, firstPrec)
		if err != nil {
			return false, err
		}
		if excluded, err := p.excludes(ctx, conditions, box, firstPrec); excluded || err != nil {
			return false, err
		}
	}
	var undecided error
	for i, c := range conditions {
		holds, err := pt.holds(ctx, c)
		switch {
		case errors.Is(err, ErrUndecidedSign) && i >= p.guards:
			undecided = err
		case err != nil || !holds:
			return false, err
		}
	}
	return undecided == nil, undecided
}

func (pt point) holds(ctx context.Context, c condition) (bool, error) {
	sign, err := pt.sign(ctx, c.p)
	if err == nil && sign == 0 && c.ifZero != nil {
		sign, err = pt.sign(ctx, *c.ifZero)
		return sign > 0, err
	}
	return c.relation.holds(sign), err
}

// failsOn reports whether a value in x cannot stand in the relation.
func (r Relation) failsOn(x interval.Big) bool {
	switch {
	case x.IsEmpty():
		return true
	case x.IsZero():
		return !r.holds(0)
	case x.IsPositive():
		return !r.holds(1)
	}
	return x.IsNegative() && !r.holds(-1)
}

// excludes reports whether one of the conditions fails on all of a box.
func (p *piece) excludes(ctx context.Context, conditions []condition, box interval.BigBox, prec uint) (bool, error) {
	for _, c := range conditions {
		if value, _, err := p.eval(ctx, c.p, box, prec); err != nil || c.relation.failsOn(value) {
			return err == nil, err
		}
	}
	return false, nil
}

// keepZeros returns those zeros of a piece's equations at which some further
// polynomials vanish too, and boxes around those where that is undecided.
func keepZeros(ctx context.Context, p *piece, roots []isolate.Root, further []poly.Poly, workers int) (kept []isolate.Root, doubtful []interval.BigBox, err error) {
	test := newPiece(p.symbols, further)
	keep, boxes := make([]bool, len(roots)), make([]interval.BigBox, len(roots))
	err = work.For(ctx, workers, len(roots), func(_, i int) (err error) {
		pt := point{root: roots[i], piece: p}
		if keep[i], err = pt.satisfies(ctx, test); errors.Is(err, ErrUndecidedSign) {
			boxes[i], _, err = pt.enclose(ctx, 2*firstPrec)
		}
		return err
	})
	for i, root := range roots {
		switch {
		case keep[i]:
			kept = append(kept, root)
		case boxes[i] != nil:
			doubtful = append(doubtful, boxes[i])
		}
	}
	return kept, doubtful, err
}

// feasible drops the boxes on all of which one of the piece's conditions fails.
// It drops none once ctx has ended.
func (p *piece) feasible(ctx context.Context, boxes []interval.BigBox) []interval.BigBox {
	return slices.DeleteFunc(boxes, func(box interval.BigBox) bool {
		if ctx.Err() != nil {
			return false
		}
		excluded, err := p.excludes(ctx, p.conditions, box, 2*firstPrec)
		return excluded && err == nil
	})
}
