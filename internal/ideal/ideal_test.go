package ideal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
)

// prime is what P stands for in the tests' equations.
const prime = 1<<31 - 1

var sameInts = cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })

func parse(vars string, equations ...string) *Ideal {
	ring, _ := poly.NewRing(strings.Split(vars, ", ")...)
	var polys []poly.Poly
	for _, text := range equations {
		p, err := ring.Parse(strings.ReplaceAll(text, "P", fmt.Sprint(prime)))
		if err != nil {
			panic(err)
		}
		polys = append(polys, p)
	}
	return New(ring.Len(), Integers(polys))
}

// misled returns the ideal with P as its first prime.
func misled(id *Ideal) *Ideal {
	other := *id
	other.unlucky = prime
	return &other
}

// distinct returns the proved number of distinct solutions, or -1 for infinity.
func distinct(ctx context.Context, id *Ideal) (int, error) {
	points, err := id.Solve(ctx, nil, Options{})
	if errors.Is(err, ErrInfinite) {
		return -1, nil
	}
	return max(points.W.Degree(), 0), err
}

func TestAnUnluckyPrimeIsFoundOut(t *testing.T) {
	for name, c := range map[string]struct {
		equations        string
		distinct, degree int
	}{
		"a point goes to infinity":    {"P*x^2 + x - 1; y - x", 2, 2},
		"the only point does":         {"P*x - 1; y", 1, 1},
		"one does unseen":             {"x*y - 1; x^2*y + (P - 1)*x + x*y - 2", 1, 1},
		"a line goes to infinity":     {"(P*x - 1)*(x - 1); (P*x - 1)*(y - 1)", -1, 0},
		"a line appears":              {"x^2 + x*y - 3; x^2 + (P + 1)*x*y - P - 3", 2, 2},
		"a point appears":             {"x^2 - 2; y - x; y^2 - 2 - P", 0, 0},
		"one of three appears":        {"(x - 1)*(x^2 - 2); y - x; (y - 1 - P)*(y^2 - 2)", 2, 2},
		"two points merge":            {"x*(x - P); y - x", 2, 2},
		"four points merge":           {"x*(x - P); y*(y - P)", 4, 4},
		"double points merge":         {"x^2*(x - P)^2; y^2", 2, 8},
		"a multiplicity grows":        {"x^2; y^2; P*x*y; x*y*(x - 1)*P + x*y*P^2", 1, 3},
		"the form fails to separate":  {"x^2 - 1; y - P*x", 2, 2},
		"a coefficient vanishes":      {"x^2 + P*y - 1; y^2 + x - 3", 4, 4},
		"a curve has no point at all": {"P*x*y - 1", -1, 0},
	} {
		t.Run(name, func(t *testing.T) {
			id := parse("x, y", strings.Split(c.equations, ";")...)
			if got, err := distinct(t.Context(), misled(id)); err != nil || got != c.distinct {
				t.Errorf("%d distinct solutions, %v; want %d", got, err, c.distinct)
			}
			checkMisled(t, id, c.degree, c.distinct < 0)
		})
	}
}

// checkMisled checks that P as the first prime changes no basis and proves no
// bound that is false.
func checkMisled(t rapid.TB, id *Ideal, degree int, infinite bool) {
	want, _ := id.Basis(context.Background(), Options{})
	if got, err := misled(id).Basis(context.Background(), Options{}); err != nil || !cmp.Equal(want, got, sameInts) {
		t.Fatalf("Basis = %v, %v; want %v", got, err, want)
	}
	e, _ := misled(id).Estimate(context.Background(), 0, Options{})
	if infinite {
		degree = 1 << 20
	}
	if ok, err := e.AtMost(context.Background(), degree-1); ok || err != nil {
		t.Fatalf("AtMost(%d) = %t, %v", degree-1, ok, err)
	}
}

func TestRandomSystemsSurviveAnUnluckyPrime(t *testing.T) {
	ctx := t.Context()
	coeff := rapid.SampledFrom([]string{"0", "0", "1", "1", "(-1)", "2", "P", "(1 + P)"})
	rapid.Check(t, func(t *rapid.T) {
		equations := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
			product := "1"
			for range rapid.IntRange(1, 3).Draw(t, "factors") {
				product += fmt.Sprintf("*(%s*x + %s*y + %s)", coeff.Draw(t, "x"), coeff.Draw(t, "y"), coeff.Draw(t, "1"))
			}
			return product
		}), 2, 3).Draw(t, "equations")
		id := parse("x, y", equations...)
		want, err := distinct(ctx, id)
		if got, err2 := distinct(ctx, misled(id)); err != nil || err2 != nil || got != want {
			t.Fatalf("%d distinct solutions, %v; want %d, %v", got, err2, want, err)
		}
		e, _ := id.Estimate(ctx, 0, Options{})
		checkMisled(t, id, e.Shape().Degree, want < 0)
	})
}

// All primes that hide a solution must fit under the height bound.
func TestHeightBoundCoversTheBadPrimes(t *testing.T) {
	for _, c := range []struct {
		id   *Ideal
		bits float64 // of the denominator of a solution
	}{
		{parse("x", "2^100*x - 1"), 100},
		{parse("x, y, z", "2^10*x - 1", "y - x^3", "z - y^4"), 120},
		{parse("x, y, z", "2^10*x - 1", "y - x^3"), 30},
		{parse("x, y, z", "z - y^4", "y - x^3", "x*(y - x^3)", "2^10*x - 1"), 120},
	} {
		if h := c.id.heightBound(); h < c.bits || h > 5*c.bits {
			t.Errorf("the bound for %v is %g bits, against a true %g", c.id.polys, h, c.bits)
		}
	}
}

// The first primes of the stream are made unlucky, and only later ones can tell.
func TestBoundOutlastsManyUnluckyPrimes(t *testing.T) {
	seeded, product := parse("x", "x"), big.NewInt(1)
	for primes, i := seeded.stream(0), 0; i < 40; i++ {
		product.Mul(product, big.NewInt(int64(primes.Next().Prime())))
	}
	id := parse("x, y", fmt.Sprintf("%v*x^2 + x - 1", product), "y - x")
	id.hash = seeded.hash
	a, err := id.learn(t.Context(), 0, 0, Options{})
	if err != nil || a.shape.Degree != 1 {
		t.Fatalf("the first prime gives %v, %v", a.shape, err)
	}
	if err := a.replay(t.Context(), int(a.missing())); !errors.Is(err, f4.ErrUnlucky) {
		t.Errorf("replay = %v", err)
	}
}

// A count of primes that overflows must not pass for one that is met.
func TestTooManyPrimesProveNothing(t *testing.T) {
	a, _ := parse("x, y", "x*y - 1", "x^2*y - 2").learn(t.Context(), 0, 0, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := a.replay(ctx, math.MaxInt); !errors.Is(err, context.Canceled) {
		t.Errorf("replay = %v", err)
	}
	a.Ideal = parse("x, y, z", "x^100000*y - 1", "y^100000 - 2", "z^100000 - x")
	if a.primesSuffice() {
		t.Errorf("%g primes can be had", a.missing())
	}
}

// A constant last variable has a dense operator and separates nothing.
func TestAConstantIsNotTriedAsTheForm(t *testing.T) {
	ctx, stop := work.WithMemoryLimit(t.Context(), 10<<20)
	defer stop()
	id := parse("x, y, z", "x^3000 + x - 1", "y - 2", "z - y")
	e, _ := id.Estimate(t.Context(), 0, Options{})
	if n, err := e.Distinct(ctx); n != 3000 || err != nil {
		t.Errorf("Distinct = %d, %v", n, err)
	}
	if p, err := e.resume().plan(ctx); err != nil || variableOf(p.form) != 0 {
		t.Errorf("the form is not x: %v", err)
	}
}

func TestNothingAtInfinity(t *testing.T) {
	for equations, want := range map[string]bool{
		"x^2 + y^2 - 3; x*y - 1; x^3 - y^3 - 4": true,
		"x*y - 1; x^2*y - 2; x*y^2 - x":         false,
		"P*x^2 + y^2 - 1; x*y; y^3 - y":         false,
	} {
		a, _ := misled(parse("x, y", strings.Split(equations, ";")...)).learn(t.Context(), 0, 0, Options{})
		if got, err := a.nothingAtInfinity(t.Context(), 0); got != want || err != nil {
			t.Errorf("%s: %t, %v", equations, got, err)
		}
	}
}

// lifted returns a lifted candidate that is not yet proved.
func lifted(t *testing.T, id *Ideal) (*attempt, *plan, *lifter) {
	a, p := planned(t, id)
	l, err := a.liftPoints(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return a, p, l
}

// A wrong candidate that agrees with all primes so far must fail either argument.
func TestProofsRejectAForgery(t *testing.T) {
	ctx := t.Context()
	for _, equations := range []string{
		"x^2 + 3*y^2 - 7*x - 5; x*y^2 - 11*x + 2",
		"x^2 + y^2 - 3; x*y - 1; x^3 - y^3 - 4",
		"(x^2 + y - 3)^2; x*y - 1",
	} {
		id := parse("x, y", strings.Split(equations, ";")...)
		for i := -1; i < 4; i++ {
			a, p, l := lifted(t, id)
			want, g := error(nil), &l.groups[0]
			if i >= 0 {
				want = f4.ErrUnlucky
				g.nums[i].Add(g.nums[i], newPool(l.samples, 1)[0].Modulus())
			}
			if err := a.certifyByHeight(ctx, p, l, hopeless); !errors.Is(err, want) {
				t.Errorf("%s, number %d: certifyByHeight = %v", equations, i, err)
			}
			var err error
			for _, f := range id.polys {
				err = errors.Join(err, newSubstitution(p.points(g)).prove(ctx, a, f))
			}
			if !errors.Is(err, want) {
				t.Errorf("%s, number %d: prove = %v", equations, i, err)
			}
		}
	}
}

// Symmetry leaves no unknown that tells the points of this system apart.
func TestAFormBecomesAVariable(t *testing.T) {
	vars, equations, _ := strings.Cut(strings.TrimPrefix(strings.TrimSuffix(families.Noon(5), " = 0\n"), "vars "), "\n")
	a, p := planned(t, parse(vars, strings.Split(equations, " = 0\n")...))
	ok, err := a.satisfies(t.Context(), a.basis.Field(), p.first)
	if p.basis == a.basis || p.first.w.Degree() != 233 || !ok || err != nil {
		t.Errorf("new basis: %t; %d points; they are solutions: %t, %v", p.basis != a.basis, p.first.w.Degree(), ok, err)
	}
}

func TestDistinctAtMost(t *testing.T) {
	a, _ := parse("x, y", "(x^2 + y^2 - 3)^2 - (x*y - 1)^2", "(x^2 + y^2 - 3)*(x*y - 1)").learn(t.Context(), 0, 0, Options{})
	for n, want := range map[int]error{3: f4.ErrUnlucky, 4: nil} {
		for _, budget := range []int64{1, hopeless} {
			if err := a.distinctAtMost(t.Context(), n, budget); !errors.Is(err, want) {
				t.Errorf("distinctAtMost(%d, %d) = %v", n, budget, err)
			}
		}
	}
}

func TestShapeAgreesWithEnumeration(t *testing.T) {
	const vars, limit = 4, 4
	ctx := t.Context()
	monomial := rapid.SliceOfN(rapid.SampledFrom([]uint32{0, 0, 0, 1, 2, limit - 1}), vars, vars)
	rapid.Check(t, func(t *rapid.T) {
		leads := rapid.SliceOfN(monomial, 0, 30).Draw(t, "leads")
		want := Shape{Dimension: -1}
		for code := range limit * limit * limit * limit {
			m, unbounded := make([]uint32, vars), 0
			for v := range m {
				m[v], code = uint32(code%limit), code/limit
				unbounded += int(m[v] / (limit - 1))
			}
			if !slices.ContainsFunc(leads, func(lead []uint32) bool {
				return lead[0] <= m[0] && lead[1] <= m[1] && lead[2] <= m[2] && lead[3] <= m[3]
			}) {
				want = Shape{max(want.Dimension, unbounded), want.Degree + 1}
			}
		}
		if want.Dimension > 0 {
			want.Degree = 0
		}
		if got, err := ShapeOf(ctx, vars, leads); got != want || err != nil {
			t.Fatalf("ShapeOf = %v, %v; want %v", got, err, want)
		}
	})
	if got, _ := ShapeOf(ctx, 3, [][]uint32{{1 << 29, 0, 0}, {0, 1 << 29, 0}, {0, 0, 1 << 29}}); got.Degree != math.MaxInt {
		t.Errorf("a huge degree gives %v", got)
	}
}

func ExampleIdeal_Solve() {
	points, _ := parse("x, y", "x^2 + y^2 - 3", "x*y - 1").Solve(context.Background(), nil, Options{})
	fmt.Println(points.W, points.V[0])
	// Output: [1 0 -3 0 1] [-6 0 4]
}
