package plot

import (
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

// clipped calls draw inside the intersection of clipping paths. Each inequality
// is a path of its own, so the corners between them are sharp.
func (c *canvas) clipped(clips []int, draw func()) {
	for _, id := range clips {
		fmt.Fprintf(c, `<g clip-path="url(#clip%d)">`, id)
	}
	draw()
	c.line("%s", strings.Repeat("</g>", len(clips)))
}

type vertexSet [gridSize + 1][gridSize + 1]bool

// An area is where all inequalities of a layer hold.
type area struct {
	clips   []int
	borders []string
	outside vertexSet
}

func (c *canvas) traceArea(ctx context.Context, l layer) *area {
	a := new(area)
	for _, f := range l.inequalities {
		if ctx.Err() != nil {
			break
		}
		g := newGrid(ctx, f, c.view)
		data, dashes := pathData(g.region(ctx)), ""
		if f.constraint.Relation() == sas.Greater {
			dashes = ` stroke-dasharray="5 6"`
		}
		c.clips++
		c.line(`<clipPath id="clip%d"><path clip-rule="evenodd" d="%s"/></clipPath>`, c.clips, data)
		a.clips = append(a.clips, c.clips)
		a.borders = append(a.borders, fmt.Sprintf(`<path class="border" fill="none" stroke="%s" stroke-width="1.6"%s d="%s"/>`, borderColor, dashes, data))
		for x := range g.signs {
			for y, s := range g.signs[x] {
				a.outside[x][y] = a.outside[x][y] || !holds(s)
			}
		}
	}
	return a
}

// roomiest returns the vertex that is the most steps away from the two sets and
// from the edge of the grid.
func roomiest(a, b *vertexSet) (best image.Point, ok bool) {
	room := new([gridSize + 1][gridSize + 1]int16)
	for x := 1; x < gridSize; x++ {
		for y := 1; y < gridSize; y++ {
			if !a[x][y] && !b[x][y] {
				room[x][y] = 1 + min(room[x-1][y], room[x][y-1], room[x-1][y-1], room[x-1][y+1])
			}
		}
	}
	for x := gridSize - 1; x > 0; x-- {
		for y := gridSize - 1; y > 0; y-- {
			room[x][y] = min(room[x][y], 1+min(room[x+1][y], room[x][y+1], room[x+1][y+1], room[x+1][y-1]))
			if room[x][y] > room[best.X][best.Y] {
				best, ok = image.Pt(x, y), true
			}
		}
	}
	return best, ok
}

// drawRegions tints the feasible region, and returns the area of each cell.
func (c *canvas) drawRegions(ctx context.Context) (areas []*area) {
	fill := func(color string) { c.line(`<rect class="region" width="%d" height="%[1]d" fill="%s"/>`, frame, color) }
	common := c.traceArea(ctx, c.common)
	c.clipped(common.clips, func() {
		if len(c.cells) == 0 && len(common.clips) > 0 {
			fill(regionColor)
		}
		for i, cell := range c.cells {
			if ctx.Err() != nil {
				return
			}
			a := c.traceArea(ctx, cell)
			areas = append(areas, a)
			if len(a.clips) == 0 {
				continue
			}
			c.clipped(a.clips, func() {
				fill(cellColors[i%len(cellColors)])
				c.line("%s", strings.Join(a.borders, "\n"))
			})
		}
		c.WriteString(strings.Join(common.borders, "\n"))
	})
	return areas
}
