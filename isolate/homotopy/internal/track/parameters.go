package track

import (
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// A Parabola has the coefficients of a polynomial in σ, the constant first.
type Parabola [3]complex128

// parameters is the family H_i = F_i + c_i(σ) + Σ_k p_ik(σ) g_k, in which g_k is a part
// that equation i uses, and each parameter moves along a parabola. Its paths start at
// σ = 1, from given points.
type parameters struct {
	*Homotopy
	parts  []system.Part
	curve  []Parabola
	starts func(path int) []complex128

	// The first slots of the parabolas' coefficients, of σ² and 2σ², of the parameters,
	// of σ times their derivatives, and of the values of the parts.
	coeffs, squares, now, slopes, values int
	uses                                 [][]use // of each equation
	added                                []int   // the slot of H_i - F_i
}

// A use is a parameter, and the part that it multiplies.
type use struct{ parameter, part int }

// Parameters returns the homotopy along a curve. That has a parabola for the constant
// of each equation, and then one for each user of each part. The solutions at σ = 1
// that begin the given number of paths come from starts.
func Parameters(sys *system.System, parts []system.Part, curve []Parabola, paths int, starts func(path int) []complex128) *Homotopy {
	f := &parameters{Homotopy: newHomotopy(sys, paths), parts: parts, curve: curve, starts: starts}
	f.coeffs, f.squares, f.values = f.layout.Take(3*len(curve)), f.layout.Take(2), f.layout.Take(len(parts))
	f.now, f.slopes = f.layout.Take(len(curve)), f.layout.Take(len(curve))
	f.uses = make([][]use, sys.N)
	for range sys.N {
		f.added = append(f.added, f.layout.Take(1))
	}
	next := sys.N
	for k, part := range parts {
		for _, i := range part.Users {
			f.uses[i], next = append(f.uses[i], use{next, k}), next+1
		}
	}
	if parts != nil {
		f.StepCost += int64(sys.TableCost()) / 4
	}
	return f.compile(f)
}

func (f *parameters) prepare(p *lanes.Program) {
	p.Mul(f.squares, f.sigma, f.sigma)
	p.Combine(f.squares+1, []lanes.Multiple{{Factor: 2, Slot: f.squares}})
	for k := range f.curve {
		c := f.coeffs + 3*k
		p.Dot(f.now+k, []lanes.Pair{{A: c, B: f.monomials.One()}, {A: c + 1, B: f.sigma}, {A: c + 2, B: f.squares}})
		p.Dot(f.slopes+k, []lanes.Pair{{A: c + 1, B: f.sigma}, {A: c + 2, B: f.squares + 1}})
	}
}

func (f *parameters) evaluate(p *lanes.Program) {
	target := f.sys.Evaluate(p, &f.layout, f.monomials)
	if f.parts != nil && !target.FillsTable() {
		f.sys.EmitMonomials(p, f.monomials)
	}
	extra := f.differentiateParts(p)
	for i := range f.sys.N {
		f.sum(p, f.added[i], i, f.now)
	}
	for i := range f.sys.N {
		for j := range f.sys.N {
			p.Combine(f.matrix.At(i, j), target.Derivative(extra[[2]int{i, j}], i, j))
		}
	}
	f.addToTarget(p, target, f.added)
}

// differentiateParts evaluates the parts, and returns what they add to each entry of
// the Jacobian.
func (f *parameters) differentiateParts(p *lanes.Program) map[[2]int][]lanes.Multiple {
	derivatives := map[[2]int]int{} // the slots, by part and unknown
	for k := range f.parts {
		p.Combine(f.values+k, f.sys.PartValue(&f.parts[k], f.monomials))
		for j := range f.sys.N {
			if terms := f.sys.PartDerivative(&f.parts[k], f.monomials, j); terms != nil {
				derivatives[[2]int{k, j}] = f.layout.Take(1)
				p.Combine(derivatives[[2]int{k, j}], terms)
			}
		}
	}
	extra := map[[2]int][]lanes.Multiple{}
	for i, uses := range f.uses {
		for j := range f.sys.N {
			var pairs []lanes.Pair
			for _, u := range uses {
				if slot, depends := derivatives[[2]int{u.part, j}]; depends {
					pairs = append(pairs, lanes.Pair{A: f.now + u.parameter, B: slot})
				}
			}
			if pairs != nil {
				slot := f.layout.Take(1)
				p.Dot(slot, pairs)
				extra[[2]int{i, j}] = []lanes.Multiple{{Factor: 1, Slot: slot}}
			}
		}
	}
	return extra
}

// sum sets dst to H_i - F_i, for the parameters that start at a slot.
func (f *parameters) sum(p *lanes.Program, dst, i, first int) {
	pairs := []lanes.Pair{{A: first + i, B: f.monomials.One()}}
	for _, u := range f.uses[i] {
		pairs = append(pairs, lanes.Pair{A: first + u.parameter, B: f.values + u.part})
	}
	p.Dot(dst, pairs)
}

func (f *parameters) sharpen(p *lanes.Program, t *system.Twofold) { f.addToTwofold(p, t, f.added) }

func (f *parameters) differentiate(p *lanes.Program) {
	for i := range f.sys.N {
		f.sum(p, f.matrix.Side(i, 1), i, f.slopes)
	}
}

func (f *parameters) fill(mem []lanes.Slot) {
	for k, parabola := range f.curve {
		for power, c := range parabola {
			mem[f.coeffs+3*k+power].Fill(c)
		}
	}
}

func (f *parameters) begin(path int, _ *worker, _ int, x []complex128) float64 {
	copy(x, f.starts(path))
	return 1
}
