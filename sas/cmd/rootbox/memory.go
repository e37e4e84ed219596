package main

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/rootbox/rootbox/sas"
)

// The library counts only its large structures. The command owns its process, so it
// also watches the whole heap, which covers reading, plotting and printing.
const (
	// roomPerLimit is the room over the default limit. The rest is for garbage, for
	// one more large structure, and for printing what is proved.
	roomPerLimit = 3
	// garbageAllowance is what may lie uncollected beyond a quarter of the limit.
	garbageAllowance = 8 << 20
	watchPeriod      = 2 * time.Millisecond
)

// room returns how many more bytes the process can have, by the least of what the
// operating system says and what a pointer can address.
func room() int64 {
	const addressable = min(math.MaxInt, 1<<46)
	least := int64(addressable)
	for _, bytes := range systemRooms() {
		if bytes > 0 {
			least = min(least, bytes)
		}
	}
	return least
}

// A usage is what the runtime says of its memory, in bytes.
type usage struct {
	live   int64 // what the last collection found in use
	mapped int64 // all that it has taken from the operating system
	held   int64 // that, less what it has given back
}

func readUsage() usage {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return usage{live: value(0), mapped: value(1), held: value(1) - value(2)}
}

// limitMemory returns a context that ends, with a *sas.MemoryError as its cause, once
// the live heap has grown by more than limit. If the process nears the end of its
// room all the same, in a step that heeds no context, it is aborted. The function
// that it returns ends the watch.
func (c console) limitMemory(ctx context.Context, limit int64) (context.Context, func()) {
	if limit <= 0 {
		return ctx, func() {}
	}
	start := readUsage()
	// This makes the collector run, and so measure the live heap, near the limit.
	earlier := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(earlier, start.held-c.garbage+limit+limit/4+garbageAllowance))
	ctx, cancel := context.WithCancelCause(ctx)
	// Near its limit the collector takes most of the time, which would hold up what is
	// left to do once the work is interrupted.
	relieve := sync.OnceFunc(func() { debug.SetMemoryLimit(min(earlier, start.held+limit+limit*3/4+garbageAllowance)) })
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		tick := time.NewTicker(watchPeriod)
		defer tick.Stop()
		for {
			select {
			case <-done:
				return
			case <-tick.C:
			}
			now := readUsage()
			if needed := now.live - start.live; needed > limit {
				cancel(&sas.MemoryError{Limit: limit, Needed: needed})
			}
			if ctx.Err() != nil {
				relieve()
			}
			if taken := now.mapped - start.mapped; c.room > 0 && taken > c.room-c.room/4 {
				c.abort(options{}, &sas.MemoryError{Limit: min(limit, c.room-c.room/4), Needed: taken})
			}
		}
	}()
	return ctx, func() {
		close(done)
		<-stopped
		cancel(nil)
		debug.SetMemoryLimit(earlier)
	}
}

// blameMemory returns err, or the lack of memory if that is what interrupted the work.
func blameMemory(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); is[*sas.MemoryError](cause) && (errors.Is(err, context.Canceled) || errors.Is(err, errUnknown)) {
		return cause
	}
	return err
}
