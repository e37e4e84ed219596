package certificate

import (
	"cmp"
	"context"
	"math/big"
	"slices"
)

// A Report says how a certificate was checked.
type Report struct {
	// HeightBound tells that the proof rests on the arithmetic Bézout inequality, by a
	// trace modulo primes or by the gap bound. All other steps are classical.
	HeightBound bool
	Steps       int64 // the work that the check took, as [Limits] counts it
}

// Check returns nil only if the certificate's claim about its system is true. Otherwise
// the error is an [*InvalidError], a [*LimitError] or that of ctx. The caller must see
// to it that the system is the one meant.
func Check(ctx context.Context, certificate *Certificate, limits Limits) (report Report, err error) {
	c := &checker{ctx: ctx, limits: limits.withDefaults()}
	defer catchRefusal(&err)
	require(certificate != nil && certificate.Format == Format && certificate.Version == Version, otherFormat)
	require(certificate.Claim == All || certificate.Claim == Some, "the claim is unknown")
	s := c.readStatement(certificate.System, certificate.Solutions)
	if certificate.Claim == All {
		c.checkAll(s, certificate.Proof)
	} else {
		c.checkSome(s, certificate.Witness)
	}
	return c.report, ctx.Err()
}

// A statement is a system and its boxes, once they are read.
type statement struct {
	variables  int
	conditions []condition // with the "or" of the cells
	cellNames  []string
	cells      [][]condition
	boxes      []box
}

// A fraction has a positive denominator, and need not be in lowest terms.
type fraction struct{ num, den *big.Int }

type box struct {
	lower, upper []fraction
	conditions   []condition // that a point lies in it
	cellNames    []string
}

func (b *box) addSide(lower, upper fraction) {
	above := sum{variable(len(b.lower)): lower.den, one: negated(lower.num)}.polynomial()
	below := sum{variable(len(b.lower)): negated(upper.den), one: upper.num}.polynomial()
	b.lower, b.upper = append(b.lower, lower), append(b.upper, upper)
	b.conditions = append(b.conditions, condition{">=", above, nil}, condition{">=", below, nil})
}

// checkAll checks the claim All. Its proof splits the conditions into cases.
//
// The solutions of one case must lie in different boxes. Let p be the first solution found
// in a box, and q that of a later case. If p satisfies the conditions of that case too,
// it is one of its solutions, and so it is q.
func (c *checker) checkAll(s statement, proof Proof) {
	for k, b := range s.boxes {
		require(!slices.ContainsFunc(s.boxes[:k], func(a box) bool { return c.meet(a, b) }), "box %d meets an earlier one", k)
	}
	first := make([]*point, len(s.boxes))
	for _, solved := range c.solve(proof, s.conditions, s.variables, 0) {
		taken := map[int]bool{}
		for _, q := range solved.solutions {
			k := slices.IndexFunc(s.boxes, func(b box) bool { return c.holds(q, b.conditions) })
			require(k >= 0, "a solution lies in no box")
			require(!taken[k] && (first[k] == nil || c.holds(first[k], solved.conditions)), "box %d holds two solutions", k)
			first[k], taken[k] = cmp.Or(first[k], q), true
		}
	}
	for k, b := range s.boxes {
		require(first[k] != nil, "box %d holds no solution", k)
		require(slices.Equal(c.cellsOf(s, first[k]), b.cellNames), "box %d names the wrong cells", k)
	}
}

// checkSome checks the claim Some.
func (c *checker) checkSome(s statement, witness Witness) {
	require(len(s.boxes) == 1, "a witness needs exactly one box")
	b := s.boxes[0]
	fits := func(p *point) bool {
		return c.holds(p, b.conditions) && c.holds(p, s.conditions) && slices.Equal(c.cellsOf(s, p), b.cellNames)
	}
	_, points := c.zeros(witness.Zeros, c.readPolynomials(witness.Equations, s.variables), s.variables)
	require(slices.ContainsFunc(points, fits), "the witness is no solution in its box and its cells")
}

func (c *checker) cellsOf(s statement, p *point) (names []string) {
	for k, cell := range s.cells {
		if c.holds(p, cell) {
			names = append(names, s.cellNames[k])
		}
	}
	return names
}

func (c *checker) meet(a, b box) bool {
	less := func(x, y fraction) bool { return c.product(x.num, y.den).Cmp(c.product(y.num, x.den)) < 0 }
	for v := range a.lower {
		if less(a.upper[v], b.lower[v]) || less(b.upper[v], a.lower[v]) {
			return false
		}
	}
	return true
}

// A solvedCase is a list of conditions with all their solutions.
type solvedCase struct {
	conditions []condition
	solutions  []*point
}

// solve follows a proof for conditions in n variables. Together, the cases that it
// returns have exactly the solutions of the conditions.
func (c *checker) solve(proof Proof, conditions []condition, n, depth int) (cases []solvedCase) {
	require(depth < maxDepth, "a proof nests too deeply")
	c.hold(100 * int64(1+len(conditions)))
	if proof.Split == nil {
		fails := func(p *point) bool { return !c.holds(p, conditions) }
		return []solvedCase{{conditions, slices.DeleteFunc(c.candidates(proof, conditions, n), fails)}}
	}
	split := pick(conditions, *proof.Split)
	require(split.relation == "or" && len(split.alternatives) == len(proof.Cases), "a split has the wrong cases")
	for i, alternative := range split.alternatives {
		inner := slices.Concat(conditions[:*proof.Split], conditions[*proof.Split+1:], alternative)
		cases = append(cases, c.solve(proof.Cases[i], inner, n, depth+1)...)
	}
	return cases
}

// candidates returns real points among which are all solutions of the conditions, each
// with the values of the proof's further variables.
func (c *checker) candidates(proof Proof, conditions []condition, n int) []*point {
	var equations []polynomial
	for _, k := range conditions {
		if k.relation == "=" {
			equations = append(equations, k.polynomial)
		}
	}
	for _, position := range proof.Invert {
		k := pick(conditions, position)
		require((k.relation == "!=" || k.relation == ">") && n < maxVariables, "condition %d cannot be inverted", position)
		inverted := c.addMultiple(sum{one: big.NewInt(-1)}, big.NewInt(1), variable(n), k.polynomial)
		equations, n = append(equations, inverted.polynomial()), n+1
	}
	for _, stage := range proof.Stages {
		equations = c.consequences(stage, equations, n)
	}
	count, points := c.zeros(proof.Zeros, equations, n)
	c.requireNoMore(proof, equations, n, count)
	return c.pin(points, proof.Pinned, equations, n)
}

// pin puts the points of some witnesses in the place of the same ones among the points of
// discs. A zero of the equations is that of a disc if it lies in its region.
func (c *checker) pin(points []*point, witnesses []Witness, equations []polynomial, n int) []*point {
	found := slices.Clone(points)
	for _, witness := range witnesses {
		_, pinned := c.zeros(witness.Zeros, c.readPolynomials(witness.Equations, n), n)
		for _, p := range pinned {
			k := slices.IndexFunc(found, func(q *point) bool { return q.form == nil && c.holds(p, q.root.regionBox().conditions) })
			require(k >= 0 && !slices.ContainsFunc(equations, func(f polynomial) bool { return c.sign(p, f) != 0 }), "a pinned point is not the zero of a disc")
			points[k] = p
		}
	}
	return points
}

// zeros proves that equations in n variables have some distinct complex zeros. It returns
// their number, and those that are real.
func (c *checker) zeros(zeros Zeros, equations []polynomial, n int) (count int, points []*point) {
	if len(zeros.Discs) == 0 {
		return c.formPoints(zeros, equations, n)
	}
	require(len(zeros.Forms) == 0, "some zeros have both discs and forms")
	count, roots := c.discRoots(c.newSquare(equations, n), zeros.Discs)
	return count, pointsOf(roots, nil)
}
