package subdivision

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
)

// drawPlanted returns a system that vanishes at a point. Its equations are sums over a
// common stock of parts, so that they have what lifting looks for: shared atoms, several
// terms in one unknown, and stencils.
func drawPlanted(t *rapid.T) (System, []*big.Rat) {
	s := System{Vars: []string{"a", "b", "c", "d"}[:rapid.IntRange(2, 4).Draw(t, "unknowns")]}
	var (
		point    []*big.Rat
		vars, at []expr.Expr
		stock    []expr.Expr // each is zero at the point
		reach    = rapid.SampledFrom([]float64{1, 0, 0.25, 1e-7, 3, 50, 1e9})
	)
	for _, name := range s.Vars {
		r := exprtest.Rat(t)
		point, vars, at = append(point, r), append(vars, expr.Var(name)), append(at, expr.Const(r))
		s.Box = append(s.Box, interval.FromRat(r).Add(interval.Between(-reach.Draw(t, "below"), reach.Draw(t, "above"))))
	}
	for range 4 {
		from := rapid.IntRange(0, len(vars)-1).Draw(t, "from")
		to := min(len(vars), from+rapid.IntRange(1, 2).Draw(t, "count"))
		f := exprtest.Draw(t, to-from, 4)
		e := f(vars[from:to]).Sub(f(at[from:to]))
		program, _ := expr.Compile(t.Context(), s.Vars, e)
		if _, domains, _ := program.At(t.Context(), at, 64); domains[0] == expr.Defined {
			stock = append(stock, e)
		}
	}
	offset := func(j int) expr.Expr { return vars[j%len(vars)].Sub(at[j%len(vars)]) }
	stock = append(stock, offset(0).Mul(vars[1].Add(expr.Int(2))), offset(1).Mul(vars[1]), offset(0).Mul(vars[0].Pow(expr.Int(2))))
	for i := range len(vars) + 1 {
		terms := []expr.Expr{offset(i).Mul(expr.Const(exprtest.Rat(t)))}
		if rapid.Bool().Draw(t, "stencil") {
			terms = []expr.Expr{offset(i), offset(i + 1).Mul(expr.Int(-2)), offset(i + 2)}
		}
		for _, part := range rapid.SliceOfN(rapid.SampledFrom(stock), 1, 3).Draw(t, "parts") {
			terms = append(terms, part.Mul(expr.Const(exprtest.Rat(t))))
		}
		if i < len(vars) {
			s.Equations = append(s.Equations, expr.Sum(terms...))
		} else {
			s.NonNegative = append(s.NonNegative, expr.Sum(terms...))
		}
	}
	return s, point
}

// Newton's method would end most searches before the other tools see a narrow box, so
// this follows a solution down with those alone.
func TestSqueezingKeepsEverySolution(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, point := drawPlanted(t)
		p, err := newProblem(t.Context(), s, Options{})
		if err != nil {
			t.Fatal(err)
		}
		search := newSearch(t.Context(), p, interval.Interval{}, 1, 1)
		search.pending = []task[interval.Interval]{{box: s.Box}}
		if rapid.IntRange(0, 7).Draw(t, "lifted") < 7 {
			search.measure()
		}
		w, box := search.worker(0), s.Box
		for step := range 6 {
			feasible := w.model.load(box)
			if feasible {
				w.linearize()
			}
			if !feasible || !w.squeeze() || !interval.Box(w.x).Contains(point) {
				t.Fatalf("%v: lost %v from %v", s, point, box)
			}
			parts := cut(w.x, step%len(box))
			box = parts[slices.IndexFunc(parts, func(part interval.Box) bool { return part.Contains(point) })]
		}
	})
}

func TestLedgerFollowsTheYield(t *testing.T) {
	var l ledger
	if got := l.share(shaving); got != 1 {
		t.Errorf("an untried tool has the share %v", got)
	}
	l.merge(&ledger{basics: {1, 1e7}, relaxing: {8, 1e7}, shaving: {0.01, 1e7}})
	if lp, shave := l.share(relaxing), l.share(shaving); lp != 1 || shave != leastShare {
		t.Errorf("the shares are %v and %v", lp, shave)
	}
	for range 200 {
		l.merge(&ledger{shaving: {1, 1e6}})
	}
	if got := l.share(shaving); got != 1 {
		t.Errorf("a tool that has come to pay has the share %v", got)
	}
}
