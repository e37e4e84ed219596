package homotopy_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy"
	"github.com/rootbox/rootbox/poly"
)

type fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

var background = context.Background()

// parse reads the left sides of equations in the listed variables.
func parse(t fataler, vars string, lefts ...string) []isolate.Polynomial {
	t.Helper()
	ring, err := poly.NewRing(strings.Split(vars, ", ")...)
	if err != nil {
		t.Fatalf("%v", err)
	}
	eqs := make([]isolate.Polynomial, len(lefts))
	for i, left := range lefts {
		if eqs[i], err = ring.Parse(left); err != nil {
			t.Fatalf("%s: %v", left, err)
		}
	}
	return eqs
}

// family reads a system from package families.
func family(t fataler, text string) []isolate.Polynomial {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(text, " = 0", "")), "\n")
	return parse(t, strings.TrimPrefix(lines[0], "vars "), lines[1:]...)
}

func count(n int) func(context.Context) (int, error) {
	return func(context.Context) (int, error) { return n, nil }
}

// An exact is a point whose coordinates are Gaussian rationals.
type exact struct{ re, im []*big.Rat }

func (p exact) isReal() bool {
	return !slices.ContainsFunc(p.im, func(x *big.Rat) bool { return x.Sign() != 0 })
}

func (p exact) rounded() []complex128 {
	point := make([]complex128, len(p.re))
	for j := range point {
		re, _ := p.re[j].Float64()
		im, _ := p.im[j].Float64()
		point[j] = complex(re, im)
	}
	return point
}

func (p exact) in(box []interval.Complex[interval.Big]) bool {
	for j, z := range box {
		if !z.Re.Contains(p.re[j]) || !z.Im.Contains(p.im[j]) {
			return false
		}
	}
	return true
}

// A planted is a system together with all its distinct solutions.
type planted struct {
	eqs       []isolate.Polynomial
	solutions []exact
	simple    bool // whether every solution is regular
}

func power10(e int) *big.Rat {
	r, _ := new(big.Rat).SetString(fmt.Sprintf("1e%d", e))
	return r
}

// drawPlanted makes equations g_i(y_i) = 0 with known roots, where y = A·x for a
// triangular A, and mixes them. With hard, roots may be multiple, close to each
// other or to the real line, and the unknowns may have very different sizes.
func drawPlanted(t *rapid.T, hard bool) planted {
	n := rapid.IntRange(1, 3).Draw(t, "n")
	ring, _ := poly.NewRing([]string{"x", "y", "z"}[:n]...)
	small := func(label string) *big.Rat { return big.NewRat(int64(rapid.IntRange(-6, 6).Draw(t, label)), 3) }
	tiny := func(label string) *big.Rat {
		if !hard {
			return big.NewRat(1, 1)
		}
		return power10(-rapid.SampledFrom([]int{0, 0, 0, 3, 6, 8, 12, 25}).Draw(t, label))
	}
	p, previous := planted{solutions: []exact{{}}, simple: true}, ring.Int(0)
	for i, name := range ring.Vars() {
		scale, shear := tiny("scale"), make([]*big.Rat, i)
		y := ring.Var(name)
		for j := range shear {
			shear[j] = small("shear")
			y = y.Add(ring.Var(ring.Vars()[j]).Scale(shear[j]))
		}
		y = y.Scale(scale)
		g, last := ring.Int(1), new(big.Rat)
		roots := make(map[string][2]*big.Rat)
		var order []string
		for range rapid.IntRange(1, 4-n/2-n/3).Draw(t, "factors") {
			re, im := new(big.Rat).Mul(small("root"), tiny("gap")), new(big.Rat)
			re.Add(re, last)
			factor := y.Sub(ring.Const(re))
			if rapid.Bool().Draw(t, "pair") {
				im = tiny("imaginary part")
				factor = factor.Pow(2).Add(ring.Const(im).Pow(2))
			}
			if _, repeated := roots[fmt.Sprint(re, im)]; repeated && !hard {
				continue
			} else if repeated {
				p.simple = false
			}
			for _, im := range []*big.Rat{im, new(big.Rat).Neg(im)} {
				if key := fmt.Sprint(re, im); roots[key][0] == nil {
					roots[key], order = [2]*big.Rat{re, im}, append(order, key)
				}
			}
			g, last = g.Mul(factor), re
		}
		p.eqs, previous = append(p.eqs, g.Add(previous.Scale(small("mixture")))), g
		var extended []exact
		for _, s := range p.solutions {
			for _, key := range order {
				parts := [2][]*big.Rat{s.re, s.im}
				for k, known := range parts {
					x := new(big.Rat).Quo(roots[key][k], scale)
					for j := range known {
						x.Sub(x, new(big.Rat).Mul(shear[j], known[j]))
					}
					parts[k] = append(slices.Clone(known), x)
				}
				extended = append(extended, exact{parts[0], parts[1]})
			}
		}
		p.solutions = extended
	}
	return p
}

// checkRoots requires that each box of each root holds exactly one real
// solution, always the same, and that no two roots share one.
func (p planted) checkRoots(t fataler, roots []isolate.Root) {
	t.Helper()
	owners := make(map[int]int)
	for i, root := range roots {
		for _, prec := range []uint{0, 30, 90} {
			box, err := root.Enclose(background, prec)
			if err != nil {
				t.Fatalf("root %d at %d bits: %v", i, prec, err)
			}
			for _, side := range box {
				allowed := new(big.Float).SetMantExp(side.Abs().Max(side.ConstInt(1)).Inf(), -int(prec))
				if side.Wid().Cmp(allowed) > 0 {
					t.Fatalf("root %d: the side %v is too wide for %d bits", i, side, prec)
				}
			}
			inside := 0
			for k, s := range p.solutions {
				if s.isReal() && box.Contains(s.re) {
					inside, owners[k] = inside+1, owners[k]+1
				}
			}
			if inside != 1 || len(owners) != i+1 {
				t.Fatalf("root %d: the box %v holds %d solutions, or a wrong one", i, box, inside)
			}
		}
	}
}

// check requires that everything a result claims is true.
func (p planted) check(t fataler, r homotopy.Result) {
	t.Helper()
	p.checkRoots(t, r.Real)
	reals := 0
	for _, s := range p.solutions {
		if s.isReal() {
			reals++
		}
	}
	if r.Solutions-len(r.Real) > len(p.solutions)-reals || r.Bound.Value < len(p.solutions) {
		t.Fatalf("got %+v, but there are %d solutions, %d of them real", r, len(p.solutions), reals)
	}
	if (r.Complete || r.CountMet) && (r.Solutions != len(p.solutions) || len(r.Real) != reals || !p.simple) {
		t.Fatalf("%+v claims all of %d solutions, %d of them real", r, len(p.solutions), reals)
	}
}

// A fixed is a Root whose box never shrinks.
type fixed interval.BigBox

func (f fixed) Enclose(context.Context, uint) (interval.BigBox, error) {
	return interval.BigBox(slices.Clone(f)), &isolate.PrecisionError{Bits: 1}
}

type pi struct{}

func (pi) Enclose(_ context.Context, prec uint) (interval.BigBox, error) {
	return interval.BigBox{interval.BigPi(prec + 8)}, nil
}
