package sas

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
)

// Slack is the method of Zhang and Wang for polynomial equations on a convex
// polyhedron (Algorithm 4.1), and with cells on a partition (Algorithm 5.1). It
// rewrites the equations in the distances to the faces, makes them triangular and
// encloses their zeros at which no distance is negative. It then lowers its
// tolerance until Krawczyk's test proves one solution or none in each enclosure.
//
// The linear inequalities with rational coefficients give the faces, and must be
// enough to fix a point. Multiple solutions stay unresolved.
type Slack struct{}

// The tolerances that Slack tries, in bits.
const firstSlackAccuracy, lastSlackAccuracy = 16, 1 << 10

func slackError(reason string) error { return &MethodError{Method: "slack", Reason: reason} }

// Find implements [Method].
func (Slack) Find(ctx context.Context, p *Problem) (Findings, error) {
	f, ok := p.family()
	n := p.unknowns.Len()
	if !ok || len(f.equations) < n {
		return Findings{}, slackError("needs as many polynomial equations as unknowns")
	}
	s, err := newSlackSystem(ctx, p)
	if err != nil {
		return Findings{}, err
	}
	square, rest := squareUp(f.equations, n)
	function, err := isolate.Polynomials(asPolynomials(square), f.params)
	if err != nil {
		return Findings{}, err
	}
	found := Findings{Method: "slack", Proof: proofEnclosure}
	for accuracy := uint(firstSlackAccuracy); ; accuracy *= 2 {
		boxes, narrow, err := s.enclosures(ctx, accuracy)
		if err == nil {
			found.Points, found.Unresolved, err = zerosIn(ctx, function, p.feasible(ctx, boxes), accuracy)
		}
		if err != nil {
			return Findings{}, err
		}
		if len(found.Unresolved) == 0 || !narrow || accuracy >= lastSlackAccuracy {
			break
		}
	}
	var doubtful []interval.BigBox
	found.Points, doubtful, err = keepZeros(ctx, newPiece(p.symbols, square), found.Points, rest, p.workers)
	found.Unresolved = append(found.Unresolved, doubtful...)
	return found, err
}

// A slackSystem states equations in the values y of a polyhedron's faces.
type slackSystem struct {
	slacks   *poly.Ring
	unknowns []poly.Poly // each as a linear polynomial in the slacks
	basis    []poly.Poly // triangular, in the slacks and then the constants
	params   isolate.Root
}

// newSlackSystem takes steps 1 to 3 of Algorithm 4.1. The basis is exact, with the
// real constants as its smallest variables, so it holds for their true values.
func newSlackSystem(ctx context.Context, p *Problem) (*slackSystem, error) {
	faces, _ := p.closure()
	list := p.behind(p.equations...)
	var (
		toSlacks               substitution
		independent, dependent []string
		equations              []poly.Poly
	)
	for i, face := range faces {
		name := p.ring(list).Fresh("y" + strconv.Itoa(i+1) + "_")
		y, _ := poly.NewRing(name)
		g := toSlacks.apply(face.p).Sub(y.Var(name))
		vars := g.Vars()
		if k := slices.IndexFunc(vars, func(v string) bool { return p.unknowns.Index(v) >= 0 }); k >= 0 {
			toSlacks, independent = toSlacks.solving(g, vars[k]), append(independent, name)
		} else {
			equations, dependent = append(equations, g), append(dependent, name)
		}
	}
	if len(independent) < p.unknowns.Len() {
		return nil, slackError("needs linear inequalities that bound a polyhedron")
	}
	for _, f := range p.equations {
		equations = append(equations, toSlacks.apply(f))
	}
	var symbols []string
	for _, s := range list {
		symbols, equations = append(symbols, s.name), append(equations, s.definition)
	}
	s, slacks := new(slackSystem), slices.Concat(independent, dependent)
	if len(list) > 0 {
		s.params = constants{table: p.symbols, list: list}
	}
	s.slacks, _ = poly.NewRing(slacks...)
	for _, name := range p.Vars() {
		s.unknowns = append(s.unknowns, s.slacks.Import(toSlacks.apply(p.unknowns.Var(name))))
	}
	rising, _ := poly.NewRing(slices.Concat(slacks, symbols)...)
	slices.Reverse(slacks)
	falling, _ := poly.NewRing(slices.Concat(slacks, symbols)...)
	for i, f := range equations {
		equations[i] = falling.Import(f)
	}
	basis, err := groebner.Compute(ctx, equations, groebner.Options{Order: poly.Lex, Workers: p.workers})
	if err != nil {
		return nil, err
	}
	if basis.Dimension() > 0 && allAlgebraic(list) {
		return nil, slackError("needs equations with finitely many solutions")
	}
	for _, g := range basis.Polys() {
		s.basis = append(s.basis, rising.Import(g))
	}
	return s, nil
}

// enclosures takes steps 4 to 7: it returns boxes that hold every solution on the
// polyhedron, and whether they are as narrow as asked.
func (s *slackSystem) enclosures(ctx context.Context, accuracy uint) (boxes []interval.BigBox, narrow bool, err error) {
	opt := hansen.Options{Accuracy: accuracy}
	for i := range s.slacks.Len() {
		opt.NonNegative = append(opt.NonNegative, i)
	}
	zeros, err := hansen.TriangularZeros(ctx, asPolynomials(s.basis), s.slacks.Len(), s.params, opt)
	var precision *isolate.PrecisionError
	if err != nil && !errors.As(err, &precision) {
		return nil, false, err
	}
	for _, y := range zeros {
		box := make(interval.BigBox, len(s.unknowns))
		for i, x := range s.unknowns {
			if box[i], err = poly.Eval(x, bigArithmetic(2*accuracy+guardBits), y); err != nil {
				return nil, false, err
			}
		}
		boxes = append(boxes, box)
	}
	return boxes, precision == nil, nil
}

// zerosIn returns the distinct zeros of f in or just beside some boxes, and the
// boxes that are not proved to hold one at most.
func zerosIn(ctx context.Context, f isolate.Function, boxes []interval.BigBox, accuracy uint) (roots []isolate.Root, unresolved []interval.BigBox, err error) {
	unit := interval.BigBetween(big.NewFloat(-1), big.NewFloat(1))
	for _, box := range boxes {
		if !box.IsBounded() {
			unresolved = append(unresolved, box)
			continue
		}
		wider := make(interval.BigBox, len(box))
		for i, x := range box {
			wider[i] = x.Add(unit.Mul(x.Width().Add(x.Abs().Max(unit.Upper()).Ldexp(-int(accuracy)))))
		}
		zero, err := isolate.CertifyIn(ctx, f, wider, isolate.Options{MaxPrecision: 4 * accuracy})
		known := errors.Is(err, isolate.ErrNoZero)
		for i := 0; err == nil && !known && i < len(roots); i++ {
			known, err = zero.Same(ctx, roots[i].(*isolate.Zero))
		}
		switch {
		case ctx.Err() != nil || isFatal(err):
			return nil, nil, cmp.Or(ctx.Err(), err)
		case known:
		case err != nil:
			unresolved = append(unresolved, box)
		default:
			roots = append(roots, zero)
		}
	}
	return roots, unresolved, nil
}
