package work

import (
	"context"
	"errors"
	"sync/atomic"
)

// ErrBudget is the cause with which the context of [WithBudget] ends.
var ErrBudget = errors.New("the limit on work is reached")

// WithBudget returns a context that ends once more than the given units were paid
// to [Spend] under it. They are paid under ctx as well. Unlike a deadline it is
// repeatable. The function that it returns ends it sooner, and must be called.
func WithBudget(ctx context.Context, units int64) (context.Context, func()) {
	limited, cancel := context.WithCancelCause(ctx)
	a := &allowance{outer: ctx, cancel: cancel}
	a.left.Store(units)
	return context.WithValue(limited, payeeKey{}, a), func() { cancel(nil) }
}

type allowance struct {
	outer  context.Context
	left   atomic.Int64
	cancel context.CancelCauseFunc
}

func (a *allowance) spend(ctx context.Context, units int64) {
	if outer, ok := a.outer.Value(payeeKey{}).(payee); ok {
		outer.spend(ctx, units)
	}
	a.deduct(units)
}

func (a *allowance) deduct(units int64) {
	if a.left.Add(-min(max(units, 0), maxCharge)) < 0 {
		a.cancel(ErrBudget)
	}
}

// WithTally returns a context without a limit, and a function that returns the
// units paid under it so far.
func WithTally(ctx context.Context) (context.Context, func() int64) {
	a := &allowance{outer: ctx, cancel: func(error) {}}
	return context.WithValue(ctx, payeeKey{}, a), func() int64 { return -a.left.Load() }
}
