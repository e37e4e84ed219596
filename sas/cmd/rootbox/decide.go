package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

// errRefuted means that a claim has a counterexample, which is printed.
var errRefuted = errors.New("the claim fails")

// decide carries out decide and, if the options hold a claim, prove.
func decide(ctx context.Context, c console, o options, system sas.System) (err error) {
	var decision sas.Decision
	solver, stop := c.watch(o.solver)
	if o.claim == nil {
		decision, err = solver.Decide(ctx, system)
	} else {
		decision, err = solver.Prove(ctx, system, o.claim)
	}
	stop()
	if !answered(err) {
		return err
	}
	if decision.Verdict == sas.Refuted {
		err = cmp.Or(err, errRefuted)
	}
	if failed := c.printResult(o, decision); failed != nil {
		return failed
	}
	if decision.Verdict == sas.Proved && plainlyEmpty(ctx, o.solver, system) {
		fmt.Fprintln(c.err, "note: no point satisfies the hypotheses, so any claim follows from them")
	}
	return c.saveCertificate(o, err, func(s sas.Solver) (*certificate.Certificate, error) { return s.CertifyDecision(ctx, system, decision) })
}

// plainlyEmpty reports whether some milliseconds of work show that a system has no real solution.
func plainlyEmpty(ctx context.Context, solver sas.Solver, system sas.System) bool {
	solver.MaxWork = 1 << 23
	decision, _ := solver.Decide(ctx, system) // an error leaves no verdict
	return decision.Verdict == sas.Empty
}

// shortSearch is the work, about half a second's, that solve spends on the real
// solutions when the complex ones are infinitely many.
const shortSearch = 1 << 29

// showReal prints what a short search proves about the real solutions, if anything.
func showReal(ctx context.Context, c console, o options, system sas.System) error {
	solver := o.solver
	solver.Real, solver.MaxWork = true, shortSearch
	result, err := solver.Solve(ctx, system)
	if result.Status != sas.Undecided {
		return c.printResult(o, result)
	}
	if !answered(err) {
		return err
	}
	decision, err := solver.Decide(ctx, system)
	if err == nil {
		return c.printResult(o, decision)
	}
	if !answered(err) {
		return err
	}
	return nil
}
