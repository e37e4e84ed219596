package presolve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// A substitution gives some unknowns of a piece as polynomials in its other unknowns,
// in symbols of those, and perhaps in new unknowns.
//
// Where the equations imply it, putting the values into the constraints gives a
// piece in the other unknowns whose solutions are those of the original, one to one:
// drop those coordinates, or compute them.
type substitution struct {
	target, source *pieces.Piece // the original, and the piece in the other unknowns
	values         map[string]poly.Poly
	exprs          map[string]expr.Expr          // the values again
	coordinates    *expr.Program                 // each unknown of target, from those of source
	tests          work.Memo[question, zeroTest] // which all the points share
}

// A question names a polynomial whose symbols are in a table.
type question struct {
	table *pieces.Symbols
	text  string
}

// newSubstitution puts values into constraints on the unknowns of target, and on
// those that are added.
func newSubstitution(ctx context.Context, target *pieces.Piece, constraints []pieces.Constraint, values map[string]poly.Poly, added ...string) (*substitution, error) {
	var (
		others      []string
		coordinates []expr.Expr
	)
	exprs := make(map[string]expr.Expr)
	for _, name := range target.Unknowns.Vars() {
		coordinate := expr.Var(name)
		if value, ok := values[name]; ok {
			coordinate = target.Symbols.ExprOf(value)
			exprs[name] = coordinate
		} else {
			others = append(others, name)
		}
		coordinates = append(coordinates, coordinate)
	}
	others = append(others, added...)
	constraints, err := substitute(ctx, constraints, exprs)
	if err != nil {
		return nil, err
	}
	m := &substitution{target: target, values: values, exprs: exprs}
	if m.source, err = expand(ctx, others, constraints); err != nil {
		return nil, err
	}
	if !m.source.Empty {
		m.source.Constraints, m.source.Sources = withoutIdentities(m.source)
	}
	m.coordinates, err = expr.Compile(ctx, others, coordinates...)
	return m, err
}

// withoutIdentities returns the constraints of a piece less the equations that say
// nothing, which would make a search think it overdetermined, and the new sources.
func withoutIdentities(p *pieces.Piece) (constraints []pieces.Constraint, sources []int) {
	constraints = constraintsWithout(p)
	for i, c := range constraints {
		if c.Relation == pieces.Equal {
			sources = append(sources, i)
		}
	}
	return constraints, sources
}

// through solves the source of a substitution, and returns the images of its solutions.
func (s *solver) through(ctx context.Context, m *substitution) ([]isolate.Root, error) {
	points, err := s.solve(ctx, m.source)
	return m.images(points), err
}

// images replaces points of the source by their images, and returns them.
func (m *substitution) images(points []isolate.Root) []isolate.Root {
	for i, root := range points {
		points[i] = m.image(root)
	}
	return points
}

func (m *substitution) image(root isolate.Root) image {
	return image{substitution: m, from: signs.Point{Root: root, Piece: m.source}}
}

// An image is the point of a substitution's target that belongs to a point of its
// source. It is a signs.Derived and a signs.Restated.
type image struct {
	*substitution
	from signs.Point
}

// Enclose implements isolate.Root.
func (im image) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	if len(im.values) == 0 {
		return im.from.Root.Enclose(ctx, prec)
	}
	return encloseAt(ctx, im.coordinates, im.from, prec)
}

// encloseAt encloses the values of a program at a point, as a root's Enclose does.
// Cancellation may call for more bits of the point than are asked, and a root at the
// edge of a domain for a multiple.
func encloseAt(ctx context.Context, program *expr.Program, pt signs.Point, prec uint) (interval.BigBox, error) {
	const maxLoss, maxFactor = 1 << 14, 64
	for working := prec + 8; ; working *= 2 {
		sides, wide, err := pt.Enclose(ctx, working)
		if err != nil {
			return nil, err
		}
		box := evaluate(ctx, program, sides, working+pieces.GuardBits)
		fallsShort := func(x interval.Big) bool { return ctx.Err() != nil || enclosure.Accuracy(x) < int(prec) }
		if !slices.ContainsFunc(box, fallsShort) {
			return box, nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if wide || working > maxLoss && working/maxFactor > prec {
			return box, &isolate.PrecisionError{Bits: working}
		}
	}
}

// evaluate encloses the values of a program over a box.
func evaluate(ctx context.Context, program *expr.Program, sides interval.BigBox, prec uint) interval.BigBox {
	for _, x := range sides {
		prec = max(prec, x.Prec())
	}
	like, untie := interval.Big{}.WithPrec(prec).Until(ctx)
	defer untie()
	evaluator := expr.NewEvaluator(program, like)
	evaluator.Eval(sides.Big(prec))
	box := make(interval.BigBox, program.Len())
	for i := range box {
		box[i], _ = evaluator.Value(i)
	}
	return box
}

// inSource returns an unknown of the target as a polynomial in those of the source.
// It has an error if it needs a symbol.
func (m *substitution) inSource(name string) poly.Poly {
	if value, ok := m.values[name]; ok {
		return m.source.Unknowns.Import(value)
	}
	return m.source.Unknowns.Var(name)
}

// Rational implements signs.Shadow.
func (im image) Rational(ctx context.Context) []*big.Rat {
	point := im.from.Rational(ctx)
	if len(point) < im.source.Unknowns.Len() {
		return nil
	}
	var coords []*big.Rat
	for _, name := range im.target.Unknowns.Vars() {
		value, err := im.inSource(name).At(point...)
		if err != nil {
			return nil
		}
		coords = append(coords, value)
	}
	return coords
}

// PullBack implements signs.Derived.
func (im image) PullBack(ctx context.Context, g poly.Poly) (signs.Point, poly.Poly, bool) {
	const maxTerms = 1 << 12 // beyond which refining the image is likely the cheaper way
	if termsAfter(g, im.values) > maxTerms || ctx.Err() != nil {
		return signs.Point{}, g, false
	}
	for _, name := range g.Vars() {
		if _, ok := im.values[name]; ok {
			g = g.Substitute(name, im.inSource(name))
		}
	}
	g = im.source.Unknowns.Import(g)
	return im.from, g, g.Err() == nil
}

// IsZero implements signs.Restated.
func (im image) IsZero(ctx context.Context, table *pieces.Symbols, g poly.Poly) (signs.Answer, error) {
	test, err := im.tests.Get(ctx, question{table, g.String()}, func() (zeroTest, error) {
		return newZeroTest(ctx, im.source, table.ExprOf(g), im.exprs)
	})
	if err != nil {
		return signs.Unknown, err
	}
	return test.at(ctx, im.from.Root)
}

// Defining implements signs.Derived. Each value and each of its symbols adds one
// unknown, and one equation that leaves it finitely many choices.
func (im image) Defining(ctx context.Context, unknowns []string) (signs.System, bool) {
	var (
		system signs.System
		values []poly.Poly
		needed []poly.Poly // unknowns of the source
	)
	for _, name := range unknowns {
		value, ok := im.values[name]
		if !ok {
			needed = append(needed, im.inSource(name))
			continue
		}
		values = append(values, value)
		own, _ := poly.NewRing(name) // the target's may be large
		system.Sizes = append(system.Sizes, height.Of(value.Sub(own.Var(name)).Primitive().Terms()))
		system.Unknowns++
	}
	for _, name := range im.target.Symbols.UnknownsIn(values...) {
		needed = append(needed, im.inSource(name))
	}
	symbols, ok := signs.Definitions(im.target.Symbols, values...)
	if !ok || len(needed) == 0 {
		return system.Join(symbols), ok
	}
	source, ok := im.from.Defining(ctx, needed...)
	return system.Join(symbols).Join(source), ok
}

// termsAfter bounds the number of terms of f once the values are put in.
func termsAfter(f poly.Poly, values map[string]poly.Poly) (count float64) {
	for powers := range f.SparseTerms() {
		product := 1.0
		for _, x := range powers {
			if value, ok := values[f.Ring().Name(x.Var)]; ok {
				product *= monomials(value.Len(), x.Exp)
			}
		}
		count += product
	}
	return count
}

// monomials returns about how many there are of a degree in n variables, and at
// most 2^64, so that products stay numbers.
func monomials(n, degree int) float64 {
	count := float64(min(n, 1))
	for k := 1; k < n && count < 0x1p64; k++ {
		count = count * float64(degree+k) / float64(k)
	}
	return count
}
