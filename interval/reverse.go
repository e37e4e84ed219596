package interval

// The reverse operations of IEEE 1788. Each takes what is known of a result, c,
// and of an argument, x, and keeps the part of x that can give such a result. It
// loses no member that does. For no knowledge of x, pass the whole line.

// SqrRev returns the narrowest interval around the members of x whose square is in c.
func SqrRev[T Number[T]](c, x T) T { return AbsRev(c.Sqrt(), x) }

// AbsRev returns the narrowest interval around the members of x whose absolute
// value is in c.
func AbsRev[T Number[T]](c, x T) T {
	c = nonNegativePart(c)
	return x.Intersect(c).Hull(x.Intersect(c.Neg()))
}

// PownRev encloses the members a of x with a^n in c, as tightly as Rootn does.
func PownRev[T Number[T]](c, x T, n int) T {
	switch {
	case n == 0 && holdsOne(c):
		return x
	case n == 0:
		return x.ConstEmpty()
	case n > 0 && n%2 == 0:
		return AbsRev(c.Rootn(n), x)
	case n > 0:
		return x.Intersect(c.Rootn(n))
	}
	positive := nonNegativePart(c).Rootn(n)
	negative := positive.Neg()
	if n%2 != 0 {
		negative = nonNegativePart(c.Neg()).Rootn(n).Neg()
	}
	return unlessZero(x.Intersect(positive)).Hull(unlessZero(x.Intersect(negative)))
}

// CoshRev encloses the members of x whose hyperbolic cosine is in c, as tightly
// as Acosh does.
func CoshRev[T Number[T]](c, x T) T { return AbsRev(c.Acosh(), x) }

// SinRev encloses the members of x whose sine is in c. An end is a few units in
// the last place from the best.
func SinRev[T Number[T]](c, x T) T {
	angles := c.Asin()
	return periodic(angles, 0, 2, x).Hull(periodic(angles.Neg(), 1, 2, x))
}

// CosRev is [SinRev] for the cosine.
func CosRev[T Number[T]](c, x T) T {
	angles := c.Acos()
	return periodic(angles, 0, 2, x).Hull(periodic(angles.Neg(), 0, 2, x))
}

// TanRev is [SinRev] for the tangent.
func TanRev[T Number[T]](c, x T) T { return periodic(c.Atan(), 0, 1, x) }

// periodic encloses the members of x of the form a + (offset + k*period) π, for a
// in angles and an integer k.
func periodic[T Number[T]](angles T, offset, period int64, x T) T {
	pi := x.Hull(angles).ConstPi() // at the higher of their precisions
	first, step := pi.ConstInt(offset), pi.ConstInt(period)
	turns := x.Sub(angles).Div(pi).Sub(first).Div(step)
	least, most := turns.Ceil().Lower(), turns.Floor().Upper()
	if most.StrictPrecedes(least) {
		return x.ConstEmpty()
	}
	return x.Intersect(angles.Add(least.Hull(most).Mul(step).Add(first).Mul(pi)))
}

// MulRev returns the narrowest interval around the members of x whose product
// with some member of b is in c.
func MulRev[T Number[T]](b, c, x T) T {
	switch {
	case c.ContainsZero() && b.ContainsZero():
		return x
	case c.ContainsZero():
		return x.Intersect(c.Div(b))
	case !b.ContainsZero():
		return unlessZero(x.Intersect(c.Div(b)))
	}
	first, second := c.DivPair(b)
	return unlessZero(x.Intersect(first)).Hull(unlessZero(x.Intersect(second)))
}

// PowRev1 encloses the members a of x such that a^y, as Pow defines it, is in c
// for some y in b. An end e may be about 2 |log e| units in the last place further
// from the best than one of Pow, since 1/y is rounded.
func PowRev1[T Number[T]](b, c, x T) T {
	bases := x.ConstEmpty()
	if x.ContainsZero() && c.ContainsZero() && b.Upper().IsPositive() {
		bases = x.ConstInt(0)
	}
	// What follows finds the positive bases.
	if b.ContainsZero() && holdsOne(c) {
		return bases.Hull(unlessZero(nonNegativePart(x)))
	}
	powers := unlessZero(nonNegativePart(c))
	for _, exponents := range [2]T{nonNegativePart(b), nonNegativePart(b.Neg()).Neg()} {
		roots := unlessZero(x.Intersect(powers.Pow(exponents.Recip())))
		if !roots.IsPoint() || !holdsOne(roots) || holdsOne(c) { // otherwise 1 is only a limit
			bases = bases.Hull(roots)
		}
	}
	return bases
}

// PowRev2 encloses the members y of x such that b^y, as Pow defines it, is in c
// for some b in a. An end is a few units in the last place from the best.
func PowRev2[T Number[T]](a, c, x T) T {
	exponents := MulRev(a.Log2(), c.Log2(), x)
	if a.ContainsZero() && c.ContainsZero() {
		return exponents.Hull(unlessZero(nonNegativePart(x)))
	}
	return exponents
}

func nonNegativePart[T Number[T]](x T) T { return x.Intersect(x.ConstEntire().Abs()) }

func holdsOne[T Number[T]](x T) bool { return x.ConstInt(1).Subset(x) }

// unlessZero returns x, or the empty set if x is the point 0. It serves where 0 is
// known to be no solution, but may be a limit of solutions.
func unlessZero[T Number[T]](x T) T {
	if x.IsZero() {
		return x.ConstEmpty()
	}
	return x
}
