package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCertificatesAreWrittenAndChecked(t *testing.T) {
	const circle, samples = "x^2 + y^2 = 1, y = x", "../../certificate/testdata/v1/"
	folder := t.TempDir()
	// The lines run in turn. An @ stands for the folder.
	for _, c := range []struct {
		input, line string
		status      int
		out, err    string
	}{
		{circle, "solve -certificate @all -", 0, "2 real solutions and no other", ""},
		{circle, "check - @all", 0, "  y = 0.70710678118654", ""},
		{circle, "check - @all", 0, "2 real solutions and no other: proven (valid certificate: classical theorems only).", ""},
		{circle, "check @all -", 2, "", "the first file is a certificate"},
		{"vars y, x; x = y", "check - @all", 5, "", "another order"},
		{circle, "check -json - @all", 0, `"complete": "proven", "count": 2`, ""},
		{circle + ", x > 0", "check - @all", 5, "", "it is about another system: it has other conditions"},
		{circle, "check -limit steps=10 - @all", 4, "", "raise it with -limit steps=N"},
		{circle, "check -limit bytes=100 - @all", 4, "", "raise it with -limit bytes=N"},
		{"x^2 = -1", "solve -certificate @none -", 0, "No real solution", ""},
		{"x^2 = -1", "check - @none", 0, "No real solution: proven (valid certificate", ""},
		{"x*y > 1", "decide -certificate @some -", 0, "There is a real solution", ""},
		{"x*y > 1", "check - @some", 0, "There is a real solution: proven (valid certificate", ""},
		{"", "check " + samples + "discs-primes.sas " + samples + "discs-primes.json", 0, "rests on the height bound", ""},
		{"x = 1", "check " + samples + "form.sas -", 5, "", "not a JSON object"},
		{"exp(x) = 2", "solve -certificate @refused -", 4, "1 real solution", "rootbox: no certificate: the system has a transcendental"},
		{"x = y", "solve -certificate @refused -", 4, "infinitely many", "rootbox: no certificate: only a finite answer"},
		{"x^2 + y^2 < 0", "decide -certificate @refused -", 4, "No real solution", "rootbox: no certificate: the equations have infinitely many"},
		{circle, "check - @refused", 2, "", "refused"},
		{circle, "check - @", 2, "", "rootbox: "},
		{circle, "solve -certificate @no/folder -", 1, "2 real solutions", "folder"},
		{"", "solve -certificate @all @all", 2, "", "would overwrite"},
		{"", "count -certificate @all -", 2, "", "for solve and decide"},
		{"", "check -", 2, "", "check takes"},
		{"", "check - -", 2, "", "check takes"},
	} {
		args := strings.Fields(c.line)
		for i := range args {
			args[i] = strings.Replace(args[i], "@", folder+string(filepath.Separator), 1)
		}
		got := invoke(t.Context(), c.input, args...)
		if got.Status != c.status || !strings.Contains(got.Out, c.out) || !strings.Contains(got.Err, c.err) || c.out == "" && got.Out != "" {
			t.Errorf("rootbox %s on %q gives %+v, want status %d, %q and %q", c.line, c.input, got, c.status, c.out, c.err)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "refused")); err == nil {
		t.Error("a refusal leaves a file")
	}
}
