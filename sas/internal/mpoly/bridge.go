package mpoly

import (
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// From returns a positive multiple of p, with unknowns[i] for variable i of its
// ring. Those that occur are distinct.
func From(p poly.Poly, unknowns []Var) *Poly { return fromIntegral(p.Primitive(), unknowns) }

// fromIntegral is From for integer coefficients, which it leaves as they are.
func fromIntegral(p poly.Poly, unknowns []Var) *Poly {
	terms, coeffs := make([]Term, 0, p.Len()), make([]big.Int, p.Len())
	var store []Power
	for powers, c := range p.SparseTerms() {
		start := len(store)
		for _, power := range powers {
			store = append(store, Power{unknowns[power.Var], int32(power.Exp)})
		}
		terms = append(terms, Term{coeffs[len(terms)].Set(c.Num()), slices.Clip(store[start:])})
	}
	if slices.IsSorted(unknowns) {
		return fromSorted(terms)
	}
	for _, t := range terms {
		slices.SortFunc(t.Powers, func(a, b Power) int { return int(a.Var - b.Var) })
	}
	return collect(terms)
}

// A bridge carries polynomials to package poly and back.
type bridge struct {
	unknowns []Var // rising
	ring     *poly.Ring
}

func name(x Var) string { return "x" + strconv.Itoa(int(x)) }

// newBridge returns a bridge for the unknowns of ps, and pays for the crossing.
func newBridge(ctx context.Context, ps ...*Poly) (bridge, error) {
	const perCall, perWord = 4000, 400
	var b bridge
	cost := int64(perCall)
	for _, p := range ps {
		cost += perWord * p.Words()
		for _, degree := range p.Degrees {
			b.unknowns = append(b.unknowns, degree.Var)
		}
	}
	slices.Sort(b.unknowns)
	b.unknowns = slices.Compact(b.unknowns)
	names := make([]string, len(b.unknowns))
	for i, x := range b.unknowns {
		names[i] = name(x)
	}
	b.ring, _ = poly.NewRing(names...) // the names are distinct
	return b, work.Spend(ctx, cost)
}

func (b bridge) out(p *Poly) poly.Poly {
	return b.ring.FromSparseTerms(func(yield func([]poly.VarPower, *big.Rat) bool) {
		var powers []poly.VarPower
		var coeff big.Rat
		for _, t := range p.Terms {
			powers = powers[:0]
			for _, power := range t.Powers {
				place, _ := slices.BinarySearch(b.unknowns, power.Var)
				powers = append(powers, poly.VarPower{Var: place, Exp: int(power.Exp)})
			}
			if !yield(powers, coeff.SetInt(t.Coeff)) {
				return
			}
		}
	})
}

func (b bridge) back(p poly.Poly) *Poly { return fromIntegral(b.ring.Import(p), b.unknowns) }

// apply runs an operation of package poly on two polynomials and an unknown.
func apply(ctx context.Context, p, q *Poly, x Var, op func(context.Context, poly.Poly, poly.Poly, string) (poly.Poly, error)) (*Poly, error) {
	b, err := newBridge(ctx, p, q)
	if err != nil {
		return nil, err
	}
	result, err := op(ctx, b.out(p), b.out(q), name(x))
	if err != nil {
		return nil, err
	}
	return b.back(result), nil
}

// Resultant is [poly.Resultant].
func Resultant(ctx context.Context, p, q *Poly, x Var) (*Poly, error) {
	const mostProducts, perProduct = 4000, 150
	products := p.Words() * q.Words()
	if p.Degree(x) != 1 || q.Degree(x) != 1 || products > mostProducts || max(p.TotalDegree(), q.TotalDegree()) > poly.MaxExponent/2 {
		return apply(ctx, p, q, x, poly.Resultant)
	}
	a, b := p.Coeffs(x), q.Coeffs(x)
	return determinant(a[1], a[0], b[1], b[0]), work.Spend(ctx, 1000+perProduct*products)
}

// Discriminant is [poly.Discriminant].
func Discriminant(ctx context.Context, p *Poly, x Var) (*Poly, error) {
	return apply(ctx, p, &Poly{}, x, func(ctx context.Context, p, _ poly.Poly, name string) (poly.Poly, error) {
		return poly.Discriminant(ctx, p, name)
	})
}

// PseudoRemainder is [poly.PseudoRemainder].
func PseudoRemainder(ctx context.Context, p, q *Poly, x Var) (*Poly, error) {
	if p.Degree(x) < q.Degree(x) {
		return p, nil
	}
	return apply(ctx, p, q, x, poly.PseudoRemainder)
}

// PseudoQuotient is the quotient of [poly.PseudoDivide].
func PseudoQuotient(ctx context.Context, p, q *Poly, x Var) (*Poly, error) {
	return apply(ctx, p, q, x, func(ctx context.Context, p, q poly.Poly, name string) (poly.Poly, error) {
		quotient, _, err := poly.PseudoDivide(ctx, p, q, name)
		return quotient, err
	})
}

// Subresultants is [poly.Subresultants].
func Subresultants(ctx context.Context, p, q *Poly, x Var) ([]*Poly, error) {
	b, err := newBridge(ctx, p, q)
	if err != nil {
		return nil, err
	}
	found, err := poly.Subresultants(ctx, b.out(p), b.out(q), name(x))
	chain := make([]*Poly, len(found))
	for i, s := range found {
		chain[i] = b.back(s)
	}
	return chain, err
}
