package ideal

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/modvec"
	"github.com/rootbox/rootbox/internal/work"
)

// watchedEntries is the number of an operator's entries that are cleared between
// two payments.
const watchedEntries = 1 << 20

// An operator is the layout of the matrix that multiplies by a linear form in a
// quotient. Row b is the normal form of the form times standard monomial b.
// If the form is a variable, most rows only move an entry (Faugère and Mou 2017).
// The others are dense, and are stored in blocks of interleaved rows.
type operator struct {
	*f4.Quotient
	form    []int64
	size    int
	linear  int     // the number of standard monomials of degree 0 and 1
	source  []int32 // for each row, the entry that it moves, or size plus its place among the dense
	dense   []int32 // the dense rows
	offsets []int   // of each block, and of the end
}

func newOperator(ctx context.Context, q *f4.Quotient, form []int64) (*operator, error) {
	size := len(q.Standard) / len(form)
	o := &operator{Quotient: q, form: form, size: size, source: make([]int32, size), offsets: []int{0}}
	for o.linear < size && f4.Degree(q.Standard[o.linear*len(form):][:len(form)]) <= 1 {
		o.linear++
	}
	only := variableOf(form)
	for b := range o.source {
		if only >= 0 && q.Products[only][b] >= 0 {
			o.source[b] = int32(q.Products[only][b])
		} else {
			o.source[b], o.dense = int32(size+len(o.dense)), append(o.dense, int32(b))
		}
	}
	var entries int64
	for rows := range slices.Chunk(o.dense, modvec.Lanes) {
		last := int32(0)
		for v, c := range form {
			for _, b := range rows {
				if c == 0 {
					break
				}
				if product := q.Products[v][b]; product >= 0 {
					last = max(last, int32(product))
				} else if tail := q.Tails[^product]; len(tail) > 0 {
					last = max(last, tail[0])
				}
			}
		}
		entries += modvec.Lanes * int64(last+1)
		o.offsets = append(o.offsets, int(entries))
	}
	return o, work.Reserve(ctx, 4*entries)
}

// variableOf returns the variable that a form is, or -1.
func variableOf(form []int64) int {
	v := slices.Index(form, 1)
	for w, c := range form {
		if c != 0 && w != v {
			return -1
		}
	}
	return v
}

func unitForm(vars, v int) []int64 {
	form := make([]int64, vars)
	form[v] = 1
	return form
}

func (o *operator) entries() int { return o.offsets[len(o.offsets)-1] }

// newMatrix returns room for the entries.
func (o *operator) newMatrix(ctx context.Context) ([]uint32, error) {
	if err := work.Reserve(ctx, 4*int64(o.entries())); err != nil {
		return nil, err
	}
	return make([]uint32, o.entries()), nil
}

// cost returns the work of one call of sequences, and of what follows from them.
func (o *operator) cost() int64 {
	size, entries := float64(o.size), float64(o.entries())
	return toCost(1000 + 4*entries + size*(entries/12+size*float64(10+len(o.form))/6+300))
}

// fill sets the dense rows from the results of the quotient's program.
func (o *operator) fill(meter *work.Meter, matrix []uint32, im f4.Image) error {
	f := im.Field
	for part := range slices.Chunk(matrix, watchedEntries) {
		clear(part)
		if err := meter.Spend(int64(len(part) / 4)); err != nil {
			return err
		}
	}
	for v, c := range o.form {
		if c == 0 {
			continue
		}
		plus, minus := f.FromInt64(c), uint64(f.FromInt64(-c))
		for i, b := range o.dense {
			row, product := matrix[o.offsets[i/modvec.Lanes]+i%modvec.Lanes:], o.Products[v][b]
			if product >= 0 {
				row[product*modvec.Lanes] = f.Add(row[product*modvec.Lanes], plus)
				continue
			}
			coeffs := im.Results[^product][1:]
			for k, col := range o.Tails[^product] {
				at := &row[col*modvec.Lanes]
				*at = f.Reduce(uint64(*at) + minus*uint64(coeffs[k]))
			}
			if err := meter.Spend(2 * int64(len(coeffs))); err != nil {
				return err
			}
		}
	}
	return nil
}

// sequences applies a random linear functional to the powers of the form, times
// each standard monomial of degree at most 1. The first sequence has 2·size terms
// and the others size. matrix is scratch space for the operator's entries.
func (o *operator) sequences(ctx context.Context, matrix []uint32, im f4.Image) ([][]uint32, error) {
	meter := work.NewMeter(ctx)
	if err := o.fill(meter, matrix, im); err != nil {
		return nil, err
	}
	p, size := im.Field.Prime(), o.size
	modulus, random := modvec.NewModulus(p), rand.NewPCG(uint64(p), uint64(size))
	room := size + modvec.Lanes*(len(o.offsets)-1)
	flat := make([]uint32, 2*room+(o.linear+1)*size)
	u, next, flat := flat[:room], flat[room:2*room], flat[2*room:]
	out := append(make([][]uint32, 0, o.linear), flat[:2*size])
	for i := 1; i < o.linear; i++ {
		out = append(out, flat[(i+1)*size:][:size])
	}
	for b := range size {
		u[b] = im.Field.Reduce(random.Uint64())
	}
	for k := range 2 * size {
		for i, s := range out {
			if k < len(s) {
				s[k] = u[i]
			}
		}
		for i, end := range o.offsets[1:] {
			start := o.offsets[i]
			modulus.Combine((*modvec.Vec)(u[size+i*modvec.Lanes:]), matrix, start, modvec.Lanes, u[:(end-start)/modvec.Lanes])
			if err := meter.Spend(int64(20 + (end-start)/16)); err != nil {
				return nil, err
			}
		}
		for b, at := range o.source {
			next[b] = u[at]
		}
		u, next = next, u
		if err := meter.Spend(int64(size + o.linear)); err != nil {
			return nil, err
		}
	}
	return out, meter.Flush()
}

// A univariate describes points modulo a prime by the values of a linear form:
// those are the roots of w, and there the i-th coordinate is v[i]/w'.
type univariate struct {
	minimal modp.Poly // of the form in the quotient
	w       modp.Poly // its square-free part
	v       []modp.Poly
}

// coordinates returns each v[i]/w' as a polynomial modulo w, or nil unless w has
// roots and they are simple.
func (u univariate) coordinates(f modp.Ring) (x []modp.Poly) {
	if u.w.Degree() < 1 {
		return nil
	}
	if inverse, ok := f.InverseMod(f.Derivative(u.w), u.w); ok {
		for _, v := range u.v {
			x = append(x, f.Rem(f.Product(v, inverse), u.w))
		}
	}
	return x
}

// project finds the minimal polynomial of the form, but for a chance of size/p
// of finding only a divisor. If matrix is nil it makes one.
func (o *operator) project(ctx context.Context, matrix []uint32, im f4.Image) (u univariate, sequences [][]uint32, err error) {
	if matrix == nil {
		if matrix, err = o.newMatrix(ctx); err != nil {
			return u, nil, err
		}
	}
	if sequences, err = o.sequences(ctx, matrix, im); err != nil {
		return u, nil, err
	}
	f := im.Field.Ring(ctx)
	u.minimal = f.Recurrence(sequences[0])
	u.w, _ = f.DivRem(u.minimal, f.GCD(u.minimal, f.Derivative(u.minimal)))
	return u, sequences, ctx.Err()
}

// coordinates sets u.v for the first variables, and reports whether it could.
//
// The sum of L(g·t^k)/T^(k+1) over k, for a functional L and the form t, is a
// fraction N_g/minimal. If g is a polynomial in t, as everything is when the
// minimal polynomial has the degree of the quotient, then N_g is g·N_1 modulo
// that. Otherwise the same holds modulo w for almost every form (Bostan, Salvy
// and Schost 2003), and the caller must check the result.
func (o *operator) coordinates(ctx context.Context, u *univariate, sequences [][]uint32, im f4.Image, vars int) (bool, error) {
	f, degree := im.Field.Ring(ctx), u.minimal.Degree()
	numerator := func(s []uint32) modp.Poly {
		reversed := modp.Poly(slices.Clone(s[:degree]))
		slices.Reverse(reversed)
		product := f.Product(u.minimal, reversed.Trim())
		return product[min(degree, len(product)):]
	}
	if degree == 0 {
		return false, nil
	}
	inverse, ok := f.InverseMod(numerator(sequences[0]), u.w)
	if !ok {
		return false, ctx.Err()
	}
	derivative := f.Derivative(u.w)
	scale := f.Rem(f.Product(inverse, derivative), u.w)
	standard := make([]modp.Poly, o.linear)
	standard[0] = derivative
	for i := 1; i < o.linear; i++ {
		if v := variableOf(o.form); v >= 0 && o.Vars[v] == f4.Form(i) {
			standard[i] = f.Rem(f.Product(modp.Poly{0, 1}, derivative), u.w)
			continue
		}
		standard[i] = f.Rem(f.Product(numerator(sequences[i]), scale), u.w)
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	u.v = make([]modp.Poly, vars)
	for v, form := range o.Vars[:vars] {
		if form >= 0 {
			u.v[v] = standard[form]
			continue
		}
		for k, b := range o.Tails[^form] {
			u.v[v] = f.Combine(u.v[v], standard[b], f.Neg(im.Results[^form][k+1]))
		}
	}
	return ctx.Err() == nil, ctx.Err()
}
