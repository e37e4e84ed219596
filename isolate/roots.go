package isolate

import (
	"context"
	"errors"
	"sync"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// EncloseLoosely is r.Enclose for a caller that can use a box which is wider
// than asked. Where r gives its narrowest box with a *PrecisionError, it returns
// that box with wide set, and no error.
func EncloseLoosely(ctx context.Context, r Root, prec uint) (box interval.BigBox, wide bool, err error) {
	box, err = r.Enclose(ctx, prec)
	if isPrecisionError(err) && box != nil {
		return box, true, nil
	}
	return box, false, err
}

func isPrecisionError(err error) bool {
	_, ok := errors.AsType[*PrecisionError](err)
	return ok
}

// Distinct removes the repeats from a list of zeros of one function, and skips
// nil entries. It keeps, in order, each zero that is proved to differ from all
// those kept before it. A zero that it can neither tell from these nor identify
// with one of them is doubtful, as may also happen once ctx has ended.
func Distinct(ctx context.Context, zeros []*Zero) (distinct, doubtful []*Zero) {
	var (
		given   []*Zero
		shadows []interval.Interval
	)
	for _, z := range zeros {
		if z != nil {
			given, shadows = append(given, z), append(shadows, enclosure.Shadow(z.Region()))
		}
	}
	same := func(kept, later int) (bool, error) { return given[kept].Same(ctx, given[later]) }
	for i, twin := range enclosure.Distinct(shadows, same) {
		switch twin {
		case i:
			distinct = append(distinct, given[i])
		case enclosure.Doubtful:
			doubtful = append(doubtful, given[i])
		}
	}
	return distinct, doubtful
}

// A progress holds the best state that the refinement of a root has reached.
// Callers refine a copy, so none waits for another, which might be paused.
type progress[S any] struct {
	mu      sync.Mutex
	state   S
	quality int
	offered bool
}

func (p *progress[S]) load() S {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.state
}

// offer keeps state, unless one of higher quality was offered before.
func (p *progress[S]) offer(state S, quality int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.offered || quality >= p.quality {
		p.state, p.quality, p.offered = state, quality, true
	}
}
