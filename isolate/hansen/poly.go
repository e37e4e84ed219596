package hansen

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Term is a coefficient times a power of each unknown.
type Term struct {
	Coeff     interval.Big
	Exponents []int
}

// A Poly is a polynomial in several unknowns with interval coefficients. As an
// argument, its terms may come in any order and leave out trailing exponents.
// Results are in descending lexicographic order and share nothing with arguments.
type Poly []Term

// maxDegree bounds every exponent, so that the sum of two never overflows.
const maxDegree = 1 << 24

// String writes p with the unknowns x1, x2, and so on.
func (p Poly) String() string {
	if len(p) == 0 {
		return "0"
	}
	var b strings.Builder
	for k, t := range p {
		if k > 0 {
			b.WriteString(" + ")
		}
		b.WriteString(t.Coeff.String())
		for i, e := range t.Exponents {
			if e != 0 {
				fmt.Fprintf(&b, "*x%d", i+1)
			}
			if e != 0 && e != 1 {
				fmt.Fprintf(&b, "^%d", e)
			}
		}
	}
	return b.String()
}

// NewPoly encloses p at the given precision. Its variables after the first
// unknowns are parameters, whose values lie in the sides of params, in order.
func NewPoly(p isolate.Polynomial, unknowns int, params interval.BigBox, prec uint) (Poly, error) {
	if unknowns < 0 {
		return nil, inputErrorf("there are %d unknowns", unknowns)
	}
	width := unknowns + len(params)
	exact, err := newReader(width).Read(context.Background(), p)
	if err != nil {
		return nil, err
	}
	return enclose(exact, width, prec).substitute(params.Big(prec)), nil
}

// newReader returns a reader of polynomials in some number of variables.
func newReader(variables int) *terms.Reader {
	return &terms.Reader{Variables: variables, MaxDegree: maxDegree, Refuse: func(i int, reason string) error {
		return inputErrorf("polynomial %d %s", i+1, reason)
	}}
}

// resize checks exponents and returns a copy of length n.
func resize(exponents []int, n int) ([]int, error) {
	for i, e := range exponents {
		switch {
		case e < 0 || e > maxDegree:
			return nil, inputErrorf("variable %d has the exponent %d, which is not from 0 to %d", i+1, e, maxDegree)
		case e > 0 && i >= n:
			return nil, inputErrorf("a polynomial uses variable %d, but there are only %d", i+1, n)
		}
	}
	own := make([]int, n)
	copy(own, exponents)
	return own, nil
}

// enclose returns p as a polynomial in n variables, at the given precision.
func enclose(p terms.Poly, n int, prec uint) Poly {
	q := make(Poly, len(p))
	for i, t := range p {
		q[i] = Term{interval.BigFromRat(t.Coeff, prec), t.Exponents(make([]int, n))}
	}
	return q.collect()
}

// maxExpansion bounds the bits that writing out the binary exponents of a
// polynomial may add to it. A few squarings make a coefficient such as 2^(2^30),
// which is one word as a point and 128 MB as a rational.
const maxExpansion = 1 << 26

// rational returns p, whose coefficients are points, unless that is too large.
func (p Poly) rational() (terms.Poly, bool) {
	r := make(terms.Poly, len(p))
	for i, t := range p {
		point := t.Coeff.Inf()
		if e := int64(point.MantExp(nil)); max(e, -e)-int64(point.Prec()) > int64(maxExpansion/len(p)) {
			return nil, false
		}
		r[i].Coeff, _ = point.Rat(nil)
		r[i].Monomial = terms.Sparse(nil, t.Exponents)
	}
	return r, true
}

// checked returns a copy of p in n unknowns, in the form of a result.
func (p Poly) checked(n int) (Poly, error) {
	q := make(Poly, len(p))
	for i, t := range p {
		e, err := resize(t.Exponents, n)
		if err != nil {
			return nil, err
		}
		if t.Coeff.IsEmpty() {
			return nil, inputErrorf("a coefficient is empty")
		}
		q[i] = Term{t.Coeff, e}
	}
	return q.collect(), nil
}

// collect sorts the terms in place, adds like ones and drops exact zeros.
func (p Poly) collect() Poly {
	slices.SortStableFunc(p, func(a, b Term) int { return slices.Compare(b.Exponents, a.Exponents) })
	q := p[:0]
	for _, t := range p {
		if n := len(q); n > 0 && slices.Equal(q[n-1].Exponents, t.Exponents) {
			q[n-1].Coeff = q[n-1].Coeff.Add(t.Coeff)
		} else {
			q = append(q, t)
		}
	}
	return slices.DeleteFunc(q, func(t Term) bool { return t.Coeff.IsZero() })
}

// permute returns p with its variable order[i] as variable i.
func (p Poly) permute(order []int) Poly {
	q := make(Poly, len(p))
	for k, t := range p {
		q[k] = Term{t.Coeff, pick(t.Exponents, order)}
	}
	return q.collect()
}

func pick[E any](x []E, order []int) []E {
	y := make([]E, len(order))
	for i, j := range order {
		y[i] = x[j]
	}
	return y
}

// inverse returns the permutation that undoes order.
func inverse(order []int) []int {
	back := make([]int, len(order))
	for i, j := range order {
		back[j] = i
	}
	return back
}

func (p Poly) withPrec(prec uint) Poly {
	q := slices.Clone(p)
	for i := range q {
		q[i].Coeff = q[i].Coeff.WithPrec(prec)
	}
	return q
}

// extend returns p as a polynomial in n variables, of which the new ones come last.
func (p Poly) extend(n int) Poly {
	q := slices.Clone(p)
	for i, t := range p {
		q[i].Exponents = append(slices.Clip(t.Exponents), make([]int, n-len(t.Exponents))...)
	}
	return q
}

// substitute puts the sides of box for the last variables of p.
func (p Poly) substitute(box interval.BigBox) Poly {
	q := make(Poly, len(p))
	for k, t := range p {
		n := len(t.Exponents) - len(box)
		for i, e := range t.Exponents[n:] {
			if e > 0 {
				t.Coeff = t.Coeff.Mul(box[i].Pown(e))
			}
		}
		q[k] = Term{t.Coeff, t.Exponents[:n:n]}
	}
	return q.collect()
}

// eval encloses the values of p on box.
func (p Poly) eval(box interval.BigBox) (value interval.Big) {
	for _, t := range p.substitute(box) {
		value = t.Coeff
	}
	return value
}

// mainVariable returns the first variable that occurs in p, which is not zero, or
// the number of variables if p is constant.
func (p Poly) mainVariable() int {
	if i := slices.IndexFunc(p[0].Exponents, func(e int) bool { return e > 0 }); i >= 0 {
		return i
	}
	return len(p[0].Exponents)
}

// isExact reports whether every coefficient is a point.
func (p Poly) isExact() bool {
	return !slices.ContainsFunc(p, func(t Term) bool { return !t.Coeff.IsPoint() })
}

// mayVanish reports whether the zero polynomial is a member of p.
func (p Poly) mayVanish() bool {
	return !slices.ContainsFunc(p, func(t Term) bool { return !t.Coeff.ContainsZero() })
}
