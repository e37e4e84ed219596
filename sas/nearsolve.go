package sas

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods/nearsolve"
)

// NearSolve counts the distinct real solutions of a system as the zero [Solver]
// does with [Solver.NearSolve].
func NearSolve(ctx context.Context, system System) (int, error) {
	return Solver{}.NearSolve(ctx, system)
}

// NearSolve returns the number of distinct real solutions by the method of Xia
// and Hou, which never locates one. It makes the system regular, moves each root
// of a chain's first polynomial to a rational number that is near enough to
// change no count, and goes on with one unknown fewer. The count is proven.
//
// The chains come from [triangular.Wu] unless the solver's method is an
// [Elimination] with a decomposer. The system may have radicals and cells, but no
// other functions and no interval coefficients. The errors are those of
// [Solver.Solve]; with an [*UndecidedError] the count is that proved so far.
func (s Solver) NearSolve(ctx context.Context, system System) (count int, err error) {
	method, _ := s.Method.(Elimination)
	err = s.supervise(ctx, func(ctx context.Context) error {
		all, err := system.expand(ctx)
		if err == nil {
			count, err = nearsolve.Count(ctx, all, method.decomposer(), s.Workers)
		}
		return err
	})
	if errors.Is(err, ErrPositiveDimensional) {
		return 0, err
	}
	return count, err
}

// NearRoots is the algorithm nearroots of Xia and Hou. It returns a rational
// number for each distinct real root of p, in ascending order, such that none of
// the critical polynomials has a root at that number or between the two. Each is
// a simple fraction, and roots of p that no such root separates get the same.
//
// All the polynomials must be in one variable. The error is an [*InputError] if
// they are not, if one is 0, or if p shares a real root with another.
func NearRoots(ctx context.Context, p poly.Poly, critical ...poly.Poly) (near []*big.Rat, err error) {
	err = Solver{}.supervise(ctx, func(ctx context.Context) (err error) {
		near, err = nearsolve.Roots(ctx, p, critical)
		return err
	})
	return near, err
}
