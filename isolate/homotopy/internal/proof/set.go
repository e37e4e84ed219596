package proof

import (
	"cmp"
	"math"
	"slices"
)

// A Set holds solutions that are proved distinct, and stands for their
// conjugates too. The zero value is empty.
type Set struct {
	// Members has one solution of each conjugate pair.
	Members []*Solution
	// Count is the number of solutions, with the conjugates.
	Count int
}

// A Place is a member of a Set or its conjugate.
type Place struct {
	Member    int // -1 for no solution
	Conjugate bool
}

// Add adds those solutions whose boxes meet no earlier one, and skips nil ones.
// It returns the place of each: its own, or one whose box it meets. Boxes that
// meet nearly always hold the same solution; if they do not, the count is only
// too low.
//
// It sorts the boxes by their shadows on a line, and compares only those whose
// shadows overlap.
func (set *Set) Add(solutions []*Solution) []Place {
	old := len(set.Members)
	all := slices.Concat(set.Members, solutions)
	shadows := make([]shadow, 0, len(all))
	places := make([]Place, len(all)) // in all
	for i, s := range all {
		places[i].Member = -1
		if s != nil {
			places[i].Member, shadows = i, append(shadows, s.shadow(i))
		}
	}
	slices.SortFunc(shadows, func(a, b shadow) int {
		if a.low != b.low {
			return cmp.Compare(a.low, b.low)
		}
		return a.index - b.index
	})
	var active []shadow
	for _, next := range shadows {
		active = slices.DeleteFunc(active, func(a shadow) bool { return a.high < next.low || places[a.index].Member != a.index })
		for _, a := range active {
			early, late := min(a.index, next.index), max(a.index, next.index)
			if places[next.index].Member != next.index {
				break
			}
			if all[early].meets(all[late], false) {
				places[late] = Place{early, false}
			} else if all[early].meets(all[late], true) {
				places[late] = Place{early, true}
			}
		}
		active = append(active, next)
	}
	for i := old; i < len(all); i++ {
		switch p := &places[i]; {
		case p.Member == i:
			p.Member, set.Members = len(set.Members), append(set.Members, all[i])
			if set.Count++; !all[i].Real {
				set.Count++
			}
		case p.Member >= 0:
			*p = Place{places[p.Member].Member, p.Conjugate != places[p.Member].Conjugate}
		}
	}
	return places[old:]
}

// A shadow holds the value of α·Re x + |β·Im x| at every x in a box and in its
// conjugate, for fixed α and β with entries in [1, 2].
type shadow struct {
	low, high float64
	index     int
}

func (s *Solution) shadow(index int) shadow {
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
	return shadow{re + math.Abs(im) - radius, re + math.Abs(im) + radius, index}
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
