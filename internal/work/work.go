// Package work holds what every long computation shares: a parallel loop, a race
// in turns of counted work, a cap on memory and a channel for progress. The last
// three travel in the context, so no stage needs an option for them.
package work

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// A FaultError reports a panic in a computation. It is a bug in the library or
// in a part that the caller supplied, never a verdict on the input.
type FaultError struct {
	Message string // what the panic said
	Stack   string // where it happened
}

func (e *FaultError) Error() string { return "internal fault: " + e.Message }

// Guard calls f and returns a panic in it as a *FaultError.
func Guard(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &FaultError{Message: fmt.Sprint(r), Stack: string(debug.Stack())}
		}
	}()
	return f()
}

// Workers returns n, or GOMAXPROCS if n is not positive.
func Workers(n int) int {
	if n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// For calls f(worker, i) for each i in [0, n) on up to Workers(workers)
// goroutines, the caller's among them. Calls with the same worker number never
// overlap, so that number can index scratch space. After a failure or the end
// of ctx no further call starts. For returns when every call has, with the
// error of the lowest i that failed; a panic counts as a *FaultError.
func For(ctx context.Context, workers, n int, f func(worker, i int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		first    error
		failedAt = n
	)
	run := func(worker int) {
		i := 0
		err := Guard(func() error {
			for {
				claimed := next.Add(1) - 1
				if claimed >= int64(n) {
					return nil
				}
				i = int(claimed)
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := f(worker, i); err != nil {
					return err
				}
			}
		})
		if err == nil {
			return
		}
		next.Store(int64(n))
		mu.Lock()
		defer mu.Unlock()
		if i < failedAt {
			first, failedAt = err, i
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(Workers(workers), n); worker++ {
		wg.Go(func() { run(worker) })
	}
	run(0)
	wg.Wait()
	return first
}
