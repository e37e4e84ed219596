package work

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// The lengths of a race's rounds, in units of work. The first is enough for most
// small problems, which so meet only the likely winner. Rounds double, so that
// turns cost next to nothing, up to a length at which a race inside another
// still hands back its turn promptly.
const (
	firstRound = 1 << 20
	lastRound  = 1 << 26
)

// A Runner is one way to do a job, in a [Race] with others.
type Runner struct {
	// Share is its part of each round, relative to the others'. Below 1 it counts as 1.
	Share int
	// ShareOnCourse, if it is larger, replaces Share while the runner is [OnCourse].
	ShareOnCourse int
	// Delay is how much work the others do before its first turn, unless all of them
	// have returned by then.
	Delay int64
	// Understudy lets it take the place of the last runner before it that is no understudy,
	// if that one returns without winning: it then has the larger share and the shorter
	// delay of the two.
	Understudy bool
	// Run does the job and calls [Spend] as it goes. It reports whether the race is
	// over, because nothing better is to be had.
	Run func(ctx context.Context) (won bool)
}

// Race lets the runners take turns, in their order, until one wins or all have
// returned. A turn ends when the runner has spent its share of the round, and its
// next turn goes on from there. So if a runner alone would win after w units, the
// race costs at most its delay and about w times the sum of the shares over its own.
//
// Turns are measured in work and not by a clock, so the same runner wins every
// time. A runner that never gets a turn is never called. The others see their
// context end, and Race returns when all have returned. The error is a
// *FaultError if one panicked, and otherwise nil.
//
// A runner may start a race of its own. It must not wait for another runner, as
// it would on a lock that the other holds while it calls Spend.
func Race(ctx context.Context, runners ...Runner) (err error) {
	racing, cancel := context.WithCancel(ctx)
	var active []*task
	principal := new(task)
	for _, r := range runners {
		t := &task{runner: r, events: make(chan struct{}, 1)}
		if r.Understudy {
			principal.understudies = append(principal.understudies, t)
		} else {
			principal = t
		}
		active = append(active, t)
	}
	defer func() {
		cancel()
		for _, t := range active {
			if fault := t.wait(); err == nil {
				err = fault
			}
		}
	}()
	var elapsed int64
	for round := int64(firstRound); len(active) > 0; {
		elapsed = max(elapsed, slices.MinFunc(active, byDelay).runner.Delay)
		start, shares, untilNewcomer := elapsed, int64(0), int64(math.MaxInt64)
		playing := make([]bool, len(active))
		for i, t := range active {
			playing[i] = t.runner.Delay <= start
			if playing[i] {
				shares += t.share()
			} else {
				untilNewcomer = min(untilNewcomer, t.runner.Delay-start)
			}
		}
		var unfinished []*task
		for i, t := range active {
			if !playing[i] {
				unfinished = append(unfinished, t)
				continue
			}
			used, finished := t.turn(racing, min(round, untilNewcomer)*t.share()/shares+1)
			ended := Spend(ctx, used) != nil
			if ended || finished && (t.won || t.fault != nil) {
				return nil
			}
			if finished {
				t.handOver()
			} else {
				t.stepBackIfAsked(elapsed + used)
				unfinished = append(unfinished, t)
			}
			elapsed += used
		}
		active, round = unfinished, min(2*round, lastRound)
		if elapsed-start >= untilNewcomer {
			round = firstRound // a newcomer may need very little
		}
	}
	return nil
}

func byDelay(a, b *task) int { return cmp.Compare(a.runner.Delay, b.runner.Delay) }

// Spend pays for units of work, each about a nanosecond on one core, and returns
// the error of ctx. Outside a [Race] it does no more. Inside one it waits while
// the turn is another runner's, which is what makes any computation resumable.
//
// Long work calls it at least every millisecond or so, from any goroutine. What
// it pays in all must depend on its input alone: not on a clock, on the number of
// workers or on the order in which they happen to run.
func Spend(ctx context.Context, units int64) error {
	if p, ok := ctx.Value(payeeKey{}).(payee); ok {
		p.spend(ctx, units)
	}
	return ctx.Err()
}

// StepBack is for a runner that is no longer likely to win, but has more to do. Its
// understudy takes its place as if it had returned. It goes on with the least share,
// once the others have done some more work. Elsewhere StepBack does nothing.
func StepBack(ctx context.Context, delay int64) error {
	if t, ok := ctx.Value(payeeKey{}).(*task); ok {
		t.onCourse.Store(false)
		t.mu.Lock()
		t.pause, t.credit = max(delay, 1), 0
		t.mu.Unlock()
		t.spend(ctx, 1)
	}
	return ctx.Err()
}

// OnCourse is for a runner to say whether all goes so well that it is nearly sure to win.
// Elsewhere it does nothing.
func OnCourse(ctx context.Context, on bool) {
	if t, ok := ctx.Value(payeeKey{}).(*task); ok {
		t.onCourse.Store(on)
	}
}

// A payee is what Spend pays: the innermost runner or budget of a context.
type payee interface {
	spend(ctx context.Context, units int64)
}

type payeeKey struct{}

// A task is a runner on a goroutine of its own.
type task struct {
	runner       Runner
	understudies []*task
	events       chan struct{} // tells the race that the task has paused
	done         chan struct{} // nil until the task starts, and closed when it has returned
	won          bool
	fault        error
	onCourse     atomic.Bool

	mu      sync.Mutex
	credit  int64         // what it was given, less what it has spent
	pause   int64         // the delay that StepBack has asked for, or 0
	resumed chan struct{} // set while it is paused, and closed to resume it
}

func (t *task) share() int64 {
	if t.onCourse.Load() {
		return int64(max(t.runner.Share, t.runner.ShareOnCourse, 1))
	}
	return int64(max(t.runner.Share, 1))
}

func (t *task) handOver() {
	for _, u := range t.understudies {
		u.runner.Share, u.runner.Delay = max(u.runner.Share, t.runner.Share), min(u.runner.Delay, t.runner.Delay)
	}
}

func (t *task) stepBackIfAsked(elapsed int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.pause > 0 {
		t.handOver()
		t.runner.Share, t.runner.Delay, t.pause = 1, elapsed+t.pause, 0
	}
}

// turn gives the task more credit, and returns when that is spent, the task has
// returned or ctx has ended. A task that is still in debt misses its turn.
func (t *task) turn(ctx context.Context, units int64) (used int64, finished bool) {
	t.mu.Lock()
	t.credit += units
	inDebt := t.credit < 0
	if !inDebt && t.resumed != nil {
		close(t.resumed)
		t.resumed = nil
	}
	t.mu.Unlock()
	if inDebt {
		return units, false
	}
	if t.done == nil {
		t.start(ctx)
	}
	select {
	case <-t.done:
		return units - t.credit, true
	case <-t.events:
	case <-ctx.Done():
	}
	return units, false
}

func (t *task) start(ctx context.Context) {
	t.done = make(chan struct{})
	go func() {
		defer close(t.done)
		t.fault = Guard(func() error {
			scoped, release := WithMemoryScope(ctx)
			defer release()
			t.won = t.runner.Run(context.WithValue(scoped, payeeKey{}, t))
			return nil
		})
	}()
}

// wait returns when the task, if it was started, has returned.
func (t *task) wait() error {
	if t.done != nil {
		<-t.done
	}
	return t.fault
}

// maxCharge keeps a task's credit from overflowing. It is about a quarter of an hour.
const maxCharge = 1 << 40

func (t *task) spend(ctx context.Context, units int64) {
	t.mu.Lock()
	t.credit -= min(max(units, 0), maxCharge)
	if t.credit < 0 && t.resumed == nil {
		t.resumed = make(chan struct{})
		select {
		case t.events <- struct{}{}:
		default: // only once the race is over, when no one listens
		}
	}
	resumed := t.resumed
	t.mu.Unlock()
	if resumed != nil {
		select {
		case <-resumed:
		case <-ctx.Done():
		}
	}
}
