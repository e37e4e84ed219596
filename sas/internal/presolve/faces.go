package presolve

import (
	"context"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file guesses which other faces a point lies on, where no gap bound would decide:
// x = pi for the bound x <= pi, or a = b for a denominator log(a/b). The pinner proves it.

// guesses returns the sets of values to try for a point in a box, the boldest first.
func (pins pinner) guesses(ctx context.Context, box interval.BigBox) (tries []map[string]poly.Poly) {
	bounds := pins.valuesIn(box)
	if faces := pins.facesIn(ctx, box); faces != nil {
		for _, name := range pins.piece.Unknowns.Vars() {
			if value, ok := bounds[name]; ok {
				pins.assign(faces, name, value)
			}
		}
		tries = append(tries, faces)
	}
	if bounds != nil {
		tries = append(tries, bounds)
	}
	return tries
}

// facesIn returns values for some unknowns that would explain why conditions seem to be
// zero on a box, or nil if none of them is more than a rational number.
func (pins pinner) facesIn(ctx context.Context, box interval.BigBox) map[string]poly.Poly {
	p := pins.piece
	if pieces.AllAlgebraic(p.Symbols.All()) {
		return nil
	}
	seemsZero := func(f poly.Poly) bool {
		value, _, err := p.Symbols.Eval(ctx, f, box, pieces.FirstPrec)
		return err == nil && value.ContainsZero()
	}
	values := make(map[string]poly.Poly)
	for _, c := range p.Conditions {
		if isBound(p, c.Poly) || !seemsZero(c.Poly) {
			continue
		}
		// Most functions have their simple values where the argument is 0 or 1.
		causes := []poly.Poly{c.Poly}
		for _, symbol := range p.Symbols.Needed(c.Poly) {
			if !symbol.IsConstant() {
				num, den := symbol.Argument(0)
				causes = append(causes, num, num.Sub(den))
			}
		}
		for _, f := range slices.Backward(causes) {
			explains := func(name string) bool { return seemsZero(f) && pins.assign(values, name, valueOf(f, name)) }
			if slices.ContainsFunc(isolatedUnknowns(p, f), explains) {
				break
			}
		}
	}
	if len(values) == 0 {
		return nil
	}
	return values
}

// isBound reports whether f is linear in one unknown, with rational coefficients.
func isBound(p *pieces.Piece, f poly.Poly) bool {
	names := f.Vars()
	return len(names) == 1 && f.TotalDegree() == 1 && p.Unknowns.Index(names[0]) >= 0
}

// assign adds a value unless that would make one depend on another, and reports whether it did.
func (pins pinner) assign(values map[string]poly.Poly, name string, value poly.Poly) bool {
	table := pins.piece.Symbols
	for other, otherValue := range values {
		if other == name || slices.Contains(table.UnknownsIn(value), other) || slices.Contains(table.UnknownsIn(otherValue), name) {
			return false
		}
	}
	values[name] = value
	return true
}

// liesIn reports whether the coordinates that have values are proved to lie in a box.
func (im image) liesIn(ctx context.Context, box interval.BigBox) bool {
	var narrow interval.BigBox
	for name, value := range im.values {
		j := im.target.Unknowns.Index(name)
		if value.IsConstant() && box[j].Contains(value.Constant()) {
			continue
		}
		if narrow == nil {
			narrow, _ = im.Enclose(ctx, finerThan(box))
		}
		if narrow == nil || !narrow[j].Subset(box[j]) {
			return false
		}
	}
	return true
}
