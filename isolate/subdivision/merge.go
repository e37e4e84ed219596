package subdivision

import (
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A cluster is the hull of some boxes that lie close together.
type cluster[T interval.Number[T]] struct {
	hull    interval.Vector[T]
	members []int // positions in the list of boxes
}

// gather sorts boxes into at most limit clusters with disjoint hulls. The time
// is that of comparing each box with each cluster.
func gather[T interval.Number[T]](boxes []interval.Vector[T], limit int) []cluster[T] {
	return gatherBy(near, boxes, limit)
}

// meet reports whether two boxes share a point.
func meet[T interval.Number[T]](x, y interval.Vector[T]) bool { return !x.Disjoint(y) }

// gatherBy is gather with its own idea of which boxes belong together.
func gatherBy[T interval.Number[T]](together func(x, y interval.Vector[T]) bool, boxes []interval.Vector[T], limit int) []cluster[T] {
	var clusters []cluster[T]
	for i, box := range boxes {
		c := cluster[T]{hull: box, members: []int{i}}
		for k := len(clusters) - 1; k >= 0; k-- {
			other := clusters[k]
			if len(clusters) < limit && !together(c.hull, other.hull) {
				continue
			}
			if len(c.members) > len(other.members) {
				c, other = other, c
			}
			c = cluster[T]{other.hull.Hull(c.hull), append(other.members, c.members...)}
			clusters = slices.Delete(clusters, k, k+1)
			k = len(clusters) // the larger hull may reach those already passed
		}
		clusters = append(clusters, c)
	}
	return clusters
}

// near reports whether no gap between two boxes is much wider than the smaller
// of them, or than the blur that rounding makes of a double zero.
func near[T interval.Number[T]](x, y interval.Vector[T]) bool {
	for j := range x {
		if !x[j].Disjoint(y[j]) {
			continue
		}
		gap := x[j].Sub(y[j]).Abs().Lower()
		reach := x[j].Width().Min(y[j].Width()).Ldexp(2).Max(x[j].Abs().Lower().Max(x[j].ConstInt(1)).Ldexp(-int(x[j].Prec()) / 2))
		if reach.StrictPrecedes(gap) {
			return false
		}
	}
	return true
}

// merge returns the hulls of the clusters, sorted.
func merge[T interval.Number[T]](boxes []interval.Vector[T], limit int) []interval.Vector[T] {
	return hullsOf(gather(boxes, limit))
}

func hullsOf[T interval.Number[T]](clusters []cluster[T]) []interval.Vector[T] {
	var hulls []interval.Vector[T]
	for _, c := range clusters {
		hulls = append(hulls, c.hull)
	}
	slices.SortFunc(hulls, compareBoxes)
	return hulls
}

// compareBoxes orders boxes by the first side in which they are disjoint.
func compareBoxes[T interval.Number[T]](x, y interval.Vector[T]) int {
	for j := range x {
		if x[j].StrictPrecedes(y[j]) {
			return -1
		}
		if y[j].StrictPrecedes(x[j]) {
			return 1
		}
	}
	return 0
}
