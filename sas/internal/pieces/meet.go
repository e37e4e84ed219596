package pieces

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
)

// MayMeet returns for each box those pieces, in their order, that may have a solution
// in it. The others have none there. No box may be empty.
//
// The boxes form a tree, in which each node holds the hull of its children. A piece
// goes down only into the nodes that interval arithmetic cannot rule out, so one that
// lies near few boxes costs a few evaluations for each level. See BenchmarkCells in
// package sas.
func MayMeet(ctx context.Context, all []*Piece, boxes []interval.BigBox) ([][]*Piece, error) {
	near := make([][]*Piece, len(boxes))
	if len(boxes) == 0 {
		return near, nil
	}
	leaves := make([]*hullNode, len(boxes))
	for i, box := range boxes {
		leaves[i] = &hullNode{hull: box.Interval(), index: i}
	}
	root, meter := newHullTree(leaves), work.NewMeter(ctx)
	for _, p := range all {
		conditions := p.AllConditions()
		for stack := []*hullNode{root}; len(stack) > 0 && !p.Empty; {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			excluded, err := p.Symbols.roughlyExcludes(ctx, meter, conditions, node.hull)
			switch {
			case err != nil:
				return nil, err
			case excluded:
			case node.children == nil:
				near[node.index] = append(near[node.index], p)
			default:
				stack = append(stack, node.children...)
			}
		}
	}
	return near, nil
}

// roughlyExcludes is Excludes, in float64 where a condition has no symbols.
func (t *Symbols) roughlyExcludes(ctx context.Context, meter *work.Meter, conditions []Condition, box interval.Box) (excluded bool, err error) {
	for i, c := range conditions {
		value, failed := poly.Eval(t.Unknowns.Import(c.Poly), interval.Arithmetic{}, box)
		if failed == nil {
			excluded, err = c.Relation.failsOn(value.Big(53)), meter.Spend(termCost*int64(c.Poly.Len()))
		} else {
			excluded, err = t.Excludes(ctx, conditions[i:i+1], box.Big(53), FirstPrec)
		}
		if excluded || err != nil {
			break
		}
	}
	return excluded, err
}

// A hullNode is one box, with its index, or the hull of two children.
type hullNode struct {
	hull     interval.Box
	index    int
	children []*hullNode
}

// newHullTree halves some leaves along the widest side of their hull, and so on. It
// reorders them.
func newHullTree(leaves []*hullNode) *hullNode {
	if len(leaves) == 1 {
		return leaves[0]
	}
	hull := leaves[0].hull
	for _, leaf := range leaves[1:] {
		hull = hull.Hull(leaf.hull)
	}
	if len(hull) > 0 {
		axis := hull.Widest()
		slices.SortFunc(leaves, func(a, b *hullNode) int { return cmp.Compare(a.hull[axis].Inf(), b.hull[axis].Inf()) })
	}
	half := len(leaves) / 2
	return &hullNode{hull: hull, children: []*hullNode{newHullTree(leaves[:half]), newHullTree(leaves[half:])}}
}
