package smtlib

import "fmt"

// A position is a place in the script. Both numbers count from 1.
type position struct{ line, column int }

// A refusal is the reason why a command was not carried out. The interpreter
// prints it and goes on.
type refusal struct {
	at      position
	message string
	// beyondUs tells that the script may well be valid SMT-LIB: it uses another
	// theory, or passes a limit.
	beyondUs bool
}

func (r *refusal) Error() string {
	return fmt.Sprintf("line %d column %d: %s", r.at.line, r.at.column, r.message)
}

// mistake refuses what the standard forbids.
func mistake(at position, format string, args ...any) error {
	return &refusal{at: at, message: fmt.Sprintf(format, args...)}
}

// unsupported refuses what lies outside QF_NRA or beyond a limit.
func unsupported(at position, format string, args ...any) error {
	return &refusal{at: at, message: fmt.Sprintf(format, args...), beyondUs: true}
}
