package pasted

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// A span is the numbers between two ends.
type span struct {
	lo, hi               *term
	openBelow, openAbove bool
}

func isInfinity(name string) bool {
	return slices.Contains([]string{"oo", "inf", "infinity"}, strings.ToLower(name))
}

// isInfinite reports whether t is infinity, with the sign that negative says.
func (t *term) isInfinite(negative bool) bool {
	if negative {
		return len(t.operands) == 1 && t.parts[0] == "(-" && t.operands[0].isInfinite(false)
	}
	return t.unknown != nil && !t.unknown.declared && isInfinity(t.unknown.name)
}

// roughValue returns the value of a short term in numbers and pi, or else NaN.
func (t *term) roughValue() float64 {
	const deepest = 4
	var evaluate func(t *term, depth int) float64
	evaluate = func(t *term, depth int) float64 {
		if t.variable || depth > deepest || len(t.operands) > deepest {
			return math.NaN()
		}
		if len(t.operands) == 0 {
			return roughNumber(t.parts[0])
		}
		x := evaluate(t.operands[0], depth+1)
		if t.parts[0] == "(-" {
			return -x
		}
		for i, operand := range t.operands[1:] {
			y := evaluate(operand, depth+1)
			result, known := map[string]float64{"*": x * y, "/": x / y}[t.parts[i+1]]
			if !known {
				return math.NaN()
			}
			x = result
		}
		if len(t.operands) == 1 || t.parts[0] != "(" {
			return math.NaN()
		}
		return x
	}
	return evaluate(t, 0)
}

func roughNumber(spelling string) float64 {
	if spelling == "π" {
		return math.Pi
	}
	x, err := strconv.ParseFloat(strings.Replace(strings.Trim(spelling, "()"), "*10^", "e", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// bounds returns the formulas that put x into s.
func (s span) bounds(x *term) list {
	relation := map[bool]string{false: "<=", true: "<"}
	bounds := list{}
	if !s.lo.isInfinite(true) {
		bounds = append(bounds, relate(s.lo, relation[s.openBelow], x))
	}
	if !s.hi.isInfinite(false) {
		bounds = append(bounds, relate(x, relation[s.openAbove], s.hi))
	}
	return bounds
}

// between returns the span with the given ends, which a bracket may have in either
// order. Those that are not plainly in order are left to min and max.
func between(a, b *term) span {
	x, y := a.roughValue(), b.roughValue()
	switch {
	case x <= y, a.isInfinite(true), b.isInfinite(false):
		return span{lo: a, hi: b}
	case y < x:
		return span{lo: b, hi: a}
	}
	return span{lo: compose(a.pos, "min(_, _)", a, b), hi: compose(b.pos, "max(_, _)", a, b)}
}
