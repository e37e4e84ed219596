package sas

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/certify"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// A NoCertificateError says why no certificate can be made for an answer. It is the
// cause of an [*UndecidedError].
type NoCertificateError struct {
	Reason string
	Cause  error // the checker's error, or nil
}

func (e *NoCertificateError) Error() string { return (*certify.Unavailable)(e).Error() }

// Unwrap returns the cause.
func (e *NoCertificateError) Unwrap() error { return e.Cause }

// Certify returns a certificate that a finite result, with its boxes and cells, is right
// for a system. It finds the proof anew, whichever method found the result, and has
// checked it within MaxWork and MaxMemory, or else the checker's default limits. So a
// result that was only probable is then proved.
//
// The system may have polynomials, quotients, roots, abs, min and max. Its
// equations must have finitely many complex solutions, apart from those that > and != rule
// out. Otherwise, or if a proof is out of reach, the error is an [*UndecidedError] that
// wraps a [*NoCertificateError]. Other errors are as for [Solver.Solve].
func (s Solver) Certify(ctx context.Context, system System, result Result) (*certificate.Certificate, error) {
	if result.Status != Finite {
		return nil, noCertificate("only a finite answer has one")
	}
	return s.certify(ctx, system, result.Solutions, func(ctx context.Context, statement *certify.Statement, solutions []certify.Solution) (*certificate.Certificate, error) {
		return certify.All(ctx, statement, solutions, s.certifyOptions())
	})
}

// CertifyDecision returns a certificate for a verdict of [Solver.Decide]: that the box of
// the witness holds a solution, or that there is none. The second can be had only where
// [Solver.Certify] could make it. The errors are those of Certify.
func (s Solver) CertifyDecision(ctx context.Context, system System, d Decision) (*certificate.Certificate, error) {
	if d.Verdict == Empty {
		return s.Certify(ctx, system, Result{Status: Finite})
	}
	if d.Verdict != Satisfiable || d.Witness == nil {
		return nil, noCertificate("only the verdicts satisfiable and empty have one")
	}
	return s.certify(ctx, system, []Solution{*d.Witness}, func(ctx context.Context, statement *certify.Statement, solutions []certify.Solution) (*certificate.Certificate, error) {
		return certify.Some(ctx, statement, solutions[0], d.Witness, s.certifyOptions())
	})
}

func (s Solver) certifyOptions() certify.Options {
	return certify.Options{Workers: work.Workers(s.Workers), Limits: certificate.Limits{Steps: max(s.MaxWork, 0), Memory: max(s.MaxMemory, 0)}}
}

// certifiedNames returns the names of cells as JSON can hold them.
func certifiedNames(cells []string) []string {
	names := slices.Clone(cells)
	for i, name := range names {
		if needsGoQuotes(name) || strings.ContainsRune(name, '\ufffd') {
			names[i] = strconv.QuoteToASCII(name)
		}
	}
	return names
}

func noCertificate(reason string) error {
	return &UndecidedError{Cause: &NoCertificateError{Reason: reason}}
}

// A certifier makes the certificate of a claim.
type certifier func(context.Context, *certify.Statement, []certify.Solution) (*certificate.Certificate, error)

func (s Solver) certify(ctx context.Context, system System, solutions []Solution, prove certifier) (c *certificate.Certificate, _ error) {
	var claimed []certify.Solution
	for _, solution := range solutions {
		if len(solution.Box) != len(system.unknowns()) || slices.ContainsFunc(solution.Box, func(r Range) bool { return r.Lo == nil || r.Hi == nil }) {
			return nil, &InputError{Reason: "a solution's box does not fit the system"}
		}
		var box ranges.Box
		for _, side := range solution.Box {
			box = append(box, ranges.Range(side))
		}
		claimed = append(claimed, certify.Solution{Box: box, Cells: certifiedNames(solution.Cells)})
	}
	err := s.supervise(ctx, func(ctx context.Context) error {
		statement, err := system.statement(ctx)
		if err == nil {
			c, err = prove(ctx, statement, claimed)
		}
		if unavailable, ok := errors.AsType[*certify.Unavailable](err); ok {
			return &NoCertificateError{Reason: unavailable.Reason, Cause: unavailable.Cause}
		}
		return err
	})
	return c, err
}

// statement returns the system as certificates state it.
func (s System) statement(ctx context.Context) (*certify.Statement, error) {
	s.Vars = s.unknowns()
	n, err := s.normalize(ctx, nil)
	if err != nil {
		return nil, err
	}
	return certify.State(ctx, certify.Source{Vars: s.Vars, Form: n.form, Shared: n.sharedNode, CellNames: certifiedNames(n.cellNames), Cells: n.cellNodes})
}

// CheckCertificate returns nil only if a certificate is valid and is about the given
// system. It writes the system out as polynomials, compares those with the
// certificate's, and calls [certificate.Check]. It uses no part of the solver.
//
// A certificate that fails either test gives a [*certificate.InvalidError]. Other errors
// are those of Check, or an [*InputError] for the system.
func CheckCertificate(ctx context.Context, system System, c *certificate.Certificate, limits certificate.Limits) (certificate.Report, error) {
	statement, err := system.statement(ctx)
	if unavailable, ok := errors.AsType[*certify.Unavailable](err); ok {
		return certificate.Report{}, &certificate.InvalidError{Reason: "it cannot be about this system, since " + unavailable.Reason}
	}
	if err != nil {
		return certificate.Report{}, publicError(err)
	}
	if c != nil {
		if difference := statement.Difference(c.System); difference != "" {
			return certificate.Report{}, &certificate.InvalidError{Reason: "it is about another system: " + difference}
		}
	}
	return certificate.Check(ctx, c, limits)
}
