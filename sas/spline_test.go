package sas_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
)

// polygon takes the coordinates of the vertices in turn.
func polygon(name string, coords ...int64) (sas.Cell, error) {
	var vertices [][2]*big.Rat
	for i := 0; i < len(coords); i += 2 {
		vertices = append(vertices, [2]*big.Rat{big.NewRat(coords[i], 1), big.NewRat(coords[i+1], 1)})
	}
	return sas.Polygon(name, "x", "y", vertices...)
}

// diamond returns the four triangles of Example 4.4 of Ji, Wu, Li and Feng.
func diamond() []sas.Cell {
	a, _ := polygon("a", -3, 0, 0, 0, 0, -3)
	b, _ := polygon("b", 0, -3, 3, 0, 0, 0)
	c, _ := polygon("c", 3, 0, 0, 0, 0, 3)
	d, _ := polygon("d", -3, 0, 0, 0, 0, 3, -3, 0)
	return []sas.Cell{a, b, c, d}
}

// spline adds right where x > 0 and top where y > 0.
func spline(base, right, top string) sas.Spline {
	ring, _ := poly.NewRing("x", "y")
	p, _ := ring.Parse(base)
	r, _ := ring.Parse(right)
	t, _ := ring.Parse(top)
	return sas.Spline{p, p.Add(r), poly.Sum(p, r, t), p.Add(t)}
}

func TestSplinesOnPolygonsGiveThePapersAnswer(t *testing.T) {
	f := spline("x^3 - y^3 + 3*y^2 + x*y - 3*x - 4", "x^2*(2*x + 3*y + 4)", "y^2*(x + y + 5)")
	g := spline("x^3 - y^3 + 2*y*x + 4*x^2 - 1", "x^2*(x + y - 4)", "y^2*(2*x + y + 1)")
	system, err := sas.Piecewise([]string{"x", "y"}, diamond(), f, g)
	if err != nil {
		t.Fatal(err)
	}
	result, err := sas.Solve(t.Context(), system)
	knownSystems(t, "ji-4.4-spline")[0].answer.checkComplete(t, sas.Solver{}, result, err)
}

func TestCheckSmooth(t *testing.T) {
	cells := diamond()
	opposite := []sas.Cell{cells[0], cells[2]} // they share only the origin
	far, _ := polygon("far", 5, 5, 6, 5, 5, 6)
	for i, c := range []struct {
		cells  []sas.Cell
		spline sas.Spline
		order  int
		want   *sas.ContinuityError
	}{
		{cells, spline("x*y", "x^2*(y + 4)", "y^3"), 1, nil},
		{cells, spline("x*y", "x^2*(y + 4)", "y^3"), 5, &sas.ContinuityError{Cells: [2]string{"a", "b"}, Order: 2}},
		{cells, spline("1", "x*y", "y^3"), 1, &sas.ContinuityError{Cells: [2]string{"a", "b"}, Order: 1}},
		{cells, spline("1", "0", "x"), 0, &sas.ContinuityError{Cells: [2]string{"b", "c"}}},
		{opposite, spline("0", "x*y", "0")[:2], 1, nil},
		{opposite, spline("0", "x*y", "0")[:2], 2, &sas.ContinuityError{Cells: [2]string{"a", "c"}, Order: 2}},
		{[]sas.Cell{cells[2], far}, spline("0", "1", "0")[:2], 3, nil},
	} {
		var got *sas.ContinuityError
		if err := c.spline.CheckSmooth(t.Context(), c.cells, c.order); err != nil && !errors.As(err, &got) || !cmp.Equal(c.want, got) {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
}

func TestBadCells(t *testing.T) {
	_, dented := polygon("p", 0, 0, 4, 0, 1, 1, 0, 4)
	_, crossed := polygon("p", 0, 0, 1, 1, 1, 0, 0, 1)
	_, flat := polygon("p", 0, 0, 1, 1, 2, 2)
	_, short := sas.Piecewise(nil, diamond(), sas.Spline{{}})
	curved := sas.Spline{{}}.CheckSmooth(t.Context(), parsed(t, "cell disc\nx^2 + y^2 <= 1").Cells, 0)
	for i, err := range []error{dented, crossed, flat, short, curved} {
		var input *sas.InputError
		if !errors.As(err, &input) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
}

func TestSharedSolutionsAreReportedOnce(t *testing.T) {
	wantSummaries(t, sas.Solver{}, map[string]string{
		"cell a; x^2 = 2; cell b; x^4 = 4, x > 0":                        "[[-1.41421 a] [1.41421 a b]]",
		"x > 0; cell a; x^2 = 2; cell b; x^2 = 2 + 1e-80":                "[[1.41421 a] [1.41421 b]]",
		"x = y; cell a; x = 0, y >= 0; cell b; y^2 = 0; cell c; x*y = x": "[[0 0 a b c] [1 1 c]]",
		"cell a; x = 1; cell b; x > 0":                                   "positive-dimensional",
	})
}

func ExamplePiecewise() {
	f, g := spline("x + y + 1", "x^2", "0"), spline("y + 1", "0", "y^2")
	fmt.Println(f.CheckSmooth(context.Background(), diamond(), 1))
	fmt.Println(f.CheckSmooth(context.Background(), diamond(), 2))
	system, _ := sas.Piecewise([]string{"x", "y"}, diamond(), f, g)
	result, _ := sas.Solve(context.Background(), system)
	for _, s := range result.Solutions {
		fmt.Println(s.Box, s.Cells)
	}
	// Output:
	// <nil>
	// sas: a derivative of order 2 jumps between cells a and b
	// [[0, 0] [-1, -1]] [a b]
}
