package hansen_test

import (
	"context"
	"errors"
	"math/big"
	"strings"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/hansen"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/triangular"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// parse reads polynomials, separated by semicolons, in the given variables.
func parse(vars, text string) (polys []poly.Poly) {
	ring := must(poly.NewRing(strings.Fields(vars)...))
	for p := range strings.SplitSeq(text, ";") {
		polys = append(polys, must(ring.Parse(strings.TrimSpace(p))))
	}
	return polys
}

func asInput(polys []poly.Poly) (eqs []isolate.Polynomial) {
	for _, p := range polys {
		eqs = append(eqs, p)
	}
	return eqs
}

func equations(vars, text string) []isolate.Polynomial { return asInput(parse(vars, text)) }

func boxOf(sides ...string) (box interval.BigBox) {
	for _, s := range sides {
		box = append(box, must(interval.ParseBig(s, 128)))
	}
	return box
}

// intervalPolys encloses polynomials whose last variables lie in params.
func intervalPolys(vars, text string, params ...string) (polys []hansen.Poly) {
	for _, p := range parse(vars, text) {
		polys = append(polys, must(hansen.NewPoly(p, len(strings.Fields(vars))-len(params), boxOf(params...), 128)))
	}
	return polys
}

// squareRoots are parameters that can be enclosed to any precision.
type squareRoots []int64

func (s squareRoots) Enclose(_ context.Context, prec uint) (box interval.BigBox, _ error) {
	for _, n := range s {
		box = append(box, interval.BigFromInt(big.NewInt(n), prec+8).Sqrt())
	}
	return box, nil
}

// ranges are parameters that are known to lie in a box, and no better.
type ranges interval.BigBox

func (r ranges) Enclose(_ context.Context, prec uint) (interval.BigBox, error) {
	return interval.BigBox(r), &isolate.PrecisionError{Bits: prec}
}

// enclosure returns the narrowest box of r, up to 100 bits.
func enclosure(r isolate.Root) interval.BigBox {
	box, err := r.Enclose(context.Background(), 100)
	if _, wide := errors.AsType[*isolate.PrecisionError](err); wide {
		return box
	}
	return must(box, err)
}

// exactSolutions returns narrow boxes around the real solutions, by exact
// elimination. It reports false if there are infinitely many complex ones.
func exactSolutions(eqs []poly.Poly) (boxes []interval.BigBox, finite bool) {
	ctx := context.Background()
	d, err := triangular.Groebner{Workers: 1}.Decompose(ctx, eqs, nil)
	if errors.Is(err, triangular.ErrPositiveDimensional) {
		return nil, false
	}
	for _, chain := range must(d, err).Chains {
		for _, root := range must(isolate.ChainRoots(ctx, asInput(chain), isolate.Options{Workers: 1})) {
			var box interval.BigBox
			all := must(root.Enclose(ctx, 200))
			for _, name := range eqs[0].Ring().Vars() {
				box = append(box, all[chain.Ring().Index(name)])
			}
			boxes = append(boxes, box)
		}
	}
	return boxes, true
}

// meeting counts the boxes that share a point with box.
func meeting(boxes []interval.BigBox, box interval.BigBox) (n int) {
	for _, b := range boxes {
		if !b.Disjoint(box) {
			n++
		}
	}
	return n
}
