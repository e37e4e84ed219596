package smtlib_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/smtlib"
)

func ExampleInterpreter() {
	script := `
		(set-logic QF_NRA)
		(declare-const x Real)
		(assert (! (= (* x x) 2) :named square))
		(assert (! (> x 0) :named positive))
		(check-sat)
		(get-value (x (* x x x x)))
		(assert (! (< (* x x x) 2) :named cube))
		(assert (! (< x 7) :named small))
		(check-sat)
		(get-unsat-core)`
	if _, err := (smtlib.Interpreter{}).Run(context.Background(), strings.NewReader(script), os.Stdout); err != nil {
		fmt.Println(err)
	}
	// Output:
	// sat
	// ((x (root-obj (+ (^ x 2) (- 2)) 2)) ((* x x x x) 4.0))
	// unsat
	// (square positive cube)
}

// responses runs a script, and returns its output with spaces for line ends.
func responses(t *testing.T, interpreter smtlib.Interpreter, script string) string {
	t.Helper()
	var out strings.Builder
	summary, err := interpreter.Run(t.Context(), strings.NewReader(script), &out)
	if err != nil {
		t.Fatalf("%.200s: %v", script, err)
	}
	if want := strings.Count(out.String(), "(error "); summary.Errors != want {
		t.Errorf("%.200s: the summary counts %d errors, want %d", script, summary.Errors, want)
	}
	return strings.Join(strings.Fields(out.String()), " ")
}

const prelude = "(declare-const x Real)(declare-fun y () Real)(declare-const p Bool)(declare-const q Bool)\n"

func TestValidTerms(t *testing.T) {
	for _, term := range []string{
		"(= (- 10 3 2) 5 (/ 20 2 2) (+ 5) (- (- 5)) 5. 5.00 (to_real 5) (abs -5))",
		"(= (=> p q p) (=> p (=> q p)) true)",
		"(= (xor p q p) q)",
		"(= (distinct x y 1) (and (not (= x y)) (not (= x 1)) (not (= y 1))))",
		"(not (distinct p q (not p)))",
		"(= (< 0 x y) (and (> x 0) (> y x)))",
		"(= (<= x y) (>= y x) (not (> x y)))",
		"(>= (ite (> x y) x y) x)",
		"(= (ite p q (not q)) (= p q))",
		"(let ((x y) (y x)) (let ((x (- x y))) (= (+ x y) (let ((z y)) (+ x z)))))",
		"(= (let ((x y) (y x)) (- x y)) (- y x))",
		"(= (^ x 5) (* x x x x x))",
		"(! (>= (* |x| x) (as (- y y) Real)) :weight 3 :pattern (x))",
		"(=> (= x y) (= (/ x 0) (/ y (- x y))))",
		"(=> (= x y 0) (= (/ (/ 1 x) y) (/ (/ (+ x 1) y) x) (/ (/ 1 0) 0)))",
		"(=> (distinct x 0) (= (* x (/ y x)) y))",
	} {
		if got := responses(t, smtlib.Interpreter{}, prelude+"(assert "+term+")(check-sat)(assert (not "+term+"))(check-sat)"); got != "sat unsat" {
			t.Errorf("%s and its negation give %s", term, got)
		}
	}
}

func TestScripts(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{"(set-info :status unsat)(check-sat)(set-info :status sat)(assert false)(check-sat)", "sat unsat"},
		{"(assert (= y (/ 1 x)))(assert (distinct (* x y) 1))(check-sat)(get-value (x))", "sat ((x 0.0))"},
		{"(assert (= (/ 1 0) 5))(assert (= (/ 2 0) 6))(assert (= x 2))(check-sat)(get-value ((/ x (- x 2)) (/ 3 0)))",
			"sat (((/ x (- x 2)) 6.0) ((/ 3 0) 0.0))"},
		{"(assert (and p (= (* 3 x) -1) (= y 0) (= (/ x y) 2)))(check-sat)(get-model)",
			"sat ( (define-fun x () Real (- (/ 1.0 3.0))) (define-fun y () Real 0.0) (define-fun p () Bool true) (define-fun q () Bool false) " +
				"(define-fun /0 ((x Real) (y Real)) Real (ite (= x (- (/ 1.0 3.0))) 2.0 0.0)) )"},
		{"(assert (and (= (* x x) 2) (< x 0)))(check-sat)(get-value ((/ 1 x) (< x -1)))",
			"sat (((/ 1 x) (root-obj (+ (* 2 (^ x 2)) (- 1)) 1)) ((< x -1) true))"},
		{"(define-fun max ((x Real) (y Real)) Real (ite (< x y) y x))(define-fun far ((y Real)) Bool (> (max y x) 5))" +
			"(assert (< x 1))(check-sat-assuming ((far 4)))(check-sat-assuming ((far y)))", "unsat sat"},
		{"(define-sort R () Real)(define-const two R 2)(assert (= x two))(check-sat)(get-value (x))", "sat ((x 2.0))"},
		{"(push 3)(declare-const z Real)(assert (< z z))(check-sat)(pop 1)(check-sat)(declare-const z Bool)(get-info :assertion-stack-levels)",
			"unsat sat (:assertion-stack-levels 2)"},
		{"(assert false)(reset-assertions)(check-sat)(declare-const x Bool)(assert false)(reset)(check-sat)", "sat sat"},
		{"(reset)(set-option :global-declarations true)(push)(declare-const z Real)(pop)(assert (> z 1))(check-sat)", "sat"},
		{"(assert (=> p (> x 0)))(assert (=> q (< x 0)))(check-sat-assuming (p (> y 0) q))(get-unsat-assumptions)(check-sat)", "unsat (p q) sat"},
		{"(assert (or (! (> x 0) :named a) (! (< x x) :named |b c|)))(check-sat)(get-assignment)(get-assertions)",
			"sat ((a true) (|b c| false)) ((or (! (> x 0) :named a) (! (< x x) :named |b c|)))"},
		{`(set-option :print-success true)(assert p)(echo "a ""b"" ; (")(get-option :print-success)(set-option :x 1)(exit)(check-sat)`,
			`success success "a ""b"" ; (" true unsupported success`},
		{"(set-option :reproducible-resource-limit 1)(assert (> (* x y) 1))(check-sat)(get-info :reason-unknown)", "unknown (:reason-unknown resourceout)"},

		{"(assert (> z 0))(check-sat)", `(error "line 2 column 12: z is not declared") sat`},
		{"(assert (+ x p))", `(error "line 2 column 10: argument 2 of + must be Real, and is Bool")`},
		{"(assert x)", `(error "line 2 column 9: x must be Bool, and is Real")`},
		{"(declare-const x Real)", `(error "line 2 column 16: x has a meaning already")`},
		{"(assert (and (! p :named a) z))(assert a)", `(error "line 2 column 29: z is not declared") (error "line 2 column 40: a is not declared")`},
		{"(pop 1)", `(error "line 2 column 1: cannot pop 1 levels, since 0 are pushed")`},
		{"(check-sat)(assert p)(get-model)", `sat (error "line 2 column 22: get-model needs a check that gave sat, with no change to the assertions since")`},
		{"(set-logic QF_LIA)", `(error "line 2 column 12: the logic QF_LIA is not supported: use QF_NRA")`},
		{") (check-sat", `(error "line 2 column 1: this parenthesis closes nothing") (error "line 2 column 3: this parenthesis is never closed")`},
		{"(push)(declare-const n Int)(assert (< 0 n 1))(check-sat)(pop)(check-sat)",
			`(error "line 2 column 24: the sort Int is not supported: QF_NRA has Real and Bool") (error "line 2 column 41: n is not declared") unknown sat`},
		{"(push)(declare-fun abs (Real) Real)(assert (< (abs x) 0))(check-sat)(pop)(assert (< (abs x) 0))(check-sat)",
			`(error "line 2 column 24: QF_NRA has no declared functions with arguments") ` +
				`(error "line 2 column 48: abs may be a name whose declaration was not supported") unknown unsat`},
		{"(assert (> (sin x) 2))(check-sat)(assert false)(check-sat)",
			`(error "line 2 column 13: sin is neither defined nor a function of QF_NRA") unknown unsat`},
	} {
		if diff := cmp.Diff(c.want, responses(t, smtlib.Interpreter{}, prelude+c.script)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.script, diff)
		}
	}
}

// A model is asked for too, which takes minimal polynomials and checks it once more.
func TestPlantedTruth(t *testing.T) {
	seeds, planted, decided := uint64(450), 0, 0
	if testing.Short() {
		seeds = 90
	}
	for seed := range seeds {
		c := formulatest.New(1_000_000 + seed)
		want, script := "unsat", "(set-option :reproducible-resource-limit 50000000)"+c.Script+"(check-sat)"
		switch c.Truth {
		case formulatest.Unknown:
			continue
		case formulatest.Satisfiable:
			want, script = "sat ( (define-fun x ", script+"(get-model)"
		}
		planted++
		switch got := responses(t, smtlib.Interpreter{Workers: 1}, script); {
		case strings.HasPrefix(got, want):
			decided++
		case !strings.HasPrefix(got, "unknown"):
			t.Errorf("%s gives %s", script, got)
		}
	}
	if decided < planted*95/100 {
		t.Errorf("decided %d of %d", decided, planted)
	}
}

func TestEncodings(t *testing.T) {
	const script = "; Gödel\n(declare-const |é x| Real)\n(assert (= |é x| 2))\n(check-sat)\n(get-value (|é x|))\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(script)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, variant := range []string{
		"\ufeff" + script + "\x1a", strings.ReplaceAll(script, "\n", "\r\n"), strings.ReplaceAll(script, "\n", "\r"),
		strings.ReplaceAll(script, "ö", "\xf6"), string(wide),
	} {
		if got := responses(t, smtlib.Interpreter{}, variant); got != "sat ((|é x| 2.0))" {
			t.Errorf("%q gives %s", variant, got)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(opening, core string, n int) string {
		return prelude + "(assert " + strings.Repeat(opening, n) + core + strings.Repeat(")", n) + ")(check-sat)"
	}
	doubling := "(define-fun f0 ((x Real)) Real (+ x 1))"
	for i := range 30 {
		doubling += fmt.Sprintf("(define-fun f%d ((x Real)) Real (f%d (f%d x)))", i+1, i, i)
	}
	for _, c := range []struct {
		limits       sas.Limits
		script, want string
	}{
		{sas.Limits{Depth: 10}, nested("(let ((p (xor p q))) ", "(and p (not p))", 3000), "unsat"},
		{sas.Limits{}, nested("(not ", "false", 30_000), `nest deeper than the limit of 25000") unknown`},
		{sas.Limits{}, nested("(let ((x (* x x))) ", "(> x 1)", 40) + "(get-info :reason-unknown)", `limit on degree, terms or digits")`},
		{sas.Limits{Digits: 1000}, prelude + "(assert (> x (^ 7 1000000000)))(check-sat)", "unknown"},
		{sas.Limits{Digits: 3}, prelude + "(assert (> x 1000))", `limit of 3 digits")`},
		{sas.Limits{Terms: 1000}, doubling, `f29 is neither defined nor a function of QF_NRA")`},
		{sas.Limits{Bytes: 30}, prelude + "(assert (and p p p p p p p p p p p p p))(check-sat)", `limit on bytes, which is 30")`},
	} {
		if got := responses(t, smtlib.Interpreter{Limits: c.limits}, c.script); !strings.HasSuffix(got, c.want) {
			t.Errorf("%.150s: got %.300s, want it to end in %s", c.script, got, c.want)
		}
	}
}

// Each command is sent only when the last is answered, and with nothing after it.
func TestPipe(t *testing.T) {
	in, send := io.Pipe()
	receive, out := io.Pipe()
	done := make(chan error)
	go func() {
		_, err := smtlib.Interpreter{}.Run(t.Context(), in, out)
		done <- err
	}()
	lines := bufio.NewScanner(receive)
	for _, exchange := range [][2]string{
		{"(set-option :print-success true)", "success"}, {"(declare-const x Real)", "success"}, {"(assert (= (* 2 x) 3))", "success"},
		{"(check-sat)", "sat"}, {"(get-value (x))", "((x (/ 3.0 2.0)))"}, {`(echo "x")`, `"x"`}, {"(exit)", "success"},
	} {
		if _, err := io.WriteString(send, exchange[0]); err != nil || !lines.Scan() || lines.Text() != exchange[1] {
			t.Fatalf("%s gives %q and the error %v", exchange[0], lines.Text(), err)
		}
	}
	if err := <-done; err != nil {
		t.Error(err)
	}
}

func TestEndedContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (smtlib.Interpreter{}).Run(ctx, strings.NewReader("(check-sat)"), io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}

func FuzzRun(f *testing.F) {
	f.Add("(assert (let ((z (/ x y))) (! (ite p (> z 1) (= z x)) :named n)))(check-sat)(get-model)(get-unsat-core)")
	f.Add("(push 2)(define-fun f ((b Bool)) Real (ite b 1 x))(assert (distinct (f p) (f q)))(pop 1)(check-sat-assuming (p))")
	f.Add("(let)(assert (let))(assert (! ))(assert (as))(assert (()))(define-fun f (x) Real 1)(set-option)(get-value ())|")
	f.Fuzz(func(t *testing.T, script string) {
		script = "(set-option :reproducible-resource-limit 10000000)" + prelude + script
		interpreter := smtlib.Interpreter{Limits: sas.Limits{Terms: 1000, Degree: 20, Digits: 100}}
		if _, err := interpreter.Run(t.Context(), strings.NewReader(script), io.Discard); err != nil {
			t.Error(err)
		}
	})
}
