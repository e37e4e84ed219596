package triangular_test

import (
	"fmt"
	"math/big"
	"slices"

	"pgregory.net/rapid"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

// An arrangement is a system whose equations are products of linear forms, so
// that linear algebra finds its zeros. Small coefficients make it degenerate
// often: repeated and parallel planes, multiple points, lines of zeros.
type arrangement struct {
	ring               *poly.Ring
	planes             [][]poly.Poly // the factors of each equation
	equations, nonzero []poly.Poly
}

func drawPlane(t *rapid.T, ring *poly.Ring, vars []string) poly.Poly {
	p := ring.Int(rapid.Int64Range(-2, 2).Draw(t, "constant"))
	for _, name := range vars {
		p = p.Add(ring.Var(name).Mul(ring.Int(rapid.Int64Range(-2, 2).Draw(t, name))))
	}
	if p.IsConstant() {
		p = p.Add(ring.Var(vars[len(vars)-1]))
	}
	return p
}

// drawArrangement draws a system. In a triangular one, the i-th equation has only
// the first i variables.
func drawArrangement(t *rapid.T, isTriangular bool) arrangement {
	vars := []string{"x", "y", "z"}[:rapid.IntRange(1, 3).Draw(t, "variables")]
	var a arrangement
	a.ring, _ = poly.NewRing(vars...)
	count := len(vars)
	if !isTriangular {
		count += rapid.SampledFrom([]int{0, 0, 0, 1, -1}).Draw(t, "extra")
	}
	for i := range max(count, 1) {
		some := vars
		if isTriangular {
			some = vars[:i+1]
		}
		product, planes := a.ring.Int(3), []poly.Poly{}
		for range rapid.IntRange(1, 3).Draw(t, "planes") {
			planes = append(planes, drawPlane(t, a.ring, some))
			product = product.Mul(planes[len(planes)-1])
		}
		a.planes, a.equations = append(a.planes, planes), append(a.equations, product)
	}
	for range rapid.IntRange(0, 2).Draw(t, "inequations") {
		if rapid.Bool().Draw(t, "removes a plane") {
			a.nonzero = append(a.nonzero, rapid.SampledFrom(slices.Concat(a.planes...)).Draw(t, "plane"))
		} else {
			a.nonzero = append(a.nonzero, drawPlane(t, a.ring, vars))
		}
	}
	if rapid.Bool().Draw(t, "long coefficients") {
		a.stretch(t)
	}
	return a
}

// stretch changes the coordinates in a way that keeps a system triangular, and
// makes its coefficients long enough for the modular routes.
func (a arrangement) stretch(t *rapid.T) {
	var image []poly.Poly
	for i, name := range a.ring.Vars() {
		long := a.ring.Int(rapid.Int64Range(1<<40, 1<<50).Draw(t, "long"))
		p := a.ring.Var(name).Mul(long.Pow(2)).Add(a.ring.Int(rapid.Int64().Draw(t, "shift")))
		if i > 0 {
			p = p.Add(image[i-1])
		}
		image = append(image, p)
	}
	for _, ps := range append(slices.Clone(a.planes), a.equations, a.nonzero) {
		for i, p := range ps {
			ps[i], _ = poly.Eval(p, a.ring, image)
		}
	}
}

// flats returns each intersection of one plane from every equation that is not
// empty and lies in no removed plane, as a parametrisation.
func (a arrangement) flats() (flats [][]poly.Poly) {
	var cut func(flat []poly.Poly, i int)
	cut = func(flat []poly.Poly, i int) {
		on := func(p poly.Poly) poly.Poly {
			value, _ := poly.Eval(p, a.ring, flat)
			return value
		}
		if i == len(a.planes) {
			if !slices.ContainsFunc(a.nonzero, func(p poly.Poly) bool { return on(p).IsZero() }) {
				flats = append(flats, flat)
			}
			return
		}
		for _, plane := range a.planes[i] {
			if p := on(plane); p.IsZero() {
				cut(flat, i+1)
			} else if !p.IsConstant() {
				name, next := p.Vars()[0], slices.Clone(flat)
				c := p.Coeff(name, 1).Constant()
				for j := range next {
					next[j] = next[j].Substitute(name, p.Coeff(name, 0).Scale(new(big.Rat).Inv(c)).Neg())
				}
				cut(next, i+1)
			}
		}
	}
	var space []poly.Poly
	for _, name := range a.ring.Vars() {
		space = append(space, a.ring.Var(name))
	}
	cut(space, 0)
	return flats
}

// points returns the distinct zeros, or false if there are infinitely many.
func (a arrangement) points() (points [][]*big.Rat, finite bool) {
	seen := map[string]bool{}
	for _, flat := range a.flats() {
		var point []*big.Rat
		for _, p := range flat {
			if !p.IsConstant() {
				return nil, false
			}
			point = append(point, p.Constant())
		}
		if key := fmt.Sprint(point); !seen[key] {
			seen[key], points = true, append(points, point)
		}
	}
	return points, true
}

func (a arrangement) signAt(p poly.Poly, point []*big.Rat) int {
	value, err := a.ring.Import(p).At(point...)
	if err != nil {
		panic(err)
	}
	return value.Sign()
}

func (a arrangement) holds(set []poly.Poly, point []*big.Rat) bool {
	return !slices.ContainsFunc(set, func(p poly.Poly) bool { return a.signAt(p, point) != 0 })
}

// zeroCount returns the number of complex zeros of regular, square-free chains.
func zeroCount(chains ...triangular.Chain) (count int) {
	for _, chain := range chains {
		product := 1
		for i, name := range chain.Ring().Vars() {
			product *= chain[i].Degree(name)
		}
		count += product
	}
	return count
}

// checkPartition checks that the chains part exactly the given points. With the
// count right and no initial zero at a point, they are regular and square-free.
func (a arrangement) checkPartition(t *rapid.T, chains []triangular.Chain, points [][]*big.Rat) {
	t.Helper()
	if got := zeroCount(chains...); got != len(points) {
		t.Fatalf("%v have %d zeros, want those in %v", chains, got, points)
	}
	for _, point := range points {
		owners := 0
		for _, chain := range chains {
			if !a.holds(chain, point) {
				continue
			}
			owners++
			for i, name := range chain.Ring().Vars() {
				if vars := chain[i].Vars(); vars[len(vars)-1] != name || a.signAt(chain[i].LeadingCoeff(name), point) == 0 {
					t.Fatalf("%v is not a regular chain at %v", chain, point)
				}
			}
		}
		if owners != 1 {
			t.Fatalf("%v is a zero of %d of %v", point, owners, chains)
		}
	}
}
