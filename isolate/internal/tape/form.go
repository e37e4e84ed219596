package tape

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A form is an exact real number: a sum of monomials that are sorted, distinct
// and not zero. Equal forms are equal numbers; the converse need not hold.
type form []monomial

// A monomial is coef * pi^pi * atom. Its coefficient is never changed.
type monomial struct {
	coef *big.Rat
	pi   int
	atom int // a number that is only known by name; 0 is the number 1
}

// A result beyond these sizes becomes an atom.
const (
	maxMonomials = 16
	maxFormBits  = 1 << 15
	maxPiPower   = 1 << 10
)

func monomialForm(coef *big.Rat, pi, atom int) form {
	if coef.Sign() == 0 {
		return nil
	}
	return form{{coef, pi, atom}}
}

func ratForm(r *big.Rat) form { return monomialForm(r, 0, 0) }

// timesPi returns r if f is r * pi^power, and otherwise nil.
func (f form) timesPi(power int) *big.Rat {
	switch {
	case len(f) == 0:
		return new(big.Rat)
	case len(f) == 1 && f[0].pi == power && f[0].atom == 0:
		return f[0].coef
	}
	return nil
}

func (f form) rat() *big.Rat { return f.timesPi(0) }

func (f form) isInt(n int64) bool {
	r := f.rat()
	return r != nil && r.Cmp(big.NewRat(n, 1)) == 0
}

func (f form) neg() form {
	g := slices.Clone(f)
	for i := range g {
		g[i].coef = new(big.Rat).Neg(g[i].coef)
	}
	return g
}

func (f form) String() string {
	var s strings.Builder
	for _, m := range f {
		fmt.Fprintf(&s, "%x/%x,%d,%d;", m.coef.Num(), m.coef.Denom(), m.pi, m.atom)
	}
	return s.String()
}

func ratBits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

func (f form) small() bool {
	return len(f) <= maxMonomials && !slices.ContainsFunc(f, func(m monomial) bool {
		return ratBits(m.coef) > maxFormBits || max(m.pi, -m.pi) > maxPiPower
	})
}

// collect sorts and merges monomials in place.
func collect(f form) form {
	order := func(a, b monomial) int { return cmp.Or(a.atom-b.atom, a.pi-b.pi) }
	slices.SortFunc(f, order)
	g := f[:0]
	for _, m := range f {
		if last := len(g) - 1; last >= 0 && order(g[last], m) == 0 {
			g[last].coef = new(big.Rat).Add(g[last].coef, m.coef)
		} else {
			g = append(g, m)
		}
	}
	return slices.DeleteFunc(g, func(m monomial) bool { return m.coef.Sign() == 0 })
}

// An algebra computes with forms. A result that it cannot express is an atom,
// the same one for the same operation on equal forms. Every identity it uses
// holds wherever the operands and the result are defined, which is for the
// caller to establish.
type algebra struct {
	names map[string]int
	atoms []atom // atoms[0] is the number 1
}

type atom struct {
	op      Op
	arg     form
	factors []power // of a product: see products.go
}

func newAlgebra() *algebra { return &algebra{names: map[string]int{}, atoms: []atom{{}}} }

func (g *algebra) fresh(a atom) form {
	g.atoms = append(g.atoms, a)
	return atomForm(len(g.atoms) - 1)
}

func (g *algebra) named(op Op, a, b form) form {
	name := fmt.Sprint(op, "|", a, "|", b)
	if k, ok := g.names[name]; ok {
		return atomForm(k)
	}
	g.names[name] = len(g.atoms)
	return g.fresh(atom{op: op, arg: a})
}

// argument returns x if f is op(x).
func (g *algebra) argument(f form, op Op) (form, bool) {
	if len(f) != 1 || f[0].pi != 0 || f[0].coef.Cmp(big.NewRat(1, 1)) != 0 {
		return nil, false
	}
	a := g.atoms[f[0].atom]
	return a.arg, a.op == op
}

// apply returns the result of an instruction that has operands.
func (g *algebra) apply(in Instr, a, b form) form {
	if in.Op == Pown {
		b = ratForm(big.NewRat(int64(in.K), 1))
	}
	if f, ok := g.simplify(in, a, b); ok && f.small() {
		return f
	}
	return g.named(in.Op, a, b)
}

func (g *algebra) simplify(in Instr, a, b form) (form, bool) {
	switch in.Op {
	case Neg:
		return a.neg(), true
	case Add:
		return collect(slices.Concat(a, b)), true
	case Sub:
		return collect(slices.Concat(a, b.neg())), true
	case Mul:
		return g.mul(a, b), true
	case Div:
		if len(b) == 1 {
			return g.mul(a, g.inverse(b[0])), true
		}
		if a.String() == b.String() {
			return unitForm, true
		}
		return g.mul(a, g.named(Div, unitForm, b)), true
	case Pown:
		return g.pown(a, int64(in.K))
	case Pow:
		if len(a) == 0 || a.isInt(1) {
			return a, true
		}
		return g.rationalPower(a.rat(), b.rat())
	case Sqrt:
		return g.sqrt(a)
	default:
		return g.special(in.Op, a)
	}
}

func (g *algebra) pown(a form, k int64) (form, bool) {
	f := unitForm
	for ; k > 0; k >>= 1 {
		if !a.small() || !f.small() {
			return nil, false
		}
		if k&1 == 1 {
			f = g.mul(f, a)
		}
		if k > 1 {
			a = g.mul(a, a)
		}
	}
	return f, true
}

// rationalPower returns base^exponent if all three are rational.
func (g *algebra) rationalPower(base, exponent *big.Rat) (form, bool) {
	if base == nil || exponent == nil || base.Sign() < 0 || exponent.Num().BitLen() > 30 || exponent.Denom().BitLen() > 8 {
		return nil, false
	}
	if base.Sign() == 0 {
		return nil, true
	}
	num, den := exactRoot(base.Num(), exponent.Denom()), exactRoot(base.Denom(), exponent.Denom())
	if num == nil || den == nil {
		return nil, false
	}
	k := exponent.Num().Int64()
	if k < 0 {
		num, den, k = den, num, -k
	}
	return g.pown(ratForm(new(big.Rat).SetFrac(num, den)), k)
}

// exactRoot returns the k-th root of n > 0 if it is an integer, or else nil.
func exactRoot(n, k *big.Int) *big.Int {
	// From above, Newton's iteration falls until it meets the root's floor.
	less := big.NewInt(k.Int64() - 1)
	x := new(big.Int).Lsh(big.NewInt(1), uint(int64(n.BitLen())/k.Int64()+1))
	for {
		y := new(big.Int).Exp(x, less, nil)
		y.Quo(n, y).Add(y, new(big.Int).Mul(less, x)).Quo(y, k)
		if y.Cmp(x) >= 0 {
			break
		}
		x = y
	}
	if new(big.Int).Exp(x, k, nil).Cmp(n) != 0 {
		return nil
	}
	return x
}
