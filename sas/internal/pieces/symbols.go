package pieces

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A Symbol is a variable that stands for a part of an expression that is not
// rational, such as sqrt(2), pi or exp(x).
type Symbol struct {
	Name string
	Expr expr.Expr
	args []fraction
	// uses lists the symbols in its arguments.
	uses []*Symbol
	// constant tells that it depends on no unknown.
	constant bool
	// Algebraic tells that it is the root s >= 0 of Definition, or with AnySign its
	// one real root, and that all it uses are algebraic too.
	Algebraic  bool
	AnySign    bool
	Definition poly.Poly
	// independent tells that it is the square root of an integer, and that it
	// doubles the degree of the field that the earlier independent symbols make.
	// Changing the signs of such symbols is an automorphism of that field.
	independent bool
}

// IsConstant reports whether s depends on no unknown.
func (s *Symbol) IsConstant() bool { return s.constant }

// Argument returns the i-th argument of s as a fraction. That of a root is its radicand.
func (s *Symbol) Argument(i int) (num, den poly.Poly) { return s.args[i].num, s.args[i].den }

// Symbols holds the unknowns and the symbols of a system. It does not change
// once the system is expanded.
type Symbols struct {
	Unknowns *poly.Ring
	list     []*Symbol // each after those that it uses
	byName   map[string]*Symbol
	byKey    map[string]*Symbol
	ranges   map[expr.Expr]*Symbol
	surds    []surd // the product of each subset of the independent symbols
}

// A surd is the square root of an integer, as a product of symbols.
type surd struct {
	square *big.Int
	root   poly.Poly
}

// maxSurds bounds the degree of the field in which square roots are related.
const maxSurds = 1 << 10

// NewSymbols returns a table with no symbols yet.
func NewSymbols(unknowns *poly.Ring) *Symbols {
	return &Symbols{
		Unknowns: unknowns,
		byName:   make(map[string]*Symbol),
		byKey:    make(map[string]*Symbol),
		ranges:   make(map[expr.Expr]*Symbol),
	}
}

// add makes a symbol for e, whose arguments have the given values.
func (t *Symbols) add(e expr.Expr, args []fraction) *Symbol {
	s := &Symbol{Name: t.Unknowns.Fresh("s" + strconv.Itoa(len(t.list)) + "_"), Expr: e, args: args}
	var ps []poly.Poly
	for _, f := range args {
		ps = append(ps, f.num, f.den)
	}
	varies := func(name string) bool { return t.byName[name] == nil || !t.byName[name].constant }
	s.uses = t.Occurring(ps...)
	s.constant = !slices.ContainsFunc(ps, func(p poly.Poly) bool { return slices.ContainsFunc(p.Vars(), varies) })
	t.list, t.byName[s.Name] = append(t.list, s), s
	return s
}

// All returns the symbols, each after those that it uses.
func (t *Symbols) All() []*Symbol { return t.list }

// variable returns s as a polynomial.
func (t *Symbols) variable(s *Symbol) poly.Poly { return t.Ring([]*Symbol{s}).Var(s.Name) }

// Ring returns the ring of the unknowns followed by some symbols.
func (t *Symbols) Ring(list []*Symbol) *poly.Ring {
	if len(list) == 0 {
		return t.Unknowns
	}
	var names []string
	for _, s := range list {
		names = append(names, s.Name)
	}
	r, _ := poly.NewRing(names...) // add keeps the names distinct
	return t.Unknowns.Union(r)
}

// opaque returns the symbol for a node about which nothing exact is known but
// that equal arguments give equal values. The symbol's expression is built from
// those values, so it keeps no limit on its domain that cancelled out of them:
// another cell may share it.
func (t *Symbols) opaque(op expr.Op, args ...fraction) fraction {
	key := fmt.Sprint(op, args)
	if t.byKey[key] == nil {
		t.byKey[key] = t.add(t.exprOfCall(op, args), args)
	}
	return whole(t.variable(t.byKey[key]))
}

// exprOfCall returns pi, or a power or a function of arguments.
func (t *Symbols) exprOfCall(op expr.Op, args []fraction) expr.Expr {
	if op == expr.OpPi {
		return expr.Pi()
	}
	operands := make([]expr.Expr, len(args))
	for i, f := range args {
		operands[i] = t.exprOfFraction(f)
	}
	e, _ := expr.Apply(op, operands...) // they come from a node of that kind
	return e
}

// coefficient returns the symbol for an interval coefficient.
func (t *Symbols) coefficient(e expr.Expr) fraction {
	if t.ranges[e] == nil {
		t.ranges[e] = t.add(e, nil)
	}
	return whole(t.variable(t.ranges[e]))
}

// root returns the n-th root of f.
func (t *Symbols) root(f fraction, n int) poly.Poly {
	if f.isConstant() {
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

func (t *Symbols) addRoot(f fraction, n int) *Symbol {
	e := t.exprOfFraction(f)
	value := e.Sqrt()
	if n != 2 {
		value = e.Pow(expr.Const(big.NewRat(1, int64(n))))
	}
	s := t.add(value, []fraction{f})
	s.Algebraic = AllAlgebraic(s.uses)
	s.Definition = t.variable(s).Pow(n).Mul(f.den).Sub(f.num)
	return s
}

// surd returns the square root of a positive integer. By Kummer theory it lies
// in the field of the earlier ones exactly when it is a rational multiple of a
// product of them, so sqrt(6) is sqrt(2)*sqrt(3) and needs no symbol of its own.
func (t *Symbols) surd(n *big.Int) poly.Poly {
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
	s := t.addRoot(whole(t.Unknowns.Const(new(big.Rat).SetInt(n))), 2)
	s.independent = true
	for _, known := range t.surds {
		t.surds = append(t.surds, surd{square: new(big.Int).Mul(n, known.square), root: known.root.Mul(t.variable(s))})
	}
	return t.variable(s)
}

// Occurring returns the symbols that occur in the polynomials.
func (t *Symbols) Occurring(ps ...poly.Poly) []*Symbol {
	if len(t.list) == 0 {
		return nil
	}
	var found []*Symbol
	for _, p := range ps {
		for _, name := range p.Vars() {
			if s := t.byName[name]; s != nil {
				found = append(found, s)
			}
		}
	}
	return closure(found, func(*Symbol) []*Symbol { return nil })
}

// closure returns each of some symbols once, and then those that next leads to.
func closure(pending []*Symbol, next func(*Symbol) []*Symbol) (found []*Symbol) {
	seen := map[*Symbol]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		if s := pending[0]; !seen[s] {
			seen[s], found, pending = true, append(found, s), append(pending, next(s)...)
		}
	}
	return found
}

// Needed returns the symbols that occur in the polynomials or that those use.
func (t *Symbols) Needed(ps ...poly.Poly) []*Symbol {
	return closure(t.Occurring(ps...), func(s *Symbol) []*Symbol { return s.uses })
}

// UnknownsIn returns the unknowns that occur in the polynomials or in their symbols.
func (t *Symbols) UnknownsIn(ps ...poly.Poly) []string {
	var names []string
	for _, p := range ps {
		names = append(names, slices.DeleteFunc(p.Vars(), func(name string) bool { return t.byName[name] != nil })...)
	}
	for _, s := range t.Occurring(ps...) {
		names = append(names, expr.Vars(s.Expr)...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// HasIntervals reports whether some symbol is an interval coefficient.
func (t *Symbols) HasIntervals() bool { return len(t.ranges) > 0 }

// HasTolerances reports whether some interval coefficient is wide enough to show in float64.
func (t *Symbols) HasTolerances() bool {
	for e := range t.ranges {
		lo, hi := e.Bounds()
		a, _ := lo.Float64()
		if b, _ := hi.Float64(); a != b {
			return true
		}
	}
	return false
}

// AllAlgebraic reports whether each symbol is.
func AllAlgebraic(list []*Symbol) bool {
	return !slices.ContainsFunc(list, func(s *Symbol) bool { return !s.Algebraic })
}

// ExprOf returns p with the symbols written out.
func (t *Symbols) ExprOf(p poly.Poly) expr.Expr {
	return exprOf(p, func(name string) expr.Expr {
		if s := t.byName[name]; s != nil {
			return s.Expr
		}
		return expr.Var(name)
	})
}

func (t *Symbols) exprOfFraction(f fraction) expr.Expr {
	if f.isWhole() {
		return t.ExprOf(f.num)
	}
	return t.ExprOf(f.num).Div(t.ExprOf(f.den))
}
