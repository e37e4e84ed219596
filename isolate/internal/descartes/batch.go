package descartes

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
)

// A Batch is a list of polynomials that are evaluated together, sharing the
// powers of their variable. The zero value is empty.
type Batch struct {
	polys []*function
}

// Add appends p, which is not zero, and returns its index. It keeps p.
func (b *Batch) Add(p zpoly.Poly) int {
	b.polys = append(b.polys, newFunction(p))
	return len(b.polys) - 1
}

// Eval encloses each polynomial on x, which is a point or else bounded and of one
// sign. Beyond what the width of x causes, the error is about 2^-prec times the
// largest term, and longer coefficients cost no more.
func (b *Batch) Eval(ctx context.Context, x interval.Big, prec int) ([]interval.Big, error) {
	lo, hi := fromFloat(x.Inf()), fromFloat(x.Sup())
	values := make([]interval.Big, len(b.polys))
	var sums []*sum
	for i, f := range b.polys {
		if err := f.checkRange(max(lo.top(), -lo.top(), hi.top(), -hi.top())); err != nil {
			return nil, err
		}
		switch {
		case f.degree() == 0 || x.IsZero():
			values[i] = interval.BigFromInt(f.coeffs[0], uint(prec))
		case x.IsPoint():
			unit := f.ceiling(lo.log2()) - prec
			value, exact, err := f.eval(ctx, lo, unit)
			if err != nil {
				return nil, err
			}
			values[i] = value.point(1).WithPrec(uint(prec))
			if !exact {
				values[i] = values[i].Add(ball(unit))
			}
		default:
			sums = append(sums, &sum{f: f, value: &values[i]})
		}
	}
	if len(sums) == 0 {
		return values, nil
	}
	return values, evalSums(ctx, sums, lo, hi, prec)
}

// ball returns [-2^e, 2^e].
func ball(e int) interval.Big { return interval.Between(-1, 1).Big(2).Ldexp(e) }

// A sum adds up the terms of f, in units of the word numbered at.
type sum struct {
	f           *function
	value       *interval.Big
	next        int // the first term not yet added
	top         int // each term is below 2^top
	at          int
	plus, minus big.Int
}

// evalSums sets the value of each sum to an enclosure on [lo, hi].
func evalSums(ctx context.Context, sums []*sum, lo, hi dyadic, prec int) error {
	far, x := hi, lo
	if lo.sign() < 0 {
		far, x = lo, hi
	}
	logFar := far.log2()
	for _, s := range sums {
		s.top = s.f.ceiling(logFar)
		s.at = (s.top - prec) >> bits.Len(wordBits-1)
	}
	var (
		step = aligned(x)
		// x^j is about power * 2^(at*wordBits), which keeps a number of words. Each
		// step costs it a relative error below 2^(1-prec).
		words                = prec/wordBits + 2
		power                = big.NewInt(1)
		at, j                int
		held, c, p, cut, out big.Int
		spare                = new(big.Int)
		buffer               = &held
	)
	for {
		next := -1
		for _, s := range sums {
			if s.next == len(s.f.terms) {
				continue
			}
			if s.f.terms[s.next].power == j {
				if err := work.Spend(ctx, 100+2*bigmul.Cost(prec, prec)); err != nil {
					return err
				}
				// Words of either factor that change the product by under a unit go.
				coeff, cw, pw := s.f.coeffs[j], s.f.coeffs[j].Bits(), power.Bits()
				dropC, dropP := max(0, s.at-at-len(pw)), max(0, s.at-at-len(cw))
				if dropC < len(cw) && dropP < len(pw) {
					term := bigmul.Mul(&out, c.SetBits(cw[dropC:]), p.SetBits(pw[dropP:]))
					if drop := s.at - at - dropC - dropP; drop >= 0 {
						term = cut.SetBits(term.Bits()[min(drop, len(term.Bits())):])
					} else {
						term.Lsh(term, uint(-drop*wordBits))
					}
					if coeff.Sign() == power.Sign() {
						s.plus.Add(&s.plus, term)
					} else {
						s.minus.Add(&s.minus, term)
					}
				}
				if s.next++; s.next == len(s.f.terms) {
					continue
				}
			}
			if k := s.f.terms[s.next].power; next < 0 || k < next {
				next = k
			}
		}
		if next < 0 {
			break
		}
		by := step
		if next > j+1 {
			by, _ = powerOf(x, next-j, prec)
			by = aligned(by)
		}
		spare, buffer = buffer, bigmul.Mul(spare, power, by.m)
		drop := max(0, len(buffer.Bits())-words)
		view(power, buffer.Bits()[drop:], buffer.Sign() < 0)
		at, j = at+by.e/wordBits+drop, next
	}
	// On [lo, hi] the power j is within a relative j*2^drift of that of x, taken
	// at the far end. The power j has had at most j steps.
	drift := hi.sub(lo).top() - far.top() + 1
	for _, s := range sums {
		terms := bits.Len(uint(len(s.f.terms)))
		e := max(s.at*wordBits+2, s.top+bits.Len(uint(s.f.degree()))+max(drift, 2-prec)+1) + terms + 1
		*s.value = dyadic{s.plus.Sub(&s.plus, &s.minus), s.at * wordBits}.point(1).WithPrec(uint(prec)).Add(ball(e))
	}
	return nil
}

// Integers returns the given finite numbers times one power of two that makes
// them all integers.
func Integers(coeffs []*big.Float) zpoly.Poly {
	parts, e, first := make([]dyadic, len(coeffs)), 0, true
	for i, c := range coeffs {
		parts[i] = fromFloat(c)
		if c.Sign() != 0 && (first || parts[i].e < e) {
			e, first = parts[i].e, false
		}
	}
	p := make(zpoly.Poly, len(coeffs))
	for i, part := range parts {
		p[i] = part.floor(e).m
	}
	return p.Trim()
}
