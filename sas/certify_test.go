package sas_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

// certified solves a system and returns the certificate of the answer.
func certified(t testing.TB, solver sas.Solver, system sas.System) *certificate.Certificate {
	t.Helper()
	result, err := solver.Solve(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	c, err := solver.Certify(t.Context(), system, result)
	if err != nil {
		t.Fatalf("%v\n%v", err, system)
	}
	sameBox := func(claimed certificate.Solution, s sas.Solution) bool {
		return slices.EqualFunc(claimed.Box, s.Box, func(ends []string, side sas.Range) bool {
			return ratOf(ends[0]).Cmp(side.Lo) == 0 && ratOf(ends[1]).Cmp(side.Hi) == 0
		})
	}
	if c.Claim != certificate.All || !slices.EqualFunc(c.Solutions, result.Solutions, sameBox) {
		t.Fatalf("the certificate claims %s of %v, but the answer is %v", c.Claim, c.Solutions, result)
	}
	return c
}

// wantValid checks a certificate after a trip through its text.
func wantValid(t testing.TB, system sas.System, c *certificate.Certificate) {
	t.Helper()
	text, err := json.Marshal(c)
	if err == nil {
		c, err = certificate.Read(bytes.NewReader(text), certificate.Limits{})
	}
	if err == nil {
		_, err = sas.CheckCertificate(t.Context(), system, c, certificate.Limits{})
	}
	if err != nil {
		t.Errorf("%v\n%v", err, system)
	}
}

func TestCertifyEachKindOfSystem(t *testing.T) {
	for text, count := range map[string]int{
		"vars x; x = 1; 1 > 2":                                      0,
		"x^2 + 1 = 0":                                               0,
		"x^2 = 2; -3x > 1":                                          1,
		"x^2 = 2; y^2 = 3; x*y >= sqrt(6)":                          2,
		"(x^2 - 1)/(x - 1) = 2":                                     0,
		"x^2 = 4; 1/x < 0":                                          1,
		"x*(x - y) = 0; x*(y - 1) = 0; x != 0":                      1,
		"x^3*(x - 1)^2 = 0; y^2 = 0":                                2,
		"x^2 = y^3; x*y = 0; x^2 + y^2 = 0":                         1,
		"x^2 + y^2 = 2; x = y; x*y = 1":                             2,
		"x^2 = 1 or x^3 = 1":                                        2,
		"x^3 = x; not (x > 0 or x < 0)":                             1,
		"x^3 = x; x > 0 implies x = 2":                              2,
		"(x = 0 or y = 0) and (x = 1 or y = 1)":                     2,
		"sqrt(x) = 2 or x = -1 or x = 4":                            2,
		"sqrt(1/x) = 2 or x^3 = x":                                  4,
		"abs(x - 1) = 2; cbrt(y) = -x; max(x, y) > 1":               1,
		"y = x; cell a; sqrt(x) = 1; cell b; x^2 = 1":               2,
		`x^2 = 1; cell "\xff"; x > 0; cell "\xfe"; x < 2`:           2,
		"x^7 + y^7 = 2 + x*y; y*(x^6 - 2y^6 + x - 5) = 0; y >= 0":   1,
		"x^7 - 3x + 1 = 0; x^9*y^7 = y + x":                         5,
		"x^7 + y^7 = 3x + 1; x^7 - 2y^7 + x*y = y^2; x^2 + y^2 > 0": 5,
	} {
		t.Run(text, func(t *testing.T) {
			system := parsed(t, strings.ReplaceAll(text, "; ", "\n"))
			c := certified(t, sas.Solver{}, system)
			if len(c.Solutions) != count {
				t.Errorf("%d solutions, want %d", len(c.Solutions), count)
			}
			wantValid(t, system, c)
		})
	}
}

func TestCertifyKnownSystems(t *testing.T) {
	known := without(knownSystems(t, "hard/*", "jaeger*", "ji-3*", "ji-4.4*", "xia-hou-4.[124]"), "curve-and-points", "unused-variable")
	for k, known := range without(known, "beyond-float64", "prime-leading") {
		if !testing.Short() || k%8 == 0 {
			t.Run(known.name, func(t *testing.T) { wantValid(t, known.system, certified(t, sas.Solver{}, known.system)) })
		}
	}
}

var certifyCount = flag.Uint64("certify.count", 30, "the number of systems in TestCertifyRandomSystems")

func TestCertifyRandomSystems(t *testing.T) {
	count, solvers := *certifyCount, []sas.Solver{{}, {Method: sas.Elimination{}, Width: big.NewRat(1, 1)}}
	if testing.Short() {
		count /= 6
	}
	for seed := range count {
		system := parsed(t, families.Random(seed))
		if _, err := (sas.Solver{Method: sas.Elimination{}}).Count(t.Context(), system); !errors.Is(err, sas.ErrPositiveDimensional) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { certified(t, solvers[seed%2], system) })
		}
	}
}

// Long coefficients make a trace over the integers dearer than one modulo many primes.
func TestCertifyByPrimes(t *testing.T) {
	if testing.Short() {
		t.Skip("the integers get a quarter of a second first")
	}
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for range 3 {
		for term := range 36 {
			fmt.Fprintf(&text, " + (%d)*x^%d*y^%d*z^%d", random.Int64N(1e12)-5e11, term%3, term/3%4, term/12)
		}
		text.WriteString(" = 0\n")
	}
	if c := certified(t, sas.Solver{}, parsed(t, text.String())); c.Proof.Bound != "primes" {
		t.Errorf("the bound is %q", c.Proof.Bound)
	}
}

func TestCertificateDoesNotDependOnWorkers(t *testing.T) {
	system := parsed(t, families.Noon(4))
	if testing.Short() {
		system = parsed(t, families.Noon(2))
	}
	if diff := cmp.Diff(certified(t, sas.Solver{Workers: 1}, system), certified(t, sas.Solver{Workers: 3}, system)); diff != "" {
		t.Error(diff)
	}
}

func TestCertifyDecisions(t *testing.T) {
	for text, claim := range map[string]string{
		"x^2 + y^2 < 1":                              certificate.Some,
		"x^2 + y^2 = 3; x > y":                       certificate.Some,
		"(x^2 - 2)^2 + (y^2 - x)^2 <= 0":             certificate.Some,
		"x^3 + y^3 + z^3 = 4; x*y*z = 1/7; x > 1":    certificate.Some,
		"sqrt(x) + sqrt(y) = 3/2; x > 2":             certificate.Some,
		"x < -1; x^2 = 2 or abs(sqrt(x) + 1) = 7":    certificate.Some,
		"x^2 = 2; cell a; x*y > 3; cell b; y*x >= 0": certificate.Some,
		"x^2 + y^2 = 1; x + y = 2":                   certificate.All,
	} {
		system := parsed(t, strings.ReplaceAll(text, "; ", "\n"))
		decision, err := sas.Decide(t.Context(), system)
		if err != nil {
			t.Fatal(err)
		}
		c, err := sas.Solver{}.CertifyDecision(t.Context(), system, decision)
		if err != nil || c.Claim != claim {
			t.Fatalf("%s: %+v, %v", text, c, err)
		}
		wantValid(t, system, c)
	}
}

func TestNoCertificateSaysWhy(t *testing.T) {
	for text, reason := range map[string]string{
		"exp(x) = 2":    "transcendental",
		"x = [1, 2]":    "interval coefficient",
		"x^2 + y^2 = 0": "infinitely many complex",
		"x = y":         "only a finite answer",
	} {
		system, solver := parsed(t, text), sas.Solver{Real: strings.Contains(text, "y"), Width: big.NewRat(2, 1)}
		result, _ := solver.Solve(t.Context(), system)
		c, err := solver.Certify(t.Context(), system, result)
		refusal, ok := errors.AsType[*sas.NoCertificateError](err)
		if c != nil || !ok || !strings.Contains(refusal.Reason, reason) || !errors.As(err, new(*sas.UndecidedError)) {
			t.Errorf("%s: got %v, want %q", text, err, reason)
		}
	}
}

func TestWrongAnswerGetsNoCertificate(t *testing.T) {
	system := parsed(t, "x^3 = 2x")
	result, err := sas.Solve(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	result.Solutions = result.Solutions[1:]
	if c, err := (sas.Solver{}).Certify(t.Context(), system, result); c != nil || !errors.As(err, new(*certificate.InvalidError)) {
		t.Errorf("got %v, %v", c, err)
	}
	result.Solutions = []sas.Solution{{}}
	if _, err := (sas.Solver{}).Certify(t.Context(), system, result); !errors.As(err, new(*sas.InputError)) {
		t.Errorf("a box without sides gives %v", err)
	}
}

func TestCertifyHeedsItsBudgets(t *testing.T) {
	system := parsed(t, families.Katsura(4))
	result, err := sas.Solve(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := (sas.Solver{MaxWork: 100_000}).Certify(t.Context(), system, result); !errors.Is(err, sas.ErrWorkLimit) {
		t.Errorf("with little work: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (sas.Solver{}).Certify(ctx, system, result); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context's end: %v", err)
	}
}

func TestCheckCertificateComparesTheSystems(t *testing.T) {
	const text = "vars x, y\nx^2 = 2\ny = x/3\nx > -5 or y = 0\ncell a\nx < 0\ncell b\nx > 0"
	c := certified(t, sas.Solver{}, parsed(t, text))
	for _, edit := range []struct {
		old, new string
		same     bool
	}{
		{"x^2 = 2\ny = x/3", "x = 3y\n(x - 1)*(x + 1) = 1", true},
		{"x < 0", "-2x > 0\n0 < 1", true},
		{"x^2 = 2", "x^2 = 2 + 1e-50", false},
		{"x/3", "x^2/(3x)", false},
		{"vars x, y", "vars y, x", false},
		{"vars x, y", "vars x, y, z", false},
		{"x > -5", "x >= -5", false},
		{"x > -5", "x < -5", false},
		{" or ", " and ", false},
		{"cell a", "x > 0\ncell a", false},
		{"cell a", "cell c", false},
		{"x < 0", "x < 2", false},
		{"\ncell b\nx > 0", "", false},
		{"x/3", "sin(x)", false},
	} {
		_, err := sas.CheckCertificate(t.Context(), parsed(t, strings.Replace(text, edit.old, edit.new, 1)), c, certificate.Limits{})
		if edit.same && err != nil || !edit.same && !errors.As(err, new(*certificate.InvalidError)) {
			t.Errorf("with %q for %q: %v", edit.new, edit.old, err)
		}
	}
}

func ExampleSolver_Certify() {
	ctx := context.Background()
	system, _ := sas.Parse("x^2 + y^2 = 1, y = x^3")
	result, _ := sas.Solve(ctx, system)
	proof, err := sas.Solver{}.Certify(ctx, system, result)
	if err != nil {
		fmt.Println(err)
		return
	}
	// The receiver needs package certificate alone, and reads the system for itself.
	_, err = certificate.Check(ctx, proof, certificate.Limits{})
	fmt.Println(proof.System.Conditions[0].Polynomial, len(proof.Solutions), err)
	// Output: 1*v0^2 1*v1^2 -1 2 <nil>
}

// BenchmarkCertify makes and checks certificates, and reports their sizes.
func BenchmarkCertify(b *testing.B) {
	systems := map[string]sas.System{}
	for name, system := range systemsMatching(b, *scheduleFiles) {
		systems[name] = system
	}
	for _, name := range slices.Sorted(maps.Keys(systems)) {
		b.Run(name, func(b *testing.B) {
			result, _ := sas.Solve(b.Context(), systems[name])
			var c *certificate.Certificate
			b.Run("make", func(b *testing.B) {
				for b.Loop() {
					var err error
					if c, err = (sas.Solver{}).Certify(b.Context(), systems[name], result); err != nil {
						b.Skip(err)
					}
				}
				text, _ := json.Marshal(c)
				b.ReportMetric(float64(len(text)), "bytes")
			})
			if c != nil {
				b.Run("check", func(b *testing.B) {
					for b.Loop() {
						wantValid(b, systems[name], c)
					}
				})
			}
		})
	}
}
