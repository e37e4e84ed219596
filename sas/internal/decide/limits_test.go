package decide

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/internal/schedule"
)

// kissing returns the formula for unit vectors that are at least 60 degrees apart.
func kissing(t testing.TB, dimension, vectors int) formula.Formula {
	var unknowns, clauses []string
	dot := func(i, j int) string {
		products := make([]string, dimension)
		for k := range products {
			products[k] = fmt.Sprintf("x%d_%d*x%d_%d", i, k, j, k)
		}
		return strings.Join(products, " + ")
	}
	for i := range vectors {
		for k := range dimension {
			unknowns = append(unknowns, fmt.Sprintf("x%d_%d", i, k))
		}
		clauses = append(clauses, dot(i, i)+" - 1 = 0")
		for j := range i {
			clauses = append(clauses, dot(i, j)+" - 1/2 <= 0")
		}
	}
	return formulatest.Parse(t, strings.Join(unknowns, " "), strings.Join(clauses, ";"))
}

func TestRoutesThatGrowMeetTheMemoryLimit(t *testing.T) {
	for _, r := range (Options{Workers: 1}).routesFor(kissing(t, 2, 9)) {
		if r.name != byEngine && r.name != byLinearization && r.name != byPinning {
			continue
		}
		ctx, release := work.WithMemoryLimit(t.Context(), 300_000)
		_, err := r.run(ctx)
		release()
		if _, ok := errors.AsType[*work.MemoryError](err); !ok {
			t.Errorf("%s: got %v, want a MemoryError", r.name, err)
		}
	}
}

// BenchmarkCancellation reports the longest delay after a deadline, on formulas that no route decides.
func BenchmarkCancellation(b *testing.B) {
	const dense = "(a + 2*b + 3*c + 5*d + 7*e + 1)^4 + (a*b - c*d + e)^2 + (a - b*c + d*e - 2)^4"
	for name, f := range map[string]formula.Formula{
		"kissing-2-9":  kissing(b, 2, 9),
		"kissing-3-13": kissing(b, 3, 13),
		"squares":      formulatest.Parse(b, "a b c d e", dense+" < 0"),
	} {
		b.Run(name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				for _, wait := range []time.Duration{20, 100, 300, 1100, 2500} {
					deadline := time.Now().Add(wait * time.Millisecond)
					ctx, cancel := context.WithDeadline(b.Context(), deadline)
					_, _ = Formula(ctx, f, Options{Finite: schedule.Find})
					worst = max(worst, time.Since(deadline))
					cancel()
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-late")
		})
	}
}
