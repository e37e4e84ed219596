package boxes

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Isolate gives the candidates boxes that hold one solution each, and sorts them.
// Where it cannot prove that of a box, it returns that as unresolved. The open
// pieces, among all, are those that may have solutions beyond the candidates.
func Isolate(ctx context.Context, candidates []*signs.Candidate, all, open []*pieces.Piece, t Target, workers int) (solutions []*Placed, unresolved []interval.BigBox, err error) {
	work.Report(ctx, "refining boxes", 0, len(candidates))
	apart, crowded, err := Separate(ctx, candidates, t, workers)
	someUnplaced := len(apart)+len(crowded) < len(candidates)
	if someUnplaced {
		open = all
	}
	near := nearbyPieces(ctx, apart, open)
	for i, s := range apart {
		// Such a box isolates only because it misses those of all other solutions.
		_, shadow := s.Root.(signs.Shadow)
		needsAll := t.Snap || shadow
		mayHoldAnother := func(p *pieces.Piece) bool { return p != s.Piece && !s.avoids(ctx, p) }
		if s.Doubtful || someUnplaced && needsAll || slices.ContainsFunc(near[i], mayHoldAnother) {
			crowded = append(crowded, s)
			continue
		}
		solutions = append(solutions, s)
		if s.wide && !s.Box.FitsWidth(t.Width) {
			err = cmp.Or(err, ErrTooWide)
		}
	}
	for _, s := range crowded {
		unresolved = append(unresolved, s.Enclosure())
	}
	return solutions, unresolved, err
}

// nearbyPieces returns for each point those open pieces that may have a solution in
// its box. If ctx ends first, that is all of them.
func nearbyPieces(ctx context.Context, points []*Placed, open []*pieces.Piece) [][]*pieces.Piece {
	if len(open) > 1 {
		boxes := make([]interval.BigBox, len(points))
		for i, s := range points {
			boxes[i] = s.Enclosure()
		}
		if near, err := pieces.MayMeet(ctx, open, boxes); err == nil {
			return near
		}
	}
	return slices.Repeat([][]*pieces.Piece{open}, len(points))
}

// avoids reports whether the box is proved to hold no solution of a piece.
func (s *Placed) avoids(ctx context.Context, p *pieces.Piece) bool {
	if ctx.Err() != nil {
		return false
	}
	excluded, _ := p.Symbols.Excludes(ctx, p.AllConditions(), s.Enclosure(), 2*pieces.FirstPrec)
	return excluded
}
