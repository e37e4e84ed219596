package plot

import (
	"context"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas"
)

const (
	farthest  = 1e300 // no axis reaches further
	narrowest = 1e-11 // of an axis, relative to its ends: some ulps for each fine step
)

func usable(side interval.Interval) bool {
	return !side.IsEmpty() && side.Mag() < farthest && side.Wid() > max(narrowest*side.Mag(), 1/farthest)
}

// chooseView fits each axis that is not given to the feasible region if that is
// bounded, and otherwise to the solutions and the bounded curves.
func (s *scene) chooseView(ctx context.Context, given sas.Box) error {
	var fixed [2]bool
	for axis, r := range given {
		if axis < 2 && (r.Lo == nil || r.Hi == nil) {
			continue
		}
		if axis >= 2 || r.Lo.Cmp(r.Hi) >= 0 || !usable(enclose(r)) {
			return &ViewError{r}
		}
		s.view[axis], fixed[axis] = enclose(r), true
	}
	if fixed[0] && fixed[1] {
		return nil
	}
	marks := box{interval.Empty(), interval.Empty()}
	for _, b := range slices.Concat(s.solutions, s.unresolved) {
		if max(b[0].Mag(), b[1].Mag()) < farthest/1e10 {
			marks = marks.hull(b)
		}
	}
	reach := 1e6
	if !marks[0].IsEmpty() {
		reach *= max(1, marks[0].Mag(), marks[1].Mag())
	}
	region := extent(ctx, reach, s.mayBeFeasible)
	curves := box{interval.Empty(), interval.Empty()}
	for _, l := range s.layers() {
		for _, f := range l.equations {
			if s.isGraph() || region[0].IsBounded() && region[1].IsBounded() {
				break
			}
			if b := extent(ctx, reach, f.mayVanish); b[0].IsBounded() && b[1].IsBounded() {
				curves = curves.hull(b)
			}
		}
	}
	for axis := range s.vars {
		if !fixed[axis] {
			s.view[axis] = s.fitAxis(axis, region[axis], curves[axis], marks)
		}
	}
	if s.isGraph() && !fixed[1] {
		s.view[1] = s.graphRange(ctx, marks[0])
	}
	// Axes of about the same length get the same, so that a circle is round.
	if w, h := s.view[0].Wid(), s.view[1].Wid(); !s.isGraph() && fixed == [2]bool{} && max(w, h) < 4*min(w, h) {
		s.view = box{pad(s.view[0], (max(w, h)/w-1)/2), pad(s.view[1], (max(w, h)/h-1)/2)}
	}
	return ctx.Err()
}

// fitAxis returns the first range that has a size of its own: that of the region, or
// that of the curves and the marks. Where all is one point, the size of its
// coordinates gives the scale.
func (s *scene) fitAxis(axis int, region, curves interval.Interval, marks box) interval.Interval {
	const relative, absolute = 1e-9, 1e-12 // widths that rounding may leave of a point
	spread := marks[axis]
	for _, side := range []interval.Interval{
		pad(region, 0.08), pad(curves.Hull(pad(spread, 0.1)), 0.1).Hull(pad(spread, 0.4)),
	} {
		if usable(side) && side.Wid() > relative*side.Mag() && side.Wid() > max(absolute, 2*s.widestSolution(axis)) {
			return side
		}
	}
	if side := pad(spread, 0.4); usable(side) && len(s.solutions) > 1 && spread.Wid() > 100*s.widestSolution(axis) {
		return side
	}
	center, scale := 0.0, 1.0
	if known := spread.Hull(curves); !known.IsEmpty() {
		center = known.Mid()
	}
	for _, side := range []interval.Interval{marks[1-axis], spread} {
		if !side.IsEmpty() && side.Mig() > 1e10/farthest {
			scale = side.Mag()
		}
	}
	radius := 2 * max(math.Abs(center), scale)
	return interval.Between(center-radius, center+radius)
}

func (s *scene) widestSolution(axis int) (widest float64) {
	for _, b := range s.solutions {
		if b[axis].IsBounded() {
			widest = max(widest, b[axis].Wid())
		}
	}
	return widest
}

// pad widens both ends of x by a share of its width.
func pad(x interval.Interval, share float64) interval.Interval {
	if x.IsEmpty() || !x.IsBounded() {
		return x
	}
	margin := float64(x.Wid() * share)
	return interval.Between(x.Inf()-margin, x.Sup()+margin)
}

// mayBeFeasible reports false only if no point of b satisfies the inequalities.
func (s *scene) mayBeFeasible(b box) bool {
	may := func(l layer) bool {
		return !slices.ContainsFunc(l.inequalities, func(f *field) bool { return !f.mayHold(b) })
	}
	return may(s.common) && (len(s.cells) == 0 || slices.ContainsFunc(s.cells, may))
}

// extent returns about the hull of the points within reach of the origin that
// may pass a test. A side that reaches that far is unbounded.
func extent(ctx context.Context, reach float64, may func(box) bool) box {
	const rounds, depth = 20, 7
	side := interval.Between(-reach, reach)
	window := box{side, side}
	for range rounds {
		hull := box{interval.Empty(), interval.Empty()}
		var visit func(b box, depth int)
		visit = func(b box, depth int) {
			switch {
			case b[0].Subset(hull[0]) && b[1].Subset(hull[1]), ctx.Err() != nil, !may(b):
			case depth == 0:
				hull = hull.hull(b)
			default:
				for _, part := range b.quarters() {
					visit(part, depth-1)
				}
			}
		}
		visit(window, depth)
		shrank := hull[0].Wid() < 0.8*window[0].Wid() || hull[1].Wid() < 0.8*window[1].Wid()
		if window = hull; !shrank || window[0].IsEmpty() {
			break
		}
	}
	for axis := range window {
		if !window[axis].Interior(side) {
			window[axis] = interval.Entire()
		}
	}
	return window
}

// graphRange returns a vertical range for the graphs of the equations. It holds
// zero, and the values between the solutions or else across the view, but for the
// most extreme, so that a pole does not flatten the rest.
func (s *scene) graphRange(ctx context.Context, solutions interval.Interval) interval.Interval {
	var values []float64
	ruler := grid{view: s.view}
	if between := pad(solutions, 0.02).Intersect(s.view[0]); between.Wid() > s.view[0].Wid()/4 {
		ruler.view[0] = between
	}
	for _, l := range s.layers() {
		for _, f := range l.equations {
			for x := fineSteps / 2; x < fineSize && ctx.Err() == nil; x += fineSteps {
				if v, _ := f.natural(box{ruler.at(image.Pt(x, 0))[0]}); !v.IsEmpty() && v.Mag() < farthest/10 {
					values = append(values, v.Mid())
				}
			}
		}
	}
	if len(values) == 0 {
		return interval.Between(-1, 1)
	}
	slices.Sort(values)
	n := len(values)
	lo, hi := min(values[n/5], 0), max(values[n-1-n/5], 0)
	side := pad(interval.Between(lo, hi), 1).Intersect(interval.Between(min(values[0], 0), max(values[n-1], 0)))
	if side = pad(side, 0.08); !usable(side) {
		return interval.Between(-1, 1)
	}
	return side
}

// ticks returns up to about ten round numbers within side, and their labels.
func ticks(side interval.Interval) (values []float64, labels []string) {
	// The decimal form gives the power of ten exactly, where a logarithm may not.
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(side.Wid()/8, 'e', 2, 64), "e")
	step := int64(10)
	switch {
	case mantissa < "1.30":
		step = 1
	case mantissa < "2.80":
		step = 2
	case mantissa < "7.00":
		step = 5
	}
	at := func(k int64) float64 {
		x, _ := strconv.ParseFloat(strconv.FormatInt(k*step, 10)+"e"+exponent, 64)
		return x
	}
	for k := int64(math.Floor(side.Inf() / at(1))); at(k) <= side.Sup(); k++ {
		if x := at(k); x >= side.Inf() {
			values, labels = append(values, x), append(labels, strconv.FormatFloat(x, 'g', -1, 64))
		}
	}
	return values, labels
}
