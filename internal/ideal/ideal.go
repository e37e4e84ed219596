package ideal

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// Options adjust a computation. Its result does not depend on Workers.
type Options struct {
	Order    f4.Order // of a basis
	Probable bool     // skip the proofs
	Workers  int
	// OnlyZeros makes Solve prove that its points are solutions, but not that they are all.
	OnlyZeros bool
	// SimplerFrom, unless 0, is the number of solutions from which Solve leaves a simpler
	// system to its caller, in a [*SimplerError].
	SimplerFrom int

	// corrupt, which tests set, changes the points modulo each prime before they are lifted.
	corrupt func(modp.Field, *univariate)
}

// proving returns the options without Probable.
func (o Options) proving() Options {
	o.Probable = false
	return o
}

// An Ideal is a list of generators. It is immutable.
type Ideal struct {
	vars  int
	polys []f4.Poly // none is zero
	hash  [2]uint64 // of all that
}

// New returns the ideal of polynomials in the given number of variables. It
// keeps them.
func New(vars int, polys []f4.Poly) *Ideal {
	id := &Ideal{vars: vars}
	var seed modp.Seed
	seen := make(map[string]bool)
	for _, p := range polys {
		key := p.Key()
		if len(p.Coeffs) > 0 && !seen[key] {
			id.polys, seen[key] = append(id.polys, p), true
			seed.Text(key)
		}
	}
	source := seed.Primes()
	id.hash = [2]uint64{source.Uint64(), source.Uint64()}
	return id
}

// Of returns the ideal of polynomials in a ring of so many variables.
func Of[P Polynomial[P]](ctx context.Context, vars int, polys []P) (*Ideal, error) {
	integers, err := Integers(ctx, polys)
	if err != nil {
		return nil, err
	}
	return New(vars, integers), nil
}

func equal(p, q f4.Poly) bool {
	return slices.Equal(p.Exps, q.Exps) && slices.EqualFunc(p.Coeffs, q.Coeffs, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// A Polynomial can be scaled to coprime integer coefficients, and lists its terms.
type Polynomial[P any] interface {
	Primitive() P
	Len() int
	Terms() iter.Seq2[[]int, *big.Rat]
}

// Integers returns integer multiples of polynomials, with positive first terms.
// Each term takes room for all the variables.
func Integers[P Polynomial[P]](ctx context.Context, polys []P) ([]f4.Poly, error) {
	out, meter, bytes := make([]f4.Poly, len(polys)), work.NewMeter(ctx), int64(0)
	for i, p := range polys {
		q := &out[i]
		for exps, c := range p.Primitive().Terms() {
			if q.Exps == nil {
				bytes += 4 * int64(p.Len()) * int64(len(exps))
				if err := work.Reserve(ctx, bytes); err != nil {
					return nil, err
				}
				q.Exps = make([]uint32, 0, p.Len()*len(exps))
			}
			for _, e := range exps {
				q.Exps = append(q.Exps, uint32(e))
			}
			q.Coeffs = append(q.Coeffs, new(big.Int).Set(c.Num()))
			if err := meter.Spend(100 + 4*int64(len(exps))); err != nil {
				return nil, err
			}
		}
		if len(q.Coeffs) > 0 && q.Coeffs[0].Sign() < 0 {
			q.Coeffs = zpoly.Poly(q.Coeffs).Scale(big.NewInt(-1))
		}
	}
	return out, nil
}

// pad returns p in a ring with further variables before and after its own.
func pad(p f4.Poly, before, after int) f4.Poly {
	var exps []uint32
	for i := range p.Coeffs {
		exps = append(append(append(exps, make([]uint32, before)...), p.Term(i)...), make([]uint32, after)...)
	}
	return f4.Poly{Exps: exps, Coeffs: slices.Clip(p.Coeffs)}
}

// linear returns the polynomial with the given coefficient of each variable.
func linear(form []int64) (p f4.Poly) {
	for v, c := range form {
		if c != 0 {
			p.Exps, p.Coeffs = append(p.Exps, make([]uint32, len(form))...), append(p.Coeffs, big.NewInt(c))
			p.Term(len(p.Coeffs) - 1)[v] = 1
		}
	}
	return p
}

// saturate returns the ideal whose solutions are those of id at which none of
// the polynomials g vanishes, each preceded by the values 1/g.
func (id *Ideal) saturate(nonzero []f4.Poly) *Ideal {
	k := len(nonzero)
	var polys []f4.Poly
	for _, p := range id.polys {
		polys = append(polys, pad(p, k, 0))
	}
	for z, g := range nonzero {
		g = pad(g, k, 0)
		for i := range g.Coeffs {
			g.Term(i)[z] = 1
		}
		polys = append(polys, f4.Poly{Exps: append(g.Exps, make([]uint32, k+id.vars)...), Coeffs: append(g.Coeffs, big.NewInt(-1))})
	}
	return New(k+id.vars, polys)
}

// withinBudget returns nil for the end of a budget, and any other error as it is.
func withinBudget(err error) error {
	if errors.Is(err, f4.ErrBudget) {
		return nil
	}
	return err
}
