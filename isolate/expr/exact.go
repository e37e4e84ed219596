package expr

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/enclosure"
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

// simplest returns the rational of least denominator in x, or nil if that or
// the size of x is immoderate.
func simplest(x interval.Big) *big.Rat {
	const maxBits, maxExponent = 512, 1 << 13
	if x.ContainsZero() {
		return new(big.Rat)
	}
	least := enclosure.LeastExponent(x)
	if least < -maxExponent || enclosure.Exponent(x) > maxExponent {
		return nil
	}
	lo, _ := x.Inf().Rat(nil)
	hi, _ := x.Sup().Rat(nil)
	r, _ := enclosure.Simplest(context.Background(), lo, hi, maxBits-min(0, least))
	return r
}
