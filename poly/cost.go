package poly

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// The prices of work, in the nanoseconds of [work.Spend]. BenchmarkSpend compares
// them with the time taken.
const (
	callCost = 300 // of one operation on polynomials, however small
	termCost = 150 // of making a term and sorting it in
)

// productCost is the price of adding x*y to a coefficient.
func productCost(x, y *big.Int) int64 {
	const schoolbookWords = 256 // beyond which a longer factor adds little
	short, long := min(len(x.Bits()), len(y.Bits())), max(len(x.Bits()), len(y.Bits()))
	return 60 + int64(min(short, schoolbookWords))*int64(long)
}

// passCost is the price of one pass over the terms that makes a number for each.
func (p Poly) passCost() int64 {
	cost := int64(callCost)
	for _, c := range p.coef {
		cost += termCost/2 + 4*int64(len(c.Bits()))
	}
	return cost
}

// settle pays for work that is done. Its result stands, though the context may
// have ended.
func settle(ctx context.Context, units int64) { _ = work.Spend(ctx, units) }
