package main

import (
	"context"
	"sync"
	"time"

	"github.com/rootbox/rootbox/sas"
)

// A watchdog ends the process when the work is in a step that heeds no context, such
// as one gcd of numbers with millions of digits.
type watchdog struct {
	exit     func(status int)
	printing sync.RWMutex // has a reader while an answer is on its way out
}

// leastPatience is how long the work may take to return once its context has ended. It
// gets half of its time so far on top, since it must put in order all that it has found.
const leastPatience = 3 * time.Second

// hold keeps the watchdog from cutting an answer short, until release is called.
func (w *watchdog) hold() (release func()) {
	if w == nil {
		return func() {}
	}
	w.printing.RLock()
	return w.printing.RUnlock
}

// abort explains err and ends the process.
func (c console) abort(o options, err error) { c.watchdog.exit(c.finish(o, err)) }

// abortIfStuck aborts if stop is not called in good time after ctx has ended.
func (c console) abortIfStuck(ctx context.Context, o options) (stop func()) {
	if c.watchdog == nil {
		return func() {}
	}
	start, done := time.Now(), make(chan struct{})
	disarm := context.AfterFunc(ctx, func() {
		for patience := leastPatience + time.Since(start)/2; ; {
			select {
			case <-done:
				return
			case <-time.After(patience):
			}
			if c.watchdog.printing.TryLock() {
				defer c.watchdog.printing.Unlock()
				c.abort(o, blameMemory(ctx, ctx.Err()))
				return
			}
		}
	})
	return func() {
		disarm()
		close(done)
	}
}

// improve returns what a further step makes of a result. If that step is stuck once ctx has
// ended, it is left behind before the watchdog acts, so that the result is not lost.
func improve(ctx context.Context, result sas.Result, step func(sas.Result, context.Context) (sas.Result, error)) (sas.Result, error) {
	better, done := result, make(chan error, 1)
	go func() {
		done <- guard(func() (err error) {
			better, err = step(result, ctx)
			return err
		})
	}()
	select {
	case err := <-done:
		return better, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return better, err
	case <-time.After(leastPatience / 8):
		return result, &sas.UndecidedError{Cause: ctx.Err()}
	}
}
