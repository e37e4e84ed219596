package methods

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/boxes"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// auditBits is how far two points are refined before they are taken for one.
const auditBits = 1 << 14

// Audit makes the cheap checks of what a part from outside the module has found,
// and returns err or what they find. They do not replace the part's proof, but
// they keep a plain mistake from being called proven.
func Audit(ctx context.Context, p Problem, found Findings, err error) (Findings, error) {
	name := cmp.Or(found.Method, "of the caller")
	equations := p.Piece.AllConditions()[len(p.Piece.Conditions):]
	candidates := make([]*signs.Candidate, len(found.Points))
	for i, root := range found.Points {
		candidates[i] = &signs.Candidate{Point: signs.Point{Root: root, Piece: p.Piece}}
		misses, failed := candidates[i].PlainlyFails(ctx, equations)
		if misses {
			failed = &work.FaultError{Message: "method " + name + " returned a point that is no zero of the equations"}
		}
		if failed != nil {
			return Findings{}, failed
		}
	}
	apart, crowded, failed := boxes.Separate(ctx, candidates, boxes.Target{MaxExtraBits: auditBits}, p.Workers)
	if len(apart) < len(candidates) {
		found.Points = nil
		for _, s := range apart {
			if _, needsAll := s.Root.(signs.Shadow); needsAll {
				crowded = append(crowded, s)
				continue
			}
			found.Points = append(found.Points, s.Root)
		}
		for _, s := range crowded {
			found.Unresolved = append(slices.Clip(found.Unresolved), s.Enclosure())
		}
	}
	claimsAll := err == nil && len(found.Unresolved) == 0 || errors.Is(err, triangular.ErrPositiveDimensional)
	switch {
	case errors.Is(failed, boxes.ErrInseparable):
		return found, cmp.Or(err, failure.Refuse(name, "returned a point twice, or two that cannot be told apart"))
	case failed != nil:
		return found, failed
	case claimsAll && found.Proof == "":
		return found, failure.Refuse(name, "names no proof of its answer")
	}
	return found, err
}
