// Package formulatest makes seeded random formulas in one to four unknowns, of the
// kinds on which decision procedures go wrong.
package formulatest

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// A Truth is what the construction of a formula shows.
type Truth int

// The truths.
const (
	Unknown Truth = iota
	Satisfiable
	Empty
)

// A Case is a formula in two forms.
type Case struct {
	Kind    string
	Truth   Truth
	Formula formula.Formula // has one more unknown for each quotient
	Script  string          // declarations and one assertion, in SMT-LIB
}

// New returns the case for a seed. Of every three seeds, one has each Truth.
func New(seed uint64) Case {
	g := newGenerator(seed)
	kinds := []struct {
		name string
		poly func() poly.Poly
	}{{"plain", g.plain}, {"nullified", g.nullified}, {"tangent", g.tangent}, {"thin", g.thin}, {"quotient", g.vanishing}}
	kind := kinds[seed/3%uint64(len(kinds))]
	g.truth, g.special = Truth(seed%3), kind.poly
	var parts []claim
	switch {
	case kind.name == "quotient" && g.IntN(2) == 0:
		parts = append(parts, g.twoQuotients())
	case kind.name == "quotient" && g.truth == Empty:
		parts = append(g.contradiction(), g.oneQuotient())
	case kind.name == "quotient":
		parts = append(parts, g.oneQuotient())
	case g.truth == Empty:
		parts = g.contradiction()
	}
	for len(parts) < 2 || len(parts) < 5 && g.IntN(3) > 0 {
		parts = append(parts, g.clause())
	}
	g.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	whole := g.join("and", parts...)
	var script strings.Builder
	for _, name := range g.ring.Vars() {
		fmt.Fprintf(&script, "(declare-const %s Real)", name)
	}
	fmt.Fprintf(&script, "(assert %s)", whole.text)
	return Case{kind.name, g.truth, formula.Formula{Graph: g.graph, Root: whole.ref}, script.String()}
}

// A claim is a formula, its text, and whether it holds at the planted point.
type claim struct {
	ref   formula.Ref
	text  string
	holds bool
}

func (c claim) not() claim { return claim{c.ref.Not(), "(not " + c.text + ")", !c.holds} }

func (g *generator) join(connective string, parts ...claim) claim {
	refs, text, count := make([]formula.Ref, len(parts)), "("+connective, 0
	for i, part := range parts {
		refs[i], text = part.ref, text+" "+part.text
		if part.holds {
			count++
		}
	}
	switch connective {
	case "and":
		return claim{g.graph.And(refs...), text + ")", count == len(parts)}
	case "or":
		return claim{g.graph.Or(refs...), text + ")", count > 0}
	}
	return claim{g.graph.Iff(refs[0], refs[1]).Not(), text + ")", count == 1}
}

func (g *generator) compare(p poly.Poly, relation formula.Relation) claim {
	return claim{g.graph.Compare(p, relation), comparison(text(p), relation), relation.Holds(g.sign(p))}
}

func comparison(term string, relation formula.Relation) string {
	return fmt.Sprintf("(%s %s 0)", strings.Replace(relation.String(), "!=", "distinct", 1), term)
}

func (g *generator) relation() formula.Relation { return formula.Relation(1 + g.IntN(6)) }

func (g *generator) atom() claim {
	p := []func() poly.Poly{g.special, g.special, g.vanishing, g.plain}[g.IntN(4)]()
	if g.IntN(3) == 0 { // the tightest relation, for small solution sets
		return g.compare(p, formula.OfSign(g.sign(p)))
	}
	return g.compare(p, g.relation())
}

// clause returns a small formula, which holds at the planted point if the whole must.
func (g *generator) clause() claim {
	c := g.atom()
	if connective := g.IntN(8); connective < 3 {
		c = g.join([]string{"or", "or", "xor"}[connective], c, g.atom())
	}
	if g.truth == Satisfiable && !c.holds {
		return c.not()
	}
	return c
}

// quotient returns an unknown for n/d, the formula that defines it unless d is zero, and its text.
func (g *generator) quotient(name string, n, d poly.Poly) (q poly.Poly, defined formula.Ref, term string) {
	ring, _ := poly.NewRing(name)
	q = ring.Var(name)
	defined = g.graph.Or(g.graph.Compare(d, formula.Equal), g.graph.Compare(q.Mul(d).Sub(n), formula.Equal))
	return q, defined, fmt.Sprintf("(/ %s %s)", text(n), text(d))
}

// oneQuotient returns a comparison of n/d + offset with zero, where d vanishes at the
// planted point. There the quotient may be any number, so the comparison can hold.
func (g *generator) oneQuotient() claim {
	q, defined, term := g.quotient("quotient", g.small(), g.vanishing())
	offset, relation := g.small(), g.relation()
	sum := fmt.Sprintf("(+ %s %s)", term, text(offset))
	return claim{g.graph.And(defined, g.graph.Compare(q.Add(offset), relation)), comparison(sum, relation), true}
}

// twoQuotients compares two quotients that divide the same number by zero at the
// planted point, and so are equal there. If the whole must be empty, it says that they
// do so and yet differ.
func (g *generator) twoQuotients() claim {
	n, shift, d, e := g.small(), g.vanishing(), g.vanishing(), g.vanishing()
	p, pDefined, pTerm := g.quotient("quotient", n, d)
	q, qDefined, qTerm := g.quotient("second", n.Add(shift), e)
	alike := g.join("and", g.compare(d, formula.Equal), g.compare(e, formula.Equal), g.compare(shift, formula.Equal))
	defined := g.graph.And(pDefined, qDefined, g.graph.Implies(alike.ref, g.graph.Compare(p.Sub(q), formula.Equal)))
	relation := g.relation()
	if g.truth != Unknown && relation.Holds(0) == (g.truth == Empty) {
		relation = relation.Not()
	}
	difference := fmt.Sprintf("(- %s %s)", pTerm, qTerm)
	compared := claim{g.graph.And(defined, g.graph.Compare(p.Sub(q), relation)), comparison(difference, relation), relation.Holds(0)}
	if g.truth == Empty {
		return g.join("and", alike, compared)
	}
	return compared
}

// contradiction returns a >= 0, b > 0, c = 0 and the denial of what follows from them.
func (g *generator) contradiction() []claim {
	a, b, c := g.special(), g.vanishing(), g.vanishing()
	parts := []claim{g.compare(a, formula.GreaterEqual)}
	sum, denial := a.Mul(g.variable().Pow(2*g.IntN(2))), formula.Less
	if g.IntN(2) == 0 {
		parts, sum, denial = append(parts, g.compare(b, formula.Greater)), sum.Add(b), formula.LessEqual
	}
	if g.IntN(2) == 0 {
		parts, sum = append(parts, g.compare(c, formula.Equal)), sum.Add(c.Mul(g.variable()))
	}
	return append(parts, g.compare(sum.Add(g.offset(g.IntN(g.ring.Len())).Pow(2)), denial))
}

// text returns a polynomial with integer coefficients as a term of SMT-LIB.
func text(p poly.Poly) string {
	sum, names := "(+ 0 0", p.Ring().Vars()
	for exponents, c := range p.Terms() {
		product := new(big.Int).Abs(c.Num()).String()
		if c.Sign() < 0 {
			product = "(- " + product + ")"
		}
		for i, e := range exponents {
			product += strings.Repeat(" "+names[i], e)
		}
		sum += " (* 1 " + product + ")"
	}
	return sum + ")"
}

// A generator makes polynomials that are special at a planted point.
type generator struct {
	*rand.Rand
	ring    *poly.Ring
	graph   *formula.Graph
	point   []surd
	truth   Truth
	special func() poly.Poly
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	names := []string{"x", "y", "z", "w"}[:[]int{1, 2, 2, 3, 3, 3, 4, 4}[g.IntN(8)]]
	g.ring, _ = poly.NewRing(names...)
	g.graph = formula.NewGraph(names...)
	irrational := g.IntN(3) == 0
	for range names {
		coordinate := surd{a: []int64{0, 0, 0, 1, -1, 2}[g.IntN(6)]}
		if irrational {
			coordinate.b = int64(g.IntN(3) - 1)
		}
		g.point = append(g.point, coordinate)
	}
	return g
}
