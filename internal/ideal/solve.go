package ideal

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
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
	// Variable is the coordinate that equals the root, or -1 if none does.
	Variable int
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
	return retry(ctx, id, opt, func(a *attempt) (Points, error) {
		switch {
		case a.shape.Dimension == 0:
			return a.solve(ctx)
		case a.shape.Dimension > 0 && len(nonzero) > 0:
			points, err := id.saturate(nonzero).Solve(ctx, nil, opt)
			if len(points.V) > 0 {
				points.V, points.Variable = points.V[len(nonzero):], max(points.Variable-len(nonzero), -1)
			}
			return points, err
		}
		return Points{Proved: !opt.Probable}, a.settle(ctx)
	})
}

// settle checks a first prime's word that there are no solutions, and returns
// nil, or that there are infinitely many, and returns ErrInfinite.
func (a *attempt) settle(ctx context.Context) error {
	var err error
	switch {
	case a.shape.Dimension < 0 && a.Probable:
		return a.replay(ctx, 2)
	case a.shape.Dimension < 0:
		return a.bound(ctx)
	case a.Probable && !a.isCompleteIntersection():
		err = a.confirm(ctx)
	default:
		_, err = a.atLeast(ctx, 0)
	}
	if err != nil {
		return err
	}
	return ErrInfinite
}

// withinBudget returns nil for the end of a budget, and any other error as it is.
func withinBudget(err error) error {
	if errors.Is(err, f4.ErrBudget) {
		return nil
	}
	return err
}

// solve finds finitely many points.
func (a *attempt) solve(ctx context.Context) (Points, error) {
	p, err := a.plan(ctx)
	if err != nil {
		return Points{}, err
	}
	if !p.isRadical() || !a.isCompleteIntersection() {
		a.Probable = false
		if a.shape.Degree >= simplifyDegree {
			if simpler, err := a.simplify(ctx, p); err != nil {
				return Points{}, err
			} else if simpler != nil {
				points, err := simpler.Solve(ctx, nil, a.Options)
				if errors.Is(err, ErrInfinite) || err == nil && points.W.Degree() != p.first.w.Degree() {
					err = f4.ErrUnlucky
				}
				return points, err
			}
		}
	}
	l, err := a.liftPoints(ctx, p)
	if err != nil {
		return Points{}, err
	}
	points := p.points(&l.groups[0])
	if points.Proved = !a.Probable; points.Proved {
		return points, a.certify(ctx, p, l, points)
	}
	f := a.primes.Next()
	ok, err := a.satisfies(ctx, f, points.reduction()(f))
	if err == nil && !ok {
		err = f4.ErrUnlucky
	}
	return points, err
}

// liftPoints lifts a plan's values. The characteristic polynomial, if it is among
// them, is the second group.
func (a *attempt) liftPoints(ctx context.Context, p *plan) (*lifter, error) {
	solve, values := a.pointSampler(p), p.values(p.first)
	sizes := []int{len(values)}
	if p.isCyclic() && !p.isRadical() {
		sizes = []int{len(values) - p.operator.size, p.operator.size}
	}
	take := func(ctx context.Context, worker int, im f4.Image) ([]uint32, error) {
		u, err := solve(ctx, worker, im)
		if u == nil {
			return nil, err
		}
		return p.values(*u), nil
	}
	l := a.newLifter(p.operator.Program, sizes, values, take, p.operator.cost())
	return l, l.run(ctx)
}

// pointSampler returns the function that finds the points modulo a further prime,
// or nil if the prime does not suit.
func (a *attempt) pointSampler(p *plan) func(context.Context, int, f4.Image) (*univariate, error) {
	o, matrices := p.operator, make([][]uint32, work.Workers(a.Workers))
	var checked atomic.Bool
	return func(ctx context.Context, worker int, im f4.Image) (*univariate, error) {
		if matrices[worker] == nil {
			var err error
			if matrices[worker], err = o.newMatrix(ctx); err != nil {
				return nil, err
			}
		}
		u, sequences, err := o.project(ctx, matrices[worker], im)
		if err != nil || len(u.minimal) != len(p.first.minimal) || len(u.w) != len(p.first.w) {
			return nil, err
		}
		ok, err := o.coordinates(ctx, &u, sequences, im, a.vars)
		// Where the form does not generate the quotient, an unlucky plan would
		// give coordinates that vary with the functional and never lift.
		if ok && !p.isCyclic() && !checked.Load() {
			ok, err = a.satisfies(ctx, im.Field, u)
			checked.Store(ok)
		}
		if !ok {
			return nil, err
		}
		return &u, nil
	}
}

// monic returns the polynomial of a degree whose other coefficients are the
// group's numbers from one on, top down, times the denominator.
func (g *group) monic(from, degree int) zpoly.Poly {
	return append(g.polynomial(from, degree), g.den)
}

func (g *group) polynomial(from, length int) zpoly.Poly {
	p := slices.Clone(g.nums[from : from+length])
	slices.Reverse(p)
	return p
}

// points undoes values.
func (p *plan) points(g *group) Points {
	n := p.first.w.Degree()
	points := Points{W: g.monic(0, n), V: make([]zpoly.Poly, len(p.form)), Variable: variableOf(p.form)}
	from := n
	for i := range points.V {
		if i != points.Variable {
			points.V[i], from = g.polynomial(from, n).Trim(), from+n
			continue
		}
		v := zpoly.New(n) // T·W' - n·W
		for k := range v {
			v[k].Mul(points.W[k], big.NewInt(int64(k-n)))
		}
		points.V[i] = v.Trim()
	}
	return points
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
