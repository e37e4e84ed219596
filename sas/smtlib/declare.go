package smtlib

import (
	"context"
	"slices"
)

func (s *session) elaborator() *elaborator { return &elaborator{scope: s.scope, limits: s.limits} }

// namedSymbols returns the definitions that the annotations made.
func (el *elaborator) namedSymbols() []*symbol {
	symbols := make([]*symbol, len(el.named))
	for i, named := range el.named {
		symbols[i] = &symbol{name: named.name, body: named.term, origin: annotated}
	}
	return symbols
}

// declare carries out declare-const and declare-fun.
func (s *session) declare(_ context.Context, e *sexpr) (string, error) {
	if e.startsWith("declare-fun") {
		switch arguments := e.items[2]; {
		case arguments.kind != listKind:
			return "", mistake(arguments.at, "expected () before the sort")
		case len(arguments.items) > 0:
			return "", unsupported(arguments.at, "QF_NRA has no declared functions with arguments")
		}
	}
	result, err := s.scope.sort(e.items[len(e.items)-1])
	if err != nil {
		return "", err
	}
	return "", s.scope.define(&symbol{name: e.items[1], body: s.scope.table.variable(result), origin: declared})
}

// define carries out define-const and define-fun.
func (s *session) define(ctx context.Context, e *sexpr) (string, error) {
	el, last := s.elaborator(), len(e.items)-1
	definition := &symbol{name: e.items[1], origin: defined}
	var err error
	if e.startsWith("define-fun") {
		if definition.parameters, err = el.parameters(e.items[2]); err != nil {
			return "", err
		}
	}
	result, err := s.scope.sort(e.items[last-1])
	if err != nil {
		return "", err
	}
	if definition.body, err = el.termOfSort(ctx, e.items[last], result); err != nil {
		return "", err
	}
	if len(el.named) > 0 && len(definition.parameters) > 0 {
		return "", unsupported(el.named[0].name.at, "a term cannot be named inside a function with parameters")
	}
	return "", s.scope.define(append(el.namedSymbols(), definition)...)
}

// parameters binds each name in a list of pairs (name sort) to a new variable.
func (el *elaborator) parameters(pairs *sexpr) ([]*term, error) {
	names, err := pairNames(pairs, "parameters such as ((x Real) (b Bool))")
	if err != nil {
		return nil, err
	}
	variables := make([]*term, len(names))
	for i, name := range names {
		s, err := el.scope.sort(pairs.items[i].items[1])
		if err != nil {
			return nil, err
		}
		variables[i] = el.scope.table.variable(s)
		el.bind(name, variables[i])
	}
	return variables, nil
}

func (s *session) defineSort(_ context.Context, e *sexpr) (string, error) {
	name, parameters := e.items[1], e.items[2]
	if _, err := s.scope.sort(name); err == nil || name.kind != symbolKind {
		return "", mistake(name.at, "%s cannot name a new sort", name.brief())
	}
	if parameters.kind != listKind || len(parameters.items) > 0 {
		return "", unsupported(parameters.at, "sorts with parameters are not supported")
	}
	meaning, err := s.scope.sort(e.items[3])
	if err != nil {
		return "", err
	}
	s.scope.sorts[name.text] = meaning
	s.scope.home().sorts = append(s.scope.home().sorts, name.text)
	return "", nil
}

func (s *session) assert(ctx context.Context, e *sexpr) (string, error) {
	el := s.elaborator()
	a := assertion{text: e.items[1]}
	var err error
	if a.term, err = el.termOfSort(ctx, a.text, boolSort); err != nil {
		return "", err
	}
	if err := s.scope.define(el.namedSymbols()...); err != nil {
		return "", err
	}
	if i := slices.IndexFunc(el.named, func(named namedTerm) bool { return named.term == a.term }); i >= 0 {
		a.name = el.named[i].name
	}
	s.scope.top().assertions = append(s.scope.top().assertions, a)
	return "", nil
}
