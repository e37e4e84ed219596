package sas_test

import (
	"errors"
	"fmt"
	"hash/fnv"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// fingerprint evaluates e modulo a prime, with a hash for each unknown and each
// function. It is the same for texts that differ in brackets and in lets.
func fingerprint(e expr.Expr) string {
	prime := big.NewInt(1<<61 - 1)
	hash := func(s string) *big.Int {
		h := fnv.New64a()
		h.Write([]byte(s))
		return new(big.Int).SetUint64(h.Sum64())
	}
	quo := func(a, b *big.Int) *big.Int {
		inverse := new(big.Int).Exp(b, big.NewInt(1<<61-3), prime)
		return inverse.Mul(inverse, a)
	}
	values := map[expr.Expr]*big.Int{}
	for n := range expr.Nodes(e) {
		var args []*big.Int
		for _, a := range n.Args() {
			args = append(args, values[a])
		}
		v := new(big.Int)
		switch op := n.Op(); op {
		case expr.OpConst:
			v = quo(n.Value().Num(), n.Value().Denom())
		case expr.OpPi: // as 4*atan(1)
			v.Lsh(hash(fmt.Sprint(expr.OpAtan, []int{1})), 2)
		case expr.OpVar, expr.OpRange:
			v = hash(n.String())
		case expr.OpSum:
			for _, a := range args {
				v.Add(v, a)
			}
		case expr.OpProduct:
			v.SetInt64(1)
			for _, a := range args {
				v.Mod(v.Mul(v, a), prime)
			}
		case expr.OpNeg:
			v.Neg(args[0])
		case expr.OpDiv:
			v = quo(args[0], args[1])
		default:
			v = hash(fmt.Sprint(op, args))
		}
		values[n] = v.Mod(v, prime)
	}
	return values[e].String()
}

func checkSameSystem(t rapid.TB, want, got sas.System) {
	t.Helper()
	describe := func(s sas.System) []string {
		lines := []string{strings.Join(s.Vars, " ")}
		for _, cell := range append([]sas.Cell{{Constraints: s.Constraints}}, s.Cells...) {
			lines = append(lines, "cell "+cell.Name)
			for _, c := range cell.Constraints {
				lines = append(lines, fingerprint(c.Expr())+c.Relation().String())
			}
		}
		return lines
	}
	if diff := cmp.Diff(describe(want), describe(got)); diff != "" {
		t.Fatalf("the system\n%v\nbecame\n%v\n%s", want, got, diff)
	}
}

func TestWriteRoundTrips(t *testing.T) {
	names := []string{"x", "y", "xy", "e", "e1", "pi", "t1", "in", "let", "cell", "vars", "α", "a[1,2]"}
	rapid.Check(t, func(t *rapid.T) {
		system := sas.System{Vars: rapid.SliceOfNDistinct(rapid.SampledFrom(names), 1, 5, rapid.ID).Draw(t, "vars")}
		pool := []expr.Expr{expr.Pi(), expr.Range(big.NewRat(-1, 3), big.NewRat(2, 1))}
		for _, name := range system.Vars {
			pool = append(pool, expr.Var(name))
		}
		pick := func() expr.Expr { return pool[len(pool)-1-rapid.IntRange(0, len(pool)-1).Draw(t, "pick")] }
		for range rapid.IntRange(0, 12).Draw(t, "steps") {
			a, b := pick(), pick()
			c := expr.Const(big.NewRat(2*rapid.Int64Range(-3, 3).Draw(t, "num")+1, rapid.Int64Range(1, 3).Draw(t, "den")))
			pool = append(pool, rapid.SampledFrom([]expr.Expr{
				a.Add(b), a.Sub(b), a.Mul(b), a.Div(b), a.Pow(b), a.Neg(), c.Mul(a), a.Mul(c), c.Sub(a), a.Div(c), c.Div(a), a.Pow(c), a.Sin(), a.Log(),
			}).Draw(t, "node"))
		}
		constraints := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) sas.Constraint {
			relate := rapid.SampledFrom([]func(a, b expr.Expr) sas.Constraint{sas.Eq[expr.Expr], sas.Ne[expr.Expr], sas.Lt[expr.Expr], sas.Ge[expr.Expr]})
			return relate.Draw(t, "relation")(rapid.SampledFrom(pool).Draw(t, "left"), pool[len(pool)-1])
		}), 0, 3)
		system.Constraints = constraints.Draw(t, "constraints")
		for _, name := range rapid.SliceOfNDistinct(rapid.OneOf(rapid.String(), rapid.SampledFrom(names)), 0, 2, rapid.ID).Draw(t, "cells") {
			system.Cells = append(system.Cells, sas.Cell{Name: name, Constraints: constraints.Draw(t, "cell")})
		}
		var text strings.Builder
		if _, err := system.WriteTo(&text); err != nil {
			t.Fatal(err)
		}
		again, err := sas.Parse(text.String())
		if err != nil {
			t.Fatalf("%s\n%v", text.String(), err)
		}
		checkSameSystem(t, system, again)
	})
}

func TestWritePolynomials(t *testing.T) {
	p, err := poly.Parse("(y - x/2)^2")
	if err != nil {
		t.Fatal(err)
	}
	got := sas.System{Constraints: []sas.Constraint{sas.Le(p, p.Ring().Int(1))}}.String()
	if want := "vars y, x\n-y^2 + y*x - 1/4*x^2 + 1 >= 0\n"; reread(t, got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWriteKeepsSharing(t *testing.T) {
	text := doublingLets("a%[1]d + sin(a%[1]d)", 200)
	if written := reread(t, text); len(written) > 3*len(text) {
		t.Errorf("%d bytes are written as %d", len(text), len(written))
	}
}

func TestWriteRefusesNames(t *testing.T) {
	zero := func(e expr.Expr) []sas.Constraint { return []sas.Constraint{sas.Eq(e, expr.Int(0))} }
	for name, system := range map[string]sas.System{
		"a b": {Constraints: zero(expr.Var("a b"))},
		"x+1": {Vars: []string{"x+1"}},
		"x":   {Vars: []string{"x", "x"}},
		"y":   {Vars: []string{"x"}, Constraints: zero(expr.Var("y"))},
		"sin": {Constraints: zero(expr.Var("sin").Sin())},
		"c":   {Cells: []sas.Cell{{Name: "c"}, {Name: "c"}}},
	} {
		var out strings.Builder
		_, err := system.WriteTo(&out)
		if refused, ok := errors.AsType[*sas.NameError](err); !ok || refused.Name != name || out.Len() > 0 {
			t.Errorf("%s: wrote %q, %v", name, out.String(), err)
		}
	}
}
