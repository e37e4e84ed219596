package presolve

import (
	"context"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/methods/search"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file holds what the rules learn from a little interval arithmetic.

// everywhere gives each unknown the whole line.
func everywhere(p *pieces.Piece) map[string]interval.Interval {
	ranges := make(map[string]interval.Interval)
	for _, name := range p.Unknowns.Vars() {
		ranges[name] = interval.Entire()
	}
	return ranges
}

// rangesOf encloses each unknown wherever the piece's inequalities hold. It returns nil
// if they plainly hold nowhere.
func rangesOf(ctx context.Context, p *pieces.Piece) (map[string]interval.Interval, error) {
	var system subdivision.System
	for _, c := range expandedConditions(p) {
		if c.Relation != pieces.NotEqual {
			system.NonNegative = append(system.NonNegative, c.Expr)
		}
	}
	ranges := everywhere(p)
	if system.Vars = expr.Vars(system.NonNegative...); len(system.Vars) == 0 {
		return ranges, nil
	}
	boxes, err := contract(ctx, system)
	if len(boxes) == 0 || err != nil {
		return nil, err
	}
	for j, name := range system.Vars {
		ranges[name] = interval.Empty()
		for _, box := range boxes {
			ranges[name] = ranges[name].Hull(box[j])
		}
	}
	return ranges, nil
}

// encloseOn encloses an expression wherever it is defined within some ranges.
func encloseOn(ranges map[string]interval.Interval, e expr.Expr) (interval.Interval, expr.Domain) {
	names := expr.Vars(e)
	box := make(interval.Box, len(names))
	for j, name := range names {
		box[j] = ranges[name]
	}
	program, _ := expr.Compile(context.Background(), names, e) // the names are its own
	evaluator := expr.NewEvaluator(program, interval.Interval{})
	evaluator.Eval(box)
	return evaluator.Value(0)
}

// encloseConstant returns the whole line for one that may be undefined.
func encloseConstant(e expr.Expr) interval.Interval {
	value, domain := encloseOn(nil, e)
	if domain < expr.Defined {
		return interval.Entire()
	}
	return value
}

// refutes reports whether contracting a few boxes shows that a piece has no solution.
func (s *solver) refutes(ctx context.Context, p *pieces.Piece) bool {
	boxes, err := contract(ctx, search.System(methods.Problem{Piece: p}))
	refuted := err == nil && len(boxes) == 0
	if refuted {
		s.notes.Note(methods.Findings{Proof: methods.ProofExhaustion})
	}
	return refuted
}

// contract returns boxes that hold every solution of a system. It cuts none but
// unbounded ones. The error is that of ctx.
func contract(ctx context.Context, system subdivision.System) ([]interval.Box, error) {
	const maxBoxes = 4 // an unbounded side is cut a few times, in case that bounds it
	boxes, _, _ := subdivision.Cover(ctx, system, interval.Box.IsBounded, subdivision.Options{Workers: 1, MaxBoxes: maxBoxes})
	return boxes, ctx.Err()
}
