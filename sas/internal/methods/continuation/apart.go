package continuation

import (
	"context"
	"fmt"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
)

// This file is the method in two halves, for a caller that has the paths followed elsewhere.

// Square returns the equations whose paths the method follows, and their options.
func Square(p methods.Problem) ([]poly.Poly, homotopy.Options, error) {
	c, _, err := squareOf(p)
	return c.equations, c.options(), err
}

// Conclude is the method, given what is certified of those equations. If that meets no root
// bound, the degree of the ideal may still prove it complete, within a budget of work.
func Conclude(ctx context.Context, p methods.Problem, certified homotopy.Result, budget int64) (methods.Findings, error) {
	return find(ctx, p, homotopy.Quick, func(c squareSystem, ctx context.Context, probable bool) (methods.Findings, error) {
		limited, stop := work.WithBudget(ctx, budget)
		defer stop()
		found, err := c.solveBy(limited, probable, func(ctx context.Context, _ []isolate.Polynomial, opt homotopy.Options) (homotopy.Result, error) {
			if certified.Complete || opt.Count == nil {
				return certified, nil
			}
			count, err := opt.Count(ctx)
			certified.CountMet = err == nil && count == certified.Solutions
			return certified, err
		})
		if err != nil && limited.Err() != nil && ctx.Err() == nil {
			found.Exhausted = true
			err = refuse(fmt.Sprintf("certified %d complex solutions, met no root bound (%v, %d) and found no other proof within its budget",
				certified.Solutions, certified.Bound.Kind, certified.Bound.Value))
		}
		return found, err
	})
}
