package families

import (
	"fmt"
	"math/rand/v2"
)

// Random returns a small system of one of the kinds that break solvers: sparse,
// degenerate, clustered, badly scaled or overdetermined. It has at most one
// inequality, which often vanishes at a zero of the equations.
func Random(seed uint64) string {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.n = 1 + g.IntN(3)
	if g.IntN(3) == 0 {
		g.n = 2
	}
	for i := range g.n {
		g.vars = append(g.vars, x(i+1))
	}
	kind := g.IntN(7)
	if kind == 0 { // badly scaled
		for i, v := range g.vars {
			g.vars[i] = fmt.Sprintf("(1e%d*%s)", g.IntN(41)-20, v)
		}
	}
	factors, equations := make([]string, g.n), make([]string, g.n)
	for i := range equations {
		factors[i] = g.sparse(i, 1+g.IntN(2))
		equations[i] = g.equation(kind, i, factors)
	}
	if g.n > 1 && g.IntN(2) == 0 { // hides the structure and keeps the ideal
		equations[0] += " + " + g.sparse(0, g.IntN(2)) + "*(" + equations[1] + ")"
	}
	text := system(g.n, func(i int) string { return equations[i-1] })
	if kind == 1 { // overdetermined
		text += factors[0] + "*" + g.sparse(0, 1) + " = 0\n"
	}
	if relation := g.IntN(4); relation < 3 {
		left := []string{factors[g.IntN(g.n)], g.vars[g.IntN(g.n)], g.sparse(0, 2)}[g.IntN(3)]
		text += fmt.Sprintln(left, []string{">", ">=", "!="}[relation], []string{"0", "0", "0", "1e-30"}[g.IntN(4)])
	}
	return text
}

type generator struct {
	*rand.Rand
	n    int
	vars []string
}

func (g generator) equation(kind, i int, factors []string) string {
	f := factors[i]
	switch {
	case i > 0 && g.IntN(2) == 0 || kind == 0 || kind == 2:
		return g.sparse(i, 2+g.IntN(4-g.n+1))
	case kind == 3: // multiple
		return f + "^2 + " + factors[0] + "*" + g.sparse(i, 1) + "*" + fmt.Sprint(min(i, 1))
	case kind == 4: // a tight pair, real or not
		return fmt.Sprintf("%s^2 + %de-%d", f, g.IntN(5)-3, 4+g.IntN(50))
	case kind == 5: // a common factor, or a zero coordinate
		return []string{factors[0], g.vars[i]}[g.IntN(2)] + "*" + g.sparse(i, 1+g.IntN(2))
	}
	return f + "*" + g.sparse(i, 1)
}

// sparse returns a few terms up to a degree, the first with the i-th unknown.
func (g generator) sparse(i, degree int) string {
	return "(" + list(0, 1+g.IntN(3), " + ", func(k int) string {
		term, d := fmt.Sprint((1+g.IntN(4))*(2*g.IntN(2)-1)), g.IntN(degree+1)
		if k == 0 && degree > 0 {
			term, d = term+"*"+g.vars[i], degree-1
		}
		for range d {
			term += "*" + g.vars[g.IntN(g.n)]
		}
		return term
	}) + ")"
}
