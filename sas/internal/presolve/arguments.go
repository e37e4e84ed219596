package presolve

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file finds the unknowns that occur only inside sines or inside exponentials,
// and writes the arguments of those as sums of whole multiples of one step each.

// maxMultiple bounds a multiple, which becomes a degree.
const maxMultiple = 1 << 10

// A family is a kind of function whose addition theorem is algebraic.
type family int

const (
	noFamily family = iota
	circular
	exponential
)

func familyOf(symbol *pieces.Symbol) family {
	switch op := symbol.Expr.Op(); {
	case symbol.IsConstant():
		return noFamily
	case op == expr.OpSin || op == expr.OpCos || hasPoles(op):
		return circular
	case op == expr.OpExp || op == expr.OpSinh || op == expr.OpCosh || op == expr.OpTanh:
		return exponential
	case op == expr.OpPow && symbol.Definition.IsZero():
		return exponential
	}
	return noFamily
}

// A unit is a real constant that stands for all its rational multiples: num/den,
// times the logarithm of base if there is one.
type unit struct {
	num, den poly.Poly // in constant symbols; num is monic
	base     expr.Expr // positive and not 1, or the zero Expr for none
}

func (u unit) equal(v unit) bool {
	return u.num.Equal(v.num) && u.den.Equal(v.den) && u.base.String() == v.base.String()
}

// A rate is a rational multiple of a unit.
type rate struct {
	factor *big.Rat
	unit
}

// An argument that is linear is the sum of each unknown times its rate, and of a constant
// offset/den. That of a power of base is its exponent times the logarithm of base.
type argument struct {
	names       []string
	rates       []rate
	offset, den poly.Poly
	base        expr.Expr
}

// linearArgument returns that of a symbol of some family, if it is linear.
func linearArgument(table *pieces.Symbols, symbol *pieces.Symbol) (argument, bool) {
	num, den := symbol.Argument(0)
	if symbol.Expr.Op() != expr.OpPow {
		return linearOf(table, num, den, expr.Expr{})
	}
	// Only a rational base is known to be positive and not 1.
	base := symbol.Expr.Args()[0].Value()
	if base == nil || base.Sign() <= 0 || base.Cmp(big.NewRat(1, 1)) == 0 {
		return argument{}, false
	}
	root, k := perfectPower(base)
	num, den = symbol.Argument(1)
	return linearOf(table, num.Scale(big.NewRat(k, 1)), den, expr.Const(root))
}

// linearOf returns num/den, with a base, if it is linear in the unknowns.
func linearOf(table *pieces.Symbols, num, den poly.Poly, base expr.Expr) (argument, bool) {
	varies := func(symbol *pieces.Symbol) bool { return !symbol.IsConstant() }
	constants := table.Occurring(num)
	if len(table.UnknownsIn(den)) > 0 || slices.ContainsFunc(constants, varies) {
		return argument{}, false
	}
	// Sorted symbols give all coefficients the same order of terms.
	slices.SortFunc(constants, func(a, b *pieces.Symbol) int { return strings.Compare(a.Name, b.Name) })
	a := argument{offset: table.Ring(constants).Import(num), den: den, base: base}
	for _, name := range table.UnknownsIn(num) {
		coefficient := a.offset.Coeff(name, 1)
		if a.offset.Degree(name) != 1 || len(table.UnknownsIn(coefficient)) > 0 {
			return argument{}, false
		}
		_, lead := coefficient.LeadingTerm(poly.Lex)
		u := unit{num: coefficient.Scale(new(big.Rat).Inv(lead)), den: den, base: base}
		a.names, a.rates, a.offset = append(a.names, name), append(a.rates, rate{lead, u}), a.offset.Coeff(name, 0)
	}
	return a, true
}

// perfectPower returns a root above 1 and k with r = root^k, for a positive r other
// than 1. Unless r is long, the root is no power itself, so 4^x and 8^-x share one.
func perfectPower(r *big.Rat) (root *big.Rat, k int64) {
	root, k = new(big.Rat).Set(r), 1
	if root.Cmp(big.NewRat(1, 1)) < 0 {
		root, k = root.Inv(root), -1
	}
	const maxBits = 50
	if root.Num().BitLen() > maxBits {
		return root, k
	}
	for n := root.Num().BitLen(); n > 1; n-- {
		num, den := wholeRoot(root.Num().Int64(), n), wholeRoot(root.Denom().Int64(), n)
		if num > 0 && den > 0 {
			return big.NewRat(num, den), k * int64(n)
		}
	}
	return root, k
}

// wholeRoot returns the n-th root of a positive integer if it is one, or else 0.
func wholeRoot(a int64, n int) int64 {
	root := interval.Point(float64(a)).Rootn(n).Round().Center()
	if root.Pown(n) != interval.Point(float64(a)) {
		return 0
	}
	return int64(root.Mid())
}

// steps gives each of some unknowns a rate, which is not zero. Its step is the
// unknown times that.
type steps struct {
	table *pieces.Symbols
	names []string // in the order of the unknowns
	rates map[string]rate
}

// stepsOf returns the largest steps in which the arguments of one family are whole.
//
// It returns ErrNoRule unless the equations are algebraic but for functions of the
// two families at linear arguments, and each unknown in those occurs in one family,
// at commensurable rates, and nowhere else.
func stepsOf(p *pieces.Piece, wanted family) (steps, error) {
	s := steps{table: p.Symbols, rates: make(map[string]rate)}
	families := make(map[string]family)
	free := slices.Clone(p.Equations) // those whose own unknowns are in no such argument
	for _, symbol := range p.Symbols.Needed(p.Equations...) {
		f := familyOf(symbol)
		if f == noFamily {
			if !symbol.IsConstant() && symbol.Definition.IsZero() {
				return s, ErrNoRule
			}
			free = append(free, symbol.Definition)
			continue
		}
		a, ok := linearArgument(p.Symbols, symbol)
		if !ok {
			return s, ErrNoRule
		}
		for i, name := range a.names {
			known, seen := s.rates[name]
			if seen && (families[name] != f || !known.equal(a.rates[i].unit)) {
				return s, ErrNoRule
			}
			families[name], s.rates[name] = f, rate{commonStep(known.factor, a.rates[i].factor), a.rates[i].unit}
		}
	}
	for _, f := range free {
		if slices.ContainsFunc(f.Vars(), func(name string) bool { return families[name] != noFamily }) {
			return s, ErrNoRule
		}
	}
	maps.DeleteFunc(s.rates, func(name string, _ rate) bool { return families[name] != wanted })
	s.names = slices.DeleteFunc(p.Unknowns.Vars(), func(name string) bool { return families[name] != wanted })
	if len(s.names) == 0 || slices.ContainsFunc(s.names, s.mayStandStill) {
		return s, ErrNoRule
	}
	return s, nil
}

// commonStep returns the largest rational of which a, which may be nil, and b are
// whole multiples. It has the sign of the first that is not zero.
func commonStep(a, b *big.Rat) *big.Rat {
	if a == nil || a.Sign() == 0 {
		return new(big.Rat).Set(b)
	}
	return new(big.Rat).Quo(a, new(big.Rat).SetInt(new(big.Rat).Quo(b, a).Denom()))
}

// rateOf returns an unknown's rate as an expression.
func (s steps) rateOf(name string) expr.Expr {
	r := s.rates[name]
	e := s.table.ExprOf(r.num.Scale(r.factor)).Div(s.table.ExprOf(r.den))
	if r.base != (expr.Expr{}) {
		return e.Mul(r.base.Log())
	}
	return e
}

// mayStandStill reports whether an unknown's rate is not plainly other than zero.
func (s steps) mayStandStill(name string) bool {
	rate := encloseConstant(s.rateOf(name))
	return !rate.IsBounded() || rate.ContainsZero()
}

// A multiple is a whole number of the steps of an unknown.
type multiple struct {
	name  string
	count int64
}

// multiples returns a linear argument, less its offset, as whole multiples of the
// steps. It returns false if it is none, or a multiple is too high.
func (s steps) multiples(a argument) ([]multiple, bool) {
	var list []multiple
	for i, name := range a.names {
		step, ok := s.rates[name]
		if !ok || !step.equal(a.rates[i].unit) {
			return nil, false
		}
		count := new(big.Rat).Quo(a.rates[i].factor, step.factor)
		if !count.IsInt() || count.Num().CmpAbs(big.NewInt(maxMultiple)) > 0 {
			return nil, false
		}
		list = append(list, multiple{name, count.Num().Int64()})
	}
	return list, true
}

// asArgument returns a linear argument that is a constant multiple of g, other than
// zero, and has the least whole multiples. It returns false if it finds none.
func (s steps) asArgument(g poly.Poly) (argument, bool) {
	names := s.table.UnknownsIn(g)
	if len(names) == 0 || !slices.Contains(s.names, names[0]) {
		return argument{}, false
	}
	u := s.rates[names[0]].unit
	g = g.Mul(u.num)
	a, ok := linearOf(s.table, g, u.den, u.base)
	var common *big.Rat
	for i, name := range a.names {
		if step, isStepped := s.rates[name]; isStepped {
			common = commonStep(common, new(big.Rat).Quo(a.rates[i].factor, step.factor))
		}
	}
	if !ok || common == nil {
		return argument{}, false
	}
	return linearOf(s.table, g.Scale(common.Inv(common)), u.den, u.base)
}

// fresh returns a name for a new unknown that belongs to an old one.
func (s steps) fresh(kind, name string) string {
	return s.table.Unknowns.Fresh(fmt.Sprint(kind, s.table.Unknowns.Index(name), "_"))
}
