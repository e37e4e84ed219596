package signs

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Candidate is a point that is not known to fail the constraints.
type Candidate struct {
	Point
	Cells    []string // the cells that it lies in, if the system has any
	Doubtful bool     // it may or may not be a solution
}

// Admit drops the points that are not solutions or that an earlier piece has too.
// If it cannot decide a point, or has not when ctx ends, it marks that as doubtful
// and returns an error too. The cells are all the pieces of a piecewise system,
// and nil for any other.
func Admit(ctx context.Context, points []Point, cells []*pieces.Piece, workers int) ([]*Candidate, error) {
	needsTest := len(cells) > 0 || len(points) > 0 && len(points[0].Piece.Conditions) > 0
	candidates := make([]*Candidate, len(points))
	for i, pt := range points {
		candidates[i] = &Candidate{Point: pt, Doubtful: needsTest && (len(cells) > 0 || !pt.Solves)}
	}
	if !needsTest {
		return candidates, nil
	}
	near, err := nearbyCells(ctx, points, cells, workers)
	if err != nil {
		return candidates, err
	}
	err = decideAll(ctx, points, workers, func(i int, pt Point) error {
		names, keep, err := pt.admit(ctx, near[i])
		switch {
		case errors.Is(err, ErrUndecided):
			return nil
		case err != nil:
			return err
		case keep:
			candidates[i].Cells, candidates[i].Doubtful = names, false
		default:
			candidates[i] = nil
		}
		return nil
	})
	candidates = slices.DeleteFunc(candidates, func(c *Candidate) bool { return c == nil })
	if err == nil && slices.ContainsFunc(candidates, func(c *Candidate) bool { return c.Doubtful }) {
		err = ErrUndecided
	}
	return candidates, err
}

// nearbyCells returns for each point the cells that it may lie in.
func nearbyCells(ctx context.Context, points []Point, cells []*pieces.Piece, workers int) ([][]*pieces.Piece, error) {
	if len(cells) == 0 {
		return make([][]*pieces.Piece, len(points)), nil
	}
	boxes := make([]interval.BigBox, len(points))
	err := work.For(ctx, workers, len(points), func(_, i int) (err error) {
		boxes[i], _, err = points[i].Enclose(ctx, pieces.FirstPrec)
		return err
	})
	if err != nil {
		return nil, err
	}
	return pieces.MayMeet(ctx, cells, boxes)
}

// admit reports whether the point is a solution that no earlier cell has. It takes
// all the cells that the point may lie in, and returns the names of those that it does.
func (pt Point) admit(ctx context.Context, cells []*pieces.Piece) (names []string, keep bool, err error) {
	if holds, err := pt.Satisfies(ctx, pt.Piece); !holds {
		return nil, false, err
	}
	for _, p := range cells {
		if p != pt.Piece {
			holds, err := pt.Satisfies(ctx, p)
			earlier := names == nil
			if err != nil || holds && earlier {
				return nil, false, err
			}
			if !holds {
				continue
			}
		}
		names = append(names, p.Name)
	}
	return names, true, nil
}
