package descent

import (
	"context"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// A Function is a real function of some coordinates of a point.
type Function interface {
	// Unknowns returns the positions of those coordinates.
	Unknowns() []int
	// Eval returns the value at x, or NaN, and about how large its rounding error
	// is. Unless gradient is nil it sets the derivative by each of the unknowns.
	Eval(x, gradient []float64) (value, noise float64)
	// Cost returns the work of an Eval without the gradient.
	Cost() int64
}

type polynomial struct {
	unknowns []int
	terms    []term
	cost     int64
	before   []float64 // scratch: the product of a term up to each factor
}

type term struct {
	coefficient float64
	factors     []factor
}

// A factor is a power of the unknown at a position of the polynomial's own list.
type factor struct{ position, exponent int }

// Polynomial returns a positive multiple of p, whose variables are the given coordinates.
func Polynomial(p poly.Poly, unknowns []int) Function {
	f := &polynomial{unknowns: unknowns, before: make([]float64, len(unknowns))}
	largest := math.MinInt
	for _, c := range p.SparseTerms() {
		largest = max(largest, c.Num().BitLen()-c.Denom().BitLen())
	}
	for powers, c := range p.SparseTerms() {
		t := term{coefficient: scaledDown(c, largest), factors: make([]factor, len(powers))}
		for k, power := range powers {
			t.factors[k] = factor{power.Var, power.Exp}
		}
		f.terms = append(f.terms, t)
		f.cost += int64(4 + 5*len(t.factors))
	}
	return f
}

// scaledDown returns about c / 2^exponent.
func scaledDown(c *big.Rat, exponent int) float64 {
	if c.IsInt() && c.Num().IsInt64() {
		return math.Ldexp(float64(c.Num().Int64()), -exponent)
	}
	return interval.BigFromRat(c, 64).Ldexp(-exponent).Interval().Mid()
}

// Coordinate returns the function whose value is x[j].
func Coordinate(j int) Function {
	return &polynomial{unknowns: []int{j}, terms: []term{{1, []factor{{0, 1}}}}, cost: 10, before: make([]float64, 1)}
}

func (f *polynomial) Unknowns() []int { return f.unknowns }

func (f *polynomial) Cost() int64 { return f.cost }

func (f *polynomial) Eval(x, gradient []float64) (value, noise float64) {
	clear(gradient)
	for _, t := range f.terms {
		product := t.coefficient
		for k, p := range t.factors {
			f.before[k] = product
			product *= power(x[f.unknowns[p.position]], p.exponent)
		}
		value += product
		noise += math.Abs(product)
		after := 1.0
		for k := len(t.factors) - 1; k >= 0 && gradient != nil; k-- {
			p := t.factors[k]
			base := x[f.unknowns[p.position]]
			after *= power(base, p.exponent-1)
			gradient[p.position] += f.before[k] * after * float64(p.exponent)
			after *= base
		}
	}
	return value, noise * 0x1p-50
}

// power returns x^n, for n >= 0.
func power(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}

type expression struct {
	unknowns  []int
	evaluator *expr.Evaluator[interval.Interval]
	box       []interval.Interval
	cost      int64
}

// Expression returns e as a function of the variables of a ring.
func Expression(ctx context.Context, e expr.Expr, ring *poly.Ring) (Function, error) {
	names := expr.Vars(e)
	program, err := expr.Compile(ctx, names, e)
	if err != nil {
		return nil, err
	}
	f := &expression{evaluator: expr.NewEvaluator(program, interval.Interval{}), box: make([]interval.Interval, len(names))}
	for _, name := range names {
		f.unknowns = append(f.unknowns, ring.Index(name))
	}
	for range expr.Nodes(e) {
		f.cost += 60
	}
	const evaluationsPerCompilation = 10
	return f, work.Spend(ctx, evaluationsPerCompilation*f.cost)
}

func (f *expression) Unknowns() []int { return f.unknowns }

func (f *expression) Cost() int64 { return f.cost }

func (f *expression) Eval(x, gradient []float64) (value, noise float64) {
	clear(gradient)
	for k, j := range f.unknowns {
		if !isFinite(x[j]) {
			return math.NaN(), 0
		}
		f.box[k] = interval.Point(x[j])
	}
	f.evaluator.Eval(f.box)
	enclosure, _ := f.evaluator.Value(0)
	if enclosure.IsEmpty() || !enclosure.IsBounded() {
		return math.NaN(), 0
	}
	if gradient != nil {
		for k, derivative := range f.evaluator.Gradient(0) {
			gradient[k] = derivative.Mid()
		}
	}
	// An interval coefficient makes the enclosure wide, and is no rounding error.
	return enclosure.Mid(), min(enclosure.Rad(), 1e-12)
}
