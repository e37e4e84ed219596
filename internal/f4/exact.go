package f4

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
)

// Exact runs the program over the integers, and returns the coefficients of its
// results: coprime, with a positive leading one. It fails with [ErrUnlucky] if
// the trace does not hold there. The budget is as in [Options].
func (p *Program) Exact(ctx context.Context, budget int64) ([][]*big.Int, error) {
	x := exact{meter: meter{ctx: ctx, budget: budget}, registers: make([][]*big.Int, len(p.sizes))}
	copy(x.registers, p.inputs)
	for _, s := range p.steps {
		if err := work.Reserve(ctx, 64*int64(s.width)); err != nil {
			return nil, err
		}
		if s.width+1 > len(x.row) {
			x.row = make([]big.Int, s.width+1)
		}
		x.pivots = append(x.pivots[:0], make([]row, s.width)...)
		for _, r := range s.pivots {
			x.pivots[r.cols[0]] = r
		}
		for i := range s.ops {
			if err := x.run(&s.ops[i]); err != nil {
				return nil, err
			}
		}
	}
	results := make([][]*big.Int, len(p.results))
	for i, e := range p.results {
		results[i] = x.registers[e.id]
	}
	return results, x.flush()
}

// exact is a machine whose registers hold integer multiples of the polynomials.
type exact struct {
	meter
	registers  [][]*big.Int
	pivots     []row
	row        []big.Int // zero between ops
	g, a, b, t big.Int
}

func (x *exact) run(o *op) error {
	// When a monomial is rewritten, the column after the last keeps its coefficient.
	width, rewriting := len(x.pivots), len(o.src.cols) == 0
	if rewriting {
		x.row[o.first()].SetInt64(-1)
		x.row[width].SetInt64(1)
	}
	for k, c := range o.src.cols {
		x.row[c].Set(x.registers[o.src.id][k])
	}
	for c := int(o.first()); c < width; c++ {
		if x.row[c].Sign() != 0 && len(x.pivots[c].cols) > 0 {
			if err := x.eliminate(x.row[o.first():width+1], x.pivots[c]); err != nil {
				return err
			}
		}
	}
	if rewriting {
		x.row[o.first()], x.row[width] = x.row[width], x.row[o.first()]
	}
	numbers, out := make([]big.Int, len(o.out.cols)), make([]*big.Int, len(o.out.cols))
	for k, c := range o.out.cols {
		out[k] = numbers[k].Set(&x.row[c])
		x.row[c].SetInt64(0)
	}
	for c := int(o.first()); c < width; c++ {
		if x.row[c].Sign() != 0 {
			return ErrUnlucky
		}
	}
	if len(out) == 0 {
		return x.spend(int64(width))
	}
	if out[0].Sign() == 0 {
		return ErrUnlucky
	}
	size := out[0].BitLen()
	if err := MakePrimitive(x.ctx, out); err != nil {
		return err
	}
	x.registers[o.out.id], x.pivots[o.out.cols[0]] = out, o.out
	return x.spend(int64(width) + int64(10+len(out))*bigmul.Cost(size, size))
}

// eliminate clears the first column of the pivot. live is the part of the row
// that may be other than zero.
func (x *exact) eliminate(live []big.Int, pivot row) error {
	coeffs, entry := x.registers[pivot.id], &x.row[pivot.cols[0]]
	x.b.QuoRem(entry, coeffs[0], &x.t)
	if x.t.Sign() == 0 {
		entry.SetInt64(0)
	} else {
		x.g.GCD(nil, nil, coeffs[0], &x.t)
		x.a.Quo(coeffs[0], &x.g)
		x.b.Quo(entry, &x.g)
		entry.SetInt64(0)
		if err := x.spend(int64(len(live)) + 10*bigmul.Cost(coeffs[0].BitLen(), coeffs[0].BitLen())); err != nil {
			return err
		}
		for i := range live {
			if v := &live[i]; v.Sign() != 0 {
				x.t.Mul(v, &x.a)
				*v, x.t = x.t, *v
				if err := x.spend(bigmul.Cost(v.BitLen(), x.a.BitLen())); err != nil {
					return err
				}
			}
		}
	}
	size := x.b.BitLen()
	for k, c := range pivot.cols[1:] {
		x.row[c].Sub(&x.row[c], x.t.Mul(&x.b, coeffs[k+1]))
		if err := x.spend(bigmul.Cost(size, coeffs[k+1].BitLen())); err != nil {
			return err
		}
	}
	return nil
}

// MakePrimitive divides integers, of which the first is not zero, by their
// greatest common divisor, with the sign of the first. It divides each by the gcd so
// far, which soon settles, and makes amends to the earlier ones when that shrinks.
func MakePrimitive(ctx context.Context, coeffs []*big.Int) error {
	var g, quotient, rest, excess big.Int
	g.GCD(nil, nil, coeffs[0], coeffs[len(coeffs)-1])
	for i := 0; i < len(coeffs) && g.BitLen() > 1; i++ {
		quotient.QuoRem(coeffs[i], &g, &rest)
		if rest.Sign() != 0 {
			excess.Quo(&g, rest.GCD(nil, nil, &g, &rest))
			g.Set(&rest)
			quotient.Quo(coeffs[i], &g)
			for _, c := range coeffs[:i] {
				c.Mul(c, &excess)
			}
		}
		coeffs[i].Set(&quotient)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if coeffs[0].Sign() < 0 {
		for _, c := range coeffs {
			c.Neg(c)
		}
	}
	return nil
}
