// Package lifted rewrites compiled constraints for contraction in float64. Each
// nonlinear part gets a node of its own, and what is left are sums of nodes.
//
// In that form much can be seen that a list of binary operations hides. Equations
// combine so that shared parts cancel (eliminate.go). Second differences become
// steps between first differences (differences.go). The terms in one unknown merge
// into one curve, whose range is exact (emit.go). And a sum is linear in its nodes,
// which gives a relaxation (relaxation.go).
//
// The contract: for each solution in the domain, give every node the value of its
// definition. Then each node is defined and lies in its Range. The converse need not
// hold, so a System serves to exclude points, and never to prove a solution.
package lifted

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/curve"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Kind says how a node is defined.
type Kind uint8

// The kinds of node.
const (
	Free  Kind = iota // an unknown or a constant
	Sum               // Offset plus the Terms
	Call              // the result of Instr, whose operands are nodes
	Curve             // Program at the unknown Instr.A
)

// A Node is a quantity that is defined by earlier ones.
type Node struct {
	Kind   Kind
	Instr  tape.Instr
	Range  interval.Interval
	Offset float64
	Terms  []Term
	// Program is the function of a Curve, or of a Call with one operand.
	Program *tape.Program
	Table   *curve.Table // of a Curve
}

// A Term is a multiple of a node. Its coefficient is not zero. Like an offset, it
// is a rational rounded to the nearest float64, and far from underflow and overflow.
type Term struct {
	Node int32
	Coef float64
}

// A System is a list of nodes, of which the first are the unknowns. It does not
// change, so goroutines may share it.
type System struct {
	Nodes []Node
	// Domain is the box in which the contract holds.
	Domain interval.Box
	// Users lists, for each node, those whose definitions read it.
	Users [][]int32
	// Tears are a few unknowns that determine most others, one equation after another.
	Tears []int
	// Stencils tells that most constraints are also there as steps between differences.
	Stencils bool
}

// A Constraint says that a slot of a program is zero, or else not negative.
type Constraint struct {
	Slot     int32
	Equation bool
}

// maxSize bounds the slots of a program and the terms of all its sums, which grow
// where many sums share a long one.
const maxSize = 1 << 20

// New lifts the constraints on a bounded domain. It returns nil if the result would
// be too large or has a coefficient out of range. An error is that of ctx, or a
// *work.MemoryError.
func New(ctx context.Context, p *tape.Program, constraints []Constraint, domain interval.Box) (*System, error) {
	if len(p.Code()) > maxSize {
		return nil, nil
	}
	g := newGraph(ctx, p)
	written := g.read(constraints, false)
	if g.failed() {
		return nil, g.err
	}
	rows := g.withCombinations(written, g.read(constraints, true))
	if g.failed() {
		return nil, g.err
	}
	steps := g.differences(rows)
	s := g.emit(append(rows, steps...), domain)
	if g.failed() {
		return nil, g.err
	}
	s.Tears, s.Stencils = g.tears(rows), 2*len(steps) > len(constraints)
	if err := g.meter.Flush(); err != nil {
		return nil, err
	}
	return s, work.Reserve(ctx, s.Bytes())
}

// Bytes returns about the size of s.
func (s *System) Bytes() (size int64) {
	for _, n := range s.Nodes {
		size += 128 + 20*int64(len(n.Terms))
		if n.Table != nil {
			size += n.Table.Bytes()
		}
	}
	return size
}

// operands calls visit once for each node that n's definition reads.
func (n *Node) operands(visit func(int32)) {
	for _, t := range n.Terms {
		visit(t.Node)
	}
	if n.Kind == Call || n.Kind == Curve {
		visit(n.Instr.A)
		if n.Instr.B != n.Instr.A {
			visit(n.Instr.B)
		}
	}
}
