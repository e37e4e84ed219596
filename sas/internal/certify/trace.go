package certify

import (
	"context"
	"errors"
	"math"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/height"
	"github.com/rootbox/rootbox/internal/ideal"
	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
)

// A trace is the computation of a Gröbner basis modulo a random prime.
type trace struct {
	equations []poly.Poly
	variables int
	basis     *f4.Basis
	shape     ideal.Shape
}

// seedOf returns a seed for the random choices about some polynomials.
func seedOf(polys []f4.Poly) *modp.Seed {
	var seed modp.Seed
	for _, f := range polys {
		for _, c := range f.Coeffs {
			seed.Int(c)
		}
	}
	return &seed
}

// learn returns the trace of a draft's equations, or errOutOfReach if that is over the budget.
func learn(ctx context.Context, d draft, opt f4.Options) (*trace, error) {
	opt.Rounds = true
	n := d.ring.Len()
	basis, err := d.basis(ctx, opt)
	if err != nil {
		return nil, err
	}
	shape, err := ideal.ShapeOf(ctx, n, basis.Leads())
	return &trace{equations: d.equations, variables: n, basis: basis, shape: shape}, err
}

// basis returns the Gröbner basis of a draft's equations modulo a prime that depends on them alone.
func (d draft) basis(ctx context.Context, opt f4.Options) (*f4.Basis, error) {
	polys, err := ideal.Integers(ctx, d.equations)
	if err != nil {
		return nil, err
	}
	basis, err := f4.Learn(ctx, d.ring.Len(), polys, seedOf(polys).Primes().Next(), opt)
	if errors.Is(err, f4.ErrBudget) {
		return nil, errOutOfReach
	}
	return basis, err
}

const (
	// learnWork is the most that a trace may cost modulo its first prime.
	learnWork = 1 << 34
	// cheapWork is what may always be spent to spare a proof the height bound.
	cheapWork = 1 << 28
	// maxWork is the most that a trace may cost its checker, whose default limit on steps
	// is twice as much.
	maxWork = 1 << 37
)

var errOutOfReach = &Unavailable{Reason: "a trace of the equations' Gröbner basis is out of reach"}

// bound completes a proof with the trace, in the arithmetic that costs less.
func (t *trace) bound(ctx context.Context, proof certificate.Proof) (certificate.Proof, error) {
	rounds, _ := t.basis.Rounds()
	if t.basis.Fell() {
		rounds = rounds[:len(rounds)-1]
	}
	proof.Trace, proof.Bound = writeRounds(rounds), "integers"
	byPrimes := t.primesWork()
	err := t.runExactly(ctx, int64(min(max(byPrimes/4, cheapWork), maxWork)))
	if errors.Is(err, errOutOfReach) && byPrimes <= maxWork {
		proof.Bound = "primes"
		return proof, nil
	}
	return proof, err
}

// runExactly returns errOutOfReach unless the trace runs over the integers within a budget.
func (t *trace) runExactly(ctx context.Context, budget int64) error {
	work.Report(ctx, "a trace for the certificate", 0, 0)
	_, err := t.basis.Program().Exact(ctx, budget)
	if errors.Is(err, f4.ErrBudget) || errors.Is(err, f4.ErrUnlucky) {
		return errOutOfReach
	}
	return err
}

// primesWork estimates the checker's work for the trace modulo enough primes.
func (t *trace) primesWork() float64 {
	const primeBits, perPrime = 62, 100_000
	var sizes []height.Size
	for _, f := range t.equations {
		sizes = append(sizes, height.Of(f.Terms()))
	}
	primes := math.Floor(height.Isolated(sizes, min(t.variables, len(sizes))).Height/primeBits) + 1
	return primes * (perPrime + 2*float64(t.basis.Program().Cost()))
}
