package proof

import (
	"context"
	"slices"
)

// period is the number of cheap steps between two looks at the context.
const period = 1 << 12

// ended reports whether step i is one at which to look at ctx, and it has ended.
func ended(ctx context.Context, i int) bool { return i%period == 0 && ctx.Err() != nil }

// sorted returns the elements of x in order, and destroys x. It is a merge sort
// that stops when ctx ends.
func sorted[T any](ctx context.Context, x []T, compare func(a, b T) int) ([]T, error) {
	for block := range slices.Chunk(x, period) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		slices.SortFunc(block, compare)
	}
	var merged []T
	for size := period; size < len(x); size *= 2 {
		merged = slices.Grow(merged[:0], len(x))
		for pair := range slices.Chunk(x, 2*size) {
			middle := min(size, len(pair))
			for a, b := pair[:middle], pair[middle:]; len(a)+len(b) > 0; {
				switch {
				case ended(ctx, len(merged)):
					return nil, ctx.Err()
				case len(b) == 0 || len(a) > 0 && compare(a[0], b[0]) <= 0:
					merged, a = append(merged, a[0]), a[1:]
				default:
					merged, b = append(merged, b[0]), b[1:]
				}
			}
		}
		x, merged = merged, x
	}
	return x, nil
}
