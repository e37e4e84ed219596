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
	"github.com/rootbox/rootbox/internal/modp"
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
	id, _ := Of(context.Background(), ring.Len(), polys)
	return id
}

// misled returns a context in which P is the first prime.
func misled(ctx context.Context) context.Context { return modp.WithPrimes(ctx, prime) }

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
			if got, err := distinct(misled(t.Context()), id); err != nil || got != c.distinct {
				t.Errorf("%d distinct solutions, %v; want %d", got, err, c.distinct)
			}
			points, err := id.Solve(misled(t.Context()), nil, Options{Probable: true})
			if errors.Is(err, ErrInfinite) != (c.distinct < 0) || max(points.W.Degree(), 0) != max(c.distinct, 0) {
				t.Errorf("probably %d distinct solutions, %v; want %d", points.W.Degree(), err, c.distinct)
			}
			checkMisled(t, id, c.degree, c.distinct < 0)
		})
	}
}

// checkMisled checks that P as the first prime changes no basis and proves no
// bound that is false.
func checkMisled(t rapid.TB, id *Ideal, degree int, infinite bool) {
	want, _ := id.Basis(context.Background(), Options{})
	if got, err := id.Basis(misled(context.Background()), Options{}); err != nil || !cmp.Equal(want, got, sameInts) {
		t.Fatalf("Basis = %v, %v; want %v", got, err, want)
	}
	e, _ := id.Estimate(misled(context.Background()), 0, Options{})
	if infinite {
		degree = 1 << 20
	}
	if ok, err := e.AtMost(context.Background(), degree-1); ok || err != nil {
		t.Fatalf("AtMost(%d) = %t, %v", degree-1, ok, err)
	}
	if ok, err := e.ProbablyAtMost(context.Background(), degree-1); ok || err != nil {
		t.Fatalf("ProbablyAtMost(%d) = %t, %v", degree-1, ok, err)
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
		if got, err2 := distinct(misled(ctx), id); err != nil || err2 != nil || got != want {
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

// unluckyPrimes returns a context that starts with some primes, and their product.
func unluckyPrimes(ctx context.Context, count int) (context.Context, *big.Int) {
	stream, product, primes := new(modp.Seed).Primes(), big.NewInt(1), make([]uint32, count)
	for i := range primes {
		primes[i] = stream.Next().Prime()
		product.Mul(product, big.NewInt(int64(primes[i])))
	}
	return modp.WithPrimes(ctx, primes...), product
}

// The first 40 primes of every stream are unlucky, and only later ones can tell.
func TestProofsOutlastManyUnluckyPrimes(t *testing.T) {
	ctx, product := unluckyPrimes(t.Context(), 40)
	id := parse("x, y", fmt.Sprintf("%v*x^2 + x - 1", product), "y - x")
	g, err := id.guess(ctx, 0, 0, Options{})
	if err != nil || g.shape.Degree != 1 {
		t.Fatalf("the first prime gives %v, %v", g.shape, err)
	}
	b := upperBound{guess: g}
	if err := b.replay(ctx, int(b.primesNeeded())); !errors.Is(err, f4.ErrUnlucky) {
		t.Errorf("replay = %v", err)
	}
	for equations, want := range map[string]int{
		"N*x^2 + x - 1; y - x": 2, "x^2*(x - N)^2; y^2": 2, "x^2 - 2; y - x; y^2 - 2 - N": 0,
		"x^2 + x*y - 3; x^2 + (N + 1)*x*y - N - 3": 2, "(N*x - 1)*(x - 1); (N*x - 1)*(y - 1)": -1,
	} {
		id := parse("x, y", strings.Split(strings.ReplaceAll(equations, "N", product.String()), ";")...)
		if got, err := distinct(ctx, id); got != want || err != nil {
			t.Errorf("%s: %d solutions, %v; want %d", equations, got, err, want)
		}
	}
}

// Modulo each of three primes, one equation follows from the other.
func TestProbablyInfiniteRestsOnSeveralPrimes(t *testing.T) {
	ctx, product := unluckyPrimes(t.Context(), 3)
	id := parse("x, y", "x^2 + x*y - 3", fmt.Sprintf("x^2 + x*y - 3 + %v*(x*y - 1)", product))
	if points, err := id.Solve(ctx, nil, Options{Probable: true}); err != nil || points.W.Degree() != 2 {
		t.Errorf("%d solutions, %v", points.W.Degree(), err)
	}
}

// A count of primes that overflows must not pass for one that is met.
func TestTooManyPrimesProveNothing(t *testing.T) {
	g, _ := parse("x, y", "x*y - 1", "x^2*y - 2").guess(t.Context(), 0, 0, Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	b := upperBound{guess: g}
	if err := b.replay(ctx, math.MaxInt); !errors.Is(err, context.Canceled) {
		t.Errorf("replay = %v", err)
	}
	g.Ideal = parse("x, y, z", "x^100000*y - 1", "y^100000 - 2", "z^100000 - x")
	if b.primesNeeded() <= maxPrimes {
		t.Errorf("%g primes can be had", b.primesNeeded())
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
	if p, err := newPlan(ctx, e.first); err != nil || variableOf(p.form) != 0 {
		t.Errorf("the form is not x: %v", err)
	}
}

func TestNothingAtInfinity(t *testing.T) {
	for equations, want := range map[string]bool{
		"x^2 + y^2 - 3; x*y - 1; x^3 - y^3 - 4": true,
		"x*y - 1; x^2*y - 2; x*y^2 - x":         false,
		"P*x^2 + y^2 - 1; x*y; y^3 - y":         false,
	} {
		g, _ := parse("x, y", strings.Split(equations, ";")...).guess(misled(t.Context()), 0, 0, Options{})
		if got, err := (upperBound{guess: g}).nothingAtInfinity(t.Context(), 0); got != want || err != nil {
			t.Errorf("%s: %t, %v", equations, got, err)
		}
	}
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
			p := planned(t, id)
			c, err := p.lift(ctx, p.recipe(ctx))
			if err != nil {
				t.Fatal(err)
			}
			want, nums := error(nil), c.groups[0].Nums
			if i >= 0 {
				want = f4.ErrUnlucky
				nums[i].Add(nums[i], modp.NewCRT(c.images.Fields).Modulus())
			}
			if err := c.proveByHeight(ctx, hopeless); !errors.Is(err, want) {
				t.Errorf("%s, number %d: proveByHeight = %v", equations, i, err)
			}
			for _, f := range id.polys {
				err = errors.Join(err, newSubstitution(c.points()).prove(ctx, p.guess, f))
			}
			if !errors.Is(err, want) {
				t.Errorf("%s, number %d: prove = %v", equations, i, err)
			}
		}
	}
}

// A fault that adds 1 to a coordinate modulo every prime gives points that lift, and
// that a proof by height cannot tell from the solutions.
func TestACorruptCoordinateIsNeverProved(t *testing.T) {
	for name, id := range map[string]*Ideal{
		"simple":           parse("x, y", "x^2 + 3*y^2 - 7*x - 5", "x*y - 11*x + 2"),
		"dense":            curves(3, "f; g"),
		"overdetermined":   parse("x, y", "x^2 + y^2 - 3", "x*y - 1", "(x*y - 1)*x"),
		"double":           parse("x, y", "(x^2 + y - 3)^2", "x*y - 1"),
		"a simpler system": curves(2, "f^2 - g^2; f*g"),
		"saturated":        parse("x, y", "x*(x^2 + y - 3)", "x*(x*y - 1)"),
	} {
		for _, probable := range []bool{false, true} {
			opt, nonzero := Options{Probable: probable}, parse("x, y", "x").polys
			if points, err := id.Solve(t.Context(), nonzero, opt); err != nil || len(points.W) == 0 {
				t.Fatalf("%s: %v, %v", name, points, err)
			}
			opt.corrupt = func(f modp.Field, u *univariate) { u.v[0] = f.Combine(u.v[0], f.Derivative(u.w), 1) }
			if name == "saturated" { // whose first coordinate is 1/x
				opt.corrupt = func(f modp.Field, u *univariate) { u.v[1] = f.Combine(u.v[1], f.Derivative(u.w), 1) }
			}
			if points, err := id.Solve(t.Context(), nonzero, opt); !errors.Is(err, f4.ErrUnlucky) {
				t.Errorf("%s: %v, %v", name, points, err)
			}
		}
	}
}

// Symmetry leaves no unknown that tells the points of this system apart.
func TestAFormBecomesAVariable(t *testing.T) {
	vars, equations, _ := strings.Cut(strings.TrimPrefix(strings.TrimSuffix(families.Noon(5), " = 0\n"), "vars "), "\n")
	p := planned(t, parse(vars, strings.Split(equations, " = 0\n")...))
	ok, err := p.vanishesAt(t.Context(), p.field, p.first)
	if len(p.operator.form) != 6 || p.first.w.Degree() != 233 || !ok || err != nil {
		t.Errorf("the form %v gives %d points; they are solutions: %t, %v", p.operator.form, p.first.w.Degree(), ok, err)
	}
}

func TestDistinctAtMost(t *testing.T) {
	ctx := t.Context()
	g, _ := parse("x, y", "(x^2 + y^2 - 3)^2 - (x*y - 1)^2", "(x^2 + y^2 - 3)*(x*y - 1)").guess(ctx, 0, 0, Options{})
	basis, _ := g.Basis(ctx, Options{})
	for n, want := range map[int]error{3: f4.ErrUnlucky, 4: nil} {
		if err := proveDistinctAtMost(ctx, g, n, 0); !errors.Is(err, want) {
			t.Errorf("proveDistinctAtMost(%d) = %v", n, err)
		}
		if err := proveDistinctOfBasis(ctx, g, basis, g.shape.Degree, n); !errors.Is(err, want) {
			t.Errorf("proveDistinctOfBasis(%d) = %v", n, err)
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
