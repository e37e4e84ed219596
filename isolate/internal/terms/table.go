package terms

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// An Entry of a [Table] is the product of the earlier monomials numbered Left
// and Right or, if those are 0, the power of a variable.
type Entry struct {
	Power       Factor
	Left, Right int
}

// A Table numbers monomials so that each costs one operation to evaluate. Equal
// monomials get one number. The zero value is empty.
type Table struct {
	// Entries has monomial i at i-1. Number 0 is the empty product.
	Entries []Entry
	// ProductsOnly makes every power above the first a product of lower ones.
	// Otherwise a power stays whole, which keeps its interval narrow.
	ProductsOnly bool

	powers   map[Factor]int
	products map[uint64]int
}

// Number returns the number of m, and adds it with its factors if it is new.
func (t *Table) Number(m Monomial) int {
	switch len(m) {
	case 0:
		return 0
	case 1:
		return t.power(m[0])
	}
	// The variables are cut at the roundest number between the first and the last.
	// So monomials that differ in one factor, as a term and its derivatives do,
	// share all but a logarithmic number of entries.
	last := m[len(m)-1].Variable
	low := bits.Len(uint(m[0].Variable^last)) - 1
	left, right := m.Split(last >> low << low)
	return t.product(t.Number(left), t.Number(right))
}

// Derivative returns the number of m divided by the variable of its k-th factor.
func (t *Table) Derivative(m Monomial, k int) int {
	var room [16]Factor
	lower := append(room[:0], m...)
	lower[k].Exponent--
	if lower[k].Exponent == 0 {
		lower = slices.Delete(lower, k, k+1)
	}
	return t.Number(lower)
}

func (t *Table) power(f Factor) int {
	if t.powers == nil {
		t.powers, t.products = map[Factor]int{}, map[uint64]int{}
	}
	if i, known := t.powers[f]; known {
		return i
	}
	entry := Entry{Power: f}
	if half := f.Exponent / 2; t.ProductsOnly && half > 0 {
		entry = Entry{Left: t.power(Factor{f.Variable, half}), Right: t.power(Factor{f.Variable, f.Exponent - half})}
	}
	t.Entries = append(t.Entries, entry)
	t.powers[f] = len(t.Entries)
	return len(t.Entries)
}

func (t *Table) product(left, right int) int {
	key := uint64(left)<<32 | uint64(right)
	if i, known := t.products[key]; known {
		return i
	}
	t.Entries = append(t.Entries, Entry{Left: left, Right: right})
	t.products[key] = len(t.Entries)
	return len(t.Entries)
}

// Enclose returns enclosures of the empty product, which is one, and of each of
// the first entries of a table. Variables are numbered through x and on through
// params. The values mean nothing if ctx has ended. They are stored in room if
// they fit.
func Enclose[T interval.Number[T]](ctx context.Context, entries []Entry, one T, x, params, room []T) []T {
	values := slices.Grow(room[:0], len(entries)+1)[:len(entries)+1]
	values[0] = one
	for i, e := range entries {
		switch {
		case i%16 == 0 && ctx.Err() != nil:
			return values
		case e.Left != 0:
			values[i+1] = values[e.Left].Mul(values[e.Right])
		case e.Power.Variable < len(x):
			values[i+1] = x[e.Power.Variable].Pown(e.Power.Exponent)
		default:
			values[i+1] = params[e.Power.Variable-len(x)].Pown(e.Power.Exponent)
		}
	}
	return values
}
