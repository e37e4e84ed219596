package hansen

import (
	"cmp"
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A system is checked input: equations in n unknowns and then m parameters.
type system struct {
	eqs    []terms.Poly // with integer coefficients; none is zero
	n, m   int
	params isolate.Root
}

func newSystem(ctx context.Context, eqs []isolate.Polynomial, unknowns int, params isolate.Root) (*system, error) {
	if unknowns < 1 {
		return nil, inputErrorf("there are %d unknowns", unknowns)
	}
	s := &system{n: unknowns, params: params}
	if params != nil {
		box, _, err := isolate.EncloseLoosely(ctx, params, 0)
		if err != nil {
			return nil, err
		}
		s.m = len(box)
	}
	reader, exponents := newReader(s.n+s.m), int64(0)
	for _, eq := range eqs {
		p, err := reader.Read(ctx, eq)
		if err == nil {
			err = p.ClearDenominators(ctx)
		}
		if err != nil {
			return nil, err
		}
		if len(p) > 0 {
			s.eqs = append(s.eqs, p)
		}
		exponents += int64(len(p)) * int64(s.n+s.m)
	}
	// A Term has an exponent for each variable, so a large sparse system is costly
	// from the start. It pays first, which lets a cheaper method go ahead.
	const workEach, bytesEach = 200, 48
	return s, cmp.Or(work.Spend(ctx, workEach*exponents), work.Reserve(ctx, bytesEach*exponents))
}

// parameters encloses the parameters, and reports whether they stay wider than
// the precision.
func (s *system) parameters(ctx context.Context, prec uint) (box interval.BigBox, wide bool, err error) {
	if s.params == nil {
		return nil, false, nil
	}
	box, wide, err = isolate.EncloseLoosely(ctx, s.params, prec)
	if err == nil && (len(box) != s.m || box.IsEmpty()) {
		err = inputErrorf("the parameters are enclosed in %v, which is not a box of %d sides", box, s.m)
	}
	return box.Big(prec), wide, err
}

// enclose returns the equations with box in place of the last parameters, and with their
// variables in an order unless that is nil. Each term has room for all the variables, which
// makes that long work for a large sparse system.
func (s *system) enclose(ctx context.Context, box interval.BigBox, prec uint, order []int) ([]Poly, error) {
	polys, entries := make([]Poly, len(s.eqs)), int64(0)
	for i, r := range s.eqs {
		size := int64(len(r)) * int64(s.n+s.m)
		entries += size
		if err := cmp.Or(work.Reserve(ctx, 8*entries), work.Spend(ctx, 20*size)); err != nil {
			return nil, err
		}
		polys[i] = enclose(r, s.n+s.m, prec).substitute(box)
		if order != nil {
			polys[i] = polys[i].permute(order)
		}
	}
	return polys, nil
}
