package subdivision

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// With wide interval coefficients a zero sweeps out a branch, on which the derivatives
// vary too much for Krawczyk's test. This file proves such zeros by cutting the coefficients.
//
// Theorem. Let finitely many closed boxes hold each zero (x, p) of F in X × P, where P is a
// box. Let each lie over the interior of X, with F smooth but for kinks and each matrix of
// its derivatives by x regular. Then the number of zeros in X is the same for every p.
//
// Indeed the zeros form a compact set, and by the implicit function theorem (Clarke's, at
// a kink) each is the only one nearby for each nearby p. So their number is locally
// constant, and P is connected. The same holds for any group of boxes whose hull in x
// meets no other's. It remains to count the zeros for one p.

const (
	maxFamilyDim = 32      // unknowns; an inverse costs their fourth power
	branchBoxes  = 1 << 11 // for the proof in one cluster
)

// isThin reports whether a side owes its width to rounding, beside numbers of some size.
func isThin(side interval.Interval, size float64) bool { return side.Wid() <= size*0x1p-40 }

// isThick reports whether some side of a bounded box is not thin by itself.
func isThick(x interval.Box) bool {
	return x.IsBounded() && slices.ContainsFunc(x, func(side interval.Interval) bool { return !isThin(side, side.Mag()) })
}

// A branch is a zero that moves with the interval coefficients, within its hull.
type branch struct {
	hull  interval.BigBox
	proof isolate.Root // Krawczyk's, which may know some sides better; or nil
}

// Enclose implements [isolate.Root].
func (b branch) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	box := slices.Clone(b.hull)
	if b.proof != nil {
		other, _, err := isolate.EncloseLoosely(ctx, b.proof, prec)
		if err != nil {
			return nil, err
		}
		box = box.Intersect(other)
	}
	if enclosure.Accuracy(box...) < int(prec) {
		return box, &isolate.PrecisionError{Bits: max(prec, 53)}
	}
	return box, nil
}

// settleBranches goes on from a finished search of a system with interval coefficients.
// It proves the zeros in the boxes that are left where it can, and narrows each root.
func settleBranches(s *search[interval.Interval]) error {
	if s.network == nil || s.function == nil || s.dim > maxFamilyDim || !isThick(rangesOf(s.zeros)) {
		return nil
	}
	f, err := newFamily(s.ctx, s.problem)
	if err != nil || len(f.equations) != s.dim {
		return err
	}

	// A branch may be partly in an open box and partly in that of a root, or in those of
	// two roots that cannot be told apart. So all that meet are taken together.
	dropRepeats(s)
	var boxes []interval.Box
	for _, r := range s.roots {
		boxes = append(boxes, r.box.Box().Interval())
	}
	proved := len(boxes)
	boxes = append(boxes, merge(s.remaining(), maxClusters)...)
	for i, x := range boxes {
		boxes[i] = inflate(x)
	}
	for _, c := range gatherBy(meet, boxes, len(boxes)) {
		if slices.Max(c.members) < proved || !isThick(c.hull) {
			continue
		}
		found, ok := f.branchesIn(s, c.hull)
		if !ok {
			continue
		}
		inside := func(x interval.Box) bool { return x.Subset(c.hull) }
		s.stuck, s.givenUp = slices.DeleteFunc(s.stuck, inside), slices.DeleteFunc(s.givenUp, inside)
		s.roots = append(slices.DeleteFunc(s.roots, func(r *Root) bool { return inside(r.box.Box().Interval()) }), found...)
	}

	// The roots that were on offer are not changed, but replaced.
	for i, r := range s.roots {
		if isThick(r.box.Box().Interval()) {
			narrow, err := f.narrowed(s.ctx, r)
			if err != nil {
				return err
			}
			s.roots[i] = narrow
		}
	}
	return s.ctx.Err()
}

// rangesOf encloses the interval coefficients of a program.
func rangesOf(p *expr.Program) (ranges interval.Box) {
	for _, c := range (*tape.Program)(p).Consts() {
		if c.Lo != c.Hi {
			ranges = append(ranges, interval.FromRat(c.Lo).Hull(interval.FromRat(c.Hi)))
		}
	}
	return ranges
}

// dropRepeats keeps each root of a search once. One that may be a repeat becomes a box.
func dropRepeats(s *search[interval.Interval]) {
	var doubtful []interval.BigBox
	s.roots, doubtful = unique(s.ctx, s.roots)
	for _, x := range doubtful {
		s.stuck = append(s.stuck, x.Interval())
	}
}

// inflate returns a box that has x in its interior.
func inflate(x interval.Box) interval.Box {
	wider := make(interval.Box, len(x))
	for j, side := range x {
		margin := side.Wid()/64 + side.Mag()*0x1p-46 + 0x1p-200
		wider[j] = side.Add(interval.Between(-margin, margin))
	}
	return wider
}

// branchesIn returns the zeros in x, if it proves that they are the same in number and
// stay apart for every choice of the coefficients.
func (f *family) branchesIn(s *search[interval.Interval], x interval.Box) (roots []*Root, ok bool) {
	if s.boxes >= s.limit {
		return nil, false
	}
	budget := min(branchBoxes, s.limit-s.boxes)
	middle, err := Solve(enclosure.WithListener(s.ctx, func(enclosure.Root) {}), System{Vars: s.names, Box: x, Equations: f.middle()},
		Options{Workers: 1, MaxBoxes: budget, MaxPrecision: 53})
	s.boxes += middle.Boxes
	if err != nil || len(middle.Borderline)+len(middle.Unresolved) > 0 {
		return nil, false
	}
	cover := newSearch(s.ctx, f.problem, interval.Interval{}, 1, budget-middle.Boxes)
	defer func() { s.boxes += cover.boxes }()
	cover.pending = []task[interval.Interval]{{box: f.lift(x)}}
	cover.measure()
	// Groups that hold several zeros are cut finer until they fall apart.
	var settled []interval.Box // the hulls of the groups that are done
	for share := 1.0; len(cover.pending) > 0; share /= 2 {
		leaves, ok := f.coverRegular(cover, x, share)
		if !ok {
			return nil, false
		}
		shadows := make([]interval.Box, len(leaves))
		for i, leaf := range leaves {
			shadows[i] = leaf[:f.n]
		}
		groups := gatherBy(meet, shadows, len(shadows))
		hulls := slices.Concat(settled, hullsOf(groups))
		for _, group := range groups {
			count, known := countIn(group.hull, hulls, middle.Roots)
			if !known || count > 1 {
				for _, i := range group.members {
					cover.pending = append(cover.pending, task[interval.Interval]{box: leaves[i]})
				}
				continue
			}
			settled = append(settled, group.hull)
			if hull := group.hull.Big(53); count == 1 {
				roots = append(roots, &Root{problem: s.problem, source: branch{hull: hull}, box: enclosure.Pack(hull), region: enclosure.Pack(hull)})
			}
		}
	}
	for _, r := range roots {
		r.exact.Store(new([]expr.Expr))
		if r.judge(s.ctx) != nil {
			return nil, false
		}
	}
	return roots, true
}

// countIn returns how many roots lie in one of some disjoint hulls, which hold them all,
// if their boxes show that.
func countIn(hull interval.Box, hulls []interval.Box, roots []*Root) (count int, known bool) {
	for _, r := range roots {
		box := r.box.Box().Interval()
		if !meet(box, hull) {
			continue
		}
		if slices.ContainsFunc(hulls, func(other interval.Box) bool { return meet(box, other) && !other.Equal(hull) }) {
			return 0, false
		}
		count++
	}
	return count, true
}

// coverRegular cuts the pending boxes into such as the theorem asks for, over the
// interior of x. No side of an unknown is wider than that share of its side in x.
func (f *family) coverRegular(cover *search[interval.Interval], x interval.Box, share float64) ([]interval.Box, bool) {
	f.accept = func(box interval.Box) bool {
		for j, side := range x {
			if box[j].Wid() > share*side.Wid() && !isThin(side, reach(x)) {
				return false
			}
		}
		if !box[:f.n].Interior(x) {
			return false
		}
		_, regular := f.linearizeOn(cover.ctx, box)
		return regular
	}
	cover.taken = nil
	for len(cover.pending) > 0 {
		if cover.round(1) != nil || len(cover.stuck) > 0 {
			return nil, false
		}
	}
	return cover.taken, true
}
