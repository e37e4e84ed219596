package smtlib

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax"
)

// An elaborator turns the expressions of one command into terms: it resolves
// names, checks sorts and expands definitions.
type elaborator struct {
	scope  *scope
	limits syntax.Limits
	bound  map[string][]*term // by let and as parameters, the innermost last
	named  []namedTerm        // by annotations; they enter the scope if the command succeeds
}

type namedTerm struct {
	name *sexpr
	term *term
}

func (el *elaborator) bind(name string, value *term) {
	if el.bound == nil {
		el.bound = make(map[string][]*term)
	}
	el.bound[name] = append(el.bound[name], value)
}

// termOfSort is term for a whole term whose sort is prescribed.
func (el *elaborator) termOfSort(ctx context.Context, e *sexpr, want sort) (*term, error) {
	t, err := el.term(ctx, e, 0)
	if err == nil && t.sort != want {
		err = mistake(e.at, "%s must be %v, and is %v", e.brief(), want, t.sort)
	}
	return t, err
}

// term elaborates e, which lies inside depth others. The body of a let is taken
// in a loop and adds no depth, since tools write one let for each subterm.
func (el *elaborator) term(ctx context.Context, e *sexpr, depth int) (*term, error) {
	if depth > el.limits.Depth {
		return nil, unsupported(e.at, "terms nest deeper than the limit of %d", el.limits.Depth)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var names []string
	for e.startsWith("let") {
		added, err := el.let(ctx, e, depth)
		if err != nil {
			return nil, err
		}
		names, e = append(names, added...), e.items[2]
	}
	t, err := el.body(ctx, e, depth)
	for _, name := range names {
		el.bound[name] = el.bound[name][:len(el.bound[name])-1]
	}
	return t, err
}

// let binds the names of a let, all at once, and returns them.
func (el *elaborator) let(ctx context.Context, e *sexpr, depth int) ([]string, error) {
	const form = "(let ((name term) ...) term)"
	if len(e.items) != 3 {
		return nil, mistake(e.at, "expected %s", form)
	}
	names, err := pairNames(e.items[1], form)
	if err != nil {
		return nil, err
	}
	values := make([]*term, len(names))
	for i, binding := range e.items[1].items {
		if values[i], err = el.term(ctx, binding.items[1], depth+1); err != nil {
			return nil, err
		}
	}
	for i, name := range names {
		el.bind(name, values[i])
	}
	return names, nil
}

// pairNames returns the names in a list of pairs (name anything), which must differ.
func pairNames(pairs *sexpr, form string) ([]string, error) {
	if pairs.kind != listKind {
		return nil, mistake(pairs.at, "expected %s", form)
	}
	var names []string
	seen := make(map[string]bool)
	for _, pair := range pairs.items {
		if len(pair.items) != 2 || pair.items[0].kind != symbolKind {
			return nil, mistake(pair.at, "expected %s", form)
		}
		name := pair.items[0]
		if seen[name.text] {
			return nil, mistake(name.at, "%s is bound twice", name.brief())
		}
		seen[name.text] = true
		names = append(names, name.text)
	}
	return names, nil
}

// body elaborates anything but a let.
func (el *elaborator) body(ctx context.Context, e *sexpr, depth int) (*term, error) {
	switch {
	case e.kind == numberKind:
		return el.number(e, e.text)
	case e.kind == symbolKind:
		return el.application(ctx, e, nil)
	case e.startsWith("!"):
		return el.annotated(ctx, e, depth)
	case e.startsWith("as") && len(e.items) == 3:
		return el.qualified(ctx, e, depth)
	case e.startsWith("forall"), e.startsWith("exists"):
		return nil, unsupported(e.at, "QF_NRA has no quantifiers")
	case len(e.items) == 0:
		return nil, mistake(e.at, "%s is not a term", e.brief())
	case e.startsWith("_"), e.startsWith("match"), e.items[0].kind != symbolKind:
		return nil, unsupported(e.at, "%s is not a term of QF_NRA", e.brief())
	}
	args := make([]*term, len(e.items)-1)
	for i, item := range e.items[1:] {
		var err error
		if args[i], err = el.term(ctx, item, depth+1); err != nil {
			return nil, err
		}
	}
	return el.application(ctx, e.items[0], args)
}

// number reads a numeral or a decimal. It also takes "3." and "-3", which tools write.
func (el *elaborator) number(e *sexpr, text string) (*term, error) {
	whole, fraction, _ := strings.Cut(text, ".")
	digits := whole + fraction
	if strings.Trim(strings.TrimPrefix(whole, "-")+fraction, "0123456789") != "" {
		return nil, mistake(e.at, "%s is not a number: write digits with at most one point, or a quotient such as (/ 1 3)", e.brief())
	}
	if len(digits) > el.limits.Digits {
		return nil, unsupported(e.at, "the number is longer than the limit of %d digits", el.limits.Digits)
	}
	numerator, _ := new(big.Int).SetString(digits, 10) // the digits were checked
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil)
	return el.scope.table.number(new(big.Rat).SetFrac(numerator, scale)), nil
}

// annotated elaborates (! term attribute ...). Only :named has a meaning.
func (el *elaborator) annotated(ctx context.Context, e *sexpr, depth int) (*term, error) {
	if len(e.items) < 3 || e.items[2].kind != keywordKind {
		return nil, mistake(e.at, "expected (! term :keyword ...)")
	}
	t, err := el.term(ctx, e.items[1], depth+1)
	if err != nil {
		return nil, err
	}
	for i, attribute := range e.items {
		if attribute.kind != keywordKind || attribute.text != ":named" {
			continue
		}
		if i+1 == len(e.items) || e.items[i+1].kind != symbolKind {
			return nil, mistake(attribute.at, ":named needs a name")
		}
		el.named = append(el.named, namedTerm{e.items[i+1], t})
	}
	return t, nil
}

// qualified elaborates (as name sort).
func (el *elaborator) qualified(ctx context.Context, e *sexpr, depth int) (*term, error) {
	want, err := el.scope.sort(e.items[2])
	if err != nil {
		return nil, err
	}
	t, err := el.term(ctx, e.items[1], depth+1)
	if err == nil && t.sort != want {
		err = mistake(e.at, "%s is not %v", e.items[1].brief(), want)
	}
	return t, err
}

// application applies the name head to arguments, or to none.
func (el *elaborator) application(ctx context.Context, head *sexpr, args []*term) (*term, error) {
	name := head.text
	if values := el.bound[name]; len(values) > 0 && len(args) == 0 {
		return values[len(values)-1], nil
	}
	if callee := el.scope.symbols[name]; callee != nil {
		return el.call(ctx, head, callee, args)
	}
	if isExtension(name) && el.scope.lacksName() {
		return nil, unsupported(head.at, "%s may be a name whose declaration was not supported", head.brief())
	}
	if s, ok := signatures[name]; ok {
		if err := s.check(head, args); err != nil {
			return nil, err
		}
		return el.operator(head, args)
	}
	if i := slices.IndexFunc(el.named, func(n namedTerm) bool { return n.name.text == name }); i >= 0 && len(args) == 0 {
		return el.named[i].term, nil
	}
	switch {
	case len(args) > 0:
		return nil, unsupported(head.at, "%s is neither defined nor a function of QF_NRA", head.brief())
	case len(name) > 1 && name[0] == '-' && '0' <= name[1] && name[1] <= '9':
		return el.number(head, name)
	}
	return nil, mistake(head.at, "%s is not declared", head.brief())
}

func (el *elaborator) operator(head *sexpr, args []*term) (*term, error) {
	table := el.scope.table
	if pairs := int64(len(args)) * int64(len(args)) / 2; head.text == "distinct" && pairs > int64(el.limits.Terms) {
		return nil, el.tooManyTerms(head)
	}
	if head.text != "^" {
		return table.operate(head.text, args), nil
	}
	exponent := args[1].value
	if exponent == nil || !exponent.IsInt() || exponent.Sign() <= 0 {
		return nil, unsupported(head.at, "the exponent of ^ must be a positive whole number")
	}
	return table.power(args[0], exponent.Num()), nil
}

// call expands a declared or defined symbol.
func (el *elaborator) call(ctx context.Context, head *sexpr, callee *symbol, args []*term) (*term, error) {
	if len(args) != len(callee.parameters) {
		return nil, mistake(head.at, "%s takes %d arguments, and has %d", head.brief(), len(callee.parameters), len(args))
	}
	if len(args) == 0 {
		return callee.body, nil
	}
	for i, parameter := range callee.parameters {
		if args[i].sort != parameter.sort {
			return nil, mistake(head.at, "argument %d of %s must be %v, and is %v", i+1, head.brief(), parameter.sort, args[i].sort)
		}
	}
	if len(el.scope.table.terms) > el.limits.Terms {
		return nil, el.tooManyTerms(head)
	}
	return el.scope.table.substitute(ctx, callee.body, callee.parameters, args)
}

func (el *elaborator) tooManyTerms(head *sexpr) error {
	return unsupported(head.at, "written out, this is larger than the limit of %d terms", el.limits.Terms)
}
