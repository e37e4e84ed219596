package presolve

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// powerSums solves equations that are linear in the sums p_k = y_1^k + ... + y_n^k, where
// each y_j is an unknown or its negative. Quadrature rules are such, and so is harmonic
// elimination in the cosines. Each solution has n! rearrangements, which this never lists.
//
// Let E(t) = (1 + y_1 t)...(1 + y_n t) = 1 + e_1 t + ... + e_n t^n. Its logarithm is the
// sum L of the terms -p_k (-t)^k / k. So E exp(-L) = 1 up to any degree K, and those K
// equations give p_1, ..., p_K in turn from the e_j. If only odd k occur, L keeps only
// those, E exp(-L) is even, and its odd terms do the same. Either way the equations are
// linear in the e_j. The solutions are the arrangements of the n roots of
// y^n - e_1 y^(n-1) + ..., for each real (p, e) at which all are real.
func (s *solver) powerSums(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	sums, ok := asPowerSums(p)
	if !ok {
		return nil, ErrNoRule
	}
	own := solver{Methods: s.Methods, original: s.original, workers: s.workers}
	groups, err := own.rootsBySums(ctx, sums)
	if errors.Is(err, triangular.ErrPositiveDimensional) {
		return nil, ErrNoRule // the conditions may still leave finitely many
	}
	if err != nil {
		return nil, err
	}
	s.uses("power sums")
	s.notes.Note(own.notes)
	var points []isolate.Root
	for _, roots := range groups {
		more, err := arrange(ctx, p, sums.signs, roots)
		if err != nil {
			return nil, err
		}
		points = append(points, more...)
	}
	return points, nil
}

// A sumSystem is equations in power sums.
type sumSystem struct {
	signs   []int64      // y_j is the j-th unknown times this
	rows    [][]*big.Rat // for each equation, its constant and then the coefficient of each p_k
	degree  int
	onlyOdd bool
}

// asPowerSums returns the equations of a piece as power sums, if they are such.
func asPowerSums(p *pieces.Piece) (sumSystem, bool) {
	// With fewer unknowns the rearrangements cost less than the rewrite. The terms of
	// exp(-L) are as many as the partitions of the degree.
	const minUnknowns, maxDegree = 4, 40
	names := p.Unknowns.Vars()
	sums := sumSystem{signs: make([]int64, len(names)), onlyOdd: true}
	if len(names) < minUnknowns || slices.Contains(names, rootName) || len(p.Equations) < len(names) || len(p.Symbols.Occurring(p.Equations...)) > 0 {
		return sums, false
	}
	for _, f := range p.Equations {
		degree := f.TotalDegree()
		if degree > maxDegree || f.Len() > 1+degree*len(names) {
			return sums, false
		}
		row := []*big.Rat{coefficientOf(f, names[0], 0)}
		for k := 1; k <= degree; k++ {
			row = append(row, coefficientOf(f, names[0], k))
			if row[k].Sign() != 0 && k%2 == 1 && sums.signs[0] == 0 {
				for j, name := range names {
					sums.signs[j] = int64(row[k].Sign() * coefficientOf(f, name, k).Sign())
				}
			}
			sums.onlyOdd = sums.onlyOdd && (row[k].Sign() == 0 || k%2 == 1)
		}
		sums.rows, sums.degree = append(sums.rows, row), max(sums.degree, degree)
	}
	if sums.degree < len(names) || slices.Contains(sums.signs, 0) {
		return sums, false
	}
	// So far that is a guess from the terms in the first unknown.
	for i, f := range p.Equations {
		terms := []poly.Poly{p.Unknowns.Const(sums.rows[i][0])}
		for j, name := range names {
			y := p.Unknowns.Var(name).Scale(big.NewRat(sums.signs[j], 1))
			for k, c := range sums.rows[i][1:] {
				terms = append(terms, y.Pow(k+1).Scale(c))
			}
		}
		if !poly.Sum(terms...).Equal(f) {
			return sums, false
		}
	}
	return sums, true
}

// coefficientOf returns that of the term of f that is a power of one unknown.
func coefficientOf(f poly.Poly, name string, k int) *big.Rat {
	for powers, c := range f.SparseTerms() {
		if k == 0 && len(powers) == 0 || len(powers) == 1 && powers[0].Exp == k && powers[0].Var == f.Ring().Index(name) {
			return new(big.Rat).Set(c)
		}
	}
	return new(big.Rat)
}

// rootName is the unknown y of the polynomial whose roots are the y_j. The rule does not
// match a piece that has an unknown of that name, which no text can have.
const rootName = "the root"

// equations returns the unknowns p_k and e_j with their equations, and the polynomial.
func (sums sumSystem) equations(ctx context.Context) (unknowns []string, constraints []pieces.Constraint, _ poly.Poly, _ error) {
	n := len(sums.signs)
	sumName := func(k int) string { return "p" + strconv.Itoa(k) }
	takes := func(k int) bool { return k%2 == 1 || !sums.onlyOdd }
	for k := 1; k <= sums.degree; k++ {
		if takes(k) {
			unknowns = append(unknowns, sumName(k))
		}
	}
	for j := 1; j <= n; j++ {
		unknowns = append(unknowns, "e"+strconv.Itoa(j))
	}
	ring, _ := poly.NewRing(append(slices.Clip(unknowns), rootName)...) // the names are distinct
	e := []poly.Poly{ring.Int(1)}
	for _, name := range unknowns[len(unknowns)-n:] {
		e = append(e, ring.Var(name))
	}
	add := func(terms []poly.Poly) {
		constraints = append(constraints, pieces.Constraint{Relation: pieces.Equal, Poly: new(poly.Sum(terms...))})
	}
	for _, row := range sums.rows {
		terms := []poly.Poly{ring.Const(row[0])}
		for k := 1; k < len(row); k++ {
			if takes(k) {
				terms = append(terms, ring.Var(sumName(k)).Scale(row[k]))
			}
		}
		add(terms)
	}
	// The derivative of h = exp(-L) is -L' h, which gives its coefficients in turn.
	h := []poly.Poly{ring.Int(1)}
	for m := 1; m <= sums.degree; m++ {
		var terms []poly.Poly
		for k := 1; k <= m; k++ {
			if takes(k) {
				terms = append(terms, ring.Var(sumName(k)).Mul(h[m-k]).Scale(big.NewRat(int64(1-2*(k%2)), int64(m))))
			}
		}
		h = append(h, poly.Sum(terms...))
		if err := work.Spend(ctx, costPerTerm*int64(h[m].Len())*int64(m+n)); err != nil {
			return nil, nil, poly.Poly{}, err
		}
		if terms = nil; takes(m) {
			for j := range min(m, n) + 1 {
				terms = append(terms, e[j].Mul(h[m-j]))
			}
			add(terms)
		}
	}
	polynomial := e[0]
	for j := 1; j <= n; j++ {
		polynomial = polynomial.Mul(ring.Var(rootName)).Add(e[j].Scale(big.NewRat(int64(1-2*(j%2)), 1)))
	}
	return unknowns, constraints, polynomial, nil
}

// A realRoot is a point whose last coordinate is a root of the polynomial, and whose
// others are the (p, e).
type realRoot struct {
	signs.Point
	multiplicity int
}

// rootsBySums returns the real roots of the polynomial at each real (p, e).
func (s *solver) rootsBySums(ctx context.Context, sums sumSystem) ([][]realRoot, error) {
	unknowns, constraints, polynomial, err := sums.equations(ctx)
	if err != nil {
		return nil, err
	}
	bases, err := s.solveConstraints(ctx, unknowns, constraints)
	if err != nil || len(bases) == 0 {
		return nil, err
	}
	roots, err := s.solveConstraints(ctx, append(unknowns, rootName), append(constraints, pieces.Constraint{Relation: pieces.Equal, Poly: &polynomial}))
	if err != nil {
		return nil, err
	}
	groups := make([][]realRoot, len(bases))
	for _, pt := range roots {
		i, err := baseOf(ctx, pt, bases)
		if err != nil {
			return nil, err
		}
		root := realRoot{Point: pt}
		for derivative, sign := polynomial, 0; sign == 0; root.multiplicity++ {
			derivative = derivative.Derivative(rootName)
			if sign, err = pt.Sign(ctx, derivative); err != nil {
				return nil, err
			}
		}
		groups[i] = append(groups[i], root)
	}
	return groups, nil
}

func (s *solver) solveConstraints(ctx context.Context, unknowns []string, constraints []pieces.Constraint) ([]signs.Point, error) {
	p, err := expand(ctx, unknowns, constraints)
	if err != nil {
		return nil, err
	}
	roots, err := s.solve(ctx, p)
	var points []signs.Point
	for _, root := range roots {
		points = append(points, signs.Point{Root: root, Piece: p})
	}
	return points, err
}

// baseOf returns the index of the base that has the first coordinates of a point. One
// has, and the bases are distinct, so refinement rules out the others.
func baseOf(ctx context.Context, pt signs.Point, bases []signs.Point) (int, error) {
	var candidates []int
	for i := range bases {
		candidates = append(candidates, i)
	}
	for prec := uint(pieces.FirstPrec); len(candidates) > 1; prec *= 2 {
		box, _, err := pt.Enclose(ctx, prec)
		if err != nil {
			return 0, err
		}
		var left []int
		for _, i := range candidates {
			base, _, err := bases[i].Enclose(ctx, prec)
			if err != nil {
				return 0, err
			}
			if !base.Disjoint(box[:len(base)]) {
				left = append(left, i)
			}
		}
		candidates = left
	}
	if len(candidates) == 0 {
		return 0, &work.FaultError{Message: "a root of the power sums belongs to none of their solutions"}
	}
	return candidates[0], nil
}

// arrange returns the solutions of a piece whose y_j are all the roots, each as often
// as its multiplicity. It drops a beginning as soon as it plainly fails a condition.
func arrange(ctx context.Context, p *pieces.Piece, ySigns []int64, roots []realRoot) ([]isolate.Root, error) {
	const costPerTest = 20_000
	names, count := p.Unknowns.Vars(), 0
	values := make(interval.BigBox, len(roots))
	for i, root := range roots {
		box, _, err := root.Enclose(ctx, pieces.FirstPrec)
		if err != nil {
			return nil, err
		}
		values[i], count = box[len(box)-1], count+root.multiplicity
	}
	if count < len(names) {
		return nil, nil
	}
	decidedBy := make([][]pieces.Condition, len(names)) // those whose last unknown is the j-th
	for _, c := range p.Conditions {
		last := 0
		for _, name := range p.Symbols.UnknownsIn(c.Poly) {
			last = max(last, p.Unknowns.Index(name))
		}
		decidedBy[last] = append(decidedBy[last], c)
	}
	var (
		points []isolate.Root
		chosen = make([]int, len(names))
		box    = make(interval.BigBox, len(names))
		extend func(j int) error
	)
	extend = func(j int) error {
		if j == len(names) {
			point, err := arrangement(ctx, p, ySigns, roots, chosen)
			if point != nil {
				points = append(points, point)
			}
			return err
		}
		for i := range roots {
			if roots[i].multiplicity == 0 {
				continue
			}
			chosen[j], box[j] = i, values[i].Mul(values[i].ConstInt(ySigns[j]))
			fails, err := p.Symbols.Excludes(ctx, decidedBy[j], box, pieces.FirstPrec)
			err = cmp.Or(err, work.Spend(ctx, costPerTest))
			if err == nil && !fails {
				roots[i].multiplicity--
				err = extend(j + 1)
				roots[i].multiplicity++
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	err := extend(0)
	return points, err
}

// arrangement returns the point whose y_j is the root chosen[j], or nil if it fails a
// condition.
func arrangement(ctx context.Context, p *pieces.Piece, ySigns []int64, roots []realRoot, chosen []int) (isolate.Root, error) {
	point := product{unknowns: p.Unknowns}
	for j, unknown := range p.Unknowns.Vars() {
		root := roots[chosen[j]]
		ring, _ := poly.NewRing(unknown)
		side := &substitution{
			target: pieces.OfEquations(pieces.NewSymbols(ring), nil), source: root.Piece,
			values: map[string]poly.Poly{unknown: root.Piece.Unknowns.Var(rootName).Scale(big.NewRat(ySigns[j], 1))},
		}
		side.exprs = map[string]expr.Expr{unknown: expr.Int(ySigns[j]).Mul(expr.Var(rootName))}
		var err error
		side.coordinates, err = expr.Compile(ctx, root.Piece.Unknowns.Vars(), side.exprs[unknown])
		if err != nil {
			return nil, err
		}
		point.parts = append(point.parts, &signs.Point{Root: side.image(root.Root), Piece: side.target})
	}
	holds, err := signs.Point{Root: point, Piece: p}.Satisfies(ctx, p)
	if !holds {
		return nil, err
	}
	return point, nil
}
