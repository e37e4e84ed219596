package modp

import "slices"

// A Poly is a dense polynomial over a [Field], constant term first. Its last
// coefficient is not zero, so the zero polynomial is empty. The methods of
// Field leave their arguments unchanged and return new slices.
type Poly []uint32

// Degree returns the degree of a, or -1 if a is zero.
func (a Poly) Degree() int { return len(a) - 1 }

// Trim returns a without its leading zeros.
func (a Poly) Trim() Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// Eval returns a(x).
func (f Field) Eval(a Poly, x uint32) uint32 {
	var r uint32
	for _, c := range slices.Backward(a) {
		r = f.Reduce(uint64(r)*uint64(x) + uint64(c))
	}
	return r
}

// Scale returns c*a.
func (f Field) Scale(a Poly, c uint32) Poly { return f.Combine(nil, a, c) }

// Combine returns a + c*b.
func (f Field) Combine(a, b Poly, c uint32) Poly {
	z := make(Poly, max(len(a), len(b)))
	copy(z, a)
	f.AddMul(z, b, c)
	return z.Trim()
}

// Monic returns a divided by its leading coefficient, or zero if a is.
func (f Field) Monic(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return f.Scale(a, f.Inv(a[len(a)-1]))
}

// Derivative returns a'.
func (f Field) Derivative(a Poly) Poly {
	z := make(Poly, max(len(a)-1, 0))
	for i := range z {
		z[i] = f.Reduce(uint64(i+1) * uint64(a[i+1]))
	}
	return z.Trim()
}
