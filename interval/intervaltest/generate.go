// Package intervaltest checks interval code with random properties.
//
// [CheckEnclosure] tests in one call that an interval function contains the
// values of the point function that it stands for, [CheckTightness] and
// [CheckRange] that it contains little else, and [CheckMonotone] that a narrower
// argument gives a narrower result. [FindMiss] returns a counterexample instead of
// failing a test.
//
// The generators behind them seek the edges: zeros, subnormal and huge numbers,
// neighbouring floats, multiples of π/2, points, half-lines and the empty set. They
// shrink towards small integers.
//
// The package links pgregory.net/rapid and github.com/google/go-cmp, so import
// it from tests only.
package intervaltest

import (
	"math"
	"math/big"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

// Floats generates finite float64 values.
func Floats() *rapid.Generator[float64] {
	edges := []float64{
		0, 1, 0x1p-1022, math.SmallestNonzeroFloat64, math.MaxFloat64, 0x1p53, 0x1p-53, 0x1p-27, 0x1p512, 0x1p-537,
		1024 * math.Ln2, 1074 * math.Ln2, // where exp leaves the range
	}
	return rapid.Custom(func(t *rapid.T) (f float64) {
		switch rapid.IntRange(0, 7).Draw(t, "kind") {
		case 0:
			return float64(rapid.IntRange(-10, 10).Draw(t, "integer"))
		case 1:
			f = float64(rapid.IntRange(0, 1000).Draw(t, "tenths")) / 10
		case 2, 3:
			f = math.Ldexp(mantissa(t), rapid.IntRange(-10, 10).Draw(t, "exponent"))
		case 4:
			f = math.Ldexp(mantissa(t), rapid.IntRange(-70, 70).Draw(t, "exponent"))
		case 5:
			f = math.Ldexp(mantissa(t), int(scramble(t)%2098)-1074)
		case 6:
			f = float64(rapid.IntRange(0, 1<<30).Draw(t, "quarter turns")) * (math.Pi / 2)
		default:
			f = edges[scramble(t)%uint64(len(edges))]
		}
		f = nudge(f, rapid.IntRange(-2, 2).Draw(t, "ulps"))
		if rapid.Bool().Draw(t, "negative") {
			return -f
		}
		return f
	})
}

// scramble draws 64 bits that look uniform, where rapid itself favours small
// numbers, and that still shrink to zero.
func scramble(t *rapid.T) uint64 {
	u := rapid.Uint64().Draw(t, "bits") * 0x9e3779b97f4a7c15
	return u ^ u>>32
}

func mantissa(t *rapid.T) float64 { return 1 + float64(scramble(t)>>12)*0x1p-52 }

// nudge moves f by n floats, without leaving the finite ones.
func nudge(f float64, n int) float64 {
	for range max(n, -n) {
		f = math.Nextafter(f, math.Copysign(math.MaxFloat64, float64(n)))
	}
	return f
}

// Bounded generates intervals that are neither empty nor unbounded.
func Bounded() *rapid.Generator[interval.Interval] {
	return rapid.Custom(func(t *rapid.T) interval.Interval {
		a := Floats().Draw(t, "end")
		b := a
		switch rapid.IntRange(0, 4).Draw(t, "shape") {
		case 1, 2:
			b = Floats().Draw(t, "other end")
		case 3:
			b = nudge(a, rapid.IntRange(1, 4).Draw(t, "ulps"))
		case 4:
			b += math.Ldexp(mantissa(t), rapid.IntRange(-20, 2).Draw(t, "width"))
		}
		return interval.Between(a, b)
	})
}

// Intervals generates intervals of every kind, the empty set included.
func Intervals() *rapid.Generator[interval.Interval] {
	return rapid.Custom(func(t *rapid.T) interval.Interval {
		x := Bounded().Draw(t, "bounded")
		switch scramble(t) % 24 {
		case 1, 2:
			return x.Hull(interval.Point(math.Inf(1)))
		case 3, 4:
			return x.Hull(interval.Point(math.Inf(-1)))
		case 5:
			return interval.Entire()
		case 6:
			return interval.Empty()
		}
		return x
	})
}

// Bigs generates intervals of every kind at the given precision. Their ends use
// all of their bits, and favour long runs of zeros and of ones.
func Bigs(prec uint) *rapid.Generator[interval.Big] {
	return rapid.Custom(func(t *rapid.T) interval.Big {
		x := Intervals().Draw(t, "rough").Big(prec)
		if !x.IsBounded() {
			return x
		}
		return stir(t, x.Lower()).Hull(stir(t, x.Upper()))
	})
}

// stir changes the bits of the point a from some place on.
func stir[T interval.Number[T]](t *rapid.T, a T) T {
	prec := int(a.Prec())
	if prec <= 53 || !rapid.Bool().Draw(t, "stir") {
		return a
	}
	// Most odd divisors fill every lower bit; 1 leaves a run of zeros or ones.
	change := a.Const(big.NewRat(int64(rapid.IntRange(-3, 3).Draw(t, "by")), 2*int64(scramble(t)%50)+1))
	return a.Add(a.Mul(change).Ldexp(-2 - int(scramble(t)%uint64(prec)))).Lower()
}

// Within generates subsets of domain at its precision, none of them empty unless
// domain is.
func Within[T interval.Number[T]](domain T) *rapid.Generator[T] {
	return rapid.Custom(func(t *rapid.T) T {
		x := domain.ConstBig(Intervals().Draw(t, "wish").Big(53))
		if x.IsBounded() {
			x = stir(t, x.Lower()).Hull(stir(t, x.Upper()))
		}
		if x = x.Intersect(domain); !x.IsEmpty() || domain.IsEmpty() {
			return x
		}
		member := func() T { return domain.Const(Members(domain).Draw(t, "end")).Intersect(domain) }
		return member().Hull(member())
	})
}

// Boxes generates boxes within domain, side by side as [Within] does.
func Boxes[T interval.Number[T]](domain interval.Vector[T]) *rapid.Generator[interval.Vector[T]] {
	return rapid.Custom(func(t *rapid.T) interval.Vector[T] { return drawEach(t, domain, Within[T]) })
}

func drawEach[T, U any](t *rapid.T, sides []T, generator func(T) *rapid.Generator[U]) []U {
	rapid.Bool().Draw(t, "unused") // rapid demands a draw even where there is no side
	z := make([]U, len(sides))
	for i, side := range sides {
		z[i] = generator(side).Draw(t, "side")
	}
	return z
}

// Members generates members of x: its ends, zero, numbers next to an end and
// numbers that no float equals. For an empty x it makes rapid skip the case.
func Members[T interval.Number[T]](x T) *rapid.Generator[*big.Rat] {
	return rapid.Custom(func(t *rapid.T) *big.Rat {
		kind := rapid.IntRange(0, 5).Draw(t, "kind")
		if x.IsEmpty() {
			t.Skip("the empty set has no member")
		}
		lo, hi := ends(x)
		beyond := func(from *big.Rat, sign float64) *big.Rat {
			r := new(big.Rat).SetFloat64(math.Copysign(Floats().Draw(t, "reach"), sign))
			return r.Add(r, from)
		}
		switch {
		case lo == nil && hi == nil:
			lo, hi = beyond(new(big.Rat), -1), beyond(new(big.Rat), 1)
		case lo == nil:
			lo = beyond(hi, -1)
		case hi == nil:
			hi = beyond(lo, 1)
		}
		fraction := big.NewRat(1, 2)
		switch kind {
		case 0:
			return lo
		case 1:
			return hi
		case 2:
			if x.ContainsZero() {
				return new(big.Rat)
			}
		case 3:
			if r := new(big.Rat).SetFloat64(Floats().Draw(t, "special")); x.Contains(r) {
				return r
			}
		case 4:
			fraction.SetFloat64(math.Ldexp(1, -1-int(scramble(t)%120)))
			if rapid.Bool().Draw(t, "from above") {
				lo, hi = hi, lo
			}
		default:
			fraction.SetFrac64(int64(scramble(t)%999_983), 999_983)
		}
		return hi.Sub(hi, lo).Mul(hi, fraction).Add(hi, lo)
	})
}

// Points generates points of box, coordinate by coordinate as [Members] does.
func Points[T interval.Number[T]](box interval.Vector[T]) *rapid.Generator[[]*big.Rat] {
	return rapid.Custom(func(t *rapid.T) []*big.Rat { return drawEach(t, box, Members[T]) })
}
