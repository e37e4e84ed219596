package pasted

import (
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// idleOptions choose how a solver works or reports, and not what it solves.
var idleOptions = strings.Fields(`dict set check simplify rational manual force quick verbose verify prec tol xtol rtol ftol abstol reltol
	maxsteps maxiter maxfev iterations method solver jac fprime full_output options x0 x1 autodiff show_trace show_progress
	real returnconditions maxdegree random ignoreanalyticconstraints explicit allsolutions maxsols fulldigits
	workingprecision accuracygoal precisiongoal maxiterations cubics quartics verifysolutions`)

// A solverReader gathers what the arguments of one call say.
type solverReader struct {
	*interpreter
	system
	scope   *scope
	name    string
	kind    solverKind
	numbers []*node // the arguments after the equations that are not unknowns
	domains []*node // the sets that every unknown lies in
}

// readSolver returns the system that a call poses.
func (in *interpreter) readSolver(call *node, s *scope) system {
	name := call.operands[0].text
	r := solverReader{interpreter: in, scope: s, name: name, kind: solvers[name]}
	r.pos = call.pos
	first := call.operands[1]
	posed := in.flatten(first.pos, in.evaluate(first, s))
	arguments, extra := r.takeOptions(call.operands[2:])
	if functions := asFunctions(posed, extra); functions != nil {
		var values list
		values, r.listed = in.zerosOf(call.pos, functions, name == "findroot")
		r.addEquations(first.pos, values)
		r.numbers = arguments
	} else {
		if name == "roots" && first.kind == nodeList {
			refuse(first.pos, "a list of coefficients is not read: write the polynomial out")
		}
		r.addEquations(first.pos, list(posed))
		for _, argument := range arguments {
			r.readArgument(argument)
		}
	}
	for _, t := range r.listed {
		t.unknown.declared = true
	}
	r.readNumbers()
	for _, domain := range r.domains {
		r.add(domain.pos, in.membership(domain.pos, r.subjects(), domain, s))
	}
	return r.system
}

// asFunctions returns the values with their last arguments if all are functions.
func asFunctions(values []value, extra list) []*function {
	var functions []*function
	for _, v := range values {
		f, ok := v.(*function)
		if !ok {
			return nil
		}
		bound := *f
		bound.extra = slices.Concat(f.extra, extra)
		functions = append(functions, &bound)
	}
	return functions
}

func (r *solverReader) add(pos int, formulas value) {
	r.formulas = r.appendFormulas(r.formulas, pos, formulas)
}

func (r *solverReader) addEquations(pos int, v value) {
	for _, leaf := range r.flatten(pos, v) {
		r.add(pos, r.unquote(leaf, r.scope))
	}
}

// subjects returns the unknowns that are solved for.
func (r *solverReader) subjects() list {
	var subjects list
	for _, t := range r.listed {
		subjects = append(subjects, t)
	}
	if subjects == nil {
		for _, u := range r.unknownsOf(r.formulas...) {
			if spelling, _ := r.constantOf(u); spelling == "" && !isInfinity(u.name) {
				subjects = append(subjects, r.unknowns[u.name])
			}
		}
	}
	return subjects
}

// takeOptions reads the named arguments. It returns the others, and the values
// that SciPy's args passes on to the function.
func (r *solverReader) takeOptions(arguments []*node) (others []*node, extra list) {
	for i := 0; i < len(arguments); i++ {
		n := arguments[i]
		name, setting := keyword(n)
		if n.kind == nodeString && i+1 < len(arguments) && slices.Contains(idleOptions, strings.ToLower(n.text)) {
			i++ // MATLAB's 'Real', true
			continue
		}
		if n.kind == nodeRange {
			r.domains = append(r.domains, n)
			continue
		}
		if name == nil || r.unknowns[name.text] != nil && (r.language == maple || r.language == unsure) {
			others = append(others, n)
			continue
		}
		switch option := strings.ToLower(name.text); {
		case option == "args":
			v := r.evaluate(setting, r.scope)
			if extra, _ = v.(list); setting.kind != nodeList && extra == nil || setting.text == "[" {
				extra = list{v}
			}
		case option == "domain":
			r.domains = append(r.domains, setting)
		case option == "assumptions":
			r.assumeAll(setting, r.scope)
		case option == "bracket":
			r.kind, others = bracketing, append(others, setting)
		case option == "solver" && slices.Contains([]string{"bisect", "anderson", "illinois", "pegasus", "ridder"}, setting.text):
			r.kind = bracketing
		case slices.Contains(idleOptions, option):
		default:
			refuse(n.pos, "the option %s is not read: remove it, and state any bounds as relations", glyph.Excerpt(name.text))
		}
	}
	return others, extra
}

// readArgument reads one that follows the first: unknowns, a set, more equations
// or numbers.
func (r *solverReader) readArgument(n *node) {
	if _, named := setNamed(n, r.scope); named {
		r.domains = append(r.domains, n)
		return
	}
	if r.readStarts(n) || n.kind == nodeName && r.scope.find(n.text) == nil && slices.Contains(idleOptions, n.text) && r.listed != nil {
		return
	}
	if r.listed != nil && r.kind != exact {
		r.numbers = append(r.numbers, n)
		return
	}
	v := r.evaluate(n, r.scope)
	if q, ok := v.(quotation); ok {
		v = r.unquote(q, r.scope)
	}
	_, isSpan := v.(span)
	holdsUnknown := func(leaf value) bool {
		t, ok := leaf.(*term)
		return ok && t.variable && !t.isInfinite(false) && !t.isInfinite(true)
	}
	switch unknowns := r.asUnknowns(n.pos, v); {
	case unknowns != nil:
		r.listed = append(r.listed, unknowns...)
	case isSpan:
		r.domains = append(r.domains, n)
	case r.listed == nil && r.language != mathematica && slices.ContainsFunc(r.flatten(n.pos, v), holdsUnknown):
		r.add(n.pos, v)
	default:
		r.numbers = append(r.numbers, n)
	}
}

// readStarts reports whether n gives unknowns with their starting points or
// ranges, and reads it: Maple's x = 1 and x = 0..1, and Mathematica's {x, 1}.
func (r *solverReader) readStarts(n *node) bool {
	name, setting := keyword(n)
	isStart := r.kind == findRoot && n.kind == nodeList && len(n.operands) > 1 && n.operands[0].kind != nodeList
	switch {
	case isStart:
		r.list(n.operands[0])
		if len(n.operands) == 4 {
			r.add(n.pos, span{lo: r.number(n.operands[2], r.scope), hi: r.number(n.operands[3], r.scope)}.bounds(r.listed[len(r.listed)-1]))
		}
	case name != nil && r.kind == starting:
		r.list(name)
		if setting.kind == nodeRange {
			r.add(n.pos, r.evaluate(n, r.scope))
		}
	case n.kind == nodeList && slices.ContainsFunc(n.operands, r.mayBeStart):
		for _, element := range n.operands {
			if !r.readStarts(element) {
				r.list(element)
			}
		}
	default:
		return false
	}
	return true
}

func (r *solverReader) mayBeStart(n *node) bool {
	name, _ := keyword(n)
	return name != nil && r.kind == starting || n.kind == nodeList && r.kind == findRoot
}

// list adds the one unknown that n must be.
func (r *solverReader) list(n *node) {
	unknowns := r.asUnknowns(n.pos, r.evaluate(n, r.scope))
	if len(unknowns) != 1 {
		refuse(n.pos, "expected the name of an unknown, with no value of its own")
	}
	r.listed = append(r.listed, unknowns[0])
}

// readNumbers reads the ranges among the numbers. A starting point is never
// evaluated: every solution is found without one.
func (r *solverReader) readNumbers() {
	switch {
	case len(r.numbers) == 0, r.kind == starting, r.kind == findRoot:
		return
	case r.kind == exact && r.language == julia && r.numbers[0].kind == nodeCall: // the algorithm
		return
	case r.kind == exact && r.language == mathematica && r.listed != nil && r.numbers[0].kind == nodeNumber: // digits, or how many
		return
	case r.kind == exact:
		refuse(r.numbers[0].pos, "expected the unknowns here, as names with no value of their own")
	}
	pos, subjects := r.numbers[0].pos, r.subjects()
	ends := r.flatten(pos, r.evaluate(r.numbers[0], r.scope))
	if len(ends) == 1 && len(r.numbers) > 1 && r.language != matlab && r.name != "find_zero" { // as in brentq(f, a, b)
		ends = append(ends, r.evaluate(r.numbers[1], r.scope))
	}
	for i, subject := range subjects {
		var within span
		switch isSpans := len(ends) == len(subjects) && ends[i].what() == within.what(); {
		case isSpans:
			within, _ = ends[i].(span)
		case len(ends) == 2*len(subjects) && (r.listed != nil || len(subjects) == 1):
			within = between(r.asNumber(pos, ends[2*i]), r.asNumber(pos, ends[2*i+1]))
		case len(ends) == len(subjects):
			return
		default:
			refuse(pos, "these numbers are neither a starting point nor a range for each unknown that is listed")
		}
		r.add(pos, within.bounds(r.asNumber(pos, subject)))
	}
}
