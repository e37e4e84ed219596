package lanes

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"pgregory.net/rapid"
)

type kernelSet struct {
	name    string
	kernels *[opcodes]kernel
}

func eachSet(t *testing.T, property func(*rapid.T, *[opcodes]kernel, *rand.Rand)) {
	for _, set := range kernelSets() {
		t.Run(set.name, rapid.MakeCheck(func(t *rapid.T) {
			property(t, set.kernels, rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)))
		}))
	}
}

func randomMemory(random *rand.Rand, n int) []Slot {
	mem := NewMemory(n)
	for i := range mem {
		for lane := range Width {
			mem[i].Set(lane, complex(random.NormFloat64(), random.NormFloat64()))
		}
	}
	return mem
}

func TestMemoryIsAligned(t *testing.T) {
	for n := 1; n < 40; n++ {
		if mem := NewMemory(n); len(mem) != n || uintptr(unsafe.Pointer(&mem[0]))%64 != 0 {
			t.Errorf("NewMemory(%d) has %d slots at %p", n, len(mem), &mem[0])
		}
	}
}

// A random program, whose instructions may work in place, must agree in every
// slot with the formulas of the documentation. The first and last slot guard.
func TestInstructions(t *testing.T) {
	eachSet(t, func(t *rapid.T, kernels *[opcodes]kernel, random *rand.Rand) {
		const size = 12
		mem := randomMemory(random, size)
		want := slices.Clone(mem)
		slot := func() int { return 1 + random.IntN(size-2) }
		abs := func(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
		var p Program
		op := opcode(rapid.IntRange(0, int(opNorm)).Draw(t, "op"))
		for range rapid.IntRange(1, 3).Draw(t, "instructions") {
			dst, a, b := slot(), slot(), slot()
			pairs := make([]Pair, rapid.IntRange(0, 7).Draw(t, "terms"))
			terms := make([]Multiple, len(pairs))
			for k := range pairs {
				pairs[k], terms[k] = Pair{slot(), slot()}, Multiple{random.NormFloat64(), slot()}
			}
			for lane := range Width {
				at := func(s int) complex128 { return want[s].At(lane) }
				var z complex128
				switch w := abs(at(a)) + real(at(b)); op {
				case opMul:
					z = at(a) * at(b)
				case opAbs:
					z = complex(abs(at(a)), 0)
				case opWeigh:
					z = complex(w, 1/w)
				}
				for k, pair := range pairs {
					switch op {
					case opDot:
						z += at(pair.A) * at(pair.B)
					case opCombine:
						z += complex(terms[k].Factor, 0) * at(terms[k].Slot)
					case opNorm:
						z += complex(math.Pow(cmplx.Abs(at(pair.A))*imag(at(pair.B)), 2), 0)
					}
				}
				want[dst].Set(lane, z)
			}
			[]func(){
				opMul: func() { p.Mul(dst, a, b) }, opDot: func() { p.Dot(dst, pairs) }, opCombine: func() { p.Combine(dst, terms) },
				opAbs: func() { p.Abs(dst, a) }, opWeigh: func() { p.Weigh(dst, a, b) }, opNorm: func() { p.Norm(dst, pairs) },
			}[op]()
		}
		p.runWith(kernels, mem)
		for i := range mem {
			for lane := range Width {
				if got, want := mem[i].At(lane), want[i].At(lane); !(cmplx.Abs(got-want) <= 1e-10*(1+cmplx.Abs(want))) {
					t.Fatalf("slot %d, lane %d: got %v, want %v", i, lane, got, want)
				}
			}
		}
	})
}

func TestDecay(t *testing.T) {
	eachSet(t, func(t *rapid.T, kernels *[opcodes]kernel, random *rand.Rand) {
		const dst, slope, time, rate = 0, 2, 4, 5
		mem := randomMemory(random, 6)
		for lane := range Width {
			mem[time].Re[lane], mem[rate].Re[lane] = math.Exp(3*random.NormFloat64()), math.Exp(3*random.NormFloat64())
		}
		mem[time].Re[3] = 0
		c, d := [2]float64{random.NormFloat64(), random.NormFloat64()}, [2]complex128{mem[0].At(0), mem[1].At(0)}
		var p Program
		for k := range c {
			p.Decay(dst+k, slope+k, time, rate, c[k], d[k])
		}
		p.runWith(kernels, mem)
		for k := range c {
			if got := mem[dst+k].At(3); got != complex(c[k], 0) {
				t.Fatalf("at time zero: got %v, want %v", got, c[k])
			}
			for lane := range Width {
				s, x := mem[time].Re[lane], -mem[time].Re[lane]*mem[rate].Re[lane]
				e := math.Exp(max(x, lowestExponent))
				moving := complex(s*e, 0) * d[k]
				value, tolerance := moving+complex(c[k]*e, 0), 1e-13*(cmplx.Abs(moving)+math.Abs(c[k]*e))
				if got := mem[dst+k].At(lane); !(cmplx.Abs(got-value) <= tolerance) {
					t.Fatalf("exponent %v: got %v, want %v", x, got, value)
				}
				if got, want := mem[slope+k].At(lane), moving+complex(x, 0)*value; !(cmplx.Abs(got-want) <= tolerance*(1-x)) {
					t.Fatalf("exponent %v: got the slope %v, want %v", x, got, want)
				}
			}
		}
	})
}

// linearSystem returns a program that solves a random system between two guard
// slots. Each lane has its own pattern of zeros and its own scales of rows.
func linearSystem(random *rand.Rand, n, sides int, spread float64) (*Program, Matrix, []Slot) {
	var layout Layout
	weights := layout.Take(n + 1)
	m := layout.Matrix(n, sides)
	mem := randomMemory(random, int(layout)+1)
	for j := range n {
		mem[weights+j].Fill(1 + 1i)
	}
	for lane := range Width {
		for i, kept := range random.Perm(n) {
			scale := complex(math.Exp2(spread*(2*random.Float64()-1)), 0)
			for j := range n + sides {
				s := &mem[m.At(i, j)]
				if s.Set(lane, s.At(lane)*scale); spread > 0 && j < n && j != kept && random.IntN(2) == 0 {
					s.Set(lane, 0)
				}
			}
		}
	}
	p := new(Program)
	p.Solve(m, weights)
	return p, m, mem
}

func TestSolve(t *testing.T) {
	eachSet(t, func(t *rapid.T, kernels *[opcodes]kernel, random *rand.Rand) {
		n, sides := rapid.IntRange(1, 9).Draw(t, "n"), rapid.IntRange(1, 4).Draw(t, "sides")
		p, m, mem := linearSystem(random, n, sides, rapid.SampledFrom([]float64{0, 1, 300}).Draw(t, "spread"))
		before := slices.Clone(mem)
		p.runWith(kernels, mem)
		if !slices.Equal(mem[:m.First], before[:m.First]) || mem[len(mem)-1] != before[len(mem)-1] {
			t.Fatal("a slot outside the matrix changed")
		}
		for lane := range Width {
			for side := range sides {
				largest := 0.0
				for j := range n {
					largest = max(largest, cmplx.Abs(mem[m.Side(j, side)].At(lane)))
				}
				for i := range n {
					residual, size := before[m.Side(i, side)].At(lane), 0.0
					for j := range n {
						a := before[m.At(i, j)].At(lane)
						residual, size = residual-a*mem[m.Side(j, side)].At(lane), size+cmplx.Abs(a)
					}
					if !(cmplx.Abs(residual) <= 1e-11*size*largest) {
						t.Fatalf("lane %d, row %d: residual %v beside %v", lane, i, residual, size*largest)
					}
				}
			}
		}
	})
}

// A lane gives the same numbers in any position, beside singular or other systems.
func TestLanesAreIndependent(t *testing.T) {
	eachSet(t, func(t *rapid.T, kernels *[opcodes]kernel, random *rand.Rand) {
		n := rapid.IntRange(1, 7).Draw(t, "n")
		p, m, mem := linearSystem(random, n, 1, 1)
		_, _, other := linearSystem(random, n, 1, 1)
		from, to := random.IntN(Width), random.IntN(Width)
		for i := range mem {
			other[i].Set((to+1)%Width, 0)
			other[i].Set((to+2)%Width, cmplx.NaN())
			other[i].Set(to, mem[i].At(from))
		}
		p.runWith(kernels, mem)
		p.runWith(kernels, other)
		for j := range n {
			if a, b := mem[m.Side(j, 0)].At(from), other[m.Side(j, 0)].At(to); a != b {
				t.Fatalf("unknown %d: %v in one lane and %v in another", j, a, b)
			}
		}
	})
}

func TestShortMemoryPanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the program ran past its memory")
		}
	}()
	var p Program
	p.Mul(3, 0, 1)
	p.Run(NewMemory(8)[:3])
}

// The sum nearly cancels, and is within the stated bound of the exact one.
func TestTwofoldDot(t *testing.T) {
	eachSet(t, func(t *rapid.T, kernels *[opcodes]kernel, random *rand.Rand) {
		const u = 0x1p-53
		k := rapid.IntRange(1, 5).Draw(t, "pairs")
		mem, pairs := randomMemory(random, 4*k+2), make([]Pair, k)
		for i := range pairs {
			pairs[i] = Pair{2 + 4*i, 4 + 4*i}
		}
		for lane := range Width {
			if k > 1 {
				mem[6].Set(lane, -mem[2].At(lane))
				mem[8].Set(lane, mem[4].At(lane))
			}
			for s := 2; s < len(mem); s += 2 {
				mem[s+1].Re[lane], mem[s+1].Im[lane] = 4*u*random.Float64()*mem[s].Re[lane], -4*u*random.Float64()*mem[s].Im[lane]
			}
		}
		var p Program
		p.TwofoldDot(0, pairs)
		p.runWith(kernels, mem)
		lane := random.IntN(Width)
		exact := func(hi, lo float64) *big.Float {
			return new(big.Float).SetPrec(1000).Add(big.NewFloat(hi), big.NewFloat(lo))
		}
		at := func(s int) (re, im *big.Float) {
			return exact(mem[s].Re[lane], mem[s+1].Re[lane]), exact(mem[s].Im[lane], mem[s+1].Im[lane])
		}
		times := func(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
		re, im := at(0)
		size := 0.0
		for _, pair := range pairs {
			aRe, aIm := at(pair.A)
			bRe, bIm := at(pair.B)
			re.Add(re.Sub(re, times(aRe, bRe)), times(aIm, bIm))
			im.Sub(im.Sub(im, times(aRe, bIm)), times(aIm, bRe))
			size += cmplx.Abs(mem[pair.A].At(lane)) * cmplx.Abs(mem[pair.B].At(lane))
		}
		reError, _ := re.Float64()
		imError, _ := im.Float64()
		if got, bound := math.Hypot(reError, imError), 160*float64(k*k)*u*u*size; !(got <= bound) {
			t.Fatalf("the error is %g, over the bound %g", got, bound)
		}
		if math.Abs(mem[1].Re[lane]) > u*math.Abs(mem[0].Re[lane]) || math.Abs(mem[1].Im[lane]) > u*math.Abs(mem[0].Im[lane]) {
			t.Fatalf("the rest %v is too large for %v", mem[1].At(lane), mem[0].At(lane))
		}
	})
}

func BenchmarkKernels(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var mul, dot, combine, decay Program
	pairs, terms := make([]Pair, 10), make([]Multiple, 10)
	for k := range 100 {
		mul.Mul(20+k, k%10, 10+k/10)
		decay.Decay(20+k, 120+k, 0, 0, 1, 1i)
		pairs[k%10], terms[k%10] = Pair{k % 10, 10 + k/10}, Multiple{0.5, k % 20}
		if k%10 == 9 {
			dot.Dot(20+k, pairs)
			combine.Combine(20+k, terms)
		}
	}
	for _, set := range kernelSets() {
		for i, p := range []*Program{&mul, &dot, &combine, &decay} {
			b.Run([]string{"mul", "dot", "combine", "decay"}[i]+"-100/"+set.name, func(b *testing.B) {
				mem := randomMemory(random, 220)
				for b.Loop() {
					p.runWith(set.kernels, mem)
				}
			})
		}
		for _, n := range []int{3, 10} {
			b.Run(fmt.Sprintf("solve-%d/%s", n, set.name), func(b *testing.B) {
				p, _, start := linearSystem(random, n, 2, 0)
				mem := NewMemory(len(start))
				for b.Loop() {
					copy(mem, start)
					p.runWith(set.kernels, mem)
				}
			})
		}
	}
}
