package sas

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/exact"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// The causes of an [*UndecidedError] for a question that a solution cannot answer.
var (
	// ErrNoMultiplicity means that a solution has no multiplicity, or that no argument
	// applies: see [Solution.Multiplicity].
	ErrNoMultiplicity = exact.ErrNoMultiplicity
	// ErrNoMinimalPolynomial means that a coordinate is not proved to be algebraic.
	ErrNoMinimalPolynomial = exact.ErrNoMinimalPolynomial
)

var errSeveralCells = fmt.Errorf("%w: the solution lies in several cells that have equations of their own", ErrNoMultiplicity)

// details are what is known of a solution beyond its box. They do not change once a
// solution holds them.
type details struct {
	multiplicity int                  // or 0
	minimal      map[string]poly.Poly // by the name of the unknown
}

func (s Solution) known() details {
	if s.details == nil {
		return details{}
	}
	return *s.details
}

// Multiplicity returns how many complex solutions have merged in s: 1 for a regular one, 2
// where curves touch. It is that of the equations as they were given, so the solution of
// (x - 1)^2 = 0 has 2. Those are the ones among the constraints of the system and of the
// solution's cell; formulas and inequalities do not count.
//
// A regular solution takes microseconds. Another may take far longer than the solve did.
// The error wraps [ErrNoMultiplicity] if the equations are not analytic at s, or have
// other complex zeros arbitrarily near, or if several cells have s by equations of their own.
// It does so too for a singular solution of transcendental equations, unless it is a
// plain tangency at a point with a closed form, such as 0.
func (s Solution) Multiplicity(ctx context.Context) (multiplicity int, err error) {
	if known := s.known().multiplicity; known > 0 {
		return known, nil
	}
	err = s.do(ctx, func() error {
		equations, err := s.equations(ctx)
		if err == nil {
			multiplicity, err = s.origin.finder.Multiplicity(ctx, equations, s.point.Point)
		}
		return err
	})
	return multiplicity, err
}

// equations returns those that the multiplicity of s refers to.
func (s Solution) equations(ctx context.Context) (*exact.Equations, error) {
	system, own := s.origin.system, -1
	isEquation := func(c Constraint) bool { return c.Relation() == Equal }
	for _, name := range s.Cells {
		i, ok := s.origin.cellPositions()[name]
		if ok && slices.ContainsFunc(system.Cells[i].Constraints, isEquation) {
			own = i
		}
	}
	if own >= 0 && len(s.Cells) > 1 {
		return nil, errSeveralCells
	}
	return s.origin.equations.Get(ctx, own, func() (*exact.Equations, error) {
		constraints := system.Constraints
		if own >= 0 {
			constraints = slices.Concat(constraints, system.Cells[own].Constraints)
		}
		given := make([]pieces.Constraint, len(constraints))
		for i, c := range constraints {
			given[i] = c.given
		}
		return exact.NewEquations(given), nil
	})
}

// MinimalPolynomial returns the polynomial of least degree, with coprime integer
// coefficients and a positive leading one, that vanishes at the value of an unknown. It
// lies in the ring of that name alone.
//
// A small one takes milliseconds. A large one needs exact elimination, which may take far
// longer than the solve did. The error wraps [ErrNoMinimalPolynomial] if the value is not
// proved to be algebraic, as when it depends on pi or on an interval coefficient.
func (s Solution) MinimalPolynomial(ctx context.Context, name string) (minimal poly.Poly, err error) {
	if known, ok := s.known().minimal[name]; ok {
		return known, nil
	}
	err = s.do(ctx, func() (err error) {
		if _, ok := s.origin.position(name); !ok {
			return &InputError{Reason: name + " is not among the unknowns"}
		}
		minimal, err = s.origin.finder.Minimal(ctx, s.point.Point, name)
		return err
	})
	return minimal, err
}

// Exact returns a copy of r whose text and JSON show the multiplicity of each solution and
// the minimal polynomial of each coordinate, whatever that costs. It leaves out those that
// [Solution.Multiplicity] and [Solution.MinimalPolynomial] cannot know. With any other error
// of theirs, the copy has what was found by then. The MaxMemory of the solver still holds.
func (r Result) Exact(ctx context.Context) (Result, error) {
	if len(r.Solutions) > 0 && r.Solutions[0].origin != nil && r.Solutions[0].origin.maxMemory > 0 {
		var release func()
		ctx, release = work.WithMemoryLimit(ctx, r.Solutions[0].origin.maxMemory)
		defer release()
	}
	r.Solutions = withOwnDetails(r.Solutions)
	for _, s := range r.Solutions {
		multiplicity, err := s.Multiplicity(ctx)
		if err != nil && !errors.Is(err, ErrNoMultiplicity) {
			return r, err
		}
		s.details.multiplicity = multiplicity
	}
	for _, s := range r.Solutions {
		for _, name := range r.Vars {
			switch minimal, err := s.MinimalPolynomial(ctx, name); {
			case err == nil:
				s.details.learn(name, minimal)
			case !errors.Is(err, ErrNoMinimalPolynomial):
				return r, err
			}
		}
	}
	return r, nil
}

// withOwnDetails returns a copy of some solutions, whose details may be added to.
func withOwnDetails(solutions []Solution) []Solution {
	solutions = slices.Clone(solutions)
	all := make([]details, len(solutions))
	for i, s := range solutions {
		all[i] = details{multiplicity: s.known().multiplicity, minimal: maps.Clone(s.known().minimal)}
		solutions[i].details = &all[i]
	}
	return solutions
}

func (d *details) learn(name string, minimal poly.Poly) {
	if d.minimal == nil {
		d.minimal = map[string]poly.Poly{}
	}
	d.minimal[name] = minimal
}
