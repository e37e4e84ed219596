package poly_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
)

// drawRat favours small numbers, so that terms cancel.
func drawRat(t *rapid.T) *big.Rat {
	num := rapid.OneOf(rapid.Int64Range(-3, 3), rapid.Int64()).Draw(t, "num")
	return big.NewRat(num, rapid.SampledFrom([]int64{1, 1, 1, 2, 3, 6, 1 << 62}).Draw(t, "den"))
}

// drawAnyRing returns a polynomial in some of x, y and z, in any order.
func drawAnyRing(t *rapid.T) poly.Poly {
	vars := rapid.Permutation([]string{"x", "y", "z"}).Draw(t, "vars")[:rapid.IntRange(0, 3).Draw(t, "n")]
	ring, _ := poly.NewRing(vars...)
	return ring.FromTerms(func(yield func([]int, *big.Rat) bool) {
		for range rapid.IntRange(0, 5).Draw(t, "terms") {
			yield(rapid.SliceOfN(rapid.IntRange(0, 3), len(vars), len(vars)).Draw(t, "exponents"), drawRat(t))
		}
	})
}

type namedPoint map[string]*big.Rat

func drawPoint(t *rapid.T) namedPoint {
	return namedPoint{"x": drawRat(t), "y": drawRat(t), "z": drawRat(t)}
}

// value is the oracle: it adds up the terms one by one.
func (at namedPoint) value(p poly.Poly) *big.Rat {
	sum, vars := new(big.Rat), p.Ring().Vars()
	for e, c := range p.Terms() {
		for j, k := range e {
			for range k {
				c.Mul(c, at[vars[j]])
			}
		}
		sum.Add(sum, c)
	}
	return sum
}

func wantEqual(t rapid.TB, law string, got, want poly.Poly) {
	t.Helper()
	if !cmp.Equal(got, want) {
		t.Fatalf("%s: got %v, want %v", law, got, want)
	}
}

func TestRingLaws(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, q, r := drawAnyRing(t), drawAnyRing(t), drawAnyRing(t)
		before := p.String()
		wantEqual(t, "p+q", p.Add(q), q.Add(p))
		wantEqual(t, "p*q", p.Mul(q), q.Mul(p))
		wantEqual(t, "p+q+r", p.Add(q).Add(r), poly.Sum(r, q, p))
		wantEqual(t, "p*q*r", p.Mul(q).Mul(r), p.Mul(q.Mul(r)))
		wantEqual(t, "p*(q+r)", p.Mul(q.Add(r)), p.Mul(q).Add(p.Mul(r)))
		wantEqual(t, "p+q-q", p.Add(q).Sub(q), p)
		wantEqual(t, "p^3", p.Pow(3), p.Mul(p).Mul(p))
		wantEqual(t, "content", p.Primitive().Scale(p.Content()), p)
		wantEqual(t, "(p*q)'", p.Mul(q).Derivative("x"), p.Derivative("x").Mul(q).Add(p.Mul(q.Derivative("x"))))
		if p.String() != before {
			t.Fatalf("%s became %v", before, p)
		}
	})
}

func TestOperationsAgreeWithValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, q, at := drawAnyRing(t), drawAnyRing(t), drawPoint(t)
		a, b := at.value(p), at.value(q)
		var coords []*big.Rat
		for _, name := range p.Ring().Vars() {
			coords = append(coords, at[name])
		}
		horner, err := p.At(coords...)
		if err != nil {
			t.Fatal(err)
		}
		byCoeffs := new(big.Rat)
		for k, c := range slices.Backward(p.Coeffs("y")) {
			wantEqual(t, "Coeff", p.Coeff("y", k), c)
			byCoeffs.Add(byCoeffs.Mul(byCoeffs, at["y"]), at.value(c))
		}
		moved := namedPoint{"x": b, "y": at["y"], "z": at["z"]}
		got := fmt.Sprint(at.value(p.Add(q)), at.value(p.Mul(q)), horner, byCoeffs, at.value(p.Substitute("x", q)))
		want := fmt.Sprint(new(big.Rat).Add(a, b), new(big.Rat).Mul(a, b), a, a, moved.value(p))
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestDivisionIdentities(t *testing.T) {
	ctx := t.Context()
	rapid.Check(t, func(t *rapid.T) {
		_, all, _ := poly.Align(drawAnyRing(t), drawAnyRing(t), drawAnyRing(t))
		p, divisors := all[0], all[1:]
		if slices.ContainsFunc(divisors, poly.Poly.IsZero) {
			return
		}
		order := rapid.SampledFrom([]poly.Order{poly.Lex, poly.Grevlex}).Draw(t, "order")
		quotients, rest, err := poly.Divide(ctx, p, divisors, order)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, "Divide", poly.Sum(quotients[0].Mul(divisors[0]), quotients[1].Mul(divisors[1]), rest), p)
		for _, q := range divisors {
			lead, _ := q.LeadingTerm(order)
			for e := range rest.Terms() {
				if slices.EqualFunc(lead, e, func(a, b int) bool { return a <= b }) {
					t.Fatalf("%v still divides a term of the remainder %v", q, rest)
				}
			}
		}

		q := divisors[0]
		exact, _ := poly.Quo(ctx, p.Mul(q), q)
		wantEqual(t, "Quo", exact, p)
		if _, err := poly.Quo(ctx, p.Mul(q).Add(q.Ring().Int(1)), q); !q.IsConstant() && !errors.Is(err, poly.ErrNotDivisible) {
			t.Fatalf("Quo with a remainder: %v", err)
		}

		quotient, rest, _ := poly.PseudoDivide(ctx, p, q, "x")
		factor := q.LeadingCoeff("x").Pow(max(p.Degree("x")-q.Degree("x")+1, 0))
		wantEqual(t, "PseudoDivide", quotient.Mul(q).Add(rest), factor.Mul(p))
		if rest.Degree("x") >= q.Degree("x") {
			t.Fatalf("the pseudo-remainder %v by %v is not reduced", rest, q)
		}
	})
}

func TestLeadingTermFollowsTheOrder(t *testing.T) {
	ring, _ := poly.NewRing("x", "y", "z")
	p, _ := ring.Parse("x^2 + x*z^2 + y^3 + y^2*z")
	for order, want := range map[poly.Order][]int{poly.Lex: {2, 0, 0}, poly.Grevlex: {0, 3, 0}} {
		if got, _ := p.LeadingTerm(order); !cmp.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", order, got, want)
		}
	}
}

func TestExponentsNeverWrap(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	x, y := ring.Var("x"), ring.Var("y")
	top := x.Pow(poly.MaxExponent)
	_, divided, _ := poly.Divide(t.Context(), top, []poly.Poly{x.Sub(y.Pow(2))}, poly.Lex)
	for name, p := range map[string]poly.Poly{
		"product":      top.Mul(y),
		"power":        x.Pow(1 << 16).Pow(1 << 16),
		"negative":     x.Pow(-1),
		"substitution": top.Substitute("x", y.Mul(y)),
		"division":     divided,
		"terms":        ring.FromIntTerms([]uint32{1 << 31, 1 << 31}, []*big.Int{big.NewInt(1)}),
		"sticky":       top.Mul(x).Mul(ring.Int(0)).Derivative("y").Add(x),
	} {
		var exponent *poly.ExponentError
		if !errors.As(p.Err(), &exponent) || p.IsZero() || p.IsConstant() || p.Equal(p) {
			t.Errorf("%s: got %v", name, p)
		}
	}
}

func TestBadVariables(t *testing.T) {
	_, twice := poly.NewRing("x", "y", "x")
	_, unnamed := poly.NewRing("")
	x, _ := poly.NewRing("x")
	y, _ := poly.NewRing("y")
	for _, err := range []error{twice, unnamed, x.Var("y").Err(), x.Import(y.Var("y")).Err()} {
		var variable *poly.VariableError
		if !errors.As(err, &variable) {
			t.Errorf("got %v", err)
		}
	}
	var length *poly.LengthError
	if _, err := x.Var("x").At(); !errors.As(err, &length) {
		t.Errorf("At with no point: %v", err)
	}
}

func TestPowerEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, _ := poly.Parse("x + y + z + 1")
	if _, err := poly.Power(ctx, p, 100000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func Example() {
	ring, _ := poly.NewRing("x", "y")
	circle, _ := ring.Parse("x^2 + y^2 - 1")
	line, _ := ring.Parse("x/2 + 1/2")
	fmt.Println(circle.Substitute("y", line))
	fmt.Println(circle.Derivative("y"))
	fmt.Println(circle.At(big.NewRat(3, 5), big.NewRat(4, 5)))
	// Output:
	// 5/4*x^2 + 1/2*x - 3/4
	// 2*y
	// 0/1 <nil>
}

// residues computes modulo 7, for coefficients that are integers.
type residues struct{}

func (residues) Const(c *big.Rat) int64 { return (c.Num().Int64()%7 + 7) % 7 }
func (residues) Add(x, y int64) int64   { return (x + y) % 7 }
func (residues) Mul(x, y int64) int64   { return x * y % 7 }

func ExampleEval() {
	p, _ := poly.Parse("x^1000000 - y")
	fmt.Println(poly.Eval(p, residues{}, []int64{3, 1}))
	// Output: 3 <nil>
}
