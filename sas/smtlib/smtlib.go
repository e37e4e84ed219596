// Package smtlib runs scripts of SMT-LIB 2.6 in the logic QF_NRA: formulas without
// quantifiers over polynomials in real constants.
//
// Each command is answered before the next is read, so a tool can drive an
// [Interpreter] over a pipe. The answers sat and unsat are proved: no tolerance
// decides either, and each model is checked exactly against the assertions.
//
// Division is total, as the standard has it: (/ t 0) is some function of t. That
// differs from package sas, where a divisor is not zero.
package smtlib

import (
	"context"
	"errors"
	"io"

	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas"
)

// An Interpreter holds the choices for running scripts. Its zero value is the default.
type Interpreter struct {
	// Limits bound each command. Depth has the default 25,000 here, and the body
	// of a let does not add to it.
	Limits sas.Limits
	// Workers is how many goroutines may be busy. Zero means GOMAXPROCS. The
	// responses do not depend on it.
	Workers int
	// MaxMemory, if positive, is how many bytes the large structures of one check
	// may take before the response is unknown. See [sas.Solver].
	MaxMemory int64
}

// A Summary counts the responses that fall short of an answer.
type Summary struct {
	Errors  int // commands that were refused
	Unknown int // checks that were not decided
}

// defaultDepth is the most that the limit can be. Tools nest terms far more deeply
// than people do.
const defaultDepth = 25_000

// Run carries out the commands of in, up to its end or to (exit), and writes each
// response to out with one call of Write.
//
// A command that is refused gets the response (error "..."), changes nothing, and
// does not end the run. The error is that of in, of out or of ctx, or a
// [*sas.FaultError]. When ctx ends, a check under way is answered with unknown; a
// call of in.Read is not interrupted.
func (i Interpreter) Run(ctx context.Context, in io.Reader, out io.Writer) (Summary, error) {
	if i.Limits.Depth <= 0 {
		i.Limits.Depth = defaultDepth
	}
	s := &session{Interpreter: i, limits: syntax.Limits(i.Limits).Filled(), out: out, state: newState()}
	err := work.Guard(func() error { return s.run(ctx, in) })
	return s.summary, err
}

// A session is one run.
type session struct {
	Interpreter
	state
	limits  syntax.Limits
	out     io.Writer
	summary Summary
	exited  bool
}

// A state is what (reset) forgets.
type state struct {
	scope    *scope
	options  options
	hasLogic bool
	last     *outcome // of the last check, unless the assertions have changed since
}

func newState() state { return state{scope: newScope()} }

func (s *session) run(ctx context.Context, in io.Reader) error {
	commands, err := newReader(heedfulReader{ctx, in}, s.limits.Bytes)
	if err != nil {
		return s.respond("", err)
	}
	for !s.exited && ctx.Err() == nil {
		command, err := commands.next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, errTooLong):
			return s.respond("", unsupported(commands.at, "%v, which is %d", err, s.limits.Bytes))
		}
		var response string
		if err == nil {
			response, err = s.execute(ctx, command)
		}
		if err := s.respond(response, err); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// respond writes a command's response or its refusal. It returns any other error.
func (s *session) respond(response string, err error) error {
	refused, isRefusal := errors.AsType[*refusal](err)
	switch {
	case isRefusal:
		s.summary.Errors++
		response = list("error", quoteString(refused.Error()))
	case err != nil:
		return err
	case response == "" && s.options.printSuccess:
		response = "success"
	case response == "":
		return nil
	}
	_, err = io.WriteString(s.out, response+"\n")
	return err
}
