package expr

import (
	"iter"
	"math/big"
	"slices"
)

// Op returns the kind of e's top node.
func (e Expr) Op() Op {
	if e.n == nil {
		return OpConst
	}
	return e.n.op
}

// Args returns the arguments of e's top node in a new slice.
func (e Expr) Args() []Expr { return slices.Clone(e.args()) }

func (e Expr) args() []Expr {
	if e.n == nil {
		return nil
	}
	return e.n.args
}

// Name returns the name of an OpVar, and "" for other nodes.
func (e Expr) Name() string {
	if e.n == nil {
		return ""
	}
	return e.n.name
}

// Value returns the value of an OpConst, and nil for other nodes.
func (e Expr) Value() *big.Rat {
	if e.Op() != OpConst {
		return nil
	}
	return copyRat(e.rat())
}

// Bounds returns the ends of an OpRange, with lo < hi, and nil for other nodes.
func (e Expr) Bounds() (lo, hi *big.Rat) {
	if e.Op() != OpRange {
		return nil, nil
	}
	return copyRat(e.n.lo), copyRat(e.n.hi)
}

// Nodes yields each distinct node of the expressions once, from left to right,
// and each after its arguments. It takes linear time and does not recurse, so a
// loop over it with a map from node to result is the way to fold an expression.
func Nodes(exprs ...Expr) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		fold(exprs, func(e Expr, _ []struct{}) (struct{}, bool) { return struct{}{}, yield(e) })
	}
}

// fold calls visit for the nodes in the order of Nodes, with its results for
// their arguments, in a slice that is reused. It returns the results for exprs,
// or nil as soon as visit reports false.
func fold[V any](exprs []Expr, visit func(e Expr, args []V) (V, bool)) []V {
	type frame struct {
		e    Expr
		next int // the argument to go to
	}
	done := map[Expr]V{}
	var results []V
	for stack := []frame{{e: apply(OpSum, exprs...)}}; ; {
		top := &stack[len(stack)-1]
		args := top.e.args()
		if top.next < len(args) {
			e := args[top.next]
			top.next++
			if v, ok := done[e]; ok {
				results = append(results, v)
			} else {
				stack = append(stack, frame{e: e})
			}
			continue
		}
		if len(stack) == 1 {
			return results
		}
		first := len(results) - len(args)
		v, ok := visit(top.e, results[first:])
		if !ok {
			return nil
		}
		done[top.e], results, stack = v, append(results[:first], v), stack[:len(stack)-1]
	}
}

// Vars returns the names of the unknowns in order of first appearance.
func Vars(exprs ...Expr) []string {
	var names []string
	seen := map[string]bool{}
	for e := range Nodes(exprs...) {
		if e.Op() == OpVar && !seen[e.n.name] {
			seen[e.n.name] = true
			names = append(names, e.n.name)
		}
	}
	return names
}
