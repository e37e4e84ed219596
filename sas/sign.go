package sas

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A point is an isolated real zero of a piece's equations. It is safe for
// concurrent use.
type point struct {
	root  isolate.Root
	piece *piece
}

// A zeroTester is a root whose method has its own exact way to tell whether a
// polynomial vanishes there. known is false where that way does not apply.
type zeroTester interface {
	vanishes(ctx context.Context, g poly.Poly, gap float64) (zero, known bool, err error)
}

// A closedForm is a root that may know its coordinates as expressions.
type closedForm interface {
	Exact(ctx context.Context) ([]expr.Expr, error)
}

const (
	// firstPrec is a precision that float64 enclosures usually have.
	firstPrec = 36
	// blindPrec is where the search for a sign ends if no gap bound applies.
	blindPrec = 1 << 12
	// maxGap is the largest gap bound that is worth refining to.
	maxGap = 1 << 26
)

// enclose returns a box around the point. With stuck set, it is wider than asked
// and no narrower one can be had.
func (pt point) enclose(ctx context.Context, prec uint) (box interval.BigBox, stuck bool, err error) {
	box, err = pt.root.Enclose(ctx, prec)
	var precision *isolate.PrecisionError
	if stuck = errors.As(err, &precision) && box != nil; stuck {
		err = nil
	}
	if err == nil && (len(box) != pt.piece.unknowns.Len() || box.IsEmpty() || !box.IsBounded()) {
		err = &FaultError{Message: "a method returned a point whose box is empty, unbounded or of the wrong length"}
	}
	return box, stuck, err
}

// sign returns the exact sign of g, whose symbols must be defined at the point.
//
// Enclosures of the value prove any sign but zero. For zero there are three
// proofs. Algebra may show it. The method may. Or an enclosure lies within the
// gap that separates zero from every other value that g can have at an isolated
// solution: see package height.
func (pt point) sign(ctx context.Context, g poly.Poly) (int, error) {
	if g.IsConstant() {
		return g.Constant().Sign(), nil
	}
	g = g.Primitive()
	gap, limit, triedAlgebra := math.Inf(1), uint(blindPrec), false
	for prec := uint(firstPrec); ; {
		box, stuck, err := pt.enclose(ctx, prec)
		if err != nil {
			return 0, err
		}
		value, _, err := pt.piece.eval(ctx, g, box, prec)
		switch {
		case err != nil:
			return 0, err
		case value.IsEmpty():
			return 0, ErrUndecidedSign
		case value.IsPositive():
			return 1, nil
		case value.IsNegative():
			return -1, nil
		case value.IsZero():
			return 0, nil
		}
		size := float64(exponent(value.Mag()))
		// Most values that are not zero show it at the second precision, before any algebra.
		if !triedAlgebra && (prec > firstPrec || stuck) {
			triedAlgebra = true
			coords := pt.rational(ctx, box)
			if gap = pt.gap(ctx, coords, g); gap < maxGap {
				limit = math.MaxInt32
			}
			if size >= -gap {
				zero, known, err := pt.vanishes(ctx, coords, g, gap)
				if err != nil || zero {
					return 0, err
				}
				if known {
					gap, limit = math.Inf(1), math.MaxInt32
				}
			}
		}
		if size < -gap {
			return 0, nil
		}
		if stuck || prec >= limit/2 {
			return 0, ErrUndecidedSign
		}
		// The value shrinks by about a bit for each bit of the box.
		prec += uint(min(3*float64(prec), gap+size+guardBits))
	}
}

// gap returns a number of bits such that the primitive polynomial g is zero at
// the point or larger than 2^-bits. It is +Inf if no bound applies.
//
// With the values of the symbols appended, the point is an isolated zero of the
// piece's algebra, since each definition leaves its symbol finitely many values.
func (pt point) gap(ctx context.Context, coords []*big.Rat, g poly.Poly) float64 {
	bound, ok := pt.bound(ctx, coords, g)
	if !ok {
		return math.Inf(1)
	}
	return bound.Gap(height.Of(g.Terms()))
}

// bound returns a bound on the isolated zeros of some equations, the definitions
// of the symbols among them, and whether the point is one of those zeros. Its
// coordinates, if they are known to be rational, give the simplest equations.
func (pt point) bound(ctx context.Context, coords []*big.Rat, others ...poly.Poly) (height.Bound, bool) {
	p := pt.piece
	var sizes []height.Size
	for _, r := range coords {
		sizes = append(sizes, sizeOfLinear(r))
	}
	if coords == nil {
		// A point in closed form may be isolated among the real zeros only.
		if root, ok := pt.root.(closedForm); ok {
			if coords, err := root.Exact(ctx); coords != nil || err != nil {
				return height.Bound{}, false
			}
		}
		sizes, others = slices.Clip(p.sizes()), slices.Concat(p.equations, others)
	}
	list := p.behind(others...)
	for _, s := range list {
		sizes = append(sizes, height.Of(s.definition.Terms()))
	}
	n := p.unknowns.Len() + len(list)
	return height.Isolated(sizes, n), allAlgebraic(list) && len(sizes) >= n
}

// sizeOfLinear returns the size of the polynomial whose root is r.
func sizeOfLinear(r *big.Rat) height.Size {
	sum := new(big.Int).Abs(r.Num())
	return height.Size{Degree: 1, LogNorm: height.Log2(sum.Add(sum, r.Denom()))}
}

// vanishes tries the proofs that g is zero which need no refinement.
func (pt point) vanishes(ctx context.Context, coords []*big.Rat, g poly.Poly, gap float64) (zero, known bool, err error) {
	divisors := slices.Clip(pt.piece.equations)
	for _, s := range pt.piece.behind(g) {
		if !s.definition.IsZero() {
			divisors = append(divisors, s.definition)
		}
	}
	if _, rest, err := poly.Divide(ctx, g, divisors, poly.Grevlex); err != nil || rest.IsZero() {
		return err == nil, err == nil, err
	}
	if coords != nil && len(pt.piece.in(g)) == 0 {
		value, err := pt.piece.unknowns.Import(g).At(coords...)
		return err == nil && value.Sign() == 0, err == nil, err
	}
	if root, ok := pt.root.(closedForm); ok {
		if zero, err := pt.vanishesAtClosedForm(ctx, root, g); zero || err != nil {
			return zero, zero, err
		}
	}
	if root, ok := pt.root.(zeroTester); ok {
		return root.vanishes(ctx, g, gap)
	}
	return false, false, nil
}

func (pt point) vanishesAtClosedForm(ctx context.Context, root closedForm, g poly.Poly) (bool, error) {
	coords, err := root.Exact(ctx)
	if err != nil || coords == nil {
		return false, err
	}
	program, err := expr.Compile(ctx, pt.piece.unknowns.Vars(), pt.piece.exprOf(g))
	if err != nil {
		return false, err
	}
	values, domains, err := program.At(ctx, coords, 2*firstPrec)
	return err == nil && domains[0] >= expr.Defined && values[0].IsZero(), err
}
