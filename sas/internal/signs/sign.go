package signs

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// ErrUndecided means that a value is too near zero to tell its sign, and that no
// exact argument applies.
var ErrUndecided = errors.New("a value cannot be told from zero")

const (
	// blindPrec is where the search for a sign ends if no gap bound applies.
	blindPrec = 1 << 12
	// MaxGap is the largest gap bound that is worth refining to.
	MaxGap = 1 << 26
	// QuickGap is the gap bound up to which refinement takes about as long as a
	// search for a proof. See BenchmarkZeroSigns in package sas.
	QuickGap = 1 << 12
)

// Sign returns the exact sign of g, whose symbols must be defined at the point.
//
// Enclosures of the value prove any sign but zero. For zero there are three
// proofs. The point's equations may show it (identity.go). The root may have a test
// of its own. Or an enclosure lies within the gap that separates zero from every
// other value that g can have at an isolated solution: see package height.
func (pt Point) Sign(ctx context.Context, g poly.Poly) (int, error) {
	if g.IsConstant() {
		return g.Constant().Sign(), nil
	}
	if root, ok := pt.Root.(Derived); ok && len(pt.Piece.Symbols.Occurring(g)) == 0 {
		if source, pulled, ok := root.PullBack(ctx, g); ok {
			source.batch = pt.batch
			return source.Sign(ctx, pulled)
		}
	}
	g = g.Primitive()
	gap, limit, triedAlgebra := math.Inf(1), uint(blindPrec), false
	for prec := uint(pieces.FirstPrec); ; {
		box, wide, err := pt.Enclose(ctx, prec)
		if err != nil {
			return 0, err
		}
		value, _, err := pt.Piece.Symbols.Eval(ctx, g, box, prec)
		switch {
		case err != nil:
			return 0, err
		case value.IsEmpty():
			return 0, ErrUndecided
		case value.IsPositive():
			return 1, nil
		case value.IsNegative():
			return -1, nil
		case value.IsZero() || prec == pieces.FirstPrec && pt.isEquation(g):
			return 0, nil
		}
		size := float64(enclosure.Exponent(value))
		// Most values that are not zero show it at the second precision, before any algebra.
		if !triedAlgebra && (prec > pieces.FirstPrec || wide) {
			triedAlgebra = true
			coords := pt.rational(ctx, box)
			gap = pt.gap(ctx, coords, g)
			if size < -gap {
				return 0, nil
			}
			zero, err := pt.vanishes(ctx, coords, g, box, gap)
			switch {
			case err != nil || zero == Yes:
				return 0, err
			case zero == No: // so refinement must end with a sign
				gap, limit = math.Inf(1), math.MaxInt32
			case gap < MaxGap:
				limit = math.MaxInt32
			}
		}
		if size < -gap {
			return 0, nil
		}
		if wide || prec >= limit/2 {
			return 0, ErrUndecided
		}
		// The value shrinks by about a bit for each bit of the box.
		prec += uint(min(3*float64(prec), gap+size+pieces.GuardBits))
	}
}

// closedForm returns the coordinates as expressions if the root knows them, or nil.
func (pt Point) closedForm(ctx context.Context) ([]expr.Expr, error) {
	if root, ok := pt.Root.(closedForm); ok {
		return root.Exact(ctx)
	}
	return nil, nil
}

// vanishes tries the proofs that g is zero which need no refinement, the cheapest
// first. It returns errPostponed if only the costly ones are left, and must wait.
func (pt Point) vanishes(ctx context.Context, coords []*big.Rat, g poly.Poly, box interval.BigBox, gap float64) (Answer, error) {
	if coords != nil && len(pt.Piece.Symbols.Occurring(g)) == 0 {
		value, err := pt.Piece.Unknowns.Import(g).At(coords...)
		if err != nil || value.Sign() != 0 {
			return No, err
		}
		return Yes, nil
	}
	if zero, err := pt.vanishesByIdentity(ctx, g, box, gap); zero || err != nil {
		return Yes, err
	}
	if zero, err := pt.vanishesAtClosedForm(ctx, g); zero || err != nil {
		return Yes, err
	}
	if pt.batch != nil && gap > pt.batch.largestGap {
		return Unknown, errPostponed
	}
	zero, err := Unknown, error(nil)
	if root, ok := pt.Root.(Restated); ok {
		zero, err = root.IsZero(ctx, pt.Piece.Symbols, g)
	} else if root, ok := pt.Root.(zeroTester); ok {
		zero, err = root.Vanishes(ctx, g, gap)
	}
	if zero == Unknown && err == nil && gap > QuickGap && gap < math.Inf(1) {
		return pt.vanishesByNorm(ctx, g)
	}
	return zero, err
}

func (pt Point) vanishesAtClosedForm(ctx context.Context, g poly.Poly) (bool, error) {
	coords, err := pt.closedForm(ctx)
	if err != nil || coords == nil {
		return false, err
	}
	program, err := expr.Compile(ctx, pt.Piece.Unknowns.Vars(), pt.Piece.Symbols.ExprOf(g))
	if err != nil {
		return false, err
	}
	values, domains, err := program.At(ctx, coords, 2*pieces.FirstPrec)
	return err == nil && domains[0] >= expr.Defined && values[0].IsZero(), err
}
