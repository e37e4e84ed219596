package homotopy

import (
	"context"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// SolveTampered is Solve with a tracker whose ends pass through tamper.
func SolveTampered(ctx context.Context, eqs []isolate.Polynomial, opt Options, tamper func([]track.End)) (Result, error) {
	return solve(ctx, eqs, opt, func(h *track.Homotopy, ctx context.Context, paths []int, opt track.Options) ([]track.End, error) {
		ends, err := h.Run(ctx, paths, opt)
		tamper(ends)
		return ends, err
	})
}

// BezoutIsSharp exposes the test that spares the mixed cells.
func BezoutIsSharp(eqs []isolate.Polynomial) (bool, error) {
	sys, err := system.New(context.Background(), eqs, nil)
	return err == nil && bezoutIsSharp(context.Background(), sys, 1000), err
}
