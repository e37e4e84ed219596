package work

import (
	"context"
	"sync"
)

type progressKey struct{}

type reporter struct {
	mu     sync.Mutex
	report func(stage string, done, total int)
}

// WithProgress returns a context under which Report calls report, one call at
// a time.
func WithProgress(ctx context.Context, report func(stage string, done, total int)) context.Context {
	return context.WithValue(ctx, progressKey{}, &reporter{report: report})
}

// Report says that done units of a stage's total are finished. A total of zero
// means that it is not known.
func Report(ctx context.Context, stage string, done, total int) {
	if r, ok := ctx.Value(progressKey{}).(*reporter); ok {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.report(stage, done, total)
	}
}
