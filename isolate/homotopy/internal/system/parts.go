package system

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A Part is a polynomial of which several equations have a multiple, and no other
// term of it. It is scaled so that its coefficients have the length 1.
type Part struct {
	Users []int // those equations
	terms []int // its own, in the first of them
	scale float64
}

// Parts splits the terms that are not constant into parts, as far as float64 can
// tell. It returns nil unless most terms are in parts that have several terms and
// several users, as when the equations are linear in the minors of a matrix.
func (s *System) Parts() (parts []Part) {
	type column struct {
		users []int
		term  int    // in the first user
		key   []byte // the users, and their coefficients beside that of the first
	}
	columns := make([]column, 1+s.N+len(s.Products))
	for i, eq := range s.Equations {
		for k, t := range eq {
			c := &columns[t.Monomial]
			if t.Degree == 0 || t.Mid == 0 {
				continue
			}
			if c.users == nil {
				c.term = k
			}
			c.users = append(c.users, i)
			const droppedBits = 24
			ratio := math.Float64bits(t.Mid/s.Equations[c.users[0]][c.term].Mid) + 1<<(droppedBits-1)
			c.key = binary.AppendUvarint(binary.AppendUvarint(c.key, uint64(i)), ratio>>droppedBits)
		}
	}
	byKey := map[string]int{}
	for _, c := range columns {
		if c.users == nil {
			continue
		}
		if _, known := byKey[string(c.key)]; !known {
			byKey[string(c.key)], parts = len(parts), append(parts, Part{Users: c.users})
		}
		p := &parts[byKey[string(c.key)]]
		p.terms, p.scale = append(p.terms, c.term), math.Hypot(p.scale, s.Equations[c.users[0]][c.term].Mid)
	}
	balance := 0
	for _, p := range parts {
		slices.Sort(p.terms)
		if len(p.terms) > 1 && len(p.Users) > 1 {
			balance += len(p.terms) * len(p.Users)
		} else {
			balance -= len(p.terms) * len(p.Users)
		}
	}
	if balance <= 0 {
		return nil
	}
	return parts
}

// PartValue returns the terms of a part, with the table of monomials at m.
func (s *System) PartValue(p *Part, m Monomials) (sum []lanes.Multiple) {
	for _, k := range p.terms {
		t := &s.Equations[p.Users[0]][k]
		sum = append(sum, lanes.Multiple{Factor: t.Mid / p.scale, Slot: m.Slot(t.Monomial)})
	}
	return sum
}

// PartDerivative is PartValue for the derivative by unknown j.
func (s *System) PartDerivative(p *Part, m Monomials, j int) (sum []lanes.Multiple) {
	for _, d := range s.Partials(p.Users[0], j) {
		if _, own := slices.BinarySearch(p.terms, d.Term); own {
			t := &s.Equations[p.Users[0]][d.Term]
			sum = append(sum, lanes.Multiple{Factor: float64(t.Exps[j]) * t.Mid / p.scale, Slot: m.Slot(d.Monomial)})
		}
	}
	return sum
}

// PartsAt returns the approximate value of each part at a point.
func (s *System) PartsAt(parts []Part, x []complex128) []complex128 {
	monomials, values := s.monomialsAt(x), make([]complex128, len(parts))
	for k := range parts {
		for _, t := range s.PartValue(&parts[k], 0) {
			values[k] += complex(t.Factor, 0) * monomials[t.Slot]
		}
	}
	return values
}
