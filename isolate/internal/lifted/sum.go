package lifted

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"slices"
)

// A sum is an exact linear combination of atoms. Its terms are sorted by atom,
// distinct and not zero. Neither a sum nor a coefficient is ever changed.
type sum []term

type term struct {
	atom int32
	coef *big.Rat
}

// unit is the atom that stands for the number 1.
const unit = -1

var one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)

// termPrice is the work of a rational operation on a term.
const termPrice = 250

func single(atom int32) sum { return sum{{atom, one}} }

func times(a, b *big.Rat) *big.Rat {
	switch {
	case a == one:
		return b
	case b == one:
		return a
	case a == minusOne && b == minusOne:
		return one
	}
	return new(big.Rat).Mul(a, b)
}

func (s sum) scaled(c *big.Rat) sum {
	t := make(sum, len(s))
	for i, x := range s {
		t[i] = term{x.atom, times(c, x.coef)}
	}
	return t
}

// collect makes a sum of any terms, in place.
func collect(terms []term) sum {
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.atom, b.atom) })
	s := terms[:0]
	for _, t := range terms {
		if last := len(s) - 1; last >= 0 && s[last].atom == t.atom {
			s[last].coef = new(big.Rat).Add(s[last].coef, t.coef)
		} else {
			s = append(s, t)
		}
	}
	return slices.DeleteFunc(s, func(t term) bool { return t.coef.Sign() == 0 })
}

// plus returns s + c*t.
func (s sum) plus(c *big.Rat, t sum) sum { return collect(slices.Concat(s, t.scaled(c))) }

// variable returns s without its constant.
func (s sum) variable() sum {
	if len(s) > 0 && s[0].atom == unit {
		return s[1:]
	}
	return s
}

// coef returns the coefficient of an atom.
func (s sum) coef(atom int32) *big.Rat {
	i, ok := slices.BinarySearchFunc(s, atom, func(t term, atom int32) int { return cmp.Compare(t.atom, atom) })
	if !ok {
		return new(big.Rat)
	}
	return s[i].coef
}

// key is equal for equal sums, and for no others.
func (s sum) key() string {
	var b []byte
	for _, t := range s {
		b = append(t.coef.Num().Append(binary.AppendVarint(b, int64(t.atom)), 16), '/')
		b = append(t.coef.Denom().Append(b, 16), ';')
	}
	return string(b)
}

// nearest rounds r to float64.
func nearest(r *big.Rat) float64 {
	if num, den := r.Num(), r.Denom(); num.BitLen() <= 53 && den.BitLen() <= 53 {
		return float64(num.Int64()) / float64(den.Int64())
	}
	f, _ := r.Float64()
	return f
}
