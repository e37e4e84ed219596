package poly

import "math/big"

// An Arithmetic computes with numbers of type T. None of its methods may change
// its arguments. If it also has a method Pown(x T, n int) T, [Eval] takes
// powers with that, which keeps intervals narrower.
type Arithmetic[T any] interface {
	// Const returns c as a T. It may keep c.
	Const(c *big.Rat) T
	Add(x, y T) T
	Mul(x, y T) T
}

// Eval returns the value of p at a point, which has one coordinate for each
// variable of p's ring. It uses Horner's rule, one variable after another, and
// computes the powers of the last only once.
func Eval[T any](p Poly, arith Arithmetic[T], point []T) (T, error) {
	var none T
	switch {
	case p.err != nil:
		return none, p.err
	case len(point) != p.ring.Len():
		return none, &LengthError{Got: len(point), Want: p.ring.Len()}
	case len(p.coef) == 0:
		return arith.Const(new(big.Rat)), nil
	}
	h := horner[T]{p: p, arith: arith, point: point}
	if a, ok := arith.(interface{ Pown(x T, n int) T }); ok {
		h.pown = a.Pown
	} else {
		h.pown = func(x T, n int) T { return power(x, n, arith.Mul) }
	}
	return h.eval(0, len(p.coef), 0), nil
}

type horner[T any] struct {
	p      Poly
	arith  Arithmetic[T]
	pown   func(x T, n int) T
	point  []T
	powers map[int]T // of the last variable
}

// eval sums the terms from lo to hi, which agree in their first few powers, without
// those powers.
func (h *horner[T]) eval(lo, hi, shared int) T {
	if len(h.p.monos[lo]) == shared {
		return h.coefficient(lo)
	}
	j := h.p.monos[lo][shared].variable() // the first term has the earliest variable
	if j > 0 && j == len(h.point)-1 {
		return h.evalLast(lo, hi, shared)
	}
	var sum T
	for start := lo; start < hi; {
		k, end, inner := h.exponent(start, shared, j), hi, shared
		if k > 0 {
			end, inner = start+1, shared+1
		}
		for end < hi && h.exponent(end, shared, j) == k {
			end++
		}
		if value := h.eval(start, end, inner); start == lo {
			sum = value
		} else {
			sum = h.arith.Add(sum, value)
		}
		if end < hi {
			k -= h.exponent(end, shared, j)
		}
		switch {
		case k == 1:
			sum = h.arith.Mul(sum, h.point[j])
		case k > 1:
			sum = h.arith.Mul(sum, h.pown(h.point[j], int(k)))
		}
		start = end
	}
	return sum
}

// exponent returns that of the j-th variable in the i-th term, where it can only
// follow the shared powers directly.
func (h *horner[T]) exponent(i, shared, j int) uint32 {
	if m := h.p.monos[i]; shared < len(m) && m[shared].variable() == j {
		return m[shared].exponent()
	}
	return 0
}

func (h *horner[T]) coefficient(i int) T {
	return h.arith.Const(setRatio(new(big.Rat), h.p.coef[i], h.p.den))
}

// evalLast is eval for the last variable. Each term costs a product with a
// coefficient, which at high precision is far shorter than the other factor.
func (h *horner[T]) evalLast(lo, hi, shared int) (sum T) {
	for i := lo; i < hi; i++ {
		term := h.coefficient(i)
		if k := int(h.exponent(i, shared, len(h.point)-1)); k > 0 {
			term = h.arith.Mul(term, h.lastPower(k))
		}
		if i > lo {
			term = h.arith.Add(sum, term)
		}
		sum = term
	}
	return sum
}

func (h *horner[T]) lastPower(k int) T {
	x := h.point[len(h.point)-1]
	if k == 1 {
		return x
	}
	if h.powers == nil {
		h.powers = make(map[int]T)
	}
	if _, known := h.powers[k]; !known && k%2 == 0 {
		h.powers[k] = h.pown(h.lastPower(k/2), 2)
	} else if !known {
		h.powers[k] = h.arith.Mul(h.lastPower(k-1), x)
	}
	return h.powers[k]
}

// At returns the value of p at a rational point, which has one coordinate for
// each variable of p's ring. A nil coordinate is zero.
func (p Poly) At(point ...*big.Rat) (*big.Rat, error) {
	var base *big.Int
	for _, x := range point {
		if x != nil && !x.IsInt() {
			base = lcm(base, x.Denom())
		}
	}
	coords := make([]overPower, len(point))
	for i, x := range point {
		switch {
		case x == nil:
			coords[i].num = new(big.Int)
		case x.IsInt():
			coords[i].num = x.Num()
		default:
			coords[i] = overPower{num: times(x.Num(), cofactor(base, x.Denom())), den: base, k: 1}
		}
	}
	den := p.den
	p.den = nil
	value, err := Eval(p, overPowers{}, coords)
	if err != nil {
		return nil, err
	}
	return setRatio(new(big.Rat), value.num, times(value.den, den)), nil
}

// An overPower is num/den, where den is the k-th power of one common denominator,
// or nil for 1. Sums of these need no gcd.
type overPower struct {
	num, den *big.Int
	k        int64
}

// overPowers is the arithmetic of those, for constants that are integers.
type overPowers struct{}

func (overPowers) Const(c *big.Rat) overPower { return overPower{num: c.Num()} }

func (overPowers) Add(x, y overPower) overPower {
	if x.k < y.k {
		x, y = y, x
	}
	x.num = new(big.Int).Add(x.num, times(y.num, cofactor(x.den, y.den)))
	return x
}

func (overPowers) Mul(x, y overPower) overPower {
	return overPower{num: times(x.num, y.num), den: times(x.den, y.den), k: x.k + y.k}
}
