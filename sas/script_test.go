package sas_test

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// A script writes constraints in SMT-LIB, with a definition for each node.
type script struct {
	strings.Builder
	terms map[expr.Expr]string
	vars  map[string]string
	unfit bool // something has no form in QF_NRA
}

// scriptOf returns a script that asks for a model of a system, or false if the system has
// formulas, or functions other than those of a field.
func scriptOf(system sas.System) (string, bool) {
	s := &script{terms: map[expr.Expr]string{}, vars: map[string]string{}}
	assertion := s.conjunction(sas.Cell{Constraints: system.Constraints, Formulas: system.Formulas})
	if len(system.Cells) > 0 {
		var cells []string
		for _, cell := range system.Cells {
			cells = append(cells, s.conjunction(cell))
		}
		assertion = fmt.Sprintf("(and %s (or false %s))", assertion, strings.Join(cells, " "))
	}
	fmt.Fprintf(s, "(assert %s)\n(check-sat)\n(get-model)\n", assertion)
	return s.String(), !s.unfit
}

func (s *script) conjunction(cell sas.Cell) string {
	s.unfit = s.unfit || len(cell.Formulas) > 0
	relations := []string{"true", "true"}
	for _, c := range cell.Constraints {
		for e := range expr.Nodes(c.Expr()) {
			if s.terms[e] == "" {
				s.terms[e] = s.term(e)
			}
		}
		relation := strings.Replace(c.Relation().String(), "!=", "distinct", 1)
		relations = append(relations, fmt.Sprintf("(%s %s 0)", relation, s.terms[c.Expr()]))
	}
	return "(and " + strings.Join(relations, " ") + ")"
}

// term returns a short term for a node whose arguments have theirs.
func (s *script) term(e expr.Expr) string {
	var args []string
	for _, arg := range e.Args() {
		args = append(args, s.terms[arg])
	}
	operator := map[expr.Op]string{expr.OpSum: "+", expr.OpNeg: "-", expr.OpProduct: "*", expr.OpDiv: "/"}[e.Op()]
	switch {
	case e.Op() == expr.OpConst:
		value := fmt.Sprintf("(/ %v %v)", new(big.Int).Abs(e.Value().Num()), e.Value().Denom())
		if e.Value().Sign() < 0 {
			return "(- " + value + ")"
		}
		return value
	case e.Op() == expr.OpVar:
		if s.vars[e.Name()] == "" {
			s.vars[e.Name()] = fmt.Sprint("x", len(s.vars))
			fmt.Fprintf(s, "(declare-const %s Real)\n", s.vars[e.Name()])
		}
		return s.vars[e.Name()]
	case e.Op() == expr.OpPow && isCount(e.Args()[1].Value()):
		operator, args = "*", []string{"1 1" + strings.Repeat(" "+args[0], int(e.Args()[1].Value().Num().Int64()))}
	}
	s.unfit = s.unfit || operator == ""
	name := fmt.Sprint("t", len(s.terms))
	fmt.Fprintf(s, "(define-fun %s () Real (%s %s))\n", name, operator, strings.Join(args, " "))
	return name
}

func isCount(r *big.Rat) bool { return r != nil && r.IsInt() && r.Sign() >= 0 }
