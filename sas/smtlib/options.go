package smtlib

import (
	"context"
	"runtime/debug"
	"strconv"
)

// responseUnsupported is the standard's response to an option or request that a
// solver lacks. It is not an error.
const responseUnsupported = "unsupported"

// options are what set-option sets. Models, cores and the like are always to be
// had, so their options are only remembered.
type options struct {
	printSuccess                    bool
	models, assignments, assertions bool
	unsatCores, unsatAssumptions    bool
	incremental                     bool
	milliseconds, resourceLimit     int64 // for each check; 0 means no limit
	randomSeed, verbosity           int64 // without effect
}

// option returns where the value of an option is kept: one result is set, or
// neither if there is no such option.
func (s *session) option(keyword string) (*bool, *int64) {
	o := &s.options
	flags := map[string]*bool{
		":print-success": &o.printSuccess, ":global-declarations": &s.scope.global, ":incremental": &o.incremental,
		":produce-models": &o.models, ":produce-assignments": &o.assignments,
		":produce-assertions": &o.assertions, ":interactive-mode": &o.assertions,
		":produce-unsat-cores": &o.unsatCores, ":produce-unsat-assumptions": &o.unsatAssumptions,
	}
	numbers := map[string]*int64{
		":timeout": &o.milliseconds, ":reproducible-resource-limit": &o.resourceLimit,
		":random-seed": &o.randomSeed, ":verbosity": &o.verbosity,
	}
	return flags[keyword], numbers[keyword]
}

// keywordOf returns the first argument of a command, which must be a keyword.
func keywordOf(e *sexpr) (string, error) {
	if first := e.items[1]; first.kind != keywordKind {
		return "", mistake(first.at, "%s is not a keyword, which starts with a colon", first.brief())
	}
	return e.items[1].text, nil
}

func (s *session) setOption(_ context.Context, e *sexpr) (string, error) {
	keyword, err := keywordOf(e)
	if err != nil {
		return "", err
	}
	value := e.items[len(e.items)-1]
	flag, number := s.option(keyword)
	switch {
	case flag == &s.scope.global && (len(s.scope.levels) > 1 || len(s.scope.symbols) > 0):
		return "", mistake(e.at, "%s must be set before any declaration or push", keyword)
	case flag != nil && !value.is("true") && !value.is("false"):
		return "", mistake(value.at, "%s takes true or false", keyword)
	case flag != nil:
		*flag = value.is("true")
	case number != nil:
		n, err := strconv.ParseInt(value.text, 10, 64)
		if err != nil || value.kind != numberKind {
			return "", mistake(value.at, "%s takes a whole number", keyword)
		}
		*number = n
	case keyword == ":diagnostic-output-channel": // nothing is ever written there
	case keyword == ":regular-output-channel" && value.text == "stdout":
	case keyword == ":produce-proofs" && value.is("false"):
	default:
		return responseUnsupported, nil
	}
	return "", nil
}

func (s *session) getOption(_ context.Context, e *sexpr) (string, error) {
	keyword, err := keywordOf(e)
	flag, number := s.option(keyword)
	switch {
	case flag != nil:
		return strconv.FormatBool(*flag), nil
	case number != nil:
		return strconv.FormatInt(*number, 10), nil
	}
	return responseUnsupported, err
}

// setInfo reads no value, so :status cannot sway an answer.
func (s *session) setInfo(_ context.Context, e *sexpr) (string, error) {
	_, err := keywordOf(e)
	return "", err
}

func (s *session) getInfo(_ context.Context, e *sexpr) (string, error) {
	keyword, err := keywordOf(e)
	if err != nil {
		return "", err
	}
	var value string
	switch keyword {
	case ":name":
		value = quoteString("rootbox")
	case ":authors":
		value = quoteString("the rootbox project")
	case ":version":
		value = quoteString(version())
	case ":error-behavior":
		value = "continued-execution"
	case ":assertion-stack-levels":
		value = strconv.FormatInt(s.scope.depth(), 10)
	case ":reason-unknown":
		last, err := s.after(e, unknown)
		if err != nil {
			return "", err
		}
		value = last.reason
	case ":all-statistics":
		if s.last == nil || s.last.method == "" {
			return list(), nil
		}
		return list(":method", quoteString(s.last.method)), nil
	default:
		return responseUnsupported, nil
	}
	return list(keyword, value), nil
}

// version returns that of this module, in whichever program links it.
func version() string {
	const module = "github.com/rootbox/rootbox"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == module && m.Version != "" {
				return m.Version
			}
		}
	}
	return "(devel)"
}
