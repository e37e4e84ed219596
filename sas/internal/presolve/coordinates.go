package presolve

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// coordinates makes unknowns of the quantities in which a system is written. If x occurs
// only in x - 3*y + 1000, powers of that need not be multiplied out.
//
// Let an unknown x occur in the constraints only inside s = c*x + r, where c is a rational
// number other than 0, and r is a polynomial in the other unknowns. To trade x for s is then
// a bijection of the space, real or complex, whose inverse x = (s - r)/c is polynomial too.
// After one trade another unknown may have just one such place. The rule matches if all
// the trades together halve the length of the equations.
func (s *solver) coordinates(ctx context.Context, p *pieces.Piece) ([]isolate.Root, error) {
	const maxUnknowns = 32 // it is for the exact methods, which end far below
	if !isAlgebraic(p) || p.Unknowns.Len() > maxUnknowns || isMultipliedOut(p) {
		return nil, ErrNoRule
	}
	constraints, err := newGraph().share(ctx, p.Constraints)
	if err != nil {
		return nil, err
	}
	trades, err := chooseTrades(ctx, p.Unknowns, constraints)
	if err != nil || len(trades) == 0 {
		return nil, cmp.Or(err, ErrNoRule)
	}
	m, err := makeTrades(ctx, p, constraints, trades)
	if err != nil || 2*length(m.source.Equations) > length(p.Equations) {
		return nil, cmp.Or(err, ErrNoRule)
	}
	s.uses("coordinates")
	work.OnCourse(ctx, true)
	points, err := s.ask(ctx, s.Auto, m.source) // it is no harder, whatever later rules make of it
	return m.images(points), err
}

// isMultipliedOut reports whether an equation of many terms is written as a sum of at
// least as many. It spares long input a search that would find nothing.
func isMultipliedOut(p *pieces.Piece) bool {
	const manyTerms = 16
	for i, source := range p.Sources {
		c, terms := p.Constraints[source], p.Equations[i].Len()
		if terms >= manyTerms && (c.Poly != nil || summands(c.Expr, terms) >= terms) {
			return true
		}
	}
	return false
}

// summands counts those of nested sums and differences, up to a limit.
func summands(e expr.Expr, limit int) (count int) {
	for todo := []expr.Expr{e}; len(todo) > 0 && count < limit; {
		e, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if e.Op() == expr.OpSum || e.Op() == expr.OpNeg {
			todo = append(todo, e.Args()...)
		} else {
			count++
		}
	}
	return count
}

// length returns the words that polynomials take: one for each term, and more for long
// coefficients.
func length(polys []poly.Poly) (words int) {
	for _, f := range polys {
		for _, c := range f.SparseTerms() {
			words += 1 + c.Num().BitLen()/64
		}
	}
	return words
}

// A trade gives up an unknown for a new one, which stands for a part of the constraints.
type trade struct {
	old, new string
	part     expr.Expr
}

// chooseTrades returns trades, each of which is possible after those before it. The
// constraints must be in one graph.
func chooseTrades(ctx context.Context, unknowns *poly.Ring, constraints []pieces.Constraint) ([]trade, error) {
	var trades []trade
	names := make(map[expr.Expr]string) // of the parts that are unknowns by now
	for {
		u := usesIn(constraints, names)
		if err := work.Spend(ctx, costPerTerm*int64(len(u.users))); err != nil {
			return nil, err
		}
		i := slices.IndexFunc(u.unknowns, func(x expr.Expr) bool { return u.widestAround(x) != x })
		if i < 0 {
			return trades, nil
		}
		x := u.unknowns[i]
		t := trade{old: cmp.Or(names[x], x.Name()), new: unknowns.Fresh("u" + strconv.Itoa(len(trades)) + "_"), part: u.widestAround(x)}
		trades, names[t.part] = append(trades, t), t.new
	}
}

// uses says how the parts of some constraints stand to each other.
type uses struct {
	unknowns   []expr.Expr
	users      map[expr.Expr][]expr.Expr // of each part, with the zero Expr for a constraint
	polynomial map[expr.Expr]bool        // it is written as one, with rational coefficients
}

// usesIn returns the uses in constraints, where the named parts count as unknowns.
func usesIn(constraints []pieces.Constraint, named map[expr.Expr]string) uses {
	u := uses{users: make(map[expr.Expr][]expr.Expr), polynomial: make(map[expr.Expr]bool)}
	var roots []expr.Expr
	for _, c := range constraints {
		roots, u.users[c.Expr] = append(roots, c.Expr), append(u.users[c.Expr], expr.Expr{})
	}
	nodes := slices.Collect(expr.Nodes(roots...))
	for _, e := range nodes {
		u.polynomial[e] = keepsPolynomials(e) && !slices.ContainsFunc(e.Args(), func(a expr.Expr) bool { return !u.polynomial[a] })
	}
	for _, e := range slices.Backward(nodes) {
		switch {
		case len(u.users[e]) == 0: // it is only inside named parts
		case e.Op() == expr.OpVar || named[e] != "":
			u.unknowns = append(u.unknowns, e)
		default:
			for _, a := range e.Args() {
				u.users[a] = append(u.users[a], e)
			}
		}
	}
	return u
}

// keepsPolynomials reports whether e is a polynomial if its arguments are.
func keepsPolynomials(e expr.Expr) bool {
	switch e.Op() {
	case expr.OpConst, expr.OpVar, expr.OpSum, expr.OpProduct, expr.OpNeg:
		return true
	case expr.OpDiv:
		return isNonzeroNumber(e.Args()[1])
	case expr.OpPow:
		exponent := e.Args()[1].Value()
		return exponent != nil && exponent.IsInt() && exponent.Sign() >= 0
	}
	return false
}

func isNonzeroNumber(e expr.Expr) bool { return e.Op() == expr.OpConst && e.Value().Sign() != 0 }

// widestAround returns the largest part c*x + r that holds every use of x, or x itself. It
// returns x too if that part is a whole constraint, which is for other rules.
func (u uses) widestAround(x expr.Expr) expr.Expr {
	part := x
	for len(u.users[part]) == 1 {
		user := u.users[part][0]
		if user == (expr.Expr{}) {
			return x
		}
		if !u.polynomial[user] || !isAffineIn(user, part) {
			break
		}
		part = user
	}
	return part
}

// isAffineIn reports whether a polynomial node is a nonzero number times one of its
// arguments, which it has once, plus the others.
func isAffineIn(e, argument expr.Expr) bool {
	switch e.Op() {
	case expr.OpSum, expr.OpNeg, expr.OpDiv:
		return true
	case expr.OpProduct:
		return !slices.ContainsFunc(e.Args(), func(a expr.Expr) bool { return a != argument && !isNonzeroNumber(a) })
	}
	return false
}

// makeTrades returns the substitution whose source has the new unknowns.
func makeTrades(ctx context.Context, p *pieces.Piece, constraints []pieces.Constraint, trades []trade) (*substitution, error) {
	images, all := make(map[expr.Expr]expr.Expr), p.Unknowns.Vars()
	var definitions []pieces.Constraint
	for _, t := range trades {
		images[t.part], all = expr.Var(t.new), append(all, t.new)
		spelled := rebuild(t.part, t.part.Args()) // a node of its own, which has no image
		definitions = append(definitions, pieces.Constraint{Relation: pieces.Equal, Expr: spelled.Sub(images[t.part])})
	}
	restated, err := replace(ctx, slices.Concat(definitions, constraints), lookUp(images))
	if err != nil {
		return nil, err
	}
	defined, err := expand(ctx, all, restated[:len(trades)])
	if err != nil {
		return nil, err
	}
	values, err := invert(ctx, trades, defined.Equations)
	if err != nil {
		return nil, err
	}
	var added []string
	for _, t := range trades {
		if _, tradedAgain := values[t.new]; !tradedAgain {
			added = append(added, t.new)
		}
		delete(values, t.new)
	}
	return newSubstitution(ctx, p, restated[len(trades):], values, added...)
}

// invert returns each unknown that was given up as a polynomial in those that are left. It
// takes the equation of each trade, which has no unknown that an earlier one gave up.
func invert(ctx context.Context, trades []trade, equations []poly.Poly) (map[string]poly.Poly, error) {
	const maxTerms = 1 << 12 // nested squares double the degree with each trade
	values := make(map[string]poly.Poly)
	for i, t := range slices.Backward(trades) {
		value := valueOf(equations[i], t.old)
		terms := termsAfter(value, values)
		if terms > maxTerms {
			return nil, ErrNoRule
		}
		for _, name := range value.Vars() {
			if later, ok := values[name]; ok {
				value = value.Substitute(name, later)
			}
		}
		if err := work.Spend(ctx, costPerTerm*int64(terms)); err != nil {
			return nil, err
		}
		values[t.old] = value
	}
	return values, nil
}
