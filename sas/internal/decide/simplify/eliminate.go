package simplify

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Reduction is a formula in fewer unknowns, or of lower degree, that has a solution
// exactly when the original has.
type Reduction struct {
	Formula  formula.Formula
	original []string // the unknowns
	removed  []removal
}

// A removal gives an unknown as the largest root of a polynomial, whose other
// variables are in the reduced formula or were removed later.
type removal struct {
	name       string
	definition poly.Poly
}

// IsIdle reports whether no unknown was removed or replaced.
func (r Reduction) IsIdle() bool { return len(r.removed) == 0 }

// Restore returns a solution of the original formula, given one of the reduced.
func (r Reduction) Restore(ctx context.Context, point algebraic.Point) (algebraic.Point, error) {
	for _, step := range slices.Backward(r.removed) {
		roots, err := point.Roots(ctx, step.definition, step.name)
		if err != nil {
			return point, err
		}
		point = roots[len(roots)-1]
	}
	return point.Select(r.original), nil
}

// Reduce removes from f the unknowns that a conjunct defines as polynomials in the
// others, where that does not make it much larger. It then writes one unknown that
// is not negative in place of the square of each that has only even powers.
func Reduce(ctx context.Context, f formula.Formula) (Reduction, error) {
	e := elimination{polys: map[formula.Ref]poly.Poly{}, users: map[string][]formula.Ref{}}
	for _, r := range f.Nodes() {
		if err := ctx.Err(); err != nil {
			return Reduction{}, err
		}
		if f.Graph.Kind(r) == formula.KindAtom {
			e.set(r, f.Graph.Atom(r).Poly)
		}
	}
	var equations []formula.Ref
	for _, r := range literalConjuncts(f) {
		if f.Graph.Kind(r) == formula.KindAtom && f.Graph.Relation(r) == formula.Equal {
			equations = append(equations, r)
		}
	}
	if err := e.removeDefined(ctx, equations); err != nil {
		return Reduction{}, err
	}
	squares := e.removeEven(f.Graph.Unknowns())
	kept := slices.DeleteFunc(slices.Concat(f.Graph.Unknowns(), squares), func(name string) bool {
		return slices.ContainsFunc(e.removed, func(r removal) bool { return r.name == name })
	})
	reduced, err := withPolys(ctx, f, kept, func(leaf formula.Ref) poly.Poly { return e.polys[leaf] })
	if err != nil {
		return Reduction{}, err
	}
	for _, name := range squares {
		ring, _ := poly.NewRing(name) // one name that is not empty is valid
		reduced.Root = reduced.Graph.And(reduced.Root, reduced.Graph.Compare(ring.Var(name), formula.GreaterEqual))
	}
	reduced, err = BySigns(ctx, reduced)
	return Reduction{Formula: reduced, original: f.Graph.Unknowns(), removed: e.removed}, err
}

// An elimination holds the polynomials of the atoms as they change.
type elimination struct {
	polys   map[formula.Ref]poly.Poly
	users   map[string][]formula.Ref // the atoms in which an unknown may occur
	removed []removal
}

func (e *elimination) set(atom formula.Ref, p poly.Poly) {
	names := p.Vars()
	before, known := e.polys[atom]
	for _, name := range names {
		if !known || before.Ring().Index(name) < 0 && !slices.Contains(e.users[name], atom) {
			e.users[name] = append(e.users[name], atom)
		}
	}
	ring, _ := poly.NewRing(names...) // the names come from a ring, so they are valid
	e.polys[atom] = ring.Import(p)
}

// maxGrowth is how many terms the removal of one unknown may add.
const maxGrowth = 400

// removeDefined uses the simplest equations first.
func (e *elimination) removeDefined(ctx context.Context, equations []formula.Ref) error {
	for progress := true; progress; {
		progress = false
		slices.SortStableFunc(equations, func(a, b formula.Ref) int { return e.polys[a].Len() - e.polys[b].Len() })
		for _, r := range equations {
			name, value, found := e.cheapestDefinition(e.polys[r])
			cost := atomCost(e.polys[r]) * int64(e.polys[r].Ring().Len())
			if found {
				e.removed, progress = append(e.removed, removal{name, e.polys[r]}), true
				for _, user := range e.users[name] {
					e.set(user, e.polys[user].Substitute(name, value))
					cost += atomCost(e.polys[user])
				}
			}
			if err := work.Spend(ctx, cost); err != nil {
				return err
			}
		}
	}
	return nil
}

// cheapestDefinition solves p = 0 for an unknown whose coefficient is a constant.
func (e *elimination) cheapestDefinition(p poly.Poly) (best string, value poly.Poly, found bool) {
	least := float64(maxGrowth)
	for _, name := range p.Vars() {
		if p.Degree(name) != 1 || !p.LeadingCoeff(name).IsConstant() {
			continue
		}
		if growth := e.growth(name, p.Len()-1, p.TotalDegree()); growth < least {
			least, best, found = growth, name, true
		}
	}
	if found {
		c := p.LeadingCoeff(best).Constant()
		value = p.Coeff(best, 0).Scale(c.Neg(c.Inv(c)))
	}
	return best, value, found
}

// growth bounds how many terms a value of the given size adds in place of an unknown.
// A rise in degree counts too.
func (e *elimination) growth(name string, terms, degree int) float64 {
	var total float64
	for _, user := range e.users[name] {
		i := e.polys[user].Ring().Index(name)
		if i < 0 {
			continue
		}
		for exponents := range e.polys[user].Terms() {
			k := float64(exponents[i])
			total += math.Pow(float64(terms), k) - 1 + k*float64(degree-1)
		}
	}
	return total
}

// removeEven replaces the unknowns that have only even powers, and returns the
// names of their squares.
func (e *elimination) removeEven(unknowns []string) (squares []string) {
	taken, _ := poly.NewRing(unknowns...) // a graph's unknowns are distinct
	for _, name := range unknowns {
		if !e.isEven(name) {
			continue
		}
		square := taken.Fresh(name + "^2")
		for _, user := range e.users[name] {
			e.polys[user] = halve(e.polys[user], name, square)
		}
		ring, _ := poly.NewRing(name, square) // Fresh keeps them distinct
		e.removed = append(e.removed, removal{name, ring.Var(name).Pow(2).Sub(ring.Var(square))})
		squares, taken = append(squares, square), taken.Union(ring)
	}
	return squares
}

// isEven reports whether an unknown occurs, and only to even powers.
func (e *elimination) isEven(name string) (occurs bool) {
	for _, user := range e.users[name] {
		i := e.polys[user].Ring().Index(name)
		if i < 0 {
			continue
		}
		for exponents := range e.polys[user].Terms() {
			if exponents[i]%2 == 1 {
				return false
			}
			occurs = occurs || exponents[i] > 0
		}
	}
	return occurs
}

// halve returns p with a new variable in place of the square of an old one.
func halve(p poly.Poly, name, square string) poly.Poly {
	names, i := p.Ring().Vars(), p.Ring().Index(name)
	if i < 0 {
		return p
	}
	names[i] = square
	ring, _ := poly.NewRing(names...) // square is a new name
	return ring.FromTerms(func(yield func([]int, *big.Rat) bool) {
		for exponents, c := range p.Terms() {
			halved := slices.Clone(exponents)
			halved[i] /= 2
			if !yield(halved, c) {
				return
			}
		}
	})
}
