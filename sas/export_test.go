package sas

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/schedule"
)

// Presolved is the entrant of [Auto] that rewrites a problem, on its own.
type Presolved struct{}

// Find implements [Method].
func (Presolved) Find(ctx context.Context, p *Problem) (Findings, error) {
	return publicFindings(schedule.Presolved(ctx, p.problem))
}
