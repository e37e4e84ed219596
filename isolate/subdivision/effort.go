package subdivision

// The effort spent on one box. BenchmarkSolve is behind each value.
const (
	propagationRatio = 0.01 // the least move of an end that is passed on
	newtonGain       = 0.2  // Newton's step is repeated while some side gains this
	repeatGain       = 0.1  // and everything, while the sides gain this on average
	maxSteps         = 64   // of each of those repetitions
	maxDenseOrder    = 512  // unknowns, for a dense Newton step on a wide box

	shaveRatio    = 0.03 // propagationRatio within a slice
	shaveSlices   = 6
	shaveGain     = 0.1  // shaving goes round again if some side has gained this
	shavePatience = 5    // it tries at least this many sides
	shaveStake    = 2    // and goes on while it has cost less than this times the rest of the box
	shaveReward   = 30.0 // and this times its gain, in the same unit
	shaveRounds   = 8

	shotWidth = 12  // halvings of a tear, for the slice that tries shooting
	shotGain  = 0.5 // which every side must gain from it

	maxColumns       = 128   // of a linear program, whose tableau is dense
	rowsPerColumn    = 3     // inequalities that it holds
	spareRows        = 8     // and this many more
	leastDepth       = 0.004 // by which an inequality must cut off the point
	firstRelaxRounds = 6     // of such inequalities, for the first point
	relaxRounds      = 1     // and for each end of a side
	leastCut         = 0.02  // an end pays if its side gains this
	relaxPatience    = 8     // ends in a row that do not

	ledgerMemory = 0.98 // the weight that an entry keeps for each later one
	leastRecord  = 3e6  // work that a tool gets before it is judged
	basicWeight  = 0.2  // of the yield of the basics, much of which is the cut's own
	generosity   = 1.5  // a tool is always used within this factor of the best yield
	fewUnknowns  = 8    // up to which every box is weighed
	leastShare   = 0.04

	// A row's vote for a cut follows the share of its smear that the width of its slopes makes.
	bendVote  = 4
	leastVote = 0.01
	flatRow   = 1e-12 // a share that is only rounding: the row is linear, and has a full vote
)
