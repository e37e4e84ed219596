// Package groups computes multihomogeneous Bézout numbers, and looks for a
// partition of the unknowns into groups that makes that number small.
package groups

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Degree is the positive degree of an equation in the unknowns of one group.
type Degree struct{ Group, Degree int }

// A Partition puts the unknowns of a square system into groups.
//
// Its Bézout number counts the ways to give each equation to a group, so that
// each group gets as many as it has unknowns, with each equation weighted by its
// degree in its group.
type Partition struct {
	Groups  []int      // the group of each unknown
	Degrees [][]Degree // of each equation
	Bezout  int        // or math.MaxInt if it is more

	// ways[i] counts the ways to give away the first i equations, by the number
	// of equations that each group then still wants: two bytes for each.
	ways []map[string]int
}

// New counts for the equations with the given monomials. There are fewer than
// 2^16 unknowns, and no group has a higher number.
func New(ctx context.Context, monomials [][]terms.Monomial, groups []int) (*Partition, error) {
	p := &Partition{Groups: groups}
	wanted := make([]byte, 2*(slices.Max(groups)+1))
	for _, g := range groups {
		add(wanted, g, 1)
	}
	p.ways = []map[string]int{{string(wanted): 1}}
	for i, list := range monomials {
		degrees := degreesIn(list, groups)
		p.Degrees = append(p.Degrees, degrees)
		next := map[string]int{}
		for key, count := range p.ways[i] {
			if err := work.Spend(ctx, int64(1+len(degrees))*int64(100+len(key))); err != nil {
				return nil, err
			}
			copy(wanted, key)
			for _, d := range degrees {
				if add(wanted, d.Group, -1) >= 0 {
					sum := next[string(wanted)]
					next[string(wanted)] = sum + min(Product(count, d.Degree), math.MaxInt-sum)
				}
				add(wanted, d.Group, 1)
			}
		}
		if err := work.Reserve(ctx, int64(len(next))*int64(len(degrees))*int64(len(wanted)+48)); err != nil {
			return nil, err
		}
		p.ways = append(p.ways, next)
	}
	p.Bezout = p.ways[len(monomials)][string(make([]byte, len(wanted)))]
	return p, work.Spend(ctx, 30*int64(len(slices.Concat(monomials...))))
}

// add changes what a group wants, and returns the sum. It keeps that modulo 2^16.
func add(wanted []byte, group, change int) int {
	sum := int(binary.BigEndian.Uint16(wanted[2*group:])) + change
	binary.BigEndian.PutUint16(wanted[2*group:], uint16(sum))
	return sum
}

func degreesIn(monomials []terms.Monomial, groups []int) (degrees []Degree) {
	sums, highest := make([]int, len(groups)), make([]int, len(groups))
	for _, m := range monomials {
		for _, f := range m {
			sums[groups[f.Variable]] += f.Exponent
		}
		for _, f := range m {
			g := groups[f.Variable]
			highest[g], sums[g] = max(highest[g], sums[g]), 0
		}
	}
	for g, d := range highest {
		if d > 0 {
			degrees = append(degrees, Degree{g, d})
		}
	}
	return degrees
}

// Product multiplies numbers that are not negative, and stops at math.MaxInt.
func Product(factors ...int) int {
	p := 1
	for _, f := range factors {
		if f > 0 && p > math.MaxInt/f {
			p = math.MaxInt
		} else {
			p *= f
		}
	}
	return p
}

// Way calls visit for each equation with its part in one of the ways that Bezout
// counts: the index of its group in its Degrees, and a number below that degree.
// Bezout must be below math.MaxInt.
func (p *Partition) Way(number int, visit func(equation, index, root int)) {
	wanted := make([]byte, 2*(slices.Max(p.Groups)+1))
	for i, degrees := range slices.Backward(p.Degrees) {
		for k, d := range degrees {
			add(wanted, d.Group, 1)
			ways := p.ways[i][string(wanted)] * d.Degree
			if number < ways {
				visit(i, k, number%d.Degree)
				number /= d.Degree
				break
			}
			number -= ways
			add(wanted, d.Group, -1)
		}
	}
}
