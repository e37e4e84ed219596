package wire

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
)

func TestFieldsAreReadBackExactly(t *testing.T) {
	edges := []float64{0, math.Copysign(0, -1), 5e-324, -5e-324, math.MaxFloat64, -math.MaxFloat64}
	end := rapid.OneOf(rapid.SampledFrom(edges), rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64))
	rapid.Check(t, func(t *rapid.T) {
		type fields struct {
			box    interval.Box
			number int64
			text   string
		}
		codec := func(f *fields) func(*Codec) {
			return func(c *Codec) {
				c.Box(&f.box)
				Int(c, &f.number, math.MinInt64, math.MaxInt64)
				c.Text(&f.text)
			}
		}
		want := fields{interval.Box{interval.Between(end.Draw(t, "a"), end.Draw(t, "b"))}, rapid.Int64().Draw(t, "number"), rapid.String().Draw(t, "text")}
		var got fields
		if err := Read(Write(Shard, codec(&want)), Shard, codec(&got)); err != nil || !got.box.Equal(want.box) || got.number != want.number || got.text != want.text {
			t.Fatalf("wrote %v and read %v (%v)", want, got, err)
		}
	})
}

func TestOnlyBoundedBoxesAreRead(t *testing.T) {
	for _, side := range []interval.Interval{interval.Entire(), interval.Empty(), interval.Between(-1, math.Inf(1)), interval.Between(math.Inf(-1), 1)} {
		written, read := interval.Box{side}, interval.Box{}
		if Read(Write(Shard, func(c *Codec) { c.Box(&written) }), Shard, func(c *Codec) { c.Box(&read) }) == nil {
			t.Errorf("%v was read as %v", written, read)
		}
	}
}
