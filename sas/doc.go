// Package sas solves semi-algebraic systems: equations and inequalities in real
// unknowns. It returns one box for each real solution and proves that none is
// missing.
//
// Read a [System] from text with [Parse] or [ReadFile], or build it with [Eq],
// [Gt] and their like, and pass it to [Solve]. A [Solver] chooses the method,
// the guarantee and the width of the boxes.
//
// Whatever the method, each box holds exactly one solution, the boxes are
// disjoint, and each constraint is decided exactly. The error is nil only if
// the solutions are also known to be all of them.
package sas
