package main

import (
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

// methods returns the values of -method.
func methods() map[string]sas.Method {
	return map[string]sas.Method{
		"auto":        sas.Auto{},
		"groebner":    sas.Elimination{},
		"wu":          sas.Elimination{Decomposer: triangular.Wu{}},
		"subdivision": sas.Subdivision{},
		"taylor":      sas.Taylor{},
	}
}
