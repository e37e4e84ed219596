package intervalelim

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/groebner"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/polyhedra"
)

// The tolerances that Slack tries, in bits.
const firstSlackAccuracy, lastSlackAccuracy = 16, 1 << 10

func slackError(reason string) error { return failure.Refuse("slack", reason) }

// Slack is the method sas.Slack.
func Slack(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	f, ok := p.Piece.Parametric()
	n := p.Piece.Unknowns.Len()
	if !ok || len(f.Equations) < n {
		return methods.Findings{}, slackError("needs as many polynomial equations as unknowns")
	}
	s, err := newSlackSystem(ctx, p)
	if err != nil {
		return methods.Findings{}, err
	}
	square, rest := methods.SquareUp(f.Equations, n)
	function, err := isolate.Polynomials(isolate.AsPolynomials(square), f.Params)
	if err != nil {
		return methods.Findings{}, err
	}
	found := methods.Findings{Method: "slack", Proof: methods.ProofEnclosure}
	for accuracy := uint(firstSlackAccuracy); ; accuracy *= 2 {
		boxes, narrow, err := s.enclosures(ctx, accuracy)
		if err == nil {
			found.Points, found.Unresolved, err = zerosIn(ctx, function, p.Piece.Feasible(ctx, boxes), accuracy)
		}
		if err != nil {
			return methods.Findings{}, err
		}
		if len(found.Unresolved) == 0 || !narrow || accuracy >= lastSlackAccuracy {
			break
		}
	}
	var doubtful []interval.BigBox
	found.Points, doubtful, err = methods.KeepZeros(ctx, p, square, rest, found.Points)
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
func newSlackSystem(ctx context.Context, p methods.Problem) (*slackSystem, error) {
	faces, _ := polyhedra.Closure(p.Piece)
	list := p.Piece.Symbols.Needed(p.Piece.Equations...)
	var (
		toSlacks               polyhedra.Substitution
		independent, dependent []string
		equations              []poly.Poly
	)
	for i, face := range faces {
		name := p.Piece.Symbols.Ring(list).Fresh("y" + strconv.Itoa(i+1) + "_")
		y, _ := poly.NewRing(name)
		g, err := toSlacks.Apply(ctx, face.Poly)
		if err != nil {
			return nil, err
		}
		g = g.Sub(y.Var(name))
		vars := g.Vars()
		if k := slices.IndexFunc(vars, func(v string) bool { return p.Piece.Unknowns.Index(v) >= 0 }); k >= 0 {
			toSlacks, independent = toSlacks.Solving(g, vars[k]), append(independent, name)
		} else {
			equations, dependent = append(equations, g), append(dependent, name)
		}
	}
	if len(independent) < p.Piece.Unknowns.Len() {
		return nil, slackError("needs linear inequalities that bound a polyhedron")
	}
	for _, f := range p.Piece.Equations {
		g, err := toSlacks.Apply(ctx, f)
		if err != nil {
			return nil, err
		}
		equations = append(equations, g)
	}
	var symbols []string
	for _, s := range list {
		symbols, equations = append(symbols, s.Name), append(equations, s.Definition)
	}
	s, slacks := new(slackSystem), slices.Concat(independent, dependent)
	s.params = p.Piece.Symbols.Constants(list)
	s.slacks, _ = poly.NewRing(slacks...)
	for _, name := range p.Piece.Unknowns.Vars() {
		x, err := toSlacks.Apply(ctx, p.Piece.Unknowns.Var(name))
		if err != nil {
			return nil, err
		}
		s.unknowns = append(s.unknowns, s.slacks.Import(x))
	}
	rising, _ := poly.NewRing(slices.Concat(slacks, symbols)...)
	slices.Reverse(slacks)
	falling, _ := poly.NewRing(slices.Concat(slacks, symbols)...)
	for i, f := range equations {
		equations[i] = falling.Import(f)
	}
	basis, err := groebner.Compute(ctx, equations, groebner.Options{Order: poly.Lex, Workers: p.Workers})
	if err != nil {
		return nil, err
	}
	if basis.Dimension() > 0 && pieces.AllAlgebraic(list) {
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
	zeros, err := hansen.TriangularZeros(ctx, isolate.AsPolynomials(s.basis), s.slacks.Len(), s.params, opt)
	var precision *isolate.PrecisionError
	if err != nil && !errors.As(err, &precision) {
		return nil, false, err
	}
	for _, y := range zeros {
		box := make(interval.BigBox, len(s.unknowns))
		for i, x := range s.unknowns {
			if box[i], err = poly.Eval(x, interval.BigArithmetic(2*accuracy+pieces.GuardBits), y); err != nil {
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
	var zeros []*isolate.Zero
	for _, box := range boxes {
		if !box.IsBounded() {
			unresolved = append(unresolved, box)
			continue
		}
		zero, err := isolate.CertifyIn(ctx, f, methods.Widen(box, int(accuracy)), isolate.Options{MaxPrecision: 4 * accuracy})
		switch {
		case ctx.Err() != nil || failure.IsFatal(err):
			return nil, nil, cmp.Or(ctx.Err(), err)
		case err == nil:
			zeros = append(zeros, zero)
		case !errors.Is(err, isolate.ErrNoZero):
			unresolved = append(unresolved, box)
		}
	}
	distinct, doubtful := isolate.Distinct(ctx, zeros)
	for _, zero := range doubtful {
		unresolved = append(unresolved, zero.Region())
	}
	return methods.AsRoots(distinct), unresolved, nil
}
