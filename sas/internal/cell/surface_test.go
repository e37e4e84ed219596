package cell

// These tests put the sample where a search puts it: on the surfaces of equations,
// often at irrational values, where levels are pinned and sections are forced.

import (
	"flag"
	"math/big"
	"testing"

	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

var surfaceSeeds = flag.Uint64("surfaces", 150, "how many samples on surfaces to try")

// polynomialUpTo returns an irreducible polynomial whose last unknown is x. Some
// have only even powers of x, which takes a shorter projection.
func (tr *trial) polynomialUpTo(x mpoly.Var) *Poly {
	for {
		var coeffs []*mpoly.Poly
		step := 1 + tr.IntN(4)/3
		for i := range step*(1+tr.IntN(2)) + 1 {
			coeffs = append(coeffs, &mpoly.Poly{})
			if i%step == 0 {
				coeffs[i] = tr.coefficientBefore(x)
			}
		}
		for _, f := range must(mpoly.Factors(tr.ctx, mpoly.FromCoeffs(coeffs, x))) {
			if f.Poly.Degree(x) > 0 {
				return tr.Irreducible(f.Poly)
			}
		}
	}
}

// coefficientBefore returns a constant, or a linear polynomial in an unknown before x.
func (tr *trial) coefficientBefore(x mpoly.Var) *mpoly.Poly {
	constant := func() *mpoly.Poly { return mpoly.Constant(big.NewInt(int64(tr.IntN(5) - 2))) }
	if x == 0 || tr.IntN(3) == 0 {
		return constant()
	}
	return mpoly.FromCoeffs([]*mpoly.Poly{constant(), constant()}, mpoly.Var(tr.IntN(int(x))))
}

// stepOnSurface gives x a small integer or a root, whose polynomial may be its equation.
func (tr *trial) stepOnSurface(x mpoly.Var) {
	p, value := tr.polynomialUpTo(x), integer(tr.IntN(3)-1)
	if roots := must(tr.fibre(tr.ctx, p, x)).Roots; len(roots) > 0 && tr.IntN(4) > 0 {
		value = roots[tr.IntN(len(roots))]
	}
	must(0, tr.Values.Push(tr.ctx, x, value))
	if must(tr.Sign(tr.ctx, p)) == 0 && tr.IntN(3) > 0 {
		tr.Equations[x] = p
	}
}

func surfaceTrials(t *testing.T, try func(tr *trial, seed uint64)) {
	seeds := *surfaceSeeds
	if testing.Short() {
		seeds /= 5
	}
	for seed := range seeds {
		try(newTrial(t, seed), seed)
	}
}

func TestAClashOnSurfacesLastsWhereverItsConditionsHold(t *testing.T) {
	surfaceTrials(t, func(tr *trial, seed uint64) {
		tr.SolvesQuadratics = seed%2 == 0
		last := tr.unknowns[len(tr.unknowns)-1]
		for x := range last {
			tr.stepOnSurface(x)
		}
		var constraints, core []Constraint
		for len(tr.left(constraints, last)) > 0 {
			constraints = append(constraints, Constraint{Poly: tr.polynomialUpTo(last), Relation: formula.Relation(1 + tr.IntN(6))})
		}
		indices, conditions, err := tr.Explain(tr.ctx, last, constraints)
		must(0, err)
		for _, i := range indices {
			core = append(core, constraints[i])
		}
		tr.wantTrueAtSample(seed, conditions)
		tr.clear()
		tr.visit(conditions, last, func() {
			if len(tr.left(core, last)) > 0 {
				t.Fatalf("seed %d: the conditions hold, yet a value is left", seed)
			}
		})
	})
}

// The list of real solutions rests on all three claims of Around: the signs stay, a
// point is one point, and any other cell has more.
func TestACellAroundASolutionIsAPointJustIfItSaysSo(t *testing.T) {
	surfaceTrials(t, func(tr *trial, seed uint64) {
		var polys []*Poly
		for _, x := range tr.unknowns {
			tr.stepOnSurface(x)
			if tr.Equations[x] != nil {
				polys = append(polys, tr.Equations[x])
			}
		}
		for range 2 {
			polys = append(polys, tr.polynomialUpTo(tr.unknowns[tr.IntN(len(tr.unknowns))]))
		}
		var signs []Constraint
		for _, p := range polys {
			signs = append(signs, Constraint{Poly: p, Relation: formula.OfSign(must(tr.Sign(tr.ctx, p)))})
		}
		conditions, isPoint, err := tr.Around(tr.ctx, polys)
		must(0, err)
		tr.wantTrueAtSample(seed, conditions)
		tr.clear()
		points, hasRoom := 0, false
		for end := range mpoly.Var(len(tr.unknowns)) {
			tr.visit(conditions, end, func() {
				left := tr.left(conditions, end)
				if len(left) != 1 {
					t.Fatalf("seed %d: unknown %d has %d spans over a point of the cell", seed, end, len(left))
				}
				hasRoom = hasRoom || !left.IsFinite()
			})
		}
		tr.visit(conditions, mpoly.Var(len(tr.unknowns)), func() {
			points++
			tr.wantTrueAtSample(seed, signs)
		})
		if points == 0 || hasRoom == isPoint {
			t.Fatalf("seed %d: isPoint is %v, with %d points visited and room %v", seed, isPoint, points, hasRoom)
		}
	})
}

func (tr *trial) wantTrueAtSample(seed uint64, constraints []Constraint) {
	tr.Helper()
	for i, c := range constraints {
		if !must(tr.Holds(tr.ctx, c)) {
			tr.Fatalf("seed %d: constraint %d fails", seed, i)
		}
	}
}
