package interval

import "slices"

// CancelMinus undoes an addition: it returns the narrowest z such that y + z
// contains x. There is one if both are bounded and x is at least as wide as y.
// Otherwise it returns the whole line, except that an empty x gives the empty set
// unless y is unbounded.
func CancelMinus[T Number[T]](x, y T) T {
	switch both := x.Hull(y); {
	case x.IsEmpty() && (y.IsEmpty() || y.IsBounded()):
		return both.ConstEmpty()
	case !x.IsBounded() || !y.IsBounded() || !atLeastAsWide(x.Big(x.Prec()), y.Big(y.Prec())):
		return both.ConstEntire()
	}
	return x.Lower().Sub(y.Lower()).Hull(x.Upper().Sub(y.Upper()))
}

// CancelPlus undoes a subtraction: it is CancelMinus(x, y.Neg()).
func CancelPlus[T Number[T]](x, y T) T { return CancelMinus(x, y.Neg()) }

// atLeastAsWide compares the widths of bounded intervals exactly. It adds the four
// ends from the largest down, at over twice their precision. A partial sum is then
// exact, or so much larger than the ends that are left that it has the sign of all.
func atLeastAsWide(x, y Big) bool {
	ends := []Big{x.Upper(), x.Lower().Neg(), y.Upper().Neg(), y.Lower()}
	slices.SortFunc(ends, func(a, b Big) int { return b.lo.Abs().Cmp(a.lo.Abs()) })
	excess := Big{}.WithPrec(2*max(x.bits(), y.bits()) + 8)
	for _, end := range ends {
		excess = excess.Add(end)
	}
	return nonNegative(excess)
}
