package work

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"time"
)

// A MemoryError means that a computation needed more memory than it may use.
type MemoryError struct {
	Limit  int64 // the cap, in bytes
	Needed int64 // a lower bound on what it would have used
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("needs at least %d MB of memory, over the limit of %d MB", e.Needed>>20, e.Limit>>20)
}

const (
	// maxAllocation bounds one allocation where there is no cap. Anything
	// larger would overflow an int or be refused by the system.
	maxAllocation = min(1<<35, int64(^uint(0)>>2))
	// smallAllocation is the size below which the watcher alone keeps the cap.
	smallAllocation = 1 << 20
	watchPeriod     = 2 * time.Millisecond
)

type memoryKey struct{}

// A budget caps how far the heap may grow above base. Go does not attribute
// memory to goroutines, so what the rest of the process allocates counts too.
type budget struct{ base, limit int64 }

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// check fails if extra more bytes do not fit, even once garbage is collected.
func (b budget) check(extra int64) error {
	if extra <= b.limit && heapBytes()-b.base+extra > b.limit {
		runtime.GC()
	}
	if needed := max(heapBytes()-b.base, 0) + extra; needed > b.limit {
		return &MemoryError{Limit: b.limit, Needed: needed}
	}
	return nil
}

// WithMemoryLimit returns a context that ends, with a *MemoryError as its
// cause, when the heap has grown by more than limit bytes. The function that it
// returns ends the watch and waits for it.
func WithMemoryLimit(ctx context.Context, limit int64) (context.Context, func()) {
	b := budget{base: heapBytes(), limit: limit}
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, memoryKey{}, b))
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		tick := time.NewTicker(watchPeriod)
		defer tick.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-tick.C:
				if err := b.check(0); err != nil {
					cancel(err)
				}
			}
		}
	}()
	return ctx, func() {
		cancel(nil)
		<-stopped
	}
}

// Reserve returns a *MemoryError if an allocation of the given size would break
// the cap of ctx, or is too large for any machine. A negative size stands for
// one whose computation overflowed.
func Reserve(ctx context.Context, bytes int64) error {
	if bytes < 0 || bytes > maxAllocation {
		return &MemoryError{Limit: maxAllocation, Needed: max(bytes, maxAllocation)}
	}
	if bytes < smallAllocation {
		return nil
	}
	if b, ok := ctx.Value(memoryKey{}).(budget); ok {
		return b.check(bytes)
	}
	return nil
}
