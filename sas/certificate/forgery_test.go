package certificate_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

type cert = certificate.Certificate

func TestForgeriesAreRefused(t *testing.T) {
	dropSolution := func(c *cert) { c.Solutions = c.Solutions[1:] }
	firstReal := func(c *cert) int {
		return slices.IndexFunc(c.Proof.Zeros.Discs, func(d certificate.Disc) bool { return d.Imaginary == nil })
	}
	for _, c := range []struct {
		name, sample, reason string
		edit                 func(*cert)
	}{
		{"a solution dropped", "forms", "lies in no box", dropSolution},
		{"a solution doubled", "forms", "meets an earlier", func(c *cert) { c.Solutions = append(c.Solutions, c.Solutions[0]) }},
		{"a solution invented", "form", "holds no solution", func(c *cert) {
			c.Solutions = append(c.Solutions, certificate.Solution{Box: [][]string{{"-2", "-1"}}})
		}},
		{"a box moved", "form", "lies in no box", func(c *cert) { c.Solutions[0].Box[0] = []string{"1", "14142135623730950488/10000000000000000000"} }},
		{"a box reversed", "form", "lies in no box", func(c *cert) { slices.Reverse(c.Solutions[0].Box[0]) }},
		{"a box for all", "forms", "holds two", func(c *cert) { c.Solutions = []certificate.Solution{{Box: [][]string{{"-9", "9"}, {"-9", "9"}}}} }},
		{"a box for two cases", "or", "holds two", func(c *cert) {
			c.Solutions = []certificate.Solution{c.Solutions[0], {Box: [][]string{{"0", "9"}}}}
		}},
		{"a sign flipped", "form", "lies in no box", func(c *cert) { c.System.Conditions[1].Polynomial = "-1*v0" }},
		{"a zero taken as positive", "forms", "holds no solution", func(c *cert) { c.System.Conditions[2].Relation = ">" }},
		{"a zero in a disc taken as positive", "discs-gap", "holds no solution", func(c *cert) { c.System.Conditions[2].Relation = ">" }},
		{"a tiny value taken as zero", "discs-gap", "holds no solution", func(c *cert) {
			huge := "1" + strings.Repeat("0", 300)
			c.System.Conditions[2].Polynomial = huge + "*v1 -" + strings.TrimSuffix(huge, "0") + "1"
		}},
		{"a coefficient changed", "form", "does not satisfy", func(c *cert) { c.System.Conditions[0].Polynomial = "1*v0^2 -3" }},
		{"a coefficient changed under discs", "discs-bezout", "finds no zero", func(c *cert) { c.System.Conditions[0].Polynomial += "0" }},
		{"a cell dropped", "cells", "wrong cells", func(c *cert) { c.Solutions[1].Cells = c.Solutions[1].Cells[:1] }},
		{"a cell added", "cells", "wrong cells", func(c *cert) { c.Solutions[0].Cells = []string{"left", "right"} }},
		{"a case dropped", "cells", "wrong cases", func(c *cert) { c.Proof.Cases = c.Proof.Cases[:1] }},
		{"a trace cut", "discs-integers", "leaves room", func(c *cert) { c.Proof.Trace = c.Proof.Trace[:1] }},
		{"a trace cut, modulo primes", "discs-primes", "too many primes", func(c *cert) { c.Proof.Trace = c.Proof.Trace[:1] }},
		{"a trace that looks ahead", "none", "out of range", func(c *cert) { c.Proof.Trace[0].Rows[0] = "f3" }},
		{"a disc dropped", "discs-bezout", "fewer than Bézout", func(c *cert) { c.Proof.Zeros.Discs = c.Proof.Zeros.Discs[1:] }},
		{"a disc dropped, triangular", "discs-triangular", "fewer than the product", func(c *cert) { c.Proof.Zeros.Discs = c.Proof.Zeros.Discs[1:] }},
		{"a disc dropped, with a trace", "discs-integers", "leaves room", func(c *cert) { c.Proof.Zeros.Discs = c.Proof.Zeros.Discs[1:] }},
		{"a disc doubled", "discs-gap", "may meet", func(c *cert) { c.Proof.Zeros.Discs[0] = c.Proof.Zeros.Discs[1] }},
		{"a real disc passed off as a pair", "discs-gap", "may meet", func(c *cert) { c.Proof.Zeros.Discs[firstReal(c)].Imaginary = []string{"0", "1"} }},
		{"a pair passed off as real", "discs-bezout", "finds no zero", func(c *cert) {
			for k := range c.Proof.Zeros.Discs {
				c.Proof.Zeros.Discs[k].Imaginary = nil
			}
		}},
		{"a pinned point that is no zero", "discs-pinned", "not the zero", func(c *cert) {
			tiny := "1" + strings.Repeat("0", 200)
			c.Proof.Pinned[0].Equations[0] = tiny + "*v1 1"
		}},
		{"a pinned point without its disc", "form", "not the zero", func(c *cert) {
			c.Proof.Pinned = []certificate.Witness{{Zeros: c.Proof.Zeros}}
		}},
		{"not triangular", "discs-bezout", "one new variable", func(c *cert) { c.Proof.Bound = "triangular" }},
		{"Bézout's bound on forms", "form", "fewer than Bézout", func(c *cert) { c.Proof.Bound = "bezout" }},
		{"a real root hidden", "form", "not its real roots", func(c *cert) { c.Proof.Zeros.Forms[0].RealRoots = c.Proof.Zeros.Forms[0].RealRoots[:1] }},
		{"a real root doubled", "form", "may meet", func(c *cert) { c.Proof.Zeros.Forms[0].RealRoots[1] = c.Proof.Zeros.Forms[0].RealRoots[0] }},
		{"a form dropped", "forms", "leaves room", func(c *cert) { c.Proof.Zeros.Forms = c.Proof.Zeros.Forms[1:] }},
		{"a form doubled", "forms", "share a root", func(c *cert) { c.Proof.Zeros.Forms[0] = c.Proof.Zeros.Forms[1] }},
		{"a form that is 0/0", "form", "may vanish", func(c *cert) { c.Proof.Zeros.Forms[0].Numerators[0], c.Proof.Zeros.Forms[0].Denominator = "0", "0" }},
		{"no separator", "forms", "separator", func(c *cert) { c.Proof.Zeros.Separator = "" }},
		{"a repeated root", "form", "repeated root", func(c *cert) {
			c.System.Conditions[0].Polynomial, c.Proof.Zeros.Forms[0].Polynomial = "1*v0^2", "1*v0^2"
		}},
		{"a radical that drops a zero", "radical", "leaves a remainder", func(c *cert) { c.Proof.Stages[0].Radicals[0] = "1*v0 -1" }},
		{"a zero inverted", "forms", "cannot be inverted", func(c *cert) { c.Proof.Invert = []int{2} }},
		{"a witness that fails", "witness-disc", "no solution", func(c *cert) { c.System.Conditions[0].Polynomial += "0" }},
		{"a witness elsewhere", "witness-rational", "no solution", func(c *cert) { c.Solutions[0].Box[0] = []string{"7", "8"} }},
		{"a witness for all", "witness-rational", "bound is unknown", func(c *cert) { c.Claim = certificate.All }},
	} {
		forged := sample(t, c.sample)
		c.edit(forged)
		_, err := certificate.Check(t.Context(), forged, certificate.Limits{})
		wantInvalid(t, c.name, err, c.reason)
	}
}

// Modulo each prime that divides P, the equation P*x = 1 has no solution.
func TestPlantedPrimesHideNoSolution(t *testing.T) {
	product, prime := big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 63)
	for range 40 {
		for prime.Sub(prime, big.NewInt(1)); !prime.ProbablyPrime(0); {
			prime.Sub(prime, big.NewInt(1))
		}
		product.Mul(product, prime)
		forged := &cert{
			Format: certificate.Format, Version: 1, Claim: certificate.All, Proof: certificate.Proof{Bound: "primes"},
			System: certificate.System{Unknowns: []string{"x"}, Conditions: []certificate.Condition{{Polynomial: product.String() + "*v0 -1", Relation: "="}}},
		}
		_, err := certificate.Check(t.Context(), forged, certificate.Limits{})
		wantInvalid(t, "P*x = 1", err, "too many primes")
	}
}

// An edit may leave a proof of something else that is true. The solver is the judge.
func TestRandomEditsProveNothingFalse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := sampleText(t, rapid.SampledFrom(slices.Sorted(maps.Keys(samples))).Draw(t, "sample"))
		if c := accepted(t, edited(t, text)); c != nil {
			wantTrue(t, c)
		}
	})
}

func TestNoEditOfAProofExcusesAMissingSolution(t *testing.T) {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(samples)), func(name string) bool { return name == "none" })
	rapid.Check(t, func(t *rapid.T) {
		c := sample(t, rapid.SampledFrom(names).Draw(t, "sample"))
		k := rapid.IntRange(0, len(c.Solutions)-1).Draw(t, "dropped")
		text, _ := json.Marshal(c.Proof)
		c.Claim, c.Solutions, c.Proof = certificate.All, slices.Delete(c.Solutions, k, k+1), certificate.Proof{}
		_ = json.Unmarshal(edited(t, text), &c.Proof) // whatever is decoded will do
		if _, err := certificate.Check(t.Context(), c, smallLimits); err == nil {
			t.Fatalf("%+v passes", c)
		}
	})
}

var smallLimits = certificate.Limits{Steps: 1 << 25, Memory: 1 << 24, Bits: 1 << 14}

// accepted returns the certificate in a text, or nil if it is refused as it should be.
func accepted(t failer, text []byte) *cert {
	t.Helper()
	c, err := certificate.Read(bytes.NewReader(text), smallLimits)
	if err == nil {
		_, err = certificate.Check(context.Background(), c, smallLimits)
	}
	if err == nil {
		return c
	}
	if !errors.As(err, new(*certificate.InvalidError)) && !errors.As(err, new(*certificate.LimitError)) {
		t.Fatal("the refusal has no type: ", err)
	}
	return nil
}

// edited returns JSON after a few edits of values anywhere in it.
func edited(t *rapid.T, text []byte) []byte {
	var root any
	if err := json.Unmarshal(text, &root); err != nil {
		t.Fatal(err)
	}
	for range rapid.IntRange(1, 3).Draw(t, "edits") {
		root = edit(t, root)
	}
	text, _ = json.Marshal(root)
	return text
}

var (
	digits = regexp.MustCompile(`-?[0-9]+`)
	words  = []string{"=", "!=", ">", ">=", "or", "all", "some", "bezout", "triangular", "integers", "primes", "root", "left", "0", "1"}
)

// edit changes a decoded JSON value, or one inside it.
func edit(t *rapid.T, value any) any {
	below := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "choice") }
	switch v := value.(type) {
	case map[string]any:
		keys := slices.DeleteFunc(slices.Sorted(maps.Keys(v)), func(key string) bool { return key == "format" || key == "version" })
		if len(keys) == 0 {
			return v
		}
		key := keys[below(len(keys))]
		v[key] = edit(t, v[key])
		if below(12) == 11 {
			delete(v, key)
		}
	case []any:
		if len(v) == 0 {
			return v
		}
		i, j := below(len(v)), below(len(v))
		switch below(8) {
		case 5:
			return slices.Delete(v, i, i+1)
		case 6:
			return slices.Insert(v, i, v[j])
		case 7:
			v[i], v[j] = v[j], v[i]
		default:
			v[i] = edit(t, v[i])
		}
	case float64:
		return v + float64(below(7)-3)
	case string:
		numbers := digits.FindAllStringIndex(v, -1)
		if numbers == nil {
			return words[below(len(words))]
		}
		at := numbers[below(len(numbers))]
		n, _ := new(big.Int).SetString(v[at[0]:at[1]], 10)
		n.Mul(n, big.NewInt([]int64{1, -1, 2, 0}[below(4)])).Add(n, big.NewInt([]int64{1, 0, -1, 1000}[below(4)]))
		return v[:at[0]] + n.String() + v[at[1]:]
	}
	return value
}

// wantTrue fails if the solver refutes the claim of a certificate.
func wantTrue(t failer, c *cert) {
	t.Helper()
	variables := len(c.System.Unknowns) + len(c.System.Auxiliary)
	if variables == 0 {
		return
	}
	// count returns the number of solutions that satisfy a further formula: at most 1 for
	// the claim Some, and -1 for infinitely many.
	count := func(formula string) (n int, known bool) {
		var names, cells []string
		for v := range variables {
			names = append(names, fmt.Sprint("v", v))
		}
		text := "vars " + strings.Join(names, ", ") + "\n" + conjunction(c.System.Conditions) + "\n" + formula + "\n"
		for _, cell := range c.System.Cells {
			cells = append(cells, conjunction(cell.Conditions))
		}
		system, err := sas.Parse(text + strings.Join(cells, " or "))
		if err != nil {
			return 0, false // it is beyond the limits on input
		}
		solver := sas.Solver{Real: true, Workers: 1, MaxWork: 1 << 30}
		if c.Claim == certificate.Some {
			decision, err := solver.Decide(context.Background(), system)
			return map[sas.Verdict]int{sas.Satisfiable: 1}[decision.Verdict], err == nil
		}
		result, err := solver.Solve(context.Background(), system)
		if errors.Is(err, sas.ErrPositiveDimensional) {
			return -1, true
		}
		return len(result.Solutions), err == nil
	}
	if n, known := count(""); known && n != len(c.Solutions) {
		t.Fatal(fmt.Sprintf("there are %d solutions, but this passes: %+v", n, c))
	}
	for k, solution := range c.Solutions {
		var within []string
		for v, side := range solution.Box {
			within = append(within, fmt.Sprintf("v%d >= %s and v%[1]d <= %[3]s", v, side[0], side[1]))
		}
		for _, cell := range c.System.Cells {
			negation := map[bool]string{false: "not "}[slices.Contains(solution.Cells, cell.Name)]
			within = append(within, negation+conjunction(cell.Conditions))
		}
		if n, known := count(strings.Join(within, "\n")); known && n != 1 {
			t.Fatal(fmt.Sprintf("box %d has %d solutions in its cells, but this passes: %+v", k, n, c))
		}
	}
}

// conjunction writes conditions in the .sas format.
func conjunction(conditions []certificate.Condition) string {
	parts := []string{"0 = 0"}
	for _, c := range conditions {
		if c.Relation != "or" {
			parts = append(parts, "("+strings.ReplaceAll(c.Polynomial, " ", ") + (")+") "+c.Relation+" 0")
			continue
		}
		alternatives := []string{"0 = 1"}
		for _, alternative := range c.Alternatives {
			alternatives = append(alternatives, conjunction(alternative))
		}
		parts = append(parts, "("+strings.Join(alternatives, " or ")+")")
	}
	return "(" + strings.Join(parts, " and ") + ")"
}

// The judge must be able to say no.
func TestSolverRefutesFalseClaims(t *testing.T) {
	for name := range samples {
		c := sample(t, name)
		if len(c.Solutions) == 0 {
			continue
		}
		c.Solutions[0].Box[0] = []string{"100", "101"}
		var judge complaints
		wantTrue(&judge, c)
		if judge == 0 {
			t.Errorf("%s with a moved box seems true", name)
		}
	}
}

type complaints int

func (*complaints) Helper()        {}
func (c *complaints) Fatal(...any) { *c++ }
