package triangular_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/internal/families"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/sampletest"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/poly/polytest"
	"github.com/rootbox/rootbox/triangular"
)

// polysIn parses polynomials in the variables of a list such as "x y".
func polysIn(vars string, texts ...string) []poly.Poly {
	ring, _ := poly.NewRing(strings.Fields(vars)...)
	ps := make([]poly.Poly, len(texts))
	for i, text := range texts {
		var err error
		if ps[i], err = ring.Parse(text); err != nil {
			panic(err)
		}
	}
	return ps
}

// familyEquations returns the equations of a generated system.
func familyEquations(text string) []poly.Poly {
	var vars string
	var texts []string
	for line := range strings.Lines(text) {
		if left, right, ok := strings.Cut(strings.TrimSpace(line), "="); ok {
			texts = append(texts, left+"- ("+right+")")
		} else if list, ok := strings.CutPrefix(line, "vars"); ok {
			vars = strings.ReplaceAll(list, ",", " ")
		}
	}
	return polysIn(vars, texts...)
}

func drawWu(t *rapid.T, ring *poly.Ring) triangular.Wu {
	if rapid.Bool().Draw(t, "fixed order") {
		return triangular.Wu{Order: rapid.Permutation(ring.Vars()).Draw(t, "order")}
	}
	return triangular.Wu{}
}

func TestWuFindsThePointsOfAnArrangement(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a := drawArrangement(t, false)
		points, finite := a.points()
		for i := 1; i < len(a.equations); i++ { // hides the factors, and keeps the ideal
			a.equations[i] = a.equations[i].Add(a.equations[i-1].Scale(big.NewRat(rapid.Int64Range(-1, 1).Draw(t, "mix"), 2)))
		}
		wu := drawWu(t, a.ring)
		d, err := wu.Decompose(ctx, a.equations, a.nonzero)
		if prime := rapid.SampledFrom([]uint32{0, 2, 3, 5, 7}).Draw(t, "unlucky prime"); prime != 0 {
			d.Chains, err = wu.DecomposeWithPrime(ctx, prime, a.equations, a.nonzero)
		}
		if finite && err != nil || !finite && !errors.Is(err, triangular.ErrPositiveDimensional) || d.Proof != triangular.Exact {
			t.Fatalf("finite is %t, but Decompose gave %v, %v", finite, d, err)
		}
		a.checkPartition(t, d.Chains, points)
		for _, chain := range d.Chains {
			if wu.Order != nil && !slices.Equal(wu.Order, chain.Ring().Vars()) {
				t.Fatalf("%v is not in the order %v", chain, wu.Order)
			}
		}
	})
}

// Here the zeros are irrational. Every order must find as many, and only zeros.
func TestWuAgreesWithItselfInEveryOrder(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		ring, _ := poly.NewRing([]string{"x", "y", "z"}[:rapid.IntRange(2, 3).Draw(t, "variables")]...)
		gen := polytest.NonConstant(ring, polytest.Options{MaxTerms: 5, MaxDegree: 6 - ring.Len(), MaxBits: 2})
		equations := rapid.SliceOfN(gen, ring.Len(), ring.Len()).Draw(t, "equations")
		nonzero := rapid.SliceOfN(gen, 0, 1).Draw(t, "nonzero")
		free, freeErr := triangular.Wu{}.Decompose(ctx, equations, nonzero)
		fixed, err := triangular.Wu{Order: rapid.Permutation(ring.Vars()).Draw(t, "order")}.Decompose(ctx, equations, nonzero)
		if !errors.Is(err, freeErr) || zeroCount(free.Chains...) != zeroCount(fixed.Chains...) {
			t.Fatalf("%v, %v in a free order, but %v, %v in a fixed one", free, freeErr, fixed, err)
		}
		for _, chain := range slices.Concat(free.Chains, fixed.Chains) {
			for _, p := range equations {
				if r, err := triangular.Remainder(ctx, p, chain); err != nil || !r.IsZero() {
					t.Fatalf("%v leaves %v, %v by %v", p, r, err, chain)
				}
			}
			for _, p := range nonzero {
				if r, err := triangular.Resultant(ctx, p, chain); err != nil || r.IsZero() {
					t.Fatalf("%v shares a zero with %v: %v", p, chain, err)
				}
			}
		}
	})
}

func TestWuCounts(t *testing.T) {
	const infinite = -1
	for name, c := range map[string]struct {
		equations, nonzero []poly.Poly
		want               int
	}{
		"cyclic 4":  {familyEquations(families.Cyclic(4)), nil, infinite},
		"cyclic 5":  {familyEquations(families.Cyclic(5)), nil, 70},
		"eco 6":     {familyEquations(families.Eco(6)), nil, 16},
		"katsura 4": {familyEquations(families.Katsura(4)), nil, 8},
		"noon 3":    {familyEquations(families.Noon(3)), nil, 21},
		"neural": {polysIn("x y z c",
			"1 - c*x - x*y^2 - x*z^2", "1 - c*y - y*x^2 - y*z^2", "1 - c*z - z*x^2 - z*y^2", "8*c^6 + 378*c^3 - 27"), nil, 108},
		"curve over a root":  {polysIn("x y z", "x^2 - 2", "y^2 - x*z", "y^4 - 2*z^2"), nil, infinite},
		"that curve removed": {polysIn("x y z", "x^2 - 2", "y^2 - x*z", "y^4 - 2*z^2"), polysIn("x y z", "x*y^2 - 2*z"), 0},
		"unused variable":    {polysIn("x y", "x - 1"), nil, infinite},
		"only inequations":   {nil, polysIn("x", "x"), infinite},
		"zero is not zero":   {polysIn("x y", "x"), polysIn("x y", "0"), 0},
		"false":              {polysIn("x y", "x", "2"), nil, 0},
		"no unknowns":        {nil, nil, 1},
	} {
		d, err := triangular.Wu{}.Decompose(t.Context(), c.equations, c.nonzero)
		got := zeroCount(d.Chains...)
		if errors.Is(err, triangular.ErrPositiveDimensional) {
			got, err = infinite, nil
		}
		if got != c.want || err != nil {
			t.Errorf("%s: %d zeros, %v; want %d", name, got, err, c.want)
		}
	}
}

func TestWuRejects(t *testing.T) {
	equations := polysIn("x y", "x^2 + y^2 - 3", "x*y - 1")
	for _, order := range [][]string{{"x"}, {"x", "x"}, {"x", "y", "z"}} {
		var variable *poly.VariableError
		if _, err := (triangular.Wu{Order: order}).Decompose(t.Context(), equations, nil); !errors.As(err, &variable) {
			t.Errorf("the order %v gave %v", order, err)
		}
	}
	var exponent *poly.ExponentError
	if _, err := (triangular.Wu{}).Decompose(t.Context(), equations, []poly.Poly{equations[0].Pow(-1)}); !errors.As(err, &exponent) {
		t.Errorf("a failed polynomial gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (triangular.Wu{}).Decompose(ended, equations, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestRecognizeFindsThePointsOfAnArrangement(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a := drawArrangement(t, true)
		for _, plane := range a.nonzero { // further equations
			a.planes, a.equations = append(a.planes, []poly.Poly{plane, a.planes[0][0]}), append(a.equations, plane.Mul(a.planes[0][0]))
		}
		a.nonzero = nil
		ring, _ := poly.NewRing(rapid.Permutation(a.ring.Vars()).Draw(t, "variables")...)
		equations := rapid.Permutation(a.equations).Draw(t, "equations")
		for i, p := range equations {
			equations[i] = ring.Import(p)
		}
		d, ok, err := triangular.Recognize(ctx, equations)
		if err != nil {
			t.Fatal(err)
		}
		points, finite := a.points()
		monic := true
		for i, name := range a.ring.Vars() {
			monic = monic && a.equations[i].LeadingCoeff(name).IsConstant()
		}
		if ok && !finite || !ok && monic {
			t.Fatalf("finite is %t, but Recognize gave %v, %t", finite, d, ok)
		}
		if ok {
			a.checkPartition(t, d.Chains, points)
		}
	})
}

func TestRecognizeKeepsARegularChain(t *testing.T) {
	want := polysIn("z x y", "-3*z^4 + z - 1", "(z^5 + 1)*x^3 - z*x - z^7", "(x^3 - z)*y^2 + x^4*y - 1")
	d, ok, err := triangular.Recognize(t.Context(), polysIn("x y z", want[2].String(), "0", want[0].String(), want[1].String()))
	if diff := cmp.Diff([]triangular.Chain{want}, d.Chains, polytest.Equal()); !ok || err != nil || diff != "" {
		t.Errorf("Recognize: %t, %v\n%s", ok, err, diff)
	}
	if _, ok, err := triangular.Recognize(t.Context(), polysIn("x y", "x^2 + y^2 - 3", "x*y - 1")); ok || err != nil {
		t.Errorf("two curves gave %t, %v", ok, err)
	}
}

func TestZeroDecompositionPartsTheZeros(t *testing.T) {
	ctx := t.Context()
	sampletest.Check(t, func(t *rapid.T) {
		a := drawArrangement(t, false)
		a.nonzero = nil
		if a.ring.Len() == 3 { // plain pseudo-division swells
			for i, planes := range a.planes {
				a.planes[i] = []poly.Poly{planes[0], planes[len(planes)-1]}
				a.equations[i] = a.planes[i][0].Mul(a.planes[i][1])
			}
		}
		set, err := triangular.CharacteristicSet(ctx, a.equations)
		components, err2 := triangular.ZeroDecomposition(ctx, a.equations)
		if err = errors.Join(err, err2); err != nil {
			t.Fatal(err)
		}
		for _, c := range append(components, triangular.Component{Set: set}) {
			for _, p := range a.equations {
				if r, err := triangular.Remainder(ctx, p, c.Set); !c.Set[0].IsConstant() && (err != nil || !r.IsZero()) {
					t.Fatalf("%v leaves %v, %v by %v", p, r, err, c.Set)
				}
			}
		}
		dimension, want := -1, -1
		for _, c := range components {
			dimension = max(dimension, a.ring.Len()-len(c.Set))
		}
		for _, flat := range a.flats() {
			at := polytest.Point(a.ring, polytest.Options{MaxBits: 2}).Draw(t, "parameters")
			point, parameters := make([]*big.Rat, len(flat)), map[string]bool{}
			for j, p := range flat {
				point[j], _ = a.ring.Import(p).At(at...)
				for _, name := range p.Vars() {
					parameters[name] = true
				}
			}
			want = max(want, len(parameters))
			owners := slices.DeleteFunc(slices.Clone(components), func(c triangular.Component) bool {
				return !a.holds(c.Set, point) || slices.ContainsFunc(c.NonZero, func(p poly.Poly) bool { return a.signAt(p, point) == 0 })
			})
			if len(owners) != 1 || !a.holds(set, point) {
				t.Fatalf("%v lies in %v; the characteristic set is %v", point, owners, set)
			}
		}
		if dimension != want {
			t.Fatalf("%v have dimension %d, want %d", components, dimension, want)
		}
	})
}

func BenchmarkWu(b *testing.B) {
	for name, text := range map[string]string{
		"cyclic-5": families.Cyclic(5), "eco-7": families.Eco(7), "katsura-5": families.Katsura(5),
		"noon-3": families.Noon(3), "dense-2-8": families.Dense(2, 8, 1), "dense-3-3": families.Dense(3, 3, 1),
	} {
		equations := familyEquations(text)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = triangular.Wu{}.Decompose(b.Context(), equations, nil)
			}
		})
	}
}

func BenchmarkRecognize(b *testing.B) {
	for name, text := range map[string]string{"katsura-10": families.Katsura(10), "univariate-1000": families.Univariate(1000, 1)} {
		equations := familyEquations(text)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _, _ = triangular.Recognize(b.Context(), equations)
			}
		})
	}
}

// The prime divides an initial, so that the test falls back on exact arithmetic.
func TestACorruptChainIsAFault(t *testing.T) {
	equations := polysIn("x y", "x^2 - 2", "2147483647^2*y^2 - 2")
	for _, ctx := range []context.Context{t.Context(), modp.WithPrimes(t.Context(), 1073741827, 2147483647)} {
		if err := triangular.CheckChain(ctx, polysIn("x y", "x^2 - 2", "2147483647*y - x"), equations); err != nil {
			t.Error(err)
		}
		var fault *work.FaultError
		if err := triangular.CheckChain(ctx, polysIn("x y", "x^2 - 2", "2147483647*y - x - 1"), equations); !errors.As(err, &fault) {
			t.Errorf("with 1 added to a coordinate: %v", err)
		}
	}
}
