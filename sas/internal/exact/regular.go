package exact

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Equations are those of a system as they were given, with their repeated factors. They are
// safe for concurrent use.
type Equations struct {
	list     []pieces.Constraint
	compiled work.Memo[struct{}, compiled]
}

// NewEquations returns the equations among some constraints.
func NewEquations(constraints []pieces.Constraint) *Equations {
	return &Equations{list: equationsAmong(constraints)}
}

func equationsAmong(constraints []pieces.Constraint) []pieces.Constraint {
	return slices.DeleteFunc(slices.Clone(constraints), func(c pieces.Constraint) bool { return c.Relation != pieces.Equal })
}

// A certified root was proved a regular zero of some piece's equations.
type certified interface {
	IsRegularFor(p *pieces.Piece) bool
}

// KnownRegular reports, without any arithmetic, whether the solve has already proved that
// the point has multiplicity 1.
//
// If no factor was repeated and no symbol varies, each equation as it was given is the
// piece's times a function that is analytic and not zero at the point. So a regular zero of
// the piece's equations is one of these, and in one unknown every zero is regular.
func (e *Equations) KnownRegular(pt signs.Point) bool {
	p := pt.Piece
	varies := func(s *pieces.Symbol) bool { return !s.IsConstant() }
	if !p.SquareFree || slices.ContainsFunc(p.Symbols.All(), varies) || !slices.Equal(equationsAmong(p.Constraints), e.list) {
		return false
	}
	if p.Unknowns.Len() == 1 && len(p.Equations) > 0 && len(p.Symbols.Occurring(p.Equations...)) == 0 {
		return true
	}
	root, ok := pt.Root.(certified)
	return ok && root.IsRegularFor(p)
}

// A compiled is the equations as a program, with the number of its steps.
type compiled struct {
	program *expr.Program
	nodes   int64
}

func (e *Equations) compile(ctx context.Context, vars []string) (compiled, error) {
	const nodeCost = 500
	return e.compiled.Get(ctx, struct{}{}, func() (c compiled, err error) {
		meter := work.NewMeter(ctx)
		exprs := make([]expr.Expr, len(e.list))
		for i, equation := range e.list {
			if equation.Poly != nil {
				if err := work.Spend(ctx, nodeCost*int64(equation.Poly.Len())); err != nil {
					return c, err
				}
			}
			exprs[i] = equation.Expression()
		}
		for range expr.Nodes(exprs...) {
			c.nodes++
			if err := meter.Spend(nodeCost); err != nil {
				return c, err
			}
		}
		c.program, err = expr.Compile(ctx, vars, exprs...)
		return c, err
	})
}

// A Jacobian says what an enclosure of the equations' derivatives has proved at a point.
type Jacobian struct {
	Analytic bool // so are the equations there
	Regular  bool // the derivatives have full rank too, so the multiplicity is 1
	// independent lists equations whose gradients are linearly independent.
	independent []int
}

// RoughJacobian examines the derivatives in float64, which shows most regular points.
func (e *Equations) RoughJacobian(ctx context.Context, pt signs.Point) (Jacobian, error) {
	const prec, stepCost = 44, 20
	box, _, err := pt.Enclose(ctx, prec)
	if err != nil {
		return Jacobian{}, err
	}
	c, err := e.compile(ctx, pt.Piece.Unknowns.Vars())
	if err != nil {
		return Jacobian{}, err
	}
	return examine(ctx, c, box.Interval(), interval.Interval{}, stepCost)
}

// preciseJacobian examines the derivatives at a precision.
func (e *Equations) preciseJacobian(ctx context.Context, pt signs.Point, prec uint) (Jacobian, error) {
	box, _, err := pt.Enclose(ctx, prec)
	if err != nil {
		return Jacobian{}, err
	}
	c, err := e.compile(ctx, pt.Piece.Unknowns.Vars())
	if err != nil {
		return Jacobian{}, err
	}
	return examine(ctx, c, box, interval.Big{}.WithPrec(prec+pieces.GuardBits), 2*int64(prec))
}

// examine encloses the derivatives over a box, with numbers like the given one.
func examine[T interval.Number[T]](ctx context.Context, c compiled, box interval.Vector[T], like T, stepCost int64) (Jacobian, error) {
	const stepsPerNode, bytesPerEntry = 4, 64
	m, n := c.program.Len(), len(box)
	if err := work.Spend(ctx, stepCost*stepsPerNode*c.nodes+int64(m)*int64(n)); err != nil {
		return Jacobian{}, err
	}
	if err := work.Reserve(ctx, bytesPerEntry*int64(m)*int64(n)); err != nil {
		return Jacobian{}, err
	}
	evaluator := expr.NewEvaluator(c.program, like)
	evaluator.Eval(box)
	rows := make([][]T, m)
	for i := range rows {
		if _, domain := evaluator.Value(i); domain < expr.Smooth {
			return Jacobian{}, nil
		}
		rows[i] = make([]T, n)
		for j, slope := range evaluator.Gradient(i) {
			rows[i][j] = slope
		}
	}
	independent, err := independentRows(ctx, rows, n, stepCost)
	return Jacobian{Analytic: true, Regular: len(independent) == n, independent: independent}, err
}

// independentRows returns the rows in which Gaussian elimination finds a pivot without zero.
// They are independent in every matrix that the rows hold. It changes the rows.
func independentRows[T interval.Number[T]](ctx context.Context, rows [][]T, columns int, stepCost int64) (independent []int, _ error) {
	for j := range columns {
		best, bestSize := -1, -enclosure.Infinite
		for i, row := range rows {
			if row != nil && enclosure.LeastExponent(row[j]) > bestSize {
				best, bestSize = i, enclosure.LeastExponent(row[j])
			}
		}
		if best < 0 {
			continue
		}
		pivot, steps := rows[best], int64(len(rows))
		independent, rows[best] = append(independent, best), nil
		for _, row := range rows {
			if row == nil || row[j].IsZero() {
				continue
			}
			factor := row[j].Div(pivot[j])
			for k := j + 1; k < columns; k++ {
				row[k] = row[k].Sub(factor.Mul(pivot[k]))
			}
			steps += int64(columns - j)
		}
		if err := work.Spend(ctx, stepCost*steps); err != nil {
			return nil, err
		}
	}
	return independent, nil
}
