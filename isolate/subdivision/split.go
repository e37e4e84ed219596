package subdivision

import (
	"cmp"
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// rank orders the unknowns by relative smear, and returns the one to cut, or -1
// if no cut would help. The smear of an unknown in a row is how far it moves
// that row across the box. Each row has one vote, shared in that proportion.
func (w *worker[T]) rank() int {
	clear(w.score)
	for j, side := range w.x {
		w.order[j], w.radius[j] = j, side.Width().Upper()
	}
	for i, r := range w.rows {
		if ended(w.ctx, i) {
			break
		}
		if r.value.IsBounded() && w.vote(r) || r.overflow {
			continue
		}
		// Near a pole or outside a domain, the sides cut least so far get the vote.
		share := func(j int32) float64 {
			if !w.divisible(j) {
				return 0
			}
			return max(0x1p-500, min(1, w.radius[j].Interval().Sup()/w.extent[j]))
		}
		total := 0.0
		for _, j := range r.columns {
			total += share(j)
		}
		for _, j := range r.columns {
			if total > 0 {
				w.score[j] += share(j) / total
			}
		}
	}
	slices.SortStableFunc(w.order, func(a, b int) int { return cmp.Compare(w.score[b], w.score[a]) })
	if len(w.order) == 0 || w.score[w.order[0]] == 0 {
		return -1
	}
	return w.order[0]
}

// vote adds a row's shares to the scores, or reports false if its smear is not
// finite. A row abstains if it varies less over the box than its value is
// uncertain, through rounding or interval coefficients, or if it is an
// inequality that holds throughout. A curved row counts less once it is nearly flat
// on the box: many such rows would outvote the few that are still to be solved.
func (w *worker[T]) vote(r row[T]) bool {
	var total, none T
	noise := r.value.Width()
	smears := w.terms[:len(r.columns)]
	w.bill.operations(18 * len(smears))
	for i, j := range r.columns {
		smears[i] = r.coefs[i].Abs().Upper().Mul(w.radius[j])
		if w.divisible(j) {
			total = total.Add(smears[i])
		} else {
			noise, smears[i] = noise.Add(smears[i]), none
		}
	}
	if !total.Add(noise).IsBounded() {
		return false
	}
	if r.inequality && total.Add(noise).StrictPrecedes(r.value) {
		return true
	}
	if !r.value.ContainsZero() {
		noise = noise.Ldexp(-3)
	}
	if total = total.Upper(); total.Less(noise.Upper()) {
		return true
	}
	var bend T
	for i, j := range r.columns {
		bend = bend.Add(r.coefs[i].Width().Mul(w.radius[j]))
	}
	weight := 1.0
	if share := bend.Div(total).Interval().Sup(); share > flatRow {
		weight = min(1, leastVote+float64(bendVote*share))
	}
	for i, j := range r.columns {
		w.score[j] += float64(weight * smears[i].Div(total).Interval().Sup())
	}
	return true
}

func (w *worker[T]) divisible(j int32) bool { return w.x[j].IsBounded() && w.wide(j, w.x[j]) }

// wide reports whether a bounded side j is worth cutting at this precision. Near
// zero, where floating-point numbers never run out, the limit is absolute.
func (w *worker[T]) wide(j int32, side T) bool {
	prec := int(w.one.Prec())
	_, scale := math.Frexp(min(1, w.extent[j]))
	floor := side.Abs().Ldexp(13 - prec).Max(w.one.Ldexp(scale - 2*prec))
	return floor.StrictPrecedes(side.Width())
}

// cut divides side j of x in the middle or, if it spans many orders of
// magnitude or has no end, in the middle of those.
func cut[T interval.Number[T]](x interval.Vector[T], j int) []interval.Vector[T] {
	side := x[j]
	one := side.ConstInt(1)
	near, far := side.Abs().Lower().Max(one), side.Abs().Upper()
	at := side.Center()
	switch {
	case far.Less(near.Ldexp(24)):
	case side.Lower().StrictPrecedes(one.Neg()) && one.StrictPrecedes(side.Upper()):
		at = side.ConstInt(0)
	default:
		at = near.Sqrt().Mul(far.Sqrt()).Lower()
		if !side.IsBounded() {
			at = near.Ldexp(1).Sqr().Lower()
		}
		if !one.StrictPrecedes(side.Upper()) {
			at = at.Neg()
		}
	}
	left, right := slices.Clone(x), slices.Clone(x)
	left[j], right[j] = side.Lower().Hull(at), at.Hull(side.Upper())
	return []interval.Vector[T]{left, right}
}
