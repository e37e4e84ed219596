package interval

import (
	"fmt"
	"math/big"
	"strings"
)

// A ParseError means that a text is not an interval.
type ParseError struct {
	Text   string // the input
	Reason string // what is wrong with it
}

func (e *ParseError) Error() string {
	const shown = 60
	if len(e.Text) > shown {
		return fmt.Sprintf("interval: cannot parse %q...: %s", e.Text[:shown], e.Reason)
	}
	return fmt.Sprintf("interval: cannot parse %q: %s", e.Text, e.Reason)
}

// Parse returns the narrowest Interval that contains the set that text denotes.
// It takes the literals of IEEE 1788, in either case, and a bare number:
//
//	[0.1, 0.2]  [1/3, 0x1.8p0]  [2.5]  2.5
//	[1, inf]  [1, ]  [entire]  [empty]  []
//	3.56?1 (3.55 to 3.57)  3.56? (3.555 to 3.565)  3.56?1u (3.56 to 3.57)  3.56?1e2
//
// Digits are decimal unless they follow "0x": 010 is ten. Any error is a
// [*ParseError].
func Parse(text string) (Interval, error) {
	x, err := ParseBig(text, 53)
	return x.Interval(), err
}

// ParseBig is like [Parse] at the given precision. An end whose decimal exponent
// is in the thousands, and far larger than the text is long, may be one unit in
// the last place wider than the best.
func ParseBig(text string, prec uint) (Big, error) {
	x, reason := parse(asTyped(text), usable(prec))
	if reason != "" {
		return Big{}, &ParseError{text, reason}
	}
	return x.WithPrec(prec), nil
}

// asTyped returns text in lower case, with ASCII for what is pasted from print.
func asTyped(text string) string {
	text = strings.TrimPrefix(strings.ToLower(text), "\ufeff")
	return strings.TrimSpace(strings.NewReplacer("−", "-", "∞", "inf").Replace(text))
}

// precisionOfText returns a precision that keeps every digit of an interval's ends.
func precisionOfText(text string) uint {
	prec := uint(DefaultPrec)
	for end := range strings.SplitSeq(text, ",") {
		prec = max(prec, 4*uint(min(len(end), MaxPrec)))
	}
	return prec
}

// UnmarshalText implements encoding.TextUnmarshaler with [Parse].
func (x *Interval) UnmarshalText(text []byte) error {
	z, err := Parse(string(text))
	if err == nil {
		*x = z
	}
	return err
}

// UnmarshalText implements encoding.TextUnmarshaler with [ParseBig], at the
// precision of x. If that is 0, it takes one that keeps every digit of the text.
func (x *Big) UnmarshalText(text []byte) error {
	prec := x.Prec()
	if prec == 0 {
		prec = precisionOfText(string(text))
	}
	z, err := ParseBig(string(text), prec)
	if err == nil {
		*x = z
	}
	return err
}

func parse(s string, prec uint) (x Big, reason string) {
	inner, open := strings.CutPrefix(s, "[")
	inner, closed := strings.CutSuffix(inner, "]")
	switch inner = strings.TrimSpace(inner); {
	case s == "":
		return x, "there is no text"
	case strings.ContainsAny(s, "\x00\ufffd"):
		return x, "the text is not UTF-8"
	case open != closed:
		return x, "a bracket is missing"
	case open && (inner == "" || inner == "empty"):
		return BigEmpty(), ""
	case open && inner == "entire":
		return BigEntire(), ""
	case !open && strings.Contains(s, "?"):
		return parseUncertain(s, prec)
	}
	first, second, pair := strings.Cut(inner, ",")
	if !pair {
		second = first
	} else if !open {
		return x, "two ends need brackets"
	} else if strings.Contains(second, ",") {
		return x, "more than two ends; the decimal mark is a point"
	}
	// Two numbers that differ do so within these bits, unless an exponent is huge.
	fine := prec + 8*uint(min(len(s), MaxPrec/8)) + guardBits
	lo, reason := parseEnd(first, -1, pair, fine)
	if reason != "" {
		return x, reason
	}
	hi, reason := parseEnd(second, 1, pair, fine)
	if reason != "" {
		return x, reason
	}
	if lo.lo.Cmp(hi.hi) > 0 {
		return x, "the lower end is above the upper"
	}
	return Big{lo: lo.lo, hi: hi.hi}, ""
}

// parseEnd encloses the lower (side -1) or upper (+1) end, which may be infinite
// if it is one of a pair.
func parseEnd(s string, side int, pair bool, prec uint) (x Big, reason string) {
	s = strings.TrimSpace(s)
	sign, body := cutSign(s)
	if body == "inf" || body == "infinity" || s == "" && pair {
		if !pair || s != "" && sign != side {
			return x, "an infinity is not a member of any interval"
		}
		return BigEntire(), ""
	}
	if x, reason = parseMagnitude(body, prec); sign < 0 {
		x = x.Neg()
	}
	return x, reason
}

const notANumber = "an end is not a decimal, a fraction or a hexadecimal number"

func parseMagnitude(s string, prec uint) (x Big, reason string) {
	if top, bottom, ok := strings.Cut(s, "/"); ok {
		p, q := parseDigits(top, 10), parseDigits(bottom, 10)
		switch {
		case p == nil || q == nil:
			return x, notANumber
		case q.Sign() == 0:
			return x, "a denominator is zero"
		}
		return BigFromInt(p, prec).Div(BigFromInt(q, prec)), ""
	}
	base, marker := 10, "e"
	if rest, ok := strings.CutPrefix(s, "0x"); ok {
		s, base, marker = rest, 16, "p"
	}
	s, exp, ok := cutExponent(s, marker)
	m, places := parseMantissa(s, base)
	switch {
	case !ok || m == nil:
		return x, notANumber
	case base == 16:
		return BigFromInt(m, prec).ldexp(exp - 4*places), ""
	}
	return fromDecimal(m, exp-places, prec), ""
}

// fromDecimal encloses m * 10^exp, with an exact power if that is affordable.
func fromDecimal(m *big.Int, exp int64, prec uint) Big {
	if size := max(exp, -exp); size < 2000 {
		prec += 3 * uint(size)
	}
	return BigFromInt(m, prec).timesPow10(exp)
}

// parseUncertain reads m?r, with an optional direction and exponent.
func parseUncertain(s string, prec uint) (x Big, reason string) {
	s, exp, ok := cutExponent(s, "e")
	center, radius, _ := strings.Cut(s, "?")
	sign, center := cutSign(center)
	m, places := parseMantissa(center, 10)
	radius, up := strings.CutSuffix(radius, "u")
	down := false
	if !up {
		radius, down = strings.CutSuffix(radius, "d")
	}
	r := big.NewInt(5) // in tenths of the last place
	if radius != "" && radius != "?" {
		r = parseDigits(radius+"0", 10)
	}
	if !ok || m == nil || r == nil {
		return x, "not of the form 3.56?1"
	}
	m.Mul(m, big.NewInt(10*int64(sign)))
	prec += 4*uint(min(len(s), MaxPrec/4)) + guardBits
	end := func(side int64, stay bool) Big {
		switch {
		case stay:
			side = 0
		case radius == "?":
			return BigEntire()
		}
		n := big.NewInt(side)
		return fromDecimal(n.Add(m, n.Mul(n, r)), exp-places-1, prec)
	}
	return Big{lo: end(-1, up).lo, hi: end(1, down).hi}, ""
}

func cutSign(s string) (sign int, rest string) {
	if rest, ok := strings.CutPrefix(s, "-"); ok {
		return -1, rest
	}
	return 1, strings.TrimPrefix(s, "+")
}

// cutExponent splits off an exponent, and lowers one that is absurdly large.
func cutExponent(s, marker string) (rest string, exp int64, ok bool) {
	rest, tail, found := strings.Cut(s, marker)
	if !found {
		return s, 0, true
	}
	sign, tail := cutSign(tail)
	for _, c := range tail {
		if c < '0' || c > '9' {
			return rest, 0, false
		}
		exp = min(10*exp+int64(c-'0'), 1<<40)
	}
	return rest, int64(sign) * exp, tail != ""
}

// parseMantissa returns the digits of s, or nil, and how many follow the point.
func parseMantissa(s string, base int) (m *big.Int, places int64) {
	whole, fraction, _ := strings.Cut(s, ".")
	return parseDigits(whole+fraction, base), int64(len(fraction))
}

// parseDigits returns the value of s if that is nothing but digits, or nil.
func parseDigits(s string, base int) *big.Int {
	if s == "" || strings.Trim(s, "0123456789abcdef"[:base]) != "" {
		return nil
	}
	if half := len(s) / 2; half > 1000 { // SetString takes quadratic time
		high := parseDigits(s[:len(s)-half], base)
		scale := new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(half)), nil)
		return high.Add(high.Mul(high, scale), parseDigits(s[len(s)-half:], base))
	}
	n, _ := new(big.Int).SetString(s, base)
	return n
}
