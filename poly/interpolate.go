package poly

import (
	"context"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// An interpolator recovers polynomials from their values at start, start+1 and
// so on. At such points Newton's divided differences need no division, and the
// work is all on whole vectors.
type interpolator struct {
	field   modp.Field
	start   uint32
	scales  []uint32 // 1/k!
	scratch []uint32
}

func newInterpolator(f modp.Field, start uint32, points int) *interpolator {
	scales, factorial := make([]uint32, points), uint32(1)
	for k := 2; k < points; k++ {
		factorial = f.Mul(factorial, uint32(k))
	}
	scales[points-1] = f.Inv(factorial)
	for k := points - 1; k > 0; k-- {
		scales[k-1] = f.Mul(scales[k], uint32(k))
	}
	return &interpolator{field: f, start: start, scales: scales, scratch: make([]uint32, points)}
}

// solve replaces the values by the coefficients, constant term first.
func (l *interpolator) solve(ctx context.Context, v []uint32) error {
	f, n, meter := l.field, len(v), work.NewMeter(ctx)
	for k := 1; k < n; k++ {
		if err := meter.Spend(20 + int64(n-k)/2); err != nil {
			return err
		}
		f.AddMul(v[k:], l.scratch[:copy(l.scratch, v[k-1:n-1])], f.Neg(1))
	}
	for k := range v {
		v[k] = f.Mul(v[k], l.scales[k])
	}
	for k := n - 2; k >= 0; k-- { // Horner's rule: v[k:] = v[k] + (t-start-k)*v[k+1:]
		if err := meter.Spend(20 + int64(n-k)/2); err != nil {
			return err
		}
		f.AddMul(v[k:], l.scratch[:copy(l.scratch, v[k+1:])], f.Neg(f.Add(l.start, uint32(k))))
	}
	return meter.Flush()
}
