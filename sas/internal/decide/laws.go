package decide

// This file lists what is known of the functions that no polynomial defines. It
// settles what intervals cannot: a claim that is tight at some point, or that ranges
// over the whole line.

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A law says of an expression that, wherever it is defined, it is zero if another
// one is, and positive if not.
type law struct{ gap, zeroAt string }

// In a law's zeroAt, these make the gap zero everywhere, or nowhere.
const always, never = "0", "1"

var pythagoras = law{"sin(u)^2 + cos(u)^2 - 1", always}

// lawsOfOne has the laws for a call with the argument u. They are identities, and
// signs of the remainders of Taylor's series, which follow from those of their derivatives.
var lawsOfOne = map[expr.Op][]law{
	expr.OpExp: {
		{"exp(u)", never},
		{"exp(u) - 1 - u", "u"},
		{"1 - (1 - u)*exp(u)", "u"},
		{"exp(u) - 1 - u - u^2/2 - u^3/6", "u"},
	},
	expr.OpLog: {
		{"u - 1 - log(u)", "u - 1"},
		{"u*log(u) - u + 1", "u - 1"},
		{"(u - 1)*((u + 1)*log(u) - 2*(u - 1))", "u - 1"},
	},
	expr.OpSin:   {pythagoras, {"u^2 - sin(u)^2", "u"}, {"u*(sin(u) - u + u^3/6)", "u"}},
	expr.OpCos:   {pythagoras, {"cos(u) - 1 + u^2/2", "u"}, {"1 - u^2/2 + u^4/24 - cos(u)", "u"}},
	expr.OpTan:   {{"tan(u)*cos(u) - sin(u)", always}},
	expr.OpCot:   {{"cot(u)*sin(u) - cos(u)", always}},
	expr.OpSec:   {{"sec(u)*cos(u) - 1", always}},
	expr.OpCsc:   {{"csc(u)*sin(u) - 1", always}},
	expr.OpSinh:  {{"2*sinh(u)*exp(u) - exp(u)^2 + 1", always}, {"u*(sinh(u) - u)", "u"}},
	expr.OpCosh:  {{"2*cosh(u)*exp(u) - exp(u)^2 - 1", always}, {"cosh(u) - 1 - u^2/2", "u"}},
	expr.OpTanh:  {{"tanh(u)*(exp(u)^2 + 1) - exp(u)^2 + 1", always}, {"u*(u - tanh(u))", "u"}},
	expr.OpAtan:  {{"u*(u - atan(u))", "u"}, {"u*((1 + u^2)*atan(u) - u)", "u"}, {"u*(atan(u) - u + u^3/3)", "u"}},
	expr.OpAsin:  {{"u*(asin(u) - u)", "u"}},
	expr.OpAsinh: {{"u*(u - asinh(u))", "u"}, {"u*asinh(u)", "u"}},
	expr.OpAtanh: {{"u*(atanh(u) - u)", "u"}},
	expr.OpSign:  {{"u*sign(u)", "u"}, {"sign(u)^3 - sign(u)", always}, {"sign(u)^2", "u"}},
}

// rising and falling give the law of a strictly monotone function.
func rising(f string) law  { return law{"(u - v)*(" + f + "(u) - " + f + "(v))", "u - v"} }
func falling(f string) law { return law{"(v - u)*(" + f + "(u) - " + f + "(v))", "u - v"} }

// lawsOfTwo has the law for two calls, with the arguments u and v.
var lawsOfTwo = map[expr.Op]law{
	expr.OpExp: rising("exp"), expr.OpLog: rising("log"), expr.OpLog2: rising("log2"), expr.OpLog10: rising("log10"),
	expr.OpAsin: rising("asin"), expr.OpAcos: falling("acos"), expr.OpAtan: rising("atan"),
	expr.OpAsinh: rising("asinh"), expr.OpAcosh: rising("acosh"), expr.OpAtanh: rising("atanh"),
	expr.OpErf: rising("erf"), expr.OpErfc: falling("erfc"),
	expr.OpSin: {"(u - v)^2 - (sin(u) - sin(v))^2", "u - v"},
	expr.OpCos: {"(u - v)^2 - (cos(u) - cos(v))^2", "u - v"},
}

// maxPaired is how many calls of one function are compared with each other. The
// pairs grow as its square, and each is one more polynomial for the engine.
const maxPaired = 4

// at returns the two expressions of a law at some arguments.
func (l law) at(arguments map[string]expr.Expr) (gap, zeroAt expr.Expr) {
	gap, _ = expr.Parse(l.gap) // a test reads every law
	zeroAt, _ = expr.Parse(l.zeroAt)
	both := expr.Substitute(arguments, gap, zeroAt)
	return both[0], both[1]
}

// impossibilities returns conjunctions that hold nowhere: the ways to break a law
// of one of the symbols, or of a function that such a law calls.
func impossibilities(ctx context.Context, symbols []*pieces.Symbol) ([][]pieces.Constraint, error) {
	const costPerNode = 1000 // to substitute in it, visit it and print it
	var (
		found [][]pieces.Constraint
		calls []expr.Expr
	)
	listed, meter := map[expr.Expr]bool{}, work.NewMeter(ctx)
	for _, symbol := range symbols {
		calls, listed[symbol.Expr] = append(calls, symbol.Expr), true
	}
	add := func(l law, arguments map[string]expr.Expr) {
		gap, zeroAt := l.at(arguments)
		found = append(found,
			[]pieces.Constraint{{Expr: zeroAt, Relation: pieces.Equal}, {Expr: gap, Relation: pieces.NotEqual}},
			[]pieces.Constraint{{Expr: zeroAt, Relation: pieces.NotEqual}, {Expr: gap.Neg(), Relation: pieces.GreaterEqual}})
		for e := range expr.Nodes(gap) {
			if meter.Spend(costPerNode) == nil && !listed[e] {
				calls, listed[e] = append(calls, e), true
			}
		}
	}
	earlier, seen := map[expr.Op][]expr.Expr{}, map[string]bool{}
	for i := 0; i < len(calls) && ctx.Err() == nil; i++ {
		op := calls[i].Op()
		ofTwo, isPaired := lawsOfTwo[op]
		if !isPaired && lawsOfOne[op] == nil || seen[calls[i].String()] {
			continue
		}
		seen[calls[i].String()] = true
		u := calls[i].Args()[0]
		for _, l := range lawsOfOne[op] {
			add(l, map[string]expr.Expr{"u": u})
		}
		if isPaired && len(earlier[op]) < maxPaired {
			for _, v := range earlier[op] {
				add(ofTwo, map[string]expr.Expr{"u": u, "v": v})
			}
			earlier[op] = append(earlier[op], u)
		}
	}
	return found, meter.Flush()
}
