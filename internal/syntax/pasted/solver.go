package pasted

import (
	"slices"
	"strings"
)

// A solverKind says what the numbers among the arguments of a solver mean.
type solverKind int

const (
	exact      solverKind = iota + 1 // it takes none
	starting                         // they are a starting point, which is ignored
	bracketing                       // two for an unknown are its range, and one is a starting point
	findRoot                         // Mathematica's {x, start} and {x, start, lo, hi}
)

var solvers = map[string]solverKind{
	"solve": exact, "solveset": exact, "nonlinsolve": exact, "linsolve": exact, "solve_poly_system": exact, "real_roots": exact,
	"Solve": exact, "NSolve": exact, "Reduce": exact, "SolveValues": exact, "NSolveValues": exact, "FindInstance": exact,
	"symbolic_solve": exact, "solve_for": exact, "Isolate": exact,
	"nsolve": starting, "fsolve": starting, "root": starting, "newton": starting, "findroot": starting, "nlsolve": starting,
	"root_scalar": starting, "broyden1": starting,
	"vpasolve": bracketing, "fzero": bracketing, "brentq": bracketing, "brenth": bracketing, "bisect": bracketing,
	"ridder": bracketing, "find_zero": bracketing, "find_zeros": bracketing, "roots": bracketing, "find_root": bracketing,
	"FindRoot": findRoot,
}

func isSolver(name string) bool { return solvers[name] != 0 }

// wrappers show or convert the result of a solver, and leave its system as it is.
var wrappers = strings.Fields(`print pprint println disp display Print N evalf double vpa simplify Simplify FullSimplify
	list Chop Quiet Timing AbsoluteTiming TableForm MatrixForm Column Flatten First Last Length len allvalues real_solutions`)

// solverCall returns the call of a solver that st makes, or nil.
func (in *interpreter) solverCall(st statement, s *scope) *node {
	if !st.callsSolver() || st.startsWith("def", "function", "for", "while", "if") {
		return nil
	}
	tokens := st.tokens
	if st.first().is("@") && st.tokens[1].is("time", "btime", "show") {
		tokens = tokens[2:]
	} else if target, rest := in.splitAssignment(st, s); target != nil && target.kind != nodeCall {
		tokens = rest
	}
	return in.findSolver(in.parse(tokens), s)
}

// findSolver returns the call of a solver that n is or wraps, or nil.
func (in *interpreter) findSolver(n *node, s *scope) *node {
	in.descend(n.pos)
	defer in.ascend()
	var inner []*node
	switch n.kind {
	case nodeAssuming:
		if call := in.findSolver(n.operands[0], s); call != nil {
			in.assumeAll(n.operands[1], s)
			return call
		}
	case nodeReplace:
		inner = n.operands[1:]
	case nodeField, nodeList:
		inner = n.operands
	case nodeCall:
		head := n.operands[0]
		isFree := isModule(head, s) || head.root().kind == nodeName && s.find(head.root().text) == nil
		switch {
		case isFree && isSolver(head.text) && len(n.operands) > 1 && (head.text != "root" || in.isFunction(n.operands[1], s)):
			return n
		case (isFree || head.kind == nodeField) && slices.Contains(wrappers, head.text):
			inner = n.operands
		default: // as in solve(...)[0]
			inner = n.operands[:1]
		}
	}
	var found *node
	for _, operand := range inner {
		call := in.findSolver(operand, s)
		if call != nil && found != nil {
			refuseSecondSolver(call.pos)
		} else if call != nil {
			found = call
		}
	}
	return found
}

func refuseSecondSolver(pos int) {
	refuse(pos, "this is a second call of a solver: keep the one whose system is meant")
}

// isFunction tells SciPy's root(f, x0) from SymPy's root(x, n).
func (in *interpreter) isFunction(n *node, s *scope) bool {
	if b := s.find(n.text); b != nil && n.kind == nodeName {
		_, ok := b.value.(*function)
		return ok
	}
	return n.kind == nodeFunction
}

// assumeAll reads the conditions after Maple's assuming.
func (in *interpreter) assumeAll(n *node, s *scope) {
	if sign, named := setNamed(n, s); !named || sign != "" {
		in.assumptions = append(in.assumptions, in.asFormula(n.pos, in.evaluate(n, s)))
	}
}
