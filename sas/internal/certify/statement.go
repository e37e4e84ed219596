package certify

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A Statement is a system as certificates state it: polynomials with integer
// coefficients, in the unknowns and in one auxiliary variable for each root such as
// sqrt(x). Whoever checks a certificate against a file trusts this translation, so it
// simplifies next to nothing.
type Statement struct {
	table     *pieces.Symbols
	symbols   []*pieces.Symbol // the auxiliary variables
	ring      *poly.Ring       // the unknowns, then those
	shared    []condition
	cellNames []string
	cells     [][]condition
}

// A condition compares a polynomial with zero, or is an "or".
type condition struct {
	pieces.Condition
	isOr         bool
	isDefinition bool // whether it is an "or" that gives a symbol its value
	alternatives [][]condition
}

// A Source is a system in negation normal form.
type Source struct {
	Vars      []string
	Form      normal.Form[pieces.Constraint]
	Shared    int // the node that holds at every solution
	CellNames []string
	Cells     []int // a node for each
}

// The limits on a formula, once it is written out without its sharing.
const (
	maxConditions = 1 << 20
	maxNesting    = 150
)

// State translates a system. The error is an *Unavailable if that is not algebraic.
func State(ctx context.Context, source Source) (*Statement, error) {
	table, leaves, err := pieces.State(ctx, source.Vars, source.Form.Leaves)
	if err != nil {
		return nil, err
	}
	var all []poly.Poly
	for _, c := range slices.Concat(leaves...) {
		if c.IfZero != nil {
			return nil, errNotAlgebraic
		}
		all = append(all, c.Poly)
	}
	needed := table.Needed(all...)
	if !pieces.AllAlgebraic(needed) {
		return nil, errNotAlgebraic
	}
	s := &Statement{table: table, cellNames: source.CellNames}
	s.symbols = slices.DeleteFunc(slices.Clone(table.All()), func(y *pieces.Symbol) bool { return !slices.Contains(needed, y) })
	s.ring = table.Ring(s.symbols)
	w := &unfolding{Statement: s, nodes: source.Form.Nodes, leaves: leaves, used: map[*pieces.Symbol]bool{}}
	s.shared = w.conjunction(source.Shared, 0)
	for _, y := range s.symbols {
		if !w.used[y] {
			s.shared = append(s.shared, s.totalDefinition(y)...)
		}
	}
	s.shared = distinct(s.shared)
	for _, node := range source.Cells {
		s.cells = append(s.cells, distinct(w.conjunction(node, 0)))
	}
	if w.tooLarge {
		return nil, &Unavailable{Reason: "the formulas are too large to write out"}
	}
	return s, nil
}

var errNotAlgebraic = &Unavailable{Reason: "the system has a transcendental function or an interval coefficient"}

// definition returns the conditions that give a symbol its value where it has one.
func (s *Statement) definition(y *pieces.Symbol) []condition {
	list := []condition{s.compare(y.Definition, pieces.Equal)}
	if !y.AnySign {
		list = append(list, s.compare(s.ring.Var(y.Name), pieces.GreaterEqual))
	}
	return list
}

// gaps returns the conditions under which a symbol has no value, one for each way.
func (s *Statement) gaps(y *pieces.Symbol) (list []condition) {
	num, den := y.Argument(0)
	if !den.IsConstant() {
		list = append(list, s.compare(den, pieces.Equal))
	}
	if radicand := num.Mul(den); !y.AnySign && y.Expr.Op() != expr.OpAbs && !radicand.IsConstant() {
		list = append(list, s.compare(radicand.Neg(), pieces.Greater))
	}
	return list
}

// totalDefinition returns conditions that give a symbol exactly one value at each point:
// zero where it has none. Otherwise one solution would count as many in a cell or an
// alternative that does not use the symbol.
func (s *Statement) totalDefinition(y *pieces.Symbol) []condition {
	defined, gaps := s.definition(y), s.gaps(y)
	if len(gaps) == 0 {
		return defined
	}
	if _, den := y.Argument(0); !den.IsConstant() {
		defined = append(defined, s.compare(den, pieces.NotEqual))
	}
	or := condition{isOr: true, isDefinition: true, alternatives: [][]condition{defined}}
	for _, gap := range gaps {
		or.alternatives = append(or.alternatives, []condition{s.compare(s.ring.Var(y.Name), pieces.Equal), gap})
	}
	return []condition{or}
}

// compare scales a comparison to coprime integers, with a positive first one if the sign
// does not matter.
func (s *Statement) compare(p poly.Poly, relation pieces.Relation) condition {
	p = s.ring.Import(p).Primitive()
	if relation == pieces.Equal || relation == pieces.NotEqual {
		p = withPositiveLead(p)
	}
	return condition{Condition: pieces.Condition{Poly: p, Relation: relation}}
}

func withPositiveLead(p poly.Poly) poly.Poly {
	for _, lead := range p.SparseTerms() {
		if lead.Sign() < 0 {
			return p.Neg()
		}
		break
	}
	return p
}

// An unfolding writes out the nodes of a formula.
type unfolding struct {
	*Statement
	nodes    []normal.Node
	leaves   [][]pieces.Condition
	used     map[*pieces.Symbol]bool // whether a symbol has occurred outside every "or"
	written  int
	tooLarge bool
}

// conjunction returns conditions that hold, for some values of the auxiliary variables,
// exactly where a node is true. A leaf brings the definitions of its own symbols.
func (w *unfolding) conjunction(position, nesting int) (list []condition) {
	w.written++
	w.tooLarge = w.tooLarge || w.written > maxConditions || nesting > maxNesting
	switch node := w.nodes[position]; {
	case w.tooLarge:
	case node.Kind == normal.Leaf:
		var polys []poly.Poly
		for _, c := range w.leaves[node.Leaf] {
			if !c.Poly.IsConstant() {
				list, polys = append(list, w.compare(c.Poly, c.Relation)), append(polys, c.Poly)
			} else if !c.Relation.Holds(c.Poly.Constant().Sign()) {
				return []condition{{isOr: true}} // with no alternative it is false
			}
		}
		for _, y := range w.table.Needed(polys...) {
			list, w.used[y] = append(list, w.definition(y)...), w.used[y] || nesting == 0
		}
	case node.Kind == normal.And || len(node.Operands) == 1:
		for _, operand := range node.Operands {
			list = append(list, w.conjunction(operand, nesting)...)
		}
	default:
		or := condition{isOr: true}
		for _, operand := range node.Operands {
			or.alternatives = append(or.alternatives, distinct(w.conjunction(operand, nesting+1)))
		}
		list = []condition{or}
	}
	return list
}

// distinct drops the comparisons that repeat an earlier one.
func distinct(list []condition) []condition {
	seen := map[string]bool{}
	return slices.DeleteFunc(list, func(c condition) bool {
		if c.isOr {
			return false
		}
		key := fmt.Sprint(c.Relation, " ", c.Poly)
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// conditions returns the shared conditions and, last, the "or" of any cells.
func (s *Statement) conditions() []condition {
	if len(s.cells) == 0 {
		return s.shared
	}
	return append(slices.Clip(s.shared), condition{isOr: true, alternatives: s.cells})
}

// System returns the statement in the format of certificates.
func (s *Statement) System() certificate.System {
	system := certificate.System{Unknowns: s.table.Unknowns.Vars(), Conditions: writeConditions(s.shared)}
	for _, y := range s.symbols {
		system.Auxiliary = append(system.Auxiliary, y.Name)
	}
	for k, cell := range s.cells {
		system.Cells = append(system.Cells, certificate.Cell{Name: s.cellNames[k], Conditions: writeConditions(cell)})
	}
	return system
}
