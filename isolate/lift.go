package isolate

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/descartes"
)

// ChainRoots returns the real zeros of a triangular system f1(x1), f2(x1, x2),
// ..., in lexicographic order. It is NREALZERO of Xia and Zhang (2006), for roots
// of either sign; Enclose on a result is their NSHR. The boxes are disjoint at
// every precision.
//
// The chain must be regular and square-free: at each real zero of the polynomials
// before it, a polynomial keeps its degree in its last variable and has no
// multiple real root. Only the first may have multiple roots. Breaking that rule
// never gives a wrong answer. It gives an *InputError where the fault shows
// exactly, and otherwise a *PrecisionError at the limit of precision. The default
// limit can take long to reach for a large chain, so bound one that you do not
// trust by ctx or by [Options.MaxPrecision].
func ChainRoots(ctx context.Context, chain []Polynomial, opt Options) ([]Root, error) {
	c, err := readChain(ctx, chain, opt)
	if err != nil {
		return nil, err
	}
	firsts, err := descartes.Roots(ctx, c.first, opt.Workers)
	if err != nil {
		return nil, err
	}
	found := make([][]Root, len(firsts))
	if len(c.levels) == 0 {
		for i, r := range firsts {
			found[i] = []Root{realRoot{r}}
		}
		return slices.Concat(found...), nil
	}
	var done atomic.Int64
	err = work.For(ctx, opt.Workers, len(firsts), func(_, i int) error {
		b, err := c.start(ctx, firsts[i])
		if err == nil {
			found[i], err = b.extend(ctx)
		}
		work.Report(ctx, "lifting", int(done.Add(1)), len(firsts))
		return err
	})
	if err != nil {
		return nil, err
	}
	return slices.Concat(found...), nil
}

// roughPrec is an accuracy that a root of low degree has as soon as it is isolated.
const roughPrec = 84

// start returns the branch of a root of the first polynomial, at a precision that
// as a rule gives 64 bits in every coordinate.
func (c *chain) start(ctx context.Context, first *descartes.Root) (branch, error) {
	b, loss := branch{chain: c, first: first}, 2*bits.Len(uint(len(c.first)))+first.Cancellation()
	if roughPrec-loss >= 72 {
		return b.shrink(ctx, roughPrec)
	}
	return b.shrink(ctx, max(min(int(roundPrec(100+loss)), c.limit), roughPrec))
}

// A branch is a zero of the first few polynomials of a chain. It is a value: its
// slices never change.
type branch struct {
	chain    *chain
	first    *descartes.Root
	prec     int             // the relative accuracy of x
	x        interval.Big    // encloses first
	values   interval.BigBox // the batch on x
	brackets []bracket       // one for each level so far
}

func (b branch) box() interval.BigBox {
	box := append(make(interval.BigBox, 0, len(b.brackets)+1), b.x)
	for _, s := range b.brackets {
		box = append(box, s.side)
	}
	return box
}

// working returns the precision of the arithmetic on b.
func (b branch) working() uint { return roundPrec(b.prec) }

// shrink returns b with each level, in turn, as narrow as the precision allows.
func (b branch) shrink(ctx context.Context, prec int) (branch, error) {
	var err error
	if b.x, err = b.first.Relative(ctx, prec); err != nil {
		return b, err
	}
	b.prec, b.brackets = prec, slices.Clone(b.brackets)
	if b.values, err = b.chain.batch.Eval(ctx, b.x, int(b.working())); err != nil {
		return b, err
	}
	box := b.box()
	for k, s := range b.brackets {
		f := b.chain.levels[k].coefficients(ctx, b.values, box[:k+1], b.working())
		if err := ctx.Err(); err != nil {
			return b, err
		}
		b.brackets[k] = f.shrink(ctx, s, b.working())
		box[k+1] = b.brackets[k].side
	}
	return b, ctx.Err()
}

// extend returns the zeros of the whole chain that extend b.
func (b branch) extend(ctx context.Context) ([]Root, error) {
	if len(b.brackets) == len(b.chain.levels) {
		// The zeros can be exponentially many. Each has a list of brackets of its own.
		const bytesPerRoot, bytesPerBracket = 400, 128
		return []Root{&chainRoot{best: progress[branch]{state: b}}}, work.Keep(ctx, bytesPerRoot+bytesPerBracket*int64(len(b.brackets)))
	}
	for {
		brackets, ok, err := b.isolateNext(ctx)
		if err != nil {
			return nil, err
		}
		if ok {
			var roots []Root
			for _, s := range brackets {
				child := b
				child.brackets = append(slices.Clip(b.brackets), s)
				more, err := child.extend(ctx)
				if err != nil {
					return nil, err
				}
				roots = append(roots, more...)
			}
			return roots, nil
		}
		if b.prec >= b.chain.limit {
			return nil, &PrecisionError{Bits: uint(b.prec)}
		}
		if b, err = b.shrink(ctx, min(2*b.prec, b.chain.limit)); err != nil {
			return nil, err
		}
	}
}

// isolateNext isolates the roots of the next level above b, or reports false if b
// is too wide for that.
func (b branch) isolateNext(ctx context.Context) ([]bracket, bool, error) {
	k := len(b.brackets)
	f := b.chain.levels[k].coefficients(ctx, b.values, b.box(), b.working())
	switch initial := f[len(f)-1]; {
	case ctx.Err() != nil:
		return nil, false, ctx.Err()
	case initial.IsZero():
		return nil, false, inputErrorf("the chain is not regular: the initial of polynomial %d vanishes at a zero of those before it", k+2)
	case initial.ContainsZero() || !interval.BigBox(f).IsBounded():
		return nil, false, nil
	case len(f) == 2:
		return []bracket{f.shrink(ctx, bracket{side: interval.BigEntire()}, b.working())}, true, nil
	}
	wider := f.compact(b.prec)
	brackets, ok, err := wider.isolateRoots(ctx, b.prec)
	if b.prec > roughPrec && k+1 < len(b.chain.levels) {
		for i, s := range brackets {
			brackets[i] = f.shrink(ctx, s, b.working())
		}
	}
	if !ok && err == nil && wider.isExact() {
		multiple, err := f.hasMultipleRoot(ctx)
		if multiple {
			err = inputErrorf("the chain is not square-free: polynomial %d has a multiple root above a zero of those before it", k+2)
		}
		return nil, false, err
	}
	return brackets, ok, err
}

// A chainRoot is a zero of a whole chain.
type chainRoot struct{ best progress[branch] }

func (r *chainRoot) Enclose(ctx context.Context, prec uint) (interval.BigBox, error) {
	b := r.best.load()
	goal, err := goalOf(prec)
	for round := 0; ; round++ {
		box := b.box()
		missing := goal - enclosure.Accuracy(box...)
		if missing <= 0 || err != nil {
			return box, err
		}
		// The bits lost between the precision and the box are much the same at any
		// precision, but a first, rough box says little about them.
		next := b.prec + min(missing, goal+b.prec) + baseGuard
		if round > 0 {
			next += b.prec / 2
		}
		if next > interval.MaxPrec {
			return box, &PrecisionError{Bits: uint(b.prec)}
		}
		if b, err = b.shrink(ctx, int(roundPrec(next))); err != nil {
			return nil, err
		}
		r.best.offer(b, b.prec)
	}
}
