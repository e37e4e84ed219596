// Package exact describes a solution beyond its box: by the minimal polynomials of its
// coordinates, and by its multiplicity. It works on request, after a solve, and knows no
// method.
package exact

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// ErrNoMinimalPolynomial means that a number is not proved to be algebraic.
var ErrNoMinimalPolynomial = errors.New("no algebraic equations are known that fix the coordinate")

// A Finder describes points, and keeps the algebra that the points of one piece share. The
// zero value is ready to use, and is safe for concurrent use.
type Finder struct {
	eliminated work.Memo[elimination, []poly.Poly]
}

// line is the ring of the minimal polynomials, until they get the name of a coordinate.
var line, _ = poly.NewRing(z)

const z = "z"

// compose returns f(g), for an f in the ring line.
func compose(f, g poly.Poly) (poly.Poly, error) { return poly.Eval(f, g.Ring(), []poly.Poly{g}) }

// onLine returns a polynomial in one variable as a member of the ring line.
func onLine(f poly.Poly, name string) poly.Poly {
	var terms []poly.Poly
	for k, c := range f.Coeffs(name) {
		terms = append(terms, line.Var(z).Pow(k).Scale(c.Constant()))
	}
	return line.Import(poly.Sum(terms...))
}

// named returns an f in the ring line as a polynomial in the ring of one name.
func named(f poly.Poly, name string) (poly.Poly, error) {
	ring, err := poly.NewRing(name)
	if err != nil {
		return poly.Poly{}, err
	}
	return ring.FromTerms(f.Terms()), nil
}

// Minimal returns the minimal polynomial of a coordinate, in a ring of its own. It has
// coprime integer coefficients and a positive leading one.
func (f *Finder) Minimal(ctx context.Context, pt signs.Point, name string) (poly.Poly, error) {
	minimal, err := f.minimal(ctx, pt, pt.Piece.Unknowns.Var(name))
	if err != nil {
		return poly.Poly{}, err
	}
	return named(minimal, name)
}

// minimal returns the minimal polynomial of the value of g at a point.
//
// Each route proves that some polynomial vanishes at the value. Exactly one of its distinct
// irreducible factors then does, and that is the minimal polynomial.
func (f *Finder) minimal(ctx context.Context, pt signs.Point, g poly.Poly) (poly.Poly, error) {
	if minimal, err := f.fromSource(ctx, pt, g); !errors.Is(err, ErrNoMinimalPolynomial) {
		return minimal, err
	}
	// A guess wins where the polynomial is small and the system is not.
	minimal, failure := poly.Poly{}, ErrNoMinimalPolynomial
	runner := func(route func(context.Context, signs.Point, poly.Poly) (poly.Poly, error)) work.Runner {
		return work.Runner{Run: func(racing context.Context) bool {
			found, err := route(racing, pt, g)
			if errors.Is(err, ErrNoMinimalPolynomial) || racing.Err() != nil {
				return false
			}
			minimal, failure = found, err
			return true
		}}
	}
	fault := work.Race(ctx, runner(byGuessing), runner(f.byElimination))
	if errors.Is(failure, ErrNoMinimalPolynomial) {
		failure = cmp.Or(ctx.Err(), failure)
	}
	return minimal, cmp.Or(fault, failure)
}

// A witness is a root that shows some coordinates of a point of one of two kinds, under
// the same names.
type witness interface {
	Algebraic() (algebraic.Point, bool)
	Isolated() (signs.Point, bool)
}

// fromSource asks the point that a root is made from, whose equations are simpler.
func (f *Finder) fromSource(ctx context.Context, pt signs.Point, g poly.Poly) (poly.Poly, error) {
	if len(pt.Piece.Symbols.Occurring(g)) > 0 {
		return poly.Poly{}, ErrNoMinimalPolynomial
	}
	switch root := pt.Root.(type) {
	case signs.Derived:
		if source, pulled, ok := root.PullBack(ctx, g); ok {
			return f.minimal(ctx, source, pulled)
		}
	case witness:
		if source, ok := root.Isolated(); ok {
			return f.minimal(ctx, source, source.Piece.Unknowns.Import(g))
		}
		if source, ok := root.Algebraic(); ok {
			return define(ctx, source, g)
		}
	}
	return poly.Poly{}, ErrNoMinimalPolynomial
}

func define(ctx context.Context, point algebraic.Point, g poly.Poly) (poly.Poly, error) {
	value, err := point.Value(ctx, g, g.Ring().Int(1), z)
	if err != nil {
		return poly.Poly{}, err
	}
	definition, err := value.Define(ctx, z)
	return onLine(definition.Poly, z), err
}

// irreducibleFactors returns the distinct ones.
func irreducibleFactors(ctx context.Context, f poly.Poly) (list []poly.Poly, err error) {
	_, factors, err := poly.IrreducibleFactors(ctx, f)
	for _, factor := range factors {
		list = append(list, factor.Poly)
	}
	return list, err
}

// valueAt encloses g at a point. With wide set, more precision will not help.
func valueAt(ctx context.Context, pt signs.Point, g poly.Poly, prec uint) (value interval.Big, wide bool, err error) {
	box, wide, err := pt.Enclose(ctx, prec)
	if err != nil {
		return value, false, err
	}
	value, _, err = pt.Piece.Symbols.Eval(ctx, g, box, prec)
	return value, wide, err
}

// vanishingFactor takes distinct irreducible polynomials of which one vanishes at the value
// of g, and returns that one. Refinement rules out the others.
func vanishingFactor(ctx context.Context, pt signs.Point, g poly.Poly, factors []poly.Poly) (poly.Poly, error) {
	factors = slices.Clone(factors)
	for prec := uint(2 * pieces.FirstPrec); ; prec *= 2 {
		value, wide, err := valueAt(ctx, pt, g, prec)
		if err != nil {
			return poly.Poly{}, err
		}
		var cost int64
		factors = slices.DeleteFunc(factors, func(f poly.Poly) bool {
			cost += pieces.EvalCost(f, float64(prec))
			image, err := poly.Eval(f, interval.BigArithmetic(prec), []interval.Big{value})
			return err == nil && !image.ContainsZero()
		})
		switch err := work.Spend(ctx, cost); {
		case err != nil:
			return poly.Poly{}, err
		case len(factors) == 1:
			return factors[0], nil
		case len(factors) == 0 || wide:
			return poly.Poly{}, ErrNoMinimalPolynomial
		}
	}
}
