package modp

import (
	"context"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func drawField(t *rapid.T) Field {
	return NewField(rapid.SampledFrom([]uint32{2, 3, 101, 1073741827, 1<<31 - 1}).Draw(t, "p"))
}

func drawPoly(t *rapid.T, f Field) Poly {
	return Poly(rapid.SliceOfN(rapid.Uint32Range(0, f.p-1), 0, 40).Draw(t, "poly")).Trim()
}

func drawInt(t *rapid.T, bits int) *big.Int {
	r := rand.New(rand.NewSource(rapid.Int64().Draw(t, "seed")))
	n := new(big.Int).Rand(r, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
	if rapid.Bool().Draw(t, "negative") {
		n.Neg(n)
	}
	return n
}

func someFields(n int) []Field {
	primes, fields := new(Seed).Primes(), make([]Field, n)
	for i := range fields {
		fields[i] = primes.Next()
	}
	return fields
}

func TestFieldAgreesWithBig(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t)
		m, n := drawInt(t, 200), drawInt(t, rapid.IntRange(0, 130).Draw(t, "bits"))
		a, b, word := f.FromInt(m), f.FromInt(n), rapid.Int64().Draw(t, "word")
		check := func(name string, got uint32, want *big.Int) {
			if want.Mod(want, big.NewInt(int64(f.p))); want.Uint64() != uint64(got) {
				t.Fatalf("%s = %d, want %v", name, got, want)
			}
		}
		check("Add", f.Add(a, b), new(big.Int).Add(m, n))
		check("Sub", f.Sub(a, b), new(big.Int).Sub(m, n))
		check("Mul", f.Mul(a, b), new(big.Int).Mul(m, n))
		check("Dot", f.Dot([]uint32{a, a}, []uint32{b, f.Neg(1)}), new(big.Int).Sub(new(big.Int).Mul(m, n), m))
		check("Pow", f.Pow(a, 5), new(big.Int).Exp(m, big.NewInt(5), nil))
		check("FromInt64", f.FromInt64(word), big.NewInt(word))
		check("Reduce", f.Reduce(uint64(word)), new(big.Int).SetUint64(uint64(word)))
		if b != 0 {
			check("Inv", f.Mul(f.Inv(b), b), big.NewInt(1))
		}
	})
}

func TestPrimes(t *testing.T) {
	for _, from := range []uint32{63, 25326001 - 100, 1<<31 - 4001} {
		for n := from; n < from+4000; n += 2 {
			if got, want := isPrime(n), big.NewInt(int64(n)).ProbablyPrime(0); got != want {
				t.Errorf("isPrime(%d) = %v", n, got)
			}
		}
	}
	seen := map[uint32]bool{}
	for _, f := range someFields(30000) { // enough for the generator to repeat itself
		if seen[f.p] || f.p>>PrimeBits != 1 {
			t.Fatalf("%d is repeated or out of range", f.p)
		}
		seen[f.p] = true
	}
	var plus, minus Seed
	plus.Int(big.NewInt(5))
	minus.Int(big.NewInt(-5))
	if first := plus.Primes().Next(); first == minus.Primes().Next() || first != plus.Primes().Next() {
		t.Error("the stream is not a function of the whole input")
	}
}

func TestPolyLaws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t)
		a, b, c := drawPoly(t, f), drawPoly(t, f), drawPoly(t, f)
		same := func(name string, got, want Poly) {
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("%s: %s", name, diff)
			}
		}
		ab, x := ring(f).Product(a, b), rapid.Uint32Range(0, f.p-1).Draw(t, "x")
		if f.Eval(ab, x) != f.Mul(f.Eval(a, x), f.Eval(b, x)) {
			t.Fatal("evaluation is not multiplicative")
		}
		same("Derivative", f.Derivative(ab), f.Combine(ring(f).Product(f.Derivative(a), b), ring(f).Product(a, f.Derivative(b)), 1))
		same("GCD", ring(f).GCD(ring(f).Product(a, c), ring(f).Product(b, c)), f.Monic(ring(f).Product(ring(f).GCD(a, b), c)))
		if len(b) > 1 {
			q, r := f.Ring(context.Background()).DivRem(a, b)
			same("DivRem", f.Combine(r, ring(f).Product(q, b), 1), a)
			if inv, ok := ring(f).InverseMod(a, b); ok != (len(ring(f).GCD(a, b)) == 1) {
				t.Fatalf("InverseMod reports %v", ok)
			} else if ok {
				same("InverseMod", ring(f).Rem(ring(f).Product(inv, a), b), Poly{1})
			}
		}
	})
}

func TestTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := NewField(rapid.SampledFrom([]uint32{3, 1073741827, 1<<31 - 1}).Draw(t, "p"))
		ints := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) *big.Int {
			return drawInt(t, rapid.IntRange(0, 2200).Draw(t, "bits"))
		}), 0, 40).Draw(t, "ints")
		want := []uint32{}
		for _, n := range ints {
			want = append(want, f.FromInt(n))
		}
		if diff := cmp.Diff(want, NewTable(ints).Mod(f)); diff != "" {
			t.Fatal(diff)
		}
	})
}

func BenchmarkTable(b *testing.B) {
	f, ints := NewField(1<<31-1), slices.Repeat([]*big.Int{NewCRT(someFields(100)).Modulus()}, 500)
	b.Run("Table", func(b *testing.B) {
		for table := NewTable(ints); b.Loop(); {
			table.Mod(f)
		}
	})
	b.Run("FromInt", func(b *testing.B) {
		for b.Loop() {
			for _, n := range ints {
				f.FromInt(n)
			}
		}
	})
}

func TestRecurrence(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t)
		m := append(drawPoly(t, f), 1)
		// The sequence of the top coefficients of x^k mod m needs all of m.
		s, power := make([]uint32, 2*(m.Degree()+rapid.IntRange(0, 3).Draw(t, "spare"))), ring(f).Rem(Poly{1}, m)
		for k := range s {
			if len(power) > 0 && len(power) == m.Degree() {
				s[k] = power[len(power)-1]
			}
			power = ring(f).Rem(ring(f).Product(power, Poly{0, 1}), m)
		}
		if diff := cmp.Diff(m, f.Ring(context.Background()).Recurrence(s)); diff != "" {
			t.Fatal(diff)
		}
	})
}

func BenchmarkProduct(b *testing.B) {
	f := NewField(1<<31 - 1)
	for _, n := range []int{4, 8, 16, 512} {
		a := Poly(slices.Repeat([]uint32{12345}, n))
		for name, product := range map[string]func(a, b Poly) Poly{"rows": Ring{Field: f}.rowProduct, "blocks": Ring{Field: f}.blockProduct} {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				for b.Loop() {
					product(a, a)
				}
			})
		}
	}
}

func BenchmarkRational(b *testing.B) {
	for _, n := range []int{50, 100, 400, 3000} {
		m := NewCRT(someFields(n)).Modulus()
		a := new(big.Int).Exp(big.NewInt(7), big.NewInt(123457), m)
		b.Run(fmt.Sprint(m.BitLen(), "bits"), func(b *testing.B) {
			for b.Loop() {
				Rational(context.Background(), a, m)
			}
		})
	}
}

func Example() {
	primes := new(Seed).Primes()
	var fields []Field
	var residues []uint32
	for range 3 {
		f := primes.Next()
		r := f.Mul(f.FromInt64(-22), f.Inv(7))
		fields, residues = append(fields, f), append(residues, r)
	}
	crt := NewCRT(fields)
	fmt.Println(Rational(context.Background(), crt.Lift(new(big.Int), residues), crt.Modulus()))
	// Output: -22 7 true
}

// Once the context has ended, long operations return at once with something that
// the next can take.
func TestRingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	source := new(Seed).Primes()
	f := source.Next().Ring(ctx)
	a := make(Poly, 1<<21) // at which any of them would take minutes
	for i := range a {
		a[i] = max(f.Reduce(source.Uint64()), 1)
	}
	b := a[:len(a)/2]
	quotient, _ := f.DivRem(a, b)
	inverse, _ := f.InverseMod(b, a)
	for i, p := range []Poly{f.Product(a, b), f.GCD(a, b), f.Recurrence(a), quotient, inverse} {
		if len(p) == 0 || len(p.Trim()) != len(p) {
			t.Errorf("result %d cannot serve as a divisor", i)
		}
	}
	if _, _, ok := Rational(ctx, big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 100)); ok {
		t.Error("Rational found a fraction")
	}
}

func ring(f Field) Ring { return f.Ring(context.Background()) }

// imagesOf returns fractions modulo a number of primes.
func imagesOf(numbers []*big.Rat, count int) *Images {
	images, primes := new(Images), new(Seed).Primes()
	for range count {
		f, values := primes.Next(), make([]uint32, len(numbers))
		for i, x := range numbers {
			values[i] = f.Mul(f.FromInt(x.Num()), f.Inv(f.FromInt(x.Denom())))
		}
		images.Add(f, values)
	}
	return images
}

func TestRationalsResumeWithMorePrimes(t *testing.T) {
	fraction := rapid.Custom(func(t *rapid.T) *big.Rat {
		return big.NewRat(rapid.Int64().Draw(t, "num"), rapid.Int64Range(1, 1<<29).Draw(t, "den"))
	})
	rapid.Check(t, func(t *rapid.T) {
		numbers := rapid.SliceOfN(fraction, 2, 8).Draw(t, "numbers")
		groups := NewFractions(1, len(numbers)-1)
		for count := 1; imagesOf(numbers, count).Rationals(context.Background(), groups, 2) != nil; count++ {
			if count > 20 {
				t.Fatal("20 primes do not suffice")
			}
		}
		for _, g := range groups {
			for i, want := range numbers[g.From:][:g.Count] {
				if got := new(big.Rat).SetFrac(g.Nums[i], g.Den); got.Cmp(want) != 0 {
					t.Fatalf("lifted %v, want %v", got, want)
				}
			}
		}
	})
}

// BenchmarkLift lifts as many residues as one goroutine is given.
func BenchmarkLift(b *testing.B) {
	images := imagesOf(slices.Repeat([]*big.Rat{big.NewRat(1, 3)}, residuesPerWorker/40), 40)
	for b.Loop() {
		if _, err := images.Integers(b.Context(), 0, 1); err != nil {
			b.Fatal(err)
		}
	}
}
