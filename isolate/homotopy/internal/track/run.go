package track

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/gauss"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// An Outcome says how a path ended.
type Outcome uint8

// The ways in which a path can end.
const (
	Skipped  Outcome = iota // it was not followed to an end
	Arrived                 // Newton's method converged on the target
	Diverged                // it was growing steadily when it was left
	Singular                // it neared a finite point where Newton's method fails
	Failed                  // its steps became too small or too many
)

// An End is the last point of a path, in the scaled unknowns.
type End struct {
	Point   []complex128
	Tau     float64 // the -log σ of Point, unless the path has arrived
	Outcome Outcome
	Steps   int
}

// Options control Run. The result does not depend on Workers.
type Options struct {
	Workers int
	// Caution, from 0 to MaxCaution, shortens the steps and follows paths further.
	Caution int
	// Resume, if not nil, has an earlier end of each path, from which it goes on.
	// Its steps are then as long as with the least caution.
	Resume []End
	// StopAtSingular skips every path after the first that ends Singular even
	// with the most caution.
	StopAtSingular bool
}

// parallelCost is the estimated work that makes one more
// goroutine pay, in BenchmarkSolve of package homotopy.
const parallelCost = 250e3

// A job is what the workers of one Run share.
type job struct {
	*Homotopy
	caution        *caution
	stopAtSingular bool
	resume         []End
	twofoldValues  bool
	paths          []int
	ends           []End
	next, limit    atomic.Int64 // indices in paths

	mu   sync.Mutex // guards the outcomes in ends, and paid
	paid int        // the number of paths whose steps are paid for
}

// Run follows the given paths. If ctx ends it returns the error together with
// the ends so far.
func (h *Homotopy) Run(ctx context.Context, paths []int, opt Options) ([]End, error) {
	n := h.sys.N
	if cautions[opt.Caution].twofold {
		if err := h.compileTwofold(ctx); err != nil {
			return nil, err
		}
	}
	batches := (len(paths) + lanes.Width - 1) / lanes.Width
	useful := 1 + float64(len(paths))*PathCost(h.sys)/parallelCost
	workers := int(min(float64(min(work.Workers(opt.Workers), batches)), useful))
	bytes := int64(len(paths))*int64(16*n+40) + int64(workers)*int64(h.layout)*lanes.SlotBytes
	if err := work.Reserve(ctx, bytes); err != nil {
		return nil, err
	}
	j := &job{Homotopy: h, caution: &cautions[opt.Caution], resume: opt.Resume, stopAtSingular: opt.StopAtSingular, paths: paths, ends: make([]End, len(paths))}
	j.twofoldValues = j.caution.twofold
	if opt.Resume != nil {
		relaxed := *j.caution
		relaxed.strictness, relaxed.patience, j.caution = cautions[0].strictness, cautions[0].patience, &relaxed
	}
	points := make([]complex128, n*len(paths))
	for i := range j.ends {
		j.ends[i].Point = points[i*n:][:n:n]
	}
	j.limit.Store(int64(len(paths)))
	err := work.For(ctx, workers, workers, func(int, int) error { return newWorker(j).run(ctx) })
	for i := int(j.limit.Load()); i < len(paths); i++ {
		j.ends[i].Outcome, j.ends[i].Steps = Skipped, 0
	}
	return j.ends, err
}

func (h *Homotopy) compileTwofold(ctx context.Context) (err error) {
	if h.twofold != nil {
		return nil
	}
	if h.twofold, err = h.sys.Twofold(ctx, &h.layout); err == nil {
		h.family.sharpen(&h.sharpen, h.twofold)
	}
	return err
}

// skipAfter lowers the limit. Paths are claimed in order, so all before the
// final limit are finished, whatever the schedule.
func (j *job) skipAfter(index int) {
	for {
		old := j.limit.Load()
		if old <= int64(index) || j.limit.CompareAndSwap(old, int64(index)+1) {
			return
		}
	}
}

// pay spends the work of the paths that have ended, in their order and up to the
// limit. So nothing is paid for those that some schedules begin and others skip.
func (j *job) pay(ctx context.Context) error {
	steps := int64(0)
	j.mu.Lock()
	for ; int64(j.paid) < j.limit.Load() && j.ends[j.paid].Outcome != Skipped; j.paid++ {
		steps += int64(j.ends[j.paid].Steps)
	}
	j.mu.Unlock()
	if j.twofoldValues {
		steps *= 2
	}
	if len(j.paths) > 0 && len(j.paths) < lanes.Width { // idle lanes cost as much
		steps = steps * lanes.Width / int64(len(j.paths))
	}
	return work.Spend(ctx, steps*j.StepCost)
}

// A worker has a path in each lane of its memory.
type worker struct {
	*job
	mem   []lanes.Slot
	paths [lanes.Width]path

	// Scratch for the family: integers, and a linear system with two right-hand sides.
	ints     []int64
	rows     [][]float64
	unknowns []int // the columns of its pivots
}

func newWorker(j *job) *worker {
	w := &worker{job: j, mem: lanes.NewMemory(int(j.layout))}
	w.mem[j.monomials.One()].Fill(1)
	j.family.fill(w.mem)
	if j.twofoldValues {
		j.twofold.Fill(w.mem)
	}
	for i := range j.sys.N {
		w.rows, w.unknowns = append(w.rows, make([]float64, j.sys.N+2)), append(w.unknowns, i)
	}
	return w
}

// solveRows replaces the right-hand sides in w.rows by the solutions.
func (w *worker) solveRows() {
	gauss.Reduce(context.Background(), gauss.Float64{}, w.rows, w.unknowns, 0)
}

func (w *worker) run(ctx context.Context) error {
	period := 1 + int(1e6/(lanes.Width*w.StepCost)) // the rounds in a millisecond
	for round := 1; ; round++ {
		busy := false
		for lane := range w.paths {
			p := &w.paths[lane]
			if p.end == nil && w.next.Load() < w.limit.Load() {
				w.claim(lane)
			}
			busy = busy || p.end != nil
		}
		if !busy {
			return w.pay(ctx)
		}
		w.step(w.mem, w.twofoldValues)
		for lane := range w.paths {
			if p := &w.paths[lane]; p.end != nil {
				w.settle(p, p.advance())
			}
		}
		if round%period == 0 {
			if err := w.pay(ctx); err != nil {
				return err
			}
		}
	}
}

func (w *worker) claim(lane int) {
	index := int(w.next.Add(1) - 1)
	if int64(index) >= w.limit.Load() {
		return
	}
	w.begin(lane, index, w.caution)
}

func (w *worker) begin(lane, index int, caution *caution) {
	p := &w.paths[lane]
	*p = path{worker: w, caution: caution, lane: lane, index: index, end: &w.ends[index]}
	p.start(w.family.begin(w.job.paths[index], w, lane, p.end.Point))
	if w.resume != nil {
		p.goOnFrom(w.resume[index])
	}
}

// settle frees the lane of a path that has ended.
func (w *worker) settle(p *path, outcome Outcome) {
	if outcome == Skipped && int64(p.index) < w.limit.Load() {
		return
	}
	p.end.Steps += p.steps // only now: ends of other workers share its cache line
	if outcome == Singular && w.stopAtSingular {
		if most := &cautions[MaxCaution]; p.caution != most {
			w.begin(p.lane, p.index, most)
			return
		}
		w.skipAfter(p.index)
	}
	w.mu.Lock()
	p.end.Outcome, p.end = outcome, nil
	w.mu.Unlock()
}
