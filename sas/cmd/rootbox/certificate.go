package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"strings"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

// A certifier is sas.Solver.Certify or CertifyDecision, for some answer.
type certifier func(sas.Solver) (*certificate.Certificate, error)

// An uncertified error means that there is an answer, but no certificate for it.
type uncertified struct{ error }

func (e uncertified) Unwrap() error { return e.error }

// saveCertificate writes the certificate that the options ask for, if any. It is given
// the error that came with the answer, and returns the command's.
func (c console) saveCertificate(o options, answerErr error, certify certifier) error {
	if o.certificate == "" {
		return answerErr
	}
	if answerErr != nil && !errors.Is(answerErr, sas.ErrPositiveDimensional) {
		return answerErr
	}
	solver, stop := c.watch(o.solver)
	made, err := certify(solver)
	stop()
	if err != nil {
		return uncertified{err}
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(made); err != nil {
		return err
	}
	if err := os.WriteFile(o.certificate, visibleJSON(text.Bytes()), 0o666); err != nil {
		return writeError{err}
	}
	return nil
}

// check verifies a certificate against the system, and prints what it proves.
func check(ctx context.Context, c console, o options, system sas.System) error {
	in, _, err := c.open(o.certificate)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }() // nothing was written, so nothing is lost
	limits := o.checkLimits
	limits.Bytes, limits.Memory = int64(o.limits.Bytes), o.solver.MaxMemory
	given, err := certificate.Read(patientReader{ctx, in}, limits)
	if err != nil {
		return err
	}
	report, err := sas.CheckCertificate(ctx, system, given, limits)
	if err != nil {
		return err
	}
	return c.printResult(o, proved(given, report))
}

var errSwapped = errors.New("the first file is a certificate; check takes the system's file first")

// isCertificate reports whether a file holds one.
func isCertificate(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // a pipe cannot be read again
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing is lost
	read, err := certificate.Read(file, certificate.Limits{})
	return err == nil && read.Format == certificate.Format
}

// proved returns what a valid certificate proves.
func proved(given *certificate.Certificate, report certificate.Report) answer {
	var solutions []sas.Solution
	for _, claimed := range given.Solutions {
		solution := sas.Solution{Cells: claimed.Cells}
		for _, side := range claimed.Box { // whose ends the checker has found to be decimal fractions
			lo, _ := new(big.Rat).SetString(side[0])
			hi, _ := new(big.Rat).SetString(side[1])
			solution.Box = append(solution.Box, sas.Range{Lo: lo, Hi: hi})
		}
		solutions = append(solutions, solution)
	}
	const method = "valid certificate"
	proof := "classical theorems only"
	if report.HeightBound {
		proof = "rests on the height bound"
	}
	if given.Claim == certificate.Some {
		return sas.Decision{Vars: given.System.Unknowns, Verdict: sas.Satisfiable, Witness: &solutions[0], Method: method + ": " + proof}
	}
	return sas.Result{Vars: given.System.Unknowns, Status: sas.Finite, Complete: sas.Proven, Solutions: solutions, Method: method, Proof: proof}
}

// limitAdvice says how to raise a limit of the checker.
func limitAdvice(limit string) string {
	if limit == "Memory" {
		return "raise it with -memory"
	}
	return "raise it with -limit " + strings.ToLower(limit) + "=N"
}

// sameFile reports whether two paths lead to one file that exists.
func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
