package homotopy

import (
	"context"
	"math"
	"slices"

	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/groups"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/mixed"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Bound is an upper bound on the number of isolated complex solutions,
// counted with multiplicity.
type Bound struct {
	Kind  BoundKind
	Value int
}

// A BoundKind names the theorem behind a [Bound].
type BoundKind int

// The bounds that [Solve] uses. The mixed volume is the lowest, and the most
// costly.
const (
	BezoutBound BoundKind = iota
	MixedVolumeBound
	MultihomogeneousBound
)

func (k BoundKind) String() string {
	switch k {
	case MixedVolumeBound:
		return "mixed volume"
	case MultihomogeneousBound:
		return "multihomogeneous Bezout number"
	}
	return "Bezout number"
}

// ErrVolumeTooLarge means that a mixed volume cannot be computed in machine
// words. That takes degrees near 100 in four unknowns, or near 1000 in two.
var ErrVolumeTooLarge = mixed.ErrOverflow

// Bezout returns the product of the degrees of the equations in the first
// len(eqs) variables, or math.MaxInt if it is more. It reads each term once.
func Bezout(eqs []isolate.Polynomial) (int, error) {
	degrees := make([]int, len(eqs))
	err := scan(context.Background(), eqs, func(i int, unknowns terms.Monomial) {
		degrees[i] = max(degrees[i], int(unknowns.Degree()))
	})
	if err != nil {
		return 0, err
	}
	return groups.Product(degrees...), nil
}

// scan calls visit with the part in the unknowns of each term of each equation.
func scan(ctx context.Context, eqs []isolate.Polynomial, visit func(eq int, unknowns terms.Monomial)) error {
	reader := system.NewReader(math.MaxInt)
	for i, eq := range eqs {
		err := reader.Scan(ctx, eq, func(t terms.Term) {
			unknowns, _ := t.Split(len(eqs))
			visit(i, unknowns)
		})
		if err != nil {
			return err
		}
	}
	return system.CheckSquare(reader, len(eqs))
}

// Multihomogeneous returns the Bézout number for a partition of the unknowns, or
// math.MaxInt if it is more. Unknown j is in the group partition[j], a number
// from 0 to len(eqs)-1. The time can grow as the product of the groups' sizes, each
// plus one.
func Multihomogeneous(ctx context.Context, eqs []isolate.Polynomial, partition []int) (int, error) {
	n := len(eqs)
	if len(partition) != n || n >= 1<<16 || slices.ContainsFunc(partition, func(g int) bool { return g < 0 || g >= n }) {
		return 0, &InputError{Equation: -1, Reason: "the groups are not a partition of the unknowns"}
	}
	monomials := make([][]terms.Monomial, n)
	err := scan(ctx, eqs, func(i int, unknowns terms.Monomial) { monomials[i] = append(monomials[i], slices.Clone(unknowns)) })
	if err != nil {
		return 0, err
	}
	counted, err := groups.New(ctx, monomials, partition)
	if err != nil {
		return 0, err
	}
	return counted.Bezout, nil
}

// MixedVolume returns the exact mixed volume of the Newton polytopes, or
// math.MaxInt if it is more. The origin is added to a polytope where a solution
// with a zero coordinate could otherwise go uncounted, so the result bounds the
// isolated solutions in all of Cⁿ. Of the options it uses Workers and Params.
func MixedVolume(ctx context.Context, eqs []isolate.Polynomial, opt Options) (int, error) {
	sys, err := system.New(ctx, eqs, opt.Params)
	if err != nil {
		return 0, err
	}
	cells, err := mixed.Subdivide(ctx, supports(sys), mixed.Options{Workers: opt.Workers, Seed: sys.Seed, VolumeOnly: true})
	if err != nil {
		return 0, err
	}
	return int(min(cells.Volume, math.MaxInt)), nil
}

// supports returns the monomials of each equation, followed by 1 unless one of
// them is known not to vanish at any solution.
func supports(sys *system.System) [][][]int {
	nonZero := nonZeroUnknowns(sys)
	sets := make([][][]int, sys.N)
	for i, eq := range sys.Equations {
		anchored := false
		sets[i] = make([][]int, len(eq), len(eq)+1)
		for t := range eq {
			sets[i][t], anchored = eq[t].Exps, anchored || usesOnly(eq[t].Factors, nonZero)
		}
		if !anchored {
			sets[i] = append(sets[i], make([]int, sys.N))
		}
	}
	return sets
}

func usesOnly(m terms.Monomial, unknowns []bool) bool {
	return !slices.ContainsFunc(m, func(f terms.Factor) bool { return !unknowns[f.Variable] })
}

// nonZeroUnknowns finds unknowns that are zero at no solution: setting one to
// zero leaves some equation a single term that cannot vanish.
func nonZeroUnknowns(sys *system.System) []bool {
	nonZero := make([]bool, sys.N)
	for changed := true; changed; {
		changed = false
		for j := range nonZero {
			for i, eq := range sys.Equations {
				if nonZero[j] || len(eq)-len(sys.Partials(i, j)) != 1 {
					continue
				}
				left := eq[slices.IndexFunc(eq, func(t system.Term) bool { return t.Exps[j] == 0 })]
				if left.NonZero && usesOnly(left.Factors, nonZero) {
					nonZero[j], changed = true, true
				}
			}
		}
	}
	return nonZero
}
