package plot

import (
	"context"
	"image"
	"iter"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/expr"
)

// The view is cut into gridSize by gridSize squares. Points of the picture are
// whole numbers of fine steps from its lower left corner, so that the picture is
// the same on every machine.
const (
	gridSize   = 256
	fineSteps  = 32 // to the side of a square
	fineSize   = gridSize * fineSteps
	probeDepth = 4  // how often a doubtful square is halved
	probeParts = 64 // and how many of its parts are looked at
)

// A sign is what is known of a field at a vertex of the grid.
type sign uint8

const (
	undefined sign = iota
	negative
	unsure // zero, or too near it
	positive
)

func signOf(value interval.Interval) sign {
	switch {
	case value.IsEmpty():
		return undefined
	case value.IsNegative():
		return negative
	case value.IsPositive():
		return positive
	}
	return unsure
}

// A grid holds the signs of a field over a view.
type grid struct {
	*field
	view  box
	signs [gridSize + 1][gridSize + 1]sign
	known [gridSize + 1][gridSize + 1]bool
	// doubtful lists the squares on which subdivision proves no one sign, and
	// broken those among them on which the field may not be continuous.
	doubtful []image.Point
	broken   map[image.Point]bool
}

func newGrid(ctx context.Context, f *field, view box) *grid {
	g := &grid{field: f, view: view, broken: map[image.Point]bool{}}
	g.subdivide(ctx, image.Point{}, gridSize)
	return g
}

// at returns the point of the plane that lies p fine steps into the view.
func (g *grid) at(p image.Point) box {
	along := func(side interval.Interval, steps int) float64 {
		return side.Inf() + float64((side.Sup()-side.Inf())*(float64(steps)/fineSize))
	}
	return pointBox(along(g.view[0], p.X), along(g.view[1], p.Y))
}

// block returns the n by n squares from the vertex v on.
func (g *grid) block(v image.Point, n int) box {
	return g.at(v.Mul(fineSteps)).hull(g.at(v.Add(image.Pt(n, n)).Mul(fineSteps)))
}

func (g *grid) signAt(p image.Point) sign {
	value, _ := g.natural(g.at(p))
	return signOf(value)
}

func (g *grid) subdivide(ctx context.Context, v image.Point, n int) {
	if ctx.Err() != nil {
		return
	}
	value, domain := g.over(g.block(v, n))
	s := signOf(value)
	switch {
	case s == undefined || s != unsure && domain >= expr.Defined:
		for x := v.X; x <= v.X+n; x++ {
			for y := v.Y; y <= v.Y+n; y++ {
				g.signs[x][y], g.known[x][y] = s, true
			}
		}
	case n > 1:
		for _, corner := range corners {
			g.subdivide(ctx, v.Add(corner.Mul(n/2)), n/2)
		}
	default:
		g.doubtful = append(g.doubtful, v)
		if domain < expr.Defined {
			g.broken[v] = true
		}
		for _, corner := range corners {
			if w := v.Add(corner); !g.known[w.X][w.Y] {
				g.signs[w.X][w.Y], g.known[w.X][w.Y] = g.signAt(w.Mul(fineSteps)), true
			}
		}
	}
}

// corners are those of a square, counterclockwise.
var corners = [4]image.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}}

func onGrid(v image.Point) bool { return v.In(image.Rect(0, 0, gridSize+1, gridSize+1)) }

// An edge of the grid leads from a vertex inside a set to one outside.
type edge struct{ in, out image.Point }

// outline returns the lines that bound a set of signs within the given squares,
// by marching squares. Vertices off the grid are outside.
func (g *grid) outline(ctx context.Context, squares []image.Point, inside func(sign) bool) (lines [][]image.Point) {
	in := func(v image.Point) bool { return onGrid(v) && inside(g.signs[v.X][v.Y]) }
	var edges []edge
	next, continues := map[edge]edge{}, map[edge]bool{}
	for _, v := range squares {
		corner := func(i int) image.Point { return v.Add(corners[i%4]) }
		for i := range 4 {
			if in(corner(i)) && !in(corner(i+1)) {
				j := i + 1
				for !in(corner(j + 1)) {
					j++
				}
				from, to := edge{corner(i), corner(i + 1)}, edge{corner(j + 1), corner(j)}
				edges, next[from], continues[to] = append(edges, from), to, true
			}
		}
	}
	for _, loops := range []bool{false, true} { // the open lines first, each from its start
		for _, e := range edges {
			if _, fresh := next[e]; !fresh || continues[e] != loops {
				continue
			}
			line := []image.Point{g.crossing(e, inside)}
			for to, ok := next[e]; ok && ctx.Err() == nil; to, ok = next[e] {
				delete(next, e)
				e = to
				line = append(line, g.crossing(e, inside))
			}
			if ctx.Err() != nil {
				return nil
			}
			lines = append(lines, simplify(line))
		}
	}
	return lines
}

// crossing bisects an edge to where the set ends.
func (g *grid) crossing(e edge, inside func(sign) bool) image.Point {
	if !onGrid(e.out) {
		return e.out.Mul(fineSteps)
	}
	p, direction := e.in.Mul(fineSteps), e.out.Sub(e.in)
	for step := fineSteps / 2; step > 0; step /= 2 {
		if q := p.Add(direction.Mul(step)); inside(g.signAt(q)) {
			p = q
		}
	}
	return p
}

func holds(s sign) bool { return s >= unsure }

// region returns closed lines around the points where the field is not negative.
func (g *grid) region(ctx context.Context) [][]image.Point {
	squares := slices.Clone(g.doubtful)
	for i := -1; i < gridSize; i++ { // a ring around the view closes the lines
		squares = append(squares, image.Pt(i, -1), image.Pt(gridSize, i), image.Pt(i+1, gridSize), image.Pt(-1, i+1))
	}
	return g.outline(ctx, squares, holds)
}

// curve returns the lines across which the field changes its sign continuously,
// and the further squares on which it seems to vanish: isolated points, double
// curves, branches that hug a pole, and the bands that interval coefficients or
// rounding leave.
func (g *grid) curve(ctx context.Context) (lines [][]image.Point, rest *patch) {
	var squares []image.Point
	traced := new(patch)
	for _, v := range g.doubtful {
		if g.broken[v] {
			continue
		}
		squares = append(squares, v)
		var seen [positive + 1]bool
		for _, corner := range corners {
			seen[g.signs[v.X+corner.X][v.Y+corner.Y]] = true
		}
		if seen[positive] && (seen[negative] || seen[unsure] && g.nearNegative(v)) {
			traced[v.X][v.Y] = true
		}
	}
	// Squares beside a traced line are drawn only to join others to it.
	rest, apart := new(patch), patch{}
	for _, joining := range []bool{false, true} {
		for _, v := range g.doubtful {
			wanted := g.broken[v] || traced.around(v, 1) == 0
			if joining {
				wanted = !wanted && apart.around(v, 1) > 0
			}
			if budget := probeParts; wanted && ctx.Err() == nil && g.seemsToVanish(g.block(v, 1), probeDepth, &budget) {
				rest[v.X][v.Y] = true
			}
		}
		apart = *rest
	}
	lines = g.outline(ctx, squares, func(s sign) bool { return s == positive })
	for _, v := range g.doubtful {
		if rest.has(v) && rest.around(v, 2) <= 4 && rest.around(v, 3) == rest.around(v, 1) && traced.around(v, 3) == 0 {
			var ring []image.Point // around what would be a mere speck
			for i := range len(corners) + 1 {
				ring = append(ring, v.Add(corners[i%4]).Mul(fineSteps))
			}
			lines = append(lines, ring)
		}
	}
	if rest.isBand() { // which has another edge
		lines = append(lines, g.outline(ctx, squares, func(s sign) bool { return s == negative })...)
	}
	return lines, rest
}

// nearNegative reports whether a square next to v has a negative corner, as it
// does where a curve runs exactly along the grid.
func (g *grid) nearNegative(v image.Point) bool {
	for i := range 16 {
		if w := v.Add(image.Pt(i%4-1, i/4-1)); onGrid(w) && g.signs[w.X][w.Y] == negative {
			return true
		}
	}
	return false
}

// A patch is a set of squares.
type patch [gridSize][gridSize]bool

func (p *patch) has(v image.Point) bool {
	return v.In(image.Rect(0, 0, gridSize, gridSize)) && p[v.X][v.Y]
}

// squares yields those of p, row by row.
func (p *patch) squares() iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		for i := range gridSize * gridSize {
			if v := image.Pt(i%gridSize, i/gridSize); p.has(v) && !yield(v) {
				return
			}
		}
	}
}

// around counts the squares of p within the given reach of v.
func (p *patch) around(v image.Point, reach int) (count int) {
	for x := -reach; x <= reach; x++ {
		for y := -reach; y <= reach; y++ {
			if p.has(v.Add(image.Pt(x, y))) {
				count++
			}
		}
	}
	return count
}

// isBand reports whether p is an area rather than a line.
func (p *patch) isBand() bool {
	inner, all := 0, 0
	for v := range p.squares() {
		all++
		if p.around(v, 1) == 9 {
			inner++
		}
	}
	return 4*inner > all
}

// rows returns horizontal lines that cover the squares of p.
func (p *patch) rows() (rows [][]image.Point) {
	right := image.Pt(1, 0)
	for v := range p.squares() {
		if p.has(v.Sub(right)) {
			continue
		}
		end := v.Add(right)
		for p.has(end) {
			end = end.Add(right)
		}
		const inset = fineSteps * 3 / 8 // round caps cover the rest
		rows = append(rows, []image.Point{
			v.Mul(fineSteps).Add(image.Pt(inset, fineSteps/2)), end.Mul(fineSteps).Add(image.Pt(-inset, fineSteps/2)),
		})
	}
	return rows
}

// simplify drops the points of a line that lie within two fine steps of a chord,
// by the method of Douglas and Peucker.
func simplify(line []image.Point) []image.Point {
	const tolerance = 2
	a, b := line[0], line[len(line)-1]
	dot := func(p, q image.Point) int64 { return int64(p.X)*int64(q.X) + int64(p.Y)*int64(q.Y) }
	chord := b.Sub(a)
	scale := max(dot(chord, chord), 1)
	far, most := 0, tolerance*tolerance*scale // squares of distances, times scale
	for i, p := range line {
		across := dot(p.Sub(a), image.Pt(-chord.Y, chord.X))
		distance := across * across
		if along := dot(p.Sub(a), chord); along <= 0 {
			distance = dot(p.Sub(a), p.Sub(a)) * scale
		} else if along > scale {
			distance = dot(p.Sub(b), p.Sub(b)) * scale
		}
		if distance > most {
			far, most = i, distance
		}
	}
	if far == 0 {
		return []image.Point{a, b}
	}
	return append(simplify(line[:far+1]), simplify(line[far:])[1:]...)
}
