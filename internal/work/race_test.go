package work

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"
)

const step = 1 << 14

// stepper returns a runner that needs so many steps, on some workers, and counts
// those that it takes.
func stepper(share, steps, workers int, taken *atomic.Int64, win func()) Runner {
	return Runner{Share: share, Run: func(ctx context.Context) bool {
		err := For(ctx, workers, steps, func(_, _ int) error {
			taken.Add(1)
			return Spend(ctx, step)
		})
		if err == nil {
			win()
		}
		return err == nil
	}}
}

func TestRaceIsFairAndRepeats(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shares := rapid.SliceOfN(rapid.IntRange(1, 8), 1, 4).Draw(t, "shares")
		steps := rapid.SliceOfN(rapid.IntRange(1, 2000), len(shares), len(shares)).Draw(t, "steps")
		race := func(workers int) (winner int, total int64) {
			var taken atomic.Int64
			var runners []Runner
			for i := range shares {
				runners = append(runners, stepper(shares[i], steps[i], workers, &taken, func() { winner = i }))
			}
			if err := Race(context.Background(), runners...); err != nil {
				t.Fatal(err)
			}
			return winner, taken.Load()
		}
		winner, total := race(1)
		if again, _ := race(3); again != winner {
			t.Fatalf("runner %d wins with one worker and %d with three", winner, again)
		}
		sum := 0
		for _, share := range shares {
			sum += share
		}
		for i := range shares {
			if most := int64(2*steps[i]*sum/shares[i] + 2*firstRound/step); total > most {
				t.Fatalf("the race took %d steps, and runner %d promises at most %d", total, i, most)
			}
		}
	})
}

func TestStepBackHandsOverAndGoesOn(t *testing.T) {
	const delay = 100 * firstRound
	var taken atomic.Int64
	takenOnReturn := int64(-1)
	understudy := stepper(1, 1<<20, 1, &taken, func() {})
	understudy.Delay, understudy.Understudy = 1<<50, true
	err := Race(t.Context(), Runner{Share: 8, Run: func(ctx context.Context) bool {
		if StepBack(ctx, delay) == nil {
			takenOnReturn = taken.Load()
		}
		return true
	}}, understudy)
	if spent := takenOnReturn * step; err != nil || spent < delay || spent > 2*delay {
		t.Errorf("it went on after %d units of its understudy, with %v; want about %d", spent, err, delay)
	}
}

func TestRunnerOnCourseHasItsLargerShare(t *testing.T) {
	const steps = 10_000
	for on, want := range map[bool]int64{false: steps, true: steps / 16} {
		var taken atomic.Int64
		own := stepper(1, steps, 1, new(atomic.Int64), func() {})
		err := Race(t.Context(), Runner{ShareOnCourse: 16, Run: func(ctx context.Context) bool {
			OnCourse(ctx, on)
			return own.Run(ctx)
		}}, stepper(1, 1<<20, 1, &taken, func() {}))
		if got := taken.Load(); err != nil || got < want/2 || got > 2*want {
			t.Errorf("on course: %v. The other took %d steps, with %v; want about %d", on, got, err, want)
		}
	}
}

func TestRaceInsideARaceStarvesNoOne(t *testing.T) {
	endless := Runner{Run: func(ctx context.Context) bool {
		for Spend(ctx, step) == nil {
			continue
		}
		return false
	}}
	nested := Runner{Share: 8, Run: func(ctx context.Context) bool { return Race(ctx, endless, endless) != nil }}
	won := false
	err := Race(context.Background(), nested, stepper(1, 500, 1, new(atomic.Int64), func() { won = true }))
	if err != nil || !won {
		t.Errorf("won = %v, error %v", won, err)
	}
}

func TestDelayedRunnerWaitsForItsTimeOrForTheOthersToEnd(t *testing.T) {
	const delay = 1000 * step
	for _, steps := range []int{10, 5000} {
		var taken atomic.Int64
		first := stepper(1, steps, 1, &taken, func() {})
		losing := Runner{Run: func(ctx context.Context) bool { first.Run(ctx); return false }}
		before := -1
		late := Runner{Delay: delay, Run: func(context.Context) bool { before = int(taken.Load()); return true }}
		if err := Race(context.Background(), late, losing); err != nil || before < min(steps, 1000) || before > min(steps, 1002) {
			t.Errorf("of %d steps, %d came before the delayed runner; error %v", steps, before, err)
		}
	}
}

func TestUnderstudyStartsWhenTheRunnerBeforeItGivesUp(t *testing.T) {
	var winner string
	quitter := Runner{Run: func(context.Context) bool { return false }}
	understudy := stepper(1, 10, 1, new(atomic.Int64), func() { winner = "understudy" })
	understudy.Delay, understudy.Understudy = maxCharge, true
	other := stepper(1, 1000, 1, new(atomic.Int64), func() { winner = "other" })
	if err := Race(context.Background(), quitter, understudy, other); err != nil || winner != "understudy" {
		t.Errorf("the %s wins; error %v", winner, err)
	}
}

func TestRaceReportsAPanic(t *testing.T) {
	var fault *FaultError
	if err := Race(context.Background(), Runner{Run: func(context.Context) bool { panic("bug") }}); !errors.As(err, &fault) {
		t.Errorf("got %v, want a fault", err)
	}
}

func TestRaceEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	var seen error
	paused := Runner{Run: func(ctx context.Context) bool {
		seen = Spend(ctx, maxCharge)
		return false
	}}
	if err := Race(ctx, paused, Runner{Run: func(context.Context) bool { cancel(); return false }}); err != nil || !errors.Is(seen, context.Canceled) {
		t.Errorf("the paused runner saw %v, and the race %v", seen, err)
	}
}
