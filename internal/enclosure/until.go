package enclosure

import (
	"context"

	"github.com/rootbox/rootbox/interval"
)

// Until returns a copy of a box whose sides are tied to ctx, as by [interval.Big.Until].
func Until(ctx context.Context, box interval.BigBox) (tied interval.BigBox, untie func()) {
	nothing, untie := interval.BigEmpty().Until(ctx)
	tied = make(interval.BigBox, len(box))
	for i, side := range box {
		tied[i] = nothing.Hull(side)
	}
	return tied, untie
}
