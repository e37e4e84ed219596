package poly_test

import (
	"strconv"
	"testing"

	"github.com/rootbox/rootbox/poly"
)

func TestUnionsOfLargeRingsFindEachVariable(t *testing.T) {
	var (
		ring *poly.Ring
		want []string
	)
	for _, count := range []int{3, 9, 1, 2, 9, 1} { // on both sides of where a scan gives way to an index
		for range count {
			want = append(want, "x"+strconv.Itoa(len(want)))
		}
		added, _ := poly.NewRing(want[max(len(want)-count-1, 0):]...)
		ring = ring.Union(added)
		for i, name := range want {
			if ring.Index(name) != i {
				t.Errorf("%s is at %d in %v", name, ring.Index(name), ring.Vars())
			}
		}
		if ring.Len() != len(want) || ring.Index("y") != -1 {
			t.Errorf("the ring is %v", ring.Vars())
		}
	}
}
