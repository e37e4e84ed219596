package track

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// polyhedral is the family in which the term c x^a of the target becomes
// (c + σ d) exp(-σ w) x^a, with d a random complex number not far from c. The
// rate w is how far the lifted point a lies above the path's mixed cell. Rates of
// different cells differ by a change of coordinates that is the identity at
// σ = 0, so this is one homotopy, and it needs no intermediate system.
//
// The height of a point is -log|d|, in units of heightUnit. So the terms of a
// cell are the largest at its start solutions, which have about the sizes of
// the solutions that they lead to, however badly the system is scaled.
type polyhedral struct {
	*Homotopy
	supports [][][]int
	cells    *mixed.Subdivision
	ends     []int       // for each cell, the number of paths up to and with it
	angles   [][]float64 // of d, for each point of each support
	firsts   []int       // for each support, the number of points before it
	// The first slot of each kind: one for each point, in the order of supports.
	rate, coeff, slope int
	multiples          map[[2]int]int // the slot of k times a coefficient, by its slot and k
}

// Heights returns the heights for the mixed cells of [Polyhedral].
func Heights(sys *system.System, supports [][][]int) [][]float64 {
	heights := make([][]float64, sys.N)
	for i, eq := range sys.Equations {
		heights[i] = make([]float64, len(supports[i]))
		highest := 0.0
		for a := range heights[i] {
			heights[i][a] = highest // for an added origin, which comes last
			if a < len(eq) {
				heights[i][a] = max(-math.Log(math.Abs(eq[a].Mid)+eq[a].Rad), 0) / heightUnit
			}
			highest = max(highest, heights[i][a])
		}
	}
	return heights
}

// Polyhedral returns the homotopy from the binomial systems of the cells.
// Support i lists the monomials of equation i in their order, and then perhaps
// the origin. The volume must fit in an int.
func Polyhedral(sys *system.System, supports [][][]int, cells *mixed.Subdivision, seed uint64) *Homotopy {
	h := newHomotopy(sys, int(cells.Volume))
	h.StepCost = PolyhedralStepCost(sys)
	f := &polyhedral{Homotopy: h, supports: supports, cells: cells, multiples: make(map[[2]int]int)}
	paths, points := 0, 0
	for _, cell := range cells.Cells {
		paths += int(cell.Volume)
		f.ends = append(f.ends, paths)
	}
	random := rand.New(rand.NewPCG(sys.Seed, seed))
	for i, support := range supports {
		angles := make([]float64, len(support))
		for a := range angles {
			angles[a] = math.Pi * turn * (2*random.Float64() - 1)
			if a < len(sys.Equations[i]) && sys.Equations[i][a].Mid < 0 {
				angles[a] += math.Pi
			}
		}
		f.angles, f.firsts = append(f.angles, angles), append(f.firsts, points)
		points += len(support)
	}
	f.rate, f.coeff, f.slope = h.layout.Take(points), h.layout.Take(points), h.layout.Take(points)
	return h.compile(f)
}

func (f *polyhedral) prepare(p *lanes.Program) {
	for i, angles := range f.angles {
		for a, angle := range angles {
			c, k := 0.0, f.firsts[i]+a
			if a < len(f.sys.Equations[i]) {
				c = f.sys.Equations[i][a].Mid
			}
			p.Decay(f.coeff+k, f.slope+k, f.sigma, f.rate+k, c, cmplx.Rect(math.Exp(heightUnit*(0.5-f.cells.Heights[i][a])), angle))
		}
	}
	for i, eq := range f.sys.Equations {
		for a, t := range eq {
			for _, e := range t.Exps {
				if key := [2]int{f.coeff + f.firsts[i] + a, e}; e > 1 && f.multiples[key] == 0 {
					f.multiples[key] = f.layout.Take(1)
					p.Combine(f.multiples[key], []lanes.Multiple{{Factor: float64(e), Slot: key[0]}})
				}
			}
		}
	}
}

func (f *polyhedral) evaluate(p *lanes.Program) {
	f.sys.EmitMonomials(p, f.monomials)
	var pairs []lanes.Pair
	for i, eq := range f.sys.Equations {
		for j := range f.sys.N {
			pairs = pairs[:0]
			for _, d := range f.sys.Partials(i, j) {
				coeff := f.coeff + f.firsts[i] + d.Term
				if e := eq[d.Term].Exps[j]; e > 1 {
					coeff = f.multiples[[2]int{coeff, e}]
				}
				pairs = append(pairs, lanes.Pair{A: coeff, B: f.monomials.Slot(d.Monomial)})
			}
			p.Dot(f.matrix.At(i, j), pairs)
		}
	}
	f.sum(p, 0, f.coeff)
}

func (f *polyhedral) sharpen(p *lanes.Program, t *system.Twofold) {
	for i, support := range f.supports {
		for a := range support {
			p.Copy(t.Coefficient(i, a), f.coeff+f.firsts[i]+a)
		}
	}
	f.sumTwofold(p, t)
}

func (f *polyhedral) differentiate(p *lanes.Program) { f.sum(p, 1, f.slope) }

// sum sets a side to the polynomials whose coefficients start at a slot.
func (f *polyhedral) sum(p *lanes.Program, side, first int) {
	var pairs []lanes.Pair
	for i, eq := range f.sys.Equations {
		pairs = pairs[:0]
		for a := range f.supports[i] {
			monomial := f.monomials.One()
			if a < len(eq) {
				monomial = f.monomials.Slot(eq[a].Monomial)
			}
			pairs = append(pairs, lanes.Pair{A: first + f.firsts[i] + a, B: monomial})
		}
		p.Dot(f.matrix.Side(i, side), pairs)
	}
}

func (f *polyhedral) fill([]lanes.Slot) {}

func (f *polyhedral) begin(path int, w *worker, lane int, x []complex128) float64 {
	n := f.sys.N
	index, _ := slices.BinarySearch(f.ends, path+1)
	cell := &f.cells.Cells[index]
	sigma := firstSigma
	for i, support := range f.supports {
		level := func(a int) float64 {
			sum := f.cells.Heights[i][a]
			if eq := f.sys.Equations[i]; a < len(eq) {
				for _, factor := range eq[a].Factors {
					sum += float64(factor.Exponent) * cell.Normal[factor.Variable]
				}
			}
			return sum
		}
		edge := cell.Edges[i]
		base := level(int(edge[0]))
		for a := range support {
			rate := 0.0
			if a != int(edge[0]) && a != int(edge[1]) {
				above := max(level(a)-base, 1e-15)
				rate = rateScale * above
				sigma = max(sigma, (firstDecay-heightUnit*above)/rate)
			}
			w.mem[f.rate+f.firsts[i]+a].Re[lane] = rate
		}
	}

	// As σ grows the system becomes x^(q-p) = -d_p/d_q, for each edge p, q. Its
	// solutions have the moduli that the normal gives, and their angles solve a
	// linear system modulo 2π.
	if w.ints == nil {
		w.ints = make([]int64, n*n+n)
	}
	for i, edge := range cell.Edges {
		p, q := f.supports[i][edge[0]], f.supports[i][edge[1]]
		for j := range n {
			w.rows[i][j], w.ints[j*n+i] = float64(q[j]-p[j]), int64(q[j]-p[j])
		}
		w.rows[i][n] = math.Pi + f.angles[i][edge[0]] - f.angles[i][edge[1]]
	}
	if turns := int64(f.ends[index] - 1 - path); turns > 0 {
		for i, order := range diagonal(w.ints[:n*n], w.ints[n*n:], cell.Volume) {
			w.rows[i][n] += 2 * math.Pi * float64(turns%order)
			turns /= order
		}
	}
	w.solveRows()
	for j, row := range w.rows {
		x[j] = cmplx.Rect(math.Exp(-heightUnit*cell.Normal[j]), row[n])
	}
	return sigma
}

// diagonal sets d to the diagonal of a triangular basis of the lattice that has
// the n given generators and the given index, and returns it. The vectors k with
// 0 <= k_i < d_i then represent the cosets. The lattice holds index times each
// unit vector, so entries may be reduced modulo index.
func diagonal(generators, d []int64, index int64) []int64 {
	n := len(d)
	for k := range n {
		pivot := d[k:]
		clear(pivot)
		pivot[0] = index
		for g := range n {
			v := generators[g*n+k : g*n+n]
			for v[0] %= index; v[0] != 0; {
				quotient := pivot[0] / v[0]
				for j := range v {
					pivot[j], v[j] = v[j], (pivot[j]-quotient*v[j])%index
				}
			}
		}
		d[k] = max(pivot[0], -pivot[0])
	}
	return d
}
