// Package certificate checks proofs about the real solutions of polynomial systems.
// It imports the standard library alone, and computes with integers only, so that
// whoever has read it need not trust the solver. docs/certificates.md specifies the
// format, and package sas makes certificates.
//
// To list all solutions, a proof names some equations that they must satisfy, shows
// N distinct complex zeros of those, and shows that there are at most N. The checker
// then tests each real zero against the system and the boxes, with exact signs.
//
// Read format.go and check.go first. The zeros are shown in disc.go and form.go, their
// signs in point.go, and that there are no more in bound.go and trace.go. The other files
// hold plain arithmetic, the reader and the limits.
package certificate
