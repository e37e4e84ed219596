package interval_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"[0.1, 0.2]":             "[0x1.9999999999999p-04, 0x1.999999999999ap-03]",
		" [ -1/4 ,\t0X1.8 ]\r\n": "[-0.25, 1.5]",
		"\ufeff[1, 2]":           "[1, 2]",
		"[−1,\u00a0∞]":           "[-1, inf]",
		"010":                    "[10, 10]",
		"[+.5E1]":                "[5, 5]",
		"[1., ]":                 "[1, inf]",
		"[-Infinity, 0]":         "[-inf, 0]",
		"[,]":                    "[entire]",
		"[ Entire ]":             "[entire]",
		"[]":                     "[empty]",
		"1e999999999999999999":   "[0x1.fffffffffffffp+1023, inf]",
		"-1e-99999999999999999":  "[-0x1p-1074, 0]",
		"0e99999999999999999":    "[0, 0]",
		"-10?":                   "[-10.5, -9.5]",
		"3.56?1e2":               "[355, 357]",
		"2.5?5d":                 "[2, 2.5]",
		"2.5??u":                 "[2.5, inf]",
		"1" + strings.Repeat("0", 5000) + "e-5000": "[1, 1]",
	} {
		x, err := interval.Parse(text)
		if got, _ := x.MarshalText(); err != nil || string(got) != want {
			t.Errorf("Parse(%.40q) = %s, %v, want %s", text, got, err, want)
		}
	}
}

func TestParseRejects(t *testing.T) {
	for text, want := range map[string]string{
		"[1, 2": "bracket", "1, 2": "brackets", "[2, 1]": "above", "[1.00000000000000000002, 1.00000000000000000001]": "above",
		"[inf]": "infinity", "[inf, inf]": "infinity", "[0, -inf]": "infinity", "1/0": "denominator", "[0,5, 1,5]": "two ends",
		"": "no text", "\xff\xfe1\x00": "UTF-8", "nan": "not a", "1e": "not a", "--1": "not a", "1_0": "not a", "0x": "not a", ".": "not a", "1.2.3": "not a",
		"1?x": "3.56?1", "?": "3.56?1",
	} {
		var e *interval.ParseError
		if x, err := interval.Parse(text); !errors.As(err, &e) || !strings.Contains(e.Error(), want) {
			t.Errorf("Parse(%q) = %v, %v, want an error that says %q", text, x, err, want)
		}
	}
}

func TestParseIsNarrowest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[1-9][0-9]{0,25}\.[0-9]{0,25}e-?[0-9]{1,3}`).Draw(t, "text")
		r, _ := new(big.Rat).SetString(text)
		if got, err := interval.Parse(text); err != nil || got != narrowest(got, r) {
			t.Fatalf("got %x, %v", got, err)
		}
		if got, err := interval.ParseBig(text, 150); err != nil || !got.Equal(narrowest(got, r)) {
			t.Fatalf("got %x, %v", got, err)
		}
	})
}

func TestFormat(t *testing.T) {
	x := interval.Between(-2.0/3, 1234.5)
	for _, c := range []struct {
		format string
		x      interval.Interval
		want   string
	}{
		{"%v", x, "[-0.66666666666666663, 1234.5]"},
		{"%.2f", x, "[-0.67, 1234.50]"},
		{"%+.0f", x, "[-1, +1235]"},
		{"%.2E", x, "[-6.67E-01, 1.24E+03]"},
		{"%.3g", x, "[-0.667, 1.24e+03]"},
		{"%.1x", x, "[-0x1.6p-01, 0x1.4p+10]"},
		{"%12.1v|", x, "[-0.7, 2e+03]|"},
		{"%-8s|", interval.Interval{}, "[0, 0]  |"},
		{"%8v|", interval.Empty(), " [empty]|"},
		{"%.2e", interval.Between(0, 9.999), "[0.00e+00, 1.00e+01]"},
		{"%.2f", interval.Between(1e-9, 1e-8), "[0.00, 0.01]"},
		{"%f", interval.Point(0x1p-10), "[0.0009765625, 0.0009765625]"},
		{"%e", interval.Point(1500), "[1.5e+03, 1.5e+03]"},
		{"%v", interval.Point(0.1), "[0.1, 0.10000000000000001]"},
		{"%d", interval.Point(1), "%!d(interval=[1, 1])"},
	} {
		if got := fmt.Sprintf(c.format, c.x); got != c.want {
			t.Errorf("%s: got %s, want %s", c.format, got, c.want)
		}
	}
}

func TestPrintingNeverShrinks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := intervaltest.Bigs(rapid.SampledFrom(precisions[:14]).Draw(t, "prec")).Draw(t, "x")
		lo, hi := ends(x)
		for _, format := range []string{"%v", "%e", "%f", "%X", rapid.StringMatching(`%\.[0-9]{1,2}[efgx]`).Draw(t, "format")} {
			text := fmt.Sprintf(format, x)
			first, second, _ := strings.Cut(strings.Trim(text, "[]"), ", ")
			a, _ := new(big.Rat).SetString(first)
			b, _ := new(big.Rat).SetString(second)
			if (a == nil) != (lo == nil) || (b == nil) != (hi == nil) || a != nil && a.Cmp(lo) > 0 || b != nil && b.Cmp(hi) < 0 {
				t.Fatalf("%s of %x is %s", format, x, text)
			}
			if back, err := interval.ParseBig(text, x.Prec()); err != nil || len(format) == 2 && !within(back, x, 1) {
				t.Fatalf("%s of %x is %s, which reads back as %x, %v", format, x, text, back, err)
			}
		}
	})
}

func TestJSONLosesNothing(t *testing.T) {
	type record struct {
		Box interval.Box
		Big interval.Big
	}
	rapid.Check(t, func(t *rapid.T) {
		want := record{
			rapid.SliceOfN(intervaltest.Intervals(), 1, 3).Draw(t, "box"),
			intervaltest.Bigs(rapid.SampledFrom(precisions).Draw(t, "prec")).Draw(t, "big"),
		}
		text, err := json.Marshal(want)
		if err != nil {
			t.Fatal(err)
		}
		var got record
		if err := json.Unmarshal(text, &got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, intervaltest.Readable()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"[0.1, 2/3]", "-3.56?1ue-7", "[0x1.8p-9, inf]", "1e999999999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		x, err := interval.ParseBig(text, 70)
		if err != nil {
			return
		}
		if back := parse(t, x.String(), 70); !x.Subset(back) {
			t.Errorf("%x prints as %v", x, x)
		}
	})
}
