package main

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// Notes are for systems that a person has typed. Larger ones get none, so that an
// answer is never kept waiting.
const (
	mostNotedConstraints = 100
	mostNotedNodes       = 5000
)

// A review looks in a system for what may not mean what its author thinks.
type review struct {
	vars                   []string
	equations, constraints []expr.Expr
	nodes                  []expr.Expr // of the constraints, each after its arguments
}

// notes returns remarks on a system that has ended with the given exit status.
func notes(system sas.System, status int) []string {
	constraints := system.Constraints
	if len(system.Cells)+len(system.Formulas) > 0 || len(constraints) > mostNotedConstraints || len(system.Vars) > mostNotedConstraints {
		return nil
	}
	r := review{vars: system.Vars}
	for _, c := range constraints {
		r.constraints = append(r.constraints, c.Expr())
		if c.Relation() == sas.Equal {
			r.equations = append(r.equations, c.Expr())
		}
	}
	for e := range expr.Nodes(r.constraints...) {
		r.nodes = append(r.nodes, e)
		if len(r.nodes) > mostNotedNodes {
			return nil
		}
	}
	tooFew := (status == exitInfinite || status == exitUndecided) && 0 < len(r.equations) && len(r.equations) < len(r.vars)
	all := []string{r.eulerNote(tooFew), r.oddRootNote()}
	if tooFew {
		all = append(all, r.countNote(), r.misnomerNote())
	}
	if status == exitUndecided && len(r.equations) > 0 {
		all = append(all, r.periodNote())
	}
	return slices.DeleteFunc(all, func(note string) bool { return note == "" })
}

func (r *review) eulerNote(tooFewEquations bool) string {
	for _, name := range []string{"e", "E", "ℯ"} {
		raised := slices.ContainsFunc(r.nodes, func(e expr.Expr) bool {
			return e.Op() == expr.OpPow && e.Args()[0].Name() == name && e.Args()[1].Op() != expr.OpConst
		})
		if raised || tooFewEquations && name != "E" && slices.Contains(r.vars, name) {
			return fmt.Sprintf("%s is an unknown here; for Euler's number, write exp(x) in place of %[1]s^x, and exp(1) in place of %[1]s", name)
		}
	}
	return ""
}

// oddRootNote leaves out the denominators of decimals such as 1.4, and a base that
// is said not to be negative.
func (r *review) oddRootNote() string {
	for _, e := range r.nodes {
		if e.Op() != expr.OpPow || e.Args()[1].Op() != expr.OpConst {
			continue
		}
		base, exponent := e.Args()[0], e.Args()[1].Value()
		order := exponent.Denom()
		isOdd := order.BitLen() <= 4 && order.Bit(0) == 1 && order.Int64() > 1 && (order.Int64() != 5 || exponent.Cmp(big.NewRat(1, 5)) == 0)
		if !isOdd || len(expr.Vars(base)) == 0 || slices.Contains(r.constraints, base) {
			continue
		}
		root := fmt.Sprintf("the real root is sign(a)*abs(a)^(1/%v), and cbrt(a) is the real cube root", order)
		if order.Int64() == 3 {
			root = "cbrt(a) is the real cube root"
		}
		return fmt.Sprintf("a^(%s) is defined only where a is not negative; %s", exponent.RatString(), root)
	}
	return ""
}

func (r *review) countNote() string {
	equations := fmt.Sprintf("there are %d equations", len(r.equations))
	if len(r.equations) == 1 {
		equations = "there is 1 equation"
	}
	return fmt.Sprintf("%s in %d unknowns: %s", equations, len(r.vars), strings.Join(r.vars, ", "))
}

var (
	equationName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^(eq|eqn|equation|expr|f|res)_?[0-9]*$`) })
	callName     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(sqrt|exp|log|ln|sin|cos|tan)\[`) })
)

// misnomerNote speaks of the first unknown that may have been meant as something else.
func (r *review) misnomerNote() string {
	for _, name := range r.vars {
		switch {
		case equationName().MatchString(name):
			return fmt.Sprintf("\"%s = a\" is an equation in the unknown %[1]s; to say that a is zero, write \"a = 0\"", name)
		case name == "i" || name == "I":
			return name + " is an unknown here; complex coefficients are not supported, so split each equation into its real and imaginary parts"
		case callName().MatchString(name):
			return name + " is an unknown here; a function takes round brackets"
		}
	}
	return ""
}

// periodNote names every unknown in which the whole system is periodic.
func (r *review) periodNote() string {
	var names, ranges []string
	for _, name := range r.vars {
		if period := r.period(name); period != "" {
			names, ranges = append(names, name), append(ranges, fmt.Sprintf("0 <= %s < %s", name, period))
		}
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf("the system is periodic in %s, so each solution repeats without end; it needs a range, such as one period: %s",
		strings.Join(names, ", "), strings.Join(ranges, ", "))
}
