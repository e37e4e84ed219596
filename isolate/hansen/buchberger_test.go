package hansen_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/hansen"
)

func TestWorkedCombinations(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		params []string
		want   string
	}{
		"2.4":            {"x^2*y^2+y^2; x^3+x*y^2", []string{"0", "0"}, "[-1, -1]*x1*x2^4 + [1, 1]*x1*x2^2"},
		"2.5":            {"x*y^4-y^2; x*y-y", []string{"0", "0"}, "[1, 1]*x2^4 + [-1, -1]*x2^2"},
		"2.8":            {"a*x^2+y^2; b*x*y+z", []string{"[2, 3]", "[1, 2]"}, "[-3, -2]*x1*x3 + [1, 2]*x2^3"},
		"2.9":            {"a*x*y+z; b*x+y^2", []string{"[-3, -2]", "[1, 2]"}, "[2, 3]*x2^3 + [1, 2]*x3"},
		"2.9 as stated":  {"a*x*y+z; b*x+y^2", []string{"-3", "[1, 2]"}, "[3, 3]*x2^3 + [1, 2]*x3"},
		"equal points":   {"a*x+1; b*x+2", []string{"7", "7"}, "[-1, -1]"},
		"opposite":       {"a*x+1; b*x+2", []string{"-7", "7"}, "[3, 3]"},
		"equal, but not": {"a*x+1; b*x+2", []string{"[1, 2]", "[1, 2]"}, "[-3, 0]"},
	} {
		p := intervalPolys("x y z a b", c.text, c.params...)
		if got := must(hansen.SPolynomial(p[0], p[1])).String(); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		reduced, ok, err := hansen.Reduce(p[0], p[1])
		if want := name != "2.4" && name != "2.8"; err != nil || ok != want || ok && reduced.String() != c.want {
			t.Errorf("%s: the reduction is %v, %v, %v", name, reduced, ok, err)
		}
	}
}

func TestConstantThatHoldsZero(t *testing.T) {
	p := intervalPolys("x y a b c", "a*x-b*y; -b*y-c; -3*b*y-3*c", "[2.645, 2.646]", "[2.236, 2.237]", "[1.732, 1.733]")
	s := must(hansen.SPolynomial(p[1], p[2]))
	if want := boxOf("[-0.011907, 0.011907]", "[-0.0119071, 0.0119071]"); len(s) != 1 || !want[0].Subset(s[0].Coeff) || !s[0].Coeff.Subset(want[1]) {
		t.Errorf("S(f2, f3) = %v, want %v", s, want[0])
	}
	b := must(hansen.Buchberger(t.Context(), p, 2, hansen.Options{}))
	if b.Inconsistent || !b.Finite || b.Exact || b.Stats.Dropped != 1 {
		t.Errorf("got %+v", b)
	}
}

func TestVerdicts(t *testing.T) {
	for text, want := range map[string]string{
		"x^2-y; y^2-2":   "inconsistent false, finite true, exact true, doubtful 0",
		"x*y-1; x^2*y-x": "inconsistent false, finite false, exact true, doubtful 0",
		"a*x+1; a*x+5":   "inconsistent true, finite true, exact false, doubtful 0",
		"x-y; (a-1)*y-1": "inconsistent false, finite false, exact false, doubtful 1",
		// The doubt goes once another polynomial removes the leading term.
		"(a-1)*x^2+y-1; x": "inconsistent false, finite true, exact false, doubtful 0",
	} {
		b := must(hansen.Buchberger(t.Context(), intervalPolys("x y a", text, "[1, 2]"), 2, hansen.Options{Order: []int{0, 1}}))
		if got := fmt.Sprintf("inconsistent %v, finite %v, exact %v, doubtful %d", b.Inconsistent, b.Finite, b.Exact, len(b.Doubtful)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// Neither heuristic is sure to help, but each does on these systems.
func TestHeuristicsSaveWork(t *testing.T) {
	run := func(vars, text string, opt hansen.Options) (order []int, steps int) {
		var polys []hansen.Poly
		for _, p := range parse(vars, text) {
			polys = append(polys, must(hansen.NewPoly(p, p.Ring().Len(), nil, 1<<13)))
		}
		b := must(hansen.Buchberger(t.Context(), polys, len(polys), opt))
		if !b.Finite {
			t.Errorf("%+v: the basis is not finite", opt)
		}
		t.Logf("order %v, pivoting %v: %+v", b.Order, !opt.NoPivoting, b.Stats)
		return b.Order, b.Stats.SPolynomials + b.Stats.Reductions
	}
	order, chosen := run("x y z", degree9, hansen.Options{})
	if _, given := run("x y z", degree9, hansen.Options{Order: []int{0, 1, 2}}); !slices.Equal(order, []int{2, 1, 0}) || chosen >= given {
		t.Errorf("the order %v takes %d steps and the given one %d", order, chosen, given)
	}
	const cubic = "x*z+y^2; x^2*y+2*x*z+y; 2*x^2+2*z^2+x*y"
	_, with := run("x y z", cubic, hansen.Options{})
	if _, without := run("x y z", cubic, hansen.Options{NoPivoting: true}); with >= without {
		t.Errorf("%d steps with pivoting and %d without", with, without)
	}
}

func TestArgumentsAreNeitherChangedNorKept(t *testing.T) {
	one := interval.Point(1).Big(64)
	p := hansen.Poly{{Coeff: one.Ldexp(99)}, {Coeff: one.Ldexp(99), Exponents: []int{0, 1}}, {Coeff: one, Exponents: []int{0, 1}}}
	before := p.String()
	b := must(hansen.Buchberger(t.Context(), []hansen.Poly{p}, 2, hansen.Options{}))
	b.Polys[0][0].Exponents[1] = 7
	if p.String() != before || len(b.Polys[0]) != 2 {
		t.Errorf("%s became %s, and gave %s", before, p, b.Polys[0])
	}
}
