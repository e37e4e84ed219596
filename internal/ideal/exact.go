package ideal

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// A vector holds the coordinates over Q of a member of a quotient: a positive
// denominator, and then the numerators.
type vector []*big.Int

func (y vector) isZero() bool {
	return !slices.ContainsFunc(y[1:], func(c *big.Int) bool { return c.Sign() != 0 })
}

// An exactOperator multiplies by a variable in the quotient over Q.
type exactOperator struct {
	*f4.Quotient
	products []f4.Form
	members  [][]*big.Int // the results of the quotient's program
	den      *big.Int     // the lcm of their leading coefficients
	scales   []*big.Int   // den over that of each product
}

// extendLCM sets z to the least common multiple of z and x, which are positive.
func extendLCM(z, x *big.Int) {
	var t big.Int
	z.Mul(z, t.Quo(x, t.GCD(nil, nil, z, x)))
}

// exactOperators runs the quotient's program over Z, within a budget, and returns
// an operator for each variable.
func (p *prober) exactOperators(ctx context.Context, budget int64) ([]exactOperator, error) {
	members, err := p.quotient.Program.Exact(ctx, budget)
	if err != nil {
		return nil, err
	}
	operators := make([]exactOperator, p.vars)
	for v := range operators {
		m := &operators[v]
		*m = exactOperator{Quotient: p.quotient, products: p.quotient.Products[v], members: members, den: big.NewInt(1)}
		for _, product := range m.products {
			if product < 0 {
				extendLCM(m.den, members[^product][0])
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		for _, product := range m.products {
			scale := m.den
			if product < 0 {
				scale = new(big.Int).Quo(m.den, members[^product][0])
			}
			m.scales = append(m.scales, scale)
		}
	}
	return operators, nil
}

// constant returns the vector of an integer.
func (m *exactOperator) constant(c int64) vector {
	y := zpoly.New(len(m.products) + 1)
	y[0].SetInt64(1)
	y[1].SetInt64(c)
	return vector(y)
}

// timesPlus returns the variable times y, plus c.
func (m *exactOperator) timesPlus(ctx context.Context, y vector, c *big.Int) (vector, error) {
	z := m.constant(0)
	z[1].Mul(c, z[0].Mul(y[0], m.den))
	var scaled, t big.Int
	for b, product := range m.products {
		if scaled.Mul(y[1+b], m.scales[b]).Sign() == 0 {
			continue
		}
		if product >= 0 {
			z[1+product].Add(z[1+product], &scaled)
			continue
		}
		for k, col := range m.Tails[^product] {
			z[1+col].Sub(z[1+col], t.Mul(&scaled, m.members[^product][k+1]))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return z, f4.MakePrimitive(ctx, z)
}

// apply returns the normal form of a polynomial in the variable.
func (m *exactOperator) apply(ctx context.Context, p zpoly.Poly) (y vector, err error) {
	y = m.constant(0)
	for _, c := range slices.Backward(p) {
		if y, err = m.timesPlus(ctx, y, c); err != nil {
			return nil, err
		}
	}
	return y, nil
}
