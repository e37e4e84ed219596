// Package decide tells whether a formula over the reals has a solution.
package decide

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/nlsat"
)

// Options tune a decision. The zero value is the default.
type Options struct {
	// Workers is how many goroutines may be busy. Zero means GOMAXPROCS.
	Workers int
}

// A Verdict is a proved answer.
type Verdict struct {
	// Witness is a solution, or nil if there is none.
	Witness *witness.Witness
	// Method names the route that gave the answer.
	Method string
}

// Formula decides f. It only reads f.
func Formula(ctx context.Context, f formula.Formula, _ Options) (Verdict, error) {
	model, err := nlsat.Solve(ctx, f)
	verdict := Verdict{Method: "model construction"}
	if model != nil {
		verdict.Witness = &witness.Witness{Point: model.Point, Bools: model.Bools}
	}
	return verdict, err
}
