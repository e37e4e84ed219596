package subdivision_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/exprtest"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// enclosures returns a box around each of the roots.
func enclosures(t rapid.TB, roots []*subdivision.Root) []interval.BigBox {
	var boxes []interval.BigBox
	for _, r := range roots {
		box, err := r.Enclose(context.Background(), 100)
		if box == nil {
			t.Fatal(err)
		}
		boxes = append(boxes, box)
	}
	return boxes
}

func holding(boxes []interval.BigBox, point []*big.Rat) (count int) {
	for _, box := range boxes {
		if box.Contains(point) {
			count++
		}
	}
	return count
}

// A fuse is a context that ends when it has been asked so many times.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// Each constraint compares a random formula with its own value at a point. That
// point may be a multiple root, on a curve, or on the edge of a domain or of the box.
// It may be a solution for just one choice of an interval coefficient, and the
// search may be cancelled at any step.
func TestNoSolutionIsLostOrInvented(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := subdivision.System{Vars: []string{"x", "y", "z"}[:rapid.IntRange(1, 3).Draw(t, "unknowns")]}
		var (
			point     []*big.Rat
			vars, at  []expr.Expr
			reach     = rapid.SampledFrom([]float64{3, 0, 0.25, 1e-9, 1, 10, 1e4, math.Inf(1)})
			equations = len(s.Vars) + rapid.SampledFrom([]int{0, 0, 0, 1, -1}).Draw(t, "excess")
		)
		for _, name := range s.Vars {
			r := exprtest.Rat(t)
			point, vars, at = append(point, r), append(vars, expr.Var(name)), append(at, expr.Const(r))
			s.Box = append(s.Box, interval.FromRat(r).Add(interval.Between(-reach.Draw(t, "below"), reach.Draw(t, "above"))))
		}
		for i := range equations + rapid.IntRange(0, 2).Draw(t, "inequalities") {
			f, g := exprtest.Draw(t, len(vars), 5), exprtest.Draw(t, len(vars), 2)
			e := f(vars).Add(g(vars)).Sub(f(at)).Sub(g(at))
			program, _ := expr.Compile(t.Context(), s.Vars, e)
			if _, domains, _ := program.At(t.Context(), at, 64); domains[0] != expr.Defined {
				e = vars[i%len(vars)].Sub(at[i%len(vars)]).Mul(expr.Sum(vars...))
			}
			width := rapid.SampledFrom([]*big.Rat{{}, {}, {}, {}, {}, big.NewRat(1, 1e12), big.NewRat(-1, 8)}).Draw(t, "width")
			if e = e.Add(expr.Range(nil, width)); i < equations {
				s.Equations = append(s.Equations, e)
				continue
			}
			list := rapid.SampledFrom([]*[]expr.Expr{&s.NonNegative, &s.Positive, &s.NonZero}).Draw(t, "relation")
			if list != &s.NonNegative || rapid.Bool().Draw(t, "slack") {
				e = e.Add(expr.Const(big.NewRat(1, rapid.SampledFrom([]int64{1, 1e18}).Draw(t, "margin"))))
			}
			*list = append(*list, e)
		}

		ctx := new(fuse)
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		defer ctx.cancel()
		if ctx.left.Store(math.MaxInt64); rapid.IntRange(0, 3).Draw(t, "cancel") == 3 {
			ctx.left.Store(rapid.Int64Range(0, 5000).Draw(t, "steps"))
		}
		r, err := subdivision.Solve(ctx, s, subdivision.Options{MaxBoxes: 100, MaxPrecision: 128, Workers: 1})
		var unbounded *subdivision.UnboundedError
		if err != nil && !errors.Is(err, subdivision.ErrBoxLimit) && !errors.As(err, &unbounded) && !errors.Is(err, ctx.Context.Err()) {
			t.Fatalf("%v: %v", s, err)
		}
		roots := enclosures(t, slices.Concat(r.Roots, r.Borderline))
		if n := holding(roots, point); n > 1 || n+holding(r.Unresolved, point) == 0 {
			t.Fatalf("%v has the solution %v, but the roots are %v and the rest %v", s, point, roots, r.Unresolved)
		}
		program, _ := expr.Compile(t.Context(), s.Vars, s.Equations...)
		for _, box := range roots {
			e := expr.NewEvaluator(program, box[0])
			e.Eval(box)
			for i := range s.Equations {
				if value, _ := e.Value(i); !value.ContainsZero() {
					t.Fatalf("%v: equation %d is %v at the root %v", s, i, value, box)
				}
			}
		}
	})
}

// Each equation is a product of lines, so Cramer's rule lists all solutions.
func TestAllRootsOfProductsOfLines(t *testing.T) {
	x, y := expr.Var("x"), expr.Var("y")
	rapid.Check(t, func(t *rapid.T) {
		type line struct{ slope, offset int64 }
		draw := func(parity int64) (lines []line, product expr.Expr) {
			product = expr.Int(1)
			for range rapid.IntRange(1, 3).Draw(t, "lines") {
				l := line{2*rapid.Int64Range(-2, 2).Draw(t, "slope") + parity, rapid.Int64Range(-6, 6).Draw(t, "offset")}
				if !slices.Contains(lines, l) {
					lines, product = append(lines, l), product.Mul(expr.Int(l.slope).Mul(x).Add(expr.Int(l.offset)).Sub(y))
				}
			}
			return lines, product
		}
		even, f := draw(0)
		odd, g := draw(1)
		box := interval.Box{interval.Between(-4, 4), interval.Between(-4, 4)}
		var want [][]*big.Rat
		for _, a := range even {
			for _, b := range odd {
				num, den := b.offset-a.offset, a.slope-b.slope
				p := []*big.Rat{big.NewRat(num, den), big.NewRat(a.slope*num+a.offset*den, den)}
				if slices.ContainsFunc(want, func(q []*big.Rat) bool { return p[0].Cmp(q[0]) == 0 && p[1].Cmp(q[1]) == 0 }) {
					return // a multiple root
				}
				if box.Contains(p) {
					want = append(want, p)
				}
			}
		}
		r, err := subdivision.Solve(t.Context(), subdivision.System{Vars: []string{"x", "y"}, Box: box, Equations: []expr.Expr{f.Exp().Sub(expr.Int(1)), g}}, subdivision.Options{})
		roots := enclosures(t, r.Roots)
		missed := func(p []*big.Rat) bool { return holding(roots, p) != 1 }
		if err != nil || len(roots) != len(want) || len(r.Borderline)+len(r.Unresolved) > 0 || slices.ContainsFunc(want, missed) {
			t.Fatalf("%v = %v = 0: got %v and %v, %v; want %v", f, g, roots, r.Unresolved, err, want)
		}
	})
}
