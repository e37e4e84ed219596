package proof

import (
	"cmp"
	"context"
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
// too low. If ctx ends, it leaves the set as it was.
//
// It sorts the boxes by their shadows on a line, and compares only those whose
// shadows overlap.
func (set *Set) Add(ctx context.Context, solutions []*Solution) ([]Place, error) {
	old := len(set.Members)
	all := slices.Concat(set.Members, solutions)
	shadows := make([]shadow, 0, len(all))
	places := make([]Place, len(all)) // in all
	for i, s := range all {
		if ended(ctx, i) {
			return nil, ctx.Err()
		}
		places[i].Member = -1
		if s != nil {
			places[i].Member, shadows = i, append(shadows, s.shadow(i))
		}
	}
	shadows, err := sorted(ctx, shadows, func(a, b shadow) int {
		if a.low != b.low {
			return cmp.Compare(a.low, b.low)
		}
		return a.index - b.index
	})
	if err != nil {
		return nil, err
	}
	var active []shadow
	steps := 0
	for _, next := range shadows {
		if steps += 1 + len(active); steps >= period {
			if steps = 0; ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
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
	members, count := slices.Grow(set.Members, len(shadows)-old), set.Count
	for i := old; i < len(all); i++ {
		if ended(ctx, i) {
			return nil, ctx.Err()
		}
		switch p := &places[i]; {
		case p.Member == i:
			p.Member, members, count = len(members), append(members, all[i]), count+all[i].count()
		case p.Member >= 0:
			*p = Place{places[p.Member].Member, p.Conjugate != places[p.Member].Conjugate}
		}
	}
	set.Members, set.Count = members, count
	return places[old:], nil
}

// count returns the number of solutions among s and its conjugate.
func (s *Solution) count() int {
	if s.Real {
		return 1
	}
	return 2
}

// Truncate drops all but the first n members.
func (set *Set) Truncate(n int) {
	set.Members, set.Count = set.Members[:min(n, len(set.Members))], 0
	for _, s := range set.Members {
		set.Count += s.count()
	}
}

// Reals returns the real members, in the lexicographic order of their centers.
func (set *Set) Reals(ctx context.Context) ([]*Solution, error) {
	var reals []*Solution
	for i, s := range set.Members {
		if ended(ctx, i) {
			return nil, ctx.Err()
		}
		if s.Real {
			reals = append(reals, s)
		}
	}
	return sorted(ctx, reals, func(a, b *Solution) int {
		return slices.CompareFunc(a.Center, b.Center, func(x, y complex128) int { return cmp.Compare(real(x), real(y)) })
	})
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
