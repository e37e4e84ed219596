// Package homotopy finds the solutions of a square polynomial system by
// numerical continuation, and proves what it finds.
//
// [Solve] follows paths from the solutions of a simple system, in float64 and,
// where that fails, with values in double-double arithmetic. It trusts none of
// them: an endpoint counts only once Krawczyk's test has proved that a small
// polydisc around it holds exactly one solution, that this solution is real or
// that it is not, and that it differs from all the others. If the number of such
// solutions reaches a root bound, there are no more. [Track], [Certify] and the
// bounds [Bezout], [Multihomogeneous] and [MixedVolume] are those stages on their
// own.
//
// Continuation cannot certify a multiple solution, and a system may have fewer
// solutions than every bound. The result then says that it is not known to be
// complete. The effort [Heuristic] is for such systems.
//
// # What meeting a bound proves
//
// Let X be the points of Cⁿ at which some chosen coordinates, perhaps none, are
// not zero. For each i let L_i be the polynomials with a given set of monomials,
// one of which vanishes nowhere on X, and let N be the mixed volume of these
// sets.
//
// Theorem. If N > 0, and a system f with each f_i in L_i has N regular zeros in
// X, then it has no other zero in X, isolated or not.
//
// Proof. At each point of X, vanishing imposes n independent linear conditions
// on L = L_1 × … × L_n. So the pairs of a system and a zero of it in X form a
// vector bundle W over X, which is irreducible and has the dimension of L. The
// pairs whose zero has a zero coordinate form a subset of lower dimension, so a
// generic system has all its zeros in the torus, and by Bernstein's theorem has
// exactly N. As N > 0, the pairs with a generic system are a non-empty open set
// in W, and so are dense. If f had a further zero x, some generic system near f
// would have a zero near x, and by the implicit function theorem one near each
// regular zero of f: N + 1 in all. ∎
//
// The Bézout and multihomogeneous numbers are the mixed volumes of larger sets
// of monomials that hold 1, so the theorem covers them. For [MixedVolume] the
// chosen coordinates are those that the equations themselves keep from being
// zero, and 1 is added to each set that needs it. A bound of zero shows only
// that no solution is isolated.
package homotopy
