package sas

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A symbol is a variable that stands for a part of an expression that is not
// rational, such as sqrt(2), pi or exp(x).
type symbol struct {
	name string
	expr expr.Expr
	// uses lists the symbols in its arguments.
	uses []*symbol
	// constant tells that it depends on no unknown.
	constant bool
	// algebraic tells that it is the root s >= 0 of definition, and that all it
	// uses are algebraic too.
	algebraic  bool
	definition poly.Poly
	// independent tells that it is the square root of an integer, and that it
	// doubles the degree of the field that the earlier independent symbols make.
	// Changing the signs of such symbols is an automorphism of that field.
	independent bool
}

// symbols holds the unknowns and the symbols of a system. It does not change
// once the system is expanded.
type symbols struct {
	unknowns *poly.Ring
	list     []*symbol // each after those that it uses
	byName   map[string]*symbol
	byKey    map[string]*symbol
	ranges   map[expr.Expr]*symbol
	surds    []surd // the product of each subset of the independent symbols
}

// A surd is the square root of an integer, as a product of symbols.
type surd struct {
	square *big.Int
	root   poly.Poly
}

// maxSurds bounds the degree of the field in which square roots are related.
const maxSurds = 1 << 10

func newSymbols(unknowns *poly.Ring) *symbols {
	return &symbols{
		unknowns: unknowns,
		byName:   make(map[string]*symbol),
		byKey:    make(map[string]*symbol),
		ranges:   make(map[expr.Expr]*symbol),
	}
}

// add makes a symbol for e, whose arguments have the given values.
func (t *symbols) add(e expr.Expr, args []fraction) *symbol {
	s := &symbol{name: t.unknowns.Fresh("s" + strconv.Itoa(len(t.list)) + "_"), expr: e}
	var ps []poly.Poly
	for _, f := range args {
		ps = append(ps, f.num, f.den)
	}
	varies := func(name string) bool { return t.byName[name] == nil || !t.byName[name].constant }
	s.uses = t.in(ps...)
	s.constant = !slices.ContainsFunc(ps, func(p poly.Poly) bool { return slices.ContainsFunc(p.Vars(), varies) })
	t.list, t.byName[s.name] = append(t.list, s), s
	return s
}

// variable returns s as a polynomial.
func (t *symbols) variable(s *symbol) poly.Poly { return t.ring([]*symbol{s}).Var(s.name) }

// ring returns the ring of the unknowns followed by some symbols.
func (t *symbols) ring(list []*symbol) *poly.Ring {
	if len(list) == 0 {
		return t.unknowns
	}
	names := t.unknowns.Vars()
	for _, s := range list {
		names = append(names, s.name)
	}
	r, _ := poly.NewRing(names...) // add keeps the names distinct
	return r
}

// functions builds a node of each kind that has one argument and no exact rule.
var functions = [...]func(expr.Expr) expr.Expr{
	expr.OpExp: expr.Expr.Exp, expr.OpLog: expr.Expr.Log,
	expr.OpSin: expr.Expr.Sin, expr.OpCos: expr.Expr.Cos, expr.OpTan: expr.Expr.Tan, expr.OpAtan: expr.Expr.Atan,
	expr.OpSinh: expr.Expr.Sinh, expr.OpCosh: expr.Expr.Cosh, expr.OpTanh: expr.Expr.Tanh,
}

// opaque returns the symbol for a node about which nothing exact is known but
// that equal arguments give equal values. The symbol's expression is built from
// those values, so it keeps no limit on its domain that cancelled out of them:
// another cell may share it.
func (t *symbols) opaque(op expr.Op, args ...fraction) fraction {
	key := fmt.Sprint(op, args)
	if t.byKey[key] == nil {
		e := expr.Pi()
		switch len(args) {
		case 1:
			e = functions[op](t.exprOfFraction(args[0]))
		case 2:
			e = t.exprOfFraction(args[0]).Pow(t.exprOfFraction(args[1]))
		}
		t.byKey[key] = t.add(e, args)
	}
	return whole(t.variable(t.byKey[key]))
}

// coefficient returns the symbol for an interval coefficient.
func (t *symbols) coefficient(e expr.Expr) fraction {
	if t.ranges[e] == nil {
		t.ranges[e] = t.add(e, nil)
	}
	return whole(t.variable(t.ranges[e]))
}

// root returns the n-th root of f.
func (t *symbols) root(f fraction, n int) poly.Poly {
	if f.isWhole() && f.num.IsConstant() {
		c := f.num.Constant()
		if c.Sign() <= 0 {
			return poly.Poly{} // a guard rules out the negative ones
		}
		if n == 2 && len(t.surds) < maxSurds {
			square := new(big.Int).Mul(c.Num(), c.Denom())
			return t.surd(square).Scale(c.SetFrac(big.NewInt(1), new(big.Int).Set(c.Denom())))
		}
	}
	key := fmt.Sprint(n, f)
	if t.byKey[key] == nil {
		t.byKey[key] = t.addRoot(f, n)
	}
	return t.variable(t.byKey[key])
}

func (t *symbols) addRoot(f fraction, n int) *symbol {
	e := t.exprOfFraction(f)
	value := e.Sqrt()
	if n != 2 {
		value = e.Pow(expr.Const(big.NewRat(1, int64(n))))
	}
	s := t.add(value, []fraction{f})
	s.algebraic = allAlgebraic(s.uses)
	s.definition = t.variable(s).Pow(n).Mul(f.den).Sub(f.num)
	return s
}

// surd returns the square root of a positive integer. By Kummer theory it lies
// in the field of the earlier ones just if it is a rational multiple of a
// product of them, so sqrt(6) is sqrt(2)*sqrt(3) and needs no symbol of its own.
func (t *symbols) surd(n *big.Int) poly.Poly {
	if t.surds == nil {
		t.surds = []surd{{square: big.NewInt(1), root: polyOne}}
	}
	var product, root, square big.Int
	for _, known := range t.surds {
		root.Sqrt(product.Mul(n, known.square))
		if square.Mul(&root, &root).Cmp(&product) == 0 {
			return known.root.Scale(new(big.Rat).SetFrac(&root, known.square))
		}
	}
	s := t.addRoot(whole(t.unknowns.Const(new(big.Rat).SetInt(n))), 2)
	s.independent = true
	for _, known := range t.surds {
		t.surds = append(t.surds, surd{square: new(big.Int).Mul(n, known.square), root: known.root.Mul(t.variable(s))})
	}
	return t.variable(s)
}

// in returns the symbols that occur in the polynomials.
func (t *symbols) in(ps ...poly.Poly) []*symbol {
	if len(t.list) == 0 {
		return nil
	}
	var found []*symbol
	for _, p := range ps {
		for _, name := range p.Vars() {
			if s := t.byName[name]; s != nil && !slices.Contains(found, s) {
				found = append(found, s)
			}
		}
	}
	return found
}

// behind returns the symbols that occur in the polynomials or that those use.
func (t *symbols) behind(ps ...poly.Poly) []*symbol {
	found := t.in(ps...)
	for i := 0; i < len(found); i++ {
		for _, s := range found[i].uses {
			if !slices.Contains(found, s) {
				found = append(found, s)
			}
		}
	}
	return found
}

func allAlgebraic(list []*symbol) bool {
	return !slices.ContainsFunc(list, func(s *symbol) bool { return !s.algebraic })
}

// exprOf returns p with the symbols written out.
func (t *symbols) exprOf(p poly.Poly) expr.Expr {
	return exprOf(p, func(name string) expr.Expr {
		if s := t.byName[name]; s != nil {
			return s.expr
		}
		return expr.Var(name)
	})
}

func (t *symbols) exprOfFraction(f fraction) expr.Expr {
	if f.isWhole() {
		return t.exprOf(f.num)
	}
	return t.exprOf(f.num).Div(t.exprOf(f.den))
}
