package plot_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/plot"
)

var update = flag.Bool("update", false, "write docs/spline.svg anew")

func Example() {
	ctx := context.Background()
	system, _ := sas.Parse("x^2 + y^2 = 1, y = x^3, x > 0")
	result, _ := sas.Solve(ctx, system)
	svg, err := plot.SVG(ctx, system, result, plot.Options{Title: "A circle and a cubic"})
	fmt.Println(bytes.Count(svg, []byte(`class="curve"`)), "curves and", bytes.Count(svg, []byte(`class="solution"`)), "solution;", err)
	// Output: 2 curves and 1 solution; <nil>
}

func TestDocumentedPictureIsCurrent(t *testing.T) {
	const path = "../../docs/spline.svg"
	system, err := sas.ReadFile("../../examples/systems/ji-4.4-spline.sas")
	if err != nil {
		t.Fatal(err)
	}
	result, err := sas.Solve(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	got, err := plot.SVG(t.Context(), system, result, plot.Options{})
	if err == nil && *update {
		err = os.WriteFile(path, got, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	if want, err := os.ReadFile(path); err != nil || !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r"), nil)) {
		t.Errorf("%s is stale (%v); run go test ./sas/plot -update", path, err)
	}
}

// A picture is an SVG of the square [-2, 2] x [-2, 2], taken apart.
type picture struct {
	points map[string][][2]float64 // in the plane, by the class of their element
	texts  []string
}

const pixel = 4.0 / 512

func square() plot.Options {
	side := sas.Range{Lo: big.NewRat(-2, 1), Hi: big.NewRat(2, 1)}
	return plot.Options{View: sas.Box{side, side}}
}

func draw(t *testing.T, text string, result sas.Result, opt plot.Options) picture {
	t.Helper()
	system, err := sas.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	svg, err := plot.SVG(t.Context(), system, result, opt)
	if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("%s: %v\n%.2000s", text, err, svg)
	}
	p := picture{points: map[string][][2]float64{}}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return p
		} else if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			p.texts = append(p.texts, string(token))
		case xml.StartElement:
			p.add(token)
		}
	}
}

// add takes the centre of a circle, or a point for each pixel along a path.
func (p picture) add(element xml.StartElement) {
	attr := map[string]string{}
	for _, a := range element.Attr {
		attr[a.Name.Local] = a.Value
	}
	if attr["cx"] != "" {
		attr["d"] = attr["cx"] + "," + attr["cy"]
	}
	for line := range strings.SplitSeq(attr["d"], "M") {
		var last [2]float64
		for i, pair := range strings.Fields(line) {
			var x, y float64
			_, _ = fmt.Sscanf(pair, "%g,%g", &x, &y)
			next := [2]float64{x*pixel - 2, 2 - y*pixel}
			if i == 0 {
				last = next
			}
			steps := math.Hypot(next[0]-last[0], next[1]-last[1])/pixel + 1
			for k := 0.0; k < steps; k++ {
				point := [2]float64{next[0] + (last[0]-next[0])*k/steps, next[1] + (last[1]-next[1])*k/steps}
				p.points[attr["class"]] = append(p.points[attr["class"]], point)
			}
			last = next
		}
	}
}

// gap returns how many pixels a point of a can be from the nearest of b.
func gap(a, b [][2]float64) (most float64) {
	for _, p := range a {
		least := math.Inf(1)
		for _, q := range b {
			least = min(least, (p[0]-q[0])*(p[0]-q[0])+(p[1]-q[1])*(p[1]-q[1]))
		}
		most = max(most, least)
	}
	return math.Sqrt(most) / pixel
}

// sample returns the points of a curve, for t in [-2, 2], that lie in the square.
func sample(curve func(t float64) (x, y float64)) (points [][2]float64) {
	for t := -2.0; t <= 2; t += pixel / 4 {
		if x, y := curve(t); math.Abs(x) <= 2 && math.Abs(y) <= 2 {
			points = append(points, [2]float64{x, y})
		}
	}
	return points
}

func TestLinesLieOnTheirSets(t *testing.T) {
	circle := func(t float64) (x, y float64) { return math.Sincos(2 * t) }
	for _, c := range []struct {
		text, class string
		curve       func(t float64) (x, y float64)
		pixels      float64
	}{
		{"x^2 + y^2 = 1", "curve", circle, 1},
		{"x^2 + y^2 < 1", "border", circle, 1},
		{"x^2 + y^2 != 1", "excluded", circle, 1},
		{"x^4 + 2*x^2*y^2 + y^4 - 2*x^2 - 2*y^2 + 1 = 0", "curve", circle, 3},
		{"(x - 0.3)^2 + (y - 0.7)^2 = 0", "curve", func(float64) (x, y float64) { return 0.3, 0.7 }, 3},
		{"x = y", "curve", func(t float64) (x, y float64) { return t, t }, 1},
		{"vars x, y; y = 1/(x - 0.1)", "curve", func(t float64) (x, y float64) { return t, 1 / (t - 0.1) }, 2},
		{"vars x, y; y = sqrt(x - 0.1)", "curve", func(t float64) (x, y float64) { return t*t + 0.1, math.Abs(t) }, 4},
		{"tan(x) = 0", "curve", func(t float64) (x, y float64) { return t, math.Tan(t) }, 2},
	} {
		got, want := draw(t, c.text, sas.Result{}, square()).points[c.class], sample(c.curve)
		if stray, missed := gap(got, want), gap(want, got); stray > c.pixels || missed > c.pixels {
			t.Errorf("%s: the line strays by %.1f pixels and misses by %.1f", c.text, stray, missed)
		}
	}
}

func TestNearMissIsNoCurve(t *testing.T) {
	if got := draw(t, "x^2 - 2*x*y + y^2 + 0.001 = 0", sas.Result{}, square()).points["curve"]; got != nil {
		t.Errorf("an equation without zeros has a curve through %v", got[0])
	}
}

func TestIntervalCoefficientGivesABand(t *testing.T) {
	got := draw(t, "x^2 + y^2 = [1, 1.21]", sas.Result{}, square()).points["curve"]
	if missed := gap([][2]float64{{1, 0}, {0, 1.05}, {-1.1, 0}}, got); missed > 2 || gap([][2]float64{{0.9, 0}}, got) < 10 {
		t.Errorf("the band misses by %.1f pixels, or is too wide", missed)
	}
}

func TestSolutionsAndNames(t *testing.T) {
	at := func(n int64) sas.Range { return sas.Range{Lo: big.NewRat(n, 2), Hi: big.NewRat(n, 2)} }
	result := sas.Result{
		Vars: []string{"y_1", "α"}, Solutions: []sas.Solution{{Box: sas.Box{at(1), at(-3)}}, {Box: sas.Box{at(9), at(9)}}},
		Unresolved: []sas.Box{{{}, at(1)}},
	}
	opt := square()
	opt.Title = "<script>&\x00"
	p := draw(t, `vars α, y_1; cell "a<b"; α > y_1`, result, opt)
	if got := p.points["solution"]; !slices.Equal(got, [][2]float64{{-1.5, 0.5}}) {
		t.Errorf("the solutions are drawn at %v", got)
	}
	for _, want := range []string{
		"α", "y_1", "a<b", "cell a<b", "<script>&\ufffd", "-1.5", "1: (-1.5, 0.5)", "1 outside the view",
		"2 solutions found; undecided", "unresolved: may hold solutions",
	} {
		if !slices.Contains(p.texts, want) {
			t.Errorf("no text is %q", want)
		}
	}
}

func TestViewFitsTheSystem(t *testing.T) {
	for text, ticks := range map[string][]string{
		"(x - 1000)^2 + y^2 = 100":           {"990", "1010", "-10", "10"},
		"x in [0, 1e-6], y in [100, 200]":    {"0", "1e-06", "100", "200"},
		"sin(x) = 0, x in [0, 20]":           {"0", "20", "-1", "1"},
		"x = y":                              {"-2", "2"},
		"x > 1, x < 0, y = 1e400*x, 0*y = 0": {"-2", "2"},
	} {
		p := draw(t, text, sas.Result{}, plot.Options{})
		for _, want := range ticks {
			if !slices.Contains(p.texts, want) {
				t.Errorf("%s: no tick is %s", text, want)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	line, _ := sas.Parse("x = y")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := plot.SVG(ended, line, sas.Result{}, plot.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
	var (
		dimension *plot.DimensionError
		view      *plot.ViewError
		variable  *expr.VariableError
	)
	if _, err := plot.SVG(t.Context(), sas.System{}, sas.Result{}, plot.Options{}); !errors.As(err, &dimension) {
		t.Errorf("no unknown gives %v", err)
	}
	if _, err := plot.SVG(t.Context(), line, sas.Result{}, plot.Options{View: sas.Box{{Lo: big.NewRat(1, 1), Hi: new(big.Rat)}}}); !errors.As(err, &view) {
		t.Errorf("a reversed range gives %v", err)
	}
	line.Vars = []string{"x"}
	if _, err := plot.SVG(t.Context(), line, sas.Result{}, plot.Options{}); !errors.As(err, &variable) {
		t.Errorf("an unlisted unknown gives %v", err)
	}
}

// solved returns the picture of a system with its solutions.
func solved(t *testing.T, text string) picture {
	t.Helper()
	system, err := sas.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	result, _ := sas.Solve(t.Context(), system) // a region comes with an error
	return draw(t, text, result, plot.Options{})
}

func TestViewAndLegendSuitTheSolutions(t *testing.T) {
	for text, texts := range map[string][]string{
		"(x-1000)^2 + (y-1000)^2 = 1e-8, y = x":    {"999.9999", "1000.0001", "1: (999.999929, 999.999929)", "2: (1000.00007, 1000.00007)"},
		"x*y = 2e-6, y = 2*x, x > 0":               {"0.001", "0.002", "1: (0.001, 0.002)"},
		"x^2 + y^2 < 1 or x^2 + y^2 > 4":           {"case 1", "case 2"},
		"x^2 = 1e-30":                              {"1e-15", "-1e-15"},
		"(x - 1)*(x - 1.001)*(x - 5) = 0, y = 2*x": {"1,2", "3", "2: (1.001, 2.002)"},
	} {
		p := solved(t, text)
		for _, want := range texts {
			if !slices.Contains(p.texts, want) {
				t.Errorf("%s: no text is %q among %q", text, want, p.texts)
			}
		}
	}
}

func TestWideSolutionIsGivenByItsEnds(t *testing.T) {
	side := sas.Range{Lo: big.NewRat(-7, 8), Hi: big.NewRat(-3, 4)}
	result := sas.Result{Vars: []string{"x", "y"}, Solutions: []sas.Solution{{Box: sas.Box{side, side}}}}
	if p := draw(t, "x = y", result, square()); !slices.Contains(p.texts, "1: x in [-0.875, -0.75]") {
		t.Errorf("the texts are %q", p.texts)
	}
}

func TestRegionHasNoCaptionOnComplexSolutions(t *testing.T) {
	p := draw(t, "x^2 + y^2 <= 1", sas.Result{Vars: []string{"x", "y"}, Status: sas.PositiveDimensional}, square())
	if all := strings.Join(p.texts, " "); strings.Contains(all, "solution") || !strings.Contains(all, "feasible region") {
		t.Errorf("the texts are %q", all)
	}
}

func TestPicturesShareNoIDAndNestShallowly(t *testing.T) {
	owner := map[string]string{}
	for _, text := range []string{"x^2 + y^2 <= 1", strings.Repeat("x + y <= 1, ", 20) + "x > 0"} {
		system, _ := sas.Parse(text)
		svg, err := plot.SVG(t.Context(), system, sas.Result{}, square())
		if err != nil {
			t.Fatal(err)
		}
		depth := 0
		for _, tag := range regexp.MustCompile(`</?g\b| id="[^"]*"`).FindAllString(string(svg), -1) {
			switch {
			case tag == "<g":
				depth++
			case tag == "</g":
				depth--
			case owner[tag] != "":
				t.Errorf("%s has%s, as %s has", text, tag, owner[tag])
			default:
				owner[tag] = text
			}
			if depth > 4 {
				t.Fatalf("the groups of %s nest %d deep", text, depth)
			}
		}
	}
}
