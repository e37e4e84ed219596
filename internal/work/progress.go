package work

import (
	"context"
	"sync"
	"sync/atomic"
)

type (
	progressKey struct{}
	provingKey  struct{}
)

type reporter struct {
	mu     sync.Mutex
	report func(stage string, done, total int, proving bool)

	certified atomic.Int64
}

// WithProgress returns a context under which Report calls report, one call at
// a time.
func WithProgress(ctx context.Context, report func(stage string, done, total int, proving bool)) context.Context {
	return context.WithValue(ctx, progressKey{}, &reporter{report: report})
}

// Report says that done units of a stage's total are finished. A total of zero
// means that it is not known.
func Report(ctx context.Context, stage string, done, total int) {
	if r, _ := ctx.Value(progressKey{}).(*reporter); r != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.report(stage, done, total, ctx.Value(provingKey{}) != nil)
	}
}

// Quiet returns a context under which Report does nothing.
func Quiet(ctx context.Context) context.Context {
	return context.WithValue(ctx, progressKey{}, (*reporter)(nil))
}

// Proving marks the work under the context that it returns as serving only to
// prove that no solution is missing.
func Proving(ctx context.Context) context.Context {
	return context.WithValue(ctx, provingKey{}, true)
}

// NoteCertified records, for later reports, that so many solutions are certified.
// The highest number stands.
func NoteCertified(ctx context.Context, solutions int) {
	if r, _ := ctx.Value(progressKey{}).(*reporter); r != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.certified.Store(max(r.certified.Load(), int64(solutions)))
	}
}

// Certified returns what [NoteCertified] has recorded under a context of [WithProgress].
func Certified(ctx context.Context) int {
	if r, _ := ctx.Value(progressKey{}).(*reporter); r != nil {
		return int(r.certified.Load())
	}
	return 0
}
