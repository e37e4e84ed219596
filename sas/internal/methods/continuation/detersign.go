package continuation

import (
	"cmp"
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A deterSign shows that a polynomial g vanishes at a real solution of a square
// system, by Deter_Sign of Ji, Wu, Li and Feng (Theorem 3.1). Where g < 0 a real
// y has y^2*g + 1 = 0, and where g > 0 one has y^2*g - 1 = 0. So g is zero at a
// solution above which neither extended system has a real solution.
//
// That holds only if no solution of the extended systems is missing. A sign
// must be exact, so they are solved with a proof whatever the guarantee, and
// where that fails the verdict is left to the gap bound.
type deterSign struct {
	system squareSystem
	piece  *pieces.Piece // whose equations, or combinations of them, the system has
	// nonzero holds, for each polynomial, boxes around all the real solutions at
	// which it does not vanish. It holds nil where the proof failed.
	nonzero work.Memo[string, []interval.BigBox]
}

// deterSignGap is the gap bound from which the extended systems are likely to
// cost less than refinement.
const deterSignGap = 1 << 18

// A trackedRoot is a solution that homotopy found.
type trackedRoot struct {
	isolate.Root
	tests *deterSign
}

// IsRegularFor reports whether the root is a certified, and so regular, zero of p's equations.
func (r trackedRoot) IsRegularFor(p *pieces.Piece) bool { return p == r.tests.piece }

// Vanishes lets package signs use Deter_Sign.
func (r trackedRoot) Vanishes(ctx context.Context, g poly.Poly, gap float64) (signs.Answer, error) {
	system := r.tests.system
	g = system.equations[0].Ring().Import(g)
	if g.Err() != nil || system.params != nil || system.effort != homotopy.Thorough && gap < deterSignGap {
		return signs.Unknown, nil
	}
	nonzero, err := r.tests.boxes(ctx, g)
	if nonzero == nil {
		return signs.Unknown, err
	}
	box, err := r.Enclose(ctx, 3*pieces.FirstPrec)
	if err != nil {
		return signs.Unknown, err
	}
	for _, other := range nonzero {
		if !box.Disjoint(other) {
			return signs.Unknown, nil
		}
	}
	return signs.Yes, nil
}

func (d *deterSign) boxes(ctx context.Context, g poly.Poly) ([]interval.BigBox, error) {
	return d.nonzero.Get(ctx, g.String(), func() ([]interval.BigBox, error) {
		boxes, err := d.extend(ctx, g)
		if ctx.Err() != nil || failure.IsFatal(err) {
			return nil, cmp.Or(err, ctx.Err())
		}
		return boxes, nil
	})
}

// extend solves both extended systems and projects their real solutions.
func (d *deterSign) extend(ctx context.Context, g poly.Poly) ([]interval.BigBox, error) {
	n, y := g.Ring().Len(), g.Ring().Fresh("y")
	ring, err := poly.NewRing(append(g.Ring().Vars(), y)...)
	if err != nil {
		return nil, err
	}
	boxes := []interval.BigBox{}
	for _, sign := range []int64{1, -1} {
		extended := squareSystem{effort: homotopy.Quick, workers: d.system.workers}
		for _, f := range d.system.equations {
			extended.equations = append(extended.equations, ring.Import(f))
		}
		extended.equations = append(extended.equations, ring.Var(y).Pow(2).Mul(g).Add(ring.Const(big.NewRat(sign, 1))))
		found, err := extended.solve(ctx, false)
		if err != nil {
			return nil, err
		}
		for _, root := range found.Points {
			box, err := root.Enclose(ctx, 3*pieces.FirstPrec)
			if err != nil {
				return nil, err
			}
			boxes = append(boxes, box[:n])
		}
	}
	return boxes, nil
}
