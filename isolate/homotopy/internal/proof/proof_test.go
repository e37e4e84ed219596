package proof

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/poly"
)

// holds reports whether the disc of coordinate j holds re + i·im, exactly.
func holds(s *Solution, sys *system.System, j int, re, im *big.Rat) bool {
	unscaled := func(x float64) *big.Rat {
		r, _ := new(big.Float).SetMantExp(big.NewFloat(x), sys.Shifts[j]).Rat(nil)
		return r
	}
	square := func(x *big.Rat) *big.Rat { return x.Mul(x, x) }
	dx, dy := unscaled(real(s.Center[j])), unscaled(imag(s.Center[j]))
	return dx.Add(square(dx.Sub(dx, re)), square(dy.Sub(dy, im))).Cmp(square(unscaled(s.Radius[j]))) <= 0
}

// checkSharpRoot requires that the closer enclosure of s holds the same zero, on x = y.
func checkSharpRoot(t *rapid.T, sys *system.System, s *Solution, roots [][2]*big.Rat) {
	c := NewCertifier(sys)
	if err := c.Sharpen(context.Background(), []*Solution{s}, 1); err != nil {
		t.Fatal(err)
	}
	box, _ := c.Root(s).Enclose(context.Background(), 0)
	for _, root := range roots {
		if holds(s, sys, 0, root[0], root[1]) && !box.Contains([]*big.Rat{root[0], root[0]}) {
			t.Fatalf("%v misses %v", box, root[0])
		}
	}
}

func TestSharpRootsNeedNoBigArithmetic(t *testing.T) {
	ring, _ := poly.NewRing("x")
	f, _ := ring.Parse("(x - 1/3)*(x + 5)")
	sys, _ := system.New(t.Context(), []isolate.Polynomial{f}, nil)
	c := NewCertifier(sys)
	solutions, _ := c.Certify(t.Context(), [][]complex128{{complex(math.Ldexp(0.3, -sys.Shifts[0]), 0)}}, 8, 1)
	err := c.Sharpen(t.Context(), solutions, 1)
	r := c.Root(solutions[0]).(*root)
	box, _ := r.Enclose(t.Context(), 85)
	if err != nil || r.zero.Load() != nil || !box[0].Contains(big.NewRat(1, 3)) {
		t.Errorf("got %v, %v; want 85 bits of 1/3 from the twofold test", box, err)
	}
}

// drawTest picks the test with plain or with twofold values.
func drawTest(t *rapid.T, sys *system.System) func(context.Context, [][]complex128, int, int) ([]*Solution, error) {
	if rapid.Bool().Draw(t, "twofold") {
		return NewCertifier(sys).CertifyTwofold
	}
	return NewCertifier(sys).Certify
}

func TestTwofoldValuesProveCloserZeros(t *testing.T) {
	ring, _ := poly.NewRing("x")
	f, _ := ring.Parse("(x - 1/3)*(x - 1/3 - 1e-11)")
	sys, _ := system.New(t.Context(), []isolate.Polynomial{f}, nil)
	points := [][]complex128{{complex(math.Ldexp(1.0/3-1e-13, -sys.Shifts[0]), 0)}}
	plain, _ := NewCertifier(sys).Certify(t.Context(), points, 8, 1)
	sharp, _ := NewCertifier(sys).CertifyTwofold(t.Context(), points, 8, 1)
	if plain[0] != nil || sharp[0] == nil || !holds(sharp[0], sys, 0, big.NewRat(1, 3), new(big.Rat)) {
		t.Errorf("got %+v and %+v; want a disc around 1/3 from the second alone", plain[0], sharp[0])
	}
}

// The test is applied, mostly with no Newton step, at the edge of what
// its arithmetic can resolve: there a bound that is too small gives a wrong disc.
func TestPolydiscHoldsExactlyOneZero(t *testing.T) {
	passes := 0
	rapid.Check(t, func(t *rapid.T) {
		ring, _ := poly.NewRing("x", "y")
		x, y := ring.Var("x"), ring.Var("y")
		gap := big.NewRat(1, int64(math.Pow(10, rapid.Float64Range(0, 16).Draw(t, "gap"))))
		base := big.NewRat(int64(rapid.IntRange(-30, 30).Draw(t, "base")), 7)
		f, zero := ring.Int(1), new(big.Rat)
		var roots [][2]*big.Rat
		for range rapid.IntRange(1, 3).Draw(t, "factors") {
			re := new(big.Rat).Mul(gap, big.NewRat(int64(rapid.IntRange(-3, 3).Draw(t, "offset")), 1))
			factor := x.Sub(ring.Const(re.Add(re, base)))
			if rapid.Bool().Draw(t, "pair") {
				factor = factor.Pow(2).Add(ring.Const(gap).Pow(2))
				roots = append(roots, [2]*big.Rat{re, gap}, [2]*big.Rat{re, new(big.Rat).Neg(gap)})
			} else {
				roots = append(roots, [2]*big.Rat{re, zero})
			}
			f = f.Mul(factor)
		}
		if rapid.Bool().Draw(t, "integer coefficients") { // these are not rounded
			for range len(roots) {
				f = f.Scale(new(big.Rat).Quo(big.NewRat(7, 1), gap))
			}
		}
		line := y.Sub(x)
		sys, err := system.New(context.Background(), []isolate.Polynomial{f.Add(line.Mul(y)), line}, nil)
		if err != nil {
			t.Fatal(err)
		}
		points := make([][]complex128, 40)
		for i := range points {
			re, _ := roots[i%len(roots)][0].Float64()
			im, _ := roots[i%len(roots)][1].Float64()
			z := complex(re, im) + cmplx.Rect(math.Pow(0.38, float64(i)), float64(i%3))
			for _, shift := range sys.Shifts {
				points[i] = append(points[i], z*complex(math.Ldexp(1, -shift), 0))
			}
		}
		solutions, _ := drawTest(t, sys)(context.Background(), points, rapid.SampledFrom([]int{0, 0, 8}).Draw(t, "steps"), 1)
		for i, s := range solutions {
			if s == nil {
				continue
			}
			passes++
			inside := 0 // with multiplicity
			for _, root := range roots {
				if holds(s, sys, 0, root[0], root[1]) && holds(s, sys, 1, root[0], root[1]) {
					if inside++; s.Real != (root[1].Sign() == 0) {
						t.Fatalf("%v, point %d: %+v is wrong about being real", f, i, s)
					}
				}
			}
			if inside != 1 {
				t.Fatalf("%v, point %d: %+v holds %d zeros", f, i, s, inside)
			}
			if s.Real && i%4 == 0 {
				checkSharpRoot(t, sys, s, roots)
			}
		}
	})
	if passes == 0 {
		t.Error("the test never passed")
	}
}

// No scaling brings these roots to one size, so coefficients and monomials
// underflow and overflow.
func TestPolydiscsAtExtremeSizes(t *testing.T) {
	passes := 0
	rapid.Check(t, func(t *rapid.T) {
		ring, _ := poly.NewRing("x")
		f, zero, most := ring.Int(1), new(big.Rat), rapid.SampledFrom([]int{60, 200, 550, 1100}).Draw(t, "range")
		var roots []*big.Rat
		for _, e := range rapid.SliceOfN(rapid.IntRange(-most, most), 2, 5).Draw(t, "exponents") {
			root, _ := new(big.Float).SetMantExp(big.NewFloat(1), e).Rat(nil)
			root.Mul(root, big.NewRat(int64(rapid.IntRange(-4, 4).Draw(t, "factor")), 3))
			f, roots = f.Mul(ring.Var("x").Sub(ring.Const(root))), append(roots, root)
		}
		sys, err := system.New(context.Background(), []isolate.Polynomial{f}, nil)
		if err != nil {
			t.Fatal(err)
		}
		points := [][]complex128{{0}}
		for _, root := range roots {
			x := new(big.Float).SetRat(root)
			re, _ := x.SetMantExp(x, -sys.Shifts[0]).Float64()
			points = append(points, []complex128{complex(re, 0)}, []complex128{complex(re*1.001, re/1000)})
		}
		solutions, _ := drawTest(t, sys)(context.Background(), points, rapid.IntRange(0, 3).Draw(t, "steps"), 1)
		for _, s := range solutions {
			if s == nil {
				continue
			}
			passes++
			inside := slices.DeleteFunc(slices.Clone(roots), func(root *big.Rat) bool { return !holds(s, sys, 0, root, zero) })
			if len(inside) != 1 || !s.Real {
				t.Fatalf("%+v holds %d of the zeros %v", s, len(inside), roots)
			}
		}
	})
	if passes == 0 {
		t.Error("the test never passed")
	}
}

func TestBatchesFindEarlierMembers(t *testing.T) {
	const distinct = 1000
	var set Set
	for _, order := range [][]int{rand.New(rand.NewPCG(1, 2)).Perm(distinct), rand.New(rand.NewPCG(3, 4)).Perm(distinct)} {
		for part := range slices.Chunk(order, 37) {
			var batch []*Solution
			for _, x := range part {
				batch = append(batch, &Solution{Center: []complex128{complex(float64(x), 0)}, Radius: []float64{0.4 / float64(1+x%7)}, Real: true})
			}
			for k, place := range set.Add(batch) {
				if got := set.Members[place.Member].Center[0]; got != batch[k].Center[0] {
					t.Fatalf("%v is placed at %v", batch[k].Center, got)
				}
			}
		}
	}
	for x, s := range set.Reals() {
		if real(s.Center[0]) != float64(x) || set.Count != distinct {
			t.Fatalf("solution %d of %d is %v", x, set.Count, s.Center)
		}
	}
}

func TestSetKeepsDisjointBoxes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3).Draw(t, "n")
		solution := rapid.Custom(func(t *rapid.T) *Solution {
			s := &Solution{Real: rapid.Bool().Draw(t, "real")}
			for range n {
				z := complex(float64(rapid.IntRange(-2, 2).Draw(t, "re")), rapid.SampledFrom([]float64{-3, -2, 2, 3}).Draw(t, "im"))
				s.Center, s.Radius = append(s.Center, z), append(s.Radius, rapid.SampledFrom([]float64{0, 0.25, 0.5, 1}).Draw(t, "radius"))
			}
			if s.Real {
				s.dropImaginary()
			}
			return s
		})
		overlap := func(s, u *Solution, sign float64) bool {
			for j, z := range s.Center {
				if r := s.Radius[j] + u.Radius[j]; math.Abs(real(z)-real(u.Center[j])) > r || math.Abs(imag(z)-sign*imag(u.Center[j])) > r {
					return false
				}
			}
			return s.Real == u.Real
		}
		var (
			set Set
			all []*Solution
		)
		for range 2 {
			batch := rapid.SliceOfN(solution, 0, 12).Draw(t, "batch")
			places := set.Add(append(batch, nil))
			if all = append(all, batch...); places[len(batch)].Member != -1 {
				t.Fatalf("nil has the place %v", places[len(batch)])
			}
		}
		count, kept := 0, make(map[*Solution]bool)
		for i, s := range set.Members {
			if count, kept[s] = count+1, true; !s.Real {
				count++
			}
			for _, u := range set.Members[:i] {
				if overlap(s, u, 1) || overlap(s, u, -1) {
					t.Fatalf("%+v and %+v are both members", s, u)
				}
			}
		}
		for i, s := range all {
			excused := kept[s]
			for _, u := range all[:i] {
				excused = excused || overlap(s, u, 1) || overlap(s, u, -1)
			}
			if !excused {
				t.Fatalf("%+v meets no earlier box, but is not a member", s)
			}
		}
		if set.Count != count {
			t.Fatalf("the count is %d, want %d", set.Count, count)
		}
	})
}

func TestSetPlaces(t *testing.T) {
	at := func(z complex128) *Solution {
		return &Solution{Center: []complex128{z}, Radius: []float64{0.1}, Real: imag(z) == 0}
	}
	var set Set
	set.Add([]*Solution{at(1 + 1i), at(5)})
	got := set.Add([]*Solution{at(5.1), at(1 - 1i), at(-2i), at(2i), at(1 + 1i)})
	if diff := cmp.Diff([]Place{{1, false}, {0, true}, {2, false}, {2, true}, {0, false}}, got); diff != "" || set.Count != 5 {
		t.Errorf("the count is %d, want 5\n%s", set.Count, diff)
	}
}

// The solutions differ only in the signs of their imaginary parts.
func BenchmarkSet(b *testing.B) {
	for _, n := range []int{10, 16} {
		solutions := make([]*Solution, 1<<n)
		for i := range solutions {
			s := &Solution{Center: make([]complex128, n), Radius: make([]float64, n)}
			for j := range n {
				s.Center[j], s.Radius[j] = complex(0, float64(i>>j&1*2-1)), 1e-14
			}
			solutions[i] = s
		}
		b.Run(fmt.Sprint(len(solutions)), func(b *testing.B) {
			for b.Loop() {
				new(Set).Add(solutions)
			}
		})
	}
}
