package main

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
)

func TestWatchdogEndsOnlyWorkThatIsStuck(t *testing.T) {
	const timeout = 10 * time.Second
	for name, c := range map[string]struct {
		working, printing time.Duration
		want              outcome
	}{
		"prompt":      {working: timeout + leastPatience},
		"slow reader": {working: timeout, printing: time.Hour},
		"stuck":       {working: time.Hour, want: outcome{Status: exitUndecided, Err: "rootbox: undecided: out of time (-timeout 10s)\n"}},
	} {
		synctest.Test(t, func(t *testing.T) {
			var stderr strings.Builder
			statuses := make(chan int, 1)
			screen := console{err: &stderr, watchdog: &watchdog{exit: func(status int) { statuses <- status }}}
			ctx, cancel := context.WithTimeout(t.Context(), timeout)
			defer cancel()
			stop := screen.abortIfStuck(ctx, options{timeout: timeout})
			time.Sleep(c.working)
			release := screen.watchdog.hold()
			time.Sleep(c.printing)
			stop()
			synctest.Wait()
			release()
			close(statuses)
			if diff := cmp.Diff(c.want, outcome{Status: <-statuses, Err: stderr.String()}); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
		})
	}
}

func TestAStuckImprovementLosesNoResult(t *testing.T) {
	for working, want := range map[time.Duration]string{0: "better", time.Hour: "proved"} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			got, err := improve(ctx, sas.Result{Method: "proved"}, func(sas.Result, context.Context) (sas.Result, error) {
				time.Sleep(working)
				return sas.Result{Method: "better"}, nil
			})
			if got.Method != want || errors.Is(err, context.DeadlineExceeded) != (working > 0) {
				t.Errorf("got %q, %v; want %q", got.Method, err, want)
			}
			time.Sleep(working) // until the step has ended
		})
	}
}
