package isolate_test

import (
	"context"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
)

// A failer is a *testing.T, a *testing.B or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Context() context.Context
}

func parse(t failer, vars []string, texts ...string) []isolate.Polynomial {
	t.Helper()
	ring, err := poly.NewRing(vars...)
	if err != nil {
		t.Fatalf("%v", err)
	}
	var ps []isolate.Polynomial
	for _, text := range texts {
		p, err := ring.Parse(text)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		ps = append(ps, p)
	}
	return ps
}

func rat(text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("bad number " + text)
	}
	return r
}

func pointAt(prec uint, coordinates ...string) interval.BigBox {
	var box interval.BigBox
	for _, c := range coordinates {
		box = append(box, interval.BigFromRat(rat(c), prec))
	}
	return box
}

func ends(x interval.Big) (lo, hi *big.Rat) {
	lo, _ = x.Inf().Rat(nil)
	hi, _ = x.Sup().Rat(nil)
	return lo, hi
}

// enclose returns r's box, having checked its width against the contract.
func enclose(t failer, r isolate.Root, prec uint) interval.BigBox {
	t.Helper()
	box, err := r.Enclose(t.Context(), prec)
	if err != nil {
		t.Fatalf("Enclose(%d): %v", prec, err)
	}
	for i, side := range box {
		allowed := side.Mig()
		if allowed.Cmp(big.NewFloat(1)) < 0 {
			allowed = big.NewFloat(1)
		}
		if side.Wid().Cmp(new(big.Float).SetMantExp(allowed, -int(prec))) > 0 {
			t.Fatalf("Enclose(%d): side %d is %.3g wide", prec, i, side.Wid())
		}
	}
	return box
}

// holdsSqrt reports whether x contains the square root of r.
func holdsSqrt(x interval.Big, r *big.Rat) bool {
	lo, hi := ends(x)
	return hi.Sign() >= 0 && hi.Mul(hi, hi).Cmp(r) >= 0 && (lo.Sign() <= 0 || lo.Mul(lo, lo).Cmp(r) <= 0)
}

// A fixedBox is a Root that cannot be narrowed.
type fixedBox interval.BigBox

func (b fixedBox) Enclose(context.Context, uint) (interval.BigBox, error) {
	return interval.BigBox(b), &isolate.PrecisionError{}
}
