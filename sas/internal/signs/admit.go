package signs

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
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
	err := work.For(ctx, workers, len(points), func(_, i int) error {
		work.Report(ctx, "deciding constraints", i, len(points))
		keep, err := candidates[i].admit(ctx, cells)
		switch {
		case errors.Is(err, ErrUndecided):
			return nil
		case err != nil:
			return err
		case keep:
			candidates[i].Doubtful = false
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

// admit reports whether c is a solution that no earlier cell has, and lists its cells.
func (c *Candidate) admit(ctx context.Context, cells []*pieces.Piece) (bool, error) {
	if holds, err := c.Satisfies(ctx, c.Piece); !holds {
		return false, err
	}
	for _, p := range cells {
		if p != c.Piece {
			holds, err := c.Satisfies(ctx, p)
			earlier := c.Cells == nil
			if err != nil || holds && earlier {
				return false, err
			}
			if !holds {
				continue
			}
		}
		c.Cells = append(c.Cells, p.Name)
	}
	return true, nil
}
