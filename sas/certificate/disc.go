package certificate

import (
	"math/big"
	"slices"
)

// A square is n equations in n variables.
type square struct {
	equations []polynomial
	jacobian  [][]polynomial
	slack     int64 // the bits that rounding is first allowed to lose
}

func (c *checker) newSquare(equations []polynomial, n int) *square {
	require(len(equations) == n && n > 0, "discs need as many equations as variables")
	s := &square{equations: equations, slack: 64}
	for _, f := range equations {
		s.jacobian, s.slack = append(s.jacobian, c.gradient(f, n)), max(s.slack, 64+logNorm(f).Int64())
	}
	return s
}

// A root is a regular zero of a square system.
type root struct {
	*square
	grid grid
	// region holds the zero. It is a disc of the certificate until the first call of
	// refine, and from then on it holds no other zero.
	region []ball
	// enclosure holds the zero too, and shrinks with each call of refine.
	enclosure []ball
	isolated  bool // whether refine was called
}

// refine proves, the first time, that the region holds a regular zero. It narrows the
// enclosure to about its square.
//
// Krawczyk's test: let X be the polydisc of radius r around m, and Y any matrix. Suppose
// that each row of I - Y·f'(x) has a sum of magnitudes of at most θ <= 1/2 for all x in
// X, and that each entry of Y·f(m) is at most r/2. Then x - Y·f(x) is a contraction of
// X, and Y and f'(x) are regular. By Banach's theorem f has exactly one zero in X, and
// that lies within θ·r of m - Y·f(m). If m is real, so is the zero, as its conjugate is
// a zero in X too. A real m stays real in all steps here.
func (r *root) refine() {
	const tries = 8
	c, before := r.grid.checker, r.grid.held
	widest := slices.MaxFunc(r.enclosure, func(a, b ball) int { return a.radius.Cmp(b.radius) })
	accuracy := int64(r.grid.scale - widest.radius.BitLen())
	for try := range tries {
		g := c.newGrid(max(int64(r.grid.scale)*9/8+1, 2*accuracy+r.slack<<try))
		r.grid, r.region, r.enclosure = g, g.from(r.grid, r.region), g.from(r.grid, r.enclosure)
		held := c.held
		disc, image, passed := r.krawczyk()
		c.releaseTo(held)
		if passed && allInside(disc, r.region) {
			if !r.isolated {
				r.region, r.isolated = disc, true
			}
			r.enclosure = image
			c.releaseTo(before + int64(len(image))*(400+int64(g.scale)/2))
			return
		}
		// Go on from Newton's step, which is no enclosure, unless it has gone astray.
		if centre := mapped(image, ball.centre); allInside(centre, r.region) {
			r.enclosure = centre
		}
	}
	require(false, "Krawczyk's test finds no zero in a disc")
}

// regionBox returns the real points of the region, whose centre must be real.
func (r *root) regionBox() (b box) {
	for _, side := range r.region {
		b.addSide(fraction{minus(side.re, side.radius), r.grid.unit().re}, fraction{plus(side.re, side.radius), r.grid.unit().re})
	}
	return b
}

func allInside(inner, outer []ball) bool { return slices.EqualFunc(inner, outer, ball.inside) }

// krawczyk tries the test around the centre m of the enclosure. It returns X and the
// polydisc around m - Y·f(m), or nil for both.
func (r *root) krawczyk() (disc, image []ball, passed bool) {
	g, n := r.grid, len(r.equations)
	g.hold(4 * int64(n) * int64(n) * (200 + int64(g.scale)/4))
	disc = mapped(r.enclosure, ball.centre)
	atCentre := g.at(disc)
	y := g.roughInverse(r.jacobianBy(atCentre))
	if y == nil {
		return nil, nil, false
	}
	image, radius := slices.Clone(disc), big.NewInt(1)
	for k, f := range r.equations {
		value := atCentre(f)
		for i := range image {
			image[i] = image[i].minus(g.times(y[i][k].centre(), value))
		}
	}
	for i := range image { // r is four times the longest entry of Y·f(m)
		if step := new(big.Int).Lsh(image[i].minus(disc[i]).reach(), 2); step.Cmp(radius) > 0 {
			radius = step
		}
	}
	for i := range disc {
		disc[i].radius = radius
	}
	jacobian := r.jacobianBy(g.at(disc))
	for i := range n {
		theta := new(big.Int)
		for j := range n {
			entry := exactly(new(big.Int))
			if i == j {
				entry = g.unit()
			}
			for k := range n {
				if len(r.jacobian[k][j].monomials) > 0 {
					entry = entry.minus(g.times(y[i][k].centre(), jacobian[k][j]))
				}
			}
			theta.Add(theta, entry.reach())
		}
		if theta.BitLen() >= g.scale { // θ >= 1/2
			return disc, image, false
		}
		image[i].radius = plus(image[i].radius, g.times(exactly(theta), exactly(radius)).reach())
	}
	return disc, image, true
}

func (s *square) jacobianBy(evaluate func(polynomial) ball) [][]ball {
	return mapped(s.jacobian, func(row []polynomial) []ball { return mapped(row, evaluate) })
}

// discRoots proves that some discs, with the conjugates of those that are not real, hold
// distinct regular zeros. It returns their number, and those that are real.
func (c *checker) discRoots(s *square, discs []Disc) (count int, roots []*root) {
	n, finest := len(s.equations), c.newGrid(0)
	for _, given := range discs {
		require(given.Scale >= 0, "the scale of a disc is negative")
		finest = c.newGrid(int64(max(given.Scale, finest.scale)))
	}
	var all [][]ball // on the finest grid
	for k, given := range discs {
		isReal := len(given.Imaginary) == 0
		require(len(given.Real) == n && len(given.Radii) == n && (isReal || len(given.Imaginary) == n), "disc %d has the wrong length", k)
		g, disc, conjugate := grid{c, given.Scale}, make([]ball, n), make([]ball, n)
		for i := range disc {
			disc[i] = ball{c.readInteger(given.Real[i]), new(big.Int), c.readInteger(given.Radii[i])}
			require(disc[i].radius.Sign() > 0, "a radius of disc %d is not positive", k)
			if !isReal {
				disc[i].im = c.readInteger(given.Imaginary[i])
			}
			conjugate[i] = ball{disc[i].re, negated(disc[i].im), disc[i].radius}
		}
		r := &root{square: s, grid: g, region: disc, enclosure: disc}
		r.refine()
		all = append(all, finest.from(g, disc))
		if isReal {
			roots = append(roots, r)
		} else { // a disc that misses its conjugate holds no real point
			all = append(all, finest.from(g, conjugate))
		}
	}
	c.requireDisjoint(all)
	return len(all), roots
}

// requireDisjoint refuses polydiscs unless they are pairwise disjoint.
func (c *checker) requireDisjoint(discs [][]ball) {
	slices.SortFunc(discs, func(a, b []ball) int { return minus(a[0].re, a[0].radius).Cmp(minus(b[0].re, b[0].radius)) })
	mayMeet := func(a, b ball) bool {
		c.spend(300 + bytesOf(a.re, a.im, a.radius, b.re, b.im, b.radius))
		return a.minus(b).clearance().Sign() <= 0
	}
	for k, disc := range discs {
		for _, later := range discs[k+1:] {
			if later[0].minus(disc[0]).sign() > 0 {
				break // it lies to the right, and so do all that follow
			}
			require(!slices.EqualFunc(disc, later, mayMeet), "two discs may meet")
		}
	}
}
