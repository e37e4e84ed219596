package subdivision

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A problem is a System or a Function in the form that the search needs.
type problem struct {
	dim      int
	names    []string
	box      interval.Box
	function isolate.Function // the equations, or nil unless they are square
	evalBig  func(x, value, jacobian []interval.Big) bool
	maxPrec  uint

	// Those of a System alone.
	network   *network
	equations []expr.Expr
	zeros     *expr.Program // the equations
	landmarks []landmark
	series    func() *expr.Program // the first equation's derivatives, in one unknown

	conditions *expr.Program // all other constraints, with the sides of the box
	relations  []relation    // theirs

	extent []float64 // the width of each side once it is bounded
	// lift returns the lifted system on the boxes that are searched, or nil.
	lift   func() (*lifted.System, error)
	accept func(interval.Box) bool // takes a box out of the search; may be nil
}

func newProblem(ctx context.Context, s System, opt Options) (*problem, error) {
	p := &problem{dim: len(s.Vars), names: slices.Clone(s.Vars), box: s.box(), maxPrec: min(opt.MaxPrecision, 1<<24)}
	if p.maxPrec == 0 {
		p.maxPrec = defaultMaxPrec
	}
	if len(p.box) != p.dim {
		return nil, &BoxError{Sides: len(p.box), Unknowns: p.dim}
	}
	p.extent = slices.Repeat([]float64{1}, p.dim)

	s.NonNegative, s.NonZero = slices.Clone(s.NonNegative), slices.Clone(s.NonZero)
	for j, side := range p.box {
		x := expr.Var(p.names[j])
		if lo := side.Inf(); !math.IsInf(lo, 0) {
			s.NonNegative = append(s.NonNegative, x.Sub(expr.Const(new(big.Rat).SetFloat64(lo))))
		}
		if hi := side.Sup(); !math.IsInf(hi, 0) {
			s.NonNegative = append(s.NonNegative, expr.Const(new(big.Rat).SetFloat64(hi)).Sub(x))
		}
	}
	var equations []expr.Expr
	for _, e := range s.Equations {
		equations = append(equations, s.radical(e))
	}
	var err error
	if p.equations, err = distinct(ctx, p.names, equations); err != nil {
		return nil, err
	}

	conditions := slices.Concat(s.NonNegative, s.Positive, s.NonZero)
	relations := slices.Concat(
		slices.Repeat([]relation{zero}, len(p.equations)),
		slices.Repeat([]relation{nonNegative}, len(s.NonNegative)),
		slices.Repeat([]relation{positive}, len(s.Positive)),
		slices.Repeat([]relation{nonZero}, len(s.NonZero)))
	p.relations = relations[len(p.equations):]
	all := slices.Concat(p.equations, conditions)
	program, err := expr.Compile(ctx, p.names, all...)
	if err != nil {
		return nil, err
	}
	const setUpPrice = 3000 // of a slot: it is compiled three times
	if err := work.Spend(ctx, setUpPrice*int64(len((*tape.Program)(program).Code()))); err != nil {
		return nil, err
	}
	p.network = newNetwork((*tape.Program)(program), relations)
	if p.conditions, err = expr.Compile(ctx, p.names, conditions...); err != nil {
		return nil, err
	}
	if p.zeros, err = expr.Compile(ctx, p.names, p.equations...); err != nil {
		return nil, err
	}
	if f, err := p.zeros.Function(); err == nil && p.dim > 0 {
		p.function = f
	}
	p.series = sync.OnceValue(func() *expr.Program {
		program, _ := p.derivatives(ctx, p.equations[0]) // nil once ctx has ended
		return program
	})
	p.landmarks, err = landmarks(ctx, all)
	return p, err
}

// radical returns an expression with the same zeros as e, but without the
// powers, roots and denominators around its factors, which would make simple
// zeros singular. It adds to s the conditions under which those are defined.
func (s *System) radical(e expr.Expr) expr.Expr {
	var factors, radicands []expr.Expr
	seen := map[expr.Expr]bool{}
	changed := false
	for stack := []expr.Expr{e}; len(stack) > 0; {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[f] {
			changed = true
			continue
		}
		seen[f] = true
		op, args := f.Op(), f.Args()
		var exponent *big.Rat
		if op == expr.OpPow {
			exponent = args[1].Value()
		}
		switch {
		case op == expr.OpProduct || op == expr.OpNeg:
			slices.Reverse(args)
			stack = append(stack, args...)
			continue
		case op == expr.OpDiv:
			s.NonZero = append(s.NonZero, args[1])
		case op == expr.OpAbs || op == expr.OpSign || op == expr.OpCbrt:
		case op == expr.OpSqrt || exponent != nil && exponent.Sign() > 0 && !exponent.IsInt():
			radicands = append(radicands, args[0])
		case exponent == nil || exponent.Sign() <= 0:
			factors = append(factors, f)
			continue
		}
		changed, stack = true, append(stack, args[0])
	}
	if !changed {
		return e
	}
	if len(factors) > 1 { // a lone factor makes every radicand zero
		s.NonNegative = append(s.NonNegative, radicands...)
	}
	return expr.Product(factors...)
}

// distinct returns the equations without repeats and without 0 = 0.
func distinct(ctx context.Context, names []string, equations []expr.Expr) ([]expr.Expr, error) {
	program, err := expr.Compile(ctx, names, append(equations, expr.Int(0))...)
	if err != nil {
		return nil, err
	}
	slots := (*tape.Program)(program).Outputs()
	seen := map[int32]bool{slots[len(equations)]: true}
	var kept []expr.Expr
	for i, e := range equations {
		if !seen[slots[i]] {
			seen[slots[i]], kept = true, append(kept, e)
		}
	}
	return kept, nil
}
