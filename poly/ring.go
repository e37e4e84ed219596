package poly

import (
	"iter"
	"math/big"
	"slices"
	"strconv"
)

// A Ring is an ordered list of variables. It is immutable. A nil *Ring has no
// variables.
type Ring struct {
	vars  []string
	index map[string]int // nil where a scan of vars is faster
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

func newRing(vars []string) *Ring {
	r := &Ring{vars: vars}
	if len(vars) > maxScannedVars {
		r.index = make(map[string]int, len(vars))
		for i, name := range vars {
			r.index[name] = i
		}
	}
	return r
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

// Index returns the position of a variable, or -1 if the ring lacks it.
func (r *Ring) Index(name string) int {
	if r == nil || r.index == nil {
		return slices.Index(r.names(), name)
	}
	if i, ok := r.index[name]; ok {
		return i
	}
	return -1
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
	return newRing(vars)
}

func (r *Ring) failed(err error) Poly { return Poly{ring: r, err: err} }

// Var returns a variable as a polynomial.
func (r *Ring) Var(name string) Poly {
	i := r.Index(name)
	if i < 0 {
		return r.failed(&VariableError{Name: name, Reason: "is not in the ring"})
	}
	p := r.Int(1)
	p.exps[i] = 1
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

// fraction returns num/den, which is in lowest terms, and keeps both.
func (r *Ring) fraction(num, den *big.Int) Poly {
	if num.Sign() == 0 {
		return Poly{ring: r}
	}
	return Poly{ring: r, exps: make([]uint32, r.Len()), coef: []*big.Int{num}, den: den}
}

// Add returns p+q. With Const and Mul it makes a ring an [Arithmetic], so that
// [Eval] substitutes polynomials for all variables at once.
func (r *Ring) Add(p, q Poly) Poly { return r.Import(p.Add(q)) }

// Mul returns p*q.
func (r *Ring) Mul(p, q Poly) Poly { return r.Import(p.Mul(q)) }

// FromTerms returns the sum of the terms, each given by one exponent for each
// variable and a coefficient. They may come in any order and repeat.
func (r *Ring) FromTerms(terms iter.Seq2[[]int, *big.Rat]) Poly {
	var (
		exps       []uint32
		nums, dens []*big.Int
	)
	for e, c := range terms {
		if len(e) != r.Len() {
			return r.failed(&LengthError{Got: len(e), Want: r.Len()})
		}
		if c == nil {
			continue
		}
		for _, k := range e {
			if k < 0 || k > MaxExponent {
				return r.failed(&ExponentError{Exponent: int64(k)})
			}
			exps = append(exps, uint32(k))
		}
		var den *big.Int
		if !c.IsInt() {
			den = new(big.Int).Set(c.Denom())
		}
		nums, dens = append(nums, new(big.Int).Set(c.Num())), append(dens, den)
	}
	var common *big.Int
	for _, den := range dens {
		common = lcm(common, den)
	}
	for i, den := range dens {
		nums[i] = times(nums[i], cofactor(common, den))
	}
	return r.checked(exps, nums, common)
}

// FromIntTerms is FromTerms for integer coefficients: term i has the
// coefficient coeffs[i] and the exponents exps[i*n:(i+1)*n], for n variables.
func (r *Ring) FromIntTerms(exps []uint32, coeffs []*big.Int) Poly {
	if len(exps) != len(coeffs)*r.Len() {
		return r.failed(&LengthError{Got: len(exps), Want: len(coeffs) * r.Len()})
	}
	return r.checked(slices.Clone(exps), cloneInts(coeffs), nil)
}

// checked is collect for terms whose degrees may be out of range.
func (r *Ring) checked(exps []uint32, coef []*big.Int, den *big.Int) Poly {
	if d := (Poly{ring: r, exps: exps, coef: coef}).totalDegree(); d > MaxExponent {
		return r.failed(&ExponentError{Exponent: d})
	}
	return r.collect(exps, coef, den)
}

// Import returns p as a member of r, which must have every variable that occurs
// in p.
func (r *Ring) Import(p Poly) Poly {
	if p.err != nil || r.same(p.ring) {
		p.ring = r
		return p
	}
	n, m := r.Len(), p.ring.Len()
	exps := make([]uint32, n*len(p.coef))
	for j, name := range p.ring.names() {
		to := r.Index(name)
		for i := range p.coef {
			e := p.exps[i*m+j]
			if e == 0 {
				continue
			}
			if to < 0 {
				return r.failed(&VariableError{Name: name, Reason: "is not in the ring"})
			}
			exps[i*n+to] = e
		}
	}
	return r.collect(exps, p.coef, p.den)
}

// Align returns the union of the polynomials' rings and the polynomials as
// members of it, or the first of their errors.
func Align(ps ...Poly) (*Ring, []Poly, error) {
	var r *Ring
	if len(ps) > 0 {
		r = ps[0].ring
	}
	var others []*Ring
	for _, p := range ps {
		if p.ring != r {
			others = append(others, p.ring)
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
