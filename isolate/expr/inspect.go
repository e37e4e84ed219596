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
		type frame struct {
			e    Expr
			todo []Expr
		}
		seen := map[Expr]bool{}
		stack := []frame{{todo: exprs}}
		for {
			top := &stack[len(stack)-1]
			if len(top.todo) == 0 {
				if len(stack) == 1 || !yield(top.e) {
					return
				}
				stack = stack[:len(stack)-1]
				continue
			}
			e := top.todo[0]
			top.todo = top.todo[1:]
			if !seen[e] {
				seen[e] = true
				stack = append(stack, frame{e, e.args()})
			}
		}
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
