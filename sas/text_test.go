package sas_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
)

func ExampleReader() {
	reader := sas.Reader{Name: "upload.sas", Limits: sas.Limits{Degree: 100}}
	system, _ := reader.Parse("2x² + y ≤ 1, y == 0.1")
	fmt.Print(system)
	_, err := reader.Parse("x^1000 = 2")
	fmt.Println(err)
	// Output:
	// vars x, y
	// 1 - (2*x^2 + y) >= 0
	// y - 1/10 = 0
	// upload.sas:1:2: the degree here is over the limit of 100
}

func partialResult() sas.Result {
	third := big.NewRat(1, 3)
	return sas.Result{
		Vars: []string{"x", "α_1"}, Complete: sas.Incomplete, Method: "subdivision", Boxes: 7,
		Solutions: []sas.Solution{{
			Box:   sas.Box{{Lo: third, Hi: third}, {Lo: big.NewRat(-92683, 65536), Hi: big.NewRat(-92681, 65536)}},
			Cells: []string{"a", "\"b\"\n"},
		}},
		Unresolved: []sas.Box{{{Hi: big.NewRat(-2, 1)}, {Lo: third, Hi: big.NewRat(1, 2)}}},
	}
}

func TestResultText(t *testing.T) {
	const want = `solution 1, in cells a, "\"b\"\n"
  x   = 1/3
  α_1 = -1.414...
unresolved box 1, which may hold solutions
  x   in [-inf, -2]
  α_1 in [0.333, 0.5]
Undecided: 1 real solution proven, but there may be more (subdivision, 7 boxes examined).`
	if diff := cmp.Diff(want, partialResult().String()); diff != "" {
		t.Error(diff)
	}
}

func TestResultTextClaimsNoMoreThanIsProved(t *testing.T) {
	two := make([]sas.Solution, 2)
	for want, r := range map[string]sas.Result{
		"No real solution: proven (m: p).":                                        {Status: sas.Finite, Method: "m", Proof: "p"},
		"No real solution: probable, not proven.":                                 {Status: sas.Finite, Complete: sas.Probable},
		"The equations have infinitely many complex solutions: proven.":           {Status: sas.PositiveDimensional},
		"Undecided: no real solution is proven, but there may be some.":           {},
		"solution 1\nsolution 2\n2 real solutions and no other: proven.":          {Status: sas.Finite, Solutions: two},
		"solution 1\n1 real solution proven; that there is no other is probable.": {Status: sas.Finite, Complete: sas.Probable, Solutions: two[:1]},
	} {
		if got := r.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestResultJSON(t *testing.T) {
	for want, r := range map[string]sas.Result{
		`{"vars":["x","α_1"],"status":"undecided","complete":"no","count":1,"method":"subdivision","proof":"","boxes":7,` +
			`"solutions":[{"box":[["1/3","1/3"],["-92683/65536","-92681/65536"]],"cells":["a","\"b\"\u000a"]}],` +
			`"unresolved":[[[null,"-2"],["1/3","1/2"]]]}`: partialResult(),
		`{"vars":[],"status":"finite","complete":"proven","count":0,"method":"","proof":"","solutions":[],"unresolved":[]}`: {Status: sas.Finite},
	} {
		if got, err := json.Marshal(r); err != nil || string(got) != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}
