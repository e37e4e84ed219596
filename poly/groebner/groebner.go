// Package groebner computes Gröbner bases over the rationals, and from them
// normal forms and the dimension and number of the complex solutions.
//
// [Compute] runs F4 modulo word-size primes, lifts the result and proves it.
// [Buchberger] is the textbook algorithm in exact arithmetic, for small input.
// [EstimateDegree] counts solutions modulo one prime, which is far cheaper than
// any basis over the rationals, and [ProveDegree] turns such a count into a
// proved upper bound.
//
// The unknowns are all variables of the polynomials' rings, even those that occur
// in no term. Primes are drawn from a hash of the input, so every run with any
// number of workers gives the same result.
package groebner

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/monomial"
	"github.com/rootbox/rootbox/poly"
)

var (
	// ErrBudget means that [EstimateDegree] needs more than [Options].Budget.
	ErrBudget = f4.ErrBudget
	// ErrDegree means that the computation met a total degree above [poly.MaxExponent].
	ErrDegree = f4.ErrDegree
	// ErrOrder means that [Options].Order is none of package poly's orders.
	ErrOrder = errors.New("groebner: unknown monomial order")
)

// Options adjust a computation. The zero value asks for a proved basis in the
// graded reverse lexicographic order, which is usually by far the cheapest.
type Options struct {
	Order poly.Order
	// Probable lets [Compute] skip the proof. The basis is then checked only
	// modulo several random primes that had no part in it.
	Probable bool
	// Workers is the number of goroutines, or 0 for GOMAXPROCS.
	Workers int
	// Budget, if positive, caps the work of [EstimateDegree]. Its unit is a step
	// of roughly a nanosecond, but the count is the same on every machine.
	Budget int64
}

// A Basis is the reduced Gröbner basis of an ideal. It is immutable.
type Basis struct {
	ring  *poly.Ring
	order poly.Order
	polys []poly.Poly
	shape ideal.Shape
}

// Compute returns the reduced basis of the ideal that the polynomials generate.
func Compute(ctx context.Context, polys []poly.Poly, opt Options) (*Basis, error) {
	ring, polys, err := prepare(polys, opt.Order)
	if err != nil {
		return nil, err
	}
	n, inner := ring.Len(), ideal.Options{Probable: opt.Probable, Workers: opt.Workers}
	id, err := ideal.Of(ctx, n, polys)
	if err != nil {
		return nil, err
	}
	var basis []f4.Poly
	reduced := true
	if opt.Order == poly.Lex {
		basis, reduced, err = id.LexBasis(ctx, inner)
	} else {
		basis, err = id.Basis(ctx, inner)
	}
	if err != nil {
		return nil, err
	}
	polys = make([]poly.Poly, len(basis))
	for i, p := range basis {
		polys[i] = ring.FromIntTerms(p.Exps, p.Coeffs)
		if polys[i].Err() != nil {
			return nil, ErrDegree
		}
	}
	return newBasis(ctx, ring, polys, opt.Order, reduced)
}

func prepare(polys []poly.Poly, order poly.Order) (*poly.Ring, []poly.Poly, error) {
	if order != poly.Grevlex && order != poly.Lex {
		return nil, nil, ErrOrder
	}
	return poly.Align(polys...)
}

// newBasis returns the Basis of polynomials that are a Gröbner basis. Unless they
// are known to be reduced and in order, it makes them so.
func newBasis(ctx context.Context, ring *poly.Ring, polys []poly.Poly, order poly.Order, reduced bool) (*Basis, error) {
	members := make([]member, len(polys))
	for i, p := range polys {
		members[i] = newMember(p, order)
	}
	if !reduced {
		slices.SortStableFunc(members, func(a, b member) int { return compare(order, a.lead, b.lead) })
	}
	b := &Basis{ring: ring, order: order}
	var leads [][]uint32
	var err error
	for i, m := range members {
		if !reduced {
			if slices.ContainsFunc(members[:i], func(o member) bool { return monomial.Divides(o.lead, m.lead) }) {
				continue
			}
			if m.Poly, err = b.NormalForm(ctx, m.Poly); err != nil {
				return nil, err
			}
		}
		lead := make([]uint32, len(m.lead))
		for v, e := range m.lead {
			lead[v] = uint32(e)
		}
		b.polys, leads = append(b.polys, m.Poly), append(leads, lead)
	}
	if b.shape, err = ideal.ShapeOf(ctx, ring.Len(), leads); err != nil {
		return nil, err
	}
	return b, nil
}

// Polys returns the elements: monic, and by rising leading monomial. There are
// none for the zero ideal, and just 1 if the equations have no complex solution.
func (b *Basis) Polys() []poly.Poly { return slices.Clone(b.polys) }

// Ring returns the ring of the elements.
func (b *Basis) Ring() *poly.Ring { return b.ring }

// Order returns the monomial order.
func (b *Basis) Order() poly.Order { return b.order }

// Dimension returns the dimension of the set of complex solutions: -1 if it is
// empty and 0 if it is finite.
func (b *Basis) Dimension() int { return b.shape.Dimension }

// Degree returns the number of complex solutions, counted with multiplicity, or
// 0 if they are infinitely many. A number beyond the range of int gives the
// largest int.
func (b *Basis) Degree() int { return b.shape.Degree }

// NormalForm returns the remainder of p by the basis. It is 0 exactly if p is in
// the ideal, and two polynomials have the same one exactly if their difference
// is. Variables that only p has are taken to be smaller than all others.
func (b *Basis) NormalForm(ctx context.Context, p poly.Poly) (poly.Poly, error) {
	_, r, err := poly.Divide(ctx, b.ring.Int(0).Add(p), b.polys, b.order)
	return r, err
}
