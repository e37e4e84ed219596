package modp

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/bigmul"
	"github.com/rootbox/rootbox/internal/work"
)

// ErrTooFewPrimes means that some number is too long for the images at hand.
var ErrTooFewPrimes = errors.New("modp: too few primes")

// residuesPerWorker is the number of residues whose lifting pays for a further
// goroutine: about 0.2 ms. See BenchmarkLift.
const residuesPerWorker = 4000

// Images holds one list of numbers modulo each of several distinct primes, and
// lifts it by the Chinese remainder theorem.
type Images struct {
	Fields []Field
	Values [][]uint32 // Values[k][i] is the i-th number in Fields[k]
}

// Add appends the numbers modulo a further prime. It keeps the slice.
func (im *Images) Add(f Field, values []uint32) {
	im.Fields, im.Values = append(im.Fields, f), append(im.Values, values)
}

// Len returns the number of primes.
func (im *Images) Len() int { return len(im.Fields) }

// Integers returns the integers of least magnitude that have the images. It
// returns [ErrTooFewPrimes] unless each is at least spare bits shorter than the
// product of the primes.
func (im *Images) Integers(ctx context.Context, spare, workers int) ([]*big.Int, error) {
	l := im.newLifting(workers)
	ones, count := slices.Repeat([]uint32{1}, im.Len()), len(im.Values[0])
	tooLong := func(n *big.Int) bool { return n.BitLen()+spare > l.modulus.BitLen() }
	all := make([]*big.Int, 0, count)
	for len(all) < count { // in windows that double, so that a failure shows early
		window, err := l.multiples(ctx, len(all), min(len(all)+4, count-len(all)), ones)
		if err != nil || slices.ContainsFunc(window, tooLong) {
			return nil, cmp.Or(err, ErrTooFewPrimes)
		}
		all = append(all, window...)
	}
	return all, nil
}

// Fractions stands for some consecutive numbers of a list, as Nums[i]/Den. Once
// most of their common denominator is known, a number needs only its numerator's
// worth of primes and no rational reconstruction.
type Fractions struct {
	From, Count int        // where they are in the list
	Den         *big.Int   // positive
	Nums        []*big.Int // as many as are lifted so far
}

// NewFractions parts a list into groups of the given sizes, none of them lifted.
func NewFractions(sizes ...int) []Fractions {
	groups, from := make([]Fractions, len(sizes)), 0
	for i, size := range sizes {
		groups[i] = Fractions{From: from, Count: size, Den: big.NewInt(1)}
		from += size
	}
	return groups
}

// Rationals lifts what the groups still lack. The result is a guess, right but
// for the chance that [Margin] states. After [ErrTooFewPrimes], a call with more
// images goes on from where this one stopped.
func (im *Images) Rationals(ctx context.Context, groups []Fractions, workers int) error {
	l := im.newLifting(workers)
	for i := range groups {
		for g := &groups[i]; len(g.Nums) < g.Count; {
			if err := l.extend(ctx, g); err != nil {
				return err
			}
		}
	}
	return nil
}

// A lifting is a set of images with a product tree for each worker.
type lifting struct {
	*Images
	trees   []*CRT
	columns [][]uint32 // scratch space for each worker
	modulus *big.Int
}

func (im *Images) newLifting(workers int) lifting {
	tree := NewCRT(im.Fields)
	l := lifting{Images: im, modulus: tree.Modulus()}
	for range work.Workers(workers) {
		l.trees, l.columns = append(l.trees, tree.Clone()), append(l.columns, make([]uint32, im.Len()))
	}
	return l
}

// multiples lifts count numbers from a position on, each times the integer that
// has the residues scale.
func (l lifting) multiples(ctx context.Context, from, count int, scale []uint32) ([]*big.Int, error) {
	store, lifted := make([]big.Int, count), make([]*big.Int, count)
	workers := min(len(l.trees), 1+count/(residuesPerWorker/l.Len()+1))
	cost := 200 + 150*int64(l.Len()) + 2*bigmul.Cost(l.modulus.BitLen(), l.modulus.BitLen())
	err := work.For(ctx, workers, count, func(worker, i int) error {
		column := l.columns[worker]
		for k, f := range l.Fields {
			column[k] = f.Mul(l.Values[k][from+i], scale[k])
		}
		lifted[i] = &store[i]
		if slices.Max(column) == 0 {
			return nil
		}
		l.trees[worker].Lift(lifted[i], column)
		return work.Spend(ctx, cost)
	})
	return lifted, err
}

// extend lifts numbers of a group until it is complete or its denominator grows.
// It takes them in windows that double, since those after a growth are wasted.
func (l lifting) extend(ctx context.Context, g *Fractions) error {
	den, bits := make([]uint32, l.Len()), l.modulus.BitLen()
	for k, f := range l.Fields {
		den[k] = f.FromInt(g.Den)
	}
	for window := 1; len(g.Nums) < g.Count; window *= 2 {
		nums, err := l.multiples(ctx, g.From+len(g.Nums), min(window, g.Count-len(g.Nums)), den)
		if err != nil {
			return err
		}
		for _, num := range nums {
			if num.BitLen()+Margin > bits {
				return g.addFraction(ctx, num, l.modulus)
			}
			g.Nums = append(g.Nums, num)
		}
	}
	return nil
}

// addFraction appends the number that, times g.Den, is a fraction with the given
// residue. The fraction's denominator joins g.Den.
func (g *Fractions) addFraction(ctx context.Context, residue, modulus *big.Int) error {
	num, den, ok := Rational(ctx, residue, modulus)
	if err := ctx.Err(); err != nil {
		return err
	}
	if !ok {
		return ErrTooFewPrimes
	}
	earlier := g.Nums
	g.Nums = append(g.Nums, num)
	g.Den.Mul(g.Den, den)
	return work.For(ctx, 1, len(earlier), func(_, i int) error {
		earlier[i].Mul(earlier[i], den)
		return work.Spend(ctx, bigmul.Cost(earlier[i].BitLen(), den.BitLen()))
	})
}
