package cell

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// A trial has sparse polynomials with tiny coefficients. At points with tiny
// coordinates those often lose their degree, vanish on fibres and share roots.
type trial struct {
	*testing.T
	*rand.Rand
	*Table
	ctx      context.Context
	unknowns []mpoly.Var
}

func newTrial(t *testing.T, seed uint64) *trial {
	random := rand.New(rand.NewPCG(seed, 0))
	unknowns := []mpoly.Var{0, 1, 2, 3}[:2+random.IntN(3)]
	return &trial{t, random, NewTable(len(unknowns)), t.Context(), unknowns}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// polynomial returns an irreducible polynomial that holds the last unknown.
func (tr *trial) polynomial() *Poly {
	names := []string{"a", "b", "c", "d"}[:len(tr.unknowns)]
	ring := must(poly.NewRing(names...))
	for {
		var sum poly.Poly
		for range 2 + tr.IntN(3) {
			term := ring.Int(int64(2*tr.IntN(2) - 1)).Mul(ring.Var(names[len(names)-1]).Pow(tr.IntN(3)))
			for range tr.IntN(3) {
				term = term.Mul(ring.Var(names[tr.IntN(len(names)-1)]))
			}
			sum = term.Add(sum)
		}
		for _, f := range must(mpoly.Factors(tr.ctx, mpoly.From(sum, tr.unknowns))) {
			if f.Poly.Degree(tr.unknowns[len(names)-1]) > 0 {
				return tr.Irreducible(f.Poly)
			}
		}
	}
}

func integer(n int) *algebraic.Number { return algebraic.NewRational(big.NewRat(int64(n), 1)) }

// left returns the values of x that are left by those constraints in which it is the last unknown.
func (tr *trial) left(constraints []Constraint, x mpoly.Var) Set {
	set := Everything()
	for _, c := range constraints {
		if c.Poly.Degrees[len(c.Poly.Degrees)-1].Var == x {
			set = must(tr.Intersect(tr.ctx, set, must(tr.Allowed(tr.ctx, c, x))))
		}
	}
	return set
}

// visit calls f at many points, in the unknowns up to end, where the conditions hold.
func (tr *trial) visit(conditions []Constraint, end mpoly.Var, f func()) {
	x := mpoly.Var(len(tr.Values.Order()))
	if x == end {
		f()
		return
	}
	set := tr.left(conditions, x)
	candidates := []*algebraic.Number{integer(-2), integer(-1), integer(0), integer(1), integer(2)}
	for _, part := range set {
		candidates = append(candidates, must(tr.Pick(tr.ctx, Set{part}, false)))
	}
	for _, n := range candidates {
		if must(tr.Contains(tr.ctx, set, n)) {
			must(0, tr.Values.Push(tr.ctx, x, n))
			tr.visit(conditions, end, f)
			tr.Values.Pop()
		}
	}
}

func (tr *trial) clear() {
	for range tr.Values.Order() {
		tr.Values.Pop()
	}
}

func TestAClashLastsWhereverItsConditionsHold(t *testing.T) {
	seeds, clashes, points := uint64(600), 0, 0
	if testing.Short() {
		seeds = 100
	}
	for seed := range seeds {
		tr := newTrial(t, seed)
		tr.SolvesQuadratics = seed%2 == 0
		last := tr.unknowns[len(tr.unknowns)-1]
		for x := range last {
			must(0, tr.Values.Push(tr.ctx, x, integer(tr.IntN(3)-1)))
		}
		var constraints []Constraint
		for len(tr.left(constraints, last)) > 0 {
			c := Constraint{Poly: tr.polynomial(), Relation: formula.Relation(1 + tr.IntN(6))}
			if tr.IntN(6) == 0 {
				c.Root, c.Var, c.IfAbsent = 1+tr.IntN(2), last, tr.IntN(2) == 0
			}
			constraints = append(constraints, c)
		}
		indices, conditions, err := tr.Explain(tr.ctx, last, constraints)
		must(0, err)
		var core []Constraint
		for _, i := range indices {
			core = append(core, constraints[i])
		}
		for _, c := range conditions {
			if !must(tr.Holds(tr.ctx, c)) {
				t.Fatalf("seed %d: a condition fails at its own point", seed)
			}
		}
		clashes++
		tr.clear()
		tr.visit(conditions, last, func() {
			points++
			if len(tr.left(core, last)) > 0 {
				t.Fatalf("seed %d: the conditions hold, yet a value is left", seed)
			}
		})
	}
	if points < 5*clashes {
		t.Errorf("only %d points for %d clashes", points, clashes)
	}
}

// order returns the least order of a derivative of p that does not vanish at the values.
func (tr *trial) order(p *mpoly.Poly) int {
	derivatives := []*mpoly.Poly{p}
	for order := 0; ; order++ {
		var next []*mpoly.Poly
		for _, q := range derivatives {
			if must(tr.Values.Sign(tr.ctx, q)) != 0 {
				return order
			}
			for _, degree := range q.Degrees {
				next = append(next, q.Derivative(degree.Var))
			}
		}
		derivatives = next
	}
}

func TestACellKeepsSignsAndOrders(t *testing.T) {
	seeds, nullified := uint64(300), 0
	if testing.Short() {
		seeds = 60
	}
	for seed := range seeds {
		tr := newTrial(t, seed)
		for _, x := range tr.unknowns {
			must(0, tr.Values.Push(tr.ctx, x, integer([]int{0, 0, 1, -1}[tr.IntN(4)])))
		}
		p, q, b := tr.polynomial(), tr.polynomial(), must(tr.newBuilder(tr.ctx))
		for range 10 {
			if must(tr.fibre(tr.ctx, p, tr.Values.Latest(p.Poly))).Degree < 0 {
				nullified++
				break
			}
			p = tr.polynomial()
		}
		state := func() [3]int { return [3]int{tr.order(p.Poly), must(tr.Sign(tr.ctx, p)), must(tr.Sign(tr.ctx, q))} }
		want := state()
		must(0, b.keep(tr.ctx, p, keepsOrder))
		must(0, b.keep(tr.ctx, q, keepsSign))
		conditions := must(b.build(tr.ctx))
		tr.clear()
		points := 0
		tr.visit(conditions, mpoly.Var(len(tr.unknowns)), func() {
			points++
			if got := state(); got != want {
				t.Fatalf("seed %d: the order and signs are %v in the cell, and %v at its sample", seed, got, want)
			}
		})
		if points == 0 {
			t.Fatalf("seed %d: the cell is empty", seed)
		}
	}
	if nullified < int(seeds/10) {
		t.Errorf("only %d polynomials vanished on a fibre", nullified)
	}
}
