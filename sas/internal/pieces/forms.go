package pieces

import (
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
)

// An Algebraic form states a piece's equations with rational coefficients alone:
// each symbol is a further unknown, with its definition as a further equation. The
// zeros of the piece's equations are those of these that are [Algebraic.Principal].
type Algebraic struct {
	Ring      *poly.Ring // the unknowns, then the symbols
	Symbols   []*Symbol
	Equations []poly.Poly
}

// Algebraic returns the equations with their own symbols and those of the other
// polynomials, or false if one of them is not algebraic.
func (p *Piece) Algebraic(others ...poly.Poly) (Algebraic, bool) {
	a := Algebraic{Symbols: p.Symbols.Needed(slices.Concat(p.Equations, others)...)}
	if !AllAlgebraic(a.Symbols) {
		return a, false
	}
	a.Ring = p.Symbols.Ring(a.Symbols)
	a.Equations = a.Within(p.Equations)
	for _, s := range a.Symbols {
		a.Equations = append(a.Equations, a.Ring.Import(s.Definition))
	}
	return a, true
}

// Bezout returns the product of the n highest degrees, or of all if they are fewer. It
// bounds the isolated zeros in n unknowns, with their multiplicities, and may be +Inf.
func Bezout(equations []poly.Poly, n int) float64 {
	degrees := make([]int, len(equations))
	for i, f := range equations {
		degrees[i] = f.TotalDegree()
	}
	slices.Sort(degrees)
	product := 1.0
	for _, degree := range degrees[max(len(degrees)-n, 0):] {
		product *= float64(degree)
	}
	return product
}

// HasBranches reports whether the number of zeros may depend on which root each
// symbol stands for.
func (a Algebraic) HasBranches() bool {
	return slices.ContainsFunc(a.Symbols, func(s *Symbol) bool { return !s.independent })
}

// Principal returns the conditions that choose among the real roots for each symbol.
func (a Algebraic) Principal() []Condition {
	var conditions []Condition
	for _, s := range a.Symbols {
		if !s.AnySign {
			conditions = append(conditions, Condition{Poly: a.Ring.Var(s.Name), Relation: GreaterEqual})
		}
	}
	return conditions
}

// Within returns those of the polynomials that lie in a's ring, as its members.
func (a Algebraic) Within(ps []poly.Poly) []poly.Poly {
	var inside []poly.Poly
	for _, p := range ps {
		if member := a.Ring.Import(p); member.Err() == nil {
			inside = append(inside, member)
		}
	}
	return inside
}

// A Parametric form states a piece's equations as polynomials whose last variables
// are parameters: real constants, known through enclosures.
type Parametric struct {
	Equations []poly.Poly
	Params    isolate.Root // nil if there are none
}

// Parametric returns the equations in that form, or false if a symbol in them is
// not a constant.
func (p *Piece) Parametric() (Parametric, bool) {
	list := p.Symbols.Occurring(p.Equations...)
	if slices.ContainsFunc(list, func(s *Symbol) bool { return !s.constant }) {
		return Parametric{}, false
	}
	form, ring := Parametric{Params: p.Symbols.Constants(list)}, p.Symbols.Ring(list)
	for _, f := range p.Equations {
		form.Equations = append(form.Equations, ring.Import(f))
	}
	return form, true
}
