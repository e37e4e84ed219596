package sas

import (
	"context"

	"github.com/rootbox/rootbox/isolate/hansen"
)

// Hansen is the combined method of Jäger and Ratz: a Gröbner basis in interval
// arithmetic, then Hansen's interval Newton method, one unknown after another.
// See package [hansen]. It takes polynomials with any real or interval
// coefficients. What it cannot prove to be exactly one solution, for every choice
// of them, it leaves in unresolved boxes.
type Hansen struct{}

// Find implements [Method].
func (Hansen) Find(ctx context.Context, p *Problem) (Findings, error) {
	f, ok := p.family()
	if !ok {
		return Findings{}, &MethodError{Method: "hansen", Reason: "takes only polynomial equations"}
	}
	result, err := hansen.Solve(ctx, asPolynomials(f.equations), p.unknowns.Len(), f.params, hansen.Options{Workers: p.workers})
	found := Findings{Points: result.Roots, Method: "hansen", Proof: proofEnclosure}
	if err == nil && result.Infinite && len(p.strict()) == 0 {
		return Findings{Method: found.Method, Proof: proofExact}, ErrPositiveDimensional
	}
	found.Unresolved = p.feasible(ctx, result.Unresolved)
	return found, err
}
