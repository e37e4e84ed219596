package exact

import (
	"context"
	"errors"
	"fmt"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// ErrNoMultiplicity means that a point has no multiplicity, or that no argument here finds it.
var ErrNoMultiplicity = errors.New("the multiplicity is not known")

var (
	errNotIsolated    = fmt.Errorf("%w: the equations do not isolate the point among their complex zeros", ErrNoMultiplicity)
	errNotAnalytic    = fmt.Errorf("%w: the equations cannot be shown to be analytic at the point", ErrNoMultiplicity)
	errTranscendental = fmt.Errorf("%w: the point seems singular, and the equations are not algebraic", ErrNoMultiplicity)
)

// Multiplicity returns the dimension of the local ring of the equations at one of their
// zeros. They must be analytic there, and have no other complex zero near by.
func (f *Finder) Multiplicity(ctx context.Context, e *Equations, pt signs.Point) (int, error) {
	switch {
	case len(e.list) < pt.Piece.Unknowns.Len():
		return 0, errNotIsolated
	case e.KnownRegular(pt):
		return 1, nil
	}
	jacobian, err := e.RoughJacobian(ctx, pt)
	for _, prec := range []uint{128, 512} {
		if err == nil && !jacobian.Regular {
			jacobian, err = e.preciseJacobian(ctx, pt, prec)
		}
	}
	switch {
	case err != nil:
		return 0, err
	case jacobian.Regular:
		return 1, nil
	case !jacobian.Analytic:
		return 0, errNotAnalytic
	case len(jacobian.independent) == pt.Piece.Unknowns.Len()-1:
		if order, err := orderOnCurve(ctx, pt, e.list, jacobian.independent); !errors.Is(err, errTooManyMinors) {
			return order, err
		}
	}
	return f.localDimension(ctx, pt, e.list)
}

// numerators returns for each equation a polynomial that differs from it by a factor which
// is not zero where the equation is defined, or nothing if it is zero. The point that it
// returns has their symbols.
func numerators(ctx context.Context, pt signs.Point, equations []pieces.Constraint) (_ signs.Point, list []poly.Poly, err error) {
	for _, c := range equations {
		c.Relation = pieces.NotEqual // an equation would lose its repeated factors
		var stated *pieces.Piece
		pt.Piece, stated, err = pt.Piece.Beside(ctx, c)
		switch {
		case err != nil:
			return pt, nil, err
		case len(stated.Conditions) > stated.Guards:
			list = append(list, stated.Conditions[stated.Guards].Poly)
		case !stated.Empty:
			list = append(list, pt.Piece.Unknowns.Int(1))
		}
	}
	return pt, list, nil
}
