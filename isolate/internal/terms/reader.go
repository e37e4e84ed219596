package terms

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
)

// A Source is an isolate.Polynomial, whose doc comment states the rules that a
// [Reader] keeps.
type Source interface {
	Terms() iter.Seq2[[]int, *big.Rat]
}

// A Reader reads the polynomials of one system, one after another.
type Reader struct {
	// Variables is how many variables, from the first on, may occur.
	Variables int
	// MaxDegree is the highest total degree of a term, or 0 for no limit.
	MaxDegree int
	// Refuse makes the error for a polynomial, counted from 0. The reason is a
	// predicate, such as "is nil".
	Refuse func(index int, reason string) error
	// Width is the length of the longest list of exponents so far.
	Width int

	index     int
	names     map[int]string // of the positions, as far as they are known
	positions map[string]int // its inverse
}

// Read returns a copy of the non-zero terms of the next polynomial.
func (r *Reader) Read(ctx context.Context, p Source) (Poly, error) {
	var (
		copied Poly
		store  []Factor // shared by the terms, to save allocations
	)
	err := r.Scan(ctx, p, func(t Term) {
		store = append(store, t.Monomial...)
		copied = append(copied, Term{slices.Clip(store[len(store)-len(t.Monomial):]), new(big.Rat).Set(t.Coeff)})
	})
	return copied, err
}

// Scan calls visit with each non-zero term of the next polynomial. The term is
// valid only during the call.
func (r *Reader) Scan(ctx context.Context, p Source, visit func(Term)) error {
	defer func() { r.index++ }()
	if p == nil {
		return r.refuse("is nil")
	}
	if failed, ok := p.(interface{ Err() error }); ok && failed.Err() != nil {
		return failed.Err()
	}
	list := p.Terms()
	if list == nil {
		return nil
	}
	var m Monomial
	occurring := map[int]bool{}
	for exponents, coeff := range list {
		m, r.Width = Sparse(m, exponents), max(r.Width, len(exponents))
		for _, f := range m {
			occurring[f.Variable] = true
		}
		if err := r.check(Term{m, coeff}); err != nil {
			return err
		}
		if coeff.Sign() != 0 {
			visit(Term{m, coeff})
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if named, ok := p.(interface{ Vars() []string }); ok {
		return r.learnNames(slices.Sorted(maps.Keys(occurring)), named.Vars())
	}
	return nil
}

func (r *Reader) refuse(format string, args ...any) error {
	return r.Refuse(r.index, fmt.Sprintf(format, args...))
}

func (r *Reader) check(t Term) error {
	switch {
	case t.Coeff == nil:
		return r.refuse("has a nil coefficient")
	case slices.ContainsFunc(t.Monomial, func(f Factor) bool { return f.Exponent < 0 }):
		return r.refuse("has a negative exponent")
	case r.MaxDegree > 0 && t.Degree() > float64(r.MaxDegree):
		return r.refuse("has a term whose exponents sum to more than %d", r.MaxDegree)
	case t.Width() > r.Variables && t.Coeff.Sign() != 0:
		return r.refuse("uses variable %d, but may use only the first %d", t.Width(), r.Variables)
	}
	return nil
}

// learnNames records the names of the variables that occur in a polynomial, and
// refuses it if an earlier one gave a position another name, or a name another
// position. The names are those of the occurring variables, or of all.
func (r *Reader) learnNames(occurring []int, names []string) error {
	if r.names == nil {
		r.names, r.positions = map[int]string{}, map[string]int{}
	}
	const cure = "put all the polynomials in one ring, as poly.Align does"
	for k, position := range occurring {
		if len(names) != len(occurring) {
			k = position
		}
		if k >= len(names) {
			break
		}
		name := names[k]
		if earlier, known := r.names[position]; known && earlier != name {
			return r.refuse("has %s as variable %d, where an earlier one has %s; %s", name, position+1, earlier, cure)
		}
		if earlier, known := r.positions[name]; known && earlier != position {
			return r.refuse("has %s as variable %d, but an earlier one as variable %d; %s", name, position+1, earlier+1, cure)
		}
		r.names[position], r.positions[name] = name, position
	}
	return nil
}
