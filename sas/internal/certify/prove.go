package certify

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A prover finds the proof for each list of conditions.
type prover struct {
	ring      *poly.Ring
	solutions []Solution
	workers   int
	useDiscs  bool
	usedDiscs bool // whether some proof has discs
	cases     int  // that were tried
}

// maxCases ends the splitting, which doubles the work with each "or".
const maxCases = 1 << 15

var (
	errInfinite  = &Unavailable{Reason: "the equations have infinitely many complex solutions, and the format has no proof about the real ones alone"}
	errManyCases = &Unavailable{Reason: "the formulas have too many cases"}
	errManyZeros = &Unavailable{Reason: "the equations have too many complex solutions"}
)

// prove takes the equations alone if they have finitely many complex solutions. If
// not it adds the conditions that rule out zeros, and then it splits an "or".
func (p *prover) prove(ctx context.Context, conditions []condition) (certificate.Proof, error) {
	p.cases++
	if p.cases > maxCases {
		return certificate.Proof{}, errManyCases
	}
	d := draft{ring: p.ring}
	var invertible []int
	for i, c := range conditions {
		if c.isOr || c.Relation != pieces.Equal {
			d.inequalities = append(d.inequalities, comparedIn(conditions[i:i+1])...)
		}
		switch {
		case c.isOr && len(c.alternatives) == 0:
			return certificate.Proof{Split: &i}, nil
		case c.isOr:
		case c.Relation == pieces.Equal:
			d.equations = append(d.equations, c.Poly)
		case c.Relation != pieces.GreaterEqual:
			invertible = append(invertible, i)
		}
	}
	proof, err := p.finish(ctx, d)
	if errors.Is(err, errInfinite) && len(invertible) > 0 {
		proof, err = p.finish(ctx, d.inverting(conditions, invertible))
	}
	split := slices.IndexFunc(conditions, func(c condition) bool { return c.isOr && !c.isDefinition && mayCut(c) })
	if split < 0 {
		split = slices.IndexFunc(conditions, func(c condition) bool { return c.isDefinition })
	}
	if !errors.Is(err, errInfinite) || split < 0 {
		return proof, err
	}
	proof = certificate.Proof{Split: &split}
	for _, alternative := range conditions[split].alternatives {
		inner, err := p.prove(ctx, slices.Concat(conditions[:split], conditions[split+1:], alternative))
		if err != nil {
			return proof, err
		}
		proof.Cases = append(proof.Cases, inner)
	}
	return proof, nil
}

// mayCut reports whether a condition is, or has among its alternatives, an equation or
// something false. Nothing else makes infinitely many solutions finite.
func mayCut(c condition) bool {
	if !c.isOr {
		return c.Relation == pieces.Equal
	}
	return len(c.alternatives) == 0 || slices.ContainsFunc(slices.Concat(c.alternatives...), mayCut)
}

const (
	// fewZeros is the most complex zeros for which forms are tried first. They need no
	// height bound for a sign, but grow long with their degree. See BenchmarkCertify.
	fewZeros = 40
	// manyZeros is the most for a form, whose check costs their third power and more.
	manyZeros = 5000
	// glanceWork is the work that may be spent to learn that the zeros are few.
	glanceWork = 1 << 25
)

// finish completes a proof, or returns errInfinite.
func (p *prover) finish(ctx context.Context, d draft) (certificate.Proof, error) {
	d, err := d.squareFree(ctx)
	if err != nil {
		return d.proof, err
	}
	return p.finishFrom(ctx, d, false)
}

// finishFrom is finish for equations that may be known to have simple zeros only.
func (p *prover) finishFrom(ctx context.Context, d draft, isRadical bool) (certificate.Proof, error) {
	t, err := learn(ctx, d, f4.Options{Budget: glanceWork})
	if err != nil && !errors.Is(err, errOutOfReach) {
		return d.proof, err
	}
	if p.useDiscs && (t == nil || t.shape.Dimension == 0 && t.shape.Degree > fewZeros) {
		proof, found, err := p.byDiscs(ctx, d, t)
		if found || err != nil {
			p.usedDiscs = true
			return proof, err
		}
	}
	if t == nil {
		if t, err = learn(ctx, d, f4.Options{Budget: learnWork}); err != nil {
			return d.proof, err
		}
	}
	switch {
	case t.shape.Dimension > 0:
		return d.proof, errInfinite
	case t.shape.Degree > manyZeros:
		return d.proof, errManyZeros
	case !isRadical:
		simple, changed, err := p.radical(ctx, d, t)
		if err != nil {
			return d.proof, err
		}
		if changed {
			return p.finishFrom(ctx, simple, true)
		}
	}
	return p.byForms(ctx, d, t)
}
