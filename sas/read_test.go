package sas_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// reread returns the text that the writer makes of what the reader made of text.
func reread(t *testing.T, text string) string {
	t.Helper()
	system, err := sas.Parse(text)
	if err != nil {
		t.Fatalf("Parse(%q): %v", text, err)
	}
	return system.String()
}

func refusal(t *testing.T, reader sas.Reader, text string) *sas.ParseError {
	t.Helper()
	system, err := reader.Parse(text)
	refused, ok := errors.AsType[*sas.ParseError](err)
	if !ok {
		t.Fatalf("Parse(%.80q) = %.200q, %v; want a ParseError", text, system, err)
	}
	return refused
}

func TestReadStatements(t *testing.T) {
	for text, want := range map[string]string{
		"y = x":                         "vars y, x; y - x = 0",
		"vars x, y\ny = x":              "vars x, y; y - x = 0",
		"y = x\nvars x, y":              "vars x, y; y - x = 0",
		"vars x y\nvars z\ny = 0":       "vars x, y, z; y = 0",
		"vars x,\n y,\n y = 1":          "vars x, y; y - 1 = 0",
		"vars x, y, x > y; x != 0":      "vars x, y; x - y > 0; x != 0",
		"0 <= y < 1":                    "vars y; y >= 0; 1 - y > 0",
		"x in [-3, 3]":                  "vars x; x + 3 >= 0; 3 - x >= 0",
		"x in[0,1]":                     "vars x; x >= 0; 1 - x >= 0",
		"2x IN [0, pi]":                 "vars x; 2*x >= 0; pi - 2*x >= 0",
		"x +\n\n # remark\n y =\n 1":    "vars x, y; x + y - 1 = 0",
		"(x\n+ y) = 0":                  "vars x, y; x + y = 0",
		"x \\\n + y = 0":                "vars x, y; x + y = 0",
		"let a = 2, let b = a*x; b = 0": "vars x; 2*x = 0",
		"x = 0.1 + 1e-3 + 010 + .5+2.":  "vars x; x - 12601/1000 = 0",
		"x = 010/3":                     "vars x; x - 10/3 = 0",
		"x = -2^2 + 2^3^2 + 2^-1":       "vars x; x - 1017/2 = 0",
		"x = (-1)^(10^30+1) + 0^0*3":    "vars x; x - 2 = 0",
		"-x^2 = 0":                      "vars x; -x^2 = 0",
		"x/2/3*4 = 0":                   "vars x; 2/3*x = 0",
		"x/x = 1":                       "vars x; x/x - 1 = 0",
		"0/x + 0*log(x) = 0":            "vars x; 0/x + 0*log(x) = 0",
		"x/y*z/w = 0":                   "vars x, y, z, w; x*z/(y*w) = 0",
		"[2.5, 3]*x = 0":                "vars x; [5/2, 3]*x = 0",
		"e + i + I = 0":                 "vars e, i, I; e + i + I = 0",
		"x = X":                         "vars x, X; x - X = 0",
		"vars pi\npi = 3":               "vars pi; pi - 3 = 0",
		"let pi = 3\nx = pi":            "vars x; x - 3 = 0",
		"vars in, cell; cell = in":      "vars in, cell; cell - in = 0",
		"vars x, y, xy; xy = x*y":       "vars x, y, xy; xy - x*y = 0",
		"vars e; 2e + 3 = 1e3":          "vars e; 2*e + 3 - 1000 = 0",
		"x_1 + y[1] + α + a[1, 2] = 0":  "vars x_1, y[1], α, a[1,2]; x_1 + y[1] + α + a[1,2] = 0",

		"x > 0\ncell a # one\nx = 1\nCell 2: , x = 2\ncell \"b c\"": `vars x; x > 0; cell a; x - 1 = 0; cell 2; x - 2 = 0; cell "b c"`,
		"cell a; let f = x; f = 0; cell b; let f = f + 1; f = 0":    "vars x; cell a; x = 0; cell b; x + 1 = 0",
	} {
		if got := strings.ReplaceAll(strings.TrimSpace(reread(t, text)), "\n", "; "); got != want {
			t.Errorf("%q reads as %q, want %q", text, got, want)
		}
	}
}

func TestReadSpellings(t *testing.T) {
	for text, clean := range map[string]string{
		"VARS x; LET a = SQRT(x); a = PI": "vars x; let a = sqrt(x); a = pi",
		"x**2 == 1, x <> 2":               "x^2 = 1, x != 2",
		"x ≤ 1, x ≥ 0, x ≠ 2, x ∈ [0, 1]": "x <= 1, x >= 0, x != 2, x in [0, 1]",
		"−x × y · z – π ÷ 2 = 1e−3":       "-x*y*z - pi/2 = 1e-3",
		"x² + y¹⁰ + z⁻¹ = (x + 1)³":       "x^2 + y^10 + z^-1 = (x + 1)^3",
		"2x + 3(x+1) = (x+1)(x-1)":        "2*x + 3*(x+1) = (x+1)*(x-1)",
		"3x²y + 3x^2y = 2 x y":            "3*x^2*y + 3*x^2*y = 2*x*y",
		"2π(x+1)y = 2sin(x)cos(x)":        "2*pi*(x+1)*y = 2*sin(x)*cos(x)",
		"(1/2)x = 10^3 y + [1, 2]y":       "1/2*x = 1000*y + [1, 2]*y",
		"ln(x) = arctan(x)":               "log(x) = atan(x)",
		"1.5E-03*x = 1.e1":                "0.0015*x = 10",
	} {
		if got, want := reread(t, text), reread(t, clean); got != want {
			t.Errorf("%q reads as %q, want %q", text, got, want)
		}
	}
}

// readSamples holds the same system in each format.
var readSamples = map[string]string{
	"sas":     "# café\nvars x, y\nx^2 + y^2 - 1 = 0\nx*y -\n 3/2000 = 0\n",
	"msolve":  "x, y\n0\nx^2+y^2-1,\nx*y\n-3/2000\n",
	"phcpack": " 2\n x**2 + y**2 - 1;\n x*y\n - 1.5E-03;\n\nTITLE : a café's circle; x = 1 {\n",
}

func TestReadEncodings(t *testing.T) {
	wide := func(order binary.AppendByteOrder, mark string) func(string) string {
		return func(s string) string {
			var out []byte
			for _, unit := range utf16.Encode([]rune(mark + s + "# 𝑥")) {
				out = order.AppendUint16(out, unit)
			}
			return string(out)
		}
	}
	replace := func(old, with string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, with) }
	}
	changes := map[string]func(string) string{
		"none":            func(s string) string { return s },
		"byte-order mark": func(s string) string { return "\ufeff" + s },
		"UTF-16LE":        wide(binary.LittleEndian, "\ufeff"),
		"UTF-16BE":        wide(binary.BigEndian, "\ufeff"),
		"bare UTF-16LE":   wide(binary.LittleEndian, ""),
		"bare UTF-16BE":   wide(binary.BigEndian, ""),
		"UTF-32LE": func(s string) string {
			var out []byte
			for _, r := range "\ufeff" + s {
				out = binary.LittleEndian.AppendUint32(out, uint32(r))
			}
			return string(out)
		},
		"Windows-1252":    replace("é", "\xe9\x85"),
		"CRLF":            replace("\n", "\r\n"),
		"CR":              replace("\n", "\r"),
		"line separators": replace("\n", "\u2028"),
		"tabs":            replace(" ", "\t"),
		"no-break spaces": replace(" ", "\u00a0"),
		"empty lines":     func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", " \n\n") },
		"no last newline": strings.TrimSpace,
		"DOS end of file": func(s string) string { return s + "\x1a" },
	}
	const want = "vars x, y\nx^2 + y^2 - 1 = 0\nx*y - 3/2000 = 0\n"
	for format, text := range readSamples {
		for name, change := range changes {
			if got := reread(t, change(text)); got != want {
				t.Errorf("%s with %s reads as %q", format, name, got)
			}
		}
	}
}

func TestReadOtherFormats(t *testing.T) {
	for text, want := range map[string]string{
		"y,x,z\n0\nx-1,2*y-3,\n":        "",
		"y,x,z\n0\nx-1,2*y-3":           "vars y, x, z; x - 1 = 0; 2*y - 3 = 0",
		"exp,pi\n0\nexp-pi,\n":          "vars exp, pi; exp - pi = 0",
		"1 2\n b*a^-1 - pi*0;":          "",
		"1 3\n b*a - ab;\nx; y":         "vars b, a, ab; b*a - ab = 0",
		"2 1\n pi;\n pi-1; see pi here": "vars pi; pi = 0; pi - 1 = 0",
	} {
		system, err := sas.Parse(text)
		if got := strings.ReplaceAll(strings.TrimSpace(system.String()), "\n", "; "); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%q reads as %q, %v; want %q", text, got, err, want)
		}
	}
}

// refusals maps text to the place of its fault and to words of the message.
var refusals = []struct{ text, place, says string }{
	{"", "0:0", "empty"},
	{"# nothing", "0:0", "empty"},
	{"let a = 1", "0:0", "no relation"},
	{"x^2 + y^2\n - 1 = 0", "1:1", "holds no relation"},
	{"x = 1 + y\n - 3*z", "2:2", "holds no relation"},
	{"x = 0,5", "1:6", "write 0.5"},
	{"x = 1,5*y = 2", "1:6", "decimal comma"},
	{"(1,5)*x = 2", "1:3", "decimal comma"},
	{"x in [0,5, 2]", "1:8", "decimal comma"},
	{"x = 1 000", "1:7", "thousands"},
	{"x = 1.2.3", "1:8", "two numbers"},
	{"x = 1_000", "1:5", "decimal number"},
	{"x = 0x10", "1:5", "decimal number"},
	{"x = 1.5D-03", "1:5", "1.5e3"},
	{"x = 1.5 e-3", "1:5", "1.5e3"},
	{"x + y = 1\nxy = 2", "2:1", "write x*y"},
	{"vars x1, x2\nx1x2 = 2", "2:1", "write x1*x2"},
	{"sinx = x", "1:1", "write sin(x)"},
	{"πr^2 = 1", "1:1", "product with π"},
	{"x_1 = 1, x[1] = 2", "1:10", "one unknown"},
	{"x = 1, 𝑥 = 2", "1:8", "one unknown"},
	{"x = 1, \u0445 = 2", "1:8", "alphabet"},
	{"\u00b5 = \u03bc", "1:5", "one unknown"},
	{"C++\nx = 1", "1:2", "title"},
	{"1/2x = 1", "1:4", "write /(2*x) or /2*x"},
	{"1/(x+1)(x-1) = 1", "1:8", "divisor"},
	{"2^3x = 1", "1:4", "exponent"},
	{"e^2x = 1", "1:4", "exponent"},
	{"2e+3 = e", "1:1", "write (2*10^3) for the number, or 2*e+3"},
	{"vars e1\n2e1 = 1", "2:1", "beside the name e1"},
	{"Two circles\nx = 1", "1:5", "start it with #"},
	{"Example 3\nx = 1", "1:9", "start it with #"},
	{"Katsura\nx = 1", "1:1", "start it with #"},
	{"Results: all\nx = 1", "1:8", "with #"},
	{"Case n = 3\nx = 1", "1:6", "start it with #"},
	{"-----\nx = 1", "1:1", "only signs"},
	{"x = 1 -- one", "1:7", "comment"},
	{"x = 1 // one", "1:7", "a comment starts with #"},
	{"x = 5 cm", "1:7", "missing"},
	{"x = 1 or -1", "1:7", "cells"},
	{"x in [0, inf]", "1:10", "leave out"},
	{"x in (0, 1)", "1:6", "lo < x < hi"},
	{"x != y != z", "1:8", "each pair"},
	{"x =< 1", "1:3", "write <="},
	{"x(y + 1) = 0", "1:1", "x*(...)"},
	{"let f = x^2; f(2) = 1", "1:14", "call"},
	{"gamma(x) = 1", "1:1", "not one of the functions"},
	{"sin x = 1", "1:1", "write sin(x)"},
	{"x[i] = 1", "1:2", "whole number"},
	{"xⁿ = 1", "1:2", "U+207F"},
	{"x²^3 = 1", "1:3", "brackets"},
	{"[x + 1]*2 = 0", "1:1", "round"},
	{"[2, 1]*x = 0", "1:1", "lower end first"},
	{"[1, y]*x = 0", "1:1", "rational"},
	{"x = (1 + y\ny = 2", "1:5", "still open"},
	{"x = (1 + y", "1:5", "never closed"},
	{"x = 1)", "1:6", "closes nothing"},
	{"x = 1 +", "1:8", "the text ends"},
	{"x/(1 - 1) = 0", "1:3", "division by zero"},
	{"x = 0^-1", "1:6", "division by zero"},
	{"x = sqrt(-1)", "1:5", "not a real number"},
	{"x = (-8)^(1/3)", "1:9", "negative"},
	{"vars x\nx = y", "2:5", "y is not declared"},
	{"vars x\nX = 1", "2:1", "case-sensitive"},
	{"vars x, x", "1:9", "twice"},
	{"x = a\nlet a = 1", "2:5", "before its first use"},
	{"let a = a + 1", "1:5", "itself"},
	{"let a = 1; let a = 2", "1:16", "already"},
	{"x = pi\nlet pi = 3", "2:5", "declare it first"},
	{"cell a\ncell a", "2:6", "already"},
	{"cell\nx = 1", "1:5", "needs a name"},
	{"\x1b[1mx = 1", "1:1", "colour code"},
	{"α\xd7y = 1", "1:2", "save the file as UTF-8"},
	{"\xff\xfex\x00=", "0:0", "middle of a character"},

	{"x,y\n65521\nx,\ny", "2:1", "characteristic is 65521"},
	{"x,y\n0\nx-1\ny-2", "3:4", "missing at the end of this line"},
	{"x,y\n0\nx-1,5*y,\ny-2", "3:4", "decimal comma"},
	{"x\n0\nx^2-1,5", "3:6", "decimal comma"},
	{"x,y\n0\nx-z", "3:3", "z is not declared"},
	{"x,y\n0\nx=y", "3:2", "no relations"},
	{"x,y\n0\n", "2:2", "the text ends"},
	{"1\n (1 + 2*i)*x;", "2:9", "complex"},
	{"2\n x + y;", "1:1", "ends after 1"},
	{"1\n x - 1;\n x + 1;", "3:2", "one more polynomial"},
	{"2\n x + y;\n x - z;", "1:1", `write "2 3"`},
	{"2\n x + y\n x - y;", "2:7", "missing at the end of this line"},
}

func TestReadRefusals(t *testing.T) {
	for _, c := range refusals {
		err := refusal(t, sas.Reader{}, c.text)
		if place := fmt.Sprintf("%d:%d", err.Line, err.Column); place != c.place || !strings.Contains(err.Message, c.says) || err.Limit != "" {
			t.Errorf("%q: got %v, want %s and %q", c.text, err, c.place, c.says)
		}
	}
}

func TestReadChoosesByExtension(t *testing.T) {
	for name, says := range map[string]string{"a.ms": "characteristic", "a.PHC": "number of polynomials", "a.sas": "no relation"} {
		if err := refusal(t, sas.Reader{Name: name}, "x, y\nx + y\n"); !strings.Contains(err.Message, says) {
			t.Errorf("%v, want %q", err, says)
		}
	}
}

func TestParseErrorShowsTheLine(t *testing.T) {
	got := refusal(t, sas.Reader{Name: "a.sas"}, "vars α\r\n\tα = \a[2J\r\n")
	want := &sas.ParseError{File: "a.sas", Line: 2, Column: 6, Message: `unexpected character "\a"`, Excerpt: " α = \ufffd[2J\n     ^"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if want := `a.sas:2:6: unexpected character "\a"`; got.Error() != want {
		t.Errorf("Error() = %q, want %q", got, want)
	}
	long := strings.Repeat("x + ", 1000)
	line, caret, _ := strings.Cut(refusal(t, sas.Reader{}, long+"? + "+long).Excerpt, "\n")
	if len(line) > 120 || line[len(caret)-1] != '?' {
		t.Errorf("the excerpt of a long line is\n%s\n%s", line, caret)
	}
}

func TestReadSharesALet(t *testing.T) {
	for text, want := range map[string]int{"let c = [1, 2]\nc*x = c, c > y": 1, "[1, 2]*x = [1, 2]": 2, "0 < [1, 2]*x < 1": 1} {
		for _, text := range []string{text, reread(t, text)} {
			system, _ := sas.Parse(text)
			var exprs []expr.Expr
			for _, c := range system.Constraints {
				exprs = append(exprs, c.Expr())
			}
			got := 0
			for e := range expr.Nodes(exprs...) {
				if e.Op() == expr.OpRange {
					got++
				}
			}
			if got != want {
				t.Errorf("%q has %d interval coefficients, want %d", text, got, want)
			}
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bad.sas")
	if _, err := sas.ReadFile(path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	if err := os.WriteFile(path, []byte("x = ="), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := sas.ReadFile(path); err == nil || !strings.HasPrefix(err.Error(), path+":1:5: ") {
		t.Errorf("a bad file gives %v", err)
	}
	if _, err := (sas.Reader{}).Read(iotest.ErrReader(fs.ErrClosed)); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("a failing reader gives %v", err)
	}
}

// TestMsolveTwins reads each .ms file beside its .sas file: those in testdata,
// and those in the folder that MSOLVE_TWINS_DIR names, if it is set.
func TestMsolveTwins(t *testing.T) {
	paths, _ := filepath.Glob("testdata/twins/*.ms")
	if dir := os.Getenv("MSOLVE_TWINS_DIR"); dir != "" {
		more, _ := filepath.Glob(filepath.Join(dir, "*.ms"))
		paths = append(paths, more...)
	}
	if len(paths) == 0 {
		t.Fatal("there are no files")
	}
	for _, path := range paths {
		got, err := sas.ReadFile(path)
		want, twinErr := sas.ReadFile(strings.TrimSuffix(path, ".ms") + ".sas")
		if err := errors.Join(err, twinErr); err != nil || got.String() != want.String() {
			t.Errorf("%s differs from its twin: %v", path, err)
		}
	}
	t.Logf("%d pairs", len(paths))
}
