package intervaltest

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// ErrNeverDefined means that a check compared nothing, and so showed nothing.
var ErrNeverDefined = errors.New("intervaltest: the oracle had no value at any point that was tried")

// A Miss shows that an interval function is unsound: Got, its result for Box, has
// no member from Lo to Hi, which bound the true value at a Point of that box.
type Miss[T interval.Number[T]] struct {
	Box    interval.Vector[T]
	Point  []*big.Rat
	Got    T
	Lo, Hi *big.Rat
}

// String describes m in one line.
func (m *Miss[T]) String() string {
	coordinates := make([]string, len(m.Point))
	for i, a := range m.Point {
		coordinates[i] = show(a)
	}
	return fmt.Sprintf("f(%v) = %v misses the value %s at (%s)", m.Box, m.Got, show(m.Lo), strings.Join(coordinates, ", "))
}

// FindMiss is [CheckEnclosure] as a function: it tries so many boxes within domain,
// and returns a shrunk counterexample, or nil if it finds none. It needs no test,
// and the same arguments give the same result. The error is [ErrNeverDefined] if
// the oracle had a value at no point.
func FindMiss[T interval.Number[T]](domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle, tries int) (*Miss[T], error) {
	cases := rapid.Custom(func(t *rapid.T) Miss[T] {
		box := Boxes(domain).Draw(t, "box")
		return Miss[T]{Box: box, Point: Points(box).Draw(t, "point")}
	})
	err := ErrNeverDefined
	for seed := 0; seed < tries && !domain.IsEmpty(); seed++ {
		c := cases.Example(seed)
		miss, defined := try(f, truth, c.Box, c.Point)
		if miss != nil {
			return shrink(miss, domain, f, truth), nil
		}
		if defined {
			err = nil
		}
	}
	return nil, err
}

// try returns the miss at one point of one box, if there is one, and reports
// whether the oracle has a value there.
func try[T interval.Number[T]](f func(interval.Vector[T]) T, truth Oracle, box interval.Vector[T], point []*big.Rat) (miss *Miss[T], defined bool) {
	got := f(slices.Clone(box))
	lo, hi := truth(point)
	defined = lo != nil && hi != nil
	if !defined || meets(got.Big(got.Prec()), lo, hi) {
		return nil, defined
	}
	return &Miss[T]{Box: box, Point: point, Got: got, Lo: lo, Hi: hi}, true
}

// A coordinate is the lower end of a side, the point's place in it, and the upper
// end. An infinite end is nil.
type coordinate [3]*big.Rat

// shrink makes one coordinate of a miss shorter after another, while it stays a miss.
func shrink[T interval.Number[T]](m *Miss[T], domain interval.Vector[T], f func(interval.Vector[T]) T, truth Oracle) *Miss[T] {
	// shorter returns a miss that is shorter in coordinate j, or nil.
	shorter := func(j int) *Miss[T] {
		lo, hi := ends(m.Box[j])
		present := coordinate{lo, m.Point[j], hi}
		for _, c := range present.variants() {
			box, point := slices.Clone(m.Box), slices.Clone(m.Point)
			box[j], point[j] = sideOf(c, domain[j]), c[1]
			c[0], c[2] = ends(box[j])
			if !box[j].Contains(point[j]) || c.length() >= present.length() {
				continue
			}
			if miss, _ := try(f, truth, box, point); miss != nil {
				return miss
			}
		}
		return nil
	}
	for progress := true; progress; {
		progress = false
		for j := range m.Box {
			if miss := shorter(j); miss != nil {
				m, progress = miss, true
			}
		}
	}
	return m
}

// sideOf returns the part of domain between the ends of c.
func sideOf[T interval.Number[T]](c coordinate, domain T) T {
	side := domain
	if c[0] != nil {
		side = side.Intersect(domain.ConstEntire().Max(domain.Const(c[0])))
	}
	if c[2] != nil {
		side = side.Intersect(domain.ConstEntire().Min(domain.Const(c[2])))
	}
	return side
}

// variants returns c with all, two or one of its numbers replaced by a simple one.
func (c coordinate) variants() []coordinate {
	numbers := []*big.Rat{new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(2, 1), big.NewRat(-2, 1)}
	for bits := uint(1); bits <= 64; bits *= 2 {
		for _, r := range c {
			if r != nil {
				lo, hi := ends(interval.BigFromRat(r, bits))
				numbers = append(numbers, lo, hi)
			}
		}
	}
	var list []coordinate
	for _, r := range append(numbers, c[1]) {
		list = append(list, coordinate{r, r, r}, coordinate{r, r, c[2]}, coordinate{c[0], r, r},
			coordinate{r, c[1], c[2]}, coordinate{c[0], c[1], r}, coordinate{c[0], r, c[2]})
	}
	return list
}

// length returns the bits that the numbers of c take. An infinity is longer than any.
func (c coordinate) length() (bits int64) {
	for _, r := range c {
		if r == nil {
			bits += math.MaxInt32
		} else {
			bits += int64(r.Num().BitLen() + r.Denom().BitLen() + significantBits(r.Num()))
		}
	}
	return bits
}

// meets reports whether x has a member from lo to hi.
func meets(x interval.Big, lo, hi *big.Rat) bool {
	if x.Contains(lo) || x.Contains(hi) {
		return true
	}
	inner, _ := x.Inf().Rat(nil)
	return inner != nil && lo.Cmp(inner) <= 0 && inner.Cmp(hi) <= 0
}

// show writes r exactly if that is short, and otherwise to 30 digits.
func show(r *big.Rat) string {
	if s := r.RatString(); len(s) <= 20 {
		return s
	}
	return new(big.Float).SetPrec(128).SetRat(r).Text('g', 30)
}
