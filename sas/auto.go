package sas

import (
	"context"

	"github.com/rootbox/rootbox/isolate/homotopy"
)

// Auto picks the cheapest sound method for each problem.
type Auto struct{}

// Find implements [Method].
func (Auto) Find(ctx context.Context, p *Problem) (Findings, error) {
	if a, ok := p.algebra(); ok && len(a.equations) > 0 {
		if found, ok, err := (Elimination{}).recognize(ctx, p, a); ok {
			return found, err
		}
	}
	found, err := track(ctx, p, homotopy.Quick)
	if err == nil && len(found.Unresolved) == 0 || ctx.Err() != nil || isFatal(err) {
		return found, err
	}
	return Elimination{}.Find(ctx, p)
}
