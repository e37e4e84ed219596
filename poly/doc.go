// Package poly provides sparse polynomials in named variables with rational
// coefficients: arithmetic, text, substitution, evaluation, division, greatest
// common divisors, irreducible factors and resultants. All of it is exact.
//
// A [Poly] is an immutable value, safe to share between goroutines. Numbers
// passed in are neither changed nor kept, and numbers returned belong to the
// caller.
//
// Each polynomial lies in a [Ring], which orders the variables. An operation on
// polynomials of different rings works in their union: the variables of the
// first, then those that only the second has.
//
// Arithmetic can be chained, because it reports a failure in its result: an
// exponent above [MaxExponent] or an unknown variable gives a polynomial whose
// [Poly.Err] says so, and so does every polynomial computed from it. Functions
// that return an error return that one.
package poly
