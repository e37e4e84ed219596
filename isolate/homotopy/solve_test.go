package homotopy_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

func TestKnownSystems(t *testing.T) {
	const bezout, volume = homotopy.BezoutBound, homotopy.MixedVolumeBound
	for _, c := range []struct {
		name             string
		eqs              []isolate.Polynomial
		solutions, reals int // reals is -1 if it is not known
		kind             homotopy.BoundKind
	}{
		{"katsura", family(t, families.Katsura(6)), 32, 16, bezout},
		{"cyclic", family(t, families.Cyclic(5)), 70, 10, volume},
		{"noon", family(t, families.Noon(5)), 233, 11, volume},
		{"eco", family(t, families.Eco(8)), 64, 8, volume},
		{"dense", family(t, families.Dense(2, 12, 1)), 144, -1, bezout},
		{"linear", parse(t, "x, y", "x + y - 3", "x - y"), 1, 1, bezout},
		{"high degree", parse(t, "x", "x^301 - 3*x + 1"), 301, 3, bezout},
		{"one cell of many paths", parse(t, "x, y, z", "x^3*y^2*z - 2", "x*y^4*z^2 - 3", "x^2*y^2*z^6 + 5"), 50, 0, volume},
		{"spheres", parse(t, "x, y, z", "x^2 + y^2 + z^2 - 2*x", "x^2 + y^2 + z^2 - 2*z", "x^2 + y^2 + z^2 - 1"), 2, 2, bezout},
		{"concentric circles", parse(t, "x, y", "x^2 + y^2 - 1", "x^2 + y^2 - 2"), 0, 0, bezout},
		{"zero coordinates", parse(t, "x, y", "x*y - x", "x*y^2 + y - 3*x"), 2, 2, volume},
		{"most paths at infinity", parse(t, "x, y, z", "x*y - 2", "x^3*y^2 - 3*x*y^2 + 1", "x*z + y - 5"), 2, 2, volume},
		{"beyond float64", parse(t, "x, y, z", "1e-350*x^2 - 2e350", "x*y - 3", "1e400*z^2 + z - 5e400"), 4, 4, volume},
		{"nearly real", parse(t, "x, y", "x^2 + y^2 - 2", "(x + y - 2 - 1e-60)*(x - 2*y)"), 4, 2, bezout},
		{"cluster", parse(t, "x", "x^14 - 2*(100000*x - 1)^2"), 14, 4, bezout},
		{"sizes that no scaling evens", parse(t, "x, y", "(x - 1e-12)*(x + 1)*(x - 1e12)", "(y - 1e-9*x)*(y - 1e9*x)*(y - 7)"), 9, 9, bezout},
		{"combustion", parse(t, "a, b, c, d, f",
			"a*b + a - 3*f",
			"2*a*b + a + 3*9.615e-7*b^2 + b*c^2 + 5.4518e-4*b*c + 3.4074e-5*b*d + 4.4975e-7*b - 10*f",
			"2*b*c^2 + 5.4518e-4*b*c + 2*0.193*c^2 + 4.1062e-4*c - 8*f",
			"3.4074e-5*b*d + 2*d^2 - 40*f",
			"a*b + a + 9.615e-7*b^2 + b*c^2 + 5.4518e-4*b*c + 3.4074e-5*b*d + 4.4975e-7*b + 0.193*c^2 + 4.1062e-4*c + d^2 - 1"), 16, 4, volume},
	} {
		r, err := homotopy.Solve(background, c.eqs, homotopy.Options{})
		if err != nil || !r.Complete || r.Solutions != c.solutions || c.reals >= 0 && len(r.Real) != c.reals || r.Bound.Kind != c.kind {
			t.Errorf("%s: got %d real of %+v, %v; want %d of %d by the %v", c.name, len(r.Real), r, err, c.reals, c.solutions, c.kind)
		}
	}
}

func TestPlantedSolutionsAreFound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanted(t, false)
		r, err := homotopy.Solve(background, p.eqs, homotopy.Options{Count: count(len(p.solutions))})
		if p.check(t, r); err != nil || !r.Complete && !r.CountMet {
			t.Fatalf("%v: got %+v, %v; want %d solutions", p.eqs, r, err, len(p.solutions))
		}
	})
}

func TestHardSystemsAreRightOrUndecided(t *testing.T) {
	sampletest.Check(t, func(t *rapid.T) {
		p := drawPlanted(t, true)
		opt := homotopy.Options{Effort: homotopy.Quick}
		if len(p.solutions) <= 4 {
			opt.Effort = homotopy.Thorough
		}
		r, err := homotopy.Solve(background, p.eqs, opt)
		if p.check(t, r); err != nil {
			t.Fatal(err)
		}
	})
}

func TestNotComplete(t *testing.T) {
	for _, c := range []struct {
		name      string
		eqs       []isolate.Polynomial
		solutions int
	}{
		{"double roots", parse(t, "x, y", "(x^2 - 2)^2*(x - 1)", "y - x"), 1},
		{"curve and points", parse(t, "x, y", "(x^2 + y^2 - 3)*(x - 4)", "(x^2 + y^2 - 3)*(y - x)"), 1},
		{"curve outside the torus", parse(t, "x, y", "x*(x - 1)", "x*(y - 1)"), 1},
		{"curve with no bound", parse(t, "x, y", "x*y - 1", "x^2*y^2 - 1"), 0},
		{"unused unknown", parse(t, "x, y", "x - 1", "x^2 - 1"), 0},
		{"zero equation", parse(t, "x, y", "x - 1", "0"), 0},
		{"one equation twice", parse(t, "x, y", "x^2 + y - 1", "2*x^2 + 2*y - 2"), 0},
		{"fewer than any bound", family(t, families.Reimer(3)), 12},
	} {
		r, err := homotopy.Solve(background, c.eqs, homotopy.Options{})
		if err != nil || r.Complete || r.CountMet || r.Solutions != c.solutions {
			t.Errorf("%s: got %+v, %v; want %d solutions and no claim", c.name, r, err, c.solutions)
		}
	}
}

func TestQuickStopsAtAMultipleRoot(t *testing.T) {
	eqs := parse(t, "x, y", "(x^5 + 3*x*y^3 - y + 2)^2", "y^6 - x^4*y + 5*x - 1")
	r, err := homotopy.Solve(background, eqs, homotopy.Options{Effort: homotopy.Quick, Count: func(context.Context) (int, error) {
		return 0, errors.New("the count is not needed")
	}})
	if err != nil || r.Complete || r.Paths.Singular == 0 || r.Paths.Tracked > 8 {
		t.Errorf("got %+v, %v; want an early stop", r, err)
	}
}

func TestCount(t *testing.T) {
	reimer, calls, failure := family(t, families.Reimer(4)), 0, errors.New("no count")
	opt := homotopy.Options{Count: func(context.Context) (int, error) { calls++; return 36, nil }}
	if r, err := homotopy.Solve(background, reimer, opt); err != nil || !r.CountMet || r.Complete || len(r.Real) != 8 || calls != 1 {
		t.Errorf("got %+v, %v after %d calls; want the count met", r, err, calls)
	}
	if r, _ := homotopy.Solve(background, family(t, families.Katsura(4)), opt); !r.Complete || r.CountMet || calls != 1 {
		t.Errorf("got %+v; want no call where a bound is met", r)
	}
	for _, wrong := range []int{0, 11, 13, -1} {
		if r, _ := homotopy.Solve(background, family(t, families.Reimer(3)), homotopy.Options{Count: count(wrong)}); r.CountMet || r.Solutions != 12 {
			t.Errorf("with the count %d: got %+v", wrong, r)
		}
	}
	opt.Count = func(context.Context) (int, error) { return 36, failure }
	if r, err := homotopy.Solve(background, reimer, opt); !errors.Is(err, failure) || r.CountMet || r.Solutions == 0 {
		t.Errorf("got %+v, %v; want the error with what was certified", r, err)
	}
}

// Whatever the tracker returns, nothing false is claimed.
func TestTamperedEnds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanted(t, false)
		opt := homotopy.Options{Effort: homotopy.Quick, Count: count(len(p.solutions))}
		r, err := homotopy.SolveTampered(background, p.eqs, opt, func(ends []track.End) {
			end, other := &ends[rapid.IntRange(0, len(ends)-1).Draw(t, "victim")], ends[0]
			switch rapid.SampledFrom([]string{"drop", "duplicate", "conjugate", "perturb", "spoil"}).Draw(t, "fault") {
			case "drop":
				end.Outcome = track.Diverged
			case "duplicate":
				copy(end.Point, other.Point)
			case "conjugate":
				for j, z := range other.Point {
					end.Point[j] = complex(real(z), -imag(z))
				}
			case "perturb":
				size := math.Pow(10, rapid.Float64Range(-16, 1).Draw(t, "size"))
				end.Point[0], end.Outcome = other.Point[0]+complex(size, size), track.Arrived
				copy(end.Point[1:], other.Point[1:])
			case "spoil":
				end.Point[0], end.Outcome = complex(rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), 1e300, 0}).Draw(t, "value"), 0), track.Arrived
			}
		})
		if p.check(t, r); err != nil {
			t.Fatal(err)
		}
	})
}

// A real solution that the tracker loses every time is missed, and the result
// says so. One that it loses once is recovered.
func TestLostSolution(t *testing.T) {
	eqs := parse(t, "x, y", "x^2 + y^2 - 5", "x*y - 2")
	for name, fault := range map[string]func(end *track.End){
		"dropped":    func(end *track.End) { end.Outcome, end.Point[0] = track.Failed, complex(math.NaN(), 0) },
		"diverged":   func(end *track.End) { end.Outcome = track.Diverged },
		"duplicated": func(end *track.End) { end.Point[0], end.Point[1] = -end.Point[0], -end.Point[1] },
		"perturbed":  func(end *track.End) { end.Point[0], end.Point[1] = 1e-9i-end.Point[0], 1e-7-end.Point[1] },
	} {
		for times, want := range map[int]int{1: 4, math.MaxInt: 3} {
			r, err := homotopy.SolveTampered(background, eqs, homotopy.Options{Count: count(4)}, func(ends []track.End) {
				for i := range ends {
					if x, y := real(ends[i].Point[0]), real(ends[i].Point[1]); times > 0 && x > y && y > 0 {
						times--
						fault(&ends[i])
					}
				}
			})
			if err != nil || r.Solutions != want || r.Complete != (want == 4) || r.CountMet && want != 4 {
				t.Errorf("%s: got %+v, %v; want %d solutions", name, r, err, want)
			}
		}
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	singular := parse(t, "x, y, z", "(x^7 - y*z + 2)*(x - y - 1)^2", "y^6 - x^4*y + 5*z - 1", "z^5 - x*y + 3")
	for _, eqs := range [][]isolate.Polynomial{family(t, families.Katsura(7)), family(t, families.Cyclic(6)), family(t, families.Reimer(4)), singular} {
		var want []string
		for _, workers := range []int{1, 2, 8} {
			r, err := homotopy.Solve(background, eqs, homotopy.Options{Workers: workers, Effort: homotopy.Quick, Count: count(36)})
			got := []string{fmt.Sprint(r.Solutions, r.Bound, r.Complete, r.Paths, err)}
			for _, root := range r.Real {
				box, _ := root.Enclose(background, 0)
				for _, side := range box {
					got = append(got, side.Inf().Text('p', 0), side.Sup().Text('p', 0))
				}
			}
			if workers == 1 {
				want = got
			} else if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("with %d workers:\n%s", workers, diff)
			}
		}
	}
}

// leastBudget returns the work, to within a part in a thousand, that Solve pays.
func leastBudget(eqs []isolate.Polynomial, opt homotopy.Options) (units int64) {
	for step := int64(1 << 26); step > units>>10; step /= 2 {
		ctx, stop := work.WithBudget(background, units+step)
		if _, err := homotopy.Solve(ctx, eqs, opt); err != nil {
			units += step
		}
		stop()
	}
	return units
}

func TestWorkIsPaidAlikeByAnyWorkers(t *testing.T) {
	for _, eqs := range [][]isolate.Polynomial{family(t, families.Cyclic(5)), parse(t, "x, y", "(x^7 - y + 2)*(x - y - 1)^2", "y^6 - x^4*y - 1")} {
		one := leastBudget(eqs, homotopy.Options{Workers: 1, Effort: homotopy.Quick})
		many := leastBudget(eqs, homotopy.Options{Workers: 4, Effort: homotopy.Quick})
		if one != many || one < 1e4 {
			t.Errorf("one worker pays %d, and four pay %d", one, many)
		}
	}
}

// All paths of the first attempt are lost, so the count is begun. It never ends.
func TestSearchDoesNotWaitForTheCount(t *testing.T) {
	endless := func(ctx context.Context) (int, error) {
		for work.Spend(ctx, 1e5) == nil {
			continue
		}
		return 0, ctx.Err()
	}
	first := true
	r, err := homotopy.SolveTampered(background, family(t, families.Katsura(7)), homotopy.Options{Count: endless}, func(ends []track.End) {
		for i := 0; first && i < len(ends); i++ {
			ends[i].Outcome = track.Failed
		}
		first = false
	})
	if err != nil || !r.Complete {
		t.Errorf("got %+v, %v; want the bound met", r, err)
	}
}

func TestParameters(t *testing.T) {
	r, err := homotopy.Solve(background, parse(t, "x, y, p", "x^2 - p^2", "x*y - p"), homotopy.Options{Params: pi{}})
	if err != nil || !r.Complete || len(r.Real) != 2 {
		t.Fatalf("got %+v, %v; want ±(π, 1)", r, err)
	}
	if box, err := r.Real[1].Enclose(background, 200); err != nil || box[0].Disjoint(interval.BigPi(300)) || !box[1].Contains(big.NewRat(1, 1)) {
		t.Errorf("got %v, %v; want (π, 1)", box, err)
	}

	between := func(lo, hi float64) homotopy.Options {
		return homotopy.Options{Params: fixed{interval.Between(lo, hi).Big(64)}}
	}
	eqs := parse(t, "x, y, p", "x^2 - p^2", "y - x - p")
	if r, err = homotopy.Solve(background, eqs, between(0.99, 1.01)); err != nil || !r.Complete || len(r.Real) != 2 {
		t.Fatalf("got %+v, %v; want (-p, 0) and (p, 2p)", r, err)
	}
	box, err := r.Real[1].Enclose(background, 50)
	if _, wide := errors.AsType[*isolate.PrecisionError](err); !wide {
		t.Errorf("got %v, want a PrecisionError", err)
	}
	for _, p := range []int64{991, 1000, 1009} {
		if !box.Contains([]*big.Rat{big.NewRat(p, 1000), big.NewRat(2*p, 1000)}) {
			t.Errorf("%v misses the solution for p = %d/1000", box, p)
		}
	}
	// The number of real solutions depends on the parameter in each of these.
	for _, left := range []string{"x^2 - p", "p*x - 1", "p", "p*x^2 + x - 1"} {
		if r, err := homotopy.Solve(background, parse(t, "x, p", left), between(-0.001, 0.002)); err != nil || r.Complete {
			t.Errorf("%s: got %+v, %v; want no claim", left, r, err)
		}
	}
}

// terms is a Polynomial that reuses what it yields, and checks nothing.
type terms []struct {
	exps  []int
	coeff int64
}

func (p terms) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		exps, c := []int{}, new(big.Rat)
		for _, t := range p {
			if !yield(append(exps[:0], t.exps...), c.SetInt64(t.coeff)) {
				return
			}
		}
	}
}

func TestRepeatedAndZeroTerms(t *testing.T) {
	eq := terms{{[]int{3}, 1}, {[]int{2}, 3}, {[]int{5}, 0}, {[]int{0, 0}, -4}, {[]int{3}, -1}, {[]int{2}, -2}}
	r, err := homotopy.Solve(background, []isolate.Polynomial{eq}, homotopy.Options{})
	if err != nil || !r.Complete || len(r.Real) != 2 {
		t.Fatalf("got %+v, %v; want ±2", r, err)
	}
	eq[3].coeff = -9 // the roots keep a copy
	if box, err := r.Real[0].Enclose(background, 100); err != nil || !box[0].Contains(big.NewRat(-2, 1)) {
		t.Errorf("got %v, %v; want -2", box, err)
	}
}

func TestBadInput(t *testing.T) {
	for name, eqs := range map[string][]isolate.Polynomial{
		"no equations":       nil,
		"nil equation":       {nil},
		"too few variables":  parse(t, "x", "x", "x - 1"),
		"too many variables": parse(t, "x, y", "x*y - 1"),
		"negative exponent":  {terms{{[]int{-1}, 1}}},
		"huge exponent":      {terms{{[]int{math.MaxInt}, 1}}},
		"too many unknowns":  make([]isolate.Polynomial, 5000),
	} {
		_, solving := homotopy.Solve(background, eqs, homotopy.Options{})
		_, tracking := homotopy.Track(background, eqs, homotopy.Options{})
		_, certifying := homotopy.Certify(background, eqs, nil, homotopy.Options{})
		_, bounding := homotopy.MixedVolume(background, eqs, homotopy.Options{})
		for _, err := range []error{solving, tracking, certifying, bounding} {
			if _, ok := errors.AsType[*homotopy.InputError](err); !ok {
				t.Errorf("%s: got %v, want an InputError", name, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	_, err := homotopy.Solve(background, family(t, families.Katsura(6)), homotopy.Options{MaxPaths: 31})
	if diff := cmp.Diff(&homotopy.PathLimitError{Paths: 32, Limit: 31}, err); diff != "" {
		t.Error(diff)
	}
	if r, err := homotopy.Solve(background, family(t, families.Noon(3)), homotopy.Options{MaxPaths: 21}); err != nil || !r.Complete {
		t.Errorf("got %+v, %v; want the polyhedral homotopy, which fits", r, err)
	}
	_, err = homotopy.Track(background, parse(t, "x, y, z", "x^1000000 - 2", "y^1000000 - 2", "z^1000000 - 2"), homotopy.Options{MaxPaths: math.MaxInt})
	if _, ok := errors.AsType[*homotopy.PathLimitError](err); !ok {
		t.Errorf("got %v, want a PathLimitError whatever MaxPaths is", err)
	}
	_, err = homotopy.Solve(background, parse(t, "x, y, z, w", "x^1000000 - y", "y^1000000 - z", "z^1000000 - w", "w^1000000 - 2"), homotopy.Options{})
	if _, ok := errors.AsType[*homotopy.PathLimitError](err); !ok {
		t.Errorf("got %v, want a PathLimitError", err)
	}
	ctx, stop := work.WithMemoryLimit(background, 20<<20)
	defer stop()
	_, err = homotopy.Solve(ctx, parse(t, "x", "x^1000000 - 2"), homotopy.Options{})
	if _, ok := errors.AsType[*work.MemoryError](err); !ok {
		t.Errorf("got %v, want a MemoryError", err)
	}
}

func TestCancellationKeepsWhatIsCertified(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	eqs := parse(t, "x, y", "x^2 + y^2 - 5", "x*y - 2")
	first := true
	r, err := homotopy.SolveTampered(ctx, eqs, homotopy.Options{}, func(ends []track.End) {
		if !first {
			cancel()
		}
		ends[0].Outcome, first = track.Failed, false
	})
	if !errors.Is(err, context.Canceled) || r.Complete || len(r.Real) != 3 {
		t.Errorf("got %+v, %v; want three solutions and context.Canceled", r, err)
	}
	if _, err := homotopy.Solve(ctx, family(t, families.Katsura(20)), homotopy.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

// The context ends when most of the paths have been certified.
func TestCancellationKeepsManySolutions(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	const paths = 150 * 150
	certified := 0
	ctx = work.WithProgress(ctx, func(_ string, done, _ int, _ bool) {
		if done > paths/2 && certified == 0 {
			certified = done
			cancel()
		}
	})
	r, err := homotopy.Solve(ctx, parse(t, "x, y", "x^150 - 2", "y^150 - 3"), homotopy.Options{})
	if !errors.Is(err, context.Canceled) || r.Paths.Regular != certified || r.Solutions < certified || r.Paths.Singular > 0 {
		t.Errorf("got %+v, %v; want %d solutions or more, and context.Canceled", r, err, certified)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		name, text string
		count      int
	}{
		{"quadrics", families.Dense(2, 2, 1), 4},
		{"dense-2-20", families.Dense(2, 20, 1), 400},
		{"dense-3-8", families.Dense(3, 8, 1), 512},
		{"dense-8-2", families.Dense(8, 2, 1), 256},
		{"katsura-6", families.Katsura(6), 32},
		{"katsura-11", families.Katsura(11), 1024},
		{"cyclic-6", families.Cyclic(6), 156},
		{"eco-11", families.Eco(11), 512},
		{"noon-5", families.Noon(5), 233},
		{"reimer-5", families.Reimer(5), 144},
	} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/workers=%d", c.name, workers), func(b *testing.B) {
				var r homotopy.Result
				for eqs := family(b, c.text); b.Loop(); {
					if r, _ = homotopy.Solve(background, eqs, homotopy.Options{Workers: workers, Count: count(c.count)}); r.Solutions != c.count {
						b.Fatalf("got %+v", r)
					}
				}
				b.ReportMetric(float64(r.Paths.Steps), "steps")
			})
		}
	}
}
