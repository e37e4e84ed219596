package work

import (
	"context"
	"fmt"
	"sync/atomic"
)

// Go does not attribute memory to goroutines, and the size of the heap tells as
// much of the host and of its garbage as of one computation. So a computation
// declares its own large structures: by Reserve those that it drops before it
// builds the next, and by Keep those that pile up.

// A MemoryError means that a computation needed more memory than it may use.
type MemoryError struct {
	Limit  int64 // the cap, in bytes
	Needed int64 // a lower bound on what it would have used
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("needs at least %d MB of memory, over the limit of %d MB", e.Needed>>20, e.Limit>>20)
}

// maxAllocation bounds one allocation where there is no cap. Anything larger would
// overflow an int or be refused by the system.
const maxAllocation = min(1<<35, int64(^uint(0)>>2))

// smallAllocation is the size below which Reserve does not look for a cap.
const smallAllocation = 1 << 14

type accountKey struct{}

// An account counts the bytes that are kept within one scope, those of the scopes
// inside it included.
type account struct {
	outer *account
	limit int64 // or 0 for none of its own
	kept  atomic.Int64
}

func accountOf(ctx context.Context) *account {
	a, _ := ctx.Value(accountKey{}).(*account)
	return a
}

// check returns a *MemoryError unless extra more bytes fit under every cap.
func (a *account) check(extra int64) error {
	for ; a != nil; a = a.outer {
		if needed := a.kept.Load() + extra; a.limit > 0 && needed > a.limit {
			return &MemoryError{Limit: a.limit, Needed: needed}
		}
	}
	return nil
}

func (a *account) add(bytes int64) {
	for ; a != nil; a = a.outer {
		a.kept.Add(bytes)
	}
}

// WithMemoryLimit is [WithMemoryScope] with a cap on the bytes that are kept and
// reserved within the scope.
func WithMemoryLimit(ctx context.Context, limit int64) (scoped context.Context, release func()) {
	a := &account{outer: accountOf(ctx), limit: limit}
	return context.WithValue(ctx, accountKey{}, a), func() { a.outer.add(-a.kept.Swap(0)) }
}

// WithMemoryScope returns a context for work whose structures are all dropped when
// it ends. Calling release then gives back what was kept under it.
func WithMemoryScope(ctx context.Context) (scoped context.Context, release func()) {
	if accountOf(ctx) == nil {
		return ctx, func() {}
	}
	return WithMemoryLimit(ctx, 0)
}

// Reserve returns a *MemoryError if a structure of the given size, beside what is
// kept, would break a cap of ctx, or is too large for any machine. A negative size
// stands for one whose computation overflowed.
func Reserve(ctx context.Context, bytes int64) error {
	if bytes < 0 || bytes > maxAllocation {
		return &MemoryError{Limit: maxAllocation, Needed: max(bytes, maxAllocation)}
	}
	if bytes < smallAllocation {
		return nil
	}
	return accountOf(ctx).check(bytes)
}

// Keep is [Reserve] for a structure of any size that stays until the innermost
// scope of ctx ends. Unless it fails, the bytes count against the caps until then.
func Keep(ctx context.Context, bytes int64) error {
	if bytes < 0 || bytes > maxAllocation {
		return Reserve(ctx, bytes)
	}
	a := accountOf(ctx)
	if err := a.check(bytes); err != nil {
		return err
	}
	a.add(bytes)
	return nil
}
