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
	aimedContraction = 0.05
	// rejection is the factor above either aim at which a step is taken back.
	rejection = 4.0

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
