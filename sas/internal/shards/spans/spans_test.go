package spans

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSetsAgreeWithLists(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOf(rapid.IntRange(0, 15))
		a, b, size := numbers.Draw(t, "a"), numbers.Draw(t, "b"), rapid.IntRange(1, 5).Draw(t, "size")
		want := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(a))), func(n int) bool { return slices.Contains(b, n) })
		got := Of(a).Without(Of(b))
		if !slices.Equal(got.Numbers(), want) || !slices.Equal(got, Of(want)) || got.Len() != len(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if !slices.EqualFunc(got.Chunks(size), slices.Collect(slices.Chunk(want, size)), func(s Set, list []int) bool { return slices.Equal(s, Of(list)) }) {
			t.Fatalf("the chunks of %v are %v", got, got.Chunks(size))
		}
	})
}
