package sas_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

var (
	firstSeed = flag.Uint64("agree.from", 0, "the first random system for TestMethodsAgree")
	seedCount = flag.Uint64("agree.count", 60, "how many random systems TestMethodsAgree solves")
	useMsolve = flag.Bool("agree.msolve", false, "whether TestMethodsAgree also asks msolve, from PATH")
	patience  = flag.Duration("agree.patience", 0, "if set, how long a method that may be undecided gets, instead of a little work")
)

// A rival is a solver to compare with the Gröbner route. It must decide the given
// share of the systems at least.
type rival struct {
	name   string
	solver sas.Solver
	floor  float64
}

// doubtBudget is the work that a test gives a method which may be undecided. Giving
// up takes such a method far longer than deciding.
const doubtBudget = 1 << 25

var rivals = []rival{
	{"auto", sas.Solver{}, 1},
	{"auto, probable", sas.Solver{Guarantee: sas.Probable}, 1},
	{"groebner, probable", sas.Solver{Method: sas.Elimination{}, Guarantee: sas.Probable}, 1},
	{"wu", sas.Solver{Method: sas.Elimination{Decomposer: triangular.Wu{}}}, 1},
	{"homotopy", sas.Solver{Method: sas.Homotopy{}}, 0.3},
	{"hansen", sas.Solver{Method: sas.Hansen{}}, 0.7},
	{"subdivision", sas.Solver{Method: sas.Subdivision{MaxBoxes: 100}}, 0.2},
}

// TestMethodsAgree compares the methods on random systems. Its flags make it a
// long campaign.
func TestMethodsAgree(t *testing.T) {
	count, tallies, checkedByMsolve := *seedCount, make([]tally, len(rivals)), 0
	if testing.Short() {
		count /= 6
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		text := families.Random(seed)
		system := parsed(t, text)
		want, err := sas.Solver{Method: sas.Elimination{}, Width: ratOf("1e-100")}.Solve(t.Context(), system)
		if want.Status == sas.Undecided {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		for i, r := range rivals {
			status, fault := r.compare(t.Context(), system, want)
			if fault != "" {
				t.Errorf("seed %d, %s: %s\n%s", seed, r.name, fault, text)
			}
			tallies[i].add(status)
		}
		if !*useMsolve || want.Status != sas.Finite {
			continue
		}
		if got, ok := msolveCount(t, system); ok && got != len(want.Solutions) {
			t.Errorf("seed %d: msolve counts %d, not %d\n%s", seed, got, len(want.Solutions), text)
		} else if ok {
			checkedByMsolve++
		}
	}
	t.Logf("msolve checked %d", checkedByMsolve)
	for i, r := range rivals {
		tallies[i].wantDecided(t, r.name, r.floor)
	}
}

// A tally counts results, so that a test of agreement cannot pass by deciding nothing.
type tally struct{ all, decided int }

func (c *tally) add(status sas.Status) {
	c.all++
	if status != sas.Undecided {
		c.decided++
	}
}

// wantDecided allows for chance: three standard deviations below the share.
func (c *tally) wantDecided(t *testing.T, name string, share float64) {
	t.Helper()
	t.Logf("%s: %d of %d decided", name, c.decided, c.all)
	expected := share * float64(c.all)
	if c.all == 0 || float64(c.decided) < expected-3*math.Sqrt(expected*(1-share)) {
		t.Errorf("%s: %d of %d decided, want a share of %v", name, c.decided, c.all, share)
	}
}

func (r rival) compare(ctx context.Context, system sas.System, want sas.Result) (sas.Status, string) {
	if *patience > 0 && r.floor < 1 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, *patience)
		defer cancel()
	}
	if r.floor < 1 && *patience == 0 {
		var stop func()
		ctx, stop = work.WithBudget(ctx, doubtBudget)
		defer stop()
	}
	got, err := r.solver.Solve(ctx, system)
	var undecided *sas.UndecidedError
	switch {
	case got.Status == sas.Undecided && (r.floor == 1 || !errors.As(err, &undecided)):
		return got.Status, err.Error()
	case want.Status == sas.PositiveDimensional:
		// Only a search of the real points, or a constraint that rules out a whole
		// factor, can make them finite all the same.
		if got.Status != sas.Finite {
			return got.Status, ""
		}
		if got.Method != "subdivision" && got.Method != "hansen" && got.Presolve == nil {
			return got.Status, "finitely many solutions"
		}
		if count, err := (sas.Solver{Real: true}).Count(context.Background(), system); err != nil || count != len(got.Solutions) {
			return got.Status, fmt.Sprint(len(got.Solutions), " real solutions, not ", count, " and ", err)
		}
		return got.Status, ""
	case got.Status == sas.PositiveDimensional || got.Status == sas.Finite && len(got.Solutions) != len(want.Solutions):
		return got.Status, fmt.Sprint(got.Status, " with ", len(got.Solutions), " solutions, not ", len(want.Solutions))
	}
	for _, s := range got.Solutions {
		if inside := slices.DeleteFunc(slices.Clone(want.Solutions), func(w sas.Solution) bool { return !meets(w.Box, s.Box) }); len(inside) != 1 {
			return got.Status, fmt.Sprint(s.Box, " holds ", len(inside), " solutions")
		}
	}
	return got.Status, ""
}

// msolveCount counts the solutions of a system whose last constraint alone may be
// an inequality, which a further unknown turns into an equation. It reports
// false if msolve gives no finite answer.
func msolveCount(t *testing.T, system sas.System) (int, bool) {
	ring, _ := poly.NewRing(slices.Concat([]string{"y"}, system.Vars)...)
	var ps []poly.Poly
	for _, c := range system.Constraints {
		p, err := ring.Parse(c.Expr().String())
		if err != nil {
			return 0, false
		}
		ps = append(ps, p)
	}
	y, one, last := ring.Var("y"), ring.Int(1), len(ps)-1
	with := func(more ...poly.Poly) (int, bool) { return runMsolve(t, ring, slices.Concat(ps[:last], more)) }
	count, ok := 0, true
	switch relation := system.Constraints[last].Relation(); relation {
	case sas.NotEqual:
		return with(y.Mul(ps[last]).Sub(one))
	case sas.Equal, sas.GreaterEqual:
		if count, ok = with(ps[last], y); relation == sas.Equal {
			return count, ok
		}
	}
	twice, finite := with(y.Pow(2).Mul(ps[last]).Sub(one))
	return count + twice/2, ok && finite
}

func runMsolve(t *testing.T, ring *poly.Ring, equations []poly.Poly) (int, bool) {
	var lines []string
	for _, p := range slices.DeleteFunc(equations, poly.Poly.IsZero) {
		lines = append(lines, strings.ReplaceAll(p.Primitive().String(), " ", ""))
	}
	file := filepath.Join(t.TempDir(), "system.ms")
	if err := os.WriteFile(file, []byte(strings.Join(ring.Vars(), ",")+"\n0\n"+strings.Join(lines, ",\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	out, err := exec.CommandContext(ctx, "msolve", "-p", "8", "-f", file).Output()
	text := strings.Join(strings.Fields(string(out)), "")
	if err != nil || !strings.HasPrefix(text, "[0,") {
		return 0, err == nil && strings.HasPrefix(text, "[-1]")
	}
	// Three brackets frame the list, and each solution has one and one for each side.
	return (strings.Count(text, "[") - 3) / (1 + ring.Len()), true
}
