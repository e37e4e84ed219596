package sas

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/sas/internal/decide"
	"github.com/rootbox/rootbox/sas/internal/decide/normal"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A normalizer writes formulas with "and" and "or" alone, over leaves that hold
// where their constraint is defined and true.
type normalizer struct {
	vars []string
	form normal.Form[pieces.Constraint]
	done map[question]int // the node for each
}

// A question asks where a formula, or its negation, is true or is not true.
type question struct {
	formula  Formula
	negated  bool
	untruths bool // where it is false or undefined
}

// maxFormulaDepth bounds the recursion. It is above what the limits on text allow.
const maxFormulaDepth = 100_000

var (
	errNoFormula   = &InputError{Reason: "a formula is nil, or is not one of this package"}
	errDeepFormula = &InputError{Reason: "formulas nest more than 100,000 deep"}
)

// node returns the node that answers a question.
func (n *normalizer) node(ctx context.Context, q question, depth int) (int, error) {
	if c, ok := asConstraint(q.formula); ok {
		return n.leaf(ctx, c.given, q)
	}
	f, ok := q.formula.(*compound)
	if !ok {
		return 0, errNoFormula
	}
	if known, ok := n.done[q]; ok {
		return known, nil
	}
	if depth > maxFormulaDepth {
		return 0, errDeepFormula
	}
	operands := make([]int, len(f.operands))
	for i, operand := range f.operands {
		negates := f.connective == syntax.Not || f.connective == syntax.Implies && i == 0
		var err error
		if operands[i], err = n.node(ctx, question{operand, q.negated != negates, q.untruths}, depth+1); err != nil {
			return 0, err
		}
	}
	kind := normal.Or
	if dual := q.negated != q.untruths; dual != (f.connective == syntax.And) {
		kind = normal.And
	}
	n.done[q] = n.form.Join(kind, operands...)
	return n.done[q], ctx.Err()
}

func (n *normalizer) leaf(ctx context.Context, c pieces.Constraint, q question) (int, error) {
	if q.negated {
		c = c.Not()
	}
	if !q.untruths {
		return n.form.AddLeaf(c), nil
	}
	failures, err := decide.Failures(ctx, n.vars, c)
	var ways []int
	for _, conjunction := range failures {
		var leaves []int
		for _, failure := range conjunction {
			leaves = append(leaves, n.form.AddLeaf(failure))
		}
		ways = append(ways, n.form.Join(normal.And, leaves...))
	}
	return n.form.Join(normal.Or, ways...), err
}

// A normalSystem is a system as one formula.
type normalSystem struct {
	form       normal.Form[pieces.Constraint]
	sharedNode int // what all cells share
	cellNames  []string
	cellNodes  []int
}

// normalize returns the formula of the solutions of s at which the claim, unless it
// is nil, is not true. The unknowns of s are listed.
func (s System) normalize(ctx context.Context, claim Formula) (normalSystem, error) {
	n := normalizer{vars: s.Vars, done: map[question]int{}}
	var result normalSystem
	var nodes []int
	for i, section := range s.sections() {
		if i > 0 && slices.Contains(result.cellNames, section.Name) {
			return result, &InputError{Reason: "two cells are named " + section.Name}
		}
		node, err := n.node(ctx, question{formula: And(section.statements()...)}, 0)
		if err != nil {
			return result, err
		}
		nodes = append(nodes, node)
		if i > 0 {
			result.cellNames = append(result.cellNames, section.Name)
		}
	}
	conjuncts := []int{nodes[0]}
	result.sharedNode, result.cellNodes = nodes[0], nodes[1:]
	if len(s.Cells) > 0 {
		conjuncts = append(conjuncts, n.form.Join(normal.Or, result.cellNodes...))
	}
	if claim != nil {
		node, err := n.node(ctx, question{formula: claim, untruths: true}, 0)
		if err != nil {
			return result, err
		}
		conjuncts = append(conjuncts, node)
	}
	n.form.Join(normal.And, conjuncts...)
	result.form = n.form
	return result, nil
}
