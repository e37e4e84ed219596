package isolate

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/descartes"
	"github.com/rootbox/rootbox/isolate/internal/effort"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A chain is a triangular system prepared for evaluation. All that depends on
// the first variable alone is gathered in one batch, since that is where long
// coefficients and high degrees tend to be.
type chain struct {
	first  zpoly.Poly
	batch  descartes.Batch
	levels []level // of the second variable on
	limit  int     // the precision at which to give up
}

// A level is a polynomial of a chain, seen in its last variable.
type level struct {
	degree    int
	parts     []part
	monomials terms.Table // in the variables between the first and the last
}

// A part adds scale * batch[poly] * a monomial to the coefficient of a power.
type part struct {
	power, monomial, poly int
	scale                 *big.Rat // nil for 1
}

func readChain(ctx context.Context, polys []Polynomial, opt Options) (*chain, error) {
	if len(polys) == 0 {
		return nil, inputErrorf("the chain is empty")
	}
	var (
		c = new(chain)
		// Levels of a rational univariate form share this, up to a factor.
		denominator   zpoly.Poly
		denominatorAt int
		size          chainSize
		reader        = newReader(0)
	)
	for k, p := range polys {
		reader.Variables = k + 1
		integers, err := readIntegers(ctx, reader, p)
		if err != nil {
			return nil, err
		}
		size.add(integers)
		var (
			l      level
			parts  []part
			groups = map[part]terms.Poly{}
		)
		for _, t := range integers {
			var key part
			if _, rest := takeExponent(t.Monomial, 0); k > 0 {
				key.power, rest = takeExponent(rest, k)
				key.monomial = l.monomials.Number(rest)
			}
			if groups[key] == nil {
				parts = append(parts, key)
			}
			groups[key] = append(groups[key], t)
		}
		for _, part := range parts {
			u, err := densify(ctx, groups[part])
			if err != nil {
				return nil, err
			}
			if k == 0 {
				c.first, l.degree = u, u.Degree()
			}
			if k == 0 || len(u) == 0 {
				continue
			}
			if part.power == 1 {
				part.poly, part.scale = denominatorAt, ratio(ctx, u, denominator)
			}
			if part.scale == nil {
				part.poly = c.batch.Add(u)
				if part.power == 1 && len(u) >= len(denominator) {
					denominator, denominatorAt = u, part.poly
				}
			}
			l.degree, l.parts = max(l.degree, part.power), append(l.parts, part)
		}
		if l.degree < 1 {
			return nil, inputErrorf("polynomial %d of the chain does not have variable %d", k+1, k+1)
		}
		if err := reserveDegree(ctx, l.degree); err != nil {
			return nil, err
		}
		if k > 0 {
			c.levels = append(c.levels, l)
		}
	}
	c.limit = size.limit()
	if opt.MaxPrecision != 0 {
		c.limit = int(min(opt.MaxPrecision, interval.MaxPrec/2))
	}
	return c, nil
}

// ratio returns p/q if that is a number and sharing q is worth it, or else nil.
func ratio(ctx context.Context, p, q zpoly.Poly) *big.Rat {
	if len(p) != len(q) || len(p) < 4 {
		return nil
	}
	r := new(big.Rat).SetFrac(p.Lead(), q.Lead())
	var a, b big.Int
	for i := range p {
		if a.Mul(p[i], r.Denom()).Cmp(b.Mul(q[i], r.Num())) != 0 || ctx.Err() != nil {
			return nil
		}
	}
	return r
}

// A chainSize measures a chain, for the precision that it can need.
type chainSize struct {
	bezout, degrees, heights float64 // the product of the degrees, and two sums
}

func (s *chainSize) add(integers terms.Poly) {
	degree, height := 1.0, 0
	for _, t := range integers {
		degree, height = max(degree, t.Degree()), max(height, t.Coeff.Num().BitLen())
	}
	s.bezout = max(s.bezout, 1) * degree
	s.degrees += degree
	s.heights += float64(height+bits.Len(uint(len(integers)))) + degree
}

// limit returns a precision at which a chain is taken to be faulty. By the
// arithmetic Bézout inequality, an initial or a discriminant that is not zero
// at a zero of the chain has a logarithm of the order of the product below. The
// margin is wide, and no proof rests on it.
func (s *chainSize) limit() int {
	return int(min(4096+64*s.bezout*s.degrees*s.heights, interval.MaxPrec/2))
}

// coefficients encloses the coefficients of l on a box of the variables before it,
// given the values of the batch there.
func (l *level) coefficients(ctx context.Context, values, box interval.BigBox, prec uint) intervalPoly {
	monomials := terms.Enclose(ctx, l.monomials.Entries, bigOne(prec), box.Big(prec), nil, nil)
	f := make(intervalPoly, l.degree+1)
	for _, p := range l.parts {
		if work.Spend(ctx, 4*effort.Operation(prec)) != nil {
			break
		}
		term := values[p.poly]
		if p.scale != nil {
			term = term.Mul(term.Const(p.scale))
		}
		if p.monomial != 0 {
			term = term.Mul(monomials[p.monomial])
		}
		f[p.power] = f[p.power].Add(term)
	}
	return f
}
