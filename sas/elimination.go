package sas

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// A Decomposer describes the complex zeros of equations by triangular sets, as
// [triangular.Groebner] and [triangular.Wu] do.
type Decomposer interface {
	// Decompose returns chains that hold every zero of the equations at which no
	// polynomial of nonzero vanishes, and only zeros of the equations. All the
	// polynomials lie in one ring, whose variables are the unknowns. If there are
	// infinitely many such zeros, the error is [ErrPositiveDimensional].
	Decompose(ctx context.Context, equations, nonzero []poly.Poly) (triangular.Decomposition, error)
}

// An Isolator finds the real zeros of a regular, square-free chain.
type Isolator interface {
	// Isolate returns each real zero once, as [isolate.ChainRoots] does.
	Isolate(ctx context.Context, chain []isolate.Polynomial) ([]isolate.Root, error)
}

// Elimination is the exact method: it turns the equations into triangular sets
// and isolates their real zeros. It takes multiple solutions, overdetermined
// systems and radicals, but no other functions and no interval coefficients.
type Elimination struct {
	// Decomposer makes the triangular sets. If it is nil, equations that are
	// triangular stay so, and others go through a Gröbner basis.
	Decomposer Decomposer
	// Isolator finds their real zeros. Nil means [isolate.ChainRoots].
	Isolator Isolator
}

// Find implements [Method].
func (m Elimination) Find(ctx context.Context, p *Problem) (Findings, error) {
	a, ok := p.algebra()
	if !ok {
		return Findings{}, &MethodError{Method: m.name(), Reason: "takes no transcendental functions or constants and no interval coefficients"}
	}
	found, err := m.find(ctx, p, a)
	if !errors.Is(err, ErrPositiveDimensional) {
		return found, err
	}
	// A strict constraint with radicals of its own may remove the excess.
	strict := slices.DeleteFunc(p.strict(), func(g poly.Poly) bool { return !allAlgebraic(p.behind(g)) })
	if wider, _ := p.algebra(strict...); len(wider.symbols) > len(a.symbols) {
		a = wider
		found, err = m.find(ctx, p, a)
	}
	switch {
	case !errors.Is(err, ErrPositiveDimensional):
	case a.hasBranches():
		err = &MethodError{Method: m.name(), Reason: "finds infinitely many solutions, but perhaps only for other branches of the radicals"}
	case slices.ContainsFunc(p.strict(), p.mayRuleOutCurve):
		err = &MethodError{Method: m.name(), Reason: "finds infinitely many solutions, but cannot tell whether a constraint that is not algebraic rules them out"}
	}
	return found, err
}

// mayRuleOutCurve reports whether g, which elimination cannot take into account,
// may vanish on a whole curve of the equations' zeros. One like x - pi does not:
// pi is transcendental, so it vanishes at no algebraic point.
func (p *piece) mayRuleOutCurve(g poly.Poly) bool {
	opaque := slices.DeleteFunc(p.behind(g), func(s *symbol) bool { return s.algebraic })
	if len(opaque) != 1 || opaque[0].expr.Op() != expr.OpPi {
		return len(opaque) > 0
	}
	return !g.LeadingCoeff(opaque[0].name).IsConstant()
}

func (m Elimination) name() string {
	switch m.Decomposer.(type) {
	case nil, triangular.Groebner:
		return "groebner"
	case triangular.Wu:
		return "wu"
	}
	return "elimination"
}

func (m Elimination) find(ctx context.Context, p *Problem, a algebra) (Findings, error) {
	if len(a.equations) == 0 {
		return Findings{Method: m.name(), Proof: proofExact}, ErrPositiveDimensional
	}
	if m.Decomposer != nil {
		return m.through(ctx, p, a, m.Decomposer)
	}
	if found, ok, err := m.recognize(ctx, p, a); ok {
		return found, err
	}
	// An unverified point becomes a solution by Krawczyk's test, which needs a
	// square system and a simple zero.
	if p.guarantee == Probable && len(a.equations) == a.ring.Len() && len(a.symbols) == 0 {
		found, err := m.through(ctx, p, a, triangular.Groebner{Probable: true, Workers: p.workers})
		if !errors.Is(err, errUncertified) {
			return found, err
		}
	}
	return m.through(ctx, p, a, triangular.Groebner{Workers: p.workers})
}

// recognize solves equations that are triangular, and reports false for others.
func (m Elimination) recognize(ctx context.Context, p *Problem, a algebra) (Findings, bool, error) {
	if len(a.equations) == 0 {
		return Findings{}, false, nil
	}
	d, ok, err := triangular.Recognize(ctx, a.equations)
	if err != nil || !ok {
		return Findings{}, err != nil, err
	}
	found, err := m.isolate(ctx, p, a, d, "triangular")
	return found, true, err
}

func (m Elimination) through(ctx context.Context, p *Problem, a algebra, decomposer Decomposer) (Findings, error) {
	d, err := decomposer.Decompose(ctx, slices.Clone(a.equations), a.within(p.strict()))
	if err != nil {
		return findingsOf(d, m.name()), err
	}
	return m.isolate(ctx, p, a, d, m.name())
}

func findingsOf(d triangular.Decomposition, method string) Findings {
	switch d.Proof {
	case triangular.Exact:
		return Findings{Method: method, Proof: proofExact}
	case triangular.Verified:
		return Findings{Method: method, Proof: proofVerified}
	}
	return Findings{Method: method, Proof: proofRandomPrime, Probable: true}
}

// isolate returns the real zeros of the chains at which no symbol is negative.
func (m Elimination) isolate(ctx context.Context, p *Problem, a algebra, d triangular.Decomposition, method string) (Findings, error) {
	found := findingsOf(d, method)
	var roots []projection
	for _, chain := range d.Chains {
		more, err := m.chainRoots(ctx, p, chain, a.ring)
		if err != nil {
			return found, err
		}
		roots = append(roots, more...)
	}
	var err error
	switch {
	case found.Probable && len(a.symbols) > 0:
		err = errUncertified
	case found.Probable:
		found.Points, err = certify(ctx, a.equations, roots, p.workers)
	default:
		found.Points, err = principal(ctx, a, roots)
	}
	return found, err
}

// chainRoots returns the real zeros of a chain, in the coordinates of a ring.
func (m Elimination) chainRoots(ctx context.Context, p *Problem, chain triangular.Chain, ring *poly.Ring) (_ []projection, err error) {
	axes := make([]int, ring.Len())
	for i, name := range ring.Vars() {
		if axes[i] = chain.Ring().Index(name); axes[i] < 0 {
			return nil, &FaultError{Message: "the decomposer returned a chain without the unknown " + name}
		}
	}
	var roots []isolate.Root
	if m.Isolator != nil {
		roots, err = m.Isolator.Isolate(ctx, asPolynomials(chain))
	} else {
		roots, err = isolate.ChainRoots(ctx, asPolynomials(chain), isolate.Options{Workers: p.workers})
	}
	projected := make([]projection, len(roots))
	for i, root := range roots {
		projected[i] = projection{root: root, axes: axes, chain: chain}
	}
	return projected, err
}

// principal keeps the zeros of an algebra at which no symbol is negative, and
// drops the symbols' coordinates.
func principal(ctx context.Context, a algebra, roots []projection) ([]isolate.Root, error) {
	extended := newPiece(newSymbols(a.ring), a.equations)
	for _, s := range a.symbols {
		extended.conditions = append(extended.conditions, condition{p: a.ring.Var(s.name), relation: GreaterEqual})
	}
	var kept []isolate.Root
	for _, root := range roots {
		holds, err := point{root: root, piece: extended}.satisfies(ctx, extended)
		if err != nil {
			return nil, err
		}
		if holds {
			root.axes = root.axes[:a.ring.Len()-len(a.symbols)]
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
// by their boxes that those solutions are distinct.
func certify(ctx context.Context, equations []poly.Poly, roots []projection, workers int) ([]isolate.Root, error) {
	if len(roots) == 0 {
		return nil, nil
	}
	f, err := isolate.Polynomials(asPolynomials(equations), nil)
	if err != nil || len(equations) != equations[0].Ring().Len() {
		return nil, errUncertified
	}
	zeros := make([]*placed, len(roots))
	square := newPiece(newSymbols(equations[0].Ring()), equations)
	err = work.For(ctx, workers, len(roots), func(_, i int) error {
		guess, err := roots[i].Enclose(ctx, 2*firstPrec)
		if err != nil {
			return err
		}
		zero, err := isolate.Certify(ctx, f, guess, isolate.Options{MaxPrecision: certifyPrec})
		if err != nil {
			return errors.Join(ctx.Err(), errUncertified)
		}
		zeros[i] = &placed{point: point{root: zero, piece: square}}
		return zeros[i].place(ctx, fit{})
	})
	if err != nil {
		return nil, err
	}
	certified := make([]isolate.Root, len(zeros))
	for i, z := range zeros {
		certified[i] = z.root
	}
	distinct := true
	if eachMeeting(zeros, 0, func(_, _ *placed) { distinct = false }); !distinct {
		return nil, errUncertified
	}
	return certified, nil
}
