package decide

import (
	"context"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/algebraic"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/formula"
	"github.com/rootbox/rootbox/sas/internal/formula/formulatest"
	"github.com/rootbox/rootbox/sas/internal/schedule"
)

var formulaCount = flag.Int("formulas", 0, "how many random formulas each route meets, for a long campaign")

// randomFormula returns a small formula, and its atoms as text. Its kinds take turns:
// linear, bilinear, homogeneous, in even powers, and of any shape.
func randomFormula(seed uint64) (formula.Formula, string) {
	random := rand.New(rand.NewPCG(seed, 16))
	names := []string{"x", "y", "z"}[:2+random.IntN(2)]
	ring, _ := poly.NewRing(names...)
	g := formula.NewGraph(names...)
	variable := func() poly.Poly { return ring.Var(names[random.IntN(len(names))]) }
	maybe := func(p poly.Poly) poly.Poly { return p.Pow(random.IntN(2)) }
	monomial := []func() poly.Poly{
		func() poly.Poly { return maybe(variable()) },
		func() poly.Poly { return maybe(ring.Var("x")).Mul(maybe(ring.Var(names[len(names)-1]))) },
		func() poly.Poly { return variable().Mul(variable()) },
		func() poly.Poly { return maybe(variable()).Pow(2).Mul(maybe(ring.Var("y"))) },
		func() poly.Poly { return maybe(variable()).Mul(maybe(variable())).Mul(maybe(variable())) },
	}[seed%5]
	var text []string
	atom := func() formula.Ref {
		var p poly.Poly
		for range 2 + random.IntN(3) {
			p = p.Add(monomial().Scale(big.NewRat(random.Int64N(7)-3, 1)))
		}
		if random.IntN(8) == 0 {
			p = variable().Sub(maybe(ring.Int(0)).Scale(big.NewRat(random.Int64N(5)-2, 2)))
		}
		relation := formula.Relation([]int{1, 1, 2, 2, 3, 4, 4, 5, 6}[random.IntN(9)])
		text = append(text, fmt.Sprint(p, " ", relation, " 0"))
		return g.Compare(p, relation)
	}
	var conjuncts []formula.Ref
	switchable := g.NewBool()
	for range 3 + random.IntN(4) {
		switch random.IntN(8) {
		case 0, 1:
			conjuncts, text = append(conjuncts, g.Or(atom(), atom())), append(text, "(or)")
		case 2:
			conjuncts, text = append(conjuncts, g.Iff(switchable, atom())), append(text, "(iff)")
		default:
			conjuncts = append(conjuncts, atom())
		}
	}
	return formula.Formula{Graph: g, Root: g.And(conjuncts...)}, strings.Join(text, ", ")
}

// The engine alone is the oracle: of the proofs of emptiness it shares none with the routes.
func TestEachRouteAgreesWithTheEngine(t *testing.T) {
	count := max(*formulaCount, 150)
	if testing.Short() {
		count = 30
	}
	type outcome struct {
		route string
		empty bool
	}
	answers := map[outcome]int{}
	for seed := range uint64(count) {
		f, text := randomFormula(seed)
		want, err := Formula(t.Context(), f, Options{EngineOnly: true})
		if err != nil {
			t.Fatalf("seed %d, %s: %v", seed, text, err)
		}
		if want.Witness != nil && seed%7 > 1 { // most are satisfiable, and a witness is checked anyway
			continue
		}
		routes, err := Options{Workers: 1, Finite: schedule.Find}.polynomialRoutes(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range routes {
			ctx, stop := work.WithBudget(t.Context(), 1<<22)
			w, err := r.run(ctx)
			stop()
			switch {
			case failure.IsFatal(err), err == nil && (w == nil) != (want.Witness == nil):
				t.Errorf("seed %d, %s: %s gives the witness %v and the error %v", seed, text, r.name, w, err)
			case err == nil:
				answers[outcome{r.name, w == nil}]++
			}
		}
	}
	t.Log(answers)
	for _, needed := range []outcome{
		{bySigns, true}, {byEngine, true}, {byEngine, false}, {byDescent, false}, {byPinning, false},
		{byLinearization, true}, {byLinearization, false}, {bySubdivision, true}, {byReduction, true}, {byReduction, false},
	} {
		if answers[needed] <= count/60 && !testing.Short() {
			t.Errorf("only %d answers are %+v", answers[needed], needed)
		}
	}
}

func TestEachRouteDecidesItsOwnKind(t *testing.T) {
	for _, c := range []struct {
		route       string
		satisfiable bool
		text        string
	}{
		{bySigns, false, "x > 0; y > 0; x^5*y + 3*x*y^7 + z^2 = 0"},
		{byLinearization, false, "a - b > 0; b >= 0; a*x - b - 1 = 0; x + a <= 0"},
		{byPinning, true, "a >= 0; b >= 0; a*x + b*y - 7 = 0; a*y - b*x - 1000/3 > 0"},
		{bySubdivision, false, "x^2 + y^2 + z^2 - 1 < 0; x*y*z - 1/5 > 0"},
		{byFiniteSolver, true, "x^2 + y^2 - 3 = 0; x^3 - y - 1 = 0; x*y > 0"},
		{byFiniteSolver, false, "x^2 + y^2 - 3 = 0; x^3 - y - 1 = 0; x*y - 3/2 > 0"},
		{byCriticalPoint, false, "x^2 - 2*x*y + y^2 + (x - 1)^2 < 0"},
		{byCriticalPoint, true, "(x^2 - 2)^2 + (y - x)^2 <= 0"},
		{byMagnitudes, true, "x > 0; y > 0; z > 0; 10^9*(1 + x^2*y + y^3*z + x*y*z)^2 - x^3*z^5 = 0"},
		{byDescent, true, "x^2 + y^2 - 1 >= 0; x^4 + y^4 - 1/2 <= 0"},
		{byDescent, true, "x^3 + y^3 + z^3 + x*y*z - 5 = 0; x^3*y + y^3*z + z^3*x - 3 = 0; x - y > 0"},
	} {
		routes, err := Options{Workers: 1, Finite: schedule.Find}.polynomialRoutes(t.Context(), formulatest.Parse(t, "a b x y z", c.text))
		if err != nil {
			t.Fatal(err)
		}
		routes = slices.DeleteFunc(routes, func(r route) bool { return r.name != c.route })
		ctx, stop := work.WithBudget(t.Context(), 1<<30)
		verdict, err := race(ctx, routes)
		stop()
		if err != nil || verdict.Method != c.route || (verdict.Witness != nil) != c.satisfiable {
			t.Errorf("%s on %v: got %+v and the error %v", c.route, c.text, verdict, err)
		}
	}
}

func TestForgedWitnessIsAFault(t *testing.T) {
	f := formulatest.Parse(t, "x", "x^2 - 2 = 0")
	forger := route{"forger", 1, func(context.Context) (*witness.Witness, error) {
		return &witness.Witness{Point: algebraic.Rational([]string{"x"}, []*big.Rat{big.NewRat(665857, 470832)})}, nil
	}}
	accepts := func(ctx context.Context, w *witness.Witness) (bool, error) { return w.Satisfies(ctx, f) }
	if verdict, err := race(t.Context(), []route{forger.checked(accepts, true)}); !failure.IsFatal(err) || verdict.Witness != nil {
		t.Errorf("got %+v and the error %v, want a fault", verdict, err)
	}
}
