package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

// endless lists work that takes minutes at least, for each method and stage.
var endless = []struct {
	name   string
	method sas.Method
	text   string
}{
	{"auto", nil, families.Katsura(22)},
	{"cells", sas.Homotopy{}, families.Cyclic(12)},
	{"groebner", sas.Elimination{}, families.Katsura(16)},
	{"lifting", sas.Elimination{}, families.Dense(2, 50, 1)},
	{"wu", sas.Elimination{Decomposer: triangular.Wu{}}, families.Katsura(9)},
	{"hansen", sas.Hansen{}, families.Katsura(9)},
	{"subdivision", sas.Subdivision{}, families.Dense(14, 2, 1)},
	{"univariate", nil, families.Mignotte(3000, 200)},
	{"expansion", nil, "(x + y + 1)^700 = 0, x = y"},
}

// wantNoNewGoroutines waits for those that are just returning.
func wantNoNewGoroutines(t testing.TB, before int) {
	t.Helper()
	for range 2000 {
		if runtime.NumGoroutine() <= before {
			return
		}
		time.Sleep(time.Millisecond)
	}
	t.Errorf("%d goroutines before, %d after", before, runtime.NumGoroutine())
}

func TestWorkEndsWithItsContext(t *testing.T) {
	for _, c := range endless {
		t.Run(c.name, func(t *testing.T) {
			system, before := parsed(t, c.text), runtime.NumGoroutine()
			ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
			defer cancel()
			result, err := sas.Solver{Method: c.method, MaxMemory: 1 << 30}.Solve(ctx, system)
			var undecided *sas.UndecidedError
			if !errors.As(err, &undecided) || !errors.Is(err, context.DeadlineExceeded) ||
				result.Status != sas.Undecided || result.Complete != sas.Incomplete {
				t.Errorf("got %v, %v, %v", result.Status, result.Complete, err)
			}
			wantNoNewGoroutines(t, before)
		})
	}
}

// BenchmarkCancellation reports the longest delay between the end of the context
// and the return, over deadlines that fall in different stages.
func BenchmarkCancellation(b *testing.B) {
	for _, c := range endless {
		b.Run(c.name, func(b *testing.B) {
			system, worst := parsed(b, c.text), time.Duration(0)
			for b.Loop() {
				for _, wait := range []time.Duration{20, 300, 1100, 4000} {
					deadline := time.Now().Add(wait * time.Millisecond)
					ctx, cancel := context.WithDeadline(b.Context(), deadline)
					_, _ = sas.Solver{Method: c.method}.Solve(ctx, system)
					worst = max(worst, time.Since(deadline))
					cancel()
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-late")
		})
	}
}

// Each of these has a long step that a budget must be able to end. Without that, the
// test would take minutes.
func TestLongStepsEndWithTheirBudget(t *testing.T) {
	solver := sas.Solver{MaxWork: 1 << 24}
	nested := strings.Repeat("sin(1 + ", 4000) + "x" + strings.Repeat(")", 4000) + " = x"
	if _, err := solver.Decide(t.Context(), parsed(t, nested)); !errors.Is(err, sas.ErrWorkLimit) {
		t.Errorf("nested calls: %v", err)
	}
	solver.Width = ratOf("1e-99999")
	for _, text := range []string{"cos(x) = x, x in [0, 1]", "a*exp(b) = 2, a*exp(2*b) = 6"} {
		if _, err := solver.Solve(t.Context(), parsed(t, text)); !errors.Is(err, sas.ErrWorkLimit) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestASolutionOfOverAMillionDigitsIsUndecidedAtOnce(t *testing.T) {
	for _, text := range []string{"x = exp(exp(exp(3)))", "x = exp(1e7)", "x^2 = exp(1e9), x > 0"} {
		ctx, stop := work.WithBudget(t.Context(), 1<<30)
		result, err := sas.Solve(ctx, parsed(t, text))
		if result.Status != sas.Undecided || ctx.Err() != nil {
			t.Errorf("%s: %v, %v", text, result.Status, err)
		}
		stop()
	}
}

// methodFunc makes a function a method.
type methodFunc func(ctx context.Context, p *sas.Problem) (sas.Findings, error)

func (f methodFunc) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) { return f(ctx, p) }

func TestInterruptionKeepsWhatWasProved(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupted := methodFunc(func(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
		found, err := sas.Homotopy{}.Find(ctx, p)
		cancel()
		return found, errors.Join(err, ctx.Err())
	})
	result, err := sas.Solver{Method: interrupted}.Solve(ctx, parsed(t, "x^2 + y^2 = 3, x*y = 1, x > 0"))
	if !errors.Is(err, context.Canceled) || len(result.Solutions) != 2 || result.Complete != sas.Incomplete {
		t.Errorf("got %d solutions, %v, %v", len(result.Solutions), result.Complete, err)
	}
}

func TestMemoryLimitEndsAChainWithCountlessZeros(t *testing.T) {
	_, err := sas.Solver{MaxMemory: 1 << 20}.Solve(t.Context(), parsed(t, lines(40, "x%[1]d^2 = 2")))
	if !errors.As(err, new(*sas.MemoryError)) {
		t.Errorf("got %v", err)
	}
}

func TestMemoryLimitIsATypedError(t *testing.T) {
	for _, c := range endless {
		if c.name != "groebner" && c.name != "expansion" {
			continue
		}
		_, err := sas.Solver{Method: c.method, MaxMemory: 1 << 20}.Solve(t.Context(), parsed(t, c.text))
		var memory *sas.MemoryError
		if !errors.As(err, &memory) || memory.Limit != 1<<20 {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestAPanicReachesTheCallerAsAnError(t *testing.T) {
	system := parsed(t, families.Katsura(5)+"x1 > 0")
	for name, solver := range map[string]sas.Solver{
		"method": {Method: methodFunc(func(context.Context, *sas.Problem) (sas.Findings, error) { panic("boom") })},
		"worker": {Workers: 4, Progress: func(sas.Progress) { panic("boom") }},
	} {
		var fault *sas.FaultError
		if result, err := solver.Solve(t.Context(), system); !errors.As(err, &fault) || result.Status != sas.Undecided {
			t.Errorf("%s: got %v, %v", name, result.Status, err)
		}
	}
}

func TestProgressSaysWhenOnlyTheProofIsLeft(t *testing.T) {
	for guarantee, want := range map[sas.Guarantee]bool{sas.Proven: true, sas.Probable: false} {
		var calls, busy atomic.Int32
		proving := false
		solver := sas.Solver{Method: sas.Homotopy{}, Guarantee: guarantee, Workers: 4, Progress: func(p sas.Progress) {
			if calls.Add(1); busy.Add(1) != 1 || p.Stage == "" {
				t.Errorf("an overlapping or nameless report: %+v", p)
			}
			proving = proving || p.Proving
			busy.Add(-1)
		}}
		if _, err := solver.Solve(t.Context(), parsed(t, families.Reimer(4))); err != nil || calls.Load() == 0 || proving != want {
			t.Errorf("%v: %d reports, proving %v, %v", guarantee, calls.Load(), proving, err)
		}
	}
}

func boxesOf(result sas.Result) (boxes []string) {
	for _, s := range result.Solutions {
		boxes = append(boxes, fmt.Sprint(s.Box))
	}
	return boxes
}

func TestBoxesDoNotDependOnWorkers(t *testing.T) {
	system := parsed(t, families.Katsura(6))
	for _, method := range []sas.Method{sas.Homotopy{}, sas.Elimination{}} {
		for _, guarantee := range []sas.Guarantee{sas.Proven, sas.Probable} {
			var want []string
			for _, workers := range []int{1, 2, 8} {
				result, err := sas.Solver{Method: method, Guarantee: guarantee, Workers: workers}.Solve(t.Context(), system)
				if workers == 1 {
					want = boxesOf(result)
				}
				if diff := cmp.Diff(want, boxesOf(result)); err != nil || diff != "" || len(want) != 16 {
					t.Errorf("%T, %v, %d workers: %d boxes, %v\n%s", method, guarantee, workers, len(want), err, diff)
				}
			}
		}
	}
}

func TestValuesAreSafeToShare(t *testing.T) {
	system, width := parsed(t, "x^2 + y^2 = 3, x*y = 1, x > 1"), big.NewRat(1, 1<<60)
	text := system.String()
	zero, _ := poly.Parse("x^3 - y^3 - 4")
	for _, method := range []sas.Method{sas.Homotopy{}, sas.Elimination{}, sas.Subdivision{}, sas.Hansen{}} {
		solver := sas.Solver{Method: method, Width: width}
		shared, err := solver.Solve(t.Context(), system)
		if err != nil || len(shared.Solutions) != 1 {
			t.Fatalf("%T: %v", method, err)
		}
		shared.Solutions[0].Box[0].Lo.SetInt64(-7) // the caller's to change
		var wg sync.WaitGroup
		for i := range 4 {
			wg.Go(func() {
				count, err1 := solver.Count(t.Context(), system)
				sign, err2 := shared.Solutions[0].Sign(t.Context(), zero)
				box, err3 := shared.Solutions[0].Refine(t.Context(), ratOf(fmt.Sprint("1e-", 50*(i+1))))
				if err := errors.Join(err1, err2, err3); err != nil || count != 1 || sign != 0 ||
					box[0].Lo.FloatString(40) != "1.6180339887498948482045868343656381177203" {
					t.Errorf("%T: %d, %d, %v, %v", method, count, sign, box, err)
				}
			})
		}
		wg.Wait()
	}
	if system.String() != text || width.Cmp(big.NewRat(1, 1<<60)) != 0 {
		t.Errorf("an argument changed: %v, %v", system, width)
	}
}

func TestBadInputIsATypedError(t *testing.T) {
	x, one := expr.Var("x"), expr.Int(1)
	good := []sas.Constraint{sas.Eq(x, one)}
	p, _ := poly.Parse("x")
	solve := func(solver sas.Solver, system sas.System) error {
		_, err := solver.Solve(t.Context(), system)
		return err
	}
	_, foreign := sas.Solution{}.Sign(t.Context(), p)
	for name, err := range map[string]error{
		"undeclared": solve(sas.Solver{}, sas.System{Vars: []string{"y"}, Constraints: good}),
		"repeated":   solve(sas.Solver{}, sas.System{Vars: []string{"x", "x"}, Constraints: good}),
		"cells":      solve(sas.Solver{}, sas.System{Cells: []sas.Cell{{Name: "a", Constraints: good}, {Name: "a"}}}),
		"exponent":   solve(sas.Solver{}, sas.System{Constraints: []sas.Constraint{sas.Eq(x.Pow(expr.Int(1<<40)), one)}}),
		"failed":     solve(sas.Solver{}, sas.System{Constraints: []sas.Constraint{sas.Eq(p.Pow(-1), p)}}),
		"width":      solve(sas.Solver{Width: new(big.Rat)}, sas.System{Constraints: good}),
		"guarantee":  solve(sas.Solver{Guarantee: 7}, sas.System{Constraints: good}),
		"solution":   foreign,
	} {
		var input *sas.InputError
		if !errors.As(err, &input) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestDeepExpressionsExpand(t *testing.T) {
	x, sum := expr.Var("x"), expr.Int(0)
	for range 50000 {
		sum = sum.Add(x).Neg().Neg()
	}
	result, err := sas.Solve(t.Context(), sas.System{Constraints: []sas.Constraint{sas.Eq(sum, expr.Int(1))}})
	if diff := cmp.Diff([]string{"[[1/50000, 1/50000]]"}, boxesOf(result)); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}
