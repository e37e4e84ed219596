package smtlib

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
)

// A model gives every term its value. It takes from the witness only the constants
// and the quotients by zero, and evaluates the rest as the standard says.
type model struct {
	lowering *lowering
	witness  *witness.Witness
	signOf   func(context.Context, poly.Poly) (int, error)
	values   map[*term]value
	// alike has each quotient by zero that took the value of an older one, with that one.
	alike [][2]*term
}

// A value is a truth, or a quotient of polynomials in the irrational coordinates
// of the witness. The divisor does not vanish there.
type value struct {
	truth             bool
	dividend, divisor poly.Poly
}

var one = constant(big.NewRat(1, 1))

func whole(p poly.Poly) value { return value{dividend: p, divisor: one} }

func newModel(l *lowering, w *witness.Witness) *model {
	return &model{lowering: l, witness: w, signOf: w.Signs(), values: map[*term]value{}}
}

// satisfies reports whether all the terms are true.
func (m *model) satisfies(ctx context.Context, terms []*term) (bool, error) {
	if err := m.evaluate(ctx, terms...); err != nil {
		return false, err
	}
	return !slices.ContainsFunc(terms, func(t *term) bool { return !m.values[t].truth }), nil
}

// evaluate adds the values of the terms to m.values.
func (m *model) evaluate(ctx context.Context, terms ...*term) error {
	known := func(t *term) bool {
		_, ok := m.values[t]
		return ok
	}
	pending, err := subterms(ctx, known, terms...)
	if err != nil {
		return err
	}
	for _, t := range pending {
		v, err := m.apply(ctx, t, imagesOf(t.args, m.values))
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		m.values[t] = v
	}
	return nil
}

func (m *model) apply(ctx context.Context, t *term, args []value) (value, error) {
	switch t.op {
	case opNumber:
		return whole(constant(t.value)), nil
	case opVariable:
		return m.variable(t), nil
	case opAdd:
		return m.sum(ctx, args)
	case opMul:
		return m.product(ctx, args...)
	case opDiv:
		return m.quotient(ctx, t, args[0], args[1])
	case opIte:
		if args[0].truth {
			return args[1], nil
		}
		return args[2], nil
	case opNot:
		return value{truth: !args[0].truth}, nil
	case opAnd:
		return value{truth: !slices.ContainsFunc(args, func(v value) bool { return !v.truth })}, nil
	case opOr:
		return value{truth: slices.ContainsFunc(args, func(v value) bool { return v.truth })}, nil
	}
	if t.args[0].sort == boolSort {
		return value{truth: args[0].truth == args[1].truth}, nil
	}
	order, err := m.compare(ctx, args[0], args[1])
	return value{truth: t.op == opLess && order < 0 || t.op == opEqual && order == 0}, err
}

// variable returns the witness's value for a term that was lowered to a variable.
// A constant that occurs in no assertion is 0 or false.
func (m *model) variable(t *term) value {
	if r, lowered := m.lowering.formulas[t]; lowered {
		return value{truth: m.witness.Bools[m.lowering.graph.BoolIndex(r)]}
	}
	if _, lowered := m.lowering.polys[t]; !lowered {
		return whole(poly.Poly{})
	}
	if r := m.witness.Point.Rat(unknownName(t)); r != nil {
		return whole(constant(r))
	}
	return whole(unknownFor(t))
}

func (m *model) product(ctx context.Context, factors ...value) (result value, err error) {
	dividends, divisors := make([]poly.Poly, len(factors)), []poly.Poly{one}
	for i, factor := range factors {
		dividends[i] = factor.dividend
		if !factor.divisor.Equal(one) {
			divisors = append(divisors, factor.divisor)
		}
	}
	result.dividend, err = product(ctx, m.lowering.limits, dividends...)
	if err == nil {
		result.divisor, err = product(ctx, m.lowering.limits, divisors...)
	}
	return result, err
}

func (m *model) sum(ctx context.Context, terms []value) (value, error) {
	var (
		alike  []poly.Poly // the dividends over the first divisor
		others []value
	)
	for _, term := range terms {
		if term.divisor.Equal(terms[0].divisor) {
			alike = append(alike, term.dividend)
		} else {
			others = append(others, term)
		}
	}
	result := value{dividend: poly.Sum(alike...), divisor: terms[0].divisor}
	for _, next := range others {
		widened, err := m.product(ctx, result, value{dividend: next.divisor, divisor: next.divisor})
		if err != nil {
			return result, err
		}
		added, err := product(ctx, m.lowering.limits, next.dividend, result.divisor)
		if err != nil {
			return result, err
		}
		result = value{dividend: widened.dividend.Add(added), divisor: widened.divisor}
	}
	return result, nil
}

// compare returns the sign of a - b.
func (m *model) compare(ctx context.Context, a, b value) (int, error) {
	difference, err := m.sum(ctx, []value{a, {dividend: b.dividend.Neg(), divisor: b.divisor}})
	if err != nil {
		return 0, err
	}
	above, err := m.sign(ctx, difference.dividend)
	if err != nil {
		return 0, err
	}
	below, err := m.sign(ctx, difference.divisor)
	return above * below, err
}

func (m *model) sign(ctx context.Context, p poly.Poly) (int, error) {
	if p.IsConstant() {
		return p.Constant().Sign(), ctx.Err()
	}
	return m.signOf(ctx, p)
}

func (m *model) quotient(ctx context.Context, t *term, a, b value) (value, error) {
	sign, err := m.sign(ctx, b.dividend)
	switch {
	case err != nil:
		return value{}, err
	case sign == 0:
		return m.quotientByZero(ctx, t, a)
	case b.dividend.IsConstant():
		return m.product(ctx, a, whole(b.divisor.Scale(new(big.Rat).Inv(b.dividend.Constant()))))
	}
	return m.product(ctx, a, value{dividend: b.divisor, divisor: b.dividend})
}

// quotientByZero returns the value of t, which divides a by zero. It is that of the
// oldest lowered quotient that does the same, or else 0, and so a function of a.
func (m *model) quotientByZero(ctx context.Context, t *term, a value) (value, error) {
	for _, q := range m.lowering.quotients {
		if q == t {
			return m.variable(q), nil
		}
		same, err := m.dividesByZero(ctx, q, a)
		if same || err != nil {
			m.alike = append(m.alike, [2]*term{q, t})
			return m.values[q], err
		}
	}
	return whole(poly.Poly{}), nil
}

// dividesByZero reports whether the quotient q, which is evaluated, divides a by zero.
func (m *model) dividesByZero(ctx context.Context, q *term, a value) (bool, error) {
	if sign, err := m.sign(ctx, m.values[q.args[1]].dividend); sign != 0 || err != nil {
		return false, err
	}
	order, err := m.compare(ctx, m.values[q.args[0]], a)
	return err == nil && order == 0, err
}
