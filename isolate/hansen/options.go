package hansen

import (
	"context"
	"fmt"
	"math"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// Options tune the stages. The zero value suits most uses, and each stage
// ignores the fields that do not concern it.
type Options struct {
	// Accuracy is the tolerance of a search, in bits: it stops at pieces no wider
	// than 2^-Accuracy of their magnitude. 0 means the precision of the
	// arguments, and 53 in [TriangularZeros]. [Solve] chooses its own.
	Accuracy uint
	// MaxSteps is the most pieces that a search for the zeros of one function
	// examines, or [Solve] in one box; the others are returned as they are. 0
	// means 20000 and 50 for each bit of precision, and up to 30000 in a box.
	MaxSteps int
	// MaxPrecision is the highest working precision in bits. 0 means 2048, or
	// eight times Accuracy if that is more. For rational coefficients [Solve]
	// then goes on to 131072, as long as its basis is not exact.
	MaxPrecision uint
	// MaxTerms is the most terms that one run of Buchberger's algorithm computes.
	// 0 means no limit in [Buchberger], and in [Solve] 200000 for the
	// lexicographic order and ten times as many for the graded one.
	MaxTerms int
	// NonNegative lists the unknowns, numbered from 0, that [TriangularZeros]
	// looks for from zero upwards only.
	NonNegative []int
	// Order lists the unknowns from the first to be eliminated to the last. If it
	// is nil, a heuristic chooses.
	Order []int
	// NoPivoting makes [Buchberger] take pairs and reducers as they come, where it
	// would prefer the least common multiple and the shortest polynomial.
	NoPivoting bool
	// Workers is the most goroutines that [Solve] uses; 0 means GOMAXPROCS.
	// Results do not depend on it.
	Workers int
}

const (
	firstPrec        = 128
	defaultPrecLimit = 2048
	exactPrecLimit   = 1 << 17
	// widePrecLimit is where rounding is negligible beside interval coefficients.
	widePrecLimit = 512
)

func (o Options) precLimit() uint {
	if o.MaxPrecision != 0 {
		return min(o.MaxPrecision, interval.MaxPrec)
	}
	return max(defaultPrecLimit, 8*min(o.Accuracy, interval.MaxPrec/8))
}

// spend pays for some products and sums of intervals at a precision. The rate is
// fitted to BenchmarkSolve.
func spend(ctx context.Context, operations int, prec uint) error {
	each := 40.0
	if words := float64(prec) / 64; prec > 53 {
		each = 300 + 20*words + 4*words*math.Sqrt(words)
	}
	return work.Spend(ctx, int64(min(float64(operations)*each, 1e15)))
}

func inputErrorf(format string, args ...any) error {
	return &isolate.InputError{Reason: fmt.Sprintf(format, args...)}
}
