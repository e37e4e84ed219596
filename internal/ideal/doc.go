// Package ideal answers questions about an ideal of polynomials over the
// rationals by computing modulo primes, and proves the answers.
//
// One prime yields a guess (guess.go): a basis, and the trace that led to it. The
// searches replay the trace modulo further primes and lift the results to the
// rationals (lift.go, plan.go, convert.go). The proofs take what was lifted as a
// value, and draw primes of their own. Whatever shows a prime to be unlucky starts
// a new guess.
//
// A proof has two halves, since neither implies the other: that there are no more
// solutions than the guess says, and that there are no fewer. Each argument is
// stated beside the function that checks its hypotheses.
//
//	claim                         argument                        function
//
//	no more solutions             no degree fell                  upperBound.prove
//	                              Lemma 1, nothing at infinity    upperBound.nothingAtInfinity
//	                              Lemmas 1 and 2, many primes     upperBound.replay
//	                              the trace holds over Z          f4.Program.Exact
//	no fewer solutions            flatness                        proveLowerBound
//	                              a verified basis                verifyBasis
//	infinitely many solutions     those, for a part               checkInfinite
//	                              Lemma 3, many primes            proveInfiniteByPrimes
//	the points are solutions      substitution                    substitution.prove
//	                              height                          candidate.proveByHeight
//	                              (a test, after either)          testPoints
//	no more distinct solutions    the multiple part               candidate.proveComplete
//	                              Seidenberg's lemma              proveDistinctAtMost
//	two systems have equal zeros  cofactors                       proveVanishing
//	a polynomial is in the ideal  reduction over Z                proveMembers
package ideal
