package growth

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// This file chooses the gauges for a box. Any choice is sound.

const (
	maxGauges = 6
	// Beyond this magnitude and its reciprocal, plain intervals are apt to fail.
	extreme = 0x1p64
)

// A gauge is a slot that is t or -t, for a t whose logarithm is at least leastLog. With
// the exponent -1 it is its center, or that plus or minus 1/t.
type gauge struct {
	slot     int32
	exponent float64
	leastLog float64
	center   float64
}

// Narrow takes intervals that hold each slot at every solution in a box. It returns
// narrower ones, which are valid until the next call, or nil if it finds nothing to study.
// It reports false if there is no solution.
func Narrow[T interval.Number[T]](a *Analyzer, values []T) (narrower []interval.Interval, feasible bool) {
	for k, v := range values {
		a.known[k] = v.Interval()
	}
	const costPerSlot = 8
	a.stopped = a.pay(costPerSlot*int64(len(values))) != nil
	gauges := slices.Concat(largeGauges(a, values), gaugesAtOne(a, values), smallGauges(a, values))
	gauges = slices.DeleteFunc(gauges, func(g gauge) bool { return g.leastLog < 1 })
	for _, g := range gauges[:min(len(gauges), maxGauges)] {
		if !a.narrowBy(g) {
			return nil, false
		}
		narrower = a.known
	}
	return narrower, true
}

// leastLog returns a lower bound on the logarithm of |x|, or 0 if that is less.
func leastLog[T interval.Number[T]](x T) float64 {
	if x.ContainsZero() {
		return 0
	}
	return max(0, x.Abs().Lower().Log().Interval().Inf())
}

// reciprocalLog is leastLog for the reciprocals of the members of x other than zero.
func reciprocalLog[T interval.Number[T]](x T) float64 {
	if !x.IsBounded() || x.IsZero() {
		return 0
	}
	return leastLog(x.Abs().Upper().Recip())
}

// largeGauges returns the functions that are near a pole and, if some slot is extreme,
// the unknowns that are large.
func largeGauges[T interval.Number[T]](a *Analyzer, values []T) (gauges []gauge) {
	isExtreme := func(x interval.Interval) bool { return x.Mag() > extreme || x.Mag() < 1/extreme && !x.IsZero() }
	slopesSuffice := a.polynomial && interval.Box(a.known).IsBounded()
	if !slopesSuffice && slices.ContainsFunc(a.known, isExtreme) {
		for j := range int32(a.vars) {
			if a.known[j].Mig() > math.E {
				gauges = append(gauges, gauge{slot: j, exponent: 1, leastLog: leastLog(values[j])})
			}
		}
	}
	for k, in := range a.code {
		f, isCall := in.Op.Function()
		if !isCall || in.Fixed || f.Facts().Divisor == 0 || a.known[k].IsBounded() {
			continue
		}
		tangent := values[in.A].Tan() // |csc| >= |cot| = 1/|tan|, and |sec| >= |tan| = 1/|cot|
		if f.Facts().Divisor == elementary.Cos {
			tangent = interval.Apply(values[in.A], interval.Interval.Cot, interval.Big.Cot)
		}
		gauges = append(gauges, gauge{slot: int32(k), exponent: 1, leastLog: reciprocalLog(tangent)})
	}
	return gauges
}

// gaugeNear returns the gauge of a slot that is near a center.
func gaugeNear[T interval.Number[T]](values []T, k int32, center int64) gauge {
	return gauge{slot: k, exponent: -1, leastLog: reciprocalLog(values[k].Sub(values[k].ConstInt(center))), center: float64(center)}
}

// gaugesAtOne returns the operands that may be at an edge of a domain at 1 or -1.
func gaugesAtOne[T interval.Number[T]](a *Analyzer, values []T) (gauges []gauge) {
	for _, in := range a.code {
		if in.Fixed || in.Op != tape.Asin && in.Op != tape.Acos && in.Op != tape.Acosh && in.Op != tape.Atanh {
			continue
		}
		for _, edge := range []int64{-1, 1} {
			if interval.Point(float64(edge)).Subset(a.known[in.A]) {
				gauges = append(gauges, gaugeNear(values, in.A, edge))
			}
		}
	}
	return gauges
}

// smallGauges returns the slots that may vanish where an operation is singular: first
// those from which its operand is computed, and then the other sums.
func smallGauges[T interval.Number[T]](a *Analyzer, values []T) (gauges []gauge) {
	var feeds []bool
	for k, in := range slices.Backward(a.code) {
		if operand, singular := a.singularOperand(in); singular {
			if feeds == nil {
				feeds = make([]bool, len(a.code))
			}
			feeds[operand] = true
		}
		if feeds != nil && feeds[k] && in.Op.Arity() > 0 {
			feeds[in.A], feeds[in.B] = true, true
		}
	}
	if feeds == nil {
		return nil
	}
	isSmall := func(k int32) bool { return a.known[k].ContainsZero() && a.known[k].Mag() < 1/math.E }
	var others []gauge
	for k, in := range a.code {
		if in.Fixed || !isSmall(int32(k)) || values[k].IsZero() {
			continue
		}
		g := gaugeNear(values, int32(k), 0)
		isProduct := in.Op == tape.Neg || in.Op == tape.Pown || in.Op == tape.Mul || in.Op == tape.Sqrt
		switch {
		case g.leastLog < 1 || isProduct && (isSmall(in.A) || isSmall(in.B)): // the factor serves better
		case feeds[k] && in.Op == tape.Log:
			gauges = append(gauges, gaugeNear(values, in.A, 1))
		case feeds[k]:
			gauges = append(gauges, g)
		case (in.Op == tape.Add || in.Op == tape.Sub) && (feeds[in.A] || feeds[in.B]):
			others = append(others, g)
		}
	}
	return append(gauges, others...)
}

// singularOperand returns the operand of an instruction that may be zero where that is a
// pole or the edge of its domain.
func (a *Analyzer) singularOperand(in tape.Instr) (slot int32, singular bool) {
	switch in.Op {
	case tape.Div:
		return in.B, !in.Fixed && a.known[in.B].ContainsZero()
	case tape.Pow, tape.Sqrt, tape.Cbrt, tape.Log, tape.Log2, tape.Log10, tape.Cot, tape.Csc:
		return in.A, !in.Fixed && a.known[in.A].ContainsZero()
	default:
		return 0, false
	}
}

// narrowBy narrows what is known to the hull over the signs of a gauge.
func (a *Analyzer) narrowBy(g gauge) (feasible bool) {
	var hull interval.Box
	for _, sign := range []float64{-1, 0, 1} {
		if sign == 0 && g.exponent > 0 || a.known[g.slot].Sub(interval.Point(g.center)).Sign().Disjoint(interval.Point(sign)) {
			continue
		}
		a.enter(g.leastLog)
		a.give(g.slot, a.sum(number(g.center), number(sign).scaled(one, monomial{atomT: g.exponent})))
		switch {
		case !a.evaluate():
		case hull == nil:
			hull = slices.Clone(a.values)
		default:
			hull = hull.Hull(a.values)
		}
	}
	copy(a.known, hull)
	return hull != nil
}

// RefutesDirections reports whether a box in which several unknowns have no bounds is
// proved to hold no solution. It goes on from a call of Narrow for that box.
//
// At any point one of those unknowns is largest. That one is t or -t, and each of the
// others is t times a number in [-1, 1]. Those numbers are cut until each part is refuted.
func (a *Analyzer) RefutesDirections() bool {
	const maxParts, finest, maxCutUnknowns = 128, 0x1p-7, 4 // in more, cuts would not end
	var (
		unbounded []int32
		signs     interval.Box
		least     float64
	)
	for j, side := range a.known[:a.vars] {
		if !side.IsBounded() {
			unbounded, signs = append(unbounded, int32(j)), append(signs, side.Sign().Hull(interval.Point(0)))
			least = max(least, leastLog(side))
		}
	}
	if len(unbounded) < 2 || least < 1 {
		return false
	}
	var parts []interval.Box
	for i, side := range signs {
		for _, end := range []interval.Interval{side.Lower(), side.Upper()} {
			if !end.IsZero() {
				parts = append(parts, slices.Clone(signs))
				parts[len(parts)-1][i] = end
			}
		}
	}
	for budget := maxParts; len(parts) > 0; budget-- {
		part := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		a.enter(least)
		for i, j := range unbounded {
			a.give(j, constant(part[i]).scaled(one, monomial{atomT: 1}))
		}
		if !a.evaluate() {
			continue
		}
		if budget <= 0 || a.stopped || len(unbounded) > maxCutUnknowns || part[part.Widest()].Wid() < finest {
			return false
		}
		left, right := part.Bisect(part.Widest())
		parts = append(parts, left, right)
	}
	return true
}
