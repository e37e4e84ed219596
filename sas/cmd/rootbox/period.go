package main

import (
	"math/big"

	"github.com/rootbox/rootbox/isolate/expr"
)

// A slope is what an expression gains when an unknown grows by 1, if that is the
// same everywhere: a rational times a power of pi. A constant is described alike.
type slope struct {
	factor *big.Rat
	pis    int
}

func (s slope) times(t slope) slope {
	return slope{new(big.Rat).Mul(s.factor, t.factor), s.pis + t.pis}
}

// A periodFinder follows one unknown through the nodes of a system.
type periodFinder struct {
	constants map[expr.Expr]slope // the nodes that are a rational times a power of pi
	slopes    map[expr.Expr]slope // those that are linear in the unknown, but for periodic terms
	frequency *slope              // pi over the least common period of the angles so far
}

// period returns a period of the system in an unknown as text, or "" if none is
// plain. It is if the unknown stands only in trigonometric functions, whose
// arguments are linear in it with slopes that have rational ratios.
func (r *review) period(name string) string {
	f := periodFinder{constants: map[expr.Expr]slope{}, slopes: map[expr.Expr]slope{}}
	for _, e := range r.nodes {
		if e.Op() == expr.OpVar && e.Name() == name {
			f.slopes[e] = slope{factor: big.NewRat(1, 1)}
		} else if !f.visit(e) {
			return ""
		}
	}
	for _, e := range r.constraints {
		if _, grows := f.slopes[e]; grows {
			return ""
		}
	}
	if f.frequency == nil || f.frequency.factor.Sign() == 0 {
		return ""
	}
	length := expr.Const(new(big.Rat).Inv(f.frequency.factor))
	switch f.frequency.pis {
	case 0:
		return length.Mul(expr.Pi()).String()
	case 1:
		return length.String()
	}
	return ""
}

// visit reports false if e depends on the unknown in a way that is not periodic or linear.
func (f *periodFinder) visit(e expr.Expr) bool {
	var growing []slope
	scale, scales := slope{factor: big.NewRat(1, 1)}, 0 // the product of the constant arguments, and their number
	args := e.Args()
	for i, arg := range args {
		if s, ok := f.slopes[arg]; ok {
			growing = append(growing, s)
		} else if c, ok := f.constants[arg]; ok && e.Op() == expr.OpDiv && i == 1 && c.factor.Sign() != 0 {
			scale, scales = scale.times(slope{new(big.Rat).Inv(c.factor), -c.pis}), scales+1
		} else if ok && (e.Op() != expr.OpDiv || i == 0 && !f.grows(args[1])) {
			scale, scales = scale.times(c), scales+1
		}
	}
	switch e.Op() {
	case expr.OpConst:
		f.constants[e] = slope{factor: e.Value()}
	case expr.OpPi:
		f.constants[e] = slope{big.NewRat(1, 1), 1}
	case expr.OpNeg:
		return f.scaled(e, growing, scale.times(slope{factor: big.NewRat(-1, 1)}), scales)
	case expr.OpProduct, expr.OpDiv:
		return f.scaled(e, growing, scale, scales)
	case expr.OpSum:
		return f.sum(e, growing)
	case expr.OpSin, expr.OpCos, expr.OpSec, expr.OpCsc:
		return growing == nil || f.addAngle(growing[0].times(slope{factor: big.NewRat(1, 2)}))
	case expr.OpTan, expr.OpCot:
		return growing == nil || f.addAngle(growing[0])
	}
	return growing == nil
}

func (f *periodFinder) grows(e expr.Expr) bool {
	_, ok := f.slopes[e]
	return ok
}

// scaled visits a product, of whose arguments the given number make up the scale.
func (f *periodFinder) scaled(e expr.Expr, growing []slope, scale slope, scales int) bool {
	const longest = 256 // bits of a slope
	others := len(e.Args()) - scales
	switch {
	case scale.factor.Num().BitLen()+scale.factor.Denom().BitLen() > longest:
	case others == 0:
		f.constants[e] = scale
	case others == 1 && len(growing) == 1:
		f.slopes[e] = growing[0].times(scale)
		return true
	}
	return growing == nil
}

func (f *periodFinder) sum(e expr.Expr, growing []slope) bool {
	if growing == nil {
		return true
	}
	total := slope{new(big.Rat), growing[0].pis}
	for _, s := range growing {
		if s.pis != total.pis {
			return false
		}
		total.factor.Add(total.factor, s.factor)
	}
	f.slopes[e] = total
	return true
}

// addAngle takes in a function whose period in the unknown is pi/s.
func (f *periodFinder) addAngle(s slope) bool {
	if f.frequency == nil {
		f.frequency = &slope{new(big.Rat), s.pis}
	}
	// The greatest common divisor of a/b and c/d is that of a*d and c*b, over b*d.
	x, y := f.frequency.factor, s.factor
	divisor := new(big.Int).GCD(nil, nil, new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(y.Num(), x.Denom()))
	f.frequency.factor = new(big.Rat).SetFrac(divisor, new(big.Int).Mul(x.Denom(), y.Denom()))
	return s.pis == f.frequency.pis
}
