// Package sas solves semi-algebraic systems: equations and inequalities in real
// unknowns. It returns one box for each real solution and proves that none is
// missing.
//
// Read a [System] from text with [Parse] or [ReadFile], and give its parameters values
// with [Substitute]. Or build it with [NewSystem] and [Relate]. Pass it to [Solve], and
// read each [Solution] by the names of its coordinates. A [Solver] chooses the method,
// the guarantee and the width of the boxes.
//
// [Decide] and [Prove] answer questions about solutions that form a set of any dimension.
// [Solver.Certify] writes a proof that [CheckCertificate] checks without the solver.
//
// Whatever the method, each box holds exactly one solution, the boxes are
// disjoint, and each constraint is decided exactly. The error is nil only if
// the solutions are also known to be all of them.
package sas
