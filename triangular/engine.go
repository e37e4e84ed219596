package triangular

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// An engine does the exact arithmetic of one call, in one ring, and knows its
// variables by position. The algorithms on top of it recurse deeply and treat
// every failure alike, so a failure unwinds the stack up to [compute].
type engine struct {
	ctx    context.Context
	meter  *work.Meter // for all but the operations that take ctx, which pay for themselves
	ring   *poly.Ring
	names  []string
	inputs []poly.Poly

	// The prime for quick proofs, and values there for the variables that a
	// tower lacks. Both are drawn at first use. An empty point allows no such
	// variable.
	field  modp.Field
	point  []uint32
	primes *modp.Primes
	// obstacle is the last proper factor of a level's image that stopped an inversion.
	obstacle residue
}

type failure struct{ err error }

// compute calls f with an engine and the polynomials in the union of their
// rings. It returns the error that ended f, if one did.
func compute(ctx context.Context, ps []poly.Poly, f func(e *engine, ps []poly.Poly)) (err error) {
	ring, ps, err := poly.Align(ps...)
	if err != nil {
		return err
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r.err
		default:
			panic(r)
		}
	}()
	e := &engine{ctx: ctx, meter: work.NewMeter(ctx), ring: ring, names: ring.Vars(), inputs: ps}
	f(e, ps)
	_ = e.meter.Flush() // the result stands, though ctx may have ended since
	return nil
}

// failOn ends the computation if err is not nil.
func failOn(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must(p poly.Poly, err error) poly.Poly {
	failOn(err)
	failOn(p.Err())
	return p
}

// poll ends the computation if its context has ended.
func (e *engine) poll() { failOn(e.ctx.Err()) }

// spend is poll that also pays for work, in the units of [work.Spend].
func (e *engine) spend(units int64) {
	failOn(e.meter.Spend(units))
	e.poll()
}

// degree returns that of p in v. Every pass of the algorithms over a polynomial asks
// for a degree, so this is where they are paid for.
func (e *engine) degree(p poly.Poly, v int) int {
	e.spend(300 + 60*int64(p.Len()))
	return p.Degree(e.names[v])
}

// initial returns the leading coefficient of p in v, and tail the other terms.
func (e *engine) initial(p poly.Poly, v int) poly.Poly { return p.LeadingCoeff(e.names[v]) }

func (e *engine) tail(p poly.Poly, v int) poly.Poly {
	return p.Sub(e.initial(p, v).Mul(e.ring.Var(e.names[v]).Pow(e.degree(p, v))))
}

func (e *engine) gcd(p, q poly.Poly) poly.Poly { return must(poly.GCD(e.ctx, p, q)) }
func (e *engine) quo(p, q poly.Poly) poly.Poly { return must(poly.Quo(e.ctx, p, q)) }

// prem returns the pseudo-remainder of p by f in v, up to a constant.
func (e *engine) prem(p, f poly.Poly, v int) poly.Poly {
	if e.degree(p, v) < e.degree(f, v) {
		return p
	}
	return must(poly.PseudoRemainder(e.ctx, p, f, e.names[v])).Primitive()
}

// pquo returns the pseudo-quotient of p by f in v.
func (e *engine) pquo(p, f poly.Poly, v int) poly.Poly {
	q, _, err := poly.PseudoDivide(e.ctx, p, f, e.names[v])
	return must(q, err)
}

// subresultant returns the j-th subresultant of p and q in v, up to a constant.
func (e *engine) subresultant(p, q poly.Poly, v, j int) poly.Poly {
	return must(poly.Subresultant(e.ctx, p, q, e.names[v], j)).Primitive()
}

// primitiveIn returns p, which is not zero, divided by its content in v.
func (e *engine) primitiveIn(p poly.Poly, v int) poly.Poly {
	if content := must(poly.ContentIn(e.ctx, p, e.names[v])); !content.IsConstant() {
		p = e.quo(p, content)
	}
	return p.Primitive()
}

// support returns the variables that occur in p, in rising order.
func support(p poly.Poly) []int {
	var vars []int
	for v, d := range p.Degrees() {
		if d > 0 {
			vars = append(vars, v)
		}
	}
	return vars
}

// bitSize returns about how many bits p takes.
func bitSize(p poly.Poly) int64 {
	const perTerm = 64
	var bits int64
	for _, c := range p.Terms() {
		bits += int64(perTerm + c.Num().BitLen())
	}
	return bits
}

// drawPrime chooses the prime and the point from the input.
func (e *engine) drawPrime() {
	if e.point != nil {
		return
	}
	var seed modp.Seed
	for _, p := range e.inputs {
		for exps, c := range p.Terms() {
			for _, k := range exps {
				seed.Uint64(uint64(k))
			}
			seed.Int(c.Num())
		}
	}
	e.primes = seed.Primes().Force(e.ctx)
	e.field, e.point = e.primes.Next(), make([]uint32, len(e.names))
	for v := range e.point {
		e.point[v] = e.field.Reduce(e.primes.Uint64())
	}
}

// withNextPrime returns an engine for images modulo a further prime, on towers that
// have no parameters.
func (e *engine) withNextPrime() *engine {
	e.drawPrime()
	return &engine{ctx: e.ctx, meter: e.meter, ring: e.ring, names: e.names, field: e.primes.Next(), point: []uint32{}}
}

// residueArithmetic evaluates integer polynomials modulo a prime.
type residueArithmetic struct{ modp.Field }

func (a residueArithmetic) Const(c *big.Rat) uint32 { return a.FromInt(c.Num()) }
