package system

import "github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"

// Monomials is the place of a system's table in the memory of a program.
type Monomials int

// One returns the slot that must be set to 1.
func (m Monomials) One() int { return int(m) }

// Unknown returns the slot that must be set to the j-th unknown.
func (m Monomials) Unknown(j int) int { return int(m) + 1 + j }

// Slot returns the slot of an entry.
func (m Monomials) Slot(entry int) int { return int(m) + entry }

// Monomials takes the slots for the table.
func (s *System) Monomials(layout *lanes.Layout) Monomials {
	return Monomials(layout.Take(1 + s.N + len(s.Products)))
}

// EmitMonomials appends the instructions that fill the table.
func (s *System) EmitMonomials(p *lanes.Program, m Monomials) {
	for k, pair := range s.Products {
		p.Mul(m.Slot(1+s.N+k), m.Slot(pair.A), m.Slot(pair.B))
	}
}

// Value appends to dst the terms of equation i, with the given coefficients.
func (s *System) Value(dst []lanes.Multiple, m Monomials, i int, coeff func(*Term) float64) []lanes.Multiple {
	for t := range s.Equations[i] {
		term := &s.Equations[i][t]
		dst = append(dst, lanes.Multiple{Factor: coeff(term), Slot: m.Slot(term.Monomial)})
	}
	return dst
}

// Derivative is Value for the derivative of equation i by unknown j.
func (s *System) Derivative(dst []lanes.Multiple, m Monomials, i, j int, coeff func(*Term) float64) []lanes.Multiple {
	for _, d := range s.Partials(i, j) {
		term := &s.Equations[i][d.Term]
		dst = append(dst, lanes.Multiple{Factor: coeff(term) * float64(term.Exps[j]), Slot: m.Slot(d.Monomial)})
	}
	return dst
}

// Midpoint returns the coefficient with which paths are tracked.
func Midpoint(t *Term) float64 { return t.Mid }

// At returns the approximate values of the equations at a point.
func (s *System) At(x []complex128) []complex128 {
	monomials, values := s.monomialsAt(x), make([]complex128, s.N)
	for i, eq := range s.Equations {
		for _, t := range eq {
			values[i] += complex(t.Mid, 0) * monomials[t.Monomial]
		}
	}
	return values
}

func (s *System) monomialsAt(x []complex128) []complex128 {
	monomials := append([]complex128{1}, x...)
	for _, pair := range s.Products {
		monomials = append(monomials, monomials[pair.A]*monomials[pair.B])
	}
	return monomials
}
