package interval

import (
	"fmt"
	"math"
	"strings"

	"github.com/rootbox/rootbox/interval/internal/dyadic"
)

// String returns x as "[lo, hi]", "[empty]" or "[entire]". Each end is the
// shortest decimal that lies outwards of it by at most half a unit in its last
// place, so the text always denotes a superset of x.
func (x Interval) String() string { return x.Big(53).String() }

// String is like [Interval.String].
func (x Big) String() string { return x.text('g', -1, "") }

// Format implements fmt.Formatter. It takes the verbs %e, %f, %g, %x, their
// capitals, %s and %v, and the flags '+' and ' '. A precision applies to each end
// and rounds it outwards; a width applies to the whole. Without a precision, %x
// is exact and the others have the digits of String.
func (x Interval) Format(s fmt.State, verb rune) { x.Big(53).Format(s, verb) }

// Format is like [Interval.Format].
func (x Big) Format(s fmt.State, verb rune) {
	digits, ok := s.Precision()
	if !ok {
		digits = -1
	}
	plus := ""
	if s.Flag('+') && verb != 'v' {
		plus = "+"
	} else if s.Flag(' ') {
		plus = " "
	}
	var text string
	switch verb {
	case 'e', 'f', 'g', 'x':
		text = x.text(verb, digits, plus)
	case 'E', 'F', 'G', 'X':
		text = strings.ToUpper(x.text(verb-'A'+'a', digits, plus))
	case 's', 'v':
		text = x.text('g', digits, plus)
	default:
		text = fmt.Sprintf("%%!%c(interval=%s)", verb, x.String())
	}
	width, _ := s.Width()
	if s.Flag('-') {
		width = -width
	}
	fmt.Fprintf(s, "%*s", width, text)
}

// MarshalText implements encoding.TextMarshaler, and so makes x a string in
// JSON. It loses nothing: an end that is not a short decimal is hexadecimal.
func (x Interval) MarshalText() ([]byte, error) { return x.Big(53).MarshalText() }

// MarshalText is like [Interval.MarshalText]. It keeps the set, not the precision.
func (x Big) MarshalText() ([]byte, error) {
	return []byte(x.brackets("", func(a dyadic.Float, _ dyadic.Mode) string {
		if e := a.Exp(); a.Sign() == 0 || e > -64 && e < 64 {
			if d := toDecimal(a, 17, dyadic.Down); d == toDecimal(a, 17, dyadic.Up) {
				return d.general(21)
			}
		}
		return hexadecimal(a, -1, dyadic.Down)
	})), nil
}

// brackets writes x, given a way to write a magnitude rounded in a direction.
func (x Big) brackets(plus string, magnitude func(dyadic.Float, dyadic.Mode) string) string {
	switch {
	case x.IsEmpty():
		return "[empty]"
	case x.IsEntire():
		return "[entire]"
	}
	end := func(a dyadic.Float, mode dyadic.Mode) string {
		sign := plus
		if a.Sign() < 0 {
			sign, mode = "-", -mode
		}
		if a.IsInf() {
			return sign + "inf"
		}
		return sign + magnitude(a.Abs(), mode)
	}
	return "[" + end(x.lo, dyadic.Down) + ", " + end(x.hi, dyadic.Up) + "]"
}

func (x Big) text(verb rune, digits int, plus string) string {
	// Numbers further from 1 than this get an exponent even under %f.
	const fixedBits = 1 << 16
	return x.brackets(plus, func(a dyadic.Float, mode dyadic.Mode) string {
		if verb == 'x' {
			return hexadecimal(a, digits, mode)
		}
		fixed := verb == 'f' && a.Exp() < fixedBits && (a.Exp() > -fixedBits || a.Sign() == 0 || digits >= 0)
		switch {
		case digits < 0:
			d := shortest(a, x.bits(), mode)
			if verb == 'g' {
				return d.general(21)
			} else if fixed {
				return d.fixed(0)
			}
			return d.scientific(0)
		case verb == 'g':
			return toDecimal(a, max(digits, 1), mode).general(int64(max(digits, 1)))
		case fixed:
			return scaledDecimal(a, int64(digits), mode).fixed(digits)
		}
		return toDecimal(a, digits+1, mode).scientific(digits)
	})
}

// hexadecimal writes a >= 0 with the given number of digits after the point, or
// with all of them if that is negative.
func hexadecimal(a dyadic.Float, digits int, mode dyadic.Mode) string {
	if digits >= 0 {
		if a = a.Round(uint(4*digits+1), mode); a.IsInf() {
			return "inf"
		}
	}
	return a.Big(1).Text('x', digits)
}

// A decimal is the number 0.digits * 10^point. The digits neither start nor end
// with 0. The zero value is 0.
type decimal struct {
	digits string
	point  int64
}

// timesPow10 encloses x * 10^n. It takes the powers of 2 and 5 apart, so that no
// step overflows if the result does not, and is exact if the precision allows.
func (x Big) timesPow10(n int64) Big {
	const limit = math.MaxInt32 // far beyond the exponent range
	n = max(-limit, min(limit, n))
	power := x.ConstInt(5).Pown(int(max(n, -n)))
	if n < 0 {
		return x.Div(power).ldexp(n)
	}
	return x.Mul(power).ldexp(n)
}

// scaledDecimal rounds a >= 0 to a multiple of 10^-places.
func scaledDecimal(a dyadic.Float, places int64, mode dyadic.Mode) decimal {
	// A decimal that equals a has an exponent that these bits can hold exactly.
	whole := max(0, a.Exp()+int64(float64(places)*math.Log2(10)))
	z := Big{}.around(a, a.MinPrec()+uint(whole)+guardBits).timesPow10(places)
	end := z.lo
	if mode == dyadic.Up {
		end = z.hi
	}
	if end = end.RoundInt(mode); end.Sign() == 0 {
		return decimal{}
	}
	digits := end.Fixed(0).String()
	return decimal{strings.TrimRight(digits, "0"), int64(len(digits)) - places}
}

// toDecimal rounds a >= 0 to n >= 1 significant digits.
func toDecimal(a dyadic.Float, n int, mode dyadic.Mode) decimal {
	if a.Sign() == 0 {
		return decimal{}
	}
	point := int64(math.Floor(float64(a.Exp()-1) * math.Log10(2))) // at most the true one
	return scaledDecimal(a, int64(n)-point, mode).round(n, mode)
}

// round cuts d to n >= 1 digits.
func (d decimal) round(n int, mode dyadic.Mode) decimal {
	if len(d.digits) <= n {
		return d
	}
	if mode == dyadic.Down {
		return decimal{strings.TrimRight(d.digits[:n], "0"), d.point}
	}
	head := []byte(strings.TrimRight(d.digits[:n], "9"))
	if len(head) == 0 {
		return decimal{"1", d.point + 1}
	}
	head[len(head)-1]++
	return decimal{string(head), d.point}
}

// shortest returns the decimal of the fewest digits that lies from a >= 0, in the
// direction given, by at most half a unit in the last of prec places.
func shortest(a dyadic.Float, prec uint, mode dyadic.Mode) decimal {
	if a.Sign() == 0 {
		return decimal{}
	}
	all := int(float64(prec+2)*math.Log10(2)) + 2
	half := dyadic.FromInt64(int64(mode)).Ldexp(a.Exp()-int64(prec)-1, 1, -mode)
	d, limit := toDecimal(a, all, mode), toDecimal(dyadic.Add(a, half, prec+2, -mode), all, -mode)
	n := 0
	for d.point == limit.point && n < min(len(d.digits), len(limit.digits)) && d.digits[n] == limit.digits[n] {
		n++
	}
	// Cutting at the first digit that differs stays between the two. Cutting
	// before it does so only by landing on the limit.
	if n > 0 && d.round(n, mode) == limit {
		return limit
	}
	return d.round(n+1, mode)
}

// padded returns the digits of d followed by zeros, n at least in all.
func (d decimal) padded(n int) string { return d.digits + strings.Repeat("0", max(0, n-len(d.digits))) }

// scientific and fixed write d with at least the given number of places.
func (d decimal) scientific(places int) string {
	s, e := d.padded(places+1), d.point-bit(d.digits != "")
	if len(s) > 1 {
		s = s[:1] + "." + s[1:]
	}
	return fmt.Sprintf("%se%+03d", s, e)
}

func (d decimal) fixed(places int) string {
	point := int(d.point)
	if point < 1 {
		d.digits, point = strings.Repeat("0", 1-point)+d.digits, 1
	}
	s := d.padded(point + places)
	if len(s) == point {
		return s
	}
	return s[:point] + "." + s[point:]
}

// general chooses as %g does: an exponent if it is below -4, or limit or more.
func (d decimal) general(limit int64) string {
	if e := d.point - 1; e < -4 || e >= limit {
		return d.scientific(0)
	}
	return d.fixed(0)
}
