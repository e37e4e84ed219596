package isolate_test

import (
	"errors"
	"iter"
	"math"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate"
)

// rawTerms is a polynomial in one variable whose terms nothing has vetted.
type rawTerms []struct {
	power int
	coeff *big.Rat
}

func (p rawTerms) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for _, t := range p {
			if !yield([]int{t.power}, t.coeff) {
				return
			}
		}
	}
}

func TestRealRootsKeepsDyadicsExact(t *testing.T) {
	p := parse(t, xyz, "-x^2*(x + 4)*(2*x + 1)^3*(1024*x - 513)*(4*x - 3)*(x - 3*2^70)*(x^2 - 2)*(16*x^2 - 9 - 1/2^70)*(x/3 - 1/7)")[0]
	roots, err := isolate.RealRoots(t.Context(), p, isolate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range roots {
		text := "~"
		if lo, hi := ends(enclose(t, r, 0)[0]); lo.Cmp(hi) == 0 {
			text = lo.RatString()
		}
		got = append(got, text)
	}
	want := []string{"-4", "~", "~", "-1/2", "0", "~", "513/1024", "3/4", "~", "~", "3541774862152233910272"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRealRootsSumsRepeatedTerms(t *testing.T) {
	p := rawTerms{{2, rat("1/3")}, {5, rat("1")}, {0, rat("-1")}, {2, rat("1/6")}, {5, rat("-1")}, {9, rat("0")}}
	roots, err := isolate.RealRoots(t.Context(), p, isolate.Options{})
	if err != nil || len(roots) != 2 || !holdsSqrt(enclose(t, roots[1], 1000)[0], rat("2")) || p[0].coeff.Cmp(rat("1/3")) != 0 {
		t.Fatalf("%d roots, want ±√2 and the input unchanged: %v", len(roots), err)
	}
	box, err := roots[1].Enclose(t.Context(), math.MaxUint)
	if _, ok := errors.AsType[*isolate.PrecisionError](err); !ok || !holdsSqrt(box[0], rat("2")) {
		t.Errorf("at an impossible precision: %v", err)
	}
}

func TestRealRootsRejectsBadInput(t *testing.T) {
	for i, p := range []isolate.Polynomial{nil, isolate.Univariate{nil}, rawTerms{{-1, rat("1")}}, rawTerms{{1, nil}}, parse(t, xyz, "x + y")[0]} {
		_, err := isolate.RealRoots(t.Context(), p, isolate.Options{})
		if _, ok := errors.AsType[*isolate.InputError](err); !ok {
			t.Errorf("case %d: %v, want an InputError", i, err)
		}
	}
	_, err := isolate.RealRoots(t.Context(), rawTerms{{math.MaxInt, rat("1")}, {0, rat("-2")}}, isolate.Options{})
	if _, ok := errors.AsType[*work.MemoryError](err); !ok {
		t.Errorf("at a huge degree: %v, want a MemoryError", err)
	}
	if roots, err := isolate.RealRoots(t.Context(), isolate.Univariate{rat("3")}, isolate.Options{}); len(roots) != 0 || err != nil {
		t.Errorf("a constant has %d roots: %v", len(roots), err)
	}
}
