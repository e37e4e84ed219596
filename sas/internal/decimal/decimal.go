// Package decimal writes intervals with rational ends for people. Whatever it
// writes is true of every point of the interval.
package decimal

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	fewestDigits = 3 // an interval with fewer shared digits is written by its ends
	mostLost     = 3 // how many digits a carry may cost before a radius is clearer
)

// Coordinate returns what follows the name of a number that lies in [lo, hi]:
// "= 1/3", "= 1.4142...", "= 0.3 +/- 2e-17" or "in [1.2, 1.5]". A nil end stands
// for no bound.
func Coordinate(lo, hi *big.Rat) string {
	if lo == nil || hi == nil || lo.Cmp(hi) > 0 {
		return "in " + Outward(lo, hi)
	}
	if lo.Cmp(hi) == 0 {
		return "= " + lo.RatString()
	}
	unit := magnitude(new(big.Rat).Sub(hi, lo))
	a, b := floor(new(big.Rat).Abs(lo), unit).String(), floor(new(big.Rat).Abs(hi), unit).String()
	shared := 0
	for lo.Sign() == hi.Sign() && len(a) == len(b) && shared < len(a) && a[shared] == b[shared] {
		shared++
	}
	if shared >= fewestDigits && len(a)-shared <= mostLost {
		return "= " + format(lo.Sign() < 0, a[:shared], unit+len(a)-shared, "...")
	}
	if max(len(a), len(b)) <= fewestDigits+mostLost && (unit > -7 || lo.Sign() == hi.Sign()) {
		return "in " + Outward(lo, hi)
	}
	// The interval holds a short decimal, and is less than 10 units wide.
	center := floor(hi, unit+1)
	low, high, c := floor(lo, unit), ceil(hi, unit), new(big.Int).Mul(center, big.NewInt(10))
	radius := max(low.Sub(c, low).Int64(), high.Sub(high, c).Int64())
	return "= " + exact(center, unit+1) + " +/- " + exact(big.NewInt(radius), unit)
}

// Outward returns "[a, b]" for short decimals a <= lo and b >= hi.
func Outward(lo, hi *big.Rat) string {
	if lo != nil && hi != nil && lo.Cmp(hi) == 0 {
		return "[" + lo.RatString() + ", " + lo.RatString() + "]"
	}
	end := func(x *big.Rat, round func(*big.Rat, int) *big.Int, infinity string) string {
		if x == nil {
			return infinity
		}
		unit := magnitude(x)
		if lo != nil && hi != nil {
			unit = min(unit, magnitude(new(big.Rat).Sub(hi, lo)))
		}
		return exact(round(x, unit-2), unit-2)
	}
	return "[" + end(lo, floor, "-inf") + ", " + end(hi, ceil, "inf") + "]"
}

// magnitude returns the k with 10^k <= |x| < 10^(k+1), or 0 for 0.
func magnitude(x *big.Rat) int {
	if x.Sign() == 0 {
		return 0
	}
	k := int(math.Floor(float64(x.Num().BitLen()-x.Denom().BitLen())*(math.Ln2/math.Ln10))) - 2
	return k + len(floor(new(big.Rat).Abs(x), k).String()) - 1
}

// floor returns x/10^unit, rounded down.
func floor(x *big.Rat, unit int) *big.Int {
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(unit, -unit))), nil)
	if unit < 0 {
		return scale.Div(scale.Mul(scale, x.Num()), x.Denom())
	}
	return new(big.Int).Div(x.Num(), scale.Mul(scale, x.Denom()))
}

// ceil returns x/10^unit, rounded up.
func ceil(x *big.Rat, unit int) *big.Int {
	n := floor(new(big.Rat).Neg(x), unit)
	return n.Neg(n)
}

// exact writes n*10^unit.
func exact(n *big.Int, unit int) string {
	if n.Sign() == 0 {
		return "0"
	}
	all := new(big.Int).Abs(n).String()
	digits := strings.TrimRight(all, "0")
	if unit += len(all) - len(digits); unit > 0 && unit < 6 {
		digits, unit = digits+strings.Repeat("0", unit), 0
	}
	return format(n.Sign() < 0, digits, unit, "")
}

// format writes digits*10^unit, with more right after the last digit.
func format(negative bool, digits string, unit int, more string) string {
	sign := ""
	if negative {
		sign = "-"
	}
	switch point := len(digits) + unit; {
	case unit == 0 && more == "":
		return sign + digits
	case unit < 0 && point > 0:
		return sign + digits[:point] + "." + digits[point:] + more
	case unit < 0 && point > -4:
		return sign + "0." + strings.Repeat("0", -point) + digits + more
	default:
		return sign + strings.TrimSuffix(digits[:1]+"."+digits[1:], ".") + more + "e" + strconv.Itoa(point-1)
	}
}
