package ideal

import (
	"context"

	"github.com/rootbox/rootbox/internal/f4"
)

// This file serves a caller that has a verifier of its own. Nothing here is proved.

// GuessPoints returns the likely zeros of an ideal in at least one variable, or
// [ErrInfinite].
func (id *Ideal) GuessPoints(ctx context.Context, workers int) (Points, error) {
	return withPlan(ctx, id, workers, func(p *plan) (Points, error) {
		c, err := p.lift(ctx, p.recipe(ctx))
		if err != nil {
			return Points{}, err
		}
		return c.points(), nil
	})
}

// GuessRadical returns likely generators of the radical of an ideal in at least one
// variable, or nil if no zero is multiple, or [ErrInfinite]. They are one for each
// variable where that is easy, and otherwise the reduced basis.
func (id *Ideal) GuessRadical(ctx context.Context, workers int) ([]f4.Poly, error) {
	return withPlan(ctx, id, workers, func(p *plan) ([]f4.Poly, error) {
		if p.isRadical() {
			return nil, nil
		}
		if simpler, err := p.guessSimpler(ctx); simpler != nil || err != nil {
			return simpler, err
		}
		return p.pointRelations(ctx).liftAll(ctx, p.guess)
	})
}

// withPlan calls f if the ideal seems to have zeros, and finitely many.
func withPlan[T any](ctx context.Context, id *Ideal, workers int, f func(*plan) (T, error)) (T, error) {
	return retry(ctx, id, Options{Probable: true, Workers: workers}, func(g *guess) (none T, _ error) {
		if g.shape.Dimension < 0 {
			return none, nil
		}
		if g.shape.Dimension > 0 {
			return none, ErrInfinite
		}
		p, err := newPlan(ctx, g)
		if err != nil {
			return none, err
		}
		return f(p)
	})
}
