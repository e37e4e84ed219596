package track

// These settings minimise the steps, repeats included, over the families of
// BenchmarkSolve in package homotopy.
const (
	// firstSigma is the least σ at which a path starts.
	firstSigma = 30.0
	// heightUnit is the logarithm of the ratio of coefficients whose heights differ by 1.
	heightUnit = 1.0
	// rateScale turns a height above a mixed cell into a rate of decay.
	rateScale = 1.0
	// firstDecay is the least σ times rate, off the cell, at which a path starts.
	firstDecay = 6.0

	// aimedError is the relative error of prediction that a step aims at.
	aimedError = 0.02
	// aimedContraction is the ratio of the two corrections that it aims at.
	aimedContraction = 0.015
	// rejection is the factor above either aim at which a step is taken back.
	rejection = 13.0

	// firstStride is the first step in τ.
	firstStride = 1.0
	// lengthen is the most by which a step outgrows the last.
	lengthen = 2.0
	// shorten is the least by which a step shrinks when it is taken back.
	shorten = 0.5

	// jumpBend is the most that a path may bend for a jump to σ = 0.
	jumpBend = 0.25
	// jumpPause is the distance in τ from a failed jump to the next.
	jumpPause = 1.0
)
