package expr

// Derivative returns the derivative of e by the unknown of that name. It is
// valid wherever e is [Smooth], and may be defined at other points as well. Its
// size is linear in that of e, with which it shares subexpressions.
func (e Expr) Derivative(name string) Expr {
	if e.isBad() {
		return notFinite()
	}
	d := map[Expr]Expr{} // a missing entry is 0
	for n := range Nodes(e) {
		varies := false
		for _, a := range n.args() {
			varies = varies || !d[a].is(0)
		}
		if varies {
			d[n] = chainRule(n, d)
		} else if n.Op() == OpVar && n.Name() == name {
			d[n] = Int(1)
		}
	}
	return d[e]
}

// times is a product in which 0 absorbs the other factor, domain and all.
func times(a, b Expr) Expr {
	if a.is(0) || b.is(0) {
		return Expr{}
	}
	return a.Mul(b)
}

func chainRule(e Expr, d map[Expr]Expr) Expr {
	args := e.args()
	a, da := args[0], d[args[0]]
	switch e.Op() {
	case OpSum:
		terms := make([]Expr, len(args))
		for i, term := range args {
			terms[i] = d[term]
		}
		return Sum(terms...)
	case OpProduct:
		for _, b := range args[1:] {
			a, da = a.Mul(b), times(da, b).Add(times(a, d[b]))
		}
		return da
	case OpNeg:
		return da.Neg()
	case OpDiv:
		return da.Sub(times(e, d[args[1]])).Div(args[1])
	case OpPow:
		b := args[1]
		return times(times(b, a.Pow(b.Sub(Int(1)))), da).Add(times(e.Mul(a.Log()), d[b]))
	case OpMin, OpMax: // (a + b -+ |a - b|)/2
		b, db := args[1], d[args[1]]
		gap := times(a.Sub(b).Sign(), da.Sub(db))
		if e.Op() == OpMin {
			gap = gap.Neg()
		}
		return Sum(da, db, gap).Div(Int(2))
	case OpAtan2:
		b, db := args[1], d[args[1]]
		return times(b, da).Sub(times(a, db)).Div(square(a).Add(square(b)))
	default:
		return unaryRule(e, a, da)
	}
}

func square(x Expr) Expr { return x.Pow(Int(2)) }

// unaryRule returns the derivative of e, which is a function of a alone.
func unaryRule(e, a, da Expr) Expr {
	switch e.Op() {
	case OpSqrt:
		return da.Div(Int(2).Mul(e))
	case OpCbrt:
		return da.Div(Int(3).Mul(square(e)))
	case OpExp:
		return e.Mul(da)
	case OpLog:
		return da.Div(a)
	case OpLog10:
		return da.Div(a.Mul(Int(10).Log()))
	case OpLog2:
		return da.Div(a.Mul(Int(2).Log()))
	case OpSin:
		return a.Cos().Mul(da)
	case OpCos:
		return a.Sin().Mul(da).Neg()
	case OpTan:
		return Int(1).Add(square(e)).Mul(da)
	case OpCot:
		return Int(1).Add(square(e)).Mul(da).Neg()
	case OpSec:
		return Product(e, a.Tan(), da)
	case OpCsc:
		return Product(e, a.Cot(), da).Neg()
	case OpAsin:
		return da.Div(Int(1).Sub(square(a)).Sqrt())
	case OpAcos:
		return da.Div(Int(1).Sub(square(a)).Sqrt()).Neg()
	case OpAtan:
		return da.Div(Int(1).Add(square(a)))
	case OpSinh:
		return a.Cosh().Mul(da)
	case OpCosh:
		return a.Sinh().Mul(da)
	case OpTanh:
		return da.Div(square(a.Cosh()))
	case OpAsinh:
		return da.Div(square(a).Add(Int(1)).Sqrt())
	case OpAcosh:
		return da.Div(square(a).Sub(Int(1)).Sqrt())
	case OpAtanh:
		return da.Div(Int(1).Sub(square(a)))
	case OpErf:
		return Product(Int(2).Div(Pi().Sqrt()), square(a).Neg().Exp(), da)
	case OpErfc:
		return Product(Int(-2).Div(Pi().Sqrt()), square(a).Neg().Exp(), da)
	case OpAbs:
		return a.Sign().Mul(da)
	default: // OpSign
		return Expr{}
	}
}
