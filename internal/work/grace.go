package work

import (
	"context"
	"errors"
	"time"
)

// WithGrace returns a context that ends a little after ctx, for putting in order what
// was proved by then. If a budget ended ctx, the grace is work, at a unit for each
// nanosecond, so that no clock is read. The function ends it sooner, and must be called.
func WithGrace(ctx context.Context, grace time.Duration) (context.Context, func()) {
	if ctx.Done() == nil {
		return ctx, func() {}
	}
	later, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		if cause := context.Cause(ctx); !errors.Is(cause, ErrBudget) {
			time.AfterFunc(grace, func() { cancel(cause) })
		}
	})
	o := &overdraft{outer: ctx, cancel: cancel}
	o.left.Store(grace.Nanoseconds())
	return context.WithValue(later, payeeKey{}, o), func() {
		stop()
		cancel(nil)
	}
}

// An overdraft passes payments on until the outer context ends. Nothing waits for them
// after that, since no turn of a race would come again.
type overdraft allowance

func (o *overdraft) spend(_ context.Context, units int64) {
	outer, paid := o.outer.Value(payeeKey{}).(payee)
	switch ended := o.outer.Err() != nil; {
	case !ended && paid:
		outer.spend(o.outer, units)
	case ended && errors.Is(context.Cause(o.outer), ErrBudget):
		(*allowance)(o).deduct(units)
	}
}
