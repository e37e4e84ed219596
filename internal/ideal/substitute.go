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
	"github.com/rootbox/rootbox/internal/work"
)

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

// readingCost returns the work of reducing the points modulo a prime.
func (s substitution) readingCost() int64 {
	return toCost(float64(len(s.points.V)+1) * float64(s.points.W.Degree()) * (2 + s.vNorm/500))
}

// cost estimates the work of prove.
func (s substitution) cost(polys []f4.Poly) int64 {
	n, total := float64(s.points.W.Degree()), 0.0
	for _, p := range polys {
		d, primes := float64(p.Degree()), s.bits(p)/modp.PrimeBits+3
		terms := float64(len(p.Coeffs))
		products := 2*d + min(terms, 4*math.Pow(terms, 0.65))*d/3 // in factors of degree n; see horner
		total += primes * (primeCost + float64(s.readingCost()) + products*(n*n/30+50) + terms*(termCost+d*n/16) + d*n*(50+math.Pow(primes, 0.7)))
	}
	return toCost(total)
}

// prove returns nil if the points are zeros of p, and ErrUnlucky if they are not.
func (s substitution) prove(ctx context.Context, g *guess, p f4.Poly) error {
	h, err := newHorner(ctx, p, true)
	if err != nil {
		return err
	}
	degree, n := p.Degree(), s.points.W.Degree()
	length := int64(degree)*int64(n-1) - int64(n) + 1 // of Q
	workers := g.Workers
	if s.cost([]f4.Poly{p}) < parallelCost {
		workers = 1
	}
	var images modp.Images // of Q
	primes, arenas := g.primes(ctx, forProof), make([]modp.Arena, work.Workers(workers))
	// The norm of W·Q is seldom much above the bound for F. It cannot pass it
	// by more than Mignotte's factor, so more primes settle the matter.
	for spare := 40.0; ; spare = 4*spare + float64(n) {
		count := int64((s.bits(p)+spare)/modp.PrimeBits) + 1
		if err := work.Reserve(ctx, toCost(4*float64(count)*float64(max(length, 0)+8))); err != nil {
			return err
		}
		have := images.Len()
		for int64(images.Len()) < count {
			f, err := nextPrime(ctx, primes)
			if err != nil {
				return err
			}
			if f.FromInt(s.points.W.Lead()) != 0 {
				images.Add(f, make([]uint32, max(length, 0)))
			}
		}
		err := work.For(ctx, workers, images.Len()-have, func(worker, i int) error {
			arena := &arenas[worker]
			arena.Reset()
			f := images.Fields[have+i]
			u := s.modulo(f)
			ring := f.Ring(ctx).In(arena)
			value, err := h.at(ctx, f, append(slices.Clip(u.v), f.Derivative(u.w)), arena, ring.Product)
			quotient, remainder := ring.DivRem(value, u.w)
			if err != nil || ctx.Err() != nil || len(remainder) > 0 {
				return cmp.Or(err, ctx.Err(), f4.ErrUnlucky)
			}
			f.AddMul(images.Values[have+i], quotient, f.FromInt(s.content))
			return work.Spend(ctx, s.readingCost())
		})
		if err == nil {
			// Each coefficient of W·Q is at most the norm of W times the largest of Q.
			_, err = images.Integers(ctx, int(s.wNorm)+3, workers)
		}
		if !errors.Is(err, modp.ErrTooFewPrimes) {
			return err
		}
	}
}
