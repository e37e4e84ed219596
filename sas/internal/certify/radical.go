package certify

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
)

// A trace counts a multiple zero more than once. The stages here pass to equations that
// have the same zeros, with less multiplicity.

// squareFree returns d with no repeated factor in any equation.
func (d draft) squareFree(ctx context.Context) (draft, error) {
	for i := len(d.equations) - 1; i >= 0; i-- {
		f := d.equations[i]
		part, err := poly.SquareFree(ctx, f)
		if err != nil {
			return d, err
		}
		if part.TotalDegree() < f.TotalDegree() {
			part = part.Primitive()
			others := slices.Delete(positions(len(d.equations)), i, i+1)
			stage := certificate.Stage{Keep: others, Radicals: []string{writePoly(part)}, Power: f.TotalDegree(), Divisors: []int{i}}
			d = d.after(stage, append(d.at(others), part))
		}
	}
	return d, nil
}

// radical returns d with simple zeros only, and whether that took a stage. The trace of d
// must show finitely many zeros.
func (p *prover) radical(ctx context.Context, d draft, t *trace) (_ draft, changed bool, _ error) {
	if t.shape.Degree <= 1 {
		return d, false, nil
	}
	id, err := ideal.Of(ctx, d.ring.Len(), d.equations)
	if err != nil {
		return d, false, err
	}
	generators, err := id.GuessRadical(ctx, p.workers)
	if generators == nil || err != nil {
		return d, false, err
	}
	var (
		stage          certificate.Stage
		kept, radicals []poly.Poly
	)
	for _, generator := range generators {
		g := d.ring.FromIntTerms(generator.Exps, generator.Coeffs).Primitive()
		i := slices.IndexFunc(d.equations, func(f poly.Poly) bool { return f.Equal(g) || f.Equal(g.Neg()) })
		if i >= 0 {
			stage.Keep, kept = append(stage.Keep, i), append(kept, d.equations[i])
		} else {
			stage.Radicals, radicals = append(stage.Radicals, writePoly(g)), append(radicals, g)
		}
	}
	stage.Power = t.shape.Degree // no zero has a higher multiplicity
	short, err := d.traceForSquares(ctx, radicals)
	if err != nil {
		return d, false, err
	}
	if short != nil {
		t, stage.Power = short, 2
	}
	if err := t.runExactly(ctx, maxWork/4); err != nil {
		return d, false, err
	}
	rounds, divisors := t.basis.Rounds()
	stage.Trace, stage.Divisors = writeRounds(rounds), divisors
	return d.after(stage, append(kept, radicals...)), true, nil
}

// traceForSquares returns the trace of d up to the degree of the squares of some
// polynomials, if that reduces them to zero, and otherwise nil. The later rounds of a
// trace have by far the longest numbers.
func (d draft) traceForSquares(ctx context.Context, polys []poly.Poly) (*trace, error) {
	var squares []poly.Poly
	degree := 1
	for _, g := range polys {
		square, err := poly.Power(ctx, g, 2)
		if err != nil {
			return nil, err
		}
		squares, degree = append(squares, square), max(degree, square.TotalDegree())
	}
	members, err := ideal.Integers(ctx, squares)
	if err != nil {
		return nil, err
	}
	_, err = d.basis(ctx, f4.Options{MaxDegree: degree, Members: members})
	if errors.Is(err, f4.ErrUnlucky) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return learn(ctx, d, f4.Options{MaxDegree: degree})
}
