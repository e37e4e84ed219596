package presolve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A chart says which unknowns of the source stand for an angle. Each but the first
// spares an unknown and an equation, and halves the solutions.
type chart int

const (
	// Its cosine and its sine, with c^2 + s^2 = 1.
	onCircle chart = iota
	// Its cosine alone, where that identity takes the sine out of the equations. Each c
	// in [-1, 1] goes with s = sqrt(1 - c^2) and with its negative.
	byCosine
	// The same for its sine.
	bySine
	// The rectangular coordinates v*c and v*s, under the names of c and s, where the
	// equations are polynomials in those for some unknown v, the radius. Each point but
	// the origin goes with v = sqrt((v*c)^2 + (v*s)^2) and with its negative.
	rectangular
)

// A circle is an angle and the names of the cosine and sine of its step.
type circle struct {
	angle, cos, sin string
	rate            expr.Expr // the step is the angle times this
	chart           chart
	radius          string // of a rectangular chart
}

func (c circle) phase() phase { return phase{cos: expr.Var(c.cos), sin: expr.Var(c.sin)} }

// An atlas is a change with a chart for each angle.
type atlas struct {
	*change
	circles []circle
	ranges  map[string]interval.Interval // of each unknown of the target, at any solution
}

// stepRange encloses the step of an angle at any solution.
func (a *atlas) stepRange(c circle) interval.Interval {
	return a.ranges[c.angle].Mul(encloseConstant(c.rate))
}

// draw chooses the charts, and makes the source from the equations in sines and cosines.
func (a *atlas) draw(ctx context.Context, equations []pieces.Constraint) error {
	others := slices.DeleteFunc(a.target.Unknowns.Vars(), func(name string) bool { return slices.Contains(a.names, name) })
	unknowns := slices.Clone(others)
	for _, c := range a.circles {
		unknowns = append(unknowns, c.cos, c.sin)
	}
	flat, err := expand(ctx, unknowns, equations)
	if err != nil {
		return err
	}
	if flat.Empty {
		a.source = flat
		return nil
	}
	// What stands in a symbol's argument must keep its meaning.
	var fixed []string
	for _, symbol := range flat.Symbols.Occurring(flat.Equations...) {
		fixed = append(fixed, expr.Vars(symbol.Expr)...)
	}
	isFixed := func(name string) bool { return slices.Contains(fixed, name) }

	var (
		polys       = flat.Equations
		constraints []pieces.Constraint
		dropped     []string // the unknowns that the source lacks
		rescaled    []string // and those that it means otherwise
	)
	for i := range a.circles {
		c := &a.circles[i]
		if !isFixed(c.cos) && !isFixed(c.sin) {
			if polys, err = a.choose(ctx, c, polys, slices.DeleteFunc(slices.Clone(others), isFixed)); err != nil {
				return err
			}
		}
		switch steps := a.stepRange(*c); c.chart {
		case onCircle:
			constraints = append(constraints, pieces.Constraint{Relation: pieces.Equal, Expr: squaredNorm(c.phase()).Sub(expr.Int(1))})
		case byCosine:
			dropped, constraints = append(dropped, c.sin), append(constraints, looselyWithin(c.cos, steps.Cos())...)
		case bySine:
			dropped, constraints = append(dropped, c.cos), append(constraints, looselyWithin(c.sin, steps.Sin())...)
		case rectangular:
			dropped, rescaled, fixed = append(dropped, c.radius), append(rescaled, c.cos, c.sin), append(fixed, c.radius)
		}
	}
	for _, f := range polys {
		constraints = append(constraints, pieces.Constraint{Relation: pieces.Equal, Expr: flat.Symbols.ExprOf(f)})
	}
	unknowns = slices.DeleteFunc(unknowns, func(name string) bool { return slices.Contains(dropped, name) })
	return a.setSource(ctx, unknowns, slices.Concat(a.names, dropped, rescaled), append(constraints, a.orderOfCosines()...))
}

func squaredNorm(a phase) expr.Expr { return a.cos.Pow(expr.Int(2)).Add(a.sin.Pow(expr.Int(2))) }

// choose sets the chart of a circle, and returns the equations in its unknowns.
func (a *atlas) choose(ctx context.Context, c *circle, equations []poly.Poly, radii []string) ([]poly.Poly, error) {
	inCosine, err := reduceOnCircle(ctx, equations, c.sin, c.cos)
	if err != nil || !occurs(c.sin, inCosine) {
		c.chart = byCosine
		return inCosine, err
	}
	inSine, err := reduceOnCircle(ctx, equations, c.cos, c.sin)
	if err != nil || !occurs(c.cos, inSine) {
		c.chart = bySine
		return inSine, err
	}
	for _, radius := range radii {
		if !occurs(radius, inCosine) {
			continue
		}
		if polys, ok := inRectangular(inCosine, radius, *c, a.isNeverZero(radius)); ok {
			c.chart, c.radius = rectangular, radius
			return polys, nil
		}
		if err := work.Spend(ctx, costOfReading(a.target)); err != nil {
			return nil, err
		}
	}
	return inCosine, nil
}

func occurs(name string, polys []poly.Poly) bool {
	return slices.ContainsFunc(polys, func(f poly.Poly) bool { return f.Degree(name) > 0 })
}

// reduceOnCircle returns the equations with 1 - y^2 in place of x^2.
func reduceOnCircle(ctx context.Context, equations []poly.Poly, x, y string) ([]poly.Poly, error) {
	ring, _ := poly.NewRing(x, y) // the names are distinct
	identity := ring.Var(x).Pow(2).Add(ring.Var(y).Pow(2)).Sub(ring.Int(1))
	reduced := slices.Clone(equations)
	for i, f := range equations {
		if f.Degree(x) < 2 {
			continue
		}
		var err error
		if reduced[i], err = poly.PseudoRemainder(ctx, f, identity, x); err != nil {
			return nil, err
		}
	}
	return reduced, nil
}

// inRectangular returns the equations in the rectangular chart, if they have one. A
// term v^k c^i s^j is (v*c)^i (v*s)^j (v^2)^n, where 2n = k - i - j, if that is even and
// not negative. An equation may be multiplied by a v that is never zero, to make it so.
func inRectangular(equations []poly.Poly, v string, c circle, neverZero bool) ([]poly.Poly, bool) {
	converted := make([]poly.Poly, len(equations))
	for i, f := range equations {
		g, ok := termsInRectangular(f, v, c, 0)
		if !ok && neverZero {
			g, ok = termsInRectangular(f, v, c, 1)
		}
		if !ok {
			return nil, false
		}
		converted[i] = g
	}
	return converted, true
}

// termsInRectangular is inRectangular for v^shift * f.
func termsInRectangular(f poly.Poly, v string, c circle, shift int) (poly.Poly, bool) {
	ring, _ := poly.NewRing(c.cos, c.sin) // the names are distinct
	x, y := ring.Var(c.cos), ring.Var(c.sin)
	var terms []poly.Poly
	for k, ofV := range f.Coeffs(v) {
		for i, ofCos := range ofV.Coeffs(c.cos) {
			for j, rest := range ofCos.Coeffs(c.sin) {
				excess := k + shift - i - j
				if rest.IsZero() {
					continue
				}
				if excess < 0 || excess%2 != 0 {
					return f, false
				}
				terms = append(terms, rest.Mul(x.Pow(i)).Mul(y.Pow(j)).Mul(x.Pow(2).Add(y.Pow(2)).Pow(excess/2)))
			}
		}
	}
	return poly.Sum(terms...), true
}

// isNeverZero reports whether the target's conditions plainly keep an unknown from zero.
func (a *atlas) isNeverZero(name string) bool {
	return !a.ranges[name].ContainsZero() || slices.ContainsFunc(a.target.Conditions, func(c pieces.Condition) bool {
		atZero := c.Poly.Coeff(name, 0)
		return atZero.IsConstant() && !c.Relation.Holds(atZero.Constant().Sign())
	})
}

// The constraints below follow from the target's conditions, and let the source drop
// early what would fail them. They have a slack, so that no solution lies on their edge
// and needs an exact sign.
const slack = 0x1p-20

func floatConstant(x float64) expr.Expr { return expr.Const(new(big.Rat).SetFloat64(x)) }

// looselyWithin returns bounds on an unknown that lies in the bounded interval x.
func looselyWithin(name string, x interval.Interval) []pieces.Constraint {
	lo, hi := (math.Floor(x.Inf()/slack)-1)*slack, (math.Ceil(x.Sup()/slack)+1)*slack
	return []pieces.Constraint{
		{Relation: pieces.GreaterEqual, Expr: expr.Var(name).Sub(floatConstant(lo))},
		{Relation: pieces.GreaterEqual, Expr: floatConstant(hi).Sub(expr.Var(name))},
	}
}

// orderOfCosines returns what follows from the conditions x >= y on angles whose steps
// lie in [0, pi], where the cosine falls. Within slack of that it rises by less than slack.
func (a *atlas) orderOfCosines() []pieces.Constraint {
	falling := make(map[string]circle)
	for _, c := range a.circles {
		steps := a.stepRange(c).Mul(encloseConstant(c.rate).Sign())
		if c.chart == byCosine && steps.Subset(interval.Between(-slack, math.Pi+slack)) {
			falling[c.angle] = c
		}
	}
	var constraints []pieces.Constraint
	for _, condition := range a.target.Conditions {
		names := condition.Poly.Vars()
		if len(names) != 2 || condition.Relation == pieces.NotEqual {
			continue
		}
		for _, pair := range [][2]string{{names[0], names[1]}, {names[1], names[0]}} {
			x, xFalls := falling[pair[0]]
			y, yFalls := falling[pair[1]]
			if xFalls && yFalls && a.sameSpeed(x, y) && condition.Poly.Equal(a.target.Unknowns.Var(x.angle).Sub(a.target.Unknowns.Var(y.angle))) {
				constraints = append(constraints, pieces.Constraint{Relation: pieces.GreaterEqual, Expr: expr.Var(y.cos).Sub(expr.Var(x.cos)).Add(floatConstant(slack))})
			}
		}
	}
	return constraints
}

// sameSpeed reports whether the rates of two angles are equal but for their signs.
func (a *atlas) sameSpeed(x, y circle) bool {
	r, q := a.rates[x.angle], a.rates[y.angle]
	return r.equal(q.unit) && new(big.Rat).Abs(r.factor).Cmp(new(big.Rat).Abs(q.factor)) == 0
}
