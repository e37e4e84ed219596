package mixed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// solveExactly returns the solution of a·x = b and |det a|, or nil if a is
// singular. Each row holds a row of a and then an entry of b.
func solveExactly(rows [][]*big.Rat) ([]*big.Rat, *big.Rat) {
	n, det := len(rows), big.NewRat(1, 1)
	for k := range n {
		i := slices.IndexFunc(rows[k:], func(row []*big.Rat) bool { return row[k].Sign() != 0 })
		if i < 0 {
			return nil, nil
		}
		rows[k], rows[k+i] = rows[k+i], rows[k]
		det.Mul(det, rows[k][k])
		for i := range n {
			if i != k {
				factor := new(big.Rat).Quo(rows[i][k], rows[k][k])
				for j := range rows[i] {
					rows[i][j].Sub(rows[i][j], new(big.Rat).Mul(factor, rows[k][j]))
				}
			}
		}
	}
	x := make([]*big.Rat, n)
	for k := range x {
		x[k] = new(big.Rat).Quo(rows[k][n], rows[k][k])
	}
	return x, det.Abs(det)
}

// bruteForce tries every choice of edges, in rational arithmetic, and returns
// the volume and normal of those that are cells.
func bruteForce(supports [][][]int, heights [][]float64) map[string]Cell {
	n, cells := len(supports), make(map[string]Cell)
	height := func(i int, a int32) *big.Rat { return new(big.Rat).SetFloat64(heights[i][a]) }
	var choose func(edges [][2]int32)
	choose = func(edges [][2]int32) {
		if i := len(edges); i < n {
			for q := range int32(len(supports[i])) {
				for p := range q {
					choose(append(edges, [2]int32{p, q}))
				}
			}
			return
		}
		rows := make([][]*big.Rat, n)
		for i, e := range edges {
			for j := range n {
				rows[i] = append(rows[i], big.NewRat(int64(supports[i][e[1]][j]-supports[i][e[0]][j]), 1))
			}
			rows[i] = append(rows[i], new(big.Rat).Sub(height(i, e[0]), height(i, e[1])))
		}
		normal, det := solveExactly(rows)
		if normal == nil {
			return
		}
		level := func(i int, a int32) *big.Rat {
			sum := height(i, a)
			for j, x := range normal {
				sum.Add(sum, new(big.Rat).Mul(x, big.NewRat(int64(supports[i][a][j]), 1)))
			}
			return sum
		}
		for i, e := range edges {
			for a := range int32(len(supports[i])) {
				if level(i, a).Cmp(level(i, e[0])) < 0 {
					return
				}
			}
		}
		cell := Cell{Volume: det.Num().Int64()}
		for _, x := range normal {
			f, _ := x.Float64()
			cell.Normal = append(cell.Normal, f)
		}
		cells[fmt.Sprint(edges)] = cell
	}
	choose(nil)
	return cells
}

func drawSupports(t *rapid.T, n, points, degree int) [][][]int {
	point := rapid.SliceOfN(rapid.IntRange(0, degree), n, n)
	support := rapid.SliceOfNDistinct(point, 2, points, func(a []int) string { return fmt.Sprint(a) })
	return rapid.SliceOfN(support, n, n).Draw(t, "supports")
}

func TestCellsAreThoseOfBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		supports := drawSupports(t, n, 7-n, rapid.SampledFrom([]int{1, 2, 9}).Draw(t, "degree"))
		opt := Options{Seed: rapid.Uint64().Draw(t, "seed")}
		if rapid.Bool().Draw(t, "given heights") {
			for _, support := range supports {
				opt.Heights = append(opt.Heights, rapid.SliceOfN(rapid.Float64Range(0, 50), len(support), len(support)).Draw(t, "heights"))
			}
		}
		got, err := Subdivide(context.Background(), supports, opt)
		if err != nil {
			t.Fatal(err)
		}
		want, volume := bruteForce(supports, got.Heights), int64(0)
		if len(got.Cells) != len(want) {
			t.Fatalf("got %d cells, want %d", len(got.Cells), len(want))
		}
		for _, cell := range got.Cells {
			for i, e := range cell.Edges {
				cell.Edges[i] = [2]int32{min(e[0], e[1]), max(e[0], e[1])}
			}
			key := fmt.Sprint(cell.Edges)
			same := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
			if cell.Volume != want[key].Volume || !slices.EqualFunc(cell.Normal, want[key].Normal, same) {
				t.Fatalf("got the cell %v, want %v", cell, want[key])
			}
			volume += cell.Volume
			delete(want, key)
		}
		if got.Volume != volume {
			t.Fatalf("got the volume %d, want %d", got.Volume, volume)
		}
	})
}

// These degrees lie on both sides of what machine words can hold.
func TestVolumeIsRightOrOverflows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3).Draw(t, "n")
		supports := drawSupports(t, n, 4, 1<<rapid.IntRange(4, 24/n-1).Draw(t, "bits"))
		got, err := Subdivide(context.Background(), supports, Options{Seed: rapid.Uint64().Draw(t, "seed")})
		if errors.Is(err, ErrOverflow) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		want := int64(0)
		for _, cell := range bruteForce(supports, got.Heights) {
			want += cell.Volume
		}
		if got.Volume != want {
			t.Fatalf("got the volume %d, want %d", got.Volume, want)
		}
	})
}

// Heights of very few bits tie all the time. An attempt must then say so, or be
// right all the same.
func TestTiesAreNoticed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		supports := drawSupports(t, rapid.IntRange(2, 4).Draw(t, "n"), 5, 2)
		want, err := Subdivide(context.Background(), supports, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for seed := range uint64(40) {
			s := &search{ctx: context.Background(), geometry: newGeometry(supports, nil, newRandom(seed), 1+int(seed%5))}
			if got, _ := s.run(); !s.tie.Load() && got.Volume != want.Volume {
				t.Fatalf("seed %d: got the volume %d and no tie, want %d", seed, got.Volume, want.Volume)
			}
		}
	})
}

func cyclic(n int) [][][]int {
	supports := make([][][]int, n)
	for i := range n {
		for first := range n {
			a := make([]int, n)
			for k := range i + 1 {
				a[(first+k)%n] = 1
			}
			supports[i] = append(supports[i], a)
		}
	}
	supports[n-1] = [][]int{supports[n-1][0], make([]int, n)}
	return supports
}

func TestCyclic(t *testing.T) {
	for n, want := range map[int]int64{3: 6, 4: 16, 5: 70, 6: 156, 7: 924, 8: 2560} {
		one, err := Subdivide(context.Background(), cyclic(n), Options{Workers: 1})
		if err != nil || one.Volume != want {
			t.Fatalf("cyclic-%d: got %v, %v; want the volume %d", n, one, err, want)
		}
		many, _ := Subdivide(context.Background(), cyclic(n), Options{Workers: 8})
		if diff := cmp.Diff(one, many); diff != "" {
			t.Errorf("cyclic-%d depends on the workers:\n%s", n, diff)
		}
	}
}

// boxes returns n supports, each with every point of the cube [0, side]^n.
func boxes(n, side int) [][][]int {
	support := [][]int{nil}
	for range n {
		var longer [][]int
		for _, a := range support {
			for x := range side + 1 {
				longer = append(longer, append(slices.Clone(a), x))
			}
		}
		support = longer
	}
	return slices.Repeat([][][]int{support}, n)
}

func TestHighPointsAreLeftOut(t *testing.T) {
	supports := boxes(3, 4)
	if g := newGeometry(supports, nil, newRandom(0), firstBits); len(g.stages[0].after) > len(supports[0])/2 {
		t.Errorf("%d of %d points are left", len(g.stages[0].after), len(supports[0]))
	}
	if got, err := Subdivide(t.Context(), supports, Options{}); err != nil || got.Volume != 6*4*4*4 {
		t.Errorf("got %v, %v; want 3! times the volume of the cube", got, err)
	}
}

func TestLargeDeterminants(t *testing.T) {
	binomials := func(d int) [][][]int {
		return [][][]int{{{0, 0, 0}, {d, 1, 0}}, {{0, 0, 0}, {0, d, 1}}, {{0, 0, 0}, {1, 0, d}}}
	}
	if got, err := Subdivide(context.Background(), binomials(100), Options{}); err != nil || got.Volume != 1_000_001 {
		t.Errorf("got %v, %v; want the volume 1000001", got, err)
	}
	if got, err := Subdivide(context.Background(), binomials(1<<22), Options{}); !errors.Is(err, ErrOverflow) {
		t.Errorf("got %v, %v; want ErrOverflow", got, err)
	}
}

func TestLimits(t *testing.T) {
	for _, opt := range []Options{{MaxSteps: 100}, {MaxCells: 10}} {
		if _, err := Subdivide(context.Background(), cyclic(7), opt); !errors.Is(err, ErrBudget) {
			t.Errorf("%+v: got %v, want ErrBudget", opt, err)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Subdivide(ctx, cyclic(20), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func BenchmarkSubdivide(b *testing.B) {
	b.Run("boxes", func(b *testing.B) {
		for supports := boxes(5, 3); b.Loop(); {
			if _, err := Subdivide(context.Background(), supports, Options{Workers: 1}); err != nil {
				b.Fatal(err)
			}
		}
	})
	for _, n := range []int{5, 6, 7, 10} {
		for _, workers := range []int{1, 2} {
			b.Run(fmt.Sprintf("cyclic-%d/workers=%d", n, workers), func(b *testing.B) {
				for supports := cyclic(n); b.Loop(); {
					if _, err := Subdivide(context.Background(), supports, Options{Workers: workers}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
