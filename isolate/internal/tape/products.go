package tape

import (
	"fmt"
	"math/big"
	"slices"
)

// This file multiplies forms. A product of atoms is one atom, the same in any order. It
// has at most one exponential, and no square of a square root. Roots and logarithms of
// rationals are written in those of primes. So exp(-1) is 1/exp(1), and sqrt(8) is 2*sqrt(2).

// A power is a factor of a product. Its atom is no product.
type power struct{ atom, exponent int }

// A product beyond these sizes is an atom of its own.
const maxFactors, maxExponent = 8, 64

var unitForm = ratForm(big.NewRat(1, 1))

func atomForm(k int) form { return monomialForm(big.NewRat(1, 1), 0, k) }

// call returns a function of one argument, which must be defined.
func (g *algebra) call(op Op, a form) form { return g.apply(Instr{Op: op}, a, a) }

// times is mul within the limits on the size of a form.
func (g *algebra) times(a, b form) form { return g.apply(Instr{Op: Mul}, a, b) }

// raised returns a^k. It needs a != 0 if k < 0.
func (g *algebra) raised(a form, k int) form {
	if k < 0 {
		return g.raised(g.apply(Instr{Op: Div}, unitForm, a), -k)
	}
	return g.apply(Instr{Op: Pown, K: int32(k)}, a, nil)
}

// factorsOf returns the powers whose product is an atom to an exponent.
func (g *algebra) factorsOf(k, exponent int) []power {
	factors := slices.Clone(g.atoms[k].factors)
	if factors == nil && k != 0 {
		factors = []power{{k, 1}}
	}
	for i := range factors {
		factors[i].exponent *= exponent
	}
	return factors
}

func (g *algebra) mul(a, b form) form {
	var f form
	for _, x := range a {
		for _, y := range b {
			atoms := atomForm(x.atom + y.atom)
			if x.atom != 0 && y.atom != 0 {
				atoms = g.product(append(g.factorsOf(x.atom, 1), g.factorsOf(y.atom, 1)...))
			}
			for _, m := range atoms {
				coef := new(big.Rat).Mul(x.coef, y.coef)
				f = append(f, monomial{coef.Mul(coef, m.coef), x.pi + y.pi + m.pi, m.atom})
			}
		}
	}
	return collect(f)
}

// inverse returns 1/m, for a monomial whose value is not zero.
func (g *algebra) inverse(m monomial) form {
	return g.mul(monomialForm(new(big.Rat).Inv(m.coef), -m.pi, 0), g.product(g.factorsOf(m.atom, -1)))
}

// product multiplies powers. It changes the slice.
func (g *algebra) product(powers []power) form {
	slices.SortFunc(powers, func(p, q power) int { return p.atom - q.atom })
	for i := len(powers) - 1; i > 0; i-- {
		if powers[i-1].atom == powers[i].atom {
			powers[i-1].exponent, powers[i].exponent = powers[i-1].exponent+powers[i].exponent, 0
		}
	}
	powers = slices.DeleteFunc(powers, func(p power) bool { return p.exponent == 0 })
	if len(powers) > maxFactors || slices.ContainsFunc(powers, func(p power) bool { return max(p.exponent, -p.exponent) > maxExponent }) {
		return g.productAtom(powers, atom{op: Mul})
	}
	isExp := func(p power) bool { return g.atoms[p.atom].op == Exp }
	for i, p := range powers {
		var rewritten form // some factors, which are taken out of powers
		switch a := g.atoms[p.atom]; {
		case a.op == Sqrt && (p.exponent >= 2 || p.exponent < 0 && a.arg.rat() != nil):
			rewritten, powers[i].exponent = g.raised(a.arg, p.exponent>>1), p.exponent&1
		case a.op == Exp && (p.exponent != 1 || slices.ContainsFunc(powers[i+1:], isExp)):
			var sum form
			for j, q := range powers {
				if isExp(q) {
					sum = g.apply(Instr{Op: Add}, sum, g.times(g.atoms[q.atom].arg, ratForm(big.NewRat(int64(q.exponent), 1))))
					powers[j].exponent = 0
				}
			}
			rewritten = g.call(Exp, sum)
		default:
			continue
		}
		return g.times(rewritten, g.product(powers))
	}
	switch {
	case len(powers) == 0:
		return unitForm
	case len(powers) == 1 && powers[0].exponent == 1:
		return atomForm(powers[0].atom)
	}
	return g.productAtom(powers, atom{op: Mul, factors: powers})
}

// productAtom returns the atom for some powers, which is a if it is new.
func (g *algebra) productAtom(powers []power, a atom) form {
	name := fmt.Sprint(powers)
	if _, known := g.names[name]; !known {
		g.names[name] = g.fresh(a)[0].atom
	}
	return atomForm(g.names[name])
}

// A primePower is a factor of a rational. Its base is a prime unless it is large.
type primePower struct {
	base     form
	exponent int
}

// primePowers factors a positive rational by the small primes.
func primePowers(r *big.Rat) (factors []primePower) {
	const largestDivisor, maxBits = 100, 256
	for i, part := range []*big.Int{r.Num(), r.Denom()} {
		n, sign := new(big.Int).Set(part), 1-2*i
		var quotient, remainder big.Int
		for d := int64(2); d <= largestDivisor && n.BitLen() > 1 && n.BitLen() <= maxBits; d++ {
			count, divisor := 0, big.NewInt(d)
			for quotient.QuoRem(n, divisor, &remainder); remainder.Sign() == 0; quotient.QuoRem(n, divisor, &remainder) {
				n.Set(&quotient)
				count++
			}
			if count > 0 {
				factors = append(factors, primePower{ratForm(big.NewRat(d, 1)), sign * count})
			}
		}
		if n.BitLen() > 1 {
			factors = append(factors, primePower{ratForm(new(big.Rat).SetInt(n)), sign})
		}
	}
	return factors
}

// isPlainlyPositive reports whether a form is one positive monomial in pi, exponentials
// and square roots of rationals.
func (g *algebra) isPlainlyPositive(a form) bool {
	return len(a) == 1 && a[0].coef.Sign() > 0 && !slices.ContainsFunc(g.factorsOf(a[0].atom, 1), func(p power) bool {
		factor := g.atoms[p.atom]
		return factor.op != Exp && (factor.op != Sqrt || factor.arg.rat() == nil)
	})
}

func (g *algebra) sqrt(a form) (form, bool) {
	r := a.rat()
	if root, ok := g.rationalPower(r, big.NewRat(1, 2)); ok || r != nil && r.Sign() < 0 {
		return root, ok
	}
	if r == nil {
		if !g.isPlainlyPositive(a) || a.String() == timesPi(1, 1).String() {
			return nil, false
		}
		return g.call(Exp, g.times(g.call(Log, a), ratForm(big.NewRat(1, 2)))), true
	}
	root := unitForm
	for _, f := range primePowers(r) {
		root = g.times(root, g.product([]power{{g.named(Sqrt, f.base, f.base)[0].atom, f.exponent}}))
	}
	return root, true
}

func (g *algebra) log(a form) (form, bool) {
	if !g.isPlainlyPositive(a) {
		return nil, false
	}
	var sum form
	add := func(log form, num, den int) {
		sum = g.apply(Instr{Op: Add}, sum, g.times(log, ratForm(big.NewRat(int64(num), int64(den)))))
	}
	for _, f := range append(primePowers(a[0].coef), primePower{timesPi(1, 1), a[0].pi}) {
		add(g.named(Log, f.base, f.base), f.exponent, 1)
	}
	for _, p := range g.factorsOf(a[0].atom, 1) {
		if factor := g.atoms[p.atom]; factor.op == Exp {
			add(factor.arg, p.exponent, 1)
		} else {
			add(g.call(Log, factor.arg), p.exponent, 2)
		}
	}
	return sum, true
}

// exp takes the multiples of half a logarithm out of a, as powers of square roots.
func (g *algebra) exp(a form) form {
	var rest form
	powers := unitForm
	for _, m := range a {
		if log := g.atoms[m.atom]; log.op == Log && m.pi == 0 {
			halves := new(big.Int).Lsh(m.coef.Num(), 1)
			halves.Div(halves, m.coef.Denom())
			if halves.CmpAbs(big.NewInt(2*maxExponent)) <= 0 {
				k := int(halves.Int64())
				powers = g.times(powers, g.raised(log.arg, k>>1))
				if k&1 == 1 {
					powers = g.times(powers, g.call(Sqrt, log.arg))
				}
				m.coef = new(big.Rat).Sub(m.coef, big.NewRat(int64(k), 2))
			}
		}
		rest = append(rest, m)
	}
	rest = collect(rest)
	if len(rest) == 0 {
		return powers
	}
	return g.times(powers, g.named(Exp, rest, rest))
}
