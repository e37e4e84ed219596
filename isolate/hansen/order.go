package hansen

import "slices"

// A monomialOrder compares two lists of exponents.
type monomialOrder func(u, v []int) int

func lex(u, v []int) int { return slices.Compare(u, v) }

// chooseOrder returns opt.Order, checked, or else the n unknowns with the rarest
// first. The criteria are those of Jäger and Ratz, Section 2.4.1, in turn: the
// number of polynomials with the unknown, its highest power, the number of terms
// with it, and the length of the longest polynomial with it.
func chooseOrder(polys []Poly, n int, opt Options) ([]int, error) {
	order := identity(n)
	if opt.Order != nil {
		if !slices.Equal(slices.Sorted(slices.Values(opt.Order)), order) {
			return nil, inputErrorf("the order %v does not list each of the %d unknowns once", opt.Order, n)
		}
		return slices.Clone(opt.Order), nil
	}
	weights := make([][4]int, n)
	for _, p := range polys {
		occurs := make([]bool, n)
		for _, t := range p {
			for i, e := range t.Exponents[:n] {
				if w := &weights[i]; e > 0 {
					w[1], w[2], occurs[i] = max(w[1], e), w[2]+1, true
				}
			}
		}
		for i := range weights {
			if w := &weights[i]; occurs[i] {
				w[0], w[3] = w[0]+1, max(w[3], len(p))
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return slices.Compare(weights[i][:], weights[j][:]) })
	return order, nil
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
