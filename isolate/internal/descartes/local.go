package descartes

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/internal/zpoly"
)

// limbBits is the radix of a local polynomial. A limb is at most 2^(limbBits-1)
// in magnitude, so limbBits steps of a Taylor shift stay below
// (limbBits+1) * 2^(2*limbBits-1) < 2^62 and need no carries.
const limbBits = 29

// A span is the interval [lo, lo + 2^e].
type span struct {
	lo dyadic
	e  int
}

func (s span) hi() dyadic { return s.lo.add(pow2(s.e)) }

// at returns the point of s that t stands for in [0, 1].
func (s span) at(t dyadic) dyadic { return s.lo.add(t.scale(s.e)) }

// A local is a polynomial f seen on a span, in fixed point:
//
//	f(lo + 2^e t) = 2^unit * (c(t) + r(t)),
//
// where the magnitudes of the coefficients of r sum to at most err. Neither
// t -> t/2 nor t -> (t+1)/2 increases that sum, so halving a span adds only its
// own rounding to err. Leading coefficients of c that have become negligible
// move into r, so the degree of c falls as the span narrows.
type local struct {
	span
	// limbs holds c, constant first, in rows of width signed limbs, lowest first.
	// The magnitudes in the last column sum to at most 2^(limbBits-1).
	limbs []int64
	width int
	unit  int
	err   float64
}

func (p *local) rows() int { return len(p.limbs) / p.width }

func (p *local) row(j int) []int64 { return p.limbs[j*p.width : (j+1)*p.width] }

// newLocal returns the local whose j-th coefficient is c[j] * 2^(base + j*step),
// cut to an integer. The cut is added to err.
func newLocal(ctx context.Context, s span, c zpoly.Poly, base, step, unit int, err float64) (*local, error) {
	top, rows := 0, 1
	for j, n := range c {
		if size := n.BitLen() + base + j*step; n.Sign() != 0 && size > 0 {
			top, rows = max(top, size), j+1
		}
	}
	width := (top+bits.Len(uint(rows))+2)/limbBits + 1
	if err := work.Reserve(ctx, 16*int64(rows)*int64(width)); err != nil {
		return nil, err
	}
	p := &local{span: s, limbs: make([]int64, rows*width), width: width, unit: unit, err: err + float64(len(c))}
	for j, n := range c[:min(rows, len(c))] {
		if n.Sign() != 0 {
			split(p.row(j), n, -base-j*step)
		}
	}
	p.trim()
	return p, nil
}

// split sets row to n / 2^from, cut towards zero, which must fit.
func split(row []int64, n *big.Int, from int) {
	const half, mask = 1 << (limbBits - 1), 1<<limbBits - 1
	words, sign, carry := n.Bits(), int64(n.Sign()), int64(0)
	word := func(i int) uint {
		if uint(i) < uint(len(words)) {
			return uint(words[i])
		}
		return 0
	}
	for i := range row {
		offset := uint(from) % wordBits
		at := (from - int(offset)) / wordBits
		limb := int64((word(at)>>offset|word(at+1)<<(wordBits-offset))&mask) + carry
		carry = (limb + half) >> limbBits
		row[i] = sign * (limb - carry<<limbBits)
		from += limbBits
	}
}

// integers returns the coefficients of c.
func (p *local) integers() zpoly.Poly {
	c := make(zpoly.Poly, p.rows())
	for j := range c {
		c[j] = join(p.row(j))
	}
	return c
}

// join returns the integer whose limbs, lowest first, are those of row.
func join(row []int64) *big.Int {
	if len(row) == 1 {
		return newInt().SetInt64(row[0])
	}
	half := len(row) / 2
	n := join(row[half:])
	return n.Add(n.Lsh(n, uint(half*limbBits)), join(row[:half]))
}

// trim drops the negligible rows and the empty columns.
func (p *local) trim() {
	p.trimRows(0)
	keep := p.width
	for ; keep > 1; keep-- {
		// Room for the rounding of the shifts to come.
		sum := int64(1 << (limbBits - 2))
		for i := keep - 1; i < len(p.limbs) && sum <= 1<<(limbBits-1); i += p.width {
			sum += abs(p.limbs[i])<<limbBits + abs(p.limbs[i-1]) + 1
		}
		if sum > 1<<(limbBits-1) {
			break
		}
	}
	if keep < p.width {
		rows := p.rows()
		for j := range rows {
			copy(p.limbs[j*keep:], p.row(j)[:keep])
		}
		p.limbs, p.width = p.limbs[:rows*keep], keep
	}
}

// trimRows drops negligible leading rows, down to the one numbered first.
func (p *local) trimRows(first int) {
	for j := p.rows() - 1; j > first; j-- {
		row := p.row(j)
		if abs(row[0]) > 4 {
			return
		}
		for _, limb := range row[1:] {
			if limb != 0 {
				return
			}
		}
		p.err += float64(abs(row[0]))
		p.limbs = p.limbs[:j*p.width]
	}
}

func abs(n int64) int64 { return max(n, -n) }

// carry divides each row by 2^limbBits, to the nearest integer, and brings its
// limbs back into range.
func carry(limbs []int64, width int) {
	const half = 1 << (limbBits - 1)
	for ; len(limbs) >= width; limbs = limbs[width:] {
		row := limbs[:width]
		c := (row[0] + half) >> limbBits
		for i := 1; i < len(row); i++ {
			v := row[i] + c
			c = (v + half) >> limbBits
			row[i-1] = v - c<<limbBits
		}
		row[len(row)-1] = c
	}
}

// coarsen sets q to p with only the given number of leading columns.
func (p *local) coarsen(q *local, width int) {
	drop, limbs := p.width-width, q.limbs[:0]
	for j := range p.rows() {
		limbs = append(limbs, p.row(j)[drop:]...)
	}
	*q = local{p.span, limbs, width, p.unit + drop*limbBits, p.err*exp2(-limbBits) + float64(p.rows())}
	q.trim()
}

// leftHalf sets q to p on the left half of its span, which is c(t/2).
func (p *local) leftHalf(q *local) {
	rows := min(p.rows(), p.width*limbBits)
	limbs := append(q.limbs[:0], make([]int64, rows*p.width)...)
	*q = local{span{p.lo, p.e - 1}, limbs, p.width, p.unit, p.err + 2*float64(p.rows())}
	for j := range rows {
		to, up := q.row(j), uint(limbBits-j%limbBits)
		for i, limb := range p.row(j)[j/limbBits:] {
			to[i] = limb << up
		}
	}
	carry(q.limbs, q.width)
	q.trim()
}

// toRightHalf moves p to the right half of its span, which is c((t+1)/2).
//
// This is the Taylor shift, by Horner's rule: q <- q*(t+1)/2 + c[j], with q in
// the rows from j on. The halvings of limbBits steps are put off and done at
// once by dropping a limb, so each step is one plain vector addition.
func (p *local) toRightHalf(ctx context.Context) error {
	p.span = span{p.lo.add(pow2(p.e - 1)), p.e - 1}
	for j := p.rows() - 1; j >= 0; j-- {
		up := uint(limbBits - j%limbBits)
		row, q := p.row(j), p.limbs[j*p.width:]
		for i := range row {
			row[i] <<= up
		}
		addAhead(q, p.width)
		if j%limbBits == 0 {
			carry(q, p.width)
			p.err += float64(p.rows() - j)
			p.trimRows(j)
			// This pays for limbBits additions of q, and for the carries.
			if err := work.Spend(ctx, 300+8*int64(len(q))); err != nil {
				return err
			}
		}
	}
	p.trim()
	return nil
}

// expand returns c on the span s, within [0, ∞), to the given unit. It costs one
// long multiplication for each coefficient of c and of the result.
//
// It is Horner's rule on polynomials, q <- q*(lo + 2^e t) + c[j]. What is cut
// from q at step j grows by at most hi^j in the sum of magnitudes, so q is kept
// in units of 2^unit / hi^j.
func expand(ctx context.Context, c zpoly.Poly, s span, unit int) (*local, error) {
	var (
		lo         = s.lo.floor(min(s.lo.e, s.e))
		logHi      = s.hi().log2()
		q          zpoly.Poly
		at         int // q counts units of 2^at
		cuts       float64
		term, prod big.Int
	)
	for j := len(c) - 1; j >= 0; j-- {
		price := int64(100)
		if len(q) > 0 {
			price += int64(len(q)) * (100 + bigmul.Cost(q[0].BitLen(), lo.m.BitLen()))
		}
		if err := work.Spend(ctx, price); err != nil {
			return nil, err
		}
		to := unit - int(math.Ceil(float64(j)*logHi))
		q = append(q, new(big.Int))
		for k := len(q) - 1; k >= 0; k-- {
			bigmul.Mul(&prod, q[k], lo.m)
			if k > 0 {
				prod.Add(&prod, term.Lsh(q[k-1], uint(s.e-lo.e)))
			}
			shift(q[k], &prod, at+lo.e-to)
		}
		q[0].Add(q[0], shift(&term, c[j], -to))
		at, cuts = to, cuts+2*float64(len(q)+1)
		for len(q) > 0 && q[len(q)-1].BitLen() <= 1 {
			q = q[:len(q)-1]
		}
	}
	// The factor 2 covers the rounding of j*logHi.
	return newLocal(ctx, s, q, 0, 0, unit, 2*cuts)
}
