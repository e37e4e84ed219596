package isolate

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
)

// A MemoryError means that the work needed more memory than the solver above it
// allows, or than any machine has. Its fields Limit and Needed count bytes.
type MemoryError = work.MemoryError

// Centers returns the coordinates of each root in float64, for work that needs no
// proof. Each is the middle of a side of the root's box at 64 bits, or of the
// narrowest box that it has.
func Centers[R Root](ctx context.Context, roots []R) ([][]float64, error) {
	const prec = 64
	centers := make([][]float64, len(roots))
	for i, root := range roots {
		if Root(root) == nil {
			return nil, inputErrorf("root %d is nil", i+1)
		}
		box, _, err := EncloseLoosely(ctx, root, prec)
		if err != nil {
			return nil, err
		}
		centers[i] = make([]float64, len(box))
		for j, side := range box {
			centers[i][j], _ = side.Mid().Float64()
		}
	}
	return centers, nil
}
