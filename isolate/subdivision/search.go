package subdivision

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
)

// A search accounts for every solution in its first boxes: each is one of the
// roots, or lies in a box that is pending, stuck, taken or given up.
//
// It goes in rounds. Which boxes make up a round, and the order in which their
// outcomes are filed, depend on neither the number of workers nor their speed.
type search[T interval.Number[T]] struct {
	*problem
	ctx     context.Context
	like    T
	workers []*worker[T] // each is made on first use
	limit   int          // on boxes
	boxes   int
	ledger  ledger

	stopAtCurve bool

	pending               []task[T]
	stuck, taken, givenUp []interval.Vector[T]
	roots                 []*Root
}

type task[T interval.Number[T]] struct {
	box   interval.Vector[T]
	depth int
}

const (
	// A round has a share of the boxes so far, within these bounds. Small rounds
	// reach the bottom of the tree soon; large ones keep many workers busy.
	minRound, maxRound, roundShare = 16, 1024, 128

	floodSize   = 128     // stuck boxes in one cluster that suggest a continuum
	maxStuck    = 1 << 14 // stuck boxes in all
	maxFloods   = 8
	surveyBoxes = 2048 // the least effort spent on the rest after a flood
)

func newSearch[T interval.Number[T]](ctx context.Context, p *problem, like T, workers, limit int) *search[T] {
	return &search[T]{problem: p, ctx: ctx, like: like, workers: make([]*worker[T], workers), limit: limit}
}

func (s *search[T]) worker(i int) *worker[T] {
	if s.workers[i] == nil {
		s.workers[i] = newWorker(s.ctx, s.problem, s.like)
	}
	return s.workers[i]
}

// round examines the last n pending boxes, or as many as the limit allows.
func (s *search[T]) round(n int) error {
	if n = min(n, len(s.pending), s.limit-s.boxes); n <= 0 {
		return ErrBoxLimit
	}
	tasks := slices.Clone(s.pending[len(s.pending)-n:])
	s.pending = s.pending[:len(s.pending)-n]
	outcomes := make([]*outcome[T], n)
	err := work.For(s.ctx, len(s.workers), n, func(worker, i int) error {
		w := s.worker(worker)
		w.policy = s.ledger
		o := w.examine(tasks[i].box)
		o.record = w.record
		outcomes[i] = &o
		if o.root != nil {
			enclosure.Offer(s.ctx, o.root)
		}
		return w.err
	})
	// Singular boxes go on top. If zeros pile up there without end, as those of
	// sin(1/x) do, the flood then comes before the search has listed them all.
	var top []task[T]
	for i, o := range outcomes {
		if o == nil {
			s.pending = append(s.pending, tasks[i])
			continue
		}
		s.boxes++
		s.ledger.merge(&o.record)
		list := &s.pending
		if o.singular {
			list = &top
		}
		for _, part := range o.parts {
			*list = append(*list, task[T]{part, tasks[i].depth + 1})
		}
		switch {
		case o.root != nil:
			s.roots = append(s.roots, o.root)
		case o.stuck != nil:
			s.stuck = append(s.stuck, o.stuck)
		case o.taken != nil:
			s.taken = append(s.taken, o.taken)
		}
	}
	s.pending = append(s.pending, top...)
	if err != nil {
		return err
	}
	return work.Reserve(s.ctx, s.bytes())
}

// bytes returns about the size of the boxes and the roots. A root has four packed boxes,
// and the two matrices of its proof, which are sparse if they are large.
func (s *search[T]) bytes() int64 {
	n := int64(s.dim)
	boxes := int64(len(s.pending) + len(s.stuck) + len(s.taken) + len(s.givenUp))
	root := n * (effort.Bytes(firstPrec) + 32*min(n, sparse.MinOrder))
	return boxes*(32+n*effort.Bytes(s.like.Prec())) + int64(len(s.roots))*root
}

// exhaust searches depth first until no box is pending.
//
// A curve of solutions would keep that going for ever. Its sign is a flood of
// stuck boxes in one place. The search then surveys what is pending, gives up
// the part that hangs together with the flood, and goes on with the rest.
func (s *search[T]) exhaust() error {
	for floods, check := 0, floodSize; len(s.pending) > 0; {
		if err := s.round(min(max(s.boxes/roundShare, minRound), maxRound)); err != nil {
			return err
		}
		work.Report(s.ctx, "boxes", s.boxes, 0)
		if len(s.stuck) < check {
			continue
		}
		check *= 2
		if !s.flooded() {
			continue
		}
		if s.stopAtCurve {
			return ErrBoxLimit
		}
		floods++
		last := floods == maxFloods || len(s.stuck) >= maxStuck
		if err := s.survey(max(surveyBoxes, s.boxes/floods/floods)); err != nil {
			return err
		}
		s.giveUp(last)
		check = floodSize
	}
	return nil
}

// flooded reports whether the stuck boxes are so many, in one place or in all, as to suggest a curve.
func (s *search[T]) flooded() bool {
	large := func(c cluster[T]) bool { return len(c.members) >= floodSize }
	return len(s.stuck) >= maxStuck || slices.ContainsFunc(gather(s.stuck, maxClusters), large)
}

// survey examines about that many boxes, the largest first.
func (s *search[T]) survey(boxes int) error {
	for end := s.boxes + boxes; len(s.pending) > 0 && s.boxes < end; {
		slices.SortStableFunc(s.pending, func(a, b task[T]) int { return b.depth - a.depth })
		first := slices.IndexFunc(s.pending, func(t task[T]) bool { return t.depth == s.pending[len(s.pending)-1].depth })
		if err := s.round(min(len(s.pending)-first, end-s.boxes)); err != nil {
			return err
		}
	}
	return nil
}

// giveUp sets aside the clusters with many stuck boxes, or all of them.
func (s *search[T]) giveUp(all bool) {
	stuck, pending := s.stuck, s.pending
	boxes := slices.Concat(stuck, s.pendingBoxes())
	s.stuck, s.pending = nil, nil
	for _, c := range gather(boxes, maxClusters) {
		slices.Sort(c.members)
		count, _ := slices.BinarySearch(c.members, len(stuck))
		if all || count >= floodSize/2 {
			s.givenUp = append(s.givenUp, c.hull)
			continue
		}
		for _, i := range c.members[:count] {
			s.stuck = append(s.stuck, stuck[i])
		}
		for _, i := range c.members[count:] {
			s.pending = append(s.pending, pending[i-len(stuck)])
		}
	}
}

func (s *search[T]) pendingBoxes() []interval.Vector[T] {
	boxes := make([]interval.Vector[T], len(s.pending))
	for i, t := range s.pending {
		boxes[i] = t.box
	}
	return boxes
}

// remaining returns the boxes that are not accounted for by a root.
func (s *search[T]) remaining() []interval.Vector[T] {
	return slices.Concat(s.givenUp, s.stuck, s.taken, s.pendingBoxes())
}
