package sas_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rootbox/rootbox/sas"
)

// checkCenters requires the proven solutions of a text to be the given points.
func checkCenters(t *testing.T, text string, want [][]float64) {
	t.Helper()
	result, err := sas.Solve(t.Context(), parsed(t, text))
	var got [][]float64
	for _, s := range result.Solutions {
		got = append(got, s.Box.Center())
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 1e-14)); err != nil || diff != "" {
		t.Errorf("%s\n%v\n%s", text, err, diff)
	}
}

// The digits are mpmath's. Each count follows from the argument beside it.
func TestPastedProblems(t *testing.T) {
	for text, want := range map[string][][]float64{
		// Kepler's equation rises with E.
		"import numpy as np\nfrom scipy.optimize import brentq\necc, M = 0.3, np.radians(40)\n" +
			"print(brentq(lambda E: E - ecc*np.sin(E) - M, 0, 2*np.pi))": {{0.94048489866126223674}},
		// Wien's displacement law: the left side rises.
		"NSolve[x E^x/(E^x - 1) == 5 && 1 < x < 10, x, Reals]": {{4.9651142317442763037}},
		// A diode behind a resistor: one side rises and the other falls.
		"syms v\nIs = 1e-12; Vt = 0.026; % at 300 K\nvpasolve(Is*(exp(v./Vt) - 1) == (5 - v)/1e3, v, [0 1])": {{0.57745948378469351018}},
		// Van der Waals' cubic has two complex roots here.
		"a := 3.592: b := 0.04267:\neq := (10 + a/V^2)*(V - b) = 0.08206*300;\nfsolve(eq, V = 0.1..10);": {{2.3546875686893009897}},
		// The final size of an epidemic: the right side is concave, and 0 is the other root.
		"@variables z\nR0 = 5//2\nz ~ 1 - exp(-R0*z)\nz in 0.1..1": {{0.8926447536092091153}},
		// Cournot's best replies are linear.
		"from sympy import *\nq1, q2 = symbols('q1 q2', positive=True)\nprice = 10 - q1 - q2\n" +
			"solve([Eq(price - q1, 1), price - q2 - Rational(5, 2)], (q2, q1))": {{2, 3.5}},
		// Here 4x^2 = 5.
		"x^2 + y^2 == 5\ny == Sqrt[3]*x\nx > 0": {{math.Sqrt(5) / 2, math.Sqrt(15) / 2}},
	} {
		checkCenters(t, text, want)
	}
}

// Each text is what a message or a note advises in place of one that misleads.
func TestAdviceLeadsToTheAnswer(t *testing.T) {
	bound := 2.2 - math.Sqrt(1.09) // the smaller root of (1.5 - c)(2.5 - c) = 0.4c
	for text, want := range map[string][][]float64{
		"exp(x) + x = 4, x in [-10, 10]":                                 {{1.0737289375564990871}},
		"sin(x) = 0.3, 0 <= x < 2*pi":                                    {{math.Asin(0.3)}, {math.Pi - math.Asin(0.3)}},
		"vars E, S, ES\nE*S = 0.4*ES\nE + ES = 1.5\nS + ES = 2.5\nE > 0": {{1.5 - bound, 2.5 - bound, bound}},
		"x + y - 3 = 0\nx - y - 1 = 0":                                   {{2, 1}},
		"(1/x) + sqrt(y) = 3, x^2 + y = 5, x > 1/2, x < 2":               {{1, 4}},
	} {
		checkCenters(t, text, want)
	}
}
