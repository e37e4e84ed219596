// Package cell generalises what holds at one point to a region around it.
//
// A [Table] holds polynomials and values for some unknowns. When constraints leave
// no value for one more unknown, [Table.Explain] returns conditions on the earlier
// ones that hold at the point, and under which the constraints clash everywhere.
// Every proof that a formula has no solution rests on that. The theorems are in
// cell.go, explain.go, signs.go and quadratic.go, beside the code that
// uses them.
package cell

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A Poly is a polynomial of a Table, with what is known about it. Equal
// polynomials are the same pointer.
type Poly struct {
	*mpoly.Poly
	ID int // counts from 0

	totalDegree int
	factors     []Factor
	factored    bool
	views       []*view

	sign   int
	signAt []*algebraic.Number // the values for which sign holds

	demandedIn int // the last cell that had to keep something of it
	demand     invariance
}

// A view is a polynomial as one in a single unknown.
type view struct {
	x            mpoly.Var
	plain        []*mpoly.Poly // the coefficients
	coeffs       []*Poly       // the same, once they are in the table
	reducta      []*Poly       // by degree, where known
	discriminant *Poly
	half         *Poly // see Table.half
	halved       bool
	derivative   *Poly

	fibre   algebraic.Fibre
	fibreAt []*algebraic.Number // the values for which fibre holds
}

// A Factor is an irreducible polynomial with coprime coefficients and a positive
// first one, which divides another an odd or an even number of times.
type Factor struct {
	*Poly
	Odd bool
}

// A Table holds each polynomial once, and remembers its factors and resultants,
// and its sign and roots at the last values. It is not safe to share.
type Table struct {
	// Values is the point. The caller extends it and cuts it back.
	Values *algebraic.Assignment
	// Equations has, for an unknown with a value, nil or an irreducible polynomial
	// in it and earlier unknowns that vanishes at the point. Cells then stay on that
	// surface, which is cheaper, and loses nothing if all solutions lie on it.
	Equations []*Poly
	// SolvesQuadratics explains a clash of degree two by signs instead of by a cell.
	SolvesQuadratics bool

	polys      map[string]*Poly
	key        []byte
	resultants map[pair]*Poly
	remainders map[pair]*Poly
	cells      int // built so far
	bytes      int64
}

type pair struct {
	p, q *Poly
	x    mpoly.Var
}

// NewTable returns an empty table for the given number of unknowns.
func NewTable(unknowns int) *Table {
	return &Table{
		Values:     algebraic.NewAssignment(unknowns),
		Equations:  make([]*Poly, unknowns),
		polys:      map[string]*Poly{},
		resultants: map[pair]*Poly{},
		remainders: map[pair]*Poly{},
	}
}

func (t *Table) intern(p *mpoly.Poly) *Poly {
	t.key = p.AppendKey(t.key[:0])
	known, ok := t.polys[string(t.key)]
	if !ok {
		known = &Poly{Poly: p, ID: len(t.polys), totalDegree: p.TotalDegree()}
		t.polys[string(t.key)] = known
		const perPoly, perWord, perDegree = 1000, 250, 16 // with its views and atoms
		t.bytes += perPoly + perWord*p.Words() + perDegree*int64(known.totalDegree)
	}
	return known
}

// Bytes estimates the memory that t holds. It only grows.
func (t *Table) Bytes() int64 { return t.bytes }

// Irreducible adds a polynomial that [mpoly.Factors] returned.
func (t *Table) Irreducible(p *mpoly.Poly) *Poly {
	known := t.intern(p)
	if !known.factored {
		known.factors, known.factored = []Factor{{known, true}}, true
	}
	return known
}

// factors returns the factors of p. With the sign of its first coefficient they give its sign.
func (t *Table) factors(ctx context.Context, p *Poly) ([]Factor, error) {
	if p.factored {
		return p.factors, nil
	}
	found, err := mpoly.Factors(ctx, p.Poly)
	if err != nil {
		return nil, err
	}
	var factors []Factor
	for _, f := range found {
		factors = append(factors, Factor{t.Irreducible(f.Poly), f.Multiplicity%2 == 1})
	}
	p.factors, p.factored = factors, true
	return factors, work.Spend(ctx, 3000+1000*p.Words())
}

func (p *Poly) view(x mpoly.Var) *view {
	for _, v := range p.views {
		if v.x == x {
			return v
		}
	}
	v := &view{x: x, plain: p.Coeffs(x)}
	p.views = append(p.views, v)
	return v
}

// coeffs returns the coefficients of p in x, the constant first.
func (t *Table) coeffs(p *Poly, x mpoly.Var) []*Poly {
	v := p.view(x)
	for _, c := range v.plain[len(v.coeffs):] {
		v.coeffs = append(v.coeffs, t.intern(c))
	}
	return v.coeffs
}

// reductum returns the terms of p up to a degree in x, which may be -1.
func (t *Table) reductum(p *Poly, x mpoly.Var, degree int) *Poly {
	v := p.view(x)
	if degree == len(v.plain)-1 {
		return p
	}
	if v.reducta == nil {
		v.reducta = make([]*Poly, len(v.plain))
	}
	if v.reducta[degree+1] == nil {
		v.reducta[degree+1] = t.intern(mpoly.FromCoeffs(v.plain[:degree+1], x))
	}
	return v.reducta[degree+1]
}

// half returns the polynomial h with p = h(x^2), or nil if there is none.
func (t *Table) half(p *Poly, x mpoly.Var) *Poly {
	v := p.view(x)
	if !v.halved {
		v.halved = true
		if h := p.Halve(x); h != nil {
			v.half = t.intern(h)
		}
	}
	return v.half
}

func (t *Table) discriminant(ctx context.Context, p *Poly, x mpoly.Var) (*Poly, error) {
	v := p.view(x)
	if v.discriminant == nil {
		d, err := mpoly.Discriminant(ctx, p.Poly, x)
		if err != nil {
			return nil, err
		}
		v.discriminant = t.intern(d)
	}
	return v.discriminant, nil
}

// resultant returns the resultant of p and q in x, times the sign that it returns too.
func (t *Table) resultant(ctx context.Context, p, q *Poly, x mpoly.Var) (r *Poly, sign int, err error) {
	sign = 1
	if p.ID > q.ID {
		p, q = q, p
		sign = 1 - 2*(p.Degree(x)&q.Degree(x)&1)
	}
	r, ok := t.resultants[pair{p, q, x}]
	if !ok {
		found, err := mpoly.Resultant(ctx, p.Poly, q.Poly, x)
		if err != nil {
			return nil, 0, err
		}
		r = t.intern(found)
		t.resultants[pair{p, q, x}] = r
	}
	return r, sign, nil
}

// isAt reports whether the unknowns of p, except one, have the recorded values.
func (t *Table) isAt(p *Poly, recorded []*algebraic.Number, except mpoly.Var) bool {
	for i, n := range recorded {
		if x := p.Degrees[i].Var; x != except && t.Values.Value(x) != n {
			return false
		}
	}
	return recorded != nil
}

// record lists the values of the unknowns of p, in the space of an earlier list.
func (t *Table) record(p *Poly, old []*algebraic.Number) []*algebraic.Number {
	values := slices.Grow(old[:0], len(p.Degrees))
	for _, degree := range p.Degrees {
		values = append(values, t.Values.Value(degree.Var))
	}
	return values
}

// Sign returns the sign of p, whose unknowns all have values.
func (t *Table) Sign(ctx context.Context, p *Poly) (int, error) {
	if p.IsConstant() {
		return p.LeadingSign(), nil
	}
	if !t.isAt(p, p.signAt, mpoly.NoVar) {
		sign := 0
		if !t.isOnKnownRoot(p) {
			var err error
			sign, err = t.Values.Sign(ctx, p.Poly)
			if err != nil {
				return 0, err
			}
		}
		p.sign, p.signAt = sign, t.record(p, p.signAt)
	}
	return p.sign, nil
}

// isOnKnownRoot reports whether an unknown of p took its value from the roots of p,
// which saves the proof of a zero.
func (t *Table) isOnKnownRoot(p *Poly) bool {
	return slices.ContainsFunc(p.views, func(v *view) bool {
		return slices.Contains(v.fibre.Roots, t.Values.Value(v.x)) && t.isAt(p, v.fibreAt, v.x)
	})
}

// fibre describes p as a polynomial in x. Its other unknowns have values, and got
// them before x did if it has one.
func (t *Table) fibre(ctx context.Context, p *Poly, x mpoly.Var) (algebraic.Fibre, error) {
	v := p.view(x)
	if !t.isAt(p, v.fibreAt, x) {
		fibre, err := t.Values.Fibre(ctx, v.plain, x)
		if err != nil {
			return fibre, err
		}
		v.fibre, v.fibreAt = fibre, t.record(p, v.fibreAt)
	}
	return v.fibre, nil
}

// compareCost orders polynomials by how costly it is to eliminate x with them.
func compareCost(p, q *Poly, x mpoly.Var) int {
	for _, difference := range [...]int{p.Degree(x) - q.Degree(x), p.totalDegree - q.totalDegree, len(p.Terms) - len(q.Terms)} {
		if difference != 0 {
			return difference
		}
	}
	return 0
}
