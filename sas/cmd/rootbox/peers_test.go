package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// polynomials expands the equations of a family.
func polynomials(b *testing.B, text string) []poly.Poly {
	system, err := sas.Parse(text)
	ring, _ := poly.NewRing(system.Vars...)
	ps := make([]poly.Poly, len(system.Constraints))
	for i := 0; err == nil && i < len(ps); i++ {
		ps[i], err = ring.Parse(system.Constraints[i].Expr().String())
	}
	if err != nil {
		b.Fatal(err)
	}
	return ps
}

// withDerivatives returns f and its derivatives by all unknowns from the k-th on.
func withDerivatives(f poly.Poly, k int) []poly.Poly {
	ps := []poly.Poly{f}
	for _, name := range f.Ring().Vars()[k:] {
		ps = append(ps, f.Derivative(name))
	}
	return ps
}

type race struct {
	name      string
	equations []poly.Poly
}

func races(b *testing.B) []race {
	sextics, curves := polynomials(b, families.Dense(3, 6, 1)), polynomials(b, families.Dense(2, 13, 1))
	sextics[0] = poly.Sum(sextics[0].Pow(2), sextics[1], sextics[2])
	return []race{
		{"katsura-9", polynomials(b, families.Katsura(9))},
		{"katsura-10", polynomials(b, families.Katsura(10))},
		{"cyclic-6", polynomials(b, families.Cyclic(6))},
		{"eco-10", polynomials(b, families.Eco(10))},
		{"eco-11", polynomials(b, families.Eco(11))},
		{"noon-5", polynomials(b, families.Noon(5))},
		{"noon-6", polynomials(b, families.Noon(6))},
		{"reimer-5", polynomials(b, families.Reimer(5))},
		{"dense-2-20", polynomials(b, families.Dense(2, 20, 1))},
		{"dense-3-8", polynomials(b, families.Dense(3, 8, 1))},
		{"dense-8-2", polynomials(b, families.Dense(8, 2, 1))},
		{"critical-4-5", withDerivatives(polynomials(b, families.Dense(4, 5, 1))[0], 1)},
		{"double-3-6", sextics},
		{"over-2-13", withDerivatives(curves[0].Mul(curves[1]), 0)},
		{"small-2-2", polynomials(b, families.Dense(2, 2, 1))},
		{"chebyshev-500", polynomials(b, families.Chebyshev(500))},
		{"mignotte-100", polynomials(b, families.Mignotte(100, 12))},
		{"univariate-1000", polynomials(b, families.Univariate(1000, 1))},
	}
}

// wallTime returns the median time of a whole process, over up to five runs or
// three seconds. It gives up on a run after limit, and then returns that.
func wallTime(b *testing.B, limit time.Duration, input string, command ...string) time.Duration {
	var times []time.Duration
	for began := time.Now(); len(times) < 5 && time.Since(began) < 3*time.Second; {
		ctx, cancel := context.WithTimeout(b.Context(), limit)
		run := exec.CommandContext(ctx, command[0], command[1:]...)
		run.Stdin = strings.NewReader(input)
		start := time.Now()
		_, err := run.Output()
		elapsed, late := time.Since(start), ctx.Err() != nil
		cancel()
		if late {
			return limit
		} else if err != nil {
			b.Fatal(command, err)
		}
		times = append(times, elapsed)
	}
	slices.Sort(times)
	return times[len(times)/2]
}

// BenchmarkPeers times the command beside msolve and PARI/GP, which must be on
// PATH. All give 64 bits. The peer's time is that of the fastest.
func BenchmarkPeers(b *testing.B) {
	for _, peer := range []string{"msolve", "gp"} {
		if _, err := exec.LookPath(peer); err != nil {
			b.Skip(err)
		}
	}
	binary, file := filepath.Join(b.TempDir(), "rootbox"), filepath.Join(b.TempDir(), "system.ms")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	for _, r := range races(b) {
		b.Run(r.name, func(b *testing.B) {
			var lines []string
			for _, p := range r.equations {
				lines = append(lines, strings.ReplaceAll(p.String(), " ", ""))
			}
			vars := r.equations[0].Ring().Vars()
			if err := os.WriteFile(file, fmt.Appendf(nil, "%s\n0\n%s\n", strings.Join(vars, ","), strings.Join(lines, ",\n")), 0o600); err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				peer := 2 * time.Minute
				if len(vars) == 1 {
					script := fmt.Sprintf("default(realbitprecision,64)\nprint(#polrootsreal(%s))\n", lines[0])
					peer = wallTime(b, peer, script, "gp", "-q", "-f", "-D", "parisizemax=4G")
					b.ReportMetric(peer.Seconds()*1000, "ms/gp")
				}
				for _, threads := range []string{"2", "1"} {
					peer = min(peer, wallTime(b, peer, "", "msolve", "-t", threads, "-p", "64", "-f", file))
				}
				b.ReportMetric(peer.Seconds()*1000, "ms/peer")
				for name, flags := range map[string]string{"proven": "", "probable": "-guarantee probable", "groebner": "-method groebner -guarantee probable"} {
					command := append([]string{binary, "solve", "-json", "-workers", "2", "-width", "1e-19", file}, strings.Fields(flags)...)
					b.ReportMetric(wallTime(b, 2*time.Minute, "", command...).Seconds()*1000, "ms/"+name)
				}
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
