package ideal

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// ErrInfinite means that there are infinitely many complex solutions.
var ErrInfinite = errors.New("groebner: infinitely many solutions")

// Points is a rational univariate form (Rouillier 1999): the distinct points
// whose i-th coordinate is V[i]/W' at a root of W, which is square-free. W is
// empty if there are none.
type Points struct {
	W zpoly.Poly
	V []zpoly.Poly
	// Form has the coefficients of the linear form whose value is the root. It is nil
	// if that involves further variables, which stood for inverses.
	Form []int64
	// Variable is the coordinate that equals the root, or -1 if none does.
	Variable int
	// Saturated tells that zeros are left out, because a polynomial vanishes there.
	Saturated bool
	// Proved is false only if the options allow it. Even then, points are proved
	// where Newton's method could not do so later: if some solution is multiple or
	// the equations outnumber the unknowns.
	Proved bool
}

// Solve returns complex zeros of an ideal in at least one variable, among them
// all those at which none of the polynomials nonzero vanishes. It returns
// [ErrInfinite] if those are infinitely many. opt.Order must be Grevlex.
func (id *Ideal) Solve(ctx context.Context, nonzero []f4.Poly, opt Options) (Points, error) {
	nonzero = slices.DeleteFunc(slices.Clone(nonzero), func(g f4.Poly) bool { return g.Degree() == 0 })
	return retry(ctx, id, opt, func(g *guess) (points Points, err error) {
		switch {
		case g.shape.Dimension < 0 && opt.OnlyZeros:
			return Points{Proved: true}, nil
		case g.shape.Dimension < 0 && opt.Probable:
			return Points{}, upperBound{guess: g}.confirm(ctx)
		case g.shape.Dimension < 0:
			return Points{Proved: true}, upperBound{guess: g}.prove(ctx)
		case g.shape.Dimension == 0:
			points, err = solveFinite(ctx, g)
		case len(nonzero) == 0:
			return Points{Proved: !opt.Probable}, cmp.Or(checkInfinite(ctx, g), ErrInfinite)
		default:
			opt.SimplerFrom = 0 // the caller does not know the further variables
			points, err = id.saturate(nonzero).Solve(ctx, nil, opt)
			points.Saturated = true
			if len(points.V) > 0 {
				points.V, points.Form, points.Variable = points.V[len(nonzero):], nil, max(points.Variable-len(nonzero), -1)
			}
		}
		if err != nil || len(points.W) == 0 {
			return points, err
		}
		return points, testPoints(ctx, g, points)
	})
}

// solveFinite finds finitely many points.
func solveFinite(ctx context.Context, g *guess) (Points, error) {
	p, err := newPlan(ctx, g)
	if err != nil {
		return Points{}, err
	}
	regular := p.isRadical() && g.isCompleteIntersection()
	if !regular && !g.OnlyZeros && g.shape.Degree >= simplifyDegree {
		simpler, err := p.simplify(ctx)
		if err != nil {
			return Points{}, err
		}
		if simpler != nil {
			return p.solveSimpler(ctx, simpler)
		}
	}
	c, err := p.lift(ctx, p.recipe(ctx))
	if err != nil {
		return Points{}, err
	}
	points := c.points()
	points.Proved = !g.Probable || !regular
	if points.Proved {
		return points, c.prove(ctx, points)
	}
	return points, upperBound{g, c.images.Fields}.confirm(ctx)
}

// testPoints substitutes points into the generators modulo a prime that had no part
// in them, or modulo each witness if they have no proof. A proof by height, or for
// a simpler system, trusts the code that computed the images. This does not.
func testPoints(ctx context.Context, g *guess, points Points) error {
	fields, modulo := []modp.Field{g.primes(ctx, forProof).Next()}, points.reduction()
	if !points.Proved {
		fields = g.witnesses(ctx)
	}
	for _, f := range fields {
		if ok, err := g.vanishesAt(ctx, f, modulo(f)); !ok {
			return cmp.Or(err, f4.ErrUnlucky)
		}
	}
	return nil
}

// reduction returns a function that gives the points modulo a prime.
func (p Points) reduction() func(modp.Field) univariate {
	table := modp.NewTable(append(slices.Concat(p.V...), p.W...))
	return func(f modp.Field) univariate {
		residues, u := modp.Poly(table.Mod(f)), univariate{v: make([]modp.Poly, len(p.V))}
		for i, v := range p.V {
			u.v[i], residues = residues[:len(v)].Trim(), residues[len(v):]
		}
		u.w = residues.Trim()
		return u
	}
}
