package descartes

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/zpoly"
)

// The tests of this file hold each error bound against exact arithmetic.

func (x dyadic) mul(y dyadic) dyadic { return dyadic{new(big.Int).Mul(x.m, y.m), x.e + y.e} }

func (x dyadic) abs() dyadic { return dyadic{new(big.Int).Abs(x.m), x.e} }

func exactly(f float64) dyadic { return fromFloat(big.NewFloat(f)) }

func exactValue(p zpoly.Poly, x dyadic) dyadic {
	v := small(0, 0)
	for i := p.Degree(); i >= 0; i-- {
		v = v.mul(x).add(dyadic{p[i], 0})
	}
	return v
}

// exactLocal returns the coefficients of p(lo + 2^e t).
func exactLocal(p zpoly.Poly, s span) []dyadic {
	q := make([]dyadic, len(p))
	for i, c := range p {
		q[i] = dyadic{c, 0}
	}
	for i := range q {
		for j := len(q) - 2; j >= i; j-- {
			q[j] = q[j].add(q[j+1].mul(s.lo))
		}
		q[i] = q[i].scale(i * s.e)
	}
	return q
}

// drawPoly returns a polynomial of positive degree, dense or with gaps.
func drawPoly(t *rapid.T) zpoly.Poly {
	if rapid.Bool().Draw(t, "classic") {
		p, _ := families[rapid.IntRange(0, 5).Draw(t, "family")].member(rapid.IntRange(3, 70).Draw(t, "n"))
		return p
	}
	p := monomial(-1, rapid.IntRange(1, 70).Draw(t, "degree"))
	for range rapid.IntRange(0, 70).Draw(t, "terms") {
		p[rapid.IntRange(0, p.Degree()-1).Draw(t, "power")] = drawInt(t, "coefficient")
	}
	return p
}

// drawPoint returns a positive number.
func drawPoint(t *rapid.T) dyadic {
	m := drawInt(t, "point")
	x := dyadic{m.Abs(m), 0}.plus(1)
	return x.scale(rapid.OneOf(rapid.IntRange(-2, 2), rapid.IntRange(-140, 140)).Draw(t, "size") - x.top())
}

func TestEvalKeepsItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, x := newFunction(drawPoly(t)), drawPoint(t)
		if rapid.Bool().Draw(t, "negative") {
			x = x.neg()
		}
		unit := f.ceiling(x.log2()) - rapid.IntRange(-10, 2000).Draw(t, "prec")
		got, exact, err := f.eval(t.Context(), x, unit)
		if off := got.sub(exactValue(f.coeffs, x)).abs(); err != nil || off.cmp(pow2(unit)) > 0 || exact && off.sign() != 0 {
			t.Fatalf("off by 2^%d, allowed 2^%d, exact %v: %v", off.top(), unit, exact, err)
		}
	})
}

func TestBatchEncloses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var batch Batch
		polys := rapid.SliceOfN(rapid.Custom(drawPoly), 1, 3).Draw(t, "polys")
		for _, p := range polys {
			batch.Add(p)
		}
		a, prec := drawPoint(t), rapid.IntRange(64, 500).Draw(t, "prec")
		b := a.add(small(rapid.Int64Range(0, 3).Draw(t, "width"), a.top()-rapid.IntRange(0, 600).Draw(t, "accuracy")))
		if rapid.Bool().Draw(t, "negative") {
			a, b = a.neg(), b.neg()
		}
		values, err := batch.Eval(t.Context(), a.point(1).Hull(b.point(1)), prec)
		for i, p := range polys {
			if err != nil || !exactValue(p, a).point(1).Hull(exactValue(p, b).point(1)).Subset(values[i]) {
				t.Fatalf("polynomial %d leaves its enclosure: %v", i, err)
			}
		}
	})
}

func TestLocalKeepsItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, lo := newFunction(drawPoly(t)), drawPoint(t)
		s := span{lo, lo.top() - rapid.IntRange(0, 40).Draw(t, "depth")}
		unit := f.ceiling(s.hi().log2()) - rapid.IntRange(1, 600).Draw(t, "prec")
		p, err := expand(t.Context(), f.coeffs, s, unit)
		if rapid.Bool().Draw(t, "from zero") {
			p, err = newLocal(t.Context(), span{small(0, 0), lo.top()}, f.coeffs, -unit, lo.top(), unit, 0)
		}
		for _, move := range rapid.SliceOfN(rapid.IntRange(0, 4), 0, 6).Draw(t, "moves") {
			switch q := new(local); {
			case err != nil:
			case move < 2:
				err = p.toRightHalf(t.Context())
			case move == 4 && p.width > 1:
				p.coarsen(q, (p.width+1)/2)
				p = q
			default:
				p.leftHalf(q)
				p = q
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		var sketch sketch
		sketch.take(p)
		if err := sketch.toBernstein(t.Context()); err != nil {
			t.Fatal(err)
		}
		c, off, atOne := p.integers(), small(0, 0), small(0, 0)
		for j, want := range exactLocal(f.coeffs, p.span) {
			want = want.scale(-p.unit)
			if atOne = atOne.add(want); j < len(c) {
				want = want.sub(dyadic{c[j], 0})
			}
			off = off.add(want.abs())
		}
		if off.cmp(exactly(p.err)) > 0 {
			t.Fatalf("off by 2^%d, allowed 2^%.1f", off.top(), math.Log2(p.err))
		}
		off = atOne.scale(-limbBits * (p.width - 1)).sub(exactly(sketch.b[len(c)-1])).abs()
		if off.cmp(exactly(sketch.round+sketch.noise)) > 0 {
			t.Fatalf("the sketch is off by 2^%d at the upper end", off.top())
		}
	})
}

func TestNearSqrt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawPoint(t).m
		s.Lsh(s, rapid.UintRange(65, 900).Draw(t, "shift"))
		n := new(big.Int).Mul(s, s)
		got := dyadic{nearSqrt(n.Add(n, big.NewInt(rapid.Int64().Draw(t, "offset")))), 0}
		if below, above := got.plus(-1), got.plus(1); below.mul(below).m.Cmp(n) >= 0 || above.mul(above).m.Cmp(n) <= 0 {
			t.Fatalf("nearSqrt(%v) = %v", n, got.m)
		}
	})
}

// The polynomial is (a*x - b)*g(x) + offset. The offset moves the root off the
// simple fraction b/a, and exact signs show whether polish has bracketed it.
func TestPolishBracketsTheRoot(t *testing.T) {
	polished := 0
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Int64Range(1, 1<<40).Draw(t, "a"), rapid.Int64Range(1, 1<<40).Draw(t, "b")
		g := drawPoly(t).Scale(pow2(0).floor(-rapid.IntRange(0, 200).Draw(t, "scale")).m)
		f := newFunction(g.Mul(zpoly.Poly{big.NewInt(-b), big.NewInt(a)}).Add(monomial(rapid.Int64Range(-2, 2).Draw(t, "offset"), 0)))
		root := small(b, 0).quo(small(a, 0), -200)
		e := root.top() - rapid.IntRange(3, 60).Draw(t, "depth")
		s := span{root.floor(e), e}
		p, err := expand(t.Context(), f.coeffs, s, f.ceiling(s.hi().log2())-rapid.IntRange(60, 500).Draw(t, "prec"))
		if err != nil {
			t.Fatal(err)
		}
		var sketch sketch
		sketch.take(p)
		shape := sketch.judge(t.Context(), f.degree())
		if shape != rising && shape != falling || sketch.signOf(sketch.b[0])*sketch.signOf(sketch.b[len(sketch.b)-1]) >= 0 {
			return
		}
		if lo, hi, _, ok := sketch.polish(p, f.degree()); ok {
			polished++
			if exactValue(f.coeffs, s.at(lo)).sign()*exactValue(f.coeffs, s.at(hi)).sign() >= 0 {
				t.Fatalf("no change of sign across the polished interval of width 2^%d", hi.sub(lo).top())
			}
		}
	})
	if polished == 0 {
		t.Error("polish never applied")
	}
}
