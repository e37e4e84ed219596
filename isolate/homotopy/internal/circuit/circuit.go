// Package circuit evaluates polynomials as they were written, with each shared
// subexpression once, and their derivatives by the chain rule in reverse. A product
// of sums can so cost far less than its expansion. Only tracking uses a circuit, so
// nothing that is proved depends on one.
package circuit

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A Term is a real multiple of a gate. The zero value is zero.
type Term struct {
	Factor float64
	Gate   int
}

// Constant returns the term with a fixed value.
func Constant(c float64) Term { return Term{Factor: c} }

// Unknown returns a multiple of the j-th unknown.
func Unknown(factor float64, j int) Term { return Term{factor, 1 + j} }

// A gate is the sum of its terms or, if it has none, the product of two gates.
type gate struct {
	terms []Term
	a, b  int
	depth int
}

// A Circuit is a list of gates, each made from earlier ones. Gate 0 is 1, and the
// unknowns follow. Equal gates are made only once.
type Circuit struct {
	inputs   int
	gates    []gate
	products map[[2]int]int
	sums     map[string]int
}

// New returns the circuit that has only n unknowns.
func New(n int) *Circuit {
	return &Circuit{inputs: 1 + n, gates: make([]gate, 1+n), products: map[[2]int]int{}, sums: map[string]int{}}
}

// Gates returns the number of gates.
func (c *Circuit) Gates() int { return len(c.gates) }

// Product returns x times y.
func (c *Circuit) Product(x, y Term) Term {
	factor, a, b := x.Factor*y.Factor, min(x.Gate, y.Gate), max(x.Gate, y.Gate)
	switch {
	case factor == 0:
		return Term{}
	case a == 0:
		return Term{factor, b}
	}
	g, known := c.products[[2]int{a, b}]
	if !known {
		g = len(c.gates)
		c.products[[2]int{a, b}] = g
		c.gates = append(c.gates, gate{a: a, b: b, depth: 1 + max(c.gates[a].depth, c.gates[b].depth)})
	}
	return Term{factor, g}
}

// Power returns x to a power that is not negative.
func (c *Circuit) Power(x Term, exponent int) Term {
	if exponent == 0 {
		return Constant(1)
	}
	half := c.Power(x, exponent/2)
	square := c.Product(half, half)
	if exponent%2 == 0 {
		return square
	}
	return c.Product(square, x)
}

// Sum returns the sum of the terms, which it reorders.
func (c *Circuit) Sum(terms []Term) Term {
	terms = gather(terms)
	switch len(terms) {
	case 0:
		return Term{}
	case 1:
		return terms[0]
	}
	var key []byte
	depth := 0
	for _, t := range terms {
		key = binary.AppendUvarint(binary.BigEndian.AppendUint64(key, math.Float64bits(t.Factor)), uint64(t.Gate))
		depth = max(depth, c.gates[t.Gate].depth)
	}
	g, known := c.sums[string(key)]
	if !known {
		g = len(c.gates)
		c.sums[string(key)] = g
		c.gates = append(c.gates, gate{terms: terms, depth: 1 + depth})
	}
	return Term{1, g}
}

// gather returns a sum with one term for each gate, and none that is zero.
func gather(terms []Term) (gathered []Term) {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Gate, b.Gate) })
	for _, t := range terms {
		if last := len(gathered) - 1; last >= 0 && gathered[last].Gate == t.Gate {
			gathered[last].Factor += t.Factor
		} else {
			gathered = append(gathered, t)
		}
	}
	return slices.DeleteFunc(gathered, func(t Term) bool { return t.Factor == 0 })
}

// Gradient returns, for each unknown, terms whose sum is the derivative of f by it.
func (c *Circuit) Gradient(f Term) [][]Term {
	// The derivative of f by gate g is the sum of parts[g].
	parts := make([][]Term, max(f.Gate+1, c.inputs))
	parts[f.Gate] = []Term{Constant(f.Factor)}
	for g := f.Gate; g >= c.inputs; g-- {
		if parts[g] == nil {
			continue
		}
		derivative, gate := c.Sum(parts[g]), c.gates[g]
		for _, t := range gate.terms {
			parts[t.Gate] = append(parts[t.Gate], c.Product(derivative, Constant(t.Factor)))
		}
		if gate.terms == nil {
			parts[gate.a] = append(parts[gate.a], c.Product(derivative, Term{1, gate.b}))
			parts[gate.b] = append(parts[gate.b], c.Product(derivative, Term{1, gate.a}))
		}
	}
	gradient := make([][]Term, c.inputs-1)
	for j := range gradient {
		gradient[j] = gather(parts[1+j])
	}
	return gradient
}

// Extend appends to the values of the first gates, which are at least the inputs,
// those of the others.
func (c *Circuit) Extend(values []complex128) []complex128 {
	for _, g := range c.gates[len(values):] {
		var value complex128
		for _, t := range g.terms {
			value += complex(t.Factor, 0) * values[t.Gate]
		}
		if g.terms == nil {
			value = values[g.a] * values[g.b]
		}
		values = append(values, value)
	}
	return values
}

// Needed lists the gates, other than inputs, on which some terms depend. Each comes
// after those that it is made from, and gates of one kind stand together.
func (c *Circuit) Needed(outputs []Term) (order []int) {
	needed := make([]bool, len(c.gates))
	for _, t := range outputs {
		needed[t.Gate] = true
	}
	for g := len(c.gates) - 1; g >= c.inputs; g-- {
		if !needed[g] {
			continue
		}
		order = append(order, g)
		needed[c.gates[g].a], needed[c.gates[g].b] = true, true
		for _, t := range c.gates[g].terms {
			needed[t.Gate] = true
		}
	}
	slices.SortFunc(order, func(g, h int) int {
		a, b := &c.gates[g], &c.gates[h]
		return cmp.Or(cmp.Compare(a.depth, b.depth), cmp.Compare(len(a.terms), len(b.terms)), cmp.Compare(g, h))
	})
	return order
}

// GateCost is what a product or the storing of a sum costs, beside a term of a sum.
const GateCost = 2

// Cost returns that of some gates, in terms of sums.
func (c *Circuit) Cost(gates []int) (cost int) {
	for _, g := range gates {
		cost += GateCost + len(c.gates[g].terms)
	}
	return cost
}

// Emit appends the instructions for the gates that Needed has listed, and returns
// the slot of each gate. Those of 1 and of the unknowns start at inputs.
func (c *Circuit) Emit(p *lanes.Program, layout *lanes.Layout, inputs int, order []int) (slots []int) {
	slots = make([]int, len(c.gates))
	for g := range c.inputs {
		slots[g] = inputs + g
	}
	var sum []lanes.Multiple
	for _, g := range order {
		slots[g] = layout.Take(1)
		if gate := &c.gates[g]; gate.terms == nil {
			p.Mul(slots[g], slots[gate.a], slots[gate.b])
		} else {
			sum = Multiples(sum[:0], slots, gate.terms...)
			p.Combine(slots[g], sum)
		}
	}
	return slots
}

// Multiples appends terms to dst, with their gates in the slots that Emit gave.
func Multiples(dst []lanes.Multiple, slots []int, terms ...Term) []lanes.Multiple {
	for _, t := range terms {
		dst = append(dst, lanes.Multiple{Factor: t.Factor, Slot: slots[t.Gate]})
	}
	return dst
}
