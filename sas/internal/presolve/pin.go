package presolve

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/methods"
	"github.com/rootbox/rootbox/sas/internal/pieces"
	"github.com/rootbox/rootbox/sas/internal/signs"
)

// Admit keeps those of a method's points that solve the piece, and pins coordinates
// first to make that cheap. With an error it also keeps those that it has not decided.
func Admit(ctx context.Context, p methods.Problem, found methods.Findings) (methods.Findings, error) {
	if len(p.Piece.Conditions) == 0 {
		return found, nil
	}
	pins := newPinner(p.Piece)
	points := make([]signs.Point, len(found.Points))
	var somePinned atomic.Bool
	err := work.For(ctx, p.Workers, len(points), func(_, i int) error {
		points[i] = signs.Point{Root: found.Points[i], Piece: p.Piece}
		pinned, err := pins.pin(ctx, points[i])
		if pinned != nil {
			points[i].Root = pinned
			somePinned.Store(true)
		}
		return err
	})
	if err != nil {
		return found, err
	}
	if somePinned.Load() {
		found.Note(methods.Findings{Presolve: []string{"pinned coordinates"}})
	}
	candidates, err := signs.Admit(ctx, points, nil, p.Workers)
	found.Points = nil
	for _, c := range candidates {
		found.Points = append(found.Points, c.Root)
	}
	return found, err
}

// A pinner proves that coordinates lie exactly on a bound or at zero, with no gap bound.
//
// It gives those values to the unknowns whose sides hold them, and drops the
// equations that then vanish identically. If as many equations as unknowns are left,
// Krawczyk's test may prove a zero of them in the other sides. With the pinned
// coordinates that is a zero of all the equations in the root's box, and so is the root.
// File faces.go adds the values that are no rational numbers.
type pinner struct {
	piece  *pieces.Piece
	bounds [][]*big.Rat              // for each unknown, the values to try
	faces  *work.Memo[string, *face] // by the pinned values, since many roots share theirs
}

// A face is what is left of the equations when some unknowns are pinned.
type face struct {
	*substitution
	rest isolate.BigFunction // nil unless the rest is square and has unknowns
}

func newPinner(p *pieces.Piece) pinner {
	bounds := make([][]*big.Rat, p.Unknowns.Len())
	for _, c := range p.Conditions {
		if isBound(p, c.Poly) {
			name := c.Poly.Vars()[0]
			j := p.Unknowns.Index(name)
			bounds[j] = append(bounds[j], valueOf(c.Poly, name).Constant())
		}
	}
	for j := range bounds {
		bounds[j] = append(bounds[j], new(big.Rat))
	}
	return pinner{piece: p, bounds: bounds, faces: new(work.Memo[string, *face])}
}

// pin returns the point's root with pinned coordinates, or nil where that is of no
// use or not proved.
func (pins pinner) pin(ctx context.Context, pt signs.Point) (isolate.Root, error) {
	if _, shadow := pt.Root.(signs.Shadow); shadow {
		return nil, nil // its box may hold another zero
	}
	var (
		box   interval.BigBox
		tries []map[string]poly.Poly
	)
	for _, prec := range []uint{pieces.FirstPrec, 2 * pieces.FirstPrec} {
		sides, wide, err := pt.Enclose(ctx, prec)
		if err != nil || wide {
			return nil, err
		}
		box, tries = sides, pins.guesses(ctx, sides)
		if tries == nil {
			return nil, nil
		}
		if fails, err := pt.PlainlyFails(ctx, pins.piece.Conditions); fails || err != nil {
			return nil, err
		}
	}
	for _, values := range tries {
		f, err := pins.faces.Get(ctx, fmt.Sprint(values), func() (*face, error) { return pins.newFace(ctx, values) })
		if err != nil {
			return nil, err
		}
		root, err := f.zeroIn(ctx, box)
		if err != nil {
			return nil, err
		}
		if root != nil && f.image(root).liesIn(ctx, box) {
			return f.image(root), nil
		}
	}
	return nil, ctx.Err()
}

// valuesIn returns the bounds that lie in the sides of a box. It
// returns nil unless some side holds a bound and is not yet known to be it.
func (pins pinner) valuesIn(box interval.BigBox) map[string]poly.Poly {
	values, useful := make(map[string]poly.Poly), false
	for j, name := range pins.piece.Unknowns.Vars() {
		if k := slices.IndexFunc(pins.bounds[j], box[j].Contains); k >= 0 {
			values[name], useful = pins.piece.Unknowns.Const(pins.bounds[j][k]), useful || !box[j].IsPoint()
		}
	}
	if !useful {
		return nil
	}
	return values
}

func (pins pinner) newFace(ctx context.Context, values map[string]poly.Poly) (*face, error) {
	equations := slices.DeleteFunc(slices.Clone(pins.piece.Constraints), func(c pieces.Constraint) bool { return c.Relation != pieces.Equal })
	m, err := newSubstitution(ctx, pins.piece, equations, values)
	if err != nil {
		return nil, err
	}
	f := &face{substitution: m}
	if n := m.source.Unknowns.Len(); n > 0 && len(m.source.Equations) == n && !m.source.Empty {
		f.rest, err = functionOf(ctx, m.source)
	}
	return f, err
}

// zeroIn returns a solution of the face whose image lies in a box, or nil.
func (f *face) zeroIn(ctx context.Context, box interval.BigBox) (isolate.Root, error) {
	if f.source.Unknowns.Len() == 0 {
		found, _ := methods.Constants(ctx, methods.Problem{Piece: f.source})
		if len(found.Points) == 0 {
			return nil, ctx.Err()
		}
		return found.Points[0], nil
	}
	if f.rest == nil {
		return nil, nil
	}
	var sides interval.BigBox
	for _, name := range f.source.Unknowns.Vars() {
		sides = append(sides, box[f.target.Unknowns.Index(name)])
	}
	zero, err := isolate.Certify(ctx, f.rest, sides, isolate.Options{Workers: 1, MaxPrecision: 4 * pieces.FirstPrec})
	if err != nil {
		return nil, ctx.Err()
	}
	narrow, err := zero.Enclose(ctx, finerThan(sides))
	if err != nil || !narrow.Subset(sides) {
		return nil, ctx.Err()
	}
	if defined, _ := (signs.Point{Root: zero, Piece: f.source}).Satisfies(ctx, f.source); !defined {
		return nil, ctx.Err()
	}
	return zero, nil
}

// finerThan returns a precision well beyond the accuracy of the narrowest side.
func finerThan(box interval.BigBox) uint {
	const maxBits = 1 << 12 // a side that is a point has any accuracy
	bits := 0
	for _, x := range box {
		bits = max(bits, enclosure.Accuracy(x))
	}
	return uint(min(bits, maxBits)) + pieces.GuardBits
}
