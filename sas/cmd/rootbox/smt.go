package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rootbox/rootbox/sas/smtlib"
)

// A refusedCommands error counts the commands of a script that got an error.
type refusedCommands int

func (n refusedCommands) Error() string {
	if n == 1 {
		return "a command of the script was refused"
	}
	return fmt.Sprintf("%d commands of the script were refused", int(n))
}

// errUnknown means that a script got the response unknown.
var errUnknown = errors.New("undecided: a check gave unknown; (get-info :reason-unknown) says why")

// smt runs a script of SMT-LIB.
func smt(ctx context.Context, c console, o options) error {
	in, _, err := c.open(o.file)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }() // nothing was written, so nothing is lost
	interpreter := smtlib.Interpreter{Limits: o.limits, Workers: o.solver.Workers, MaxMemory: o.solver.MaxMemory}
	summary, err := interpreter.Run(ctx, patientReader{ctx, in}, responseWriter{c})
	switch {
	case err != nil:
		return err
	case summary.Errors > 0:
		return refusedCommands(summary.Errors)
	case summary.Unknown > 0:
		return errUnknown
	}
	return nil
}

// A patientReader waits for input until ctx ends, since a pipe or a terminal may
// never deliver.
type patientReader struct {
	ctx context.Context
	in  io.Reader
}

func (r patientReader) Read(p []byte) (int, error) {
	var n int
	own, done := make([]byte, len(p)), make(chan error, 1) // p may be in other use by the time that input comes
	go func() {
		var err error
		n, err = r.in.Read(own)
		done <- err
	}()
	select {
	case err := <-done:
		if err != nil && !errors.Is(err, io.EOF) {
			err = readError{err}
		}
		return copy(p, own[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// A responseWriter prints to the console, and marks its failures as such. SMT-LIB has no
// escapes, so a tool gets a script's names as they are. A terminal does not.
type responseWriter struct{ console console }

func (w responseWriter) Write(p []byte) (int, error) {
	text := string(p)
	if w.console.onScreen {
		lines := strings.Split(text, "\n")
		for i, line := range lines {
			lines[i] = visible(line)
		}
		text = strings.Join(lines, "\n")
	}
	if err := w.console.print(text); err != nil {
		return 0, err
	}
	return len(p), nil
}
