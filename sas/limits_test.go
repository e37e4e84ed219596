package sas_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/sas"
)

// doublingLets returns n lets, each made of the one before by the format step.
func doublingLets(step string, n int) string {
	text := "let a0 = x + 2\n"
	for i := range n {
		text += fmt.Sprintf("let a%d = ", i+1) + fmt.Sprintf(step, i) + "\n"
	}
	return text + fmt.Sprintf("a%d = 0\n", n)
}

// joined returns the format applied to 1, ..., n, with sep between.
func joined(format, sep string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(parts, sep)
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func overLimits() []struct{ text, limit string } {
	return []struct{ text, limit string }{
		{"x^1e9 = 1", "Degree"},
		{"x^-1e9 = 1", "Degree"},
		{"pi^1e9 = x", "Degree"},
		{"(x^0)^1e99 = 1", "Degree"},
		{"(x^2000)^2000 = 1", "Degree"},
		{"(x+y+z+w)^100000 = 1", "Terms"},
		{"(x+1)^200000 = 1", "Terms"},
		{"1/(x+y+z+w)^100000 = 1", "Terms"},
		{"(1/(x+y+z+w))^100000 = 1", "Terms"},
		{"(x+y+z+w)^-100000 = 1", "Terms"},
		{joined("(x%d + 1)", "*", 40) + " = 0", "Terms"},
		{joined("(x+y+z+w+%d)^60 = 0", "\n", 100), "Terms"},
		{"x = 9^9^9^9", "Digits"},
		{"x = 1e999999999", "Digits"},
		{"x = 1e-999999999", "Digits"},
		{"x = 1e" + strings.Repeat("9", 400), "Digits"},
		{"x = " + strings.Repeat("7", 1<<20), "Digits"},
		{"(1e9999*x)^9999 = 1", "Digits"},
		{joined("9^99999*x = %d", "\n", 10_000), "Digits"},
		{"let a = 9^99999\n" + strings.Repeat("x = a\n", 10_000), "Digits"},
		{strings.Repeat("(", 1_000_000), "Depth"},
		{strings.Repeat("[", 1_000_000), "Depth"},
		{strings.Repeat("sin(", 1_000_000), "Depth"},
		{strings.Repeat("x^", 1_000_000), "Depth"},
		{strings.Replace(doublingLets("a%[1]d*a%[1]d", 100), "x + 2", "x", 1), "Degree"},
		{strings.Replace(doublingLets("a%[1]d*a%[1]d", 100), "x + 2", "3", 1), "Digits"},
		{doublingLets("a%[1]d*a%[1]d", 100), "Terms"},
		{doublingLets("a%[1]d + 1/a%[1]d", 100), "Degree"},
		{"x\n0\nx^1000000000", "Degree"},
		{"1\n9**9**9**9*x;", "Digits"},
	}
}

func TestLimitsRefuseCheaply(t *testing.T) {
	for _, c := range overLimits() {
		var err *sas.ParseError
		bytes := allocatedBy(func() { err = refusal(t, sas.Reader{}, c.text) })
		if err.Limit != c.limit || err.Line == 0 || bytes > 100<<20 {
			t.Errorf("%.40q: %v (limit %q) after %d MB; want limit %q", c.text, err, err.Limit, bytes>>20, c.limit)
		}
	}
}

func TestLimitsAdmitRealInput(t *testing.T) {
	many := "vars " + joined("x%d", ", ", 300) + "\n"
	for _, text := range []string{
		joined("(x - %d)", "*", 2000) + " = 0",
		joined("(x + %d*y - 3*z + 1)", "*", 100) + " = 0",
		joined("(x - %d*sqrt(2) + pi)", "*", 100) + " = 0",
		many + joined("(x1 + x150 - x300 + %d)", "*", 100) + " = 0",
		joined("1/(x - %d)", "*", 100) + " = 1",
		many + "(" + joined("x%d", " + ", 300) + ")^2 = 1",
		many + joined("1/(x%d - 1)", " + ", 300) + " = 1",
		joined("0.123456789012345*x^%d", " + ", 20_000) + " = 0",
		strings.Repeat("(", 2000) + "1" + strings.Repeat("*x + 1)", 2000) + " = 0",
		"x^1000000 = 2^100000",
		"x = " + joined("%d", "*", 5000),
		"x = " + strings.Repeat("7", 100_000),
		doublingLets("a%[1]d + a%[1]d", 1000),
		doublingLets("a%[1]d*cos(a%[1]d) + a%[1]d", 1000),
	} {
		if _, err := sas.Parse(text); err != nil {
			t.Errorf("%.60q: %v", text, err)
		}
	}
}

func TestLimitsAreAdjustable(t *testing.T) {
	for _, c := range []struct {
		text, limit  string
		low, highest sas.Limits
	}{
		{"x = 12", "Bytes", sas.Limits{Bytes: 5}, sas.Limits{Bytes: 6}},
		{"(((x))) = 1", "Depth", sas.Limits{Depth: 2}, sas.Limits{Depth: 3}},
		{"let a = x+1; let b = a*a; let c = b*b; c = 0", "Depth", sas.Limits{Depth: 2}, sas.Limits{Depth: 3}},
		{"x^1e9 = 1", "Degree", sas.Limits{Degree: 1e9 - 1}, sas.Limits{Degree: 1e9}},
		{"(x + y + 1)^2 = 0", "Terms", sas.Limits{Terms: 5}, sas.Limits{Terms: 6}},
		{"x = 1234", "Digits", sas.Limits{Digits: 3}, sas.Limits{Digits: 4}},
		{"x = 1e200000", "Digits", sas.Limits{Digits: -1}, sas.Limits{Digits: 200_001}},
	} {
		if err := refusal(t, sas.Reader{Limits: c.low}, c.text); err.Limit != c.limit {
			t.Errorf("%q under %+v: %v", c.text, c.low, err)
		}
		if _, err := (sas.Reader{Limits: c.highest}).Read(strings.NewReader(c.text)); err != nil {
			t.Errorf("%q under %+v: %v", c.text, c.highest, err)
		}
	}
}

func TestDeepestNestingFitsTheStack(t *testing.T) {
	if testing.Short() {
		t.Skip("grows a stack of 128 MB")
	}
	err := refusal(t, sas.Reader{Limits: sas.Limits{Depth: 1 << 30}}, strings.Repeat("sin(", 1_000_000))
	if !strings.Contains(err.Message, "limit of 25000") {
		t.Error(err)
	}
}

func TestReadStopsAtTheLimitOnBytes(t *testing.T) {
	endless := rand.NewChaCha8([32]byte{})
	_, err := sas.Reader{Limits: sas.Limits{Bytes: 1000}}.Read(endless)
	if refused, ok := errors.AsType[*sas.ParseError](err); !ok || refused.Limit != "Bytes" {
		t.Errorf("endless input gives %v", err)
	}
}

// longTexts makes texts of about the given size, of each shape that could tempt
// a reader into quadratic work.
var longTexts = map[string]func(size int) string{
	"polynomial": func(size int) string { return longPolynomial(size) + " = 0" },
	"msolve":     func(size int) string { return "x,y\n0\n" + longPolynomial(size) },
	"phcpack":    func(size int) string { return "1 2\n" + longPolynomial(size) + ";" },
	"lines":      func(size int) string { return joined("1.25*x^2 - y >= %7d", "\n", size/24) },
	"unknowns":   func(size int) string { return joined("x%07d", " + ", size/11) + " = 0" },
	"lets":       func(size int) string { return joined("let a%07[1]d = x + %7[1]d", "\n", size/27) + "\nx = 0" },
	"cells":      func(size int) string { return joined("cell c%07[1]d; x = %7[1]d", "; ", size/28) },
}

func longPolynomial(size int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for i := 0; text.Len() < size; i++ {
		fmt.Fprintf(&text, "%+d*x^%d*y^%d", random.Int64()-1<<62, i%100, i/100)
	}
	return text.String()
}

func TestReadAllocatesLinearly(t *testing.T) {
	for name, text := range longTexts {
		var bytes [2]uint64
		for i, input := range []string{text(20_000), text(200_000)} {
			bytes[i] = allocatedBy(func() {
				if _, err := sas.Parse(input); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			})
		}
		if bytes[1] > 20*bytes[0] {
			t.Errorf("%s: ten times the text takes %d bytes, against %d", name, bytes[1], bytes[0])
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for name, text := range longTexts {
		for _, kB := range []int{40, 1000, 10_000} {
			b.Run(fmt.Sprintf("%s/%dkB", name, kB), func(b *testing.B) {
				input := text(1000 * kB)
				b.SetBytes(int64(len(input)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := sas.Parse(input); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkRefuse times all the texts that pass a limit, together.
func BenchmarkRefuse(b *testing.B) {
	cases := overLimits()
	b.ReportAllocs()
	for b.Loop() {
		for _, c := range cases {
			if _, err := sas.Parse(c.text); err == nil {
				b.Fatalf("%.40q is read", c.text)
			}
		}
	}
}
