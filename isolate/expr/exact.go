package expr

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

// At encloses each expression at the point whose coordinates are the given
// expressions without unknowns, using intervals of prec bits, and says whether
// it is [Undefined] or [Defined] there, or that this is [Unknown].
//
// Unlike an [Evaluator] it can prove that a value is zero, in which case the
// enclosure is the point 0. It computes exactly with rationals, pi and the
// simple values of the functions, such as log(1), sqrt(9/4) and cos(pi/3), and
// equal unknown values cancel, as in exp(x) - exp(1) at x = 1.
//
// It fails with a *ShapeError, a *VariableError or the error of ctx.
func (p *Program) At(ctx context.Context, point []Expr, prec uint) ([]interval.Big, []Domain, error) {
	if len(point) != p.Dim() {
		return nil, nil, &ShapeError{Entries: len(point), Unknowns: p.Dim()}
	}
	coordinates, err := Compile(ctx, nil, point...)
	if err != nil {
		return nil, nil, err
	}
	outputs, err := p.tape().ExactAt(ctx, coordinates.tape(), prec)
	if err != nil {
		return nil, nil, err
	}
	values, domains := make([]interval.Big, len(outputs)), make([]Domain, len(outputs))
	for i, out := range outputs {
		values[i], domains[i] = out.Value, Domain(out.Domain)
	}
	return values, domains, nil
}

// Identify guesses which number x encloses: it returns the simplest rational,
// or rational multiple of pi, that lies in x or within rounding error of it.
// It reports false if it finds none of moderate size. The guess proves nothing;
// [Program.At] can check it.
func Identify(x interval.Big) (Expr, bool) {
	r, multiple := simplest(x), simplest(x.Div(interval.BigPi(x.Prec()+8)))
	if multiple != nil && (r == nil || ratBits(multiple)+1 < ratBits(r)) {
		return constant(multiple).Mul(Pi()), true
	}
	return Const(r), r != nil
}

// simplest returns the rational in x with the least numerator and denominator,
// or nil. It is where the continued fractions of the two ends part.
func simplest(x interval.Big) *big.Rat {
	const maxTerms, maxExponent = 256, 1 << 13
	switch {
	case x.ContainsZero():
		return new(big.Rat)
	case !x.IsBounded():
		return nil
	case x.IsNegative():
		r := simplest(x.Neg())
		if r != nil {
			r.Neg(r)
		}
		return r
	case x.Inf().MantExp(nil) < -maxExponent || x.Sup().MantExp(nil) > maxExponent:
		return nil
	}
	lo, _ := x.Inf().Rat(nil)
	hi, _ := x.Sup().Rat(nil)
	a, b, c, d := lo.Num(), new(big.Int).Set(lo.Denom()), hi.Num(), new(big.Int).Set(hi.Denom())
	p, q, pOld, qOld := big.NewInt(1), big.NewInt(0), big.NewInt(0), big.NewInt(1)
	var term, t big.Int
	for range maxTerms { // the rest of the fraction lies in [a/b, c/d]
		term.QuoRem(a, b, a)
		c.Sub(c, t.Mul(&term, d))
		last := a.Sign() == 0 || c.Cmp(d) >= 0
		if last && a.Sign() != 0 {
			term.Add(&term, big.NewInt(1))
		}
		p, pOld = pOld.Add(pOld, t.Mul(&term, p)), p
		q, qOld = qOld.Add(qOld, t.Mul(&term, q)), q
		if last {
			return new(big.Rat).SetFrac(p, q)
		}
		a, b, c, d = d, c, b, a
	}
	return nil
}
