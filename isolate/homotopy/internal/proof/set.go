package proof

import (
	"cmp"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// A Set holds solutions that are proved distinct, and stands for their
// conjugates too. The zero value is empty.
type Set struct {
	// Members has one solution of each conjugate pair.
	Members []*Solution
	// Count is the number of solutions, with the conjugates.
	Count int

	index []shadow // of the members, by ascending lower end
}

// A Place is a member of a Set or its conjugate.
type Place struct {
	Member    int // -1 for no solution
	Conjugate bool
}

// Add adds those solutions whose boxes meet no earlier one, and skips nil ones.
// It returns the place of each: its own, or one whose box it meets. Boxes that
// meet nearly always hold the same solution; if they do not, the count is only
// too low. It cannot be interrupted, so many solutions should come in batches.
func (set *Set) Add(solutions []*Solution) []Place {
	// The candidates are the members that a new solution may meet, and then the new.
	var (
		near  []int
		fresh []interval.Interval
	)
	given := slices.DeleteFunc(slices.Clone(solutions), func(s *Solution) bool { return s == nil })
	for _, s := range given {
		fresh = append(fresh, s.shadow())
		near = set.appendNear(near, fresh[len(fresh)-1])
	}
	slices.Sort(near)
	near = slices.Compact(near)
	candidates, shadows := make([]*Solution, len(near)), make([]interval.Interval, len(near))
	for i, m := range near {
		candidates[i], shadows[i] = set.Members[m], set.Members[m].shadow()
	}
	candidates, shadows = append(candidates, given...), append(shadows, fresh...)
	twins := enclosure.Distinct(shadows, func(kept, later int) (bool, error) {
		return candidates[kept].meets(candidates[later], false) || candidates[kept].meets(candidates[later], true), nil
	})

	var added []shadow
	memberOf, places := near, make([]Place, len(solutions))
	for k, s := range solutions {
		if s == nil {
			places[k].Member = -1
			continue
		}
		if i := len(memberOf); twins[i] == i {
			places[k].Member = len(set.Members)
			added = append(added, shadow{Interval: shadows[i], member: len(set.Members)})
			set.Members, set.Count = append(set.Members, s), set.Count+s.count()
		} else {
			places[k] = Place{memberOf[twins[i]], !candidates[twins[i]].meets(s, false)}
		}
		memberOf = append(memberOf, places[k].Member)
	}
	set.extendIndex(added)
	return places
}

// A shadow is an entry of the index of a Set.
type shadow struct {
	interval.Interval
	reach  float64 // the highest upper end of this entry and those before it
	member int
}

// appendNear appends the members whose shadows meet x.
func (set *Set) appendNear(near []int, x interval.Interval) []int {
	first, _ := slices.BinarySearchFunc(set.index, x.Inf(), func(s shadow, low float64) int { return cmp.Compare(s.reach, low) })
	for _, s := range set.index[first:] {
		if s.Inf() > x.Sup() {
			break
		}
		if !s.Disjoint(x) {
			near = append(near, s.member)
		}
	}
	return near
}

// extendIndex merges more entries into the index, from its end downwards.
func (set *Set) extendIndex(added []shadow) {
	slices.SortFunc(added, func(a, b shadow) int { return cmp.Compare(a.Inf(), b.Inf()) })
	old := len(set.index)
	set.index = append(set.index, added...)
	for next := len(added); next > 0; {
		if to := old + next - 1; old > 0 && set.index[old-1].Inf() > added[next-1].Inf() {
			set.index[to], old = set.index[old-1], old-1
		} else {
			set.index[to], next = added[next-1], next-1
		}
	}
	reach := math.Inf(-1)
	for i := range set.index {
		reach = max(reach, set.index[i].Sup())
		set.index[i].reach = reach
	}
}

// count returns the number of solutions among s and its conjugate.
func (s *Solution) count() int {
	if s.Real {
		return 1
	}
	return 2
}

// Reals returns the real members, in the lexicographic order of their centers.
func (set *Set) Reals() []*Solution {
	reals := slices.DeleteFunc(slices.Clone(set.Members), func(s *Solution) bool { return !s.Real })
	slices.SortFunc(reals, func(a, b *Solution) int {
		return slices.CompareFunc(a.Center, b.Center, func(x, y complex128) int { return cmp.Compare(real(x), real(y)) })
	})
	return reals
}

// shadow encloses α·Re x + |β·Im x| at every x in the box of s and in its
// conjugate, for fixed α and β with entries in [1, 2].
func (s *Solution) shadow() interval.Interval {
	var re, im, radius, size float64
	weight := 1.5
	next := func() float64 { // a chaotic orbit, which has no simple linear relations
		weight = 1 + 3.99*(weight-1)*(2-weight)
		return weight
	}
	for j, z := range s.Center {
		re, im = re+next()*real(z), im+next()*imag(z)
		radius, size = radius+s.Radius[j], size+math.Abs(real(z))+math.Abs(imag(z))
	}
	radius = 5*radius + 8*unit*float64(len(s.Center)+2)*size + underflow
	return interval.Between(re+math.Abs(im)-radius, re+math.Abs(im)+radius)
}

// meets reports whether s may be t, or the conjugate of t.
func (s *Solution) meets(t *Solution, conjugate bool) bool {
	if s.Real != t.Real {
		return false
	}
	for j, z := range t.Center {
		if conjugate {
			z = complex(real(z), -imag(z))
		}
		z -= s.Center[j]
		if max(math.Abs(real(z)), math.Abs(imag(z))) > (s.Radius[j]+t.Radius[j])*slack {
			return false
		}
	}
	if s.fine != nil {
		for j, z := range t.fine {
			if conjugate {
				z = z.Conj()
			}
			if z.Disjoint(s.fine[j]) {
				return false
			}
		}
	}
	return true
}
