// Package proof certifies approximate solutions of a square system, decides
// whether each is real, and tells which are distinct.
//
// # Krawczyk's test in float64
//
// Let z be a point, Y any matrix, and D the polydisc |x_j - z_j| <= r_j. If
//
//	|Y f(z)| + sup over D of |I - Y J(x)| r  <  r
//
// in every row, then x - Y f(x) maps D into itself and is a contraction in the
// norm with weights r. So Y is invertible and D holds exactly one zero of f,
// which is regular. The coefficients are real, so that zero is real if z is. It
// is not real if D misses the real points.
//
// The left side is bounded in midpoint-radius arithmetic, with no directed
// rounding. Let M be the system with the coefficients |Mid|, R that with Rad,
// U = M + R, and a >= |z|. With u = 2^-53, a complex product has a relative
// error below 3u, fused or not; a sum of k real multiples errs by at most about
// ku times the sum of their moduli, and a sum of n complex products by 3nu times
// it. So, for degree d and k terms an equation, γ = 1.01 (3d + k + 3n + 8) u
// bounds the relative errors of evaluation and of the product by Y together:
//
//	|Y f(z)|         <= |fl(Y fl f)|       + |Y| (R(a) + γ M(a))
//	|I - Y J(x)| r   <= |fl(I - Y fl J)| r + |Y| (U'(a+r) - (1-γ) M'(a)) r
//
// The second line uses that a polynomial varies over D by no more than the one
// with the moduli of its coefficients does from a to a+r. Its one difference is
// computed with a margin of 4γ on each side. All else on the right is a sum of
// products of numbers that are not negative, for which a factor of 1 + 2^-16
// is ample. A diagonal entry of YJ - I has the term -1 besides its n products.
// The sums that it enters err by up to 3(n+1)u more, which adds less than 2^-40 r
// to a row; the same factor leaves that much room too.
//
// An underflow errs by 2^-1074, later products magnify that by less than 2^650
// while a+r stays below a set limit, and 2^-400 is added for it. An
// overflow leaves an infinity or a NaN, and the test fails.
//
// # The test with twofold values
//
// Near an ill-conditioned zero it is γ M(a) that makes the test fail. So f(z) can
// also be computed by lanes.Program.TwofoldDot, from coefficients in two parts
// whose radii give R₂, and then be rounded. Each of the d-1 products in a monomial
// errs by 160u², and the sum of k+1 terms by 160(k+1)²u². With
// γ₂ = 1.01·160 (d + (k+1)²) u², the first line becomes
//
//	|Y f(z)|         <= |fl(Y fl f)|       + |Y| (R₂(a) + γ₂ M(a) + γ |fl f|)
//
// # A closer enclosure
//
// The zero is a fixed point of x - Y f(x). So it differs from z - fl(Y fl f) by no more
// than the whole left side of the test without the term |fl(Y fl f)|, and with
// the 2^-40 r for the diagonal. With twofold values and a centre that is right to the
// last bit, that is about 2^-90 of the centre.
package proof

import (
	"math"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

const (
	unit      = 0x1p-53
	slack     = 1 + 0x1p-16
	underflow = 0x1p-400
	// growthBits bounds the binary logarithm of a monomial of one more degree.
	growthBits = 560
	inflations = 4
)

// A krawczyk holds the programs of the test.
type krawczyk struct {
	sys     *system.System
	twofold *system.Twofold // nil for values in float64
	// linearize takes z and gives Y, the Newton step and |I - YJ|. bound takes
	// a and gives the first line above. spread takes a+r and r and gives the
	// whole left side.
	linearize, bound, spread lanes.Program
	limit                    float64 // on a+r

	layout          lanes.Layout
	monomials       system.Monomials
	matrix          lanes.Matrix // [J | I], and then [|I - YJ| | |Y|]
	minusOne, floor int
	// The first of n slots each. The residual is the first line above and the image the
	// whole left side; doubt and rest are the same without the size of the step.
	step, stepSize, doubt, residual, radius, rest, image int
}

// newKrawczyk compiles the test. The layout has the slots of twofold, if any.
func newKrawczyk(sys *system.System, twofold *system.Twofold, layout lanes.Layout) *krawczyk {
	n, degree, terms := sys.N, 0, 0
	for i, eq := range sys.Equations {
		degree, terms = max(degree, sys.Degrees[i]), max(terms, len(eq))
	}
	gamma := 1.01 * float64(3*degree+terms+3*n+8) * unit
	k := &krawczyk{sys: sys, twofold: twofold, layout: layout, limit: math.Exp2(growthBits / float64(degree+1))}
	k.monomials, k.matrix = sys.Monomials(&k.layout), k.layout.Matrix(n, n)
	for _, first := range []*int{&k.step, &k.stepSize, &k.doubt, &k.residual, &k.radius, &k.rest, &k.image} {
		*first = k.layout.Take(n)
	}
	k.minusOne, k.floor = k.layout.Take(1), k.layout.Take(1)
	b := builder{krawczyk: k, jacobian: k.layout.Take(n * n), value: k.layout.Take(n), scratch: k.layout.Take(2 * n)}
	b.compileLinearize()
	b.compileBound(gamma, 1.01*160*(float64(degree)+float64(terms+1)*float64(terms+1))*unit*unit)
	b.compileSpread(gamma)
	return k
}

// A builder holds the slots and buffers that only the compilation names.
type builder struct {
	*krawczyk
	jacobian, value, scratch int
	terms                    []lanes.Multiple
	pairs                    []lanes.Pair
}

// derivatives sets the entries of a matrix to those of a Jacobian that are not
// identically zero.
func (b *builder) derivatives(p *lanes.Program, first int, coeff func(*system.Term) float64) {
	n := b.sys.N
	for i := range n {
		for j := range n {
			if b.terms = b.sys.Derivative(b.terms[:0], b.monomials, i, j, coeff); len(b.terms) > 0 {
				p.Combine(first+i*n+j, b.terms)
			}
		}
	}
}

// times appends to b.pairs the products of row i of Y with a vector.
func (b *builder) times(i, vector int) {
	for j := range b.sys.N {
		b.pairs = append(b.pairs, lanes.Pair{A: b.matrix.Side(i, j), B: vector + j})
	}
}

func (b *builder) compileLinearize() {
	n, p, m, one := b.sys.N, &b.linearize, b.matrix, b.monomials.One()
	p.Grow(2*n*min(n*n, b.sys.Size) + 16*n*n + 2*b.sys.Size)
	b.sys.EmitMonomials(p, b.monomials)
	b.derivatives(p, b.jacobian, system.Midpoint)
	if b.twofold != nil {
		b.twofold.Emit(p, b.monomials)
	}
	for i := range n {
		if b.twofold != nil {
			p.Copy(b.value+i, b.twofold.Value(i))
		} else {
			b.terms = b.sys.Value(b.terms[:0], b.monomials, i, system.Midpoint)
			p.Combine(b.value+i, b.terms)
		}
		for j := range n {
			p.Copy(m.At(i, j), b.jacobian+i*n+j)
			if i == j {
				p.Copy(m.Side(i, j), one)
			} else {
				p.Combine(m.Side(i, j), nil)
			}
		}
	}
	for j := range n {
		p.Weigh(b.scratch+j, b.monomials.Unknown(j), b.floor)
	}
	p.Solve(m, b.scratch)
	for i := range n {
		b.pairs = b.pairs[:0]
		b.times(i, b.value)
		p.Dot(b.step+i, b.pairs)
		for j := range n {
			b.pairs = b.pairs[:0]
			for l := range n {
				if len(b.sys.Partials(l, j)) > 0 {
					b.pairs = append(b.pairs, lanes.Pair{A: m.Side(i, l), B: b.jacobian + l*n + j})
				}
			}
			if i == j {
				b.pairs = append(b.pairs, lanes.Pair{A: b.minusOne, B: one})
			}
			p.Dot(m.At(i, j), b.pairs)
		}
	}
	for i := range n {
		p.Abs(b.stepSize+i, b.step+i)
		for j := range 2 * n {
			p.Abs(m.At(i, j), m.At(i, j))
		}
	}
}

func (b *builder) compileBound(gamma, twofoldGamma float64) {
	p, one := &b.bound, b.monomials.One()
	p.Grow(6*b.sys.N*b.sys.N + 2*b.sys.Size)
	b.sys.EmitMonomials(p, b.monomials)
	b.derivatives(p, b.jacobian, func(t *system.Term) float64 { return math.Abs(t.Mid) })
	for i := range b.sys.N {
		b.terms = b.sys.Value(b.terms[:0], b.monomials, i, func(t *system.Term) float64 { return t.Rad + gamma*math.Abs(t.Mid) })
		if b.twofold != nil {
			for k, t := range b.sys.Equations[i] {
				b.terms[k].Factor = b.twofold.Tails[i][k].Rad + twofoldGamma*math.Abs(t.Mid)
			}
			p.Abs(b.value+i, b.value+i)
			b.terms = append(b.terms, lanes.Multiple{Factor: gamma, Slot: b.value + i})
		}
		b.terms = append(b.terms, lanes.Multiple{Factor: underflow, Slot: one})
		p.Combine(b.value+i, b.terms)
	}
	for i := range b.sys.N {
		b.pairs = b.pairs[:0]
		b.times(i, b.value)
		p.Dot(b.doubt+i, b.pairs)
	}
	b.addStepSize(p, b.residual, b.doubt)
}

func (b *builder) compileSpread(gamma float64) {
	n, p, one := b.sys.N, &b.spread, b.monomials.One()
	p.Grow(12*n*n + 2*b.sys.Size)
	upper := b.layout.Take(n * n)
	b.sys.EmitMonomials(p, b.monomials)
	b.derivatives(p, upper, func(t *system.Term) float64 { return math.Abs(t.Mid) + t.Rad })
	for i := range n {
		for side, first := range []int{upper, b.jacobian} {
			b.pairs = b.pairs[:0]
			for j := range n {
				if len(b.sys.Partials(i, j)) > 0 {
					b.pairs = append(b.pairs, lanes.Pair{A: first + i*n + j, B: b.radius + j})
				}
			}
			p.Dot(b.scratch+2*i+side, b.pairs)
		}
	}
	for i := range n {
		p.Combine(b.value+i, []lanes.Multiple{
			{Factor: 1 + 4*gamma, Slot: b.scratch + 2*i}, {Factor: 4*gamma - 1, Slot: b.scratch + 2*i + 1}, {Factor: underflow, Slot: one},
		})
	}
	for i := range n {
		b.pairs = append(b.pairs[:0], lanes.Pair{A: b.doubt + i, B: one})
		b.times(i, b.value)
		for j := range n {
			b.pairs = append(b.pairs, lanes.Pair{A: b.matrix.At(i, j), B: b.radius + j})
		}
		p.Dot(b.rest+i, b.pairs)
	}
	b.addStepSize(p, b.image, b.rest)
}

func (b *builder) addStepSize(p *lanes.Program, dst, vector int) {
	for i := range b.sys.N {
		p.Combine(dst+i, []lanes.Multiple{{Factor: 1, Slot: b.stepSize + i}, {Factor: 1, Slot: vector + i}})
	}
}

func (k *krawczyk) newMemory() []lanes.Slot {
	mem := lanes.NewMemory(int(k.layout))
	mem[k.monomials.One()].Fill(1)
	mem[k.minusOne].Fill(-1)
	if k.twofold != nil {
		k.twofold.Fill(mem)
	}
	return mem
}

// modulus returns an upper bound on |z|.
func modulus(z complex128) float64 {
	return math.Sqrt(real(z)*real(z)+imag(z)*imag(z))*(1+8*unit) + 0x1p-500
}

// test tries the centers of up to a Width of solutions, skipping nil ones. It
// reports which pass, with their radii set. The Newton steps are left in mem.
//
// The first polydisc is Kantorovich's: its radius is twice the bound on the
// Newton step, which holds the zero whenever his condition h <= 1/2 does. Each
// later one is a little larger than the last image.
func (k *krawczyk) test(mem []lanes.Slot, batch []*Solution) (passed [lanes.Width]bool) {
	n := k.sys.N
	x := mem[k.monomials.Unknown(0):][:n]
	var open [lanes.Width]*Solution
	copy(open[:], batch)
	each := func(f func(lane int, s *Solution)) (some bool) {
		for lane, s := range open {
			if s != nil {
				f(lane, s)
				some = some || open[lane] != nil
			}
		}
		return some
	}
	each(func(lane int, s *Solution) {
		for j, z := range s.Center {
			x[j].Set(lane, z)
		}
	})
	k.linearize.Run(mem)
	each(func(lane int, s *Solution) {
		for j, z := range s.Center {
			x[j].Set(lane, complex(modulus(z), 0))
		}
	})
	k.bound.Run(mem)
	from, factor := k.residual, 2.0
	for range inflations {
		if !each(func(lane int, s *Solution) {
			for j, z := range s.Center {
				a := modulus(z)
				r := factor*mem[from+j].Re[lane] + 0x1p-60*a + 2*underflow
				reach := (a + r) * (1 + 4*unit)
				if !(r > 0 && reach < k.limit) {
					open[lane] = nil
				}
				s.Radius[j], mem[k.radius+j].Re[lane], x[j].Re[lane] = r, r, reach
			}
		}) {
			break
		}
		k.spread.Run(mem)
		each(func(lane int, s *Solution) {
			for j, r := range s.Radius {
				if !(mem[k.image+j].Re[lane]*slack+underflow < r) {
					return
				}
			}
			passed[lane], open[lane] = true, nil
			for j := range s.closer {
				s.closer[j] = offset{-mem[k.step+j].Re[lane], mem[k.rest+j].Re[lane]*slack + 0x1p-39*s.Radius[j] + underflow}
			}
		})
		from, factor = k.image, 1.5
	}
	return passed
}
