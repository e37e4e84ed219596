package mixed

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A point is an earlier point moved along one axis, so a linear function costs
// one product for each point. Point 0 is the origin.
type point struct {
	parent, axis int32
	step         int64
}

// A column is a point of a support or of a simplex, with its height.
type column struct {
	point  int32
	raised int32 // 1 if t is added to the height
	height int64
}

// A stage replaces a unit simplex by a support.
type stage struct {
	support int      // its index in the input
	degree  int64    // the factor by which the simplex is scaled
	before  []column // the unit simplex, origin first
	during  []column // the scaled simplex, then the support
	after   []column // the support, less the points that are in no cell
	indices []int32  // of those that are left, in the support
	heights []int64  // of all its points
}

// geometry is what all nodes of a search share.
type geometry struct {
	n      int
	points []point
	stages []stage
	unit   float64 // a height of 1 in the result
	limit  int64   // the largest entry of a node with which nothing overflows
}

func newGeometry(supports [][][]int, heights [][]float64, random *rand.Rand, bits int) *geometry {
	n := len(supports)
	top, highest := math.Ldexp(1, bits), 0.0
	for _, row := range heights {
		highest = max(highest, slices.Max(row))
	}
	g := &geometry{n: n, points: []point{{}}, stages: make([]stage, n), unit: top / (1 + highest)}
	known := make(map[point]int32)
	move := func(from int32, axis int, step int64) int32 {
		p := point{from, int32(axis), step}
		index, ok := known[p]
		if !ok {
			index = int32(len(g.points))
			known[p], g.points = index, append(g.points, p)
		}
		return index
	}

	degree := int64(1)
	for i, support := range supports {
		s := &g.stages[i]
		s.support = i
		s.during = make([]column, n+1, n+1+len(support))
		corner := slices.Clone(support[0]) // a translation changes no cell
		for _, a := range support {
			for j := range corner {
				corner[j] = min(corner[j], a[j])
			}
		}
		for k := range support {
			height := random.Float64()
			if heights != nil {
				height += heights[i][k]
			}
			s.heights = append(s.heights, int64(min(height*g.unit, top)))
		}
		s.indices = lowPoints(support, s.heights)
		for _, k := range s.indices {
			a := support[k]
			index, sum := int32(0), int64(0)
			for j := n - 1; j >= 0; j-- {
				if step := int64(a[j] - corner[j]); step > 0 {
					index, sum = move(index, j, step), sum+step
				}
			}
			s.degree = max(s.degree, sum)
			s.during = append(s.during, column{point: index, height: s.heights[k]})
		}
		s.after = s.during[n+1:]
		degree = max(degree, s.degree)
	}
	g.order(supports)
	for i := range g.stages {
		s := &g.stages[i]
		s.before = make([]column, n+1)
		s.during[0].raised = 1
		for j := range n {
			h := 1 + random.Int64N(1<<bits)
			if j == i {
				h = 0
			}
			s.before[1+j] = column{point: move(0, j, 1), height: h}
			s.during[1+j] = column{point: move(0, j, s.degree), raised: 1, height: h * s.degree}
		}
	}
	// With entries up to m, a pivot forms numbers up to 4·degree·m², and a slack
	// is at most (2·degree·n + 1)·m times the greatest height.
	d := float64(degree)
	g.limit = int64(min(math.Sqrt(0x1p60/d), 0x1p62/((2*d*float64(n)+1)*d*top)))
	return g
}

// order sorts the stages so that the tree stays narrow. Its width after some stages is
// the degree of the variety of those equations, which is low if they have low degrees
// and crowd into few unknowns.
func (g *geometry) order(supports [][][]int) {
	unknowns := make([][]int, g.n) // of each support
	for i, support := range supports {
		for j := range g.n {
			if slices.ContainsFunc(support, func(a []int) bool { return a[j] != support[0][j] }) {
				unknowns[i] = append(unknowns[i], j)
			}
		}
	}
	used := make([]bool, g.n)
	fresh := func(s *stage) (count int) {
		for _, j := range unknowns[s.support] {
			if !used[j] {
				count++
			}
		}
		return count
	}
	for i := range g.stages {
		for k := i + 1; k < g.n; k++ {
			a, b := &g.stages[k], &g.stages[i]
			if cmp.Or(cmp.Compare(a.degree, b.degree), cmp.Compare(fresh(a), fresh(b)), cmp.Compare(len(a.after), len(b.after)), cmp.Compare(a.support, b.support)) < 0 {
				*a, *b = *b, *a
			}
		}
		for _, j := range unknowns[g.stages[i].support] {
			used[j] = true
		}
	}
}

// lowPoints returns the indices of the points of a support, less some that are in no
// cell: those that are higher than the mean of two others, between which they lie
// halfway. Any linear function then makes one of those two lower. Most points of a
// dense support go. It tries only pairs that have one of the lowest points.
func lowPoints(support [][]int, heights []int64) (low []int32) {
	const lowest = 48 // more gain nothing in BenchmarkSubdivide
	hashes, byDouble, order := make([]uint64, len(support)), make(map[uint64]int), make([]int, len(support))
	multilinear := true
	for k, a := range support {
		for _, x := range a { // linear in a
			hashes[k], multilinear = hashes[k]*0x9e3779b97f4a7c15+uint64(x), multilinear && x < 2
		}
		byDouble[2*hashes[k]], order[k] = k, k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(heights[a], heights[b]) })
	high := make([]bool, len(support))
	for i := 0; i < min(lowest, len(order), 1<<20/len(order)) && !multilinear; i++ {
		b := order[i]
		for _, c := range order[i+1:] {
			a, found := byDouble[hashes[b]+hashes[c]]
			if found && !high[a] && 2*heights[a] > heights[b]+heights[c] {
				high[a] = halfway(support[a], support[b], support[c])
			}
		}
	}
	for k := range support {
		if !high[k] {
			low = append(low, int32(k))
		}
	}
	return low
}

func halfway(a, b, c []int) bool {
	for j := range a {
		if 2*a[j] != b[j]+c[j] {
			return false
		}
	}
	return true
}

// columns returns those of support k while stage i is under way.
func (g *geometry) columns(k, i int) []column {
	switch s := &g.stages[k]; {
	case k < i:
		return s.after
	case k == i:
		return s.during
	default:
		return s.before
	}
}

func (g *geometry) heights() [][]float64 {
	heights := make([][]float64, g.n)
	for _, s := range g.stages {
		row := make([]float64, len(s.heights))
		for k, height := range s.heights {
			row[k] = float64(height) / g.unit
		}
		heights[s.support] = row
	}
	return heights
}

// A node is a mixed cell at some time of some stage. Row k of dual has the
// product det with the edge from edges[k][0] to edges[k][1], and 0 with every
// other edge. The rows are integer: they are those of an adjugate matrix.
type node struct {
	stage int
	det   int64 // positive
	edges [][2]int32
	dual  []int64
}

// root returns the one cell of the unit simplices, whose normal is zero.
func (g *geometry) root() *node {
	v := &node{stage: -1, det: 1, edges: make([][2]int32, g.n), dual: make([]int64, g.n*g.n)}
	for k := range g.n {
		v.edges[k][1], v.dual[k*g.n+k] = int32(1+k), 1
	}
	return v
}

func (v *node) clone() *node {
	return &node{v.stage, v.det, slices.Clone(v.edges), slices.Clone(v.dual)}
}

func (v *node) set(from *node) {
	v.stage, v.det = from.stage, from.det
	copy(v.edges, from.edges)
	copy(v.dual, from.dual)
}
