package ideal

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// Costs are in the unit of [f4.Options].Budget.
const (
	// parallelCost is the work below which starting goroutines costs more than it
	// saves. See BenchmarkGroebner in package triangular.
	parallelCost = 200_000
	// primeCost is the work of drawing a prime.
	primeCost = 2500
	// hopeless is an amount of work that no run completes. Estimates stop there.
	hopeless = 1 << 56
)

func toCost(x float64) int64 { return int64(max(min(x, hopeless), 1)) }

// maxPrimes bounds the primes that one argument may ask for. It is a third of all
// there are, and keeps their counts within 32 bits.
const maxPrimes = 1 << 24

// errPrimes means that the numbers are too long for the primes there are.
var errPrimes = errors.New("groebner: the numbers are too large")

// nextPrime is [modp.Primes.Next] for a loop that takes many.
func nextPrime(ctx context.Context, primes *modp.Primes) (modp.Field, error) {
	if primes.Len() > 2*maxPrimes {
		return modp.Field{}, errPrimes
	}
	return primes.Next(), work.Spend(ctx, primeCost)
}

// A recipe says how to compute a list of rational numbers modulo any prime.
type recipe struct {
	program *f4.Program
	// derive returns the numbers from the program's results, or nil if the prime does
	// not suit. Calls with the same worker do not overlap. If derive is nil there are
	// no numbers, and each prime suits at which the program runs through.
	derive     func(ctx context.Context, worker int, im f4.Image) ([]uint32, error)
	deriveCost int64
}

// cost returns the work of following the recipe modulo a number of primes.
func (r recipe) cost(primes float64) float64 {
	return math.Ceil(primes/f4.Lanes)*float64(r.program.Cost()) + primes*float64(primeCost+r.deriveCost)
}

// A sampler follows a recipe modulo ever more primes, and collects the images.
type sampler struct {
	recipe
	modp.Images
	primes   *modp.Primes
	machines []*f4.Machine // one for each worker
}

// newSampler returns a sampler that starts from some images, and leaves those as they are.
func newSampler(r recipe, known modp.Images, primes *modp.Primes, workers int) *sampler {
	primes.Exclude(known.Fields...)
	known.Fields, known.Values = slices.Clip(known.Fields), slices.Clip(known.Values)
	return &sampler{recipe: r, Images: known, primes: primes, machines: make([]*f4.Machine, work.Workers(workers))}
}

// draw tries a number of primes, and adds the images of those that suit. If most
// do not, the first prime was the unlucky one.
func (s *sampler) draw(ctx context.Context, count int) (err error) {
	if err := work.Reserve(ctx, 4*int64(s.Len()+count)*int64(len(s.Values[0]))); err != nil {
		return err
	}
	fields, values := make([]modp.Field, count), make([][]uint32, count)
	for i := range fields {
		if fields[i], err = nextPrime(ctx, s.primes); err != nil {
			return err
		}
	}
	// Full batches suit a costly program, and one for each worker a costly derivation.
	batches, workers := (count+f4.Lanes-1)/f4.Lanes, len(s.machines)
	if s.cost(float64(count)) < parallelCost {
		workers = 1
	} else if batches%workers != 0 && s.program.Cost() < f4.Lanes*s.deriveCost {
		batches = min(batches+workers-batches%workers, count)
	}
	err = work.For(ctx, workers, batches, func(worker, batch int) error {
		from, to := int64(batch)*int64(count)/int64(batches), int64(batch+1)*int64(count)/int64(batches)
		return s.runBatch(ctx, worker, fields[from:to], values[from:to])
	})
	before := s.Len()
	for i, f := range fields {
		if values[i] != nil {
			s.Add(f, values[i])
		}
	}
	if err == nil && 2*(s.Len()-before) < count {
		return f4.ErrUnlucky
	}
	return err
}

// runBatch sets the values for those primes of one run that suit.
func (s *sampler) runBatch(ctx context.Context, worker int, fields []modp.Field, values [][]uint32) (err error) {
	if s.machines[worker] == nil {
		if s.machines[worker], err = s.program.NewMachine(ctx); err != nil {
			return err
		}
	}
	m := s.machines[worker]
	err = m.Run(ctx, fields)
	for lane := 0; lane < len(fields) && err == nil; lane++ {
		switch {
		case !m.Held(lane):
		case s.derive == nil:
			values[lane] = []uint32{}
		default:
			values[lane], err = s.derive(ctx, worker, m.Image(lane))
		}
	}
	return err
}

// drawUpTo draws until there are count images.
func (s *sampler) drawUpTo(ctx context.Context, count int) error {
	for s.Len() < count {
		work.Report(ctx, "primes for the proof", s.Len(), count)
		if err := s.draw(ctx, min(count-s.Len(), 64*f4.Lanes)); err != nil {
			return err
		}
	}
	return nil
}

// holdModulo runs a program until it has held modulo count distinct primes, of which
// some are known.
func holdModulo(ctx context.Context, g *guess, program *f4.Program, known []modp.Field, count int) error {
	images := modp.Images{Fields: known, Values: make([][]uint32, len(known))}
	return newSampler(recipe{program: program}, images, g.primes(ctx, forProof), g.Workers).drawUpTo(ctx, count)
}

// roundSize returns how many primes to draw before the next try at lifting. Rounds
// grow by a fixed share, so that failed tries cost little in all. They fill the
// lanes, unless the program is the cheap part. They do not depend on the workers.
func (s *sampler) roundSize() int {
	count := f4.Lanes
	if s.program.Cost() < f4.Lanes*(primeCost+s.deriveCost)/2 {
		count = min(max(s.Len()/2, 3), f4.Lanes)
	} else if s.Len() > f4.Lanes && s.cost(f4.Lanes) > parallelCost {
		count *= 2
	}
	return count * (1 + s.Len()/(8*count))
}

// A lifted holds the numbers of a recipe as guessed from their images: right but
// for the chance that [modp.Margin] states. It is immutable.
type lifted struct {
	recipe
	images modp.Images
	groups []modp.Fractions
}

// lift guesses the numbers of a recipe, given their values modulo the first prime.
// They come in groups of the given sizes, each with a common denominator. It
// returns ErrBudget if limit primes do not suffice.
func lift(ctx context.Context, g *guess, r recipe, first []uint32, sizes []int, limit int) (*lifted, error) {
	var known modp.Images
	known.Add(g.field, first)
	s, groups := newSampler(r, known, g.primes(ctx, forSearch), g.Workers), modp.NewFractions(sizes...)
	for s.Len() < limit {
		work.Report(ctx, "primes", s.Len(), 0)
		if err := s.draw(ctx, min(s.roundSize(), limit-s.Len())); err != nil {
			return nil, err
		}
		if err := s.Rationals(ctx, groups, g.Workers); !errors.Is(err, modp.ErrTooFewPrimes) {
			return &lifted{r, s.Images, groups}, err
		}
	}
	return nil, f4.ErrBudget
}

// unlimited is a limit on primes that is never met.
const unlimited = math.MaxInt

// integers returns each group as coprime integers: its denominator, and then its
// numerators.
func (l *lifted) integers(ctx context.Context) ([][]*big.Int, error) {
	all := make([][]*big.Int, len(l.groups))
	for i, g := range l.groups {
		for _, n := range append([]*big.Int{g.Den}, g.Nums...) {
			all[i] = append(all[i], new(big.Int).Set(n))
		}
		if err := f4.MakePrimitive(ctx, all[i]); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// check makes sure that each numerator is congruent to the denominator times its
// image, modulo at least count primes. It returns those.
func (l *lifted) check(ctx context.Context, g *guess, count int) ([]modp.Field, error) {
	s := newSampler(l.recipe, l.images, g.primes(ctx, forProof), g.Workers)
	if err := s.drawUpTo(ctx, count); err != nil {
		return nil, err
	}
	for _, group := range l.groups {
		table := modp.NewTable(append(slices.Clip(group.Nums), group.Den))
		workers := min(len(s.machines), 1+s.Len()*group.Count/(parallelCost/10))
		err := work.For(ctx, workers, s.Len(), func(_, k int) error {
			f := s.Fields[k]
			residues := table.Mod(f)
			for i, v := range s.Values[k][group.From:][:group.Count] {
				if residues[i] != f.Mul(residues[group.Count], v) {
					return f4.ErrUnlucky
				}
			}
			return work.Spend(ctx, table.Cost())
		})
		if err != nil {
			return nil, err
		}
	}
	return s.Fields, nil
}
