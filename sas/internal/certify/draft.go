package certify

import (
	"slices"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
)

// A draft is the start of a proof, with the equations that it has come to.
type draft struct {
	proof        certificate.Proof
	ring         *poly.Ring
	equations    []poly.Poly // none is zero, and each has coprime integer coefficients
	inequalities []poly.Poly // the polynomials of the other conditions, alternatives included
}

// at returns the equations at some positions.
func (d draft) at(positions []int) (equations []poly.Poly) {
	for _, i := range positions {
		equations = append(equations, d.equations[i])
	}
	return equations
}

// positions returns those of a list of n.
func positions(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// inverting returns d with a variable for the inverse of each of some conditions.
func (d draft) inverting(conditions []condition, positions []int) draft {
	d.proof.Invert, d.equations = positions, slices.Clone(d.equations)
	for _, i := range positions {
		name := d.ring.Fresh("z")
		d.ring, _ = poly.NewRing(append(d.ring.Vars(), name)...) // the names are distinct
		d.equations = append(d.equations, d.ring.Var(name).Mul(conditions[i].Poly).Sub(d.ring.Int(1)))
	}
	for i, f := range d.equations {
		d.equations[i] = d.ring.Import(f)
	}
	return d
}

// after returns d with one more stage, which yields the given equations.
func (d draft) after(stage certificate.Stage, equations []poly.Poly) draft {
	d.proof.Stages, d.equations = append(slices.Clip(d.proof.Stages), stage), equations
	return d
}

// keeping returns d with just the equations at some positions.
func (d draft) keeping(positions []int) draft {
	return d.after(certificate.Stage{Keep: positions}, d.at(positions))
}
