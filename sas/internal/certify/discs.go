package certify

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/failure"
)

// maxPaths keeps the discs within the checker's default limits.
const maxPaths = 1 << 16

// byDiscs completes a proof if the equations of lowest degree, as many as there are
// variables, have regular zeros only and homotopy finds them all. The trace of d may be nil.
func (p *prover) byDiscs(ctx context.Context, d draft, t *trace) (_ certificate.Proof, found bool, _ error) {
	if len(d.equations) < d.ring.Len() {
		return d.proof, false, nil
	}
	if len(d.equations) > d.ring.Len() {
		d, t = d.square(), nil
	}
	count := func(ctx context.Context) (degree int, err error) {
		if t == nil {
			t, err = learn(ctx, d, f4.Options{Budget: learnWork})
		}
		if err != nil {
			return 0, err
		}
		return t.shape.Degree, nil
	}
	equations := isolate.AsPolynomials(d.equations)
	options := homotopy.Options{Workers: p.workers, Count: count, MaxPaths: maxPaths, Effort: homotopy.Quick, KeepBoxes: true}
	order, product := triangularOrder(d.equations)
	if order != nil && t == nil {
		options.Count = nil // a trace of a triangular system costs far more than its paths
	}
	result, err := homotopy.Solve(ctx, equations, options)
	if failure.IsFatal(err) {
		return d.proof, false, err
	}
	if err != nil || !result.Complete && !result.CountMet || result.Solutions == 0 {
		return d.proof, false, ctx.Err()
	}
	for _, zero := range result.Boxes {
		if err := ctx.Err(); err != nil {
			return d.proof, false, err
		}
		d.proof.Zeros.Discs = append(d.proof.Zeros.Discs, writeDisc(zero))
	}
	d.proof.Pinned, err = p.pin(ctx, d, result.Real)
	if err != nil {
		return d.proof, false, err
	}
	if bezout, _ := homotopy.Bezout(equations); bezout == result.Solutions {
		d.proof.Bound = "bezout"
		return d.proof, true, nil
	}
	if product == result.Solutions {
		d.proof.Bound = "triangular"
		return d.keeping(order).proof, true, nil
	}
	if degree, err := count(ctx); err != nil || degree != result.Solutions {
		return d.proof, false, err
	}
	proof, err := t.bound(ctx, d.proof)
	return proof, err == nil, err
}

// square returns d with just the equations of lowest degree, one for each variable.
func (d draft) square() draft {
	keep := positions(len(d.equations))
	slices.SortStableFunc(keep, func(i, j int) int { return cmp.Compare(d.equations[i].TotalDegree(), d.equations[j].TotalDegree()) })
	return d.keeping(keep[:d.ring.Len()])
}

// triangularOrder returns an order in which each equation has exactly one new variable,
// and the product of their degrees in those. It returns nil if there is none, or if the
// product is above maxPaths.
func triangularOrder(equations []poly.Poly) (order []int, product int) {
	isOld := map[string]bool{}
	newIn := func(f poly.Poly) []string {
		return slices.DeleteFunc(f.Vars(), func(name string) bool { return isOld[name] })
	}
	for product = 1; len(order) < len(equations); {
		next := slices.IndexFunc(equations, func(f poly.Poly) bool { return len(newIn(f)) == 1 })
		if next < 0 {
			return nil, 0
		}
		name := newIn(equations[next])[0]
		degree := equations[next].Degree(name)
		if degree > maxPaths/product {
			return nil, 0
		}
		order, product, isOld[name] = append(order, next), product*degree, true
	}
	return order, product
}

// writeDisc returns a disc that is somewhat wider than the box of a zero.
func writeDisc(zero homotopy.Solution) certificate.Disc {
	// A side that is a point gets a radius this many bits below the widest, or below 1.
	const pointBits = 64
	var (
		re, im    []interval.Big
		exponents []int
	)
	for _, z := range zero.Box {
		re, im = append(re, z.Re), append(im, z.Im)
		exponents = append(exponents, max(enclosure.Exponent(z.Re.Width()), enclosure.Exponent(z.Im.Width())))
	}
	widest := slices.Max(exponents)
	if widest == -enclosure.Infinite {
		widest = 0
	}
	for v, exponent := range exponents {
		if exponent == -enclosure.Infinite {
			exponents[v] = widest - pointBits
		}
	}
	if zero.Real != nil {
		im = nil
	}
	return discAround(exponents, re, im)
}
