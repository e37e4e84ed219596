package expr

// Derivative returns the derivative of e by the unknown of that name. It is
// valid wherever e is [Smooth], and may be defined at other points as well. Its
// size is linear in that of e, with which it shares subexpressions.
func (e Expr) Derivative(name string) Expr {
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
	square := func(x Expr) Expr { return x.Pow(Int(2)) }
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
	case OpSqrt:
		return da.Div(Int(2).Mul(e))
	case OpExp:
		return e.Mul(da)
	case OpLog:
		return da.Div(a)
	case OpSin:
		return a.Cos().Mul(da)
	case OpCos:
		return a.Sin().Mul(da).Neg()
	case OpTan:
		return Int(1).Add(square(e)).Mul(da)
	case OpAtan:
		return da.Div(Int(1).Add(square(a)))
	case OpSinh:
		return a.Cosh().Mul(da)
	case OpCosh:
		return a.Sinh().Mul(da)
	default:
		return da.Div(square(a.Cosh()))
	}
}
