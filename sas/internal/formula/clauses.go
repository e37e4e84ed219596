package formula

// Clauses returns f in conjunctive form, with each node as a Boolean variable. No
// clause holds a constant; False gives one empty clause.
//
// A connective's variable only implies what the connective says, in the polarity
// in which it occurs (Plaisted and Greenbaum, 1986). So values of the atoms and
// Boolean variables satisfy f if and only if they extend to the other nodes so as
// to satisfy the clauses. Leaves that occur in no clause may have any value.
func (f Formula) Clauses() [][]Ref {
	if f.Root == False {
		return [][]Ref{{}}
	}
	c := converter{graph: f.Graph, uses: make([]int32, f.Root.Index()+1), queued: map[Ref]bool{}}
	for _, r := range f.Nodes() {
		for _, operand := range f.Graph.Operands(r) {
			c.uses[operand.Index()]++
		}
	}
	for _, r := range f.Conjuncts() {
		c.require(False, r)
	}
	for i := 0; i < len(c.queue); i++ {
		c.require(c.queue[i].Not(), c.queue[i])
	}
	return c.clauses
}

type converter struct {
	graph   *Graph
	uses    []int32 // how often each node is an operand
	clauses [][]Ref
	queue   []Ref // connectives that occur in a clause, and so need a definition
	queued  map[Ref]bool
}

// require adds clauses for "unless, or what r says of its operands".
func (c *converter) require(unless, r Ref) {
	operands, negated := c.graph.Operands(r), r.Negated()
	switch c.graph.Kind(r) {
	case KindAnd:
		if negated {
			c.add(append(c.disjuncts(r), unless)...)
			return
		}
		for _, conjunct := range c.disjuncts(r.Not()) {
			if c.isPrivateOr(conjunct.Not()) {
				c.add(append(c.disjuncts(conjunct.Not()), unless)...)
			} else {
				c.add(unless, conjunct.Not())
			}
		}
	case KindIff:
		c.add(unless, operands[0].Not(), operands[1].NotIf(negated))
		c.add(unless, operands[0], operands[1].NotIf(!negated))
	case KindIte:
		c.add(unless, operands[0].Not(), operands[1].NotIf(negated))
		c.add(unless, operands[0], operands[2].NotIf(negated))
	default:
		c.add(unless, r)
	}
}

// isPrivateOr reports whether r is a disjunction that only one node uses, and
// that so needs no variable of its own.
func (c *converter) isPrivateOr(r Ref) bool {
	return r.Negated() && c.graph.Kind(r) == KindAnd && c.uses[r.Index()] == 1
}

// disjuncts returns the members of a disjunction, with the private ones among them opened.
func (c *converter) disjuncts(or Ref) []Ref {
	var members []Ref
	for open := []Ref{or}; len(open) > 0; open = open[1:] {
		for _, operand := range c.graph.Operands(open[0]) {
			if c.isPrivateOr(operand.Not()) {
				open = append(open, operand.Not())
			} else {
				members = append(members, operand.Not())
			}
		}
	}
	return members
}

func (c *converter) add(members ...Ref) {
	clause := make([]Ref, 0, len(members))
	for _, r := range members {
		if r == False {
			continue
		}
		clause = append(clause, r)
		if len(c.graph.Operands(r)) > 0 && !c.queued[r] {
			c.queued[r] = true
			c.queue = append(c.queue, r)
		}
	}
	c.clauses = append(c.clauses, clause)
}
