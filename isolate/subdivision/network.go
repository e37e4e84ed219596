package subdivision

import (
	"context"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/lifted"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A relation is what a constraint asks of its expression.
type relation uint8

const (
	zero relation = iota
	nonNegative
	positive
	nonZero
)

// A network is a compiled system with what propagation needs to know of its
// shape. All workers share it.
type network struct {
	*tape.Program
	relations []relation // of each output; the equations come first
	// The instructions that read slot k are users[first[k]:first[k+1]]. Those
	// that serve only to bound one unknown are left out: a bound that has been
	// applied to a box holds in every part of it.
	first, users []int32
	live         []bool // not left out
	nonZero      []bool // the slot is not zero at any solution
}

func newNetwork(p *tape.Program, relations []relation) *network {
	code := p.Code()
	n := &network{
		Program: p, relations: relations,
		first: make([]int32, len(code)+2), live: make([]bool, len(code)), nonZero: make([]bool, len(code)),
	}
	linear := make([]bool, len(code)) // in one unknown
	for k, in := range code {
		switch in.Op {
		case tape.Var:
			linear[k] = true
		case tape.Neg:
			linear[k] = linear[in.A]
		case tape.Add, tape.Sub, tape.Mul:
			linear[k] = linear[in.A] && code[in.B].Fixed || linear[in.B] && code[in.A].Fixed
		case tape.Exp, tape.Erfc:
			n.nonZero[k] = true
		case tape.Log, tape.Log10, tape.Log2, tape.Cot, tape.Csc:
			n.nonZero[in.A] = true
		case tape.Div:
			n.nonZero[in.B] = true
		default:
		}
	}
	for i, k := range p.Outputs() {
		r := relations[i]
		n.live[k] = n.live[k] || !linear[k] || r == zero || r == nonZero
		n.nonZero[k] = n.nonZero[k] || r == positive || r == nonZero
	}
	edges := func(visit func(operand, user int32)) {
		for k := len(code) - 1; k >= p.Vars(); k-- {
			if in := code[k]; n.live[k] && !in.Fixed {
				visit(in.A, int32(k))
				if in.B != in.A {
					visit(in.B, int32(k))
				}
			}
		}
	}
	edges(func(operand, _ int32) { n.live[operand] = true; n.first[operand+2]++ })
	for k := range code {
		n.first[k+2] += n.first[k+1]
	}
	n.users = make([]int32, n.first[len(code)+1])
	edges(func(operand, user int32) { n.users[n.first[operand+1]] = user; n.first[operand+1]++ })
	return n
}

// lift returns the lifted form of the constraints that propagation visits.
func (n *network) lift(ctx context.Context, domain interval.Box) (*lifted.System, error) {
	var constraints []lifted.Constraint
	for i, k := range n.Outputs() {
		if r := n.relations[i]; r == zero || r != nonZero && n.live[k] && int(k) >= n.Vars() {
			constraints = append(constraints, lifted.Constraint{Slot: k, Equation: r == zero})
		}
	}
	return lifted.New(ctx, n.Program, constraints, domain)
}
