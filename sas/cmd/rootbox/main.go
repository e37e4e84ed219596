// Rootbox finds the real solutions of a system of equations and inequalities,
// with a proof that none is missing.
//
// Usage:
//
//	rootbox solve  [flags] FILE
//	rootbox count  [flags] FILE
//	rootbox decide [flags] FILE
//	rootbox prove  [flags] FILE
//	rootbox check  [flags] FILE CERTIFICATE
//	rootbox smt    [flags] [FILE]
//	rootbox plot   [flags] FILE
//	rootbox print  [flags] FILE
//
// Run "rootbox -h" for the flags, the exit statuses and examples.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/plot"
)

// The exit statuses.
const (
	exitAnswered = iota
	exitFault
	exitBadInput
	exitInfinite
	exitUndecided
	exitRefuted
)

// A console is what the command reads and writes.
type console struct {
	in       io.Reader
	out, err io.Writer
	terminal bool // err is a terminal, so it can show a line of progress
	onScreen bool // out is a terminal

	room     int64     // how many more bytes the process can have, or 0 for no bound
	garbage  int64     // how many of those that it holds at the start are free for its work
	watchdog *watchdog // nil unless the process may be ended from outside the work
}

func main() {
	garbage := paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second Ctrl-C ends the process at once
	c := console{in: os.Stdin, out: os.Stdout, err: os.Stderr, terminal: isTerminal(os.Stderr), onScreen: isTerminal(os.Stdout), room: room()}
	c.watchdog, c.garbage = &watchdog{exit: os.Exit}, garbage
	os.Exit(run(ctx, os.Args[1:], c))
}

// run carries out a command line and returns the exit status.
func run(ctx context.Context, args []string, c console) int {
	o, err := parseArgs(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return c.finish(o, c.print(help))
	case err != nil:
		fmt.Fprintf(c.err, "rootbox: %s\n%s", visible(err.Error()), usageHint)
		return exitBadInput
	case o.version:
		return c.finish(o, c.print("rootbox "+version()+"\n"))
	}
	if o.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.timeout)
		defer cancel()
	}
	o.solver.MaxMemory = cmp.Or(o.solver.MaxMemory, c.room/roomPerLimit)
	ctx, stop := c.limitMemory(ctx, o.solver.MaxMemory)
	defer stop()
	defer c.abortIfStuck(ctx, o)()
	if o.command == "smt" {
		return c.finish(o, blameMemory(ctx, smt(ctx, c, o)))
	}
	system, claim, err := c.read(ctx, o)
	if err == nil {
		o.claim = claim
		err = guard(func() error { return commands[o.command](ctx, c, o, system) })
	} else if o.command == "check" && is[*sas.ParseError](err) && isCertificate(o.file) {
		err = readError{errSwapped}
	} else if o.json && errors.Is(err, ctx.Err()) {
		err = cmp.Or(c.printResult(o, sas.Result{Complete: sas.Incomplete}), err)
	}
	status := c.finish(o, blameMemory(ctx, err))
	for _, note := range notes(system, status) {
		fmt.Fprintln(c.err, "note:", note)
	}
	return status
}

// guard returns a panic in f as a fault. Left alone, it would end the process
// with the exit status of bad input.
func guard(f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &sas.FaultError{Message: fmt.Sprint(r), Stack: string(debug.Stack())}
		}
	}()
	return f()
}

var commands = map[string]func(context.Context, console, options, sas.System) error{
	"solve": solve, "count": count, "plot": draw, "print": rewrite, "decide": decide, "prove": decide, "check": check,
}

// A readError means that the input could not be had.
type readError struct{ error }

// read gives up when ctx ends, since a pipe or a terminal may never deliver.
func (c console) read(ctx context.Context, o options) (sas.System, sas.Formula, error) {
	var (
		system sas.System
		claim  sas.Formula
	)
	done := make(chan error, 1)
	go func() {
		done <- guard(func() error {
			in, name, err := c.open(o.file)
			if err != nil {
				return err
			}
			defer func() { _ = in.Close() }() // nothing was written, so nothing is lost
			reader := sas.Reader{Name: name, Limits: o.limits}
			if o.command == "prove" {
				system, claim, err = reader.ReadClaim(in)
			} else {
				system, err = reader.Read(in)
			}
			if err != nil && !is[*sas.ParseError](err) {
				return readError{err}
			}
			return err
		})
	}()
	select {
	case err := <-done:
		return system, claim, err
	case <-ctx.Done():
		return sas.System{}, nil, ctx.Err()
	}
}

// open returns the input, and its name for messages.
func (c console) open(path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(c.in), "stdin", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, "", readError{err}
	}
	return file, path, nil
}

// A writeError means that the output could not be delivered.
type writeError struct{ error }

func (c console) print(text string) error {
	defer c.watchdog.hold()()
	if _, err := io.WriteString(c.out, text); err != nil {
		return writeError{err}
	}
	return nil
}

// An answer is a sas.Result or a sas.Decision.
type answer interface {
	String() string
	MarshalJSON() ([]byte, error)
}

func (c console) printResult(o options, result answer) error {
	defer c.watchdog.hold()()
	if !o.json {
		return cmp.Or(c.print(result.String()), c.print("\n"))
	}
	text, err := result.MarshalJSON()
	if err != nil {
		return err
	}
	if _, err := c.out.Write(append(text, '\n')); err != nil { // it may be too long to copy
		return writeError{err}
	}
	return nil
}

// answered reports whether a result that comes with err says something.
func answered(err error) bool {
	return err == nil || is[*sas.UndecidedError](err) || errors.Is(err, sas.ErrPositiveDimensional)
}

func solve(ctx context.Context, c console, o options, system sas.System) error {
	solver, stop := c.watch(o.solver)
	result, err := solver.Solve(ctx, system)
	if stop(); !answered(err) {
		return err
	}
	if o.exact {
		var unfinished error
		result, unfinished = improve(ctx, result, sas.Result.Exact)
		err = cmp.Or(err, unfinished)
	}
	failed := c.printResult(o, result)
	if failed == nil && result.Status == sas.PositiveDimensional && !o.json && !o.solver.Real {
		failed = showReal(ctx, c, o, system)
	}
	if failed != nil {
		return failed
	}
	return c.saveCertificate(o, err, func(s sas.Solver) (*certificate.Certificate, error) { return s.Certify(ctx, system, result) })
}

func count(ctx context.Context, c console, o options, system sas.System) error {
	counter, partial := sas.Solver.Count, false
	if o.method == nearSolve {
		counter = sas.Solver.NearSolve
	} else if o.json {
		return solve(ctx, c, o, system)
	} else if o.solver.Guarantee == sas.Incomplete {
		counter = func(solver sas.Solver, ctx context.Context, system sas.System) (int, error) {
			result, err := solver.Solve(ctx, system)
			partial = err == nil && result.Complete == sas.Incomplete
			return len(result.Solutions), err
		}
	}
	solver, stop := c.watch(o.solver)
	n, err := counter(solver, ctx, system)
	stop()
	switch {
	case o.json && answered(err):
		return cmp.Or(c.print(countJSON(system.Vars, n, err)), err)
	case partial || is[*sas.UndecidedError](err):
		return cmp.Or(c.print(fmt.Sprintf("at least %d\n", n)), err)
	case err != nil:
		return err
	}
	return c.print(fmt.Sprintln(n))
}

// countJSON is the JSON of an exact count that comes without boxes. The names
// that a reader accepts need no escapes.
func countJSON(vars []string, n int, err error) string {
	status, complete := sas.Finite, sas.Proven
	if errors.Is(err, sas.ErrPositiveDimensional) {
		status = sas.PositiveDimensional
	} else if err != nil {
		status, complete = sas.Undecided, sas.Incomplete
	}
	names := ""
	if len(vars) > 0 {
		names = `"` + strings.Join(vars, `", "`) + `"`
	}
	return fmt.Sprintf(`{"vars": [%s], "status": "%v", "complete": "%v", "count": %d}`+"\n", names, status, complete, n)
}

// draw plots whatever the solver proves. A system with infinitely many solutions
// is a curve or a region, whose picture is the answer.
func draw(ctx context.Context, c console, o options, system sas.System) error {
	if n := len(system.Vars); n != 1 && n != 2 {
		return &plot.DimensionError{Unknowns: n}
	}
	solving := ctx
	if o.timeout > 0 { // half of the time is kept for the picture
		var cancel context.CancelFunc
		solving, cancel = context.WithTimeout(ctx, o.timeout/2)
		defer cancel()
	}
	solver, stop := c.watch(o.solver)
	result, err := solver.Solve(solving, system)
	if stop(); !answered(err) {
		return err
	}
	if errors.Is(err, sas.ErrPositiveDimensional) {
		err = nil
	}
	drawing := ctx
	if errors.Is(ctx.Err(), context.Canceled) { // what is known is still drawn, if that is quick
		var cancel context.CancelFunc
		drawing, cancel = context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
	}
	svg, failure := plot.SVG(drawing, system, result, o.plot)
	if failure != nil {
		return cmp.Or(ctx.Err(), failure)
	}
	return cmp.Or(c.print(string(svg)), err)
}

func rewrite(_ context.Context, c console, _ options, system sas.System) error {
	var text strings.Builder
	if _, err := system.WriteTo(&text); err != nil {
		return readError{err}
	}
	return c.print(text.String())
}
