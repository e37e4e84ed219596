package main

import (
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

// nearSolve is the one value of -method that is a way to count, not a sas.Method.
const nearSolve = "nearsolve"

// methods returns the values of -method.
func methods() map[string]sas.Method {
	return map[string]sas.Method{
		"auto":        sas.Auto{},
		"groebner":    sas.Elimination{},
		"hansen":      sas.Hansen{},
		"slack":       sas.Slack{},
		"wu":          sas.Elimination{Decomposer: triangular.Wu{}},
		"subdivision": sas.Subdivision{},
		"taylor":      sas.Taylor{},
		"homotopy":    sas.Homotopy{},
		nearSolve:     sas.Auto{},
	}
}
