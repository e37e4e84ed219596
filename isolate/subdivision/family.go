package subdivision

import (
	"context"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A family is a square system whose interval coefficients are made further unknowns,
// its parameters. Unlike a coefficient, a parameter can be cut. Each of its boxes has
// the n unknowns first.
type family struct {
	*problem
	n       int
	ends    [][2]interval.Interval // enclose those of each coefficient
	machine *tape.Machine[interval.Interval]
}

func newFamily(ctx context.Context, p *problem) (*family, error) {
	f := &family{n: p.dim}
	system := System{Vars: slices.Clone(p.names)}
	prefix := strings.Join(p.names, "") + "'" // which is longer than any name
	images := map[expr.Expr]expr.Expr{}
	for e := range expr.Nodes(p.equations...) {
		args := e.Args()
		for i, a := range args {
			args[i] = images[a]
		}
		switch lo, hi := e.Bounds(); {
		case lo != nil:
			images[e] = expr.Var(prefix + strconv.Itoa(len(f.ends)))
			system.Vars = append(system.Vars, images[e].Name())
			f.ends = append(f.ends, [2]interval.Interval{interval.FromRat(lo), interval.FromRat(hi)})
		case len(args) == 0:
			images[e] = e
		default:
			images[e], _ = expr.Apply(e.Op(), args...) // which are as many as e has
		}
	}
	for _, e := range p.equations {
		system.Equations = append(system.Equations, images[e])
	}
	var err error
	if f.problem, err = newProblem(ctx, system, Options{}); err != nil {
		return nil, err
	}
	f.machine = tape.NewMachine((*tape.Program)(f.zeros), interval.Interval{})
	return f, nil
}

// lift returns the box of x with every choice of the coefficients.
func (f *family) lift(x interval.Box) interval.Box {
	x = slices.Clone(x)
	for _, ends := range f.ends {
		x = append(x, ends[0].Hull(ends[1]))
	}
	return x
}

// middle returns the equations for one value of each parameter.
func (f *family) middle() []expr.Expr {
	values := map[string]expr.Expr{}
	for k, side := range f.lift(nil) {
		// The sum keeps a whole exponent a real one, as the parameter is.
		values[f.names[f.n+k]] = expr.Const(new(big.Rat).SetFloat64(side.Mid())).Add(expr.Int(0).Mul(expr.Pi()))
	}
	return expr.Substitute(values, f.equations...)
}

// A linearization encloses the derivatives of the equations over a box.
type linearization struct {
	inverse     interval.Matrix[interval.Interval] // of every matrix of those by the unknowns
	byParameter interval.Matrix[interval.Interval]
}

// linearizeOn reports false unless it proves the equations smooth but for kinks, and each
// matrix of derivatives by the unknowns regular.
func (f *family) linearizeOn(ctx context.Context, box interval.Box) (l linearization, regular bool) {
	const costPerProduct = 60
	n := int64(f.n)
	if work.Spend(ctx, 3*f.machine.Price(53)+costPerProduct*n*n*(n*(n+2)+int64(len(f.ends)))) != nil {
		return l, false
	}
	f.machine.Run(box)
	f.machine.Differentiate()
	jacobian := interval.NewMatrix[interval.Interval](f.n, f.n)
	l.byParameter = interval.NewMatrix[interval.Interval](f.n, len(f.ends))
	for i, out := range f.machine.Outputs() {
		if !f.machine.Lipschitz(out) {
			return l, false
		}
		row := make([]interval.Interval, len(f.machine.Columns(i)))
		f.machine.Row(i, row)
		for k, j := range f.machine.Columns(i) {
			if int(j) < f.n {
				jacobian.Row(i)[j] = row[k]
			} else {
				l.byParameter.Row(i)[int(j)-f.n] = row[k]
			}
		}
	}
	l.inverse, regular = invert(jacobian)
	return l, regular
}

// invert encloses the inverse of each member of a square matrix, if it proves them all
// regular. That proof depends on the units of the unknowns, so it first scales the
// columns by a few steps towards the Perron vector of the defect.
func invert(m interval.Matrix[interval.Interval]) (inverse interval.Matrix[interval.Interval], ok bool) {
	const scalings = 4
	n, one := m.Rows, interval.Point(1)
	if n == 1 {
		return interval.Matrix[interval.Interval]{Rows: 1, Cols: 1, Data: []interval.Interval{m.At(0, 0).Recip()}}, !m.At(0, 0).ContainsZero()
	}
	approximate, ok := m.ApproxInverse()
	if !ok {
		return inverse, false
	}
	defect, scale := interval.Identity(n, one).Sub(approximate.Mul(m)), slices.Repeat(interval.Box{one}, n)
	for range scalings {
		for j, x := range defect.MulVec(scale) {
			scale[j] = x.Abs().Upper().Add(scale[j].Ldexp(-4)).Upper()
		}
	}
	scaled := interval.NewMatrix[interval.Interval](n, n)
	for k, x := range m.Data {
		scaled.Data[k] = x.Mul(scale[k%n])
	}
	inverse = interval.NewMatrix[interval.Interval](n, n)
	for i := range n {
		column, ok := scaled.Solve(interval.Identity(n, one).Row(i))
		if !ok {
			return inverse, false
		}
		for j, x := range column {
			inverse.Row(j)[i] = x.Mul(scale[j])
		}
	}
	return inverse, true
}
