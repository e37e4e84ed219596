package certificate

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func newChecker() *checker {
	return &checker{ctx: context.Background(), limits: Limits{}.withDefaults()}
}

// An exact is a complex number with rational parts.
type exact struct{ re, im *big.Rat }

func (a exact) times(b exact) exact {
	mul := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
	return exact{new(big.Rat).Sub(mul(a.re, b.re), mul(a.im, b.im)), new(big.Rat).Add(mul(a.re, b.im), mul(a.im, b.re))}
}

func (a exact) norm() *big.Rat { return a.times(exact{a.re, new(big.Rat).Neg(a.im)}).re }

func (g grid) value(units *big.Int) *big.Rat { return new(big.Rat).SetFrac(units, g.unit().re) }

func (g grid) contains(b ball, z exact) bool {
	offset, radius := exact{new(big.Rat).Sub(z.re, g.value(b.re)), new(big.Rat).Sub(z.im, g.value(b.im))}, g.value(b.radius)
	return offset.norm().Cmp(radius.Mul(radius, radius)) <= 0
}

// drawBall returns a ball and a point on its rim.
func drawBall(t *rapid.T, g grid) (ball, exact) {
	part := func(least int64) *big.Int { return big.NewInt(rapid.Int64Range(least, 5000).Draw(t, "units")) }
	b, slope := ball{part(-5000), part(-5000), part(0)}, rapid.Int64Range(-9, 9).Draw(t, "slope")
	half := exact{big.NewRat(rapid.Int64Range(1, 9).Draw(t, "run"), 1), big.NewRat(slope, 1)}
	offset := half.times(half).times(exact{new(big.Rat).Quo(g.value(b.radius), half.norm()), new(big.Rat)})
	return b, exact{offset.re.Add(offset.re, g.value(b.re)), offset.im.Add(offset.im, g.value(b.im))}
}

func TestBallsEnclose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := newChecker().newGrid(rapid.Int64Range(0, 14).Draw(t, "scale"))
		a, x := drawBall(t, g)
		b, y := drawBall(t, g)
		if !g.contains(g.times(a, b), x.times(y)) {
			t.Fatal("the product is lost")
		}
		inverse, ok := g.reciprocal(a)
		if ok && !g.contains(inverse, exact{new(big.Rat).Quo(x.re, x.norm()), new(big.Rat).Quo(new(big.Rat).Neg(x.im), x.norm())}) {
			t.Fatal("the reciprocal is lost")
		}
		if a.inside(b) && !g.contains(b, x) || a.sign() != 0 && a.sign() != x.re.Sign() {
			t.Fatal("a member is not where the ball is")
		}
		square := x.times(x).times(exact{big.NewRat(-3, 1), new(big.Rat)}).times(y)
		if !g.contains(g.at([]ball{a, b})(g.readPolynomial("-3*v0^2*v1", 2)), square) {
			t.Fatal("the polynomial's value is lost")
		}
	})
}

func TestRealRootsAreCounted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, w, roots := newChecker(), univariate{big.NewInt(-1)}, map[string]bool{}
		for range rapid.IntRange(1, 7).Draw(t, "real") {
			root := big.NewRat(rapid.Int64Range(-300, 300).Draw(t, "numerator"), rapid.Int64Range(1, 64).Draw(t, "denominator"))
			if !roots[root.String()] {
				w, roots[root.String()] = c.multiply(w, univariate{negated(root.Num()), root.Denom()}), true
			}
		}
		for k := range rapid.Int64Range(0, 3).Draw(t, "pairs") { // near the real line
			w = c.multiply(w, univariate{big.NewInt(1000*k*k + 1), big.NewInt(-2000 * k), big.NewInt(1000)})
		}
		if got := c.countRealRoots(w); got != len(roots) {
			t.Fatalf("%v has %d real roots, not %d", w, len(roots), got)
		}
	})
}

func TestMonomialsCompareInGradedReverseOrder(t *testing.T) {
	exponents := rapid.SliceOfN(rapid.SampledFrom([]int{0, 0, 1, 2, 300}), 4, 4)
	encode := func(exponents []int) (m monomial, key []int) {
		m, key = one, []int{0}
		for v, e := range slices.Backward(exponents) {
			key = append(key, -e)
			key[0] += e
			if e > 0 {
				m = m.times(newMonomial([]power{{v, e}}))
			}
		}
		return m, key
	}
	rapid.Check(t, func(t *rapid.T) {
		m, mKey := encode(exponents.Draw(t, "m"))
		n, nKey := encode(exponents.Draw(t, "n"))
		if cmp.Compare(m, n) != slices.Compare(mKey, nKey) {
			t.Fatal("the order is wrong")
		}
		if quotient, ok := m.times(n).over(n); !ok || quotient != m {
			t.Fatal("a quotient is wrong")
		}
	})
}

func TestSubtractionModuloAPrime(t *testing.T) {
	f := newChecker().firstField()
	residue, wide := rapid.Uint64Range(0, f.prime-1), func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	rapid.Check(t, func(t *rapid.T) {
		entry, factor, x := residue.Draw(t, "entry"), residue.Draw(t, "factor"), residue.Draw(t, "x")
		got, want := []uint64{entry}, minus(wide(entry), f.product(wide(factor), wide(x)))
		f.subtract(got, factor, row[uint64]{[]int32{0}, []uint64{x}})
		if got[0] != want.Mod(want, wide(f.prime)).Uint64() {
			t.Fatalf("got %d, want %d", got[0], want)
		}
	})
}

func TestLongIntegersAreReadInPieces(t *testing.T) {
	for _, digits := range []int{1, 2, 4095, 4096, 4097, 4098, 8192, 8193, 8194, 20_000} {
		for _, sign := range []string{"", "-"} {
			text := sign + strings.Repeat("9000000071", 2000)[:digits]
			c := &checker{ctx: t.Context(), limits: Limits{}.withDefaults()}
			if got := c.readInteger(text).String(); got != text {
				t.Errorf("%s%d digits come back as %.20s...", sign, digits, got)
			}
		}
	}
}
