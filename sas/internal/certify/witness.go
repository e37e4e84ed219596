package certify

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A sighting is a narrow box around a point, in all variables of a statement. What
// may be zero on it is taken to be zero: if that is wrong, the checker will say so.
type sighting struct {
	ring *poly.Ring
	box  interval.BigBox
	prec uint
}

// maxDeflations bounds the rounds in which a singular point gains equations.
const maxDeflations = 8

// witness describes a point, or a solution next to it, by what it shows at a precision.
func (s *Statement) witness(ctx context.Context, point isolate.Root, prec uint) (certificate.Witness, error) {
	at, err := s.sight(ctx, point, prec)
	if err != nil {
		return certificate.Witness{}, err
	}
	return at.describe(ctx, comparedIn(s.conditions()))
}

// describe returns a witness at which some polynomials have the signs that they seem to have.
//
// It gathers the polynomials that vanish there: for rational coordinates, and factors of
// those given. While their Jacobian matrix lacks rank, its minors of the next order
// vanish too, and join them. If none is new, the point lies on a smooth set of zeros,
// and the coordinates that are free on it are fixed at rationals nearby.
func (at sighting) describe(ctx context.Context, pending []poly.Poly) (w certificate.Witness, _ error) {
	values, err := at.rationals(ctx)
	if err != nil {
		return w, err
	}
	if !slices.Contains(values, nil) {
		return certificate.Witness{Zeros: rationalZero(values)}, nil
	}
	var equations []poly.Poly
	for v, value := range values {
		if value != nil {
			equations = append(equations, at.fixing(v, value))
		}
	}
	var rows, columns []int
	for range maxDeflations {
		known := len(equations)
		if equations, err = at.addVanishing(ctx, equations, pending, values); err != nil {
			return w, err
		}
		rows, columns = at.pivots(equations)
		if len(rows) == len(values) || len(equations) == known {
			break
		}
		if pending, err = minors(ctx, jacobian(at.ring, equations), rows, columns); err != nil {
			return w, err
		}
	}
	for _, i := range rows {
		w.Equations = append(w.Equations, writePoly(equations[i]))
	}
	for v, x := range at.box {
		if !slices.Contains(columns, v) {
			middle, _ := x.Mid().Rat(nil)
			w.Equations = append(w.Equations, writePoly(at.fixing(v, middle)))
		}
	}
	w.Zeros.Discs = []certificate.Disc{discAround(slices.Repeat([]int{-int(at.prec) / 2}, len(at.box)), at.box, nil)}
	return w, nil
}

// sight encloses a point and its symbols.
func (s *Statement) sight(ctx context.Context, point isolate.Root, prec uint) (sighting, error) {
	box, err := point.Enclose(ctx, 2*prec)
	if err != nil {
		return sighting{}, err
	}
	at := sighting{ring: s.ring, box: slices.Concat(box, make(interval.BigBox, len(s.symbols))), prec: prec}
	for i, y := range s.symbols {
		at.box[len(box)+i] = at.symbol(y)
	}
	return at, nil
}

// symbol encloses the value of a symbol, given those before it. One that has none is zero.
func (at sighting) symbol(y *pieces.Symbol) interval.Big {
	num, den := y.Argument(0)
	argument := at.value(at.ring.Import(num)).Div(at.value(at.ring.Import(den)))
	value := argument.Abs()
	if y.Expr.Op() != expr.OpAbs {
		if !y.AnySign {
			argument = argument.Max(argument.ConstInt(0))
		}
		value = argument.Rootn(y.Definition.Degree(y.Name))
	}
	if value.IsEmpty() || !value.IsBounded() {
		return interval.Big{}
	}
	return value
}

// comparedIn returns the polynomials of some conditions.
func comparedIn(conditions []condition) (polys []poly.Poly) {
	for _, c := range conditions {
		if c.isOr {
			polys = append(polys, comparedIn(slices.Concat(c.alternatives...))...)
		} else {
			polys = append(polys, c.Poly)
		}
	}
	return polys
}

// rationals returns the coordinates that seem to be rational, and nil for the others.
func (at sighting) rationals(ctx context.Context) (values []*big.Rat, _ error) {
	for _, x := range at.box {
		lo, _ := x.Inf().Rat(nil)
		hi, _ := x.Sup().Rat(nil)
		value, err := enclosure.Simplest(ctx, lo, hi, min(-enclosure.Exponent(x.Width())/3, int(4*at.prec)))
		if err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// fixing returns the equation that gives a variable a value.
func (at sighting) fixing(v int, value *big.Rat) poly.Poly {
	return at.ring.Var(at.ring.Vars()[v]).Sub(at.ring.Const(value)).Primitive()
}

func (at sighting) value(p poly.Poly) interval.Big {
	value, _ := poly.Eval(p, interval.BigArithmetic(2*at.prec), at.box) // p lies in the ring
	return value
}

// addVanishing appends to the equations those irreducible factors of some polynomials
// that vanish and are new. A factor that the rational coordinates alone do not make zero
// is also split with those in place.
func (at sighting) addVanishing(ctx context.Context, equations, polys []poly.Poly, values []*big.Rat) ([]poly.Poly, error) {
	for _, p := range polys {
		if p.IsConstant() || !at.value(p).ContainsZero() {
			continue
		}
		fixed := p
		for _, name := range p.Vars() {
			if value := values[at.ring.Index(name)]; value != nil {
				fixed = fixed.Substitute(name, at.ring.Const(value))
			}
		}
		for _, q := range []poly.Poly{p, fixed} {
			_, factors, err := poly.IrreducibleFactors(ctx, q)
			if err != nil {
				return nil, err
			}
			for _, f := range factors {
				if at.value(f.Poly).ContainsZero() && !slices.ContainsFunc(equations, f.Poly.Equal) {
					equations = append(equations, f.Poly)
				}
			}
		}
	}
	return equations, nil
}

func jacobian(ring *poly.Ring, equations []poly.Poly) [][]poly.Poly {
	matrix, names := make([][]poly.Poly, len(equations)), ring.Vars()
	for i, f := range equations {
		for _, name := range names {
			matrix[i] = append(matrix[i], f.Derivative(name))
		}
	}
	return matrix
}

// pivots returns the rows and the columns of a largest regular part of the equations'
// Jacobian matrix at the point. It prefers earlier rows.
func (at sighting) pivots(equations []poly.Poly) (rows, columns []int) {
	var reduced [][]interval.Big
	for i, gradient := range jacobian(at.ring, equations) {
		row := make([]interval.Big, len(gradient))
		for v, derivative := range gradient {
			row[v] = at.value(derivative)
		}
		for k, earlier := range reduced {
			if ratio := row[columns[k]].Div(earlier[columns[k]]); !ratio.IsZero() {
				for v := range row {
					row[v] = row[v].Sub(ratio.Mul(earlier[v]))
				}
			}
			row[columns[k]] = interval.Big{}
		}
		best := slices.MaxFunc(row, func(a, b interval.Big) int { return a.Mig().Cmp(b.Mig()) })
		if !best.ContainsZero() {
			reduced, rows, columns = append(reduced, row), append(rows, i), append(columns, slices.IndexFunc(row, best.Equal))
		}
	}
	return rows, columns
}

// minors returns the determinants of the given rows and columns of a matrix with one more
// of each, by Bareiss's elimination. It overwrites the matrix.
func minors(ctx context.Context, matrix [][]poly.Poly, rows, columns []int) ([]poly.Poly, error) {
	previous := matrix[0][0].Ring().Int(1)
	for k, r := range rows {
		pivotRow, pivot := matrix[r], matrix[r][columns[k]]
		matrix[r] = nil
		for _, row := range matrix {
			for v, old := range slices.Clone(row) {
				if v == columns[k] {
					continue
				}
				plus, _ := poly.Product(ctx, pivot, old) // their errors reach the quotient
				minus, _ := poly.Product(ctx, row[columns[k]], pivotRow[v])
				var err error
				if row[v], err = poly.Quo(ctx, plus.Sub(minus), previous); err != nil {
					return nil, err
				}
			}
			if row != nil {
				row[columns[k]] = previous.Ring().Int(0)
			}
		}
		previous = pivot
	}
	return slices.Concat(matrix...), nil
}
