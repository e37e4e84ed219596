package homotopy

import (
	"context"
	"fmt"
	"math"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// DefaultMaxPaths is the limit on paths when [Options] sets none.
const DefaultMaxPaths = 1 << 22

// MaxUnknowns is the most unknowns of a system. The linear algebra is dense.
const MaxUnknowns = system.MaxUnknowns

// mostPaths keeps the sizes of the arrays of paths from overflowing.
const mostPaths = min(1<<30, math.MaxInt>>8+1)

// Options control the functions of this package. The zero value suits most.
type Options struct {
	// Workers is the most goroutines to use; 0 means GOMAXPROCS. Results do not
	// depend on it.
	Workers int
	// Params encloses the variables after the first len(eqs), which are real
	// parameters. What is proved holds for every value that is in all their
	// enclosures.
	Params isolate.Root
	// Count, if not nil, gives the number of complex solutions, or an upper
	// bound on it, or -1 if it has none. [Solve] calls it at most once, and only if it
	// has not met a root bound, to learn when to stop looking. Solve does not check it.
	// The call may come from another goroutine. A count by this module's packages takes
	// turns with the search, and its context ends if a root bound is met after all.
	Count func(context.Context) (int, error)
	// MaxPaths is the most paths that a start system may have; 0 means
	// [DefaultMaxPaths]. No more than 2^30 are ever followed, or 2^23 where an
	// int has 32 bits.
	MaxPaths int
	// Effort says how long Solve persists.
	Effort Effort
	// Forms, if not nil, has for each equation the expression that it was expanded
	// from, or a constant multiple of that, in the unknowns that Vars names. Paths are
	// followed with those if they cost less. No proof rests on them, and one that does
	// not match its equation is ignored.
	Forms []expr.Expr
	Vars  []string
	// Found, if not nil, is told of solutions while [Solve] has more to do: it gets
	// the real ones that are new, and the number of all complex ones so far. The last
	// to be found may be only in the result. The calls come one at a time, from any
	// goroutine.
	Found func(reals []isolate.Root, solutions int)
	// KeepBoxes makes Solve return the complex solutions too, in [Result].Boxes.
	KeepBoxes bool
}

func (opt Options) maxPaths() int {
	if opt.MaxPaths > 0 {
		return min(opt.MaxPaths, mostPaths)
	}
	return DefaultMaxPaths
}

// An Effort says how long [Solve] persists.
type Effort int

const (
	// Thorough finds as many solutions as it can, and tries to take clusters
	// apart at higher precision.
	Thorough Effort = iota
	// Quick stops at the first sign of a multiple solution, a tight cluster or
	// a curve of solutions. It suits a caller that has another method to try.
	Quick
	// Heuristic is Thorough for a caller that needs no proof of completeness. It
	// spends less on bounds, and where a start system has far more paths than
	// there are solutions, or more than MaxPaths, it finds a smaller one by
	// monodromy. That makes it more likely that a solution is missed.
	Heuristic
)

// precision returns the most bits with which a point is tried. At a multiple
// solution all of them are spent in vain, so a large system gets fewer.
func precision(sys *system.System, effort Effort) uint {
	if effort == Quick || isLarge(sys) {
		return 128
	}
	return 512
}

func isLarge(sys *system.System) bool { return sys.Size+2*sys.N*sys.N*sys.N > 1000 }

// An InputError means that the input is not a square polynomial system, or that
// another argument does not fit it. Its field Equation is the index of the
// equation at fault, or -1, and Reason says what is wrong.
type InputError = system.InputError

// A PathLimitError means that no start system was found within the limit on
// paths.
type PathLimitError struct {
	Paths int // of the smallest start system found; math.MaxInt if it is more
	Limit int
}

func (e *PathLimitError) Error() string {
	return fmt.Sprintf("homotopy: the start system has %d paths, over the limit of %d", e.Paths, e.Limit)
}
