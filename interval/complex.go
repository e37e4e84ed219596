package interval

// A Complex is a rectangle in the complex plane. The zero value is the point 0.
// Each operation encloses the results for all points of its operands.
type Complex[T Number[T]] struct {
	Re, Im T
}

// Add encloses z + w.
func (z Complex[T]) Add(w Complex[T]) Complex[T] { return Complex[T]{z.Re.Add(w.Re), z.Im.Add(w.Im)} }

// Sub encloses z - w.
func (z Complex[T]) Sub(w Complex[T]) Complex[T] { return Complex[T]{z.Re.Sub(w.Re), z.Im.Sub(w.Im)} }

// Neg returns -z.
func (z Complex[T]) Neg() Complex[T] { return Complex[T]{z.Re.Neg(), z.Im.Neg()} }

// Conj returns the mirror image of z in the real axis.
func (z Complex[T]) Conj() Complex[T] { return Complex[T]{z.Re, z.Im.Neg()} }

// Scale encloses the product of z and the real interval a.
func (z Complex[T]) Scale(a T) Complex[T] { return Complex[T]{z.Re.Mul(a), z.Im.Mul(a)} }

// Mul encloses z * w.
func (z Complex[T]) Mul(w Complex[T]) Complex[T] {
	return Complex[T]{z.Re.Mul(w.Re).Sub(z.Im.Mul(w.Im)), z.Re.Mul(w.Im).Add(z.Im.Mul(w.Re))}
}

// Sqr encloses z², more narrowly than z.Mul(z).
func (z Complex[T]) Sqr() Complex[T] {
	return Complex[T]{z.Re.Sqr().Sub(z.Im.Sqr()), z.Re.Mul(z.Im).Ldexp(1)}
}

// Div encloses z / w, leaving out w = 0.
func (z Complex[T]) Div(w Complex[T]) Complex[T] {
	p, n := z.Mul(w.Conj()), w.AbsSqr()
	return Complex[T]{p.Re.Div(n), p.Im.Div(n)}
}

// AbsSqr encloses |z|².
func (z Complex[T]) AbsSqr() T { return z.Re.Sqr().Add(z.Im.Sqr()) }

// Abs encloses |z|.
func (z Complex[T]) Abs() T { return z.AbsSqr().Sqrt() }

// Center returns the point whose parts are the centers of those of z.
func (z Complex[T]) Center() Complex[T] { return Complex[T]{z.Re.Center(), z.Im.Center()} }

// Hull returns the narrowest rectangle that contains z and w.
func (z Complex[T]) Hull(w Complex[T]) Complex[T] {
	switch {
	case z.IsEmpty():
		return w
	case w.IsEmpty():
		return z
	}
	return Complex[T]{z.Re.Hull(w.Re), z.Im.Hull(w.Im)}
}

// Intersect returns the points that are in both z and w.
func (z Complex[T]) Intersect(w Complex[T]) Complex[T] {
	return Complex[T]{z.Re.Intersect(w.Re), z.Im.Intersect(w.Im)}
}

// IsEmpty reports whether z has no point.
func (z Complex[T]) IsEmpty() bool { return z.Re.IsEmpty() || z.Im.IsEmpty() }

// ContainsZero reports whether 0 is a point of z.
func (z Complex[T]) ContainsZero() bool { return z.Re.ContainsZero() && z.Im.ContainsZero() }

// Subset reports whether every point of z is in w.
func (z Complex[T]) Subset(w Complex[T]) bool {
	return z.IsEmpty() || z.Re.Subset(w.Re) && z.Im.Subset(w.Im)
}

// Interior reports whether every point of z is in the interior of w.
func (z Complex[T]) Interior(w Complex[T]) bool {
	return z.IsEmpty() || z.Re.Interior(w.Re) && z.Im.Interior(w.Im)
}

// Disjoint reports whether z and w share no point.
func (z Complex[T]) Disjoint(w Complex[T]) bool { return z.Re.Disjoint(w.Re) || z.Im.Disjoint(w.Im) }
