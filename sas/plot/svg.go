package plot

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// The layout, in pixels. The frame's upper left corner is the origin.
const (
	frame        = 512
	finePerPixel = fineSize / frame
	marginTop    = 20
	marginBottom = 52
	titleHeight  = 28
	legendLeft   = frame + 24
	legendWidth  = 285
	digitWidth   = 7 // of the labels of the axes, about
	numbered     = 12
)

// The colours stay apart for readers who confuse red and green.
var (
	curveColors = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"}
	cellColors  = [...]string{"#dbeafe", "#fef3c7", "#dcfce7", "#fce7f3", "#ede9fe", "#ffedd5", "#cffafe", "#e7e5e4"}
)

const (
	regionColor     = "#e3f1e3"
	borderColor     = "#6b7280"
	solutionStyle   = `fill="#111827" stroke="#fff" stroke-width="1.5"`
	unresolvedStyle = `fill="#f59e0b" fill-opacity="0.3" stroke="#b45309"`
	excludedStyle   = `fill="none" stroke="#991b1b" stroke-width="1.2" stroke-dasharray="2 4"`
)

// idPrefix starts each id until the picture is complete. It is then replaced by a
// digest of the picture, so that different ones can stand in one page. No escaped
// text holds it.
const idPrefix = "\x00"

// A canvas gathers the text of a picture.
type canvas struct {
	*scene
	bytes.Buffer
	masks  int // how many there are
	labels []label
	inked  vertexSet // where the curves at hand pass
}

// A label is a cell's name at a vertex of the grid.
type label struct {
	text   string
	vertex image.Point
}

func (c *canvas) line(format string, args ...any) { fmt.Fprintf(c, format+"\n", args...) }

// escape returns text as the content of an element, cut to most characters.
func escape(text string, most int) string {
	runes := []rune(text)
	if len(runes) > most {
		runes = append(runes[:most-1], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = unicode.ReplacementChar
		}
	}
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(string(runes))
}

// pixel returns where the value x lies on an axis, kept near the frame.
func (s *scene) pixel(axis int, x float64) float64 {
	side := s.view[axis]
	share := min(max((x-side.Inf())/(side.Sup()-side.Inf()), -0.1), 1.1)
	if axis == 1 {
		share = 1 - share
	}
	return math.Round(share*frame*10) / 10
}

// pathData writes lines of fine steps as the data of an SVG path.
func pathData(lines [][]image.Point) string {
	var out []byte
	for _, line := range lines {
		for i, p := range line {
			out = append(out, "M "[min(i, 1)])
			out = strconv.AppendFloat(out, math.Round(float64(p.X)*10/finePerPixel)/10, 'f', -1, 64)
			out = strconv.AppendFloat(append(out, ','), math.Round(float64(fineSize-p.Y)*10/finePerPixel)/10, 'f', -1, 64)
		}
	}
	return string(out)
}

func (s *scene) draw(ctx context.Context, title string) []byte {
	c := &canvas{scene: s}
	left, top := 0, marginTop
	_, labels := ticks(s.view[1])
	for _, text := range labels {
		left = max(left, 44+digitWidth*len(text))
	}
	if title != "" {
		top += titleHeight
	}
	legend := s.legend()
	width, height := left+legendLeft+legendWidth, top+max(frame+marginBottom, legendStep*len(legend))
	c.line(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#111827">`, width, height)
	c.line(`<title>%s</title>`, escape(cmp.Or(title, "A system in "+strings.Join(s.vars, " and ")), 200))
	c.line(`<rect width="%d" height="%d" fill="#fff"/>`, width, height)
	c.line(`<g transform="translate(%d %d)">`, left, top)
	if title != "" {
		c.line(`<text y="-16" font-size="16" font-weight="bold">%s</text>`, escape(title, 80))
	}
	c.line(`<clipPath id="%sframe"><rect width="%d" height="%[2]d"/></clipPath>`, idPrefix, frame)
	c.line(`<g clip-path="url(#%sframe)" stroke-linejoin="round" stroke-linecap="round">`, idPrefix)
	areas := c.drawRegions(ctx)
	c.drawGridLines()
	c.drawCurves(ctx, s.common, 0)
	common := c.inked
	for i, a := range areas {
		c.inked = common
		c.within(a, func() { c.drawCurves(ctx, s.cells[i], len(s.common.equations)) })
		if a.mask != 0 && ctx.Err() == nil {
			if v, ok := roomiest(&a.outside, &c.inked); ok {
				c.labels = append(c.labels, label{s.cells[i].name, v})
			}
		}
	}
	c.line(`</g>`)
	c.drawAxes()
	c.drawMarks()
	c.drawLegend(legend)
	c.line("</g>\n</svg>")
	digest := sha256.Sum256(c.Bytes())
	return bytes.ReplaceAll(c.Bytes(), []byte(idPrefix), fmt.Appendf(nil, "p%x-", digest[:6]))
}

func curveStyle(i int) string {
	return `fill="none" stroke="` + curveColors[i%len(curveColors)] + `" stroke-width="2"`
}

// drawCurves draws the equations of a layer, in the colours from first on. The
// k-th equation of every cell has the same colour, as the pieces of one spline.
func (c *canvas) drawCurves(ctx context.Context, l layer, first int) {
	for i, f := range slices.Concat(l.equations, l.excluded) {
		if ctx.Err() != nil {
			return
		}
		class, style := "curve", curveStyle(first+i)
		if i >= len(l.equations) {
			class, style = "excluded", excludedStyle
		}
		g := newGrid(ctx, f, c.view)
		for _, v := range g.doubtful {
			c.inked[v.X][v.Y] = true
		}
		lines, rest := g.curve(ctx)
		if rest.isBand() {
			c.line(`<path class="%s" %s stroke-opacity="0.4" d="%s"/>`, class, style, pathData(rest.rows()))
		} else {
			lines = append(lines, rest.rows()...)
		}
		if len(lines) > 0 {
			c.line(`<path class="%s" %s d="%s"/>`, class, style, pathData(lines))
		}
	}
}

func (c *canvas) drawGridLines() {
	for axis, format := range []string{"M%g,0v%d", "M0,%gh%d"} {
		values, _ := ticks(c.view[axis])
		for _, x := range values {
			opacity := 0.07
			if x == 0 {
				opacity = 0.35
			}
			c.line(`<path stroke="#000" stroke-opacity="%g" d="`+format+`"/>`, opacity, c.pixel(axis, x), frame)
		}
	}
}

func (c *canvas) drawAxes() {
	c.line(`<rect width="%d" height="%[1]d" fill="none" stroke="#374151"/>`, frame)
	values, labels := ticks(c.view[0])
	free := math.Inf(-1) // where the last label ends
	for i, x := range values {
		at, half := c.pixel(0, x), float64(digitWidth*len(labels[i])/2)
		c.line(`<path stroke="#374151" d="M%g,%dv5"/>`, at, frame)
		if at-half > free {
			c.line(`<text x="%g" y="%d" text-anchor="middle">%s</text>`, at, frame+19, labels[i])
			free = at + half + digitWidth
		}
	}
	values, labels = ticks(c.view[1])
	widest := 0
	for i, y := range values {
		c.line(`<path stroke="#374151" d="M0,%gh-5"/><text x="-8" y="%[1]g" dy="4" text-anchor="end">%s</text>`, c.pixel(1, y), labels[i])
		widest = max(widest, digitWidth*len(labels[i]))
	}
	vertical := "value"
	if !c.isGraph() {
		vertical = c.vars[1]
	}
	const style = `text-anchor="middle" font-size="15" font-style="italic"`
	c.line(`<text x="%d" y="%d" %s>%s</text>`, frame/2, frame+40, style, escape(c.vars[0], 60))
	c.line(`<text transform="translate(%d %d) rotate(-90)" %s>%s</text>`, -widest-22, frame/2, style, escape(vertical, 60))
}

// shows reports whether part of b is in the view.
func (s *scene) shows(b box) bool { return !b[0].Disjoint(s.view[0]) && !b[1].Disjoint(s.view[1]) }

// drawMarks draws the names of the cells, the unresolved boxes and the solutions.
func (c *canvas) drawMarks() {
	for _, l := range c.labels {
		const scale = frame / gridSize
		c.line(`<text class="cell" x="%d" y="%d" dy="5" text-anchor="middle" font-size="15" fill="#4b5563">%s</text>`,
			l.vertex.X*scale, frame-l.vertex.Y*scale, escape(l.text, 20))
	}
	for _, b := range c.unresolved {
		if !c.shows(b) {
			continue
		}
		const least = 4 // pixels on each side, so that a tiny box shows
		x, y := b[0].Intersect(c.view[0]), b[1].Intersect(c.view[1])
		left, top := c.pixel(0, x.Inf())-least, c.pixel(1, y.Sup())-least
		c.line(`<rect class="unresolved" x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>`,
			left, top, c.pixel(0, x.Sup())+least-left, c.pixel(1, y.Inf())+least-top, unresolvedStyle)
	}
	var dots []dot
	for i, b := range c.solutions {
		if !c.shows(b) {
			continue
		}
		left, top := c.pixel(0, b[0].Inf()), c.pixel(1, b[1].Sup())
		if width, height := c.pixel(0, b[0].Sup())-left, c.pixel(1, b[1].Inf())-top; max(width, height) > 2*dotRadius {
			c.line(`<rect class="wide" x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="none" stroke="#111827"/>`, left, top, max(width, 1), max(height, 1))
		}
		x, y := c.pixel(0, b[0].Mid()), c.pixel(1, b[1].Mid())
		c.line(`<circle class="solution" cx="%g" cy="%g" r="%d" %s><title>%s</title></circle>`, x, y, dotRadius, solutionStyle, escape(c.describe(i), 200))
		if len(c.solutions) <= numbered {
			dots = addDot(dots, image.Pt(int(x), int(y)), i+1)
		}
	}
	c.drawNumbers(dots)
}
