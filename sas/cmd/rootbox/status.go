package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/plot"
)

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// finish explains err on the standard error and returns its exit status.
func (c console) finish(o options, err error) int {
	if err == nil {
		return exitAnswered
	}
	if errors.Is(err, errRefuted) {
		return exitRefuted
	}
	if refused, ok := errors.AsType[*sas.ParseError](err); ok {
		fmt.Fprintln(c.err, refused)
		for line := range strings.Lines(refused.Excerpt) {
			fmt.Fprintln(c.err, "    "+strings.TrimSuffix(line, "\n"))
		}
		if refused.Limit != "" {
			fmt.Fprintf(c.err, "If that is meant, raise the limit with -limit %s=N.\n", strings.ToLower(refused.Limit))
		}
		return exitBadInput
	}
	status, message := exitFault, visible(err.Error())
	fault, faulty := errors.AsType[*sas.FaultError](err)
	limited, isLimited := errors.AsType[*certificate.LimitError](err)
	switch {
	case faulty:
		message += "\n" + fault.Stack
	case is[writeError](err):
	case is[*sas.NoCertificateError](err):
		status, message = exitUndecided, strings.TrimPrefix(message, "undecided: ")
	case is[*certificate.InvalidError](err):
		status = exitRefuted
	case isLimited:
		status, message = exitUndecided, message+"; "+limitAdvice(limited.Limit)
	case is[readError](err), is[refusedCommands](err), is[*sas.InputError](err), is[*plot.DimensionError](err), is[*plot.ViewError](err):
		status = exitBadInput
	case errors.Is(err, sas.ErrPositiveDimensional) && o.solver.Real:
		status, message = exitInfinite, "there are infinitely many real solutions"
	case errors.Is(err, sas.ErrPositiveDimensional):
		status, message = exitInfinite, "the equations do not have finitely many complex solutions; to ask about the real ones only, use -real, decide or prove"
	case is[*sas.MemoryError](err):
		status, message = exitUndecided, "undecided: "+strings.TrimPrefix(message, "undecided: ")+" (-memory)"
	case errors.Is(err, context.DeadlineExceeded):
		status, message = exitUndecided, fmt.Sprintf("undecided: out of time (-timeout %v)", o.timeout)
	case errors.Is(err, context.Canceled):
		status, message = exitUndecided, "undecided: interrupted"
	case is[*sas.UndecidedError](err), errors.Is(err, errUnknown):
		status = exitUndecided
	}
	if cause, isUndecided := strings.CutPrefix(message, "undecided: "); isUndecided && is[uncertified](err) {
		message = "no certificate: " + cause
	}
	fmt.Fprintln(c.err, "rootbox:", message)
	return status
}
