package circuit

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/poly"
)

func drawText(t *rapid.T, depth int) string {
	if depth == 0 {
		return rapid.SampledFrom([]string{"x", "y", "x", "y", "0", "1", "3"}).Draw(t, "leaf")
	}
	shape := rapid.SampledFrom([]string{"(%s + %s)", "(%s - %s)", "(%s*%s)", "(%[1]s*%[2]s - %[1]s)", "(%s^2/4 + %s)", "(-%s*%s*y)"}).Draw(t, "shape")
	return fmt.Sprintf(shape, drawText(t, depth-1), drawText(t, rapid.IntRange(0, depth-1).Draw(t, "depth")))
}

func exactlyAt(p poly.Poly, x, y float64) float64 {
	sum := new(big.Rat)
	for exps, c := range p.Terms() {
		sum.Add(sum, new(big.Rat).Mul(c, new(big.Rat).SetFloat64(math.Pow(x, float64(exps[0]))*math.Pow(y, float64(exps[1])))))
	}
	value, _ := sum.Float64()
	return value
}

func TestValuesAndDerivatives(t *testing.T) {
	ring, _ := poly.NewRing("x", "y")
	rapid.Check(t, func(t *rapid.T) {
		text := drawText(t, 3)
		form, _ := expr.Parse(text)
		expanded, err := ring.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		c := New(2)
		read, _ := c.Read(context.Background(), map[string]Term{"x": Unknown(1, 0), "y": Unknown(1, 1)}, []expr.Expr{form})
		gradient := c.Gradient(read[0])
		outputs := []Term{read[0], c.Sum(gradient[0]), c.Sum(gradient[1])}
		var p lanes.Program
		layout := lanes.Layout(3)
		slots := c.Emit(&p, &layout, 0, c.Needed(outputs))
		mem, inputs := lanes.NewMemory(int(layout)), []complex128{1, 0.5, -2}
		for i, z := range inputs {
			mem[i].Fill(z)
		}
		p.Run(mem)
		values := c.Extend(inputs)
		for k, f := range []poly.Poly{expanded, expanded.Derivative("x"), expanded.Derivative("y")} {
			want, out := exactlyAt(f, 0.5, -2), outputs[k]
			for _, got := range []complex128{mem[slots[out.Gate]].At(0), values[out.Gate]} {
				if !(math.Abs(out.Factor*real(got)-want) <= 1e-9*(1+math.Abs(want))) {
					t.Fatalf("%s, output %d: got %v times %v, want %v", text, k, out.Factor, got, want)
				}
			}
		}
	})
}

func TestWhatIsNoPolynomialIsUnreadable(t *testing.T) {
	for text, readable := range map[string]bool{"sqrt(2)*x/pi": true, "1/x": false, "0*sin(x) + x": false, "x^(1/2)": false, "2^x": false, "z": false} {
		form, _ := expr.Parse(text)
		read, err := New(1).Read(t.Context(), map[string]Term{"x": Unknown(1, 0)}, []expr.Expr{form})
		if err != nil || math.IsNaN(read[0].Factor) == readable {
			t.Errorf("%s: got %v, %v", text, read, err)
		}
	}
}
