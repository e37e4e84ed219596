package interval

import (
	"math/big"
	"slices"
)

// A Vector is a box: the product of its intervals, which are its sides. Its
// methods change neither the receiver nor their arguments. Two boxes of
// different lengths share no point; the arithmetic methods and Hull need equal
// lengths, and panic otherwise, as an index out of range does.
type Vector[T Number[T]] []T

type (
	// A Box is a box with float64 ends.
	Box = Vector[Interval]
	// A BigBox is a box with ends of any precision.
	BigBox = Vector[Big]
)

func mapped[T, U any](x []T, f func(T) U) []U {
	z := make([]U, len(x))
	for i, side := range x {
		z[i] = f(side)
	}
	return z
}

func (x Vector[T]) zip(y Vector[T], f func(a, b T) T) Vector[T] {
	z := make(Vector[T], max(len(x), len(y)))
	for i := range z {
		z[i] = f(x[i], y[i])
	}
	return z
}

// Interval returns the narrowest Box that contains x.
func (x Vector[T]) Interval() Vector[Interval] { return mapped(x, T.Interval) }

// Big returns the narrowest BigBox of the given precision that contains x.
func (x Vector[T]) Big(prec uint) Vector[Big] {
	return mapped(x, func(side T) Big { return side.Big(prec) })
}

// Center returns the point whose coordinates are the centers of the sides.
func (x Vector[T]) Center() Vector[T] { return mapped(x, T.Center) }

// Add returns the narrowest box that contains every sum of a point of x and one of y.
func (x Vector[T]) Add(y Vector[T]) Vector[T] { return x.zip(y, T.Add) }

// Sub returns the narrowest box that contains every difference.
func (x Vector[T]) Sub(y Vector[T]) Vector[T] { return x.zip(y, T.Sub) }

// Dot encloses the scalar product of every point of x with every point of y.
func (x Vector[T]) Dot(y Vector[T]) (sum T) {
	for i := range max(len(x), len(y)) {
		sum = sum.Add(x[i].Mul(y[i]))
	}
	return sum
}

// Hull returns the narrowest box that contains x and y.
func (x Vector[T]) Hull(y Vector[T]) Vector[T] {
	switch {
	case x.IsEmpty():
		return slices.Clone(y)
	case y.IsEmpty():
		return slices.Clone(x)
	}
	return x.zip(y, T.Hull)
}

// Intersect returns the points that are in both x and y, which must have equal
// lengths.
func (x Vector[T]) Intersect(y Vector[T]) Vector[T] { return x.zip(y, T.Intersect) }

// Widest returns the index of the first side of the greatest width, or -1 if
// every side is empty.
func (x Vector[T]) Widest() int {
	best := -1
	var widest T
	for i, side := range x {
		if w := side.Width().Upper(); !w.IsEmpty() && (best < 0 || !w.Less(widest)) {
			best, widest = i, w
		}
	}
	return best
}

// Bisect cuts side i at its center and returns the two boxes.
func (x Vector[T]) Bisect(i int) (left, right Vector[T]) {
	left, right = slices.Clone(x), slices.Clone(x)
	left[i], right[i] = x[i].Bisect()
	return left, right
}

// IsEmpty reports whether x has no point: whether some side is empty.
func (x Vector[T]) IsEmpty() bool { return slices.ContainsFunc(x, T.IsEmpty) }

// IsBounded reports whether every side has two finite ends.
func (x Vector[T]) IsBounded() bool {
	return !slices.ContainsFunc(x, func(side T) bool { return !side.IsBounded() })
}

// Contains reports whether the point is in x. The answer is exact.
func (x Vector[T]) Contains(point []*big.Rat) bool { return slices.EqualFunc(x, point, T.Contains) }

// Equal reports whether x and y have the same sides.
func (x Vector[T]) Equal(y Vector[T]) bool { return slices.EqualFunc(x, y, T.Equal) }

// Subset reports whether every point of x is in y.
func (x Vector[T]) Subset(y Vector[T]) bool { return x.IsEmpty() || slices.EqualFunc(x, y, T.Subset) }

// Interior reports whether every point of x is in the interior of y.
func (x Vector[T]) Interior(y Vector[T]) bool {
	return x.IsEmpty() || slices.EqualFunc(x, y, T.Interior)
}

// Disjoint reports whether x and y share no point.
func (x Vector[T]) Disjoint(y Vector[T]) bool {
	return !slices.EqualFunc(x, y, func(a, b T) bool { return !a.Disjoint(b) })
}
