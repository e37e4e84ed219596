// Package certificate checks proofs about the real solutions of polynomial systems.
// It imports the standard library alone, and computes with integers only, so that
// whoever has read it need not trust the solver. docs/certificates.md specifies the
// format, and package sas makes certificates.
//
// To list all solutions, a proof names some equations that they must satisfy, shows
// N distinct complex zeros of those, and shows that there are at most N. The checker
// then tests each real zero against the system and the boxes, with exact signs.
//
// The files, in an order for reading:
//
//	format.go      what a certificate holds
//	check.go       from a proof to the real zeros, and from those to the claim
//	point.go       the sign of a polynomial at a zero
//	disc.go        zeros by Krawczyk's test
//	form.go        zeros by substitution
//	bound.go       at most N zeros
//	trace.go       polynomials that follow from the equations
//	elimination.go its arithmetic, over the integers and modulo primes
//	ball.go, polynomial.go, univariate.go   plain arithmetic
//	read.go, limits.go                      text, errors and limits
package certificate
