package smtlib

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A lowering writes terms as polynomials and formulas. A real ite and a quotient
// by what may be zero each become a new unknown, with a definition.
//
// Whatever the constants and the function (/ t 0) are, the new unknowns have values
// that satisfy the definitions. So if the formulas of some Boolean terms and the
// definitions have no common solution, the terms have no model. A solution may give
// two values to (/ t 0) for one t, until [lowering.relate] rules that out.
type lowering struct {
	graph       *formula.Graph
	ring        *poly.Ring // of all the terms that may become unknowns
	limits      syntax.Limits
	polys       map[*term]poly.Poly
	formulas    map[*term]formula.Ref
	definitions []formula.Ref
	quotients   []*term // those that became unknowns
}

// errTooLarge means that a polynomial would pass the limits.
var errTooLarge = errors.New("multiplied out, a term would pass the limit on degree, terms or digits")

// unknownName returns the name of the unknown that stands for a real term.
func unknownName(t *term) string { return "t" + strconv.Itoa(t.id) }

// unknownFor returns that unknown, in a ring of its own.
func unknownFor(t *term) poly.Poly {
	ring, _ := poly.NewRing(unknownName(t)) // one name that is not empty is valid
	return ring.Var(unknownName(t))
}

func constant(r *big.Rat) poly.Poly { return (*poly.Ring)(nil).Const(r) }

// lower returns the lowering of some Boolean terms.
func lower(ctx context.Context, limits syntax.Limits, roots []*term) (*lowering, error) {
	l := &lowering{graph: formula.NewGraph(), limits: limits, polys: map[*term]poly.Poly{}, formulas: map[*term]formula.Ref{}}
	terms, err := subterms(ctx, func(*term) bool { return false }, roots...)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, t := range terms {
		if t.sort == realSort && (t.op == opVariable || t.op == opIte || t.op == opDiv) {
			names = append(names, unknownName(t))
		}
	}
	l.ring, _ = poly.NewRing(names...) // distinct terms have distinct names
	meter := work.NewMeter(ctx)
	for _, t := range terms {
		err = meter.Spend(500 + 200*int64(len(t.args)))
		switch {
		case err != nil:
		case t.sort == boolSort:
			l.formulas[t] = l.formula(t)
		default:
			const bytesPerTerm = 80
			l.polys[t], err = l.polynomial(ctx, t)
			err = cmp.Or(err, work.Keep(ctx, bytesPerTerm*int64(1+l.polys[t].Len())))
		}
		if err != nil {
			return nil, err
		}
	}
	return l, nil
}

// conjunction returns the formula of some of the roots.
func (l *lowering) conjunction(roots []*term) formula.Formula {
	return formula.Formula{Graph: l.graph, Root: l.graph.And(append(imagesOf(roots, l.formulas), l.definitions...)...)}
}

func imagesOf[T any](terms []*term, images map[*term]T) []T {
	found := make([]T, len(terms))
	for i, t := range terms {
		found[i] = images[t]
	}
	return found
}

func (l *lowering) equal(p, q poly.Poly) formula.Ref { return l.graph.Compare(p.Sub(q), formula.Equal) }

func (l *lowering) formula(t *term) formula.Ref {
	g, args := l.graph, imagesOf(t.args, l.formulas)
	switch t.op {
	case opVariable:
		return g.NewBool()
	case opNot:
		return args[0].Not()
	case opAnd:
		return g.And(args...)
	case opOr:
		return g.Or(args...)
	case opIte:
		return g.Ite(args[0], args[1], args[2])
	case opLess:
		return g.Compare(l.polys[t.args[0]].Sub(l.polys[t.args[1]]), formula.Less)
	}
	if t.args[0].sort == boolSort {
		return g.Iff(args[0], args[1])
	}
	return l.equal(l.polys[t.args[0]], l.polys[t.args[1]])
}

func (l *lowering) polynomial(ctx context.Context, t *term) (poly.Poly, error) {
	args := imagesOf(t.args, l.polys)
	switch t.op {
	case opNumber:
		return l.ring.Const(t.value), nil
	case opAdd:
		return poly.Sum(args...), nil
	case opMul:
		return product(ctx, l.limits, args...)
	case opDiv:
		return l.quotient(ctx, t, args[0], args[1])
	case opIte:
		return l.choice(t, l.formulas[t.args[0]], args[1], args[2]), nil
	}
	return l.declare(t), nil
}

func (l *lowering) declare(t *term) poly.Poly {
	l.graph.Declare(unknownName(t))
	return l.ring.Var(unknownName(t))
}

func (l *lowering) choice(t *term, condition formula.Ref, then, otherwise poly.Poly) poly.Poly {
	switch condition {
	case formula.True:
		return then
	case formula.False:
		return otherwise
	}
	value := l.declare(t)
	l.definitions = append(l.definitions, l.graph.Ite(condition, l.equal(value, then), l.equal(value, otherwise)))
	return value
}

// quotient defines q by q*divisor = dividend where the divisor is not zero.
func (l *lowering) quotient(ctx context.Context, t *term, dividend, divisor poly.Poly) (poly.Poly, error) {
	if divisor.IsConstant() && !divisor.IsZero() {
		return product(ctx, l.limits, dividend, l.ring.Const(new(big.Rat).Inv(divisor.Constant())))
	}
	g, value := l.graph, l.declare(t)
	byZero := g.Compare(divisor, formula.Equal)
	l.definitions = append(l.definitions, g.Or(byZero, l.equal(value.Mul(divisor), dividend)))
	l.quotients = append(l.quotients, t)
	return value, nil
}

// relate adds that two quotients by zero are equal if their dividends are (Ackermann's
// reduction), and reports whether that is new. It is left until a solution breaks it,
// since the pairs are many and few matter.
func (l *lowering) relate(pair [2]*term) bool {
	g, p, q := l.graph, pair[0], pair[1]
	byZero := func(t *term) formula.Ref { return g.Compare(l.polys[t.args[1]], formula.Equal) }
	alike := g.And(byZero(p), byZero(q), l.equal(l.polys[p.args[0]], l.polys[q.args[0]]))
	definition := g.Implies(alike, l.equal(l.polys[p], l.polys[q]))
	if slices.Contains(l.definitions, definition) {
		return false
	}
	l.definitions = append(l.definitions, definition)
	return true
}

// product multiplies polynomials, unless that may pass a limit.
func product(ctx context.Context, limits syntax.Limits, factors ...poly.Poly) (poly.Poly, error) {
	const bitsPerDigit = 3.33
	var degree, bits int64
	for _, factor := range factors {
		degree, bits = degree+int64(max(factor.TotalDegree(), 0)), bits+int64(coefficientBits(factor)-1)
	}
	result := factors[0]
	if len(factors) > 1 && (degree > int64(limits.Degree) || float64(bits) > bitsPerDigit*float64(limits.Digits)) {
		return result, errTooLarge
	}
	for _, factor := range factors[1:] {
		if int64(result.Len())*int64(factor.Len()) > int64(limits.Terms) {
			return result, errTooLarge
		}
		var err error
		result, err = poly.Product(ctx, result, factor)
		if err != nil {
			return result, err
		}
	}
	return result, nil
}

// coefficientBits returns the length of the longest numerator or denominator.
func coefficientBits(p poly.Poly) int {
	bits := 0
	for _, c := range p.SparseTerms() {
		bits = max(bits, c.Num().BitLen(), c.Denom().BitLen())
	}
	return bits
}
