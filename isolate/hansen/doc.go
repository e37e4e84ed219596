// Package hansen solves polynomial systems whose coefficients are intervals or
// real constants such as √2 and π, by the combined method of Jäger and Ratz
// (1995): a Gröbner basis in interval arithmetic, then Hansen's interval Newton
// method for one unknown after another.
//
// [Solve] runs the whole method. Each stage can be called alone:
//
//   - [Univariate] is a polynomial with interval coefficients, and
//     [IntervalZeros] encloses its zeros (Zhang and Wang 2009, Algorithm 3.1).
//   - [Zeros] and [PolynomialZeros] are Hansen's method (Algorithm III).
//   - [Buchberger] triangulates (Algorithm II), by [SPolynomial] and [Reduce].
//   - [TriangularZeros] substitutes back (Zhang and Wang, Algorithm 4.1).
//
// Where rounding or wide coefficients keep the paper's lexicographic basis from
// a triangular form, Solve goes through a graded basis and linear algebra.
//
// An interval coefficient stands for one fixed, unknown number. No stage ever
// loses a solution, for any choice of those numbers. Where a stage cannot
// decide, its enclosure is wide, or unbounded.
package hansen
