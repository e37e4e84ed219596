package interval

// This file turns values at points into ranges over intervals, for both types.
// An infinite end appears as the half-line that Lower and Upper return.

// A turn places an angle beside the multiple (k + 8j) π/2. If neither flag is
// set, it may be that multiple.
type turn struct {
	k             int
	before, after bool
}

// quarters is a set of multiples of π/2, modulo 2π.
type quarters uint8

func (q quarters) has(k int) bool { return q>>(k&3)&1 != 0 }

// upTo returns the multiples of π/2 that may lie from t to u, which is less
// than 7 further on. So u.k is from one less to five more than t.k.
func (t turn) upTo(u turn) (q quarters) {
	last := t.k + (u.k-t.k+1)&7 - 1 - int(bit(u.before))
	for k := t.k + int(bit(t.after)); k <= last; k++ {
		q |= 1 << (k & 3)
	}
	return q
}

// overCorners returns the hull of f at the corners of the box x × y.
func overCorners[T Number[T]](x, y T, f func(a, b T) T) T {
	z := x.ConstEmpty()
	if x.IsEmpty() || y.IsEmpty() {
		return z
	}
	xs, ys := [2]T{x.Lower(), x.Upper()}, [2]T{y.Lower(), y.Upper()}
	for _, a := range xs[bit(x.IsPoint()):] {
		for _, b := range ys[bit(y.IsPoint()):] {
			z = z.Hull(f(a, b))
		}
	}
	return z
}

// pow encloses x^y, given its value at positive a and at b other than zero. It
// is monotonic in each argument, so that the corners, or the limits there,
// bound it.
func pow[T Number[T]](x, y T, point func(a, b T) T) T {
	zero, one, far := x.ConstInt(0), x.ConstInt(1), x.ConstEntire()
	if x = x.Intersect(far.Abs()); x.IsZero() {
		if y.Upper().IsPositive() {
			return zero
		}
		return x.ConstEmpty()
	}
	return overCorners(x, y, func(a, b T) T {
		if b.IsZero() || a.Equal(one) {
			return one
		}
		grows := one.Precedes(a) == b.IsPositive()
		limit := a.IsZero() || !a.IsBounded() || !b.IsBounded()
		switch {
		case limit && grows:
			return far.Upper()
		case limit:
			return zero
		case grows:
			return point(a, b).Max(one)
		}
		return point(a, b).Min(one)
	})
}

// rootn encloses the n-th roots of x, given those of positive numbers.
func rootn[T Number[T]](x T, n int, point func(a T, n int) T) T {
	switch n {
	case 0:
		return x.ConstEmpty()
	case 1, -1:
		return x.Pown(n)
	case 2:
		return x.Sqrt()
	}
	zero, far := x.ConstInt(0), x.ConstEntire()
	half := func(x T) T {
		if x = x.Intersect(far.Abs()); x.IsZero() && n < 0 {
			return x.ConstEmpty()
		}
		return overCorners(x, zero, func(a, _ T) T {
			switch {
			case a.IsBounded() && !a.IsZero():
				return point(a, n)
			case a.IsZero() == (n > 0):
				return zero
			}
			return far.Upper()
		})
	}
	if n%2 == 0 {
		return half(x)
	}
	return half(x).Hull(half(x.Neg()).Neg())
}

// exactRoot narrows z, which holds the n-th root of the point a, to that root
// if it is the center of z.
func exactRoot[T Number[T]](a T, n int, z T) T {
	if c := z.Center(); c.Pown(n).Equal(a) {
		return c
	}
	return z
}

// atan2 encloses the angles of the box along × up, given those of finite points
// on neither axis. Off the cut, the angle is extreme at corners.
func atan2[T Number[T]](up, along T, point func(up, along T) T) T {
	pi := up.ConstPi()
	if along.Lower().IsNegative() && up.Lower().IsNegative() && up.ContainsZero() {
		return pi.Hull(pi.Neg())
	}
	return overCorners(up, along, func(b, a T) T {
		horizontal, vertical := b.IsZero() || !a.IsBounded(), a.IsZero() || !b.IsBounded()
		var z T
		switch {
		case horizontal && vertical: // no direction: the other corners cover it
			return up.ConstEmpty()
		case vertical:
			z = pi.Ldexp(-1)
		case !horizontal:
			return point(b, a)
		case a.IsNegative():
			z = pi
		}
		if b.IsNegative() {
			return z.Neg()
		}
		return z
	})
}
