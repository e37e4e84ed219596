package ideal

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// parallelCost is the work below which starting goroutines costs more than it saves.
const parallelCost = 200_000

// A sample is a list of rational numbers modulo one prime.
type sample struct {
	field  modp.Field
	values []uint32
}

// A sampler derives a sample's values from the results of a program, or returns
// nil if the prime does not suit. Calls with the same worker do not overlap.
type sampler func(ctx context.Context, worker int, im f4.Image) ([]uint32, error)

// A runner runs a program modulo the next primes of an attempt.
type runner struct {
	*attempt
	program  *f4.Program
	machines []*f4.Machine // one for each worker
	take     sampler       // or nil
	cost     int64         // of one call of take
}

func (a *attempt) newRunner(program *f4.Program, take sampler, cost int64) *runner {
	return &runner{attempt: a, program: program, machines: make([]*f4.Machine, work.Workers(a.Workers)), take: take, cost: cost}
}

// round tries a number of primes. It returns the samples of those that suit.
// A round in which no prime suits shows that the first one was unlucky.
func (r *runner) round(ctx context.Context, count int) ([]sample, error) {
	fields := make([]modp.Field, count)
	for i := range fields {
		var err error
		if fields[i], err = r.nextPrime(ctx); err != nil {
			return nil, err
		}
	}
	samples := make([]sample, count)
	// The batches are even, and one for each worker unless that is little work.
	batches, workers := (count+f4.Lanes-1)/f4.Lanes, len(r.machines)
	if r.sampleCost(float64(count)) < parallelCost {
		workers = 1
	} else if batches%workers != 0 && r.program.Cost() < f4.Lanes*r.cost {
		batches = min(batches+workers-batches%workers, count)
	}
	err := work.For(ctx, workers, batches, func(worker, batch int) (err error) {
		if r.machines[worker] == nil {
			if r.machines[worker], err = r.program.NewMachine(ctx); err != nil {
				return err
			}
		}
		m, first := r.machines[worker], int(int64(batch)*int64(count)/int64(batches))
		fields := fields[first : int64(batch+1)*int64(count)/int64(batches)]
		if err := m.Run(ctx, fields); err != nil {
			return err
		}
		for lane, f := range fields {
			s := &samples[first+lane]
			if m.Held(lane) && r.take != nil {
				if s.values, err = r.take(ctx, worker, m.Image(lane)); err != nil {
					return err
				}
			}
			if m.Held(lane) && (r.take == nil || s.values != nil) {
				s.field = f
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	samples = slices.DeleteFunc(samples, func(s sample) bool { return s.field == modp.Field{} })
	if len(samples) == 0 {
		return nil, f4.ErrUnlucky
	}
	r.held += len(samples)
	return samples, nil
}

// A lifter recovers rational numbers from their samples. The numbers come in
// groups, each with a common denominator. Once most of that is known, a number
// needs only its numerator's worth of primes and no rational reconstruction.
type lifter struct {
	*runner
	limit   int // on the samples, unless it is 0
	samples []sample

	groups []group
	next   int // the group in work
}

// A group is the numbers nums[i]/den, of which the first len(nums) are lifted.
type group struct {
	first, size int // where they are in a sample
	den         *big.Int
	nums        []*big.Int
}

// newLifter returns a lifter of groups of the given sizes. It starts from the
// values modulo the first prime.
func (a *attempt) newLifter(program *f4.Program, sizes []int, values []uint32, take sampler, cost int64) *lifter {
	l := &lifter{runner: a.newRunner(program, take, cost), samples: []sample{{a.basis.Field(), values}}}
	first := 0
	for _, size := range sizes {
		l.groups = append(l.groups, group{first: first, size: size, den: big.NewInt(1)})
		first += size
	}
	return l
}

// sampleCost returns the work of drawing a number of samples.
func (r *runner) sampleCost(count float64) float64 {
	return r.runCost(r.program, count) + count*float64(r.cost)
}

// draw adds about the given number of samples.
func (l *lifter) draw(ctx context.Context, count int) error {
	if err := work.Reserve(ctx, 4*int64(count)*int64(len(l.samples[0].values))); err != nil {
		return err
	}
	samples, err := l.round(ctx, count)
	l.samples = append(l.samples, samples...)
	return err
}

// run lifts all numbers. They are right but for the chance that [modp.Margin]
// states. It returns ErrBudget if l.limit primes do not suffice.
func (l *lifter) run(ctx context.Context) error {
	for l.next < len(l.groups) {
		// The rounds grow by a fixed share, so that failed tries cost little in
		// all. They fill the lanes unless the samples cost more than the trace.
		have, count := len(l.samples), f4.Lanes
		if l.program.Cost() < f4.Lanes*(primeCost+l.cost)/2 {
			count = min(max(have/2, 3), f4.Lanes)
		}
		if count == f4.Lanes && l.sampleCost(f4.Lanes) > parallelCost {
			count *= len(l.machines)
		}
		if count *= 1 + have/(8*count); l.limit > 0 {
			if count = min(count, l.limit-have); count <= 0 {
				return f4.ErrBudget
			}
		}
		work.Report(ctx, "primes", have, 0)
		if err := l.draw(ctx, count); err != nil {
			return err
		}
		if err := l.advance(ctx); err != nil {
			return err
		}
	}
	return nil
}

// integers returns each group as coprime integers: its denominator, and then its
// numerators.
func (l *lifter) integers(ctx context.Context) ([][]*big.Int, error) {
	all := make([][]*big.Int, len(l.groups))
	for i, g := range l.groups {
		all[i] = append([]*big.Int{g.den}, g.nums...)
		if err := f4.MakePrimitive(ctx, all[i]); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// A remainders lifts multiples of single numbers from all samples.
type remainders struct {
	*modp.CRT
	samples  []sample
	residues []uint32
}

// newPool returns a remainders for each worker.
func newPool(samples []sample, workers int) []remainders {
	fields := make([]modp.Field, len(samples))
	for i, s := range samples {
		fields[i] = s.field
	}
	pool := make([]remainders, workers)
	pool[0] = remainders{CRT: modp.NewCRT(fields), samples: samples}
	for i := 1; i < workers; i++ {
		pool[i] = remainders{CRT: pool[0].Clone(), samples: samples}
	}
	return pool
}

// times returns the least residue of the i-th number times the integer that has
// the given residues.
func (r *remainders) times(i int, scale []uint32) *big.Int {
	r.residues = r.residues[:0]
	for k, s := range r.samples {
		r.residues = append(r.residues, s.field.Mul(s.values[i], scale[k]))
	}
	return r.Lift(new(big.Int), r.residues)
}

// advance lifts numbers until one needs more primes.
func (l *lifter) advance(ctx context.Context) error {
	pool := newPool(l.samples, len(l.machines))
	for ; l.next < len(l.groups); l.next++ {
		if done, err := l.groups[l.next].advance(ctx, pool); !done {
			return err
		}
	}
	return nil
}

func (g *group) advance(ctx context.Context, pool []remainders) (done bool, err error) {
	samples, modulus := pool[0].samples, pool[0].Modulus()
	scale := make([]uint32, len(samples))
	for k, s := range samples {
		scale[k] = s.field.FromInt(g.den)
	}
	// The window of numbers lifted together widens while the denominator holds.
	for window := 1; len(g.nums) < g.size; window *= 2 {
		lifted, first := make([]*big.Int, min(window, g.size-len(g.nums))), g.first+len(g.nums)
		workers := min(len(pool), 1+len(lifted)*len(samples)/(parallelCost/50))
		err := work.For(ctx, workers, len(lifted), func(worker, i int) error {
			lifted[i] = pool[worker].times(first+i, scale)
			return nil
		})
		if err != nil {
			return false, err
		}
		for _, num := range lifted {
			if num.BitLen()+modp.Margin <= modulus.BitLen() {
				g.nums = append(g.nums, num)
				continue
			}
			num, den, ok := modp.Rational(ctx, num, modulus)
			if !ok {
				return false, ctx.Err()
			}
			if err := g.extend(ctx, den); err != nil {
				return false, err
			}
			for k, s := range samples {
				scale[k] = s.field.Mul(scale[k], s.field.FromInt(den))
			}
			g.nums, window = append(g.nums, num), 1
			break
		}
	}
	return true, nil
}

// extend multiplies the denominator by a factor.
func (g *group) extend(ctx context.Context, factor *big.Int) error {
	g.den.Mul(g.den, factor)
	return work.For(ctx, 1, len(g.nums), func(_, i int) error {
		g.nums[i].Mul(g.nums[i], factor)
		return nil
	})
}

// check draws samples until there are the given number, and makes sure that each
// numerator is congruent to the denominator times its value in every sample.
func (l *lifter) check(ctx context.Context, count int) error {
	for len(l.samples) < count {
		work.Report(ctx, "primes for the proof", len(l.samples), count)
		if err := l.draw(ctx, min(count-len(l.samples), 8*f4.Lanes*len(l.machines))); err != nil {
			return err
		}
	}
	for _, g := range l.groups {
		table := modp.NewTable(append(slices.Clip(g.nums), g.den))
		workers := min(len(l.machines), 1+len(l.samples)*g.size/(parallelCost/10))
		err := work.For(ctx, workers, len(l.samples), func(_, k int) error {
			s := l.samples[k]
			residues := table.Mod(s.field)
			for i, v := range s.values[g.first:][:g.size] {
				if residues[i] != s.field.Mul(residues[g.size], v) {
					return f4.ErrUnlucky
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
