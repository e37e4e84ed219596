package syntax

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
)

// textBuilder spells out the structure of an expression.
func textBuilder() Builder[string] {
	list := func(operator string) func(...string) string {
		return func(operands ...string) string { return "(" + strings.Join(operands, operator) + ")" }
	}
	return Builder[string]{
		Var: func(name string) string { return name }, Const: (*big.Rat).RatString,
		Sum: list("+"), Product: list("*"),
		Neg:   func(a string) string { return "-" + a },
		Power: func(a string, n int) string { return fmt.Sprint(a, "^", n) },
	}
}

func spell(f Formula[string]) string {
	if f.Connective == Atom {
		return f.Constraint.Left + [...]string{"=", "!=", "<", "<=", ">", ">="}[f.Constraint.Relation] + f.Constraint.Right
	}
	return [...]string{And: "and", Or: "or", Not: "not", Implies: "implies"}[f.Connective] + "{" + spellAll(f.Operands) + "}"
}

func spellAll(formulas []Formula[string]) string {
	var texts []string
	for _, f := range formulas {
		texts = append(texts, spell(f))
	}
	return strings.Join(texts, ", ")
}

func TestFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"a < x < b; x in [0, 1]; x = 2":         "and{a<x, x<b}, and{x>=0, x<=1}, x=2",
		"a=1 or b=1 and c=1 or d=1":             "or{a=1, and{b=1, c=1}, d=1}",
		"(a=1 or b=1) and not c=1 AND d=1":      "and{or{a=1, b=1}, not{c=1}, d=1}",
		"a=1 or b=1 implies c=1 implies d=1":    "implies{or{a=1, b=1}, implies{c=1, d=1}}",
		"¬a=1 ∧ b=1 ∨ c=1 ⇒ d=1":                "implies{or{and{not{a=1}, b=1}, c=1}, d=1}",
		"not not(a=1)":                          "not{not{a=1}}",
		"(((a+1)*b > 0) or (not (a) = 1))":      "or{((a+1)*b)>0, not{a=1}}",
		"((a+1)) = 2":                           "(a+1)=2",
		"(x in [0, 1]) or (x^2 in[2, 3])":       "or{and{x>=0, x<=1}, and{x^2>=2, x^2<=3}}",
		"a=1 and\n b=1\nc=1":                    "and{a=1, b=1}, c=1",
		"(a=1\n or b=1)\n(c=1)":                 "or{a=1, b=1}, c=1",
		"a=1 and not -a > 2 or not 2a = 1":      "or{and{a=1, not{-a>2}}, not{(2*a)=1}}",
		"or = 2*and, (in) = implies, not < 1":   "or=(2*and), in=implies, not<1",
		"not - x > 0, not in [0, 1]":            "(not+-x)>0, and{not>=0, not<=1}",
		"2implies = 1":                          "(2*implies)=1",
		"vars not, x, implies; not x implies=1": "(not*x*implies)=1",
		"vars or, x; or x = 1 or or = 2":        "or{(or*x)=1, or=2}",
	} {
		system, err := ReadSystem(text, "", textBuilder(), Limits{})
		if got := spellAll(system.Statements); err != nil || got != want {
			t.Errorf("%q reads as %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestFormulaRefusals(t *testing.T) {
	for text, says := range map[string]string{
		"x and y > 0":             "x is none",
		"x = 1 or 2":              "2 is none",
		"(x = 1 or 2) and y = 1":  "2 is none",
		"not x":                   "x is none",
		"x = 1\nor x = 2":         "end of that line",
		"x = 1 or":                "the text ends",
		"(x = 1, y = 1) or x = 2": "not with a comma",
		"(x = 1 or x = 2":         "never closed",
		"(x > 0)*y = 1":           "after a relation in brackets",
		"y*(x > 0) = 1":           "not closed before",
		"not -x > 0 or x = 1":     "connective or an unknown",
		"let a = x or y\nx = 1":   "end of the statement",
		"x > 0 => y > 0":          "implies",
		"x\n0\nx or x":            "none can stand here",
	} {
		if _, err := ReadSystem(text, "", textBuilder(), Limits{}); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gives %v, want %q", text, err, says)
		}
	}
}

func TestFormulasMeetTheLimitOnDepth(t *testing.T) {
	for _, level := range []string{"not ", "(", "x = 1 implies ", "(x = 1 or "} {
		_, err := ReadSystem(strings.Repeat(level, 101)+"x = 1", "", textBuilder(), Limits{Depth: 100})
		if refusal, ok := errors.AsType[*Error](err); !ok || refusal.Limit != "Depth" {
			t.Errorf("%q repeated gives %v", level, err)
		}
	}
}
