package signs

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
)

// A batch is some points whose signs are decided together. They share what algebra
// proves for all, and take their turns so that a hard one holds up no easy one.
type batch struct {
	identities work.Memo[question, witnesses]
	largestGap float64 // of a sign that is decided in this pass
}

// errPostponed means that a sign is left to a later pass.
var errPostponed = errors.New("the sign is postponed")

// decideAll calls decide for each of the points, on several workers. It goes through
// them in passes that allow ever larger gap bounds, and calls it again for those on
// which it returned errPostponed. So when ctx ends, only the hard points are left.
func decideAll(ctx context.Context, points []Point, workers int, decide func(i int, pt Point) error) error {
	shared, pending := new(batch), make([]int, len(points))
	for i := range pending {
		pending[i] = i
	}
	for _, shared.largestGap = range []float64{QuickGap, 16 * QuickGap, 256 * QuickGap, math.Inf(1)} {
		postponed := make([]bool, len(points))
		err := work.For(ctx, workers, len(pending), func(_, k int) error {
			work.Report(ctx, "deciding constraints", len(points)-len(pending)+k, len(points))
			i := pending[k]
			pt := points[i]
			pt.batch = shared
			err := decide(i, pt)
			postponed[i] = errors.Is(err, errPostponed)
			if postponed[i] {
				return nil
			}
			return err
		})
		pending = slices.DeleteFunc(pending, func(i int) bool { return !postponed[i] })
		if err != nil || len(pending) == 0 {
			return err
		}
	}
	return nil
}
