package algebraic

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/mpoly"
)

// An Assignment gives values to some unknowns, one after another, and takes them
// back in the opposite order. A value may be a root of a polynomial in the earlier
// ones, so the values form a tower of extensions and need no primitive element.
// It is not safe to share.
type Assignment struct {
	values []*Number // nil where there is none
	ranks  []int     // the place of each unknown in order
	order  []mpoly.Var

	rationals map[fraction]*Number // see shared
}

// NewAssignment returns an assignment to none of the given number of unknowns.
func NewAssignment(unknowns int) *Assignment {
	return &Assignment{values: make([]*Number, unknowns), ranks: make([]int, unknowns)}
}

// Value returns the value of x, or nil.
func (a *Assignment) Value(x mpoly.Var) *Number { return a.values[x] }

// Order returns the unknowns that have a value, the oldest first. It is read-only.
func (a *Assignment) Order() []mpoly.Var { return a.order }

// Rank returns the place in [Assignment.Order] of an unknown that has a value.
func (a *Assignment) Rank(x mpoly.Var) int { return a.ranks[x] }

// Push gives x, which has no value, a rational or a root in x.
func (a *Assignment) Push(ctx context.Context, x mpoly.Var, n *Number) error {
	if err := a.simplify(ctx, n); err != nil {
		return err
	}
	a.push(x, n)
	return nil
}

func (a *Assignment) push(x mpoly.Var, n *Number) {
	a.values[x], a.ranks[x] = n, len(a.order)
	a.order = append(a.order, x)
}

// Pop takes back the latest value.
func (a *Assignment) Pop() {
	last := len(a.order) - 1
	a.values[a.order[last]] = nil
	a.order = a.order[:last]
}

// Latest returns the unknown of p that got its value last. All have one, and p is not constant.
func (a *Assignment) Latest(p *mpoly.Poly) mpoly.Var {
	latest := p.Degrees[0].Var
	for _, degree := range p.Degrees[1:] {
		if a.ranks[degree.Var] > a.ranks[latest] {
			latest = degree.Var
		}
	}
	return latest
}

// Sign returns the exact sign of p, whose unknowns all have values.
func (a *Assignment) Sign(ctx context.Context, p *mpoly.Poly) (int, error) {
	if value := a.smallValue(p); value.den != 0 {
		return value.sign(), nil
	}
	if err := work.Spend(ctx, int64(len(p.Terms))*int64(2+min(len(p.Degrees), 4))*productCost(53)); err != nil {
		return 0, err
	}
	if sign, known := signOf(a.approximate(p)); known {
		return sign, nil
	}
	p, err := a.substitute(ctx, p, mpoly.NoVar)
	if err != nil {
		return 0, err
	}
	if p.IsConstant() {
		return p.LeadingSign(), nil
	}
	for prec := uint(firstPrecision); ; prec *= 2 {
		value, err := a.encloseValue(ctx, p, prec)
		if sign, known := signOf(value); known || err != nil {
			return sign, err
		}
		if prec > firstPrecision {
			continue
		}
		if zero, err := a.isZero(ctx, p); zero || err != nil {
			return 0, err
		}
	}
}

// signWith is Sign with n as the value of x. The other unknowns of p, and those of
// n, got their values before x did, if it has one.
func (a *Assignment) signWith(ctx context.Context, p *mpoly.Poly, x mpoly.Var, n *Number) (int, error) {
	value, rank := a.values[x], a.ranks[x]
	defer func() { a.values[x], a.ranks[x] = value, rank }()
	a.values[x], a.ranks[x] = n, len(a.order)
	return a.Sign(ctx, p)
}

// signOf returns the sign of the members of x, if they have the same.
func signOf[T interval.Number[T]](x T) (sign int, known bool) {
	switch {
	case x.IsPositive():
		return 1, true
	case x.IsNegative():
		return -1, true
	}
	return 0, x.IsZero()
}

// substitute returns a positive multiple of p with the rational values put in,
// except that of one unknown.
func (a *Assignment) substitute(ctx context.Context, p *mpoly.Poly, except mpoly.Var) (*mpoly.Poly, error) {
	value := func(x mpoly.Var) *big.Rat {
		if x == except {
			return nil
		}
		return a.values[x].rat
	}
	var bits int64
	for _, degree := range p.Degrees {
		if r := value(degree.Var); r != nil {
			bits += int64(degree.Exp) * int64(max(r.Num().BitLen(), r.Denom().BitLen()))
		}
	}
	words, terms := bits/64+1, int64(len(p.Terms))
	if err := work.Reserve(ctx, 8*words*terms); err != nil {
		return nil, err
	}
	if err := work.Spend(ctx, 400+p.Words()*(150+20*int64(len(p.Degrees))+4*words)+terms*words*min(words, 200)); err != nil {
		return nil, err
	}
	return p.Substitute(value), nil
}

// approximate encloses the value of p in float64.
func (a *Assignment) approximate(p *mpoly.Poly) interval.Interval {
	var sum interval.Interval
	for _, t := range p.Terms {
		product := approximateInt(t.Coeff)
		for _, power := range t.Powers {
			factor := a.values[power.Var].approx
			if power.Exp > 1 {
				factor = raise(factor, power.Exp)
			}
			product = product.Mul(factor)
		}
		sum = sum.Add(product)
	}
	return sum
}

// raise encloses x^n for n > 0. It is faster than Pown, and a little wider.
func raise[T interval.Number[T]](x T, n int32) T {
	switch {
	case n == 1:
		return x
	case n%2 == 0:
		return raise(x.Sqr(), n/2)
	}
	return raise(x.Sqr(), n/2).Mul(x)
}

// encloseValue encloses the value of p, from values that are accurate to prec bits.
func (a *Assignment) encloseValue(ctx context.Context, p *mpoly.Poly, prec uint) (interval.Big, error) {
	values := make(map[mpoly.Var]interval.Big, len(p.Degrees))
	for _, degree := range p.Degrees {
		value, err := a.enclose(ctx, a.values[degree.Var], prec)
		if err != nil {
			return interval.Big{}, err
		}
		values[degree.Var] = value
	}
	sum, powers := interval.BigFromInt(new(big.Int), prec), map[mpoly.Power]interval.Big{}
	for _, t := range p.Terms {
		product := interval.BigFromInt(t.Coeff, prec)
		for _, power := range t.Powers {
			if _, known := powers[power]; !known {
				powers[power] = raise(values[power.Var], power.Exp)
			}
			product = product.Mul(powers[power])
		}
		sum = sum.Add(product)
	}
	return sum, work.Spend(ctx, int64(len(p.Terms))*int64(1+len(p.Degrees))*productCost(prec))
}

func (a *Assignment) encloseAll(ctx context.Context, ps []*mpoly.Poly, prec uint) ([]interval.Big, error) {
	values := make([]interval.Big, len(ps))
	for i, p := range ps {
		value, err := a.encloseValue(ctx, p, prec)
		if err != nil {
			return nil, err
		}
		values[i] = value
	}
	return values, nil
}
