package sas_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
)

// An answer holds a system's true solutions, as other solvers found them.
type answer struct {
	Vars   []string
	Status string
	Digits int64
	Points [][]string
	Cells  [][]string
}

// A knownSystem has an answer in testdata.
type knownSystem struct {
	name   string
	system sas.System
	answer answer
}

// knownSystems returns those whose names match one of the patterns.
func knownSystems(t testing.TB, patterns ...string) []knownSystem {
	t.Helper()
	var known []knownSystem
	for _, pattern := range patterns {
		folder := "../examples/systems"
		if strings.Contains(pattern, "/") {
			folder = "testdata"
		}
		files, _ := filepath.Glob(filepath.Join(folder, pattern+".sas"))
		if len(files) == 0 {
			t.Fatalf("no system matches %s", pattern)
		}
		for _, file := range files {
			k := knownSystem{name: strings.TrimSuffix(filepath.Base(file), ".sas")}
			text, err := os.ReadFile(filepath.Join("testdata", "answers", k.name+".json"))
			if err == nil {
				err = json.Unmarshal(text, &k.answer)
			}
			if err == nil {
				k.system, err = sas.ReadFile(file)
			}
			if err != nil {
				t.Fatal(err)
			}
			known = append(known, k)
		}
	}
	return known
}

func without(known []knownSystem, names ...string) []knownSystem {
	return slices.DeleteFunc(known, func(k knownSystem) bool { return slices.Contains(names, k.name) })
}

func ratOf(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// holds reports whether a box holds a point that is given to some digits.
func (a answer) holds(box sas.Box, point []string) bool {
	for i, text := range point {
		x := ratOf(text)
		slack := new(big.Rat).Abs(x)
		slack.Mul(slack, ratOf(fmt.Sprint("1e", 2-a.Digits)))
		if lo := box[i].Lo; lo != nil && lo.Cmp(new(big.Rat).Add(x, slack)) > 0 {
			return false
		}
		if hi := box[i].Hi; hi != nil && hi.Cmp(new(big.Rat).Sub(x, slack)) < 0 {
			return false
		}
	}
	return true
}

func meets(a, b sas.Box) bool {
	below := func(lo, hi *big.Rat) bool { return lo == nil || hi == nil || lo.Cmp(hi) <= 0 }
	return slices.EqualFunc(a, b, func(x, y sas.Range) bool { return below(x.Lo, y.Hi) && below(y.Lo, x.Hi) })
}

// checkBoxes checks what every result promises of its boxes.
func checkBoxes(t interface{ Errorf(string, ...any) }, result sas.Result, width *big.Rat) {
	for i, s := range result.Solutions {
		for _, side := range s.Box {
			limit := width
			switch {
			case width != nil:
			case side.Lo.Sign() != side.Hi.Sign():
				limit = ratOf("1e-15")
			default:
				limit = new(big.Rat).Mul(ratOf("1e-15"), new(big.Rat).Abs(side.Lo))
			}
			if w := new(big.Rat).Sub(side.Hi, side.Lo); w.Sign() < 0 || w.Cmp(limit) > 0 {
				t.Errorf("the side %v is reversed or too wide", side)
			}
		}
		for _, earlier := range result.Solutions[:i] {
			if meets(earlier.Box, s.Box) || slices.CompareFunc(earlier.Box, s.Box, func(a, b sas.Range) int { return a.Lo.Cmp(b.Lo) }) > 0 {
				t.Errorf("%v and %v meet or are out of order", earlier.Box, s.Box)
			}
		}
	}
}

// checkSound checks that each solution is one of the answer's, and returns the
// points of the answer that have none.
func (a answer) checkSound(t *testing.T, result sas.Result) (missing [][]string) {
	t.Helper()
	matched := 0
	for k, point := range a.Points {
		i := slices.IndexFunc(result.Solutions, func(s sas.Solution) bool { return a.holds(s.Box, point) })
		if i < 0 {
			missing = append(missing, point)
			continue
		}
		matched++
		if a.Cells != nil && !cmp.Equal(a.Cells[k], result.Solutions[i].Cells) {
			t.Errorf("%v lies in %v, not %v", point, a.Cells[k], result.Solutions[i].Cells)
		}
	}
	if matched != len(result.Solutions) {
		t.Errorf("%d boxes hold %d solutions", len(result.Solutions), matched)
	}
	return missing
}

func (a answer) checkComplete(t *testing.T, solver sas.Solver, result sas.Result, err error) {
	t.Helper()
	if a.Status == "finite" && err != nil || a.Status != "finite" && !errors.Is(err, sas.ErrPositiveDimensional) {
		t.Fatalf("error %v, want status %s", err, a.Status)
	}
	if result.Status.String() != a.Status || result.Complete > solver.Guarantee || !cmp.Equal(result.Vars, a.Vars) ||
		result.Method == "" || result.Proof == "" {
		t.Errorf("got %v, %v in %v by %q and %q", result.Status, result.Complete, result.Vars, result.Method, result.Proof)
	}
	if missing := a.checkSound(t, result); missing != nil {
		t.Errorf("no box holds %v", missing)
	}
}

// solveEach solves each system in a subtest and checks the boxes' form.
func solveEach(t *testing.T, solver sas.Solver, known []knownSystem, check func(*testing.T, answer, sas.Result, error)) {
	for _, k := range known {
		t.Run(k.name, func(t *testing.T) {
			if testing.Short() && k.name == "ji-4.5-circuit" {
				t.Skip("a long search")
			}
			result, err := solver.Solve(t.Context(), k.system)
			checkBoxes(t, result, solver.Width)
			check(t, k.answer, result, err)
		})
	}
}

func wantAnswers(t *testing.T, solver sas.Solver, known []knownSystem) {
	solveEach(t, solver, known, func(t *testing.T, a answer, result sas.Result, err error) {
		a.checkComplete(t, solver, result, err)
	})
}

// wantAnswersOrDoubt lets a result be undecided, but never wrong.
func wantAnswersOrDoubt(t *testing.T, solver sas.Solver, known []knownSystem) {
	solveEach(t, solver, known, func(t *testing.T, a answer, result sas.Result, err error) {
		var undecided *sas.UndecidedError
		switch {
		case !errors.As(err, &undecided):
			a.checkComplete(t, solver, result, err)
		case result.Status != sas.Undecided || result.Complete == sas.Proven:
			t.Errorf("%v, yet %v and %v", err, result.Status, result.Complete)
		case a.Status == "finite":
			a.checkSound(t, result)
		}
	})
}

func TestEliminationOnKnownSystems(t *testing.T) {
	known := without(knownSystems(t, "*", "hard/*"), "ji-4.5-circuit")
	wantAnswers(t, sas.Solver{Method: sas.Elimination{}}, known)
	wantAnswers(t, sas.Solver{Method: sas.Elimination{}, Guarantee: sas.Probable, Width: ratOf("1e-40")}, known)
}
