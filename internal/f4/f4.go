// Package f4 computes Gröbner bases of integer polynomials modulo a prime, by
// Faugère's F4 with the criteria of Gebauer and Möller.
//
// [Learn] works modulo one prime and keeps a trace of the rows that did not
// reduce to zero. The trace is a [Program], which can be run modulo many other
// primes at once or over the integers. A run checks every cancellation that it
// relies on. So if it succeeds, its results are members of the ideal with the
// learned leading monomials, whether or not the first prime was lucky. Only that
// they form a Gröbner basis is taken from the first prime.
package f4

import (
	"context"
	"encoding/binary"
	"errors"
	"math/big"
	"reflect"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

var (
	// ErrBudget means that a computation used up the work it was allowed.
	ErrBudget = errors.New("groebner: the computation is over its budget")
	// ErrUnlucky means that a trace does not hold over the integers.
	ErrUnlucky = errors.New("groebner: unlucky prime")
	// ErrDegree means that a monomial's total degree does not fit in 31 bits.
	ErrDegree = errors.New("groebner: a degree is out of range")
)

// A Poly is a polynomial in n variables with integer coefficients. Term i has
// the coefficient Coeffs[i] and the exponents Exps[i*n:(i+1)*n]. The monomials
// are distinct.
type Poly struct {
	Exps   []uint32
	Coeffs []*big.Int
}

// Term returns the exponents of the i-th term.
func (p Poly) Term(i int) []uint32 {
	n := len(p.Exps) / len(p.Coeffs)
	return p.Exps[i*n : (i+1)*n]
}

// Key returns a text that only polynomials with the same list of terms share.
func (p Poly) Key() string {
	var key []byte
	for i, c := range p.Coeffs {
		for v, e := range p.Term(i) {
			if e != 0 {
				key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(v)+1), uint64(e))
			}
		}
		key = append(c.Append(append(key, 0), 16), ';')
	}
	return string(key)
}

// Degree returns the total degree of p, or -1 if it has no terms.
func (p Poly) Degree() int {
	d := -1
	for i := range p.Coeffs {
		d = max(d, Degree(p.Term(i)))
	}
	return d
}

// Degree returns the total degree of a monomial.
func Degree(exps []uint32) int {
	d := 0
	for _, e := range exps {
		d += int(e)
	}
	return d
}

// An Order is a monomial order that compares total degrees first. In each, the
// first variable is the largest.
type Order int

// The graded reverse lexicographic and the graded lexicographic order.
const (
	Grevlex Order = iota
	Deglex
)

// Options adjust [Learn].
type Options struct {
	Order Order
	// Budget caps the work, in steps of about a nanosecond, unless it is 0. The
	// count is the same on every machine.
	Budget int64
	// Complete keeps the reductions to zero in the trace, so that a successful
	// run proves its results to be a Gröbner basis of the input.
	Complete bool
	// Members are reduced by the finished basis, and the trace keeps that, so that a
	// successful run proves them to be in the ideal. If they are not in it modulo the
	// prime, Learn fails with [ErrUnlucky].
	Members []Poly
	// MaxDegree, if it is not 0, ends the work before a step of higher degree. The result
	// then has the property of a Gröbner basis only for polynomials up to that degree.
	MaxDegree int
	// Rounds keeps what [Basis.Rounds] returns. It does not go with Complete or Members.
	Rounds bool

	// widest, if it is not 0, replaces the limit of [learner.widest]. Tests set it.
	widest int64
}

// A Basis is a reduced Gröbner basis modulo a prime, with its trace. It is
// immutable.
type Basis struct {
	ring
	elements []element // by rising leading monomial
	program  Program
	journal  *journal
	fell     bool
	cost     int64
}

// Learn computes the reduced basis of polynomials in n variables modulo the
// prime of a field, which must be odd. The polynomials must not change while the
// result is in use.
func Learn(ctx context.Context, n int, polys []Poly, field modp.Field, opt Options) (*Basis, error) {
	polys = slices.DeleteFunc(slices.Clone(polys), func(p Poly) bool { return len(p.Coeffs) == 0 })
	l := learner{complete: opt.Complete, fixedWidest: opt.widest}
	l.meter = meter{ctx: ctx, budget: opt.Budget}
	if err := l.start(n, slices.Concat(polys, opt.Members), field, opt.Order); err != nil {
		return nil, err
	}
	l.inputs, l.members = l.inputs[:len(polys)], l.inputs[len(polys):]
	if opt.Rounds {
		l.journal = newJournal(&l.packing, l.inputs)
	}
	if err := l.reduceAll(int64(opt.MaxDegree)); err != nil {
		return nil, err
	}
	return l.finish()
}

// Field returns the field of the basis.
func (b *Basis) Field() modp.Field { return b.field }

// Cost returns the work that Learn did, in the unit of [Options].Budget.
func (b *Basis) Cost() int64 { return b.cost }

// Fell reports whether the terms of top degree ever cancelled in a row that did
// not vanish. If not, the trace also holds for the homogenised input.
func (b *Basis) Fell() bool { return b.fell }

// Program returns the trace. Its results are the elements of the basis.
func (b *Basis) Program() *Program { return &b.program }

// Leads returns the leading monomials of the elements, in rising order.
func (b *Basis) Leads() [][]uint32 {
	leads, flat := make([][]uint32, len(b.elements)), make([]uint32, 0, len(b.elements)*b.vars)
	for i, e := range b.elements {
		flat = b.unpack(flat, e.monos[:b.words])
		leads[i] = slices.Clip(flat[i*b.vars:])
	}
	return leads
}

// Exps returns the exponents of the terms of the i-th element, in falling order
// and laid out as in a [Poly].
func (b *Basis) Exps(i int) []uint32 {
	exps := make([]uint32, 0, len(b.elements[i].coeffs)*b.vars)
	for m := range slices.Chunk(b.elements[i].monos, b.words) {
		exps = b.unpack(exps, m)
	}
	return exps
}

// A meter counts work, pays for it with [work.Spend], and ends it with the budget
// or the context.
type meter struct {
	ctx                context.Context
	budget, used, paid int64
	// idle is the number of a machine's lanes that hold no prime. They are free, so
	// that the price of some primes does not depend on how workers share them.
	idle int64
	// surcharge is what is paid beyond each unit. It does not count against the budget.
	surcharge int64
}

func (m *meter) spend(units int64) error {
	m.used += units
	if m.budget > 0 && m.used > m.budget {
		return ErrBudget
	}
	if m.used-m.paid < 1<<16 {
		return nil
	}
	return m.flush()
}

func (m *meter) flush() error {
	owed := (m.used - m.paid) * (1 + m.surcharge)
	m.paid = m.used
	return work.Spend(m.ctx, (owed/Lanes)*(Lanes-m.idle))
}

// stride is the number of cheap turns of a loop between two looks at the context.
const stride = 1 << 12

// poll looks at the context in some turns of a loop.
func poll(ctx context.Context, turn int) error {
	if turn%stride != stride-1 {
		return nil
	}
	return ctx.Err()
}

// grow is [slices.Grow] for a slice that may take gigabytes. It asks for the
// memory, and heeds the context while it copies.
func grow[T any](ctx context.Context, s []T, n int) ([]T, error) {
	if n <= cap(s)-len(s) {
		return s, nil
	}
	room := max(int64(len(s))+int64(n), int64(cap(s))*3/2, 2*int64(min(cap(s), stride)), 8)
	if err := work.Reserve(ctx, room*int64(reflect.TypeFor[T]().Size())); err != nil {
		return s, err
	}
	larger := make([]T, 0, room)
	for part := range slices.Chunk(s, stride) {
		if err := poll(ctx, len(part)-1); err != nil {
			return s, err
		}
		larger = append(larger, part...)
	}
	return larger, nil
}
