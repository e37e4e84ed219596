package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/rootbox/rootbox/sas"
)

func TestNotes(t *testing.T) {
	for _, c := range []struct {
		text   string
		status int
		says   string
	}{
		{"e^x + x = 4", exitUndecided, "e is an unknown here; for Euler's number, write exp(x)"},
		{"5*E^(-t/2) = 1, E in [2, 3]", exitUndecided, "E is an unknown here"},
		{"log(x) = 1/e", exitUndecided, "exp(1)"},
		{"e^2 + f^2 = 1, e = f", exitAnswered, ""},
		{"x^(1/3) = -2", exitAnswered, "cbrt(a) is the real cube root"},
		{"(x - 1)^(2/3) = 4", exitAnswered, "a^(2/3) is defined only where a is not negative"},
		{"x^(1/5) = -1", exitAnswered, "sign(a)*abs(a)^(1/5)"},
		{"p^1.4 = 2, x^(1/3) = 2^(1/3), x > 0", exitAnswered, ""},
		{"eq1 = x + y - 3\neq2 = x - y - 1", exitInfinite, "there are 2 equations in 4 unknowns: eq1, x, y, eq2\n\"eq1 = a\" is an equation"},
		{"z^2 = 3 + 4*i", exitInfinite, "i is an unknown here"},
		{"y = sqrt[2]*x, x + y = 1", exitInfinite, "round brackets"},
		{"sin(x) = 0.3", exitUndecided, "periodic in x, so each solution repeats without end; it needs a range, such as one period: 0 <= x < 2*pi"},
		{"cos(2t) + sin(4t + 1) = 0.5", exitUndecided, "0 <= t < pi"},
		{"tan(x/3) = 2, cos(x - y) = y/9", exitUndecided, "periodic in x, so each solution repeats without end; it needs a range, such as one period: 0 <= x < 6*pi"},
		{"sind(a) = 0.2, cos(100*pi*t) = 0.5", exitUndecided, "0 <= a < 360, 0 <= t < 1/50"},
		{"sin(x) + sin(pi*x) = 0.3", exitUndecided, ""},
		{"sin(1/x) = 0.3", exitUndecided, ""},
		{"sin(x^2) = 0.3", exitUndecided, ""},
		{"sin(x) = 0.3, x > 0", exitUndecided, ""},
		{"x*sin(x) = 1", exitUndecided, ""},
	} {
		system, err := sas.Parse(c.text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(notes(system, c.status), "\n"); !strings.Contains(got, c.says) || c.says == "" && got != "" {
			t.Errorf("%s: the notes are %q, want %q", c.text, got, c.says)
		}
	}
}

func TestNotesFollowTheAnswer(t *testing.T) {
	got := invoke(t.Context(), "x^(1/3) = -2", "solve", "-")
	if got.Status != exitAnswered || !strings.HasPrefix(got.Out, "No real solution") || !strings.HasPrefix(got.Err, "note: ") {
		t.Errorf("got %+v", got)
	}
}

func isUnsafe(r rune) bool { return r != '\n' && !unicode.IsPrint(r) }

func TestArgumentsDoNotSteerTheTerminal(t *testing.T) {
	for _, args := range [][]string{{"solve", "a\x1b[2J\n\u202e\xff.sas"}, {"solve", "-\x1b[2J\u009b", "-"}, {"smt", "\x1b[2J"}} {
		got := invoke(t.Context(), "", args...)
		if got.Status != exitBadInput || strings.ContainsFunc(got.Err, isUnsafe) || !strings.Contains(got.Err, `\x1b[2J`) {
			t.Errorf("%q gives %q", args, got.Err)
		}
	}
	_, err := sas.Reader{Name: "a\x1b[2J\n"}.Parse("x =")
	if err == nil || strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Errorf("the library's error is %q", err)
	}
}

func TestJSONKeepsNamesApartAndPrintable(t *testing.T) {
	names := []string{"a\u009b\u202e\x7f\U000e0001", "\xff", "\xfe", `"\xfe"`}
	var text strings.Builder
	for i, name := range names {
		fmt.Fprintf(&text, "cell %+q, x = %d\n", name, i)
	}
	got := invoke(t.Context(), text.String(), "solve", "-json", "-")
	var result report
	if err := json.Unmarshal([]byte(got.Out), &result); err != nil || strings.ContainsFunc(got.Out, isUnsafe) || len(result.Solutions) != len(names) {
		t.Fatalf("got %+v, %v", got, err)
	}
	for i, s := range result.Solutions {
		want := names[i]
		if i > 0 {
			want = strconv.Quote(want)
		}
		if s.Cells[0] != want {
			t.Errorf("the cell %q comes back as %q", names[i], s.Cells[0])
		}
	}
}

func TestCertificatesAndResponsesDoNotSteerTheTerminal(t *testing.T) {
	const raw, system = "\u009b\u202e\x7f", `cell "a\u009b\u202e\x7f", x^2 = 2`
	path := filepath.Join(t.TempDir(), "proof.json")
	invoke(t.Context(), system, "solve", "-certificate", path, "-")
	text, err := os.ReadFile(path)
	if got := invoke(t.Context(), system, "check", "-", path); err != nil || got.Status != exitAnswered || strings.ContainsAny(string(text)+got.Out, raw) {
		t.Errorf("the certificate %q gives %+v, %v", text, got, err)
	}
	for _, onScreen := range []bool{false, true} {
		var out strings.Builder
		run(t.Context(), []string{"smt"}, console{in: strings.NewReader(`(echo "` + raw + `")`), out: &out, err: &out, onScreen: onScreen})
		if strings.ContainsAny(out.String(), raw) == onScreen {
			t.Errorf("on a screen: %v; the response is %q", onScreen, out.String())
		}
	}
}

func TestMemoryFlagCoversReading(t *testing.T) {
	got := invoke(t.Context(), "x^2 = 2\n"+strings.Repeat("x>0\n", 1_000_000), "print", "-memory", "4MB", "-")
	if got.Status != exitUndecided || !strings.Contains(got.Err, "over the limit of 4 MB") {
		t.Errorf("got status %d and %q", got.Status, got.Err)
	}
}
