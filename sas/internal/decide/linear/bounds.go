package linear

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// An arithmetic is the theory whose literals are bounds on linear forms.
type arithmetic struct {
	search  cdcl.Solver
	tableau simplex.Tableau
	forms   map[string]simplex.Var
	limits  []*limit                 // by Boolean variable; nil for those without a meaning here
	onVar   map[simplex.Var][]*limit // by rising bound
	marks   []int                    // the tableau's, at the start of each level above 0
	// late are true literals that became needed after they were reported. Those
	// from lateDone on are not in the tableau.
	late     []cdcl.Lit
	lateDone int
}

// A limit says that a variable is at most a bound. Its negation says that the
// variable is at least the bound plus δ.
type limit struct {
	v     simplex.Var
	bound simplex.Value
	holds cdcl.Lit
	// needed tells, for the limit and for its negation, whether some clause that was
	// given holds it. One that none holds need not be made true of the values.
	needed [2]bool
	// equal, unless it is None, says that the variable equals the bound.
	equal cdcl.Lit
}

func (l *limit) neededAs(lit cdcl.Lit) *bool {
	if lit == l.holds {
		return &l.needed[0]
	}
	return &l.needed[1]
}

// A sum is a linear form plus a constant. Its terms may be in any order, and repeat.
type sum struct {
	terms    []simplex.Term
	constant simplex.Number
}

var one = simplex.Int(1)

// offset returns v - c.
func offset(v simplex.Var, c simplex.Number) sum {
	return sum{terms: []simplex.Term{{Var: v, Coefficient: one}}, constant: c.Neg()}
}

func newArithmetic() *arithmetic {
	return &arithmetic{forms: map[string]simplex.Var{}, onVar: map[simplex.Var][]*limit{}}
}

func (a *arithmetic) newLit() cdcl.Lit {
	a.limits = append(a.limits, nil)
	return a.search.NewVar().Lit(true)
}

// require adds a clause.
func (a *arithmetic) require(lits ...cdcl.Lit) {
	for _, lit := range lits {
		l := a.limits[lit.Var()]
		if l == nil || *l.neededAs(lit) {
			continue
		}
		*l.neededAs(lit) = true
		if a.search.IsTrue(lit) {
			a.late = append(a.late, lit)
		}
	}
	a.search.AddClause(lits...)
}

// compare returns the literal "s relation 0", for an s that is not constant and any
// relation but NotEqual. A clause must not need an equation to be false: see differs.
func (a *arithmetic) compare(s sum, relation formula.Relation) cdcl.Lit {
	v, factor := a.variableFor(s.terms)
	c := s.constant.Mul(factor.Inverse()).Neg()
	if factor.Sign() < 0 {
		relation = relation.Mirror()
	}
	atMost, below := simplex.Value{Real: c}, simplex.Value{Real: c, Shift: one.Neg()}
	switch relation {
	case formula.LessEqual:
		return a.limit(v, atMost).holds
	case formula.Greater:
		return a.limit(v, atMost).holds.Not()
	case formula.Less:
		return a.limit(v, below).holds
	case formula.GreaterEqual:
		return a.limit(v, below).holds.Not()
	}
	upper := a.limit(v, atMost)
	if upper.equal == cdcl.None {
		upper.equal = a.newLit()
		a.require(upper.equal.Not(), upper.holds)
		a.require(upper.equal.Not(), a.limit(v, below).holds.Not())
		a.search.AddClause(upper.equal, upper.holds.Not(), a.limit(v, below).holds)
	}
	return upper.equal
}

// differs returns two literals, of which one holds exactly when s is not zero.
func (a *arithmetic) differs(s sum) (below, above cdcl.Lit) {
	return a.compare(s, formula.Less), a.compare(s, formula.Greater)
}

// variableFor writes a sum of terms as a multiple of one variable.
func (a *arithmetic) variableFor(terms []simplex.Term) (v simplex.Var, factor simplex.Number) {
	var form []simplex.Term
	for _, term := range slices.SortedFunc(slices.Values(terms), func(s, t simplex.Term) int { return int(s.Var - t.Var) }) {
		if last := len(form) - 1; last >= 0 && form[last].Var == term.Var {
			form[last].Coefficient = form[last].Coefficient.Add(term.Coefficient)
		} else {
			form = append(form, term)
		}
	}
	form = slices.DeleteFunc(form, func(term simplex.Term) bool { return term.Coefficient.Sign() == 0 })
	if len(form) == 1 {
		return form[0].Var, form[0].Coefficient
	}
	factor = content(form)
	var key []byte
	for i, term := range form {
		form[i].Coefficient = term.Coefficient.Mul(factor.Inverse())
		key = binary.AppendUvarint(key, uint64(term.Var))
		key = append(form[i].Coefficient.Rat().Num().Append(key, big.MaxBase), ' ')
	}
	v, known := a.forms[string(key)]
	if !known {
		v = a.tableau.NewForm(form)
		a.forms[string(key)] = v
	}
	return v, factor
}

// content returns the number by which to divide the coefficients to make them
// coprime integers, of which the first is positive.
func content(form []simplex.Term) simplex.Number {
	numerator, denominator := new(big.Int), big.NewInt(1)
	for _, term := range form {
		c := term.Coefficient.Rat()
		numerator.GCD(nil, nil, numerator, c.Num())
		common := new(big.Int).GCD(nil, nil, denominator, c.Denom())
		denominator.Mul(denominator, common.Quo(c.Denom(), common))
	}
	if form[0].Coefficient.Sign() < 0 {
		numerator.Neg(numerator)
	}
	return simplex.FromRat(new(big.Rat).SetFrac(numerator, denominator))
}

// limit returns the limit v <= bound, which it adds if it is new.
func (a *arithmetic) limit(v simplex.Var, bound simplex.Value) *limit {
	i, known := slices.BinarySearchFunc(a.onVar[v], bound, func(l *limit, b simplex.Value) int { return l.bound.Cmp(b) })
	if !known {
		l := &limit{v: v, bound: bound, holds: a.newLit(), equal: cdcl.None}
		a.limits[l.holds.Var()] = l
		a.onVar[v] = slices.Insert(a.onVar[v], i, l)
		// Each limit implies the next. These clauses make no literal needed.
		if i > 0 {
			a.search.AddClause(a.onVar[v][i-1].holds.Not(), l.holds)
		}
		if i+1 < len(a.onVar[v]) {
			a.search.AddClause(l.holds.Not(), a.onVar[v][i+1].holds)
		}
	}
	return a.onVar[v][i]
}

// Propagate implements cdcl.Theory.
func (a *arithmetic) Propagate(ctx context.Context) ([]cdcl.Lit, error) {
	for len(a.marks) < a.search.Level() {
		a.marks = append(a.marks, a.tableau.Mark())
	}
	for ; a.lateDone < len(a.late); a.lateDone++ {
		if conflict := a.restrict(a.late[a.lateDone]); conflict != nil {
			return conflict, nil
		}
	}
	for lit := a.search.Next(); lit != cdcl.None; lit = a.search.Next() {
		if conflict := a.restrict(lit); conflict != nil {
			return conflict, nil
		}
		if err := a.tableau.Pay(ctx); err != nil {
			return nil, err
		}
	}
	return a.tableau.Check(ctx)
}

// restrict passes a true literal on to the tableau, if it is a bound that is needed.
func (a *arithmetic) restrict(lit cdcl.Lit) (conflict []cdcl.Lit) {
	l := a.limits[lit.Var()]
	switch {
	case l == nil || !*l.neededAs(lit):
		return nil
	case lit == l.holds:
		return a.tableau.Restrict(l.v, simplex.Upper, simplex.Bound{Value: l.bound, Reason: lit})
	}
	return a.tableau.Restrict(l.v, simplex.Lower, simplex.Bound{Value: l.bound.Above(), Reason: lit})
}

// Backtrack implements cdcl.Theory.
func (a *arithmetic) Backtrack(level int) {
	if level < len(a.marks) {
		a.tableau.Undo(a.marks[level])
		a.marks = a.marks[:level]
	}
	a.late = slices.DeleteFunc(a.late, func(lit cdcl.Lit) bool { return !a.search.IsTrue(lit) })
	a.lateDone = 0
}

// choose returns the option to try. A free choice of a limit follows the present
// values, which then need not move.
func (a *arithmetic) choose(options []cdcl.Lit) cdcl.Lit {
	l := a.limits[options[0].Var()]
	switch {
	case l == nil || len(options) > 1:
		return options[0]
	case a.tableau.Value(l.v).Cmp(l.bound) <= 0:
		return l.holds
	}
	return l.holds.Not()
}
