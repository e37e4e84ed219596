package cases

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Finite returns a decider for pieces with at least as many equations as unknowns.
// It lists the real zeros of the equations, and tests the conditions at each.
func Finite(method methods.Method, workers int) Decider {
	return func(ctx context.Context, p *pieces.Piece) (*witness.Witness, error) {
		p = withIdleAtZero(p)
		find := method
		switch {
		case p.Empty || p.Unknowns.Len() == 0:
			find = methods.Constants
		case len(p.Equations) < p.Unknowns.Len():
			return nil, ErrOpen
		}
		found, open := find(ctx, methods.Problem{Piece: p, Workers: workers})
		if failure.IsFatal(open) {
			return nil, open
		}
		if open != nil || found.Probable || len(found.Unresolved) > 0 {
			open = cmp.Or(ctx.Err(), ErrOpen)
		}
		for _, root := range found.Points {
			zero := signs.Point{Root: root, Piece: p}
			switch holds, err := zero.Satisfies(ctx, p); {
			case errors.Is(err, signs.ErrUndecided):
				open = err
			case err != nil:
				return nil, err
			case holds:
				return witnessAt(ctx, zero)
			}
		}
		return nil, open
	}
}

// witnessAt returns the zero as a witness, a rational one if it is cheap to see that it is.
func witnessAt(ctx context.Context, zero signs.Point) (*witness.Witness, error) {
	box, _, err := zero.Enclose(ctx, 2*pieces.FirstPrec)
	if err != nil {
		return nil, err
	}
	values, err := zero.SimpleCoordinates(ctx, box)
	switch {
	case err != nil:
		return nil, err
	case slices.Contains(values, nil):
		return &witness.Witness{Point: witness.NewIsolated(zero)}, nil
	}
	return &witness.Witness{Point: algebraic.Rational(zero.Piece.Unknowns.Vars(), values)}, nil
}
