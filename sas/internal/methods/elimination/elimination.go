// Package elimination is the exact method: it turns the equations into triangular
// sets and isolates their real zeros.
package elimination

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// Method is sas.Elimination. Its parts are those of the interfaces sas.Decomposer
// and sas.Isolator, or nil for the defaults.
type Method struct {
	Name      string
	Decompose Decomposer
	Isolate   func(ctx context.Context, chain []isolate.Polynomial) ([]isolate.Root, error)
	// Simpler, if set, takes over where the Gröbner route finds that a square system with
	// simple zeros has the solutions of a multiple or overdetermined one.
	Simpler methods.Method
}

// A Decomposer returns chains that hold the zeros of the equations at which no
// polynomial of nonzero vanishes.
type Decomposer func(ctx context.Context, equations, nonzero []poly.Poly) (triangular.Decomposition, error)

// Find is the method.
func (m Method) Find(ctx context.Context, p methods.Problem) (methods.Findings, error) {
	a, ok := p.Piece.Algebraic()
	if !ok {
		return methods.Findings{}, failure.Refuse(m.Name, "takes no transcendental functions or constants and no interval coefficients")
	}
	found, err := m.find(ctx, p, a)
	if !errors.Is(err, triangular.ErrPositiveDimensional) {
		return found, err
	}
	// A strict constraint with radicals of its own may remove the excess.
	strict := slices.DeleteFunc(p.Piece.NonZero(), func(g poly.Poly) bool { return !pieces.AllAlgebraic(p.Piece.Symbols.Needed(g)) })
	if wider, _ := p.Piece.Algebraic(strict...); len(wider.Symbols) > len(a.Symbols) {
		a = wider
		found, err = m.find(ctx, p, a)
	}
	switch {
	case !errors.Is(err, triangular.ErrPositiveDimensional):
	case a.HasBranches():
		err = failure.Refuse(m.Name, "finds infinitely many solutions, but perhaps only for other branches of the radicals")
	case slices.ContainsFunc(p.Piece.NonZero(), func(g poly.Poly) bool { return mayRuleOutCurve(p.Piece.Symbols, g) }):
		err = failure.Refuse(m.Name, "finds infinitely many solutions, but cannot tell whether a constraint that is not algebraic rules them out")
	}
	return found, err
}

// mayRuleOutCurve reports whether g, which elimination cannot take into account,
// may vanish on a whole curve of the equations' zeros. One like x - pi does not:
// pi is transcendental, so it vanishes at no algebraic point.
func mayRuleOutCurve(table *pieces.Symbols, g poly.Poly) bool {
	opaque := slices.DeleteFunc(table.Needed(g), func(s *pieces.Symbol) bool { return s.Algebraic })
	if len(opaque) != 1 || opaque[0].Expr.Op() != expr.OpPi {
		return len(opaque) > 0
	}
	return !g.LeadingCoeff(opaque[0].Name).IsConstant()
}

func (m Method) find(ctx context.Context, p methods.Problem, a pieces.Algebraic) (methods.Findings, error) {
	if len(a.Equations) == 0 {
		return methods.Findings{Method: m.Name, Proof: methods.ProofExact}, triangular.ErrPositiveDimensional
	}
	if m.Decompose != nil {
		return m.through(ctx, p, a, m.Decompose)
	}
	if found, ok, err := m.Recognize(ctx, p, a); ok {
		return found, err
	}
	// An unverified point becomes a solution by Krawczyk's test, which needs a
	// square system and a simple zero.
	if p.Probable && len(a.Equations) == a.Ring.Len() && len(a.Symbols) == 0 {
		found, err := m.through(ctx, p, a, triangular.Groebner{Probable: true, Workers: p.Workers}.Decompose)
		if !errors.Is(err, errUncertified) {
			return found, err
		}
	}
	return m.throughProvedForm(ctx, p, a)
}

// Recognize solves equations that are triangular, and reports false for others.
func (m Method) Recognize(ctx context.Context, p methods.Problem, a pieces.Algebraic) (methods.Findings, bool, error) {
	if len(a.Equations) == 0 {
		return methods.Findings{}, false, nil
	}
	d, ok, err := triangular.Recognize(ctx, a.Equations)
	if err != nil || !ok {
		return methods.Findings{}, err != nil, err
	}
	found, err := m.isolate(ctx, p, a, d, "triangular")
	return found, true, err
}

func (m Method) through(ctx context.Context, p methods.Problem, a pieces.Algebraic, decompose Decomposer) (methods.Findings, error) {
	d, err := decompose(ctx, slices.Clone(a.Equations), a.Within(p.Piece.NonZero()))
	if err != nil {
		return findingsOf(d, m.Name), err
	}
	return m.isolate(ctx, p, a, d, m.Name)
}

func findingsOf(d triangular.Decomposition, method string) methods.Findings {
	switch d.Proof {
	case triangular.Exact:
		return methods.Findings{Method: method, Proof: methods.ProofExact}
	case triangular.Verified:
		return methods.Findings{Method: method, Proof: methods.ProofVerified}
	}
	return methods.Findings{Method: method, Proof: methods.ProofRandomPrime, Probable: true}
}

// isolate returns the real zeros of the chains at which no symbol is negative.
func (m Method) isolate(ctx context.Context, p methods.Problem, a pieces.Algebraic, d triangular.Decomposition, method string) (methods.Findings, error) {
	found := findingsOf(d, method)
	var roots []projection
	for _, chain := range d.Chains {
		more, err := m.chainRoots(ctx, p, chain, a.Ring)
		if err != nil {
			return found, err
		}
		roots = append(roots, more...)
	}
	var err error
	switch {
	case found.Probable && len(a.Symbols) > 0:
		err = errUncertified
	case found.Probable:
		found.Points, err = certify(ctx, a.Equations, roots, p.Workers)
	default:
		found.Points, err = principal(ctx, a, roots)
	}
	return found, err
}

// chainRoots returns the real zeros of a chain, in the coordinates of a ring.
func (m Method) chainRoots(ctx context.Context, p methods.Problem, chain triangular.Chain, ring *poly.Ring) (_ []projection, err error) {
	axes, err := chain.Positions(ring.Vars()...)
	if err != nil {
		return nil, &work.FaultError{Message: "the decomposer lost an unknown: " + err.Error()}
	}
	var roots []isolate.Root
	if m.Isolate != nil {
		roots, err = m.Isolate(ctx, isolate.AsPolynomials(chain))
	} else {
		roots, err = isolate.ChainRoots(ctx, isolate.AsPolynomials(chain), isolate.Options{Workers: p.Workers})
	}
	projected, shared := make([]projection, len(roots)), &sharedChain{chain: chain, zeros: len(roots)}
	for i, root := range roots {
		projected[i] = projection{root: root, axes: axes, sharedChain: shared}
	}
	return projected, err
}

// principal keeps the zeros of an algebraic form at which no symbol is negative, and
// drops the symbols' coordinates.
func principal(ctx context.Context, a pieces.Algebraic, roots []projection) ([]isolate.Root, error) {
	extended := pieces.OfEquations(pieces.NewSymbols(a.Ring), a.Equations)
	extended.Conditions = a.Principal()
	var kept []isolate.Root
	for _, root := range roots {
		holds, err := signs.Point{Root: root, Piece: extended}.Satisfies(ctx, extended)
		if err != nil {
			return nil, err
		}
		if holds {
			root.axes = root.axes[:a.Ring.Len()-len(a.Symbols)]
			kept = append(kept, root)
		}
	}
	return kept, nil
}

// certifyPrec is the precision beyond which a proof of the whole decomposition is
// the better way to certify a point.
const certifyPrec = 256

var errUncertified = errors.New("a point of an unverified decomposition could not be certified")

// certify proves by Krawczyk's test that a solution lies beside each root, and
// that those solutions are distinct.
func certify(ctx context.Context, equations []poly.Poly, roots []projection, workers int) ([]isolate.Root, error) {
	if len(roots) == 0 {
		return nil, nil
	}
	f, err := isolate.Polynomials(isolate.AsPolynomials(equations), nil)
	if err != nil || len(equations) != equations[0].Ring().Len() {
		return nil, errUncertified
	}
	zeros := make([]*isolate.Zero, len(roots))
	err = work.For(ctx, workers, len(roots), func(_, i int) error {
		guess, err := roots[i].Enclose(ctx, 2*pieces.FirstPrec)
		if err != nil {
			return err
		}
		zeros[i], err = isolate.Certify(ctx, f, guess, isolate.Options{MaxPrecision: certifyPrec})
		if err != nil {
			return cmp.Or(ctx.Err(), errUncertified)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if distinct, _ := isolate.Distinct(ctx, zeros); len(distinct) < len(zeros) {
		return nil, cmp.Or(ctx.Err(), errUncertified)
	}
	return methods.AsRoots(zeros), nil
}
