package sas_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
)

// throughJSON returns what v is after a round trip, which a second one must not change.
func throughJSON[T any](t *testing.T, v T) (back T) {
	t.Helper()
	data, err := json.Marshal(v)
	if err == nil {
		err = json.Unmarshal(data, &back)
	}
	if err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	if again, err := json.Marshal(back); err != nil || string(again) != string(data) {
		t.Errorf("%s became\n%s, %v", data, again, err)
	}
	return back
}

var sameAnswer = cmp.Options{
	cmpopts.IgnoreUnexported(sas.Solution{}), cmpopts.EquateEmpty(),
	cmp.Transformer("text", sas.Range.String), cmp.Transformer("text", expr.Expr.String),
}

func TestAnswersRoundTripThroughJSON(t *testing.T) {
	odd := partialResult()
	odd.Solutions[0].Vars = odd.Vars
	odd.Solutions[0].Cells = []string{"\xff", `"\xff"`, `"a"`}
	results := []sas.Result{odd}
	for _, text := range []string{"x^2 + y^2 = 3, x*y = 1", "x^2 < 2 or x = 3 or x >= 4", "x^2 + y^2 = 1", "cell a; x = 1; cell b; x^2 = 1", "1 = 1"} {
		result, _ := sas.Solver{Real: true}.Solve(t.Context(), parsed(t, text))
		results = append(results, result)
		decision, _ := sas.Decide(t.Context(), parsed(t, text))
		if diff := cmp.Diff(decision, throughJSON(t, decision), sameAnswer); diff != "" {
			t.Error(diff)
		}
	}
	for _, want := range results {
		if diff := cmp.Diff(want, throughJSON(t, want), sameAnswer); diff != "" {
			t.Error(diff)
		}
	}
	if point := throughJSON(t, results[2]).Spans[1]; point.Lo != point.Hi || point.Lo.Float("x") != 3 {
		t.Errorf("the point 3 became %v", point)
	}
	if _, err := throughJSON(t, results[1]).Solutions[0].Refine(t.Context(), big.NewRat(1, 2)); !errors.As(err, new(*sas.InputError)) {
		t.Errorf("to refine what was read gives %v", err)
	}
}

func TestBadJSONIsRefused(t *testing.T) {
	const good = `{"vars": ["x"], "status": "finite", "complete": "proven", "count": 1, "solutions": [{"box": [["1/3", "1"]]}], "new": 1}`
	var result sas.Result
	if err := json.Unmarshal([]byte(good), &result); err != nil {
		t.Fatal(err)
	}
	for _, change := range [][2]string{
		{`"status": "finite", `, ``}, {`proven`, `sure`}, {`"count": 1`, `"count": 2`}, {`["x"]`, `["x", "y"]`}, {`"1/3", `, ``},
		{`1/3`, `010/30`}, {`1/3`, `1e-999999`}, {`1/3`, `1/0`}, {`1/3`, `4/3`}, {`"1/3"`, `null`}, {`"1/3"`, `0`},
		{`"new": 1`, `"spans": [[null]]`}, {`"new": 1`, `"spans": [[{"zero_of": "x"}, {"zero_of": "x"}]]`},
	} {
		err := json.Unmarshal([]byte(strings.Replace(good, change[0], change[1], 1)), &result)
		if !errors.As(err, new(*sas.InputError)) || result.Solutions[0].Float("x") != 2.0/3 {
			t.Errorf("%q: got %v and %v", change, result, err)
		}
	}
}

func TestSystemsAndConstraintsRoundTripThroughJSON(t *testing.T) {
	type job struct {
		System sas.System
		Bound  sas.Constraint
	}
	want := job{parsed(t, "vars y, x, xy; let r = [1, 2]; r*x = r + y; x > 0 or xy < 1\ncell a\nsin(y) = 0"), sas.Relate(expr.Var("xy"), sas.Less, 0.25)}
	got := throughJSON(t, want)
	checkSameSystem(t, want.System, got.System)
	if text := got.Bound.String(); text != "1/4 - xy > 0" {
		t.Errorf("the constraint became %s", text)
	}
	if err := got.Bound.UnmarshalText([]byte("0 < x < 1")); !errors.As(err, new(*sas.ParseError)) {
		t.Errorf("two relations as one give %v", err)
	}
	if _, err := sas.Eq(expr.Int(1).Div(expr.Int(0)), expr.Var("x")).MarshalText(); !errors.As(err, new(*sas.InputError)) {
		t.Errorf("1/0 gives %v", err)
	}
}
