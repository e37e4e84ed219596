package subdivision

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// An account pays for one worker's work. It is settled after each box, so that
// what a search pays does not depend on which worker had which box.
type account struct {
	meter     *work.Meter
	operation int64 // the price of one at the worker's precision
	spent     int64 // in all; differences of it guide the effort within a box
}

func newAccount(ctx context.Context, prec uint) *account {
	return &account{meter: work.NewMeter(ctx), operation: effort.Operation(prec)}
}

// pay and settle drop the error of the context, which every loop asks for itself.
func (a *account) pay(units int64) {
	a.spent += units
	_ = a.meter.Spend(units)
}

func (a *account) settle() { _ = a.meter.Flush() }

// operations pays for that many sums or products of intervals.
func (a *account) operations(n int) { a.pay(int64(n) * a.operation) }

// ended looks at the context in some turns of a loop over rows, each of which may be long.
func ended(ctx context.Context, turn int) bool { return turn%16 == 15 && ctx.Err() != nil }
