package track

import (
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// A Cubic has the coefficients of a polynomial in σ, the constant first.
type Cubic [4]complex128

// constants is the family H_i = F_i - c_i(σ), in which only the constant terms
// move, each along a cubic. Its paths start at σ = 1, from given points.
type constants struct {
	*Homotopy
	curve  []Cubic
	starts func(path int) []complex128

	coeffs, powers int   // the first slots of -c's coefficients, and of σ, σ², σ³, 2σ² and 3σ³
	added          []int // the slot of -c_i(σ)
}

// Constants returns the homotopy along a curve of constant terms. The solutions
// of F = c(1) that begin the given number of paths come from starts.
func Constants(sys *system.System, curve []Cubic, paths int, starts func(path int) []complex128) *Homotopy {
	f := &constants{Homotopy: newHomotopy(sys, paths), curve: curve, starts: starts}
	f.coeffs, f.powers = f.layout.Take(4*sys.N), f.layout.Take(5)
	for range sys.N {
		f.added = append(f.added, f.layout.Take(1))
	}
	return f.compile(f)
}

func (f *constants) prepare(p *lanes.Program) {
	square, cube := f.powers+1, f.powers+2
	p.Copy(f.powers, f.sigma)
	p.Mul(square, f.sigma, f.sigma)
	p.Mul(cube, square, f.sigma)
	p.Combine(f.powers+3, []lanes.Multiple{{Factor: 2, Slot: square}})
	p.Combine(f.powers+4, []lanes.Multiple{{Factor: 3, Slot: cube}})
	for i, added := range f.added {
		c := f.coeffs + 4*i
		p.Dot(added, []lanes.Pair{{A: c, B: f.monomials.One()}, {A: c + 1, B: f.powers}, {A: c + 2, B: square}, {A: c + 3, B: cube}})
	}
}

func (f *constants) evaluate(p *lanes.Program) {
	for i := range f.sys.N {
		for j := range f.sys.N {
			p.Combine(f.matrix.At(i, j), f.sys.Derivative(nil, f.monomials, i, j, system.Midpoint))
		}
	}
	f.addToTarget(p, f.added)
}

func (f *constants) sharpen(p *lanes.Program, t *system.Twofold) { f.addToTwofold(p, t, f.added) }

func (f *constants) differentiate(p *lanes.Program) {
	for i := range f.sys.N {
		c := f.coeffs + 4*i
		p.Dot(f.matrix.Side(i, 1), []lanes.Pair{{A: c + 1, B: f.powers}, {A: c + 2, B: f.powers + 3}, {A: c + 3, B: f.powers + 4}})
	}
}

func (f *constants) fill(mem []lanes.Slot) {
	for i, cubic := range f.curve {
		for k, c := range cubic {
			mem[f.coeffs+4*i+k].Fill(-c)
		}
	}
}

func (f *constants) begin(path int, _ *worker, _ int, x []complex128) float64 {
	copy(x, f.starts(path))
	return 1
}
