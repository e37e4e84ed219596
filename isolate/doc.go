// Package isolate turns equations into boxes that are proved to hold exactly
// one real solution each.
//
//   - [RealRoots] finds every real root of a polynomial in one unknown.
//   - [ChainRoots] finds every real zero of a triangular system.
//   - [Certify] proves that a square system has a zero near a guess, and
//     [CertifyIn] that it has exactly one in a box. Both rest on [Krawczyk].
//
// Each result is a [Root], which can be enclosed as narrowly as you like. The
// input is anything that lists its terms ([Polynomial]) or evaluates itself on
// intervals ([Function]); [Polynomials] makes the second from the first.
//
// Floating-point numbers only propose. Every box rests on exact arithmetic or
// on rounding errors that are bounded beside the code that makes them.
package isolate
