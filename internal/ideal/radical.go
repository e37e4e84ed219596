package ideal

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// distinctAtMost proves that there are at most n distinct solutions. Their number
// modulo a prime does not show it, because points can merge there.
//
// The quotient's program, run over Z, gives members of the ideal. Reduction by
// them shows that a lifted polynomial in each variable is a member too. Its
// square-free part vanishes at the solutions, and with all these parts added the
// ideal is radical (Seidenberg). The dimension of its quotient is D less a rank,
// and a rank over Q is at least that modulo the first prime. If the run over Z
// passes the budget, it is made for the lifted basis instead.
func (a *attempt) distinctAtMost(ctx context.Context, n int, budget int64) error {
	err := a.distinctWithin(ctx, n, budget)
	if !errors.Is(err, f4.ErrBudget) {
		return err
	}
	// The trace passes through much larger numbers than it ends with. That of
	// the proved basis does not.
	basis, err := a.Basis(ctx, a.Options)
	if err != nil {
		return err
	}
	b, err := New(a.vars, basis).learn(ctx, a.number, 0, a.Options)
	if err != nil {
		return err
	}
	if b.shape != a.shape {
		return f4.ErrUnlucky
	}
	return b.distinctWithin(ctx, n, 0)
}

// distinctWithin is distinctAtMost with no second choice.
func (a *attempt) distinctWithin(ctx context.Context, n int, budget int64) error {
	p, err := a.newProber(ctx, a.basis, a.vars, 0)
	if err != nil {
		return err
	}
	members, err := p.quotient.Program.Exact(ctx, budget)
	if err != nil {
		return err
	}
	eliminants, err := p.eliminants(ctx)
	if err != nil {
		return err
	}
	added := make([]f4.Poly, a.vars)
	err = work.For(ctx, a.Workers, a.vars, func(_, v int) error {
		m := newExactOperator(p.quotient, members, v)
		if value, err := m.apply(ctx, eliminants[v]); err != nil {
			return err
		} else if slices.ContainsFunc(value, func(c *big.Int) bool { return c.Sign() != 0 }) {
			return f4.ErrUnlucky
		}
		part, err := eliminants[v].SquareFree(ctx)
		if err != nil || len(part) == len(eliminants[v]) {
			return err
		}
		added[v].Exps = p.quotient.Standard
		added[v].Coeffs, err = m.apply(ctx, part)
		return err
	})
	if err != nil {
		return err
	}
	for i, coeffs := range p.basis.Program().Learned().Results {
		element := f4.Poly{Exps: p.basis.Exps(i)}
		for _, c := range coeffs {
			element.Coeffs = append(element.Coeffs, big.NewInt(int64(c)))
		}
		added = append(added, element)
	}
	radical, err := f4.Learn(ctx, a.vars, added, a.basis.Field(), f4.Options{})
	if err != nil {
		return err
	}
	shape, err := ShapeOf(ctx, a.vars, radical.Leads())
	if err == nil && shape.Degree > n {
		return f4.ErrUnlucky
	}
	return err
}

// eliminants guesses the minimal polynomial of each variable.
func (p *prober) eliminants(ctx context.Context) ([]zpoly.Poly, error) {
	operators, degrees := make([]*operator, p.vars), make([]int, p.vars)
	var cost int64
	for v := range operators {
		var err error
		if operators[v], err = newOperator(ctx, p.quotient, unitForm(p.vars, v)); err != nil {
			return nil, err
		}
		cost += operators[v].cost()
	}
	take := func(ctx context.Context, _ int, im f4.Image) (values []uint32, err error) {
		for v, o := range operators {
			var u univariate
			if u, _, err = o.project(ctx, make([]uint32, o.entries()), im); err != nil {
				return nil, err
			}
			if im.Field == p.image.Field {
				degrees[v] = u.minimal.Degree()
			} else if u.minimal.Degree() != degrees[v] {
				return nil, nil
			}
			values = pushReversed(values, u.minimal, degrees[v])
		}
		return values, nil
	}
	values, err := take(ctx, 0, p.image)
	if err != nil {
		return nil, err
	}
	l := p.newLifter(p.quotient.Program, degrees, values, take, cost)
	if err := l.run(ctx, 0); err != nil {
		return nil, err
	}
	eliminants := make([]zpoly.Poly, p.vars)
	for v := range eliminants {
		eliminants[v] = l.groups[v].monic(0, degrees[v])
	}
	return eliminants, nil
}

// pushReversed appends the first n coefficients of a, from the top down.
func pushReversed(values []uint32, a modp.Poly, n int) []uint32 {
	values = append(values, make([]uint32, n)...)
	part := values[len(values)-n:]
	copy(part, a)
	slices.Reverse(part)
	return values
}

// An exactOperator multiplies by a variable in the quotient over Q.
type exactOperator struct {
	*f4.Quotient
	products []f4.Form
	members  [][]*big.Int // the results of the quotient's program
	den      *big.Int     // the lcm of their leading coefficients
	scales   []*big.Int   // den over that of each product
}

func newExactOperator(q *f4.Quotient, members [][]*big.Int, v int) *exactOperator {
	m := &exactOperator{Quotient: q, products: q.Products[v], members: members, den: big.NewInt(1)}
	var t big.Int
	for _, product := range m.products {
		if product < 0 {
			lead := members[^product][0]
			m.den.Mul(m.den, t.Quo(lead, t.GCD(nil, nil, m.den, lead)))
		}
	}
	for _, product := range m.products {
		if m.scales = append(m.scales, m.den); product < 0 {
			m.scales[len(m.scales)-1] = new(big.Int).Quo(m.den, members[^product][0])
		}
	}
	return m
}

// apply returns a nonzero multiple of the normal form of a polynomial in the
// variable, by Horner's rule.
func (m *exactOperator) apply(ctx context.Context, p zpoly.Poly) ([]*big.Int, error) {
	// Each vector is a denominator and then the numerators.
	y, next := zpoly.New(len(m.products)+1), zpoly.New(len(m.products)+1)
	y[0].SetInt64(1)
	var scaled, t big.Int
	for _, c := range slices.Backward(p) {
		for _, x := range next {
			x.SetInt64(0)
		}
		next[1].Mul(c, next[0].Mul(y[0], m.den))
		for b, product := range m.products {
			if scaled.Mul(y[1+b], m.scales[b]).Sign() == 0 {
				continue
			}
			if product >= 0 {
				next[1+product].Add(next[1+product], &scaled)
				continue
			}
			for k, col := range m.Tails[^product] {
				next[1+col].Sub(next[1+col], t.Mul(&scaled, m.members[^product][k+1]))
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		if err := f4.MakePrimitive(ctx, next); err != nil {
			return nil, err
		}
		y, next = next, y
	}
	return y[1:], nil
}
