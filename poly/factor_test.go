package poly_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

var withPeers = flag.Int("peers", 0, "compare so many factorizations with each of gp and Singular")

func parseAll(t testing.TB, text string) poly.Poly {
	p, err := poly.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// factorsOf returns the factors of p, having checked their product and their scale.
func factorsOf(t rapid.TB, p poly.Poly) []poly.Factor {
	constant, factors, err := poly.IrreducibleFactors(context.Background(), p)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	product := p.Ring().Const(constant)
	for _, f := range factors {
		if _, lead := f.Poly.LeadingTerm(poly.Lex); lead.Sign() <= 0 || !f.Poly.Equal(f.Poly.Primitive()) || f.Poly.Ring() != p.Ring() {
			t.Fatalf("the factor %v of %v is not normal", f.Poly, p)
		}
		product = product.Mul(f.Poly.Pow(f.Multiplicity))
	}
	if !product.Equal(p) {
		t.Fatalf("%v is not %v times %v", p, constant, factors)
	}
	return factors
}

func TestIrreducibleFactors(t *testing.T) {
	for text, want := range map[string]string{
		"0":                             "[]",
		"-3/2":                          "[]",
		"-2x^3*y":                       "[{x 3} {y 1}]",
		"x^2 - 2":                       "[{x^2 - 2 1}]",
		"(6x^2 - x - 1)^2/5":            "[{2*x - 1 2} {3*x + 1 2}]",
		"x^4 + 1":                       "[{x^4 + 1 1}]",
		"x^4 + 4y^4":                    "[{x^2 - 2*x*y + 2*y^2 1} {x^2 + 2*x*y + 2*y^2 1}]",
		"x^2 - y^2*z":                   "[{x^2 - y^2*z 1}]",
		"x*y - x - y + 1":               "[{x - 1 1} {y - 1 1}]",
		"x^3 + y^3 + z^3 - 3x*y*z":      "[{x + y + z 1} {x^2 - x*y - x*z + y^2 - y*z + z^2 1}]",
		"x^2*y^2 - 1":                   "[{x*y - 1 1} {x*y + 1 1}]",
		"(x*y + x + y)^3*(x*y - x + 1)": "[{x*y + x + y 3} {x*y - x + 1 1}]",
		// Its image splits at every whole y from -8 to 8.
		"x^2 - 1 - y*(y^2-1)*(y^2-4)*(y^2-9)*(y^2-16)*(y^2-25)*(y^2-36)*(y^2-49)*(y^2-64)": "",
	} {
		p := parseAll(t, text)
		if want == "" {
			want = fmt.Sprint([]poly.Factor{{Poly: p, Multiplicity: 1}})
		}
		if got := fmt.Sprint(factorsOf(t, p)); got != want {
			t.Errorf("%s has the factors %s, want %s", text, got, want)
		}
	}
}

func TestAnchorsThatSplitAnIrreducibleFactor(t *testing.T) {
	ring := numberedRing(2)
	x, y := ring.Var(ring.Vars()[0]), ring.Var(ring.Vars()[1])
	vanishing := ring.Int(1) // at each of the first anchors
	for k := range int64(67) {
		vanishing = vanishing.Mul(y.Pow(2).Sub(ring.Int(k * k)))
	}
	if got := factorsOf(t, x.Pow(2).Sub(ring.Int(1)).Add(vanishing).Mul(x.Add(y))); len(got) != 2 {
		t.Errorf("got %d factors", len(got))
	}
}

// drawIrreducible draws c*x^n + 2*q with c odd, q of lower degree in x and with an odd
// constant term. By Eisenstein's criterion at 2, only its content in x can split off,
// and c is a monomial that shares nothing with q.
func drawIrreducible(t *rapid.T, ring *poly.Ring) poly.Poly {
	name := rapid.SampledFrom(ring.Vars()).Draw(t, "main")
	n := rapid.IntRange(1, 3).Draw(t, "degree")
	monomial := func(mainDegree int) poly.Poly {
		m := ring.Var(name).Pow(mainDegree)
		for _, other := range ring.Vars() {
			if other != name {
				m = m.Mul(ring.Var(other).Pow(rapid.IntRange(0, 2).Draw(t, "exponent")))
			}
		}
		return m
	}
	number := rapid.OneOf(rapid.Int64Range(-3, 3), rapid.Int64Range(-1<<50, 1<<50))
	p := monomial(n).Mul(ring.Int(2*number.Draw(t, "lead") + 1))
	for range rapid.IntRange(0, 3).Draw(t, "terms") {
		if m := monomial(rapid.IntRange(0, n-1).Draw(t, "power")); !m.IsConstant() {
			p = p.Add(m.Mul(ring.Int(2 * number.Draw(t, "coefficient"))))
		}
	}
	p = p.Add(ring.Int(4*number.Draw(t, "constant") + 2))
	if others := slices.DeleteFunc(ring.Vars(), func(s string) bool { return s == name }); len(others) > 0 && rapid.Bool().Draw(t, "shear") {
		// An automorphism, which makes the leading coefficients less plain.
		p = p.Substitute(others[0], ring.Var(others[0]).Add(ring.Var(name)).Add(ring.Int(1)))
	}
	if _, lead := p.LeadingTerm(poly.Lex); lead.Sign() < 0 {
		p = p.Neg()
	}
	return p.Primitive()
}

func TestPlantedIrreducibleFactors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ring := numberedRing(rapid.IntRange(1, 3).Draw(t, "variables"))
		p, want := ring.Const(big.NewRat(-3, 7)), map[string]int{}
		for range rapid.IntRange(1, 3).Draw(t, "factors") {
			f, multiplicity := drawIrreducible(t, ring), rapid.SampledFrom([]int{1, 1, 1, 1, 2}).Draw(t, "multiplicity")
			p = p.Mul(f.Pow(multiplicity))
			want[f.String()] += multiplicity
		}
		got := map[string]int{}
		for _, f := range factorsOf(t, p) {
			got[f.Poly.String()] = f.Multiplicity
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("factors of %v (-want +got):\n%s", p, diff)
		}
	})
}

func TestFactoringEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := poly.IrreducibleFactors(ctx, parseAll(t, "x^4 - y^2")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// TestFactorsAgainstPeers compares the numbers of distinct irreducible factors. As
// ours multiply to the input, equal numbers mean that ours are irreducible.
func TestFactorsAgainstPeers(t *testing.T) {
	if *withPeers == 0 {
		t.Skip("needs -peers N, gp and Singular")
	}
	for _, peer := range []struct {
		command          []string
		variables        int
		prologue, format string
	}{
		{[]string{"gp", "-q", "-f", "-s", "256M"}, 1, "", "print(#factor(%v)~)\n"},
		{[]string{"Singular", "-q"}, 4, "ring r = 0, (" + strings.Join(numberedRing(4).Vars(), ",") + "), dp;\n", "size(factorize(%v, 1));\n"},
	} {
		script, ours := peer.prologue, []string(nil)
		for seed := range *withPeers {
			ring := numberedRing(1 + seed%peer.variables)
			p := ring.Int(1)
			for k := range 1 + seed%5 {
				p = p.Mul(polytest.NonConstant(ring, polytest.Options{}).Example(5*seed + k))
			}
			if first := ring.Vars()[0]; seed%3 == 0 { // which often splits further
				p = p.Substitute(first, ring.Var(first).Pow(2+seed%12/peer.variables))
			}
			script += fmt.Sprintf(peer.format, p.Primitive())
			ours = append(ours, fmt.Sprint(len(factorsOf(t, p))))
		}
		command := exec.CommandContext(t.Context(), peer.command[0], peer.command[1:]...)
		command.Stdin = strings.NewReader(script)
		output, err := command.Output()
		if diff := cmp.Diff(strings.Fields(string(output)), ours); err != nil || diff != "" {
			t.Errorf("%s: error %v, numbers of factors (-theirs +ours):\n%s", peer.command[0], err, diff)
		}
	}
}

func ExampleIrreducibleFactors() {
	p, _ := poly.Parse("2x^3*y - 2x*y^3")
	constant, factors, _ := poly.IrreducibleFactors(context.Background(), p)
	fmt.Println(constant.RatString(), factors)
	// Output: 2 [{x 1} {y 1} {x - y 1} {x + y 1}]
}

func BenchmarkIrreducibleFactors(b *testing.B) {
	squares := func(n int) poly.Poly {
		ring := numberedRing(n)
		terms := []poly.Poly{ring.Int(-1)}
		for _, name := range ring.Vars() {
			terms = append(terms, ring.Var(name).Pow(2))
		}
		return poly.Sum(terms...)
	}
	dense := func(n, degree int, seed uint64) poly.Poly { return denseSample(numberedRing(n), degree, seed) }
	for _, c := range []struct {
		name string
		p    poly.Poly
	}{
		{"irreducible/linear-in-one", parseAll(b, "x^2*y + y^3*z - z + 1")},
		{"irreducible/sphere-3", squares(3)},
		{"irreducible/sphere-2000", squares(2000)},
		{"irreducible/dense-3-8", dense(3, 8, 1)},
		{"product/small", parseAll(b, "(x^2 + y^2 - 1)*(x*y - z)")},
		{"product/dense-2-20", dense(2, 10, 1).Mul(dense(2, 10, 2))},
		{"product/dense-3-12", dense(3, 6, 1).Mul(dense(3, 6, 2))},
		{"product/dense-6-6", dense(6, 3, 1).Mul(dense(6, 3, 2))},
		{"product/spheres-20", squares(20).Mul(squares(20).Add(numberedRing(1).Int(3)))},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := poly.IrreducibleFactors(b.Context(), c.p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
