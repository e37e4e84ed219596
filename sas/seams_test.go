package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/triangular"
)

func TestPointsThatCannotBePartedEndRefinement(t *testing.T) {
	for name, text := range map[string]string{
		"in a stuck box":     "x in [-3,3], y in [-3,3]\ncell a\nx = [1,2], y = x\ncell b\nexp(x) = 3, exp(y) = 7",
		"twice and doubtful": "x in [0,2]\ncell a\nexp(x) = 3\ncell b\nexp(2*x) = 9",
	} {
		result, err := sas.Solve(t.Context(), parsed(t, text))
		if _, undecided := errors.AsType[*sas.UndecidedError](err); !undecided || len(result.Solutions) != 0 || len(result.Unresolved) != 2 {
			t.Errorf("%s: %d solutions, %d unresolved boxes, %v", name, len(result.Solutions), len(result.Unresolved), err)
		}
	}
}

// The equations have the line x = 0 and the point (1, 1).
func TestCurveThatAnOpaqueConstraintMayRuleOut(t *testing.T) {
	for constraint, infinite := range map[string]bool{
		"pi*x != 0":                     false,
		"y/sin(x) != 5":                 false,
		"x != log(6) - log(2) - log(3)": false,
		"x != [0,1/2]":                  false,
		"x < pi":                        true,
		"sin(x) >= 0":                   true,
		"x != sqrt(2) + 1":              true,
	} {
		system := parsed(t, "x*(y-1) = 0, x*(x-1) = 0, "+constraint)
		_, err := sas.Solver{Method: sas.Elimination{}}.Solve(t.Context(), system)
		if err == nil || errors.Is(err, sas.ErrPositiveDimensional) != infinite {
			t.Errorf("%s: %v", constraint, err)
		}
	}
	// This constant is known to be 0, so the line is ruled out.
	wantSummaries(t, sas.Solver{Method: sas.Elimination{}}, map[string]string{"x*(y-1) = 0, x*(x-1) = 0, x != log(1)": "[[1 1]]"})
}

// A forgetful method loses the solutions of a cell with more than one constraint,
// as an unlucky prime might.
type forgetful struct{}

func (forgetful) Find(ctx context.Context, p *sas.Problem) (sas.Findings, error) {
	if len(p.Constraints()) > 1 {
		return sas.Findings{Probable: true}, nil
	}
	return sas.Elimination{}.Find(ctx, p)
}

func TestBoxHoldsNoSolutionThatAProbableCellMissed(t *testing.T) {
	system := parsed(t, "cell a\nx^2 = 2\ncell b\nx^2 = 2 + 1e-60, x > 0")
	result, _ := sas.Solver{Method: forgetful{}, Guarantee: sas.Probable}.Solve(t.Context(), system)
	if len(result.Solutions) != 1 || result.Solutions[0].Box[0].Hi.Sign() > 0 {
		t.Errorf("want the negative solution alone, got %v", result.Solutions)
	}
}

// A vague method leaves one box unresolved.
type vague interval.BigBox

func (v vague) Find(context.Context, *sas.Problem) (sas.Findings, error) {
	return sas.Findings{Unresolved: []interval.BigBox{interval.BigBox(v)}}, nil
}

func TestUnresolvedBoxesWithExtremeEnds(t *testing.T) {
	for _, exponent := range []int{math.MinInt32, -1 << 28, -1<<14 - 2, -1<<14 - 1, 0, 1<<14 - 1, 1 << 14, math.MaxInt32 - 1} {
		for _, mantissa := range []float64{1.5, -1.5} {
			x := new(big.Float).SetMantExp(big.NewFloat(mantissa), exponent)
			result, err := sas.Solver{Method: vague{interval.BigPoint(x)}}.Solve(t.Context(), parsed(t, "x = 0"))
			if len(result.Unresolved) != 1 {
				t.Fatalf("%v * 2^%d: %v", mantissa, exponent, err)
			}
			side := result.Unresolved[0][0]
			for outward, end := range map[int]*big.Rat{-1: side.Lo, 1: side.Hi} {
				if end != nil && (new(big.Float).SetRat(end).Cmp(x) == -outward || end.Num().BitLen()+end.Denom().BitLen() > 1<<15) {
					t.Errorf("%v * 2^%d: end %d is on the wrong side or too long", mantissa, exponent, outward)
				}
			}
		}
	}
}

func TestEmptyCellMeetsNoOther(t *testing.T) {
	cells := parsed(t, "cell none\nx > 0, x < 0\ncell all\nx >= -1").Cells
	one := (*poly.Ring)(nil).Int(1)
	if err := (sas.Spline{one, {}}).CheckSmooth(t.Context(), cells, 0); err != nil {
		t.Error(err)
	}
}

func TestPolygonRefusesNil(t *testing.T) {
	one := big.NewRat(1, 1)
	_, err := sas.Polygon("p", "x", "y", [2]*big.Rat{one, nil}, [2]*big.Rat{one, one}, [2]*big.Rat{nil, one})
	if _, ok := errors.AsType[*sas.InputError](err); !ok {
		t.Error(err)
	}
}

// drawTerm returns a small expression that is apt to vanish, or to be undefined,
// where others do.
func drawTerm(t *rapid.T) string {
	atom := rapid.SampledFrom([]string{"x", "y", "x-y", "x+y", "x-1", "y-1", "x^2-2", "y^2-x", "x*y-1", "x-sqrt(2)", "x^2+y^2-2", "2*y+1"})
	form := rapid.SampledFrom([]string{"%[1]s", "%[1]s", "(%s)*(%s)", "(%s)/(%s)", "sqrt(%s)-(%s)", "(%s)^2-(%s)", "sqrt(%s)*(%s)"})
	return fmt.Sprintf(form.Draw(t, "form"), atom.Draw(t, "a"), atom.Draw(t, "b"))
}

// Near roots decide signs by algebra alone, so they share nothing with the other
// methods after the expansion. Subdivision does not even share that.
func TestMethodsAgreeOnRadicalsAndCells(t *testing.T) {
	methods := []sas.Method{sas.Auto{}, sas.Elimination{Decomposer: triangular.Wu{}}, sas.Homotopy{}, sas.Subdivision{MaxBoxes: 40}}
	counts, floors := make([]tally, len(methods)), []float64{0.9, 0.9, 0.2, 0.6}
	rapid.Check(t, func(t *rapid.T) {
		lines := []string{"vars x, y", "x in [-2, 2], y in [-2, 2]", drawTerm(t) + " = 0"}
		for i := range rapid.IntRange(1, 2).Draw(t, "cells") {
			relation := rapid.SampledFrom([]string{">", ">=", "!=", "<=", "="}).Draw(t, "relation")
			lines = append(lines, fmt.Sprint("cell c", i), drawTerm(t)+" = 0", drawTerm(t)+relation+"0")
		}
		text := strings.Join(lines, "\n")
		system := parsed(t, text)
		want, err := sas.NearSolve(t.Context(), system)
		if err != nil {
			t.Skip() // rapid draws another, and fails if it has to skip too many
		}
		for i, method := range methods {
			result, err := sas.Solver{Method: method}.Solve(t.Context(), system)
			counts[i].add(result.Status)
			_, undecided := errors.AsType[*sas.UndecidedError](err)
			if got := len(result.Solutions); got > want || !undecided && (err != nil || got != want) {
				t.Fatalf("%s\n%T finds %d solutions (%v), near roots %d", text, method, got, err, want)
			}
		}
	})
	for i, method := range methods {
		counts[i].wantDecided(t, fmt.Sprintf("%T", method), floors[i])
	}
}
