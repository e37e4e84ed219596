package poly

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootbox/rootbox/internal/finite"
)

// A Ring is an ordered list of variables. It is immutable. A nil *Ring has no
// variables.
type Ring struct {
	vars []string
	// base is nil, or a ring that vars starts with and that has no base. Many rings can
	// so share the index of their first variables.
	base  *Ring
	index map[string]int // of the variables after those of base; nil where a scan is faster
}

const maxScannedVars = 8

// NewRing returns the ring of the given variables, which must be distinct and
// not empty.
func NewRing(vars ...string) (*Ring, error) {
	r := newRing(slices.Clone(vars))
	for i, name := range vars {
		if name == "" {
			return nil, &VariableError{Name: name, Reason: "has no name"}
		}
		if r.Index(name) != i {
			return nil, &VariableError{Name: name, Reason: "is listed twice"}
		}
	}
	return r, nil
}

func newRing(vars []string) *Ring { return (*Ring)(nil).extended(vars) }

// extended returns the ring of vars, which start with those of r.
func (r *Ring) extended(vars []string) *Ring {
	s := &Ring{vars: vars}
	if r.Len() > maxScannedVars {
		s.base = cmp.Or(r.base, r)
	}
	if first := s.base.Len(); len(vars)-first > maxScannedVars {
		s.index = make(map[string]int, len(vars)-first)
		for i, name := range vars[first:] {
			s.index[name] = first + i
		}
	}
	return s
}

func (r *Ring) names() []string {
	if r == nil {
		return nil
	}
	return r.vars
}

// Vars returns the variables in order.
func (r *Ring) Vars() []string { return slices.Clone(r.names()) }

// Len returns the number of variables.
func (r *Ring) Len() int { return len(r.names()) }

// Name returns the variable at a position, or "" if the ring has none there.
func (r *Ring) Name(position int) string {
	if position < 0 || position >= r.Len() {
		return ""
	}
	return r.vars[position]
}

// Index returns the position of a variable, or -1 if the ring lacks it.
func (r *Ring) Index(name string) int {
	if r == nil {
		return -1
	}
	if i, ok := r.index[name]; ok {
		return i
	}
	if first := r.base.Len(); r.index == nil {
		if i := slices.Index(r.vars[first:], name); i >= 0 {
			return first + i
		}
	}
	return r.base.Index(name)
}

// Fresh returns a name that is not in the ring: prefix, followed by a number if
// it needs one.
func (r *Ring) Fresh(prefix string) string {
	name := prefix
	for i := 1; r.Index(name) >= 0; i++ {
		name = prefix + strconv.Itoa(i)
	}
	return name
}

func (r *Ring) same(s *Ring) bool { return r == s || slices.Equal(r.names(), s.names()) }

// Union returns the ring of r's variables followed by those that only the others
// have.
func (r *Ring) Union(others ...*Ring) *Ring {
	vars := slices.Clip(r.names())
	added := make(map[string]bool)
	for _, s := range others {
		if r.same(s) {
			continue
		}
		for _, name := range s.names() {
			if r.Index(name) < 0 && !added[name] {
				vars, added[name] = append(vars, name), true
			}
		}
	}
	if len(vars) == r.Len() {
		return r
	}
	if i := slices.IndexFunc(others, func(s *Ring) bool { return slices.Equal(vars, s.names()) }); i >= 0 {
		return others[i]
	}
	return r.extended(vars)
}

func (r *Ring) failed(err error) Poly { return Poly{ring: r, err: err} }

// Var returns a variable as a polynomial.
func (r *Ring) Var(name string) Poly {
	i := r.Index(name)
	if i < 0 {
		return r.failed(&VariableError{Name: name, Reason: "is not in the ring"})
	}
	p := r.Int(1)
	p.monos[0] = monomial{newVarPower(i, 1)}
	return p
}

// Int returns the constant n.
func (r *Ring) Int(n int64) Poly { return r.fraction(big.NewInt(n), nil) }

// Const returns the constant c. A nil c is zero.
func (r *Ring) Const(c *big.Rat) Poly {
	switch {
	case c == nil:
		return Poly{ring: r}
	case c.IsInt():
		return r.fraction(new(big.Int).Set(c.Num()), nil)
	}
	return r.fraction(new(big.Int).Set(c.Num()), new(big.Int).Set(c.Denom()))
}

// Float returns the constant that x equals exactly, so 0.1 is not 1/10. If x is NaN
// or infinite, the result has the error [ErrNotFinite].
func (r *Ring) Float(x float64) Poly {
	c, err := finite.Rat(x)
	if err != nil {
		return r.failed(err)
	}
	return r.Const(c)
}

// fraction returns num/den, which is in lowest terms, and keeps both.
func (r *Ring) fraction(num, den *big.Int) Poly {
	if num.Sign() == 0 {
		return Poly{ring: r}
	}
	return Poly{ring: r, monos: make([]monomial, 1), coef: []*big.Int{num}, den: den}
}

// Add returns p+q. With Const and Mul it makes a ring an [Arithmetic], so that
// [Eval] substitutes polynomials for all variables at once.
func (r *Ring) Add(p, q Poly) Poly { return r.Import(p.Add(q)) }

// Mul returns p*q.
func (r *Ring) Mul(p, q Poly) Poly { return r.Import(p.Mul(q)) }

// Import returns p as a member of r, which must have every variable that occurs
// in p.
func (r *Ring) Import(p Poly) Poly {
	if p.err != nil || r.same(p.ring) {
		p.ring = r
		return p
	}
	used := support(p)
	positions := make([]int, len(used))
	for k, j := range used {
		positions[k] = r.Index(p.ring.vars[j])
		if positions[k] < 0 {
			return r.failed(&VariableError{Name: p.ring.vars[j], Reason: "is not in the ring"})
		}
	}
	p.ring = r
	if slices.Equal(used, positions) {
		return p
	}
	inOrder := slices.IsSorted(positions)
	p = p.mapMonomials(func(store *arena, m monomial) monomial {
		moved := store.room(len(m))
		for _, w := range m {
			k, _ := slices.BinarySearch(used, w.variable())
			moved = moved.appendPower(positions[k], w.exponent())
		}
		if inOrder {
			return moved
		}
		return moved.ordered()
	})
	if inOrder {
		return p
	}
	return r.collect(p.monos, p.coef, p.den)
}

// Align returns the union of the polynomials' rings and the polynomials as
// members of it, or the first of their errors.
func Align(ps ...Poly) (*Ring, []Poly, error) {
	var r *Ring
	if len(ps) > 0 {
		r = ps[0].ring
	}
	var others []*Ring
	seen := map[*Ring]bool{r: true}
	for _, p := range ps {
		if p.ring != r && !seen[p.ring] {
			others, seen[p.ring] = append(others, p.ring), true
		}
	}
	r = r.Union(others...)
	aligned := make([]Poly, len(ps))
	for i, p := range ps {
		aligned[i] = r.Import(p)
	}
	return r, aligned, firstErr(ps...)
}

// align returns p and q as members of one ring.
func align(p, q Poly) (Poly, Poly) {
	if p.ring == q.ring {
		return p, q
	}
	r := p.ring.Union(q.ring)
	return r.Import(p), r.Import(q)
}
