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
// one tight. GOGC, if set, decides instead. It returns how many bytes of the heap it has
// taken and left as garbage.
func paceCollector() (garbage int64) {
	if os.Getenv("GOGC") != "" {
		return 0
	}
	setPace(0)
	if os.Getenv("GOMEMLIMIT") != "" { // a collection could start early, and count the slab as live
		return 0
	}
	return prepareHeap()
}

// prepareHeap puts the headroom on huge pages. On a virtual machine, the faults of small
// ones can take half of a short run: see BenchmarkPeers.
//
// Advice holds only for memory that the runtime has mapped, and it maps more only to
// allocate. So this allocates a slab and never touches it. The slab ends just inside a
// further chunk of the heap, which serves until the first collection frees the slab too.
func prepareHeap() (garbage int64) {
	const chunk, page = 4 << 20, 8 << 10
	slab := make([]byte, headroom-2*chunk+page)
	adviseHugePages(slab, 2*chunk)
	return int64(len(slab))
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
