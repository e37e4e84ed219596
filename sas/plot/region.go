package plot

import (
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

// within calls draw so that it shows only inside an area.
func (c *canvas) within(a *area, draw func()) {
	if a.mask == 0 {
		draw()
		return
	}
	c.line(`<g mask="url(#%sarea%d)">`, idPrefix, a.mask)
	draw()
	c.line("</g>")
}

type vertexSet [gridSize + 1][gridSize + 1]bool

// An area is where all inequalities of a layer hold.
type area struct {
	mask    int // its number, or 0 if there is no inequality
	borders []string
	outside vertexSet
}

// traceArea writes the mask of an area. Each inequality blacks out where it fails
// with a path of its own, so the corners between them are sharp.
func (c *canvas) traceArea(ctx context.Context, l layer) *area {
	a := new(area)
	if len(l.inequalities) == 0 {
		return a
	}
	c.masks++
	a.mask = c.masks
	const margin = 16 // pixels around the frame, where the outlines close
	whole := fmt.Sprintf("M-%d,-%[1]dH%dV%[2]dH-%[1]dZ", margin, frame+margin)
	c.line(`<mask id="%sarea%d" maskUnits="userSpaceOnUse" x="0" y="0" width="%d" height="%[3]d"><path fill="#fff" d="%s"/>`, idPrefix, a.mask, frame, whole)
	for _, f := range l.inequalities {
		if ctx.Err() != nil {
			break
		}
		g := newGrid(ctx, f, c.view)
		data, dashes := pathData(g.region(ctx)), ""
		if f.constraint.Relation() == sas.Greater {
			dashes = ` stroke-dasharray="5 6"`
		}
		c.line(`<path fill="#000" fill-rule="evenodd" d="%s%s"/>`, whole, data)
		a.borders = append(a.borders, fmt.Sprintf(`<path class="border" fill="none" stroke="%s" stroke-width="1.6"%s d="%s"/>`, borderColor, dashes, data))
		for x := range g.signs {
			for y, s := range g.signs[x] {
				a.outside[x][y] = a.outside[x][y] || !holds(s)
			}
		}
	}
	c.line("</mask>")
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
	c.within(common, func() {
		if len(c.cells) == 0 && common.mask != 0 {
			fill(regionColor)
		}
		for i, cell := range c.cells {
			if ctx.Err() != nil {
				return
			}
			a := c.traceArea(ctx, cell)
			areas = append(areas, a)
			if a.mask == 0 {
				continue
			}
			c.within(a, func() {
				fill(cellColors[i%len(cellColors)])
				c.line("%s", strings.Join(a.borders, "\n"))
			})
		}
		c.WriteString(strings.Join(common.borders, "\n"))
	})
	return areas
}
