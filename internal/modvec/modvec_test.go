package modvec

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

var (
	primes     = []uint32{3, 65521, 1073741827, 2147483629, 1<<31 - 1}
	levelNames = []string{"generic", "avx2", "avx512"}
)

// A source draws residues that lean towards 0 and p-1, now and then all of them.
type source struct {
	*rand.Rand
	edges int
}

func (s source) residue(p uint32) uint32 {
	switch r := s.IntN(8); {
	case r < s.edges:
		return p - 1
	case r == 7:
		return 0
	}
	return s.Uint32N(p)
}

func (s source) residues(n int, p uint32) []uint32 {
	x := make([]uint32, n)
	for i := range x {
		x[i] = s.residue(p)
	}
	return x
}

func (s source) moduli(shared bool) (ps Vec, m Moduli) {
	for lane := range ps {
		if ps[lane] = primes[s.IntN(len(primes))]; shared {
			ps[lane] = ps[0]
		}
		m.Set(lane, ps[lane])
	}
	return ps, m
}

func eachLevel(t *testing.T, property func(*rapid.T, level, source)) {
	for l := generic; l <= best(); l++ {
		t.Run(levelNames[l], rapid.MakeCheck(func(t *rapid.T) {
			r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
			property(t, l, source{r, rapid.IntRange(0, 8).Draw(t, "edges")})
		}))
	}
}

func mulAdd(a, b, c, p uint32) uint32 { return uint32((uint64(a)*uint64(b) + uint64(c)) % uint64(p)) }

func montgomery(x, p uint32) uint32 { return uint32(uint64(x) << 32 % uint64(p)) }

func TestAddMul(t *testing.T) {
	eachLevel(t, func(t *rapid.T, l level, s source) {
		p, n := primes[s.IntN(len(primes))], s.IntN(70)
		z, x, c := s.residues(n+2, p), s.residues(n, p), s.residue(p)
		if s.IntN(4) == 0 {
			x = z[1 : n+1]
		}
		want := slices.Clone(z)
		for i, v := range x {
			want[i+1] = mulAdd(c, v, z[i+1], p)
		}
		addMul(l, z[1:n+1], x, c, uint32(uint64(c)<<32/uint64(p)), p)
		if diff := cmp.Diff(want, z); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestCombine(t *testing.T) {
	eachLevel(t, func(t *rapid.T, l level, s source) {
		p, n, stride := primes[s.IntN(len(primes))], 1+s.IntN(70), []int{-1, Lanes}[s.IntN(2)]
		a, c, m := s.residues((n+1)*(Lanes+1), p), s.residues(n, p), NewModulus(p)
		var got, want [3]Vec
		for lane := range Lanes {
			for j, v := range c {
				want[1][lane] = mulAdd(v, a[n+j*stride+lane], want[1][lane], p)
			}
		}
		if combine(l, &got[1], a, n, stride, c, &m); got != want {
			t.Fatal(cmp.Diff(want, got))
		}
	})
}

func TestScale(t *testing.T) {
	eachLevel(t, func(t *rapid.T, l level, s source) {
		ps, m := s.moduli(false)
		x := make([]Vec, s.IntN(5))
		got, want := make([]uint32, (len(x)+1)*Lanes), make([]uint32, (len(x)+1)*Lanes)
		var c Vec
		for lane, p := range ps {
			factor := s.residue(p)
			c[lane] = montgomery(factor, p)
			for j := range x {
				x[j][lane] = s.residue(p)
				want[j*Lanes+lane] = mulAdd(p-factor, x[j][lane], 0, p)
			}
		}
		scale(l, got[:len(x)*Lanes], x, &c, &m)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
	})
}

// randomSweep returns a sweep, and what elimination by schoolbook leaves of its row.
func randomSweep(s source, n int, shared bool) (sw *Sweep, cols []int32, values []Vec) {
	ps, m := s.moduli(shared)
	sw = &Sweep{Row: make([]Wide, n), Pivots: make([]Pivot, n), Moduli: m, Shared: shared,
		Cols: make([]int32, 0, n), Values: make([]Vec, 0, n)}
	row := make([]Vec, n)
	for c := range row {
		for lane, p := range ps[:s.IntN(Lanes+1)] {
			row[c][lane] = s.residue(p)
			sw.Row[c].Set(lane, montgomery(row[c][lane], p))
		}
	}
	for c := range row {
		var factor Vec
		for lane, p := range ps {
			factor[lane] = (p - row[c][lane]) % p
		}
		if s.IntN(3) == 0 {
			if factor != (Vec{}) {
				cols, values = append(cols, int32(c)), append(values, factor)
			}
			continue
		}
		pivot := &sw.Pivots[c]
		for d := c; d < n; d++ {
			if d > c && s.IntN(2) == 0 {
				continue
			}
			pivot.Cols = append(pivot.Cols, int32(d))
			var coeff uint32
			for lane, p := range ps {
				if lane == 0 || !shared {
					coeff = s.residue(p)
					pivot.Coeffs = append(pivot.Coeffs, montgomery(coeff, p))
				}
				row[d][lane] = mulAdd(factor[lane], coeff, row[d][lane], p)
			}
		}
	}
	return sw, cols, values
}

func TestSweep(t *testing.T) {
	eachLevel(t, func(t *rapid.T, l level, s source) {
		n := s.IntN(40)
		sw, cols, values := randomSweep(s, n, s.IntN(2) == 0)
		for _, part := range [][2]int{{0, n / 3}, {n / 3, n}} {
			k := sweep(l, sw, part[0], part[1])
			sw.Cols, sw.Values = sw.Cols[:k], sw.Values[:k]
		}
		if !slices.Equal(sw.Cols, cols) || !slices.Equal(sw.Values, values) {
			t.Fatalf("left %v: %v, want %v: %v", sw.Cols, sw.Values, cols, values)
		}
		if !slices.Equal(sw.Row, make([]Wide, n)) {
			t.Fatal("the row is not cleared")
		}
	})
}

func TestAssemblyIsFresh(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil || testing.Short() || best() == generic {
		t.Skip("runs the generator")
	}
	name := filepath.Join(t.TempDir(), "kernels.s")
	if out, err := exec.Command("go", "run", "-C", "_asm", ".", name).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	want, _ := os.ReadFile(name)
	if got, err := os.ReadFile("kernels_amd64.s"); err != nil || !bytes.Equal(got, want) {
		t.Errorf("kernels_amd64.s is stale: run go generate (%v)", err)
	}
}

func BenchmarkKernels(b *testing.B) {
	const n, p = 512, 1<<31 - 1
	s := source{Rand: rand.New(rand.NewPCG(1, 1))}
	z, a, m := s.residues(n, p), s.residues(n*Lanes, p), NewModulus(p)
	for l := generic; l <= best(); l++ {
		b.Run("AddMul/"+levelNames[l], func(b *testing.B) {
			for b.Loop() {
				addMul(l, z, a[:n], 5, 10, p)
			}
		})
		b.Run("Combine/"+levelNames[l], func(b *testing.B) {
			for b.Loop() {
				combine(l, new(Vec), a, 0, Lanes, z, &m)
			}
		})
		b.Run("Sweep/"+levelNames[l], func(b *testing.B) {
			sw, _, _ := randomSweep(s, n, false)
			row := slices.Clone(sw.Row)
			for b.Loop() {
				copy(sw.Row, row)
				sweep(l, sw, 0, n)
			}
		})
	}
}

func ExampleAddMul() {
	z := []uint32{1, 2, 3}
	AddMul(z, []uint32{4, 5, 6}, 2, 7)
	fmt.Println(z)
	// Output: [2 5 1]
}
