package census

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// drawBoxes plants distinct solutions in one unknown on a lattice, and returns a few boxes around each
// or around its conjugate. Boxes of different solutions are disjoint if the radius is below 1/2.
func drawBoxes(t *rapid.T, radius float64) (boxes []interval.Box, pairs int64, reals int) {
	side := func(center, radius float64) interval.Interval {
		reach := rapid.SampledFrom([]float64{0, radius / 64, radius / 3, radius})
		return interval.Between(center-reach.Draw(t, "below"), center+reach.Draw(t, "above"))
	}
	for _, point := range rapid.SliceOfNDistinct(rapid.IntRange(0, 23), 1, 12, rapid.ID).Draw(t, "points") {
		re, im := float64(point%8-4), float64(point/8)
		for range rapid.IntRange(1, 3).Draw(t, "boxes") {
			box := interval.Box{side(re, radius), side(im, min(radius, im*0.9))}
			if rapid.Bool().Draw(t, "conjugate") {
				box = conjugate(box)
			}
			boxes = append(boxes, box)
		}
		if im == 0 {
			reals++
		} else {
			pairs++
		}
	}
	slices.SortFunc(boxes, Compare)
	return boxes, pairs, reals
}

// drawGrid has weights that put many of those solutions exactly between two keys.
func drawGrid(t *rapid.T) Grid {
	weight := rapid.SampledFrom([]float64{0.5, 1, 1.5, 0.37, 7, 1e300})
	return Grid{Keys: rapid.IntRange(1, 6).Draw(t, "keys"), Weights: []float64{weight.Draw(t, "a"), weight.Draw(t, "b")}}
}

func totalOf(g Grid, boxes []interval.Box, reaches func(key int, box interval.Box) bool) (pairs int64, reals int) {
	var tallies []Tally
	for key := range g.Keys {
		tally, _ := g.Tally(key, slices.DeleteFunc(slices.Clone(boxes), func(box interval.Box) bool { return !reaches(key, box) }))
		tallies = append(tallies, tally)
	}
	pairs, list := g.Total(tallies)
	return pairs, len(list)
}

func TestEachSolutionIsCountedOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGrid(t)
		boxes, wantPairs, wantReals := drawBoxes(t, 0.45)
		pairs, reals := totalOf(g, boxes, func(key int, box interval.Box) bool {
			first, count := g.KeysOf(box)
			return g.has(key, first, count)
		})
		if pairs != wantPairs || reals != wantReals {
			t.Fatalf("got %d pairs and %d real, want %d and %d", pairs, reals, wantPairs, wantReals)
		}
	})
}

func TestNoDeliveryCountsTooMany(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGrid(t)
		boxes, mostPairs, mostReals := drawBoxes(t, rapid.SampledFrom([]float64{0.1, 0.45, 2}).Draw(t, "radius"))
		pairs, reals := totalOf(g, boxes, func(int, interval.Box) bool { return rapid.Bool().Draw(t, "reaches") })
		if pairs > mostPairs || reals > mostReals {
			t.Fatalf("got %d pairs and %d real, of %d and %d", pairs, reals, mostPairs, mostReals)
		}
	})
}

// One key has hidden a solution, and the next has seen only another box of it, which straddles both.
func TestAStraddlingBoxNeedsBothKeys(t *testing.T) {
	g := Grid{Keys: 4, Weights: []float64{1, 0}}
	narrow, wide := interval.Box{interval.Point(0.4), interval.Point(1)}, interval.Box{interval.Between(0.3, 0.6), interval.Point(-1)}
	hides, _ := g.Tally(0, []interval.Box{narrow})
	shows, _ := g.Tally(1, []interval.Box{wide})
	if pairs, _ := g.Total([]Tally{hides, shows}); hides.Hidden != 1 || len(shows.Shown) != 1 || pairs != 1 {
		t.Errorf("%+v and %+v give %d pairs", hides, shows, pairs)
	}
}

func TestAGridSpreadsSolutionsOfAnySize(t *testing.T) {
	const keys, solutions = 16, 4000
	for _, size := range []float64{1e-9, 1, 1e9} {
		random := rand.New(rand.NewPCG(1, 2))
		boxes := make([]interval.Box, solutions)
		for i := range boxes {
			for range 2 {
				x := size * (100 + random.NormFloat64())
				boxes[i] = append(boxes[i], interval.Between(x, x+size*1e-5))
			}
		}
		g, loads, copies := NewGrid(1, keys, boxes[:32]), make([]int, keys), 0
		for _, box := range boxes {
			first, count := g.KeysOf(box)
			loads[first]++
			copies += count - 1
		}
		if slices.Max(loads) > 2*solutions/keys || copies > solutions/1000 {
			t.Errorf("at the size %g the keys have %v, and %d further copies", size, loads, copies)
		}
	}
}
