package syntax_test

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax"
)

// sampler evaluates expressions at one point, whose coordinates follow from the
// names. Two texts with the same values there state the same relations.
func sampler() syntax.Builder[float64] {
	unary := map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "atan": math.Atan,
		"abs": math.Abs, "cbrt": math.Cbrt, "asin": math.Asin, "log2": math.Log2, "log10": math.Log10, "tanh": math.Tanh,
		"sign": func(x float64) float64 { return math.Copysign(1, x) },
	}
	binary := map[string]func(a, b float64) float64{"atan2": math.Atan2, "min": math.Min, "max": math.Max}
	fold := func(f func(a, b float64) float64) func(...float64) float64 {
		return func(operands ...float64) float64 {
			result := operands[0]
			for _, x := range operands[1:] {
				result = f(result, x)
			}
			return result
		}
	}
	number := func(r *big.Rat) float64 {
		x, _ := r.Float64()
		return x
	}
	return syntax.Builder[float64]{
		Var: func(name string) (x float64) {
			for _, r := range name {
				x = math.Mod(x*7.3+float64(r)*0.137, 1)
			}
			return x
		},
		Const: number, Range: func(lo, _ *big.Rat) float64 { return number(lo) },
		Sum:     fold(func(a, b float64) float64 { return a + b }),
		Product: fold(func(a, b float64) float64 { return a * b }),
		Neg:     func(a float64) float64 { return -a },
		Div:     func(a, b float64) float64 { return a / b },
		Pow:     math.Pow, Pi: func() float64 { return math.Pi },
		Call: func(f elementary.Function, args ...float64) float64 {
			if g := unary[f.Facts().Name]; g != nil {
				return g(args[0])
			} else if g := binary[f.Facts().Name]; g != nil {
				return g(args[0], args[1])
			}
			return math.NaN()
		},
	}
}

// A sample is a formula in a form that does not depend on how it was spelled.
type sample struct {
	Operator string
	Value    float64
	Operands []sample
}

func sampleOf(formulas []syntax.Formula[float64], conjoined bool) (samples []sample) {
	for _, f := range formulas {
		switch c := f.Constraint; {
		case f.Connective == syntax.And && conjoined:
			samples = append(samples, sampleOf(f.Operands, true)...)
		case f.Connective != syntax.Atom:
			samples = append(samples, sample{Operator: fmt.Sprint(f.Connective), Operands: sampleOf(f.Operands, f.Connective == syntax.And)})
		case c.Relation == syntax.Less || c.Relation == syntax.LessEqual:
			samples = append(samples, sample{Operator: map[bool]string{true: ">", false: ">="}[c.Relation == syntax.Less], Value: c.Right - c.Left})
		default:
			samples = append(samples, sample{Operator: [...]string{"=", "!=", "", "", ">", ">="}[c.Relation], Value: c.Left - c.Right})
		}
	}
	return samples
}

// examples returns the pairs of a file in which a line "--- " parts each text from
// what is expected of it.
func examples(t testing.TB, path string) (pairs [][2]string) {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for rest := string(content); rest != ""; {
		text, after, found := strings.Cut(rest, "\n--- ")
		if !found {
			t.Fatalf("%s ends in %q", path, rest)
		}
		expected, next, _ := strings.Cut(after, "\n")
		pairs, rest = append(pairs, [2]string{text, expected}), strings.TrimPrefix(next, "\n")
	}
	return pairs
}

func TestPastedTextsReadAsTheirPlainForms(t *testing.T) {
	for _, pair := range examples(t, "testdata/pasted.txt") {
		want, err := syntax.ReadSystem(pair[1], "", sampler(), syntax.Limits{})
		if err != nil {
			t.Fatalf("%s: %v", pair[1], err)
		}
		for _, text := range []string{pair[0], "\ufeff" + strings.ReplaceAll(pair[0], "\n", "\r\n") + "\r\n"} {
			got, err := syntax.ReadSystem(text, "", sampler(), syntax.Limits{})
			diff := cmp.Diff(want.Vars, got.Vars) + cmp.Diff(sampleOf(want.Statements, true), sampleOf(got.Statements, true), cmpopts.EquateApprox(1e-12, 1e-12))
			if err != nil {
				diff = err.Error()
			}
			if diff != "" {
				t.Errorf("%s\n%s", text, diff)
				break
			}
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, pair := range examples(t, "testdata/refused.txt") {
		place, says, _ := strings.Cut(pair[1], " ")
		_, err := syntax.ReadSystem(pair[0], "", sampler(), syntax.Limits{})
		if err == nil || !strings.HasPrefix(err.Error(), place+":") || !strings.Contains(err.Error(), says) {
			t.Errorf("%s\ngives %v, want %s", pair[0], err, pair[1])
		}
	}
}

func TestPastedDefinitionsCannotExplode(t *testing.T) {
	doubling := func(start, step, end string) string {
		text := start
		for i := range 60 {
			text += fmt.Sprintf(step, i+1, i)
		}
		return text + end
	}
	for text, says := range map[string]string{
		doubling("a0 = x;", "a%d = Sin[a%d] + a%[2]d;", "Solve[a60 == 1, x]"):        "",
		doubling("a0 = {x == 1};", "a%d = {a%d, a%[2]d};", "Solve[a60, x]"):          "unfold",
		doubling("a0 = x == 1;", "a%d = a%d || a%[2]d;", "Solve[a60, x]"):            "unfold",
		doubling("f0[x_] := x;", "f%d[x_] := f%d[f%[2]d[x]];", "Solve[f60[x] == 1]"): "unfold",
		"f[x_] := f[x] + 1; Solve[f[x] == 1]":                                        "uses itself",
		"x = symbols('x0:999999'); solve(x)":                                         "unfold",
		"Solve[" + strings.Repeat("{", 400) + strings.Repeat("}", 400) + "]":         "deeper",
		"Solve[x" + strings.Repeat("[1]", 400) + "]":                                 "deeper",
	} {
		_, err := syntax.ReadSystem(text, "", sampler(), syntax.Limits{Depth: 300})
		if (err == nil) != (says == "") || err != nil && !strings.Contains(err.Error(), says) {
			t.Errorf("%.60s gives %v, want %q", text, err, says)
		}
	}
}

// checkAnswer requires a system, or a refusal with a place inside the text.
func checkAnswer(t rapid.TB, text string) {
	_, err := syntax.ReadSystem(text, "", sampler(), syntax.Limits{Digits: 500, Depth: 200})
	refusal, ok := errors.AsType[*syntax.Error](err)
	if err != nil && (!ok || refusal.Line > len(text)+1 || strings.Contains(refusal.Message, "%!") && !strings.Contains(text, "%!")) {
		t.Fatalf("%q: %v", text, err)
	}
}

func allExamples(t testing.TB) (texts []string) {
	for _, pair := range append(examples(t, "testdata/pasted.txt"), examples(t, "testdata/refused.txt")...) {
		texts = append(texts, pair[0])
	}
	return texts
}

func FuzzPasted(f *testing.F) {
	for _, text := range allExamples(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkAnswer(t, text) })
}

// TestSplicedTextsAreAnswered puts a piece of one example into another.
func TestSplicedTextsAreAnswered(t *testing.T) {
	texts := rapid.SampledFrom(allExamples(t))
	cut := func(t *rapid.T, text string) (from, to int) {
		from = rapid.IntRange(0, len(text)).Draw(t, "from")
		return from, rapid.IntRange(from, min(from+12, len(text))).Draw(t, "to")
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			text, other := texts.Draw(t, "text"), texts.Draw(t, "other")
			from, to := cut(t, text)
			start, end := cut(t, other)
			checkAnswer(t, text[:from]+other[start:end]+text[to:])
		}
	})
}
