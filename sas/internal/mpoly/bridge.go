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
	const perCall, perWord = 8000, 800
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

// Named returns p in the ring of its own unknowns, with names[x] for x. The names are distinct.
func (p *Poly) Named(names []string) poly.Poly {
	var (
		b   bridge
		own []string
	)
	for _, degree := range p.Degrees {
		b.unknowns, own = append(b.unknowns, degree.Var), append(own, names[degree.Var])
	}
	b.ring, _ = poly.NewRing(own...)
	return b.out(p)
}

// Specialize returns a positive multiple of p, in its ring, with value(name) in place
// of each variable for which that is not nil. Unlike [poly.Poly.Substitute] it puts
// them all in at once, and reduces no fraction on the way.
func Specialize(p poly.Poly, value func(name string) *big.Rat) poly.Poly {
	if !slices.ContainsFunc(p.Vars(), func(name string) bool { return value(name) != nil }) {
		return p
	}
	b := bridge{unknowns: make([]Var, p.Ring().Len()), ring: p.Ring()}
	for i := range b.unknowns {
		b.unknowns[i] = Var(i)
	}
	return b.out(From(p, b.unknowns).Substitute(func(x Var) *big.Rat { return value(b.ring.Name(int(x))) }))
}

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

// isSmall reports whether polynomials are so small that it pays to multiply them here.
// Most resultants of the LassoRanker and UltimateAutomizer files of SMT-LIB are of two
// such linear ones, and the way over the bridge would cost more than the products.
func isSmall(p, q *Poly) bool {
	const mostProducts = 4000
	return p.Words()*q.Words() <= mostProducts && hasLowDegree(p) && hasLowDegree(q)
}

// hasLowDegree reports whether the degree of any resultant with p fits in 31 bits.
func hasLowDegree(p *Poly) bool { return p.TotalDegree() < 1<<14 }

// productCost is the work of multiplying p and q here.
func productCost(p, q *Poly) int64 { return 2000 + 200*p.Words()*q.Words() }

// Resultant is [poly.Resultant].
func Resultant(ctx context.Context, p, q *Poly, x Var) (*Poly, error) {
	m, n := p.Degree(x), q.Degree(x)
	if m == 1 && n == 1 && isSmall(p, q) {
		a, b := p.Coeffs(x), q.Coeffs(x)
		return determinant(a[1], a[0], b[1], b[0]), work.Spend(ctx, productCost(p, q))
	}
	y, ok := spareUnknown(x, p, q)
	if !ok || !hasLowDegree(p) || !hasLowDegree(q) {
		return apply(ctx, p, q, x, poly.Resultant)
	}
	r, err := apply(ctx, p.dehomogenize(y), q.dehomogenize(y), x, poly.Resultant)
	if err != nil {
		return nil, err
	}
	return r.homogenize(y, p.TotalDegree()*n+q.TotalDegree()*m-m*n), nil
}

// Discriminant is [poly.Discriminant], for p of a positive degree in x.
func Discriminant(ctx context.Context, p *Poly, x Var) (*Poly, error) {
	n := p.Degree(x)
	if n == 2 && isSmall(p, p) {
		c := p.Coeffs(x)
		fourA := fromSorted(appendProducts(nil, Constant(big.NewInt(4)), c[2]))
		return determinant(c[1], fourA, c[0], c[1]), work.Spend(ctx, productCost(p, p))
	}
	discriminant := func(ctx context.Context, p, _ poly.Poly, name string) (poly.Poly, error) {
		return poly.Discriminant(ctx, p, name)
	}
	y, ok := spareUnknown(x, p)
	if !ok || !hasLowDegree(p) {
		return apply(ctx, p, &Poly{}, x, discriminant)
	}
	d, err := apply(ctx, p.dehomogenize(y), &Poly{}, x, discriminant)
	if err != nil {
		return nil, err
	}
	return d.homogenize(y, (n-1)*(2*p.TotalDegree()-n)), nil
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
