package ideal

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
)

const (
	// simplifyDegree is the dimension of the quotient from which simplify pays.
	// See BenchmarkSimplify.
	simplifyDegree = 24
	// maxPower bounds the powers of new generators that are sought in the ideal.
	maxPower = 4
)

// simplify looks for n equations in the n unknowns that have the same solutions,
// all of them simple, and returns nil if it finds none. Such a system has the
// cheapest trace and the cheapest proof. The candidates are the polynomials of
// lowest degree that vanish at the points, if a few primes lift them.
//
// That the generators vanish at the new system's zeros is shown by exact division.
// So is the converse if there are multiple solutions. If there are none it follows
// from the upper bound, once the caller has found that many zeros.
func (a *attempt) simplify(ctx context.Context, p *plan) (*Ideal, error) {
	first := pointConverter(a.basis.Field(), p.first)
	wanted, err := a.intersection(ctx, first)
	if wanted == nil {
		return nil, err
	}
	solve := a.pointSampler(p)
	start := func(ctx context.Context, worker int, im f4.Image) (*converter, error) {
		u, err := solve(ctx, worker, im)
		if u == nil {
			return nil, err
		}
		return pointConverter(im.Field, *u), nil
	}
	// The proof for the given system takes more than H bits of primes.
	primes := min(a.heightBound()/modp.PrimeBits, 1024)
	job := conversion{first, wanted, p.operator.Program, start, p.operator.cost(), 4 + int(primes/6)}
	coeffs, err := a.liftRelations(ctx, job)
	if errors.Is(err, f4.ErrBudget) || errors.Is(err, f4.ErrUnlucky) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	polys := job.polys(coeffs)
	budget := toCost(1e7 + 20*(a.runCost(job.program, primes)+primes*float64(job.cost)))
	ok, err := f4.Vanish(ctx, a.vars, polys, a.polys, 1, a.basis.Field(), budget)
	if ok && p.isRadical() {
		err = a.bound(ctx)
	} else if ok {
		ok, err = f4.Vanish(ctx, a.vars, a.polys, polys, maxPower, a.basis.Field(), budget)
	}
	if !ok || err != nil {
		return nil, err
	}
	return New(a.vars, polys), nil
}

// pointConverter returns a converter whose relations vanish at points modulo a prime.
func pointConverter(f modp.Field, u univariate) *converter {
	inverse, _ := f.InverseMod(f.Derivative(u.w), u.w)
	coordinates := make([]modp.Poly, len(u.v))
	for i, v := range u.v {
		coordinates[i] = f.Rem(f.Product(v, inverse), u.w)
	}
	return newConverter(f, len(u.v), grevlex, unit(u.w.Degree()), func(v int, x []uint32) []uint32 {
		return f.Rem(f.Product(coordinates[v], modp.Poly(x).Trim()), u.w)
	})
}

// intersection returns the positions of the first n relations that do not follow
// from earlier ones, if they have no zeros but the points, and otherwise nil. None
// may have a higher degree than the generators.
func (a *attempt) intersection(ctx context.Context, c *converter) ([]int, error) {
	degree := 0
	for _, p := range a.polys {
		degree = max(degree, p.Degree())
	}
	var wanted []int
	var polys []f4.Poly
	var leads [][]uint32
	for bezout := 1.0; len(wanted) < a.vars; {
		if ok, err := c.next(ctx); !ok {
			return nil, err
		}
		i := len(c.relations) - 1
		r := c.relations[i]
		if slices.ContainsFunc(leads, func(lead []uint32) bool { return divides(lead, r.exps) }) {
			continue
		}
		// Give up if the degrees, which only rise, leave room for many more zeros.
		d := float64(f4.Degree(r.exps))
		if d > float64(degree) || bezout*math.Pow(d, float64(a.vars-len(wanted))) > 4*float64(len(c.one)) {
			return nil, nil
		}
		coeffs := append([]*big.Int{big.NewInt(1)}, residues(r.coeffs)...)
		wanted, polys, bezout = append(wanted, i), append(polys, c.poly(i, coeffs)), bezout*d
		basis, err := f4.Learn(ctx, a.vars, polys, c.field, f4.Options{Budget: 1e6 + 2*a.basis.Cost()})
		if err != nil {
			return nil, withinBudget(err)
		}
		leads = basis.Leads()
	}
	if shape, err := ShapeOf(ctx, a.vars, leads); err != nil || shape != (Shape{Degree: len(c.one)}) {
		return nil, err
	}
	return wanted, nil
}

func residues(values []uint32) []*big.Int {
	ints := make([]*big.Int, len(values))
	for i, v := range values {
		ints[i] = big.NewInt(int64(v))
	}
	return ints
}
