package zfactor

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// An image is a square-free polynomial modulo an odd prime, split by the degrees
// of its irreducible factors.
type image struct {
	field modp.Field
	parts []part
}

// A part is the monic product of all irreducible factors of one degree.
type part struct {
	product modp.Poly
	degree  int
}

func (p part) count() int { return p.product.Degree() / p.degree }

// productCost estimates the work of a product or a gcd modulo a polynomial.
func productCost(modulus modp.Poly) int64 {
	n := int64(len(modulus))
	return 100 + n*(40+n/4)
}

// newImage returns the image of f, which is usable unless f loses its degree or
// gains a repeated factor. The irreducible factors whose degree divides d are
// those of x^(p^d) - x, so rising d takes them out one degree at a time.
func newImage(ctx context.Context, f zpoly.Poly, field modp.Field) (_ image, usable bool, _ error) {
	ring, rest := field.Ring(ctx), field.Monic(f.Mod(field))
	if len(rest) != len(f) || ring.GCD(rest, field.Derivative(rest)).Degree() > 0 {
		return image{}, false, work.Spend(ctx, productCost(rest))
	}
	x, prime := modp.Poly{0, 1}, big.NewInt(int64(field.Prime()))
	result, power := image{field: field}, x
	for d := 1; 2*d <= rest.Degree(); d++ {
		var err error
		if power, err = powerMod(ctx, field, power, prime, rest); err != nil {
			return image{}, false, err
		}
		if common := ring.GCD(rest, field.Combine(power, x, field.Neg(1))); common.Degree() > 0 {
			result.parts = append(result.parts, part{common, d})
			rest, _ = ring.DivRem(rest, common)
		}
	}
	if rest.Degree() > 0 {
		result.parts = append(result.parts, part{rest, rest.Degree()})
	}
	return result, true, ctx.Err()
}

// powerMod returns a^n modulo m, for n >= 1.
func powerMod(ctx context.Context, field modp.Field, a modp.Poly, n *big.Int, m modp.Poly) (modp.Poly, error) {
	ring := field.Ring(ctx)
	a = ring.Rem(a, m)
	power := a
	for i := n.BitLen() - 2; i >= 0; i-- {
		power = ring.Rem(ring.Product(power, power), m)
		if n.Bit(i) == 1 {
			power = ring.Rem(ring.Product(power, a), m)
		}
		if err := work.Spend(ctx, 2*productCost(m)); err != nil {
			return nil, err
		}
	}
	return power, nil
}

// count returns the number of irreducible factors.
func (m image) count() int {
	count := 0
	for _, p := range m.parts {
		count += p.count()
	}
	return count
}

// degrees returns the degrees of all factors, irreducible or not.
func (m image) degrees() degreeSet {
	set := degreeSet{true}
	for _, p := range m.parts {
		for range p.count() {
			set = append(set, make(degreeSet, p.degree)...)
			for d := len(set) - 1; d >= p.degree; d-- {
				set[d] = set[d] || set[d-p.degree]
			}
		}
	}
	return set
}

// irreducibles returns the monic irreducible factors, by the method of Cantor and
// Zassenhaus. Modulo each factor of degree d, a random polynomial to the power
// (p^d - 1)/2 is 1 about half of the time.
func (m image) irreducibles(ctx context.Context) ([]modp.Poly, error) {
	field, ring := m.field, m.field.Ring(ctx)
	random := rand.New(rand.NewPCG(uint64(field.Prime()), 0))
	var factors []modp.Poly
	for pending := append([]part(nil), m.parts...); len(pending) > 0; {
		p := pending[0]
		if p.count() == 1 {
			factors, pending = append(factors, p.product), pending[1:]
			continue
		}
		a := make(modp.Poly, p.product.Degree())
		for i := range a {
			a[i] = random.Uint32N(field.Prime())
		}
		half := new(big.Int).Exp(big.NewInt(int64(field.Prime())), big.NewInt(int64(p.degree)), nil)
		power, err := powerMod(ctx, field, a.Trim(), half.Rsh(half, 1), p.product)
		if err != nil {
			return nil, err
		}
		some := ring.GCD(p.product, field.Combine(power, modp.Poly{1}, field.Neg(1)))
		others, _ := ring.DivRem(p.product, some)
		if err := work.Spend(ctx, productCost(p.product)); err != nil {
			return nil, err
		}
		if some.Degree() > 0 && others.Degree() > 0 {
			pending = append(pending[1:], part{some, p.degree}, part{others, p.degree})
		}
	}
	return factors, nil
}
