package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/rootbox/rootbox/sas"
)

const (
	progressDelay  = 500 * time.Millisecond // shorter work shows no progress
	progressPeriod = 200 * time.Millisecond
	progressWidth  = 79 // a longer line may wrap, and could not be erased
)

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0 && os.Getenv("TERM") != "dumb"
}

// A progressLine is one line that is written over as the work goes on.
type progressLine struct {
	out   io.Writer
	start time.Time

	mu      sync.Mutex
	latest  sas.Progress
	timer   *time.Timer
	shown   int // the length of the line on the screen
	stopped bool
}

// watch returns a solver that shows its progress if there is a terminal, and a
// function that erases the line.
func (c console) watch(solver sas.Solver) (sas.Solver, func()) {
	if !c.terminal {
		return solver, func() {}
	}
	line := &progressLine{out: c.err, start: time.Now(), latest: sas.Progress{Stage: "solving"}}
	line.mu.Lock()
	defer line.mu.Unlock()
	line.timer = time.AfterFunc(progressDelay, line.tick)
	solver.Progress = func(p sas.Progress) {
		line.mu.Lock()
		defer line.mu.Unlock()
		line.latest = p
		if solver.Guarantee == sas.Incomplete { // there is no flag to suggest
			line.latest.Proving, line.latest.Certified = false, 0
		}
	}
	return solver, line.stop
}

func (l *progressLine) tick() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.stopped {
		text := describe(l.latest, time.Since(l.start))
		fmt.Fprintf(l.out, "\r%-*s", l.shown, text)
		l.shown = utf8.RuneCountInString(text)
		l.timer.Reset(progressPeriod)
	}
}

func (l *progressLine) stop() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.stopped = true
	l.timer.Stop()
	if l.shown > 0 {
		fmt.Fprintf(l.out, "\r%*s\r", l.shown, "")
	}
}

func describe(p sas.Progress, elapsed time.Duration) string {
	stage, advice := p.Stage, ""
	switch {
	case p.Proving && p.Certified > 0:
		advice = fmt.Sprintf("%d solutions certified; -guarantee none or probable skips the proof", p.Certified)
	case p.Proving:
		advice = "only the proof of completeness is left; -guarantee probable skips it"
	case p.Certified > 0:
		advice = fmt.Sprintf("%d solutions certified; -guarantee none skips the proof", p.Certified)
	}
	switch {
	case advice != "" && p.Total > 0:
		stage = fmt.Sprintf("%d%% %s", 100*int64(p.Done)/int64(p.Total), advice)
	case advice != "":
		stage = advice
	case p.Total > 0:
		stage += fmt.Sprintf(": %d of %d", p.Done, p.Total)
	case p.Done > 0:
		stage += fmt.Sprintf(": %d", p.Done)
	}
	return fmt.Sprintf("%.*s", progressWidth, fmt.Sprintf("%ds %s", int(elapsed.Seconds()), stage))
}
