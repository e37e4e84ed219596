package interval_test

import (
	"context"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/interval/intervaltest"
)

func drawBox(t *rapid.T, n int) (interval.Box, []*big.Rat) {
	box := interval.Box(rapid.SliceOfN(intervaltest.Within(interval.Between(-50, 50)), n, n).Draw(t, "box"))
	return box, intervaltest.Points(box).Draw(t, "point")
}

func dot(p, q []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i := range p {
		sum.Add(sum, new(big.Rat).Mul(p[i], q[i]))
	}
	return sum
}

func TestBoxSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, p := drawBox(t, 2)
		y, q := drawBox(t, 2)
		hull, common := x.Hull(y), x.Intersect(y)
		left, right := x.Bisect(x.Widest())
		for i, ok := range []bool{
			hull.Contains(p) && hull.Contains(q) && x.Subset(hull) && hull.IsBounded(),
			common.Contains(p) == y.Contains(p),
			common.IsEmpty() == x.Disjoint(y),
			common.Hull(y).Equal(y) && y.Hull(common).Equal(y),
			left.Contains(p) || right.Contains(p),
			x[x.Widest()].Wid() == max(x[0].Wid(), x[1].Wid()),
			x.Center().Subset(x) && !x.Interior(x),
			x.Add(y).Sub(y).Contains(p),
			x.Dot(y).Contains(dot(p, q)),
			x.Big(80).Interval().Equal(x),
			x.Disjoint(x[:1]) && !x.Contains(p[:1]),
		} {
			if !ok {
				t.Fatalf("law %d fails", i)
			}
		}
	})
}

func TestComplexEncloses(t *testing.T) {
	type C = interval.Complex[interval.Interval]
	rapid.Check(t, func(t *rapid.T) {
		x, p := drawBox(t, 4)
		z, w := C{x[0], x[1]}, C{x[2], x[3]}
		a, b, c, d := p[0], p[1], p[2], p[3]
		r := func() *big.Rat { return new(big.Rat) }
		cross := func(a, b, c, d *big.Rat) *big.Rat { return r().Sub(r().Mul(a, b), r().Mul(c, d)) }
		check := func(name string, got C, re, im *big.Rat) {
			if !got.Re.Contains(re) || !got.Im.Contains(im) {
				t.Fatalf("%s gives %v, which misses %v, %v", name, got, re, im)
			}
		}
		check("add", z.Add(w.Neg()), r().Sub(a, c), r().Sub(b, d))
		check("sub", z.Sub(w.Conj()), r().Sub(a, c), r().Add(b, d))
		check("mul", z.Mul(w), cross(a, c, b, d), cross(a, d, r().Neg(b), c))
		check("sqr", z.Sqr(), cross(a, a, b, b), cross(a, b, r().Neg(a), b))
		check("scale", z.Scale(w.Re), r().Mul(a, c), r().Mul(b, c))
		check("abs", C{Re: w.Abs().Sqr()}, dot(p[2:], p[2:]), r())
		check("hull", z.Hull(w).Intersect(z), a, b)
		if n := dot(p[2:], p[2:]); n.Sign() != 0 {
			check("div", z.Div(w), r().Quo(dot(p[:2], p[2:]), n), r().Quo(cross(b, c, a, d), n))
		}
		if z.Disjoint(w) != z.Intersect(w).IsEmpty() || !z.Center().Subset(z) || z.Interior(z) || !z.Sub(z).ContainsZero() {
			t.Fatal("a law of sets fails")
		}
	})
}

func TestSolveEncloses(t *testing.T) {
	solved := 0
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		_, x := drawBox(t, n)
		m, b := interval.NewMatrix[interval.Interval](n, n), make(interval.Box, n)
		noise := interval.Between(0, rapid.SampledFrom([]float64{0, 0x1p-20, 0x1p-4}).Draw(t, "noise"))
		for i := range n {
			for j := range n {
				m.Row(i)[j] = noise.Add(noise.ConstInt(rapid.Int64Range(-9, 9).Draw(t, "entry")))
			}
			b[i] = interval.FromRat(dot(intervaltest.Points(m.Row(i)).Draw(t, "row"), x))
		}
		if got, ok := m.Solve(b); ok {
			solved++
			if !got.Contains(x) {
				t.Fatalf("%v misses %v", got, x)
			}
		}
	})
	if solved == 0 {
		t.Error("no system was solved")
	}
}

func TestSolveNeedsPrecision(t *testing.T) {
	const n = 14
	hilbert := interval.NewMatrix[interval.Big](n, n)
	ones := make(interval.BigBox, n)
	for i := range n {
		ones[i] = interval.Point(1).Big(200)
		for j := range n {
			hilbert.Row(i)[j] = interval.BigFromRat(big.NewRat(1, int64(i+j+1)), 200)
		}
	}
	b := hilbert.MulVec(ones)
	if x, ok := hilbert.Solve(b); !ok || !ones.Subset(x) || x[x.Widest()].Width().Interval().Sup() > 1e-35 {
		t.Errorf("got %v, %v", x, ok)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, ok := hilbert.ApproxInverseContext(ended); ok {
		t.Error("inverted a matrix after the end of the context")
	}
	coarse := interval.Matrix[interval.Interval]{Rows: n, Cols: n, Data: interval.BigBox(hilbert.Data).Interval()}
	if x, ok := coarse.Solve(b.Interval()); ok {
		t.Errorf("float64 cannot tell this matrix from a singular one, yet gave %v", x)
	}
	if _, ok := coarse.Sub(coarse).Add(coarse.Sub(coarse)).Center().ApproxInverse(); ok {
		t.Error("inverted the zero matrix")
	}
}
