package presolve

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/ranges"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// cascade solves a square system in stages, each for a few unknowns, where every
// stage needs only those of the earlier ones (the Dulmage–Mendelsohn decomposition).
// Each stage's inequalities prune before the next begins.
//
// The earlier coordinates enter a stage as narrow interval coefficients. What a
// method proves holds for every choice of those, and so for their true values. By
// induction each solution therefore lies in a box that comes out of the last stage,
// each such box holds a zero of the equations, and those zeros are distinct.
// Krawczyk's test on the whole system then turns each box into a root that can be
// refined, so a multiple solution makes the rule fail.
func (s *solver) cascade(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	in := incidenceOf(p)
	if len(in.equations) != len(in.names) {
		return nil, ErrNoRule
	}
	equationOf, err := in.match(ctx)
	if err != nil {
		return nil, err
	}
	groups := strongComponents(len(in.names), func(j int) []int { return in.mentions[equationOf[j]] })
	if len(groups) < 2 {
		return nil, ErrNoRule
	}
	whole, err := functionOf(ctx, p)
	if err != nil {
		return nil, err
	}
	// Each stage may lose a few bits.
	const firstBits, bitsPerStage = 128, 8
	c := stages{solver: *s, blocks: in.blocks(groups), names: in.names, whole: whole, prec: uint(firstBits + bitsPerStage*len(groups))}
	c.notes = methods.Findings{}
	zeros, err := c.from(ctx, 0, make(interval.BigBox, len(in.names)))
	var found methods.Findings
	if err == nil {
		found, err = Admit(ctx, methods.Problem{Piece: p, Workers: s.workers}, methods.Findings{Points: zeros})
	}
	if err != nil && ctx.Err() == nil && !failure.IsFatal(err) {
		return nil, ErrNoRule // the direct methods can take multiple solutions
	}
	s.uses("blocks")
	s.notes.Note(c.notes)
	s.notes.Note(found)
	return found.Points, err
}

// functionOf returns the function whose zeros are those of a square piece's
// equations. Where it is smooth, the constraints that made them are defined.
func functionOf(ctx context.Context, p *pieces.Piece) (isolate.BigFunction, error) {
	var equations []expr.Expr
	for _, source := range p.Sources {
		equations = append(equations, p.Constraints[source].Expression())
	}
	program, err := expr.Compile(ctx, p.Unknowns.Vars(), equations...)
	if err != nil {
		return nil, err
	}
	return program.Function()
}

// stages are the blocks of a cascade, and what it takes to solve them.
type stages struct {
	solver
	blocks []block
	names  []string
	whole  isolate.BigFunction
	prec   uint
}

// from returns the zeros that go on from given coordinates of the first b blocks.
// It writes those of the later ones into box.
func (c *stages) from(ctx context.Context, b int, box interval.BigBox) ([]isolate.Root, error) {
	if b == len(c.blocks) {
		zero, err := c.certify(ctx, box)
		return []isolate.Root{zero}, err
	}
	stage, err := c.piece(ctx, c.blocks[b], box)
	if err != nil {
		return nil, err
	}
	points, err := c.ask(ctx, c.Auto, stage)
	if err != nil && !errors.Is(err, signs.ErrUndecided) { // the whole system's signs decide the doubtful points
		return nil, err
	}
	var zeros []isolate.Root
	for _, root := range points {
		sides, _, err := isolate.EncloseLoosely(ctx, root, c.prec)
		if err != nil {
			return nil, err
		}
		for i, j := range c.blocks[b].positions {
			box[j] = sides[i]
		}
		more, err := c.from(ctx, b+1, box)
		if err != nil {
			return nil, err
		}
		zeros = append(zeros, more...)
	}
	return zeros, nil
}

// piece returns a block's constraints with the earlier unknowns as coefficients.
func (c *stages) piece(ctx context.Context, stage block, box interval.BigBox) (*pieces.Piece, error) {
	values := make(map[string]expr.Expr)
	for _, constraint := range stage.constraints {
		for _, name := range constraint.Vars() {
			if _, known := values[name]; known || slices.Contains(stage.unknowns, name) {
				continue
			}
			side, err := ranges.Of(box[slices.Index(c.names, name)])
			if err != nil {
				return nil, err
			}
			values[name] = expr.Range(side.Lo, side.Hi)
		}
	}
	constraints, err := substitute(ctx, stage.constraints, values)
	if err != nil {
		return nil, err
	}
	return expand(ctx, stage.unknowns, constraints)
}

// certify returns the zero that a box is known to hold, by proving it the only one
// in a wider box. The first try is wide enough for float64.
func (c *stages) certify(ctx context.Context, box interval.BigBox) (zero *isolate.Zero, err error) {
	const float64Margin = 36
	for _, bits := range []int{float64Margin, min(enclosure.Accuracy(box...), int(c.prec)) * 3 / 4} {
		zero, err = isolate.CertifyIn(ctx, c.whole, methods.Widen(box, bits), isolate.Options{Workers: c.workers})
		if err == nil {
			break
		}
	}
	return zero, err
}
