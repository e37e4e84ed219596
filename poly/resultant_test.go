package poly_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
)

// laplace expands a determinant along its first row.
func laplace(rows [][]poly.Poly) poly.Poly {
	memo := map[uint]poly.Poly{}
	var minor func(row int, used uint) poly.Poly
	minor = func(row int, used uint) poly.Poly {
		if row == len(rows) {
			return rows[0][0].Ring().Int(1)
		}
		sum, ok := memo[used]
		for col, sign := 0, int64(1); !ok && col < len(rows); col++ {
			if used>>col&1 == 0 {
				if !rows[row][col].IsZero() {
					sum = sum.Add(rows[row][col].Mul(minor(row+1, used|1<<col)).Scale(big.NewRat(sign, 1)))
				}
				sign = -sign
			}
		}
		memo[used] = sum
		return sum
	}
	return minor(0, 0)
}

// subresultantByDefinition builds the determinant for S[j] in x, whose last
// column holds the shifted polynomials themselves.
func subresultantByDefinition(p, q poly.Poly, j int) poly.Poly {
	m, n := p.Degree("x"), q.Degree("x")
	var rows [][]poly.Poly
	for side, f := range []poly.Poly{p, q} {
		for shift := []int{n, m}[side] - j - 1; shift >= 0; shift-- {
			shifted := f.Mul(f.Ring().Var("x").Pow(shift))
			var row []poly.Poly
			for k := m + n - j - 1; k > j; k-- {
				row = append(row, shifted.Coeff("x", k))
			}
			rows = append(rows, append(row, shifted))
		}
	}
	return laplace(rows)
}

// drawInX draws a polynomial of degree 1 to 4 in x, often with gaps.
func drawInX(t *rapid.T, ring *poly.Ring, label string) poly.Poly {
	others, _ := poly.NewRing(ring.Vars()[:ring.Len()-1]...)
	opt := polytest.Options{MaxTerms: 2, MaxDegree: 2, MaxBits: 40}
	p := ring.Import(polytest.NonZero(others, opt).Draw(t, label))
	for range rapid.IntRange(1, 4).Draw(t, "degree") {
		p = p.Mul(ring.Var("x")).Add(polytest.Poly(others, opt).Draw(t, label))
	}
	return p
}

func drawRingEndingInX(t *rapid.T) *poly.Ring {
	ring, _ := poly.NewRing([]string{"z", "y", "x"}[rapid.IntRange(0, 2).Draw(t, "ring"):]...)
	return ring
}

func TestSubresultantsAreDeterminants(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring := drawRingEndingInX(t)
		p, q := drawInX(t, ring, "p"), drawInX(t, ring, "q")
		if rapid.Bool().Draw(t, "long gap") && p.Degree("x") < 4 {
			q = q.Add(p.Mul(ring.Var("x").Pow(2)))
		}
		n := min(p.Degree("x"), q.Degree("x"))
		if n < 1 {
			return
		}
		byDefinition := func() (chain []poly.Poly) {
			for j := range n {
				chain = append(chain, subresultantByDefinition(p, q, j))
			}
			return chain
		}
		got, err := poly.Subresultants(ctx, p, q, "x")
		if diff := cmp.Diff(byDefinition(), got, polytest.Equal()); err != nil || diff != "" {
			t.Fatalf("Subresultants(%v, %v): %v\n%s", p, q, err, diff)
		}
		if p, q = p.Primitive(), q.Primitive(); p.Degree("x") < q.Degree("x") {
			p, q = q, p
		}
		from := rapid.IntRange(0, n-1).Draw(t, "from")
		to := rapid.IntRange(from+1, n).Draw(t, "to")
		want := byDefinition()[from:to]
		for name, method := range poly.SubresultantMethods {
			got, err := method(ctx, p, q, "x", from, to)
			if diff := cmp.Diff(want, got, polytest.Equal()); err != nil || diff != "" {
				t.Fatalf("%s(%v, %v): %v\n%s", name, p, q, err, diff)
			}
		}
	})
}

func TestDiscriminantSequenceIsMinors(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		ring := drawRingEndingInX(t)
		p := drawInX(t, ring, "p")
		n := p.Degree("x")
		var want []poly.Poly
		for k := 1; k <= n; k++ {
			var rows [][]poly.Poly
			for i := range 2 * k {
				f, row := []poly.Poly{p, p.Derivative("x")}[i%2], make([]poly.Poly, 2*k)
				for col := range row {
					row[col] = f.Coeff("x", n-col+i/2)
				}
				rows = append(rows, row)
			}
			want = append(want, laplace(rows))
		}
		got, err := poly.DiscriminantSequence(ctx, p, "x")
		if diff := cmp.Diff(want, got, polytest.Equal()); err != nil || diff != "" {
			t.Fatalf("DiscriminantSequence(%v): %v\n%s", p, err, diff)
		}
		d, err := poly.Discriminant(ctx, p, "x")
		if err != nil || !d.Mul(p.LeadingCoeff("x").Pow(2)).Equal(want[n-1]) {
			t.Fatalf("Discriminant(%v) = %v, %v", p, d, err)
		}
	})
}

func TestResultantEdges(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	for _, c := range []struct{ p, q, want poly.Poly }{
		{x, ring.Int(0), ring.Int(0)},
		{ring.Int(2), ring.Int(3), ring.Int(1)},
		{x.Pow(3), y, y.Pow(3)},
		{y, x.Pow(2), y.Pow(2)},
		{x.Pow(1000).Sub(y), x.Sub(y.Pow(1000)), y.Pow(1000 * 1000).Sub(y)},
	} {
		if got, err := poly.Resultant(t.Context(), c.p, c.q, "x"); err != nil || !got.Equal(c.want) {
			t.Errorf("Resultant(%v, %v) = %v, %v; want %v", c.p, c.q, got, err, c.want)
		}
	}
	var exponent *poly.ExponentError
	if _, err := poly.Resultant(t.Context(), x.Pow(4).Add(y), x.Pow(3).Add(y.Pow(1<<29)), "x"); !errors.As(err, &exponent) {
		t.Errorf("a resultant of degree 2^31 gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := poly.Resultant(ended, denseSample(ring, 9, 1), denseSample(ring, 9, 2), "x"); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func BenchmarkResultant(b *testing.B) {
	for _, c := range [][2]int{{1, 50}, {2, 3}, {2, 6}, {2, 20}, {3, 2}, {3, 3}, {3, 6}, {4, 3}, {6, 2}} {
		ring := numberedRing(c[0])
		p, q := denseSample(ring, c[1], 1), denseSample(ring, c[1], 2)
		name := fmt.Sprintf("vars=%d/degree=%d/", c[0], c[1])
		b.Run(name+"chosen", func(b *testing.B) {
			for b.Loop() {
				_, _ = poly.Resultant(b.Context(), p, q, "x0")
			}
		})
		for _, method := range []string{"sequence", "grid"} {
			b.Run(name+method, func(b *testing.B) {
				for b.Loop() {
					_, _ = poly.SubresultantMethods[method](b.Context(), p, q, "x0", 0, 1)
				}
			})
		}
	}
}

// The resultant projects the points where a circle meets a parabola.
func ExampleResultant() {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	circle, parabola := x.Pow(2).Add(y.Pow(2)).Sub(ring.Int(1)), y.Sub(x.Pow(2))
	fmt.Println(poly.Resultant(context.Background(), circle, parabola, "y"))
	// Output: x^4 + x^2 - 1 <nil>
}

// Where the resultant vanishes, the next subresultant gives the common root.
func ExampleSubresultants() {
	ring, _ := poly.NewRing("x", "a")
	x, a := ring.Var("x"), ring.Var("a")
	fmt.Println(poly.Subresultants(context.Background(), x.Pow(3).Sub(a), x.Pow(2).Sub(ring.Int(2)), "x"))
	// Output: [a^2 - 8 2*x - a] <nil>
}

func ExampleDiscriminantSequence() {
	ring, _ := poly.NewRing("x", "p", "q")
	x := ring.Var("x")
	cubic := x.Pow(3).Add(ring.Var("p").Mul(x)).Add(ring.Var("q"))
	fmt.Println(poly.DiscriminantSequence(context.Background(), cubic, "x"))
	// Output: [3 -6*p -4*p^3 - 27*q^2] <nil>
}
