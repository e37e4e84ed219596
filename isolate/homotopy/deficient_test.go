package homotopy_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy"
)

// schubert returns 2m random linear equations in the minors of a 2 by m matrix. The
// number of their solutions is the m-th of Catalan.
func schubert(t fataler, m int) []isolate.Polynomial {
	random := rand.New(rand.NewPCG(1, 2))
	var names, minors, lefts []string
	for i := range m {
		names = append(names, fmt.Sprint("a", i), fmt.Sprint("b", i))
		for k := range i {
			minors = append(minors, fmt.Sprintf("(a%d*b%d - a%[2]d*b%[1]d)", i, k))
		}
	}
	for range names {
		left := fmt.Sprint(random.IntN(199) - 99)
		for _, minor := range append(minors[:len(minors):len(minors)], names...) {
			left += fmt.Sprintf(" + (%d)*%s", 2*random.IntN(100)-99, minor)
		}
		lefts = append(lefts, left)
	}
	return parse(t, strings.Join(names, ", "), lefts...)
}

// productsOfSums returns n equations, each of which sets two products of d linear forms
// equal, together with the options that give their forms.
func productsOfSums(t fataler, n, d int) ([]isolate.Polynomial, homotopy.Options) {
	random := rand.New(rand.NewPCG(3, 4))
	var opt homotopy.Options
	for j := range n {
		opt.Vars = append(opt.Vars, fmt.Sprint("x", j))
	}
	product := func() string {
		factors := make([]string, d)
		for k := range factors {
			factors[k] = fmt.Sprint("(", 1+random.IntN(9))
			for _, name := range opt.Vars {
				factors[k] += fmt.Sprintf(" + (%d)*%s", random.IntN(19)-9, name)
			}
			factors[k] += ")"
		}
		return strings.Join(factors, "*")
	}
	var lefts []string
	for range n {
		left := product() + " - " + product()
		form, err := expr.Parse(left)
		if err != nil {
			t.Fatalf("%v", err)
		}
		lefts, opt.Forms = append(lefts, left), append(opt.Forms, form)
	}
	return parse(t, strings.Join(opt.Vars, ", "), lefts...), opt
}

func TestHeuristicFindsTheRegularSolutions(t *testing.T) {
	for _, c := range []struct {
		name            string
		eqs             []isolate.Polynomial
		maxPaths, found int
	}{
		{"beside curves", parse(t, "x, y", "(x^2 + y^2 - 3)*(x^3 - 4)", "(x^2 + y^2 - 3)*(y - x)"), 0, 3},
		{"beside multiple ones", parse(t, "x, y", "(x^2 - 2)^3*(x^2 + 1)", "y - x"), 0, 2},
		{"by loops of constants", family(t, families.Reimer(4)), 100, 36},
		{"by loops of shared parts", schubert(t, 4), 30, 14},
	} {
		for _, workers := range []int{1, 3} {
			r, err := homotopy.Solve(background, c.eqs, homotopy.Options{Effort: homotopy.Heuristic, MaxPaths: c.maxPaths, Workers: workers})
			if err != nil || r.Solutions != c.found || r.Complete {
				t.Errorf("%s: got %+v, %v; want %d solutions and no claim", c.name, r, err, c.found)
			}
		}
	}
	_, err := homotopy.Solve(background, family(t, families.Reimer(4)), homotopy.Options{Effort: homotopy.Heuristic, MaxPaths: 20})
	if _, ok := errors.AsType[*homotopy.PathLimitError](err); !ok {
		t.Errorf("got %v, want a PathLimitError", err)
	}
}

func TestFoundHearsOfEachSolutionOnce(t *testing.T) {
	heard, count := 0, 0
	r, err := homotopy.Solve(background, family(t, families.Reimer(4)), homotopy.Options{Found: func(reals []isolate.Root, solutions int) {
		heard, count = heard+len(reals), solutions
	}})
	if err != nil || heard != len(r.Real) || count != 36 {
		t.Errorf("heard of %d real of %d, and got %+v, %v", heard, count, r, err)
	}
}

// These cubics are nearly the same.
func TestNearlyDependentEquations(t *testing.T) {
	const cubic = "x^3 + 2*y^3 - z^3 + x*y*z + x^2*y - y^2*z + 3*x - y + z - 2"
	eqs := parse(t, "x, y, z", cubic, cubic+" + 1e-11*(x^3 - y^3 + 2*z^3 - x + 1)", cubic+" + 1e-9*(y^3 + 3*x*y*z + z^3 - z + 4)")
	r, err := homotopy.Solve(background, eqs, homotopy.Options{Effort: homotopy.Quick})
	if err != nil || !r.Complete || r.Solutions != 27 || r.Paths.Steps > 27*60 {
		t.Errorf("got %+v, %v; want 27 solutions by short paths", r, err)
	}
}

func TestFormsSaveWorkAndAreNotTrusted(t *testing.T) {
	if testing.Short() {
		t.Skip("forms serve only from a thousand paths")
	}
	eqs, withForms := productsOfSums(t, 4, 6)
	wrong := withForms
	wrong.Forms = []expr.Expr{withForms.Forms[0].Add(expr.Int(1000)), withForms.Forms[1].Sin(), expr.Int(0), withForms.Forms[3].Neg()}
	var spent []int64
	for _, opt := range []homotopy.Options{withForms, wrong} {
		ctx, tally := work.WithTally(background)
		if r, err := homotopy.Solve(ctx, eqs, opt); err != nil || !r.Complete {
			t.Fatalf("got %+v, %v", r, err)
		}
		spent = append(spent, tally())
	}
	if 3*spent[0] > 2*spent[1] {
		t.Errorf("spent %d with the forms and %d without", spent[0], spent[1])
	}
	withForms.Vars = nil
	if _, err := homotopy.Solve(background, eqs, withForms); !errors.As(err, new(*homotopy.InputError)) {
		t.Errorf("got %v, want an InputError", err)
	}
}

func BenchmarkDeficient(b *testing.B) {
	for _, c := range []struct {
		name  string
		eqs   []isolate.Polynomial
		count int
	}{
		{"cyclic-8", family(b, families.Cyclic(8)), 1152},
		{"cyclic-10", family(b, families.Cyclic(10)), 34940},
		{"reimer-7", family(b, families.Reimer(7)), 2880},
		{"reimer-8", family(b, families.Reimer(8)), 14400},
		{"schubert-8", schubert(b, 8), 1430},
	} {
		b.Run(c.name, func(b *testing.B) {
			var r homotopy.Result
			for b.Loop() {
				if r, _ = homotopy.Solve(background, c.eqs, homotopy.Options{Effort: homotopy.Heuristic}); r.Solutions != c.count {
					b.Fatalf("got %d solutions, want %d", r.Solutions, c.count)
				}
			}
			b.ReportMetric(float64(r.Paths.Tracked), "paths")
		})
	}
}

func BenchmarkForms(b *testing.B) {
	eqs, withForms := productsOfSums(b, 5, 6)
	for name, opt := range map[string]homotopy.Options{"expanded": {}, "shared": withForms} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if r, err := homotopy.Solve(background, eqs, opt); !r.Complete {
					b.Fatalf("got %d solutions, %v", r.Solutions, err)
				}
			}
		})
	}
}
