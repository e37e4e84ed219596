package certificate

// The values of [Certificate].Format and of its Version.
const (
	Format  = "rootbox certificate"
	Version = 1
)

// The claims that a certificate can make.
const (
	// All claims that the boxes are disjoint, that each holds exactly one solution, which
	// lies in exactly the cells named, and that there is no other solution.
	All = "all"
	// Some claims that its one box holds a solution that lies in exactly the cells named.
	Some = "some"
)

// A Certificate is a system, a claim about its real solutions and a proof. Package
// encoding/json writes it, [Read] reads it, and it means nothing until [Check] accepts it.
//
// Numbers are decimal text. A polynomial is its terms with a space between, such as
// "3*v0^2*v1 -5", where v0 is the first variable. Positions count from 0.
type Certificate struct {
	Format    string     `json:"format"`
	Version   int        `json:"version"`
	System    System     `json:"system"`
	Claim     string     `json:"claim"`
	Solutions []Solution `json:"solutions,omitempty"`
	Proof     Proof      `json:"proof,omitzero"`   // for All
	Witness   Witness    `json:"witness,omitzero"` // for Some
}

// A System has the variables Unknowns and then Auxiliary. A solution is a real value
// for each at which the conditions hold. Cells add a last one: the "or" of theirs.
type System struct {
	Unknowns   []string    `json:"unknowns,omitempty"`
	Auxiliary  []string    `json:"auxiliary,omitempty"`
	Conditions []Condition `json:"conditions,omitempty"`
	Cells      []Cell      `json:"cells,omitempty"`
}

// A Cell is one piece of a piecewise system.
type Cell struct {
	Name       string      `json:"name"`
	Conditions []Condition `json:"conditions,omitempty"`
}

// A Condition compares Polynomial with zero, if Relation is "=", "!=", ">" or ">=".
// If that is "or", it says that all conditions of one of the Alternatives hold.
type Condition struct {
	Polynomial   string        `json:"polynomial,omitempty"`
	Relation     string        `json:"relation"`
	Alternatives [][]Condition `json:"alternatives,omitempty"`
}

// A Solution is a closed box, with two ends such as "-3/4" for each unknown.
type Solution struct {
	Box   [][]string `json:"box,omitempty"`
	Cells []string   `json:"cells,omitempty"` // in the system's order
}

// A Proof finds all solutions of a list of conditions.
type Proof struct {
	// Split, if set, is the position of an "or". Cases then has a proof for each
	// alternative, and the other fields are unused.
	Split *int    `json:"split,omitempty"`
	Cases []Proof `json:"cases,omitempty"`
	// Invert lists positions of conditions g != 0 or g > 0. Each adds a variable z, and
	// adds g*z = 1 to the equations among the conditions.
	Invert []int   `json:"invert,omitempty"`
	Stages []Stage `json:"stages,omitempty"` // each replaces the equations by consequences
	Zeros  Zeros   `json:"zeros,omitzero"`   // of the last equations
	// Bound names the argument that they have no more: "bezout", "triangular", or else
	// "integers" or "primes" for the arithmetic in which Trace is run.
	Bound  string    `json:"bound,omitempty"`
	Trace  []Round   `json:"trace,omitempty"`
	Pinned []Witness `json:"pinned,omitempty"` // the zeros of some real discs again, for cheaper signs
}

// A Stage runs a trace over the integers, and its results join the old equations. The
// new equations are those of them at the positions Keep, and then the Radicals. Each of
// these has a power, at most Power, with no remainder by those at the positions Divisors.
type Stage struct {
	Trace    []Round  `json:"trace,omitempty"`
	Keep     []int    `json:"keep,omitempty"`
	Radicals []string `json:"radicals,omitempty"`
	Power    int      `json:"power,omitempty"`
	Divisors []int    `json:"divisors,omitempty"`
}

// A Round of a trace reduces each of its Rows by its Pivots, which yields one further
// polynomial. Both are multiples of earlier polynomials, such as "f5*v0^2".
type Round struct {
	Pivots []string `json:"pivots,omitempty"`
	Rows   []string `json:"rows,omitempty"`
}

// A Witness gives real points, as the real ones among some zeros of any equations.
type Witness struct {
	Equations []string `json:"equations,omitempty"`
	Zeros     Zeros    `json:"zeros"`
}

// Zeros lists distinct complex zeros of some equations, as Discs or as Forms.
type Zeros struct {
	Discs     []Disc `json:"discs,omitempty"`
	Forms     []Form `json:"forms,omitempty"`
	Separator string `json:"separator,omitempty"` // its value at each zero of a form is the root
}

// A Disc is a polydisc that holds a regular zero. Its numbers count units of 2^-Scale.
// If its centre has imaginary parts, it stands for its conjugate as well.
type Disc struct {
	Scale     int      `json:"scale"`
	Real      []string `json:"real"`
	Imaginary []string `json:"imaginary,omitempty"`
	Radii     []string `json:"radii"`
}

// A Form has a zero for each complex root of Polynomial. Its coordinates are the Numerators
// there, over the Denominator. All are polynomials in v0, but "root" is the root itself.
type Form struct {
	Polynomial  string   `json:"polynomial"`
	Numerators  []string `json:"numerators,omitempty"`
	Denominator string   `json:"denominator"`
	RealRoots   []Disc   `json:"real_roots,omitempty"`
}
