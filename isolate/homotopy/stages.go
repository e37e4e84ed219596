package homotopy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/proof"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/track"
)

// An Outcome says how a path appeared to end. It proves nothing.
type Outcome int

// The ways in which a path can end.
const (
	Converged Outcome = iota // Newton's method converged at its end
	Diverged                 // it grew as a power of the parameter
	Singular                 // it neared a finite point where Newton's method fails
	Failed                   // its steps became too small or too many
)

func (o Outcome) String() string {
	if o < Converged || o > Failed {
		return fmt.Sprintf("Outcome(%d)", int(o))
	}
	return [...]string{"converged", "diverged", "singular", "failed"}[o]
}

// An Endpoint is the last point of a path.
type Endpoint struct {
	Point   []complex128 // a coordinate beyond the range of float64 is infinite
	Outcome Outcome
}

// Track follows every path of the start system that [Solve] would choose, once,
// and returns their ends. It proves nothing: [Certify] can do that. Of the
// options it uses Workers, Params and MaxPaths.
func Track(ctx context.Context, eqs []isolate.Polynomial, opt Options) ([]Endpoint, error) {
	opt.Effort = Thorough
	start, err := chooseStart(ctx, eqs, opt)
	if err != nil || start.bound.Value == 0 {
		return nil, err
	}
	h := start.homotopy(0)
	if err := work.Reserve(ctx, int64(h.Paths)*int64(40+16*start.sys.N)); err != nil {
		return nil, err
	}
	outcomes := [...]Outcome{track.Arrived: Converged, track.Diverged: Diverged, track.Singular: Singular, track.Failed: Failed}
	var endpoints []Endpoint
	for batch := range batchesBelow(h.Paths, mostInBatch) {
		ends, err := h.Run(ctx, batch, track.Options{Workers: opt.Workers, Caution: 1})
		if err != nil {
			return nil, err
		}
		for _, end := range ends {
			endpoints = append(endpoints, Endpoint{rescale(end.Point, start.sys.Shifts, 1), outcomes[end.Outcome]})
		}
	}
	return endpoints, nil
}

// rescale returns the point with coordinate j times 2^(sign·shifts[j]).
func rescale(point []complex128, shifts []int, sign int) []complex128 {
	scaled := make([]complex128, len(point))
	for j, z := range point {
		scaled[j] = complex(math.Ldexp(real(z), sign*shifts[j]), math.Ldexp(imag(z), sign*shifts[j]))
	}
	return scaled
}

// A Solution is a regular complex solution that is proved to exist.
type Solution struct {
	// Box holds the solution.
	Box []interval.Complex[interval.Big]
	// Real is the solution if it is real. It is nil if the solution is proved
	// not to be real.
	Real isolate.Root
}

// A Certificate holds what [Certify] has proved.
type Certificate struct {
	// Solutions are pairwise distinct. Each one that is not real is next to its
	// conjugate, whether or not a point led to that.
	Solutions []Solution
	// Index gives, for each point, the solution whose box meets that of the
	// solution to which the point led, or -1 if it led to no proof.
	Index []int
}

// certifySteps is how often Certify corrects a point in float64.
const certifySteps = 10

// Certify proves solutions of n equations from approximations, which may come
// from anywhere. It corrects each point by Newton's method and applies
// Krawczyk's test to Kantorovich's polydisc: in float64 and, if that fails, at up
// to 512 bits, or 128 with [Quick] or for a large system. It does not use Count
// or MaxPaths.
//
// If there are as many Solutions as a positive root bound, they are all.
func Certify(ctx context.Context, eqs []isolate.Polynomial, points [][]complex128, opt Options) (Certificate, error) {
	sys, err := system.New(ctx, eqs, opt.Params)
	if err != nil {
		return Certificate{}, err
	}
	scaled := make([][]complex128, len(points))
	for i, point := range points {
		if err := ctx.Err(); err != nil {
			return Certificate{}, err
		}
		if len(point) != sys.N {
			return Certificate{}, &InputError{Equation: -1, Reason: fmt.Sprintf("point %d has %d coordinates, not %d", i+1, len(point), sys.N)}
		}
		scaled[i] = rescale(point, sys.Shifts, -1)
	}
	certifier := proof.NewCertifier(sys)
	proved, err := certifier.Certify(ctx, scaled, certifySteps, opt.Workers)
	if err == nil {
		err = work.For(ctx, opt.Workers, len(proved), func(_, i int) (err error) {
			if proved[i] == nil {
				proved[i], err = certifier.Precisely(ctx, scaled[i], precision(sys, opt.Effort))
			}
			return err
		})
	}
	if err != nil {
		return Certificate{}, err
	}
	var set proof.Set
	var places []proof.Place
	for batch := range slices.Chunk(proved, mostInBatch) {
		if err := ctx.Err(); err != nil {
			return Certificate{}, err
		}
		places = append(places, set.Add(batch)...)
	}
	certificate, firsts := Certificate{Index: make([]int, len(points))}, make([]int, len(set.Members))
	for m, member := range set.Members {
		if err := ctx.Err(); err != nil {
			return Certificate{}, err
		}
		firsts[m] = len(certificate.Solutions)
		box := certifier.Box(member)
		if member.Real {
			certificate.Solutions = append(certificate.Solutions, Solution{box, certifier.Root(member)})
			continue
		}
		conjugate := make([]interval.Complex[interval.Big], len(box))
		for j, z := range box {
			conjugate[j] = z.Conj()
		}
		certificate.Solutions = append(certificate.Solutions, Solution{Box: box}, Solution{Box: conjugate})
	}
	for i, place := range places {
		switch {
		case place.Member < 0:
			certificate.Index[i] = -1
		case place.Conjugate:
			certificate.Index[i] = firsts[place.Member] + 1
		default:
			certificate.Index[i] = firsts[place.Member]
		}
	}
	return certificate, nil
}
