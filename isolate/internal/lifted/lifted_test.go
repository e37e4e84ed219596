package lifted_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// That lifting loses no solution is tested in package subdivision. This tests what it finds.

func lift(t *testing.T, equations ...string) *lifted.System {
	var exprs []expr.Expr
	for _, text := range equations {
		e, err := expr.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		exprs = append(exprs, e)
	}
	vars := []string{"a", "b", "c", "d", "f", "g"}
	program, err := expr.Compile(t.Context(), vars, exprs...)
	if err != nil {
		t.Fatal(err)
	}
	var constraints []lifted.Constraint
	for _, slot := range (*tape.Program)(program).Outputs() {
		constraints = append(constraints, lifted.Constraint{Slot: slot, Equation: true})
	}
	domain := make(interval.Box, len(vars))
	for j := range domain {
		domain[j] = interval.Between(-5, 5)
	}
	s, err := lifted.New(t.Context(), (*tape.Program)(program), constraints, domain)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// shapes has a word for each equation, with a letter for the kind of each of its terms.
func shapes(s *lifted.System) (words []string) {
	for _, n := range s.Nodes {
		if n.Kind == lifted.Sum && n.Range.IsZero() {
			word := ""
			for _, t := range n.Terms {
				word += string("x+f~"[s.Nodes[t.Node].Kind])
			}
			words = append(words, word)
		}
	}
	return words
}

func TestShapes(t *testing.T) {
	const all = " + a + b + c + d + f + g"
	for name, c := range map[string]struct{ equations, want []string }{
		"a curve":          {[]string{"a^3 - a + sin(a) + b"}, []string{"~x"}},
		"a square":         {[]string{"(3 - 2*a)*a + b"}, []string{"xf"}},
		"a pole":           {[]string{"tan(a) + a"}, []string{"xf"}},
		"a common sum":     {[]string{"a^3 + a" + all, "b^3 + b" + all, "c^3 + c" + all}, []string{"~xxxxx", "~~", "~~"}},
		"a common product": {[]string{"a*(1 + 4*b) - c", "b*(1 + 4*a) - d"}, []string{"xf", "xf", "xxxx"}},
		"a stencil": {
			[]string{"a - 2*b + c + exp(b)", "b - 2*c + d + exp(c)"},
			[]string{"x~x", "x~x", "f++", "f++"},
		},
	} {
		if diff := cmp.Diff(c.want, shapes(lift(t, c.equations...))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestTheEndOfAChainIsItsTear(t *testing.T) {
	s := lift(t, "b*c*d - 1", "c*d*f - 2", "a*b*c - 3", "d*f*g - 4", "a*b - 5")
	if len(s.Tears) != 1 || s.Tears[0] > 1 {
		t.Errorf("the tears are %v, want a or b", s.Tears)
	}
}

func TestHugeCoefficientsAreRefused(t *testing.T) {
	if s := lift(t, "1e300*a + b"); s != nil {
		t.Error("lifted a coefficient whose products would overflow")
	}
}
