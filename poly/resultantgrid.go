package poly

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A resultantGrid computes the subresultants S[from:to] of two integer
// polynomials by Collins's method (1971). They are determinants, so they
// commute with every map to a prime field that keeps both degrees, and bounds
// on their degrees and coefficients say how many such images determine them.
type resultantGrid struct {
	inputs   [2]Poly // the first has no lower degree
	main     int     // the position of the variable to eliminate
	degrees  [2]int  // in that variable
	from, to int
	axes     []axis // one for each other variable that occurs
	stride   []uint32
	primes   int
}

type axis struct {
	variable int
	points   int    // one more than a bound on the subresultants' degree
	lengths  [2]int // one more than the inputs' degrees
}

func newResultantGrid(a, b Poly, name string, from, to int) *resultantGrid {
	g := &resultantGrid{main: a.ring.Index(name), from: from, to: to, stride: strides(a, b)}
	g.stride[g.main] = 1
	g.inputs = [2]Poly{a.deflate(g.stride), b.deflate(g.stride)}
	degA, degB := g.inputs[0].Degrees(), g.inputs[1].Degrees()
	g.degrees = [2]int{degA[g.main], degB[g.main]}

	// The determinant has rowsA rows of a and rowsB of b. Weighting its columns
	// by their power of the main variable gives the second bound on its degree.
	m, n := int64(degA[g.main]), int64(degB[g.main])
	rowsA, rowsB := n-int64(from), m-int64(from)
	for j := range degA {
		if j == g.main || degA[j]+degB[j] == 0 {
			continue
		}
		plain := rowsA*int64(degA[j]) + rowsB*int64(degB[j])
		joint := rowsA*(g.jointDegree(0, j)-m) + rowsB*(g.jointDegree(1, j)-n) + rowsA*rowsB + int64(to-1)
		g.axes = append(g.axes, axis{j, int(min(plain, joint, MaxExponent)) + 1, [2]int{degA[j] + 1, degB[j] + 1}})
	}
	bits := (float64(rowsA)*g.rowBits(0) + float64(rowsB)*g.rowBits(1) + 2) / modp.PrimeBits
	g.primes = int(min(bits, MaxExponent)) + 1
	return g
}

// jointDegree returns an input's degree in the main and the j-th variable together.
func (g *resultantGrid) jointDegree(k, j int) int64 {
	p, d := g.inputs[k], uint32(0)
	for i := range p.coef {
		d = max(d, p.monos[i].exponent(g.main)+p.monos[i].exponent(j))
	}
	return int64(d)
}

// rowBits bounds log2 of the length of an input's row of the matrix, where all
// variables lie on the unit circle. By Hadamard's inequality the product of the
// rows' lengths bounds the determinant there, and so each of its coefficients.
func (g *resultantGrid) rowBits(k int) float64 {
	p, norms := g.inputs[k], map[uint32]*big.Int{}
	var term, sum big.Int
	for i, c := range p.coef {
		d := p.monos[i].exponent(g.main)
		if norms[d] == nil {
			norms[d] = new(big.Int)
		}
		norms[d].Add(norms[d], term.Abs(c))
	}
	for _, norm := range norms {
		sum.Add(&sum, term.Mul(norm, norm))
	}
	return float64(sum.BitLen()) / 2
}

// width returns the number of coefficients in S[from:to].
func (g *resultantGrid) width() int { return (g.to - g.from) * (g.to + g.from + 1) / 2 }

// memory returns about how many bytes the images take.
func (g *resultantGrid) memory() float64 {
	size := float64(g.to-g.from) * float64(g.to+g.from+1) / 2
	dense := float64(g.degrees[0] + 1)
	for _, x := range g.axes {
		size *= float64(x.points)
		dense *= float64(max(x.lengths[0], x.lengths[1]))
	}
	return size*(8*float64(g.primes)+48) + 16*dense
}

// cost guesses the nanoseconds that subresultants takes. It is infinite where
// the grid is too large to be worth holding.
func (g *resultantGrid) cost() float64 {
	const maxBytes, perPrime, perStep = 1 << 30, 5000, 250
	if g.memory() > maxBytes {
		return math.Inf(1)
	}
	m, n := float64(g.degrees[0]), float64(g.degrees[1])
	points, perPoint := 1.0, float64(g.to-g.from)*n*(perStep+m)
	for _, x := range g.axes {
		points *= float64(x.points)
		perPoint += float64(g.width())*float64(x.points+40) + float64(x.lengths[0]+x.lengths[1])*(m+10)
	}
	words := float64(g.primes) / 2
	return float64(g.primes) * (perPrime + points*(perPoint+float64(g.width())*(50+math.Sqrt(words))))
}

func (g *resultantGrid) subresultants(ctx context.Context) ([]Poly, error) {
	if err := work.Reserve(ctx, int64(g.memory())); err != nil {
		return nil, err
	}
	var images modp.Images
	for random := primesFor(g.inputs[:]...).Force(ctx); images.Len() < g.primes; {
		f := random.Next()
		image, err := g.image(ctx, f, randomPoint(f, random, len(g.axes)))
		if err != nil {
			return nil, err
		}
		if image != nil {
			images.Add(f, image)
		}
		settle(ctx, imageCost(g.inputs[:]...)/4+int64(len(image))*int64(50+g.primes/4)) // with its lifting
	}
	lifted, err := images.Integers(ctx, 0, 1)
	if err != nil {
		return nil, err
	}
	return g.assemble(lifted)
}

// assemble returns the subresultants whose coefficients lie as in an image.
func (g *resultantGrid) assemble(coef []*big.Int) ([]Poly, error) {
	ring := g.inputs[0].ring
	chain, place := make([]Poly, g.to-g.from), make([]int, len(g.axes))
	var (
		store  arena
		others monomial // the part without the main variable
	)
	for len(coef) > 0 {
		others = others[:0]
		for k, x := range g.axes {
			exponent := int64(place[k]) * int64(g.stride[x.variable])
			others = others.appendPower(x.variable, uint32(min(exponent, math.MaxUint32)))
		}
		for i := range chain {
			for k, c := range coef[:g.from+i+1] {
				if c.Sign() != 0 {
					chain[i].push(store.product(others, monomial(nil).appendPower(g.main, uint32(k))), c)
				}
			}
			coef = coef[g.from+i+1:]
		}
		for k, x := range slices.Backward(g.axes) {
			place[k] = (place[k] + 1) % x.points
			if place[k] > 0 {
				break
			}
		}
	}
	for i, s := range chain {
		chain[i] = ring.checked(s.monos, s.coef, nil)
	}
	return chain, firstErr(chain...)
}

// image returns the subresultants modulo a prime, or nil if a leading
// coefficient vanishes on the grid that starts at the given corner. The image
// is a dense array with one index for each axis, and a last that runs through
// the coefficients of each subresultant in turn.
func (g *resultantGrid) image(ctx context.Context, f modp.Field, corner []uint32) ([]uint32, error) {
	var dense [2][]uint32
	for k, p := range g.inputs {
		size := g.degrees[k] + 1
		for _, x := range g.axes {
			size *= x.lengths[k]
		}
		dense[k] = make([]uint32, size)
		for i, c := range p.coef {
			at := 0
			for _, x := range g.axes {
				at = at*x.lengths[k] + int(p.monos[i].exponent(x.variable))
			}
			dense[k][at*(g.degrees[k]+1)+int(p.monos[i].exponent(g.main))] = f.FromInt(c)
		}
	}
	size, lines := g.width(), make([]*interpolator, len(g.axes))
	for i, x := range g.axes {
		size *= x.points
		lines[i] = newInterpolator(f, corner[i], x.points)
	}
	out := make([]uint32, size)
	if ok, err := g.fill(ctx, f, out, dense, lines); !ok || err != nil {
		return nil, err
	}
	return out, nil
}

// fill does the work of image on the last len(lines) axes.
func (g *resultantGrid) fill(ctx context.Context, f modp.Field, out []uint32, in [2][]uint32, lines []*interpolator) (bool, error) {
	if len(lines) == 0 {
		if in[0][g.degrees[0]] == 0 || in[1][g.degrees[1]] == 0 {
			return false, nil
		}
		return true, subresultantsMod(ctx, f, out, in[0], in[1], g.from, g.to)
	}
	x := g.axes[len(g.axes)-len(lines)]
	block := len(out) / x.points
	at := [2][]uint32{make([]uint32, len(in[0])/x.lengths[0]), make([]uint32, len(in[1])/x.lengths[1])}
	for i := range x.points {
		value := f.Add(lines[0].start, uint32(i))
		for k, sum := range at {
			copy(sum, in[k])
			for d, power := 1, value; d < x.lengths[k]; d, power = d+1, f.Mul(power, value) {
				f.AddMul(sum, in[k][d*len(sum):][:len(sum)], power)
			}
		}
		if ok, err := g.fill(ctx, f, out[i*block:][:block], at, lines[1:]); !ok || err != nil {
			return false, err
		}
	}
	settle(ctx, int64(x.points)*(divisionCost(x.lengths[0], at[0])+divisionCost(x.lengths[1], at[1])))
	line := make([]uint32, x.points)
	for offset := range block {
		for i := range line {
			line[i] = out[i*block+offset]
		}
		if slices.Max(line) == 0 {
			continue
		}
		if err := lines[0].solve(ctx, line); err != nil {
			return false, err
		}
		for i, c := range line {
			out[i*block+offset] = c
		}
	}
	return true, nil
}

// subresultantsMod stores S[from:to] of a and b in out, which is zero, with j+1
// coefficients for S[j]. It overwrites a and b.
//
// Let a and b have the degrees m >= n, and their remainder r the degree k. Row
// operations give S[j](a, b) = (-1)^((m-j)(n-j)) * lc(b)^(m-k) * S[j](b, r) for
// j < k. Up to that sign, S[k] is lc(b)^(m-k) * lc(r)^(n-k-1) * r, S[n-1] is
// lc(b)^(m-n+1) * r, and those in between are zero.
func subresultantsMod(ctx context.Context, f modp.Field, out []uint32, a, b modp.Poly, from, to int) error {
	scale, odd := uint32(1), [2]bool{} // the sign depends on the parity of j alone
	store := func(j int, r modp.Poly, c uint32) {
		if j < from || j >= to {
			return
		}
		if odd[j&1] {
			c = f.Neg(c)
		}
		f.AddMul(out[(j-from)*(j+from+1)/2:], r, c)
	}
	meter := work.NewMeter(ctx)
	for b.Degree() > from {
		if err := meter.Spend(150 + divisionCost(len(a)-len(b)+1, b)); err != nil {
			return err
		}
		m, n := a.Degree(), b.Degree()
		r := f.Ring(ctx).Rem(a, b)
		if len(r) == 0 {
			break
		}
		if m&1 == n&1 {
			odd[1-m&1] = !odd[1-m&1]
		}
		k := r.Degree()
		store(n-1, r, f.Mul(scale, f.Pow(b[n], uint64(m-n+1))))
		scale = f.Mul(scale, f.Pow(b[n], uint64(m-k)))
		if k < n-1 {
			store(k, r, f.Mul(scale, f.Pow(r[k], uint64(n-k-1))))
		}
		a, b = b, r
	}
	return meter.Flush()
}
