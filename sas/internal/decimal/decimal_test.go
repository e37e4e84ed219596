package decimal

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func ExampleCoordinate() {
	fmt.Println("x", Coordinate(rat("1.414213"), rat("1.414218")))
	// Output: x = 1.41421...
}

func TestCoordinate(t *testing.T) {
	for _, c := range [][3]string{
		{"-2/6", "-1/3", "= -1/3"},
		{"-1.414218", "-1.414213", "= -1.41421..."},
		{"0.00123451", "0.00123455", "= 0.0012345..."},
		{"1.23451e-9", "1.23455e-9", "= 1.2345...e-9"},
		{"1.23451e350", "1.23455e350", "= 1.2345...e350"},
		{"12345.1", "12345.5", "= 1.2345...e4"},
		{"0.29999999999999999", "0.30000000000000002", "= 0.3 +/- 2e-17"},
		{"-1.00000000001", "-0.99999999999", "= -1 +/- 1e-11"},
		{"-1e-16", "3e-16", "= 0 +/- 3e-16"},
		{"-1/3", "1000", "in [-0.334, 1000]"},
		{"1.2", "1.5", "in [1.2, 1.5]"},
		{"", "2/3", "in [-inf, 0.667]"},
	} {
		if got := Coordinate(rat(c[0]), rat(c[1])); got != c[2] {
			t.Errorf("[%s, %s] is written %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

// claim returns the interval that a text of Coordinate stands for.
func claim(text string) (lo, hi *big.Rat) {
	if inside, ok := strings.CutPrefix(text, "in ["); ok {
		a, b, _ := strings.Cut(strings.TrimSuffix(inside, "]"), ", ")
		return rat(a), rat(b)
	}
	text = strings.TrimPrefix(text, "= ")
	if c, r, ok := strings.Cut(text, " +/- "); ok {
		return new(big.Rat).Sub(rat(c), rat(r)), new(big.Rat).Add(rat(c), rat(r))
	}
	lo, hi = rat(strings.Replace(text, "...", "", 1)), rat(strings.Replace(text, "...", strings.Repeat("9", 200), 1))
	if lo.Sign() < 0 {
		return hi, lo
	}
	return lo, hi
}

func TestCoordinateEncloses(t *testing.T) {
	number := rapid.Custom(func(t *rapid.T) *big.Rat {
		r := rat(fmt.Sprintf("%de%d", rapid.IntRange(-1000, 1000).Draw(t, "digits"), rapid.IntRange(-30, 10).Draw(t, "exponent")))
		return r.Quo(r, big.NewRat(rapid.Int64Range(1, 7).Draw(t, "denominator"), 1))
	})
	rapid.Check(t, func(t *rapid.T) {
		center, below, above := number.Draw(t, "center"), number.Draw(t, "below"), number.Draw(t, "above")
		lo, hi := new(big.Rat).Sub(center, below.Abs(below)), new(big.Rat).Add(center, above.Abs(above))
		text := Coordinate(lo, hi)
		a, b := claim(text)
		if a.Cmp(lo) > 0 || b.Cmp(hi) < 0 {
			t.Fatalf("%q is not true of all of [%v, %v]", text, lo, hi)
		}
		if width := new(big.Rat).Sub(hi, lo); b.Sub(b, a).Cmp(width.Mul(width, big.NewRat(1000, 1))) > 0 {
			t.Fatalf("%q says too little of [%v, %v]", text, lo, hi)
		}
	})
}
