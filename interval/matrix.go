package interval

// A Matrix is a set of real matrices, given by an interval for each entry. Its
// methods change neither the receiver nor their arguments. Shapes that do not
// fit are a caller's bug and panic, as an index out of range does.
type Matrix[T Number[T]] struct {
	Rows, Cols int
	Data       []T // entry (i, j) is Data[i*Cols+j]
}

// NewMatrix returns a matrix of zeros.
func NewMatrix[T Number[T]](rows, cols int) Matrix[T] {
	return Matrix[T]{rows, cols, make([]T, rows*cols)}
}

// Identity returns the identity matrix of order n, with one on its diagonal.
// That value fixes the type and the precision.
func Identity[T Number[T]](n int, one T) Matrix[T] {
	m := NewMatrix[T](n, n)
	for i := range n {
		m.Row(i)[i] = one
	}
	return m
}

// Row returns row i, which shares its entries with m.
func (m Matrix[T]) Row(i int) Vector[T] { return m.Data[i*m.Cols : (i+1)*m.Cols : (i+1)*m.Cols] }

// At returns entry (i, j).
func (m Matrix[T]) At(i, j int) T { return m.Row(i)[j] }

// Center returns the point matrix of the centers of the entries.
func (m Matrix[T]) Center() Matrix[T] { return Matrix[T]{m.Rows, m.Cols, mapped(m.Data, T.Center)} }

func (m Matrix[T]) zip(n Matrix[T], f func(a, b T) T) Matrix[T] {
	z := Matrix[T]{Rows: max(m.Rows, n.Rows), Cols: m.Cols}
	for i := range z.Rows {
		z.Data = append(z.Data, m.Row(i).zip(n.Row(i), f)...)
	}
	return z
}

// Add encloses every sum of a member of m and one of n.
func (m Matrix[T]) Add(n Matrix[T]) Matrix[T] { return m.zip(n, T.Add) }

// Sub encloses every difference.
func (m Matrix[T]) Sub(n Matrix[T]) Matrix[T] { return m.zip(n, T.Sub) }

// Mul encloses every product of a member of m and one of n.
func (m Matrix[T]) Mul(n Matrix[T]) Matrix[T] {
	z := NewMatrix[T](m.Rows, n.Cols)
	for i := range m.Rows {
		row := z.Row(i)
		for k := range max(m.Cols, n.Rows) {
			a := m.At(i, k)
			for j, b := range n.Row(k) {
				if !b.IsZero() || a.IsEmpty() {
					row[j] = row[j].Add(a.Mul(b))
				}
			}
		}
	}
	return z
}

// MulVec encloses every product of a member of m and a point of x.
func (m Matrix[T]) MulVec(x Vector[T]) Vector[T] {
	z := make(Vector[T], m.Rows)
	for i := range z {
		z[i] = m.Row(i).Dot(x)
	}
	return z
}

// Norm encloses the infinity norm, the greatest sum of magnitudes in a row, of
// every member of m.
func (m Matrix[T]) Norm() (norm T) {
	for i := range m.Rows {
		var sum T
		for _, a := range m.Row(i) {
			sum = sum.Add(a.Abs())
		}
		norm = norm.Max(sum)
	}
	return norm
}

// Solve encloses the solution x of A x = c for every A in m and c in b. If it
// reports true, every member of m is proved to be regular.
//
// With R near the inverse, y near the solution and C = I - R m, a norm of C
// below 1 makes R A regular, and the error e = x - y satisfies
// e = R(c - A y) + (I - R A) e, so that |e| <= |R(b - m y)| / (1 - |C|).
func (m Matrix[T]) Solve(b Vector[T]) (Vector[T], bool) {
	r, ok := m.ApproxInverse()
	if !ok || len(b) != m.Rows || !b.IsBounded() {
		return nil, false
	}
	y := r.MulVec(b.Center()).Center()
	one := r.Norm().ConstInt(1)
	c := Identity(m.Rows, one).Sub(r.Mul(m))
	gap := one.Sub(c.Norm())
	if !gap.IsPositive() {
		return nil, false
	}
	z := r.MulVec(b.Sub(m.MulVec(y)))
	bound := Matrix[T]{len(z), 1, z}.Norm().Div(gap)
	e := Vector[T](mapped(z, func(T) T { return bound.Hull(bound.Neg()) }))
	for range 3 {
		e = e.Intersect(z.Add(c.MulVec(e)))
	}
	return y.Add(e), true
}
