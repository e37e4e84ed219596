package ideal

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A horner evaluates a polynomial as a constant plus, for some variables, that
// variable times a polynomial of lower degree. The nodes come parents first.
type horner []node

type node struct {
	constant         *big.Int // or nil
	parent, variable int
	depth            int
}

func newHorner(ctx context.Context, p f4.Poly) (horner, error) {
	type edge struct{ parent, variable int }
	h, children := horner{{}}, map[edge]int{}
	for i, c := range p.Coeffs {
		if err := work.Reserve(ctx, 100*int64(f4.Degree(p.Term(i)))); err != nil {
			return nil, err
		}
		at := 0
		for v, e := range p.Term(i) {
			for k := range e {
				if k%1024 == 0 && ctx.Err() != nil {
					return nil, ctx.Err()
				}
				child, ok := children[edge{at, v}]
				if !ok {
					child, h = len(h), append(h, node{parent: at, variable: v, depth: h[at].depth + 1})
					children[edge{at, v}] = child
				}
				at = child
			}
		}
		h[at].constant = c
	}
	return h, ctx.Err()
}

// eval returns q^degree times the value at v/q, where q is w', modulo w if reduce
// is set.
func (h horner) eval(ctx context.Context, f modp.Field, u univariate, degree int, reduce bool) (modp.Poly, error) {
	ring := f.Ring(ctx)
	times := func(a, b modp.Poly) modp.Poly {
		if a = ring.Product(a, b); reduce && len(a) >= len(u.w) {
			return ring.Rem(a, u.w)
		}
		return a
	}
	q, powers := f.Derivative(u.w), []modp.Poly{{1}}
	values := make([]modp.Poly, len(h))
	for i, n := range slices.Backward(h) {
		if n.constant != nil {
			for len(powers) <= degree-n.depth && ctx.Err() == nil {
				powers = append(powers, times(powers[len(powers)-1], q))
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if n.constant != nil {
			values[i] = f.Combine(values[i], powers[degree-n.depth], f.FromInt(n.constant))
		}
		if i > 0 {
			values[n.parent], values[i] = f.Combine(values[n.parent], times(values[i], u.v[n.variable]), 1), nil
		}
	}
	return values[0], ctx.Err()
}

// satisfies reports whether points modulo a prime are zeros of the generators.
func (a *attempt) satisfies(ctx context.Context, f modp.Field, u univariate) (bool, error) {
	if len(u.w) < 2 {
		return false, nil
	}
	for _, p := range a.polys {
		h, err := newHorner(ctx, p)
		if err != nil {
			return false, err
		}
		if value, err := h.eval(ctx, f, u, p.Degree(), true); err != nil || len(value) > 0 {
			return false, err
		}
	}
	return true, nil
}

// A substitution proves that points are zeros of a polynomial f of degree d.
//
// That is so if W divides F = W'^d·f(V/W'). The quotient Q of c·F by W is
// integral if it exists, for c the content of W, and is lifted from primes of
// product M. Then c·F - W·Q is a multiple of M, and so it is zero if all
// coefficients of its two terms are below M/2. F is never formed over Z: its
// norm is at most that of f times the d-th power of the largest among W' and V.
type substitution struct {
	points       Points
	modulo       func(modp.Field) univariate
	content      *big.Int
	wNorm, vNorm float64 // in bits
}

func newSubstitution(points Points) substitution {
	s := substitution{points: points, modulo: points.reduction(), content: points.W.Content(), wNorm: logNorm(points.W), vNorm: logNorm(points.W.Derivative())}
	for _, v := range points.V {
		s.vNorm = max(s.vNorm, logNorm(v))
	}
	return s
}

// bits returns a bound on the logarithm of the norm of c·F.
func (s substitution) bits(p f4.Poly) float64 {
	return float64(s.content.BitLen()) + logNorm(p.Coeffs) + float64(p.Degree())*s.vNorm
}

// cost estimates the work of prove.
func (s substitution) cost(polys []f4.Poly) int64 {
	n, total := float64(s.points.W.Degree()), 0.0
	for _, p := range polys {
		d, primes := float64(p.Degree()), s.bits(p)/modp.PrimeBits+3
		products := 2 * d
		for i := range p.Coeffs {
			products += max(d-float64(f4.Degree(p.Term(i))), 0.5)
		}
		reading := float64(len(s.points.V)+1) * n * (2 + s.vNorm/500)
		total += primes * (primeCost + reading + products*(n*n/20+300) + d*n*(50+math.Pow(primes, 0.7)))
	}
	return toCost(total)
}

// prove returns nil if the points are zeros of p, and ErrUnlucky if they are not.
func (s substitution) prove(ctx context.Context, a *attempt, p f4.Poly) error {
	h, err := newHorner(ctx, p)
	if err != nil {
		return err
	}
	degree, n := p.Degree(), s.points.W.Degree()
	length := int64(degree)*int64(n-1) - int64(n) + 1 // of Q
	workers := a.Workers
	if s.cost([]f4.Poly{p}) < parallelCost {
		workers = 1
	}
	var samples []sample
	// The norm of W·Q is seldom much above the bound for F. It cannot pass it
	// by more than Mignotte's factor, so more primes settle the matter.
	for spare := 40.0; ; spare = 4*spare + float64(n) {
		count := int64((s.bits(p)+spare)/modp.PrimeBits) + 1
		if err := work.Reserve(ctx, toCost(4*float64(count)*float64(max(length, 0)+8))); err != nil {
			return err
		}
		have := len(samples)
		for int64(len(samples)) < count {
			f, err := a.nextPrime(ctx)
			if err != nil {
				return err
			}
			if f.FromInt(s.points.W.Lead()) != 0 {
				samples = append(samples, sample{field: f})
			}
		}
		err := work.For(ctx, workers, len(samples)-have, func(_, i int) error {
			f := samples[have+i].field
			u := s.modulo(f)
			value, err := h.eval(ctx, f, u, degree, false)
			if err != nil {
				return err
			}
			quotient, remainder := f.Ring(ctx).DivRem(value, u.w)
			if err := ctx.Err(); err != nil {
				return err
			}
			if len(remainder) > 0 {
				return f4.ErrUnlucky
			}
			samples[have+i].values = make([]uint32, max(length, 0))
			f.AddMul(samples[have+i].values, quotient, f.FromInt(s.content))
			return nil
		})
		if err != nil {
			return err
		}
		if small, err := s.isSmall(ctx, workers, samples); small || err != nil {
			return err
		}
	}
}

// isSmall reports whether the coefficients of W·Q are below half the product of the primes.
func (s substitution) isSmall(ctx context.Context, workers int, samples []sample) (bool, error) {
	pool := newPool(samples, work.Workers(workers))
	ones, sizes := slices.Repeat([]uint32{1}, len(samples)), make([]int, len(pool))
	err := work.For(ctx, workers, len(samples[0].values), func(worker, i int) error {
		sizes[worker] = max(sizes[worker], pool[worker].times(i, ones).BitLen())
		return nil
	})
	// Each coefficient of W·Q is at most the norm of W times the largest of Q.
	return err == nil && s.wNorm+float64(slices.Max(sizes)) < float64(pool[0].Modulus().BitLen()-2), err
}
