package triangular

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/poly"
)

// A ShapeError reports a set of polynomials that is not of the kind required.
type ShapeError struct {
	Index  int    // the position of the first polynomial at fault
	Reason string // what is wrong with it
}

func (e *ShapeError) Error() string {
	return fmt.Sprintf("triangular: polynomial %d of the set %s", e.Index+1, e.Reason)
}

// class returns the position of the last variable of p, or -1 if it has none.
func class(p poly.Poly) int {
	return slices.Max(append(support(p), -1))
}

// classes returns the main variables of a triangular set.
func classes(set []poly.Poly) []int {
	vars := make([]int, len(set))
	for i, f := range set {
		vars[i] = class(f)
		if vars[i] < 0 {
			failOn(&ShapeError{i, "is constant"})
		}
		if i > 0 && vars[i] <= vars[i-1] {
			failOn(&ShapeError{i, "has no variable beyond those before it"})
		}
	}
	return vars
}

// Remainder returns the pseudo-remainder of p with respect to a triangular set:
// that by its last polynomial, then of the result by the one before, and so on.
// If it is 0, then p vanishes at each zero of the set where no initial does.
//
// In a triangular set, a polynomial's main variable is the last of the ring that
// occurs in it, and its initial is its leading coefficient in that variable. The
// main variables must rise strictly, as in a [Chain], but may skip some.
func Remainder(ctx context.Context, p poly.Poly, set []poly.Poly) (poly.Poly, error) {
	return foldSet(ctx, p, set, poly.PseudoRemainder)
}

// Resultant returns the resultant of p with respect to a triangular set, taken in
// the same order as by [Remainder]. It is free of the main variables and vanishes
// wherever p and the set have a common zero. For a regular chain it is 0 only if
// they have one.
func Resultant(ctx context.Context, p poly.Poly, set []poly.Poly) (poly.Poly, error) {
	return foldSet(ctx, p, set, poly.Resultant)
}

func foldSet(ctx context.Context, p poly.Poly, set []poly.Poly, step func(context.Context, poly.Poly, poly.Poly, string) (poly.Poly, error)) (poly.Poly, error) {
	var result poly.Poly
	err := compute(ctx, append(slices.Clip(set), p), func(e *engine, ps []poly.Poly) {
		r := ps[len(set)]
		for i, v := range slices.Backward(classes(ps[:len(set)])) {
			r = must(step(ctx, r, ps[i], e.names[v]))
		}
		result = r
	})
	return result, err
}

// IsRegular reports whether a triangular set, as [Remainder] defines it, is a
// normal ascending chain: no initial has the [Resultant] 0 with respect to the
// polynomials before it. The set need not be square-free.
func IsRegular(ctx context.Context, set []poly.Poly) (bool, error) {
	regular := false
	err := compute(ctx, set, func(e *engine, set []poly.Poly) {
		towers := []*tower{nil}
		for i, v := range classes(set) {
			f := set[i].Primitive()
			var next []*tower
			for _, t := range towers {
				if !e.vanishesNowhere(t, e.initial(f, v)) {
					return
				}
				if i < len(set)-1 {
					next = append(next, e.extend(t, f, v)...)
				}
			}
			towers = next
		}
		regular = true
	})
	return regular, err
}

// checkChain fails unless the i-th polynomial has the main variable i, and the
// chain has one for each variable of its ring.
func checkChain(chain []poly.Poly, variables int) {
	for i, v := range classes(chain) {
		if v != i {
			failOn(&ShapeError{i, "skips a variable"})
		}
	}
	if len(chain) < variables {
		failOn(&ShapeError{len(chain), "is missing"})
	}
}

// towerOf returns the tower of a chain, and fails unless that is regular and
// square-free.
func (e *engine) towerOf(chain []poly.Poly, variables int) *tower {
	checkChain(chain, variables)
	var t *tower
	for v, f := range chain {
		f = f.Primitive()
		if !e.vanishesNowhere(t, e.initial(f, v)) {
			failOn(&ShapeError{v, "has an initial that vanishes at a zero of those before it"})
		}
		for _, part := range e.extend(t, f, v) {
			if part.degree < e.degree(f, v) {
				failOn(&ShapeError{v, "has a repeated root at a zero of those before it"})
			}
		}
		t = e.push(t, f, v)
	}
	return t
}

// checkVars fails if a polynomial has a variable that the ring lacks.
func checkVars(ring *poly.Ring, ps ...poly.Poly) {
	for _, p := range ps {
		for _, name := range p.Vars() {
			if ring.Index(name) < 0 {
				failOn(&poly.VariableError{Name: name, Reason: "is not a variable of the chain"})
			}
		}
	}
}

// Split is the WR decomposition of Yang, Zhang and Hou. It parts the zeros of a
// regular, square-free chain into chains on which p vanishes at every zero and
// chains on which it vanishes at none. They are regular and square-free, and no
// two share a zero. It uses subresultants and does not factor.
//
// A chain that is not regular and square-free gives a [*ShapeError];
// [Regularize] makes it so.
func Split(ctx context.Context, chain Chain, p poly.Poly) (zero, nonzero []Chain, err error) {
	err = compute(ctx, append(slices.Clip(chain), p), func(e *engine, ps []poly.Poly) {
		checkVars(chain.Ring(), p)
		z, n := e.split(e.towerOf(ps[:len(chain)], chain.Ring().Len()), ps[len(chain)].Primitive())
		zero, nonzero = e.chainsOf(z), e.chainsOf(n)
	})
	return zero, nonzero, err
}

// A Divisor is a greatest common divisor at the zeros of a chain.
type Divisor struct {
	Chain Chain
	// Poly is 0, or its leading coefficient vanishes at no zero of the chain.
	Poly poly.Poly
}

// GCD returns the greatest common divisor of p and q modulo a regular,
// square-free chain, as polynomials in a variable that the chain lacks. It parts
// the chain's zeros, as [Split] does, so that at all zeros of a part one
// polynomial evaluates to a gcd of the values of p and q.
func GCD(ctx context.Context, chain Chain, p, q poly.Poly, name string) ([]Divisor, error) {
	ring, err := poly.NewRing(append(chain.Ring().Vars(), name)...)
	if err != nil {
		return nil, err
	}
	var divisors []Divisor
	err = compute(ctx, append(slices.Clip(chain), ring.Import(p), ring.Import(q)), func(e *engine, ps []poly.Poly) {
		n, v := len(chain), e.ring.Index(name)
		var found []Divisor
		for _, a := range e.regularParts(e.towerOf(ps[:n], ring.Len()-1), ps[n].Primitive(), v) {
			for _, d := range e.gcdOver(a.on, a.p, ps[n+1].Primitive(), v) {
				if !d.p.IsZero() {
					d.p = e.simplified(d.on, d.p, v)
				}
				found = append(found, Divisor{e.chainOf(d.on), d.p})
			}
		}
		divisors = found
	})
	return divisors, err
}
