package interval

import (
	"context"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
)

// A setting is what a result takes over from its operands.
type setting struct {
	prec uint32
	tie  *atomic.Pointer[context.Context] // nil, or holding nil, if there is no context
}

func (s setting) join(t setting) setting {
	if s.tie == nil || s.tie.Load() == nil {
		s.tie = t.tie
	}
	return setting{max(s.prec, t.prec), s.tie}
}

// joined returns x with the setting of a result of x and y.
func (x Big) joined(y Big) Big { return Big{setting: x.join(y.setting)}.ConstBig(x) }

// Until returns x tied to a context, and a function that undoes the tie. Until that
// is called, whatever is computed from x is tied too.
//
// It is for precisions of many thousands of digits, at which an elementary function
// can take seconds. Once ctx has ended, such a function of a tied interval returns
// at once. Its result is still an enclosure, but may be the function's whole range.
// Products, quotients, roots and constants then have only their first 4,096 bits.
func (x Big) Until(ctx context.Context) (tied Big, untie func()) {
	x.tie = new(atomic.Pointer[context.Context])
	x.tie.Store(&ctx)
	return x, func() { x.tie.Store(nil) }
}

// slowPrec is the precision from which an elementary function takes a millisecond,
// and so heeds a context. See BenchmarkBig.
const slowPrec = 1 << 12

// spend pays for some products at the precision of x, and reports whether to go on.
func (x Big) spend(products int64) bool {
	return x.tie == nil || x.prec < slowPrec || x.pay(2*products*bigmul.Cost(int(x.prec), int(x.prec)))
}

// pay spends units of work if x is tied, and reports whether to go on.
func (x Big) pay(units int64) bool {
	if x.tie == nil {
		return true
	}
	ctx := x.tie.Load()
	return ctx == nil || work.Spend(*ctx, units) == nil
}

// ended reports whether x is tied to a context that has ended. Even if x is short,
// a longer constant that was computed for it may then have been cut short.
func (x Big) ended() bool { return !x.pay(0) }

// stopped reports whether a function of x should return at once.
func (x Big) stopped() bool { return !x.spend(0) }

// hurried reports whether x is long and tied to a context that has ended. Arithmetic
// then keeps to slowPrec bits, so that a caller's loop is soon at its end.
func (x Big) hurried() bool { return x.prec > slowPrec && x.tie != nil && x.tieEnded() }

func (s setting) tieEnded() bool {
	ctx := s.tie.Load()
	return ctx != nil && (*ctx).Err() != nil
}

// hastily applies an operation to its operands at slowPrec bits, and returns the result
// with the setting of x.
func (x Big) hastily(op func(a, b Big) Big, a, b Big) Big {
	return x.ConstBig(op(a.WithPrec(slowPrec), b.WithPrec(slowPrec)))
}
