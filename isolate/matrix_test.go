package isolate

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

func TestFloatDefectEnclosesExactOne(t *testing.T) {
	const exact = 6000 // bits that hold any sum of products of float64 values
	number := rapid.Custom(func(t *rapid.T) float64 {
		scale := rapid.SampledFrom([]int{0, 0, 0, 0, 50, -50, 500, -540, -1070}).Draw(t, "scale")
		return math.Ldexp(float64(rapid.IntRange(-9, 9).Draw(t, "sevenths"))/7, scale)
	})
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 5).Draw(t, "n")
		y, a := interval.NewMatrix[interval.Interval](n, n), interval.NewMatrix[interval.Interval](n, n)
		for i := range a.Data {
			y.Data[i], a.Data[i] = interval.Point(number.Draw(t, "y")), interval.Point(number.Draw(t, "a"))
			if rapid.Bool().Draw(t, "wide") {
				a.Data[i] = a.Data[i].Hull(interval.Point(number.Draw(t, "end")))
			}
		}
		widen := func(m interval.Matrix[interval.Interval]) interval.Matrix[interval.Big] {
			return interval.Matrix[interval.Big]{Rows: n, Cols: n, Data: interval.Box(m.Data).Big(exact)}
		}
		got, ok := defectOf(t.Context(), y, a)
		want := interval.Identity(n, bigOne(exact)).Sub(widen(y).Mul(widen(a)))
		if !ok || !interval.BigBox(want.Data).Subset(widen(got).Data) {
			t.Fatalf("I - %v * %v = %v, %v", y, a, got, ok)
		}
	})
}
