package interval

import "math"

// This file is the one home of directed rounding in float64. Go rounds to the
// nearest only, so each function finds the sign of that rounding's error
// exactly and steps to the neighbour if it must. Every product whose rounding
// matters is written float64(a*b), which stops the compiler from fusing it.

const (
	// The error of a product of at least this size is itself a float64.
	safeProduct = 0x1p-960
	tiniest     = math.SmallestNonzeroFloat64
)

func posInf() float64 { return math.Float64frombits(0x7ff << 52) }
func negInf() float64 { return math.Float64frombits(0xfff << 52) }

// bit compiles to a flag move. Half of all roundings go each way, so a branch
// on them would be mispredicted half of the time.
func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// step returns the float64 that is n places above x, for n of -1, 0 or 1. The
// step must not cross from one zero to the other.
func step(x float64, n int64) float64 {
	b := int64(math.Float64bits(x))
	return math.Float64frombits(uint64(b + n*(b>>63|1)))
}

// addDown returns a+b rounded down. With s the nearest sum, one of s-a and s-b
// is exact (Dekker), and by monotonicity the other never errs to the wrong
// side. An overflow to +Inf steps back to the largest finite number.
func addDown(a, b float64) float64 {
	s := a + b
	return step(s, -(bit(s-a > b) | bit(s-b > a)))
}

func addUp(a, b float64) float64 {
	s := a + b
	return step(s, bit(s-a < b)|bit(s-b < a))
}

// mulPair returns a*b rounded down and c*d rounded up. Zero times an infinity
// is zero.
func mulPair(a, b, c, d float64) Interval {
	p, q := float64(a*b), float64(c*d)
	if math.Abs(p) >= safeProduct && math.Abs(q) >= safeProduct {
		return Interval{step(p, -bit(math.FMA(a, b, -p) < 0)), step(q, bit(math.FMA(c, d, -q) > 0))}
	}
	return Interval{-mulUp(-a, b), mulUp(c, d)}
}

func mulUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	p := float64(a * b)
	if math.Abs(p) >= safeProduct {
		return step(p, bit(math.FMA(a, b, -p) > 0))
	}
	// Neither factor is above 2^114, so both can be scaled clear of underflow.
	const s = 0x1p600
	return step(p, bit(math.FMA(a*s, b*s, -float64(p*s)*s) > 0))
}

// divUp returns a/b rounded up, for b >= 0. A number other than zero, divided
// by zero, is the infinity of its sign.
func divUp(a, b float64) float64 {
	q := a / math.Abs(b)
	scaled := q
	if math.Abs(a) < safeProduct {
		a, scaled = a*0x1p200, q*0x1p200
	}
	return step(q, bit(math.FMA(-scaled, b, a) > 0))
}

func divDown(a, b float64) float64 { return -divUp(-a, b) }

// sqrtPoint encloses the square root of a >= 0.
func sqrtPoint(a float64) Interval {
	r := math.Sqrt(a)
	scaled := r
	if a < safeProduct {
		a, scaled = a*0x1p200, r*0x1p100
	}
	e := math.FMA(-scaled, scaled, a)
	return Interval{step(r, -bit(e < 0)), step(r, bit(e > 0))}
}

// fmaUp returns a*b + c rounded up, for c > -Inf. Zero times an infinity is zero.
func fmaUp(a, b, c float64) float64 {
	const large = 0x1p1000
	switch {
	case a == 0 || b == 0 || math.IsInf(c, 0):
		return c
	case math.IsInf(a, 0) || math.IsInf(b, 0):
		return a * b
	}
	p := twoProduct(a, b)
	if m := math.Abs(p.hi); m < safeProduct || m > large || math.Abs(c) > large {
		return Point(a).Big(53).FMA(Point(b).Big(53), Point(c).Big(53)).Interval().hi
	}
	// The exact error of a fused multiply-add, after Boldo and Muller.
	r := math.FMA(a, b, c)
	low := twoSum(c, p.lo)
	high := twoSum(p.hi, low.hi)
	return step(r, bit((high.hi-r)+high.lo+low.lo > 0))
}

// ldexpUp returns a * 2^n rounded up.
func ldexpUp(a float64, n int) float64 {
	n = max(-2200, min(2200, n))
	for ; n > 1000; n -= 1000 {
		a = mulUp(a, 0x1p1000)
	}
	for ; n < -1000; n += 1000 {
		a = mulUp(a, 0x1p-1000)
	}
	return mulUp(a, pow2(n))
}

// pow2 returns 2^n for n from -1022 to 1023.
func pow2(n int) float64 { return math.Float64frombits(uint64(n+1023) << 52) }
