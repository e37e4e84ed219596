package poly

import (
	"context"
	"math"
)

// SubresultantMethods holds both ways to S[from:to], for integer polynomials of
// one ring, of which the first has no lower degree.
var SubresultantMethods = map[string]func(ctx context.Context, a, b Poly, name string, from, to int) ([]Poly, error){
	"sequence": func(ctx context.Context, a, b Poly, name string, from, to int) ([]Poly, error) {
		return remainderSequence(ctx, a, b, name, from, to, math.Inf(1))
	},
	"grid": func(ctx context.Context, a, b Poly, name string, from, to int) ([]Poly, error) {
		return newResultantGrid(a, b, name, from, to).subresultants(ctx)
	},
}
