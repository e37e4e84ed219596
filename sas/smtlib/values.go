package smtlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
)

// describe answers a command about the model, under the limits of a check.
func (s *session) describe(ctx context.Context, e *sexpr, f func(context.Context, *model) (string, error)) (response string, err error) {
	last, err := s.after(e, sat)
	if err != nil {
		return "", err
	}
	err = s.limited(ctx, func(ctx context.Context) (err error) {
		if err := last.makeAlgebraic(ctx); err != nil {
			return err
		}
		response, err = f(ctx, last.model)
		return err
	})
	_, faulty := errors.AsType[*work.FaultError](err)
	_, refused := errors.AsType[*refusal](err)
	if err != nil && !faulty && !refused {
		err = unsupported(e.at, "the values could not be computed: %v", err)
	}
	return response, err
}

// makeAlgebraic gives the model a point that has minimal polynomials, and checks it anew.
func (o *outcome) makeAlgebraic(ctx context.Context) error {
	if _, already := o.model.witness.Point.(algebraic.Point); already {
		return nil
	}
	point, err := o.model.witness.Algebraic(ctx)
	if err != nil {
		return err
	}
	converted := newModel(o.lowering, &witness.Witness{Point: point, Bools: o.model.witness.Bools})
	holds, err := converted.satisfies(ctx, o.roots)
	if !holds {
		return cmp.Or(err, errNoModel)
	}
	o.model = converted
	return nil
}

func (s *session) getModel(ctx context.Context, e *sexpr) (string, error) {
	return s.describe(ctx, e, func(ctx context.Context, m *model) (string, error) {
		var out strings.Builder
		out.WriteString("(\n")
		for _, c := range s.scope.symbolsFrom(declared) {
			text, err := m.format(ctx, c.body)
			if err != nil {
				return "", err
			}
			fmt.Fprintf(&out, "  (define-fun %v () %v %s)\n", c.name, c.body.sort, text)
		}
		byZero, err := m.formatDivisionByZero(ctx)
		return out.String() + byZero + ")", err
	})
}

// formatDivisionByZero returns the line that defines (/ x 0), in z3's form, or ""
// if no assertion divides by zero.
func (m *model) formatDivisionByZero(ctx context.Context) (string, error) {
	var cases []string
	for _, q := range m.lowering.quotients {
		sign, err := m.sign(ctx, m.values[q.args[1]].dividend)
		if err != nil {
			return "", err
		}
		if sign != 0 {
			continue
		}
		dividend, err := m.format(ctx, q.args[0])
		if err != nil {
			return "", err
		}
		result, err := m.format(ctx, q)
		if err != nil {
			return "", err
		}
		if text := fmt.Sprintf("(ite (= x %s) %s ", dividend, result); !slices.Contains(cases, text) {
			cases = append(cases, text)
		}
	}
	if len(cases) == 0 {
		return "", nil
	}
	return "  (define-fun /0 ((x Real) (y Real)) Real " + strings.Join(cases, "") + "0.0" + strings.Repeat(")", len(cases)+1) + "\n", nil
}

func (s *session) getValue(ctx context.Context, e *sexpr) (string, error) {
	texts := e.items[1]
	if len(texts.items) == 0 {
		return "", mistake(texts.at, "expected a list of terms, such as (x y)")
	}
	return s.describe(ctx, e, func(ctx context.Context, m *model) (string, error) {
		var pairs []string
		for _, text := range texts.items {
			t, err := s.elaborator().term(ctx, text, 0)
			if err != nil {
				return "", err
			}
			formatted, err := m.format(ctx, t)
			if err != nil {
				return "", err
			}
			pairs = append(pairs, list(text.String(), formatted))
		}
		return list(pairs...), nil
	})
}

func (s *session) getAssignment(ctx context.Context, e *sexpr) (string, error) {
	return s.describe(ctx, e, func(ctx context.Context, m *model) (string, error) {
		var pairs []string
		for _, named := range s.scope.symbolsFrom(annotated) {
			if named.body.sort != boolSort {
				continue
			}
			truth, err := m.format(ctx, named.body)
			if err != nil {
				return "", err
			}
			pairs = append(pairs, list(named.name.String(), truth))
		}
		return list(pairs...), nil
	})
}

// format returns the value of t as a term.
func (m *model) format(ctx context.Context, t *term) (string, error) {
	if err := m.evaluate(ctx, t); err != nil {
		return "", err
	}
	v := m.values[t]
	switch {
	case t.sort == boolSort:
		return strconv.FormatBool(v.truth), nil
	case v.dividend.IsConstant() && v.divisor.IsConstant():
		return formatRational(new(big.Rat).Quo(v.dividend.Constant(), v.divisor.Constant())), nil
	}
	point, err := m.witness.Algebraic(ctx)
	if err != nil {
		return "", err
	}
	if point, err = point.Value(ctx, v.dividend, v.divisor, rootName); err != nil {
		return "", err
	}
	definition, err := point.Define(ctx, rootName)
	if err != nil {
		return "", err
	}
	return formatAlgebraic(definition), nil
}

// rootName is the variable of the polynomial in a root-obj.
const rootName = "x"

// formatAlgebraic writes an irrational number as z3 does, since the standard has no
// form for it: by its minimal polynomial and its rank among the real roots.
func formatAlgebraic(d algebraic.Definition) string {
	if d.Lo.Cmp(d.Hi) == 0 {
		return formatRational(d.Lo)
	}
	var terms []string
	for k, coefficient := range slices.Backward(d.Poly.Coeffs(rootName)) {
		c := coefficient.Constant().Num()
		factor, power := withSign(c.Sign(), new(big.Int).Abs(c).String()), rootName
		if k > 1 {
			power = list("^", rootName, strconv.Itoa(k))
		}
		switch {
		case c.Sign() == 0:
		case k == 0:
			terms = append(terms, factor)
		case factor == "1":
			terms = append(terms, power)
		default:
			terms = append(terms, list("*", factor, power))
		}
	}
	return list("root-obj", list("+", strings.Join(terms, " ")), strconv.Itoa(d.Index))
}

func formatRational(r *big.Rat) string {
	text := new(big.Int).Abs(r.Num()).String() + ".0"
	if !r.IsInt() {
		text = list("/", text, r.Denom().String()+".0")
	}
	return withSign(r.Sign(), text)
}

func withSign(sign int, magnitude string) string {
	if sign < 0 {
		return list("-", magnitude)
	}
	return magnitude
}
