// Package ideal answers questions about an ideal of polynomials over the
// rationals by computing modulo primes, and proves the answers.
//
// One prime yields a guess and a trace. Further primes replay the trace, and
// their results are lifted to the rationals. The proof has two halves, since
// neither implies the other: that there are no more solutions than the guess
// says (bound.go), and that there are no fewer (basis.go, substitute.go,
// certify.go). Whatever shows a prime to be unlucky starts a new attempt.
package ideal

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
)

// maxAttempts ends a run of unlucky primes. Each has a chance of far below one in
// a hundred, so only a fault comes this far.
const maxAttempts = 24

// maxPrimes bounds the primes that one argument may ask for. It is a third of all
// there are, and keeps their counts within 32 bits.
const maxPrimes = 1 << 24

// errPrimes means that the numbers are too long for the primes there are.
var errPrimes = errors.New("groebner: the numbers are too large")

// Options adjust a computation. Its result does not depend on Workers.
type Options struct {
	Order    f4.Order // of a basis
	Probable bool     // skip the proofs
	Workers  int
}

// An Ideal is a list of generators. It is immutable.
type Ideal struct {
	vars  int
	polys []f4.Poly // none is zero
	hash  [2]uint64 // of all that

	// unlucky, if it is not 0, is the prime of the first attempt. Tests set it.
	unlucky uint32
}

// New returns the ideal of polynomials in the given number of variables. It
// keeps them.
func New(vars int, polys []f4.Poly) *Ideal {
	id := &Ideal{vars: vars}
	var seed modp.Seed
	for _, p := range polys {
		if len(p.Coeffs) == 0 || slices.ContainsFunc(id.polys, func(q f4.Poly) bool { return equal(p, q) }) {
			continue
		}
		id.polys = append(id.polys, p)
		seed.Uint64(uint64(len(p.Coeffs)))
		for _, e := range p.Exps {
			seed.Uint64(uint64(e))
		}
		for _, c := range p.Coeffs {
			seed.Int(c)
		}
	}
	source := seed.Primes()
	id.hash = [2]uint64{source.Uint64(), source.Uint64()}
	return id
}

func equal(p, q f4.Poly) bool {
	return slices.Equal(p.Exps, q.Exps) && slices.EqualFunc(p.Coeffs, q.Coeffs, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// A Polynomial can be scaled to coprime integer coefficients, and lists its terms.
type Polynomial[P any] interface {
	Primitive() P
	Terms() iter.Seq2[[]int, *big.Rat]
}

// Integers returns integer multiples of polynomials, with positive first terms.
func Integers[P Polynomial[P]](polys []P) []f4.Poly {
	out := make([]f4.Poly, len(polys))
	for i, p := range polys {
		q := &out[i]
		negate := false
		for exps, c := range p.Primitive().Terms() {
			for _, e := range exps {
				q.Exps = append(q.Exps, uint32(e))
			}
			n := new(big.Int).Set(c.Num())
			if negate = negate || len(q.Coeffs) == 0 && n.Sign() < 0; negate {
				n.Neg(n)
			}
			q.Coeffs = append(q.Coeffs, n)
		}
	}
	return out
}

// pad returns p in a ring with further variables before and after its own.
func pad(p f4.Poly, before, after int) f4.Poly {
	var exps []uint32
	for i := range p.Coeffs {
		exps = append(append(append(exps, make([]uint32, before)...), p.Term(i)...), make([]uint32, after)...)
	}
	return f4.Poly{Exps: exps, Coeffs: slices.Clip(p.Coeffs)}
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

// An attempt is the work that starts from one first prime.
type attempt struct {
	*Ideal
	Options
	number int
	primes *modp.Primes
	basis  *f4.Basis // modulo the first prime
	shape  Shape     // of that basis

	// held counts the distinct primes modulo which the quotient is known to have
	// at most the dimension that it has modulo the first.
	held int
}

// stream returns the primes of an attempt.
func (id *Ideal) stream(number int) *modp.Primes {
	var seed modp.Seed
	seed.Uint64(id.hash[0])
	seed.Uint64(id.hash[1])
	seed.Uint64(uint64(number))
	return seed.Primes()
}

// nextPrime returns a prime that the attempt has not used, for a loop that takes many.
func (a *attempt) nextPrime(ctx context.Context) (modp.Field, error) {
	if a.primes.Len() > 2*maxPrimes {
		return modp.Field{}, errPrimes
	}
	return a.primes.Next(), ctx.Err()
}

// learn starts an attempt.
func (id *Ideal) learn(ctx context.Context, number int, budget int64, opt Options) (*attempt, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	a := &attempt{Ideal: id, Options: opt, number: number, primes: id.stream(number), held: 1}
	field := a.primes.Next()
	if number == 0 && id.unlucky != 0 {
		field = modp.NewField(id.unlucky)
	}
	var err error
	if a.basis, err = f4.Learn(ctx, id.vars, id.polys, field, f4.Options{Order: opt.Order, Budget: budget}); err != nil {
		return nil, err
	}
	a.shape, err = ShapeOf(ctx, id.vars, a.basis.Leads())
	return a, err
}

// retry makes attempts until one is not unlucky.
func retry[T any](ctx context.Context, id *Ideal, opt Options, f func(*attempt) (T, error)) (result T, err error) {
	for number := range maxAttempts {
		var a *attempt
		if a, err = id.learn(ctx, number, 0, opt); err == nil {
			result, err = f(a)
		}
		if !errors.Is(err, f4.ErrUnlucky) {
			break
		}
	}
	return result, err
}

// confirm checks that a second prime gives the same leading monomials.
func (a *attempt) confirm(ctx context.Context) error {
	other, err := f4.Learn(ctx, a.vars, a.polys, a.primes.Next(), f4.Options{Order: a.Order})
	if err != nil {
		return err
	}
	return sameLeads(a.basis.Leads(), other)
}

func sameLeads(leads [][]uint32, other *f4.Basis) error {
	if !slices.EqualFunc(leads, other.Leads(), slices.Equal) {
		return f4.ErrUnlucky
	}
	return nil
}
