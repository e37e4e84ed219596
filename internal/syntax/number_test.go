package syntax

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// readConstant reads an expression that has no unknowns.
func readConstant(text string) (*big.Rat, error) {
	return Expression(text, Builder[*big.Rat]{Const: func(r *big.Rat) *big.Rat { return new(big.Rat).Set(r) }})
}

func ExampleExpression() {
	r, err := readConstant("0.1 + 2⁻¹")
	fmt.Println(r, err)
	// Output: 3/5 <nil>
}

func TestNumbersAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// With a point in it, big.Rat reads a leading zero as decimal too.
		text := rapid.StringMatching(`[0-9]{1,45}\.[0-9]{0,45}([eE][+-]?[0-9]{1,3})?`).Draw(t, "number")
		want, _ := new(big.Rat).SetString(text)
		for _, text := range []string{text, strings.TrimSuffix(text, ".")} {
			if got, err := readConstant(text); err != nil || got.String() != want.String() {
				t.Fatalf("%s is read as %v, %v", text, got, err)
			}
		}
	})
}

func TestLongNumbers(t *testing.T) {
	for _, n := range []int{splitDigits - 1, splitDigits, 4*splitDigits + 1} {
		digits := ("9" + strings.Repeat("0000018446744073709551615", n/25+1))[:n]
		if got, err := readConstant(digits); err != nil || got.RatString() != digits {
			t.Errorf("a number of %d digits is misread: %v", n, err)
		}
	}
}

func TestFoldingLeavesSharedConstantsAlone(t *testing.T) {
	got, err := readConstant("let a = 2/3; a^-2 + a^3 - a + 2^3 + (-2)^3 + 2")
	if want := big.NewRat(419, 108); err != nil || got.Cmp(want) != 0 {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func BenchmarkSetDigits(b *testing.B) {
	for _, n := range []int{splitDigits / 2, splitDigits, 2 * splitDigits, 8 * splitDigits} {
		digits := strings.Repeat("7", n)
		for name, set := range map[string]func(*big.Int, string){"horner": hornerDigits, "split": setDigits} {
			b.Run(fmt.Sprint(n, "/", name), func(b *testing.B) {
				for b.Loop() {
					set(new(big.Int), digits)
				}
			})
		}
	}
}
