package sas_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/sas"
)

// FuzzRead checks that each text is refused with a place inside it, or is a
// system that can be written and read again.
func FuzzRead(f *testing.F) {
	for _, c := range refusals {
		f.Add(c.text)
	}
	f.Add(readSamples["sas"])
	f.Add("vars x, y; let a = [1, 2]/x^-2; cell c; 0 < a <= sin(π y)², x in [0, 1e3]")
	f.Fuzz(func(t *testing.T, text string) { checkRead(t, text) })
}

func FuzzReadMsolve(f *testing.F) {
	f.Add("x,y", "x^2+3/4*y,\n-x*y-1")
	f.Fuzz(func(t *testing.T, names, body string) { checkRead(t, names+"\n0\n"+body) })
}

func FuzzReadPHCpack(f *testing.F) {
	f.Add(uint8(2), uint8(2), "x**2 + 1.5E-03*y;\n(x - y)^2;\nTITLE : none")
	f.Fuzz(func(t *testing.T, equations, unknowns uint8, body string) {
		checkRead(t, fmt.Sprintf("%d %d\n%s;", equations%4, unknowns%4, body))
	})
}

// TestReadTokens reaches deeper than random bytes do: it alternates operands and
// operators, and only now and then puts in something else.
func TestReadTokens(t *testing.T) {
	operand := rapid.SampledFrom(strings.Split("x|y|e|a|pi|0|1|2|0.5|1e2|-3|-x|(x+1)|(a-1)|(-2)|[1, 2]|sin(y)|sqrt(2)|x[1]|(1/x)|cell|in", "|"))
	operator := rapid.SampledFrom(strings.Split("+|-|*|/|^|^-|²+| ||*-|+\n", "|"))
	other := rapid.SampledFrom(strings.Split("(|)|[|]|,|;|\n| in |=|!=|\nlet a=|\ncell |\nvars |#|\\\n|\"", "|"))
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom([]string{"", "", "let a = x - [0, 1]\n", "let a = 7\n", "vars x, y, e, a, cell, in, pi\n", "cell c;"}).Draw(t, "head")
		for _, end := range []string{" < ", ""} {
			for range rapid.IntRange(0, 4).Draw(t, "operators") {
				text += operand.Draw(t, "operand") + rapid.OneOf(operator, operator, operator, operator, other).Draw(t, "operator")
			}
			text += operand.Draw(t, "operand") + end
		}
		checkRead(t, text)
	})
}

func checkRead(t rapid.TB, text string) {
	system, err := sas.Reader{Limits: sas.Limits{Digits: 500, Degree: 1000, Terms: 10_000}}.Parse(text)
	if err != nil {
		refused, ok := errors.AsType[*sas.ParseError](err)
		if !ok || refused.Message == "" || strings.Contains(refused.Message, "%!") && !strings.Contains(text, "%") ||
			refused.Line > len(text)+1 || refused.Column > len(text)+1 || len(refused.Message) > 2000 {
			t.Fatalf("%q: %#v", text, err)
		}
		return
	}
	var written strings.Builder
	if _, err := system.WriteTo(&written); err != nil {
		if name, ok := errors.AsType[*sas.NameError](err); ok && strings.Contains(name.Reason, "function") {
			return
		}
		t.Fatalf("%q: %v", text, err)
	}
	again, err := sas.Parse(written.String())
	if err != nil {
		t.Fatalf("%q is written as %q: %v", text, written.String(), err)
	}
	checkSameSystem(t, system, again)
}
