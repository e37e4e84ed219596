package sas

import "context"

// Auto picks the cheapest sound method for each problem.
type Auto struct{}

// Find implements [Method].
func (Auto) Find(ctx context.Context, p *Problem) (Findings, error) {
	return Elimination{}.Find(ctx, p)
}
