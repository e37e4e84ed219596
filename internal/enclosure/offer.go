package enclosure

import (
	"context"

	"github.com/rootbox/rootbox/interval"
)

// A Root is an isolate.Root.
type Root interface {
	Enclose(ctx context.Context, prec uint) (interval.BigBox, error)
}

type listenerKey struct{}

// WithListener returns a context under which [Offer] calls listen, from any goroutine.
// A nil listen turns that off.
func WithListener(ctx context.Context, listen func(Root)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listen)
}

// Offer tells the listener of ctx, if there is one, of a real zero as soon as a search
// has certified it. The same zero may be offered again.
func Offer(ctx context.Context, root Root) {
	if listen, _ := ctx.Value(listenerKey{}).(func(Root)); listen != nil {
		listen(root)
	}
}
