package presolve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// definitions eliminates unknowns that equations define, as in y = f(x).
//
// An equation c*y + r = 0, where c is a rational number and r does not depend on y,
// holds exactly when y = -r/c, so that substitution takes its place. Several are taken
// at once if no value depends on an unknown that another defines. The rule matches if
// that raises neither the number of terms nor the Bézout number.
func (s *solver) definitions(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	// A linear value raises no degree, so those may pass where all together do not.
	for _, maxDegree := range []int{poly.MaxExponent, 1} {
		equations, values, err := chooseDefinitions(ctx, p, maxDegree)
		if err != nil || len(values) == 0 {
			return nil, cmp.Or(err, ErrNoRule)
		}
		m, err := newSubstitution(ctx, p, constraintsWithout(p, equations...), values)
		if err != nil {
			return nil, err
		}
		if raised := lowersBezout(m.source.Equations, p.Equations, poly.Poly.TotalDegree); !raised {
			s.uses("definitions")
			return s.through(ctx, m)
		}
	}
	return nil, ErrNoRule
}

// chooseDefinitions returns some equations of at most the given degree, and the
// values that they define.
func chooseDefinitions(ctx context.Context, p *pieces.Piece, maxDegree int) (equations []int, values map[string]poly.Poly, _ error) {
	holders := make(map[string][]int) // the equations in which each variable occurs
	for i, f := range p.Equations {
		for _, name := range f.Vars() {
			holders[name] = append(holders[name], i)
		}
	}
	values, inFunctions := make(map[string]poly.Poly), unknownsNotToNest(p)
	used := make(map[string]bool) // the unknowns on which a chosen value depends
	for i, f := range p.Equations {
		unknowns := p.Symbols.UnknownsIn(f)
		isDefined := func(name string) bool { _, ok := values[name]; return ok }
		if f.TotalDegree() > maxDegree || slices.ContainsFunc(unknowns, isDefined) {
			continue
		}
		// A definition pays for as many new terms as it has, and for a few more.
		const spareTerms = 4
		hasFunctions := slices.ContainsFunc(p.Symbols.Occurring(f), func(s *pieces.Symbol) bool { return !s.IsConstant() })
		best, leastFill := "", float64(f.Len()+spareTerms)
		for _, name := range isolatedUnknowns(p, f) {
			// Each other equation that has the unknown gets the value's terms for one of its own.
			if used[name] || float64(len(holders[name])-1)*float64(f.Len()-2) >= leastFill || inFunctions[name] && hasFunctions {
				continue
			}
			fill, trial := 0.0, map[string]poly.Poly{name: valueOf(f, name)}
			for _, j := range holders[name] {
				if j == i || fill > leastFill {
					continue
				}
				if err := work.Spend(ctx, costPerTerm*int64(p.Equations[j].Len())); err != nil {
					return nil, nil, err
				}
				fill += termsAfter(p.Equations[j], trial) - float64(p.Equations[j].Len())
			}
			if fill < leastFill {
				best, leastFill = name, fill
			}
		}
		if best == "" {
			continue
		}
		equations, values[best] = append(equations, i), valueOf(f, best)
		for _, name := range unknowns {
			used[name] = true
		}
	}
	return equations, values, nil
}

// unknownsNotToNest returns those in the functions of a large piece. To put functions in
// their place would build ever deeper towers along a chain, such as a difference scheme,
// which a search does better as it is. See BenchmarkSchedule in package sas.
func unknownsNotToNest(p *pieces.Piece) map[string]bool {
	const fewUnknowns = 16
	inside := make(map[string]bool)
	if p.Unknowns.Len() <= fewUnknowns {
		return inside
	}
	for _, symbol := range p.Symbols.Occurring(p.Equations...) {
		for _, name := range expr.Vars(symbol.Expr) {
			inside[name] = true
		}
	}
	return inside
}

// isolatedUnknowns returns those that occur in f once, alone in a term and to the
// first power, and in none of its symbols.
func isolatedUnknowns(p *pieces.Piece, f poly.Poly) []string {
	var alone []string
	elsewhere := make(map[string]bool)
	for _, symbol := range p.Symbols.Occurring(f) {
		elsewhere[symbol.Name] = true
		for _, name := range expr.Vars(symbol.Expr) {
			elsewhere[name] = true
		}
	}
	for powers := range f.SparseTerms() {
		if len(powers) == 1 && powers[0].Exp == 1 {
			alone = append(alone, f.Ring().Name(powers[0].Var))
			continue
		}
		for _, x := range powers {
			elsewhere[f.Ring().Name(x.Var)] = true
		}
	}
	return slices.DeleteFunc(alone, func(name string) bool { return elsewhere[name] })
}

// valueOf solves f = 0 for one of its isolated unknowns.
func valueOf(f poly.Poly, name string) poly.Poly {
	c := f.Coeff(name, 1).Constant()
	return f.Coeff(name, 0).Scale(c.Neg(c.Inv(c)))
}

// lowersBezout reports whether the product of the degrees of some equations is less than
// that of others. It adds logarithms, since there may be thousands.
func lowersBezout(before, after []poly.Poly, degree func(poly.Poly) int) bool {
	const rounding = 1e-6
	logarithm := func(equations []poly.Poly) (sum float64) {
		for _, f := range equations {
			sum += math.Log2(float64(max(degree(f), 1)))
		}
		return sum
	}
	return logarithm(after) < logarithm(before)-rounding
}
