package formula

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
)

// A table is a truth table in three variables: bit i is the value in row i.
type table = uint8

// drawFormula returns a formula in three Boolean variables and its truth table.
func drawFormula(t *rapid.T) (Formula, table) {
	g := NewGraph()
	refs, tables := []Ref{False, g.NewBool(), g.NewBool(), g.NewBool()}, []table{0, 0xaa, 0xcc, 0xf0}
	pick := func() (Ref, table) {
		i := len(refs) - 1 - rapid.IntRange(0, len(refs)-1).Draw(t, "operand")
		if rapid.Bool().Draw(t, "negated") {
			return refs[i].Not(), ^tables[i]
		}
		return refs[i], tables[i]
	}
	for range rapid.IntRange(1, 6).Draw(t, "size") {
		a, x := pick()
		b, y := pick()
		c, z := pick()
		i := rapid.IntRange(0, 4).Draw(t, "connective")
		refs = append(refs, []Ref{g.And(a, b), g.Or(a, b, c), g.Implies(a, b), g.Iff(a, b), g.Ite(a, b, c)}[i])
		tables = append(tables, []table{x & y, x | y | z, ^x | y, ^(x ^ y), x&y | ^x&z}[i])
	}
	root, want := pick()
	return Formula{g, root}, want
}

// extends reports whether the values, by node, extend to a solution of the clauses.
func extends(clauses [][]Ref, values map[Ref]bool) bool {
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(r Ref) bool { return values[r] }) {
			continue
		}
		for _, r := range clause {
			if values[r.Not()] {
				continue
			}
			values[r] = true
			found := extends(clauses, values)
			values[r] = false
			if found {
				return true
			}
		}
		return false
	}
	return true
}

func TestEvalAndClausesFollowTheTruthTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f, rows := drawFormula(t)
		clauses := f.Clauses()
		for row := range 8 {
			bools, values := make([]bool, 3), map[Ref]bool{}
			for i := range bools {
				bools[i] = row>>i&1 == 1
				values[Ref(2*i+2).NotIf(!bools[i])] = true
			}
			got, err := f.Eval(nil, bools)
			if want := rows>>row&1 == 1; err != nil || got != want || extends(clauses, values) != want {
				t.Fatalf("at %v: Eval = %v, %v with clauses %v; want %v", bools, got, err, clauses, want)
			}
		}
	})
}

func TestCompareSharesAtomsAcrossRingsAndScales(t *testing.T) {
	g := NewGraph()
	p, _ := poly.Parse("2*x - 4*y^2")
	q, _ := poly.Parse("y^2 - x/2 + 0*z")
	for relation := Relation(0); relation <= Always; relation++ {
		r := g.Compare(p, relation)
		if other := g.Compare(q, relation.Mirror().Not()); other != r.Not() {
			t.Errorf("%v: got %d and %d, want opposites", relation, r, other)
		}
		for sign := -1; sign <= 1; sign++ {
			got, err := Formula{g, r}.Eval(func(a Atom) (int, error) {
				value, err := a.Poly.At(big.NewRat(int64(2+sign), 1), big.NewRat(1, 1))
				return value.Sign(), err
			}, nil)
			if err != nil || got != relation.Holds(sign) {
				t.Errorf("%v at sign %d: got %v, %v", relation, sign, got, err)
			}
		}
	}
}
