package pieces

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// enclose returns enclosures of the symbols' values at every point of x where
// they are defined, and whether that is surely everywhere.
func (t *Symbols) enclose(ctx context.Context, list []*Symbol, x interval.BigBox, prec uint) (values interval.BigBox, defined bool, err error) {
	if len(list) == 0 {
		return nil, true, nil
	}
	exprs := make([]expr.Expr, len(list))
	for i, s := range list {
		exprs[i] = s.Expr
	}
	program, err := expr.Compile(ctx, t.Unknowns.Vars()[:len(x)], exprs...)
	if err != nil {
		return nil, false, err
	}
	like, untie := interval.Big{}.WithPrec(prec).Until(ctx)
	defer untie()
	evaluator := expr.NewEvaluator(program, like)
	evaluator.Eval(x)
	defined = true
	for i := range list {
		value, domain := evaluator.Value(i)
		values, defined = append(values, value), defined && domain >= expr.Defined
	}
	return values, defined, ctx.Err()
}

const (
	// FirstPrec is a precision that float64 enclosures usually have.
	FirstPrec = 36
	// GuardBits is the precision that evaluation carries beyond what is asked.
	GuardBits = 32
)

// Eval encloses the values of p at every point of x where its symbols are
// defined, and reports whether that is surely everywhere.
func (t *Symbols) Eval(ctx context.Context, p poly.Poly, x interval.BigBox, prec uint) (value interval.Big, defined bool, err error) {
	prec += GuardBits
	coords := AtLeast(x, prec)
	list := t.Occurring(p)
	values, defined, err := t.enclose(ctx, list, coords, prec)
	if err != nil {
		return value, false, err
	}
	value, err = poly.Eval(t.Ring(list).Import(p), interval.BigArithmetic(prec), append(coords, values...))
	_ = work.Spend(ctx, EvalCost(p, float64(prec))) // the value stands, though ctx may have ended
	return value, defined, err
}

// AtLeast returns x, or a copy in which no side has less than the given precision.
// To append to the result does not change x.
func AtLeast(x interval.BigBox, prec uint) interval.BigBox {
	if !slices.ContainsFunc(x, func(side interval.Big) bool { return side.Prec() < prec }) {
		return slices.Clip(x)
	}
	raised := make(interval.BigBox, len(x))
	for i, side := range x {
		raised[i] = side.WithPrec(max(prec, side.Prec()))
	}
	return raised
}

// termCost is the work of evaluating a term at a low precision.
const termCost = 600

// EvalCost returns about the work of evaluating p to so many bits, which may be +Inf.
func EvalCost(p poly.Poly, bits float64) int64 {
	const maxBits = 1 << 26
	n := int(min(bits, maxBits))
	return int64(min(p.Len(), 1<<20)) * (termCost + 2*bigmul.Cost(n, n))
}

// Excludes reports whether one of the conditions fails on all of a box.
func (t *Symbols) Excludes(ctx context.Context, conditions []Condition, box interval.BigBox, prec uint) (bool, error) {
	box = AtLeast(box, prec+GuardBits)
	for _, c := range conditions {
		value, _, err := t.Eval(ctx, c.Poly, box, prec)
		if err != nil {
			return false, err
		}
		if c.Relation.failsOn(value) {
			return true, nil
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	return false, nil
}

// Constants returns the point whose coordinates are some constant symbols, or nil
// if there are none.
func (t *Symbols) Constants(list []*Symbol) isolate.Root {
	if len(list) == 0 {
		return nil
	}
	return constants{table: t, list: list}
}

type constants struct {
	table *Symbols
	list  []*Symbol
}

// Enclose raises the precision a few times, for cancellation inside a constant.
func (c constants) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	for working := prec + GuardBits; ; working *= 4 {
		box, defined, err := c.table.enclose(ctx, c.list, nil, working)
		switch {
		case err != nil:
			return nil, err
		case defined && enclosure.Accuracy(box...) >= int(prec):
			return box, nil
		case working < 16*(prec+GuardBits):
			continue
		case defined:
			return box, &isolate.PrecisionError{Bits: working}
		default:
			return nil, errUndefinedConstant
		}
	}
}

var errUndefinedConstant = errors.New("a constant cannot be shown to be defined")
