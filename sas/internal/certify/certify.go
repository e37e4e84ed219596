// Package certify makes certificates for answers that the solver has found. It finds
// the proofs by routes of its own, and trusts nothing that it makes: a certificate
// is returned only once package certificate has accepted it.
package certify

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// An Unavailable error says why no certificate can be made.
type Unavailable struct {
	Reason string
	Cause  error // the checker's error, or nil
}

func (e *Unavailable) Error() string {
	if e.Cause == nil {
		return "no certificate: " + e.Reason
	}
	return "no certificate: " + e.Reason + ": " + e.Cause.Error()
}

// Unwrap returns the cause.
func (e *Unavailable) Unwrap() error { return e.Cause }

// A Solution is a box and the cells that its solution lies in.
type Solution struct {
	Box   ranges.Box
	Cells []string
}

// Options bound the work on a certificate.
type Options struct {
	Workers int
	Limits  certificate.Limits // of its check
}

// discBits is the precision beyond which a proof by discs gives way to one by forms. The
// gap bound asks for far more where Bézout's number is far too large.
const discBits = 1 << 18

// All returns a certificate that the solutions are those of the statement.
func All(ctx context.Context, s *Statement, solutions []Solution, opt Options) (_ *certificate.Certificate, err error) {
	c := s.claim(certificate.All, solutions)
	for _, useDiscs := range []bool{true, false} {
		p := prover{ring: s.ring, solutions: solutions, workers: opt.Workers, useDiscs: useDiscs}
		limits := opt.Limits
		c.Proof, err = p.prove(ctx, s.conditions())
		if err != nil {
			return nil, err
		}
		if p.usedDiscs {
			limits.Bits = discBits
		}
		err = check(ctx, c, limits)
		if err == nil {
			return c, nil
		}
		if _, refused := errors.AsType[*Unavailable](err); !refused || !p.usedDiscs {
			break
		}
	}
	return nil, err
}

// Some returns a certificate that the box holds a solution, which is the given point.
func Some(ctx context.Context, s *Statement, solution Solution, point isolate.Root, opt Options) (*certificate.Certificate, error) {
	const firstPrec, lastPrec = 256, 1 << 14
	c := s.claim(certificate.Some, []Solution{solution})
	for prec := uint(firstPrec); ; prec *= 4 {
		var err error
		c.Witness, err = s.witness(ctx, point, prec)
		if err == nil {
			err = check(ctx, c, opt.Limits)
		}
		if err == nil {
			return c, nil
		}
		if _, refused := errors.AsType[*Unavailable](err); !refused || prec >= lastPrec {
			return nil, err
		}
	}
}

// claim returns a certificate without its proof.
func (s *Statement) claim(claim string, solutions []Solution) *certificate.Certificate {
	c := &certificate.Certificate{Format: certificate.Format, Version: certificate.Version, System: s.System(), Claim: claim}
	for _, solution := range solutions {
		written := certificate.Solution{Cells: slices.Clone(solution.Cells)}
		for _, side := range solution.Box {
			written.Box = append(written.Box, []string{side.Lo.RatString(), side.Hi.RatString()})
		}
		c.Solutions = append(c.Solutions, written)
	}
	return c
}

// check runs the checker, and returns its refusal as an *Unavailable.
func check(ctx context.Context, c *certificate.Certificate, limits certificate.Limits) error {
	work.Report(ctx, "checking the certificate", 0, 0)
	report, err := certificate.Check(ctx, c, limits)
	if ended := work.Spend(ctx, report.Steps); ended != nil || err == nil {
		return ended
	}
	if _, limited := errors.AsType[*certificate.LimitError](err); limited {
		return &Unavailable{Reason: "a proof is out of reach", Cause: err}
	}
	return &Unavailable{Reason: "the checker does not confirm the answer", Cause: err}
}
