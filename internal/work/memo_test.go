package work_test

import (
	"errors"
	"sync/atomic"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
)

func TestMemoComputesOnceAndForgetsErrors(t *testing.T) {
	var (
		memo  work.Memo[int, int]
		calls atomic.Int32
	)
	failure := errors.New("failure")
	if _, err := memo.Get(t.Context(), 0, func() (int, error) { return -1, failure }); !errors.Is(err, failure) {
		t.Fatal(err)
	}
	err := work.For(t.Context(), 8, 100, func(_, i int) error {
		got, err := memo.Get(t.Context(), i%3, func() (int, error) {
			calls.Add(1)
			return 10 * (i % 3), nil
		})
		if got != 10*(i%3) {
			t.Errorf("key %d gives %d", i%3, got)
		}
		return err
	})
	if err != nil || calls.Load() != 3 {
		t.Errorf("%d calls, %v", calls.Load(), err)
	}
}
