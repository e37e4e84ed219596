package track

// These settings minimise the steps, repeats included, over the families of
// BenchmarkSolve in package homotopy.
const (
	// firstSigma is the least σ at which a path starts.
	firstSigma = 10.0
	// heightUnit is the logarithm of the ratio of coefficients whose heights differ by 1.
	heightUnit = 0.7
	// rateScale turns a height above a mixed cell into a rate of decay.
	rateScale = 3.0
	// firstDecay is the least σ times rate, off the cell, at which a path starts.
	firstDecay = 3.5

	// turn bounds the angle, over π, between a coefficient and its random
	// partner. At wider angles their sum passes nearer to zero; at narrower ones
	// the homotopy passes nearer to the singularities of real systems.
	turn = 0.4
	// gammaMargin is the least angle, over π, between γ and the real axis.
	gammaMargin = 0.25

	// aimedError is the relative error of prediction that a step aims at.
	aimedError = 0.1
	// aimedContraction is the ratio of the two corrections that it aims at.
	aimedContraction = 0.04
	// rejection is the factor above either aim at which a step is taken back.
	rejection = 5.0

	// firstStride is the first step in τ.
	firstStride = 1.0
	// lengthen is the most by which a step outgrows the last.
	lengthen = 1.8
	// shorten is the least by which a step shrinks when it is taken back.
	shorten = 0.5

	// jumpBend is the most that a path may bend for a jump to σ = 0.
	jumpBend = 0.4
	// jumpPause is the distance in τ from a failed jump to the next.
	jumpPause = 1.0
)

const (
	// noise is the size of a correction that is taken for rounding error.
	noise = 1e-7
	// converged is the size of a last correction that leaves nothing to correct.
	converged = 1e-9
	// stalled and longestStride are the shortest and the longest step in τ.
	stalled, longestStride = 1e-9, 4
	// settled is the τ from which a path that does not grow is near its limit.
	settled = 12
	// leastHeadway is the gain in τ that shows a path not to be stuck.
	leastHeadway = 0.5
	// leastGrowth is the lowest power of σ that is told from a constant.
	leastGrowth = 0.02
)

// A caution holds the settings of one level of Options.Caution.
type caution struct {
	strictness float64 // divides the errors that steps aim at and may have
	floor      float64 // that of a coordinate, as a share of its size at the start
	escape     float64 // the τ from which steady growth counts as divergence
	far        float64 // the size, beside that at the start, from which it does
	depth      float64 // the last τ
	patience   int     // the most steps without headway
	maxSteps   int
	twofold    bool // whether the values are computed in double-double arithmetic
}

// MaxCaution is the highest Options.Caution.
const MaxCaution = 2

var cautions = [MaxCaution + 1]caution{
	{strictness: 1, floor: 0.5, escape: 6, far: 8, depth: 30, patience: 30, maxSteps: 400},
	{strictness: 10, floor: 1e-2, escape: 24, far: 1e3, depth: 50, patience: 50, maxSteps: 1500},
	{strictness: 100, floor: 1e-6, escape: 70, far: 1e10, depth: 140, patience: 100, maxSteps: 5000, twofold: true},
}
