package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
)

type outcome struct {
	Status   int
	Out, Err string
}

func invoke(ctx context.Context, input string, args ...string) outcome {
	var out, err strings.Builder
	status := run(ctx, args, console{in: strings.NewReader(input), out: &out, err: &err})
	return outcome{status, out.String(), err.String()}
}

// report is the JSON of a result.
type report struct {
	Vars             []string
	Status, Complete string
	Count            int
	Solutions        []struct {
		Box   [][2]*big.Rat
		Cells []string
	}
	Unresolved [][][2]*big.Rat
}

func decode(t *testing.T, got outcome) (r report) {
	t.Helper()
	if err := json.Unmarshal([]byte(got.Out), &r); err != nil {
		t.Fatalf("%+v: %v", got, err)
	}
	return r
}

func TestExitStatuses(t *testing.T) {
	for _, c := range []struct {
		input, line string
		status      int
		out, err    string
	}{
		{"x^2 = 2, 3y = 1", "solve -", 0, "solution 2\n  x = 1.41421356237309", ""},
		{"x^2 = 2, 3y = 1", "solve -", 0, "  y = 1/3\n2 real solutions and no other: proven (", ""},
		{"x > 1, x < 0, x = 7", "prove -", 0, "The claim holds", "note: no point satisfies the hypotheses"},
		{"x^3 = 2", "solve -exact -", 0, "\ta zero of x^3 - 2\n", ""},
		{"x^2 = -1", "solve -", 0, "No real solution: proven", ""},
		{"x^3 = x", "count -", 0, "3\n", ""},
		{"sin(x) = 1/2, x in [0, 3]", "count -method taylor -guarantee none -", 0, "at least 2\n", ""},
		{"x^3 = x", "count -guarantee none -", 0, "3\n", ""},
		{"(x - y)*(x^2 + 1) = 0, (x - y)*(y - 2) = 0", "solve -json -guarantee none -", 0, `"complex": 2`, ""},
		{"x^3 = x", "count -json -", 0, `"count": 3`, ""},
		{"x^3 = x", "count -method nearsolve -", 0, "3\n", ""},
		{"x = y", "count -json -method nearsolve -", 3, `{"vars": ["x", "y"], "status": "positive-dimensional"`, "finitely many"},
		{"", "solve -method nearsolve -", 2, "", "for count"},
		{"x,y\n0\nx-y,\nx*y-1", "print -", 0, "vars x, y\nx - y = 0\nx*y - 1 = 0\n", ""},
		{"x^2 + y^2 = 1", "plot -", 0, "</svg>", ""},
		{"x^2 + y^2 < 2*x*y", "decide -json -", 0, `"status": "empty"`, ""},
		{"x^2 + y^2 <= 0", "decide -", 0, "witness\n  x = 0\n  y = 0\n", ""},
		{"x > 0, x + 1/x >= 2", "prove -", 0, "The claim holds", ""},
		{"x > 0, x + 1/x > 2", "prove -", 5, "counterexample\n  x = 1\n", ""},
		{"x^2 + y^2 = 0", "count -real -", 0, "1\n", ""},
		{"x^2 + y^2 = 0", "solve -", 3, "solution 1\n  x = 0\n  y = 0\n", "use -real"},
		{"x^2 < 4", "solve -real -", 3, "x in (-2, 2)\n", "infinitely many real"},
		{"x^2 + y^2 = 1", "solve -real -json -", 3, `"samples": [{"box"`, "infinitely many real"},
		{"(declare-const x Real)(assert (< (* x x) 0))(check-sat)", "smt", 0, "unsat\n", ""},
		{"(assert x)(check-sat)", "smt -", 2, "x is not declared\")\nsat\n", "refused"},
		{"(set-option :reproducible-resource-limit 1)(declare-const x Real)(assert (> x 0))(check-sat)", "smt", 4, "unknown\n", "reason-unknown"},
		{"", "-h", 0, "Examples:", ""},
		{"", "solve --help", 0, "Examples:", ""},
		{"", "help", 0, "Examples:", ""},
		{"", "-version", 0, "rootbox ", ""},
		{"x = y", "solve -", 3, "infinitely many", "finitely many"},
		{"x = y", "solve - -json", 3, `"status": "positive-dimensional"`, "finitely many"},
		{"x = y", "count -", 3, "", "finitely many"},
		{"sin(x) = 0", "solve -method groebner -", 4, "Undecided", "undecided"},
		{"sin(x) = 0", "count -method groebner -", 4, "at least 0\n", "undecided"},
		{"x = 1", "solve -timeout 1ns -json -", 4, `"complete": "no"`, "out of time"},
		{"x = 1/2x", "solve -json -", 2, "", "stdin:1:8: it is ambiguous whether x is part of the divisor: write /(2*x) or /2*x\n    x = 1/2x\n           ^\n"},
		{"x^3 = 1", "solve -limit degree=2 -", 2, "", "-limit degree=N"},
		{"x = y, y = z, z = 1", "plot -", 2, "", "one or two unknowns"},
		{"x = 1", "plot -view 0:1e400 -", 2, "", "float64"},
		{"", "solve no-such-file.sas", 2, "", "no-such-file.sas"},
		{"", "solve .", 2, "", "rootbox: "},
		{"", "", 2, "", "usage:"},
		{"", "solve", 2, "", "one file"},
		{"", "solve a b", 2, "", "one file"},
		{"", "resolve a", 2, "", `no command "resolve"`},
		{"", "solve -fast a", 2, "", "-fast"},
		{"", "solve a -width", 2, "", "needs an argument"},
		{"", "solve -width 0 a", 2, "", "positive"},
		{"", "solve -width 1e-999999999 a", 2, "", "digits"},
		{"", "solve -method newton a", 2, "", "auto, groebner"},
		{"", "solve -guarantee no a", 2, "", "proven or probable"},
		{"", "solve -workers -1 a", 2, "", "whole number"},
		{"", "solve -timeout 30 a", 2, "", "unit"},
		{"", "solve -memory 500 a", 2, "", "unit"},
		{"", "solve -limit size=1 a", 2, "", "degree=2e6"},
		{"", "solve -view 0:1 a", 2, "", "for plot"},
		{"", "plot -view 1:0 a", 2, "", "LO:HI"},
		{"", "plot -json a", 2, "", "for solve and count"},
	} {
		got := invoke(t.Context(), c.input, strings.Fields(c.line)...)
		matches := func(text, part string) bool { return strings.Contains(text, part) && (part != "" || text == "") }
		if got.Status != c.status || !matches(got.Out, c.out) || !matches(got.Err, c.err) {
			t.Errorf("rootbox %s on %q gives %+v, want status %d, %q and %q", c.line, c.input, got, c.status, c.out, c.err)
		}
	}
}

func TestFlagsStandAnywhere(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two roots.sas")
	if err := os.WriteFile(path, []byte("x^2 = 2\ncell a, x > 0\ncell b, x > 1"), 0o600); err != nil {
		t.Fatal(err)
	}
	want := invoke(t.Context(), "", "solve", "-json", "-width", "1e-40", path)
	for _, args := range [][]string{
		{"solve", path, "-json", "-width=1/10^40"},
		{"--json", "solve", "-workers", "3", path, "--width", "1e-40", "-timeout", "1h", "-memory", "1GB"},
	} {
		if diff := cmp.Diff(want, invoke(t.Context(), "", args...)); diff != "" {
			t.Errorf("%q: %s", args, diff)
		}
	}
	r := decode(t, want)
	if r.Count != 1 || r.Status != "finite" || r.Complete != "proven" || !cmp.Equal(r.Solutions[0].Cells, []string{"a", "b"}) {
		t.Fatalf("got %+v", r)
	}
	lo, hi, two := r.Solutions[0].Box[0][0], r.Solutions[0].Box[0][1], big.NewRat(2, 1)
	if new(big.Rat).Sub(hi, lo).Cmp(number("1e-40")) > 0 || lo.Mul(lo, lo).Cmp(two) > 0 || hi.Mul(hi, hi).Cmp(two) < 0 {
		t.Errorf("the box in %s is too wide or misses the root", want.Out)
	}
}

func TestFlagsReachTheSolver(t *testing.T) {
	for size, want := range map[string]int64{"500MB": 500 << 20, "1.5GiB": 3 << 29, "64k": 64 << 10, "100B": 100} {
		o, err := parseArgs([]string{"solve", "-memory", size, "-workers", "3", "-guarantee", "probable", "-limit", "terms=1e3", "-"})
		if s := o.solver; err != nil || s.MaxMemory != want || s.Workers != 3 || s.Guarantee != sas.Probable || o.limits.Terms != 1000 {
			t.Errorf("with -memory %s: %+v, %v", size, o, err)
		}
	}
}

// A staged method finds what the default does, and then runs its last stage.
type staged func(ctx context.Context) error

func (last staged) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
	found, err := sas.Auto{}.Find(ctx, p)
	return found, errors.Join(err, last(ctx))
}

func solveWith(ctx context.Context, method sas.Method) outcome {
	var out, stderr strings.Builder
	c, o := console{out: &out, err: &stderr}, options{solver: sas.Solver{Method: method}}
	system, err := sas.Parse("x^2 = 2")
	if err == nil {
		err = solve(ctx, c, o, system)
	}
	return outcome{c.finish(o, err), out.String(), stderr.String()}
}

func TestInterruptPrintsWhatIsKnown(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	got := solveWith(ctx, staged(func(ctx context.Context) error {
		interrupt()
		return ctx.Err()
	}))
	if got.Status != exitUndecided || !strings.Contains(got.Out, "2 real solutions proven, but there may be more") || !strings.Contains(got.Err, "interrupted") {
		t.Errorf("got %+v", got)
	}
}

func TestFaultIsStatusOne(t *testing.T) {
	got := solveWith(t.Context(), staged(func(context.Context) error { panic("broken") }))
	if got.Status != exitFault || got.Out != "" || !strings.Contains(got.Err, "internal fault: broken") {
		t.Errorf("got %+v", got)
	}
}

func TestLostOutputIsStatusOne(t *testing.T) {
	r, w := io.Pipe()
	r.CloseWithError(errors.New("disk full"))
	var stderr strings.Builder
	status := run(t.Context(), []string{"count", "-"}, console{in: strings.NewReader("x = 1"), out: w, err: &stderr})
	if status != exitFault || !strings.Contains(stderr.String(), "disk full") {
		t.Errorf("got status %d and %q", status, stderr.String())
	}
}

func TestTimeoutCoversSilentInput(t *testing.T) {
	r, w := io.Pipe()
	defer w.CloseWithError(nil)
	if status := run(t.Context(), []string{"solve", "-timeout", "1ms", "-"}, console{in: r, out: io.Discard, err: io.Discard}); status != exitUndecided {
		t.Errorf("got status %d", status)
	}
}

func TestProgressLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		if solver, _ := (console{err: &screen}).watch(sas.Solver{}); solver.Progress != nil {
			t.Error("progress goes to what is not a terminal")
		}
		solver, stop := console{err: &screen, terminal: true}.watch(sas.Solver{})
		solver.Progress(sas.Progress{Stage: "too brief to show"})
		time.Sleep(progressDelay - progressPeriod/2)
		solver.Progress(sas.Progress{Stage: "tracking paths", Done: 3, Total: 8})
		time.Sleep(progressPeriod)
		solver.Progress(sas.Progress{Stage: "lifting", Proving: true})
		time.Sleep(progressPeriod)
		stop()
		time.Sleep(time.Minute)
		const proving = "0s only the proof of completeness is left; -guarantee probable skips it"
		want := []string{"", "0s tracking paths: 3 of 8", proving, strings.Repeat(" ", len(proving)), ""}
		if diff := cmp.Diff(want, strings.Split(screen.String(), "\r")); diff != "" {
			t.Error(diff)
		}
	})
}

func TestProgressCountsCertifiedSolutions(t *testing.T) {
	got := describe(sas.Progress{Stage: "lifting", Certified: 34940}, 12*time.Second)
	if want := "12s 34940 solutions certified; -guarantee none skips the proof"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHelpExamplesRun(t *testing.T) {
	ran := 0
	for line := range strings.Lines(help) {
		if rest, ok := strings.CutPrefix(line, "  echo '"); ok {
			input, args, _ := strings.Cut(rest, "' | rootbox ")
			if ran++; invoke(t.Context(), input, strings.Fields(args)...).Status != exitAnswered {
				t.Errorf("%s fails", line)
			}
		}
	}
	if ran == 0 {
		t.Error("the help has no example")
	}
}

func TestEveryMethodAnswers(t *testing.T) {
	for name := range methods() {
		if !strings.Contains(help, name) {
			t.Errorf("the help lacks the method %s", name)
		}
		got := invoke(t.Context(), "x^2 + y^2 = 3, x*y = 1, x in [0, 2], y in [0, 2]", "count", "-json", "-method", name, "-")
		if r := decode(t, got); r.Count != 2 || (got.Status == exitAnswered) != (r.Complete == "proven") {
			t.Errorf("-method %s gives %+v", name, got)
		}
	}
}
