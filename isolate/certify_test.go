package isolate_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

var xyz = []string{"x", "y", "z"}

func function(t failer, vars []string, params isolate.Root, texts ...string) isolate.BigFunction {
	t.Helper()
	f, err := isolate.Polynomials(parse(t, vars, texts...), params)
	if err != nil {
		t.Fatalf("Polynomials: %v", err)
	}
	return f
}

func certify(t failer, f isolate.Function, guess interval.BigBox) *isolate.Zero {
	t.Helper()
	z, err := isolate.Certify(t.Context(), f, guess, isolate.Options{})
	if err != nil {
		t.Fatalf("Certify: %v", err)
	}
	return z
}

func between(ends ...float64) interval.BigBox {
	var box interval.BigBox
	for i := 0; i < len(ends); i += 2 {
		box = append(box, interval.Between(ends[i], ends[i+1]).Big(53))
	}
	return box
}

func TestCertifyFindsPlantedZero(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3).Draw(t, "n")
		var (
			point []*big.Rat
			guess interval.BigBox
			moved []string // each vanishes at the point
		)
		for i := range n {
			c := big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "num"), rapid.Int64Range(1, 9).Draw(t, "den"))
			scale := rat(rapid.SampledFrom([]string{"1", "1", "1", "1e30", "1e-30", "1e400", "1e-400"}).Draw(t, "scale"))
			moved = append(moved, fmt.Sprintf("(%s/(%s) - (%s))", xyz[i], scale.RatString(), c.RatString()))
			point = append(point, new(big.Rat).Mul(c, scale))
			guess = append(guess, interval.BigFromRat(c.Mul(c.Add(c, rat("1e-6")), scale), 53))
		}
		var eqs []string
		for i := range n {
			pick := rapid.SampledFrom(moved)
			eqs = append(eqs, fmt.Sprintf("3*%s + %s + %d*%s*%s^2", moved[i], pick.Draw(t, "a"),
				rapid.IntRange(0, 50).Draw(t, "k"), pick.Draw(t, "b"), pick.Draw(t, "c")))
		}
		z := certify(t, function(t, xyz[:n], nil, eqs...), guess)
		for _, prec := range []uint{0, 70, rapid.UintRange(1, 3000).Draw(t, "prec")} {
			if box := enclose(t, z, prec); !box.Contains(point) || !box.Subset(z.Region()) {
				t.Fatalf("%v: the box at %d bits misses %v or leaves its region", eqs, prec, point)
			}
		}
	})
}

func TestZeroConvergesFar(t *testing.T) {
	z := certify(t, function(t, xyz, nil, "x^2 + y^2 - 5", "x^2 - y^2 + 1 + z", "z*(x + y + z)"), pointAt(53, "1.4", "1.7", "0.01"))
	box := enclose(t, z, 100_000)
	if !holdsSqrt(box[0], rat("2")) || !holdsSqrt(box[1], rat("3")) || !box[2].ContainsZero() {
		t.Error("the box misses (√2, √3, 0)")
	}
}

func TestCertifyBeyondFloat64(t *testing.T) {
	f := function(t, xyz, nil, "1e-350*x^2 - 2e350", "x*y - 3", "1e400*z^2 + z - 5e400")
	box := enclose(t, certify(t, f, pointAt(53, "1.41e350", "2.1e-350", "2.2")), 1400)
	if !holdsSqrt(box[0], rat("2e700")) || !holdsSqrt(box[1], rat("4.5e-700")) {
		t.Error("the box misses the zero")
	}
}

func TestSameTellsClusterApart(t *testing.T) {
	f := function(t, xyz[:2], nil, "(3*x - 1)^2 - 2e-80", "y - x")
	third := "0." + strings.Repeat("3", 38)
	below := certify(t, f, pointAt(300, third, "0.3"))
	above := certify(t, f, pointAt(300, third+"4", "0.3"))
	again := certify(t, f, pointAt(53, "0.34", "0.3"))
	for _, c := range []struct {
		a, b *isolate.Zero
		want bool
	}{{below, above, false}, {above, again, true}, {again, below, false}, {below, below, true}} {
		if got, err := c.a.Same(t.Context(), c.b); got != c.want || err != nil {
			t.Errorf("Same = %v, %v, want %v", got, err, c.want)
		}
	}
}

func TestCertifyProvesNothingFalse(t *testing.T) {
	for _, eq := range []string{"(3*x - 1)^2", "(3*x - 1)^2 + 1e-60", "x^2 + 1", "x^3", "0", "1"} {
		_, err := isolate.Certify(t.Context(), function(t, xyz[:1], nil, eq), pointAt(53, "0.3"), isolate.Options{MaxPrecision: 512})
		if _, ok := errors.AsType[*isolate.PrecisionError](err); !ok {
			t.Errorf("%s: %v, want a PrecisionError", eq, err)
		}
	}
}

func TestWideParameters(t *testing.T) {
	f := function(t, xyz, fixedBox(between(2, 2.25)), "x^2 - z", "y - x")
	a, b := certify(t, f, pointAt(53, "1", "1")), certify(t, f, pointAt(53, "2", "2"))
	box, err := a.Enclose(t.Context(), 64)
	if _, ok := errors.AsType[*isolate.PrecisionError](err); !ok {
		t.Errorf("Enclose: %v, want a PrecisionError", err)
	}
	if !holdsSqrt(box[1], rat("2")) || !box[1].Contains(rat("1.5")) || box[1].Interval().Wid() > 0.1 {
		t.Errorf("y is in %v, want little more than [√2, 1.5]", box[1].Interval())
	}
	if same, err := a.Same(t.Context(), b); !same || err != nil {
		t.Errorf("Same = %v, %v", same, err)
	}
}

func TestZeroAsParameter(t *testing.T) {
	tiny := certify(t, function(t, xyz[:1], nil, "x^2 - 4e-700"), pointAt(53, "2.1e-350"))
	z := certify(t, function(t, xyz[:2], tiny, "x^2 - 1e350*y"), pointAt(53, "1"))
	if !holdsSqrt(enclose(t, z, 2000)[0], rat("2")) {
		t.Error("the box misses √2")
	}
}

// floatOnly hides the EvalBig method.
type floatOnly struct{ isolate.Function }

func TestFloatOnlyFunction(t *testing.T) {
	z := certify(t, floatOnly{function(t, xyz[:1], nil, "x^2 - 2")}, pointAt(53, "1"))
	enclose(t, z, 45)
	box, err := z.Enclose(t.Context(), 60)
	if _, ok := errors.AsType[*isolate.PrecisionError](err); !ok || !holdsSqrt(box[0], rat("2")) {
		t.Errorf("Enclose = %v, %v, want √2 and a PrecisionError", box.Interval(), err)
	}
}

func TestCertifyIn(t *testing.T) {
	f := function(t, xyz[:2], nil, "x^2 - 2", "4*y - 1")
	for _, c := range []struct {
		box  interval.BigBox
		want string
	}{
		{between(1, 2, 0, 1), "one"},
		{between(1, 2, 0.25, 0.25), "one"},
		{between(1.4142135623730949, 1.4142135623730951, 0, 1), "one"},
		{between(1.4142135623730951, 2, 0, 1), "none"},
		{between(1.5, 2, 0, 1), "none"},
		{between(-2, 3, 0, 1), "undecided"},
	} {
		z, err := isolate.CertifyIn(t.Context(), f, c.box, isolate.Options{})
		got := "undecided"
		if errors.Is(err, isolate.ErrNoZero) {
			got = "none"
		} else if err == nil && z.Region().Equal(c.box) && holdsSqrt(enclose(t, z, 200)[0], rat("2")) {
			got = "one"
		}
		if got != c.want {
			t.Errorf("%v: %s (%v), want %s", c.box.Interval(), got, err, c.want)
		}
	}
}

func TestKrawczykKeepsZeros(t *testing.T) {
	f := function(t, xyz[:2], nil, "9*x^2 + 49*y^2 - 2", "21*x*y - 1 + 3*x - 7*y")
	zero := []*big.Rat{rat("1/3"), rat("1/7")}
	rapid.Check(t, func(t *rapid.T) {
		var x interval.Box
		for _, c := range zero {
			reach := interval.Between(-rapid.Float64Range(0, 1).Draw(t, "below"), rapid.Float64Range(0, 1).Draw(t, "above"))
			x = append(x, interval.FromRat(c).Add(reach))
		}
		if k, ok := isolate.Krawczyk(f.Eval, x); ok && !k.Contains(zero) {
			t.Fatalf("K(%v) = %v loses the zero", x, k)
		}
		if k, ok := isolate.Krawczyk(f.EvalBig, x.Big(100)); ok && !k.Contains(zero) {
			t.Fatalf("K(%v) = %v loses the zero at 100 bits", x, k.Interval())
		}
	})
}

func TestKrawczykRejectsBadInput(t *testing.T) {
	f := function(t, xyz[:2], nil, "x - 1", "y - 1")
	for _, x := range []interval.BigBox{nil, between(0, 2), between(0, 2, 0, 2, 0, 2)} {
		_, float := isolate.Krawczyk(f.Eval, x.Interval())
		if _, long := isolate.Krawczyk(f.EvalBig, x); float || long {
			t.Errorf("a box of %d sides is accepted for 2 unknowns", len(x))
		}
	}
	if _, ok := isolate.Krawczyk(nil, between(0, 2)); ok {
		t.Error("a nil function is accepted")
	}
}

func TestCertifyRejectsBadInput(t *testing.T) {
	f := function(t, xyz[:1], nil, "x^2 - 2")
	_, noEquations := isolate.Polynomials(nil, nil)
	_, noParameter := isolate.Polynomials(parse(t, xyz, "x - y"), nil)
	_, nilPolynomial := isolate.Polynomials([]isolate.Polynomial{nil}, nil)
	_, nilFunction := isolate.Certify(t.Context(), nil, pointAt(53, "1"), isolate.Options{})
	_, length := isolate.Certify(t.Context(), f, pointAt(53, "1", "2"), isolate.Options{})
	_, unbounded := isolate.CertifyIn(t.Context(), f, interval.BigBox{interval.BigEntire()}, isolate.Options{})
	_, blank := new(isolate.Zero).Enclose(t.Context(), 1)
	_, nilZero := isolate.Polynomials(parse(t, xyz, "x - y"), (*isolate.Zero)(nil))
	plane := function(t, xyz[:2], nil, "x^2 - 2", "y")
	_, unlike := certify(t, f, pointAt(53, "1")).Same(t.Context(), certify(t, plane, pointAt(53, "1", "0")))
	for i, err := range []error{noEquations, noParameter, nilPolynomial, nilFunction, length, unbounded, blank, nilZero, unlike} {
		if _, ok := errors.AsType[*isolate.InputError](err); !ok {
			t.Errorf("case %d: %v, want an InputError", i, err)
		}
	}
	z := certify(t, f, pointAt(53, "1"))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, certifying := isolate.Certify(ctx, f, pointAt(53, "1"), isolate.Options{})
	_, enclosing := z.Enclose(ctx, 1000)
	if !errors.Is(certifying, context.Canceled) || !errors.Is(enclosing, context.Canceled) {
		t.Errorf("after cancel: %v and %v", certifying, enclosing)
	}
}

// banded returns a system in n unknowns, each equation joining the given number.
func banded(b *testing.B, n, band int) (isolate.Function, interval.BigBox) {
	var vars, eqs []string
	guess := make(interval.BigBox, n)
	for i := range n {
		vars = append(vars, fmt.Sprint("x", i))
		eq := fmt.Sprintf("%d*x%d - 1", 3*band+i, i)
		for k := range band {
			eq += fmt.Sprintf(" + x%d*x%d", (i+k)%n, (i+2*k)%n)
		}
		eqs = append(eqs, eq)
	}
	f := function(b, vars, nil, eqs...)
	return f, enclose(b, certify(b, f, guess), 0).Center()
}

func BenchmarkCertify(b *testing.B) {
	for _, c := range []struct {
		n, band int
		prec    uint
	}{{2, 2, 0}, {2, 2, 70}, {15, 15, 0}, {15, 15, 70}, {15, 15, 1000}, {100, 5, 0}, {100, 5, 70}, {5, 5, 100_000}} {
		b.Run(fmt.Sprintf("n=%d/bits=%d", c.n, c.prec), func(b *testing.B) {
			f, guess := banded(b, c.n, c.band)
			for b.Loop() {
				if _, err := certify(b, f, guess).Enclose(b.Context(), c.prec); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
