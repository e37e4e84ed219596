// Package census counts distinct complex solutions that no one machine holds.
//
// A box here has the real parts of n unknowns and then their imaginary parts, and holds a
// regular solution of a real system. Its imaginary sides are all zero, or one of them does not
// hold zero. So each box is real, or stands for a pair of conjugate solutions.
//
// The level of a point x is 1/2 + a·Re x + |b·Im x|, for fixed weights a and b, and its key is the
// floor of that, modulo the number of keys. A key belongs to a solution and not to a box around
// it, and conjugates share it. A box has every key that an enclosure of its level allows.
//
// A tally for key k describes pairs that differ from each other: some hidden ones, of which it
// keeps only the number and whose key is k, and one in each box that it shows.
//
// Theorem. Take at most one tally for each key, each made from any boxes whatever. Call a box
// agreed if it is not real and is shown by the tally of every key that it has. Take agreed boxes
// that are disjoint from each other and from each other's conjugates. Then the system has at
// least as many pairs as those boxes and all hidden pairs together.
//
// Proof. Hidden pairs of one tally differ by its definition, and those of two tallies have
// different keys. The chosen boxes hold different pairs. The pair in one of them has a key k of
// that box. So it is not hidden in the tally of another key, nor in that of k, which shows it. ∎
//
// So a box that is lost, repeated or sent to the wrong key can only lower the count. If each box
// does reach all its keys and boxes of different solutions are disjoint, nothing is lost: all
// tallies prefer boxes in one order, so the first box of a pair is hidden or agreed.
package census

import (
	"cmp"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
)

// A Grid defines the keys.
type Grid struct {
	Keys    int
	Weights []float64 // a, and then b
}

// NewGrid returns a grid that suits a sample of boxes. The middle half of them spans as many levels
// as there are keys, which fills all keys about evenly. On a finer grid more boxes would have
// several keys, and so a coarser one is taken if the boxes are wide.
func NewGrid(unknowns, keys int, sample []interval.Box) Grid {
	const usualWidth, mostScale = 1.0 / 8, 1e100 // of a level, and of a weight
	g := Grid{Keys: keys}
	for j := range 2 * unknowns {
		g.Weights = append(g.Weights, math.Sqrt(float64(j)+math.E))
	}
	var middles, widths []float64
	for _, box := range sample {
		if level := g.level(box); level.IsBounded() {
			middles, widths = append(middles, level.Mid()), append(widths, level.Wid())
		}
	}
	slices.Sort(middles)
	slices.Sort(widths)
	scale := float64(keys)
	if n := len(middles); n > 1 && middles[3*n/4] > middles[n/4] {
		scale = min(scale/(middles[3*n/4]-middles[n/4]), usualWidth/widths[n/2], mostScale)
	}
	for j := range g.Weights {
		g.Weights[j] *= scale
	}
	return g
}

// IsReal reports whether all imaginary sides of a box are zero.
func IsReal(box interval.Box) bool {
	return !slices.ContainsFunc(box[len(box)/2:], func(side interval.Interval) bool { return !side.IsZero() })
}

// Fits reports whether a box is of the kind that this package takes.
func (g Grid) Fits(box interval.Box) bool {
	apart := func(side interval.Interval) bool { return !side.ContainsZero() }
	return len(box) == len(g.Weights) && (IsReal(box) || slices.ContainsFunc(box[len(box)/2:], apart))
}

func (g Grid) level(box interval.Box) interval.Interval {
	var parts [2]interval.Interval // real and imaginary
	for j, side := range box {
		part := &parts[2*j/len(box)]
		*part = part.Add(side.Mul(interval.Point(g.Weights[j])))
	}
	return interval.Point(0.5).Add(parts[0]).Add(parts[1].Abs())
}

// KeysOf returns the keys of a box: count of them in a row, from first on, modulo g.Keys.
func (g Grid) KeysOf(box interval.Box) (first, count int) { return g.keysAt(g.level(box)) }

func (g Grid) keysAt(level interval.Interval) (first, count int) {
	if !(level.Mag() < 0x1p52) {
		return 0, g.Keys
	}
	lo, hi, keys := int64(math.Floor(level.Inf())), int64(math.Floor(level.Sup())), int64(g.Keys)
	return int((lo%keys + keys) % keys), int(min(hi-lo+1, keys))
}

// has reports whether a key is among those that KeysOf returned.
func (g Grid) has(key, first, count int) bool { return (key-first+g.Keys)%g.Keys < count }

// Compare is the order in which boxes are preferred.
func Compare(x, y interval.Box) int {
	return slices.CompareFunc(x, y, func(a, b interval.Interval) int {
		return cmp.Or(cmp.Compare(a.Inf(), b.Inf()), cmp.Compare(a.Sup(), b.Sup()))
	})
}

// twins returns for each box the index of an earlier one that is kept and that it or its
// conjugate meets, or else its own: it is then kept. It also returns their levels.
func (g Grid) twins(boxes []interval.Box) (twins []int, levels []interval.Interval) {
	levels = make([]interval.Interval, len(boxes))
	for i, box := range boxes {
		levels[i] = g.level(box)
	}
	return enclosure.Distinct(levels, func(kept, later int) (bool, error) {
		return !boxes[kept].Disjoint(boxes[later]) || !boxes[kept].Disjoint(conjugate(boxes[later])), nil
	}), levels
}

func conjugate(box interval.Box) interval.Box {
	box = slices.Clone(box)
	for j := len(box) / 2; j < len(box); j++ {
		box[j] = box[j].Neg()
	}
	return box
}

// A Tally is what is kept of the boxes of one key.
type Tally struct {
	Key    int
	Seen   int            // the number of boxes that it was made from
	Hidden int            // pairs
	Shown  []interval.Box // the real solutions, and the pairs whose boxes have several keys
}

// Tally counts boxes that are in the order of [Compare]. It also returns, for each, the index
// of the box that stands for it.
func (g Grid) Tally(key int, boxes []interval.Box) (Tally, []int) {
	t := Tally{Key: key, Seen: len(boxes)}
	twins, levels := g.twins(boxes)
	for i, box := range boxes {
		first, count := g.keysAt(levels[i])
		switch {
		case twins[i] != i || !g.has(key, first, count):
		case count == 1 && !IsReal(box):
			t.Hidden++
		default:
			t.Shown = append(t.Shown, box)
		}
	}
	return t, twins
}

// Total returns the theorem's number of pairs, and disjoint boxes of real solutions. The
// tallies must have different keys.
func (g Grid) Total(tallies []Tally) (pairs int64, reals []interval.Box) {
	type showing struct {
		box interval.Box
		key int
	}
	var shown []showing
	for _, t := range tallies {
		pairs += int64(t.Hidden)
		for _, box := range t.Shown {
			shown = append(shown, showing{box, t.Key})
		}
	}
	order := func(a, b showing) int { return cmp.Or(Compare(a.box, b.box), a.key-b.key) }
	slices.SortFunc(shown, order)
	shown = slices.CompactFunc(shown, func(a, b showing) bool { return order(a, b) == 0 })

	var usable []interval.Box // the real boxes and the agreed ones
	for len(shown) > 0 {
		box, showers := shown[0].box, 0
		first, count := g.KeysOf(box)
		for ; len(shown) > 0 && Compare(shown[0].box, box) == 0; shown = shown[1:] {
			if g.has(shown[0].key, first, count) {
				showers++
			}
		}
		if showers == count || IsReal(box) {
			usable = append(usable, box)
		}
	}
	twins, _ := g.twins(usable)
	for i, box := range usable {
		switch {
		case twins[i] != i:
		case IsReal(box):
			reals = append(reals, box)
		default:
			pairs++
		}
	}
	return pairs, reals
}
