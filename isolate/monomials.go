package isolate

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

// A monomial is the power of a variable if rest is 0, and otherwise the product
// of the monomials numbered rest and power.
type monomial struct {
	factor
	rest, power int
}

// monomials numbers products of powers so that each costs one operation to
// evaluate. Number 0 is the empty product, and number i is list[i-1].
type monomials struct {
	list   []monomial
	number map[monomial]int
}

// add returns the number of the product of the factors.
func (t *monomials) add(factors []factor) int {
	product := 0
	for _, f := range factors {
		if f.exponent == 0 {
			continue
		}
		power := t.intern(monomial{factor: f})
		if product != 0 {
			power = t.intern(monomial{rest: product, power: power})
		}
		product = power
	}
	return product
}

func (t *monomials) intern(m monomial) int {
	if t.number == nil {
		t.number = map[monomial]int{}
	}
	i, ok := t.number[m]
	if !ok {
		t.list = append(t.list, m)
		i = len(t.list)
		t.number[m] = i
	}
	return i
}

// evalMonomials encloses the empty product, which is one, and then each
// monomial of list. Variables are numbered through x and on through params.
// The values mean nothing if ctx has ended. They are stored in room if they fit.
func evalMonomials[T interval.Number[T]](ctx context.Context, list []monomial, one T, x, params, room []T) []T {
	values := slices.Grow(room[:0], len(list)+1)[:len(list)+1]
	values[0] = one
	for i, m := range list {
		switch {
		case i%pollEvery == 0 && ctx.Err() != nil:
			return values
		case m.rest != 0:
			values[i+1] = values[m.rest].Mul(values[m.power])
		case m.variable < len(x):
			values[i+1] = x[m.variable].Pown(m.exponent)
		default:
			values[i+1] = params[m.variable-len(x)].Pown(m.exponent)
		}
	}
	return values
}
