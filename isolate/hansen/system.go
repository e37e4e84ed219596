package hansen

import (
	"context"
	"errors"
	"slices"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// A system is checked input: equations in n unknowns and then m parameters.
type system struct {
	eqs    []rational // with integer coefficients; none is zero
	n, m   int
	params isolate.Root
}

func newSystem(ctx context.Context, eqs []isolate.Polynomial, unknowns int, params isolate.Root) (*system, error) {
	if unknowns < 1 {
		return nil, inputErrorf("there are %d unknowns", unknowns)
	}
	s := &system{n: unknowns, params: params}
	if params != nil {
		box, _, err := encloseLoosely(ctx, params, 0)
		if err != nil {
			return nil, err
		}
		s.m = len(box)
	}
	var err error
	s.eqs, err = each(eqs, func(p isolate.Polynomial) (rational, error) {
		r, err := read(p, s.n+s.m)
		return r.integral(), err
	})
	s.eqs = slices.DeleteFunc(s.eqs, func(r rational) bool { return len(r) == 0 })
	return s, err
}

// encloseLoosely is r.Enclose, but settles for a box that is too wide.
func encloseLoosely(ctx context.Context, r isolate.Root, prec uint) (box interval.BigBox, wide bool, err error) {
	box, err = r.Enclose(ctx, prec)
	if _, short := errors.AsType[*isolate.PrecisionError](err); short && box != nil {
		return box, true, nil
	}
	return box, false, err
}

// parameters encloses the parameters, and reports whether they stay wider than
// the precision.
func (s *system) parameters(ctx context.Context, prec uint) (box interval.BigBox, wide bool, err error) {
	if s.params == nil {
		return nil, false, nil
	}
	if box, wide, err = encloseLoosely(ctx, s.params, prec); err == nil && (len(box) != s.m || box.IsEmpty()) {
		err = inputErrorf("the parameters are enclosed in %v, which is not a box of %d sides", box, s.m)
	}
	return box.Big(prec), wide, err
}

// enclose returns the equations with box in place of the last parameters.
func (s *system) enclose(box interval.BigBox, prec uint) []Poly {
	polys := make([]Poly, len(s.eqs))
	for i, r := range s.eqs {
		polys[i] = r.enclose(prec).substitute(box)
	}
	return polys
}
