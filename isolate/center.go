package isolate

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
)

// A MemoryError means that the work needed more memory than the solver above it
// allows, or than any machine has. Its fields Limit and Needed count bytes.
type MemoryError = work.MemoryError

// Center returns the coordinates of a root in float64, for work that needs no proof.
// Each is the middle of a side of the root's box at 64 bits, or of the narrowest
// box that it has.
func Center(ctx context.Context, root Root) ([]float64, error) {
	const prec = 64
	box, _, err := EncloseLoosely(ctx, root, prec)
	if err != nil {
		return nil, err
	}
	center := make([]float64, len(box))
	for i, side := range box {
		center[i], _ = side.Mid().Float64()
	}
	return center, nil
}
