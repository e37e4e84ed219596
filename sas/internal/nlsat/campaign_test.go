package nlsat_test

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/smtlib"
)

var (
	campaignSize  = flag.Uint64("campaign", 0, "compare this many random formulas with z3")
	campaignStart = flag.Uint64("campaign.from", 0, "the first seed")
)

const (
	sat, unsat, unknown = "sat", "unsat", "unknown"

	campaignBudget = 300e6 // units of work for one formula
)

// z3Errs has the seeds below 21,000 for which z3 4.8.12 says unsat though there is a
// solution, as exact evaluation by SymPy confirms. Each has two coordinates in Q(sqrt(2)).
var z3Errs = []uint64{3339, 11380, 12352, 19120}

// startZ3 returns a function that asks one z3 process about a script.
func startZ3(t *testing.T) func(script string) string {
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	in, _ := z3.StdinPipe()
	out, _ := z3.StdoutPipe()
	if err := z3.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = z3.Wait() }) // it is killed with the test's context
	answers := bufio.NewScanner(out)
	return func(script string) string {
		_, err := io.WriteString(in, "(push)"+script+"(check-sat-using (try-for qfnra-nlsat 250))(pop)\n")
		if err != nil || !answers.Scan() {
			t.Fatalf("z3 has ended: %v", err)
		}
		return answers.Text()
	}
}

func engineAlone(ctx context.Context, c formulatest.Case) string {
	ctx, stop := work.WithBudget(ctx, campaignBudget)
	defer stop()
	verdict, err := decide.Formula(ctx, c.Formula, decide.Options{Workers: 1, EngineOnly: true})
	switch {
	case err != nil && ctx.Err() != nil:
		return unknown
	case err != nil:
		return fmt.Sprint("a fault: ", err)
	case verdict.Witness == nil:
		return unsat
	}
	return sat
}

func allRoutes(ctx context.Context, c formulatest.Case) string {
	var out strings.Builder
	script := fmt.Sprintf("(set-option :reproducible-resource-limit %d)(set-logic QF_NRA)%s(check-sat)", int64(campaignBudget), c.Script)
	if _, err := (smtlib.Interpreter{Workers: 1}).Run(ctx, strings.NewReader(script), &out); err != nil {
		return fmt.Sprint("a fault: ", err)
	}
	return strings.TrimSpace(out.String())
}

// TestCampaign wants one verdict from the construction, z3, the engine alone and
// the whole solver, leaving out those that give none.
func TestCampaign(t *testing.T) {
	if *campaignSize == 0 {
		t.Skip("needs -campaign and z3")
	}
	z3, counts := startZ3(t), map[string]int{}
	for i := range *campaignSize {
		seed := *campaignStart + i
		c := formulatest.New(seed)
		answers := map[string]string{
			"planted": []string{unknown, sat, unsat}[c.Truth],
			"z3":      z3(c.Script),
			"engine":  engineAlone(t.Context(), c),
			"solver":  allRoutes(t.Context(), c),
		}
		if answers["z3"] == unsat && slices.Contains(z3Errs, seed) {
			counts["z3 wrong"]++
			answers["planted"], answers["z3"] = sat, unknown
		}
		verdicts := map[string]bool{}
		for who, answer := range answers {
			counts[who+" "+answer]++
			verdicts[answer] = true
		}
		if verdicts[unknown] && (answers["engine"] == unknown || answers["solver"] == unknown) {
			t.Logf("seed %d: %v", seed, answers)
		}
		delete(verdicts, unknown)
		if len(verdicts) > 1 {
			t.Errorf("seed %d, %s: %v for %s", seed, c.Kind, answers, c.Script)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		t.Log(key, counts[key])
	}
}
