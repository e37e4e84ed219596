package enclosure

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
)

// Shrinks reports whether it can prove that every matrix C of a set has a spectral
// radius below 1, so that I - C is regular. That is so if C maps some box around zero
// into its interior. The function product encloses the images of a box, at the given
// price. The search starts from a box that is symmetric about zero.
func Shrinks[T interval.Number[T]](ctx context.Context, product func(interval.Vector[T]) interval.Vector[T], price int64, start interval.Vector[T]) bool {
	const tries = 8
	v := slices.Clone(start)
	for i := 0; i < tries && work.Spend(ctx, price) == nil; i++ {
		image, grew := product(v), 0
		if !image.IsBounded() {
			return false
		}
		for j, side := range image {
			if !side.Interior(v[j]) {
				grew++
			}
			v[j] = side.Hull(side.Neg()).Ldexp(1).Add(start[j])
		}
		if grew == 0 || grew == len(v) {
			return grew == 0
		}
	}
	return false
}
