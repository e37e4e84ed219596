// Package decide tells whether a formula over the reals has a solution.
//
// It simplifies the formula, and then races cheap routes, each good for some kinds of
// formula, with one engine that is complete. A route that finds no solution must
// have proved that there is none. A route that finds one is not trusted: every
// witness is checked exactly against the formula as it was given.
package decide

import (
	"context"

	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/methods"
)

// Options tune a decision. The zero value is the default.
type Options struct {
	// Workers is how many goroutines may be busy. Zero means GOMAXPROCS.
	Workers int
	// Finite solves systems with finitely many solutions. Without it the routes
	// that need it are left out.
	Finite methods.Method
	// EngineOnly turns off simplification and the cheap routes, so that a test
	// reaches the complete engine.
	EngineOnly bool
}

// A Verdict is a proved answer.
type Verdict struct {
	// Witness is a solution, or nil if there is none.
	Witness *witness.Witness
	// Method names the route that gave the answer.
	Method string
}

// Formula decides f, which it only reads.
func Formula(ctx context.Context, f formula.Formula, opt Options) (Verdict, error) {
	routes, err := opt.polynomialRoutes(ctx, f)
	if err != nil {
		return Verdict{}, err
	}
	return race(ctx, routes)
}
