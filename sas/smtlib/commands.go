package smtlib

import (
	"context"
	"errors"
	"slices"
	"strconv"
)

// An effect is what a command does to the assertion stack.
type effect uint8

const (
	keeps    effect = iota
	pushes          // or pops
	declares        // or defines
	asserts
)

// A command is one of the standard's. Its run returns the response, or "" for success.
type command struct {
	form        string // of the arguments, for messages
	least, most int    // arguments
	effect      effect
	run         func(s *session, ctx context.Context, e *sexpr) (string, error)
}

var commands = map[string]command{
	"set-logic":  {"QF_NRA", 1, 1, keeps, (*session).setLogic},
	"set-info":   {":keyword value", 1, 2, keeps, (*session).setInfo},
	"get-info":   {":keyword", 1, 1, keeps, (*session).getInfo},
	"set-option": {":keyword value", 1, 2, keeps, (*session).setOption},
	"get-option": {":keyword", 1, 1, keeps, (*session).getOption},
	"echo":       {`"text"`, 1, 1, keeps, (*session).echo},
	"exit":       {"", 0, 0, keeps, (*session).exit},
	"reset":      {"", 0, 0, keeps, (*session).reset},

	"push":             {"levels", 0, 1, pushes, (*session).push},
	"pop":              {"levels", 0, 1, pushes, (*session).pop},
	"reset-assertions": {"", 0, 0, pushes, (*session).resetAssertions},

	"declare-const":     {"name sort", 2, 2, declares, (*session).declare},
	"declare-fun":       {"name () sort", 3, 3, declares, (*session).declare},
	"define-const":      {"name sort term", 3, 3, declares, (*session).define},
	"define-fun":        {"name ((name sort) ...) sort term", 4, 4, declares, (*session).define},
	"define-sort":       {"name () sort", 3, 3, declares, (*session).defineSort},
	"declare-sort":      {"", 0, many, declares, (*session).outsideLogic},
	"declare-datatype":  {"", 0, many, declares, (*session).outsideLogic},
	"declare-datatypes": {"", 0, many, declares, (*session).outsideLogic},
	"define-fun-rec":    {"", 0, many, declares, (*session).outsideLogic},
	"define-funs-rec":   {"", 0, many, declares, (*session).outsideLogic},
	"assert":            {"term", 1, 1, asserts, (*session).assert},

	"check-sat":             {"", 0, 0, keeps, (*session).checkSat},
	"check-sat-assuming":    {"(term ...)", 1, 1, keeps, (*session).checkSat},
	"get-assertions":        {"", 0, 0, keeps, (*session).getAssertions},
	"get-model":             {"", 0, 0, keeps, (*session).getModel},
	"get-value":             {"(term ...)", 1, 1, keeps, (*session).getValue},
	"get-assignment":        {"", 0, 0, keeps, (*session).getAssignment},
	"get-unsat-core":        {"", 0, 0, keeps, (*session).getUnsatCore},
	"get-unsat-assumptions": {"", 0, 0, keeps, (*session).getUnsatAssumptions},
	"get-proof":             {"", 0, 0, keeps, (*session).getProof},
}

// execute carries out one command.
func (s *session) execute(ctx context.Context, e *sexpr) (string, error) {
	if len(e.items) == 0 || e.items[0].kind != symbolKind {
		return "", mistake(e.at, "%s is not a command, which looks like (check-sat)", e.brief())
	}
	name := e.items[0]
	c, ok := commands[name.text]
	if !ok {
		return "", mistake(name.at, "there is no command %s", name.brief())
	}
	if n := len(e.items) - 1; n < c.least || n > c.most {
		if c.form == "" {
			return "", mistake(e.at, "%s takes no arguments", name.text)
		}
		return "", mistake(e.at, "expected %s", list(name.text, c.form))
	}
	response, err := c.run(s, ctx, e)
	if refused, ok := errors.AsType[*refusal](err); ok {
		s.noteLoss(c.effect, refused)
	}
	if err == nil && c.effect != keeps {
		s.last = nil
	}
	return response, err
}

// noteLoss records that a script which may be valid has lost an assertion. What is
// left of it may then be satisfiable though the script is not.
func (s *session) noteLoss(e effect, refused *refusal) {
	switch {
	case e == declares && refused.beyondUs:
		s.scope.home().lacksName = true
	case e == asserts && (refused.beyondUs || s.scope.lacksName()):
		s.scope.top().lacksAssertion = true
	}
}

func (s *session) setLogic(_ context.Context, e *sexpr) (string, error) {
	logic := e.items[1]
	switch {
	case s.hasLogic:
		return "", mistake(e.at, "the logic is set already")
	case !slices.Contains([]string{"QF_NRA", "QF_LRA", "QF_RDL", "ALL"}, logic.text):
		return "", unsupported(logic.at, "the logic %s is not supported: use QF_NRA", logic.brief())
	}
	s.hasLogic = true
	return "", nil
}

func (s *session) outsideLogic(_ context.Context, e *sexpr) (string, error) {
	return "", unsupported(e.at, "%s is not supported in QF_NRA", e.items[0].text)
}

func (s *session) getProof(context.Context, *sexpr) (string, error) { return responseUnsupported, nil }

func (s *session) echo(_ context.Context, e *sexpr) (string, error) {
	if e.items[1].kind != stringKind {
		return "", mistake(e.items[1].at, "echo takes a string")
	}
	return e.items[1].String(), nil
}

func (s *session) exit(context.Context, *sexpr) (string, error) {
	s.exited = true
	return "", nil
}

// reset still answers a tool that waits for success, though it turns the option off.
func (s *session) reset(context.Context, *sexpr) (response string, err error) {
	if s.options.printSuccess {
		response = "success"
	}
	s.state = newState()
	return response, nil
}

func (s *session) resetAssertions(context.Context, *sexpr) (string, error) {
	s.scope = s.scope.withoutAssertions()
	return "", nil
}

// levelCount returns the argument of push or pop.
func levelCount(e *sexpr) (int, error) {
	if len(e.items) == 1 {
		return 1, nil
	}
	n, err := strconv.ParseInt(e.items[1].text, 10, 32)
	if err != nil || e.items[1].kind != numberKind {
		return 0, mistake(e.items[1].at, "%s is not a number of levels", e.items[1].brief())
	}
	return int(n), nil
}

func (s *session) push(_ context.Context, e *sexpr) (string, error) {
	n, err := levelCount(e)
	if err == nil {
		s.scope.push(n)
	}
	return "", err
}

func (s *session) pop(_ context.Context, e *sexpr) (string, error) {
	n, err := levelCount(e)
	if err != nil {
		return "", err
	}
	if open := s.scope.depth(); int64(n) > open {
		return "", mistake(e.at, "cannot pop %d levels, since %d are pushed", n, open)
	}
	s.scope.pop(n)
	return "", nil
}

func (s *session) getAssertions(context.Context, *sexpr) (string, error) {
	var texts []string
	for _, a := range s.scope.assertions() {
		texts = append(texts, a.text.String())
	}
	return list(texts...), nil
}
