package intervaltest

import (
	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/interval"
)

// Readable is an option for package cmp that compares intervals as sets, and
// shows them in a diff as exact text in place of their private fields. Use at
// most one of this package's options in a comparison.
func Readable() cmp.Option {
	return cmp.Options{
		cmp.Transformer("Interval", text[interval.Interval]),
		cmp.Transformer("Big", text[interval.Big]),
		// Without these, cmp would stop at the Equal method of a box.
		cmp.Transformer("Box", sides[interval.Interval]),
		cmp.Transformer("BigBox", sides[interval.Big]),
	}
}

func text[T interval.Number[T]](x T) string {
	b, _ := x.Big(x.Prec()).MarshalText() // it never fails
	return string(b)
}

func sides[T interval.Number[T]](box interval.Vector[T]) []T { return box }

// WithinUlps is an option for package cmp under which two intervals are equal if
// the ends of each are within n units in the last place of the other's.
func WithinUlps(n int) cmp.Option {
	return comparing(withinUlps[interval.Interval](n), withinUlps[interval.Big](n))
}

func withinUlps[T interval.Number[T]](n int) func(x, y T) bool {
	return func(x, y T) bool { return x.Subset(widen(y, n)) && y.Subset(widen(x, n)) }
}

// Overlapping is an option for package cmp under which two intervals are equal
// if they share a member, or are both empty: if they may enclose the same value.
func Overlapping() cmp.Option { return comparing(overlap[interval.Interval], overlap[interval.Big]) }

func overlap[T interval.Number[T]](x, y T) bool { return !x.Disjoint(y) || x.Equal(y) }

func comparing(small func(x, y interval.Interval) bool, large func(x, y interval.Big) bool) cmp.Option {
	return cmp.Options{
		cmp.Comparer(small),
		cmp.Comparer(large),
		cmp.Transformer("Box", sides[interval.Interval]),
		cmp.Transformer("BigBox", sides[interval.Big]),
	}
}
