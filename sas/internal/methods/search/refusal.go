package search

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/subdivision"
	"github.com/rootbox/rootbox/sas/internal/decimal"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// Refusal turns the ways in which a search falls short into a *failure.Refusal. The
// open boxes hold every solution that it has not found.
func Refusal(method string, err error, vars []string, open []interval.Box) error {
	if _, unbounded := errors.AsType[*subdivision.UnboundedError](err); unbounded {
		return failure.Refuse(method, needsBounds(vars, open))
	}
	if errors.Is(err, subdivision.ErrBoxLimit) {
		return failure.Refuse(method, "reached its limit on boxes")
	}
	return err
}

// needsBounds names each unknown that has no bounds in the open boxes, and says what is
// left of it. It suggests no range: one that misses the solutions would turn "undecided"
// into a "none" that is true but misleads.
func needsBounds(vars []string, open []interval.Box) string {
	var names, places []string
	for j, name := range vars {
		var sides interval.Box
		for _, box := range open {
			sides = append(sides, box[j])
		}
		if sides.IsBounded() {
			continue
		}
		names = append(names, name)
		if parts := outline(sides); !parts[0].IsEntire() {
			places = append(places, name+" in "+describe(parts))
		}
	}
	text := "needs bounds on " + strings.Join(names, ", ")
	if places != nil {
		text += "; any solution that it has not found has " + strings.Join(places, ", and ")
	}
	return text
}

// outline returns the hull of some intervals, less the widest gap between them if that
// hull is the whole line.
func outline(sides []interval.Interval) []interval.Interval {
	slices.SortFunc(sides, func(a, b interval.Interval) int { return cmp.Compare(a.Inf(), b.Inf()) })
	hull, gap, widest := sides[0], 0, 0.0
	below := hull
	for i, side := range sides {
		if width := side.Inf() - hull.Sup(); width > widest {
			gap, widest, below = i, width, hull
		}
		hull = hull.Hull(side)
	}
	if gap == 0 || !hull.IsEntire() {
		return []interval.Interval{hull}
	}
	return []interval.Interval{below, sides[gap].Add(hull.Abs())}
}

func describe(parts []interval.Interval) string {
	var texts []string
	for _, part := range parts {
		r := ranges.Loose(part.Big(53))
		texts = append(texts, decimal.Outward(r.Lo, r.Hi))
	}
	return strings.Join(texts, " or ")
}
