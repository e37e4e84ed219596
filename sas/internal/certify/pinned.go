package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
)

// pin describes anew those real zeros of a draft that have a rational coordinate and lie on
// the boundary of a box or of an inequality. The checker then finds those signs by
// substitution, where the gap bound might ask for millions of bits.
func (p *prover) pin(ctx context.Context, d draft, zeros []isolate.Root) (pinned []certificate.Witness, _ error) {
	const prec = 128
	for _, zero := range zeros {
		box, err := zero.Enclose(ctx, 2*prec)
		if err != nil {
			return nil, err
		}
		at := sighting{ring: d.ring, box: box, prec: prec}
		values, err := at.rationals(ctx)
		if err != nil {
			return nil, err
		}
		isRational := func(value *big.Rat) bool { return value != nil }
		vanishes := func(g poly.Poly) bool { return at.value(d.ring.Import(g)).ContainsZero() }
		if !slices.ContainsFunc(values, isRational) || !p.isOnAFace(values) && !slices.ContainsFunc(d.inequalities, vanishes) {
			continue
		}
		witness, err := at.describe(ctx, d.equations)
		if err != nil {
			return nil, err
		}
		pinned = append(pinned, witness)
	}
	return pinned, nil
}

// isOnAFace reports whether one of some coordinates, which may be nil, is an end of a box.
func (p *prover) isOnAFace(values []*big.Rat) bool {
	for _, solution := range p.solutions {
		for v, side := range solution.Box {
			if values[v] != nil && (values[v].Cmp(side.Lo) == 0 || values[v].Cmp(side.Hi) == 0) {
				return true
			}
		}
	}
	return false
}
