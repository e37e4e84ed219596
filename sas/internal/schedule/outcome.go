package schedule

import (
	"errors"

	"github.com/rootbox/rootbox/sas/internal/failure"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/presolve"
	"github.com/rootbox/rootbox/sas/internal/signs"
	"github.com/rootbox/rootbox/triangular"
)

// An outcome is what one entrant returned.
type outcome struct {
	found methods.Findings
	err   error
}

// A merit says how good an outcome is.
type merit int

const (
	absent   merit = iota // the method did not run, or does not apply
	partial               // solutions may be missing anywhere
	enclosed              // every solution is among the points or in an unresolved box
	infinite              // there are infinitely many complex solutions
	decided               // the points are the solutions
	fatal                 // a fault or bad input, which must not be hidden
)

func (o *outcome) merit() merit {
	switch {
	case o == nil || errors.Is(o.err, presolve.ErrNoRule):
		return absent
	case failure.IsFatal(o.err):
		return fatal
	case o.err == nil && len(o.found.Unresolved) == 0:
		return decided
	case errors.Is(o.err, triangular.ErrPositiveDimensional):
		return infinite
	case o.err == nil || errors.Is(o.err, signs.ErrUndecided):
		return enclosed
	}
	return partial
}

// better reports whether o says more than other.
func (o *outcome) better(other *outcome) bool {
	if o.merit() != other.merit() || o.merit() == absent {
		return o.merit() > other.merit()
	}
	if len(o.found.Points) != len(other.found.Points) {
		return len(o.found.Points) > len(other.found.Points)
	}
	if o.merit() == enclosed {
		return len(o.found.Unresolved) == 0 && len(other.found.Unresolved) > 0
	}
	return len(o.found.Unresolved) > 0 && len(other.found.Unresolved) == 0 // it says where to look
}

// An ending says which outcomes of an entrant end the race. A fault and a list of all the
// solutions always do.
type ending int

const (
	onAnswer     ending = iota // so does "infinitely many"
	onPoints                   // nothing else does
	onBoxes                    // as onAnswer; and unresolved boxes, after a long wait
	onExhaustion               // as onAnswer; and a search that has found what it can, after a short wait
)

const (
	// longWait is how long the others may go on after an answer that they are not
	// likely to better.
	longWait = 1 << 31
	// shortWait is how long they may go on after a search that needs no proof.
	shortWait = 1 << 30
)

// judge reports whether an outcome ends the race, and after how much more work.
func (e ending) judge(o *outcome) (wait int64, ends bool) {
	switch {
	case e == onExhaustion && o.found.Exhausted:
		return shortWait, true
	case e == onBoxes && o.merit() == enclosed:
		return longWait, true
	case e == onPoints:
		return 0, o.merit() >= decided
	}
	return 0, o.merit() >= infinite
}

// choose returns the outcome of the winner or, if that is nil, the best of all. What a
// loser returns once it is stopped depends on timing, but for its count of complex
// solutions, which grows only by work that is paid for.
func choose(winner *outcome, outcomes []*outcome) *outcome {
	best, certified := winner, 0
	emptyHanded := winner != nil && winner.found.Exhausted && winner.found.Complex == 0 && len(winner.found.Points) == 0
	for _, o := range outcomes {
		if o == nil {
			continue
		}
		certified = max(certified, o.found.Complex)
		if (winner == nil || emptyHanded && o.merit() == infinite) && o.better(best) {
			best = o
		}
	}
	if best != nil {
		best.found.Complex = certified
	}
	return best
}
