package subdivision

import (
	"github.com/rootbox/rootbox/interval"
)

// A contractor holds a box, which it narrows without losing a solution. Its methods
// report false if none is left.
type contractor[T interval.Number[T]] interface {
	state() *store[T]
	// load starts on the box x and propagates the constraints.
	load(x []T) bool
	// narrow intersects a slot of the store with v.
	narrow(slot int32, v T) bool
	// propagate draws the consequences of the calls to narrow, for as long as
	// they move some end by the given share of its interval.
	propagate(ratio float64) bool
}

// A model is a system as one worker sees it.
type model[T interval.Number[T]] interface {
	contractor[T]
	// linearize returns a row about the point c for each equation,
	// and after them for the inequalities that may fail in the box.
	linearize(c []T) []row[T]
	// jacobian returns rows whose coefficients enclose the derivatives of the
	// equations on x, and reports whether these are smooth there.
	jacobian(x []T) ([]row[T], bool)
}

// A row says that every solution x in the box satisfies v + s . (x - c) = 0, or
// >= 0, for some v in value and s in coefs. It is valid until the model's next call.
type row[T any] struct {
	columns    []int32
	coefs      []T
	value      T // the whole line if nothing is known
	inequality bool
	overflow   bool // some part is beyond the range of T on the whole box
}

// A functionModel knows its equations only through their enclosures.
type functionModel[T interval.Number[T]] struct {
	store[T]
	eval          func(x, value, jacobian []T) bool
	value, matrix []T
	rows          []row[T]
	entire        T
	bill          *account
}

func newFunctionModel[T interval.Number[T]](n int, eval func(x, value, jacobian []T) bool, like T, bill *account) *functionModel[T] {
	return &functionModel[T]{
		store: newStore[T](n), eval: eval, entire: like.ConstEntire(), bill: bill,
		value: make([]T, n), matrix: make([]T, n*n), rows: make([]row[T], n),
	}
}

func (f *functionModel[T]) state() *store[T] { return &f.store }

func (f *functionModel[T]) load(x []T) bool {
	for j, side := range x {
		f.values[j] = side.Intersect(f.entire) // raises the precision
	}
	return f.propagate(0)
}

func (f *functionModel[T]) narrow(slot int32, v T) bool {
	if v = v.Intersect(f.values[slot]); v.IsEmpty() {
		return false
	}
	f.set(slot, v)
	return true
}

func (f *functionModel[T]) propagate(float64) bool {
	f.eval(f.values, f.value, nil)
	f.bill.operations(2 * len(f.matrix)) // a guess, as the function does not tell
	for _, v := range f.value {
		if !v.ContainsZero() {
			return false
		}
	}
	return true
}

// linearize rests on the mean value theorem.
func (f *functionModel[T]) linearize(c []T) []row[T] {
	rows, smooth := f.jacobian(interval.Vector[T](f.values).Hull(c))
	if smooth {
		f.eval(c, f.value, nil)
	}
	for i := range rows {
		rows[i].value = f.entire
		if smooth {
			rows[i].value = f.value[i]
		}
	}
	return rows
}

func (f *functionModel[T]) jacobian(x []T) ([]row[T], bool) {
	clear(f.matrix)
	f.bill.operations(8 * len(f.matrix))
	smooth := f.eval(x, f.value, f.matrix)
	for i := range f.rows {
		r := &f.rows[i]
		r.columns, r.coefs = r.columns[:0], r.coefs[:0]
		for j, d := range f.matrix[i*len(x) : (i+1)*len(x)] {
			if !smooth || d.IsEmpty() {
				d = f.entire
			}
			if !d.IsZero() {
				r.columns, r.coefs = append(r.columns, int32(j)), append(r.coefs, d)
			}
		}
	}
	return f.rows, smooth
}
