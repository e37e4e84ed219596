package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// headroom is how much garbage may gather between collections of a small
	// heap. Exact arithmetic makes much of it and keeps little.
	headroom = 32 << 20
	// leastHeap is the heap that the runtime's pace of 100% allows at least.
	leastHeap = 4 << 20
	// leastPace is how much garbage may gather in a large heap, in percent. Such a heap
	// holds results and matrices, which make little.
	leastPace = 50
)

// paceCollector makes collections rare while the heap is small, and keeps a large
// one tight. GOGC, if set, decides instead.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		setPace(0)
	}
}

// setPace sets the pace for a live heap of the given size, and again after the
// next collection.
func setPace(live uint64) {
	debug.SetGCPercent(int(max(leastPace, 100*headroom/max(live, leastHeap))))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		setPace(sample[0].Value.Uint64())
	}, struct{}{})
}
