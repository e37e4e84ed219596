// Package interval is interval arithmetic with outward rounding, over float64
// ([Interval]) and at any precision ([Big]).
//
// # The contract
//
// An interval is a set of real numbers, and the result of every operation
// contains f(a) for each member a of the argument at which f is defined. These
// are the set-based semantics of IEEE 1788: the square root of [-1, 4] is [0, 2],
// and that of [-2, -1] is empty. Nothing overflows to a wrong answer, and no
// operation on intervals panics.
//
// Tightness is promised separately. Sums, products, quotients, squares, square
// roots and fused multiply-adds are the narrowest that the precision allows.
// Powers and elementary functions are at most two units in the last place wider
// on each side.
//
// A [Decorated] interval, or a [Monitor], tells whether a function was defined and
// continuous on all of its argument. The reverse operations, such as [SinRev],
// narrow an argument to what a result allows. Text is rounded outwards, both by
// [Parse] and by package fmt.
//
// Both types are immutable values, safe to share between goroutines, and have
// the same methods. [Number] names them, for code that serves both; [Vector],
// [Matrix] and [Complex] are built on it.
package interval
