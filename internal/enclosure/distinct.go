package enclosure

import (
	"cmp"
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// Doubtful marks a point that [Distinct] could neither tell from the points that
// it kept nor identify with one of them.
const Doubtful = -1

// Shadow encloses the values on a box of one fixed linear form. Points whose
// shadows are disjoint differ. The weights have no simple relation, so that
// symmetric points seldom share a shadow.
func Shadow[T interval.Number[T]](box interval.Vector[T]) interval.Interval {
	var shadow interval.Interval
	for j, side := range box {
		shadow = shadow.Add(side.Interval().Mul(interval.Point(math.Sqrt(float64(j) + math.E))))
	}
	return shadow
}

// Distinct goes through a list of points, and keeps each one that is proved to
// differ from all those kept before it. The entry of the result for point i is i
// if it is kept, the index of an earlier kept point if it is the same as that
// one, and otherwise [Doubtful]. So the kept points are pairwise distinct, and
// every point is among them unless it is doubtful.
//
// Equal points must have shadows that meet, as those from [Shadow] do. Only for
// such pairs is same called; an error from it means that it cannot tell.
func Distinct(shadows []interval.Interval, same func(kept, later int) (bool, error)) []int {
	twins := make([]int, len(shadows))
	var kept []int
	for _, group := range overlapping(shadows) {
		kept = kept[:0]
		for _, i := range group {
			twins[i] = i
			for _, k := range kept {
				if shadows[k].Disjoint(shadows[i]) {
					continue
				}
				equal, err := same(k, i)
				if err != nil {
					twins[i] = Doubtful
				} else if equal {
					twins[i] = k
					break
				}
			}
			if twins[i] == i {
				kept = append(kept, i)
			}
		}
	}
	return twins
}

// overlapping groups the indices of intervals, in ascending order within each
// group, so that intervals of different groups are disjoint.
func overlapping(intervals []interval.Interval) (groups [][]int) {
	order := make([]int, len(intervals))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(intervals[a].Inf(), intervals[b].Inf()) })
	for len(order) > 0 {
		size, reach := 1, intervals[order[0]].Sup()
		for size < len(order) && intervals[order[size]].Inf() <= reach {
			reach = max(reach, intervals[order[size]].Sup())
			size++
		}
		slices.Sort(order[:size])
		groups, order = append(groups, order[:size]), order[size:]
	}
	return groups
}
