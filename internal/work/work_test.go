package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestForVisitsEachIndexOnce(t *testing.T) {
	for _, workers := range []int{0, 1, 8} {
		visits := make([]int, 100)
		err := For(t.Context(), workers, len(visits), func(_, i int) error { visits[i]++; return nil })
		if diff := cmp.Diff(slices.Repeat([]int{1}, 100), visits); err != nil || diff != "" {
			t.Errorf("%d workers: %v\n%s", workers, err, diff)
		}
	}
}

func TestForReturnsTheFirstFailure(t *testing.T) {
	err := For(t.Context(), 8, 100, func(_, i int) error {
		if i >= 40 {
			return fmt.Errorf("at %d", i)
		}
		return nil
	})
	if fmt.Sprint(err) != "at 40" {
		t.Errorf("got %v", err)
	}
}

func TestForTurnsAPanicIntoAnError(t *testing.T) {
	var fault *FaultError
	if err := For(t.Context(), 4, 8, func(int, int) error { panic("boom") }); !errors.As(err, &fault) || fault.Message != "boom" {
		t.Errorf("got %v", err)
	}
}

func TestForEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	err := For(ctx, 1, 100, func(int, int) error { calls++; cancel(); return nil })
	if calls != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d calls, %v", calls, err)
	}
}

func TestMemoryLimit(t *testing.T) {
	ctx, stop := WithMemoryLimit(t.Context(), 16<<20)
	defer stop()
	var memory *MemoryError
	if err := Reserve(ctx, 2<<20); err != nil {
		t.Errorf("within the limit: %v", err)
	}
	for _, err := range []error{Reserve(ctx, 32<<20), Reserve(t.Context(), 1<<60), Reserve(t.Context(), -1)} {
		if !errors.As(err, &memory) {
			t.Errorf("beyond the limit: %v", err)
		}
	}
}

func TestMemoryCountsWhatIsKeptAndNotTheHost(t *testing.T) {
	ctx, stop := WithMemoryLimit(t.Context(), 16<<20)
	defer stop()
	hosts := make([]byte, 64<<20)
	defer runtime.KeepAlive(hosts)
	scoped, release := WithMemoryScope(ctx)
	kept := 0
	for kept < 100 && Keep(scoped, 1<<20) == nil {
		kept++
	}
	if diff := cmp.Diff(&MemoryError{Limit: 16 << 20, Needed: 18 << 20}, Reserve(ctx, 2<<20)); kept != 16 || diff != "" {
		t.Errorf("%d MB were kept; %s", kept, diff)
	}
	release()
	if err := Keep(ctx, 16<<20); err != nil {
		t.Errorf("after the release: %v", err)
	}
}

func TestProgress(t *testing.T) {
	var got []string
	ctx := WithProgress(t.Context(), func(stage string, done, total int, proving bool) {
		got = append(got, fmt.Sprint(stage, done, total, proving))
	})
	Report(t.Context(), "unheard", 0, 0)
	Report(ctx, "paths", 1, 2)
	Report(Proving(ctx), "primes", 3, 4)
	if diff := cmp.Diff([]string{"paths1 2 false", "primes3 4 true"}, got); diff != "" {
		t.Error(diff)
	}
}
