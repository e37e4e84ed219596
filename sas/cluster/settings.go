package cluster

import (
	"math/big"
	"reflect"
	"slices"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

// settings is a sas.Solver as data, which Beam sends to the workers as JSON.
type settings struct {
	Method             int // its index in methods
	MaxBoxes           int
	Tolerance          float64
	Guarantee          sas.Guarantee
	Width              string
	Workers            int
	MaxMemory, MaxWork int64
	Real               bool
}

// methods lists those that hold no code of the caller's.
func (s settings) methods() []sas.Method {
	return []sas.Method{
		nil, sas.Auto{}, sas.Homotopy{}, sas.Subdivision{MaxBoxes: s.MaxBoxes}, sas.Hansen{}, sas.Slack{}, sas.Taylor{Tolerance: s.Tolerance},
		sas.Elimination{}, sas.Elimination{Decomposer: triangular.Groebner{}}, sas.Elimination{Decomposer: triangular.Wu{}},
	}
}

func settingsOf(solver sas.Solver) (settings, error) {
	s := settings{Guarantee: solver.Guarantee, Workers: solver.Workers, MaxMemory: solver.MaxMemory, MaxWork: solver.MaxWork, Real: solver.Real}
	if solver.Width != nil {
		s.Width = solver.Width.RatString()
	}
	switch m := solver.Method.(type) {
	case sas.Subdivision:
		s.MaxBoxes = m.MaxBoxes
	case sas.Taylor:
		s.Tolerance = m.Tolerance
	}
	s.Method = slices.IndexFunc(s.methods(), func(m sas.Method) bool { return reflect.DeepEqual(m, solver.Method) })
	if s.Method < 0 || solver.Progress != nil {
		return s, &sas.InputError{Reason: "a solver cannot be sent to workers with Progress, a part of the caller's or options for a decomposer"}
	}
	return s, nil
}

func (s settings) solver() sas.Solver {
	width, _ := new(big.Rat).SetString(s.Width) // nil if there is none
	return sas.Solver{
		Method: s.methods()[s.Method], Guarantee: s.Guarantee, Width: width,
		Workers: s.Workers, MaxMemory: s.MaxMemory, MaxWork: s.MaxWork, Real: s.Real,
	}
}
