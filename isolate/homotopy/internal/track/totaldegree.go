package track

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// totalDegree is the family H_i = F_i + σ γ_i (x_i^d_i - 1).
type totalDegree struct {
	*Homotopy
	gammas []complex128
	// The first of n slots for each of γ, σγ, σγ x^(d-1) and σγ x^d.
	gamma, scaled, lower, upper int
}

// TotalDegree returns the homotopy from the roots of unity. The product of the
// degrees, which is the number of paths, must fit in an int.
func TotalDegree(sys *system.System, seed uint64) *Homotopy {
	paths := 1
	for _, d := range sys.Degrees {
		paths *= d
	}
	h, n := newHomotopy(sys, paths), sys.N
	f := &totalDegree{Homotopy: h, gammas: make([]complex128, n)}
	f.gamma, f.scaled, f.lower, f.upper = h.layout.Take(n), h.layout.Take(n), h.layout.Take(n), h.layout.Take(n)
	random := rand.New(rand.NewPCG(sys.Seed, seed))
	for i, eq := range sys.Equations {
		size := 0.0
		for _, t := range eq {
			size += t.Mid * t.Mid
		}
		angle := math.Pi * (gammaMargin + (1-2*gammaMargin)*random.Float64() + float64(random.IntN(2)))
		f.gammas[i] = cmplx.Rect(math.Sqrt(max(size, 0.25)), angle)
	}
	return h.compile(f)
}

func (f *totalDegree) prepare(p *lanes.Program) {
	for i := range f.sys.N {
		p.Mul(f.scaled+i, f.gamma+i, f.sigma)
	}
}

// powers appends the products σγ x^(d-1) and σγ x^d, and returns the slots of
// the former. It works on all unknowns in turn, so that their chains overlap.
func (f *totalDegree) powers(p *lanes.Program) []int {
	n, highest := f.sys.N, 0
	product, square := make([]int, n), make([]int, n)
	for i, d := range f.sys.Degrees {
		product[i], square[i], highest = f.scaled+i, f.monomials.Unknown(i), max(highest, d)
	}
	for bit := range bits.Len(uint(highest)) {
		for i, d := range f.sys.Degrees {
			rest := (d - 1) >> bit
			if rest&1 == 1 {
				p.Mul(f.lower+i, product[i], square[i])
				product[i] = f.lower + i
			}
			if rest > 1 {
				p.Mul(f.upper+i, square[i], square[i])
				square[i] = f.upper + i
			}
		}
	}
	for i := range n {
		p.Mul(f.upper+i, product[i], f.monomials.Unknown(i))
	}
	return product
}

func (f *totalDegree) evaluate(p *lanes.Program) {
	lower, m := f.powers(p), f.matrix
	var terms []lanes.Multiple
	for i, d := range f.sys.Degrees {
		for j := range f.sys.N {
			terms = f.sys.Derivative(terms[:0], f.monomials, i, j, system.Midpoint)
			if i == j {
				terms = append(terms, lanes.Multiple{Factor: float64(d), Slot: lower[i]})
			}
			p.Combine(m.At(i, j), terms)
		}
		terms = f.sys.Value(f.added(terms[:0], i), f.monomials, i, system.Midpoint)
		p.Combine(m.Side(i, 0), terms)
	}
}

// added appends the terms that H_i has beyond those of F_i.
func (f *totalDegree) added(terms []lanes.Multiple, i int) []lanes.Multiple {
	return append(terms, lanes.Multiple{Factor: 1, Slot: f.upper + i}, lanes.Multiple{Factor: -1, Slot: f.scaled + i})
}

func (f *totalDegree) differentiate(p *lanes.Program) {
	for i := range f.sys.N {
		p.Combine(f.matrix.Side(i, 1), f.added(nil, i))
	}
}

func (f *totalDegree) fill(mem []lanes.Slot) {
	for i, gamma := range f.gammas {
		mem[f.gamma+i].Fill(gamma)
	}
}

func (f *totalDegree) begin(path int, _ *worker, _ int, x []complex128) float64 {
	for i, d := range f.sys.Degrees {
		x[i] = cmplx.Rect(1, 2*math.Pi*float64(path%d)/float64(d))
		path /= d
	}
	return firstSigma
}
