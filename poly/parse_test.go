package poly_test

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
)

func ExampleParse() {
	p, err := poly.Parse("(y + 0.5)(y - 0.5) - 2x²")
	fmt.Println(p, p.Ring().Vars(), err)
	_, err = poly.Parse("1/2x")
	fmt.Println(err)
	// Output:
	// y^2 - 2*x^2 - 1/4 [y x] <nil>
	// 1:4: it is ambiguous whether x is part of the divisor: write /(2*x) or /2*x
}

// drawFormula returns a text with no more brackets than it needs, and its value
// at x = 2/3 and y = -5. The levels are those of a sum, a product and a power.
func drawFormula(t *rapid.T, level, depth int) (string, *big.Rat) {
	if level == 3 {
		switch n := rapid.Int64Range(0, 40).Draw(t, "n"); rapid.IntRange(0, 3+min(depth, 1)).Draw(t, "atom") {
		case 0:
			return "x", big.NewRat(2, 3)
		case 1:
			return "y", big.NewRat(-5, 1)
		case 2:
			return fmt.Sprintf("%03d", n), big.NewRat(n, 1)
		case 3:
			return fmt.Sprintf("%d.5e-1", n), big.NewRat(10*n+5, 100)
		}
		text, value := drawFormula(t, 0, depth-1)
		return "(" + text + ")", value
	}
	text, value := drawFormula(t, level+1, depth)
	if level == 2 {
		if rapid.Bool().Draw(t, "square") {
			text, value = text+rapid.SampledFrom([]string{"^2", "**2", "²", "^2^1"}).Draw(t, "power"), value.Mul(value, value)
		}
		if rapid.Bool().Draw(t, "minus") {
			text, value = "-"+text, value.Neg(value)
		}
		return text, value
	}
	for range rapid.IntRange(0, 2).Draw(t, "operands") {
		next, v := drawFormula(t, level+1, depth)
		switch 2*level + rapid.IntRange(0, 1).Draw(t, "operator") {
		case 0:
			text, value = text+" + "+next, value.Add(value, v)
		case 1:
			text, value = text+" - "+next, value.Sub(value, v)
		case 2:
			text, value = text+"*"+next, value.Mul(value, v)
		case 3:
			text, value = text+"/-7", value.Quo(value, big.NewRat(-7, 1))
		}
	}
	return text, value
}

func TestParseAgreesWithArithmetic(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	rapid.Check(t, func(t *rapid.T) {
		text, want := drawFormula(t, 0, 2)
		p, err := ring.Parse(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got, _ := p.At(big.NewRat(2, 3), big.NewRat(-5, 1)); got.Cmp(want) != 0 {
			t.Fatalf("%s is read as %v, whose value is %v, not %v", text, p, got, want)
		}
		if again, err := ring.Parse(p.String()); err != nil || !again.Equal(p) {
			t.Fatalf("%v is read back as %v, %v", p, again, err)
		}
	})
}

func TestRingParseKnowsItsNames(t *testing.T) {
	names := []string{"x", "y", "xy", "e", "pi", "sin", "in", "let", "vars", "α", "a[1]"}
	ring, _ := poly.NewRing(names...)
	for _, a := range names {
		for _, b := range names {
			p := ring.Var(a).Mul(ring.Var(b)).Sub(ring.Var(b).Scale(big.NewRat(2, 3)))
			if again, err := ring.Parse(p.String()); err != nil || !again.Equal(p) {
				t.Errorf("%v is read back as %v, %v", p, again, err)
			}
		}
	}
}

func TestParseOrdersVariables(t *testing.T) {
	for text, want := range map[string][]string{
		"b + a*b - c + c":         {"b", "a", "c"},
		"vars x, y, xy; xy - y":   {"x", "y", "xy"},
		"let s = u + v\n s^2\n-w": {"u", "v", "w"},
	} {
		p, err := poly.Parse(text)
		if diff := cmp.Diff(want, p.Ring().Vars()); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
}

func TestParseRefusals(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	for text, says := range map[string]string{
		"":               "the text ends",
		"z":              "z is not declared among the unknowns (x, y)",
		"xy":             "write x*y",
		"1/x":            "division by an unknown",
		"x^-1":           "division by an unknown",
		"x^0.5":          "whole number",
		"2^x":            "whole number",
		"sqrt(2)":        "function sqrt",
		"pi":             "cannot hold pi",
		"[1, 2]*x":       "interval coefficient",
		"x = 1":          `not "="`,
		"2\nx":           "missing",
		"x^1e9":          "limit",
		"(x+y+1)^100000": "limit",
	} {
		p, err := ring.Parse(text)
		if refused, ok := errors.AsType[*poly.ParseError](err); !ok || !strings.Contains(refused.Message, says) || p.Err() == nil {
			t.Errorf("%q gives %v, %v; want an error with %q", text, p, err, says)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("3/2*x^2 - 0.1(x + y)(x_1 − 1e-2)")
	f.Add("let a = x[1]²; -a*a")
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 40 || strings.Count(text, "^")+strings.Count(text, "**") > 1 && strings.Contains(text, "(") {
			t.Skip("within the limits, but slow to multiply out")
		}
		p, err := poly.Parse(text)
		if err != nil {
			return
		}
		if again, err := p.Ring().Parse(p.String()); err != nil || !again.Equal(p) {
			t.Fatalf("%q is %v, which is read back as %v, %v", text, p, again, err)
		}
	})
}
