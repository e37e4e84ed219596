package ideal

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/sampletest"
)

// A line is a·x + b·y + c, or a point (a/c, b/c).
type line [3]*big.Int

func (l line) cross(m line) (p line) {
	for i := range p {
		j, k := (i+1)%3, (i+2)%3
		p[i] = new(big.Int).Mul(l[j], m[k])
		p[i].Sub(p[i], new(big.Int).Mul(l[k], m[j]))
	}
	return p
}

func (l line) same(m line) bool {
	p := l.cross(m)
	return p[0].Sign() == 0 && p[1].Sign() == 0 && p[2].Sign() == 0
}

func (l line) holds(p line) bool {
	sum := new(big.Int)
	for i := range l {
		sum.Add(sum, new(big.Int).Mul(l[i], p[i]))
	}
	return sum.Sign() == 0
}

func products(curves [][]line) *Ideal {
	var equations []string
	for _, curve := range curves {
		text := "1"
		for _, l := range curve {
			text += fmt.Sprintf("*((%v)*x + (%v)*y + (%v))", l[0], l[1], l[2])
		}
		equations = append(equations, text)
	}
	return parse("x, y", equations...)
}

// meet returns the points that are on a line of each curve and on none of the
// holes, or false if they fill a line.
func meet(curves [][]line, holes []line) (points []line, finite bool) {
	onAll := func(on func(line) bool) bool {
		return !slices.ContainsFunc(holes, on) && !slices.ContainsFunc(curves, func(c []line) bool { return !slices.ContainsFunc(c, on) })
	}
	for _, l := range curves[0] {
		if onAll(l.same) {
			return nil, false
		}
		for _, m := range slices.Concat(curves[1:]...) {
			p := l.cross(m)
			if p[2].Sign() != 0 && onAll(p.holds) && !slices.ContainsFunc(points, p.same) {
				points = append(points, p)
			}
		}
	}
	return points, true
}

// Unions of lines have solutions that need no algebra. Modulo the first prime the
// lines merge, turn parallel and move to infinity.
func TestLinesMeetWhereTheyShould(t *testing.T) {
	coeff := rapid.Custom(func(t *rapid.T) *big.Int {
		return big.NewInt(rapid.Int64Range(-4, 4).Draw(t, "c") + prime*rapid.SampledFrom([]int64{0, 0, 0, 0, 0, 0, 0, 1}).Draw(t, "P"))
	})
	lines := rapid.Custom(func(t *rapid.T) line { return line(rapid.SliceOfN(coeff, 3, 3).Draw(t, "line")) }).
		Filter(func(l line) bool { return l[0].Sign() != 0 || l[1].Sign() != 0 })
	field := new(modp.Seed).Primes().Next()
	sampletest.Check(t, func(r *rapid.T) {
		curves := rapid.SliceOfN(rapid.SliceOfN(lines, 2, 5), 2, 3).Draw(r, "curves")
		shared := lines.Draw(r, "shared")
		for i := range curves {
			switch rapid.IntRange(0, 3).Draw(r, "twist") {
			case 1:
				curves[i] = append(curves[i], curves[i][0])
			case 2:
				curves[i] = append(curves[i], shared)
			case 3:
				curves[i] = append(curves[i], line{shared[0], shared[1], new(big.Int).Add(shared[2], big.NewInt(prime))})
			}
		}
		if len(curves) == 3 && rapid.Bool().Draw(r, "redundant") {
			curves[2] = append(curves[2][:1], curves[0][1:]...)
		}
		holes := []line{shared}[:rapid.IntRange(0, 1).Draw(r, "holes")]
		var nonzero []f4.Poly
		if len(holes) > 0 {
			nonzero = products([][]line{holes}).polys
		}
		got, err := products(curves).Solve(misled(t.Context()), nonzero, Options{})
		want, finite := meet(curves, holes)
		if !finite && errors.Is(err, ErrInfinite) {
			return
		}
		all, allFinite := meet(curves, nil)
		n := max(got.W.Degree(), 0)
		if !finite || err != nil || !got.Proved || n != len(want) && (!allFinite || n != len(all)) {
			r.Fatalf("%d points, %v; want %d, or all %d, finite: %t", n, err, len(want), len(all), finite)
		}
		for _, p := range want {
			// Some root of W gives the point, so W and each c·V - a·W' have a common factor.
			u := got.reduction()(field)
			common := u.w
			for i, v := range u.v {
				common = field.Ring(t.Context()).GCD(common, field.Combine(field.Scale(v, field.FromInt(p[2])), field.Derivative(u.w), field.Neg(field.FromInt(p[i]))))
			}
			if common.Degree() < 1 {
				r.Fatalf("%v is missing", p)
			}
		}
	})
}
