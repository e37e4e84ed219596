package track

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/groups"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// products is the family H_i = F_i + σ γ_i Π_g (ℓ_ig^d_ig - 1), for a partition of
// the unknowns. Here d_ig is the degree of F_i in group g, and ℓ_ig is a linear
// form in that group. A start solution makes one factor of each equation vanish.
//
// The homotopy of total degree has one group, and ℓ_i = x_i.
type products struct {
	*Homotopy
	partition *groups.Partition // nil for the total degree
	factors   [][]factor        // of each equation
	gammas    []complex128
	gamma     int   // the first of n slots for γ
	scaled    int   // the first of n slots for σγ
	added     []int // the slot of H_i - F_i
}

// A factor is ℓ^degree - 1.
type factor struct {
	form   []float64 // the coefficient of each unknown in ℓ
	degree int
}

// TotalDegree returns the homotopy from the roots of unity. The product of the
// degrees, which is the number of paths, must fit in an int.
func TotalDegree(sys *system.System, seed uint64) *Homotopy {
	f := &products{Homotopy: newHomotopy(sys, groups.Product(sys.Degrees...))}
	for i, d := range sys.Degrees {
		form := make([]float64, sys.N)
		form[i] = 1
		f.factors = append(f.factors, []factor{{form, d}})
	}
	return f.finish(rand.New(rand.NewPCG(sys.Seed, seed)))
}

// Multihomogeneous returns the homotopy with a path for each of the ways that
// the Bézout number of a partition counts.
func Multihomogeneous(sys *system.System, partition *groups.Partition, seed uint64) *Homotopy {
	f := &products{Homotopy: newHomotopy(sys, partition.Bezout), partition: partition, factors: make([][]factor, sys.N)}
	random := rand.New(rand.NewPCG(sys.Seed, seed))
	for i, degrees := range partition.Degrees {
		for _, d := range degrees {
			form, length := make([]float64, sys.N), 0.0
			for j, g := range partition.Groups {
				if g == d.Group {
					form[j] = random.NormFloat64()
					length = math.Hypot(length, form[j])
				}
			}
			// The lengths differ, or the forms in a group of one would all be alike.
			gauss.Float64{}.Divide(form, length*(0.7+0.7*random.Float64()))
			f.factors[i] = append(f.factors[i], factor{form, d.Degree})
		}
	}
	return f.finish(random)
}

// finish draws the constants γ and compiles the homotopy.
func (f *products) finish(random *rand.Rand) *Homotopy {
	f.gamma, f.scaled = f.layout.Take(f.sys.N), f.layout.Take(f.sys.N)
	for _, eq := range f.sys.Equations {
		size := 0.0
		for _, t := range eq {
			size += t.Mid * t.Mid
		}
		angle := math.Pi * (gammaMargin + (1-2*gammaMargin)*random.Float64() + float64(random.IntN(2)))
		f.gammas = append(f.gammas, cmplx.Rect(math.Sqrt(max(size, 0.25)), angle))
	}
	return f.compile(f)
}

func (f *products) prepare(p *lanes.Program) {
	for i := range f.sys.N {
		p.Mul(f.scaled+i, f.gamma+i, f.sigma)
	}
}

// times returns the slot of a product, and appends what it takes to compute it.
func (f *products) times(p *lanes.Program, a, b int) int {
	switch f.monomials.One() {
	case a:
		return b
	case b:
		return a
	}
	product := f.layout.Take(1)
	p.Mul(product, a, b)
	return product
}

// power is times for a power of one slot.
func (f *products) power(p *lanes.Program, base, exponent int) int {
	if exponent == 0 {
		return f.monomials.One()
	}
	half := f.power(p, base, exponent/2)
	square := f.times(p, half, half)
	if exponent%2 == 0 {
		return square
	}
	return f.times(p, square, base)
}

// evaluateFactors returns the slots of ℓ^(d-1) and of ℓ^d - 1 for each factor of
// each equation. It keeps instructions of one kind together, which is faster.
func (f *products) evaluateFactors(p *lanes.Program) (lower, values [][]int) {
	lower, values = make([][]int, f.sys.N), make([][]int, f.sys.N)
	for i, factors := range f.factors {
		for _, factor := range factors {
			var terms []lanes.Multiple
			for j, c := range factor.form {
				if c != 0 {
					terms = append(terms, lanes.Multiple{Factor: c, Slot: f.monomials.Unknown(j)})
				}
			}
			form := terms[0].Slot
			if f.partition != nil {
				form = f.layout.Take(1)
				p.Combine(form, terms)
			}
			values[i] = append(values[i], form)
		}
	}
	for i, factors := range f.factors {
		for k, form := range values[i] {
			lower[i] = append(lower[i], f.power(p, form, factors[k].degree-1))
			values[i][k] = f.times(p, lower[i][k], form)
		}
	}
	for _, row := range values {
		for k, power := range row {
			row[k] = f.layout.Take(1)
			p.Combine(row[k], []lanes.Multiple{{Factor: 1, Slot: power}, {Factor: -1, Slot: f.monomials.One()}})
		}
	}
	return lower, values
}

func (f *products) evaluate(p *lanes.Program) {
	target := f.sys.Evaluate(p, &f.layout, f.monomials)
	// slopes[i][k] becomes σγ ℓ^(d-1) times the other factors: first those before
	// factor k, and then those after it.
	slopes, values := f.evaluateFactors(p)
	for i, row := range slopes {
		before, after := f.scaled+i, f.monomials.One()
		for k := range row {
			row[k], before = f.times(p, row[k], before), f.times(p, before, values[i][k])
		}
		for k := len(row) - 1; k > 0; k-- {
			after = f.times(p, after, values[i][k])
			row[k-1] = f.times(p, row[k-1], after)
		}
		f.added = append(f.added, before)
	}
	var terms []lanes.Multiple
	for i, factors := range f.factors {
		for j := range f.sys.N {
			terms = target.Derivative(terms[:0], i, j)
			for k, factor := range factors {
				if c := factor.form[j]; c != 0 {
					terms = append(terms, lanes.Multiple{Factor: c * float64(factor.degree), Slot: slopes[i][k]})
				}
			}
			p.Combine(f.matrix.At(i, j), terms)
		}
	}
	f.addToTarget(p, target, f.added)
}

func (f *products) sharpen(p *lanes.Program, t *system.Twofold) { f.addToTwofold(p, t, f.added) }

func (f *products) differentiate(p *lanes.Program) {
	for i, added := range f.added {
		p.Copy(f.matrix.Side(i, 1), added)
	}
}

func (f *products) fill(mem []lanes.Slot) {
	for i, gamma := range f.gammas {
		mem[f.gamma+i].Fill(gamma)
	}
}

func (f *products) begin(path int, w *worker, _ int, x []complex128) float64 {
	rootOfUnity := func(k, d int) complex128 { return cmplx.Rect(1, 2*math.Pi*float64(k)/float64(d)) }
	if f.partition == nil {
		for i, d := range f.sys.Degrees {
			x[i] = rootOfUnity(path%d, d)
			path /= d
		}
		return firstSigma
	}
	n := f.sys.N
	f.partition.Way(path, func(i, k, root int) {
		value := rootOfUnity(root, f.factors[i][k].degree)
		copy(w.rows[i], f.factors[i][k].form)
		w.rows[i][n], w.rows[i][n+1] = real(value), imag(value)
	})
	w.solveRows()
	for j, row := range w.rows {
		x[j] = complex(row[n], row[n+1])
	}
	return firstSigma
}
