package ideal

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/monomial"
)

// simplifyDegree is the dimension of the quotient from which looking for a smaller
// problem pays. See BenchmarkMultiple.
const simplifyDegree = 12

// simplify looks for n equations in the n unknowns that have the same solutions,
// all of them simple, and returns nil if it finds none. Such a system has the
// cheapest trace and the cheapest proof. The candidates are the polynomials of
// lowest degree that vanish at the points, if a few primes lift them.
//
// That the generators vanish at the new system's zeros is shown by cofactors.
// So is the converse if there are multiple solutions. If there are none it follows
// by counting: the upper bound is the number of simple zeros that the new system has
// modulo the first prime, and by Hensel's lemma each of those lifts to one of its own.
func (p *plan) simplify(ctx context.Context) (*Ideal, error) {
	polys, err := p.guessSimpler(ctx)
	if polys == nil {
		return nil, err
	}
	budget := toCost(1e7 + 4*p.primesToSpare()*float64(p.cost()+primeCost))
	ok, err := proveVanishing(ctx, p.guess, polys, p.polys, 1, budget)
	simpler := New(p.vars, polys)
	if ok {
		ok, err = p.areAllZerosOf(ctx, simpler)
	}
	if ok && p.isRadical() {
		err = upperBound{guess: p.guess}.prove(ctx)
	} else if ok {
		ok, err = proveVanishing(ctx, p.guess, p.polys, polys, maxPower, budget)
	}
	if !ok || err != nil {
		return nil, err
	}
	return simpler, nil
}

// areAllZerosOf reports whether, modulo the first prime, the points are all the zeros of a
// square system, and simple ones.
func (p *plan) areAllZerosOf(ctx context.Context, square *Ideal) (bool, error) {
	basis, err := f4.Learn(ctx, p.vars, square.polys, p.field, f4.Options{})
	if err != nil {
		return false, err
	}
	shape, err := ShapeOf(ctx, p.vars, basis.Leads())
	if err != nil || len(square.polys) != p.vars || shape != (Shape{Degree: p.first.w.Degree()}) {
		return false, err
	}
	return square.vanishesAt(ctx, p.field, p.first)
}

// A SimplerError ends [Ideal.Solve] if the options ask for that. Its equations, one for each
// variable, are proved to have the same zeros as the ideal. Those seem to be simple.
type SimplerError struct{ Equations []f4.Poly }

func (*SimplerError) Error() string { return "groebner: a simpler system has the same solutions" }

// solveSimpler finds the points of the system that simplify has returned.
func (p *plan) solveSimpler(ctx context.Context, simpler *Ideal) (Points, error) {
	if p.SimplerFrom > 0 && p.first.w.Degree() >= p.SimplerFrom {
		return Points{}, &SimplerError{simpler.polys}
	}
	points, err := simpler.Solve(ctx, nil, p.proving())
	if errors.Is(err, ErrInfinite) || err == nil && points.W.Degree() != p.first.w.Degree() {
		err = f4.ErrUnlucky
	}
	return points, err
}

// primesToSpare returns a number of primes that a simpler system saves: the proof for
// the given one takes more than H bits of them.
func (p *plan) primesToSpare() float64 { return min(p.heightBound()/modp.PrimeBits, 1024) }

// guessSimpler returns the candidates of [plan.simplify], or nil.
func (p *plan) guessSimpler(ctx context.Context) ([]f4.Poly, error) {
	first := pointConverter(p.field.Ring(ctx), p.first)
	kept, wanted, err := chooseEquations(ctx, p.guess, first)
	if len(kept)+len(wanted) == 0 {
		return nil, err
	}
	relations, err := p.pointRelations(ctx).lift(ctx, p.guess, first, wanted, 4+int(p.primesToSpare()/6))
	if errors.Is(err, f4.ErrBudget) || errors.Is(err, f4.ErrUnlucky) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return append(kept, relations...), nil
}

// pointRelations returns the conversion whose relations vanish at the points.
func (p *plan) pointRelations(ctx context.Context) conversion {
	solve := p.solver(ctx)
	start := func(ctx context.Context, worker int, im f4.Image) (*converter, error) {
		u, err := solve(ctx, worker, im)
		if u == nil {
			return nil, err
		}
		return pointConverter(im.Field.Ring(ctx), *u), nil
	}
	return conversion{p.operator.Program, start, p.operator.cost()}
}

// pointConverter returns a converter whose relations vanish at points modulo a prime.
func pointConverter(f modp.Ring, u univariate) *converter {
	coordinates := u.coordinates(f)
	return newConverter(f.Field, len(u.v), monomial.Grevlex, unit(u.w.Degree()), func(v int, x []uint32) []uint32 {
		return f.Rem(f.Product(coordinates[v], modp.Poly(x).Trim()), u.w)
	})
}

// chooseEquations takes, by rising degree, the generators and the relations that do
// not follow from those taken before. Generators come first, since their numbers
// are the smaller. If the first n have no zeros but the points, it returns the
// generators and the positions of the relations among them.
func chooseEquations(ctx context.Context, g *guess, c *converter) (kept []f4.Poly, wanted []int, err error) {
	generators := slices.Clone(g.polys)
	slices.SortStableFunc(generators, func(p, q f4.Poly) int { return cmp.Compare(p.Degree(), q.Degree()) })
	top := generators[len(generators)-1].Degree()
	var polys []f4.Poly
	var leads [][]uint32
	for bezout, i := 1.0, 0; len(polys) < g.vars; {
		if i == len(c.relations) {
			if ok, err := c.next(ctx); !ok {
				return nil, nil, err
			}
		}
		r := c.relations[i]
		if slices.ContainsFunc(leads, func(lead []uint32) bool { return monomial.Divides(lead, r.exps) }) {
			i++
			continue
		}
		// Give up if the degrees, which only rise, leave room for many more zeros.
		d := f4.Degree(r.exps)
		if d > top || bezout*math.Pow(float64(d), float64(g.vars-len(polys))) > 4*float64(c.size) {
			return nil, nil, nil
		}
		next := c.poly(i, append([]*big.Int{big.NewInt(1)}, asIntegers(r.coeffs)...))
		isGenerator := len(generators) > 0 && generators[0].Degree() <= d
		if isGenerator {
			next, generators = generators[0], generators[1:]
		}
		basis, err := f4.Learn(ctx, g.vars, append(polys, next), c.field, f4.Options{Budget: 1e6 + 2*g.basis.Cost()})
		if err != nil {
			return nil, nil, withinBudget(err)
		}
		if hasLeads(basis, leads) {
			continue // only a generator can follow from the others
		}
		polys, leads, bezout = append(polys, next), basis.Leads(), bezout*float64(d)
		if isGenerator {
			kept = append(kept, next)
		} else {
			wanted = append(wanted, i)
		}
	}
	if shape, err := ShapeOf(ctx, g.vars, leads); err != nil || shape != (Shape{Degree: c.size}) {
		return nil, nil, err
	}
	return kept, wanted, nil
}

func asIntegers(values []uint32) []*big.Int {
	ints := make([]*big.Int, len(values))
	for i, v := range values {
		ints[i] = big.NewInt(int64(v))
	}
	return ints
}
