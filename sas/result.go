package sas

import (
	"math/big"
	"strconv"

	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// A Status says what kind of answer a result is.
type Status int

// The statuses.
const (
	// Undecided comes with an [*UndecidedError], or with an error that stopped
	// the work. Under the guarantee [Incomplete] it may come with none.
	Undecided Status = iota
	// Finite means that the solutions are all of them, to the guarantee stated.
	Finite
	// PositiveDimensional comes with [ErrPositiveDimensional].
	PositiveDimensional
)

// String returns "undecided", "finite" or "positive-dimensional".
func (s Status) String() string {
	if s < Undecided || s > PositiveDimensional {
		return "Status(" + strconv.Itoa(int(s)) + ")"
	}
	return [...]string{"undecided", "finite", "positive-dimensional"}[s]
}

// A Result holds what was proved about a system.
type Result struct {
	Vars   []string
	Status Status
	// Complete says how sure it is that no solution is missing, or that there are
	// infinitely many.
	Complete Guarantee
	// Solutions have disjoint boxes, sorted by their lower ends.
	Solutions []Solution
	// Unresolved are boxes in which neither a solution nor its absence was
	// proved. After an interruption or a [*MethodError], solutions may also lie
	// elsewhere.
	Unresolved []Box
	// Method names the route that found the solutions, and Proof the argument
	// that none is missing. Where the cells of a system differ, each lists several.
	Method, Proof string
	// Presolve names the rules by which [Auto] simplified the system, if any did.
	Presolve []string
	// Boxes counts the boxes that a search by subdivision examined.
	Boxes int
	// Complex counts the distinct regular complex solutions that homotopy has certified,
	// the real ones among them. They are those of the equations alone, with denominators
	// cleared. It is zero for a system with cells or with more equations than unknowns.
	Complex int

	// Real tells that the status is about the real solutions only: see [Solver.Real].
	Real bool
	// Samples are some of the real solutions, if Real is set and they are infinitely
	// many. Each is one exact point, though its box holds others.
	Samples []Solution
	// Spans are then, in one unknown, all the solutions from left to right. They are
	// nil if the ends could not be found, as for sin(x) > 0.
	Spans []Span
}

// Centers returns the [Box.Center] of each solution.
func (r Result) Centers() [][]float64 {
	centers := make([][]float64, len(r.Solutions))
	for i, s := range r.Solutions {
		centers[i] = s.Box.Center()
	}
	return centers
}

// A Range is a closed interval. Only an unresolved box can have an end that is
// nil, which stands for no bound.
type Range struct{ Lo, Hi *big.Rat }

// String returns the exact ends, as in "[5/8, 3/4]".
func (r Range) String() string {
	end := func(x *big.Rat, infinity string) string {
		if x == nil {
			return infinity
		}
		return x.RatString()
	}
	return "[" + end(r.Lo, "-inf") + ", " + end(r.Hi, "inf") + "]"
}

// A Box has one range for each unknown.
type Box []Range

func publicBox(sides ranges.Box) Box {
	if sides == nil {
		return nil
	}
	box := make(Box, len(sides))
	for i, side := range sides {
		box[i] = Range(side)
	}
	return box
}
