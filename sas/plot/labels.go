package plot

import (
	"image"
	"slices"
	"strconv"
)

// Sizes in pixels.
const (
	dotRadius   = 5
	labelHeight = 12
)

// A dot is the place of one solution, or of several that are too close to part.
type dot struct {
	center image.Point
	text   string
}

// addDot returns the dots with the solution of the given number.
func addDot(dots []dot, center image.Point, number int) []dot {
	for i, d := range dots {
		if step := center.Sub(d.center); step.X*step.X+step.Y*step.Y <= dotRadius*dotRadius {
			dots[i].text += "," + strconv.Itoa(number)
			return dots
		}
	}
	return append(dots, dot{center, strconv.Itoa(number)})
}

// drawNumbers writes the text of each dot at the first place around it that is
// clear of the dots, of the earlier texts and of the frame's edge.
func (c *canvas) drawNumbers(dots []dot) {
	var taken []image.Rectangle
	for _, d := range dots {
		taken = append(taken, image.Rectangle{d.center, d.center}.Inset(-dotRadius))
	}
	for _, d := range dots {
		places := placesAround(d)
		free := slices.IndexFunc(places, func(place image.Rectangle) bool {
			return place.In(image.Rect(0, 0, frame, frame)) && !slices.ContainsFunc(taken, place.Overlaps)
		})
		place := places[max(free, 0)]
		taken = append(taken, place)
		c.line(`<text class="number" x="%d" y="%d" font-weight="bold" stroke="#fff" stroke-width="3" paint-order="stroke">%s</text>`,
			place.Min.X, place.Max.Y-1, d.text)
	}
}

// placesAround returns the spaces that the text of d could take, the nearest first.
func placesAround(d dot) (places []image.Rectangle) {
	size := image.Pt((digitWidth+1)*len(d.text), labelHeight)
	for rise := dotRadius + 1; rise < 4*labelHeight; rise += labelHeight {
		right, left, above, below := dotRadius, -dotRadius-size.X, -rise-size.Y, rise
		for _, offset := range []image.Point{{right, above}, {left, above}, {right, below}, {left, below}, {-size.X / 2, above}, {-size.X / 2, below}} {
			corner := d.center.Add(offset)
			places = append(places, image.Rectangle{corner, corner.Add(size)})
		}
	}
	return places
}
