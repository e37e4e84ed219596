package bigmul

import (
	"errors"
	"math/big"
	"math/bits"
	"math/rand"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
)

func TestGCDAndFractionAgreeWithMathBig(t *testing.T) {
	const short = shortBits / bits.UintSize
	rng := rand.New(rand.NewSource(1))
	for _, words := range [][3]int{{0, 3, 1}, {short, short, 9}, {short + 90, short + 50, 1}, {40, 40, short + 1}, {2 * short, short, 30}, {1, 1, 2 * short}} {
		common := random(rng, words[2])
		x, y := random(rng, words[0]), random(rng, words[1])
		x.Mul(x, common)
		y.Mul(y, common).Neg(y)
		for _, x := range []*big.Int{x, y, new(big.Int).Add(y, common)} {
			got, err := GCD(t.Context(), x, y)
			if err != nil || got.Cmp(new(big.Int).GCD(nil, nil, x, y)) != 0 {
				t.Errorf("the gcd for %v words is wrong: %v", words, err)
			}
			r, err := Fraction(t.Context(), x, y)
			if err != nil || r.String() != new(big.Rat).SetFrac(x, y).String() {
				t.Errorf("the fraction for %v words is wrong: %v", words, err)
			}
		}
	}
}

func TestGCDEndsWithItsContext(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	ctx, stop := work.WithBudget(t.Context(), 1<<20)
	defer stop()
	if _, err := GCD(ctx, random(rng, 1<<18), random(rng, 1<<18)); err == nil || !errors.Is(err, ctx.Err()) {
		t.Errorf("got %v", err)
	}
}
